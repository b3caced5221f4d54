:- module(topdown_inlining,
          [ inline_lookups/4,           % +Base, +At, +Code0, -Code
            code_at_state/4             % +Base, +At, +Code0, -Code
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../language/terms', [other_variables/3]).
:- use_module('../store/rules', [has_partition/3, lookup_code/4, trunk_code/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).

/** <module> Looking up entries with no call between

A goal of visible/8 costs three calls of dynamic predicates: itself, one to see how much of
the trunk the state sees, and the partition. Finished code has the partitions in its place:

    visible(64, State, current, _, bird(X), _, _, _)
    partition5(X, Own, _, _), Own =< Last

A goal of ground/1 gets a quicker test too.
*/

%!  inline_lookups(+Base, +At, +Code0, -Code) is det.
%!  code_at_state(+Base, +At, +Code0, -Code) is det.
%
%   At is State-Last (specialisation.pl). The second is for a clause that is given only State.

inline_lookups(Base, At, Code0, Code) :-
    (   rewriting(Base, inlining)
    ->  inlined(Base, At, Code0, Code)
    ;   Code = Code0
    ).

code_at_state(Base, State-Last, Code0, Code) :-
    inline_lookups(Base, State-Last, Code0, Inlined),
    (   other_variables(Last, Inlined, [])
    ->  trunk_code(State, Last, Trunk),
        Code = (Trunk, Inlined)
    ;   Code = Inlined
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
        Asked == State,
        nonvar(Atom),
        has_partition(Base, Slot, _)    % With none, arithmetic on what it finds would not compile.
    ->  findall(Goal0-Last-Code, lookup_code(Base, Goal0, Last, Code), Ways),
        alternatives(Ways, Goal0-Last, Goal)
    ;   Goal = Goal0
    ).

control((A, B), [A, B], (C, D), [C, D]).
control((A ; B), [A, B], (C ; D), [C, D]).
control((A -> B), [A, B], (C -> D), [C, D]).
control((A *-> B), [A, B], (C *-> D), [C, D]).
control(\+ A, [A], \+ C, [C]).

% The first two tests are instructions, and the last is a call.
ground_test(Variable, ( atomic(Variable) -> true ; nonvar(Variable), ground(Variable) )).

alternatives([Shared-Code|Ways], Shared, Goal) :-
    (   Ways == []
    ->  Goal = Code
    ;   Goal = (Code ; Others),
        alternatives(Ways, Shared, Others)
    ).
