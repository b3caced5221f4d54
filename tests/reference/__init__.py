"""A brute-force reading of the definitions, which shares nothing with the engine but the reader."""

from reference.knowledge import Reference, UnanswerableCondition
from reference.semantics import STABLE

__all__ = ["STABLE", "Reference", "UnanswerableCondition"]
