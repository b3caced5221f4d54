:- module(topdown_update,
          [ configure/2,                % +Base, +Setting
            atomically/2,               % +Base, :Goal
            commit/6,                   % +Base, +Name, +Parents, +Changes, -State, -Unmatched
            commit_run/5,               % +Base, +Text, +Source, +Line, +Count
            undo/2                      % +Base, +First
          ]).
:- use_module(library(apply), [include/3, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(ahead, [for_each_ahead/3]).
:- use_module(archive,
              [archive_copies/5, archive_retracted/5, may_archive/2, reopen/3, revive/4]).
:- use_module(base, [set_register/3]).
:- use_module(domain, [add_mentions/3, extend_domain/2, trim_domain/2]).
:- use_module(facts, [add_facts/2, placed_facts/5, read_plain/2]).
:- use_module(origins, [add_source/3, blaming/2, has_exceptions/1, instantiated/1]).
:- use_module(rivals, [watch_rivals/2]).
:- use_module(rules, [literal_atom/2, must_be_evaluable/1, normal_body/2, normal_head/3]).
:- use_module(shapes, [shaped_body/5]).
:- use_module(standing, [add_exceptions/2, guarded/2, retracts_something/5]).
:- use_module(states, [add_line/2, add_state/4, drop_states/2, last_join/3, newest/2]).
:- use_module(store,
              [ complement/5, known_predicate/3, last_touch/3, predicate/3, shelf_clause/5,
                slot/4, stored/5, touch/3
              ]).
:- use_module(tables, [invalidate_tables/1]).

/** <module> Adding and removing states

A state is made of _changes_, whose conditions have been dealt with:

  - facts(Text, Source, Line): plain facts, still as text;
  - mention(Terms): terms that its commands add to the domain;
  - change(Kind, Head, Body, Origin), where Kind is one of
    - `assert`, `retract`, `assert_event` and `retract_event`;
    - `suspend`: retract, expecting a reinstatement in the next state;
    - reinstate(State): bring back what was in force just before State.
*/

:- meta_predicate atomically(+, 0).

%!  configure(+Base, +Setting) is det.
%
%   Apply `drop_conflicts`, transient(Name, Arity), limit(Name, Value),
%   source(Source, File) or background(Head, Body, Origin). Only limits and
%   sources may be set once there are states.

configure(Base, drop_conflicts) :-
    set_register(Base, drop_conflicts, 1).
configure(Base, transient(Name, Arity)) :-
    functor(Atom, Name, Arity),
    predicate(Base, Atom, Predicate),
    assertz(Base:transient(Predicate)).
configure(Base, limit(Name, Value)) :-
    set_register(Base, limit(Name), Value).
configure(Base, source(Source, File)) :-
    add_source(Base, Source, File).
configure(Base, background(Head, Body, Origin)) :-
    normal_change(Base, change(background, Head, Body, Origin), Change),
    shelve(Base, 0, Change).

%!  atomically(+Base, :Goal) is det.
%
%   Run Goal. If it raises an exception, remove the states that it added.

atomically(Base, Goal) :-
    newest(Base, Newest),
    First is Newest+1,
    setup_call_catcher_cleanup(true, once(Goal), Outcome,
                               ( Outcome == exit -> true ; undo(Base, First) )).

%!  commit(+Base, +Name, +Parents, +Changes, -State, -Unmatched) is det.
%
%   Add State. Unmatched has the positions in Changes, from 0, of the
%   retractions that match no rule in force. Call it atomically/2.

commit(Base, Name, Parents, Changes, State, Unmatched) :-
    add_state(Base, Name, Parents, State),
    reopen_for_join(Base, State),
    sort_changes(Changes, Base, State, 0, Facts, Numbered),
    findall(Position, ( member(Position-Change, Numbered), unmatched(Base, State, Change) ), Early),
    findall(Change, member(_-Change, Numbered), Others),
    maplist(supersede(Base, State, Others), Others),
    include(is_text, Changes, Texts),
    add_texts(Base, State, Texts),
    add_facts(Base, Facts),
    maplist(shelve(Base, State), Others),
    maplist(revive_overridden(Base, State), Others),
    findall(Position,
            ( member(Position, Early),
              memberchk(Position-Change, Numbered),
              unmatched(Base, State, Change)
            ),
            Unmatched),
    announce(Base, State, Facts, Others).

%!  commit_run(+Base, +Text, +Source, +Line, +Count) is det.
%
%   Add Count states of plain facts, each started by `[]` in Text.

commit_run(Base, Text, Source, Line, Count) :-
    newest(Base, Newest),
    add_line(Base, Count),
    add_texts(Base, Newest, [facts(Text, Source, Line)]).

is_text(facts(_, _, _)).

% Reading a text takes as long as storing it.
add_texts(Base, State, Texts) :-
    (   Texts == []
    ->  true
    ;   for_each_ahead(text_terms, add_terms(Base, State), Texts)
    ).

text_terms(facts(Text, _, _), Terms) :-
    read_plain(Text, Terms).

add_terms(Base, State, facts(_, Source, Line), Terms) :-
    placed_facts(Terms, Source, Line, State, Facts),
    add_facts(Base, Facts),
    announce(Base, State, Facts, []).

% A join can bring together a rule and a retraction, or a twin, that knew nothing
% of each other, and so undo what either had settled.
reopen_for_join(Base, State) :-
    forall(( last_join(Base, State, State),
             known_predicate(Base, _, Predicate),
             once(( complement(Base, Predicate, _, _, _)
                  ; slot(Predicate, rule, _, Slot), guarded(Base, Slot)
                  ))
           ),
           reopen(Base, Predicate, 0)).

sort_changes([], _, _, _, [], []).
sort_changes([Change|Changes], Base, State, Position, Facts, Others) :-
    (   Change = facts(_, _, _)
    ->  Facts-Others = MoreFacts-MoreOthers
    ;   Change = mention(Terms)
    ->  add_mentions(Base, State, Terms),
        Facts-Others = MoreFacts-MoreOthers
    ;   normal_change(Base, Change, Normal),
        (   Normal = change(assert, _, Sign, Atom, _, true, Origin)
        ->  Facts-Others = [fact(Atom, State, Sign, Origin)|MoreFacts]-MoreOthers
        ;   Facts-Others = MoreFacts-[Position-Normal|MoreOthers]
        )
    ),
    Next is Position+1,
    sort_changes(Changes, Base, State, Next, MoreFacts, MoreOthers).

% change(Kind, Predicate, Sign, Atom, Literals, Body, Origin), where Body is as the shelf has it.
normal_change(Base, change(Asked, Head, Terms, Origin),
              change(Kind, Predicate, Sign, Atom, Literals, Body, Origin)) :-
    blaming(Origin, ( normal_head(Head, Sign, Atom), normal_body(Terms, Literals) )),
    (   instantiated(Origin)            % its values are at fault only if the body gets that far
    ->  true
    ;   blaming(Origin, must_be_evaluable(Literals))
    ),
    predicate(Base, Atom, Predicate),
    (   Asked == assert,
        Base:transient(Predicate)
    ->  Kind = assert_event
    ;   Kind = Asked
    ),
    (   shelving(Kind, rule, _)
    ->  slot(Predicate, rule, Sign, Slot),
        shaped_body(Base, Slot, Atom, Literals, Body)
    ;   Kind = reinstate(Since)
    ->  Body = since(Since, Literals)
    ;   Body = Literals
    ).

shelving(assert, rule, lasting).
shelving(assert_event, rule, event).
shelving(background, rule, background).
shelving(retract, retraction, lasting).
shelving(suspend, retraction, lasting).
shelving(retract_event, retraction, event).
shelving(reinstate(_), reinstatement, lasting).

shelve(Base, State, change(Kind, Predicate, Sign, Atom, _, Body, Origin)) :-
    touch(Base, Predicate, State),
    shelving(Kind, What, Life),
    slot(Predicate, What, Sign, Slot),
    (   What == rule,
        has_exceptions(Origin)
    ->  add_exceptions(Base, Slot)
    ;   true
    ),
    shelf_clause(Base, Slot, Life, entry(Atom, State, Body, Origin), Clause),
    asserta(Base:Clause).

% Asked before the state archives what it retracts, and again after it has added its own rules.
unmatched(Base, State, change(Kind, Predicate, Sign, Atom, Literals, _, _)) :-
    shelving(Kind, retraction, _),
    slot(Predicate, rule, Sign, Slot),
    \+ retracts_something(Base, State, Slot, Atom, Literals).

supersede(Base, State, Changes, change(Kind, Predicate, Sign, Atom, Literals, Body, Origin)) :-
    (   shelving(Kind, What, lasting),
        \+ has_exceptions(Origin),
        last_touch(Base, Predicate, Touched),
        Touched > 0,
        may_archive(Base, Predicate)
    ->  touch(Base, Predicate, State),
        slot(Predicate, What, Sign, Slot),
        archive_copies(Base, Slot, Atom, Body, State),
        (   Kind == retract,
            \+ memberchk(change(suspend, Predicate, Sign, _, _, _, _), Changes),
            \+ memberchk(change(reinstate(_), Predicate, Sign, _, _, _, _), Changes)
        ->  slot(Predicate, rule, Sign, Rules),
            archive_retracted(Base, Rules, Atom, Literals, State)
        ;   true
        )
    ;   true
    ).

revive_overridden(Base, State, change(Kind, Predicate, Sign, Atom, Literals, _, _)) :-
    (   shelving(Kind, retraction, _),
        Literals == [],
        (   Sign == neg
        ->  Opposed-Overridden = Predicate-Atom
        ;   complement(Base, Predicate, Atom, Opposed, Overridden)
        )
    ->  revive(Base, Opposed, Overridden, State)
    ;   true
    ).

% Tell the modules that keep something up to date, if they have started to.
announce(Base, State, Facts, Others) :-
    extend_domain(Base, written_atom(State, Facts, Others)),
    watch_rivals(Base, added_head(State, Facts, Others)).

written_atom(_, Facts, _, State, Origin, Atom) :-
    member(fact(Atom, State, _, Origin), Facts).
written_atom(State, _, Others, State, Origin, Atom) :-
    member(change(_, _, _, Head, Literals, _, Origin), Others),
    member(Literal, [pos(Head)|Literals]),
    literal_atom(Literal, Atom).

added_head(_, Facts, _, State, Atom) :-
    member(fact(Atom, State, _, _), Facts).
added_head(State, _, Others, State, Atom) :-
    member(change(_, _, _, Atom, _, _, _), Others).

%!  undo(+Base, +First) is det.
%
%   Remove the states from First on, with all that they did.

undo(Base, First) :-
    sig_atomic(remove_states(Base, First)).

remove_states(Base, First) :-
    forall(( known_predicate(Base, _, Predicate),
             last_touch(Base, Predicate, Touched),
             Touched >= First
           ),
           remove_entries(Base, Predicate, First)),
    trim_domain(Base, First),
    drop_states(Base, First),
    invalidate_tables(Base).

remove_entries(Base, Predicate, First) :-
    forall(( slot(Predicate, _, _, Slot),
             stored(Base, Slot, Life, entry(_, State, _, _), Clause),
             Life \== background,
             clause(Base:Clause, true, Reference),
             State >= First
           ),
           erase(Reference)),
    reopen(Base, Predicate, First),
    forall(complement(Base, Predicate, _, Other, _), reopen(Base, Other, First)),
    Last is First-1,
    touch(Base, Predicate, Last).
