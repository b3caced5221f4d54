:- module(topdown_check_requests, []).
:- use_module('../store/declarations', [declared/4]).
:- use_module('../store/states', [in_view/2, resolve_state/3, state_number/2]).
:- use_module('../checks/mentions', [vocabulary/2]).
:- use_module('../checks/review', [goal_warnings/4, likely_mistakes/2, review/1]).
:- autoload(library(apply), [maplist/3]).
:- autoload('../api/messages', [worded_warning/3]).
:- autoload('../explain/findings', [findings/3, new_findings/3, predicates/2, rules_in_force/3]).

/** <module> Python's requests about a knowledge base as a whole
*/

:- multifile topdown_service:request/4.

topdown_service:request(findings(Number), _, Base, Findings) :-
    resolve_state(Base, Number, State),
    findings(Base, State, Findings).
topdown_service:request(new_findings(First, Last), _, Base, Findings) :-
    findall(State, ( between(First, Last, Number), resolve_state(Base, Number, State) ), Added),
    new_findings(Base, Added, Findings).
topdown_service:request(rules(Number), _, Base, Rules) :-
    resolve_state(Base, Number, State),
    rules_in_force(Base, State, Rules).
topdown_service:request(predicates, _, Base, Predicates) :-
    predicates(Base, Predicates).
topdown_service:request(review, _, Base, []) :-
    review(Base).
topdown_service:request(goal_warnings(goal(Terms, Origin, _)), _, Base, Worded) :-
    goal_warnings(Base, Terms, Origin, Warnings),
    maplist(worded, Warnings, Worded).
topdown_service:request(likely_mistakes, _, Base, Worded) :-
    likely_mistakes(Base, Mistakes),
    maplist(worded, Mistakes, Worded).
topdown_service:request(vocabulary, _, Base, Predicates) :-
    vocabulary(Base, Predicates).
topdown_service:request(declarations, _, Base, Declarations) :-
    findall([Number, Declaration],
            ( declared(Base, Declaration, State, _), in_view(Base, State), state_number(State, Number) ),
            Declarations).

worded(Warning-Origin, Worded) :-
    worded_warning(Warning, Origin, Worded).
