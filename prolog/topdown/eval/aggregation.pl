:- module(topdown_aggregation,
          [ aggregate/4,                % +Base, +State, +Aggregate, ?Result
            recursive_aggregate/6,      % +Base, +State, +Head, +Origin, +Aggregate, ?Result
            completed/4                 % +Base, +Atom, +Origin, +Goal
          ]).
:- use_module(library(lists), [append/3, reverse/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../language/aggregates', [aggregated/3]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../compile/code', [run_code/2]).
:- use_module(budget, [raise/2]).

/** <module> Running an aggregate

An aggregate is aggregate(Operation, Call, Value-Witness, Goal). The generated
Goal finds the solutions of the ground hidden atom Call, and Witness tells them apart.
*/

%!  aggregate(+Base, +State, +Aggregate, ?Result) is semidet.
%
%   A result is kept if it took more than a few solutions.

aggregate(Base, State, aggregate(Operation, Call, Solution, Goal), Result) :-
    cache(Base, Cache),
    (   trie_lookup(Cache, State-aggregate(Call), Outcome)
    ->  true
    ;   statistics(inferences, Before),
        outcome(Base, Operation, Solution, Goal, Outcome),
        statistics(inferences, After),
        (   threshold(filed_inferences, Least),
            After-Before > Least
        ->  trie_insert(Cache, State-aggregate(Call), Outcome)
        ;   true
        )
    ),
    Outcome = result(Result).

outcome(Base, Operation, Solution, Goal, Outcome) :-
    findall(Solution, run_code(Base, Goal), Found),
    sort(Found, Distinct),
    pairs_keys(Distinct, Values),
    (   aggregated(Operation, Values, Result)
    ->  Outcome = result(Result)
    ;   Outcome = none
    ).

%!  recursive_aggregate(+Base, +State, +Head, +Origin, +Aggregate, ?Result) is semidet.
%
%   As aggregate/4, in a rule for Head whose own predicate the solutions need.
%
%   @error evaluation_error(aggregate_cycle(Atoms))

recursive_aggregate(Base, State, Head, Origin, aggregate(Operation, Call, Solution, Goal), Result) :-
    cache(Base, Cache),
    Key = State-aggregate(Call),
    (   trie_lookup(Cache, Key, Outcome)
    ->  true
    ;   trie_insert(Cache, State-running(Call), true)
    ->  aggregating(Heads),
        b_setval(topdown_aggregating, [Head|Heads]),
        catch(outcome(Base, Operation, Solution, Goal, Outcome), error(Formal, Context),
              interrupted(Cache, State-running(Call), Head, Origin, Formal, Context)),
        b_setval(topdown_aggregating, Heads),
        trie_insert(Cache, Key, Outcome)
    ;   cycle(Head, Origin)
    ),
    Outcome = result(Result).

% SWI-Prolog finds no place to suspend a call of an unfinished table from inside findall/3. It names
% reset/3 if nothing outside could have suspended the call either, and otherwise `reset`.
interrupted(Cache, Running, Head, Origin, Formal, Context) :-
    trie_delete(Cache, Running, _),
    (   ( Formal = existence_error(reset/3, _) ; Formal = existence_error(reset, _) )
    ->  cycle(Head, Origin)
    ;   throw(error(Formal, Context))
    ).

aggregating(Heads) :-
    (   nb_current(topdown_aggregating, Known)
    ->  Heads = Known
    ;   Heads = []
    ).

%!  completed(+Base, +Atom, +Origin, +Goal) is nondet.
%
%   Run Goal, which asks for Atom inside an aggregate, and so needs all of its answers now.

completed(Base, Atom, Origin, Goal) :-
    reset(run_code(Base, Goal), _, Continuation),
    (   Continuation == 0
    ->  true
    ;   cycle(Atom, Origin)
    ).

cycle(Atom, Origin) :-
    aggregating(Heads),
    reverse([Atom|Heads], Path),
    once(( append(_, [First|Rest], Path), \+ First \= Atom )),
    (   Rest == []
    ->  Cycle = [First, First]
    ;   Cycle = [First|Rest]
    ),
    raise(evaluation_error(aggregate_cycle(Cycle)), Origin).
