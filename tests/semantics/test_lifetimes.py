"""Fixed seeds of the runs with low thresholds. lifetimes.py runs any others from the command line."""

from random import Random

import lifetimes
import pytest
from agreement import assert_agrees
from test_against_reference import EVERY
from thresholds import exchange, lowered


@pytest.mark.parametrize("seed", range(20))
def test_a_long_life_agrees_with_the_model(seed):
    lifetimes.live(seed)


@pytest.mark.parametrize("generator", EVERY)
def test_random_programs_agree_with_the_reference(generator):
    rng = Random(generator)
    with lowered(rng):
        assert_agrees(EVERY[generator](rng), "wf")


def test_thresholds_are_set_and_restored():
    usual = exchange({})
    with lowered(Random(0)) as chosen:
        assert exchange({}) == {name: chosen.get(name, value) for name, value in usual.items()} != usual
    assert exchange({}) == usual
