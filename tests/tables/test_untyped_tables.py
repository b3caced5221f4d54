import csv

import pytest
from tables_support import facts, refusal

from topdown.errors import TopdownWarning, UsageError
from topdown.syntax import FactRun, Term, read_document
from topdown.tables import facts_source

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    "text",
    [
        'name,age\n"Lee, A.",34\nbob,-1\n',
        "name;age\r\nLee, A.;34\r\nbob;-1",
        "\ufeffname\tage\nLee, A.\t34\nbob\t-1\n\n\t\n",
        ' "name" , "age" \n "Lee, A." , "34" \n bob , -1 \n',
        'name,age,\n"Lee, A.",34,\nbob,-1,\n,,\n',
        "sep=;\nname;age\nLee, A.;34\nbob;-1\n",
    ],
)
def test_ordinary_forms_give_the_same_facts(table, text):
    assert [fact for fact, _ in table(text)] == ["p('Lee, A.',34)", "p(bob,-1)"]


def test_facts_are_on_the_lines_of_their_rows(table):
    assert table('1,"two\n""lines"""\n\n2,\n') == [("p(1,'two\\n\"lines\"')", 1), ("p(2,'')", 4)]


def test_only_plain_numbers_are_numbers(table):
    assert table("007,12e3,0,1.50,1E+03,2024-01-02,X") == [("p('007','12e3',0,1.5,1000,'2024-01-02','X')", 1)]


def test_the_header_can_be_stated(table):
    assert table("user,group\nann,staff", header=True) == [("p(ann,staff)", 2)]
    assert len(table("name\nann", header=False)) == 2
    assert table("user,group", header=True) == []
    with pytest.warns(TopdownWarning, match="the table is empty"):
        assert table("") == []


@pytest.mark.parametrize(
    "text",
    [
        "user,group\nann,staff",
        "ann",
        "country,2020\npt,10",
        "name,2024-01-01\nann,10",
        "id,1\n7,2",
        "a,$\nb,1",
    ],
)
def test_a_header_in_doubt_is_refused(table, text):
    error = refusal(table, text)
    assert (error.message, error.place.line) == ("cannot tell whether the first row is a header", 1)
    assert "--header or --no-header" in error.hint


def test_dates_show_whether_there_is_a_header(table):
    assert table("name,born\nann,1990-01-31") == [("p(ann,'1990-01-31')", 2)]
    assert len(table("bo,1991-01-31\nann,1990-01-31")) == 2


@pytest.mark.parametrize(
    ("cells", "problem", "cure", "cured"),
    [
        (["1", "2", "#DIV/0!"], "is text, in a column of numbers", "any", "'#DIV/0!'"),
        (["1", "N/A"], "is text, in a column of numbers", "text", "'N/A'"),
        (["$5"], "may be a number or text", "float", "5"),
        (["3", "(5)"], "may be a number or text", "float", "-5"),
        (["+4412"], "may be a number or text", "text", "'+4412'"),
        (["1,234.50"], "has a comma that may mark", "float", "1234.5"),
        (["999", "1.234"], "has a point that may mark", "any", "1.234"),
        (["\u201ca\u201d"], "is in curly quotes", "text", "'\u201ca\u201d'"),
        (["true", "FALSE"], "would be text, and not false", "boolean", "false"),
        (["01/02/1990"], "may have its day or its month first", "date_dmy", "'1990-02-01'"),
        (["1/31/90"], "does not say its century", None, None),
        (["a", "b", "31.01.1990"], "looks like a date", "any", "'31.01.1990'"),
        (["1234567890123456.78"], "has more digits than a float", "text", "'1234567890123456.78'"),
        (["1.0e-999"], "has more digits than a float", "float", "0"),
    ],
)
def test_a_cell_that_may_be_misread_is_refused_with_its_cure(table, cells, problem, cure, cured):
    text = "id;x\n" + "".join(f"1;{cell}\n" for cell in cells)
    error = refusal(table, text)
    assert f"`{cells[-1]}` {problem}" in error.message
    assert error.place.line == len(cells) + 1
    if cure:
        assert cure in error.hint
        assert table(text, f"p(x:{cure})")[-1][0] == f"p({cured})"


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["10", "10.50", "10.00", "-0.0", "1E+02"], ["10", "10.5", "10", "0", "100"]),
        (["0.10000000000000001", "0.30000000000000004"], ["0.1", "0.30000000000000004"]),
        (["12345678901234567890.00"], ["12345678901234567890"]),
        (["", "01.02.1990", "31.01.1990"], ["''", "'1990-02-01'", "'1990-01-31'"]),
        (["31 Jan 1990", "1990-02-01"], ["'1990-01-31'", "'1990-02-01'"]),
        (["1990-01-31 00:00:00"], ["'1990-01-31'"]),
        (["1990-01-31 00:00:00", "1990-01-31 09:30:00"], ["'1990-01-31 00:00:00'", "'1990-01-31 09:30:00'"]),
        (["007", "12", ""], ["'007'", "12", "''"]),
    ],
)
def test_a_column_with_one_sensible_reading_gets_it(table, cells, values):
    text = "id,x\n" + "".join(f"1,{cell}\n" for cell in cells)
    assert [fact for fact, _ in table(text)] == [f"p(1,{value})" for value in values]


@pytest.mark.parametrize("predicate", ["p", "p(pay:float)"])
@pytest.mark.parametrize("last", ["Total,3", "TOTAL:,4", "Summe,3", ",3", "Total for 2024,3.00", "All,3"])
def test_a_total_is_refused_and_a_row_of_that_name_can_be_moved(table, last, predicate):
    error = refusal(table, f"name,pay\na,1\nb,2\n{last}\n", predicate)
    assert error.message.startswith("the last row looks like a total")
    assert error.place.line == 4
    assert "move it above another row" in error.hint
    assert len(table(f"name,pay\na,1\n{last}\nb,2\n", predicate)) == 3


@pytest.mark.parametrize("text", ["a,1\nb,2\nc,3", "a,1\nb,2\nTotal Gas,7", "a,1\n,1", "Total,3"])
def test_other_last_rows_are_data(table, text):
    assert len(table(text)) == text.count("\n") + 1


def test_a_cell_may_be_long(table):
    limit = csv.field_size_limit()
    assert table("1," + "a" * 200_000) == [(f"p(1,{'a' * 200_000})", 1)]
    assert csv.field_size_limit() == limit


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("Staff list\nname,age\nann,34", 1, "looks like a title"),
        ("Staff list;;\n;;\nname;age;town\nann;34;Faro", 1, "looks like a title"),
        ("name;price\nnut;2\nbolt;1,5", 3, "`1,5` has a comma that may mark decimals"),
        ("nut;2,5\nbolt;1,5", 1, "whether commas or semicolons"),
        ("a,1\nb,2\nc,3,4", 3, "this row has 3 cells, and the first has 2"),
        ('a,1\n"b,2\nc,3', 2, "quote in this row is not closed"),
        ('a,1\n"b,2\n"c",3', 2, "quote in this row is not closed"),
        ("name,age\nann,3\n,\nSource: our survey,", 4, "looks like a note"),
        ("name,age\nann,3\nname,age\nbob,4", 3, "the header is repeated"),
    ],
)
def test_ambiguous_tables_are_refused(table, text, line, message):
    error = refusal(table, text, header=True)
    assert message in error.message
    assert error.place.line == line


def test_versions_and_times_are_not_taken_for_dates(table):
    assert len(table("1,1.2.10,2024-01-31,2024-01-31T09:30:00,12-34-56")) == 1


def test_three_decimals_are_not_taken_for_thousands(table):
    assert table("a,1.234\nb,12.500") == [("p(a,1.234)", 1), ("p(b,12.5)", 2)]
    assert table("a;1.234\nb;0.500") == [("p(a,1.234)", 1), ("p(b,0.5)", 2)]


def test_one_column_of_decimal_commas_is_named(table):
    assert "mark decimals" in refusal(table, "price\n1,5\n2,5").hint


def test_rows_carry_any_value_as_data():
    source = facts_source("Owns", iter([("x'). y(", 1), [Term("f", 2.5), [1]], ()]))
    assert facts(source) == [("'Owns'('x\\'). y(',1)", 1), ("'Owns'(f(2.5),[1])", 2), ("'Owns'", 3)]


def test_plain_rows_take_the_bulk_route():
    (block,) = read_document(facts_source("p", [("zoé", "A b", n, 0.5) for n in range(20)])).states
    assert [type(statement) for statement in block.statements] == [FactRun]


@pytest.mark.parametrize(
    ("predicate", "rows", "message"),
    [
        ("p", ["ann"], "row 1: a str is not a row"),
        ("p", [(1,), (None,)], "row 2: None cannot be a term"),
        ("assert", [("admin",)], "assert/1 cannot have facts"),
        ("not", [("admin",)], "not/1 cannot have facts"),
    ],
)
def test_bad_rows_are_refused(predicate, rows, message):
    with pytest.raises(UsageError, match=message):
        facts_source(predicate, rows)


@pytest.mark.parametrize("label", ["Subtotal", "South Total"])
def test_a_subtotal_is_refused(table, label):
    error = refusal(table, f"name,amount\na,5\nNorth Total,5\nb,1\nc,2\n{label},3\nd,9")
    assert ("subtotal" in error.message, error.place.line) == (True, 6)
    assert len(table(f"name,amount\nb,1\nc,2\n{label},4\nd,9")) == 4
