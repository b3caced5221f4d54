"""What a state does, once the conditions of its commands have been asked."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

from topdown.syntax import Command, Rule, Value, Variable


class Effect(Enum):
    ASSERT = "assert"
    RETRACT = "retract"
    ASSERT_EVENT = "assert_event"
    RETRACT_EVENT = "retract_event"
    # The original LUPS undoes `retract event` with a fact in the next state.
    SUSPEND = "suspend"
    REINSTATE = "reinstate"


@dataclass(frozen=True, slots=True)
class Exceptions:
    """The instances of a rule in which `variables` match one of `patterns`."""

    variables: tuple[Variable, ...]
    patterns: tuple[tuple[Value, ...], ...]


@dataclass(frozen=True, slots=True)
class Change:
    """An instance of a command's rule that a state asserts or retracts, less the `exceptions`."""

    effect: Effect
    rule: Rule
    command: Command
    exceptions: Exceptions | None = None
    since: int = 0  # a reinstatement brings back what was in force just before this state
