"""From the options of a command to its knowledge base."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate

from topdown.cli.budget import Budget
from topdown.cli.options import Inputs
from topdown.cli.output import as_utf8
from topdown.cli.run import Addition, Run
from topdown.core import Core
from topdown.core.reasoner import check_semantics
from topdown.errors import FileError, TopdownWarning, UsageError, warn
from topdown.knowledge_base import from_core
from topdown.places import Source
from topdown.saving.loading import read_files
from topdown.syntax import make_source

# Freeing a large knowledge base takes time, which is wasted when the process is about to exit.
_kept: list[Run] = []


@contextmanager
def opened(inputs: Inputs, *, also_read: str | None = None, may_be_empty: bool = False) -> Iterator[Run]:
    """The files, then a state for each table of facts, then one for each update, all within the timeout."""
    if not (
        inputs.files or inputs.facts or inputs.updates or inputs.given or inputs.given_facts or may_be_empty
    ):
        raise UsageError("there is no knowledge base to read", hint="name a FILE, or - for standard input")
    budget = Budget(inputs.timeout)
    with budget.enforced():
        _kept[:] = [_load(inputs, also_read, budget)]
        yield _kept[0]


def _load(inputs: Inputs, also_read: str | None, budget: Budget) -> Run:
    files = inputs.files or []
    if inputs.semantics is not None:
        check_semantics(inputs.semantics)
    tables = [_table_option("--facts", option) for option in inputs.facts or ()]
    given_tables = [_table_option("--given-facts", option) for option in inputs.given_facts or ()]
    if [*files, *(path for _, path in tables + given_tables), also_read].count("-") > 1:
        raise UsageError("standard input can be read only once", hint="give - for one file at most")
    sources, semantics = _rule_files(inputs, budget)
    facts = _tables(tables + given_tables, inputs, budget) if tables or given_tables else []
    updates = [("--facts", source) for source in facts[: len(tables)]]
    updates += [("-u", source) for source in _sources("update", inputs.updates or [])]
    given = facts[len(tables) :] + _sources("given", inputs.given or [])
    core = Core(sources, semantics, inputs.limits, budget, encoding=inputs.encoding)
    for _, path in tables + given_tables:
        for file in accumulate(path.split(":"), "{}:{}".format):  # a table's name may follow the file's
            core.note_origin(file)
    additions = []
    for option, source in updates:
        first = len(core.timeline) + 1
        core.update(source, None, (), budget)
        additions.append(Addition(option, first))
    return Run(from_core(core), budget, additions, given)


def _sources(kind: str, texts: list[str]) -> list[Source]:
    if len(texts) == 1:
        return [make_source(f"<{kind}>", texts[0])]
    return [make_source(f"<{kind} {number}>", text) for number, text in enumerate(texts, 1)]


def _rule_files(inputs: Inputs, budget: Budget) -> tuple[list[Source], str | None]:
    """The texts of files and databases, and the semantics to load them under."""
    files = inputs.files or []
    for path in files:
        if path.lower().endswith((".csv", ".tsv")):
            hint = f"load a table with --facts PREDICATE={path}"
            warn([TopdownWarning(f"{path} is read as rules", hint=hint)])
    try:
        return read_files(files, inputs.semantics, inputs.encoding, inputs.limits, budget)
    except FileError as error:
        missing = next((path for path in files if path != "-" and not os.path.lexists(path)), None)
        if error.hint or missing is None or os.path.splitext(missing)[1] or os.sep in missing:
            raise
        raise FileError(error.message, hint="if it is a goal, put -q before it") from None


def _table_option(name: str, option: str) -> tuple[str, str]:
    """The predicate with any columns, and the source. A column's name may have `=` in it, as a file's may."""
    found = re.fullmatch(r"(?s)([^=(]+\(.*?\)) *=(.+)", option) or re.fullmatch(r"(?s)([^=]+)=(.+)", option)
    if not found:
        hint = f"name the predicate too, as in {name} member=members.csv or 'member(name)=club.db:people'"
        raise UsageError(f"{name} takes PREDICATE=FILE, not {option!r}", hint=hint)
    return make_source(name, as_utf8(found[1])).text, found[2]


def _tables(tables: list[tuple[str, str]], inputs: Inputs, budget: Budget) -> list[Source]:
    from topdown.tables import read_tables

    return read_tables(
        tables,
        header=inputs.header,
        distinct=inputs.distinct,
        encoding=inputs.encoding,
        limits=inputs.limits,
        deadline=budget,
    )
