/*  Update commands from an agent. tests/agents runs this file in a hosted agent too.
*/

:- use_module(library(plunit)).
:- use_module(library(topdown)).
:- use_module(library_support).

:- begin_tests(library_commands).

test(conditions_are_asked_at_the_parent, History == [[], [1], [1, 2]]) :-
    history([[q(1)], [q(2), when(assert(p(X)), q(X))], [when(assert(p(X)), q(X))]], X, p(X), History).

test(events, History == [[1, 2], [], [1]]) :-
    history([[p(1), event(assert(p(2)))], [event(retract(p(1)))], []], X, p(X), History).

test(one_instance_of_a_rule_is_retracted, History == [[1, 2], [2]]) :-
    history([ [q(1), q(2), (p(X) :- q(X), not(r(X, _)))], [retract((p(1) :- q(1), not(r(1, _))))] ],
            X, p(X), History).

test(persistent_commands_fire_until_cancelled, History == [[], [1], [1, 2], []]) :-
    history([ [q(1), when(always(event(assert(p(X)))), q(X))], [q(2)], [], [cancel(assert(p(_)))] ],
            X, p(X), History).

test(a_command_is_only_data_inside_a_fact, Xs == [assert(a)]) :-
    base([[said(assert(a))]], KB),
    \+ kb_holds(KB, a),
    findall(X, kb_holds(KB, said(X)), Xs).

test(part_of_a_command_is_cancelled, History == [[1, 2], [2], [2, 3]]) :-
    history([ [q(1), q(2), always(event(assert((p(X) :- q(X)))))], [cancel(assert((p(1) :- q(1))))], [q(3)] ],
            X, p(X), History).

test(always_retract_replaces_always_assert, History == [[yes], [], []]) :-
    history([[always(assert(a))], [always(retract(a))], []], yes, a, History).

test(a_join_has_the_commands_of_all_its_parents_and_none_of_their_events, Xs == [left, right]) :-
    base([[on]], KB),
    kb_update(KB, [event(assert(e)), when(always(event(assert(p(left)))), on)], Left),
    kb_update(KB, [when(always(event(assert(p(right)))), on)], Right, [after(1)]),
    kb_update(KB, [when(assert(p(event)), e)], 4, [after([Left, Right])]),
    findall(X, kb_holds(KB, p(X)), Xs).

test(the_original_lups_takes_an_event_back, Truths == [true, true, false, false]) :-
    kb_create(KB, [dialect(lups), transient(b/0)]),
    forall(member(Update, [[a], [event(assert(a)), b], []]), kb_update(KB, Update, _)),
    findall(Truth, ( member(At, [2, 3]), member(Atom, [a, b]), kb_truth(KB, Atom, At, Truth) ), Truths).

test(an_update_that_fails_leaves_no_command) :-
    base([[d(0)]], KB),
    raises(kb_update(KB, [always(assert(a)), when(assert(r(R)), (d(D), R is 1/D))], _),
           evaluation_error(zero_divisor), "<update>:2"),
    kb_update(KB, [], 2),
    \+ kb_holds(KB, a).

test(a_state_that_cannot_be_the_next_adds_none, Newest == 1) :-
    kb_create(KB),
    dif(NotFirst, 1),
    forall(member(State, [0, 2, 1.0, f(_), NotFirst]), \+ kb_update(KB, [always(assert(a))], State)),
    dif(NotSecond, 2),
    kb_update(KB, [], NotSecond),
    \+ kb_holds(KB, a),
    kb_newest(KB, Newest).

test(why_names_the_commands_that_did_not_fire, forall(member(Atom-Kind, [alarm-unfired, bell-cancelled]))) :-
    base([[when(always(assert(alarm)), smoke), when(always(assert(bell)), smoke)], [cancel(assert(bell))]], KB),
    reopened(KB, Copy),
    forall(member(Each, [KB, Copy]),
           ( kb_why(Each, Atom, explanation(false, Steps, _)),
             memberchk(step(_, Atom, false, [reason(Kind, rule(Atom, _, Properties), _)]), Steps),
             memberchk(command(Text), Properties),
             format(atom(Text), 'always assert ~w when smoke', [Atom])
           )).

test(misspelt_commands_are_refused,
     [ forall(member(Statement,
                     [ retractall(p(_)), assertz(p(a)), assert(always(p(a))), assert(event(p(a))),
                       event(assert(when(p(a), q))), always((p(a) :- q)), always(event(p(a))),
                       when(retractall(p(_)), q), (:- background), (:- drop_conflicts), (:- dialect(lups)),
                       (:- dynamic(p)), (:- retract(p(a))), (?- p(a))
                     ])),
       setup(kb_create(KB)), cleanup(kb_destroy(KB)), error(domain_error(update_statement, _))
     ]) :-
    kb_update(KB, [Statement], _).

test(a_fact_may_have_the_name_of_a_modifier, [setup(kb_create(KB)), cleanup(kb_destroy(KB)), Left == [fair]]) :-
    kb_update(KB, [event(party), assert(cancel(order1)), assert((event(fair) :- true))], _),
    kb_update(KB, [not(event(party))], _),
    kb_holds(KB, cancel(order1)),
    findall(Event, kb_holds(KB, event(Event)), Left).

:- end_tests(library_commands).

:- begin_tests(library_saving).

test(commands_go_on_firing, Xs == [2]) :-
    base([[when(always(event(assert(p(X)))), q(X))], [cancel(assert(p(1)))]], Saved),
    reopened(Saved, KB),
    kb_update(KB, [q(1), q(2)], _),
    kb_update(KB, [], 4),
    findall(X, kb_holds(KB, p(X)), Xs).

test(a_cancelled_command_does_not) :-
    base([[always(event(assert(a)))], [cancel(assert(a))]], Saved),
    reopened(Saved, KB),
    kb_update(KB, [], _),
    \+ kb_holds(KB, a).

test(names_and_parents_are_kept, After == Before) :-
    base([[a]], Saved),
    kb_update(Saved, [b], _, [name('the left')]),
    kb_update(Saved, [c], _, [after(0)]),
    kb_update(Saved, [], _, [after([2, 3])]),
    reopened(Saved, KB),
    kb_states(Saved, Before),
    kb_states(KB, After).

test(a_save_that_fails_leaves_nothing, Files == ['.', '..']) :-
    base([[a]], KB),
    tmp_file(folder, Folder),
    make_directory(Folder),
    directory_file_path(Folder, 'missing/kb.pl', File),
    catch(( kb_save(KB, File), fail ), error(existence_error(_, _), _), true),
    directory_files(Folder, Found),
    delete_directory(Folder),
    msort(Found, Files).

:- end_tests(library_saving).
