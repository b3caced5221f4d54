/*  In plain swipl, the engine's warnings are messages, and its doubts are errors.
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

test(each_is_given_once, forall(warning(Update, Words))) :-
    base([[(p :- q, r), c, not(c), role(bob), member(bob, editor)]], KB),
    warnings(( kb_update(KB, Update, _), kb_holds(KB, role(_)) ), [Text]),
    once(sub_string(Text, _, _, _, Words)).

test(a_correct_program_gets_none, Texts == []) :-
    warnings(( chain(KB), kb_update(KB, [retract(edge(1, 2))], _), kb_holds(KB, path(_, _)) ), Texts).

test(nor_does_an_update_that_fails_or_an_export, Texts == []) :-
    warnings(base([[d(0), retract(d(1))]], KB), [_]),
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

doubt([(ok(X) :- role(X), not(nonvar(X)))], ok(_), "nonvar/1", (:- dynamic(nonvar/1))).
doubt([(ok(X) :- role(X), not(rloe(X)))], ok(_), "mean role/1", (:- dynamic(rloe/1))).
doubt([not(membr(bob, editor))], member(bob, _), "mean member/2", (:- dynamic(membr/2))).
doubt([(ok(X+1) :- size(X))], ok(_), "+1 stays a term", (:- symbolic(ok/1))).
doubt([(ok(X) :- role(X), not(member(X, [bob])))], ok(_), "member/2", (:- dynamic(member/2))).

sound(KB) :-
    base([[role(bob), size(1), member(bob, editor)]], KB).

test(an_update_with_a_doubt_is_refused_until_it_is_meant, forall(doubt(Update, Goal, Words, Meant))) :-
    sound(KB),
    raises(kb_update(KB, Update, _), evaluation_error(doubt(_)), Words),
    kb_update(KB, [Meant|Update], 2),
    reopened(KB, Copy),
    kb_truth(Copy, Goal, true),
    !.

test(a_question_that_needs_a_given_doubt_is_refused, forall(doubt(Update, Goal, Words, _))) :-
    sound(KB),
    raises(kb_holds(KB, Goal, given(1, Update)), evaluation_error(doubt(_)), Words),
    raises(kb_why(KB, Goal, given(1, Update), _), evaluation_error(doubt(_)), Words),
    kb_holds(KB, size(1), given(1, Update)).

test(an_export_that_has_one_loads_with_a_warning) :-
    tmp_file_stream(text, File, Stream),
    format(Stream, 'topdown_export(2). state(1, []). rule(b, 1). rule((a :- nonvar(b)), 2). end_of_export.', []),
    close(Stream),
    warnings(kb_load(File, KB), [Text]),
    delete_file(File),
    once(sub_string(Text, _, _, _, "nonvar/1")),
    kb_holds(KB, b),
    raises(kb_holds(KB, a), evaluation_error(doubt(_)), "nonvar/1").

test(a_goal_may_have_one) :-
    sound(KB),
    raises(kb_holds(KB, \+ rloe(bob)), evaluation_error(doubt(_)), "mean role/1"),
    raises(kb_holds(KB, length(role, _)), evaluation_error(doubt(_)), "needs a list"),
    \+ kb_holds(KB, not_told_yet).

test(a_required_value_survives_an_export) :-
    base([[(:- required(rate/1)), (tax(T) :- aggregate_all(sum(R), rate(R), T))], [rate(2)]], KB),
    reopened(KB, Copy),
    kb_holds(Copy, tax(2)),
    raises(kb_holds(Copy, tax(_), 1), evaluation_error(doubt(missing(_, _))), "rate(_) is required").

:- end_tests(library_warnings).
