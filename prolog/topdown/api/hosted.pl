:- module(topdown_hosted,
          [ through_python/1            % +Request
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [existence_error/2, must_be/2]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module(definitions, [hosted_definition/4]).
:- use_module(goals, [checked_goal/4, originals/3, unlimited_syntax/3]).
:- use_module(statements, [given_statements/3, update_statements/3, variable_names/2]).
:- use_module('../python/bridge', [call_python/2, hosted/0]).
:- autoload(export_files, [replace_export/3]).
:- autoload(why, [public_explanation/2]).

/** <module> Knowledge bases that Python keeps for a hosted agent

topdown/agent/requests.py is the other end. Terms are checked here, so that their
errors are those of plain swipl.
*/

%!  through_python(+Request) is semidet.
%
%   Carry out a request of library(topdown).

through_python(create(Semantics, Settings, topdown_hosted(Number))) :-
    ask(create(Semantics, Settings), Number).
through_python(current(topdown_hosted(0))).
through_python(destroy(KB)) :-
    handle_number(KB, Number),
    ask(destroy(Number), _).
through_python(fork(KB, topdown_hosted(Fork))) :-
    handle_number(KB, Number),
    ask(fork(Number), Fork).
through_python(define(KB, Spec, Closure, Options)) :-
    handle_number(KB, Number),
    hosted_definition(Spec, Closure, Options, Definition),
    ask(define(Number, Definition), _).
through_python(update(KB, Update, Heading, State)) :-
    known(KB, Number, Syntax),
    update_statements(Update, Syntax, Statements),
    maplist(portable, Statements, Portable),
    update(Number, Portable, Heading, State).
through_python(answers(KB, Goal, At, Variables, Answers)) :-
    question(KB, Goal, At, Number, Question, Moment, Originals),
    ask(answers(Number, Question, Moment), [Wanted, Answers]),
    Question = goal(Names, _),
    maplist(named(Names), Wanted, Copies),
    originals(Copies, Originals, Variables).
through_python(save(KB, File)) :-
    handle_number(KB, Number),
    ask(export(Number), [Text, Privacy]),
    replace_export(File, Privacy, write(Text)).
through_python(why(KB, Goal, At, Explanation)) :-
    question(KB, Goal, At, Number, Question, Moment, _),
    ask(why(Number, Question, Moment), Account),
    public_explanation(Account, Explanation).
through_python(how(KB, Goal, Changing, At, Search)) :-
    question(KB, Goal, At, Number, Question, Moment, _),
    ask(how(Number, Question, Changing, Moment), Search).
through_python(next_proposal(KB, Search, Next)) :-
    handle_number(KB, Number),
    ask(next_proposal(Number, Search), Next).
through_python(end_search(Search)) :-
    call_python(within([], end_search(Search)), _).
through_python(newest(KB, State)) :-
    handle_number(KB, Number),
    ask(newest(Number), State).
through_python(states(KB, States)) :-
    handle_number(KB, Number),
    ask(states(Number), States).

handle_number(KB, Number) :-
    must_be(ground, KB),
    (   KB = topdown_hosted(Number),
        integer(Number),
        hosted
    ->  true
    ;   existence_error(knowledge_base, KB)
    ).

% Python adds no state unless its number is the one expected.
update(Number, Statements, Heading, State) :-
    (   attvar(State)
    ->  ask(newest(Number), Newest),
        Next is Newest+1,
        \+ State \= Next,
        ask(update(Number, Statements, Heading, [Next]), Added),
        (   Added == Next
        ->  State = Added
        ;   ask(newest(Number), Now),
            Now > Newest,               % another thread came first
            update(Number, Statements, Heading, State)
        )
    ;   findall(State, nonvar(State), Expected),
        ( var(State) -> true ; integer(State) ),
        ask(update(Number, Statements, Heading, Expected), Added),
        State = Added
    ).

% Python's reader applies the limits and the dialect.
known(KB, Number, Syntax) :-
    handle_number(KB, Number),
    unlimited_syntax(none, is_own(Number), Syntax).

is_own(Number, Atom) :-
    functor(Atom, Name, _),
    ask(own(Number), Names),
    memberchk(Name, Names).

question(KB, Goal, At, Number, goal(Names, Opened), Moment, Originals) :-
    known(KB, Number, Syntax),
    moment(At, Syntax, Moment),
    checked_goal(Goal, Syntax, Body, Originals),
    variable_names(Body, Names),
    open_wildcards(Body, Opened).

moment(At, Syntax, Moment) :-
    (   At = given(Below, Rules)
    ->  given_statements(Rules, Syntax, Statements),
        maplist(portable, Statements, Portable),
        Moment = given(Inner, Portable),
        moment(Below, Syntax, Inner)
    ;   Moment = At
    ).

named(Names, Name, Variable) :-
    memberchk(Name=Variable, Names).

% Python cannot tell a string from an atom, so a wildcard goes as a variable with no name.
portable(text(Text), text(Text)).
portable(directive(Effects), directive(Effects)).
portable(rule(Head, Body), rule(Names, Head, Opened)) :-
    variable_names(Head-Body, Names),
    open_wildcards(Body, Opened).
portable(command(Action, Persistence, Duration, Head, Body, Condition, _),
         command(Names, Head, OpenBody, OpenCondition, Action, Persistence, Duration)) :-
    variable_names(Head-Body-Condition, Names),
    open_wildcards(Body-Condition, OpenBody-OpenCondition).

% No signal reaches a thread that is in Python, so Python is told of call_with_time_limit/2.
ask(Request, Value) :-
    (   first_alarm(Due, Ring)
    ->  get_time(Now),
        Seconds is max(Due-Now, 1.0e-6)
    ;   Seconds-Ring = []-true
    ),
    call_python(within(Seconds, Request), Outcome),
    (   Outcome = raised(resource_error(time), _)
    ->  call(Ring)
    ;   true
    ),
    outcome(Outcome, Value).

outcome(value(Value), Value).
outcome(raised(Formal), _) :-
    throw(error(Formal, _)).
outcome(raised(Formal, Message), _) :-
    throw(error(Formal, topdown(python(Message)))).

first_alarm(Due, Ring) :-
    current_predicate(time:current_alarm/4),
    findall(Time-Goal, time_limit(time, Time, Goal), Alarms),
    keysort(Alarms, [Due-Ring|_]).

time_limit(Library, Due, Library:Goal) :-
    Library:current_alarm(Due, Library:Goal, _, scheduled),
    functor(Goal, time_limit_exceeded, _).
