:- module(topdown_plan,
          [ plan/6                      % +Kind, +Subgoals, +Given, +Live, +Context, -Steps
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../language/literals', [literal_ready/1]).
:- use_module('../language/terms', [bind_variables/2, other_variables/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [binds/2]).
:- use_module(order, [next_subgoal/3, subgoal_term/2]).
:- use_module(projection, [existential_group/5, has_choices/1, repeats_work/4]).

/** <module> Planning a body

The subgoals are put in order ahead of time, on a _shadow_ of them in which bound
variables are markers. The result is a list of _steps_:

  - step(Subgoal, Ground, Later, Context): run Subgoal, where the variables of the term
    Ground are ground, and the subgoals Later are still to run;
  - open(Step): the same for an atom whose answer may not be ground, and is then left to finish/2;
  - wide(Step): the same for a call of between/3 that is left to finish/2 if its range is wide;
  - exists(Steps): one solution of Steps is enough;
  - distinct(Place, Variables): go on only if Variables have not had these values here before;
  - finish(Subgoals, Context): their order cannot be chosen until they run (eval/interpreter.pl);
  - goal(Code): this is added by the rewritings.

A Context is context(Base, State, Mode, Head-Body, Origin).
*/

%!  plan(+Kind, +Subgoals, +Given, +Live, +Context, -Steps) is semidet.
%
%   Steps run Subgoals (order.pl), where the variables of Given are ground. In given(Parameters, Others),
%   the first stand for constants of the rule. Live is `all`, or live(Term) if only the values
%   of Term matter (projection.pl). If Kind is `static` this fails unless nothing is left to run time.

plan(Kind, Subgoals, Given, Wanted, Context, Steps) :-
    Context = context(Base, _, _, _-Body, _),
    (   Wanted = live(_),
        rewriting(Base, projection),
        length(Subgoals, Count),
        threshold(projected_subgoals, Most),
        Count =< Most                   % Projection takes cubic time.
    ->  Live = Wanted
    ;   Live = all
    ),
    maplist(without_constants, Subgoals, General),
    copy_term(General-Given-Body-Live, Shadows-Bound-BodyShadow-LiveShadow),
    ( Bound = given(Parameters, _) -> bind_variables(Parameters, parameter) ; true ),
    bind_variables(Bound, bound),
    pairs_keys_values(Pairs, Shadows, Subgoals),
    steps(Pairs, plan(Kind, Context, BodyShadow, LiveShadow-Live, []), Given, known(Given, []), Steps).

% A constant selects less than the value of a variable does.
without_constants(Subgoal, General) :-
    (   Subgoal = atom(Atom, Traits, _, _)
    ->  ( Atom = -(Positive) -> Shadow = -(Marked) ; Positive-Shadow = Atom-Marked ),
        Positive =.. [Name|Arguments],
        maplist(without_constant, Arguments, Marks),
        Marked =.. [Name|Marks],
        General = atom(Shadow, Traits, _, _)
    ;   General = Subgoal
    ).

without_constant(Argument, Mark) :-
    ( ground(Argument) -> Mark = parameter ; Mark = Argument ).

% Plan is plan(Kind, Context, BodyShadow, LiveShadow-Live, Outer); the subgoals Outer run later.
% Known is known(Fixed, Chosen): the variables that are the same in all solutions so far, and the others.
steps(Pairs, Plan, Ground, Known, Steps) :-
    Plan = plan(Kind, Context, Body, _, _),
    (   next_subgoal(Pairs, Pair, Rest),
        \+ ( Pair = test(Literal)-_, \+ literal_ready(Literal) )
    ->  first_steps(Pair, Rest, Plan, Ground, Known, Steps)
    ;   Pairs == [],
        ground(Body)
    ->  Steps = []
    ;   Kind == (dynamic),
        pairs_values(Pairs, Subgoals),
        Steps = [finish(Subgoals, Context)]
    ).

first_steps(Pair, Rest, Plan, Ground, Known, Steps) :-
    Plan = plan(Kind, Context, _, live(Live)-_, Outer),
    existential_group(Pair, Rest, Live, Group, Others),
    pairs_values(Others, Later),
    append(Later, Outer, Around),
    GroupPlan = plan(static, Context, [], live([])-live([]), Around),
    (   subgoal_steps(Pair, Group, GroupPlan, Ground, known(Known, []), Inner)
    ->  !,
        Steps = [exists(Inner)|More],
        steps(Others, Plan, Ground, Known, More)
    ;   Kind == static,
        !,
        fail
    ).
first_steps(Pair, Rest, Plan, Ground, Known, Steps) :-
    subgoal_steps(Pair, Rest, Plan, Ground, Known, Steps).

subgoal_steps(Shadow-Subgoal, Rest, Plan, Ground, known(Fixed, Chosen0), [Step|Steps]) :-
    Plan = plan(Kind, Context, _, _-Live, Outer),
    pairs_values(Rest, Subgoals),
    append(Subgoals, Outer, Later),
    step(Shadow, Kind, step(Subgoal, Ground, Later, Context), Step),
    subgoal_term(Subgoal, Term),
    (   ( Chosen0 \== [] ; has_choices(Shadow) )
    ->  other_variables(Chosen0-Term, Fixed, Chosen),
        Settled = Fixed
    ;   Settled-Chosen = (Fixed-Term)-[]
    ),
    subgoal_term(Shadow, Bound),
    bind_variables(Bound, bound),
    (   Live = live(_),
        repeats_work(Chosen, Rest, Live, Needed)
    ->  length(Rest, Place),
        Steps = [distinct(Place, Needed)|More]
    ;   Needed-Steps = Chosen-More
    ),
    term_variables(Term, Variables),
    steps(Rest, Plan, Ground-Variables, known(Settled, Needed), More).

% A recursive call may be suspended, and so cannot be cut.
step(Shadow, Kind, Plain, Step) :-
    (   Shadow = atom(Atom, traits(Binding, _, Size), _, _)
    ->  (   ground(Atom)
        ->  ( Size == inner -> Step = Plain ; Step = exists([Plain]) )
        ;   binds(Binding, Atom)
        ->  Step = Plain
        ;   Kind == (dynamic),
            Step = open(Plain)
        )
    ;   Kind == (dynamic),
        Shadow = test(test(between(Low, High, Counter))),
        var(Counter),
        \+ ( integer(Low), integer(High) ),
        arg(3, Plain, Later),
        member(atom(Atom, _, _, _), Later),
        Plain = step(test(test(between(_, _, Variable))), _, _, _),
        other_variables(Variable, Atom, [])
    ->  Step = wide(Plain)
    ;   Step = Plain
    ).
