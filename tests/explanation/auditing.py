"""Holding each claim of an explanation against the brute-force reference."""

from graphlib import TopologicalSorter

from reference.grounding import signature, succeeds, written_values
from reference.translation import Translation

from topdown.syntax import (
    Action,
    Term,
    is_builtin,
    is_ground,
    make_source,
    match,
    read_document,
    read_goal,
    show_command,
    show_literal,
    substitute,
    unify,
)

FLIPPED = {"true": "false", "false": "true"}
KINDS = {
    "true": {"derived", "upheld"},
    "undefined": {"derived", "threatened"},
    "contradictory": {"derived", "conflict", "contested"},
    "false": {"failed", "overridden", "opposed", "retracted", "ended", "denied", "waived", "more"}
    | {"unfired", "cancelled"},
}


def literals(text):
    return read_goal(make_source("<test>", text)).literals


def rule_of(text):
    return read_document(make_source("<test>", text + "."), bulk=False).states[0].statements[0].rule


def as_term(rule):
    return tuple((int(literal.negated), literal.atom) for literal in (rule.head, *rule.body))


def opposite(atom):
    return atom.args[0] if signature(atom) == ("-", 1) else Term("-", atom)


class Audit:
    def __init__(self, reference, explanation):
        self.reference, self.explanation = reference, explanation
        self.state, self.steps = explanation.state, explanation.steps
        self.under_wf = explanation.model is None
        commands = [each for block in reference.commands.values() for each in block]
        commands += reference.settings.background
        self.written = {(each.place.line, each.place.column): each for each in commands}
        self.predicates = {
            signature(x.atom) for c in commands for x in (c.rule.head, *c.rule.body, *c.condition) if x
        } | {signature(x.atom) for x in literals(explanation.query)}

    def run(self):
        assert self.explanation.truth.value == self.truth(self.explanation.query)
        assert len({step.atom for step in self.steps[1:]}) == len(self.steps) - 1
        for reason in self.steps[0].reasons:
            self.check_links(reason.premises)
        for step in self.steps[1:]:
            self.check_step(step)
        self.check_one_model()
        self.check_no_circle()
        self.check_loops()

    def truth(self, goal, at=None):
        found = {truth for _, truth in self.reference.answers(goal, self.state if at is None else at)}
        return next((each for each in ("true", "contradictory", "undefined") if each in found), "false")

    def check_step(self, step):
        (literal,) = literals(step.atom)
        assert signature(literal.atom) in self.predicates, "a helper atom"
        if self.under_wf:
            assert step.truth.value == self.truth(step.atom)
        if step.truth.value != "false" and (self.under_wf or step.truth):
            assert [reason.kind for reason in step.reasons[1:]] in ([], ["upheld"])
        elif step.truth.value == "false" and is_ground(literal):
            self.check_complete(step, literal.atom)
        for reason in step.reasons:
            assert reason.kind in KINDS[step.truth.value]
            self.check_links(reason.premises + reason.other_premises)
            if reason.rule:
                head = self.real_instance(reason.rule).head
                assert not head.negated
                assert unify(literal.atom, head.atom) is not None
            getattr(self, reason.kind)(step, reason)

    def check_links(self, premises):
        for premise in premises:
            (literal,) = literals(premise.literal)
            assert (premise.step is None) == is_builtin(literal.atom)
            if premise.step is not None:
                assert match(literal.atom, literals(self.steps[premise.step].atom)[0].atom) is not None

    def check_complete(self, step, atom):
        """Each rule that stands alone, and could give the atom, is accounted for."""
        if any(reason.kind == "more" for reason in step.reasons):
            return
        told = [as_term(rule_of(reason.rule.text)) for reason in step.reasons if reason.rule]
        for state in self.reference.seen(self.state):
            for command in self.reference.commands[state]:
                head = command.rule.head
                gives = command.action is Action.ASSERT and head and not head.negated
                if gives and command.plain and match(head.atom, atom) is not None:
                    bound = as_term(substitute(command.rule, match(head.atom, atom)))
                    assert any(match(each, bound) is not None for each in told), show_command(command)

    def real_instance(self, use):
        """The instance, which must be one of the statement at that place, in a state that is seen."""
        instance = rule_of(use.instance)
        assert use.state in self.reference.seen(self.state)
        if use.command == "#drop_conflicts":
            assert self.reference.settings.drop_conflicts
            return instance
        command = self.written[use.place.line, use.place.column]
        assert match(as_term(command.rule), as_term(instance)) is not None
        assert use.command == (None if command.plain else show_command(command))
        if any(command is each for each in self.reference.settings.background):
            assert use.state == self.state
        elif not command.persistent and self.reference.settings.dialect != "lups":
            assert any(command is each for each in self.reference.commands[use.state])
        return instance

    def value(self, premise):
        (literal,) = literals(premise.literal)
        if premise.step is None:
            return "true" if succeeds(literal.atom) != literal.negated else "false"
        truth = self.steps[premise.step].truth.value
        return FLIPPED.get(truth, truth) if literal.negated else truth

    def body_values(self, use, premises):
        """The values of the premises, which must be the whole body."""
        assert [each.literal for each in premises] == list(map(show_literal, rule_of(use.instance).body))
        return set(map(self.value, premises))

    def is_before(self, earlier, later):
        return earlier != later and earlier in self.reference.seen(later)

    def opponent(self, reason, step):
        """The values in the body of the other rule, which must conclude the contrary."""
        head = self.real_instance(reason.other).head
        atom = rule_of(reason.rule.instance).head.atom if reason.rule else literals(step.atom)[0].atom
        assert head.atom == (atom if head.negated else opposite(atom))
        return self.body_values(reason.other, reason.other_premises)

    def derived(self, step, reason):
        values = self.body_values(reason.rule, reason.premises)
        assert values <= {"true", "contradictory" if step.reasons[1:] else step.truth.value}
        assert step.truth or step.truth.value in values, "nothing shows why it is not simply true"

    def upheld(self, step, reason):
        assert self.body_values(reason.rule, reason.premises) <= {"true", "undefined"}

    def threatened(self, step, reason):
        assert self.body_values(reason.rule, reason.premises) <= {"true"}
        assert "undefined" in self.opponent(reason, step)

    def conflict(self, step, reason):
        assert self.body_values(reason.rule, reason.premises) <= {"true", "contradictory"}
        assert self.opponent(reason, step) <= {"true", "contradictory"}
        assert not self.is_before(reason.other.state, reason.rule.state)

    def contested(self, step, reason):
        self.retracted(step, reason)

    def failed(self, step, reason):
        values = set(map(self.value, reason.premises))
        body = set(map(show_literal, rule_of(reason.rule.instance).body))
        assert {each.literal for each in reason.premises} <= body
        assert (
            "false" in values
            or values == {"undefined", "contradictory"}
            or not self.reference.domain(self.state)
        )

    def overridden(self, step, reason):
        assert self.opponent(reason, step) <= ({"true", "contradictory"} if self.under_wf else {"true"})
        if reason.other.command == "#drop_conflicts":
            assert reason.rule.state in self.reference.seen(reason.other.state)
        else:
            assert self.is_before(reason.rule.state, reason.other.state)

    def opposed(self, step, reason):
        assert "false" not in self.opponent(reason, step)
        assert not self.is_before(reason.other.state, reason.rule.state)

    def denied(self, step, reason):
        assert self.opponent(reason, step) == set()

    def retracted(self, step, reason):
        assert (
            match(as_term(self.real_instance(reason.other)), as_term(rule_of(reason.rule.instance)))
            is not None
        )
        assert not self.is_before(reason.other.state, reason.rule.state)
        command = self.written[reason.other.place.line, reason.other.place.column]
        assert command.action is Action.RETRACT or self.reference.settings.dialect == "lups"

    def ended(self, step, reason):
        command = self.written[reason.rule.place.line, reason.rule.place.column]
        assert command.event or signature(command.rule.head.atom) in self.reference.settings.transient
        assert reason.rule.state != self.state or self.reference.settings.drop_conflicts

    def instances(self, use, fired):
        """The reference's instances of the use: those that fired at its state, or those that still stand."""
        rule = rule_of(use.instance)
        command = self.written[use.place.line, use.place.column]
        called = frozenset(written_values([rule.head]))
        translation = Translation(
            self.reference, self.state, frozenset(self.reference.domain(self.state)), called
        )
        pool = translation.fired[use.state] if fired else translation.persistent[self.state]
        return [
            one
            for one in pool
            if one.command == command and match(rule.head.atom, one.rule[0][0].atom) is not None
        ]

    def unfired(self, step, reason):
        assert not self.instances(reason.rule, fired=True)
        if condition := reason.condition:
            assert (condition.state,) == self.reference.parents[reason.rule.state]
            assert not condition.truth
            Audit(self.reference, condition).run()

    def cancelled(self, step, reason):
        assert not self.instances(reason.rule, fired=False)
        if reason.other:
            self.real_instance(reason.other)
            command = self.written[reason.other.place.line, reason.other.place.column]
            lups = self.reference.settings.dialect == "lups"
            assert command.action is Action.CANCEL_ASSERT or command.persistent or lups
            assert reason.rule.state in self.reference.seen(reason.other.state)

    def waived(self, step, reason):
        assert self.explanation.semantics == "kripke"
        assert not rule_of(reason.rule.instance).body

    def more(self, step, reason):
        assert len(step.reasons) > 5

    def check_one_model(self):
        if self.under_wf:
            return
        true = {*self.explanation.model, *(step.atom for step in self.steps[1:] if step.truth)}
        false = {*self.explanation.outside, *(s.atom for s in self.steps[1:] if s.truth.value == "false")}
        assert any(true <= model and not false & model for model in self.reference.models(self.state))

    def check_loops(self):
        """Each undefined atom rests on another, so that following them ends in a loop."""
        for step in self.steps[1:]:
            if self.under_wf and step.truth.value == "undefined":
                (reason,) = step.reasons
                assert "undefined" in map(self.value, reason.premises + reason.other_premises)

    def check_no_circle(self):
        """What is proved does not rest on itself."""
        proved = ("true", "contradictory")
        graph = {
            number: [p.step for p in step.reasons[0].premises if p.step and not p.literal.startswith("not ")]
            for number, step in enumerate(self.steps)
            if number and step.truth.value in proved
        }
        TopologicalSorter(graph).prepare()
