"""Plain swipl answers as Python does: after kb_load/2, after further updates, and with no export at all."""

import random
import warnings

import pytest
from reference.programs import GENERATORS, OPEN_ATOMS, PROPOSITIONS, goals, rules
from running import ROOT, swipl

from topdown import KnowledgeBase, Limits, Term, UsageError
from topdown.engine import wire
from topdown.syntax import (
    Literal,
    canonical,
    make_source,
    read_document,
    read_goal,
    show_command,
    show_settings,
    variables,
)

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")
SEEDS = range(6)


class Comparison:
    """Does each thing in Python at once, and all of them in one swipl at the end."""

    def __init__(self, folder):
        self.folder = folder
        self.requests = []
        self.expected = []

    def load(self, text, **options):
        self.kb, self.text = KnowledgeBase.from_text(text, **options), text
        path = self.folder / f"export {len(self.requests)}.pl"
        path.write_text(self.kb.translate("prolog"), encoding="utf-8")
        self.requests.append(f"load({canonical(str(path))})")

    def create(self):
        self.kb, self.text = KnowledgeBase(), ""
        self.requests.append("create")

    def update(self, written, after):
        states = read_document(make_source("", "".join(f"{rule}.\n" for rule in written)), bulk=False).states
        self.add([command for state in states for command in state.statements], after)

    def add(self, commands, after):
        text = "".join(f"{show_command(command)}.\n" for command in commands)
        self.kb.update(text, after=after)
        self.text += f"#state after {', '.join(map(str, after))}.\n{text}"
        self.requests.append(f"update([{','.join(map(command_term, commands))}], [after({after})])")

    def reopen(self):
        self.requests.append(f"reopen({canonical(str(self.folder / 'saved.pl'))})")

    def ask(self, asked, states=None):
        for goal in asked:
            literals = read_goal(make_source("", goal)).literals
            if literals[0].negated:  # In a term, a variable under `not` is answered only if it recurs.
                literals += tuple(Literal(Term("=", each, each)) for each in variables(literals))
            names = {}
            term = f"{conjunction(literals, names)}, {canonical(variables(literals), names)}"
            for at in states or range(self.kb.newest + 1):
                rows = [(each.truth.value, *each.bindings.values()) for each in self.kb.query(goal, at=at)]
                self.expected.append((canonical(tuple(rows)), f"{goal} at {at} of\n{self.text}"))
                self.requests.append(f"ask({term}, {at})")

    def check(self):
        path = self.folder / "requests.pl"
        path.write_text("".join(f"{request}.\n" for request in self.requests), encoding="utf-8")
        status, output, errors = swipl(ROOT / "tests/agents/replay.pl", "--", path)
        assert (status, errors) == (0, "")
        assert any(rows != "[]" for rows, _ in self.expected)
        for line, (rows, question) in zip(output.split("\n")[:-1], self.expected, strict=True):
            assert canonical(wire.decode(line)) == rows, question


def conjunction(literals, names):
    terms = [canonical(Term("not", each.atom) if each.negated else each.atom, names) for each in literals]
    return f"({','.join(terms)})"


def command_term(command):
    names, rule = {}, command.rule
    head = conjunction([rule.head], names) if rule.head else ""
    term = f"({head} :- {conjunction(rule.body, names)})" if rule.body else head
    words = ["always"] * command.persistent + ["event"] * command.event + command.action.value.split()
    for word in [] if command.plain else words[::-1]:
        term = f"{word}({term})"
    return f"when({term}, {conjunction(command.condition, names)})" if command.condition else term


@pytest.fixture
def both(tmp_path):
    return Comparison(tmp_path)


def random_update(both, rng, atoms):
    after = rng.sample(range(both.kb.newest + 1), min(both.kb.newest + 1, rng.choice((1, 1, 2))))
    both.update(rules(rng, atoms, constraints=0.05, tests=("not e(X,_)",) * (atoms is OPEN_ATOMS)), after)


@pytest.mark.parametrize("generator", GENERATORS)
def test_every_state_of_an_export_and_further_updates(both, generator):
    for seed in SEEDS:
        rng = random.Random(seed)
        text = GENERATORS[generator](rng)
        both.load(text)
        both.ask(goals(text))
        for _ in range(3):
            random_update(both, rng, OPEN_ATOMS if "dom(" in text else PROPOSITIONS)
            both.ask(goals(text), [both.kb.newest])
    both.check()


@pytest.mark.parametrize("generator", [name for name in GENERATORS if name.startswith(("commands", "lups"))])
def test_commands_as_terms_with_a_save_and_a_load_after_each_state(both, generator):
    for seed in SEEDS:
        text = GENERATORS[generator](random.Random(100 + seed))
        document = read_document(make_source("", text), bulk=False)
        both.load(show_settings(document.settings))
        for block in document.states:
            both.add(block.statements, [parent.state for parent in block.parents] or [both.kb.newest])
            both.reopen()
        both.ask(goals(text))
    both.check()


@pytest.mark.parametrize("atoms", [OPEN_ATOMS, PROPOSITIONS, ("a", "-a", "b", "-b")])
def test_updates_alone(both, atoms):
    for seed in SEEDS:
        rng = random.Random(seed)
        both.create()
        both.update(["dom(a)", "dom(b)", "e(a,b)"] if atoms is OPEN_ATOMS else [], [0])
        for _ in range(5):
            random_update(both, rng, atoms)
        both.ask(goals(both.text))
    both.check()


def random_value(rng, depth):
    if not depth or rng.random() < 0.2:
        atoms = [
            "a",
            "A",
            "",
            "[]",
            "{}",
            "-",
            "+",
            ",",
            "|",
            ":-",
            "a b",
            "it's.",
            "é",
            "東京",
            "e\u0301",
            "\n\0",
        ]
        return rng.choice([*atoms, "is", "mod", "dynamic", "table", "$", (), 1, -1, 0.5, -0.0, 1e100, 10**30])
    parts = [random_value(rng, depth - 1) for _ in range(rng.choice((1, 2, 2)))]
    names = [
        "f",
        "-",
        "-",
        "+",
        "*",
        "/",
        "//",
        "mod",
        "rem",
        "xor",
        "**",
        "^",
        ":",
        ",",
        "=",
        "{}",
        "$VAR",
        ".",
    ]
    return tuple(parts) if rng.random() < 0.15 else Term(rng.choice([*names, "dynamic", "not"]), *parts)


def test_any_term_survives(both):
    rng = random.Random(0)
    values = [canonical(random_value(rng, 3)) for _ in range(1500)]
    both.load("".join(f"p({value}).\nq(X) :- X = {value}.\n" for value in values))
    both.ask(["p(X)", "q(X)"], [1])
    both.check()


def test_any_predicate_and_variable_name_survives(both):
    names = [
        "dynamic",
        "table",
        "mod",
        "'is'",
        "'+'",
        "'a b'",
        "東京",
        "end_of_file",
        "end_of_export",
        "'=='(a,b)",
    ]
    text = "".join(
        f"{name} :- not -{name}.\n-{name} :- no.\nseen({i}) :- {name}.\n" for i, name in enumerate(names)
    )
    both.load(text + "pair(Élan, V1, _x, _) :- seen(Élan), V1 is -Élan - -1, _x = 1, Élan < 2, _ = 1.")
    both.ask(["seen(X)", "pair(A, B, C, 1)"])
    both.check()


def test_facts_and_states_that_were_read_in_bulk(both):
    facts = (
        "p('a. % b', -1.5). not  -q(x).  % it's p(no).\n-q(y). dynamic. -table. not mod. p('#state.', 0).\n"
    )
    text = "p(a, 1).\n" * 8 + facts + "".join(f"#state.\nnot p(a, {i}). p(a, {i + 1}).\n" for i in range(12))
    both.load(text + "#state last.\n" + facts * 2)
    lines = set(both.kb.translate("prolog").splitlines())
    assert {"rule(p('a. % b', -1.5), 9).", "rule(not(-q(x)), 9).", "rule(-q(y), 10)."} <= lines
    both.ask(["p(X,Y)", "-q(X)", "dynamic", "-table", "not mod"])
    both.check()


@pytest.mark.parametrize("dialect", ["", "#dialect lups.\n"])
def test_a_command_that_is_cancelled_for_some_instances(both, dialect):
    text = (
        "d(a). d(b). always assert event p(X, _, Y).\n#state.\ncancel p(a, b, _). cancel p(Z, Z, Z).\n#state."
    )
    both.load(dialect + text)
    assert "except([X, V1, Y], [[a, b, _], [V2, V2, V2]])" in both.kb.translate("prolog")
    both.ask(["p(X,Y,Z)"])
    both.check()


def test_a_command_may_make_a_rule_deeper_than_the_limit(both):
    both.load("q(f(f(a))).\n#state.\nassert p(f(f(X))) when q(X).", limits=Limits(depth=2))
    both.ask(["p(X)"])
    both.check()


def test_the_deepest_term_and_a_long_list(both):
    both.load(f"p({'f(' * 999}a{')' * 999}). p([{','.join(['a'] * 20_000)}]).")
    both.ask(["p(X)"])
    both.check()


def test_a_value_that_is_no_number_is_at_fault_only_if_the_body_gets_that_far(both):
    both.load("q(f(1)). q(2). n(2).\n#state.\nassert (p(Y) :- n(X), Y is X+1) when q(X).")
    both.ask(["p(X)"])
    both.check()


def test_an_export_of_a_stable_semantics_is_refused():
    with pytest.raises(UsageError, match="answers under wf, not under refined"):
        KnowledgeBase.from_text("a.", semantics="refined").translate("prolog")


def test_a_persistent_command_gets_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        text = KnowledgeBase.from_text("always assert a.").translate("prolog")
    assert "\ntopdown_export(3).\n" in text
