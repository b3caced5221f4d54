"""The ground program of a state, as the engine hands it to the search for stable models."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from graphlib import TopologicalSorter
from typing import Any

from topdown.engine.rows import Row
from topdown.engine.store import Question, Store
from topdown.engine.uses import RuleUse, fields
from topdown.errors import NoModelError, UsageError
from topdown.limits import Deadline
from topdown.stable import consequences, culprits, models, witness
from topdown.stable.residual import GroundRule, Residual
from topdown.stable.verdicts import Verdicts
from topdown.syntax import Atom, Term, Value, canonical, compound


class GroundProgram:
    """What a stable semantics needs of a state, to answer a question or to list `"models"` or `"rules"`.

    The atoms with the numbers `hidden` stand for compound bodies, and are not for users to see.
    """

    def __init__(
        self,
        store: Store,
        question: Question | Value,
        state: int,
        semantics: str,
        deadline: Deadline,
        verdicts: Verdicts | None = None,
    ) -> None:
        self._store = store
        self._deadline = deadline
        self._asked = semantics
        self.state = state
        self.semantics = applicable(store, state, semantics, deadline)
        reply = self._ground(question, verdicts or Verdicts())
        if reply.name == "contested":
            raise self._no_model(
                "one rule is both asserted and retracted", list(map(store.use, fields(reply)))
            )
        self.atoms: Sequence[Atom]
        self.atoms, hidden, rules, self._uses, critical, order, self._answer = fields(reply)
        self.hidden = frozenset(hidden)
        if self.semantics == "kripke":  # which knows the two states as 1 and 2
            rank = store.rank(state, deadline)
            rules = [(rule[0], 4 if rule[1] == rank else 2 + rule[1] % 2, *rule[2:]) for rule in rules]
        self.residual = Residual(
            len(self.atoms),
            [GroundRule(rule[0], rule[5:], rule[1], rule[2], bool(rule[3]), bool(rule[4])) for rule in rules],
            frozenset(critical),
            None if order == "sequence" else frozenset(order),
        )

    def _ground(self, question: Question | Value, verdicts: Verdicts) -> Term:
        """The reply of ground_program/5 in ground.pl, once no aggregate waits for a verdict."""
        goal, place = (question, question.place) if isinstance(question, Question) else (None, None)
        asked = question.encoded() if isinstance(question, Question) else canonical(question)
        while True:
            request = f"ground({self.state},{canonical(self.semantics)},{asked},{verdicts.encoded()})"
            reply: Term = self._store.ask(request, self._deadline, goal)
            if reply.name != "pending":
                return reply
            verdicts.reach(fields(reply)[0], lambda calls: self._instances(calls, verdicts), place)

    def _instances(self, calls: tuple[Value, ...], verdicts: Verdicts) -> list[Row]:
        question = compound("calls", (calls,))
        program = GroundProgram(self._store, question, self.state, self._asked, self._deadline, verdicts)
        return program.answers(brave=False)

    def use(self, origin: int) -> RuleUse:
        return self._store.use(self._uses[origin])

    def answers(self, brave: bool) -> list[Row]:
        instances = [fields(pair) for pair in self._answer]
        if not self.residual.atoms and not self.residual.rules:
            return [(values, "true") for values, _ in instances]
        found = consequences(self.residual, self.semantics, [goal for _, goal in instances], self._deadline)
        if found is None:
            raise self.no_model()
        return [
            (values, "true" if always or brave else "undefined")
            for (values, _), (sometimes, always) in zip(instances, found, strict=True)
            if sometimes
        ]

    def models(self) -> Iterator[frozenset[int]]:
        return models(self.residual, self.semantics, self._deadline)

    def true_atoms(self, model: frozenset[int]) -> list[Atom]:
        return [*self._answer, *self.shown(model)]

    def shown(self, numbers: Iterable[int]) -> list[Atom]:
        """The atoms with these numbers, less the hidden ones."""
        return [self.atoms[number - 1] for number in numbers if number not in self.hidden]

    def numbers(self, atoms: Iterable[Atom]) -> frozenset[int] | None:
        """The inverse of `true_atoms`, or `None` if no model can have just these atoms."""
        rest = set(atoms)
        if not rest.issuperset(self._answer):
            return None
        rest.difference_update(self._answer)
        numbers = frozenset(number for number, atom in enumerate(self.atoms, 1) if atom in rest)
        return self._with_hidden(numbers) if len(numbers) == len(rest) else None

    def _with_hidden(self, shown: frozenset[int]) -> frozenset[int]:
        """Nothing overrides a hidden atom, and none is in a loop of its own, so the others decide them."""
        bodies: dict[int, list[tuple[int, ...]]] = {number: [] for number in self.hidden}
        for rule in self.residual.rules:
            if rule.head in bodies:
                bodies[rule.head].append(rule.body)
        needs = {head: self.hidden & {abs(x) for body in own for x in body} for head, own in bodies.items()}
        model = set(shown)
        for head in TopologicalSorter(needs).static_order():
            if any(all((abs(x) in model) == (x > 0) for x in body) for body in bodies[head]):
                model.add(head)
        return frozenset(model)

    def accepts(self, atoms: Iterable[Atom]) -> bool:
        model = self.numbers(atoms)
        if model is None:
            return False
        literals = tuple(number if number in model else -number for number in range(1, len(self.atoms) + 1))
        return witness(self.residual, self.semantics, [literals], True, self._deadline) is not None

    def witness(self) -> frozenset[int]:
        """A model in which some instance of the question holds, or failing that any model."""
        goal: list[Any] = [conjunction for pair in self._answer for conjunction in fields(pair)[1]]
        for holds in (True, False):
            model = witness(self.residual, self.semantics, goal, holds, self._deadline)
            if model is not None:
                return model
        raise self.no_model()

    def as_term(self, model: frozenset[int]) -> Value:
        """The model as with_world/5 in worlds.pl takes it."""
        true = tuple(atom for number, atom in enumerate(self.atoms, 1) if number in model)
        false = tuple(atom for number, atom in enumerate(self.atoms, 1) if number not in model)
        return compound("model", (self.semantics, true, false))

    def no_model(self) -> NoModelError:
        uses = dict.fromkeys(map(self.use, culprits(self.residual, self.semantics, self._deadline)))
        ordered = sorted(uses, key=lambda use: (use.state, use.place.line, use.place.column))
        return self._no_model("these rules leave none" if ordered[1:] else "this rule leaves none", ordered)

    def _no_model(self, cause: str, rules: Sequence[RuleUse]) -> NoModelError:
        lines = [f"\n    {use.place}: {use.command or use.text}  (state {use.state})" for use in rules]
        message = f"state {self.state} has no {self._asked} model: {cause}:{''.join(lines)}"
        hint = (
            "`topdown repair` finds the fewest rules to remove;"
            " under the wf semantics, whatever does not rest on them has an answer"
        )
        error = NoModelError(message, hint=hint)
        error.rules = tuple(rules)
        return error


def applicable(store: Store, state: int, semantics: str, deadline: Deadline) -> str:
    """The semantics to search under, unless it is not defined at this state."""
    if semantics not in ("strict", "kripke"):
        return semantics
    depth, join = store.extent(state, deadline)
    if semantics == "strict" and join:
        message = (
            f"strict compares states from the latest back, so it needs a sequence; state {join} is a join"
        )
        raise UsageError(
            message, hint="minimal is the nearest semantics that is defined on a graph of states"
        )
    if semantics == "kripke" and (depth > 2 or join):
        message = f"kripke is defined for one program and one update; state {state} sees more than two states"
        raise UsageError(message, hint="ask at the second state, or choose dynamic")
    return "dynamic" if semantics == "kripke" and depth < 2 else semantics  # nothing is updated yet
