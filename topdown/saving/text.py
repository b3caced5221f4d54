"""The chapters of a knowledge base as one text, in the words in which they were given."""

from __future__ import annotations

from collections.abc import Iterator

from topdown.core import Chapter, Core
from topdown.limits import NEVER
from topdown.syntax import show, tokenize
from topdown.syntax.quoting import quote, show_atom, unquote
from topdown.syntax.tokens import statement_tokens

_HEADING = "#state"


def whole_text(core: Core) -> str:
    """A text that loads as the same states. That of the first chapter is a prefix of it."""
    return "".join(_without_nul(text) for text in _texts(core) if text)


def _texts(core: Core) -> Iterator[str]:
    starts = [*(chapter.first_state for chapter in core.chapters), len(core.timeline) + 1]
    is_open = False
    for number, chapter in enumerate(core.chapters):
        text = chapter.source.text
        if starts[number] < starts[number + 1] and (number or chapter.is_update):
            text = _headed(core, chapter)
        if text:
            yield "\n" * is_open + text  # the line before may end in a comment
            is_open = not text.endswith("\n")
    if is_open and len(core.chapters) > 1:
        yield "\n"


def _headed(core: Core, chapter: Chapter) -> str:
    """The chapter's text, with a `#state` for its first state that says all that was given apart."""
    text = chapter.source.text
    name = "" if chapter.name is None else f" {show_name(chapter.name)}"
    states = map(core.timeline.state, chapter.parents)
    parents = ", ".join(show(each.number) if each.name is None else show_name(each.name) for each in states)
    after = parents and f" after {parents}"
    record = core.timeline.record(chapter.first_state)
    if record is None and not name and not after:  # a run of states, which begins with a `#state`
        return text
    start = _offset(text, record.block.place.line, record.block.place.column) if record else 0
    if not text.startswith(_HEADING, start):
        return f"{_HEADING}{name}{after}.\n{text}"
    if not name and not after:
        return text
    middle, stop = start + len(_HEADING), statement_tokens(text, start, core.limits, NEVER)[-1][2]
    return text[:middle] + name + text[middle:stop] + after + text[stop:]


def show_name(name: str) -> str:
    """A state's name, as a `#state` can have it."""
    return quote(name) if name == "after" else show_atom(name)


def _offset(text: str, line: int, column: int) -> int:
    start = 0
    for _ in range(line - 1):
        start = text.index("\n", start) + 1
    return start + column - 1


def _without_nul(text: str) -> str:
    """Text from Python may have a NUL in quotes, after `0'` or in a comment, but no text file can."""
    if "\0" not in text:
        return text
    pieces: list[str] = []
    position = 0
    for kind, token, start in tokenize(text):
        if "\0" in token:
            if kind == "quoted":
                escaped = quote(unquote(token))
            else:
                escaped = "0" if kind == "number" else token.replace("\0", " ")
            pieces += (text[position:start], escaped)
            position = start + len(token)
    return "".join(pieces) + text[position:]
