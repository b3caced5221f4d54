:- module(topdown_directives,
          [ directive/2,                % +Term, -Effects
            is_setting/1,               % +Effect
            valid_effect/1              % @Effect
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(lists), [member/2, nth1/3, subtract/3]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module(data, [text_atom/1]).

/** <module> An agent's declarations

In an update they are written as Prolog's directives are:

    (:- dynamic suspended/1)        (:- hide(helper/3))       (:- functional(rate/1))
    (:- table dist(_,_,min))        (:- external(wall(+,+)))  (:- transient(alarm/1))
    (:- required(rate/1))           (:- symbolic(term/1))

Each has _effects_: settings for configure/2, and declarations (declarations.pl).
Any other `(:- Goal)` is a constraint, `(:- hide(ann))` too.
*/

%!  directive(+Term, -Effects) is semidet.
%
%   @error domain_error(directive, Term) if it names what cannot be declared.

directive(Term, Effects) :-
    subsumes_term((:- _), Term),
    Term = (:- Goal),
    compound(Goal),
    compound_name_arguments(Goal, Word, [Argument|_]),
    (   Word == use_module
    ->  subsumes_term(library(_), Argument),
        Effects = []
    ;   memberchk(Word, [ dynamic, discontiguous, table, hide, external, functional, required, symbolic,
                          transient
                        ]),
        compound_name_arity(Goal, _, 1),
        phrase(items(Argument), Items),
        forall(member(Item, Items), names_predicate(Word, Item)),
        (   foldl(effects(Word), Items, Effects, []),
            maplist(valid_effect, Effects)
        ->  true
        ;   domain_error(directive, Term)
        )
    ).

items(Items) -->
    (   { is_list(Items) }
    ->  foldl(items, Items)
    ;   { subsumes_term((_, _), Items), Items = (First, Rest) }
    ->  items(First), items(Rest)
    ;   [Items]
    ).

names_predicate(Word, Item) :-
    compound(Item),
    (   Item = Name/Arity
    ->  atom(Name),
        integer(Arity)
    ;   Word == external
    ->  forall(arg(_, Item, Mode), ( Mode == (+) ; Mode == (-) ; Mode == (?) ))
    ;   Word == (table)
    ).

effects(dynamic, Name/Arity) --> [dynamic(Name, Arity)].
effects(hide, Name/Arity) --> [hide(Name, Arity)].
effects(functional, Name/Arity) --> [functional(Name, Arity)].
effects(required, Name/Arity) --> [required(Name, Arity)].
effects(symbolic, Name/Arity) --> [symbolic(Name, Arity)].
effects(transient, Name/Arity) --> [transient(Name, Arity)].
effects(discontiguous, _) --> [].
effects(external, Item) -->
    (   { Item = Name/0 }
    ->  [external(Name, [])]
    ;   { compound_name_arguments(Item, Name, Modes) },
        [external(Name, Modes)]
    ).
effects(table, Item) -->
    { compound_name_arguments(Item, Name, Modes),
      length(Modes, Arity),
      findall(Position-Mode, ( nth1(Position, Modes, Mode), nonvar(Mode), Mode \== index, Mode \== (+) ), Kept)
    },
    (   { Item = _/_ ; Kept == [] }
    ->  []
    ;   { Kept = [Position-Best] },
        [best(Name, Arity, Position, Best)]
    ).

%!  is_setting(+Effect) is semidet.
%
%   True when Effect describes the whole knowledge base.

is_setting(functional(_, _)).
is_setting(transient(_, _)).
is_setting(best(_, _, _, _)).

%!  valid_effect(@Effect) is semidet.

valid_effect(Effect) :-
    ground(Effect),
    effect_predicate(Effect, Name, Arity),
    text_atom(Name),
    integer(Arity),
    between(0, 100_000, Arity),
    functor(Atom, Name, Arity),
    \+ ( builtin(Atom, Kind, _, _, _), Kind \== library, Effect \== symbolic(false, 0) ),
    \+ ( reserved(Atom, Role), Role \== form ).

effect_predicate(dynamic(Name, Arity), Name, Arity).
effect_predicate(hide(Name, Arity), Name, Arity).
effect_predicate(symbolic(Name, Arity), Name, Arity).
effect_predicate(own(Name, Arity), Name, Arity).
effect_predicate(transient(Name, Arity), Name, Arity).
effect_predicate(functional(Name, Arity), Name, Arity) :-
    Arity \== 0.
effect_predicate(required(Name, Arity), Name, Arity) :-
    Arity \== 0.
effect_predicate(merged(Name, Arity, Text), Name, Arity) :-
    text_atom(Text).
effect_predicate(external(Name, Modes), Name, Arity) :-
    is_list(Modes),
    subtract(Modes, [+, -], []),
    length(Modes, Arity).
effect_predicate(best(Name, Arity, Position, Best), Name, Arity) :-
    memberchk(Best, [min, max]),
    integer(Position),
    integer(Arity),
    between(1, Arity, Position).
