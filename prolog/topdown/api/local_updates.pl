:- module(topdown_local_updates,
          [ name_sources/1,             % +Base
            update/4,                   % +Base, +Update, +Heading, ?Number
            given_changes/3,            % +Base, +Rules, -Changes
            resolve_parents/3,          % +Base, +References, -Parents
            base_syntax/2               % +Base, -Syntax
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, partition/4]).
:- use_module(library(error), [permission_error/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../language/builtins', [reserved/2]).
:- use_module('../language/text', [command_text/3]).
:- use_module('../store/base', [limits/4, register/3, set_register/3]).
:- use_module('../store/declarations', [users_name/3]).
:- use_module('../store/lanes', [newest/2, state_number/2]).
:- use_module('../store/origins', [line_origin/3]).
:- use_module('../store/states', [resolve_state/3]).
:- use_module('../store/warnings', [queued_warning/3]).
:- use_module('../eval/query', [check_best_tables/2]).
:- use_module('../update/commands', [dialect/2, update_state/4]).
:- use_module('../update/commit', [atomically/2, configure/2, setting/2]).
:- use_module('../update/recording', [known_text/3]).
:- use_module('../update/review', [review/2]).
:- use_module(directives, [is_setting/1]).
:- use_module(statements, [given_statements/3, rule_origin/7, update_statements/3, variable_names/2]).

/** <module> An agent's updates, as statements for the engine

Terms have no place in a file. So they are of the source `<update>` or
`<given>`, and a statement's line is its place in its list.
*/

source(update, 0, '<update>').
source(given, 1, '<given>').

%!  name_sources(+Base) is det.
%
%   Base is new. The files of an export are numbered after these sources.

name_sources(Base) :-
    forall(source(_, Source, Name),
           ( configure(Base, source(Source, Name)), set_register(Base, sources, Source) )).

%!  update(+Base, +Update, +Heading, ?Number) is semidet.
%
%   Add the state Number, with the Heading of update_options/2. If the next
%   state has another number, fail and change nothing.

update(Base, Update, heading(Name, Time, After), Number) :-
    source(update, Source, _),
    (   is_list(Update),
        known_events(Update, Base, Source, 1, Statements)
    ->  Effects = []
    ;   base_syntax(Base, Syntax),
        update_statements(Update, Syntax, Checked),
        placed(Checked, Base-Source, 1, Statements, Effects)
    ),
    resolve_parents(Base, After, Parents),
    newest(Base, Newest),
    state_number(Newest, Last),
    Next is Last+1,
    Number = Next,
    partition(declares_setting, Effects, Settings, Declarations),
    maplist(apply_setting(Base, Last), Settings),
    atomically(Base, add_checked(Base, state(Name, Time, Parents, Declarations, Statements))).

% An agent senses the same facts over and over, and they need no second check.
known_events([], _, _, _, []).
known_events([Event|Events], Base, Source, Line, [Command|Commands]) :-
    ground(Event),
    Event = event(assert(Fact)),
    Command = command(assert, once, event, Fact, [], [], origin(Source, Line, 1, [], [], Text, [])),
    known_text(Base, Command, Text),
    \+ reserved(Fact, _),
    Next is Line+1,
    known_events(Events, Base, Source, Next, Commands).

add_checked(Base, Written) :-
    update_state(Base, Written, wf, State),
    check_best_tables(Base, State),
    state_number(State, Number),
    review(Base, Number),
    (   queued_warning(Base, doubt(Doubt), Origin)
    ->  throw(error(evaluation_error(doubt(Doubt)), topdown(Origin)))
    ;   true
    ).

%!  given_changes(+Base, +Rules, -Changes) is det.
%
%   Changes are Rules as with_given/5 takes them.

given_changes(Base, Rules, Changes) :-
    base_syntax(Base, Syntax),
    given_statements(Rules, Syntax, Checked),
    source(given, Source, _),
    placed(Checked, Base-Source, 1, Statements, Effects),
    append(Effects, Statements, Changes).

placed([], _, _, [], []).
placed([Checked|More], From, Line, Statements0, Effects0) :-
    place(Checked, From, Line, Statements0, Statements, Effects0, Effects),
    Next is Line+1,
    placed(More, From, Next, Statements, Effects).

place(text(Text), _, _, _, _, _, _) :-
    permission_error(read, update_text, Text).
place(rule(Head, Body), _-Source, Line,
      [change(assert, Head, Body, Origin)|Rest], Rest, Effects0, Effects) :-
    variable_names(Head-Body, Names),
    rule_origin(Source, Line, Head, Body, Names, []-[], Origin),
    taken_form(Head, Origin, Effects0, Effects).
place(command(Action, Persistence, Duration, Head, Body, Condition, Origin), Base-Source, Line,
      [Command|Rest], Rest, Effects0, Effects) :-
    Command = command(Action, Persistence, Duration, Head, Body, Condition, Origin),
    (   known_text(Base, Command, Text)
    ->  Names = []
    ;   variable_names(Head-Body-Condition, Names),
        command_text(Command, Names, Text)
    ),
    rule_origin(Source, Line, Head, Body, Names, Text-[], Origin),
    taken_form(Head, Origin, Effects0, Effects).
place(directive(Own), _-Source, Line, Rest, Rest, Effects0, Effects) :-
    line_origin(Source, Line, Origin),
    findall(declare(What, Origin), member(What, Own), Effects0, Effects).

% Declared first, the name is the user's in the statements before this head too.
taken_form(Head, Origin, Effects0, Effects) :-
    (   ( Head = not(Atom) -> true ; Atom = Head ),
        reserved(Atom, form)
    ->  functor(Atom, Name, Arity),
        Effects0 = [declare(own(Name, Arity), Origin)|Effects]
    ;   Effects0 = Effects
    ).

declares_setting(declare(What, _)) :-
    is_setting(What).

% Forks share their settings, and any of them may have states.
apply_setting(Base, Newest, declare(Setting, _)) :-
    (   setting(Base, Setting)
    ->  true
    ;   Newest == 0,
        register(Base, handles, 1)
    ->  configure(Base, Setting)
    ;   permission_error(apply, setting, Setting)
    ).

%!  resolve_parents(+Base, +References, -Parents) is det.
%
%   With no References, the parent is the newest state.

resolve_parents(Base, References, Parents) :-
    (   References == []
    ->  Parents = [Newest],
        newest(Base, Newest)
    ;   maplist(resolve_state(Base), References, States),
        sort(States, Parents)
    ).

%!  base_syntax(+Base, -Syntax) is det.
%
%   Syntax is as in goals.pl.

base_syntax(Base, syntax(Depth, Digits, Dialect, topdown_local_updates:is_own(Base))) :-
    limits(Base, Depth, Digits, _),
    dialect(Base, Dialect).

:- public is_own/2.

is_own(Base, Atom) :-
    newest(Base, Newest),
    users_name(Base, Newest, Atom).
