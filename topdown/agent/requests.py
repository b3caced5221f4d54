"""The requests of a hosted agent. prolog/topdown/api/hosted.pl is the other end."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count

from topdown.agent import questions, states
from topdown.agent.refusals import Refusal, formal, wording
from topdown.agent.statements import directives
from topdown.core import Core, reasoner
from topdown.engine.externals import agents_definition
from topdown.engine.uses import fields
from topdown.errors import NoModelError, TopdownError, UsageError
from topdown.limits import Deadline
from topdown.syntax import Term, Value, canonical, compound, make_source
from topdown.translate.prolog import export

_CURRENT = 0


class Host:
    """The knowledge bases of one agent, by number. Any of its threads may ask at any time."""

    def __init__(self, current: Core, is_copy: bool) -> None:
        self._is_copy = is_copy
        self._cores = {_CURRENT: current}
        self._searches: dict[int, questions.Search] = {}
        self._numbers = count(_CURRENT + 1)
        self._limits = current.limits

    def reply(self, timed: Term) -> str:
        seconds, request = fields(timed)
        deadline = Deadline(seconds or None)
        try:
            outcome = compound("value", (self._perform(request, deadline),))
        except Refusal as refusal:
            outcome = Term("raised", *refusal.args)
        except TopdownError as error:
            outcome = Term("raised", formal(error), wording(error))
        return canonical(outcome)

    def _perform(self, request: Term, deadline: Deadline) -> Value:
        number, *arguments = fields(request)
        if request.name == "create":
            return self._create(request, deadline)
        if request.name == "end_search":
            del self._searches[number]
            return ()
        if (core := self._cores.get(number)) is None:
            raise _gone(number)
        try:
            with core.held(deadline):
                match request.name:
                    case "destroy":
                        del self._cores[number]
                        core.close()
                        return ()
                    case "fork":
                        return self._keep(core.fork(deadline))
                    case "update" if number == _CURRENT and self._is_copy:
                        message = "the update would not reach the database, which was loaded with other input"
                        hint = "give `topdown agent` the database alone, or update a fork"
                        refused = Term("permission_error", "update", "knowledge_base", "current")
                        raise Refusal(refused, wording(UsageError(message, hint=hint)))
                    case "how":
                        goal, changing, at = arguments
                        key = next(self._numbers)
                        self._searches[key] = questions.Search(core, goal, changing, at, deadline)
                        return key
                    case "next_proposal":
                        return self._searches[arguments[0]].next()
                return _REQUESTS[request.name](core, *arguments, deadline=deadline)
        except NoModelError as error:
            raise Refusal(Term("existence_error", "model", core.semantics), wording(error)) from None
        except UsageError:
            if number not in self._cores:  # another thread destroyed it while this one waited
                raise _gone(number) from None
            raise

    def _create(self, request: Term, deadline: Deadline) -> Value:
        semantics, settings = fields(request)
        if semantics not in reasoner.SEMANTICS:
            raise Refusal(Term("domain_error", Term("oneof", reasoner.SEMANTICS), semantics))
        limits = [each for each in settings if isinstance(each, Term) and each.name == "limit"]
        text = directives(each for each in settings if each not in limits)
        sources = [make_source("<options>", text)] if text else []
        return self._keep(
            Core(sources, semantics, replace(self._limits, **dict(map(fields, limits))), deadline)
        )

    def _keep(self, core: Core) -> int:
        number = next(self._numbers)
        self._cores[number] = core
        return number


def _gone(number: int) -> Refusal:
    return Refusal(Term("existence_error", "knowledge_base", Term("topdown_hosted", number)))


def _own(core: Core, deadline: Deadline) -> Value:
    return tuple(core.own)


def _export(core: Core, deadline: Deadline) -> Value:
    return export(core, deadline), "private" if core.is_private else "public"


def _define(core: Core, definition: Term, deadline: Deadline) -> Value:
    core.define(agents_definition(*fields(definition)))
    return ()


_REQUESTS: dict[str, Callable[..., Value]] = {
    "newest": states.newest,
    "states": states.listed,
    "update": states.update,
    "answers": questions.answers,
    "why": questions.why,
    "own": _own,
    "define": _define,
    "export": _export,
}
