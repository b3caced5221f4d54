:- module(topdown_dependencies,
          [ analysed/2,                 % +Base, ?Predicate
            route/3,                    % +Base, +Predicate, -Route
            component/3,                % +Base, +Predicate, -Component
            component_property/3,       % +Base, ?Component, ?Property
            has_property/3,             % +Base, +Predicate, ?Property
            caller/3,                   % +Base, ?Predicate, ?Caller
            is_inline/2,                % +Base, +Predicate
            strategy/2,                 % +Base, -Strategy
            set_strategy/2,             % +Base, +Strategy
            contest/2,                  % +Base, +Predicate
            contested/2,                % +Base, ?Predicate
            uncontest/2,                % +Base, +Predicate
            analyse/3,                  % +Base, +Predicate, -New
            forget_analysis/3           % +Base, +Predicate, -Forgotten
          ]).
:- use_module(library(apply), [convlist/3, maplist/2, partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../language/literals', [literal_atom/2, literal_computes/2, literal_dependency/3]).
:- use_module('../store/base', [next_number/3, register/3]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/expansion',
              [ add_external_rules/2, body_literals/3, hidden_parent/4, hidden_role/3, implicit_rule/4,
                template/5
              ]).
:- use_module('../store/opposition', [opposed/2]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module('../store/rules', [entry/4, known_predicate/3, note_change/2, predicate/3, slot/4]).
:- use_module(graphs, [components/3]).
:- use_module(modes, [builds_terms/2, measures/2]).
:- use_module(traits, [add_traits/3, forget_traits/2, predicate_template/4, ranges/3]).

/** <module> How each predicate is to be evaluated

Analysis looks at the templates of all states at once, for the predicates that a
goal reaches. Those that depend on each other are a _component_, and each
component takes one of three _routes_:

  - `facts`: it has only ground facts, and the newest visible one decides;
  - `tabled`: nothing below it loops through negation or overriding;
  - `residual`: its ground rules are collected and handed to a solver.

The first two assume that no conflict is left undecided by the order of the
states. If they meet one, the predicate is _contested_ from then on, and takes
the third route. The _strategy_ is `wf`; or `stable`, which trusts the first two
routes only where all stable semantics agree; or `ground`, which never does.
*/

topdown_base:relation(analysed(_Predicate, _Component, _Route)).
topdown_base:relation(component(_Component, _Property)).
topdown_base:relation(called_by(_Predicate, _Caller)).
topdown_base:relation(contested(_Predicate)).
topdown_base:relation(strategy(_Strategy)).

%!  analysed(+Base, ?Predicate) is nondet.
%!  route(+Base, +Predicate, -Route) is det.
%!  component(+Base, +Predicate, -Component) is det.

analysed(Base, Predicate) :-
    Base:analysed(Predicate, _, _).

route(Base, Predicate, Route) :-
    Base:analysed(Predicate, _, Route).

component(Base, Predicate, Component) :-
    Base:analysed(Predicate, Component, _).

%!  component_property(+Base, ?Component, ?Property) is nondet.
%!  has_property(+Base, +Predicate, ?Property) is semidet.
%
%   Component, or that of Predicate, has Property:
%
%     - members(Predicates) and below(Components);
%     - `recursive`; `odd`, if a loop has an odd number of negations; `builds`,
%       if a loop builds terms; `self_aggregating`, if one runs through an aggregate;
%     - `keeps_best`: a member has a `min` or `max` table;
%     - `external`: a member is;
%     - `ranges`: a variable may range over the domain;
%     - `varies`: it is on the residual route, and not just because the strategy is `ground`;
%     - `needs_certainty`: it, or one below it, aggregates or compares atoms of the residual route.

component_property(Base, Component, Property) :-
    Base:component(Component, Property).

has_property(Base, Predicate, Property) :-
    component(Base, Predicate, Component),
    component_property(Base, Component, Property),
    !.

%!  caller(+Base, ?Predicate, ?Caller) is nondet.
%
%   Predicate is in the body of a rule for or against Caller, which is analysed.

caller(Base, Predicate, Caller) :-
    Base:called_by(Predicate, Caller),
    analysed(Base, Caller).

%!  is_inline(+Base, +Predicate) is semidet.
%
%   Predicate is hidden, and runs as plain control in the body that has it.

is_inline(Base, Predicate) :-
    hidden_role(Base, Predicate, _),
    \+ route(Base, Predicate, residual).

%!  strategy(+Base, -Strategy) is det.

strategy(Base, Strategy) :-
    (   Base:strategy(Set)
    ->  Strategy = Set
    ;   Strategy = wf
    ).

%!  set_strategy(+Base, +Strategy) is det.
%
%   The caller must forget all analysis.

set_strategy(Base, Strategy) :-
    retractall(Base:strategy(_)),
    assertz(Base:strategy(Strategy)).

%!  contest(+Base, +Predicate) is det.

contest(Base, Predicate) :-
    slot(Predicate, rule, pos, Slot),
    note_change(Base, Slot),
    assertz(Base:contested(Predicate)).

%!  contested(+Base, ?Predicate) is nondet.
%!  uncontest(+Base, +Predicate) is det.
%
%   The state that had the conflict is gone. If another has one too, it is met again.

contested(Base, Predicate) :-
    Base:contested(Predicate).

uncontest(Base, Predicate) :-
    slot(Predicate, rule, pos, Slot),
    note_change(Base, Slot),
    retractall(Base:contested(Predicate)).

%!  analyse(+Base, +Predicate, -New) is det.
%
%   Analyse Predicate and all below it. New are those that were not yet.
%
%   @error domain_error(best_table, Name/Arity) if a `min` or `max` table is
%   denied, or is in a loop through negation.

analyse(Base, Predicate, New) :-
    (   analysed(Base, Predicate)
    ->  New = []
    ;   components(unanalysed_callees(Base), Predicate, Components),
        forall(member(Members, Components), analyse_component(Base, Members)),
        append(Components, New)
    ).

unanalysed_callees(Base, Predicate, Callees) :-
    add_external_rules(Base, Predicate),
    findall(Callee, ( edge(Base, Predicate, _, _, Callee), \+ analysed(Base, Callee) ), Found),
    sort(Found, Callees).

edge(Base, Predicate, Sign, Polarity, Callee) :-
    predicate_template(Base, Predicate, Sign, Body),
    body_literals(Base, Body, Literals),
    member(Literal, Literals),
    literal_dependency(Literal, Polarity, Atom),
    predicate(Base, Atom, Callee).

% While a component is analysed, its members are the only callees that are not.
analyse_component(Base, Members) :-
    next_number(Base, components, Component),
    findall(edge(Member, Sign, Polarity, Callee),
            ( member(Member, Members), edge(Base, Member, Sign, Polarity, Callee) ),
            Found),
    sort(Found, Edges),
    partition(is_lower(Base), Edges, Lower, Inner),
    findall(Property, property(Base, Members, Lower, Inner, Property), Own),
    variation(Base, Members, Lower, Inner, Own, Properties),
    component_route(Base, Members, Properties, Route),
    recursion(Base, Members, Properties, Recursion),
    add_traits(Base, Members, Recursion),
    findall(Callee-Member, member(edge(Member, _, _, Callee), Edges), Calls),
    sort(Calls, Distinct),
    forall(member(Callee-Member, Distinct), assertz(Base:called_by(Callee, Member))),
    forall(member(Member, Members), assertz(Base:analysed(Member, Component, Route))),
    forall(member(Property, Properties), assertz(Base:component(Component, Property))),
    (   member(Member, Members),
        ( is_inline(Base, Member) -> Inline = true ; Inline = false ),
        ranges(Base, Member, Inline)
    ->  assertz(Base:component(Component, ranges))
    ;   true
    ).

is_lower(Base, edge(_, _, _, Callee)) :-
    analysed(Base, Callee).

property(_, Members, _, _, members(Members)).
property(Base, _, Lower, _, below(Components)) :-
    findall(Component, ( member(edge(_, _, _, Callee), Lower), component(Base, Callee, Component) ), Found),
    sort(Found, Components).
property(_, _, _, [_|_], recursive).
property(Base, _, _, Inner, odd) :-
    odd(Base, Inner).
property(Base, Members, _, [_|_], builds) :-
    \+ \+ ( recursive_template(Base, Members, Rule, Calls), builds_terms(Rule, Calls) ).
property(_, _, _, Inner, self_aggregating) :-
    memberchk(edge(_, _, aggregated, _), Inner).
property(Base, Members, _, _, keeps_best) :-
    \+ \+ ( member(Member, Members), keeps_best(Base, Member, _, _) ).
property(Base, Members, _, _, external) :-
    \+ \+ ( member(Member, Members), implicit_rule(Base, Member, _, _), \+ hidden_role(Base, Member, _) ).

% A hidden or an external atom may compute what it binds, as a built-in does.
recursive_template(Base, Members, Head-Literals, Calls) :-
    member(Member, Members),
    predicate_template(Base, Member, _, Body),
    template(Base, Body, Head, Own, _),
    convlist(inner_atom(Base), Own, Calls),
    Calls \== [],
    convlist(hidden_computation(Base), Own, Hidden),
    append(Own, Hidden, Literals).

inner_atom(Base, Literal, Atom) :-
    literal_atom(Literal, Atom),
    predicate(Base, Atom, Callee),
    \+ analysed(Base, Callee).

hidden_computation(Base, Literal, test(Atom = _)) :-
    literal_dependency(Literal, positive, Atom),
    computes(Base, Atom).

computes(Base, Atom) :-
    predicate(Base, Atom, Predicate),
    \+ \+ ( implicit_rule(Base, Predicate, _, Body),
            body_literals(Base, Body, Literals),
            member(Literal, Literals),
            (   literal_computes(Literal, Outputs),
                \+ ground(Outputs)
            ;   hidden_computation(Base, Literal, _)
            )
          ).

% A component is even if its members split into two sides such that exactly the
% negative edges cross. Each member gets a variable for its side and one for the
% other; edges unify them, and an odd loop makes the two the same.
odd(Base, Inner) :-
    \+ \+ ( member(Edge, Inner), crosses(Edge) ),
    register(Base, predicates, Count),
    functor(Sides, sides, Count),
    \+ maplist(constrain_sides(Sides), Inner).

crosses(edge(_, Sign, Polarity, _)) :-
    ( Polarity == negative -> Sign == pos ; Sign == neg ).

constrain_sides(Sides, Edge) :-
    Edge = edge(Member, _, _, Callee),
    arg(Member, Sides, Own-Other),
    (   crosses(Edge)
    ->  arg(Callee, Sides, Other-Own)
    ;   arg(Callee, Sides, Own-Other)
    ),
    Own \== Other.

% Aggregates and tables that keep the best take only atoms that are certain, and so do not vary.
variation(Base, Members, Lower, Inner, Own, Properties) :-
    (   memberchk(keeps_best, Own)
    ->  must_keep_best(Base, Members, Inner),
        Varying = Own
    ;   needs_solver(Base, Members, Lower, Inner)
    ->  Varying = [varies|Own]
    ;   Varying = Own
    ),
    (   (   member(edge(_, _, Polarity, Callee), Lower),
            (   has_property(Base, Callee, needs_certainty)
            ;   ( Polarity == aggregated ; memberchk(keeps_best, Own) ),
                route(Base, Callee, residual)
            )
        ;   memberchk(self_aggregating, Own),
            component_route(Base, Members, Varying, residual)
        )
    ->  Properties = [needs_certainty|Varying]
    ;   Properties = Varying
    ).

must_keep_best(Base, Members, Inner) :-
    (   (   member(edge(Member, Sign, Polarity, _), Inner),
            Sign-Polarity \== pos-positive
        ;   member(Member, Members),
            ( Base:contested(Member) ; keeps_best(Base, Member, _, _), opposed(Base, Member) )
        )
    ->  once(( member(Best, Members), keeps_best(Base, Best, _, _) )),
        known_predicate(Base, Atom, Best),
        functor(Atom, Name, Arity),
        ignore(( spoiling_rule(Base, Member, Origin), Place = topdown(Origin) )),
        throw(error(domain_error(best_table, Name/Arity), Place))
    ;   true
    ).

spoiling_rule(Base, Member, Origin) :-
    (   hidden_parent(Base, Member, _, entry(_, _, _, Stored))
    ;   slot(Member, rule, neg, Slot),
        entry(Base, Slot, _, entry(_, _, _, Stored))
    ;   slot(Member, rule, pos, Slot),
        entry(Base, Slot, _, entry(_, _, Body, Stored)),
        body_literals(Base, Body, Literals),
        member(Literal, Literals),
        inner_atom(Base, Literal, _),
        \+ literal_dependency(Literal, positive, _)
    ),
    full_origin(Stored, Origin).

needs_solver(Base, _, Lower, _) :-
    member(edge(_, _, Polarity, Callee), Lower),
    Polarity \== aggregated,
    has_property(Base, Callee, varies).
needs_solver(Base, Members, _, _) :-
    member(Member, Members),
    Base:contested(Member).
needs_solver(_, _, _, Inner) :-
    member(edge(_, Sign, Polarity, _), Inner),
    ( Sign == neg ; Polarity == negative ).
needs_solver(Base, Members, _, [_|_]) :-
    % Outside wf, a rule can override another by supporting itself.
    \+ strategy(Base, wf),
    member(Member, Members),
    opposed(Base, Member).

component_route(Base, Members, Properties, Route) :-
    (   memberchk(keeps_best, Properties)
    ->  Route = tabled
    ;   ( memberchk(varies, Properties) ; strategy(Base, ground) )
    ->  Route = residual
    ;   member(Member, Members),
        predicate_template(Base, Member, _, _)
    ->  Route = tabled
    ;   Route = facts
    ).

recursion(Base, Members, Properties, Recursion) :-
    (   \+ memberchk(recursive, Properties)
    ->  Recursion = none
    ;   \+ memberchk(builds, Properties)
    ->  Recursion = steady
    ;   Members = [_]
    ->  findall(Head-Calls, recursive_template(Base, Members, Head-_, Calls), Recursions),
        measures(Recursions, Measures),
        Recursion = building(Measures)
    ;   Recursion = building([])
    ).

%!  forget_analysis(+Base, +Predicate, -Forgotten) is nondet.
%
%   Forget the analysis of Predicate and of all that calls it, one
%   predicate on each solution.

forget_analysis(Base, Predicate, Forgotten) :-
    retract(Base:analysed(Predicate, Component, _)),
    retractall(Base:component(Component, _)),
    forget_traits(Base, Predicate),
    (   Forgotten = Predicate
    ;   retract(Base:called_by(Predicate, Caller)),
        forget_analysis(Base, Caller, Forgotten)
    ).
