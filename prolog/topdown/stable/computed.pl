:- module(topdown_computed,
          [ exposed_predicates/5,       % +Base, +State, +Semantics, +Question, -Exposed
            awaits_verdicts/3,          % +Base, +Question, +Predicate
            exposed_atom/4,             % +Base, +State, +Exposed, +Atom
            demanded_atom/5,            % +Base, +State, +Question, +Exposed, -Atom
            consequence/7               % +Base, +State, +Question, +Exposed, +Atom, -Head, -Instance
          ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/terms', [atom_arguments/2]).
:- use_module('../store/domain', [in_domain/3]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../analysis/dependencies', [caller/3, has_property/3, route/3]).
:- use_module('../analysis/graphs', [closure/3]).
:- use_module('../analysis/traits', [is_finite/2, is_open/2]).
:- use_module('../compile/code', [holds/4]).
:- use_module('../eval/instances', [instance_using/6, instances/5]).
:- use_module(critical, [critical_predicate/5]).

/** <module> Atoms with computed arguments, outside the domain

An open predicate (dependencies.pl) takes any value that its caller computes, so a
search over the domain does not meet all of its atoms. It is _exposed_ if such
an atom could remove a model. The atoms that rules ask of it are then found by
evaluating its callers.
*/

%!  exposed_predicates(+Base, +State, +Semantics, +Question, -Exposed) is det.
%
%   Exposed are those with an odd loop or a possible conflict, and those that
%   vary between models and hand their values up to one of these or to a constraint.

exposed_predicates(Base, State, Semantics, Question, Exposed) :-
    findall(Predicate,
            ( critical_predicate(Base, State, Semantics, Predicate, Cause),
              \+ awaits_verdicts(Base, Question, Predicate),
              ( Cause == constraint -> true ; is_open(Base, Predicate) ),
              ( Cause == preference -> has_property(Base, Predicate, varies) ; true )
            ),
            Tops),
    closure(feeds(Base), Tops, Found),
    include(is_open(Base), Found, Exposed).

feeds(Base, User, Predicate) :-
    caller(Base, Predicate, User),
    is_open(Base, Predicate),
    has_property(Base, Predicate, varies).

%!  awaits_verdicts(+Base, +Question, +Predicate) is semidet.
%
%   Question is for verdicts (certainty.pl), which cannot wait for the rules of Predicate, since
%   those may wait for them. Without such rules there are only more models that must agree.

awaits_verdicts(Base, calls(_), Predicate) :-
    has_property(Base, Predicate, needs_certainty).

%!  exposed_atom(+Base, +State, +Exposed, +Atom) is semidet.
%
%   The ground Atom is of an Exposed predicate, and has an argument outside the domain.

exposed_atom(Base, State, Exposed, Atom) :-
    Exposed \== [],
    known_predicate(Base, Atom, Predicate),
    memberchk(Predicate, Exposed),
    atom_arguments(Atom, Arguments),
    member(Argument, Arguments),
    \+ in_domain(Base, State, Argument),
    !.

%!  demanded_atom(+Base, +State, +Question, +Exposed, -Atom) is nondet.
%
%   Some rule asks about the exposed Atom, which is on the residual route. Off
%   that route, a conflict throws. Callers that may never end are not evaluated.

demanded_atom(Base, State, Question, Exposed, Atom) :-
    findall(User, ( member(Predicate, Exposed), finite_caller(Base, Predicate, User) ), Direct),
    closure(finite_caller(Base), Direct, Callers),
    findall(Root,
            ( member(Caller, Callers),
              \+ awaits_verdicts(Base, Question, Caller),
              known_predicate(Base, Root, Caller),
              ( Root == false -> true ; holds(Base, Caller, State, Root) ),
              route(Base, Caller, residual)
            ),
            Roots),
    closure(open_premise(Base, State), Roots, Atoms),
    member(Atom, Atoms),
    exposed_atom(Base, State, Exposed, Atom).

finite_caller(Base, Predicate, User) :-
    is_open(Base, Predicate),
    caller(Base, Predicate, User),
    is_finite(Base, User).

open_premise(Base, State, Atom, Premise) :-
    known_predicate(Base, Atom, Predicate),
    instances(Base, Predicate, State, Atom, Instances),
    member(instance(_, _, _, Residue, _), Instances),
    member(literal(_, Called, Premise, _), Residue),
    is_open(Base, Called).

%!  consequence(+Base, +State, +Question, +Exposed, +Atom, -Head, -Instance) is nondet.
%
%   Instance (instances.pl) is a constraint, or a rule for a Head of an Exposed
%   predicate, whose body has the exposed Atom, which varies between models.

consequence(Base, State, Question, Exposed, Atom, Head, Instance) :-
    exposed_atom(Base, State, Exposed, Atom),
    known_predicate(Base, Atom, Predicate),
    has_property(Base, Predicate, varies),
    caller(Base, Predicate, User),
    known_predicate(Base, Head, User),
    ( Head == false -> true ; memberchk(User, Exposed) ),
    \+ awaits_verdicts(Base, Question, User),
    instance_using(Base, User, State, Atom, Head, Instance).
