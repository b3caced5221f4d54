:- module(topdown_retirement,
          [ use_template/4,             % +Base, +State, +Slot, +Body
            release_templates/2,        % +Base, +State
            review_spare_templates/1    % +Base
          ]).
:- use_module('../store/expansion', [restore_template/3, withdraw_template/3]).
:- use_module('../store/rules', [has_changes/1, slot/4]).
:- use_module('../store/sizes', [fact_count/3]).
:- use_module('../analysis/dependencies', [has_property/3, route/3]).

/** <module> Templates that no rule has any more

Analysis looks at the templates of all states. So one that a given rule, a closed
fork or an undone update has left must go, or its loop through negation would
slow every later question, and under a `min` table have them refused.

Code is generated again each time that happens, and a service may give the same
kind of rule with every request. So a template that has proved harmless is
_spare_, and stays until the rules change.
*/

topdown_base:state_relation(uses_template(State, _Name, _Slot), State).
topdown_base:relation(spare_template(_Name, _Slot)).

%!  use_template(+Base, +State, +Slot, +Body) is det.
%
%   State has a rule with the body term Body.

use_template(Base, State, Slot, Body) :-
    (   compound(Body),
        compound_name_arity(Body, Name, _),
        \+ Base:uses_template(State, Name, _)
    ->  assertz(Base:uses_template(State, Name, Slot)),
        restore_template(Base, Slot, Name)
    ;   true
    ).

%!  release_templates(+Base, +State) is det.
%
%   State is being removed.

release_templates(Base, State) :-
    forall(( retract(Base:uses_template(State, Name, Slot)), \+ Base:uses_template(_, Name, _) ),
           (   \+ harmless(Base, Slot)
           ->  withdraw_template(Base, Slot, Name)
           ;   Base:spare_template(Name, _)
           ->  true
           ;   assertz(Base:spare_template(Name, Slot))
           )).

harmless(Base, Slot) :-
    slot(Predicate, _, _, Slot),
    \+ has_changes(Base),
    route(Base, Predicate, tabled),
    \+ has_property(Base, Predicate, recursive),
    fact_count(Base, Predicate, Facts),
    Facts < 64.                         % Many facts are looked up faster with no rule beside them.

%!  review_spare_templates(+Base) is det.
%
%   A state has been added, and may have made the spare templates harmful.

review_spare_templates(Base) :-
    (   Base:spare_template(_, _),
        has_changes(Base)
    ->  sig_atomic(forall(( retract(Base:spare_template(Name, Slot)), \+ Base:uses_template(_, Name, _) ),
                          withdraw_template(Base, Slot, Name)))
    ;   true
    ).
