"""Statements and goals as the Prolog terms that the engine's requests take."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta, timezone

from topdown.places import Place
from topdown.syntax import (
    Action,
    Command,
    Declaration,
    Literal,
    Rule,
    Settings,
    Variable,
    canonical,
    compound,
    show_command,
    show_rule,
)
from topdown.syntax.bulk import QUOTED, for_prolog
from topdown.syntax.quoting import quote
from topdown.syntax.spelling import prolog_name, spell
from topdown.syntax.statements import Spelling
from topdown.syntax.times import Time

GOAL_SOURCE = -1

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


def times(given: Sequence[Time | None], moments: Sequence[datetime]) -> str:
    """The times of a run of states, for `line_times/4`."""
    if not any(given):
        return "[]"
    entries = (
        f"t({(moment - _EPOCH) // _MICROSECOND},'{time.isoformat()}')" if time else "[]"
        for time, moment in zip(given, moments, strict=True)
    )
    return f"[{','.join(entries)}]"


def _extra_lines(gap: str) -> str:
    extra = gap.count("\n") - 1
    return gap and f".\n{extra}.\n"


def goal(literals: Sequence[Literal], place: Place, template: Sequence[Variable]) -> str:
    spellings = [spell(literal) for literal in literals]
    origin = f"origin({GOAL_SOURCE},{place.line},{place.column},[],{_names(spellings)},[],[])"
    return f"goal({_list(spellings)},{origin},[{','.join(map(prolog_name, template))}])"


def command(command: Command, source: int) -> str:
    """A plain rule as a `change/4`, or else `command(Action,Persistence,Life,Head,Body,Condition,Origin)`."""
    if command.plain:
        return f"change(assert,{rule(command.rule, command, source)})"
    manner = f"{'always' if command.persistent else 'once'},{'event' if command.event else 'lasting'}"
    opening, head, place = f"command({_ACTIONS[command.action]},{manner}", command.rule.head, command.place
    if (
        head
        and not (command.rule.body or command.condition)
        and not (fact := spell(head, head=True)).occurrences
    ):
        origin = f"origin({source},{place.line},{place.column},[],[],{quote(show_command(command))},[])"
        return f"{opening},{fact.prolog},[],[],{origin})"  # as an event mostly is
    condition = [spell(literal) for literal in command.condition]
    parts, origin = _rule_and_origin(command.rule, command, source, condition)
    return f"{opening},{parts},{_list(condition)},{origin})"


def rule(rule: Rule, command: Command, source: int) -> str:
    """The arguments `Head,Body,Origin`. Rules in one request may share variables: each is stored apart."""
    return ",".join(_rule_and_origin(rule, command, source, []))


def declaration(declared: Declaration, source: int) -> str:
    """The change `declare(What,Origin)`."""
    detail = canonical(declared.modes) if declared.kind == "external" else declared.arity
    note = f",{quote(declared.note)}" if declared.kind == "merged" else ""
    place = declared.place
    origin = f"origin({source},{place.line},{place.column},[],[],[],[])"
    return f"declare({declared.kind}({canonical(declared.name)},{detail}{note}),{origin})"


def predicate_settings(settings: Settings) -> list[str]:
    """The settings `functional(Name,Arity)` and `best(Name,Arity,Position,Order)`."""
    terms = [f"functional({canonical(name)},{arity})" for name, arity in sorted(settings.functional)]
    return terms + [canonical(compound("best", table)) for table in sorted(settings.best)]


def _rule_and_origin(rule: Rule, command: Command, source: int, condition: list[Spelling]) -> tuple[str, str]:
    head = rule.head and spell(rule.head, head=True)
    body = [spell(literal) for literal in rule.body]
    text = quote(show_rule(rule)) if body or (head and head.occurrences) else "[]"
    names = _names([head, *body, *condition] if head else body + condition)
    by = "[]" if command.plain else quote(show_command(command))
    place = command.place
    origin = f"origin({source},{place.line},{place.column},{text},{names},{by},[])"
    return f"{head.prolog if head else 'false'},{_list(body)}", origin


def _list(spellings: Iterable[Spelling]) -> str:
    return f"[{','.join([each.prolog for each in spellings])}]"


def _names(spellings: Iterable[Spelling]) -> str:
    pairs: list[str] = []
    for spelling in spellings:
        pairs += spelling.names
    return f"[{','.join(dict.fromkeys(pairs))}]"
