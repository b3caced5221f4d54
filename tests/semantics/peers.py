"""Holds topdown to SWI-Prolog on programs that end as written, and to clingo on those it grounds at once.

PYTHONPATH=tests python tests/semantics/peers.py prolog|clingo FIRST_SEED COUNT
"""

import json
import subprocess
import sys
import warnings
from collections import Counter
from pathlib import Path
from random import Random
from typing import NamedTuple

import clingo
from reference.computing import procedures, relations

from topdown import KnowledgeBase, Term, TopdownError
from topdown.syntax import (
    Variable,
    canonical,
    make_source,
    read_document,
    read_goal,
    show,
    split_list,
    variables,
)

SECONDS = 2
_MOST_VALUES, _LARGEST, _LONGEST = 5_000, 10_000, 300
_SPELLINGS = {"is": "=", "=<": "<=", "=\\=": "!=", "//": "/", "rem": "\\"}


class Case(NamedTuple):
    """`expected` has the peer's answers, each as the text of the list of its values."""

    seed: int
    text: str
    goal: str
    expected: set


def prolog_cases(seeds):
    programs = [(seed, *procedures(Random(seed))) for seed in seeds]
    asked = [(seed, text, goal) for seed, text, goals in programs for goal in goals]
    requests = "".join(f"{canonical(Term('ask', f'm{n}', *each[1:]))}.\n" for n, each in enumerate(asked))
    command = ["swipl", "-f", "none", Path(__file__).with_name("peer.pl")]
    lines = subprocess.run(command, input=requests, capture_output=True, text=True, check=True).stdout
    found = zip(asked, map(json.loads, lines.splitlines()), strict=True)
    return [Case(*each, set(answers)) for each, answers in found if answers is not None]


class Endless(Exception):
    pass


class Meter:
    """Each value that clingo makes passes through here, since nothing else can stop its grounding."""

    def __init__(self):
        self.count = 0

    def made(self, value):
        self.count += 1
        is_number = value.type is clingo.SymbolType.Number
        if self.count > _MOST_VALUES or (
            abs(value.number) > _LARGEST if is_number else len(str(value)) > _LONGEST
        ):
            raise Endless
        return value


def clingo_cases(seeds):
    for seed in seeds:
        text, goals = relations(Random(seed))
        rules = [each.rule for each in read_document(make_source("", text), bulk=False).states[0].statements]
        lines = [
            f"{_head(rule.head.atom)} :- {', '.join(map(_literal, rule.body)) or '#true'}." for rule in rules
        ]
        for number, goal in enumerate(goals):
            (literal,) = read_goal(make_source("", goal)).literals
            lines.append(f"answer({number},{_term(variables(literal))}) :- {_literal(literal)}.")
        control = clingo.Control(["--warn=none"])
        control.add("\n".join(lines))
        try:
            control.ground(context=Meter())
        except Endless:
            continue
        found = [atom.symbol.arguments for atom in control.symbolic_atoms.by_signature("answer", 2)]
        assert all(atom.is_fact for atom in control.symbolic_atoms), "the program is stratified"
        for number, goal in enumerate(goals):
            yield Case(seed, text, goal, {show(_value(row)) for n, row in found if n.number == number})


def _head(atom):
    return f"{atom.name}({','.join(f'@made({_term(each)})' for each in atom.args)})"


def _literal(literal):
    return "not " * literal.negated + _term(literal.atom)


def _term(value):
    items, tail = split_list(value)
    if items:
        return "".join(f"cons({_term(item)}," for item in items) + _term(tail) + ")" * len(items)
    if not isinstance(value, Term):
        return value.name if isinstance(value, Variable) else "nil" if value == () else str(value)
    parts, name = list(map(_term, value.args)), _SPELLINGS.get(value.name, value.name)
    if name == "abs":
        return f"|{parts[0]}|"
    if name.isalpha():
        return f"{name}({','.join(parts)})"
    if value.name == "is":
        return f"{parts[0]} = @made({parts[1]})"
    return f"({parts[0]}{name}{parts[1]})" if name in "+-*/\\" else f"{parts[0]} {name} {parts[1]}"


def _value(symbol):
    if symbol.type is clingo.SymbolType.Number:
        return symbol.number
    return (_value(symbol.arguments[0]), *_value(symbol.arguments[1])) if symbol.arguments else ()


def verdict(case, seconds=SECONDS):
    """`right`, `wrong` or `refused`, and what topdown gave."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            with KnowledgeBase.from_text(case.text) as kb:
                answers = kb.query(case.goal, timeout=seconds)
        except TopdownError as error:
            return "refused", f"{type(error).__name__}: {error.message}"
    found = {show(tuple(each.bindings.values())) if each else str(each) for each in answers}
    if found == case.expected:
        return "right", ""
    return "wrong", f"missing {sorted(case.expected - found)[:5]}, extra {sorted(found - case.expected)[:5]}"


PEERS = {"prolog": prolog_cases, "clingo": clingo_cases}


def main(peer, first, count):
    tally = Counter()
    for case in PEERS[peer](range(int(first), int(first) + int(count))):
        kind, detail = verdict(case)
        tally.update([kind, *["with answers"] * bool(case.expected)])
        if kind != "right":
            print(f"% seed {case.seed} is {kind}: {detail[:300]}\n{case.text}?- {case.goal}.\n", flush=True)
    print("%", ", ".join(f"{number} {kind}" for kind, number in tally.items()))
    return int(bool(tally["wrong"] or tally["refused"]))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
