:- module(topdown_effects,
          [ changed_patterns/4          % +Base, +Tips, +Added, -Patterns
          ]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module('../store/ancestry', [parents/3]).
:- use_module('../store/expansion', [slot_template/3, template/5]).
:- use_module('../store/opposition', [may_conflict/3]).
:- use_module('../store/rules', [complement/5, known_predicate/3, slot/4]).
:- use_module('../store/touches', [touched/4]).
:- use_module('../analysis/dependencies', [has_property/3]).
:- use_module('../analysis/graphs', [closure/3]).
:- use_module('../compile/generate', [prepare/2]).
:- use_module('../eval/validity', [expires/2]).
:- use_module(interpretations, [competing_atom/4]).
:- use_module(needs, [pattern/2]).

/** <module> The atoms whose truth an update may have changed

We follow the heads of the update upwards through the rules, as patterns
(needs.pl), and evaluate nothing. After the update `member(bob, staff).`,

    may(U, R) :- member(U, G), grant(G, R).     gives the pattern may(bob, _)

So a constraint on may/2 has to be checked for bob alone, however many others
there are. Only the rules that lead to a constraint or to a possible conflict
are followed.
*/

%!  changed_patterns(+Base, +Tips, +Added, -Patterns) is det.
%
%   Added are the states of an update, and Tips those with no child. If a constraint or
%   a conflict rests on an atom that they have changed, it is an instance of one of Patterns.

changed_patterns(Base, Tips, Added, Patterns) :-
    findall(Root,
            ( known_predicate(Base, false, Root) ; member(Tip, Tips), may_conflict(Base, Tip, Root) ),
            Roots),
    closure(depends(Base), Roots, Predicates),
    findall(Called-(Premise-Head),
            ( member(Predicate, Predicates), premise(Base, Predicate, Head, Called, Premise) ),
            Edges),
    keysort(Edges, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Users),
    findall(Seed, ( seed(Base, Added, Predicates, Atom), rival(Base, Atom, Seed) ), Seeds),
    closure(consequence(Base, Users), Seeds, Patterns).

depends(Base, Predicate, Other) :-
    (   premise(Base, Predicate, _, Other, _)
    ;   complement(Base, Predicate, _, Other, _)
    ).

% A rule for or against Head, an atom of Predicate, has Premise, an atom of Called, in its body.
premise(Base, Predicate, Head, Called, Premise) :-
    slot(Predicate, rule, _, Slot),
    slot_template(Base, Slot, Body),
    template(Base, Body, Head, Literals, _),
    member(Literal, Literals),
    literal_atom(Literal, Atom),
    open_wildcards(Atom, Premise),
    known_predicate(Base, Premise, Called).

% A parent's heads may count too, as when its events end.
seed(Base, Added, _, Atom) :-
    member(State, Added),
    parents(Base, State, Parents),
    (   Parents = [Parent]
    ->  (   touched(Base, State, Predicate, Heads)
        ;   touched(Base, Parent, Predicate, Heads),
            expires(Base, Predicate)
        ),
        (   Heads = [_|_]
        ->  member(Atom, Heads)
        ;   known_predicate(Base, Atom, Predicate)
        )
    ;   known_predicate(Base, Atom, _)
    ).
% Any new term may change a predicate that ranges over the domain.
seed(Base, _, Predicates, Atom) :-
    member(Predicate, Predicates),
    prepare(Base, Predicate),
    once(has_property(Base, Predicate, ranges)),
    known_predicate(Base, Atom, Predicate).

consequence(Base, Users, Pattern, Next) :-
    known_predicate(Base, Pattern, Predicate),
    get_assoc(Predicate, Users, Edges),
    member(Pattern-Head, Edges),
    Head \== false,
    rival(Base, Head, Next).

% A rule for Atom also bears on the values that it may replace, and on its strong negation.
rival(Base, Atom, Pattern) :-
    known_predicate(Base, Atom, Predicate),
    competing_atom(Base, Predicate, Atom, Own),
    (   Rival = Own
    ;   complement(Base, Predicate, Atom, _, Rival)
    ),
    pattern(Rival, Pattern).
