"""An explanation as data. docs/explanations.md has the table of the kinds of reason."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from topdown.engine.uses import RuleUse
from topdown.results.answers import Truth
from topdown.syntax import Value


@dataclass(frozen=True, slots=True)
class Premise:
    """A body literal, and the index of the step that explains it. A built-in has none."""

    literal: str
    step: int | None


@dataclass(frozen=True, slots=True)
class Reason:
    """What became of one `rule`, with the `other` rule or retraction that had a say in it.

    `premises` are the literals of `rule` that matter here, and `other_premises` those of `other`.
    The reasons of the goal and of a compound body have premises and no rule. If a command made `rule`, or did
    not, `condition` may explain its condition at the state where that was asked; `other_condition` likewise.
    `value` is what a contribution adds to an aggregate, or the atom that replaces or beats this one.
    Of a rule that fails on a test, `other_premises` are the derived literals that gave the test its values.
    """

    kind: str
    rule: RuleUse | None = None
    premises: tuple[Premise, ...] = ()
    other: RuleUse | None = None
    other_premises: tuple[Premise, ...] = ()
    condition: Graph | None = None
    other_condition: Graph | None = None
    value: str | None = None
    # Such as `background`, `given` or `external`, for a rule that no state has as a statement of its own.
    source: str | None = field(default=None, repr=False, compare=False)
    other_source: str | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True, slots=True)
class Step:
    """Why one atom has its truth value. A false atom may have variables, and with no rule has no reasons.

    The `role` is `atom`, or `hidden` under `#hide`. In place of an atom there may be a `conjunction`, the
    `alternatives` of `;` or of an if-then-else, a `forall` or an `aggregate`. A goal may be any `literal`.
    """

    atom: str
    truth: Truth
    reasons: tuple[Reason, ...]
    role: str = "atom"


@dataclass(frozen=True)
class Graph:
    """The steps of an explanation, which refer to each other by index."""

    query: str
    state: int
    semantics: str
    truth: Truth
    steps: tuple[Step, ...] = field(repr=False)
    model: tuple[str, ...] | None = None
    outside: tuple[str, ...] | None = field(default=None, repr=False)
    state_names: Mapping[int, str] = field(default_factory=dict, repr=False, compare=False)
    state_times: Mapping[int, str] = field(default_factory=dict, repr=False, compare=False)
    depth: int | None = field(default=None, repr=False, compare=False)
    # What the tree is made from, as in prolog/topdown/narrate/graph.pl.
    account: Value = field(default=(), repr=False, compare=False)
