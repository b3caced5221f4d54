:- module(topdown_touches,
          [ touch/4,                    % +Base, +Predicate, +State, +Heads
            touched/4,                  % +Base, +State, ?Predicate, -Heads
            touched_before/3,           % +Base, +Predicate, +State
            last_touch/4,               % +Base, +Predicate, +State, -Touch
            untouch/3                   % +Base, +State, +Floor
          ]).
:- use_module(ancestry, [chain/3, parents/3, position/6]).
:- use_module(base, [register/3, set_register/3]).
:- use_module(sizes, [note_edit/2]).
:- use_module(thresholds, [threshold/2]).

/** <module> Which predicates each state has changed

A state _touches_ the predicates that it has entries for. The record tells
which tables outlive the state, and lets it be removed without a search.

Each touch has the _heads_ of those entries: a list, or any(First) if they were
too many to keep. Then they may be of any state from First on, since states of
plain facts are stored many at a time. A declaration, which may change anything
about its predicate, has no heads. A touch also names the one before it of
that predicate on its chain, and a register has the last.
*/

topdown_base:relation(touch(_State, _Predicate, _Previous, _Heads)).

%!  touch(+Base, +Predicate, +State, +Heads) is det.
%
%   State is the last on its chain. Heads is a list of atoms, or any(First).

touch(Base, Predicate, State, Heads) :-
    (   is_list(Heads),
        length(Heads, Count),
        threshold(kept_heads, Most),
        Count > Most
    ->  Kept = any(State)
    ;   Kept = Heads
    ),
    chain(Base, State, Chain),
    register(Base, touch(Predicate, Chain), Last),
    (   Last == State
    ->  once(Base:touch(State, Predicate, Previous, _))
    ;   Previous = Last
    ),
    sig_atomic(add_touch(Base, Chain, State, Predicate, Previous, Kept)).

add_touch(Base, Chain, State, Predicate, Previous, Heads) :-
    note_edit(Base, Predicate),
    assertz(Base:touch(State, Predicate, Previous, Heads)),
    set_register(Base, touch(Predicate, Chain), State).

%!  touched(+Base, +State, ?Predicate, -Heads) is nondet.

touched(Base, State, Predicate, Heads) :-
    Base:touch(State, Predicate, _, Heads).

%!  touched_before(+Base, +Predicate, +State) is semidet.
%
%   An earlier state of the chain that State ends has touched Predicate.

touched_before(Base, Predicate, State) :-
    chain(Base, State, Chain),
    register(Base, touch(Predicate, Chain), Last),
    (   Last == State
    ->  once(Base:touch(State, Predicate, Previous, _)),
        Previous > 0
    ;   Last > 0
    ).

%!  last_touch(+Base, +Predicate, +State, -Touch) is det.
%
%   State sees Touch, and the way from there to State has no join and no entry
%   for Predicate. Touch is the earliest such state that is quick to find.

last_touch(Base, Predicate, State, Touch) :-
    position(Base, State, Chain, _, Join, _),
    register(Base, touch(Predicate, Chain), Last),
    threshold(touches_walked, Patience),
    touch_up_to(Last, State, Patience, Base, Predicate, Found),
    (   Found =:= 0,
        Chain > Join
    ->  parents(Base, Chain, [Parent]),
        last_touch(Base, Predicate, Parent, Touch)
    ;   Touch is max(Found, Join)
    ).

touch_up_to(Touch, State, Patience, Base, Predicate, Found) :-
    (   Touch =< State
    ->  Found = Touch
    ;   Patience > 0,
        \+ ( Base:touch(Touch, Predicate, _, any(First)), First =< State ),
        Base:touch(Touch, Predicate, Previous, _)
    ->  Left is Patience-1,
        touch_up_to(Previous, State, Left, Base, Predicate, Found)
    ;   Found = State
    ).

%!  untouch(+Base, +State, +Floor) is det.
%
%   State ends its chain, and is being removed with the states of its run from Floor on.

untouch(Base, State, Floor) :-
    chain(Base, State, Chain),
    forall(( retract(Base:touch(State, Predicate, Previous, Heads)), note_edit(Base, Predicate) ),
           (   Heads = any(First),
               First < Floor
           ->  Last is Floor-1,
               assertz(Base:touch(Last, Predicate, Previous, Heads)),
               set_register(Base, touch(Predicate, Chain), Last)
           ;   set_register(Base, touch(Predicate, Chain), Previous)
           )).
