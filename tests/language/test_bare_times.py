"""Dates and times need no quotes, and a subtraction is still a subtraction."""

import pytest

from topdown import EvaluationError, KnowledgeBase, Term, TopdownWarning


@pytest.mark.parametrize("others", [0, 20])
@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("2024-01-15", "2024-01-15"),
        ("2024-02-29", "2024-02-29"),
        ("2024-1-5", "2024-01-05"),
        ("[2024-12-31]", ("2024-12-31",)),
        ("k-2024-12-31", Term("-", "k", "2024-12-31")),
        ("2024-02-29T09:30:00+02:00", "2024-02-29T09:30:00+02:00"),
        ("2024-02-29T09:30:00.5Z", "2024-02-29T09:30:00.5Z"),
        ("'a 2024-01-15, b'", "a 2024-01-15, b"),
        ("2024 - 12 - 31", Term("-", Term("-", 2024, 12), 31)),
        ("5000-20-40", Term("-", Term("-", 5000, 20), 40)),
        ("2024-12-310", Term("-", Term("-", 2024, 12), 310)),
    ],
)
def test_what_is_written_and_how_it_reads_back(written, value, others):
    padding = "".join(f"q({n},2020-01-01).\n" for n in range(others))
    with KnowledgeBase.from_text(f"{padding}p({written}).\n") as kb:
        assert kb.query("p(X)")[0].bindings["X"] == value
        assert kb.holds(f"p({written})") and kb.holds(str(Term("p", value)))


@pytest.mark.parametrize(
    "term",
    [Term("-", Term("-", Term("-", "a", 2024), 12), 31), Term("-", Term("-", 2024, 1), Term("/", 5, 2))],
)
def test_a_subtraction_inside_a_term_reads_back(term):
    with KnowledgeBase() as kb:
        kb.update([Term("p", term)])
        assert kb.query("p(X)")[0].bindings["X"] == term


def test_dates_compare_and_subtractions_are_computed():
    with KnowledgeBase.from_text("due(a,2024-12-31). due(b,2024-01-02).") as kb:
        assert [str(each) for each in kb.query("due(I,_D), _D < 2024-01-15.")] == ["I = b"]
        assert kb.holds("1981 is 2024 - 12 - 31, 1998 is 2000-1-1")
        kb.update("left(X) :- X is Y-12-31.", bind={"Y": 2024})
        assert kb.holds("left(1981)")
        with pytest.raises(EvaluationError, match="2024-12-31"):
            kb.query("X is 2024-12-31")


@pytest.mark.parametrize("day", ["2023-02-29", "2024-13-01", "2024-04-31"])
def test_a_day_that_does_not_exist_loads_but_compares_with_nothing(day):
    with pytest.warns(TopdownWarning, match=f"no such date as {day}"):
        kb = KnowledgeBase.from_text("due(2024-01-01).\n" * 20 + f"due({day}).\n")
    with kb, pytest.raises(EvaluationError, match=day):
        kb.query("due(D), D < 2025-01-01")
