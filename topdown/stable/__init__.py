"""The stable semantics: searches over a ground residual. clingo is imported when the first one starts."""

from topdown.stable.culprits import culprits
from topdown.stable.encoding import SEMANTICS
from topdown.stable.kripke import distinguished_path
from topdown.stable.reasoning import consequences, models, witness
from topdown.stable.rejection import rejected

__all__ = ["SEMANTICS", "consequences", "culprits", "distinguished_path", "models", "rejected", "witness"]
