:- module(topdown_selectivity,
          [ fan_out/5                   % +Base, +Predicate, +Atom, +Inputs, -Rows
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../store/rules', [entry/4, slot/4, stored/5]).
:- use_module('../store/sizes', [fact_count/3, passing_count/3]).

/** <module> How many facts a look-up will find

The estimate comes from the keys of a few stored facts. A key that many facts share is the likelier to
be drawn, as it is the likelier to be asked for in a join. The commonest of them decides, since
a cache that is not needed costs only a little, and one that is missing may square the work.
*/

%!  fan_out(+Base, +Predicate, +Atom, +Inputs, -Rows) is det.
%
%   About Rows facts of Predicate match Atom, once its variables Inputs are ground.

fan_out(Base, Predicate, Atom, Inputs, Rows) :-
    passing_count(Base, Predicate, Passing),
    (   Inputs == []
    ->  fact_count(Base, Predicate, Lasting),
        Rows is max(1, Lasting+Passing)
    ;   sampled(Base, Predicate, lasting, Atom, Inputs, Lasting),
        ( Passing > 256 -> sampled(Base, Predicate, event, Atom, Inputs, Events) ; Events = 0 ),
        Rows is max(1, Lasting+Events)
    ).

sampled(Base, Predicate, Duration, Atom, Inputs, Rows) :-
    slot(Predicate, rule, pos, Slot),
    Entry = entry(Atom, _, _, _),
    Match = entry(Base, Slot, Duration, Entry),
    findall(Inputs, ( limit(2, Match) ; spread(Base, Slot, Duration, Entry) ), Found),
    sort(Found, Keys),
    foldl(most_matches(Inputs, Match), Keys, 0, Rows).

% Data is often sorted, so the newest facts do not stand for the others.
spread(Base, Slot, Duration, Entry) :-
    ( Stored = Duration ; Duration == lasting, Stored = branch(_) ),
    stored(Base, Slot, Stored, Entry, Clause),
    functor(Clause, Name, Arity),
    functor(Any, Name, Arity),
    predicate_property(Base:Any, number_of_clauses(Count)),
    between(1, 6, Part),
    Place is max(1, Part*Count // 6),
    nth_clause(Base:Any, Place, Reference),
    clause(Base:Clause, true, Reference).

most_matches(Inputs, Match, Key, Most0, Most) :-
    (   Most0 < 250
    ->  aggregate_all(count, ( Inputs = Key, limit(1000, Match) ), Count),
        Most is max(Most0, Count)
    ;   Most = Most0
    ).
