"""The rules that one state sees, as clingo can take them: with their variables, or else ground."""

from __future__ import annotations

from collections.abc import Hashable, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass

from topdown.core import Core
from topdown.errors import NoModelError
from topdown.limits import Deadline
from topdown.stable.program import GroundProgram
from topdown.syntax import Atom, Declaration, Literal, Rule, Value, sort_key
from topdown.syntax.builtins import LIBRARY
from topdown.syntax.predicates import Predicate, literal_predicates
from topdown.translate.asp.encodings import DERIVES_NEGATION
from topdown.translate.asp.fitting import Fitting
from topdown.translate.asp.hidden import Expansion
from topdown.translate.asp.magnitudes import Magnitudes
from topdown.translate.asp.rules import Ranked, Unfit
from topdown.translate.asp.twins import functional_twin, strong_twin
from topdown.translate.commands import Translation
from topdown.translate.declarations import declarations
from topdown.translate.names import literals, unused
from topdown.updates.ancestry import Ancestry
from topdown.updates.commands import written_terms


@dataclass(frozen=True, slots=True)
class Program:
    """`denied` are the predicates with a `not` head. `ground_because` is empty if variables are kept."""

    rules: Sequence[Ranked]
    denied: Set[Predicate]
    shown: Set[Predicate]
    domain: Sequence[Value] = ()
    ground_because: str = ""


def program_at(core: Core, ancestry: Ancestry, state: int, semantics: str, deadline: Deadline) -> Program:
    stem = unused("hidden_", (each.name for each in core.vocabulary.all(deadline)))
    try:
        return _with_variables(core, ancestry, state, semantics, stem, deadline)
    except Unfit as reason:
        rules = _ground(core, state, semantics, stem, deadline)
        shown = {each for each in _heads(rules, negated=False) if not each.name.startswith(stem)}
        return Program(rules, _heads(rules, negated=True), shown, (), str(reason))


def _with_variables(
    core: Core, ancestry: Ancestry, state: int, semantics: str, stem: str, deadline: Deadline
) -> Program:
    translation = Translation(core, ancestry, ancestry.seen(state), deadline, name_commands=False)
    background = core.settings.background
    rules = [Ranked(rule, 2 * each.state.number) for each in translation.states for rule, _ in each.rules]
    rules += [Ranked(command.rule, 2 * state) for command in background]
    by_state = declarations(core.store, deadline)
    declared = [each for number in (0, *ancestry.seen(state)) for each in by_state[number]]
    _check_declarations(core, declared, rules)
    taking = ("dynamic", "external", "own")
    library = LIBRARY - {(each.name, each.arity) for each in declared if each.kind in taking}
    shown = {each for each in _heads(rules, negated=False) if not translation.is_helper(each)}
    expansion = Expansion(stem, {Predicate(*each) for each in library}, translation.is_helper)
    expanded = [expansion.rules(ranked) for ranked in deadline.watch(rules)]
    offers = {Predicate(*each): expansion.name() for each in sorted(core.settings.functional)}
    hidden = [each for group in expanded for each in group[:-1]]
    rules = [
        each
        for group in expanded
        for each in (*group, *strong_twin(group[-1], shown), *functional_twin(group[-1], offers))
    ]
    denied = _heads(rules, negated=True)
    commands = [*background, *(command for each in translation.states for command in each.commands)]
    domain: dict[Hashable, Value] = {sort_key(term): term for term in written_terms(commands)}

    def is_unmeasured(predicate: Predicate) -> bool:
        return translation.is_helper(predicate) or predicate.name in offers.values()

    def measure() -> Magnitudes:
        atoms: list[Atom] = []
        with suppress(NoModelError):  # any other error, such as an undecided aggregate, is the user's to see
            program = GroundProgram(core.store, "models", state, semantics, deadline)
            atoms = [*program.true_atoms(frozenset()), *program.atoms]
        return Magnitudes(atoms, hidden, is_unmeasured)

    fitting = Fitting(rules, domain, denied, denied if semantics in DERIVES_NEGATION else set(), measure)
    rules = [each._replace(ranging=fitting.ranging(each)) for each in deadline.watch(rules)]
    needed = list(domain.values()) if any(each.ranging for each in rules) else []
    return Program(rules, denied, shown, needed)


def _check_declarations(core: Core, declared: Sequence[Declaration], rules: Sequence[Ranked]) -> None:
    mentioned = {each for ranked in rules for each in literal_predicates(literals(ranked.rule))}
    for name, arity, _, order in sorted(core.settings.best):
        if (predicate := Predicate(name, arity)) in mentioned:
            raise Unfit(f"clingo has nothing like the `{order}` table of {predicate}")
    for each in declared:
        if each.kind == "external" and (predicate := Predicate(each.name, each.arity)) in mentioned:
            raise Unfit(f"clingo cannot call the external predicate {predicate}")
        if each.kind == "required" and (predicate := Predicate(each.name, each.arity)) in mentioned:
            raise Unfit(f"clingo would not notice a missing value of {predicate}, which is required")


def _ground(core: Core, state: int, semantics: str, stem: str, deadline: Deadline) -> list[Ranked]:
    try:
        program = GroundProgram(core.store, "models", state, semantics, deadline)
    except NoModelError:  # a rule is both asserted and retracted
        return [Ranked(Rule(None), 2 * state)]

    def literal(number: int) -> Literal:
        atom = f"{stem}{abs(number)}" if abs(number) in program.hidden else program.atoms[abs(number) - 1]
        return Literal(atom, number < 0)

    settled = sorted(program.true_atoms(frozenset()), key=sort_key)  # true in every model
    return [Ranked(Rule(Literal(atom)), 2 * state) for atom in settled] + [
        Ranked(Rule(literal(rule.head) if rule.head else None, tuple(map(literal, rule.body))), rule.rank)
        for rule in sorted(program.residual.rules, key=lambda rule: (-rule.rank, rule.origin))
    ]


def _heads(rules: Sequence[Ranked], *, negated: bool) -> set[Predicate]:
    heads = (each.rule.head for each in rules)
    return set(literal_predicates(head for head in heads if head and head.negated == negated))
