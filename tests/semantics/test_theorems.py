"""What the papers prove, checked of the engine itself."""

import random

import pytest
from agreement import answers, models
from hypothesis import HealthCheck, given, settings, strategies
from reference import programs as make

from topdown import KnowledgeBase, Truth

ATOMS = make.PROPOSITIONS
seeds = strategies.integers(0, 2**32).map(random.Random)
seeded = settings(max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")


def text_of(*states):
    return make.layout(random.Random(0), states)


def dynamic_models(*states):
    return models(KnowledgeBase.from_text(text_of(*states), semantics="dynamic"))


@seeded
@given(make.programs(make.sequence, make.strong, make.preferences, make.constraints, make.variables))
def test_inclusions(text):
    kb = KnowledgeBase.from_text(text)
    refined, dynamic, justified, update, minimal = (
        models(kb, semantics=name) for name in ("refined", "dynamic", "justified", "update", "minimal")
    )
    assert refined <= dynamic <= justified <= update >= minimal
    assert bool(minimal) == bool(update)
    if "after" not in text:
        assert models(kb, semantics="strict") <= minimal


@seeded
@given(make.programs(make.sequence, make.graph, make.strong, make.loops, make.commands))
def test_wf_is_contained_in_each_refined_model(text):
    kb = KnowledgeBase.from_text(text)
    found = models(kb)
    for atom in make.goals(text)[:-2]:
        truth = kb.holds(atom)
        if truth is not Truth.UNDEFINED:
            assert all((atom in model) == (truth is Truth.TRUE) for model in found)
        assert not (found and truth is Truth.CONTRADICTORY)


@seeded
@given(seeds)
def test_alferes_5_2_a_model_of_the_union_is_a_model_of_the_update(rng):
    old, new = make.rules(rng, ATOMS), make.rules(rng, ATOMS)
    assert dynamic_models(old + new) <= dynamic_models(old, new)


@seeded
@given(seeds)
def test_alferes_5_3_an_empty_program_changes_nothing(rng):
    rules = make.rules(rng, ATOMS)
    assert dynamic_models(rules, []) == dynamic_models([], rules) == dynamic_models(rules)


@seeded
@given(seeds, strategies.sampled_from([0, 1]))
def test_alferes_5_4_heads_of_one_sign_update_as_their_union(rng, denials):
    old, new = (make.rules(rng, ATOMS, choices=0.4 * (1 - denials), denials=denials) for _ in range(2))
    assert dynamic_models(old, new) == dynamic_models(old + new)


@seeded
@given(seeds)
def test_alferes_6_1_a_rule_of_every_state_is_needed_only_in_the_last(rng):
    states, rule = [make.rules(rng, ATOMS) for _ in range(3)], make.rule(rng, ATOMS)
    everywhere = dynamic_models(*([*state, rule] for state in states))
    assert everywhere == dynamic_models(*states[:-1], [*states[-1], rule])
    background = KnowledgeBase.from_text(f"#background.\n{rule}.\n{text_of(*states)}", semantics="dynamic")
    assert everywhere == models(background)


def events_leave_no_trace(rng, dialect=""):
    """Leite's Definition 6: after an empty update, no later updates can tell that the events took place."""
    pool = [make.rule(rng, ATOMS[:3], denials=0.25, sizes=(0, 0, 1)) for _ in range(3)]

    def updates(*verbs):
        def command():
            condition = make.conjunction(rng, ATOMS[:3], (0, 0, 1))
            return f"{rng.choice(verbs)} ({rng.choice(pool)}){' when ' * bool(condition)}{condition}"

        return [[command() for _ in range(rng.randint(1, 2))] for _ in range(rng.randint(1, 3))]

    events = ("assert event", "retract event")
    before, during, after = (
        updates("assert", "assert", "retract", *events),
        updates(*events),
        updates(*make.LUPS_STAR),
    )

    def outcomes(*states):
        kb = KnowledgeBase.from_text(dialect + text_of(*states))
        last = range(kb.newest - len(after), kb.newest + 1)
        return [(models(kb, at), [answers(kb, atom, at) for atom in ATOMS]) for at in last]

    return outcomes(*before, [], *after) == outcomes(*before, *during, [], *after)


@seeded
@given(seeds)
def test_leite_theorem_1_holds_for_lups_star(rng):
    assert events_leave_no_trace(rng)


def test_leite_theorem_1_fails_for_lups():
    assert not all(events_leave_no_trace(random.Random(seed), "#dialect lups.\n") for seed in range(60))
