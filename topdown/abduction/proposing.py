"""The smallest sets of facts that make a goal true. prolog/topdown/abduction/ is the other end."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from topdown.abduction.patterns import read_patterns
from topdown.abduction.search import Lead, Scope, smallest_first
from topdown.engine.store import Question, Store
from topdown.engine.uses import RuleUse, decode_literal, fields
from topdown.errors import EvaluationError, UsageError
from topdown.limits import Deadline
from topdown.syntax import (
    Atom,
    Term,
    Value,
    canonical,
    is_ground,
    match,
    show,
    show_fact,
    show_goal,
    sort_key,
    substitute,
    variables,
)
from topdown.syntax.predicates import Predicate

Proposal = tuple[Atom, ...]  # a denial is Term("not", atom)

_PATTERNS_NAMED = 6
_MOST_BLIND_CHOICES = 2_000


class Proposals(Iterator[Proposal]):
    """Proposals, smallest first, each found when it is asked for.

    If they end with none, `obstacle` is a sentence that says why.
    """

    def __init__(self, search: _Search, scope: Scope) -> None:
        self._search = search
        self._scope = scope
        self._found = search.solutions()
        self._is_first = True
        self.obstacle: str | None = None

    def __next__(self) -> Proposal:
        with self._scope() as self._search.store:
            is_first, self._is_first = self._is_first, False
            facts = next(self._found, None)
            if facts is None:
                if is_first:
                    self.obstacle = self._search.obstacle()
                raise StopIteration
        return _ordered(facts)


def proposals(
    scope: Scope,
    state: int,
    question: Question,
    changing: Iterable[str | Term] | str | Term | None,
    semantics: str,
    deadline: Deadline,
) -> Proposals:
    if semantics != "wf":
        message = f"`how` is defined under wf, and not under {semantics}"
        hint = (
            "a change can add or remove whole stable models, so no one change makes a goal true; ask under wf"
        )
        raise UsageError(message, hint=hint)
    patterns = None if changing is None else read_patterns(changing)
    return Proposals(_Search(state, question, patterns, deadline), scope)


def show_proposal(proposal: Iterable[Atom]) -> str:
    """The text of an update that makes the changes."""
    return " ".join(map(show_fact, proposal))


def _ordered(facts: Iterable[Atom]) -> Proposal:
    def key(fact: Atom) -> tuple[Predicate, tuple[Any, ...]]:
        atom = decode_literal(fact).atom
        return Predicate.of(atom), sort_key(atom)

    return tuple(sorted(facts, key=key))


class _Search:
    store: Store  # of the scope that was entered last

    def __init__(
        self, state: int, question: Question, patterns: Sequence[Atom] | None, deadline: Deadline
    ) -> None:
        self._state = state
        self._question = question
        self._goal = question.encoded()
        self._deadline = deadline
        self._patterns = patterns
        self._is_default = patterns is None
        self._terms: Sequence[Value] | None = None
        self._constraint: RuleUse | None = None
        self._override: RuleUse | None = None
        self._error: EvaluationError | None = None

    def solutions(self) -> Iterator[frozenset[Atom]]:
        hint = "narrow what may change with --changing"
        yield from smallest_first(self._trial, self.store.limits, self._deadline, hint)

    def _ask(self, request: str, *arguments: str) -> Any:
        text = f"{request}({','.join([str(self._state), self._goal, *arguments])})"
        return self.store.ask(text, self._deadline, self._question)

    def _trial(self, facts: frozenset[Atom]) -> Iterator[Lead[Atom]] | None:
        if any(Term("not", fact) in facts for fact in facts):
            return iter(())
        listed = canonical(_ordered(facts))
        try:
            verdict = self._ask("try_proposal", listed)
        except EvaluationError as error:  # such as a name from the domain where a rule adds up numbers
            if not facts:
                raise
            self._error = self._error or error
            return iter(())
        if verdict == "works":
            return None
        if verdict != "fails" and not self._constraint:
            self._constraint = self.store.use(fields(verdict)[0])
        return self._leads(listed)

    def _leads(self, facts: str) -> Iterator[Lead[Atom]]:
        if self._patterns is None:
            self._patterns = self._ask("default_patterns")
        patterns = canonical(tuple(self._patterns))
        stage: Any = Term("stage", 1, "shallow")
        while stage != "none":
            size = fields(stage)[0]
            yield Lead(size)
            reply = self._ask("proposal_options", patterns, facts, canonical(stage))
            options, stage, obstacles, blind = fields(reply)
            if obstacles and not self._override:
                self._override = self.store.use(obstacles[0])
            for option in options:
                if blind == "true":
                    self._refuse_if_vast(*fields(option))
                yield from (Lead(size, ground) for ground in self._instances(*fields(option)))

    def _refuse_if_vast(self, facts: Any, places: Any) -> None:
        """An aggregate's result does not say which term would change it, so each would have to be tried."""
        if places and (choices := len(self._domain()) ** len(variables(places))) > _MOST_BLIND_CHOICES:
            fact = next(fact for fact in facts if not is_ground(fact))
            name = Predicate.of(decode_literal(fact).atom)
            message = (
                f"an aggregate depends on {name}, and `how` cannot choose among {choices:,} new facts of it"
            )
            hint = "name the facts that may change, with their values: --changing 'earns(ann,job,30000)'"
            raise UsageError(message, hint=hint)

    def _domain(self) -> Sequence[Value]:
        if self._terms is None:
            self._terms = self._ask("proposal_terms")
        return self._terms

    def _instances(self, facts: Any, places: Any) -> Iterator[Proposal]:
        """The facts, for each way to match their open places with terms of the domain."""
        if not places:
            yield facts
            return
        for term in self._deadline.watch(self._domain()):
            if (bindings := match(places[0], term)) is not None:
                yield from self._instances(substitute(facts, bindings), substitute(places[1:], bindings))

    def obstacle(self) -> str:
        goal = show_goal(self._question.literals)
        if use := self._constraint:
            example = f"`{use.text}`  [{use.where()}]"
            return f"each change that makes {goal} true violates a constraint, such as {example}"
        if use := self._override:
            return f"`{use.text}` overrides what {goal} needs, whatever is changed  [{use.where()}]"
        if self._error:
            return f"no change makes {goal} true, and some lead to an error: {self._error.message}"
        names = list(map(show, self._patterns or ()))
        if self._is_default:
            changed = "the predicates that have only facts"
        elif not names:
            return f"{goal} is not true, and nothing may change"
        else:
            changed = ", ".join(names[:_PATTERNS_NAMED]) + ", ..." * (len(names) > _PATTERNS_NAMED)
        return f"no change to {changed} makes {goal} true; `why` shows what else it needs"
