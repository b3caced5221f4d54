:- module(topdown_aggregates,
          [ spec_parts/3,               % +Spec, -Operation, -Value
            spec_expression/2,          % +Spec, -Expression
            counts_repeats/1,           % ?Operation
            aggregated/3                % +Operation, +Values, -Result
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(dates, [is_date/1]).
:- use_module(decimals, [exact_sum/2, nearest_number/2]).
:- use_module(expressions, [exact_value/2, expression_value/2]).

/** <module> What an aggregate makes of its solutions

A Spec is split into an _operation_ and the _value_ that each solution hands to it.
*/

%!  spec_parts(+Spec, -Operation, -Value) is det.
%
%   @error domain_error(aggregate_spec, Spec)

spec_parts(Spec, Operation, Value) :-
    (   nonvar(Spec),
        spec(Spec, Operation, Value)
    ->  true
    ;   domain_error(aggregate_spec, Spec)
    ).

spec(count, count, 1).
spec(sum(Expression), sum, Expression).
spec(avg(Expression), avg, Expression).
spec(min(Expression), min, Expression).
spec(max(Expression), max, Expression).
spec(min(Expression, Witness), min_of, Expression-Witness).
spec(max(Expression, Witness), max_of, Expression-Witness).
spec(bag(Term), bag, Term).
spec(set(Term), set, Term).

%!  spec_expression(+Spec, -Expression) is semidet.
%
%   Spec evaluates Expression.

spec_expression(Spec, Expression) :-
    Spec =.. [Name, Expression|_],
    memberchk(Name, [sum, avg, min, max]).

%!  counts_repeats(?Operation) is nondet.
%
%   The result of Operation would change if a solution came twice.

counts_repeats(count).
counts_repeats(sum).
counts_repeats(avg).
counts_repeats(bag).

%!  aggregated(+Operation, +Values, -Result) is semidet.
%
%   Result does not depend on the order of Values.

aggregated(count, Values, Count) :-
    length(Values, Count).
aggregated(sum, Values, Sum) :-
    total(Values, Total),
    nearest_number(Total, Sum).
aggregated(avg, Values, Mean) :-
    length(Values, Count),
    Count > 0,
    total(Values, Total),
    Exact is Total rdiv Count,
    nearest_number(Exact, Mean).
aggregated(min, Values, Least) :-
    extreme_value(min, Values, Least).
aggregated(max, Values, Greatest) :-
    extreme_value(max, Values, Greatest).
aggregated(min_of, Pairs, min(Value, Witness)) :-
    extreme(min, Pairs, Value-Witness).
aggregated(max_of, Pairs, max(Value, Witness)) :-
    extreme(max, Pairs, Value-Witness).
aggregated(bag, Values, List) :-
    msort(Values, List).
aggregated(set, Values, List) :-
    sort(Values, List).

total(Expressions, Total) :-
    (   all_numbers(Expressions)
    ->  Numbers = Expressions
    ;   maplist(exact_value, Expressions, Numbers)
    ),
    exact_sum(Numbers, Total).

all_numbers([]).
all_numbers([Term|Terms]) :-
    number(Term),
    all_numbers(Terms).

extreme_value(Which, Expressions, Value) :-
    (   all_numbers(Expressions)
    ->  ( Which == min -> sort(0, @=<, Expressions, [Value|_]) ; sort(0, @>=, Expressions, [Value|_]) )
    ;   pairs_keys_values(Pairs, Expressions, Expressions),
        extreme(Which, Pairs, Value-_)
    ).

extreme(Which, Pairs, Best) :-
    (   forall(member(Key-_, Pairs), is_date(Key))
    ->  Valued = Pairs
    ;   maplist(valued, Pairs, Valued)
    ),
    sort(2, @=<, Valued, [First|Others]),
    foldl(better_of(Which), Others, First, Best).

valued(Expression-Witness, Value-Witness) :-
    expression_value(Expression, Value).

better_of(Which, Value-Witness, Best0-Witness0, Best) :-
    (   better(Which, Value, Best0)
    ->  Best = Value-Witness
    ;   Best = Best0-Witness0
    ).

better(min, One, Other) :-
    ( atom(One) -> One @< Other ; One < Other ).
better(max, One, Other) :-
    better(min, Other, One).
