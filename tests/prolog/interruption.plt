:- use_module(library(plunit)).
:- use_module(library(topdown)).

% An inference limit throws at one call after another, as a timeout might at any of them.
:- begin_tests(interruption).

rules([ d(0), d(1), d(2),
        near(0), (near(Y) :- near(X), Y is X+1, d(Y)),
        (even(0)), (even(Y) :- odd(X), Y is X+1, d(Y)), (odd(Y) :- even(X), Y is X+1, d(Y)),
        (far(X) :- near(X), not(odd(X))),
        (loop(X) :- far(X), not(loop(X)))
      ]).

answers(KB, Goal, Answers) :-
    findall(Goal-Truth, kb_truth(KB, Goal, Truth), Answers).

:- meta_predicate at_each_call(0, 0, 0).

at_each_call(Before, Goal, After) :-
    between(1, inf, Limit),
    \+ ( once(Before),
         call_with_inference_limit(Goal, Limit, Outcome),
         Outcome == inference_limit_exceeded,
         assertion(After)
       ),
    !,
    assertion(Limit > 50).

test(a_query) :-
    rules(Rules),
    kb_create(KB),
    kb_update(KB, Rules, _),
    Right = [loop(0)-undefined, loop(2)-undefined],
    at_each_call(kb_update(KB, [d(0)], _),
                 answers(KB, loop(_), _),
                 answers(KB, loop(_), Right)),
    kb_destroy(KB).

test(an_update) :-
    rules(Rules),
    at_each_call(( kb_create(KB), kb_update(KB, Rules, _), answers(KB, far(_), _) ),
                 kb_update(KB, [not(d(2)), d(1), (not(far(X)) :- odd(X)), -near(5)], _),
                 ( kb_newest(KB, State),
                   answers(KB, far(_), Answers),
                   memberchk(State-Answers, [1-[far(0)-true, far(2)-true], 2-[far(0)-true]]),
                   kb_destroy(KB)
                 )).

:- end_tests(interruption).
