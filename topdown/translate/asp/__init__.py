"""A state as a program that plain clingo solves to the same models."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from itertools import groupby

from topdown.core import Core
from topdown.errors import UsageError
from topdown.limits import Deadline
from topdown.syntax import Literal, is_builtin, variables
from topdown.syntax.forms import wildcards
from topdown.syntax.predicates import Predicate, literal_predicates
from topdown.translate.asp import spelling
from topdown.translate.asp.encodings import DERIVES_NEGATION, ENCODINGS
from topdown.translate.asp.program import Program, program_at
from topdown.translate.asp.rules import Aggregate, Interval, Ranked
from topdown.updates.ancestry import Ancestry
from topdown.updates.states import Timeline

_WITHOUT_TRANSLATION = {
    "minimal": "it compares each model with all the others",
    "strict": "it compares each model with all the others",
    "kripke": "it has no published encoding",
}
_LEGEND = """\
% _for(A,S) and _against(A,S): state S has a rule with the head A, or not A, whose body holds.
% A rule for a predicate that is never denied cannot be rejected, and stands as it is."""


def answer_set_program(core: Core, state: int, deadline: Deadline) -> str:
    semantics = "refined" if core.semantics == "wf" else core.semantics
    if semantics not in ENCODINGS:
        raise UsageError(
            f"{semantics} has no translation to clingo: {_WITHOUT_TRANSLATION[semantics]}",
            hint=f"choose from {', '.join(ENCODINGS)}; `models` lists the {semantics} models",
        )
    ancestry = Ancestry(core.store, deadline)
    program = program_at(core, ancestry, state, semantics, deadline)
    lines = [f"% The {semantics} models of state {state}. List them with: clingo FILE 0"]
    if program.ground_because:
        lines.append(f"% The program is ground, because {program.ground_because}.")
    if program.denied:
        lines.append(_LEGEND)
    for rank, rules in groupby(program.rules, lambda each: each.rank):
        lines += ["", f"% State {_state(rank)}"]
        texts: dict[str, None] = {}
        for rule in rules:
            deadline.check()
            texts.update(dict.fromkeys(_rule(rule, program.denied, semantics in DERIVES_NEGATION)))
        lines += texts
    if program.domain:
        lines += ["", *(f"_domain({spelling.term(value, {})})." for value in program.domain)]
    if program.denied:
        lines += _updating(core, program, ancestry.seen(state), state, semantics)
    return "".join(f"{line}\n" for line in (*lines, "", *_declarations(program, semantics)))


def _rule(ranked: Ranked, denied: Set[Predicate], derives_negation: bool) -> Iterator[str]:
    rule = ranked.rule
    local = variables(ranked.computed.elements) if isinstance(ranked.computed, Aggregate) else ()
    names = spelling.spellings(tuple(dict.fromkeys(variables(rule) + local)), wildcards(rule.body))

    def is_denied(literal: Literal) -> bool:
        return Predicate.of(literal.atom) in denied

    body, binding, asked = [], [], []
    for each in rule.body:
        if each.negated and is_denied(each) and derives_negation and rule.head:
            asked.append(spelling.atom(each.atom, names))
            body.append(f"_false({asked[-1]})")
        else:
            body.append(spelling.literal(each, names))
            if not each.negated or is_builtin(each.atom):
                binding.append(body[-1])
    if ranked.computed:
        body.append(_computed(ranked.computed, names))
    ranges = [f"_domain({names[variable]})" for variable in ranked.ranging]
    head = spelling.atom(rule.head.atom, names) if rule.head else ""
    if rule.head and is_denied(rule.head):
        head = f"{'_against' if rule.head.negated else '_for'}({head},{_state(ranked.rank)})"
    yield _clause(head, body + ranges)
    # The atoms that may need their default: there are too many to list them all, as the paper does.
    yield from (_clause(f"_atom({atom})", binding + ranges) for atom in asked)


def _computed(computed: Interval | Aggregate, names: spelling.Spellings) -> str:
    result = names[computed.result]
    if isinstance(computed, Interval):
        return f"{result} = {spelling.term(computed.low, names)}..{spelling.term(computed.high, names)}"
    weight, key = (spelling.term(each, names) for each in computed.elements.args[-2:])
    text = f"{result} = #{computed.function} {{ {weight},{key} : {spelling.atom(computed.elements, names)} }}"
    return f"{text}, #inf < {result}, {result} < #sup" if computed.function in ("min", "max") else text


def _clause(head: str, body: Sequence[str]) -> str:
    return f"{head}." if head and not body else f"{head} :- {', '.join(body) or '#true'}.".lstrip()


def _state(rank: int) -> str:
    return f"after({rank // 2})" if rank % 2 else str(rank // 2)


def _updating(core: Core, program: Program, seen: Sequence[int], state: int, semantics: str) -> Iterator[str]:
    """The order of the states that can reject or be rejected, and what the semantics makes of it."""
    heads = [(each.rule.head, each.rank) for each in program.rules if each.rule.head]
    ranks = {rank for head, rank in heads if Predicate.of(head.atom) in program.denied}
    yield ""
    if core.settings.drop_conflicts and not program.ground_because:
        for rank in sorted({rank for head, rank in heads if head.negated} - {2 * state}):
            ranks.add(rank + 1)
            yield f"_against(A,{_state(rank + 1)}) :- _for(A,{_state(rank)}), _against(A,{_state(rank)})."
    parents = _contracted(core.timeline, seen, ranks)
    order = list(parents)
    is_sequence = all(parents[rank] == set(order[max(n - 1, 0) : n]) for n, rank in enumerate(order))
    yield from (f"_next({_state(x)},{_state(rank)})." for rank in order for x in sorted(parents[rank]))
    if semantics == "dynamic" and is_sequence:
        yield f"_first({_state(order[0])}). _current({_state(order[-1])})."
    elif semantics == "refined" and not is_sequence:
        yield f"_state({';'.join(map(_state, order))})."
    yield "\n" + ENCODINGS[semantics][not is_sequence]
    for predicate in sorted(program.denied):
        atom = predicate.most_general()
        text = spelling.atom(atom, spelling.spellings(variables(atom), []))
        yield f"{text} :- _true({text})."


def _contracted(timeline: Timeline, seen: Sequence[int], ranks: Set[int]) -> dict[int, set[int]]:
    """Each of the ranks in order, with the nearest of them on each path back from it."""
    parents: dict[int, set[int]] = {}
    nearest: dict[int, set[int]] = {}
    for number in (0, *seen):
        nearest[number] = {rank for parent in timeline.state(number).parents for rank in nearest[parent]}
        for rank in (2 * number, 2 * number + 1):
            if rank in ranks:
                parents[rank], nearest[number] = nearest[number], {rank}
    return parents


def _declarations(program: Program, semantics: str) -> Iterator[str]:
    """What to show, and whose atoms may have no rule without clingo remarking on it."""
    asked = {predicate for each in program.rules for predicate in literal_predicates(each.rule.body)}
    optional = set(map(spelling.signature, asked))
    if program.denied:
        optional |= {"_for/2", "_next/2", *["_atom/1"] * (semantics in DERIVES_NEGATION)}
    if not program.domain and any(each.ranging for each in program.rules):
        optional.add("_domain/1")
    if optional:
        yield " ".join(f"#defined {signature}." for signature in sorted(optional))
    shown = sorted(set(map(spelling.signature, program.shown)))
    yield " ".join(f"#show {signature}." for signature in shown) or "#show."
