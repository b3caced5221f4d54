:- module(topdown_subgoals,
          [ literal_subgoal/6,          % +Base, +Owner, ?State, +Rule, +Literal, -Subgoal
            is_inner/3,                 % +Base, +Owner, +Predicate
            leaves_residue/3,           % +Base, +Owner, +Predicate
            table_goal/6                % +Base, +Predicate, ?State, ?Mode, ?Atom, -Goal
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../language/literals', [literal_dependency/3, literal_inputs/2]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/expansion', [hidden_role/3]).
:- use_module('../store/requirements', [is_required/2, required_call/3]).
:- use_module('../store/rules', [predicate/3]).
:- use_module('../analysis/dependencies', [component/3, has_property/3, is_inline/2, route/3, strategy/2]).
:- use_module('../analysis/modes', [steady_call/2]).
:- use_module('../analysis/traits', [is_open/2, traits/3]).

/** <module> From a literal to the subgoal that runs it

The _owner_ of a body is the predicate that it is for or against, or `goal`. A
predicate is _inner_ if it is in the owner's component, and otherwise _lower_.
*/

%!  literal_subgoal(+Base, +Owner, ?State, +Rule, +Literal, -Subgoal) is det.
%
%   Subgoal (order.pl) runs Literal, which is in the body of Rule: in(Head, Literals, Origin).

literal_subgoal(Base, Owner, State, Rule, Literal, Subgoal) :-
    (   literal_dependency(Literal, Polarity, Atom)
    ->  predicate(Base, Atom, Predicate),
        ( is_inner(Base, Owner, Predicate) -> Place = inner ; Place = lower ),
        Body = body(Base, Owner, State, Rule),
        subgoal(Polarity, Place, Literal, Atom, Predicate, Body, Plain),
        (   Place == lower,
            Rule \= in(_, [], _),       % an explanation, whose question has been answered
            is_required(Base, Atom)
        ->  required_subgoal(Plain, Predicate, Body, Subgoal)
        ;   Subgoal = Plain
        )
    ;   Literal = external(Atom, Modes)
    ->  literal_inputs(Literal, Inputs),
        Subgoal = call(Literal, Inputs, lookup, supplied(Base, State, Atom, Modes))
    ;   Subgoal = test(Literal)
    ).

% A positive call waits for its key, unless nothing else binds that (interpreter.pl).
required_subgoal(Plain, Predicate, Body, call(required(Atom), Inputs, Class, (Check, Goal))) :-
    Body = body(Base, _, State, _),
    arg(1, Plain, Atom),
    open_wildcards(Atom, Opened),
    required_call(Opened, Key, Call),
    lower_goal(Body, Predicate, closed, Call, Holds),
    Check = topdown_requirements:must_have_value(Base, State, Call, Base:Holds),
    (   Plain = atom(_, _, _, Goal)
    ->  Inputs-Class = Key-lookup
    ;   Plain = check(_, _, Goal),
        Inputs-Class = Atom-filter
    ).

%!  is_inner(+Base, +Owner, +Predicate) is semidet.

is_inner(Base, Owner, Predicate) :-
    Owner \== goal,
    component(Base, Owner, Component),
    component(Base, Predicate, Component).

subgoal(positive, lower, _, Atom, Predicate, Body, atom(Atom, Traits, Open, Closed)) :-
    Body = body(Base, _, _, _),
    traits(Base, Predicate, traits(Binding, Growth, Size)),
    (   hidden_role(Base, Predicate, _)
    ->  Traits = traits(Binding, Growth, hidden(Size))
    ;   Traits = traits(Binding, Growth, Size)
    ),
    lower_goal(Body, Predicate, open, Atom, Open),
    lower_goal(Body, Predicate, closed, Atom, Closed).
subgoal(positive, inner, _, Atom, Predicate, Body, atom(Atom, traits(Binding, Growth, inner), Open, Closed)) :-
    Body = body(Base, _, _, in(Head, Literals, _)),
    traits(Base, Predicate, traits(Binding, Own, _)),
    (   Own == infinite([])
    ->  call_kind(Atom, Literals, Kind),
        Growth = recursive(Kind, Head)
    ;   Growth = Own
    ),
    inner_goal(Body, Predicate, open, Atom, Open),
    inner_goal(Body, Predicate, closed, Atom, Closed).
subgoal(negative, lower, _, Atom, Predicate, Body, check(Atom, Traits, Goal)) :-
    Body = body(Base, Owner, State, _),
    traits(Base, Predicate, Traits),
    open_wildcards(Atom, Opened),
    lower_goal(Body, Predicate, closed, Opened, Holds),
    (   \+ leaves_residue(Base, Owner, Predicate)
    ->  Goal = (\+ Holds)
    ;   strategy(Base, wf)
    ->  Goal = (\+ ( Holds, value(Base, Predicate, State, Opened, true) ))
    ;   Goal = true
    ).
subgoal(negative, inner, _, Atom, _, _, check(Atom, traits(closed, finite, inner), true)).
subgoal(aggregated, Place, Literal, Atom, Predicate, Body, call(Literal, Atom, aggregate, Goal)) :-
    Body = body(Base, _, State, in(Head, _, Origin)),
    Literal = aggregate(Operation, _, Result),
    open_wildcards(Atom, Solution),
    (   is_inline(Base, Predicate)
    ->  Solve = inline(Predicate, State, closed, Solution, Origin)
    ;   Solve = certain(Base, Predicate, State, Solution, Origin)
    ),
    Solution =.. [_|Arguments],
    once(append(_, [Value, Witness], Arguments)),
    Aggregate = aggregate(Operation, Atom, Value-Witness, Solve),
    (   Place == inner
    ->  Goal = recursive_aggregate(Base, State, Head, Origin, Aggregate, Result)
    ;   Goal = aggregate(Base, State, Aggregate, Result)
    ).

%!  leaves_residue(+Base, +Owner, +Predicate) is semidet.
%
%   Running a body of Owner does not decide the atoms of Predicate.

leaves_residue(Base, Owner, Predicate) :-
    route(Base, Predicate, residual),
    \+ ( Owner \== goal, has_property(Base, Owner, keeps_best) ).

lower_goal(body(Base, Owner, State, in(_, _, Origin)), Predicate, Asked, Atom, Goal) :-
    call_mode(Base, Predicate, Asked, Mode),
    (   is_inline(Base, Predicate)
    ->  Goal = inline(Predicate, State, Mode, Atom, Origin)
    ;   route(Base, Predicate, residual),
        \+ leaves_residue(Base, Owner, Predicate)
    ->  (   Mode == open
        ->  Goal = true                 % it is asked again, once nothing more can be bound
        ;   Goal = certain(Base, Predicate, State, Atom, Origin)
        )
    ;   Goal = holds(Predicate, State, Mode, Atom)
    ).

inner_goal(body(Base, Owner, State, in(_, _, Origin)), Predicate, Asked, Atom, Goal) :-
    call_mode(Base, Predicate, Asked, Mode),
    (   keeps_best(Base, Predicate, _, _)
    ->  Goal = best_so_far(Base, Predicate, State, Mode, Atom)
    ;   table_goal(Base, Predicate, State, Mode, Atom, Derive),
        (   has_property(Base, Predicate, keeps_best)
        ->  component(Base, Predicate, Component),
            Goal = beside_best(Base, Component, Derive)
        ;   (   is_inline(Base, Predicate)
            ->  Call = inline(Predicate, State, Mode, Atom, Origin)
            ;   Call = tabled(Base, Derive)
            ),
            (   is_inline(Base, Owner),
                hidden_role(Base, Owner, aggregated)
            ->  Goal = completed(Base, Atom, Origin, Call)
            ;   Goal = Call
            )
        )
    ).

% A closed predicate has one table for both modes.
call_mode(Base, Predicate, Asked, Mode) :-
    ( is_open(Base, Predicate) -> Mode = Asked ; Mode = closed ).

call_kind(Atom, Literals, Kind) :-
    (   \+ steady_call(Atom, Literals)
    ->  Kind = building
    ;   once(( member(Literal, Literals), literal_dependency(Literal, positive, First) )),
        First == Atom
    ->  Kind = leading
    ;   Kind = steady
    ).

%!  table_goal(+Base, +Predicate, ?State, ?Mode, ?Atom, -Goal) is det.
%
%   Goal is the one that is tabled. What is merely possible depends on the
%   strategy, and what is true does not, so only those tables are kept apart.

table_goal(Base, Predicate, State, Mode, Atom, Goal) :-
    (   route(Base, Predicate, residual)
    ->  strategy(Base, Strategy),
        Goal = may_derive(Predicate, State, Mode, Atom, Strategy)
    ;   Goal = derive(Predicate, State, Mode, Atom)
    ).
