:- module(topdown_saving,
          [ write_export/2              % +Base, +Files
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module('../store/ancestry', [parents/3]).
:- use_module('../store/declarations', [declared/4]).
:- use_module('../store/domain', [mentioned/3]).
:- use_module('../store/lanes', [own_state/2, state_number/2]).
:- use_module('../store/origins', [full_origin/2, line_origin/3, written/1]).
:- use_module('../store/rules', [entry/4, known_predicate/3, slot/4]).
:- use_module('../store/uses', [entry_use/4]).
:- use_module('../checks/doubts', [must_trust_conditions/2]).
:- use_module('../eval/externals', [is_supplied/3]).
:- use_module('../update/commit', [setting/2]).
:- use_module('../update/journal',
              [ changes_persistent/2, has_persistent/2, journal_entry/3, persistent_commands/3
              ]).
:- use_module(export_syntax, []).
:- use_module(options, [state_options/3]).
:- use_module(statements, [command_term/2, rule_term/3]).

/** <module> Writing an exported knowledge base

docs/exports.md lists the terms, and exports.pl reads them. A state's plain
rules come from the store, and all that its commands did from the journal. So
loading asks no condition again.

A _writer_ is writer(Base, Files, Source), where Files is an assoc from source
numbers to names, and Source is that of the last file/1 term.
*/

%!  write_export(+Base, +Files) is det.
%
%   Print every state of Base. Files has Source-Name for each of its sources.

write_export(Base, Files) :-
    must_trust_conditions(Base, raised(_)),     % loading finds the other doubts again
    list_to_assoc(Files, Names),
    Writer = writer(Base, Names, none),
    format('% A topdown knowledge base. Open it with kb_load/2 of library(topdown).~n'),
    format('topdown_export(3).~n'),
    write_declarations(Writer, 0),
    forall(setting(Base, Setting), write_setting(Setting, Writer)),
    findall(State, own_state(Base, State), States),
    plain_rules(Base, States, Rules),
    foldl(write_state(Writer), States, Rules, []),
    format('~nend_of_export.~n').

write_setting(Setting, Writer) :-
    (   Setting = background(Head, Body, Origin)
    ->  rule_term(Head, Body, Rule),
        write_placed(Writer, Origin, Line, background(Rule, Line))
    ;   ( Setting = source(_, _) ; Setting = declare(_, _) )
    ->  true
    ;   Setting = limit(Name, Value)
    ->  Written is min(Value, 1 << 40),
        write_item(limit(Name, Written), [])
    ;   write_item(Setting, [])
    ).

write_declarations(Writer, State) :-
    arg(1, Writer, Base),
    forall(( declared(Base, What, State, Found), declaration_origin(Base, What, Found, Origin) ),
           write_placed(Writer, Origin, Line, declare(What, Line))).

% kb_define/4 declares with the origin 0, for its own handle alone. Once loaded, that
% must count as written: the predicate is then an error until it is supplied, and not false.
declaration_origin(Base, What, Found, Origin) :-
    (   What = external(Name, Modes),
        Found == 0
    ->  is_supplied(Base, Name, Modes),
        line_origin(0, 1, Origin)
    ;   Origin = Found
    ).

% Rules has at(State, Place, Column)-(Rule-Origin), in the order written.
plain_rules(Base, States, Rules) :-
    pairs_keys(Wanted, States),
    list_to_assoc(Wanted, Own),
    findall(Rule,
            ( known_predicate(Base, _, Predicate),
              slot(Predicate, rule, Sign, Slot),
              Entry = entry(_, State, _, _),
              entry(Base, Slot, _, Entry),
              get_assoc(State, Own, _),
              plain_rule(Base, Slot, Sign, Entry, Rule)
            ),
            NewestFirst),
    reverse(NewestFirst, Found),
    keysort(Found, Rules).

plain_rule(Base, Slot, Sign, Entry, at(State, Place, Column)-(Rule-Origin)) :-
    Entry = entry(Atom, State, _, Stored),
    (   integer(Stored)                 % a ground fact, as most of a large knowledge base is
    ->  ( Sign == pos -> Rule = Atom ; Rule = not(Atom) ),
        Place-Column-Origin = Stored-1-Stored
    ;   written(Stored),
        entry_use(Base, Slot, Entry, use(_, Origin, Head, Body)),
        Origin = origin(Source, Line, Column, _, _, _, _),
        line_origin(Source, Line, Place),
        rule_term(Head, Body, Rule)
    ).

write_state(Writer, State, Rules0, Rules) :-
    arg(1, Writer, Base),
    state_number(State, Number),
    state_options(Base, State, All),
    Previous is Number-1,
    exclude(==(after([Previous])), All, Options),
    nl,
    write_item(state(Number, Options), []),
    write_declarations(Writer, State),
    write_rules(Rules0, State, Writer, Rules),
    forall(( journal_entry(Base, State, Entry), entry_item(Entry, Base, Origin, Line, Item) ),
           write_placed(Writer, Origin, Line, Item)),
    forall(persistent_item(Base, State, Item), write_item(Item, [])),
    forall(setof(Term, mentioned(Base, State, Term), Terms), write_item(domain(Terms), [])).

write_rules([at(State, _, _)-(Rule-Origin)|Rules0], State, Writer, Rules) :-
    !,
    write_placed(Writer, Origin, Line, rule(Rule, Line)),
    write_rules(Rules0, State, Writer, Rules).
write_rules(Rules, _, _, Rules).

entry_item(issued(Position, _, Command), _, Origin, Line, command(Position, Term, Line, Text)) :-
    arg(7, Command, Origin),
    arg(6, Origin, Text),
    command_term(Command, Term).
entry_item(fired(Id, _, Change), Base, Origin, Line, Item) :-
    findall(by(Number, Position),
            ( Id = State-Position,
              once(journal_entry(Base, State, issued(Position, _, _))),
              state_number(State, Number)
            ),
            By),
    change_item(Change, By, Origin, Line, Item).
entry_item(ending(_, Change), _, Origin, Line, afterwards(Item)) :-
    change_item(Change, [], Origin, Line, Item).
entry_item(cancelled(State-Position, Head, Body, Origin), _, Origin, Line,
           cancelled(Number, Position, Rule, Line, Text)) :-
    state_number(State, Number),
    arg(6, Origin, Text),
    rule_term(Head, Body, Rule).

change_item(instance(Change), By, Origin, Line, Item) :-
    change_item(Change, By, Origin, Line, Item).
change_item(change(Done, Head, Body, Origin), By, Origin, Line, change(Kind, Rule, Line, Details)) :-
    (   Done = reinstate(State)
    ->  state_number(State, Number),
        Kind = reinstate(Number)
    ;   Kind = Done
    ),
    rule_term(Head, Body, Rule),
    full_origin(Origin, origin(_, _, _, _, _, Text, Except)),
    exclude(is_absent, [command(Text), Except|By], Details).

is_absent(Detail) :-
    ( Detail == [] ; Detail == command([]) ).

% A state with no such term hands on what it inherits.
persistent_item(Base, State, persistent(Commands)) :-
    (   changes_persistent(Base, State)
    ->  persistent_commands(Base, State, Actives),
        maplist(remainder, Actives, Commands)
    ;   \+ has_persistent(Base, State),
        parents(Base, State, Parents),
        once(( member(Parent, Parents), has_persistent(Base, Parent) )),
        Commands = []
    ).

remainder(active(State-Position, _, Cancelled, _), command(Number, Position, Cancelled)) :-
    state_number(State, Number).

% Item has Line in it.
write_placed(Writer, Origin, Line, Item) :-
    full_origin(Origin, origin(Source, Line, _, _, Names, _, _)),
    (   arg(3, Writer, Source)
    ->  true
    ;   nb_setarg(3, Writer, Source),
        arg(2, Writer, Files),
        forall(get_assoc(Source, Files, File), write_item(file(File), []))
    ),
    (   integer(Origin),
        ground(Item)
    ->  write_named(Item, [])
    ;   open_wildcards(Item, Opened),
        write_item(Opened, Names)
    ).

write_item(Item, Names) :-
    term_variables(Item, Variables),
    term_singletons(Item, Singletons),
    foldl(name_variable(Names, Singletons), Variables, All, 1, _),
    write_named(Item, All).

% SWI-Prolog 10.1 writes f(a) mod X with no space before an X that is not ASCII.
write_named(Item, Names) :-
    (   current_prolog_flag(version, Version),
        Version >= 90300,
        sub_term(Part, Item),
        compound(Part),
        compound_name_arguments(Part, Word, [_, _]),
        memberchk(Word, [is, mod, rem]),
        format(codes(Codes), '~w', [Part]),
        member(Code, Codes),
        Code > 127
    ->  IgnoreOps = true
    ;   IgnoreOps = false
    ),
    write_term(Item, [ ignore_ops(IgnoreOps), quoted(true), spacing(next_argument), variable_names(Names),
                       numbervars(false), character_escapes(true), module(topdown_export_syntax),
                       fullstop(true), nl(true)
                     ]).

% Only `_` means "for no value", so a variable that has a name keeps one.
name_variable(Names, Singletons, Variable, Name=Variable, Number0, Number) :-
    (   member(Own=Other, Names),
        Other == Variable
    ->  true
    ;   member(Other, Singletons),
        Other == Variable
    ->  Own = '_'
    ;   Own = ''
    ),
    (   is_portable(Own)
    ->  Name-Number = Own-Number0
    ;   between(Number0, inf, Free),
        atom_concat('V', Free, Name),
        \+ memberchk(Name=_, Names)
    ->  Number is Free+1
    ).

is_portable(Name) :-
    atom_codes(Name, [First|Codes]),
    forall(member(Code, [First|Codes]), ( Code < 128, code_type(Code, csym) )),
    ( First == 0'_ -> true ; code_type(First, upper) ).
