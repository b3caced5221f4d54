"""Whether an update may be stored. A stored history only grows, so a mistake in it is there for good."""

from __future__ import annotations

from topdown.checks.findings import new_contradictions
from topdown.core import Core
from topdown.errors import EvaluationError, IntegrityError, LimitError, NoModelError
from topdown.limits import Deadline

_FORCE = "store it all the same with `topdown update --force`, or force=True in Python"


def admit(core: Core, first: int, deadline: Deadline) -> None:
    """Refuse the states from `first` on, if they bring a conflict, violate a constraint or leave no model."""
    try:
        if core.semantics == "wf" or not _has_model(core, first, deadline):
            _refuse_contradictions(core, first, deadline)
    except (EvaluationError, LimitError) as error:
        error.message = f"the update was not stored, because it could not be checked: {error.message}"
        error.hint = f"{error.hint}; or {_FORCE}" if error.hint else _FORCE
        raise


def _has_model(core: Core, first: int, deadline: Deadline) -> bool:
    """If the last state has none, the update is to blame unless a state that it follows had none either."""
    try:
        core.require_model(len(core.timeline), core.semantics, deadline)
    except NoModelError as error:
        try:
            for parent in core.timeline.state(first).parents:
                core.require_model(parent, core.semantics, deadline)
        except NoModelError:
            return False
        error.hint = f"the update was not stored; mend it, or {_FORCE}"
        raise
    return True


def _refuse_contradictions(core: Core, first: int, deadline: Deadline) -> None:
    findings = list(new_contradictions(core.store, first, len(core.timeline), deadline))
    if findings:
        others = f" (and {len(findings) - 1:,} more)" if findings[1:] else ""
        rules = "".join(f"\n    {use}" for use in findings[0].rules)
        message = f"the update was not stored: {findings[0].message}{others}{rules}"
        error = IntegrityError(message, findings[0].place, f"mend it, or {_FORCE}")
        error.findings = findings
        raise error
