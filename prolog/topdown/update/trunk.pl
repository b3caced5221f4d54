:- module(topdown_trunk,
          [ straighten/2                % +Base, +Parents
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../store/ancestry',
              [ branchings/3, child/3, depth/3, link/4, next_on_chain/3, parents/3, seen_chain/4, sees/3,
                trunk_tip/2, unlink/2
              ]).
:- use_module('../store/entries', [put_entries/3, take_entries/4]).
:- use_module('../store/lanes', [same_lane/2]).
:- use_module('../store/thresholds', [threshold/2]).

/** <module> Keeping the main line on the trunk

A look-up visits each chain that the state sees. The first child of a state
carries on its chain, so a line that tries something else first at every step,
or that goes on in a fork of a fork, starts branch after branch. Every few
branches that line is made the trunk, and the states that it displaces become
branches. Only their storage changes, so tables stay valid.
*/

%!  straighten(+Base, +Parents) is det.
%
%   A state is about to be added after Parents.

straighten(Base, Parents) :-
    (   Parents = [State],
        branchings(Base, State, Count),
        threshold(branchings, Most),
        Count >= max(1, Most),
        once(seen_chain(Base, State, 0, Root)),
        outgrows_trunk(Base, Root, State)
    ->  sig_atomic(make_trunk(Base, Root, State))
    ;   true
    ).

% By a margin, or two long lines would take the trunk from each other at every turn.
outgrows_trunk(Base, Root, State) :-
    trunk_tip(Base, Tip),
    maplist(depth(Base), [Root, State, Tip], [Shared, Own, Trunk]),
    Own-Shared >= 2*(Trunk-Shared).

make_trunk(Base, Root, Tip) :-
    path(Tip, Root, Base, [], Path),
    Path = [First|_],
    findall(Next, next_on_chain(Base, Root, Next), Displaced),
    descendants([First|Displaced], Base, Latest),
    Floor is Root+1,
    findall(Item, ( member(State, Latest), take_state(Base, State, Floor, Item) ), Items),
    keysort(Items, Sorted),
    group_pairs_by_key(Sorted, States),
    foldl(put_state(Base), States, [Root|Path], _).

path(State, Root, Base, Later, Path) :-
    (   State == Root
    ->  Path = Later
    ;   parents(Base, State, Parents),
        member(Parent, Parents),
        sees(Base, Parent, Root)
    ->  path(Parent, Root, Base, [State|Later], Path)
    ).

descendants(States, Base, Latest) :-
    setup_call_cleanup(trie_new(Met),
                       ( visit(States, Base, Met), findall(State, trie_gen(Met, State), Found) ),
                       trie_destroy(Met)),
    sort(0, @>, Found, Latest).

visit([], _, _).
visit([State|States], Base, Met) :-
    (   trie_insert(Met, State)
    ->  findall(Child, child(Base, State, Child), Waiting, States)
    ;   Waiting = States
    ),
    visit(Waiting, Base, Met).

take_state(Base, State, Floor, Item) :-
    parents(Base, State, Parents),
    take_entries(Base, State, Floor, Taken),
    unlink(Base, State),
    member(Item, [State-after(Parents)|Taken]).

% The accumulator has the trunk's tip so far, and then the states that are to follow it.
put_state(Base, State-Taken, Trunk0, Trunk) :-
    memberchk(after(Parents), Taken),
    (   Trunk0 = [Tip, State|Rest]
    ->  link(Base, State, Parents, [Tip]),
        Trunk = [State|Rest]
    ;   Trunk0 = [Tip|_],
        include(same_lane(State), Parents, Near),
        exclude(==(Tip), Near, Extends),
        link(Base, State, Parents, Extends),
        Trunk = Trunk0
    ),
    put_entries(Base, State, Taken).
