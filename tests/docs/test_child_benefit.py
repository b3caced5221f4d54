"""The example, against the same law worked out in whole pence."""

import csv
import runpy
from collections import Counter
from datetime import date, timedelta

import pages
import pytest
from pages import ROOT

from topdown import KnowledgeBase
from topdown.tables import read_tables

pytestmark = pytest.mark.filterwarnings("error")
FOLDER = ROOT / "examples/child_benefit"


def rows(name):
    with (FOLDER / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def pence_for(children, monday, eldest, other):
    def qualifies(child):
        born = date.fromisoformat(child["born"])
        age = monday.year - born.year - ((monday.month, monday.day) < (born.month, born.day))
        return 0 <= age < {"child": 16, "student": 20}[child["role"]]

    count = sum(map(qualifies, children))
    return count and eldest + (count - 1) * other


def charges(year, eldest, other, limit, step):
    income = Counter()
    for row in rows("amounts.csv"):
        income[row["name"]] += int(row["pounds"]) * (1 if row["item"] in ("salary", "rent") else -1)
    start, end = max(date(year, 4, 6), date(2013, 1, 7)), date(year + 1, 4, 6)
    mondays = [day for n in range((end - start).days) if (day := start + timedelta(n)).weekday() == 0]
    people, found = rows("people.csv"), {}
    for household in {row["household"] for row in people}:
        members = [row for row in people if row["household"] == household]
        adults = [row for row in members if row["role"] in ("claimant", "partner")]
        children = [row for row in members if row not in adults]
        payer = max(adults, key=lambda row: (income[row["name"]], row["role"] == "claimant"))["name"]
        benefit = sum(pence_for(children, monday, eldest, other) for monday in mondays) // 100
        if benefit and income[payer] > limit:
            found[payer] = benefit * min(100, (income[payer] - limit) // step) // 100
    return found


@pytest.mark.parametrize(
    ("at", "figures"),
    [
        ("2013-02-01", (2012, 2030, 1340, 50_000, 100)),
        ("2020-06-01", (2020, 2105, 1395, 50_000, 100)),
        ("2024-06-01", (2024, 2560, 1695, 60_000, 200)),
    ],
)
def test_every_household_is_charged_what_the_law_says(at, figures):
    given = read_tables(
        [
            ("person(name, household, role, born:date)", FOLDER / "people.csv"),
            ("amount(name, item, pounds:integer)", FOLDER / "amounts.csv"),
        ]
    )
    with KnowledgeBase.load(FOLDER / "law.dlp") as kb:
        answers = kb.query("charge(P, Pounds)", at=at, given=given)
    assert len(answers) > 5
    assert sorted(tuple(each.bindings.values()) for each in answers) == sorted(charges(*figures).items())


def test_the_households_are_those_that_the_generator_writes(tmp_path):
    runpy.run_path(str(FOLDER / "generate.py"))["main"]("40", str(tmp_path))
    for name in ("people.csv", "amounts.csv"):
        assert (tmp_path / name).read_text() == (FOLDER / name).read_text()


def test_its_page_shows_what_it_does(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pages.furnish()
    monkeypatch.chdir("examples/child_benefit")
    pages.run(FOLDER / "README.md")
