:- module(topdown_omission,
          [ keep_states/2,              % +World, +States
            removable/4,                % +World, +Slot, +Instance, -Key
            key_use/4,                  % +Base, +State, +Key, -Use
            without_rules/3             % +Base, +Keys, :Goal
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/domain', [forget_domain/1]).
:- use_module('../store/rules', [complement/5, lasting/3, partition_clause/5, slot/4, stored/5]).
:- use_module('../store/sizes', [note_edit/2]).
:- use_module('../store/states', [given_state/3]).
:- use_module('../store/uses', [entry_use/4]).
:- use_module('../eval/tables', [invalidate_tables/1]).
:- use_module('../explain/interpretations', [competing_atom/4, note/3, noted/3, world_base/2]).

/** <module> Evaluating as if some rules had never been written

A _key_ names a stored rule from one request to the next. It is
key(Hash, Slot, Head), where Hash tells the rule from all others, and Head
lets the index find it.
*/

:- meta_predicate without_rules(+, +, 0).

%!  keep_states(+World, +States) is det.
%
%   No rule of States is removable in World.

keep_states(World, States) :-
    forall(member(State, States), note(World, kept(State), true)).

%!  removable(+World, +Slot, +Instance, -Key) is semidet.
%
%   Instance is an instance of an entry of Slot, which a repair may remove.

removable(World, Slot, entry(Atom, Own, Body, Origin), Key) :-
    Atom \== false,
    world_base(World, Base),
    \+ given_state(Base, Own, _),
    \+ noted(World, kept(Own), _),
    copy_term(entry(Atom, Own, Body, Origin), Instance),
    once(stored_rule(Base, Slot, Instance, Key, _, _)).

stored_rule(Base, Slot, Instance, key(Hash, Slot, Head), Entry, Reference) :-
    stored(Base, Slot, Duration, Instance, Clause),
    clause(Base:Clause, true, Reference),
    clause(Base:General, true, Reference),
    Entry = entry(Head, Own, _, _),
    once(stored(Base, Slot, Duration, Entry, General)),
    (   Duration == background
    ->  Own = 0
    ;   true
    ),
    variant_sha1(Slot-Entry, Hash).

keyed_rule(Base, key(Hash, Slot, Head), Entry, Reference) :-
    copy_term(Head, Atom),
    stored_rule(Base, Slot, entry(Atom, _, _, _), key(Hash, _, _), Entry, Reference).

%!  key_use(+Base, +State, +Key, -Use) is det.
%
%   Use (uses.pl) is the rule as it is written. A background rule is of State.

key_use(Base, State, Key, Use) :-
    once(keyed_rule(Base, Key, entry(Head, Stored, Body, Origin), _)),
    (   Stored =:= 0
    ->  Own = State
    ;   Own = Stored
    ),
    arg(2, Key, Slot),
    entry_use(Base, Slot, entry(Head, Own, Body, Origin), Use).

%!  without_rules(+Base, +Keys, :Goal) is semidet.
%
%   Run Goal once while the rules are out of the store. They are put back however it ends.

without_rules(_, [], Goal) :-
    !,
    once(Goal).
without_rules(Base, Keys, Goal) :-
    findall(Reference, ( member(Key, Keys), keyed_rule(Base, Key, _, Reference) ), References),
    findall(Clause, ( member(Key, Keys), displaced(Base, Keys, Key, Clause) ), Displaced),
    setup_call_cleanup(exchange(Base, References, Displaced, Restored, Removed),
                       once(Goal),
                       exchange(Base, Restored, Removed, _, _)).

% What a removed rule has repeated or overridden may be in the archive, and now counts again.
displaced(Base, Keys, key(_, Own, Removed), Clause) :-
    copy_term(Removed, Head),
    slot(Predicate, _, _, Own),
    (   Other = Predicate,
        competing_atom(Base, Predicate, Head, Atom)
    ;   complement(Base, Predicate, Head, Other, Atom)
    ),
    slot(Other, rule, _, Slot),
    stored(Base, Slot, archived(_), entry(Atom, _, _, _), Archived),
    clause(Base:Archived, true, Reference),
    clause(Base:General, true, Reference),
    once(stored(Base, Slot, archived(_), Entry, General)),
    variant_sha1(Slot-Entry, Hash),
    \+ memberchk(key(Hash, _, _), Keys),
    arg(2, Entry, State),
    lasting(Base, State, Duration),
    partition_clause(Base, Slot, Duration, Entry, Clause).

exchange(Base, Old, New, Added, Erased) :-
    findall(Clause, ( member(Reference, Old), clause(Base:Clause, true, Reference) ), Erased),
    maplist(erase, Old),
    findall(Reference, ( member(Clause, New), assertz(Base:Clause, Reference) ), Added),
    forall(( member(Clause, Erased) ; member(Clause, New) ),
           ( once(stored(Base, Slot, _, _, Clause)), slot(Predicate, _, _, Slot), note_edit(Base, Predicate) )),
    forget_domain(Base),
    invalidate_tables(Base).
