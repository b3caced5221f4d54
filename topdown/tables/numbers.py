"""Numbers as spreadsheets save them: `10.00`, `1,234.5`, `1.234,5`, `1 234`, `£12`, `(5)`."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from topdown.syntax.numerals import normal_number, show_float
from topdown.tables.columns import Misfit

# An exponent needs a fraction or a sign, so that a code such as 12e3 stays text.
# Each run of digits is matched in a look-ahead, so that a long one is not given back a digit at a time.
_WHOLE, _FRACTION, _POWER = (f"(?=(?P<{name}>[0-9]+))(?P={name})" for name in ("whole", "fraction", "power"))
NUMBER = rf"-?(?!0[0-9]){_WHOLE}(?:\.{_FRACTION}|(?![eE][0-9]))(?:[eE][-+]?{_POWER})?"
# These print as they are written: with no spare zeros, and no more digits than a float always keeps.
_PLAIN_INTEGER = "0|-?[1-9][0-9]{0,30}"
PLAIN_NUMBER = rf"-?(?:[1-9][0-9]{{0,8}}|0(?!\.0000))\.[0-9]{{0,5}}[1-9]|{_PLAIN_INTEGER}"

_LONGEST = 400  # characters of a number that is not plain digits
_CURRENCY = "[$\u00a2-\u00a5\u20a0-\u20bf]"
_DRESSED = re.compile(
    rf"([-+]?) ?({_CURRENCY}?) ?([-+]?)([0-9.,][0-9.,' ]*?)(?:[eE]([-+]?[0-9]+))? ?({_CURRENCY}?)"
)
_UNDRESSED = re.compile(r"(-?)([0-9]+)(?:\.([0-9]+))?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_LOOKALIKES = str.maketrans("\u2212\u2013\u2019", "--'")
_WRITE_PLAINLY = "write numbers like 1234.5, with a point and no grouping"


class _Parts(NamedTuple):
    negative: bool
    currency: str
    digits: str  # with their marks
    exponent: str | None


class NumberReader:
    """Reads the cells of one column, which must agree on the decimal mark and on the currency."""

    def __init__(self, cells: Iterable[str], *, whole: bool, semicolons: bool) -> None:
        self._whole = whole
        self._semicolons = semicolons
        self._mark = next(filter(None, map(_evident_mark, cells)), None)
        self._currency = ""
        self.plain = PLAIN_NUMBER if self._mark == "." and not whole else _PLAIN_INTEGER

    def __call__(self, cell: str) -> str:
        """The source text of the number."""
        if (bare := _UNDRESSED.fullmatch(cell)) and (self._mark == "." or not bare[3]):
            return self._text(bool(bare[1]), bare[2], bare[3] or "", None)
        parts = _parts(cell)
        found = parts and _pattern(self._decimal_mark(parts.digits)).fullmatch(parts.digits)
        if not parts or not found:
            raise self._not_a_number(cell)
        self._currency = self._currency or parts.currency
        if parts.currency not in ("", self._currency):
            raise Misfit(f"is not in {self._currency}, as the cells above are", "use one currency")
        return self._text(parts.negative, re.sub("[^0-9]", "", found[1]), found[2] or "", parts.exponent)

    def _text(self, negative: bool, whole: str, fraction: str, exponent: str | None) -> str:
        if self._whole and exponent is not None:
            hint = "a spreadsheet may have cut digits off; save the column in full, or give it the type float"
            raise Misfit("has an exponent, which an integer may not", hint)
        if self._whole and fraction.strip("0"):
            raise Misfit("is not a whole number", "give the column the type float")
        return _number_text(negative, whole, fraction, exponent)

    def _decimal_mark(self, digits: str) -> str:
        if self._mark is None and _EITHER.fullmatch(digits):
            mark = digits[-4]
            if self._semicolons or (mark == "," and not self._whole):
                name = "point" if mark == "." else "comma"
                raise Misfit(f"has a {name} that may mark decimals or thousands", _WRITE_PLAINLY)
        return self._mark or "."

    def _not_a_number(self, cell: str) -> Misfit:
        if cell.endswith("%"):
            return Misfit("is a percentage", "save it as a plain number: 0.12 or 12, whichever is meant")
        if _evident_mark(cell):
            return Misfit("does not mark decimals as the rest of its column does", _WRITE_PLAINLY)
        kind, examples = ("an integer", "42 or -7") if self._whole else ("a number", "42, -7 or 1234.5")
        return Misfit(f"is not {kind}", f"write it like {examples}, or give the column the type text")


def exact_text(cell: str) -> str:
    """The source text of a cell that matches `NUMBER`, unless a float would lose some of its digits."""
    mantissa, _, exponent = cell.lower().partition("e")
    whole, _, fraction = mantissa.lstrip("-").partition(".")
    text = _number_text(cell[0] == "-", whole, fraction, exponent or None)
    digits = (whole + fraction).strip("0")
    if digits and (exponent or fraction.strip("0")):
        # Some programs write a float with more digits than it needs, as 0.10000000000000001 for 0.1.
        spellings = repr(float(text)), f"{float(text):.{len(digits) - 1}e}"
        if all(each.partition("e")[0].replace(".", "").strip("-0") != digits for each in spellings):
            hint = "give the column the type float to round it, or the type text to keep every digit"
            raise Misfit("has more digits than a float can keep", hint)
    return text


def _number_text(negative: bool, whole: str, fraction: str, exponent: str | None) -> str:
    """A whole number is an integer, and keeps every digit unless it has an exponent."""
    if exponent is None and not fraction.strip("0"):
        digits = whole.lstrip("0")
        return "-" * negative + digits if digits else "0"
    number = float(f"{'-' * negative}{whole}.{fraction}e{exponent or 0}")
    if not math.isfinite(number):
        raise Misfit("is too large for a float", "give the column the type text")
    normal = normal_number(number)
    return str(normal) if isinstance(normal, int) else show_float(normal)


def _parts(cell: str) -> _Parts | None:
    if len(cell) > _LONGEST:
        return None
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_LOOKALIKES)
    if accounted := re.fullmatch(rf"({_CURRENCY}?) ?\((.*)\)", cell):
        cell = f"-{accounted[1]}{accounted[2]}"
    found = _DRESSED.fullmatch(cell)
    if not found or (found[1] and found[3]) or (found[2] and found[6]):
        return None
    return _Parts("-" in (found[1], found[3]), found[2] or found[6], found[4], found[5])


def _evident_mark(cell: str) -> str | None:
    """The decimal mark, if the cell can be read with only one of the two."""
    parts = ("." in cell or "," in cell) and _parts(cell)
    marks = [mark for mark in ".," if parts and _pattern(mark).fullmatch(parts.digits)]
    return marks[0] if len(marks) == 1 else None


@cache
def _pattern(mark: str) -> re.Pattern[str]:
    """The whole part, which may be in thousands or in India's lakhs, and the fraction."""
    group = "[,' ]" if mark == "." else "[.' ]"
    grouped = rf"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+|[1-9][0-9]?(?:{group}[0-9]{{2}})+{group}[0-9]{{3}}"
    return re.compile(rf"(?=.*[0-9])({grouped}|[0-9]*)(?:[{mark}]([0-9]*))?")
