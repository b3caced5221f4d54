:- module(topdown_hosted,
          [ through_python/1            % +Request
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [existence_error/2, must_be/2]).
:- use_module(library(lists), [member/2, min_list/2]).
:- use_module('../bridge', [call_python/2]).
:- use_module('../rules', [open_wildcards/2]).
:- use_module(statements, [checked_goal/4, update_statements/3]).
:- autoload(why, [public_steps/3]).

/** <module> Knowledge bases that Python keeps for a hosted agent

topdown/agent.py is the other end. Terms are checked here, so that their
errors are those of plain swipl.
*/

:- dynamic syntax/2.                    % Number, Syntax

%!  through_python(+Request) is semidet.
%
%   Carry out a request of library(topdown).

through_python(create(Semantics, Limits, KB)) :-
    opened(create(Semantics, Limits), KB).
through_python(current(KB)) :-
    opened(current([]), KB).
through_python(destroy(KB)) :-
    known(KB, Number, _),
    ask(destroy(Number), _),
    retractall(syntax(Number, _)).
through_python(update(KB, Update, Name, After, State)) :-
    known(KB, Number, Syntax),
    update_statements(Update, Syntax, Statements),
    maplist(portable, Statements, Portable),
    (   var(State)
    ->  Expected = []
    ;   integer(State),
        Expected = [State]
    ),
    ask(update(Number, Portable, Name, After, Expected), [State]).
through_python(answers(KB, Goal, At, Variables, Answers)) :-
    question(KB, Goal, Number, Question, Variables),
    ask(answers(Number, Question, At), Answers).
through_python(why(KB, Goal, At, explanation(Truth, Steps, Properties))) :-
    question(KB, Goal, Number, Question, _),
    ask(why(Number, Question, At), [Truth, Found, Files, Properties]),
    public_steps(Found, Files, Steps).
through_python(newest(KB, State)) :-
    known(KB, Number, _),
    ask(newest(Number), State).
through_python(states(KB, States)) :-
    known(KB, Number, _),
    ask(states(Number), States).

opened(Request, topdown_hosted(Number)) :-
    ask(Request, [Number, Depth, Digits]),
    (   syntax(Number, _)
    ->  true
    ;   assertz(syntax(Number, syntax(Depth, Digits, none)))
    ).

known(KB, Number, Syntax) :-
    must_be(ground, KB),
    (   KB = topdown_hosted(Number),
        syntax(Number, Syntax)
    ->  true
    ;   existence_error(knowledge_base, KB)
    ).

question(KB, Goal, Number, Question, Variables) :-
    known(KB, Number, Syntax),
    checked_goal(Goal, Syntax, Body, Variables),
    portable([], false, [], Body, Question).

portable(text(Text), text(Text)).
portable(rule(Head, Body), Portable) :-
    portable([], Head, Body, [], Portable).
portable(command(_, Words, Head, Body, Condition), Portable) :-
    portable(Words, Head, Body, Condition, Portable).

% Python cannot tell a string from an atom, so a wildcard goes as a variable that is not Named.
portable(Words, Head, Body, Condition, statement(Words, Named, Head, OpenBody, OpenCondition)) :-
    term_variables(Head-Body-Condition, Named),
    open_wildcards(Body-Condition, OpenBody-OpenCondition).

ask(Request, Value) :-
    time_left(Seconds),
    call_python(within(Seconds, Request), reply(Outcome, Warnings)),
    forall(member(Warning, Warnings), print_message(warning, topdown(python(Warning)))),
    outcome(Outcome, Value).

outcome(value(Value), Value).
outcome(raised(Formal, Message), _) :-
    (   Formal == resource_error(time)
    ->  sleep(1)                        % the alarm is due, and throws its own exception
    ;   true
    ),
    throw(error(Formal, topdown(python(Message)))).

% No signal reaches a thread that is in Python, so Python is told of call_with_time_limit/2.
time_left(Seconds) :-
    (   current_predicate(time:current_alarm/4),
        findall(Due, alarm_due(time, Due), Times),
        min_list(Times, First)
    ->  get_time(Now),
        Seconds is max(First-Now, 1.0e-6)
    ;   Seconds = []
    ).

alarm_due(Library, Due) :-
    Library:current_alarm(Due, Library:Goal, _, scheduled),
    functor(Goal, time_limit_exceeded, _).
