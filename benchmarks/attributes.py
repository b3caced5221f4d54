"""A policy of 15 rules over attributes and a request's context, for topdown and for Cedar."""

from __future__ import annotations

import json
from random import Random

from benchmarks.workloads import scaled

_TOPDOWN = """\
:- dynamic hour/1, network/1, second_factor/0.
allow(U,A,D) :- permit(U,A,D), not forbid(U,A,D).
permit(U,A,D) :- owner(D,U), member(A,[read,edit,share,delete]).
permit(_U,read,D) :- secrecy(D,0).
permit(U,read,D) :- works_in(U,T), filed_in(D,T).
permit(U,edit,D) :- works_in(U,T), filed_in(D,T), level(U,L), L >= 3.
permit(U,A,D) :- owner(D,O), manager(O,U), member(A,[read,edit]).
permit(U,read,D) :- readers(D,G), in_group(U,G).
permit(U,read,_D) :- role(U,auditor).
permit(U,A,_D) :- role(U,admin), second_factor, member(A,[read,edit,share,delete]).
permit(U,share,D) :- works_in(U,T), filed_in(D,T), secrecy(D,S), S =< 1.
forbid(U,_A,_D) :- suspended(U).
forbid(U,_A,D) :- level(U,L), secrecy(D,S), S > L.
forbid(_U,_A,D) :- secrecy(D,S), S >= 3, not network(office).
forbid(U,_A,_D) :- role(U,contractor), hour(H), (H < 8 ; H >= 18).
forbid(_U,A,D) :- archived(D), A \\= read.
forbid(_U,delete,_D) :- not second_factor.
"""
_CEDAR = """\
permit (principal, action, resource) when { resource.owner == principal };
permit (principal, action == Action::"read", resource) when { resource.secrecy == 0 };
permit (principal, action == Action::"read", resource) when { principal.team == resource.team };
permit (principal, action == Action::"edit", resource)
    when { principal.team == resource.team && principal.level >= 3 };
permit (principal, action in [Action::"read", Action::"edit"], resource)
    when { resource.owner.manager == principal };
permit (principal, action == Action::"read", resource) when { principal in resource.readers };
permit (principal, action == Action::"read", resource) when { principal.role == "auditor" };
permit (principal, action, resource) when { principal.role == "admin" && context.second_factor };
permit (principal, action == Action::"share", resource)
    when { principal.team == resource.team && resource.secrecy <= 1 };
forbid (principal, action, resource) when { principal.suspended };
forbid (principal, action, resource) when { resource.secrecy > principal.level };
forbid (principal, action, resource) when { resource.secrecy >= 3 && context.network != "office" };
forbid (principal, action, resource)
    when { principal.role == "contractor" && (context.hour < 8 || context.hour >= 18) };
forbid (principal, action, resource) when { resource.archived && action != Action::"read" };
forbid (principal, action == Action::"delete", resource) unless { context.second_factor };
"""


def files(size: float, random: Random) -> dict[str, str]:
    users, documents = scaled(10_000, size, 20), scaled(10_000, size, 20)
    facts, entities = [], []
    for n in range(users):
        user, manager, team, level = f"u{n}", f"u{n // 8}", f"t{random.randrange(4)}", random.randint(1, 5)
        role = random.choices(("staff", "contractor", "auditor", "admin"), (14, 4, 1, 1))[0]
        groups = [f"g{group}" for group in random.sample(range(30), 3)]
        facts += [f"works_in({user},{team})", f"level({user},{level})", f"role({user},{role})"]
        facts += [f"manager({user},{manager})", *(f"in_group({user},{group})" for group in groups)]
        facts += [f"suspended({user})"] * (n % 19 == 0)
        attributes = {"team": team, "level": level, "role": role, "suspended": n % 19 == 0}
        entities.append(_entity("User", user, attributes | {"manager": _link("User", manager)}, groups))
    for n in range(documents):
        name, owner, group = f"d{n}", f"u{random.randrange(users)}", f"g{random.randrange(30)}"
        team, secrecy = f"t{random.randrange(4)}", random.randrange(5)
        facts += [f"owner({name},{owner})", f"filed_in({name},{team})", f"secrecy({name},{secrecy})"]
        facts += [f"readers({name},{group})"] + [f"archived({name})"] * (n % 11 == 0)
        links = {"owner": _link("User", owner), "readers": _link("Group", group)}
        attributes = {"team": team, "secrecy": secrecy, "archived": n % 11 == 0}
        entities.append(_entity("Document", name, attributes | links, []))
    requests = [
        [
            f"u{random.randrange(users)}",
            random.choices(("read", "edit", "share", "delete"), (6, 2, 1, 1))[0],
            f"d{random.randrange(documents)}",
            {
                "hour": random.randrange(24),
                "network": random.choice(("office", "home")),
                "second_factor": random.random() < 0.5,
            },
        ]
        for _ in range(scaled(3_000, size, 300))
    ]
    return {
        "topdown.dlp": _TOPDOWN + "".join(f"{fact}.\n" for fact in facts),
        "policy.cedar": _CEDAR,
        "entities.json": json.dumps(entities),
        "requests.json": json.dumps(requests),
    }


def _entity(kind: str, name: str, attributes: dict, groups: list[str]) -> dict:
    parents = [{"type": "Group", "id": group} for group in groups]
    return {"uid": {"type": kind, "id": name}, "attrs": attributes, "parents": parents}


def _link(kind: str, name: str) -> dict:
    return {"__entity": {"type": kind, "id": name}}
