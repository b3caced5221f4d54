:- module(topdown_states,
          [ resolve_state/3,            % +Base, +Reference, -State
            state_name/3,               % +Base, ?State, ?Name
            in_view/2,                  % +Base, +State
            add_state/4,                % +Base, +Name, +Parents, -State
            add_line/4,                 % +Base, +Count, +Times, -First
            several_parents/2,          % +Base, +State
            add_given_state/3,          % +Base, +Parent, -State
            keep_idle/2,                % +Base, +State
            drop_idle/1,                % +Base
            given_state/3,              % +Base, +State, -Parent
            present_state/3,            % +Base, +Asked, -Present
            stand_in/3,                 % +Base, +State, +Given
            stands_in/2,                % +Base, -Given
            state_rank/2,               % +State, -Rank
            dropping_rank/2,            % +State, -Rank
            rank_state/2,               % +Rank, -State
            rank_before/3               % +Base, +Earlier, +Later
          ]).
:- use_module(library(apply), [exclude/3, include/3]).
:- use_module(library(error), [existence_error/2, must_be/2, permission_error/3]).
:- use_module(library(lists), [member/2]).
:- use_module(ancestry, [before/3, link/4, link_line/3, parents/3, sees/3, unlink/2]).
:- use_module(base, [current_handle/2, register/3, set_register/3]).
:- use_module(lanes,
              [ advance/3, newest/2, numbered_state/3, same_lane/2, state_number/2, unnumbered_state/3
              ]).
:- use_module(times, [inherit_time/3, line_times/4, state_at/3]).
:- reexport(ancestry, [before/3, depth/3, last_join/3, linear/2, parents/3, sees/3]).
:- reexport(lanes, [newest/2, own_state/2, state_number/2]).
:- reexport(times, [set_time/3, state_time/3]).

/** <module> States

A state that comes from a user goes through resolve_state/3, and one that is
shown goes through state_number/2. In between, states are only compared, as
lanes.pl explains. ancestry.pl has their order.

A _given_ state holds the rules that a question is asked with. It is a child of
the state asked, but no time passes between the two.
*/

topdown_base:state_relation(named(State, _Name), State).
topdown_base:state_relation(several_parents(State), State).
topdown_base:state_relation(given(State, _Parent), State).
topdown_base:state_relation(stands_in(Given, _Handle, _State), Given).

%!  resolve_state(+Base, +Reference, -State) is det.
%
%   State has that number or name for the current handle, or is in force at that time.
%
%   @error existence_error(state, Reference)

resolve_state(Base, Reference, State) :-
    (   referenced(Base, Reference, Found)
    ->  (   Base:stands_in(Given, Handle, Found),
            current_handle(Base, Handle)
        ->  State = Given
        ;   State = Found
        )
    ;   existence_error(state, Reference)
    ).

referenced(Base, Reference, State) :-
    (   integer(Reference)
    ->  numbered_state(Base, Reference, State)
    ;   must_be(ground, Reference),
        (   state_name(Base, State, Reference)
        ;   state_at(Base, Reference, State)
        )
    ).

%!  state_name(+Base, ?State, ?Name) is nondet.
%
%   State, of the current handle, has Name.

state_name(Base, State, Name) :-
    Base:named(State, Name),
    is_own(Base, State).

is_own(Base, State) :-
    state_number(State, Number),
    numbered_state(Base, Number, Own),
    Own == State.

%!  in_view(+Base, +State) is semidet.
%
%   State is one of the current handle's, or is given with its question.

in_view(Base, State) :-
    (   Base:given(State, _)
    ->  current_handle(Base, Handle),
        \+ ( Base:stands_in(State, Other, _), Other \== Handle )
    ;   is_own(Base, State)
    ).

%!  add_state(+Base, +Name, +Parents, -State) is det.
%
%   State is a new state after Parents. Name is `[]` for none.

add_state(Base, Name, Parents, State) :-
    (   Name \== [],
        state_name(Base, _, Name)
    ->  permission_error(reuse, state_name, Name)
    ;   sort(Parents, Distinct),
        sig_atomic(add_new_state(Base, Name, Distinct, State))
    ).

add_new_state(Base, Name, Parents, State) :-
    advance(Base, 1, State),
    (   Parents = [_, _|_]
    ->  exclude(implied(Base, Parents), Parents, Direct),
        assertz(Base:several_parents(State))
    ;   Direct = Parents
    ),
    link_state(Base, State, Direct),
    inherit_time(Base, State, Direct),
    (   Name == []
    ->  true
    ;   assertz(Base:named(State, Name))
    ).

implied(Base, Parents, Parent) :-
    member(Other, Parents),
    before(Base, Parent, Other),
    !.

% A fork starts a branch, and leaves the chain to the handle that it came from.
link_state(Base, State, Parents) :-
    (   Parents = [Parent]
    ->  ( same_lane(State, Parent) -> Extends = Parents ; Extends = [] )
    ;   include(same_lane(State), Parents, Extends)
    ),
    link(Base, State, Parents, Extends).

%!  add_line(+Base, +Count, +Times, -First) is det.
%
%   Add Count unnamed states, each after the one before it. They are First, First+1 and so on.
%   Times is as in line_times/4.

add_line(Base, Count, Times, First) :-
    newest(Base, Newest),
    sig_atomic(( advance(Base, Count, First), link_run(Base, Newest, First, Count, Times) )).

link_run(Base, Newest, First, Count, Times) :-
    Last is First+Count-1,
    (   First =:= Newest+1,
        link_line(Base, Newest, Last)
    ->  true
    ;   forall(between(First, Last, State),
               ( ( State == First -> Parent = Newest ; Parent is State-1 ),
                 link_state(Base, State, [Parent])
               ))
    ),
    line_times(Base, Newest, First-Last, Times).

%!  several_parents(+Base, +State) is semidet.
%
%   True when State was given more than one parent, even if one implies the rest.

several_parents(Base, State) :-
    Base:several_parents(State).

%!  add_given_state(+Base, +Parent, -State) is det.

add_given_state(Base, Parent, State) :-
    register(Base, idle_state, Idle),
    (   Idle > 0,
        parents(Base, Idle, [Parent])
    ->  State = Idle,
        set_register(Base, idle_state, 0)
    ;   unnumbered_state(Base, Parent, State),
        link(Base, State, [Parent], [])
    ),
    assertz(Base:given(State, Parent)).

%!  keep_idle(+Base, +State) is det.
%!  drop_idle(+Base) is det.
%
%   The given State has been emptied. Its place in the graph is kept for the next
%   question at the same state, until any state is removed.

keep_idle(Base, State) :-
    drop_idle(Base),
    set_register(Base, idle_state, State).

drop_idle(Base) :-
    register(Base, idle_state, Idle),
    (   Idle > 0
    ->  unlink(Base, Idle),
        set_register(Base, idle_state, 0)
    ;   true
    ).

%!  given_state(+Base, +State, -Parent) is semidet.
%
%   State holds rules that are given at Parent.

given_state(Base, State, Parent) :-
    Base:given(State, Parent).

%!  present_state(+Base, +Asked, -Present) is det.
%
%   Present is Asked, less whatever is given. The background belongs to it, its
%   events last, and its conflicts have not been dropped.

present_state(Base, Asked, Present) :-
    (   Base:given(Asked, Parent)
    ->  present_state(Base, Parent, Present)
    ;   Present = Asked
    ).

%!  stand_in(+Base, +State, +Given) is det.
%
%   While Given exists, the current handle's references to State lead to it.

stand_in(Base, State, Given) :-
    present_state(Base, State, Present),
    current_handle(Base, Handle),
    asserta(Base:stands_in(Given, Handle, Present)).

%!  stands_in(+Base, -Given) is nondet.
%
%   Given stands in for a state of the current handle. The latest comes first.

stands_in(Base, Given) :-
    current_handle(Base, Handle),
    Base:stands_in(Given, Handle, _).

%!  state_rank(+State, -Rank) is det.
%!  dropping_rank(+State, -Rank) is det.
%!  rank_state(+Rank, -State) is det.
%
%   A _rank_ orders rules. A state has one, and so has the moment just after
%   it, at which `#drop_conflicts` adds its rules.

state_rank(State, Rank) :-
    Rank is 2*State.

dropping_rank(State, Rank) :-
    Rank is 2*State+1.

rank_state(Rank, State) :-
    State is Rank >> 1.

%!  rank_before(+Base, +Earlier, +Later) is semidet.
%
%   As before/3, on ranks.

rank_before(Base, Earlier, Later) :-
    Earlier < Later,
    rank_state(Earlier, EarlierState),
    rank_state(Later, LaterState),
    sees(Base, LaterState, EarlierState).
