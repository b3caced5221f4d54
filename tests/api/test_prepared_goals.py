import pytest

from topdown.core.prepared import PreparedGoals
from topdown.core.queries import as_goal, question_of
from topdown.limits import NEVER, Limits


@pytest.mark.parametrize("constant", ["ann", "'Ann Lee'", '"Ann"', "12"])
def test_a_prepared_goal_is_sent_as_the_same_text_as_one_that_is_read(constant):
    goal, limits = f"path({constant},X)", Limits()
    goals = PreparedGoals(limits, lambda _: True)
    goals.fill(goal, None)
    read = question_of(as_goal(goal, None, frozenset(), limits, NEVER), {}, limits)
    assert goals.fill(goal, None).encoded() == read.encoded()
