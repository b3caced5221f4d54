:- module(topdown_findings,
          [ findings/3,                 % +Base, +State, -Findings
            rules_in_force/3,           % +Base, +State, -Rules
            predicates/2                % +Base, -Predicates
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [distinct/2]).
:- use_module('../language/truth', [proved/1]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module('../store/retraction', [in_force/6, withdrawn/5]).
:- use_module('../store/rules', [defined/3, entry/4, known_predicate/3, slot/4, visible/6]).
:- use_module('../store/states', [in_view/2, rank_state/2]).
:- use_module('../store/uses', [entry_use/4, rule_use/4]).
:- use_module('../stable/computed', [demanded_atom/5, exposed_predicates/5]).
:- use_module('../stable/conflicts', [contested_rule/6, opposed_atom/5]).
:- use_module(interpretations, [atom_value/3, valued_instances/3, with_world/5]).
:- use_module(proofs, [conflict/4]).

/** <module> Questions about a knowledge base as a whole
*/

%!  findings(+Base, +State, -Findings) is det.
%
%   Findings has, under wf, conflict(Atom, For, Against), contested(Assertion,
%   Retraction) and violated(Constraint), with the rules as uses (uses.pl).

findings(Base, State, Findings) :-
    with_world(Base, State, wf, World, findall(Finding, distinct(Finding, finding(World, Finding)), Findings)).

finding(World, conflict(Atom, For, Against)) :-
    World = world(Base, State, _, _),
    (   opposed_atom(Base, State, unordered, _, Atom)
    ;   exposed_predicates(Base, State, wf, models, Exposed),
        demanded_atom(Base, State, models, Exposed, Atom)
    ),
    atom_value(World, Atom, contradictory),
    conflict(World, Atom, Instance, Opponent),
    instance_use(Base, Atom, Instance, For),
    instance_use(Base, Atom, Opponent, Against).
finding(world(Base, State, _, _), contested(Assertion, Retraction)) :-
    contested_rule(Base, State, Slot, Asserted, Retracted, _),
    entry_use(Base, Slot, Asserted, Assertion),
    entry_use(Base, Slot, Retracted, Retraction).
finding(World, violated(Constraint)) :-
    World = world(Base, _, _, _),
    known_predicate(Base, false, _),
    valued_instances(World, false, Instances),
    member(Instance, Instances),
    arg(3, Instance, Value),
    proved(Value),
    instance_use(Base, false, Instance, Constraint).

instance_use(Base, Atom, valued(_, Rank, _, _, Rule), Use) :-
    rank_state(Rank, State),
    rule_use(Base, Atom, State-Rule, Use).

%!  rules_in_force(+Base, +State, -Rules) is det.
%
%   Rules has a use for each rule that State sees, in the order of writing, less
%   those that are retracted as a whole. Overridden rules are among them.

rules_in_force(Base, State, Rules) :-
    findall(place(Own, Source, Line, Column)-Use,
            ( known_predicate(Base, _, Predicate),
              slot(Predicate, rule, _, Slot),
              Entry = entry(_, Own, Body, Origin),
              visible(Base, Slot, State, history, Duration, Entry),
              (   ground(Body)
              ->  in_force(Base, State, Slot, Duration, Entry, _)
              ;   \+ withdrawn(Base, State, Slot, Duration, Entry)
              ),
              full_origin(Origin, origin(Source, Line, Column, _, _, _, _)),
              entry_use(Base, Slot, Entry, Use)
            ),
            Found),
    keysort(Found, Sorted),
    findall(Use, member(_-Use, Sorted), Rules).

%!  predicates(+Base, -Predicates) is det.
%
%   Predicates has predicate(Atom, Use) for each predicate that has a rule in
%   any state, and Use is such a rule.

predicates(Base, Predicates) :-
    findall(Key-predicate(Atom, Use), ( defining_use(Base, Atom, Use), atom_key(Atom, Key) ), Found),
    sort(1, @<, Found, Distinct),
    findall(Predicate, member(_-Predicate, Distinct), Predicates).

defining_use(Base, Atom, Use) :-
    defined(Base, Atom, Predicate),
    once(( slot(Predicate, rule, _, Slot), entry(Base, Slot, _, Entry), arg(2, Entry, State), in_view(Base, State) )),
    entry_use(Base, Slot, Entry, Use).

atom_key(Atom, Key) :-
    (   Atom = -(Positive)
    ->  Key = key(Name, Arity, strong),
        functor(Positive, Name, Arity)
    ;   Key = key(Name, Arity, plain),
        functor(Atom, Name, Arity)
    ).
