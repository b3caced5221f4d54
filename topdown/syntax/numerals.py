"""Numbers to and from decimal text, past the length at which Python's `int` and `str` refuse."""

from __future__ import annotations

_SAFE_DIGITS = 600  # the interpreter's limit cannot be set below 640
_SAFE_BITS = _SAFE_DIGITS * 3


def read_integer(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return read_integer(digits[:-half]) * scale + read_integer(digits[-half:])


def show_integer(number: int) -> str:
    if number.bit_length() <= _SAFE_BITS:
        return str(number)
    if number < 0:
        return "-" + show_integer(-number)
    half = number.bit_length() * 3 // 20
    high, low = divmod(number, 10**half)
    return show_integer(high) + show_integer(low).zfill(half)


def normal_number(number: float) -> int | float:
    """A whole number below 10**15 is an integer, however it was written."""
    return int(number) if abs(number) < 1e15 and number.is_integer() else number


def show_float(number: float) -> str:
    """The shortest text that reads back, with the fraction that Prolog requires."""
    mantissa, _, exponent = repr(number).partition("e")
    if not exponent:
        return mantissa
    return f"{mantissa if '.' in mantissa else mantissa + '.0'}e{int(exponent)}"


def has_more_digits(number: int, digits: int) -> bool:
    bits = number.bit_length()
    return bits > 3 * digits and (bits > 4 * digits or abs(number) >= 10**digits)
