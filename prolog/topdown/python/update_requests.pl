:- module(topdown_update_requests, []).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/declarations', [add_declaration/4]).
:- use_module('../store/facts', [read_plain/2]).
:- use_module('../store/lanes', [newest/2, own_state/2, state_number/2]).
:- use_module('../store/origins', [blaming/2]).
:- use_module('../store/states', [resolve_state/3]).
:- use_module('../store/times', [in_order/3, set_time/3]).
:- use_module('../eval/query', [check_best_tables/2]).
:- use_module('../update/commands', [add_join/3, update_state/4]).
:- use_module('../update/commit', [atomically/2, commit_run/6]).
:- use_module('../update/journal', [is_quiet/2, journal_entry/3]).
:- use_module('../checks/typos', [review_goal/3]).
:- use_module(texts, [with_texts/3]).
:- autoload('../api/saving', [write_export/2]).

/** <module> Python's requests to add states, and to hear what their commands did

topdown/updates/ is the other end. Python undoes an update that fails. A state
comes as update_state/4 takes it, with its plain facts as in texts.pl, and Time-Origin for its time.
*/

:- multifile topdown_service:request/4.

% It is made again if it is interrupted while a condition waits for an external's function.
topdown_service:request(add_states(States), Texts, Base, []) :-
    atomically(Base, forall(member(State, States), add_written(Base, Texts, wf, State))).
% The reply has the conditions that are still to be answered. If it has none, the state is added.
topdown_service:request(add_state(State, Supplied), Texts, Base, Questions) :-
    maplist(supplied(Base), Supplied, Answers),
    catch(( add_written(Base, Texts, supplied(Answers), State), Missing = [] ),
          topdown_conditions(Missing),
          true),
    maplist(question, Missing, Questions).
topdown_service:request(add_join(Numbers), _, Base, []) :-
    maplist(resolve_state(Base), Numbers, Parents),
    add_join(Base, Parents, _).
% States of plain facts go in together, unless something happens between them.
topdown_service:request(add_run(Source, Line, Count), [Text, Written], Base, Outcome) :-
    newest(Base, Newest),
    read_plain(Written, Times),
    (   is_quiet(Base, Newest),
        in_order(Base, Newest, Times)
    ->  commit_run(Base, Text, Times, Source, Line, Count),
        Outcome = added
    ;   Outcome = refused
    ).
topdown_service:request(check_best_tables, _, Base, []) :-
    newest(Base, State),
    check_best_tables(Base, State).
topdown_service:request(declare(Declarations), _, Base, []) :-
    newest(Base, State),
    forall(member(declare(What, Origin), Declarations), add_declaration(Base, State, What, Origin)).
topdown_service:request(review_goal(goal(Terms, Origin, _)), _, Base, []) :-
    review_goal(Base, Terms, Origin).
topdown_service:request(firings, _, Base, Rows) :-
    findall(Row, fired_row(Base, Row), Rows).
topdown_service:request(export(Files), _, Base, Text) :-
    with_output_to(string(Text), write_export(Base, Files)).

add_written(Base, Texts, Answers, state(Name, Dating, Numbers, Declarations, Written)) :-
    maplist(resolve_state(Base), Numbers, Parents),
    with_texts(Texts, Written, Statements),
    update_state(Base, state(Name, [], Parents, Declarations, Statements), Answers, State),
    forall(Dating = Time-Origin, blaming(Origin, set_time(Base, State, Time))).

supplied(Base, answers(Number, Position, Rows), (State-Position)-Rows) :-
    (   Number == own
    ->  State = own
    ;   resolve_state(Base, Number, State)
    ).

question((State-Position)-Names, [Number, Position, Names]) :-
    (   State == own
    ->  Number = own
    ;   state_number(State, Number)
    ).

fired_row(Base, [Number, Role, Issued, Position, Kind, Since, [Head|Body], Except]) :-
    own_state(Base, State),
    journal_entry(Base, State, fired(Cause, _, Change)),
    state_number(State, Number),
    (   Cause = ending(Id)
    ->  Role = ending
    ;   Role-Id = command-Cause
    ),
    Id = Issuer-Position,
    state_number(Issuer, Issued),
    (   Change = instance(change(Done, Head, Body, Origin))
    ->  true
    ;   Change = change(Done, Head, Body, Origin)
    ),
    (   Done = reinstate(Suspended)
    ->  Kind = reinstate,
        state_number(Suspended, Since)
    ;   Kind-Since = Done-0
    ),
    arg(7, Origin, Except).
