:- module(topdown_validity,
          [ key/4,                      % +Base, +Component, +State, -Key
            predicate_key/4,            % +Base, +Predicate, +State, -Key
            expires/2                   % +Base, +Predicate
          ]).
:- use_module(library(lists), [member/2, selectchk/3]).
:- use_module('../store/ancestry', [last_join/3, next_on_chain/3, sees/3]).
:- use_module('../store/base', [cache/2, register/3]).
:- use_module('../store/domain', [domain_touch/3]).
:- use_module('../store/rules', [complement/5, has_partition/3, slot/4]).
:- use_module('../store/states', [given_state/3]).
:- use_module('../store/touches', [last_touch/4, touched/4]).
:- use_module('../analysis/dependencies', [component_property/3]).

/** <module> Sharing tables between states

States never change, so a table never goes stale. It is filed under the last
state that touched anything below its predicate, its _key_, and so outlives
every update that has nothing to do with it.
*/

%!  key(+Base, +Component, +State, -Key) is det.
%
%   The predicates of Component have the same answers at Key as at State.

key(Base, Component, State, Key) :-
    cache(Base, Cache),
    (   trie_lookup(Cache, State-Component, Known)
    ->  Key = Known
    ;   inputs(Base, Cache, Component, Inputs),
        (   given_state(Base, State, Parent)
        ->  (   given_input(Inputs, Base, State, Changed)
            ->  Key = State,
                promote(Changed, Inputs, Cache, Component)
            ;   key(Base, Component, Parent, Key)
            )
        ;   last_join(Base, State, Join),
            latest_key(Inputs, Base, State, Join, Key, Changed),
            promote(Changed, Inputs, Cache, Component)
        ),
        trie_update(Cache, State-Component, Key)
    ).

% What the answers rest on. A component is numbered anew whenever that changes.
inputs(Base, Cache, Component, Inputs) :-
    (   trie_lookup(Cache, 0-inputs(Component), Known)
    ->  Inputs = Known
    ;   findall(Input, input(Base, Component, Input), Inputs),
        trie_insert(Cache, 0-inputs(Component), Inputs)
    ).

input(Base, Component, entries(Predicate, Expires)) :-
    source_predicate(Base, Component, Predicate),
    expiry(Base, Predicate, Expires).
input(Base, Component, domain) :-
    component_property(Base, Component, ranges).
input(Base, Component, lower(Each)) :-
    once(component_property(Base, Component, below(Lower))),
    member(Each, Lower).

% Changed is the input that State itself has changed, or `none`.
latest_key([], _, _, Key, Key, none).
latest_key([Input|Inputs], Base, State, Key0, Key, Changed) :-
    input_key(Input, Base, State, Own),
    (   Own == State
    ->  Key = State,
        Changed = Input
    ;   Key1 is max(Key0, Own),
        latest_key(Inputs, Base, State, Key1, Key, Changed)
    ).

% What has changed once is likely to change again, and then no other input need be looked at.
promote(Changed, Inputs, Cache, Component) :-
    (   ( Changed == none ; Inputs = [Changed|_] )
    ->  true
    ;   selectchk(Changed, Inputs, Others),
        trie_update(Cache, 0-inputs(Component), [Changed|Others])
    ).

input_key(entries(Predicate, Expires), Base, State, Key) :-
    entries_key(Base, Predicate, Expires, State, Key).
input_key(domain, Base, State, Key) :-
    domain_touch(Base, State, Key).
input_key(lower(Component), Base, State, Key) :-
    key(Base, Component, State, Key).

given_input([Input|Inputs], Base, State, Changed) :-
    (   (   Input = entries(Predicate, _)
        ->  touched(Base, State, Predicate, _)
        ;   input_key(Input, Base, State, Key),
            Key == State
        )
    ->  Changed = Input
    ;   given_input(Inputs, Base, State, Changed)
    ).

%!  predicate_key(+Base, +Predicate, +State, ?Key) is semidet.
%
%   The entries of Predicate say the same at Key as at State. What expires does
%   so in the next state, but not in a given one.

predicate_key(Base, Predicate, State, Key) :-
    expiry(Base, Predicate, Expires),
    entries_key(Base, Predicate, Expires, State, Key).

expiry(Base, Predicate, Expires) :-
    (   expires(Base, Predicate)
    ->  Expires = true
    ;   Expires = false
    ).

entries_key(Base, Predicate, Expires, State, Key) :-
    last_touch(Base, Predicate, State, Touch),
    (   Expires == true,
        Touch < State
    ->  (   given_state(Base, State, Parent)
        ->  entries_key(Base, Predicate, Expires, Parent, Key)
        ;   next_on_chain(Base, Touch, Next),
            sees(Base, State, Next)
        ->  Key = Next
        ;   Key = State
        )
    ;   Key = Touch
    ).

% The entries of Predicate are rules for, or twins against, a member of Component.
source_predicate(Base, Component, Predicate) :-
    component_property(Base, Component, members(Members)),
    member(Member, Members),
    (   Predicate = Member
    ;   complement(Base, Member, _, Predicate, _)
    ).

%!  expires(+Base, +Predicate) is semidet.
%
%   True when an empty update can change what the entries of Predicate say.

expires(Base, Predicate) :-
    (   register(Base, drop_conflicts, 1)
    ;   complement(Base, Predicate, _, Other, _),
        slot(Other, rule, _, Slot),
        has_partition(Base, Slot, background)
    ;   slot(Predicate, _, _, Slot),
        has_partition(Base, Slot, Duration),
        ( Duration == event ; Duration == background )
    ),
    !.
