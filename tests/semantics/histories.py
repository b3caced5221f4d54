"""Random programs aimed at the engine's short cuts: the archive, bulk facts, table keys and plans."""

FACTS = ("p(a)", "p(b)", "not p(a)", "not p(b)", "-p(a)", "not -p(a)", "q(a)", "not q(a)")
RULES = (
    "r(X) :- p(X), not q(X)",
    "not p(X) :- q(X)",
    "p(X) :- r(X)",
    "p(X)",
    "not p(X)",
    "r(a) :- p(a), not q(a)",
)


def header(rng, number, branching):
    if number > 2 and rng.random() < branching:
        parents = rng.sample(range(max(0, number - 5), number), rng.choice((1, 1, 2)))
        return f"#state after {', '.join(map(str, parents))}."
    return "#state."


def toggles(rng):
    """A few facts, asserted, overridden and retracted again and again, on branches and joins."""
    dialect = rng.choice(("", "", "", "#dialect lups.\n", "#drop_conflicts.\n"))
    branching = rng.choice((0, 0.2, 0.5))
    pool = rng.sample(FACTS, rng.randint(2, 5)) + rng.sample(RULES, rng.randint(0, 2))
    verbs = ("", "", "", "", "retract ", "retract ", "retract event ", "assert event ")
    lines = ["#state.", "known(a). known(b).", RULES[0] + "."]
    for number in range(2, rng.randint(4, 12)):
        lines.append(header(rng, number, branching))
        lines += [f"{rng.choice(verbs)}{rng.choice(pool)}." for _ in range(rng.choice((0, 1, 1, 1, 2)))]
    return dialect + "\n".join(lines) + "\n"


def plain_history(rng):
    """Runs of states with plain facts alone, which are read in bulk, between states with more."""
    prefix = rng.choice(
        ("", "", "#transient q/1.\n", "#drop_conflicts.\n", "#background.\nnot p(b) :- q(a).\n")
    )
    lines = ["#state.", "known(a). known(b).", RULES[0] + "."]
    for number in range(2, rng.randint(14, 26)):
        if rng.random() < 0.1:
            lines += [
                header(rng, number, 0.6),
                f"{rng.choice(('retract', 'assert event'))} {rng.choice(FACTS)}.",
            ]
        else:
            lines += ["#state.", *(rng.choice(FACTS) + "." for _ in range(rng.choice((1, 1, 1, 2))))]
    return prefix + "\n".join(lines) + "\n"


def joins(rng):
    """Recursion, negation and unsafe variables over binary predicates, with bodies in any order."""

    def atom(names):
        name = rng.choice(names)
        return f"{name}({','.join(rng.choice('XXYYZab') for _ in range(2 if name in 'et' else 1))})"

    def literal():
        kind = rng.random()
        if kind < 0.12:
            return rng.choice(("X \\= Y", "X = Y", "Z = a", "X @< Z", "not e(X,_)", "not t(_,Y)"))
        return ("not " if kind < 0.35 else "") + atom("eetpq")

    lines = ["#state.", "known(a). known(b). known(c)."]
    lines += [f"e({rng.choice('abc')},{rng.choice('abc')})." for _ in range(rng.randint(1, 4))]
    for _ in range(rng.randint(2, 6)):
        if rng.random() < 0.3:
            lines.append("#state.")
        body = ", ".join(literal() for _ in range(rng.randint(0, 3)))
        lines.append(f"{'not ' * (rng.random() < 0.2)}{atom('ttpqe')}{' :- ' * bool(body)}{body}.")
    return "\n".join(lines) + "\n"
