"""The options that commands share, declared once."""

import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Any, NamedTuple, TypeVar

from typer import Argument, BadParameter, Option

from topdown.cli.output import as_utf8
from topdown.errors import UsageError
from topdown.limits import Limits

_Function = TypeVar("_Function", bound=Callable[..., Any])
_LIMITS = Limits()


def _text(value: str | None) -> str | None:
    return value and as_utf8(value)


def _texts(values: list[str] | None) -> list[str]:
    return [as_utf8(value) for value in values or ()]


def text_option(*names: str, metavar: str, help: str, repeated: bool = False) -> Any:
    """An option whose value is in the language, and so is UTF-8 whatever the locale."""
    help += " May be repeated." * repeated
    return Option(*names, metavar=metavar, help=help, callback=_texts if repeated else _text)


def count_option(*names: str, metavar: str, help: str, least: int = 1) -> Any:
    def count(text: str) -> int:
        with suppress(ValueError):
            if int(text) >= least:
                return int(text)
        raise BadParameter(f"expected a whole number from {least} up, found {text!r}")

    return Option(*names, metavar=metavar, help=help, parser=count)


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if float(text) > 0:
            return float(text)
    raise BadParameter(f"expected a positive number of seconds, found {text!r}")


def _limit(name: str, metavar: str, help: str) -> Any:
    return count_option(f"--max-{name}", metavar=metavar, help=help)


At = Annotated[
    str | None,
    text_option("--at", metavar="STATE", help="A state's number or name, or a time. By default the newest."),
]
Goal = Annotated[str, text_option("-q", "--query", metavar="GOAL", help="The goal.")]
Count = Annotated[
    int, count_option("-n", "--count", metavar="COUNT", least=0, help="Stop after this many. 0 is all.")
]
Json = Annotated[bool, Option("--json", help="Print JSON, one object on each line.")]
Csv = Annotated[bool, Option("--csv", help="Print CSV, for a spreadsheet.")]
Dot = Annotated[bool, Option("--dot", help="Print a drawing in Graphviz's DOT language.")]
Picture = Annotated[
    str | None, Option("-o", "--output", metavar="FILE", help="Draw into a .dot, .svg or .png file.")
]


class Inputs(NamedTuple):
    """What a knowledge base is made from, and the bounds of the run."""

    files: Annotated[
        list[str] | None,
        Argument(metavar="FILE", help="Rules, which start a new state, or a database. - is standard input."),
    ] = None
    semantics: Annotated[
        str | None,
        Option(
            "-s",
            "--semantics",
            metavar="NAME",
            help="wf, refined, dynamic, justified, update, minimal, strict or kripke. "
            "By default wf, or a database's own.",
        ),
    ] = None
    updates: Annotated[
        list[str] | None,
        text_option("-u", "--update", metavar="TEXT", help="One more state, for this run.", repeated=True),
    ] = None
    facts: Annotated[
        list[str] | None,
        Option(
            metavar="TABLE",
            help="One more state, of facts: PREDICATE=SOURCE, or PREDICATE(COLUMN[:TYPE], ...)=SOURCE. "
            "SOURCE is a CSV file or FILE.db:TABLE. TYPE is text, integer, float, boolean, date, "
            "date_dmy, date_mdy, any or row. May be repeated.",
        ),
    ] = None
    given: Annotated[
        list[str] | None,
        text_option(
            "--given",
            metavar="TEXT",
            help="Rules that outrank all others, at whichever state is asked.",
            repeated=True,
        ),
    ] = None
    given_facts: Annotated[
        list[str] | None, Option(metavar="TABLE", help="As --facts, but given at whichever state is asked.")
    ] = None
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Whether the first row of CSV names its columns.")
    ] = None
    distinct: Annotated[
        bool, Option("--distinct", help="Equal rows of a table are meant to be one fact.")
    ] = False
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The files' encoding, if not Unicode or Windows-1252.")
    ] = None
    timeout: Annotated[
        float | None, Option(metavar="SECONDS", parser=_seconds, help="Give up after this long.")
    ] = None
    max_file_size: Annotated[int, _limit("file-size", "MB", "The largest file.")] = _LIMITS.file_size
    max_depth: Annotated[int, _limit("depth", "N", "The deepest nesting of a term.")] = _LIMITS.depth
    max_digits: Annotated[int, _limit("digits", "N", "The most digits in an integer.")] = _LIMITS.digits
    max_steps: Annotated[int, _limit("steps", "N", "The most work that no data bounds.")] = _LIMITS.steps
    max_memory: Annotated[int, _limit("memory", "MB", "The most memory for a query.")] = _LIMITS.memory

    @property
    def limits(self) -> Limits:
        return Limits(
            file_size=self.max_file_size,
            depth=self.max_depth,
            digits=self.max_digits,
            steps=self.max_steps,
            memory=self.max_memory,
        )


GIVEN = ("given", "given_facts")  # which only questions take


def without(*names: str) -> Callable[[_Function], _Function]:
    """Mark a command that lacks these fields of `Inputs`."""

    def mark(function: _Function) -> _Function:
        vars(function)["omitted"] = names
        return function

    return mark


def spread(function: Callable[..., int | None]) -> Callable[..., int | None]:
    """The command as Typer must see it: with the fields of `Inputs` in place of its parameter `inputs`."""
    own = dict(inspect.signature(function).parameters)
    if own.pop("inputs", None) is None:
        return function
    omitted = getattr(function, "omitted", ())
    shared = {
        name: each for name, each in inspect.signature(Inputs).parameters.items() if name not in omitted
    }

    def command(**values: Any) -> int | None:
        return function(Inputs(**{name: values.pop(name) for name in shared}), **values)

    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (own | shared).values()]
    vars(command)["__signature__"] = inspect.Signature(parameters)
    command.__annotations__ = {each.name: each.annotation for each in parameters}
    command.__doc__ = function.__doc__
    return command


def state_reference(text: str | None) -> int | str | None:
    """Digits are a number, and anything else is a name or a time."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 100 else text


def at_most(count: int) -> int | None:
    """A count in which 0 means all, as `islice` takes it."""
    return min(count, sys.maxsize) or None


def refuse_together(options: dict[str, object]) -> None:
    """Refuse more than one of these options, which are given by name with their values."""
    given = [name for name, value in options.items() if value]
    if given[1:]:
        raise UsageError(f"{' and '.join(given)} cannot be used together", hint="choose one")
