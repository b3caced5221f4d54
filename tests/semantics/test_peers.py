"""Programs with computed arguments and lists have the answers that SWI-Prolog and clingo give them."""

import pytest
from peers import PEERS, verdict


@pytest.mark.parametrize("peer", ["prolog", "clingo"])
def test_the_peer_has_the_same_answers(peer):
    cases = list(PEERS[peer](range(60)))
    assert sum(bool(case.expected) for case in cases) > 50
    for case in cases:
        assert verdict(case, seconds=30) == ("right", ""), f"seed {case.seed}\n{case.text}?- {case.goal}."
