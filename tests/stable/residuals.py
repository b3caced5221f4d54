"""Residuals made from the reference's ground rules."""

from reference import Reference

from topdown.stable.residual import GroundRule, Residual


class Case:
    """A text's residual at its newest state. Each ground rule is an origin of its own."""

    def __init__(self, text):
        self.program = program = Reference(text).ground_rules()
        self.numbers = {atom: number for number, atom in enumerate(sorted(program.atoms), 1)}
        self.origins = program.rules + program.constraints
        rules = [
            GroundRule(self.literal(r.head), tuple(map(self.literal, r.body)), r.rank, origin, r.twin, r.fact)
            for origin, r in enumerate(self.origins)
        ]
        order = None if program.is_sequence() else frozenset(program.order)
        self.residual = Residual(len(self.numbers), rules, critical(rules), order)

    def literal(self, literal):
        return 0 if literal is None else self.numbers[literal[0]] * (1 if literal[1] else -1)

    def atoms(self, names):
        return frozenset(self.numbers[name] for name in names)

    def numbered(self, model):
        return self.atoms(atom for atom, positive in model if positive)

    def expected(self, semantics):
        return {self.numbered(model) for model in self.program.models(semantics)}


def critical(rules):
    """The atoms that a rule denies, or that lie on a loop with an odd number of negations."""
    edges = {}
    for rule in rules:
        edges.setdefault(abs(rule.head), set()).update((abs(x), x < 0) for x in rule.body)

    def on_odd_loop(atom):
        reached = new = {(atom, False)}
        while new := {(to, odd != flips) for at, odd in new for to, flips in edges.get(at, ())} - reached:
            reached = reached | new
        return (atom, True) in reached

    return frozenset({-rule.head for rule in rules if rule.head < 0} | set(filter(on_odd_loop, edges)))
