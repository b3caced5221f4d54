"""What Tab offers: commands, states, predicates, constants, semantics and files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from topdown.cli.repl.arguments import split
from topdown.cli.repl.commands import COMMANDS, find_command
from topdown.cli.repl.constants import constants, is_offered, open_argument
from topdown.cli.repl.entries import COMMAND_WORDS, TAKE_SOURCE, significant, split_command
from topdown.cli.repl.workspace import Workspace
from topdown.core.reasoner import SEMANTICS
from topdown.errors import UsageError
from topdown.syntax import show, show_time, tokenize

_NUMBERS = 20
_CONSTANTS = 200
_TAKE_TERMS = (None, "rules", *TAKE_SOURCE)
_DIRECTIVES = ("#state", "#expect", "#hide", "#external", "#functional", "#required", "#transient")
_Offer = tuple[str, str, str]  # the text to insert, the text to show, and a remark


class EntryCompleter(Completer):
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        typed, rest = split_command(document.text_before_cursor)
        if typed is not None and not rest:
            offers = (
                (name + " " * bool(c.parameters), f":{name}", c.summary) for name, c in COMMANDS.items()
            )
            yield from _matching(typed, offers)
            return
        try:
            name = None if typed is None else find_command(typed).name
        except UsageError:
            return
        if name in ("load", "save"):
            path = re.split(r"\s", rest)[-1]
            yield from PathCompleter(expanduser=True).get_completions(Document(path), complete_event)
            return
        start, word = _last_state(rest)
        if _awaits_state(name, start):
            yield from _matching(word, self._states())
            return
        start, word = _last_word(rest)
        if name in _TAKE_TERMS and (argument := open_argument(start)):
            sources = [chapter.source for chapter in self._workspace.core.chapters]
            sources += self._workspace.given.sources if self._workspace.given else ()
            found = constants(sources, argument, word)[:_CONSTANTS]
            yield from _matching(word, ((text, text, "") for text in found))
        else:
            yield from _matching(word, self._offers(name, word))

    def _offers(self, command: str | None, word: str) -> Iterable[_Offer]:
        if command == "semantics":
            return ((name, name, "") for name in SEMANTICS)
        if command == "help":
            return ((name, name, "") for name in COMMANDS)
        if command not in _TAKE_TERMS:
            return ()
        if word.startswith("#"):
            return ((f"{each} ", each, "") for each in _DIRECTIVES)
        known = {each._replace(strong=False) for each in self._workspace.core.vocabulary.all()}
        offers = [
            (show(each.name) + "(" * (each.arity > 0 and command != "rules"), str(each), "")
            for each in sorted(known)
        ]
        return offers + [(f"{word} ", word, "") for word in COMMAND_WORDS if command == "update"]

    def _states(self) -> Iterator[_Offer]:
        states = self._workspace.kb.states
        for state in states:
            if state.name is not None:
                yield show(state.name), show(state.name), f"state {state.number}"
        # A time means the last state that has it.
        times = {show_time(state.time): state.number for state in states if state.time}
        yield from ((time, time, f"state {number}") for time, number in times.items())
        yield from (
            (str(each.number), str(each.number), "") for each in states[-_NUMBERS:] if each.name is None
        )


def _last_word(text: str) -> tuple[str, str]:
    """What comes before the word that is being typed, and that word."""
    for kind, word, start in [*tokenize(text)][-1:]:
        if kind not in ("punctuation", "operator") and start + len(word) == len(text):
            return text[:start], word
    return text, ""


def _last_state(text: str) -> tuple[str, str]:
    """As `_last_word`, where a word may be a time or a name such as 2017-budget."""
    start, word = _last_word(text)
    if word[:1] not in ("'", '"'):
        word = re.split(r"[\s,]", text)[-1]
        start = text.removesuffix(word)
    return start, word


def _awaits_state(command: str | None, text: str) -> bool:
    if command in ("at", "repair") or (command == "diff" and len(split(text)) < 2):
        return True
    before = [token.text for token in significant(text)]
    statement = before[len(before) - before[::-1].index(".") :] if "." in before else before
    if statement[:1] == ["#state"]:
        return "after" in statement
    return "holds" in statement and statement[-1] == "at"


def _matching(word: str, offers: Iterable[_Offer]) -> Iterator[Completion]:
    for text, shown, remark in offers:
        if is_offered(text, word):
            yield Completion(text, -len(word), shown, remark)
