"""Statements and goals as the Prolog terms that the engine's requests take."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone
from functools import lru_cache

from topdown.places import Place
from topdown.syntax import (
    Action,
    Command,
    Declaration,
    Literal,
    Settings,
    Variable,
    canonical,
    compound,
    show_command,
    show_rule,
    variables,
    wildcards,
)
from topdown.syntax.bulk import QUOTED, for_prolog
from topdown.syntax.outlines import MARKER
from topdown.syntax.quoting import quote
from topdown.syntax.statements import Model
from topdown.syntax.times import Time, start_of

GOAL_SOURCE = -1

_WILDCARD = '"_"'
_PLACE = "\0"  # which `quote` never leaves in a text
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
_MICROSECOND = timedelta(microseconds=1)

_ACTIONS = {
    Action.ASSERT: "assert",
    Action.RETRACT: "retract",
    Action.CANCEL_ASSERT: "cancel(assert)",
    Action.CANCEL_RETRACT: "cancel(retract)",
}

_LAYOUT = r"\s*(?:%.*\s*)*"
# A gap is a full stop with what follows it, unless that is just the line end before the next statement.
_GAP = r"\.(?![0-9]|\n[^\s%])"
_UP_TO_GAP = rf"""((?:[^.'"]+|{QUOTED}|\.[0-9]|\.\n(?=[^\s%])){{0,1000}})({_GAP}{_LAYOUT}|)"""
_IRREGULAR_LINE = r"\n(?:[\s%]|[^(\n]*\.[ \t])"  # blank, indented, a comment, or a bare atom and more


def facts(run: str) -> str:
    """The text of a run as one list, which Prolog reads faster than a term at a time.

    An integer in the list says how many more lines than one lie between two facts.
    """
    run = for_prolog(run)
    if run.endswith(".\n") and run.count(".") == 1 and "a" <= run[0] <= "z":
        return f"[0,{run[:-2]},0]"
    layout = re.match(_LAYOUT, run)
    assert layout
    text = run[layout.end() :]
    if not _has_a_line_each(text):
        text = re.sub(_UP_TO_GAP, lambda found: found[1] + _extra_lines(found[2]), text)
    elements = text.replace("#state.\n", "[],").replace(".\n", ",")
    skipped = layout[0].count("\n")
    return f"[{skipped},{elements}0]"


def _has_a_line_each(text: str) -> bool:
    if " " not in text and "\t" not in text and "%" not in text:
        return "\n\n" not in text
    return not ("). " in text or ").\t" in text or re.search(_IRREGULAR_LINE, "\n" + text))


def times(given: Sequence[Time | None]) -> str:
    """The times of a run of states, for `line_times/4`."""
    if not any(given):
        return "[]"
    entries = (
        f"t({(start_of(time) - _EPOCH) // _MICROSECOND},'{time.isoformat()}')" if time else "[]"
        for time in given
    )
    return f"[{','.join(entries)}]"


def origin(place: Place, source: int) -> str:
    """The origin of something that is not a rule."""
    return f"origin({source},{place.line},{place.column},[],[],[],[])"


def _extra_lines(gap: str) -> str:
    extra = gap.count("\n") - 1
    return gap and f".\n{extra}.\n"


def goal(
    literals: Sequence[Literal], place: Place, template: Sequence[Variable], symbolic: bool = False
) -> str:
    names = _names(tuple(literals))
    manner = "symbolic" if symbolic else "[]"  # where a statement has its command
    origin = f"origin({GOAL_SOURCE},{place.line},{place.column},[],{_pairs(names)},{manner},[])"
    return f"goal({_body(literals, names)},{origin},[{','.join(map(_prolog_name, template))}])"


def command(command: Command, source: int) -> str:
    """A plain rule as a `change/4`, or else `command(Action,Persistence,Life,Head,Body,Condition,Origin)`."""
    place = f"{source},{command.place.line},{command.place.column}"
    if command.outline:
        model, cells, _ = command.outline
        return _format_string(model).format(*cells, place=place)
    return _command(command, place)


@lru_cache(maxsize=4_000)
def _format_string(model: Model) -> str:
    text = _command(model.command, _PLACE).replace("{", "{{").replace("}", "}}")
    return MARKER.sub(r"{\1}", text).replace(_PLACE, "{place}")


def _command(command: Command, place: str) -> str:
    head, body, condition, origin = _parts(command, place)
    if command.plain:
        return f"change(assert,{head},{body},{origin})"
    manner = f"{'always' if command.persistent else 'once'},{'event' if command.event else 'lasting'}"
    return f"command({_ACTIONS[command.action]},{manner},{head},{body},{condition},{origin})"


def background(command: Command, source: int) -> str:
    """The setting `background(Head,Body,Origin)`."""
    head, body, _, origin = _parts(command, f"{source},{command.place.line},{command.place.column}")
    return f"background({head},{body},{origin})"


def declaration(declared: Declaration, source: int) -> str:
    """The change `declare(What,Origin)`."""
    detail = canonical(declared.modes) if declared.kind == "external" else declared.arity
    note = f",{quote(declared.note)}" if declared.kind == "merged" else ""
    what = f"{declared.kind}({canonical(declared.name)},{detail}{note})"
    return f"declare({what},{origin(declared.place, source)})"


def predicate_settings(settings: Settings) -> list[str]:
    """The settings `functional(Name,Arity)` and `best(Name,Arity,Position,Order)`."""
    terms = [f"functional({canonical(name)},{arity})" for name, arity in sorted(settings.functional)]
    return terms + [canonical(compound("best", table)) for table in sorted(settings.best)]


def _parts(command: Command, place: str) -> tuple[str, str, str, str]:
    """Its head, body, condition and origin. Statements are stored apart, so may share variables."""
    rule = command.rule
    names = _names(((rule.head,) if rule.head else ()) + rule.body + command.condition)
    text = quote(show_rule(rule)) if rule.body or (names and variables(rule)) else "[]"
    by = "[]" if command.plain else quote(show_command(command))
    head = _literal(rule.head, names) if rule.head else "false"
    origin = f"origin({place},{text},{_pairs(names)},{by},[])"
    return head, _body(rule.body, names), _body(command.condition, names), origin


def _body(literals: Sequence[Literal], names: dict[Variable, str]) -> str:
    if any(variable.name == "_" for variable in names):
        names = names | dict.fromkeys(wildcards(literals), _WILDCARD)
    return f"[{','.join([_literal(literal, names) for literal in literals])}]"


def _literal(literal: Literal, names: dict[Variable, str]) -> str:
    atom = canonical(literal.atom, names)
    return f"not({atom})" if literal.negated else atom


def _names(literals: tuple[Literal, ...]) -> dict[Variable, str]:
    return {variable: _prolog_name(variable) for variable in variables(literals)}


def _pairs(names: dict[Variable, str]) -> str:
    """The list of `Name = Variable`, for the variables that have names."""
    pairs = [f"=({quote(variable.name)},{name})" for variable, name in names.items() if variable.name != "_"]
    return f"[{','.join(pairs)}]"


def _prolog_name(variable: Variable) -> str:
    """A name that no other variable has, and that Prolog reads in any locale."""
    name = variable.name
    if name.isascii() and name.isidentifier() and name[0].isupper() and not variable.serial:
        return name
    return f"_x{name.encode().hex()}_{variable.serial}"
