"""The benchmarks compare like with like: at a tiny size, every system gives the same answers."""

import pytest

from benchmarks import systems
from benchmarks.workloads import WORKLOADS


@pytest.mark.parametrize("name", WORKLOADS)
def test_the_peers_agree(name, tmp_path):
    folder = systems.generate(name, 0.001, 1, tmp_path)
    clingo, floor, transformation = (systems.cold(peer, folder, 60).output for peer in systems.SYSTEMS[1:])
    assert clingo == floor == transformation != []


def test_a_process_is_stopped_at_its_cap():
    with pytest.raises(systems.Unfinished, match=r"over 0\.1 s"):
        systems.run("sleep", 60, cap=0.1)
