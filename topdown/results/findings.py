"""What `check` finds."""

from __future__ import annotations

from dataclasses import dataclass

from topdown.engine.uses import RuleUse
from topdown.places import Place

_ERRORS = ("conflict", "constraint", "no-model", "doubt")


@dataclass(frozen=True, slots=True)
class Finding:
    """Something wrong, or probably wrong, and the rules that it is about.

    `kind` is one of the errors `conflict`, `constraint`, `no-model` and `doubt`, or one of the likely
    typos `undefined`, `arity` and `singleton`.
    """

    kind: str
    message: str
    place: Place | None
    rules: tuple[RuleUse, ...] = ()
    hint: str | None = None

    @property
    def is_error(self) -> bool:
        return self.kind in _ERRORS

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.message}" if self.place else self.message]
        lines += (f"    {use.command or use.instance}  ({use.where()})" for use in self.rules)
        return "\n".join(lines + [f"hint: {self.hint}"] * bool(self.hint))
