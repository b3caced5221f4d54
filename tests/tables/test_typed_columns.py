import pytest
from tables_support import refusal

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def column(table):
    def read(type_name, *cells, separator=","):
        rows = [f'{number}{separator}"{cell}"' for number, cell in enumerate(cells)]
        found = table("\n".join([f"id{separator}x", *rows]), f"p(x:{type_name}, id)")
        return [fact[2 : fact.rindex(",")] for fact, _ in found]

    return read


@pytest.mark.parametrize(
    ("type_name", "cells", "value"),
    [
        ("text", ["007"], "'007'"),
        ("text", ["1.10"], "'1.10'"),
        ("text", [""], "''"),
        ("integer", ["10", "10.00", "10,0", "+10", "010", "£10", "10 €", "１０"], "10"),  # noqa: RUF001
        ("integer", ["1,234", "1 234", "1'234", "1\u202f234", "1,234.00", "1.234,00"], "1234"),
        ("integer", ["-5", "\u22125", "(5)", "-$5", "$-5", "($5.00)"], "-5"),
        ("integer", ["1.234.567", "1,234,567", "12,34,567"], "1234567"),
        ("integer", ["1" + "0" * 500], "1" + "0" * 500),
        ("float", ["10", "10.00", "10,00", "1E+01", "1,0E+01", "10."], "10"),
        ("float", ["1,234.5", "1.234,5", "1 234,50", "$1,234.50"], "1234.5"),
        ("float", [".5", "0,500", "5e-1"], "0.5"),
        ("float", ["1.234"], "1.234"),
        ("float", ["-0.00"], "0"),
        ("float", ["12345678901234567890", "12,345,678,901,234,567,890.00"], "12345678901234567890"),
        ("float", ["0.333333333333333333333"], "0.3333333333333333"),
        ("any", ["1.50", "15e-1"], "1.5"),
        ("any", ["N/A"], "'N/A'"),
        ("boolean", ["TRUE", "true", "Yes", "y", "1", "WAHR"], "true"),
        ("boolean", ["FALSE", "No", "0", "FAUX"], "false"),
        ("date_mdy", ["1/2/1990", "01-02-1990", "1990/01/02", "2 Jan 1990"], "'1990-01-02'"),
        ("date_dmy", ["2/1/1990", "02.01.1990", "1990-01-02", "Jan 2, 1990"], "'1990-01-02'"),
        ("date", ["05/05/1990", "5 May 1990"], "'1990-05-05'"),
        ("date", ["31.01.1990", "1/31/1990", "31. 1. 1990", "1990/01/31", "1990.1.31", "19900131"], None),
        ("date", ["31 Jan 1990", "31-JAN-1990", "31st January 1990", "Wednesday, January 31, 1990"], None),
        ("date", ["1990-01-31 00:00:00", "1990-01-31T00:00:00.000Z", "1/31/1990 12:00:00 AM"], None),
    ],
)
def test_each_spelling_gives_the_same_value(column, type_name, cells, value):
    assert [column(type_name, cell) for cell in cells] == [[value or "'1990-01-31'"]] * len(cells)


def test_one_cell_settles_how_its_column_is_written(column):
    assert column("float", "1,234", "2,5") == ["1.234", "2.5"]
    assert column("float", "1,234", "2.5") == ["1234", "2.5"]
    assert column("integer", "1.000", "2.000.000", separator=";") == ["1000", "2000000"]
    assert column("date", "01/02/1990", "31/01/1990") == ["'1990-02-01'", "'1990-01-31'"]


@pytest.mark.parametrize(
    ("type_name", "cells", "problem"),
    [
        ("integer", ["1", "1.5"], "`1.5` is not a whole number"),
        ("integer", ["1.234"], "is not a whole number"),
        ("integer", ["1.23457E+11"], "has an exponent"),
        ("integer", ["1", ""], "the cell is empty"),
        ("float", ["N/A"], "is not a number"),
        ("float", ["nan"], "is not a number"),
        ("float", ["."], "is not a number"),
        ("float", ["1e999"], "too large"),
        ("float", ["12%"], "is a percentage"),
        ("float", ["1,234"], "may mark decimals or thousands"),
        ("float", ["1.5", "2,5"], "does not mark decimals as the rest"),
        ("float", ["$1", "£1"], "is not in $"),
        ("boolean", ["maybe"], "is not a boolean"),
        ("date", ["01/02/1990"], "may have its day or its month first"),
        ("date", ["31/01/1990", "01/31/1990"], "is no day of the calendar, with the day first"),
        ("date_mdy", ["31/01/1990"], "with the month first"),
        ("date", ["1990-02-30"], "is no day of the calendar"),
        ("date_dmy", ["31/01/90"], "does not say its century"),
        ("date", ["1990-01-31 12:00"], "has a time of day"),
        ("date", ["32904"], "is not a date"),
        ("date", ["May May 1990"], "is not a date"),
    ],
)
def test_a_cell_that_does_not_fit_gives_its_row_and_column(column, type_name, cells, problem):
    error = refusal(column, type_name, *cells)
    assert error.message.startswith(f"row {len(cells) + 1}, column x: ")
    assert problem in error.message
    assert error.place.line == len(cells) + 1


def test_a_point_among_semicolons_is_not_guessed_at(column):
    assert "may mark decimals or thousands" in refusal(column, "integer", "1.000", separator=";").message


def test_the_place_is_the_cell_and_not_an_earlier_one_like_it(table):
    assert refusal(table, "a,b\nx,x", "p(b:integer)").place.column == 3


def test_names_match_whatever_their_case_and_order(table):
    text = 'Staff list\n\nPay (£);Note;FULL NAME;"a:b"\n10;x;Ann;1\n2,5;;007;2\n'
    assert table(text, "p( full_name:text, pay (£):Float, 'a:b' )") == [
        ("p('Ann',10,1)", 4),
        ("p('007',2.5,2)", 5),
    ]


def test_with_no_header_the_columns_go_by_position(table):
    assert table("007,1", "p(code:text, pay:float)", header=False) == [("p('007',1)", 1)]
    assert "3 cells, for 2 columns" in refusal(table, "a,1,2", "p(a, b)", header=False).message


@pytest.mark.parametrize(
    ("predicate", "message"),
    [
        ("p(nmae)", "has no column nmae.*did you mean name"),
        ("p(name:int)", "no type `int`.*did you mean integer"),
        ("p(name", "cannot read the columns"),
        ("p(name,)", "cannot read the columns"),
        ("p()", "cannot read the columns"),
        ("p(X)", "columns 2 and 3 are both named X"),
    ],
)
def test_bad_columns_are_refused(table, predicate, message):
    with pytest.raises(Exception, match=f"(?s){message}"):
        table("name,x,x\nann,1,2", predicate)


def test_a_row_column_counts_the_rows_of_data(table):
    assert table("Pay\n\nname,pay\nann,10\n\nann,10", "p(name, n:row, pay)") == [
        ("p(ann,1,10)", 4),
        ("p(ann,2,10)", 6),
    ]
    assert table("ann,10", "p(n:row, name, pay)", header=False) == [("p(1,ann,10)", 1)]
    assert "has no column of the table" in refusal(table, "ann,10", "p(n:row)").message
