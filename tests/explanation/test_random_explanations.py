import pytest
from auditing import Audit
from hypothesis import HealthCheck, given, settings
from reference import Reference
from reference.programs import GENERATORS, goals, programs

from topdown import KnowledgeBase

pytestmark = pytest.mark.filterwarnings("ignore::topdown.TopdownWarning")


def audit(text, semantics="wf"):
    reference = Reference(text, semantics)
    if not reference.loads() or (semantics != "wf" and not reference.models()):
        return
    with KnowledgeBase.from_text(text, semantics=semantics) as kb:
        for goal in goals(text):
            explanation = kb.why(goal)
            assert explanation.truth is kb.holds(goal)
            assert f" is {explanation.truth} at state " in str(explanation).split("\n")[0]
            Audit(reference, explanation).run()


def check(generator, semantics, examples):
    @settings(max_examples=examples, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
    @given(programs(GENERATORS[generator]))
    def holds(text):
        audit(text, semantics)

    holds()


@pytest.mark.parametrize("generator", GENERATORS)
def test_wf(generator):
    check(generator, "wf", 12)


@pytest.mark.parametrize("semantics", ["refined", "dynamic", "justified", "update", "minimal"])
@pytest.mark.parametrize("generator", ["constraints", "variables", "commands"])
def test_stable(generator, semantics):
    check(generator, semantics, 4)


@pytest.mark.parametrize(("generator", "semantics"), [("preferences", "strict"), ("pair", "kripke")])
def test_stable_of_special_shapes(generator, semantics):
    check(generator, semantics, 10)


@pytest.mark.parametrize(
    "text",
    [
        "not a :- not c. not b. a :- not b. b :- not a.",
        "b. #state. not b :- not c. #state. b :- not a. a :- not b.",
        "a. not a. b :- a. #state. not b :- c. c :- not c.",
        "a :- b. a :- u. b. not b. u :- not u.",
        "c :- not a. -a. a :- not -b. -b :- not c. c :- not -b.",
        "dom(a). dom(b). e(a,b). q(Y) :- X = Y, e(Y,X).",
    ],
)
def test_programs_that_are_easy_to_get_wrong(text):
    audit(text)
