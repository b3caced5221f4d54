:- module(topdown_question_requests, []).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/states', [resolve_state/3]).
:- use_module('../store/thresholds', [set_threshold/2, threshold/2]).
:- use_module('../checks/doubts', [has_doubts/2, must_trust/4, must_trust_all/2]).
:- use_module('../analysis/rewritings', [switch_off/2]).
:- use_module('../compile/code', [code_listing/2]).
:- use_module('../eval/certainty', [add_verdicts/2]).
:- use_module('../eval/query', [evaluating/4]).
:- autoload('../stable/critical', [critical_predicate/5]).
:- autoload('../stable/ground', [ground_program/5]).

/** <module> Python's requests about evaluation: ground programs, and what developers may see and switch
*/

:- multifile topdown_service:request/4.

topdown_service:request(ground(Number, Semantics, Question, Verdicts), _, Base, Program) :-
    resolve_state(Base, Number, State),
    must_trust_program(Base, State, Semantics, Question),
    add_verdicts(Base, Verdicts),
    ground_program(Base, State, Semantics, Question, Program).
topdown_service:request(switch_off(Rewritings), _, Base, []) :-
    maplist(switch_off(Base), Rewritings).
topdown_service:request(code, _, Base, Text) :-
    code_listing(Base, Text).
topdown_service:request(thresholds(New), _, _, Old) :-
    findall([Name, Value], threshold(Name, Value), Old),
    forall(member([Name, Value], New), set_threshold(Name, Value)).

% Under a stable semantics, a goal also needs whatever can remove models.
must_trust_program(Base, State, Semantics, Question) :-
    (   Question = goal(Terms, Origin, _)
    ->  must_trust(Base, State, Terms, Origin),
        forall(has_doubts(Base, State),
               ( evaluating(Base, State, stable, findall(Atom, critical(Base, State, Semantics, Atom), Atoms)),
                 must_trust(Base, State, Atoms, [])
               ))
    ;   Question == models
    ->  must_trust_all(Base, State)
    ;   true
    ).

critical(Base, State, Semantics, Atom) :-
    critical_predicate(Base, State, Semantics, Predicate, _),
    known_predicate(Base, Atom, Predicate).
