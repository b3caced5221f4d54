"""An access service whose history is in a database, on this machine's loopback address only.

    python service.py doors.db [PORT]

    GET  /rooms?person=bob&hour=22[&at=policy]      the rooms that a person may enter
    POST /lost?person=bob                           record a lost badge, in a new state

A new database starts with the policy in doors.dlp. `at` is a state's name or a time. The hour is the
request's context: it is `given` with one question, so no other request sees it, and it is never stored.
What a request says goes in as data, through `bind` and `Term`, and is never read as a rule.
"""

import json
import sys
import threading
from contextlib import suppress
from datetime import datetime, timezone
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from topdown import KnowledgeBase, Term, TopdownError

POLICY = Path(__file__).with_name("doors.dlp")
WRITING = threading.Lock()  # so that the states come in the order of their times
SERVICE_RULES = """
#state service.
:- dynamic hour/1, lost_badge/1.
not may_enter(P, R) :- lost_badge(P), room(R).
not may_enter(P, R) :- staff(P), restricted(R), hour(H), (H < 7 ; H >= 20).
"""


def rooms(kb, person, parameters):
    """A request must give the hour: without one, the denial at night would not apply."""
    hour = int(parameters.get("hour", ""))
    if not 0 <= hour < 24:
        raise ValueError(hour)
    context = [Term("hour", hour)]
    at = parameters.get("at")
    answers = kb.query("may_enter(P, R)", bind={"P": person}, given=context, at=at, timeout=5)
    return {"rooms": [answer.bindings["R"] for answer in answers if answer.truth]}


def lost(kb, person, parameters):
    """The reply is sent once the state is on the disk."""
    with WRITING:
        return {"state": kb.update("lost_badge(P).", bind={"P": person}, time=datetime.now(timezone.utc))}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.serve("/rooms", rooms)

    def do_POST(self):
        self.serve("/lost", lost)

    def serve(self, path, action):
        url = urlsplit(self.path)
        parameters = dict(parse_qsl(url.query))
        if url.path != path or "person" not in parameters:
            self.reply(HTTPStatus.NOT_FOUND, {"error": f"try {path}?person=NAME"})
            return
        try:
            self.reply(HTTPStatus.OK, action(self.server.kb, parameters["person"], parameters))
        except TopdownError as error:
            self.reply(HTTPStatus.BAD_REQUEST, {"error": error.message})
        except ValueError:
            self.reply(HTTPStatus.BAD_REQUEST, {"error": "give the hour, a whole number from 0 to 23"})

    def reply(self, status, body):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())


def main(path, port="0"):
    with KnowledgeBase.open(path) as kb, ThreadingHTTPServer(("127.0.0.1", int(port)), Handler) as server:
        if kb.newest == 0:
            kb.update(POLICY.read_text(encoding="utf-8") + SERVICE_RULES)
        server.kb = kb
        print(f"http://127.0.0.1:{server.server_port}", flush=True)
        with suppress(KeyboardInterrupt):
            server.serve_forever()


if __name__ == "__main__":
    main(*sys.argv[1:])
