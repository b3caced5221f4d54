"""Long-lived knowledge bases, held to the model of road_map.py while the engine's thresholds are low.

    python tests/semantics/lifetimes.py FIRST_SEED LAST_SEED [STEPS]

A failure prints its seed, the thresholds and every call so far. Only where a timeout lands is left to chance.
"""

import sys
import warnings
from collections import namedtuple
from contextlib import ExitStack, suppress
from random import Random

import road_map
from road_map import AMENDMENTS, CHOICES, FIXED, PREDICATES, fact
from thresholds import lowered

from topdown import KnowledgeBase, LimitError

# Both map each rule in force to the last state that asserted it.
State = namedtuple("State", "lasting events")
# `undoable` has the number of states that there were before each update.
Line = namedtuple("Line", "name kb states undoable")

VERBS = ["not ", "retract ", "retract not ", "assert event "]


def in_force(state):
    return state.lasting | state.events


class Life:
    def __init__(self, rng, stack, log):
        self.rng, self.stack, self.log = rng, stack, log
        self.nodes = range(rng.randint(3, 12))
        self.has_game, self.has_command = rng.random() < 0.4, rng.random() < 0.2
        # Most lives keep to a few kinds of change and of question, so that tables last and can go stale.
        self.changing = ["edge", *rng.sample(["edge", "blocked", "mark", "noise", "link", "reach"], 2)]
        self.verbs = ["", "", "", *rng.sample(VERBS, rng.randint(0, 3))]
        self.asked = [*PREDICATES, *["reach", "dist", "wide"] * 4, *["win"] * 3 * self.has_game]
        self.pointed = (
            rng.random() < 0.5
        )  # every goal starts at one node, and so reads only a part of the map
        self.asked = rng.sample(self.asked, rng.choice((1, 2, 3, len(self.asked))))
        self.goals = [self.goal() for _ in range(rng.choice((2, 5, 30)))]
        rare = (self.undo, self.fork, self.fork, self.close, self.amend, self.branch, self.load, self.hurry)
        self.actions = [*[self.ask] * 10, *[self.update] * 5, *rng.sample(rare, rng.randint(2, len(rare)))]
        rules = [*FIXED, *map(rng.choice, CHOICES), *(fact("node", (n,)) for n in self.nodes)]
        rules += [fact("edge", self.row("edge")) for _ in range(rng.randint(2, 2 * len(self.nodes)))]
        texts = [each.text for each in rules] + [road_map.GAME] * self.has_game
        text = road_map.HEADER + "".join(
            f"{each}.\n" for each in texts + [road_map.COMMAND] * self.has_command
        )
        log.append(f"kb0 = KnowledgeBase.from_text('''{text}''')")
        states = [State({}, {}), State(dict.fromkeys(rules, 1), {})]
        self.lines = [Line("kb0", stack.enter_context(KnowledgeBase.from_text(text)), states, [])]
        self.timeout = None

    def step(self):
        self.rng.choice(self.actions)(self.rng.choice(self.lines))

    def call(self, line, method, *arguments, **options):
        options = {name: value for name, value in options.items() if value is not None}
        shown = [*map(repr, arguments), *(f"{name}={value!r}" for name, value in options.items())]
        self.log.append(f"{line.name}.{method}({', '.join(shown)})")
        return getattr(line.kb, method)(*arguments, **options)

    def row(self, name):
        rng = self.rng
        return tuple(
            rng.choice(self.nodes) if kind == "n" else rng.randint(1, 3) for kind in PREDICATES[name]
        )

    def goal(self):
        """A name and its arguments, of which the texts are variables."""
        name = self.rng.choice(self.asked)
        kinds, row = ("n", self.row("node")) if name == "win" else (PREDICATES[name], self.row(name))
        bound = {"n": 0.5, "v": 0.1, "k": 1}
        return name, [
            row[at] if self.rng.random() < bound[kind] or (self.pointed and not at) else "XYZ"[at]
            for at, kind in enumerate(kinds)
        ]

    def changes(self, state, verbs):
        """Pairs of a verb and a fact. No two are about one atom, so they never conflict."""
        atoms = {}
        for _ in range(self.rng.choice((1, 1, 1, 2, 5))):
            name, verb = self.rng.choice(self.changing), self.rng.choice(verbs)
            known = [each for each in state.lasting if each.name == name and ":-" not in each.text]
            (row,) = (
                self.rng.choice(known).rows(None) if known and self.rng.random() < 0.4 else [self.row(name)]
            )
            atoms[name, row] = verb.removesuffix("not "), fact(name, row, verb.endswith("not "))
        return list(atoms.values())

    def following(self, state, number, changes):
        lasting, events = dict(state.lasting), {}
        if self.has_command:
            changes = [
                *changes,
                *(("", fact("seen", row)) for row in road_map.model(in_force(state), "mark")["mark"]),
            ]
        for verb, each in changes:
            if verb == "retract ":
                lasting.pop(each, None)
            else:
                (events if verb else lasting)[each] = number
        return State(lasting, events)

    def commit(self, line, blocks, after=None):
        text = "#state.\n" * (len(blocks) > 1) + "#state.\n".join(map(written, blocks))
        self.call(line, "update", text, after=after, timeout=self.timeout)
        line.undoable.append(len(line.states))
        state = line.states[-1 if after is None else after]
        for changes in blocks:
            state = self.following(state, len(line.states), changes)
            line.states.append(state)

    def update(self, line):
        self.commit(line, [self.changes(line.states[-1], self.verbs)])

    def load(self, line):
        """Many states of plain facts, which are stored together."""
        self.commit(
            line, [self.changes(line.states[-1], ["", "not "]) for _ in range(self.rng.randint(2, 14))]
        )

    def branch(self, line):
        after = self.rng.choice(range(1, len(line.states))[-4:])
        self.commit(line, [self.changes(line.states[after], self.verbs)], after)

    def amend(self, line):
        verb = self.rng.choice(("", "", "retract ", "assert event "))
        self.commit(line, [[(verb, self.rng.choice(AMENDMENTS))]])

    def undo(self, line):
        if line.undoable:
            self.call(line, "undo")
            del line.states[line.undoable.pop() :]

    def fork(self, line):
        fork = self.stack.enter_context(self.call(line, "fork"))
        self.lines.append(Line(f"kb{len(self.log)}", fork, list(line.states), list(line.undoable)))
        self.log[-1] = f"{self.lines[-1].name} = {self.log[-1]}"
        if len(self.lines) > 4 or self.rng.random() < 0.3:
            self.close(line)

    def close(self, line):
        if len(self.lines) > 1:
            self.call(line, "close")
            self.lines = [each for each in self.lines if each is not line]

    def hurry(self, line):
        """Whatever runs out of time must leave no trace."""
        self.timeout = round(10 ** self.rng.uniform(-4.3, -2.3), 6)
        with suppress(LimitError):
            self.rng.choice((self.ask, self.ask, self.update, self.load))(line)
        self.timeout = None
        assert line.kb.newest == len(line.states) - 1

    def ask(self, line):
        rng = self.rng
        at = rng.randrange(1, len(line.states)) if rng.random() < 0.2 else None
        state, given = line.states[at or -1], []
        if rng.random() < 0.2:
            given = (
                self.changes(state, ["", "not "]) if rng.random() < 0.8 else [("", rng.choice(AMENDMENTS))]
            )
        name, arguments = rng.choice(self.goals)
        db = road_map.model(in_force(state) | {each: len(line.states) for _, each in given}, name)
        truths = road_map.game(db) if name == "win" else dict.fromkeys(db[name], "true")
        expected = [
            (row, truth)
            for row, truth in truths.items()
            if all(isinstance(one, str) or one == other for one, other in zip(arguments, row, strict=True))
        ]
        answers = self.call(
            line,
            "query",
            f"{name}({','.join(map(str, arguments))})",
            at=at,
            given=written(given) or None,
            semantics="refined" if not self.has_game and rng.random() < 0.03 else None,
            timeout=self.timeout,
        )
        found = [(tuple(each.bindings.get(x, x) for x in arguments), each.truth.value) for each in answers]
        assert sorted(found) == sorted(expected), f"{sorted(found)} and not {sorted(expected)}"


def written(changes):
    return "".join(f"{verb}{each.text}.\n" for verb, each in changes)


def live(seed, steps=150):
    rng, log = Random(seed), []
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings())
        warnings.simplefilter("ignore")
        thresholds = stack.enter_context(lowered(rng))
        try:
            life = Life(rng, stack, log)
            for _ in range(steps):
                life.step()
        except Exception as error:
            calls = "\n".join(log)
            raise AssertionError(f"thresholds = {thresholds}\n{calls}\nseed {seed}: {error!r}") from error


def main(first, last, steps=150):
    failures = 0
    for seed in range(first, last + 1):
        try:
            live(seed, steps)
        except AssertionError as error:
            failures += 1
            print(error, flush=True)
    print(f"{failures} of {last - first + 1} seeds failed")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
