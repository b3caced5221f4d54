"""Stable models, and what each makes of the rules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Set
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from topdown.engine.uses import RuleUse
from topdown.errors import UsageError
from topdown.syntax import Atom, Literal, show, show_literal, sort_key

if TYPE_CHECKING:
    from topdown.stable.program import GroundProgram


@dataclass(frozen=True, slots=True)
class Rejection:
    """A ground rule that a model rejects. `by` is `None` for a fact that a `kripke` model does without."""

    rule: RuleUse
    by: RuleUse | None


@dataclass(frozen=True, slots=True)
class PathEdge:
    """An edge of Šefránek's Kripke structure: of kind 1, by `rules`, or of kind 2, by default."""

    kind: int
    literals: tuple[str, ...]
    rules: tuple[RuleUse, ...]


@dataclass(frozen=True, slots=True)
class DistinguishedPath:
    """A path to a good world, from the default literals that it assumes."""

    root: tuple[str, ...]
    edges: tuple[PathEdge, ...]


class Model(Set[Atom]):
    """The true atoms of a stable model: a set, which iterates in the standard order of terms."""

    def __init__(
        self, atoms: Iterable[Atom], state: int, semantics: str, rules: Callable[[], GroundProgram]
    ) -> None:
        self._atoms = frozenset(atoms)
        self._rules = rules
        self.state = state
        self.semantics = semantics

    def __contains__(self, atom: object) -> bool:
        return atom in self._atoms

    def __iter__(self) -> Iterator[Atom]:
        return iter(self._sorted)

    def __len__(self) -> int:
        return len(self._atoms)

    def __hash__(self) -> int:
        return hash(self._atoms)

    def __repr__(self) -> str:
        return f"{{{', '.join(map(show, self))}}}"

    @classmethod
    def _from_iterable(cls, atoms: Iterable[Atom]) -> frozenset[Atom]:  # type: ignore[override]
        return frozenset(atoms)

    @cached_property
    def _sorted(self) -> list[Atom]:
        return sorted(self._atoms, key=sort_key)

    def rejected(self) -> list[Rejection]:
        """The ground rules that this model rejects, each with a rule that rejects it."""
        from topdown.stable import rejected

        program, model = self._in_full()
        pairs = rejected(program.residual, program.semantics, model)
        found = (
            Rejection(program.use(rule.origin), by and program.use(by.origin))
            for rule, by in pairs
            if not rule.twin
        )
        return sorted(found, key=lambda rejection: _position(rejection.rule))

    def residue(self) -> list[RuleUse]:
        """The updated program: the ground rules that this model does not reject."""
        from topdown.stable import rejected

        program, model = self._in_full()
        dropped = {rule for rule, _ in rejected(program.residual, program.semantics, model)}
        kept = (rule for rule in program.residual.rules if not rule.twin and rule not in dropped)
        return sorted((program.use(rule.origin) for rule in kept), key=_position)

    def path(self) -> DistinguishedPath:
        """A distinguished path to this `kripke` model."""
        from topdown.stable import distinguished_path

        if self.semantics != "kripke":
            raise UsageError(
                f"a {self.semantics} model has no Kripke path", hint="choose the semantics kripke"
            )
        program, model = self._in_full()

        def texts(literals: Iterable[int]) -> tuple[str, ...]:
            shown = (each for each in literals if abs(each) not in program.hidden)
            return tuple(show_literal(Literal(program.atoms[abs(each) - 1], each < 0)) for each in shown)

        path = distinguished_path(program.residual, model)
        edges = (
            PathEdge(edge.kind, texts(edge.literals), tuple(program.use(rule.origin) for rule in edge.rules))
            for edge in path.edges
        )
        return DistinguishedPath(texts(path.root), tuple(edges))

    def _in_full(self) -> tuple[GroundProgram, frozenset[int]]:
        program = self._rules()
        model = program.numbers(self._atoms)
        if model is None:
            raise UsageError(f"state {self.state} is no longer the state that had this model")
        return program, model


def _position(use: RuleUse) -> tuple[int, int, int, str]:
    return use.state, use.place.line, use.place.column, use.instance
