/*  Compound bodies, the library and declarations, as terms. tests/agents runs this file in a hosted agent too.
*/

:- use_module(library(plunit)).
:- use_module(library(topdown)).
:- use_module(library_support).

%   answers(Options, Updates, Template, Goal, Answers)

answers([], [[q(1), r(2), (p(X) :- (q(X) ; r(X)))]], Y, p(Y), [1, 2]).
answers([], [[q(1), r(2)]], X, (q(X) ; r(X)), [1, 2]).
answers([], [[q(1), q(2), r(1, a), s(a), (p(X) :- q(X), \+ (r(X, Y), s(Y)))]], Z, p(Z), [2]).
answers([], [[q(1), q(2), r(1, a), (p(X) :- q(X), (\+ r(X, _) ; X > 5))]], Z, p(Z), [2]).
answers([], [[q(1), q(2), r(1, a)]], X, (q(X), not(Y^(r(X, Y), q(X)))), [2]).
answers([], [[q(1), q(2), (p(X, V) :- q(X), (X > 1 -> V = big ; V = small))]], A-B, p(A, B), [1-small, 2-big]).
answers([], [[q(1), q(2)]], yes, forall(q(X), X > 0), [yes]).
answers([], [[q(1), q(2)]], N-L, (aggregate_all(sum(X), q(X), N), findall(f(Y), q(Y), L)), [3-[f(1), f(2)]]).
answers([], [[q(a), q(b), (p(X) :- q(X), member(X, [b, c]), X \== c)]], Y, p(Y), [b]).
answers([], [[(:- dynamic(member/2))]], X, member(X, [1]), []).
answers([], [[(p(X) :- forall(X, not(_))), forall(x, not(y))]], Y, p(Y), [x]).
answers([], [[(:- hide(ann)), (:- hide(h/0)), (:- table(p/1)), (:- use_module(library(lists))), p(1)]], X, p(X), [1]).
answers([functional(at/1)], [[at(1)], [at(2)]], X, at(X), [2]).
answers([], [[(:- functional(at/1)), at(1)], [at(2)]], X, at(X), [2]).
answers([table(d(_, min))], [[d(a, 0), e(a, b), e(b, a), (d(Y, N) :- d(X, M), e(X, Y), N is M+1)]],
        A-B, d(A, B), [a-0, b-1]).
answers([], [[q(1), q(2)], [when(assert(p(N)), aggregate_all(count, q(_), N))]], X, p(X), [2]).
answers([], [[q(1), r(2)], [when(always(assert(p(X))), (q(X) ; r(X)))]], Y, p(Y), [1, 2]).
answers([], [[q(1), q(2), r(1)], [when(assert(p(X)), (q(X), \+ (r(X), q(_))))]], Y, p(Y), [2]).
answers([], [[q(1), (p(1) :- forall(q(X), X > 0))], [retract((p(1) :- forall(q(Y), Y > 0)))]], Z, p(Z), []).
answers([], [ [q(1), always(event(assert((p(1) :- forall(q(X), X > 0)))))],
              [cancel(assert((p(1) :- forall(q(Y), Y > 0))))]
            ], Z, p(Z), []).

:- begin_tests(library_language).

test(before_and_after_an_export,
     [forall(answers(Options, Updates, Template, Goal, Expected)), Found-Again == Expected-Expected]) :-
    kb_create(KB, Options),
    forall(member(Update, Updates), kb_update(KB, Update, _)),
    findall(Template, kb_holds(KB, Goal), Found),
    reopened(KB, Copy),
    findall(Template, kb_holds(Copy, Goal), Again).

test(a_goal_with_only_own_variables_can_be_false, Truth == false) :-
    base([[q(0)]], KB),
    kb_truth(KB, forall(q(X), X > 0), Truth),
    var(X).

test(a_setting_comes_before_the_first_state) :-
    base([[at(1)]], KB),
    raises(kb_update(KB, [(:- functional(at/1))], _), _, "whole knowledge base"),
    kb_newest(KB, 1).

test(an_update_that_spoils_a_best_table_is_refused, Ns == [1]) :-
    kb_create(KB, [table(d(_, min))]),
    kb_update(KB, [d(a, 1), d(a, 2)], _),
    raises(kb_update(KB, [(d(b, 1) :- not(d(c, 1)))], _), domain_error(best_table, d/2), "d/2"),
    kb_newest(KB, 1),
    findall(N, kb_holds(KB, d(_, N)), Ns).

test(what_cannot_be_declared, forall(member(Directive, [dynamic((=)/2), table(d(min, max)), functional(f/0)]))) :-
    kb_create(KB),
    raises(kb_update(KB, [(:- Directive)], _), domain_error(directive, _), "declar").

test(a_whole_number_is_one_term, Found == [10-0.3]) :-
    base([[price(10.0), (sum(S) :- S is 0.1+0.2)]], KB),
    kb_define(KB, supplied(-), [2.0]>>true, []),
    findall(P-S, kb_holds(KB, (price(P), price(10.00), supplied(2), sum(S))), Found).

test(a_bare_date_is_that_date, Found == ['2024-01-02'-1981]) :-
    base([[due(2024-12-31), due(2024-01-02), (late(D) :- due(D), D < 2024-01-15)]], KB),
    findall(D-N, kb_holds(KB, (late(D), due(2024-12-31), N is 2024-12-31)), Found).

test(a_lone_variable_under_not_means_no_value, Truths == [false, true, false, true, false]) :-
    base([[holding(box), e(a, a), f(a, b), (acyclic :- \+ e(X, X)), (plain :- \+ f(Y, Y))]], KB),
    findall(Truth,
            ( member(Goal, [\+ holding(_), \+ f(Z, Z), acyclic, plain, \+ V^e(V, V)]),
              kb_truth(KB, Goal, Truth)
            ),
            Truths).

:- end_tests(library_language).

:- begin_tests(library_externals).

:- dynamic wall/1.

twice(X, Y) :-
    Y is 2*X.

test(a_sensor_is_read_again_for_each_question, Truths == [true, false]) :-
    base([[(safe :- not(wall(1)))]], KB),
    context_module(Here),
    kb_define(KB, wall(+), Here:wall, []),
    kb_fork(KB, Fork),
    findall(Truth, ( ( true ; assertz(wall(1)) ), kb_truth(Fork, safe, Truth) ), Truths).

test(only_a_pure_one_may_decide_a_command, Ys == [4]) :-
    kb_create(KB),
    kb_define(KB, pure(+, -), twice, [pure(true)]),
    kb_define(KB, impure(+, -), twice, []),
    kb_update(KB, [(indirect(Y) :- impure(2, Y))], _),
    kb_update(KB, [when(assert(p(Y)), pure(2, Y))], _),
    forall(member(Goal, [(never, impure(2, Y)), indirect(Y)]),
           raises(kb_update(KB, [when(assert(p(Y)), Goal)], _), permission_error(replay, external, _), "impure")),
    kb_newest(KB, 2),
    findall(Y, kb_holds(KB, p(Y)), Ys).

test(after_an_export_it_must_be_supplied_again, Y == 6) :-
    kb_create(Saved),
    kb_define(Saved, double(+, -), twice, []),
    kb_update(Saved, [(p(X) :- double(3, X))], _),
    reopened(Saved, KB),
    raises(kb_holds(KB, p(_)), existence_error(external, _), "double"),
    kb_define(KB, double(+, -), twice, []),
    kb_holds(KB, p(Y)).

test(a_sensor_cannot_use_the_library) :-
    base([[a]], KB),
    kb_define(KB, nosy, kb_holds(KB, a), []),
    raises(kb_holds(KB, nosy), _, "external"),
    kb_holds(KB, a).

:- end_tests(library_externals).
