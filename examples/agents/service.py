"""A threaded web service over one knowledge base, on this machine's loopback address only.

    python service.py doors.dlp [PORT]

    GET  /rooms?person=bob[&at=policy]    the rooms that a person may enter
    POST /lost?person=bob                 record a lost badge, in a new state

What a request says goes in as data, through `bind` and `Term`, and is never read as a rule.
"""

import json
import sys
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from topdown import KnowledgeBase, Term, TopdownError


def rooms(kb, person, at=None):
    answers = kb.query("may_enter(P, R)", bind={"P": person}, at=at, timeout=5)
    return {"rooms": [answer.bindings["R"] for answer in answers if answer.truth]}


def lost(kb, person):
    return {"state": kb.update([Term("lost_badge", person)])}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.serve("/rooms", lambda person, given: rooms(self.server.kb, person, given.get("at")))

    def do_POST(self):
        self.serve("/lost", lambda person, given: lost(self.server.kb, person))

    def serve(self, path, action):
        url = urlsplit(self.path)
        given = dict(parse_qsl(url.query))
        if url.path != path or "person" not in given:
            self.reply(HTTPStatus.NOT_FOUND, {"error": f"try {path}?person=NAME"})
            return
        try:
            self.reply(HTTPStatus.OK, action(given["person"], given))
        except TopdownError as error:
            self.reply(HTTPStatus.BAD_REQUEST, {"error": error.message})

    def reply(self, status, body):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())


def main(path, port="0"):
    with KnowledgeBase.load(path) as kb, ThreadingHTTPServer(("127.0.0.1", int(port)), Handler) as server:
        kb.update("not may_enter(P, R) :- lost_badge(P), room(R).")
        server.kb = kb
        print(f"http://127.0.0.1:{server.server_port}", flush=True)
        with suppress(KeyboardInterrupt):
            server.serve_forever()


if __name__ == "__main__":
    main(*sys.argv[1:])
