:- module(topdown_export_items,
          [ apply_setting/3,            % +Term, +Names, +Reader
            state_item/6,               % +Term, +Names, +Reader, +State, -Items, ?Tail
            apply_notes/4               % +Notes, +Base, +State, +Parents
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(lists), [member/2, same_length/2]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module('../language/literals', [must_be_evaluable/1, normal_literal/2]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module('../store/ancestry', [sees/3]).
:- use_module('../store/base', [next_number/3]).
:- use_module('../store/declarations', [add_declaration/4, declared/4, note_head/3]).
:- use_module('../store/origins', [line_origin/3, source_file_name/3]).
:- use_module('../update/commands', [dialect/2]).
:- use_module('../update/commit', [configure/2]).
:- use_module('../update/journal', [add_entry/3, journal_entry/3, record_persistent/4]).
:- use_module('../update/recording', [record_command/4]).
:- use_module(data, [stored_term/4, text_atom/1]).
:- use_module(directives, [is_setting/1, valid_effect/1]).
:- use_module(goals, [lone_variables/2, unlimited_syntax/3]).
:- use_module(statements, [checked_command/4, checked_rule/5, rule_origin/7]).
:- set_prolog_flag(optimise, true).

/** <module> The terms of an export

A _reader_ is reader(Stream, Base, Source, Line, Version). Source numbers the
file that the rules now being read come from, and Line is the export's own.
Names has the names of a term's variables.
*/

%!  apply_setting(+Term, +Names, +Reader) is semidet.
%
%   Fails unless Term may come before the states.

apply_setting(Term, Names, Reader) :-
    arg(2, Reader, Base),
    (   Term = file(File)
    ->  enter_file(File, Reader)
    ;   Term = declare(What, Line)
    ->  declare(What, Line, 0, Reader)
    ;   checked_setting(Term, Names, Reader, Setting),
        configure(Base, Setting)
    ).

checked_setting(limit(Name, Value), _, _, limit(Name, Value)) :-
    atom(Name),
    memberchk(Name, [depth, digits, steps]),
    natural(Value).
checked_setting(dialect(Dialect), _, Reader, dialect(Dialect)) :-
    arg(2, Reader, Base),
    dialect(Base, none),
    ( Dialect == lups ; Dialect == revision ).
checked_setting(drop_conflicts, _, _, drop_conflicts).
checked_setting(background(Rule, Line), Names, Reader, background(Head, Body, Origin)) :-
    entry(Rule, Line, []-[], Names, Reader, Head, Body, Origin).
checked_setting(Setting, _, _, Setting) :-
    is_setting(Setting),
    valid_effect(Setting).

natural(Number) :-
    integer(Number),
    Number >= 0,
    Number =< 1 << 40.

enter_file(File, Reader) :-
    text_atom(File),
    arg(2, Reader, Base),
    (   source_file_name(Base, Source, File)
    ->  true
    ;   next_number(Base, sources, Source),
        configure(Base, source(Source, File))
    ),
    nb_setarg(3, Reader, Source).

% It applies at once, since it may decide how the rules that follow are read.
declare(What, Line, State, reader(_, Base, Source, _, _)) :-
    valid_effect(What),
    \+ is_setting(What),
    line(Line),
    line_origin(Source, Line, Origin),
    add_declaration(Base, State, What, Origin).

%!  state_item(+Term, +Names, +Reader, +State, -Items, ?Tail) is semidet.
%
%   Items is Changes-Notes: what Term gives to commit/6, and to apply_notes/4.
%   Tail has the tails of both lists. Fails unless Term may be in a state.

state_item(rule(Rule, Line), Names, Reader, _, [change(assert, Head, Body, Origin)|More]-Notes, More-Notes) :-
    (   flat_fact(Rule)
    ->  Head-Body = Rule-[],
        line(Line),
        arg(3, Reader, Source),
        line_origin(Source, Line, Origin)
    ;   entry(Rule, Line, []-[], Names, Reader, Head, Body, Origin),
        must_be_pure(Body)
    ).
state_item(change(Kind, Rule, Line, Details), Names, Reader, State,
           [Change|More]-[fired(Id, Head, Change)|Notes], More-Notes) :-
    Before is State-1,
    change(change(Kind, Rule, Line, Details), Names, Reader, Before, Id, Change),
    Change = instance(change(_, Head, _, _)).
state_item(afterwards(Written), Names, Reader, State, More-[ending(unknown, Change)|Notes], More-Notes) :-
    nonvar(Written),
    change(Written, Names, Reader, State, _, Change).
state_item(command(Position, Term, Line, Text), Names, Reader, _,
           More-[issued(Position, Command)|Notes], More-Notes) :-
    natural(Position),
    line(Line),
    text_atom(Text),
    reading(Term, Reader, Syntax, Lone),
    checked_command(Term, Syntax, Lone, Command),
    Command = command(_, _, _, Head, Body, _, Origin),
    arg(3, Reader, Source),
    rule_origin(Source, Line, Head, Body, Names, Text-[], Origin).
state_item(cancelled(Issuer, Position, Rule, Line, Text), Names, Reader, _,
           More-[cancelled(Issuer-Position, Head, Body, Origin)|Notes], More-Notes) :-
    natural(Issuer),
    natural(Position),
    text_atom(Text),
    entry(Rule, Line, Text-[], Names, Reader, Head, Body, Origin).
state_item(persistent(Commands), _, _, _, More-[persistent(Commands)|Notes], More-Notes) :-
    is_list(Commands).
state_item(declare(What, Line), _, Reader, State, Items, Items) :-
    declare(What, Line, State, Reader).
state_item(domain(Written), _, _, _, [mention(Terms)|More]-Notes, More-Notes) :-
    ground(Written),
    values(Written, Terms).
state_item(file(File), _, Reader, _, Items, Items) :-
    enter_file(File, Reader).

% Found now, the error has the rule's line and not the state's.
must_be_pure(Body) :-
    forall(( member(Term, Body), builtin(Term, arithmetic, _, _, _) ),
           ( normal_literal(Term, Literal), must_be_evaluable([Literal]) )).

% A condition may have put any value in the rule, so it is an instance.
change(change(Kind, Rule, Line, Details), Names, Reader, Before, Id,
       instance(change(Kind, Head, Body, Origin))) :-
    ground(Kind),
    (   Kind = reinstate(Since)
    ->  natural(Since),
        between(1, Before, Since)
    ;   memberchk(Kind, [assert, retract, assert_event, retract_event, suspend])
    ),
    is_list(Details),
    \+ ( member(Detail, Details), var(Detail) ),
    phrase(details(Text, Except, Id), Details),
    entry(Rule, Line, Text-Except, Names, Reader, Head, Body, Origin).

details([], [], unknown) --> [].
details(Text, Except, Id) -->
    [command(Text)],
    { text_atom(Text) },
    (   [except(Variables, Written)]
    ->  { is_list(Variables), maplist(var, Variables), patterns(Written, Variables, Patterns) },
        { Except = except(Variables, Patterns) }
    ;   { Except = [] }
    ),
    (   [by(State, Position)]
    ->  { natural(State), natural(Position), Id = State-Position }
    ;   { Id = unknown }
    ).

patterns(Written, Variables, Patterns) :-
    is_list(Written),
    maplist(values, Written, Patterns),
    maplist(same_length(Variables), Patterns).

values(Written, Values) :-
    is_list(Written),
    unlimited_syntax(exported, nonvar, syntax(Depth, Digits, _, _)),
    stored_term(Written, Depth, Digits, Values).

% A command's condition may have put values in its rule that take it past the limits.
entry(Rule, Line, Details, Names, Reader, Head, Body, Origin) :-
    line(Line),
    reading(Rule, Reader, Syntax, Lone),
    checked_rule(Rule, Syntax, Lone, Head, Body),
    arg(3, Reader, Source),
    rule_origin(Source, Line, Head, Body, Names, Details, Origin).

reading(Term, reader(_, Base, _, _, Version), Syntax, Lone) :-
    lone_variables(Term, Lone),
    unlimited_syntax(exported, is_own(Version, Base), Syntax).

% Version 1 is older than forall/2 and the aggregates, so there they are the user's.
is_own(1, Base, Atom) :-
    note_head(Base, 0, Atom).
is_own(Version, Base, Atom) :-
    Version > 1,
    functor(Atom, Name, Arity),
    declared(Base, own(Name, Arity), _, _).

line(Line) :-
    integer(Line),
    Line >= 0,
    Line < 1 << 32.

% Most of a large export is such facts, which need no checks but those of commit/6.
flat_fact(Fact) :-
    compound(Fact),
    compound_name_arguments(Fact, Name, [First|Arguments]),
    atom(Name),
    compound_name_arity(Unary, Name, 1),
    \+ reserved(Unary, _),
    flat([First|Arguments]).

flat([]).
flat([Argument|Arguments]) :-
    ( atom(Argument) -> true ; integer(Argument) ),
    flat(Arguments).

%!  apply_notes(+Notes, +Base, +State, +Parents) is det.
%
%   Write the journal of State, which has been added.

apply_notes(Notes, Base, State, Parents) :-
    forall(( member(Note, Notes), Note \= persistent(_) ),
           (   Note = issued(Position, Command)
           ->  record_command(Base, State, Position, Command)
           ;   add_entry(Base, State, Note)
           )),
    (   memberchk(persistent(Commands), Notes)
    ->  (   maplist(active(Base, State), Commands, Actives)
        ->  true
        ;   domain_error(export_term, persistent(Commands))
        )
    ;   Actives = inherited
    ),
    record_persistent(Base, State, Parents, Actives).

active(Base, State, command(Issuer, Position, Written), active(Issuer-Position, Command, Cancelled, _)) :-
    natural(Issuer),
    natural(Position),
    once(journal_entry(Base, Issuer, issued(Position, _, Command))),
    sees(Base, State, Issuer),
    Command = command(_, always, _, Head, Body, _, _),
    term_variables(Head-Body, Variables),
    (   patterns(Written, Variables, Cancelled)
    ->  true
    ;   open_wildcards(Head-Body, Opened),      % Older exports have a column for each lone variable that has a name.
        term_variables(Opened, Columns),
        patterns(Written, Columns, Rows),
        findall(Variables, member(Columns, Rows), Cancelled)
    ).
