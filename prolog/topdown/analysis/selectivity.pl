:- module(topdown_selectivity,
          [ fan_out/5                   % +Base, +Predicate, +Atom, +Inputs, -Rows
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../store/rules', [entry/4, slot/4]).
:- use_module('../store/sizes', [fact_count/3, passing_count/3]).

/** <module> How many facts a look-up will find

The estimate comes from the keys of two stored facts. A key that many facts share is
the likelier to be drawn, as it is the likelier to be asked for in a join.
*/

%!  fan_out(+Base, +Predicate, +Atom, +Inputs, -Rows) is det.
%
%   About Rows facts of Predicate match Atom, once its variables Inputs are ground.

fan_out(Base, Predicate, Atom, Inputs, Rows) :-
    passing_count(Base, Predicate, Passing),
    (   Inputs == []
    ->  fact_count(Base, Predicate, Lasting),
        Rows is max(1, Lasting+Passing)
    ;   sampled(Base, Predicate, Atom, Inputs, Lasting),
        ( Passing > 256 -> Rows is Lasting+Passing ; Rows is max(1, Lasting) )
    ).

sampled(Base, Predicate, Atom, Inputs, Rows) :-
    slot(Predicate, rule, pos, Slot),
    Match = entry(Base, Slot, lasting, entry(Atom, _, _, _)),
    findall(Inputs, limit(32, Match), Keys),
    (   Keys = [First|_]
    ->  last(Keys, Last),
        aggregate_all(count, ( member(Inputs, [First, Last]), limit(1000, Match) ), Count),
        Rows is Count/2
    ;   Rows = 0
    ).
