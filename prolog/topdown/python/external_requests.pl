:- module(topdown_external_requests, []).
:- use_module(library(apply), [include/3, maplist/3]).
:- use_module('../eval/externals', [promise_externals/2, set_in_condition/2]).
:- use_module('../update/supplying', [condition_reaches/3, define_supplier/5]).
:- use_module(bridge, [ask_caller/2]).

/** <module> Python's functions as suppliers

topdown/engine/externals.py is the other end, and checks what a function returns.
*/

:- multifile topdown_service:request/4.
:- public python_supplier/3.

topdown_service:request(define(Name, Modes, Purity, Function), _, Base, []) :-
    define_supplier(Base, Name, Modes, Purity, python_supplier(Function)).
topdown_service:request(condition_reaches(Name, Modes), _, Base, Reply) :-
    ( condition_reaches(Base, Name, Modes) -> Reply = yes ; Reply = no ).
topdown_service:request(promise(Declarations), _, Base, []) :-
    promise_externals(Base, Declarations).
topdown_service:request(in_condition(Boolean), _, Base, []) :-
    set_in_condition(Base, Boolean).

% The inputs are ground, so the variables of Call are its outputs, in order.
python_supplier(Function, Call, Atoms) :-
    Call =.. [_|Arguments],
    include(ground, Arguments, Inputs),
    ask_caller([Function, Inputs], Rows),
    term_variables(Call, Outputs),
    maplist(row_atom(Outputs-Call), Rows, Atoms).

row_atom(Pattern, Row, Atom) :-
    copy_term(Pattern, Row-Atom).
