:- module(topdown_schedule,
          [ next_step/3,                % +Pairs, -Pair, -Rest
            finish/2,                   % +Steps, +Context
            blame/3,                    % +Formal, +Steps, +Context
            test_outcome/3              % +Base, +Literal, -Outcome
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3, select/3]).
:- use_module(library(terms), [same_functor/2]).
:- use_module(arithmetic, [arithmetic_outcome/3, arithmetic_test/3]).
:- use_module(domain, [in_domain/3]).
:- use_module(modes, [atom_arguments/2, test_ready/1]).
:- use_module(rules, [open_wildcards/2]).
:- use_module(runaway, [count_ranging/1]).
:- use_module(settled, [settled/4]).

/** <module> The order in which a body runs

The order in which a body is written does not matter, so we choose one. A
body is a list of _steps_:

  - test(Literal): a built-in;
  - atom(Atom, Traits, Open, Closed): a positive literal, with the goals that
    ask it in either _mode_;
  - check(Atom, Traits, Goal): a negative literal, which waits until it is ground;
  - again(Atom, Traits, Goal): a positive literal that is to be asked again.

Traits are those of analyse.pl. A recursive call has the growth `looping` if it
must end, and recursive(Kind, Head) if no argument is known to shrink. Kind is
`building`; `steady` if the call builds no term itself; or `leading` if it is
also the first atom written. Calls that may never end keep their written order,
unless that plainly wastes what is known.

An `open` call may answer with variables, meaning "some instances may hold: ask
again when you know more". A `closed` call lets those variables range over the
domain. So the domain is the last resort, and any literal that can bind a
variable gets the chance first.

plan.pl makes these choices ahead of time as far as it can. finish/2 makes the
rest at run time, in a Context: context(Base, State, Mode, Head-Body, Origin).
*/

%!  next_step(+Pairs, -Pair, -Rest) is semidet.
%
%   Of the pairs Step-Value, Pair has the step that should run first. Fails if
%   each is waiting for a variable.

next_step(Pairs, Pair, Rest) :-
    best(Pairs, 1, 99, none, Position),
    Position \== none,
    take(Position, Pairs, Best, Others),
    (   recursive_call(Best, loses),
        select(Better, Pairs, Remaining),
        recursive_call(Better, keeps)
    ->  Pair-Rest = Better-Remaining
    ;   Pair-Rest = Best-Others
    ).

recursive_call(atom(Atom, traits(_, recursive(_, Head)), _, _)-_, Effect) :-
    same_functor(Atom, Head),
    (   keeps_inputs(Atom, Head)
    ->  Effect = keeps
    ;   Effect = loses
    ).

% Call has a key, and is ground wherever Head is.
keeps_inputs(Call, Head) :-
    atom_arguments(Call, Inner),
    atom_arguments(Head, Outer),
    has_key(Inner),
    maplist(keeps_input, Inner, Outer).

keeps_input(Inner, Outer) :-
    ( ground(Outer) -> ground(Inner) ; true ).

best([], _, _, Best, Best).
best([Step-_|Pairs], Position, Cost0, Best0, Best) :-
    Next is Position+1,
    (   cost(Step, Cost),
        Cost < Cost0
    ->  (   Cost =:= 0
        ->  Best = Position
        ;   best(Pairs, Next, Cost, Position, Best)
        )
    ;   best(Pairs, Next, Cost0, Best0, Best)
    ).

take(1, [Pair|Rest], Pair, Rest) :-
    !.
take(Position, [Other|Pairs], Pair, [Other|Rest]) :-
    Next is Position-1,
    take(Next, Pairs, Pair, Rest).

% Filters come first, then look-ups by a key, then scans. What may never end
% comes last, so that every guard has had its say.
cost(test(Literal), Cost) :-
    (   test_ready(Literal)
    ->  Cost = 0
    ;   Literal = test(_ = _)
    ->  Cost = 7
    ).
cost(check(Atom, Traits, _), Cost) :-
    ground(Atom),
    filter_cost(Atom, Traits, Cost).
cost(again(Atom, Traits, _), Cost) :-
    ground(Atom),
    filter_cost(Atom, Traits, Cost).
cost(atom(Atom, Traits, _, _), Cost) :-
    atom_cost(Atom, Traits, Plain),
    (   Traits = traits(_, looping)
    ->  Cost is Plain+0.5
    ;   Cost = Plain
    ).

atom_cost(Atom, Traits, Cost) :-
    atom_arguments(Atom, Arguments),
    (   ground(Atom),
        Traits \= traits(_, recursive(building, _))
    ->  filter_cost(Atom, Traits, Cost)
    ;   ends(Atom, Traits)
    ->  (   member(Argument, Arguments),
            ground(Argument),
            Argument \== parameter
        ->  Cost = 2
        ;   has_key(Arguments)
        ->  Cost = 3
        ;   Traits = traits(closed, _)
        ->  Cost = 5
        ;   Cost = 6
        )
    ;   Traits = traits(_, recursive(Kind, Head)),
        ( Kind == leading, has_key(Arguments) ; Kind == steady, keeps_inputs(Atom, Head) )
    ->  Cost = 4
    ;   has_key(Arguments)
    ->  Cost = 9
    ;   Cost = 10
    ).

filter_cost(Atom, Traits, Cost) :-
    (   ends(Atom, Traits)
    ->  Cost = 1
    ;   Cost = 8
    ).

has_key(Arguments) :-
    member(Argument, Arguments),
    ground(Argument),
    !.

ends(_, traits(_, finite)).
ends(_, traits(_, looping)).
ends(Atom, traits(_, infinite(Measures))) :-
    atom_arguments(Atom, Arguments),
    member(Position, Measures),
    nth1(Position, Arguments, Argument),
    ground(Argument),
    !.

%!  finish(+Steps, +Context) is nondet.
%
%   Run Steps. In closed mode, or if the head is ground, all ends up ground.

finish(Steps, Context) :-
    maplist(paired, Steps, Pairs),
    run(Pairs, Context, strict).

paired(Step, Step-Step).

% Manner is `strict`; `ranging` once the domain has supplied a value; or
% `probing`, to see whether the rest of a body with an error in it holds.
run(Pairs, Context, Manner) :-
    (   next_step(Pairs, Step-_, Rest)
    ->  run_step(Step, Rest, Context, Manner)
    ;   Context = context(_, _, Mode, Head-Body, _),
        (   Manner == probing
        ;   Mode == open,
            \+ ground(Head)
        ;   Pairs == [],
            ground(Body)
        )
    ->  true
    ;   close_variable(Pairs, Context, Manner)
    ).

run_step(test(Literal), Rest, Context, Manner) :-
    Context = context(Base, _, _, _, _),
    test_outcome(Base, Literal, Outcome),
    (   Outcome == true
    ->  run(Rest, Context, Manner)
    ;   Outcome = error(Formal),
        (   Manner == probing
        ->  run(Rest, Context, Manner)
        ;   \+ ( Manner == ranging, Formal = type_error(_, _) ),
            maplist(paired, Steps, Rest),
            blame(Formal, Steps, Context)
        )
    ).
run_step(atom(Atom, Traits, Open, Closed), Rest, Context, Manner) :-
    (   ground(Atom)
    ->  ask(Closed, Rest, Context, Manner)
    ;   Context = context(Base, _, _, _, _),
        Base:Open,
        (   ground(Atom)
        ->  run(Rest, Context, Manner)
        ;   paired(again(Atom, Traits, Closed), Again),
            run([Again|Rest], Context, Manner)
        )
    ).
run_step(check(Atom, _, Goal), Rest, Context, Manner) :-
    Context = context(Base, State, _, _, _),
    \+ ( Manner == probing, Goal == true, settled(Base, State, Atom, pos) ),
    ask(Goal, Rest, Context, Manner).
run_step(again(_, _, Goal), Rest, Context, Manner) :-
    ask(Goal, Rest, Context, Manner).

ask(Goal, Rest, Context, Manner) :-
    Context = context(Base, _, _, _, _),
    Base:Goal,
    run(Rest, Context, Manner).

% Every step is waiting. A variable that only the domain can bind goes first.
% Otherwise a positive literal closes itself; if several share a variable, any
% of them may be the one that computes it, so each gets its turn.
close_variable(Pairs, Context, Manner) :-
    Context = context(_, _, _, _-Body, _),
    maplist(paired, Steps, Pairs),
    include(is_again, Steps, Pending),
    maplist(waiting_on, Pending, Atoms),
    maplist(waiting_on, Steps, Waiting),
    include(is_result, Waiting, Sums),
    maplist(result, Sums, Results),
    (   other_variable(Waiting-Body, Atoms-Results, Variable)
    ->  range(Variable, Pairs, Context, Manner)
    ;   Pending = [First|_]
    ->  (   Pending = [_, _|_],
            \+ independent(Atoms, Results)
        ->  member(Chosen, Pending)
        ;   Chosen = First
        ),
        exclude(==(Chosen-Chosen), Pairs, Rest),
        Chosen = again(_, _, Goal),
        ask(Goal, Rest, Context, Manner)
    ;   term_variables(Waiting, Variables),
        member(Variable, Variables),
        range(Variable, Pairs, Context, Manner)
    ).

range(Variable, Pairs, Context, Manner) :-
    Context = context(Base, State, _, _, Origin),
    in_domain(Base, State, Variable),
    (   Manner == ranging
    ->  count_ranging(Origin)
    ;   true
    ),
    run(Pairs, Context, ranging).

is_again(again(_, _, _)).

waiting_on(Step, Term) :-
    arg(1, Step, Term).

is_result(Waiting) :-
    subsumes_term(test(_ is _), Waiting).

result(test(Result is _), Result).

other_variable(Term, Taken, Variable) :-
    term_variables(Taken, Known),
    term_variables(Known-Term, All),
    append(Known, [Variable|_], All).

independent(Atoms, Results) :-
    \+ ( select(Atom, Atoms, Others),
         term_variables(Atom, Own),
         term_variables(Others-Results, Theirs),
         member(Variable, Own),
         member(Other, Theirs),
         Variable == Other
       ).

%!  blame(+Formal, +Steps, +Context) is failure.
%
%   A built-in met the error Formal. Raise it unless the remaining Steps rule
%   this instance out, as they would have if they had run first.

blame(Formal, Steps, Context) :-
    exclude(may_not_end, Steps, Safe),
    maplist(paired, Safe, Pairs),
    run(Pairs, Context, probing),
    Context = context(_, _, _, _, Origin),
    throw(error(Formal, topdown(Origin))).

may_not_end(atom(Atom, Traits, _, _)) :-
    \+ ground(Atom),
    \+ ends(Atom, Traits).

%!  test_outcome(+Base, +Literal, -Outcome) is det.
%
%   Run the built-in Literal. Outcome is `true`, `false` or error(Formal).

test_outcome(Base, test(Test), Outcome) :-
    (   arithmetic_test(Test, _, _)
    ->  arithmetic_outcome(Base, Test, Outcome)
    ;   term_test(Test)
    ->  Outcome = true
    ;   Outcome = false
    ).
test_outcome(Base, fails(Test), Outcome) :-
    open_wildcards(Test, Opened),
    test_outcome(Base, test(Opened), Opposite),
    (   Opposite == true
    ->  Outcome = false
    ;   Opposite == false
    ->  Outcome = true
    ;   Outcome = Opposite
    ).

term_test(true).
term_test(X = Y) :- unify_with_occurs_check(X, Y).
term_test(X \= Y) :- X \= Y.
term_test(X @< Y) :- X @< Y.
term_test(X @> Y) :- X @> Y.
term_test(X @=< Y) :- X @=< Y.
term_test(X @>= Y) :- X @>= Y.
