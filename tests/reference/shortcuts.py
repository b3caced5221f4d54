"""Random programs of the shapes that the engine rewrites for speed, with what makes a rewriting unsound."""

from reference.mixing import mixed, relation, shuffled, some

NODES = "abcd"


def recursion(rng):
    """Linear and double recursion, with `not` heads that cut the middle of a path."""
    steps = (
        *[("t(X,Z)", "e(Z,Y)"), ("e(X,Z)", "t(Z,Y)"), ("t(X,Z)", "t(Z,Y)")] * 3,
        *(("t(X,Z)", "g(Z,Y)"), ("g(X,Z)", "t(Z,Y)"), ("t(Y,X)",), ("e(X,Z)", "t(Z,W)", "e(Y,W)")),
        *(("e(X,Z)", "t(Y,Z)"), ("e(X,Z)", "m(Z,Y)"), ("e(X,Z)", "t(Z,Z)", "g(Z,Y)")),
    )
    guards = ("",) * 8 + ("not f(X)", "not f(Y)", "f(Z)", "not f(Z)", "X \\= Y", "not t(Y,X)")
    bases = ("t(X,Y) :- e(X,Y)",) * 4 + (
        "t(X,Y) :- g(X,Y)",
        "t(X,X) :- f(X)",
        "t(X,X)",
        "t(X,a) :- f(X)",
        "t(b,c)",
    )
    rules = some(rng, bases, 2, 1)
    rules += [
        f"t(X,Y) :- {shuffled(rng, *step, *filter(None, [rng.choice(guards)]))}"
        for step in some(rng, steps, 2, 1)
    ]
    rules += [
        "m(X,Y) :- t(X,Y)",
        rng.choice(("r(Y) :- f(X), t(X,Y)", "r(X) :- t(X,X)", "r(X) :- f(X), not t(a,X)")),
    ]
    facts = (
        relation(rng, "e", NODES, 2, 6, 3) + relation(rng, "g", NODES, 2, 2) + relation(rng, "f", NODES, 1, 2)
    )
    denials = [f"not {fact}" for fact in relation(rng, "t", NODES, 2, 3, 3)]
    denials += [
        "not t(X,Y) :- f(X)",
        "not t(X,Y) :- f(Y)",
        "not t(b,Y)",
        "-t(X,Y) :- g(X,Y)",
        "not m(X,Y) :- f(X)",
    ]
    goals = ["t(a,Y)", "t(X,b)", "t(a,c)", "t(X,X)", "r(X)", "t(c,_)", "t(X,Y)"]
    return mixed(rng, rules, facts, goals, denials, ["t(a,b)", "not t(b,_)"])


def nearly_linear(rng):
    """Rules that hand arguments on, or only seem to: swapped, repeated, fixed, tested or bound by nothing."""
    head = "XYW"[: rng.choice((2, 2, 3))]

    def atom(arguments):
        return f"t({','.join(rng.choice('XYZWa') if rng.random() < 0.08 else x for x in arguments)})"

    def step():
        moved = rng.choice(head)
        edge = rng.choice((f"e({moved},Z)", f"e(Z,{moved})", f"g({moved},Z)", atom(head.replace("X", "Z"))))
        test = rng.choice(("f({})", "not f({})", "{} \\= Z", "not g({},_)", "(f({}) ; e(Z,Z))", "{} = Z"))
        tests = [test.format(rng.choice(head + "Z"))] * (rng.random() < 0.3)
        return f"{atom(head)} :- {shuffled(rng, atom(head.replace(moved, 'Z')), edge, *tests)}"

    exits = [f"{atom(head)} :- {body}" for body in ("e(X,Y), f(W)", "g(X,Y), e(Y,W)", "f(X), g(Y,W)", "f(Y)")]
    rules = [*some(rng, exits, 2, 1), *(step() for _ in range(rng.randint(1, 2)))]
    facts = (
        relation(rng, "e", "abc", 2, 4, 2) + relation(rng, "g", "abc", 2, 2) + relation(rng, "f", "abc", 1, 2)
    )
    rules += relation(rng, "t", "abc", len(head), 1, 0)
    calls = [[rng.choice((x, x, rng.choice(("a", "b", "c", "X", "_")))) for x in head] for _ in range(3)]
    calls += [[rng.choice("abc") if x == bound else x for x in head] for bound in head]
    return mixed(rng, rules, facts, [f"t({','.join(call)})" for call in calls], undecided=0.1)


def mutual_recursion(rng):
    """Predicates that call each other, mostly all from the same side."""
    names = "stm"[: rng.choice((2, 2, 3))]
    sides = (("{}(X,Z)", "e(Z,Y)"), ("e(X,Z)", "{}(Z,Y)"), ("{}(X,Z)", "g(Z,Y)"), ("g(X,Z)", "{}(Z,Y)"))
    usual = sides[rng.randrange(2) :: 2] * 6 + (("{}(X,Y)",),) * 2
    unusual = (*sides, ("{}(Y,X)",), ("{}(X,Z)", "s(Z,Y)"), ("(e(X,Y) ; e(X,Z), {}(Z,Y))",))

    def rule(head, callee):
        body = [each.format(callee) for each in rng.choice(usual if rng.random() < 0.85 else unusual)]
        return f"{head}(X,Y) :- {shuffled(rng, *body, *['not f(X)'] * (rng.random() < 0.1))}"

    rules = [rule(head, callee) for head, callee in zip(names, names[1:] + names[0], strict=True)]
    rules += [rule(rng.choice(names), rng.choice(names)) for _ in range(rng.randrange(2))]
    rules += [
        rng.choice(names) + end for end in some(rng, ("(X,Y) :- e(X,Y)", "(X,X) :- f(X)", "(b,c)"), 2, 1)
    ]
    facts = (
        relation(rng, "e", NODES, 2, 5, 3) + relation(rng, "g", NODES, 2, 2) + relation(rng, "f", NODES, 1, 2)
    )
    goals = [name + call for name in "st" for call in ("(a,Y)", "(X,b)", "(a,c)", "(X,Y)")]
    return mixed(rng, rules, facts, goals, ["not t(b,Y)"], undecided=0.1)


def projections(rng):
    """Joins whose other columns only have to exist, and ground goals with several proofs."""

    def body(names):
        columns = ("X,_", "X,_", "_,X", "X,A", "A,_", "A,B", "_,_", "B,B")
        atoms = [f"{rng.choice(names)}({rng.choice(columns)})" for _ in range(rng.randint(1, 3))]
        tests = some(rng, ("not g(X,_)", "A \\= X", "not f(A)", "not p(X)", "not s"), 1)
        return shuffled(rng, f"{rng.choice(names)}(X,_)", *atoms, *tests)

    rules = [
        f"p(X) :- {body('eg')}",
        f"h(X,A) :- {body('eg')}",
        f"{rng.choice(('p', 'q'))}(X) :- {body('egh')}",
    ]
    rules += [f"s :- {body('egh')}", rng.choice(("s :- f(_)", "s :- not q(_)", "s :- p(_), q(_)"))]
    facts = (
        relation(rng, "e", "abc", 2, 5, 2) + relation(rng, "g", "abc", 2, 4) + relation(rng, "f", "abc", 1, 2)
    )
    denials = [f"not p(X) :- {body('eg')}", "not s :- f(a)", "not h(X,a) :- f(X)", f"not s :- {body('eh')}"]
    return mixed(
        rng, rules, facts, ["p(X)", "q(X)", "s", "p(a)", "h(X,_)", "e(X,_), g(X,_)", "p(_)"], denials
    )


def branches(rng):
    """Parts of a body that share nothing once one variable is known."""
    parts = [
        rng.choice(
            ([f"kind({v},{n})", f"below({v},D)"], [f"in({v},D)", f"not kind({v},{n})"], [f"kind({v},{n})"])
        )
        for n, v in zip((0, 1, 0), "ABC", strict=True)
    ]
    link = some(rng, ("A \\= B", "not kind(D,1)", "not mixed(A)"), 1)
    head = rng.choice(("mixed(D)", "mixed(D)", "pair(D,A)"))
    rules = ["below(X,D) :- in(X,D)", "below(X,D) :- in(X,P), below(P,D)"]
    rules.append(f"{head} :- {shuffled(rng, 'in(_,D)', *(x for part in parts for x in part), *link)}")
    facts = relation(rng, "in", NODES, 2, 5, 3) + [f"kind({node},{rng.randrange(2)})" for node in NODES]
    denials = ["not below(X,D) :- kind(X,1), kind(D,1)", "not mixed(D) :- in(D,D)", "not below(b,a)"]
    return mixed(rng, rules, facts, ["mixed(D)", "mixed(a)", "pair(D,A)", "pair(D,_)"], denials)


def compound_arguments(rng):
    """Atoms wrapped in one predicate, as in a game's description."""
    bodies = (
        ("holds(cell(X,Y))", "holds(turn(Y))"),
        ("holds(cell(X,_))", "not holds(turn(X))"),
        ("holds(cell(X,Y))", "holds(cell(Y,Z))", "X \\= Z"),
        ("holds(C)", "C = cell(X,_)"),
        ("n(X)", "not holds(cell(X,_))"),
        ("holds(cell(X,X))",),
        ("holds(at(cell(X,Y),Y))", "n(Y)"),
        ("n(X)", "n(Y)", "next(cell(Y,X))"),
        ("next(turn(X))", "not next(cell(X,X))"),
    )
    heads = ("next(cell(X,a))", "next(cell(X,X))", "next(turn(X))", "p(X)", "p(X)", "holds(turn(X))")
    rules = [f"{rng.choice(heads)} :- {shuffled(rng, *body)}" for body in some(rng, bodies, 4, 2)]
    rules += some(
        rng, ("next(C) :- holds(C), not gone(C)", "gone(cell(X,Y)) :- holds(cell(X,Y)), holds(turn(X))"), 2
    )
    wrapped = relation(rng, "cell", "abc", 2, 4, 2) + relation(rng, "turn", "abc", 1, 2) + ["at(cell(a,b),b)"]
    facts = [*(f"holds({atom})" for atom in wrapped), "n(a)", "n(b)"]
    denials = [
        "not next(cell(X,Y)) :- holds(turn(X)), n(Y)",
        "not holds(cell(a,Y)) :- n(Y)",
        "not next(turn(_))",
    ]
    goals = ["next(C)", "next(cell(X,Y))", "next(cell(a,Y))", "p(X)", "p(a)", "holds(turn(X))"]
    return mixed(rng, rules, facts, goals, denials, ["holds(turn(a))", "next(turn(X))"])


def list_recursion(rng):
    """For `wf` alone, since a stable semantics would ground every list."""
    walks = (
        ["w([],0)", "w([_|T],N) :- w(T,M), N is M+1"],
        ["w([],0)", "w([H|T],N) :- w(T,M), f(H), N is M+H", "w([H|T],N) :- not f(H), w(T,N)"],
        ["w([H|_],H)", "w([_|T],X) :- w(T,X)"],
        ["w([],[])", "w([H|T],[H|R]) :- f(H), w(T,R)", "w([H|T],R) :- not f(H), w(T,R)"],
        ["w([H],H)", "w([H|T],H) :- w(T,N), H > N", "w([H|T],N) :- w(T,N), H =< N", "w([_|T],0) :- w(T,3)"],
        ["w([H],H)", "w([H|T],M) :- w(T,N), (H < N -> M = H ; M = N)"],
        ["w([],0)", "w([H|T],M) :- w(T,N), f(N), M is N+H", "w([H|T],1) :- w(T,N), not f(N)"],
        ["w([],1)", "w([_|T],1) :- not w(T,1)"],
        ["w([],0)", "w([H|T],N) :- w(T,A), w(T,B), N is A+B+H"],
        ["w([H],H)", "w([A,B|T],N) :- S is A+B, w([S|T],N)"],
        ["w(L,N) :- add(L,0,N)", "add([],N,N)", "add([H|T],A,N) :- B is A+H, add(T,B,N)"],
    )
    items = [rng.randrange(4) for _ in range(rng.randint(1, 4))]
    rules = [*rng.choice(walks), "p(X) :- l(L), w(L,X)", "down(0,[])"]
    rules += ["down(N,[N|T]) :- N > 0, M is N-1, down(M,T)", "q(X) :- down(3,L), w(L,X)"]
    facts = [f"l({items})", f"l({items[1:]})", *relation(rng, "f", range(4), 1, 3)]
    denials = [
        f"not w({items[-1:]},1)",
        f"not w({items[1:]},_)",
        "not w([H|T],N) :- f(H), H > 1",
        "not down(1,_) :- f(1)",
    ]
    denials += [f"w({items[-2:]},1)", "not w([],0) :- f(0)"]
    goals = ["p(X)", "q(X)", f"w({items},X)", f"w({items},1)", f"w({[3, *items]},X)", "down(2,L)"]
    return mixed(rng, rules, facts, goals, denials)


def counting(rng):
    """Recursion that computes numbers or builds terms, where calls repeat or loop. For `wf` alone."""
    walks = (
        ["w(X,0,X) :- n(X)", "w(X,N,Y) :- N > 0, M is N-1, e(X,Z), w(Z,M,Y)"],
        ["w(X,0,[X]) :- n(X)", "w(X,N,[X|P]) :- N > 0, M is N-1, e(X,Z), w(Z,M,P), not f(Z)"],
        ["w(X,0,1) :- n(X)", "w(X,N,S) :- N > 0, M is N-1, w(X,M,A), e(X,Z), w(Z,M,B), S is A+B"],
        ["w(X,N,N) :- f(X), N >= 0", "w(X,N,S) :- e(X,Z), N >= 0, M is (N+1) mod 3, w(Z,M,S)"],
        ["w(X,0,z) :- f(X)", "w(X,N,s(T)) :- N > 0, M is N-1, o(X,M,T)", "o(X,N,T) :- e(X,Z), w(Z,N,T)"],
        ["w(X,0,0) :- n(X)", "w(X,N,S) :- N > 0, M is N-1, w(X,M,T), (f(X) -> S is T+N ; S = T)"],
        ["w(X,N,Y) :- N > 0, M is N-1, e(X,Y), not w(Y,M,_)", "w(X,0,X) :- f(X)"],
        ["w(X,0,X) :- n(X)", "w(X,N,Y) :- N > 0, M is N-1, w(X,M,Z), w(Z,M,Y)", "w(X,1,Y) :- e(X,Y)"],
    )
    rules = [
        *rng.choice(walks),
        "p(X,Y) :- n(X), w(X,2,Y)",
        "q(X) :- n(X), not w(X,1,_)",
        "n(a)",
        "n(b)",
        "n(c)",
    ]
    facts = relation(rng, "e", "abc", 2, 5, 2) + relation(rng, "f", "abc", 1, 2)
    denials = ["not w(b,1,Y) :- n(Y)", "not w(X,0,X) :- f(X)", "not p(X,X) :- n(X)", "not n(c)"]
    return mixed(
        rng, rules, facts, ["w(a,3,Y)", "w(b,2,_)", "w(a,2,b)", "w(c,1,1)", "p(X,Y)", "q(X)"], denials
    )


SHORTCUTS = {
    make.__name__: make
    for make in (
        recursion,
        nearly_linear,
        mutual_recursion,
        projections,
        branches,
        compound_arguments,
        list_recursion,
        counting,
    )
}
