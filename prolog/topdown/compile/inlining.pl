:- module(topdown_inlining,
          [ inline_lookups/3            % +Base, +Clause0, -Clause
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../store/rules', [has_partition/3, lookup_code/4, trunk_code/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).

/** <module> Looking up entries with no call between

A goal of visible/8 costs three calls of dynamic predicates: itself, one to see how much of
the trunk the state sees, and the partition. So a finished clause gets the second once, and the
partitions in place of each such goal. With one partition,

    body(template1(X), 7, State, _, _) :-
        visible(64, State, current, _, bird(X), _, _, _), ...

becomes

    body(template1(X), 7, State, _, _) :-
        ( off_trunk(State, Last) -> true ; Last = State ),
        partition5(X, Own, _, _), Own =< Last, ...

A goal of ground/1 gets a quicker test too.
*/

%!  inline_lookups(+Base, +Clause0, -Clause) is det.

inline_lookups(Base, Clause0, Clause) :-
    (   Clause0 = (Head :- Body0),
        rewriting(Base, inlining)
    ->  Clause = (Head :- Body),
        (   once(lookup_in(Body0, visible(_, State, _, _, _, _, _, _))),
            arg(_, Head, Argument),
            Argument == State
        ->  from_first(Body0, Base, State, Body)
        ;   inlined(Base, _-_, Body0, Body)
        )
    ;   Clause = Clause0
    ).

lookup_in(Goal, Lookup) :-
    (   control(Goal, Parts, _, _)
    ->  member(Part, Parts),
        lookup_in(Part, Lookup)
    ;   Goal = Lookup
    ).

control((A, B), [A, B], (C, D), [C, D]).
control((A ; B), [A, B], (C ; D), [C, D]).
control((A -> B), [A, B], (C -> D), [C, D]).
control(\+ A, [A], \+ C, [C]).

% The guards that choose the clause come before the look at the trunk.
from_first(Goal0, Base, State, Goal) :-
    (   Goal0 = (First, Rest0),
        \+ lookup_in(First, visible(_, _, _, _, _, _, _, _))
    ->  Goal = (Guard, Rest),
        inlined(Base, _-_, First, Guard),
        from_first(Rest0, Base, State, Rest)
    ;   trunk_code(State, Last, Trunk),
        Goal = (Trunk, Inlined),
        inlined(Base, State-Last, Goal0, Inlined)
    ).

inlined(Base, State-Last, Goal0, Goal) :-
    (   control(Goal0, Parts0, Goal, Parts)
    ->  maplist(inlined(Base, State-Last), Parts0, Parts)
    ;   Goal0 = ground(Term),
        term_variables(Term, Variables),
        Variables = [_|_]
    ->  maplist(ground_test, Variables, Tests),
        comma_list(Goal, Tests)
    ;   Goal0 = visible(Slot, Asked, _, _, Atom, _, _, _),
        integer(Slot),
        Asked == State,
        nonvar(Atom),
        has_partition(Base, Slot, _)    % or arithmetic on what it finds would not compile
    ->  findall(Goal0-Last-Code, lookup_code(Base, Goal0, Last, Code), Ways),
        alternatives(Ways, Goal0-Last, Goal)
    ;   Goal = Goal0
    ).

% The first two tests are instructions, and the last is a call.
ground_test(Variable, ( atomic(Variable) -> true ; nonvar(Variable), ground(Variable) )).

alternatives([Shared-Code|Ways], Shared, Goal) :-
    (   Ways == []
    ->  Goal = Code
    ;   Goal = (Code ; Others),
        alternatives(Ways, Shared, Others)
    ).
