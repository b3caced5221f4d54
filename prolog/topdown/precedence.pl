:- module(topdown_precedence,
          [ founding_instance/4,        % +World, +Atom, +Bit, -Instance
            came_after/3                % +World, +Atom, +Other
          ]).
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(lists), [member/2]).
:- use_module(analyse, [component/3, has_property/3, route/3]).
:- use_module(residual, [decision_times/6]).
:- use_module(rules, [literal_atom/2, open_wildcards/2]).
:- use_module(shapes, [body_literals/3]).
:- use_module(store, [predicate/3]).
:- use_module(wellfounded, [node_time/3, well_founded/3]).
:- use_module(worlds, [atom_value/3, later_instance/4, valued_instances/3]).

/** <module> Keeping explanations from going in circles

Tables say that an atom holds, not which of its rules came first. Within a
recursive component each atom therefore gets a _time_, and is explained by
atoms of earlier times. On the residual route, the times under `wf` are the
solver's own. Otherwise only positive loops matter, and we order those here.

Bit is 1 to ask what proves an atom, and 2 to ask what keeps it from being false.
*/

%!  founding_instance(+World, +Atom, +Bit, -Instance) is semidet.
%
%   Instance (worlds.pl) is a rule for Atom that does not itself rest on Atom.

founding_instance(World, Atom, Bit, Instance) :-
    candidates(World, Atom, Bit, Candidates),
    (   time(World, Bit, Atom, Time)
    ->  member(Instance, Candidates),
        forall(inner_premise(World, Atom, Bit, Instance, Premise), earlier(World, Bit, Premise, Time))
    ;   member(Instance, Candidates)
    ),
    !.

earlier(world(_, _, _, Notes), Bit, Atom, Time) :-
    \+ ( trie_lookup(Notes, time(Bit, Atom), Own), Own @>= Time ).

% The rules that derive Atom, those whose bodies are plainly true first.
candidates(World, Atom, Bit, Candidates) :-
    valued_instances(World, Atom, Instances),
    Opposite is 3-Bit,
    findall(Instance,
            ( member(Instance, Instances),
              Instance = valued(pos, Rank, Value, _, _),
              Value /\ Bit =\= 0,
              \+ ( later_instance(World, Rank, Instances, valued(neg, Against, Threat, _, _)),
                   Threat /\ Opposite =\= 0,
                   \+ answered(World, Bit, Against, Instances)
                 )
            ),
            Found),
    sort(3, @>=, Found, Candidates).

% Only G holds an overridden rule's override against it. In a model we allow for
% `update`, where an override that is itself rejected does not count.
answered(World, Bit, Rank, Instances) :-
    \+ ( Bit == 1, World = world(_, _, wf, _) ),
    later_instance(World, Rank, Instances, valued(pos, _, Value, _, _)),
    Value /\ 2 =\= 0.

inner_premise(World, Atom, Bit, valued(_, _, _, _, rule(_, Body, _)), Premise) :-
    World = world(Base, _, _, Notes),
    body_literals(Base, Body, Literals),
    member(Literal, Literals),
    literal_atom(Literal, Written),
    same_component(Base, Atom, Written),
    (   Literal = pos(_)
    ->  Premise = Written
    ;   solver_times(World, Bit, Atom),
        open_wildcards(Written, Premise),
        trie_gen(Notes, time(Bit, Premise), _),
        \+ atom_value(World, Premise, 1)        % whose time is that of its proof, not of its denial
    ).

same_component(Base, Atom, Other) :-
    predicate(Base, Atom, Predicate),
    predicate(Base, Other, OtherPredicate),
    component(Base, Predicate, Component),
    component(Base, OtherPredicate, Component).

%!  came_after(+World, +Atom, +Other) is semidet.
%
%   The solver decided Atom after Other, so Atom is not the reason for Other.

came_after(World, Atom, Other) :-
    World = world(Base, _, _, Notes),
    ground(Atom-Other),
    solver_times(World, 1, Other),
    same_component(Base, Atom, Other),
    time(World, 1, Other, Time),
    trie_lookup(Notes, time(1, Atom), Own),
    Own @> Time.

solver_times(world(Base, _, wf, _), 1, Atom) :-
    predicate(Base, Atom, Predicate),
    route(Base, Predicate, residual).

% A time is Round-Tick: an atom's premises are in its own round or an earlier one.
time(World, Bit, Atom, Time) :-
    World = world(Base, State, _, Notes),
    predicate(Base, Atom, Predicate),
    once(has_property(Base, Predicate, recursive)),
    (   trie_lookup(Notes, time(Bit, Atom), _)
    ->  true
    ;   (   solver_times(World, Bit, Atom)
        ->  decision_times(Base, Predicate, State, Atom, Notes, Ticks)
        ;   positive_times(World, Bit, Atom, Ticks)
        ),
        trie_property(Notes, value_count(Round)),
        forall(member(Each-Tick, Ticks), trie_update(Notes, time(Bit, Each), Round-Tick))
    ),
    trie_lookup(Notes, time(Bit, Atom), Time).

positive_times(World, Bit, Atom, Ticks) :-
    setup_call_cleanup(trie_new(Nodes),
                       positive_times(World, Bit, Atom, Nodes, Ticks),
                       trie_destroy(Nodes)).

positive_times(World, Bit, Atom, Nodes, Ticks) :-
    node(Nodes, Atom, _, Queue, Tail),
    positive_rules(Queue, Tail, World, Bit, Nodes, Rules),
    length(Queue, Count),
    well_founded(Count, Rules, Model),
    findall(Each-Tick, ( member(Node-Each, Queue), node_time(Model, Node, Tick) ), Ticks).

positive_rules(Queue, Tail0, World, Bit, Nodes, Rules) :-
    (   var(Queue)
    ->  Queue-Rules = []-[]
    ;   Queue = [Node-Atom|Rest],
        World = world(_, _, _, Notes),
        candidates(World, Atom, Bit, Candidates),
        findall(Premises,
                ( member(Instance, Candidates),
                  findall(Premise,
                          ( inner_premise(World, Atom, Bit, Instance, Premise),
                            \+ trie_lookup(Notes, time(Bit, Premise), _)
                          ),
                          Premises)
                ),
                Bodies),
        foldl(positive_rule(Nodes, Node), Bodies, Rules-Tail0, More-Tail),
        positive_rules(Rest, Tail, World, Bit, Nodes, More)
    ).

positive_rule(Nodes, Head, Premises, [rule(Head, 3, Body, [])|Rules]-Tail0, Rules-Tail) :-
    foldl(node(Nodes), Premises, Body, Tail0, Tail).

node(Nodes, Atom, Node, Queue, Tail) :-
    (   trie_lookup(Nodes, Atom, Node)
    ->  Queue = Tail
    ;   trie_property(Nodes, value_count(Count)),
        Node is Count+1,
        trie_insert(Nodes, Atom, Node),
        Queue = [Node-Atom|Tail]
    ).
