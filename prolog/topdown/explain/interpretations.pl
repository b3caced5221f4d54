:- module(topdown_interpretations,
          [ with_world/5,               % +Base, +State, +Model, -World, :Goal
            world_base/2,               % +World, -Base
            world_state/2,              % +World, -State
            world_kind/2,               % +World, ?Kind
            note/3,                     % +World, +Key, +Value
            noted/3,                    % +World, +Key, ?Value
            some_note/3,                % +World, ?Key, ?Value
            atom_value/3,               % +World, +Atom, -Value
            atom_instance/2,            % +World, ?Atom
            literal_value/3,            % +World, +Literal, -Value
            literal_instance/2,         % +World, ?Literal
            goal_subgoal/4,             % +Base, +State, +Literal, -Subgoal
            is_about_atom/1,            % +Literal
            without_argument/3,         % +Position, +Atom, -General
            competing_atom/4,           % +Base, +Predicate, +Atom, -General
            violation/2,                % +World, -Instance
            instance_use/4,             % +Base, +Atom, +Instance, -Use
            valued_instances/3,         % +World, +Atom, -Instances
            later_instance/4            % +World, +Rank, +Instances, ?Instance
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [member/2, nth1/4]).
:- use_module('../language/literals',
              [ literal_atom/2, literal_dependency/3, literal_goal/2, literal_outcome/2
              ]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module('../language/truth', [conjoined/3, negated/2, proved/1]).
:- use_module('../store/declarations', [functional/2, keeps_best/4]).
:- use_module('../store/origins', [line_origin/3]).
:- use_module('../store/rules', [known_predicate/3, predicate/3]).
:- use_module('../store/states', [rank_before/3, rank_state/2]).
:- use_module('../store/uses', [rule_use/4]).
:- use_module('../analysis/dependencies', [route/3]).
:- use_module('../compile/code', [holds/4, run_code/2]).
:- use_module('../compile/generate', [prepare/2]).
:- use_module('../compile/overriding', [implicit_origin/3]).
:- use_module('../compile/subgoals', [literal_subgoal/6]).
:- use_module('../eval/instances', [instances/5]).
:- use_module('../eval/query', [evaluating/4]).
:- use_module('../eval/residual', [value/5]).
:- use_module(typing, [if_well_typed/3]).

/** <module> What holds in the world that is being explained

A _world_ gives each atom a truth value. It is the well-founded model of a state
(its kind is `wf`), or one of the state's stable models (`model`). It also keeps
_notes_: whatever is worked out about it during one request.

A _valued instance_ is valued(Sign, Rank, Value, Force, Rule): an instance of
instances.pl, with the truth Value of its body in place of its residue.
*/

:- meta_predicate with_world(+, +, +, -, 0).

%!  with_world(+Base, +State, +Model, -World, :Goal) is semidet.
%
%   Run Goal in a World. Model is `wf`, or model(Semantics, True, False) with
%   the atoms of a ground program (ground.pl) that are in and out of it.

with_world(Base, State, Model, World, Goal) :-
    (   Model == wf
    ->  Strategy-Kind = wf-wf
    ;   arg(1, Model, kripke)
    ->  Strategy-Kind = ground-model
    ;   Strategy-Kind = stable-model
    ),
    World = world(Base, State, Kind, Notes),
    evaluating(Base, State, Strategy,
               setup_call_cleanup(trie_new(Notes),
                                  once(( note_model(Model, Notes), Goal )),
                                  trie_destroy(Notes))).

note_model(wf, _).
note_model(model(_, True, False), Notes) :-
    forall(member(Atom, True), trie_update(Notes, value(Atom), true)),
    forall(member(Atom, False), trie_update(Notes, value(Atom), false)).

%!  world_base(+World, -Base) is det.
%!  world_state(+World, -State) is det.
%!  world_kind(+World, ?Kind) is semidet.

world_base(world(Base, _, _, _), Base).

world_state(world(_, State, _, _), State).

world_kind(world(_, _, Kind, _), Kind).

%!  note(+World, +Key, +Value) is det.
%!  noted(+World, +Key, ?Value) is semidet.
%!  some_note(+World, ?Key, ?Value) is nondet.
%
%   noted/3 finds the note whose key is a variant of Key, and some_note/3
%   those whose keys unify with it.

note(world(_, _, _, Notes), Key, Value) :-
    trie_update(Notes, Key, Value).

noted(world(_, _, _, Notes), Key, Value) :-
    trie_lookup(Notes, Key, Found),
    Value = Found.

some_note(world(_, _, _, Notes), Key, Value) :-
    trie_gen(Notes, Key, Value).

%!  atom_value(+World, +Atom, -Value) is det.
%
%   Value (truth.pl) is that of the ground Atom. In a model, an atom that had
%   no bearing on the question was never given a value, and counts as undefined.

atom_value(world(Base, State, Kind, Notes), Atom, Value) :-
    predicate(Base, Atom, Predicate),
    prepare(Base, Predicate),
    (   route(Base, Predicate, residual),
        Kind == wf
    ->  value(Base, Predicate, State, Atom, Found)
    ;   trie_lookup(Notes, value(Atom), Noted)
    ->  Found = Noted
    ;   \+ holds(Base, Predicate, State, Atom)
    ->  Found = false
    ;   route(Base, Predicate, residual)
    ->  Found = undefined
    ;   Found = true
    ),
    Value = Found.

%!  atom_instance(+World, ?Atom) is nondet.
%
%   Atom is a ground instance that is not false. They come in standard order.

atom_instance(World, Atom) :-
    World = world(Base, State, _, _),
    predicate(Base, Atom, Predicate),
    prepare(Base, Predicate),
    findall(Atom, holds(Base, Predicate, State, Atom), Found),
    sort(Found, Atoms),
    member(Atom, Atoms),
    \+ atom_value(World, Atom, false).

%!  literal_value(+World, +Literal, -Value) is det.
%
%   Value is that of a ground Literal that is about an atom.

literal_value(World, pos(Atom), Value) :-
    atom_value(World, Atom, Value).
literal_value(World, neg(Atom), Value) :-
    atom_value(World, Atom, Own),
    negated(Own, Value).
literal_value(World, none(Pattern), Value) :-
    open_wildcards(Pattern, Atom),
    findall(neg(Atom), atom_instance(World, Atom), Literals),
    foldl(conjoin(World), Literals, true, Value).

conjoin(World, Literal, Value0, Value) :-
    literal_value(World, Literal, Own),
    conjoined(Value0, Own, Value).

%!  literal_instance(+World, ?Literal) is nondet.
%
%   Literal, which is ready to run, is bound to each instance that is not false.

literal_instance(World, Literal) :-
    (   literal_goal(Literal, _)
    ->  literal_outcome(Literal, true)
    ;   \+ is_about_atom(Literal)
    ->  World = world(Base, State, _, _),
        goal_subgoal(Base, State, Literal, call(_, _, _, Goal)),
        (   literal_atom(Literal, Hidden)
        ->  if_well_typed(Base, Hidden, run_code(Base, Goal))
        ;   run_code(Base, Goal)
        )
    ;   ground(Literal)
    ->  \+ literal_value(World, Literal, false)
    ;   Literal = pos(Atom),
        atom_instance(World, Atom)
    ).

%!  goal_subgoal(+Base, +State, +Literal, -Subgoal) is det.
%
%   Subgoal (order.pl) runs Literal as if it were in a goal.

goal_subgoal(Base, State, Literal, Subgoal) :-
    (   Literal = aggregate(_, Hidden, _)
    ->  predicate(Base, Hidden, Predicate),
        implicit_origin(Base, Predicate, Origin)
    ;   line_origin(0, 0, Origin)
    ),
    literal_subgoal(Base, goal, State, in(goal, [], Origin), Literal, Subgoal).

%!  is_about_atom(+Literal) is semidet.
%
%   Literal is an atom or its denial, and so has one of the four truth values.

is_about_atom(Literal) :-
    literal_dependency(Literal, Polarity, _),
    Polarity \== aggregated.

%!  without_argument(+Position, +Atom, -General) is det.
%
%   General is Atom with a new variable at Position.

without_argument(Position, Atom, General) :-
    Atom =.. [Name|Arguments],
    nth1(Position, Arguments, _, Others),
    nth1(Position, Opened, _, Others),
    General =.. [Name|Opened].

%!  competing_atom(+Base, +Predicate, +Atom, -General) is det.
%
%   General is Atom, with its value left open if another may replace or beat it.

competing_atom(Base, Predicate, Atom, General) :-
    (   (   functional(Base, Predicate)
        ->  functor(Atom, _, Position)
        ;   keeps_best(Base, Predicate, Position, _)
        )
    ->  without_argument(Position, Atom, General)
    ;   General = Atom
    ).

%!  violation(+World, -Instance) is nondet.
%
%   Instance is a valued instance of a constraint whose body is proved.

violation(World, Instance) :-
    world_base(World, Base),
    known_predicate(Base, false, _),
    valued_instances(World, false, Instances),
    Instance = valued(_, _, Value, _, _),
    member(Instance, Instances),
    proved(Value).

%!  instance_use(+Base, +Atom, +Instance, -Use) is det.
%
%   Use (uses.pl) shows the valued Instance, which is for or against Atom.

instance_use(Base, Atom, valued(_, Rank, _, _, Rule), Use) :-
    rank_state(Rank, State),
    rule_use(Base, Atom, State-Rule, Use).

%!  valued_instances(+World, +Atom, -Instances) is det.
%
%   Instances has the valued instance of each ground rule for or against Atom
%   whose body is not false, the latest first.

valued_instances(World, Atom, Instances) :-
    World = world(Base, State, _, _),
    predicate(Base, Atom, Predicate),
    prepare(Base, Predicate),
    instances(Base, Predicate, State, Atom, All),
    findall(valued(Sign, Rank, Value, Force, Rule),
            ( member(instance(Sign, Rank, Force, Residue, Rule), All),
              foldl(conjoin_residue(World), Residue, Force, Value),
              Value \== false
            ),
            Found),
    sort(2, @>=, Found, Instances).

conjoin_residue(World, literal(Kind, _, Atom, _), Value0, Value) :-
    Literal =.. [Kind, Atom],
    conjoin(World, Literal, Value0, Value).

%!  later_instance(+World, +Rank, +Instances, ?Instance) is nondet.
%
%   Instance, one of Instances, is later than Rank.

later_instance(world(Base, _, _, _), Rank, Instances, Instance) :-
    member(Instance, Instances),
    arg(2, Instance, Later),
    rank_before(Base, Rank, Later).
