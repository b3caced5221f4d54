"""The chapters of a knowledge base as one text, in the words in which they were given."""

from __future__ import annotations

from topdown.core import Chapter, Core
from topdown.limits import NEVER, Deadline
from topdown.places import Source
from topdown.syntax import StateRun, read_document, show, show_declaration, show_time, tokenize
from topdown.syntax.quoting import quote, show_atom, unquote
from topdown.syntax.tokens import statement_tokens

_HEADING = "#state"


def whole_text(core: Core) -> str:
    """A text that loads as the same states. That of the first chapter is a prefix of it."""
    text = "".join(chapter_text(core, number) for number in range(len(core.chapters)))
    if len(core.chapters) == 1 and text == f"{core.chapters[0].source.text}\n":
        text = text[:-1]
    if last := due_directives(core, len(core.chapters)):
        return in_lines(text) + last
    return text


def rule_file_text(core: Core) -> str:
    """The whole text, with the semantics unless it names that already. A database has it apart."""
    named = [each.document.semantics for each in core.chapters if each.document and each.document.semantics]
    if core.semantics == ["wf", *named][-1]:
        return whole_text(core)
    return f"{in_lines(whole_text(core))}#semantics {core.semantics}.\n"


def chapter_text(core: Core, number: int) -> str:
    """What a chapter adds to the whole text, in whole lines, since the last may end in a comment."""
    chapter = core.chapters[number]
    following = core.chapters[number + 1 : number + 2]
    has_states = chapter.first_state < (following[0].first_state if following else len(core.timeline) + 1)
    text = _headed(core, chapter) if has_states and (number or chapter.is_update) else chapter.source.text
    return _without_nul(in_lines(text)) + due_directives(core, number)


def in_lines(text: str) -> str:
    return text if text[-1:] in ("", "\n") else f"{text}\n"


def due_directives(core: Core, chapter: int) -> str:
    """Those of externals that were only defined. Without them, their predicates would load as false."""
    due = [directive for directive, number in core.externals.unwritten.items() if number == chapter]
    written = set(map(show_declaration, core.declarations)) if due else ()
    return "".join(f"{directive}.\n" for directive in due if directive not in written)


def added_states(text: str, old: str, core: Core, deadline: Deadline) -> int | None:
    """How many states the text adds to the old one. None unless it is what updates could add."""
    if not old or text == old:
        return 0 if old else len(core.timeline)
    if not text.startswith(old):
        return None
    rest = Source("", text[len(old) :])
    document = read_document(
        rest, dialect=core.settings.dialect, own=core.own, limits=core.limits, deadline=deadline
    )
    places = [state.place for state in document.states[:1]]
    if document.settings.place or not all(
        rest.text.startswith(_HEADING, _offset(rest.text, place.line, place.column)) for place in places
    ):
        return None
    return sum(state.count if isinstance(state, StateRun) else 1 for state in document.states)


def _headed(core: Core, chapter: Chapter) -> str:
    """The chapter's text, with a `#state` for its first state that says all that was given apart."""
    text = chapter.source.text
    name = "" if chapter.name is None else f" {show_name(chapter.name)}"
    states = map(core.timeline.state, chapter.parents)
    parents = ", ".join(show(each.number) if each.name is None else show_name(each.name) for each in states)
    time = "" if chapter.time is None else f" on {show_time(chapter.time)}"
    rest = time + (parents and f" after {parents}")
    record = core.timeline.record(chapter.first_state)
    if record is None and not name and not rest:  # a run of states, which begins with a `#state`
        return text
    start = _offset(text, record.block.place.line, record.block.place.column) if record else 0
    if not text.startswith(_HEADING, start):
        return f"{_HEADING}{name}{rest}.\n{text}"
    if not name and not rest:
        return text
    middle, stop = start + len(_HEADING), statement_tokens(text, start, core.limits, NEVER)[-1][2]
    return text[:middle] + name + text[middle:stop] + rest + text[stop:]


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
