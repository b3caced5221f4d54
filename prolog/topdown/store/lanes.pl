:- module(topdown_lanes,
          [ state_number/2,             % +State, -Number
            same_lane/2,                % +State, +Other
            newest/2,                   % +Base, -State
            numbered_state/3,           % +Base, +Number, -State
            own_state/2,                % +Base, -State
            advance/3,                  % +Base, +Count, -First
            unnumbered_state/3,         % +Base, +Like, -State
            share_states/2,             % +Base, +Fork
            retreat/3,                  % +Base, +State, -Unused
            leave/2                     % +Base, -Unused
          ]).
:- use_module(base, [current_handle/2, next_number/3, register/3, set_register/3]).

/** <module> The states of a knowledge base and of its forks

Forks share a base, and each numbers its own states from 1. So inside the
engine a state is an integer of two parts, Lane<<32 + Number, which is greater
than its ancestors. Without forks the lane is 0, and a state is its number.

A _lane_ is a stretch of consecutive numbers that one handle has added. It
_starts_ after a state of an older lane, which has the numbers before it:

    lane 0   1 2 3 4 5        the knowledge base
    lane 1         4 5 6      a fork that was made at state 3
    lane 2             6      a fork of that fork

A handle either owns the lane of its newest state, or _borrows_ that state and
opens a lane at its next update. A lane whose owner has left is an _orphan_,
and is freed from its end as the borrowers and the lanes that start in it go.

So that an old state is found quickly after thousands of forks of forks, each
lane has a _shortcut_ to the start of a lane that it descends from. It skips as
many lanes as the lowest bit of its depth says, as in a Fenwick tree.
*/

topdown_base:relation(lane(_Lane, _Start)).
topdown_base:relation(shortcut(_Lane, _Depth, _Target)).
topdown_base:relation(orphan(_Lane, _End)).
topdown_base:relation(borrows(_Handle, _State)).

%!  state_number(+State, -Number) is det.
%
%   Number is what users know State by.

state_number(State, Number) :-
    Number is State /\ 0xffffffff.

lane(State, Lane) :-
    Lane is State >> 32.

lane_state(Lane, Number, State) :-
    State is Lane << 32 + Number.

%!  same_lane(+State, +Other) is semidet.

same_lane(State, Other) :-
    State >> 32 =:= Other >> 32.

%!  newest(+Base, -State) is det.
%
%   State is the last one of the current handle.

newest(Base, State) :-
    current_handle(Base, Handle),
    register(Base, newest(Handle), State).

%!  numbered_state(+Base, +Number, -State) is semidet.

numbered_state(Base, Number, State) :-
    newest(Base, Newest),
    state_number(Newest, Last),
    between(0, Last, Number),
    numbered_from(Newest, Base, Number, State).

numbered_from(Later, Base, Number, State) :-
    lane(Later, Lane),
    (   Lane > 0,
        ( Base:shortcut(Lane, _, Earlier) ; Base:lane(Lane, Earlier) ),
        state_number(Earlier, Last),
        Number =< Last
    ->  numbered_from(Earlier, Base, Number, State)
    ;   lane_state(Lane, Number, State)
    ).

%!  own_state(+Base, -State) is nondet.
%
%   State is each state of the current handle from 1 on, in order.

own_state(Base, State) :-
    newest(Base, Newest),
    state_up_to(Newest, Base, State).

state_up_to(Last, Base, State) :-
    lane(Last, Lane),
    first_state(Base, Lane, First),
    (   Base:lane(Lane, Start),
        state_up_to(Start, Base, State)
    ;   between(First, Last, State)
    ).

first_state(Base, Lane, First) :-
    (   Base:lane(Lane, Start)
    ->  state_number(Start, Before),
        lane_state(Lane, Before+1, First)
    ;   First = 1
    ).

%!  advance(+Base, +Count, -First) is det.
%
%   The current handle gets Count more states, from First on.

advance(Base, Count, First) :-
    current_handle(Base, Handle),
    register(Base, newest(Handle), Newest),
    (   retract(Base:borrows(Handle, _))
    ->  next_number(Base, lanes, Lane),
        assertz(Base:lane(Lane, Newest)),
        add_shortcut(Base, Lane, Newest),
        first_state(Base, Lane, First)
    ;   First is Newest+1
    ),
    Last is First+Count-1,
    set_register(Base, newest(Handle), Last).

add_shortcut(Base, Lane, Start) :-
    lane(Start, Parent),
    ( Base:shortcut(Parent, Above, _) -> Depth is Above+1 ; Depth = 1 ),
    Wanted is Depth /\ (Depth-1),
    up_to_depth(Start, Wanted, Base, Target),
    assertz(Base:shortcut(Lane, Depth, Target)).

up_to_depth(State, Wanted, Base, Target) :-
    lane(State, Lane),
    (   Base:shortcut(Lane, Depth, Earlier),
        Depth > Wanted
    ->  up_to_depth(Earlier, Wanted, Base, Target)
    ;   Target = State
    ).

%!  unnumbered_state(+Base, +Like, -State) is det.
%
%   State is later than any so far, and belongs to no handle. It is shown as Like is.

unnumbered_state(Base, Like, State) :-
    next_number(Base, lanes, Lane),
    state_number(Like, Number),
    lane_state(Lane, Number, State).

%!  share_states(+Base, +Fork) is det.
%
%   The new handle Fork starts with the states of the current one.

share_states(Base, Fork) :-
    newest(Base, Newest),
    set_register(Base, newest(Fork), Newest),
    assertz(Base:borrows(Fork, Newest)).

%!  retreat(+Base, +State, -Unused) is det.
%
%   State becomes the newest of the current handle. Unused has the states that no
%   handle has any more, as ranges First-Last, the latest first.

retreat(Base, State, Unused) :-
    current_handle(Base, Handle),
    register(Base, newest(Handle), Newest),
    First is State+1,
    (   \+ Base:borrows(Handle, _),
        same_lane(State, Newest),
        \+ ( between(First, Newest, Later), in_use(Base, Later) )
    ->  Unused = [First-Newest]
    ;   give_up(Base, Handle, Newest),
        assertz(Base:borrows(Handle, State)),
        unused(Base, Newest, Unused)
    ),
    set_register(Base, newest(Handle), State).

%!  leave(+Base, -Unused) is det.
%
%   The current handle is closed. Unused is as for retreat/3.

leave(Base, Unused) :-
    current_handle(Base, Handle),
    register(Base, newest(Handle), Newest),
    give_up(Base, Handle, Newest),
    set_register(Base, newest(Handle), 0),
    unused(Base, Newest, Unused).

give_up(Base, Handle, Newest) :-
    (   retract(Base:borrows(Handle, _))
    ->  true
    ;   lane(Newest, Lane),
        assertz(Base:orphan(Lane, Newest))
    ).

in_use(Base, State) :-
    (   Base:borrows(_, State)
    ->  true
    ;   Base:lane(_, State)
    ->  true
    ).

% State has just lost a user.
unused(Base, State, Unused) :-
    lane(State, Lane),
    (   \+ in_use(Base, State),
        retract(Base:orphan(Lane, State))
    ->  first_state(Base, Lane, First),
        (   last_in_use(State, First, Base, End)
        ->  assertz(Base:orphan(Lane, End)),
            From is End+1,
            Unused = [From-State]
        ;   retract(Base:lane(Lane, Start))
        ->  retractall(Base:shortcut(Lane, _, _)),
            Unused = [First-State|Earlier],
            unused(Base, Start, Earlier)
        ;   Unused = [First-State]
        )
    ;   Unused = []
    ).

last_in_use(State, First, Base, Last) :-
    State >= First,
    (   in_use(Base, State)
    ->  Last = State
    ;   Previous is State-1,
        last_in_use(Previous, First, Base, Last)
    ).
