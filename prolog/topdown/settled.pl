:- module(topdown_settled,
          [ settled/4                   % +Base, +State, +Atom, +Sign
          ]).
:- use_module(analyse, [regime/2]).
:- use_module(states, [before/3]).
:- use_module(store, [known_predicate/3, opposing_slot/5, slot/4, visible/6]).

/** <module> Atoms of the residual route that need no solver

Treating such an atom as possible would do no harm to the answers. But what
is built on it might raise an error, or never end.
*/

%!  settled(+Base, +State, +Atom, +Sign) is semidet.
%
%   A rule with no residue concludes the ground Atom (`pos`) or its negation
%   (`neg`), and is later than every rule to the contrary. That decides Atom
%   under any semantics but `kripke`.

settled(Base, State, Atom, Sign) :-
    \+ regime(Base, ground),
    known_predicate(Base, Atom, Predicate),
    rule_state(Base, Predicate, State, Atom, Sign, Slot, Own, Body),
    (   Body == true
    ->  true
    ;   Base:residue(Body, Predicate, [])
    ),
    \+ ( contrary(Sign, Contrary),
         rule_state(Base, Predicate, State, Atom, Contrary, _, Other, _),
         \+ before(Base, Other, Own)
       ),
    Base:applies(Predicate, Sign, State, closed, Atom, Own, rule(Slot, Own, Body, _, 3)),
    !.

contrary(pos, neg).
contrary(neg, pos).

% An archived rule has been retracted, or a later one that we do see speaks for it or against it.
rule_state(Base, Predicate, State, Atom, Sign, Slot, Own, Body) :-
    (   Sign == pos
    ->  slot(Predicate, rule, pos, Slot),
        Head = Atom
    ;   opposing_slot(Base, Predicate, Atom, Slot, Head)
    ),
    visible(Base, Slot, State, current, _, entry(Head, Own, Body, _)).
