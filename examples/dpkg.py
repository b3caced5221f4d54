"""Print the installed packages of a Debian system as a knowledge base: python dpkg.py [STATUS_FILE]

Versions and architectures are left out: any installed package of the right name meets a dependency.
"""

import re
import sys
from collections import defaultdict
from email.message import Message
from email.parser import HeaderParser
from pathlib import Path

from topdown import Term

# `broken` is defined without negating itself, so packages that depend on each other are not in doubt.
RULES = """\
#state today.
broken(P) :- installed(P), needs(P, Options), lost(Options).
lost([]).
lost([P|Others]) :- unusable(P), lost(Others).
unusable(P) :- not installed(P).
unusable(P) :- broken(P).
"""


def installed(status: str) -> list[Message]:
    stanzas = (HeaderParser().parsestr(stanza) for stanza in status.split("\n\n"))
    return [stanza for stanza in stanzas if stanza.get("Status", "").endswith(" installed")]


def clauses(package: Message, *fields: str) -> list[list[str]]:
    """The names in each clause of `a (>= 1), b:any | c`."""
    found = (clause for field in fields for clause in package.get(field, "").split(","))
    return [re.findall(r"(?:^|\|)\s*([^\s:(|]+)", clause) for clause in found if clause.strip()]


def facts(packages: list[Message]) -> list[Term]:
    providers = defaultdict(set)
    for package in packages:
        for [name] in clauses(package, "Package", "Provides"):
            providers[name].add(package["Package"])
    found = [Term("installed", package["Package"]) for package in packages]
    for package in packages:
        for names in clauses(package, "Pre-Depends", "Depends"):
            options = sorted({provider for name in names for provider in providers[name] or [name]})
            found.append(Term("needs", package["Package"], tuple(options)))
    return found


if __name__ == "__main__":
    status = Path(sys.argv[1] if sys.argv[1:] else "/var/lib/dpkg/status").read_text(encoding="utf-8")
    print(RULES + "".join(f"{fact}.\n" for fact in facts(installed(status))), end="")
