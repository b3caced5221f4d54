:- module(topdown_lending,
          [ start_lending/1,            % +Base
            stop_lending/1,             % +Base
            earlier_call/3,             % +Base, +Call, -Earlier
            note_work/2                 % +Base, +Key
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [component/3, component_property/3]).
:- use_module(reuse, [earlier_key/4]).

/** <module> Answering a call from the same call at an earlier state

A _lender_ of a key is an earlier key whose results are still right (reuse.pl).
Finding lenders pays only if there is much to lend, so it starts once one
question has filled large tables.
*/

topdown_base:relation(lending).
topdown_base:state_relation(lenders(Key, _Predicate, _Lenders), Key).
topdown_base:state_relation(has_results(Key, _Lent), Key).

%!  start_lending(+Base) is det.

start_lending(Base) :-
    (   Base:lending
    ->  true
    ;   assertz(Base:lending)
    ).

%!  stop_lending(+Base) is det.
%
%   The tables have been dropped.

stop_lending(Base) :-
    retractall(Base:lending),
    retractall(Base:lenders(_, _, _)),
    retractall(Base:has_results(_, _)).

%!  note_work(+Base, +Key) is det.
%
%   A new result is about to be found at Key. What that reads has not been
%   compared with later updates, so no earlier verdict on Key stands.

note_work(Base, Key) :-
    (   Base:has_results(Key, Lent)
    ->  (   Lent == true
        ->  retractall(Base:lenders(_, _, _)),
            set_lent(Base, Key, false)
        ;   true
        )
    ;   assertz(Base:has_results(Key, false))
    ).

set_lent(Base, Key, Lent) :-
    (   Base:has_results(Key, Lent)
    ->  true
    ;   sig_atomic(( retractall(Base:has_results(Key, _)), assertz(Base:has_results(Key, Lent)) ))
    ).

%!  earlier_call(+Base, +Call, -Earlier) is nondet.
%
%   If there is a result for Earlier, it is right for Call. Both are Key-Goal, as
%   memo.pl and tables.pl file them, and they share their variables.

earlier_call(Base, Key-Goal, Lender-Earlier) :-
    Base:lending,
    at_other_key(Goal, Base, Predicate, Lender, Earlier),
    (   Base:lenders(Key, Predicate, Known)
    ->  Lenders = Known
    ;   find_lenders(Base, Predicate, Key, Lenders)
    ),
    member(Lender, Lenders).

at_other_key(derive(Predicate, _, Mode, Atom), _, Predicate, Key, derive(Predicate, Key, Mode, Atom)).
at_other_key(search(Atom), Base, Predicate, _, search(Atom)) :-
    known_predicate(Base, Atom, Predicate).
at_other_key(descent(Mode, Atom), Base, Predicate, _, descent(Mode, Atom)) :-
    known_predicate(Base, Atom, Predicate).

% Of many, the oldest are kept, since those have proved their worth.
find_lenders(Base, Predicate, Key, Lenders) :-
    component(Base, Predicate, Component),
    (   component_property(Base, Component, keeps_best)     % whose tables need the best values of their own key
    ->  Found = []
    ;   threshold(keys_walked, Patience),
        earlier_lenders(Key, Patience, Base, Predicate, Component, Found)
    ),
    (   Found = [Latest, _|Oldest],
        Oldest = [_, _, _|_]
    ->  Lenders = [Latest|Oldest]
    ;   Lenders = Found
    ),
    forall(member(Lender, Lenders), set_lent(Base, Lender, true)),
    assertz(Base:lenders(Key, Predicate, Lenders)).

earlier_lenders(Key, Patience, Base, Predicate, Component, Lenders) :-
    (   Patience > 0,
        earlier_key(Base, Component, Key, Earlier)
    ->  (   Base:lenders(Earlier, Predicate, Known)
        ->  Older = Known
        ;   Left is Patience-1,
            earlier_lenders(Earlier, Left, Base, Predicate, Component, Older)
        ),
        (   Base:has_results(Earlier, _)
        ->  Lenders = [Earlier|Older]
        ;   Lenders = Older
        )
    ;   Lenders = []
    ).
