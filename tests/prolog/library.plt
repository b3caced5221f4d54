/*  library(topdown) as an agent sees it. tests/agents runs this file in a hosted agent too.
*/

:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(topdown)).
:- use_module(library_support).

:- begin_tests(library_states).

test(the_manuals_example, [S1, S2, Before, Now] == [1, 2, false, true]) :-
    kb_create(KB),
    kb_update(KB, [(sleep :- not(tv_on)), tv_on], S1),
    kb_update(KB, [not(tv_on)], S2),
    kb_holds(KB, sleep),
    kb_holds(KB, tv_on, S1),
    kb_truth(KB, sleep, S1, Before),
    kb_truth(KB, sleep, S2, Now),
    kb_destroy(KB).

test(names_branches_and_joins, Truths == [false, true, false, contradictory]) :-
    kb_create(KB),
    kb_update(KB, [], _, [name(root)]),
    kb_update(KB, [a], _, [name("the left")]),
    kb_update(KB, [not(a)], _, [name(right), after(root)]),
    kb_update(KB, [], Join, [after(['the left', 3])]),
    findall(Truth, ( member(At, [root, "the left", right, Join]), kb_truth(KB, a, At, Truth) ), Truths),
    kb_newest(KB, 4),
    kb_states(KB, States),
    assertion(States == [ state(1, [name(root), after([0])]), state(2, [name('the left'), after([1])]),
                          state(3, [name(right), after([1])]), state(4, [after([2, 3])])
                        ]).

test(four_truth_values, Answers == [1-true, 2-undefined, 3-contradictory]) :-
    base([[p(1), (p(2) :- \+ p(2)), p(3), not(p(3)), not(p(4))]], KB),
    findall(X-Truth, kb_truth(KB, p(X), Truth), Answers),
    assertion(findall(X, kb_holds(KB, p(X)), [1])),
    assertion(kb_truth(KB, p(4), false)),
    assertion(\+ kb_truth(KB, q(_), _)).

test(strong_negation_overrides, Xs == [b]) :-
    base([[open(a), open(b)], [-open(a)]], KB),
    assertion(kb_holds(KB, -open(a))),
    findall(X, kb_holds(KB, open(X)), Xs).

test(for_no_value, [ByRule, ByGoal] == [[bob], [bob]]) :-
    base([[man(al), man(bob), owns(al, cat), (poor(X) :- man(X), not(owns(X, _)))]], KB),
    findall(M, kb_holds(KB, poor(M)), ByRule),
    findall(M, kb_holds(KB, (man(M), not(Y^owns(M, Y)))), ByGoal).

test(any_text_is_data, Found == Expected) :-
    Values = ['it''s. halt.', '_', 'X', '', [], '[]', 'e\x301\', 'a\xA0\b', '\x0\\n', -1, -(1), a:b-c,
              (a :- b, c), {x}, [a|b], '$VAR'(1), 1.5, 1, 123456789012345678901234567890, not(a), dynamic],
    findall(v(Value), member(Value, ["text"|Values]), Facts),
    base([Facts], KB),
    findall(X, kb_holds(KB, v(X)), Found),
    msort([text|Values], Expected),
    forall(member(Value, Values), assertion(kb_holds(KB, v(Value)))).

test(no_rule_calls_prolog, Truths == [false, false, true, true]) :-
    base([[(:- dynamic([halt/0, current_op/3])), (a :- halt), (b :- current_op(_, _, _)), write(x),
           cancel(order1)]], KB),
    findall(Truth, ( member(Goal, [a, b, write(x), cancel(order1)]), kb_truth(KB, Goal, Truth) ), Truths).

test(bases_are_independent, Xs == [2]) :-
    base([[p(1)]], First),
    kb_holds(First, p(1)),
    kb_destroy(First),
    base([[p(2)]], Second),
    base([[p(3)]], _),
    findall(X, kb_holds(Second, p(X)), Xs).

test(a_goals_constraints_are_kept, Xs == [2]) :-
    base([[p(1), p(2)]], KB),
    dif(X, 1),
    findall(X, kb_holds(KB, p(X)), Xs).

test(a_wrong_state_number_fails_and_adds_nothing, Newest == 0) :-
    kb_create(KB),
    \+ kb_update(KB, [a], 5),
    \+ kb_update(KB, [a], one),
    kb_newest(KB, Newest).

:- end_tests(library_states).

:- begin_tests(library_between_answers).

test(cut, Xs == [1, 2, 3]) :-
    chain(KB),
    once(kb_holds(KB, path(1, _))),
    findall(X, kb_holds(KB, path(1, X)), Xs).

test(exception, Xs == [1, 2, 3]) :-
    chain(KB),
    catch(( kb_holds(KB, path(1, _)), throw(enough) ), enough, true),
    findall(X, kb_holds(KB, path(1, X)), Xs).

test(update, Xs-Left == [1, 2, 3]-[]) :-
    chain(KB),
    findall(X, ( kb_holds(KB, path(1, X)), kb_update(KB, [not(edge(1, _))], _) ), Xs),
    findall(X, kb_holds(KB, path(1, X)), Left).

test(destruction, Xs == [1, 2, 3]) :-
    chain(KB),
    findall(X, ( kb_holds(KB, path(1, X)), ( X == 1 -> kb_destroy(KB) ; true ) ), Xs).

test(another_query, Count == 9) :-
    chain(KB),
    aggregate_all(count, ( kb_holds(KB, path(1, X)), kb_holds(KB, path(X, _)) ), Count).

test(a_time_limit_leaves_no_half_built_table, Xs == [1, 2, 3]) :-
    kb_create(KB, [max_steps(1_000_000_000_000)]),
    kb_update(KB, [n(0), (n(Y) :- n(X), not(stop(X)), Y is X+1), (m(X) :- n(X), X > 0)], _),
    catch(call_with_time_limit(0.1, kb_holds(KB, m(_))), Ball, true),
    assertion(( nonvar(Ball), functor(Ball, time_limit_exceeded, _) )),
    kb_update(KB, [stop(3)], _),
    findall(X, kb_holds(KB, m(X)), Xs).

:- end_tests(library_between_answers).

:- begin_tests(library_errors).

%   refusal(+KB, -Goal, -Formal, -Words)

refusal(KB, kb_holds(KB, a, later), existence_error(state, later), "there is no state later").
refusal(KB, kb_holds(KB, a, 9), existence_error(state, 9), "kb_states/2").
refusal(KB, kb_holds(KB, a, f(x)), type_error(state, f(x)), "a number or a name").
refusal(KB, kb_holds(KB, a, _), instantiation_error, "instantiated").
refusal(KB, kb_holds(KB, _), instantiation_error, "instantiated").
refusal(_, kb_holds(_, a), instantiation_error, "instantiated").
refusal(_, kb_holds(user, a), type_error(knowledge_base, user), "not a knowledge base").
refusal(KB, kb_update(KB, [(a ; b)], _), domain_error(literal, (a ; b)), "cannot stand here").
refusal(KB, kb_holds(KB, user:a), domain_error(literal, user:a), "module").
refusal(KB, kb_holds(KB, 7), type_error(callable, 7), "7 is not a literal").
refusal(KB, kb_holds(KB, _ is random(9)), type_error(evaluable, random/1), "arithmetic is pure").
refusal(KB, kb_holds(KB, _ is a+1), type_error(number, a), "not a number").
refusal(KB, kb_holds(KB, ratio(_)), evaluation_error(zero_divisor), "B = 0").
refusal(KB, kb_holds(KB, n(_)), resource_error(steps), "steps").
refusal(KB, kb_update(KB, [b, (a :- !)], _), domain_error(literal, !), "no cut").
refusal(KB, kb_update(KB, [b, (1 < 2)], _), domain_error(literal, 1 < 2), "cannot stand here").
refusal(KB, kb_update(KB, [b, (assert(a) :- b)], _), domain_error(literal, assert(a)), "cannot stand here").
refusal(KB, kb_update(KB, b, _), type_error(list, b), "list").
refusal(KB, kb_update(KB, [b|_], _), instantiation_error, "instantiated").
refusal(KB, kb_update(KB, [p(X)], _), type_error(topdown_term, X), "finite floats") :- X is inf.
refusal(KB, kb_update(KB, [p(X)], _), type_error(topdown_term, X), "cannot be in") :- current_output(X).
refusal(KB, kb_update(KB, [X], _), type_error(acyclic_term, _), "cyclic") :- X = p(X).
refusal(KB, kb_update(KB, [p(X)], _), type_error(free_of_attvar, _), "constraint") :- dif(X, a).
refusal(KB, kb_update(KB, [p(s(s(s(s(s(s(s(0))))))))], _), resource_error(depth), "nested").
refusal(KB, kb_update(KB, [p(12345678901)], _), resource_error(digits), "digits").
refusal(KB, kb_update(KB, [b], _, [name(first)]), permission_error(reuse, state_name, first), "is taken").
refusal(KB, kb_update(KB, [b], _, [name(3)]), type_error(state_name, 3), "an atom").
refusal(KB, kb_update(KB, [b], _, [after([1, 7])]), existence_error(state, 7), "no state 7").
refusal(KB, kb_update(KB, [b], _, [afer(1)]), domain_error(kb_update_option, afer(1)), "after/1").
refusal(KB, kb_update(KB, [cancel(event(assert(b)))], _), domain_error(update_command, _), "cancel/1").
refusal(_, kb_create(_, [depth(1)]), domain_error(kb_create_option, depth(1)), "max_depth/1").
refusal(_, kb_create(mine), uninstantiation_error(mine), "mine").
refusal(_, kb_print_why(because), type_error(explanation, because), "kb_why/3").
refusal(_, kb_newest(KB, _), existence_error(knowledge_base, KB), "destroyed") :- kb_create(KB), kb_destroy(KB).
refusal(_, kb_destroy(KB), existence_error(knowledge_base, KB), "destroyed") :- kb_create(KB), kb_destroy(KB).
refusal(KB, Goal, Formal, "topdown agent") :-
    \+ catch(kb_current(_), _, fail),
    needs_python(KB, Goal, Formal).

needs_python(KB, kb_update(KB, "b.", _), permission_error(read, update_text, "b.")).
needs_python(_, kb_create(_, [semantics(refined)]), permission_error(use, semantics, refined)).
needs_python(KB, kb_how(KB, b, _), permission_error(use, predicate, kb_how/3)).
needs_python(_, kb_current(_), existence_error(knowledge_base, current)).

test(an_iso_error_is_worded_and_changes_nothing) :-
    kb_create(KB, [max_depth(5), max_digits(10), max_steps(500)]),
    kb_update(KB, [a, d(0), (ratio(R) :- d(D), R is 1/D), n(0), (n(Y) :- n(X), Y is X+1)], _, [name(first)]),
    forall(refusal(KB, Goal, Formal, Words),
           assertion(( raises(Goal, Formal, Words), kb_newest(KB, 1), kb_holds(KB, (a, not(b))) ))).

:- end_tests(library_errors).

:- begin_tests(library_why).

test(as_a_term, Steps == [ step(1, a, true, [reason(derived, rule((a :- b, 1 < 2), [b-2, (1 < 2)-built_in], A), none)]),
                           step(2, b, true, [reason(derived, rule(b, [], B), none)])
                         ]) :-
    base([[c, (a :- b, 1 < 2)], [b], [not(b)]], KB),
    kb_why(KB, a, 2, explanation(true, [step(0, a, true, _)|Steps], [state(2), semantics(wf), _])),
    A = [file('<update>'), line(2), state(1)],
    B = [file('<update>'), line(1), state(2)].

test(printed, Lines == [ "fly(tweety) is false at state 2",
                         "\u2502  the rule `fly(A) :- bird(A)`  [<update>:1, state 1]",
                         "\u2502  is overridden by `not fly(A) :- penguin(A)`  [<update>:2, state 2]",
                         "\u2514\u2500 penguin(tweety) is a fact  [<update>:1, state 2]"
                       ]) :-
    base([[(fly(X) :- bird(X)), bird(tweety)], [penguin(tweety), (not(fly(X)) :- penguin(X))]], KB),
    why_lines(KB, fly(tweety), Lines).

test(each_truth_value, forall(member(Goal-Line, [ u-"\u2514\u2500 u is undefined \u21ba a loop",
                                                  c-"\u2514\u2500 denied by `not c`  [<update>:3, state 1]",
                                                  p(_)-"   no rule or fact gives it"
                                                ]))) :-
    base([[(u :- not(u)), c, not(c)]], KB),
    why_lines(KB, Goal, Lines),
    memberchk(Line, Lines).

test(the_goal_is_left_as_it_is, Goal == p(2)) :-
    base([[p(2), (p(1) :- not(p(1)))]], KB),
    kb_why(KB, p(X), explanation(true, [step(0, Goal, _, _)|_], _)),
    var(X).

:- end_tests(library_why).

:- begin_tests(library_threads).

test(one_base_from_many_threads, Count-Newest == 120-121) :-
    chain(KB),
    concurrent_forall(between(1, 120, N),
                      ( kb_update(KB, [edge(3, leaf(N))], State),
                        kb_holds(KB, path(1, leaf(N)), State),
                        Before is State-1,
                        \+ kb_holds(KB, path(1, leaf(N)), Before)
                      ),
                      [threads(4)]),
    aggregate_all(count, kb_holds(KB, path(1, leaf(_))), Count),
    kb_newest(KB, Newest).

test(bases_come_and_go_in_many_threads) :-
    concurrent_forall(between(1, 60, N),
                      ( chain(KB),
                        kb_update(KB, [edge(3, leaf(N))], _),
                        findall(M, kb_holds(KB, path(1, leaf(M))), [N]),
                        kb_destroy(KB)
                      ),
                      [threads(4)]).

test(a_table_does_not_outlive_a_base_that_another_thread_destroys, Xs == [9]) :-
    with_tables(Old),
    thread_create(kb_destroy(Old), Thread),
    thread_join(Thread),
    base([[edge(1, 9), (path(X, Y) :- edge(X, Y)), (path(X, Z) :- path(X, Y), edge(Y, Z))]], New),
    findall(X, kb_holds(New, path(1, X)), Xs).

:- end_tests(library_threads).
