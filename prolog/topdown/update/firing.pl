:- module(topdown_firing,
          [ command_changes/3,          % +Dialect, +Active, -Changes
            ending/5                    % +Base, +State, +Duration, +Change, -Ending
          ]).
:- use_module(library(apply), [include/3]).
:- use_module('../language/literals', [normal_head/3]).
:- use_module('../language/terms', [common_variables/3]).
:- use_module('../language/text', [rule_text/4]).
:- use_module(commit, [setting/2]).
:- use_module(conditions, [true_instance/2]).
:- use_module(persistent, [exceptions/3]).

/** <module> From a command to the changes that it makes

This is Leite's Definition 3 (LUPS*), or under the dialect `lups` his
Definition 9. There an event is a lasting change, which another takes back in
each child state.
*/

%!  command_changes(+Dialect, +Active, -Changes) is det.
%
%   The command of Active, whose condition has been asked, makes Changes, as
%   commit/6 takes them.

command_changes(Dialect, Active, Changes) :-
    Active = active(_, command(Action, _, Duration, Head, Body, Condition, Origin), Cancelled, Answer),
    (   kind(Action, Duration, Dialect, Kind),
        \+ ( nonvar(Answer), Answer = _-Rows, Rows == [] )
    ->  (   Condition == [],
            Cancelled == []
        ->  Changes = [change(Kind, Head, Body, Origin)]
        ;   findall(Change, instance_change(Kind, Active, Change), Changes)
        )
    ;   Changes = []
    ).

instance_change(Kind, Active, Change) :-
    Active = active(_, command(_, _, _, Head, Body, _, Written), Cancelled, _),
    term_variables(Head-Body, Variables),
    true_instance(Active, Filled),
    exceptions(Variables, Cancelled, Except),
    instance_origin(Written, Filled, Head, Body, Except, Origin),
    (   Filled == true
    ->  Change = instance(change(Kind, Head, Body, Origin))
    ;   Change = change(Kind, Head, Body, Origin)
    ).

kind(assert, Duration, Dialect, Kind) :-
    (   Duration == event,
        Dialect \== lups
    ->  Kind = assert_event
    ;   Kind = assert
    ).
kind(retract, Duration, Dialect, Kind) :-
    (   Duration == lasting
    ->  Kind = retract
    ;   Dialect == lups
    ->  Kind = suspend
    ;   Kind = retract_event
    ).

instance_origin(origin(Source, Line, Column, Written, All, Command, _), Filled, Head, Body, Except,
                origin(Source, Line, Column, Text, Names, Command, Except)) :-
    (   Body == [],
        ground(Head)
    ->  Text-Names = []-[]
    ;   term_variables(Head-Body, Variables),
        include(names_one_of(Variables), All, Names),
        (   Filled == true
        ->  rule_text(Head, Body, Names, Text)
        ;   Text = Written
        )
    ).

names_one_of(Variables, _=Value) :-
    common_variables(Value, Variables, [_]).

%!  ending(+Base, +State, +Duration, +Change, -Ending) is semidet.
%
%   Under `lups`, Ending takes back the Change that a command with that Duration
%   made at State. Fails if Change lasts.

ending(Base, State, Duration, instance(Change), instance(Ending)) :-
    ending(Base, State, Duration, Change, Ending).
ending(Base, State, Duration, change(Kind, Head, Body, Origin), change(Back, Head, Body, Origin)) :-
    (   Kind == suspend
    ->  Back = reinstate(State)
    ;   Kind == assert,
        ( Duration == event -> true ; transient_head(Base, Head) ),
        Back = retract
    ).

transient_head(Base, Head) :-
    normal_head(Head, _, Atom),
    functor(Atom, Name, Arity),
    setting(Base, transient(Name, Arity)),
    !.
