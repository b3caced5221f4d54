"""A query engine for knowledge that changes. Start with `KnowledgeBase`."""

from topdown.answers import Answer, Answers, Truth
from topdown.checks import Finding
from topdown.differences import Difference
from topdown.engine.uses import RuleUse
from topdown.errors import (
    EvaluationError,
    FileError,
    LimitError,
    NoModelError,
    ParseError,
    PrologUnavailableError,
    StateError,
    TopdownError,
    TopdownWarning,
    UsageError,
)
from topdown.explanation import Explanation
from topdown.knowledge_base import KnowledgeBase
from topdown.limits import Limits
from topdown.models import Model
from topdown.syntax import Term
from topdown.updates.states import State
from topdown.version import __version__

__all__ = [
    "Answer",
    "Answers",
    "Difference",
    "EvaluationError",
    "Explanation",
    "FileError",
    "Finding",
    "KnowledgeBase",
    "LimitError",
    "Limits",
    "Model",
    "NoModelError",
    "ParseError",
    "PrologUnavailableError",
    "RuleUse",
    "State",
    "StateError",
    "Term",
    "TopdownError",
    "TopdownWarning",
    "Truth",
    "UsageError",
    "__version__",
]
