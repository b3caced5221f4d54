:- module(topdown_aggregation,
          [ aggregate/4,                % +Base, +State, +Aggregate, ?Result
            aggregate_value/6,          % +Base, +Operation, +Repeats, ?Solution, +Goal, -Value
            recursive_aggregate/6,      % +Base, +State, +Head, +Origin, +Aggregate, ?Result
            completed/4                 % +Base, +Atom, +Origin, +Goal
          ]).
:- use_module(library(lists), [append/3, reverse/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../language/aggregates', [aggregated/3]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../analysis/dependencies', [component/3]).
:- use_module('../compile/code', [run_code/2]).
:- use_module(budget, [raise/2]).
:- use_module(cache, [cached/5]).

/** <module> Running an aggregate

An aggregate is aggregate(Operation, Call, Value-Witness, Goal). The generated
Goal finds the solutions of the ground hidden atom Call, and Witness tells them apart.
*/

%!  aggregate(+Base, +State, +Aggregate, ?Result) is semidet.

aggregate(Base, State, aggregate(Operation, Call, Solution, Goal), Result) :-
    known_predicate(Base, Call, Predicate),
    component(Base, Predicate, Component),
    cached(Base, Component, State, call(value(Value), Call),
           aggregate_value(Base, Operation, true, Solution, Goal, Value)),
    Result = Value.

%!  aggregate_value(+Base, +Operation, +Repeats, ?Solution, +Goal, -Value) is semidet.
%
%   Value is what Operation makes of the distinct solutions of Goal. Solution is Value-Witness.
%   Repeats is `false` if no solution can come twice, or if that would not matter.

aggregate_value(Base, Operation, Repeats, Solution, Goal, Value) :-
    (   Repeats == true
    ->  findall(Solution, Base:Goal, Found),
        sort(Found, Distinct),
        pairs_keys(Distinct, Values)
    ;   Solution = Each-_,
        findall(Each, Base:Goal, Values)
    ),
    aggregated(Operation, Values, Value).

outcome(Base, Operation, Solution, Goal, Outcome) :-
    (   aggregate_value(Base, Operation, true, Solution, Goal, Value)
    ->  Outcome = result(Value)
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
