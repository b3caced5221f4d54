"""Random programs with computed arguments and lists, of the kinds that Prolog's and clingo's users write.

Each argument has a type, `int` or `list`, so that no program raises an error. Each generator gives
the text of a program and its goals.
"""

from typing import NamedTuple

TYPES = ("int", "int", "list")
COMPARISONS = ("<", "=<", ">", ">=", "=\\=")


def constant(rng, kind):
    if kind == "int":
        return str(rng.randrange(6))
    return f"[{','.join(str(rng.randrange(6)) for _ in range(rng.randrange(5)))}]"


class Body:
    """The goals of a rule so far, and the variables of each type that they have bound."""

    def __init__(self, rng):
        self.rng, self.goals, self.bound, self.count = rng, [], {"int": [], "list": []}, 0

    def new(self, kind):
        self.count += 1
        self.bound[kind].append(f"{kind[0].upper()}{self.count}")
        return self.bound[kind][-1]

    def old(self, kind):
        """A value, which is most often one of the latest variables."""
        known = self.bound[kind]
        return self.rng.choice(known[-3:]) if known and self.rng.random() < 0.9 else constant(self.rng, kind)

    def expression(self):
        a, b, n = self.old("int"), self.old("int"), self.rng.randint(2, 5)
        return self.rng.choice(
            (f"{a}+1", f"{a}-1", f"{a}+{b}", f"{a}-{b}", f"({a}*{n}+{b}) rem 7", f"{a} // {n}")
        )

    def comparison(self):
        return f"{self.old('int')} {self.rng.choice(COMPARISONS)} {self.expression()}"

    def compute(self):
        expression = self.expression()
        self.goals.append(f"{self.new('int')} is {expression}")

    def argument(self, kind):
        if kind == "list" and self.rng.random() < 0.3:
            return f"[{self.old('int')}|{self.old('list')}]"
        return self.old(kind)


class Procedure(NamedTuple):
    """It recurses on its first argument, carries its second, and answers in its third."""

    name: str
    types: tuple


def procedures(rng):
    """Procedures that call earlier ones, and end in Prolog because their first arguments run out."""
    known, clauses = [], []
    for name in ("alpha", "bravo", "delta", "gamma")[: rng.randint(1, 4)]:
        scheme = rng.choice(("down", "half", "up", "tail", "tail", "choose"))
        first = "list" if scheme in ("tail", "choose") else "int"
        own = Procedure(name, (first, rng.choice(TYPES), rng.choice(TYPES)))
        clauses += [_clause(rng, own, scheme, known, False)]
        clauses += [_clause(rng, own, scheme, known, True) for _ in range(rng.choice((1, 1, 2)))]
        known.append(own)
    asked = [known[-1], known[-1], rng.choice(known)]
    goals = [f"{name}({constant(rng, a)},{constant(rng, b)},X)" for name, (a, b, _) in asked]
    return "".join(f"{clause}.\n" for clause in clauses), goals


def _clause(rng, own, scheme, known, recurses):
    body = Body(rng)
    _, carried_type, result_type = own.types
    first, smaller = _step(body, scheme) if recurses else (_end(body, scheme), None)
    carried = body.new(carried_type)
    _add_goals(body, known)
    if recurses and rng.random() < 0.4:
        body.goals.append(f"{own.name}({smaller},{body.argument(carried_type)},Result)")
        result = f"[{body.old('int')}|Result]" if result_type == "list" and rng.random() < 0.5 else "Result"
    else:
        for _ in range(recurses * rng.choice((1, 1, 1, 2))):
            body.goals.append(f"{own.name}({smaller},{body.argument(carried_type)},{body.new(result_type)})")
        _add_goals(body, known)
        result = body.argument(result_type)
    return f"{own.name}({first},{carried},{result}) :- {', '.join(body.goals) or 'true'}"


def _end(body, scheme):
    if scheme == "up":
        body.goals.append(f"{body.new('int')} >= 6")
        return body.bound["int"][-1]
    return "[]" if scheme in ("tail", "choose") else "0"


def _step(body, scheme):
    """The first argument of a recursive clause, and that of its recursive calls."""
    if scheme == "tail":
        head, tail = body.new("int"), body.new("list")
        return f"[{head}|{tail}]", tail
    if scheme == "choose":
        whole, chosen, rest = body.new("list"), body.new("int"), body.new("list")
        body.goals.append(f"select({chosen},{whole},{rest})")
        return whole, rest
    now, then = body.new("int"), body.new("int")
    guard, change = {"down": ("> 0", "-1"), "half": ("> 0", " // 2"), "up": ("< 6", "+1")}[scheme]
    body.goals += [f"{now} {guard}", f"{then} is {now}{change}"]
    return now, then


def _add_goals(body, known):
    rng = body.rng
    for _ in range(rng.choice((0, 0, 1, 1, 2))):
        choice = rng.choice(("compute", "compute", "test", "branch", "library", *["call"] * 3 * bool(known)))
        if choice == "compute":
            body.compute()
        elif choice == "test":
            body.goals.append(body.comparison())
        elif choice == "branch":
            test, one, other, result = (
                body.comparison(),
                body.expression(),
                body.expression(),
                body.new("int"),
            )
            body.goals.append(f"({test} -> {result} is {one} ; {result} is {other})")
        elif choice == "library":
            body.goals.append(_library_call(body))
        else:
            body.goals.append(_call(body, rng.choice(known)))


def _library_call(body):
    items, more, number = body.argument("list"), body.old("list"), body.old("int")
    pattern, *outputs = body.rng.choice(
        (
            (f"member({{}},{items})", "int"),
            (f"length({items},{{}})", "int"),
            (f"sum_list({items},{{}})", "int"),
            (f"between({number},3,{{}})", "int"),
            (f"reverse({items},{{}})", "list"),
            (f"append({items},{more},{{}})", "list"),
            (f"append({{}},{{}},{items})", "list", "list"),
        )
    )
    return pattern.format(*map(body.new, outputs))


def _call(body, procedure):
    name, (first, carried, result) = procedure
    start = f"{name}({body.argument(first)},{body.argument(carried)},"
    way = body.rng.choice(("answer", "answer", "answer", "test", "deny", "collect"))
    if way == "collect" and result == "int":
        own = f"Each{body.count}"
        return f"aggregate_all(set({own}), {start}{own}), {body.new('list')})"
    if way in ("test", "deny"):
        return "\\+ " * (way == "deny") + f"{start}{body.old(result)})"
    return f"{start}{body.new(result)})"


def relations(rng):
    """Relations in strata, computed upwards from facts, with bodies in any order. Some never stop growing."""
    names = ("alpha", "bravo", "delta", "gamma")[: rng.randint(2, 4)]
    types = {name: ("int", *rng.choices(TYPES, k=rng.randint(0, 2))) for name in names}
    stratum = dict(zip(names, sorted(rng.randrange(3) for _ in names), strict=True))
    lines = []
    for name in names:
        facts = {",".join(constant(rng, kind) for kind in types[name]) for _ in range(rng.randint(1, 3))}
        lines += [f"{name}({fact})" for fact in sorted(facts)]
        used = [each for each in names if stratum[each] <= stratum[name]]
        denied = [each for each in used if stratum[each] < stratum[name]]
        lines += [_rule(rng, name, types, used, denied) for _ in range(rng.randint(1, 2))]
    goals = []
    for name in (names[-1], names[-1], rng.choice(names)):
        cells = [
            constant(rng, kind) if kind == "int" and rng.random() < 0.5 else variable
            for kind, variable in zip(types[name], "XYZ", strict=False)
        ]
        goals.append(f"{name}({','.join(cells)})")
    return "".join(f"{line}.\n" for line in lines), goals


def _rule(rng, name, types, used, denied):
    body = Body(rng)

    def cell(kind):
        if body.bound[kind] and rng.random() < 0.5:
            return body.old(kind)
        if kind == "list" and rng.random() < 0.3:
            return f"[{body.new('int')}|{body.new('list')}]"
        return body.new(kind)

    for _ in range(rng.choice((1, 1, 2, 2, 3))):
        called = rng.choice([name, *used])
        body.goals.append(f"{called}({','.join(map(cell, types[called]))})")
        if rng.random() < 0.7:
            body.compute()
        if rng.random() < 0.6:
            body.goals.append(f"abs({body.old('int')}) < {rng.randint(3, 9)}")
    if rng.random() < 0.3:
        body.goals.append(body.comparison())
    if denied and rng.random() < 0.4:
        called = rng.choice(denied)
        cells = (body.old(kind) if rng.random() < 0.7 else "_" for kind in types[called])
        body.goals.append(f"not {called}({','.join(cells)})")
    rng.shuffle(body.goals)
    return f"{name}({','.join(map(body.argument, types[name]))}) :- {', '.join(body.goals)}"
