"""The peers on a loaded policy. Each probe imports only the system that it measures."""

from __future__ import annotations

import json
from itertools import count

from benchmarks.probes import median_decision, median_step, read_plan

# Cozo 0.7 cannot negate a relation that is read at a time, so that takes a rule.
_COZO_ACCESS = """\
s[u] := u = $u, *suspended{u @ "END"}
?[d] := u = $u, not s[u], *member{u, g @ "END"}, *grant{g, d}"""
_SQL_TABLES = """
CREATE TABLE member (u, g, state, holds, PRIMARY KEY (u, g, state)) WITHOUT ROWID;
CREATE TABLE suspended (u, state, holds, PRIMARY KEY (u, state)) WITHOUT ROWID;
CREATE TABLE grants (g, d, PRIMARY KEY (g, d)) WITHOUT ROWID;"""
_SQL_ACCESS = """
SELECT DISTINCT d FROM (SELECT g, holds, max(state) FROM member WHERE u = :u GROUP BY g) JOIN grants USING (g)
WHERE holds AND NOT coalesce((SELECT holds FROM suspended WHERE u = :u ORDER BY state DESC LIMIT 1), 0)"""


def cozo_queries(folder):
    return _queries(folder, *_cozo(folder))


def cozo_updates(folder):
    return _updates(folder, *_cozo(folder))


def sqlite_queries(folder):
    return _queries(folder, *_sqlite(folder))


def sqlite_updates(folder):
    return _updates(folder, *_sqlite(folder))


def cedar_decisions(folder):
    import cedarpy

    policies = cedarpy.PolicySet.from_str((folder / "policy.cedar").read_text())
    entities = cedarpy.Entities.from_json_str((folder / "entities.json").read_text())

    def decide(user, action, document, context):
        request = {
            "principal": {"type": "User", "id": user},
            "action": {"type": "Action", "id": action},
            "resource": {"type": "Document", "id": document},
            "context": context,
        }
        return cedarpy.is_authorized(request, policies, entities).allowed

    return median_decision(decide, folder)


def floor_queries(folder):
    from pyswip import Prolog

    Prolog.consult(str(folder / "floor.pl"))
    return _queries(folder, lambda user: [answer["X"] for answer in Prolog.query(f"access({user},X)")])


def clingo_updates(folder, limit):
    from clingo import Control, Function

    plan, control = read_plan(folder), Control()
    control.load(str(folder / "multishot.lp"))
    control.ground([("base", [])])
    users, suspended = plan["switched"][: int(limit)], set(plan["suspended"])
    documents = {atom.symbol.arguments[1] for atom in control.symbolic_atoms.by_signature("grant", 2)}
    candidates = {}
    for user in users:  # looked up ahead, so that only the update and the solving are timed
        atoms = (Function("access", [Function(user), document]) for document in documents)
        candidates[user] = [atom for atom in atoms if control.symbolic_atoms[atom] is not None]
    for user in suspended:
        control.assign_external(Function("now_suspended", [Function(user)]), True)
    control.solve()

    def step(user):
        control.assign_external(Function("now_suspended", [Function(user)]), user not in suspended)
        with control.solve(yield_=True) as models:
            model = next(iter(models))
            return [str(atom.arguments[1]) for atom in candidates[user] if model.contains(atom)]

    return median_step(step, users)


def _queries(folder, ask, _suspend=None):
    ask("u0")
    return median_step(ask, read_plan(folder)["users"])


def _updates(folder, ask, suspend):
    plan = read_plan(folder)
    states, suspended = count(plan["states"] + 1), set(plan["suspended"])

    def step(user):
        suspend(user, next(states), user not in suspended)
        return ask(user)

    ask("u0")
    return median_step(step, plan["switched"])


def _cozo(folder):
    """In memory, with the state as each changing fact's time of validity."""
    from cozo_embedded import CozoDbPy

    db, rows = CozoDbPy("mem", "", "{}"), json.loads((folder / "rows.json").read_text())
    for name, columns in (("member", ["u", "g"]), ("suspended", ["u"])):
        db.run_script(f":create {name} {{{', '.join(columns)}, at: Validity}}", {}, False)
        versions = [[*row[:-2], row[-2:]] for row in rows[name]]
        db.import_relations({name: {"headers": [*columns, "at"], "rows": versions}})
    db.run_script(":create grant {g, d}", {}, False)
    db.import_relations({"grant": {"headers": ["g", "d"], "rows": [row[:2] for row in rows["grant"]]}})

    def ask(user):
        return [document for (document,) in db.run_script(_COZO_ACCESS, {"u": user}, True)["rows"]]

    def suspend(user, state, holds):
        db.run_script("?[u, at] <- $rows :put suspended {u, at}", {"rows": [[user, [state, holds]]]}, False)

    return ask, suspend


def _sqlite(folder):
    """In memory, with a row for each version of a changing fact."""
    import sqlite3

    db, rows = sqlite3.connect(":memory:"), json.loads((folder / "rows.json").read_text())
    with db:
        db.executescript(_SQL_TABLES)
        db.executemany("INSERT OR REPLACE INTO member VALUES (?, ?, ?, ?)", rows["member"])
        db.executemany("INSERT INTO suspended VALUES (?, ?, ?)", rows["suspended"])
        db.executemany("INSERT INTO grants VALUES (?, ?)", [row[:2] for row in rows["grant"]])

    def ask(user):
        return [document for (document,) in db.execute(_SQL_ACCESS, {"u": user})]

    def suspend(*row):
        with db:
            db.execute("INSERT INTO suspended VALUES (?, ?, ?)", row)

    return ask, suspend
