"""The instances of rules that some calls reach, and whose positive bodies might hold.

Nothing here knows of states or overriding: every rule that is ever asserted counts. The passes are repeated
until one finds nothing new.
"""

from collections import defaultdict

from reference import library
from reference.forms import Aggregate, unique
from reference.grounding import BUILTINS, bindings, number, parts, signature, substitute, succeeds, variables
from reference.unification import renamed, unify
from topdown.syntax import show
from topdown.syntax.terms import Term, Variable


def predicate(atom):
    return ("-", *signature(atom.args[0])) if signature(atom) == ("-", 1) else signature(atom)


class Calls:
    """`scope` is a state's `Scope`. `tables` has the atoms to assume for a predicate that keeps the best."""

    def __init__(self, scope, tables=None):
        self.scope, self.tables = scope, tables or {}
        self.possible = defaultdict(set)

    def solutions(self, clauses, calls=()):
        """For each (clause, binding) pair, a map from its instances to their ground bodies."""
        while True:
            before = sum(map(len, self.possible.values()))
            self.visited, self.bodies, self.hidden, self.atoms = set(), {}, set(), {}
            for call in calls:
                self.answers(call)
            found = [dict(self.instances(clause, binding)) for clause, binding in clauses]
            if sum(map(len, self.possible.values())) == before:
                return found

    def answers(self, call):
        """The instances of the call that might hold. The head of a constraint is `$violated`."""
        if not self.has_rules(call):
            return []
        call = renamed(call, "Called")
        if call not in self.visited:
            self.visited.add(call)
            for atom in self.derive(call, denying=False):
                self.possible[call].add(atom)
                self.oppose(atom)
        return list(self.possible[call])

    def has_rules(self, call):
        return is_hidden(call) or (predicate(call), False) in self.scope.rules

    def derive(self, call, denying):
        if predicate(call)[0] in self.scope.expansion.hidden:
            for clause in self.scope.expansion.hidden[predicate(call)[0]]:
                for values, body in self.instances(clause, unify(clause.head, call, {})):
                    head = substitute(clause.head, dict(values))
                    self.hidden.add((text(head), body))
                    yield head
        for rule, fired in self.scope.rules.get((predicate(call), denying), ()):
            for values, body in self.instances(rule.clause, unify(rule.clause.head, call, fired)):
                self.bodies[substitute(rule.identity, dict(values))] = body
                yield substitute(rule.clause.head, dict(values))

    def oppose(self, atom):
        """Reach the rules that can conflict with the atom's, themselves or through their twins."""
        if text(atom) in self.atoms or is_hidden(atom) or signature(atom) in self.scope.best:
            return
        self.atoms[text(atom)] = atom
        list(self.derive(atom, denying=True))
        self.answers(atom.args[0] if signature(atom) == ("-", 1) else Term("-", atom))
        if signature(atom) in self.scope.settings.functional:
            self.answers(Term(atom.name, *atom.args[:-1], Variable("Value")))

    def instances(self, clause, binding):
        if binding is None:
            return
        for solved, body in self.solve(clause.body, binding):
            values = substitute(clause.variables, solved)
            for rest in bindings(unique(values), self.scope.domain):
                yield (
                    tuple(zip(clause.variables, substitute(values, rest), strict=True)),
                    tuple(sorted(set(body))),
                )

    def solve(self, body, binding):
        """Each binding for which the body might hold, with its ground literals."""
        if not body:
            yield binding, ()
            return
        for position, outcomes in self.next_steps(body, binding):
            rest = body if position is None else body[:position] + body[position + 1 :]
            for extended, literals in outcomes:
                if extended is not None:
                    yield from ((solved, literals + more) for solved, more in self.solve(rest, extended))

    def next_steps(self, body, binding):
        """What is ready, else a ground atom or the user's, else each hidden atom in turn, else the domain."""
        for position, step in sorted(enumerate(body), key=lambda pair: isinstance(pair[1], Aggregate)):
            if (outcomes := self.ready(step, binding)) is not None:
                return [(position, outcomes)]
        atoms = {
            position: substitute(step.atom, binding)
            for position, step in enumerate(body)
            if not isinstance(step, Aggregate) and not step.negated and not self.is_fixed(step.atom)
        }
        users = [n for n, atom in atoms.items() if not (is_hidden(atom) and variables(atom))]
        chosen = [min(users, key=lambda position: freedom(atoms[position]))] if users else atoms
        if chosen:
            return [(position, self.matches(atoms[position], binding)) for position in chosen]
        ranging = self.ranging(body, binding)[:1]
        return [(None, [(unify(v, value, binding), ()) for v in ranging for value in self.scope.domain])]

    def matches(self, atom, binding):
        return [(unify(atom, found, binding), ((text(found), True),)) for found in self.answers(atom)]

    def ready(self, step, binding):
        """The outcomes of a test, a negation or an aggregate whose inputs are bound. Otherwise None."""
        if isinstance(step, Aggregate):
            inputs = substitute(step.inputs, binding)
            if variables(inputs):
                return None
            value = self.scope.aggregate(step, inputs)
            return [] if value is None else [(unify(step.result, value, binding), ())]
        atom = substitute(step.atom, binding)
        if step.negated and any(variables(binding.get(v, v)) for v in variables(step.atom) if v.name != "_"):
            return None
        if not self.is_fixed(atom):
            return [(binding, tuple((text(x), False) for x in self.answers(atom)))] if step.negated else None
        if (found := self.evaluate(atom, binding)) is None:
            return None
        found = [(extended, ()) for extended in found if extended is not None]
        return [(binding, ())] * (not found) if step.negated else found

    def is_fixed(self, atom):
        return (
            signature(atom) in BUILTINS or signature(atom) in self.scope.best or self.scope.is_library(atom)
        )

    def evaluate(self, atom, binding):
        key = signature(atom)
        if key == ("=", 2):
            return [unify(*atom.args, binding)]
        if key == ("\\=", 2) and variables(atom) and all(v.name == "_" for v in variables(atom)):
            return [binding] * (unify(*atom.args, binding) is None)
        if key == ("is", 2) and not variables(atom.args[1]):
            value = number(atom.args[1])
            return [] if value is None else [unify(atom.args[0], value, binding)]
        if key in BUILTINS:
            return None if variables(atom) else [binding] * succeeds(atom)
        if key in self.scope.best:
            found = self.tables[key] if key in self.tables else self.scope.table(key)
        else:
            found = library.instances(atom)
        return None if found is None else [unify(atom, each, binding) for each in found]

    def ranging(self, body, binding):
        """The variables that are waited for and that nothing will bind, but for the library's inputs."""
        wanted, coming = [], []
        for step in body:
            if isinstance(step, Aggregate):
                wanted += step.inputs
                coming += variables(step.result)
            elif self.scope.is_library(step.atom):
                coming += variables(step.atom)
            elif signature(step.atom) == ("is", 2) and not step.negated:
                wanted += variables(step.atom.args[1])
                coming += variables(step.atom.args[0])
            else:
                wanted += [variable for variable in variables(step.atom) if variable.name != "_"]
        coming = variables(substitute(tuple(coming), binding))
        return [v for v in variables(substitute(tuple(wanted), binding)) if v not in coming]


def is_hidden(atom):
    return signature(atom)[0].startswith("$")


def text(atom):
    return show(atom).lstrip("'") if is_hidden(atom) else show(atom)


def freedom(atom):
    """Greatest with a first argument unbound, since recursion goes down it. Then the more bound, the less."""
    unbound = [bool(variables(argument)) for argument in parts(atom)]
    return len(unbound) > 1 and unbound[0], all(unbound), len(unique(atom))
