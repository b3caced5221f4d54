"""Households for the law, which is written beside this file for topdown, for Prolog and for OpenFisca."""

from __future__ import annotations

from datetime import date, timedelta
from pathlib import Path
from random import Random

from benchmarks.encodings import BULK_LOAD
from benchmarks.workloads import scaled

TABLES = {
    "people.csv": "person(person, household, born:date, wage:float, interest:float)",
    "households.csv": "household(household, region, rent:integer)",
}
_CENSUS = date(2024, 4, 6)


def files(size: float, random: Random) -> dict[str, str]:
    people, households = [], []
    for home in range(scaled(100_000, size)):
        region = random.choice(("north", "south", "capital"))
        households.append((f"h{home}", region, random.randrange(0, 20_000, 12)))
        ages = [random.uniform(18, 90) for _ in range(random.randint(1, 2))]
        ages += [random.uniform(0, 18) for _ in range(random.choice((0, 0, 0, 1, 2, 3)))]
        for age in ages:
            wage = random.lognormvariate(10.3, 0.8) if 18 < age < 70 and random.random() < 0.8 else 0
            interest = random.expovariate(1 / 400) if age > 18 else 0
            born = _CENSUS - timedelta(days=round(age * 365.25))
            people.append((f"p{len(people)}", f"h{home}", born, f"{wage:.2f}", f"{interest:.2f}"))
    facts = [f"person({p},{h},date({d.year},{d.month},{d.day}),{w},{i}).\n" for p, h, d, w, i in people]
    facts += [f"household({home},{region},{rent}).\n" for home, region, rent in households]
    here = Path(__file__).parent
    return {
        "topdown.dlp": (here / "law.dlp").read_text(),
        "floor.pl": (here / "law.pl").read_text() + BULK_LOAD + "".join(facts),
        "people.csv": _csv("person,household,born,wage,interest", people),
        "households.csv": _csv("household,region,rent", households),
        "goals.txt": "total(X)",
    }


def _csv(header: str, rows: list[tuple]) -> str:
    return "".join([f"{header}\n", *(",".join(map(str, row)) + "\n" for row in rows)])
