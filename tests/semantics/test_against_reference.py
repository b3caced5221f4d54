import histories
import pytest
from agreement import assert_agrees
from hypothesis import HealthCheck, given, settings
from reference.programs import GENERATORS, programs

OURS = {make.__name__: make for make in (histories.toggles, histories.plain_history, histories.joins)}
EVERY = GENERATORS | OURS


def check(generator, semantics, examples, states=None):
    @settings(max_examples=examples, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
    @given(programs(EVERY[generator]))
    def agrees(text):
        assert_agrees(text, semantics, states)

    agrees()


@pytest.mark.parametrize("generator", EVERY)
def test_wf(generator):
    check(generator, "wf", 20)


@pytest.mark.parametrize("semantics", ["refined", "dynamic", "justified", "update", "minimal"])
@pytest.mark.parametrize("generator", ["everything", "graph", "variables", "commands_variables", "lups"])
def test_stable(generator, semantics):
    check(generator, semantics, 5)


@pytest.mark.parametrize("semantics", ["minimal", "strict"])
def test_preferences(semantics):
    check("preferences", semantics, 20)


def test_kripke():
    check("pair", "kripke", 20, states=[2])
