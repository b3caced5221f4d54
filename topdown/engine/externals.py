"""Python functions as external predicates. prolog/topdown/eval/externals.pl decides when they are called.

A function runs on the thread that asked the question, so it can use that thread's connections. Under a
timeout it runs on that thread's deputy.
"""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple

from topdown.engine import encoding, runtime
from topdown.engine.deputy import call_within
from topdown.engine.store import Store
from topdown.engine.worker import answering
from topdown.errors import EvaluationError, LimitError, UsageError
from topdown.limits import NEVER, Deadline, Limits, how_to_raise
from topdown.syntax import (
    Declaration,
    Term,
    Value,
    Variable,
    canonical,
    check_value,
    is_ground,
    make_source,
    read_external,
    show,
    show_declaration,
)

_SHOWN = 80  # characters
_OTHER_THREAD = "can only be used in that same thread"  # as sqlite3 says

_Inputs = tuple[Value, ...]

_numbers = count()
_suppliers: weakref.WeakValueDictionary[int, _Supplier] = weakref.WeakValueDictionary()


class Definition(NamedTuple):
    """The arguments of one `define`."""

    spec: str
    function: Callable[..., Any]
    pure: bool


class Externals:
    """The functions of one knowledge base."""

    def __init__(self, store: Store, limits: Limits) -> None:
        self._store, self._limits = store, limits
        self._suppliers: dict[tuple[str, int], _Supplier] = {}
        # Their directives, each with the number of the chapter that is to end with it if no text has it.
        self.unwritten: dict[str, int] = {}

    @property
    def definitions(self) -> list[Definition]:
        return [supplier.definition for supplier in self._suppliers.values()]

    def define(self, definition: Definition, chapter: int, deadline: Deadline) -> None:
        """`chapter` is the number of the next one."""
        spec, function, pure = definition
        if not isinstance(spec, str):
            hint = 'write its modes, as in "distance(+,+,-)"'
            raise UsageError(f"an external predicate is given as text, not {type(spec).__name__}", hint=hint)
        if not callable(function):
            raise UsageError(f"an external predicate needs a function, not {type(function).__name__}")
        declared = read_external(make_source("<define>", spec))
        supplier = _Supplier(definition, declared, self._limits)
        _suppliers[number := next(_numbers)] = supplier
        runtime.respond_with(_respond)
        self._store.ask(f"define({supplier.head},{'pure' if pure else 'impure'},{number})", deadline)
        self._suppliers[declared.name, declared.arity] = supplier
        self.unwritten.setdefault(show_declaration(declared), chapter)

    def in_conditions(self, deadline: Deadline) -> list[str]:
        """The specs of the pure functions that commands' conditions depend on."""
        return [
            each.definition.spec
            for each in self._suppliers.values()
            if each.definition.pure and self._store.ask(f"condition_reaches({each.head})", deadline) == "yes"
        ]

    def rewind(self, chapters: int) -> None:
        """Only so many chapters are left."""
        self.unwritten = {directive: min(number, chapters) for directive, number in self.unwritten.items()}

    def postpone(self, chapter: int) -> None:
        """That chapter was written by another process, so the next is to have its directives."""
        self.unwritten = {
            directive: number + (number == chapter) for directive, number in self.unwritten.items()
        }

    def fork(self, store: Store) -> Externals:
        """For a fork of the store, which has taken its suppliers over."""
        fork = Externals(store, self._limits)
        fork._suppliers, fork.unwritten = dict(self._suppliers), dict(self.unwritten)
        return fork

    @contextmanager
    def in_condition(self) -> Iterator[None]:
        """Refuse impure predicates in the questions of the block, which loading would ask again."""
        if not self._suppliers:
            yield
            return
        try:
            self._store.ask("in_condition(true)", NEVER)
            yield
        finally:
            self._store.ask("in_condition(false)", NEVER)


@contextmanager
def promised(store: Store, declarations: Iterable[Declaration]) -> Iterator[None]:
    """Let the externals that the next state declares hold already, for its commands' conditions."""
    externals = [each for each in declarations if each.kind == "external"]
    if not externals:
        yield
        return
    terms = [encoding.declaration(each, store.source_number(each.place)) for each in externals]
    try:
        store.ask(f"promise([{','.join(terms)}])", NEVER)
        yield
    finally:
        store.ask("promise([])", NEVER)


def agents_definition(name: str, modes: tuple[str, ...], purity: str, number: int) -> Definition:
    """For the arguments of what `hosted_definition/4` gives."""
    spec = f"{canonical(name)}({','.join(modes)})" if modes else canonical(name)
    return Definition(spec, _Closure(number), purity == "pure")


@dataclass(frozen=True)
class _Closure:
    """An agent's predicate. It always runs on the agent's thread, where Prolog's own time limit stops it."""

    number: int

    def __call__(self, *inputs: Value) -> Any:
        try:
            return runtime.ask_agent(f"rows({self.number},{canonical(inputs)})")
        except runtime.PrologFault as fault:
            raise runtime.PrologFault(show(fault.term)) from None


def is_unsupplied(error: BaseException) -> bool:
    """Whether the error is that an external predicate was reached, and has no function."""
    match getattr(error.__context__, "term", None):
        case Term("error", (Term("existence_error", ("external", _)), _)):
            return True
    return False


def _respond(question: tuple[int, _Inputs], deadline: Deadline) -> str:
    number, inputs = question
    supplier = _suppliers[number]

    def answer() -> str:
        with answering():
            return canonical(tuple(supplier.rows(inputs, deadline)))

    try:
        return call_within(NEVER if isinstance(supplier.definition.function, _Closure) else deadline, answer)
    except EvaluationError as error:
        deadline.check()
        if deadline.remaining() and _OTHER_THREAD in str(error.__cause__):
            error.hint = "under a timeout it runs on another thread: connect with check_same_thread=False"
        raise


class _Supplier:
    def __init__(self, definition: Definition, declared: Declaration, limits: Limits) -> None:
        self.definition = definition
        self.head = f"{canonical(declared.name)},{canonical(declared.modes)}"
        self._name, self._modes = declared.name, declared.modes
        self._width = declared.modes.count("-")
        self._limits = limits

    def rows(self, call: _Inputs, deadline: Deadline) -> Iterator[tuple[Value, ...]]:
        """The outputs for the inputs of a call, checked."""
        amounts: set[tuple[Value, ...]] = set()
        for number, row in enumerate(self._returned(call)):
            deadline.check()
            if number == self._limits.steps:
                message = f"the function for {self._shown(call)} gave more than {number:,} rows"
                raise LimitError(message, hint=how_to_raise("steps"), limit="steps")
            values = self._checked(call, row)
            if values in amounts and not isinstance(self.definition.function, _Closure):
                shown = _short(",".join(map(show, values)))
                message = f"the function for {self._shown(call)} gave the row ({shown}) twice"
                hint = "a sum would count it once: add a column that tells the rows apart, or return a set"
                raise EvaluationError(message, hint=hint)
            if any(isinstance(value, int | float) for value in values):
                amounts.add(values)
            yield values

    def _returned(self, call: _Inputs) -> Iterator[object]:
        try:
            result = self.definition.function(*call)
            if hasattr(result, "columns") or hasattr(result, "fetchmany"):
                from topdown.tables import returned_rows

                result = returned_rows(result)
            if _is_collection(result) and not isinstance(result, Mapping):
                yield from result
                return
            if not self._width and result in (True, False):
                yield from [()] if result else []
                return
        except Exception as error:
            cause = f"{type(error).__name__}: {getattr(error, 'message', error)}".removesuffix(": ")
            raise EvaluationError(f"the function for {self._shown(call)} raised {cause}") from error
        raise self._misfit(call, f"returned {_short(repr(result))}")

    def _checked(self, call: _Inputs, row: Any) -> tuple[Value, ...]:
        cells = tuple(row) if _is_collection(row) and not isinstance(row, Mapping | Set) else None
        if cells is None or len(cells) != self._width:
            raise self._misfit(call, f"gave the row {_short(repr(row))}")
        try:
            values = tuple(check_value(cell, self._limits) for cell in cells)
        except UsageError as error:
            message = f"the function for {self._shown(call)} gave a bad value: {error.message}"
            raise EvaluationError(message, hint=error.hint) from None
        if not is_ground(values):
            raise self._misfit(call, "gave a value with a variable in it")
        return values

    def _misfit(self, call: _Inputs, what: str) -> EvaluationError:
        example = ", ".join(["value"] * self._width) + "," * (self._width == 1)
        rows = f"return a list of rows, as [({example})], or [] if there is none"
        hint = rows if self._width else "return True or False"
        return EvaluationError(f"the function for {self._shown(call)} {what}", hint=hint)

    def _shown(self, call: _Inputs) -> str:
        inputs = iter(call)
        arguments = [next(inputs) if mode == "+" else Variable("_") for mode in self._modes]
        return _short(show(Term(self._name, *arguments) if arguments else self._name))


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | bytearray)


def _short(text: str) -> str:
    return text if len(text) <= _SHOWN else text[: _SHOWN - 3] + "..."
