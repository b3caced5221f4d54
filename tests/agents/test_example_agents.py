import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import datetime, timezone
from http.client import HTTPConnection
from urllib.parse import quote

from running import ROOT, swipl, topdown

EXAMPLES = ROOT / "examples/agents"


def test_the_lift_serves_the_nearest_request_and_goes_down_in_a_fire():
    status, output, errors = topdown("agent", "lift.pl", "lift.lups", cwd=EXAMPLES)
    assert (status, errors) == (0, "")
    opened = [line.split(":")[0].split() for line in output.splitlines() if "opens the door" in line]
    assert opened == [["4", "floor", "2"], ["7", "floor", "3"], ["17", "floor", "1"], ["18", "floor", "1"]]
    assert "overridden by `not wanted(F) :- request(F), F > 1`  [lift.lups:26" in output


def test_the_guard_reads_an_export(tmp_path):
    export = tmp_path / "doors.pl"
    export.write_text(topdown("translate", "doors.dlp", "--to", "prolog", cwd=EXAMPLES)[1], encoding="utf-8")
    status, output, errors = swipl(EXAMPLES / "guard.pl", "--", export)
    assert (status, errors) == (0, "")
    assert output.splitlines()[:4] == [
        "policy: [ann-lab,ann-lobby,ann-vault,bob-lab,bob-lobby]",
        "audit: [ann-lobby,ann-vault,bob-lab,bob-lobby]",
        "today: [ann-lobby,ann-vault]",
        "open_day: [ann-lab,ann-lobby,ann-vault,bob-lab,bob-lobby,bob-vault]",
    ]


def test_the_planner_goes_round_when_the_door_shuts():
    status, output, errors = swipl(EXAMPLES / "planner.pl")
    assert (status, errors) == (0, "")
    lines = output.splitlines()
    assert lines[0] == "1: [east,east,east,east,south,south]"
    assert lines[2] == "3: [south,south,south,east,east,north]"
    assert lines[-2:] == ["8: [north]", "charging, with 8 squares behind it"]


@contextmanager
def service(database):
    """The server's process, and a function that makes a request of it."""
    command = [sys.executable, EXAMPLES / "service.py", database]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            address, _, port = server.stdout.readline().rpartition(":")
            assert address == "http://127.0.0.1", server.stderr.read()

            def ask(path, method="GET"):
                with closing(HTTPConnection("127.0.0.1", int(port), timeout=30)) as connection:
                    connection.request(method, path)
                    response = connection.getresponse()
                    return response.status, json.load(response)

            yield server, ask
        finally:
            server.kill()


def test_the_service_keeps_contexts_apart_and_its_history_after_a_kill(tmp_path):
    with service(tmp_path / "doors.db") as (server, ask):

        def visit(number):
            name = quote(f"guest {number}'). cleared(eve, vault")
            state = ask(f"/lost?person={name}", "POST")[1]["state"]
            return state, ask(f"/rooms?person=bob&hour={number}")[1]["rooms"]

        with ThreadPoolExecutor(4) as pool:
            states, rooms = zip(*pool.map(visit, range(24)), strict=True)
        assert sorted(states) == list(range(4, 28))
        assert list(rooms) == [["lab", "lobby"] if 7 <= hour < 20 else ["lobby"] for hour in range(24)]
        assert ask("/rooms?person=eve&hour=9") == (200, {"rooms": []})
        for hour in ("&hour=late", "&hour=24", "&hour=", ""):
            assert ask(f"/rooms?person=bob{hour}")[0] == 400
        before = quote(datetime.now(timezone.utc).isoformat())
        ask("/lost?person=bob", "POST")

    with service(tmp_path / "doors.db") as (server, ask):
        assert ask("/rooms?person=bob&hour=9") == (200, {"rooms": []})
        assert ask(f"/rooms?person=bob&hour=9&at={before}") == (200, {"rooms": ["lab", "lobby"]})
        assert ask("/rooms?person=bob&hour=9&at=policy") == (200, {"rooms": ["lab", "lobby"]})
        assert ask("/rooms?person=bob&hour=9&at=never") == (400, {"error": "there is no state named never"})
        server.send_signal(signal.SIGINT)
        assert "Traceback" not in server.communicate(timeout=30)[1]
        assert server.returncode == 0
