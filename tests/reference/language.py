"""Random programs with compound bodies, aggregates, the library, min and max tables, and `#functional`.

They are for `Extended`. Where values are computed, every variable is bound by an atom or by the computation.
"""

from reference.mixing import mixed, relation, shuffled, some
from reference.programs import PROPOSITIONS, STRONG, literal

NUMBERS = (0, 1, 2, 3)
OPEN_ATOMS = ("p(X)", "q(X)", "p(Y)", "q(Y)", "q(Z)", "p(a)", "e(X,Y)", "e(Y,Z)", "e(X,_)", "e(Z,X)", "s")


def form(rng, atoms, nesting=0.1):
    def part():
        count = rng.choice((1, 1, 2))
        return ", ".join(
            form(rng, atoms, 0) if rng.random() < nesting else literal(rng, atoms, 0.3) for _ in range(count)
        )

    shape = rng.choice(
        (
            *["({} ; {})", "not ({}, {})", "forall(({}), ({}))", "({} -> {} ; {})"] * 2,
            *["({} -> {})", "({} ; {} ; {})", "not ({} ; {})", "({} -> {} ; {} -> {} ; {})"],
        )
    )
    return shape.format(*(part() for _ in range(shape.count("{}"))))


def with_forms(rng, heads, atoms, count):
    def body():
        forms = [form(rng, atoms) for _ in range(rng.choice((1, 1, 1, 2)))]
        return shuffled(rng, *forms, *(literal(rng, atoms, 0.25) for _ in range(rng.choice((0, 1, 1, 2)))))

    return [f"{rng.choice(heads)} :- {body()}" for _ in range(count)]


def compound_bodies(rng):
    atoms = rng.choice((PROPOSITIONS, PROPOSITIONS, STRONG))
    rules = with_forms(rng, atoms, atoms, rng.randint(1, 3))
    rules += [f":- {form(rng, atoms)}"] * (rng.random() < 0.1)
    denials = with_forms(rng, [f"not {atom}" for atom in atoms], atoms, 2)
    goals = [*atoms, form(rng, atoms), form(rng, atoms)]
    return mixed(rng, rules, some(rng, atoms, 3, 1), goals, denials, [form(rng, atoms)])


def open_bodies(rng):
    """With variables that are shared, a form's own, or bound by nothing."""
    heads = ("p(X)", "q(X)", "q(Y)", "s", "e(X,Y)")
    rules = with_forms(rng, heads, (*OPEN_ATOMS, "X \\= Y"), rng.randint(1, 3))
    denials = with_forms(rng, [f"not {head}" for head in heads], OPEN_ATOMS, 2)
    facts = ["known(a,b)", *relation(rng, "e", "ab", 2, 3), *relation(rng, rng.choice("pq"), "ab", 1, 2)]
    goals = ["p(X)", "q(X)", "s", "e(X,Y)", "p(a)", "not q(b)", "(p(X) ; q(X))", "q(X), forall(e(X,Y), p(Y))"]
    return mixed(
        rng, rules, facts, goals, denials, ["(p(X) ; q(X))", "not (e(V,W), p(W))", "forall(p(V), q(V))"]
    )


def aggregate(rng, names, result):
    """An aggregate over A, which may read X, and whatever makes a number of its value."""
    one, other = rng.choice(names), rng.choice(names)
    goal = rng.choice(
        (
            *(f"{one}(X,A)", f"{one}(A,_)", f"{one}(A,A)", f"({one}(X,B), {other}(B,A))", "f(A)"),
            *(
                f"({one}(A,X) ; {other}(_,A))",
                "(f(A) ; f(A))",
                f"(f(A), not {one}(A,_))",
                "member(A, [X,1,X])",
            ),
            *(f"({one}(A,B), A < B)", f"(f(A), forall({one}(A,B), f(B)))", f"({one}(A,_), (f(A) ; A > X))"),
            *(f"(f(B), ({one}(B,C) -> A = C ; A = 0))", f"(f(B), aggregate_all(count, {other}(B,_), A))"),
            *(f"(between(0,X,A), not ({one}(A,B), f(B)))", f"({one}(_,_), f(A))"),
        )
    )
    return rng.choice(
        (
            *(
                f"aggregate_all({spec}, {goal}, {result})"
                for spec in ("count", "sum(A)", "sum(A*2+X)", "avg(A)", "sum(A*0.1)")
            ),
            *(f"aggregate_all({spec}, {goal}, {result})" for spec in ("count", "min(A)", "max(A+1)")),
            f"aggregate_all({rng.choice(('min', 'max'))}(A mod 2,A), {goal}, Best), "
            f"(Best = min(_,{result}) ; Best = max(_,{result}))",
            f"aggregate_all(set(A), {goal}, List), length(List, {result})",
            f"aggregate_all(bag(A), {goal}, List), nth1(2, List, {result})",
            f"findall(A, {goal}, List), sum_list(List, {result})",
        )
    )


def aggregates(rng):
    """Each predicate aggregates over earlier ones, so that no instance depends on itself."""

    def rule(head, names):
        test = rng.choice(("", "", "N > 1", "not f(N)", "N =\\= X", "(f(N) ; N > 2)"))
        return f"{head}(X,N) :- " + shuffled(rng, *filter(None, ("f(X)", aggregate(rng, names, "N"), test)))

    rules = [rule("p", "e"), rule(rng.choice("pq"), "e"), rule("q", "ep")]
    denials = [f"not {rule('p', 'e')}", "not q(X,N) :- f(X), f(N)"]
    facts = relation(rng, "e", NUMBERS, 2, 6) + relation(rng, "f", NUMBERS, 1, 4)
    goals = [
        "p(X,N)",
        "q(X,N)",
        "p(1,N)",
        "q(X,2)",
        f"f(X), {aggregate(rng, 'epq', 'N')}",
        "findall(A-B, p(A,B), L)",
    ]
    return mixed(rng, rules, facts, goals, denials, ["aggregate_all(count, f(_), K), K > 1"], undecided=0.1)


def undecided_aggregates(rng):
    """Aggregates in goals alone, over atoms that may be undefined or contradictory."""
    facts = relation(rng, "e", NUMBERS, 2, 5) + relation(rng, "f", NUMBERS, 1, 3)
    goals = ["win(A)", "f(A)", "e(1,A)", "(f(A), not win(A))", "(e(A,_), f(A))", "(f(A) ; win(A))"]
    goals = [f"aggregate_all({rng.choice(('count', 'sum(A)', 'set(A)'))}, {goal}, N)" for goal in goals]
    return mixed(rng, ["win(X) :- e(X,Y), not win(Y)"], facts, goals, undecided=0.7)


def tree_totals(rng):
    """Recursion through an aggregate, over data with no cycle."""
    facts = [f"in({node},{rng.randrange(node)})" for node in (1, 2, 3, 4, rng.randint(2, 4))]
    facts += [f"own({node},{rng.randint(1, 3)})" for node in range(5)]
    below = f"aggregate_all({rng.choice(('sum(T)', 'max(T)', 'count'))}, (in(C,D), size(C,T)), U)"
    rules = [
        f"size(D,S) :- {shuffled(rng, 'own(D,O)', below, 'S is O+U')}",
        "size(D,O) :- own(D,O), not in(_,D)",
    ]
    denials = ["not size(D,S) :- own(D,S), D > 2", "not in(C,D) :- own(C,1), own(D,_)"]
    return mixed(rng, rules, facts, ["size(0,S)", "size(D,S)", "size(2,S)"], denials, undecided=0.05)


LIBRARY_BODIES = (
    *(("member(X,L)",), ("length(L,X)",), ("last(L,X)",), ("reverse(L,X)",), ("msort(L,X)",), ("sort(L,X)",)),
    *(
        ("f(X)", "not member(X,L)"),
        ("f(X)", "memberchk(X,L)"),
        ("f(I)", "nth0(I,L,X)"),
        ("nth1(X,L,V)", "f(V)"),
    ),
    *(("append(X,[_|_],L)",), ("l(M)", "append(L,M,N)", "length(N,X)"), ("select(V,L,X)", "not f(V)")),
    *(
        ("sum_list(L,S)", "between(1,S,X)", "X < 3"),
        ("max_list(L,V)", "succ(V,X)"),
        ("min_list(L,V)", "succ(X,V)"),
    ),
    *(("l(M)", "subtract(L,M,X)"), ("l(X)", "subset(L,X)", "L \\== X"), ("l(M)", "union(L,M,X)", "dif(L,M)")),
    *(("l(M)", "intersection(L,M,X)"), ("list_to_set(L,X)",), ("permutation(L,X)", "not l(X)")),
    *(("member(V,L)", "atom_concat(n,V,A)", "upcase_atom(A,X)"), ("length(L,N)", "numlist(0,N,X)")),
    *(("f(X)", "forall(member(V,L), V >= X)"), ("(member(X,L) ; length(L,X))", "integer(X)")),
    *(
        ("f(X)", "not (member(V,L), V > X)"),
        ("(last(L,V) -> X = V ; X = none)",),
        ("f(X)", "not nth0(X,L,_)"),
    ),
)


def library(rng):
    def body(choices=LIBRARY_BODIES):
        return shuffled(rng, "l(L)", *rng.choice(choices))

    lists = [[rng.choice(NUMBERS) for _ in range(rng.randint(0, 3))] for _ in range(rng.randint(1, 3))]
    facts = [f"l({each})" for each in lists] + relation(rng, "f", NUMBERS, 1, 3)
    rules = [f"p(X) :- {body()}", f"q(L,X) :- {body()}", f"r(X) :- {body()}, not p(X)"]
    if rng.random() < 0.15:  # from that state on, the name is the user's
        facts.append(rng.choice(("member(1,{})", "last({},2)", "length({},1)")).format(lists[0]))
    goals = ["p(X)", "q(L,X)", "r(X)", "p(1)", "q(L,2)", body(choices=LIBRARY_BODIES[:-2])]
    return mixed(
        rng, rules, facts, goals, [f"not p(X) :- {body()}"], ["l(K), member(2,K)", "l(K), length(K,X)"]
    )


def best_tables(rng):
    """Shortest paths, or the widest, where a path is as wide as its narrowest road."""
    kind, step = rng.choice(
        (("min", "D is A+B"), ("min", "D is A+B"), ("min", "D is max(A,B)"), ("max", "D is min(A,B)"))
    )
    pair = rng.choice((("d(X,Z,A)", "road(Z,Y,B)"), ("road(X,Z,A)", "d(Z,Y,B)"), ("d(X,Z,A)", "d(Z,Y,B)")))
    closed = ["not shut(Z)"] * (rng.random() < 0.3)
    rules = ["d(X,Y,D) :- road(X,Y,D)", f"d(X,Y,D) :- {shuffled(rng, *pair, step, *closed)}"]
    rules += ["near(Y) :- d(a,Y,D), D < 4", "far(Y) :- road(_,Y,_), not d(a,Y,_)"]
    facts = [
        f"road({rng.choice('abc')},{rng.choice('abcd')},{rng.randint(0, 5)})"
        for _ in range(rng.randint(3, 6))
    ]
    goals = ["d(a,Y,D)", "d(X,b,D)", "d(X,Y,D)", f"d(a,Y,{rng.randint(1, 5)})", "near(Y)", "far(Y)"]
    denials = ["not road(X,Y,_) :- shut(X), shut(Y)", "not road(a,_,_)", "not near(Y) :- shut(Y)"]
    prefix = f":- table d(_,_,{kind}).\n"
    return mixed(rng, rules, [*facts, "shut(b)"], goals, denials, ["d(a,b,_)"], prefix, undecided=0)


def functional(rng):
    pool = (
        *(
            "v(b,X) :- v(a,X)",
            "v(a,2) :- p",
            "v(b,1) :- not v(a,3)",
            "p :- v(a,2)",
            "v(K,3) :- key(K), not p",
        ),
        *(
            "w(X) :- v(b,X)",
            "w(N) :- v(a,X), N is X+5",
            "p :- not w(_)",
            "v(a,1) :- (p ; w(2))",
            "-v(a,1) :- p",
        ),
        *("v(K,X) :- key(K), w(X), X < 3", "p :- not v(b,_)"),
    )
    facts = ["key(a)", *(f"v({rng.choice('aab')},{rng.randint(1, 3)})" for _ in range(rng.randint(1, 2)))]
    later = [
        f"{verb}{atom}{rng.randint(1, 3)})"
        for verb in ("", "", "assert event ")
        for atom in ("v(a,", "v(b,", "w(")
    ]
    later += [
        "always assert v(a,N) when v(a,M), M < 4, N is M+1",
        f"not v(a,{rng.randint(1, 3)})",
        "not v(b,_)",
    ]
    goals = ["v(K,V)", "v(a,V)", "v(a,1)", "v(K,2)", "w(X)", "p", "not v(b,_)"]
    text = mixed(
        rng, some(rng, pool, 3, 1), facts, goals, (), ["p", "v(a,X)"], "#functional v/2.\n#functional w/1.\n"
    )
    later = [each for each in later if "always" not in each or "lups" not in text]
    return text + "".join(
        "#state.\n" + "".join(f"{s}.\n" for s in some(rng, later, 2, 1)) for _ in range(rng.randint(1, 3))
    )


LANGUAGE = {
    make.__name__: make
    for make in (
        *(compound_bodies, open_bodies, aggregates, undecided_aggregates, tree_totals),
        *(library, best_tables, functional),
    )
}
