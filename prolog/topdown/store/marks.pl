:- module(topdown_marks,
          [ advance_mark/3,             % +Base, +Predicate, +State
            take_back_mark/4,           % +Base, +First, +Last, -Predicate
            unseen_end/6                % +Base, +Predicate, +Asked, -Chain, -Last, -Until
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(ancestry, [chain/3, linear/2, next_on_chain/3, parents/3, seen_chain/4]).
:- use_module(base, [register/3, set_register/3]).
:- use_module(thresholds, [threshold/2]).

/** <module> Who must look in the archive

The _mark_ of a predicate on a chain is the last state there that has archived
an entry of it. A state that sees all the marks can ignore the archive.
*/

topdown_base:relation(marked(_Chain, _Predicate)).

%!  advance_mark(+Base, +Predicate, +State) is det.

advance_mark(Base, Predicate, State) :-
    chain(Base, State, Chain),
    register(Base, mark(Predicate, Chain), Mark),
    (   Mark >= State
    ->  true
    ;   (   Base:marked(Chain, Predicate)
        ->  true
        ;   assertz(Base:marked(Chain, Predicate))
        ),
        set_register(Base, sees_marks, 0),
        set_register(Base, mark(Predicate, Chain), State)
    ).

%!  take_back_mark(+Base, +First, +Last, -Predicate) is nondet.
%
%   The states First to Last, which end their chain and are being removed, may
%   have archived entries of Predicate.

take_back_mark(Base, First, Last, Predicate) :-
    set_register(Base, sees_marks, 0),  % their numbers may be used again
    chain(Base, Last, Chain),
    Base:marked(Chain, Predicate),
    register(Base, mark(Predicate, Chain), Mark),
    Mark >= First,
    parents(Base, First, Parents),
    (   member(Parent, Parents),
        chain(Base, Parent, Chain)
    ->  set_register(Base, mark(Predicate, Chain), Parent)
    ;   set_register(Base, mark(Predicate, Chain), 0),
        retractall(Base:marked(Chain, Predicate))
    ).

%!  unseen_end(+Base, +Predicate, +Asked, -Chain, -Last, -Until) is nondet.
%
%   Asked sees Chain up to Last, and later states there have archived entries of
%   Predicate. If they are few, Until is each in turn. Otherwise it stays unbound.
%   A caller can save time by first testing that the register `sees_marks` is not Asked.

unseen_end(Base, Predicate, Asked, Chain, Last, Until) :-
    (   linear(Base, Asked)
    ->  may_be_behind(Base, Asked)
    ;   Base:marked(Chain, Predicate)   % a join may see any number of chains
    ),
    seen_chain(Base, Asked, Chain, Last),
    register(Base, mark(Predicate, Chain), Mark),
    Mark > Last,
    threshold(archives_walked, Patience),
    (   states_up_to(Mark, Last, Patience, Base, States)
    ->  member(Until, States)
    ;   true
    ).

may_be_behind(Base, Asked) :-
    (   seen_chain(Base, Asked, _, Last),
        next_on_chain(Base, Last, _)
    ->  true
    ;   set_register(Base, sees_marks, Asked),
        fail
    ).

states_up_to(Mark, State, Patience, Base, States) :-
    (   State >= Mark
    ->  States = []
    ;   Patience > 0,
        Left is Patience-1,
        next_on_chain(Base, State, Next),
        States = [Next|Later],
        states_up_to(Mark, Next, Left, Base, Later)
    ).
