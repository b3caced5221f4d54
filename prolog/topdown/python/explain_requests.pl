:- module(topdown_explain_requests, []).
:- use_module(library(apply), [maplist/3]).
:- use_module('../store/states', [resolve_state/3, state_number/2]).
:- use_module('../checks/doubts', [must_trust/4, must_trust_all/2]).
:- autoload('../explain/relevance', [relevant_states/6]).
:- autoload('../explain/steps', [explain/6]).
:- autoload('../narrate/tree', [account_lines/3, account_tree/4]).
:- autoload('../abduction/proposals',
            [default_patterns/4, proposal_options/7, proposal_terms/4, try_proposal/5]).
:- autoload('../abduction/omission', [without_rules/3]).
:- autoload('../abduction/repairs', [core_options/6, error_options/4]).

/** <module> Python's requests for explanations, proposals and repairs
*/

:- multifile topdown_service:request/4.

topdown_service:request(explain(At, Model, goal(Terms, Origin, _)), _, Base, Steps) :-
    resolve_state(Base, At, State),
    must_trust(Base, State, Terms, Origin),
    explain(Base, State, Model, Terms, Origin, Steps).
topdown_service:request(account_lines(Account, Depth), _, _, Lines) :-
    account_lines(Account, Depth, Lines).
topdown_service:request(account_tree(Account, Depth, Width), _, _, Tree) :-
    account_tree(Account, Depth, Width, Tree).
topdown_service:request(relevant(At, Semantics, goal(Terms, Origin, _)), _, Base, Numbers) :-
    resolve_state(Base, At, State),
    must_trust(Base, State, Terms, Origin),
    relevant_states(Base, State, Semantics, Terms, Origin, States),
    maplist(state_number, States, Numbers).
topdown_service:request(default_patterns(At, Goal), _, Base, Patterns) :-
    resolve_state(Base, At, State),
    default_patterns(Base, State, Goal, Patterns).
topdown_service:request(proposal_terms(At, Goal), _, Base, Terms) :-
    resolve_state(Base, At, State),
    proposal_terms(Base, State, Goal, Terms).
topdown_service:request(try_proposal(At, Goal, Facts), _, Base, Verdict) :-
    resolve_state(Base, At, State),
    (   Facts == []                     % the first trial; a proposal must also keep the constraints
    ->  Goal = goal(Terms, Origin, _),
        must_trust(Base, State, Terms, Origin),
        must_trust(Base, State, [false], [])
    ;   true
    ),
    try_proposal(Base, State, Goal, Facts, Verdict).
topdown_service:request(proposal_options(At, Goal, Patterns, Facts, Stage), _, Base, Reply) :-
    resolve_state(Base, At, State),
    proposal_options(Base, State, Goal, Patterns, Facts, Stage, Reply).
topdown_service:request(within(without(Keys), Request), Texts, Base, Reply) :-
    without_rules(Base, Keys, topdown_service:request(Request, Texts, Base, Reply)).
topdown_service:request(error_options(At, Numbers), _, Base, Options) :-
    maplist(resolve_state(Base), [At|Numbers], [State|Kept]),
    must_trust_all(Base, State),
    error_options(Base, State, Kept, Options).
topdown_service:request(core_options(At, Semantics, Numbers, Cores), _, Base, Options) :-
    maplist(resolve_state(Base), [At|Numbers], [State|Kept]),
    core_options(Base, State, Semantics, Kept, Cores, Options).
