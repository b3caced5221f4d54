:- module(topdown_entries,
          [ storage/3,                  % ?Kind, ?What, ?Duration
            store_changes/4,            % +Base, +State, +Facts, +Changes
            store_change/3,             % +Base, +State, +Change
            reopen_for_join/2,          % +Base, +State
            remove_entries/3,           % +Base, +State, +Floor
            take_entries/4,             % +Base, +State, +Floor, -Taken
            put_entries/3               % +Base, +State, +Taken
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(ancestry, [chain/3, last_join/3]).
:- use_module(archive,
              [ archive_copies/5, archive_retracted/5, reopen/2, revive/4, revive_replaced/4, unarchive/3
              ]).
:- use_module(declarations, [functional/2]).
:- use_module(expansion, [written_literals/3]).
:- use_module(facts, [add_facts/2]).
:- use_module(origins, [has_exceptions/1]).
:- use_module(retraction, [add_exceptions/2, guarded/2]).
:- use_module(rules, [complement/5, known_predicate/3, lasting/3, partition_clause/5, slot/4, stored/5]).
:- use_module(states, [given_state/3]).
:- use_module(touches, [touch/4, touched/4, touched_before/3, untouch/3]).

/** <module> Putting the entries of a state in, and taking them out

A change in normal form is change(Kind, Predicate, Sign, Atom, Literals, Body,
Origin), where Kind is as in commit.pl and Body is as the partition has it.
*/

topdown_base:state_relation(suspends(State, _Predicate, _Sign), State).

%!  storage(?Kind, ?What, ?Duration) is nondet.
%
%   A change of that Kind is an entry in the slot for What.

storage(assert, rule, lasting).
storage(assert_event, rule, event).
storage(background, rule, background).
storage(retract, retraction, lasting).
storage(suspend, retraction, lasting).
storage(retract_event, retraction, event).
storage(reinstate(_), reinstatement, lasting).

%!  store_changes(+Base, +State, +Facts, +Changes) is det.
%
%   Store Facts (facts.pl) and Changes, and bring the archive up to date. State
%   ends its chain.

store_changes(Base, State, Facts, Changes) :-
    (   Changes == []
    ->  add_facts(Base, Facts)
    ;   touch_heads(Base, State, Changes),
        maplist(note_suspension(Base, State), Changes),
        maplist(supersede(Base, State), Changes),
        add_facts(Base, Facts),
        maplist(store_change(Base, State), Changes),
        maplist(revive_overridden(Base, State), Changes)
    ).

touch_heads(Base, State, Changes) :-
    maplist(predicate_head, Changes, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    forall(member(Predicate-Heads, Groups), touch(Base, Predicate, State, Heads)).

predicate_head(change(_, Predicate, _, Atom, _, _, _), Predicate-Atom).

% What a reinstatement may bring back must not be archived.
note_suspension(Base, State, change(Kind, Predicate, Sign, _, _, _, _)) :-
    (   ( Kind == suspend ; Kind = reinstate(_) ),
        \+ Base:suspends(State, Predicate, Sign)
    ->  assertz(Base:suspends(State, Predicate, Sign))
    ;   true
    ).

supersede(Base, State, change(Kind, Predicate, Sign, Atom, Literals, Body, Origin)) :-
    (   storage(Kind, What, lasting),
        \+ has_exceptions(Origin),
        touched_before(Base, Predicate, State)
    ->  slot(Predicate, What, Sign, Slot),
        archive_copies(Base, Slot, Atom, Body, State),
        (   What == retraction,
            \+ Base:suspends(State, Predicate, Sign)
        ->  slot(Predicate, rule, Sign, Rules),
            archive_retracted(Base, Rules, Atom, Literals, State)
        ;   true
        )
    ;   true
    ).

%!  store_change(+Base, +State, +Change) is det.

store_change(Base, State, change(Kind, Predicate, Sign, Atom, _, Body, Origin)) :-
    storage(Kind, What, Asked),
    slot(Predicate, What, Sign, Slot),
    (   What == rule,
        has_exceptions(Origin)
    ->  add_exceptions(Base, Slot)
    ;   true
    ),
    (   Asked == lasting
    ->  lasting(Base, State, Duration)
    ;   Duration = Asked
    ),
    partition_clause(Base, Slot, Duration, entry(Atom, State, Body, Origin), Clause),
    asserta(Base:Clause).

revive_overridden(Base, State, change(Kind, Predicate, Sign, Atom, Literals, _, _)) :-
    (   Literals == [],
        storage(Kind, retraction, _)
    ->  forall(opposite(Sign, Base, Predicate, Atom, Opposed, Overridden),
               revive(Base, Opposed, Overridden, State)),
        forall(( Sign == pos, functional(Base, Predicate) ), revive_replaced(Base, Predicate, Atom, State))
    ;   true
    ).

opposite(neg, _, Predicate, Atom, Predicate, Atom).
opposite(pos, Base, Predicate, Atom, Other, Opposite) :-
    complement(Base, Predicate, Atom, Other, Opposite).

%!  reopen_for_join(+Base, +State) is det.
%
%   A join can bring together a rule and a retraction, or a twin, that knew
%   nothing of each other, and so undo what either had decided.

reopen_for_join(Base, State) :-
    forall(( last_join(Base, State, State),
             known_predicate(Base, _, Predicate),
             once(( complement(Base, Predicate, _, _, _)
                  ; slot(Predicate, rule, _, Slot), guarded(Base, Slot)
                  ))
           ),
           reopen(Base, Predicate)).

%!  remove_entries(+Base, +State, +Floor) is det.
%
%   As take_entries/4. A state that is a whole chain has archived nothing, and
%   its entries can be found without their heads. A given one has only rules, and no later states.

remove_entries(Base, State, Floor) :-
    (   chain(Base, State, State),
        Floor == State
    ->  ( given_state(Base, State, _) -> Kind = rule ; true ),
        (   touched(Base, State, Predicate, _),
            slot(Predicate, Kind, _, Slot),
            stored(Base, Slot, Duration, entry(_, State, _, _), Clause),
            ( Duration = branch(State) ; Duration = event ),
            retractall(Base:Clause),
            fail
        ;   forall(var(Kind), unarchive(Base, State, State)),       % for the marks that later states have left
            untouch(Base, State, Floor)
        )
    ;   take_entries(Base, State, Floor, _)
    ).

%!  take_entries(+Base, +State, +Floor, -Taken) is det.
%
%   Remove the entries of State, which has no children, and put back what it has
%   archived. If it ends a run of states that were stored together, the same goes
%   for those from Floor on. Taken has Own-taken(Slot, Duration, Entry) for each
%   entry, where Own is its state, and Own-touched(Predicate, []) for a
%   touch with no entry.

take_entries(Base, State, Floor, Taken) :-
    findall(Predicate-Heads, touched(Base, State, Predicate, Heads), Touches),
    foldl(first_state(Floor), Touches, State, First),
    unarchive(Base, First, State),
    lasting(Base, State, Lasting),
    findall(Item,
            ( member(Predicate-Heads, Touches),
              take_entry(Base, Predicate, Heads, Lasting, Floor, State, Item)
            ),
            Taken),
    untouch(Base, State, Floor).

first_state(Floor, _-Heads, First0, First) :-
    (   Heads = any(Since)
    ->  First is min(First0, max(Floor, Since))
    ;   First = First0
    ).

take_entry(_, Predicate, [], _, _, State, State-touched(Predicate, [])).
take_entry(Base, Predicate, Heads, Lasting, Floor, State, Own-taken(Slot, Duration, Entry)) :-
    slot(Predicate, _, _, Slot),
    ( Duration = Lasting ; Duration = event ),
    once(stored(Base, Slot, Duration, entry(Atom, Own, _, _), Clause)),
    (   Heads = any(Since)
    ->  First is max(Floor, Since),
        clause(Base:Clause, true, Reference),
        between(First, State, Own)
    ;   Own = State,
        member(Atom, Heads),
        clause(Base:Clause, true, Reference)
    ),
    clause(Base:Whole, true, Reference),
    once(stored(Base, Slot, _, Entry, Whole)),
    erase(Reference).

%!  put_entries(+Base, +State, +Taken) is det.
%
%   Store again what take_entries/4 took from State, which may have moved to another chain.

put_entries(Base, State, Taken) :-
    reopen_for_join(Base, State),
    forall(member(touched(Predicate, Heads), Taken), touch(Base, Predicate, State, Heads)),
    convlist(taken_change(Base), Taken, All),
    partition(is_fact, All, Plain, Changes),
    findall(fact(Atom, State, Sign, Origin), member(change(_, _, Sign, Atom, _, _, Origin), Plain), Facts),
    store_changes(Base, State, Facts, Changes).

taken_change(Base, taken(Slot, Stored, entry(Atom, _, Body, Origin)),
             change(Kind, Predicate, Sign, Atom, Literals, Body, Origin)) :-
    slot(Predicate, What, Sign, Slot),
    (   Stored == event
    ->  Duration = event
    ;   Duration = lasting
    ),
    once(storage(Kind, What, Duration)),
    (   What == rule
    ->  written_literals(Base, Body, Literals)
    ;   Body = since(_, Literals)
    ->  true
    ;   Literals = Body
    ).

is_fact(change(assert, _, _, _, _, true, _)).
