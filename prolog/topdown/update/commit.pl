:- module(topdown_commit,
          [ configure/2,                % +Base, +Setting
            atomically/2,               % +Base, :Goal
            setting/2,                  % +Base, ?Setting
            commit/6,                   % +Base, +Name, +Parents, +Changes, -State, ?Unmatched
            commit_run/6,               % +Base, +Text, +Times, +Source, +Line, +Count
            fill_state/4                % +Base, +State, +Changes, ?Unmatched
          ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module('../language/literals', [must_be_evaluable/1, written_atom/2]).
:- use_module('../store/base', [set_limit/3, set_register/3]).
:- use_module('../store/declarations', [add_declaration/4, add_setting/2]).
:- use_module('../store/domain', [add_mentions/3, extend_domain/2]).
:- use_module('../store/entries', [reopen_for_join/2, storage/3, store_change/3, store_changes/4]).
:- use_module('../store/facts', [add_events/2, add_facts/2, placed_facts/6, read_plain/2]).
:- use_module('../store/lanes', [newest/2, state_number/2]).
:- use_module('../store/opposition', [watch_conflicts/2]).
:- use_module('../store/origins', [add_source/3, blaming/2, written/1]).
:- use_module('../store/retraction', [retracts_something/5]).
:- use_module('../store/rules', [predicate/3, slot/4]).
:- use_module('../store/states', [add_line/4, add_state/4]).
:- use_module('../store/templates', [body_term/5, normal_rule/9]).
:- use_module('../store/touches', [touch/4]).
:- use_module('../checks/notes', [note_facts/4, note_statement/5]).
:- use_module(prefetch, [for_each_prefetched/3]).
:- use_module(retirement, [review_spare_templates/1, use_template/4]).
:- use_module(trunk, [straighten/2]).
:- reexport(removal, [undo/2]).

/** <module> Adding states

A state is made of _changes_, whose conditions have been dealt with:

  - facts(Text, Source, Line): plain facts, still as text;
  - declare(Declaration, Origin), as in declarations.pl;
  - mention(Terms): terms that its commands add to the domain;
  - change(Kind, Head, Body, Origin), where Kind is one of
    - `assert`, `retract`, `assert_event` and `retract_event`;
    - `suspend`: retract, expecting a reinstatement in the next state;
    - reinstate(State): bring back what was in force just before State;
  - instance(Change): a change/4 into whose rule a condition has put values.
    Those are at fault only if the body gets that far.
*/

:- meta_predicate atomically(+, 0).

topdown_base:relation(setting(_Setting)).

%!  configure(+Base, +Setting) is det.
%
%   Apply dialect(Name), `drop_conflicts`, transient(Name, Arity), limit(Name,
%   Value), source(Source, File), background(Head, Body, Origin)
%   or a setting of declarations.pl. The dialect comes first. Only limits and
%   sources may come once there are states.

configure(Base, Setting) :-
    \+ \+ apply_setting(Setting, Base),
    assertz(Base:setting(Setting)).

apply_setting(dialect(_), _).
apply_setting(drop_conflicts, Base) :-
    set_register(Base, drop_conflicts, 1).
apply_setting(transient(Name, Arity), Base) :-
    (   setting(Base, dialect(lups))    % whose events take two states, and are made as commands are
    ->  true
    ;   functor(Atom, Name, Arity),
        predicate(Base, Atom, Predicate),
        assertz(Base:transient(Predicate))
    ).
apply_setting(functional(Name, Arity), Base) :-
    add_setting(Base, functional(Name, Arity)).
apply_setting(best(Name, Arity, Position, Best), Base) :-
    add_setting(Base, best(Name, Arity, Position, Best)).
apply_setting(limit(Name, Value), Base) :-
    set_limit(Base, Name, Value).
apply_setting(source(Source, File), Base) :-
    add_source(Base, Source, File).
apply_setting(background(Head, Body, Origin), Base) :-
    normal_change(Base, 0, change(background, Head, Body, Origin), Change),
    store_change(Base, 0, Change).

%!  setting(+Base, ?Setting) is nondet.
%
%   Setting has been applied. They come in that order.

setting(Base, Setting) :-
    Base:setting(Setting).

%!  atomically(+Base, :Goal) is det.
%
%   Run Goal. If it raises an exception, remove the states that it added.

atomically(Base, Goal) :-
    newest(Base, Newest),
    state_number(Newest, Number),
    First is Number+1,
    setup_call_catcher_cleanup(true, once(Goal), Outcome,
                               ( Outcome == exit -> true ; undo(Base, First) )).

%!  commit(+Base, +Name, +Parents, +Changes, -State, ?Unmatched) is det.
%
%   Add State. Unmatched has the positions in Changes, from 0, of the
%   retractions that match no rule in force, unless it is `unwanted`. Call it atomically/2.

commit(Base, Name, Parents, Changes, State, Unmatched) :-
    straighten(Base, Parents),
    add_state(Base, Name, Parents, State),
    fill_state(Base, State, Changes, Unmatched).

%!  fill_state(+Base, +State, +Changes, ?Unmatched) is det.
%
%   As commit/6, for a State that has just been added.

fill_state(Base, State, Changes, Unmatched) :-
    reopen_for_join(Base, State),
    (   Changes = [facts(_, _, _)]
    ->  add_texts(Base, State, Changes),
        ignore(Unmatched = [])
    ;   add_changes(Base, State, Changes, Unmatched)
    ),
    review_spare_templates(Base).

add_changes(Base, State, Changes, Unmatched) :-
    sort_changes(Changes, Base, State, 0, Texts, Facts, Events, Numbered),
    (   ( Numbered == [] ; Unmatched == unwanted )
    ->  Early = []
    ;   include(unmatched(Base, State), Numbered, Early)
    ),
    pairs_values(Numbered, Others),
    add_texts(Base, State, Texts),
    store_changes(Base, State, Facts, Others),
    add_events(Base, Events),
    (   Early == []
    ->  ignore(Unmatched = [])
    ;   include(unmatched(Base, State), Early, Late),
        pairs_keys(Late, Unmatched)
    ),
    note_facts(Base, State, Facts, Facts),
    announce(Base, State, Facts, Events, Others).

%!  commit_run(+Base, +Text, +Times, +Source, +Line, +Count) is det.
%
%   Add Count states of plain facts, each started by `[]` in Text. Times is as
%   in line_times/4.

commit_run(Base, Text, Times, Source, Line, Count) :-
    newest(Base, Newest),
    straighten(Base, [Newest]),
    add_line(Base, Count, Times, First),
    Before is First-1,
    add_texts(Base, Before, [facts(Text, Source, Line)]).

% Reading a text takes as long as storing it.
add_texts(Base, State, Texts) :-
    (   Texts == []
    ->  true
    ;   Texts = [Text]
    ->  \+ \+ ( text_terms(Text, Terms), add_terms(Base, State, Text, Terms) )
    ;   for_each_prefetched(text_terms, add_terms(Base, State), Texts)
    ).

text_terms(facts(Text, _, _), Terms) :-
    read_plain(Text, Terms).

add_terms(Base, State, facts(_, Source, Line), Terms) :-
    placed_facts(Terms, Source, Line, State, Facts, Denials),
    add_facts(Base, Facts),
    note_facts(Base, State, Facts, Denials),
    announce(Base, State, Facts, [], []).

sort_changes([], _, _, _, [], [], [], []).
sort_changes([Change|Changes], Base, State, Position, Texts0, Facts0, Events0, Others0) :-
    (   plain_fact(Change, Base, State, Kind, Fact)
    ->  Texts = Texts0, Others = Others0,
        (   Kind == assert
        ->  Facts0 = [Fact|Facts], Events = Events0
        ;   Events0 = [Fact|Events], Facts = Facts0
        )
    ;   Events = Events0,
        sort_change(Change, Base, State, Position, Texts0-Texts, Facts0-Facts, Others0-Others)
    ),
    Next is Position+1,
    sort_changes(Changes, Base, State, Next, Texts, Facts, Events, Others).

% An agent may sense dozens of facts at each step. If the language has no use for its name,
% a ground one is in normal form already.
plain_fact(instance(change(Kind, Head, [], Origin)), Base, State, Kind, fact(Atom, State, Sign, Origin)) :-
    asserts_plainly(Base, Kind, Head, Sign, Atom).
plain_fact(change(Kind, Head, [], Origin), Base, State, Kind, fact(Atom, State, Sign, Origin)) :-
    asserts_plainly(Base, Kind, Head, Sign, Atom),
    note_written(Base, State, Head, [], Origin).

asserts_plainly(Base, Kind, Head, Sign, Atom) :-
    ground(Head),
    (   Head = not(Atom)
    ->  Kind-Sign = assert-neg
    ;   Atom-Sign = Head-pos,
        ( Kind == assert -> true ; Kind == assert_event )
    ),
    callable(Atom),
    \+ reserved(Atom, _),
    \+ builtin(Atom, _, _, _, _),
    predicate(Base, Atom, _).           % predicates are numbered, and listed, as they were written

sort_change(Change, Base, State, Position, Texts0-Texts, Facts0-Facts, Others0-Others) :-
    (   Change = facts(_, _, _)
    ->  Texts0 = [Change|Texts], Facts = Facts0, Others = Others0
    ;   Change = mention(Terms)
    ->  add_mentions(Base, State, Terms),
        Texts = Texts0, Facts = Facts0, Others = Others0
    ;   Change = declare(Declaration, Origin)
    ->  add_declaration(Base, State, Declaration, Origin),
        touch_declared(Base, State, Declaration),
        Texts = Texts0, Facts = Facts0, Others = Others0
    ;   normal_change(Base, State, Change, Normal),
        Texts = Texts0,
        (   Normal = change(assert, _, Sign, Atom, _, true, Origin)
        ->  Facts0 = [fact(Atom, State, Sign, Origin)|Facts], Others = Others0
        ;   Others0 = [Position-Normal|Others], Facts = Facts0
        )
    ).

% A declaration can change what a predicate means, as taking a name from the library does.
touch_declared(Base, State, Declaration) :-
    (   ( Declaration = hide(_, _) ; Declaration = symbolic(_, _) )
    ->  true
    ;   Declaration =.. [_, Name, Arguments|_],
        (   is_list(Arguments)
        ->  length(Arguments, Arity)
        ;   Arity = Arguments
        ),
        functor(Atom, Name, Arity),
        predicate(Base, Atom, Predicate),
        ( Declaration = required(_, _) -> Heads = any(State) ; Heads = [] ),
        touch(Base, Predicate, State, Heads)
    ).

% The normal form is that of entries.pl.
normal_change(Base, State, Change, change(Kind, Predicate, Sign, Atom, Literals, Body, Origin)) :-
    (   Change = instance(change(Asked, Head, Terms, Written))
    ->  normal_rule(Base, State, Head, Terms, Written, Sign, Atom, Literals, Origin)
    ;   Change = change(Asked, Head, Terms, Written),
        note_written(Base, State, Head, Terms, Written),
        normal_rule(Base, State, Head, Terms, Written, Sign, Atom, Literals, Origin),
        blaming(Origin, must_be_evaluable(Literals))
    ),
    predicate(Base, Atom, Predicate),
    (   Asked == assert,
        Base:transient(Predicate)
    ->  Kind = assert_event
    ;   Kind = Asked
    ),
    (   storage(Kind, rule, _)
    ->  slot(Predicate, rule, Sign, Slot),
        body_term(Base, Slot, Atom, Literals, Body),
        use_template(Base, State, Slot, Body)
    ;   Kind = reinstate(Since)
    ->  Body = since(Since, Literals)
    ;   Body = Literals
    ).

note_written(Base, State, Head, Terms, Origin) :-
    (   written(Origin)
    ->  note_statement(Base, State, Head, Terms, Origin)
    ;   true
    ).

% Asked before the state archives what it retracts, and again after it has added its own rules.
unmatched(Base, State, _-change(Kind, Predicate, Sign, Atom, Literals, _, _)) :-
    storage(Kind, retraction, _),
    slot(Predicate, rule, Sign, Slot),
    \+ retracts_something(Base, State, Slot, Atom, Literals).

% Tell the modules that keep something up to date, if they have started to.
announce(Base, State, Facts, Events, Others) :-
    extend_domain(Base, new_atom(State, Facts-Events, Others)),
    watch_conflicts(Base, added_head(State, Facts-Events, Others)).

new_atom(_, Facts-Events, _, State, Origin, Atom) :-
    member(Plain, [Facts, Events]),
    member(fact(Atom, State, _, Origin), Plain).
new_atom(State, _, Others, State, Origin, Atom) :-
    member(change(_, _, _, Head, Literals, _, Origin), Others),
    member(Literal, [pos(Head)|Literals]),
    written_atom(Literal, Atom).

added_head(_, Facts-Events, _, State, Atom) :-
    member(Plain, [Facts, Events]),
    member(fact(Atom, State, _, _), Plain).
added_head(State, _, Others, State, Atom) :-
    member(change(_, _, _, Atom, _, _, _), Others).
