"""A query engine for knowledge that changes. Start with `KnowledgeBase`."""

from importlib import import_module
from typing import TYPE_CHECKING

from topdown.version import __version__

if TYPE_CHECKING:
    from topdown.abduction import Proposals
    from topdown.engine.uses import RuleUse
    from topdown.errors import (
        EvaluationError,
        FileError,
        IntegrityError,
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
    from topdown.results.answers import Answer, Answers, Truth
    from topdown.results.differences import Difference
    from topdown.results.findings import Finding
    from topdown.results.models import Model
    from topdown.syntax import Term
    from topdown.updates.states import State

__all__ = [
    "Answer",
    "Answers",
    "Difference",
    "EvaluationError",
    "Explanation",
    "FileError",
    "Finding",
    "IntegrityError",
    "KnowledgeBase",
    "LimitError",
    "Limits",
    "Model",
    "NoModelError",
    "ParseError",
    "PrologUnavailableError",
    "Proposals",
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

# These are imported on first use, so that the command line can start Prolog while it imports them.
_HOMES = (
    "errors",
    "limits",
    "syntax",
    "results.answers",
    "engine.uses",
    "updates.states",
    "results.findings",
    "results.differences",
    "results.models",
    "explanation",
    "knowledge_base",
    "abduction",
)

if not TYPE_CHECKING:  # to a type checker, `__getattr__` would make every misspelt name valid

    def __getattr__(name: str) -> object:
        for home in _HOMES if name in __all__ else ():
            if found := getattr(import_module(f"topdown.{home}"), name, None):
                globals()[name] = found
                return found
        raise AttributeError(f"module 'topdown' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
