:- module(topdown_instances,
          [ instances/5,                % +Base, +Predicate, +State, +Atom, -Instances
            instance_using/6,           % +Base, +Predicate, +State, +Premise, -Atom, -Instance
            written_instance/5,         % +Base, +Predicate, +State, ?Atom, -Instance
            body_residue/5              % +Base, +Owner, +State, +Body, -Literals
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(analyse, [builds/2, predicate_shape/4]).
:- use_module(base, [register/3]).
:- use_module(origins, [full_origin/2]).
:- use_module(rules, [literal_atom/2, open_wildcards/2]).
:- use_module(runaway, [count_call/1]).
:- use_module(shapes, [body_literals/3]).
:- use_module(standing, [standing/6]).
:- use_module(store, [slot/4, visible/6]).
:- use_module(tables, [tabled/2]).

/** <module> The ground rules for an atom

The well-founded solver, the search for stable models and explanations all
see the program through instances/5.
*/

%!  instances(+Base, +Predicate, +State, +Atom, -Instances) is det.
%
%   Instances has instance(Sign, Rank, Standing, Literals, Rule) for each
%   ground rule for or against the ground Atom that may apply at State.
%   Literals is its residue (bodies.pl). Rule is rule(Slot, Body, Origin), or
%   dropped(For, Against) for the rule that drops the conflict between two.

instances(Base, Predicate, State, Atom, Instances) :-
    (   builds(Base, Predicate)
    ->  count_call(Atom)
    ;   true
    ),
    findall(Instance, instance(Base, Predicate, State, Atom, Instance), Written),
    (   Written = [_, _|_],
        register(Base, drop_conflicts, 1)
    ->  findall(Instance, dropped(Written, State, Instance), Instances, Written)
    ;   Instances = Written
    ).

instance(Base, Predicate, State, Atom,
         instance(Sign, Rank, Standing, Literals, rule(Slot, Body, Origin))) :-
    Base:applies(Predicate, Sign, State, closed, Atom, 0, rule(Slot, Own, Body, Origin, Standing)),
    Rank is 2*Own,
    body_residue(Base, Predicate, State, Body, Literals).

dropped(Instances, State, instance(neg, After, Standing, Literals, dropped(For, Against))) :-
    member(instance(neg, Rank, NegStanding, NegLiterals, Against), Instances),
    Rank < 2*State,
    member(instance(pos, Rank, PosStanding, PosLiterals, For), Instances),
    After is Rank+1,
    Standing is NegStanding /\ PosStanding,
    findall(Literal, member(Literal, PosLiterals), Literals, NegLiterals).

%!  instance_using(+Base, +Predicate, +State, +Premise, -Atom, -Instance) is nondet.
%
%   As a member of instances/5, for a rule for Atom that has the ground Premise in its body.

instance_using(Base, Predicate, State, Premise, Atom, Instance) :-
    predicate_shape(Base, Predicate, pos, Body),
    body_literals(Base, Body, Literals),
    member(pos(Premise), Literals),
    Instance = instance(pos, _, _, _, rule(_, Body, _)),
    instance(Base, Predicate, State, Atom, Instance).

%!  written_instance(+Base, +Predicate, +State, ?Atom, -Instance) is nondet.
%
%   As a member of instances/5, for a rule in force that was written without
%   variables or built-ins, whether or not its body can hold.

written_instance(Base, Predicate, State, Atom, instance(Sign, Rank, Standing, Residue, Rule)) :-
    Rule = rule(Slot, Body, Origin),
    slot(Predicate, rule, Sign, Slot),
    Entry = entry(Atom, Own, Body, Origin),
    visible(Base, Slot, State, history, Life, Entry),
    full_origin(Origin, origin(_, _, _, _, [], _, _)),
    ground(Body),
    body_literals(Base, Body, Literals),
    forall(member(Literal, Literals), literal_atom(Literal, _)),
    standing(Base, State, Slot, Life, Entry, Standing),
    Rank is 2*Own,
    body_residue(Base, Predicate, State, Body, Residue).

%!  body_residue(+Base, +Owner, +State, +Body, -Literals) is det.
%
%   Literals is the residue of the ground Body. `not` over wildcards has become
%   one `neg` literal for each instance that is possible.

body_residue(Base, Owner, State, Body, Literals) :-
    (   Body == true
    ->  Literals = []
    ;   Base:residue(Body, Owner, Residue)
    ->  expand_wildcards(Residue, Base, State, Literals)
    ).

expand_wildcards([], _, _, []).
expand_wildcards([Literal|Residue], Base, State, Literals) :-
    (   Literal = literal(none, Predicate, Pattern, Place)
    ->  open_wildcards(Pattern, Atom),
        findall(literal(neg, Predicate, Atom, Place),
                possible(Place, Base, Predicate, State, Atom),
                Literals, More)
    ;   Literals = [Literal|More]
    ),
    expand_wildcards(Residue, Base, State, More).

possible(lower, Base, Predicate, State, Atom) :-
    Base:holds(Predicate, State, closed, Atom).
possible(inner(_), Base, Predicate, State, Atom) :-
    tabled(Base, derive(Predicate, State, closed, Atom)).
