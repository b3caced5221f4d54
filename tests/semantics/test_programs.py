"""Programs that compute, which the reference cannot: its variables take written values only."""

from itertools import permutations

import pytest

from topdown import EvaluationError, KnowledgeBase, ParseError, Truth

LISTS = """
append([], L, L).
append([H|T], L, [H|R]) :- append(T, L, R).
member(X, [X|_]).
member(X, [_|T]) :- member(X, T).
reverse([], []).
reverse([H|T], R) :- append(S, [H], R), reverse(T, S).
length([], 0).
length([_|T], N) :- N is M + 1, length(T, M).
select(X, [X|T], T).
select(X, [H|T], [H|R]) :- select(X, T, R).
permutation([], []).
permutation(L, [H|T]) :- select(H, L, R), permutation(R, T).
ordered([_]).
ordered([A,B|T]) :- A =< B, ordered([B|T]).
sort(L, S) :- ordered(S), permutation(L, S).
"""
NUMERALS = (
    "n(0). n(s(X)) :- n(X). even(0). even(s(X)) :- not even(X). small(s(0)). both(X) :- n(X), small(X)."
)
SHORTEST = """
edge(a, b, 1). edge(b, a, 1). edge(b, c, 5). edge(a, c, 9).
walk(a, 0).
walk(Y, D) :- walk(X, E), edge(X, Y, W), D is E + W, D < 20.
beaten(X, D) :- walk(X, D), walk(X, E), E < D.
shortest(X, D) :- walk(X, D), not beaten(X, D).
"""
BRACKETS = "s(A, A). s([l|A], C) :- s(A, [r|B]), s(B, C)."
SUMS = "sum([n|R], R). sum(A, C) :- sum(A, [plus|B]), sum(B, C)."
ACKERMANN = "ack(0, N, s(N)). ack(s(M), 0, R) :- ack(M, s(0), R). ack(s(M), s(N), R) :- "
MCCARTHY = "m(N, R) :- N > 100, R is N - 10. m(N, R) :- N =< 100, K is N + 11, m(K, Q), m(Q, R)."
UNSAFE = "free(X) :- not taken(X). taken(a). known(b). known(f(c)). same(X, X). loop(X) :- same(X, f(X))."


def ask(text, goal):
    with KnowledgeBase.from_text(text) as kb:
        return [str(answer) for answer in kb.query(goal)]


@pytest.mark.parametrize(
    ("text", "goal", "expected"),
    [
        (LISTS, "append(X, Y, [a])", ["X = [], Y = [a]", "X = [a], Y = []"]),
        (LISTS, "reverse([a,b,c], R)", ["R = [c,b,a]"]),
        (LISTS, "length([a,b,c], N)", ["N = 3"]),
        (LISTS, "member(X, [b,a,b]), not member(X, [a])", ["X = b"]),
        (LISTS, "sort([3,1,2], S)", ["S = [1,2,3]"]),
        (NUMERALS, "small(X)", ["X = s(0)"]),
        (NUMERALS, "both(X)", ["X = s(0)"]),
        (NUMERALS, "even(s(s(0)))", ["true"]),
        (NUMERALS, "even(s(s(s(0))))", []),
        (SHORTEST, "shortest(X, D)", ["X = a, D = 0", "X = b, D = 1", "X = c, D = 6"]),
        (BRACKETS, "s([l,l,r,r,l,r], [])", ["true"]),
        (BRACKETS, "s([l,r,r], [])", []),
        (SUMS, "sum([n,plus,n], [])", ["true"]),
        (ACKERMANN + "ack(s(M), N, Q), ack(M, Q, R).", "ack(s(s(0)), s(0), R)", ["R = s(s(s(s(s(0)))))"]),
        (ACKERMANN + "ack(M, Q, R), ack(s(M), N, Q).", "ack(s(s(0)), s(0), R)", ["R = s(s(s(s(s(0)))))"]),
        (ACKERMANN + "ack(s(M), N, Q), ack(M, Q, R).", "ack(s(0), s(0), s(s(s(0))))", ["true"]),
        ("p(X) :- q(X, a), p(s(X)). p(s(0)). q(0, a). q(X, b) :- p(X).", "p(0)", ["true"]),
        (MCCARTHY, "m(87, 91)", ["true"]),
        ("v(f(1)). v(3). n(3). #state. assert (big(X) :- n(X), X > 2) when v(X).", "big(X)", ["X = 3"]),
        (UNSAFE, "free(X)", ["X = b", "X = f(c)"]),
        (UNSAFE, "free(never_written)", ["true"]),
        (UNSAFE, "same(f(Y), f(z))", ["Y = z"]),
        (UNSAFE, "loop(X)", []),
        ("v(0). v(2). r(X, Y) :- Y is 10 / X, v(X), X =\\= 0.", "r(X, Y)", ["X = 2, Y = 5"]),
        ("p(X) :- X is 2 ** 70 - 7 / 2.", "p(X), X > 2 ** 69", ["X = 1.1805916207174113e21"]),
        ("p(1). p(1.0). p(a). p(f(a)). p(-1).", "p(X)", ["X = -1", "X = 1", "X = a", "X = f(a)"]),
        ("halt. shell(ls). call(x). end_of_file. p :- halt, shell(ls), call(x), end_of_file.", "p", ["true"]),
    ],
)
def test_answers(text, goal, expected):
    assert ask(text, goal) == expected


def test_the_order_of_a_body_does_not_matter():
    for body in permutations(["F is A + B", "fib(M, A), M is N - 1", "K is N - 2", "fib(K, B)", "N > 1"]):
        assert ask(f"fib(0, 0). fib(1, 1). fib(N, F) :- {', '.join(body)}.", "fib(20, F)") == ["F = 6765"]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("r(Y) :- v(X), X \\= a, Y is 10 / X.", "<text>:2:1: division by zero, with X = 0"),
        ("r(X) :- v(X), X > 1.", "<text>:2:1: arithmetic on a, which is not a number, with X = a"),
        ("r(X) :- X is 1.5 mod 2.", "<text>:2:1: 1.5 is not an integer"),
        ("r(X) :- X is sqrt(-1).", "<text>:2:1: the result is undefined"),
        ("r(X) :- X is cputime.", "<text>:2:1: arithmetic on cputime, which is not a number"),
    ],
)
def test_arithmetic_errors_name_the_rule_and_its_bindings(rule, message):
    with pytest.raises(EvaluationError) as caught:
        ask(f"v(0). v(a).\n{rule}", "r(X)")
    assert str(caught.value).startswith(message)
    assert rule in str(caught.value)


@pytest.mark.parametrize("text", ["r(X) :- X is random(6).", "assert (r(X) :- not X is random(6))."])
def test_arithmetic_is_pure(text):
    with pytest.raises(ParseError, match="random/1 is not an arithmetic function"):
        KnowledgeBase.from_text(text)


def test_a_game_on_a_long_ring_that_an_update_cuts():
    size = 20_000
    with KnowledgeBase.from_text("win(X) :- move(X, Y), not win(Y).") as kb:
        kb.add_facts("move", [(n, (n + 1) % size) for n in range(size)])
        kb.update(f"not move({size - 1}, 0).")
        assert kb.holds("win(0)", at=2) is Truth.UNDEFINED
        assert (kb.holds("win(0)"), kb.holds("win(1)")) == (Truth.TRUE, Truth.FALSE)


@pytest.mark.parametrize(("link", "truth"), [("", "true"), ("not ", "false")])
def test_a_chain_of_many_predicates(link, truth):
    text = "p0.\n" + "".join(f"p{n + 1} :- {link}p{n}.\n" for n in range(2001))
    assert KnowledgeBase.from_text(text).holds("p2001").value == truth


def test_a_contradiction_marks_only_what_rests_on_it():
    text = "".join(f"p{n}. not p{n}. q :- p{n}.\n" for n in range(200)) + "r. s :- r. s :- q."
    with KnowledgeBase.from_text(text) as kb:
        assert (kb.holds("q"), kb.holds("s")) == (Truth.CONTRADICTORY, Truth.TRUE)


def test_a_long_list_is_not_nesting():
    numbers = tuple(range(50_000))
    with KnowledgeBase.from_text(f"big({list(numbers)}).") as kb:
        assert kb.query("big(L)")[0].bindings == {"L": numbers}
