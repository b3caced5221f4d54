:- module(topdown_question_requests, []).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/states', [resolve_state/3]).
:- use_module('../store/thresholds', [set_threshold/2, threshold/2]).
:- use_module('../analysis/rewritings', [switch_off/2]).
:- use_module('../eval/certainty', [add_verdicts/2]).
:- autoload('../stable/ground', [ground_program/5]).

/** <module> Python's requests about evaluation: ground programs, and the switches and thresholds of tests
*/

:- multifile topdown_service:request/4.

topdown_service:request(ground(Number, Semantics, Question, Verdicts), _, Base, Program) :-
    resolve_state(Base, Number, State),
    add_verdicts(Base, Verdicts),
    ground_program(Base, State, Semantics, Question, Program).
topdown_service:request(switch_off(Rewritings), _, Base, []) :-
    maplist(switch_off(Base), Rewritings).
topdown_service:request(thresholds(New), _, _, Old) :-
    findall([Name, Value], threshold(Name, Value), Old),
    forall(member([Name, Value], New), set_threshold(Name, Value)).
