/*  In plain swipl, the engine's warnings are messages.
*/

:- use_module(library(plunit)).
:- use_module(library(topdown)).
:- use_module(library_support).

:- thread_local heard/1.

warnings(Goal, Texts) :-
    setup_call_cleanup(asserta((user:thread_message_hook(topdown(_, _), warning, Lines) :- assertz(heard(Lines))), Hook),
                       once(Goal),
                       erase(Hook)),
    findall(Text,
            ( retract(heard(Heard)),
              with_output_to(string(Text), print_message_lines(current_output, '', Heard))
            ),
            Texts).

:- begin_tests(library_warnings).

warning([retract((p :- r, q))], "<update>:1: no rule in force matches p :- r, q").
warning([a, cancel(assert(p))], "<update>:2: there is no `always assert` of p to cancel").
warning([when(assert(z), c)], "the condition c is contradictory").
warning([(ok(X) :- role(X), nonvar(X))], "nonvar/1").
warning([not(membr(bob, editor))], "member").

test(each_is_given_once, forall(warning(Update, Words))) :-
    base([[(p :- q, r), c, not(c), role(bob), member(bob, editor)]], KB),
    warnings(( kb_update(KB, Update, _), kb_holds(KB, role(_)) ), [Text]),
    once(sub_string(Text, _, _, _, Words)).

test(a_correct_program_gets_none, Texts == []) :-
    warnings(( chain(KB), kb_update(KB, [retract(edge(1, 2))], _), kb_holds(KB, path(_, _)) ), Texts).

test(nor_does_an_update_that_fails_or_an_export, Texts == []) :-
    warnings(base([[d(0), (ok(X) :- d(X), nonvar(X))]], KB), [_]),
    warnings(( raises(kb_update(KB, [cancel(assert(p)), (a :- _ is foo(1))], _), type_error(_, _), ""),
               kb_holds(KB, d(0)),
               reopened(KB, Copy),
               kb_update(Copy, [], _)
             ),
             Texts).

test(a_lone_variable_under_not_is_a_wildcard, Texts-Count-Truth-Open == []-1-false-[]) :-
    base([[e(a, b), n(a), n(b)]], KB),
    warnings(( kb_truth(KB, aggregate_all(count, (n(X), not(e(X, _))), Count), true),
               kb_truth(KB, forall(n(Y), not(e(Y, _))), Truth),
               findall(Z, kb_holds(KB, not(e(a, Z))), Open)
             ),
             Texts).

:- end_tests(library_warnings).
