/*  What forks, branches, given rules and updates cost, in inferences and in clauses.
*/

:- use_module(library(plunit)).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(topdown)).
:- use_module(library(topdown/store/base), [register_key/1, with_base/3]).

:- meta_predicate work(0, -), growth(1, -).

work(Goal, Inferences) :-
    statistics(inferences, Before),
    once(Goal),
    statistics(inferences, After),
    Inferences is After-Before.

% The work of the steps 401 to 450, over that of the steps 51 to 100.
growth(Step, Growth) :-
    forall(between(1, 50, N), call(Step, N)),
    work(forall(between(51, 100, N), call(Step, N)), Early),
    forall(between(101, 400, N), call(Step, N)),
    work(forall(between(401, 450, N), call(Step, N)), Late),
    Growth is Late/Early.

% The clauses of the base, and its registers.
size(KB, Size) :-
    with_base(KB, Base,
              ( aggregate_all(sum(Count),
                              ( current_predicate(_, Base:Head),
                                \+ predicate_property(Base:Head, imported_from(_)),
                                predicate_property(Base:Head, number_of_clauses(Count))
                              ),
                              Clauses),
                Base:registers(Registers),
                trie_property(Registers, value_count(Values))
              )),
    Size is Clauses+Values.

walker(KB) :-
    kb_create(KB),
    kb_update(KB, [at(0), (next(Y) :- at(X), Y is X+1)], _).

move(KB, From, To, Options) :-
    kb_update(KB, [not(at(From)), at(To)], State, Options),
    findall(Next, kb_holds(KB, next(Next), State), Found),
    Expected is To+1,
    assertion(Found == [Expected]).

try_first(KB, N) :-
    From is N-1,
    kb_fork(KB, Trial),
    move(Trial, From, -1, []),
    move(KB, From, N, []),
    kb_destroy(Trial).

:- begin_tests(growth).

beside_sibling(Order, KB, N) :-
    From is N-1,
    (   N == 1
    ->  Parent = 1
    ;   atom_concat(main, From, Parent)
    ),
    atom_concat(main, N, Name),
    Aside is -N,
    Main = move(KB, From, N, [after([Parent]), name(Name)]),
    Sibling = move(KB, From, Aside, [after([Parent])]),
    (   Order == main_first
    ->  Main, Sibling
    ;   Sibling, Main
    ).

toggle(Retraction, KB, N) :-
    (   N mod 3 =:= 0
    ->  kb_update(KB, [lit], _)
    ;   kb_update(KB, Retraction, _)
    ).

test(retracting_what_has_often_been_retracted,
     [ forall(member(Retraction, [[retract(lit)], [event(assert(dusk))]])),
       setup(asserta((user:message_hook(topdown(_, _), warning, _) :- true), Hook)),
       cleanup(erase(Hook)),
       true(Growth < 1.2)
     ]) :-
    kb_create(KB),
    kb_update(KB, [when(always(retract(lit)), dusk)], _),
    growth(toggle(Retraction, KB), Growth),
    kb_destroy(KB).

test(a_sibling_at_each_step, [forall(member(Order, [main_first, sibling_first])), true(Growth < 1.2)]) :-
    walker(KB),
    growth(beside_sibling(Order, KB), Growth),
    kb_destroy(KB).

test(a_fork_at_each_step, true(Growth < 1.2)) :-
    walker(KB),
    growth(try_first(KB), Growth),
    kb_destroy(KB).

go_on_in_fork(Current, N) :-
    arg(1, Current, KB),
    From is N-1,
    kb_fork(KB, Fork),
    move(Fork, From, N, []),
    kb_destroy(KB),
    nb_setarg(1, Current, Fork).

test(a_fork_of_a_fork_at_each_step, true(Growth < 1.2)) :-
    walker(KB),
    Current = current(KB),
    growth(go_on_in_fork(Current), Growth),
    arg(1, Current, Last),
    kb_destroy(Last).

walk(KB, N) :-
    From is N-1,
    move(KB, From, N, []).

test(a_long_fork, true(Growth < 1.2)) :-
    walker(KB),
    kb_fork(KB, Fork),
    growth(walk(Fork), Growth),
    kb_destroy(KB),
    kb_destroy(Fork).

test(a_replaced_value, true(Growth-Values == flat-[449])) :-
    kb_create(KB, [functional(at/1)]),
    kb_update(KB, [at(0)], _),
    growth(replace(KB), Ratio),
    ( Ratio < 1.2 -> Growth = flat ; Growth = Ratio ),
    kb_update(KB, [retract(at(450))], _),
    findall(Value, kb_holds(KB, at(Value)), Values),
    kb_destroy(KB).

replace(KB, N) :-
    kb_update(KB, [at(N)], _),
    findall(Value, kb_holds(KB, at(Value)), Values),
    assertion(Values == [N]).

:- end_tests(growth).

:- begin_tests(leftovers).

trial(KB, N) :-
    kb_fork(KB, Trial),
    move(Trial, 0, N, [name(trial)]),
    kb_fork(Trial, Inner),
    move(Trial, N, -1, []),
    kb_destroy(Trial),
    move(Inner, N, -2, []),
    kb_holds(Inner, next(8), given(trial, [at(7)])),
    kb_destroy(Inner).

test(closed_forks_and_given_rules_leave_nothing, Late == Early) :-
    walker(KB),
    forall(between(1, 50, N), trial(KB, N)),
    size(KB, Early),
    forall(between(51, 100, N), trial(KB, N)),
    size(KB, Late),
    kb_destroy(KB).

test(every_register_is_declared, Undeclared == []) :-
    walker(KB),
    forall(between(1, 3, N), try_first(KB, N)),
    with_base(KB, Base, findall(Key, ( Base:registers(Trie), trie_gen(Trie, Key, _), \+ register_key(Key) ),
                                Undeclared)),
    kb_destroy(KB).

:- end_tests(leftovers).

:- begin_tests(reuse).

graph(Kind, KB) :-
    kb_create(KB),
    findall(edge(From, To), ( between(1, 20_000, To), From is To-1 ), Edges),
    rules(Kind, Rules),
    append(Rules, Edges, Update),
    kb_update(KB, [(path(X, Y) :- path(X, Z), edge(Z, Y))|Update], _).

rules(plain, [(path(X, Y) :- edge(X, Y)), (far :- path(0, 20_000), not(path(0, reef)))]).
rules(reflexive, [path(X, X), (far :- path(0, 20_000), not(path(0, reef)))]).
rules(counted, [(path(X, Y) :- edge(X, Y)), (far :- aggregate_all(count, path(0, _), 20_000))]).

disturb(another_predicate, KB, 2) :-
    kb_update(KB, [weather(fine)], _).
disturb(edges_elsewhere, KB, 3) :-
    kb_update(KB, [edge(island, rock)], _),
    kb_update(KB, [not(edge(island, rock))], _).
disturb(a_closed_fork, KB, 1) :-
    kb_fork(KB, Fork),
    kb_update(Fork, [edge(5, reef)], _),
    \+ kb_holds(Fork, far),
    kb_destroy(Fork).
disturb(a_given_edge, KB, 1) :-
    \+ kb_holds(KB, far, given(1, [edge(5, reef)])).
disturb(a_given_edge_elsewhere, _, given(1, [edge(island, rock)])).
disturb(another_semantics, KB, 1) :-
    with_base(KB, Base, topdown_query:evaluating(Base, 1, stable, true)).
disturb(an_undone_update, KB, 2) :-
    kb_update(KB, [edge(5, reef)], _),
    \+ kb_holds(KB, far),
    with_base(KB, Base, topdown_removal:undo(Base, 2)),
    kb_update(KB, [], _).

test(asking_again_takes_a_tenth,
     [ forall(( rules(Kind, _), clause(disturb(How, _, _), _) )),
       true(10*Again < First)
     ]) :-
    graph(Kind, KB),
    work(kb_holds(KB, far), First),
    once(disturb(How, KB, State)),
    work(kb_holds(KB, far, State), Again),
    kb_destroy(KB).

test(a_new_edge_only_extends_a_search,
     [ forall(member(Body, [(path(X, Z), edge(Z, Y)), (edge(X, Z), path(Z, Y))])), true(3*Again < First) ]) :-
    kb_create(KB),
    findall(edge(From, To), ( between(0, 499, From), between(1, 60, Step), To is (From+Step) mod 500 ), Edges),
    kb_update(KB, [(path(X, Y) :- edge(X, Y)), (path(X, Y) :- Body)|Edges], _),
    work(aggregate_all(count, kb_holds(KB, path(0, _)), 500), First),
    kb_update(KB, [edge(reef, rock), edge(7, reef)], _),
    work(aggregate_all(count, kb_holds(KB, path(0, _)), 502), Again),
    kb_destroy(KB).

:- end_tests(reuse).

:- begin_tests(times).

test(a_time_names_a_state, States == [0, 2, 2, 3, 3]) :-
    kb_create(KB),
    kb_update(KB, [n(1)], _, [time('2013-01-07')]),
    kb_update(KB, [n(2)], _),
    kb_update(KB, [n(3)], _, [time('2019-04-06T09:30:00+02:00')]),
    findall(Count,
            ( member(Time, ['2013-01-06', date(2013, 1, 7), '2019-04-06T07:29', '2019-04-06T07:30:00Z', '2019-04-06']),
              aggregate_all(count, kb_holds(KB, n(_), Time), Count)
            ),
            States),
    kb_destroy(KB).

test(the_spellings_of_one_moment, Counts == [0, 1, 1, 1, 1]) :-
    kb_create(KB),
    kb_update(KB, [n(1)], _, [time('2019-04-06T09:30:00.000002+0200')]),
    findall(Count,
            ( member(Time, ['2019-04-06T07:30:00.000001', '2019-04-06 07:30:00.000002', '2019-04-06T09:31+02',
                            '2019-04-06T02:31-05:00', "2019-04-06T07:31Z"]),
              aggregate_all(count, kb_holds(KB, n(_), Time), Count)
            ),
            Counts),
    kb_destroy(KB).

test(a_day_that_does_not_exist, error(domain_error(time, '2019-02-30'))) :-
    setup_call_cleanup(kb_create(KB), kb_update(KB, [], _, [time('2019-02-30')]), kb_destroy(KB)).

:- end_tests(times).
