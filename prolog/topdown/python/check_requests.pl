:- module(topdown_check_requests, []).
:- use_module('../store/declarations', [declared/4]).
:- use_module('../store/states', [in_view/2, resolve_state/3, state_number/2]).
:- use_module('../checks/doubts', [must_trust_all/2, must_trust_conditions/2, trusting/1]).
:- use_module('../checks/mentions', [vocabulary/2]).
:- use_module('../checks/typos', [undefined_names/2, unmentioned_names/4]).
:- use_module('../update/review', [review/2, state_doubts/3]).
:- autoload(library(apply), [maplist/3]).
:- autoload(library(lists), [member/2]).
:- autoload('../api/messages', [worded_warning/3]).
:- autoload('../explain/findings', [findings/3, new_findings/3, rules_in_force/3]).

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
topdown_service:request(review(First), _, Base, []) :-
    review(Base, First).
topdown_service:request(trust(Number), _, Base, []) :-
    resolve_state(Base, Number, State),
    must_trust_all(Base, State).
topdown_service:request(trust_conditions, _, Base, []) :-
    must_trust_conditions(Base, _).
topdown_service:request(within(condition, Request), Texts, Base, Reply) :-
    trusting(topdown_service:request(Request, Texts, Base, Reply)).
topdown_service:request(goal_warnings(goal(Terms, Origin, _)), _, Base, Worded) :-
    unmentioned_names(Base, Terms, Origin, Warnings),
    maplist(worded, Warnings, Worded).
topdown_service:request(likely_mistakes(Number), _, Base, Worded) :-
    resolve_state(Base, Number, State),
    state_doubts(Base, State, Doubts),
    undefined_names(Base, Undefined),
    findall(doubt(Doubt)-Place, member(Doubt-Place, Doubts), Mistakes, Undefined),
    maplist(worded, Mistakes, Worded).
topdown_service:request(vocabulary, _, Base, Predicates) :-
    vocabulary(Base, Predicates).
topdown_service:request(declarations, _, Base, Declarations) :-
    findall([Number, Declaration],
            ( declared(Base, Declaration, State, _), in_view(Base, State), state_number(State, Number) ),
            Declarations).

worded(Warning-Origin, Worded) :-
    worded_warning(Warning, Origin, Worded).
