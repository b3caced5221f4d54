:- module(topdown_moves,
          [ search_code/4,              % +Base, +Predicate, +Goal, -Search
            search_readers/3            % +Base, +Name, -Readers
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/base', [declare/2]).
:- use_module(code, [add_clause/3, add_procedure/3, procedure_name/4]).
:- use_module(emit, [steps_code/6]).
:- use_module(factoring, [search_plan/4]).
:- use_module(procedures, [plain_unit/4]).
:- use_module(saturation, [saturation_plan/4]).

/** <module> The procedure that a search moves by

It has a clause for each move of a plan (factoring.pl, saturation.pl). For a closure from a known start:

    'reach/2 search 1'(call(X), answer(Y), Seed, State, Last) :- partition2(X, Y, Own, _, _), Own =< Last.
    'reach/2 search 1'(call(X), call(Z), Seed, State, Last) :- partition2(X, Z, Own, _, _), Own =< Last.
*/

topdown_base:relation(search_code(_Predicate, _Goal, _Search)).
topdown_base:relation(search_readers(_Name, _Readers)).

%!  search_code(+Base, +Predicate, +Goal, -Search) is semidet.
%
%   Search is search(Name, Starts, Bound, Kind, Stores), where Name is the procedure's. Goal is the
%   list of the ground positions of a call, or `all` for the whole component.

search_code(Base, Predicate, Goal, Search) :-
    (   Base:search_code(Predicate, Goal, Known)
    ->  true
    ;   ( compiled(Base, Predicate, Goal, Known) -> true ; Known = none ),
        add_clause(Base, Predicate, search_code(Predicate, Goal, Known))
    ),
    Known \== none,
    Search = Known.

%!  search_readers(+Base, +Name, -Readers) is det.
%
%   Readers are those of the plan that the procedure Name was made from.

search_readers(Base, Name, Readers) :-
    once(Base:search_readers(Name, Readers)).

compiled(Base, Predicate, Goal, search(Name, Starts, Bound, Kind, Stores)) :-
    Plan = plan(Starts, Bound, Kind, At, Moves, Readers),
    (   Goal == all
    ->  saturation_plan(Base, Predicate, Stores, Plan),
        forall(member(Store, Stores), declare(Base, Store)),
        Words = [all]
    ;   search_plan(Base, Predicate, Goal, Plan),
        Stores-Words = []-Goal
    ),
    procedure_name(Base, Predicate, [search|Words], Name),
    maplist(move_clause(Base, Predicate, Name, At), Moves, Clauses),
    Clauses \== [],
    add_procedure(Base, Predicate, Clauses),
    add_clause(Base, Predicate, search_readers(Name, Readers)).

move_clause(Base, Predicate, Name, State-Last, move(From, Seed, To, Steps), (Head :- Code)) :-
    Head =.. [Name, From, To, Seed, State, Last],
    plain_unit(Base, Predicate, State-Last, Unit),
    steps_code(Steps, Unit, From, To, Code, _).
