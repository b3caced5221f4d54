:- module(topdown_interpreter,
          [ finish/2,                   % +Subgoals, +Context
            without_warnings/1,         % :Goal
            test_or_blame/3,            % +Literal, +Subgoals, +Context
            attempt/3                   % +Goal, +Subgoals, +Context
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [member/2, select/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../language/limits', [must_afford/1, spend/2]).
:- use_module('../language/literals',
              [ arithmetic_inputs/2, builtin_inputs/2, first_match/3, lacks_input/1, literal_goal/2,
                literal_outcome/2
              ]).
:- use_module('../language/terms', [common_variables/3, other_variables/3, variable_name/3]).
:- use_module('../store/declarations', [taken_anywhere/2]).
:- use_module('../store/domain', [in_domain/3]).
:- use_module('../store/expansion', [hidden_role/3]).
:- use_module('../store/origins', [blaming/2, full_origin/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../analysis/dependencies', [has_property/3]).
:- use_module('../analysis/traits', [binds/2, ends/2]).
:- use_module('../compile/code', [run_code/2]).
:- use_module('../compile/order', [next_subgoal/3, subgoal_term/2]).
:- use_module(budget, [raise/2]).
:- use_module(decided, [decided/4]).

/** <module> Running the part of a body whose order cannot be planned

See compile/order.pl for subgoals, and compile/plan.pl for a Context.
*/

:- meta_predicate without_warnings(0).

%!  finish(+Subgoals, +Context) is nondet.
%
%   Run Subgoals. In closed mode, or if the head is ground, all ends up ground.

finish(Subgoals, Context) :-
    maplist(paired, Subgoals, Pairs),
    run(Pairs, Context, strict).

paired(Subgoal, Subgoal-Subgoal).

% Manner is `strict`; `ranging` once the domain has supplied a value; or
% `probing`, to see whether the rest of a body with an error in it holds.
run(Pairs, Context, Manner) :-
    (   next_subgoal(Pairs, Subgoal-_, Rest)
    ->  run_subgoal(Subgoal, Rest, Context, Manner)
    ;   Context = context(_, _, Mode, Head-Body, _),
        (   (   Manner == probing
            ;   Pairs == [],
                ground(Body)
            )
        ->  true
        ;   Mode == open,
            \+ ground(Head)
        ->  count_unbound(Pairs, Context)
        ;   close_variable(Pairs, Context, Manner)
        )
    ).

run_subgoal(test(Literal), Rest, Context, Manner) :-
    (   ground(Literal)
    ->  once(outcome(Literal, Context, Outcome))
    ;   outcome(Literal, Context, Outcome)
    ),
    go_on(Outcome, Rest, Context, Manner).
run_subgoal(call(_, _, _, Goal), Rest, Context, Manner) :-
    arg(1, Context, Base),
    call_outcome(Base, Goal, Outcome),
    go_on(Outcome, Rest, Context, Manner).
run_subgoal(atom(Atom, Traits, Open, Closed), Rest, Context, Manner) :-
    arg(1, Context, Base),
    Traits = traits(Binding, _, _),
    (   ground(Atom)
    ->  confirm(Base, Traits, Closed),
        run(Rest, Context, Manner)
    ;   ( binds(Binding, Atom) -> run_code(Base, Closed) ; run_code(Base, Open) ),
        (   ground(Atom)
        ->  run(Rest, Context, Manner)
        ;   paired(again(Atom, Traits, Closed), Again),
            run([Again|Rest], Context, Manner)
        )
    ).
run_subgoal(check(Atom, _, Goal), Rest, Context, Manner) :-
    Context = context(Base, State, _, _, _),
    \+ ( Manner == probing, Goal == true, decided(Base, State, Atom, pos) ),
    run_code(Base, Goal),
    run(Rest, Context, Manner).
run_subgoal(again(_, Traits, Goal), Rest, Context, Manner) :-
    arg(1, Context, Base),
    confirm(Base, Traits, Goal),
    run(Rest, Context, Manner).

% A recursive call may be suspended, and so cannot be cut.
confirm(Base, traits(_, _, Size), Goal) :-
    (   Size == inner
    ->  run_code(Base, Goal)
    ;   once(run_code(Base, Goal))
    ).

go_on(true, Rest, Context, Manner) :-
    run(Rest, Context, Manner).
go_on(error(Formal), Rest, Context, Manner) :-
    (   Manner == probing
    ->  run(Rest, Context, Manner)
    ;   \+ ( Manner == ranging, Formal = type_error(_, _) ),
        pairs_keys(Rest, Subgoals),
        blame(Formal, Subgoals, Context)
    ).

% An error that has a place, or is a limit of memory, comes from further in.
call_outcome(Base, Goal, Outcome) :-
    catch(run_code(Base, Goal), error(Formal, Place), true),
    (   var(Formal)
    ->  Outcome = true
    ;   ( subsumes_term(topdown(_), Place) ; Formal = resource_error(_) )
    ->  throw(error(Formal, Place))
    ;   Outcome = error(Formal)
    ).

%!  test_or_blame(+Literal, +Subgoals, +Context) is nondet.
%!  attempt(+Goal, +Subgoals, +Context) is nondet.
%
%   Run a built-in Literal, or the Goal of a subgoal. An error is raised unless the
%   remaining Subgoals rule this instance out, as they would have if they had run first.

test_or_blame(Literal, Subgoals, Context) :-
    outcome(Literal, Context, Outcome),
    passes(Outcome, Subgoals, Context).

attempt(Goal, Subgoals, Context) :-
    arg(1, Context, Base),
    call_outcome(Base, Goal, Outcome),
    passes(Outcome, Subgoals, Context).

passes(true, _, _).
passes(error(Formal), Subgoals, Context) :-
    blame(Formal, Subgoals, Context).

% A limit that cut a generator short has lost solutions that no later subgoal has seen.
blame(Formal, Subgoals, Context) :-
    (   Formal = resource_error(Limit),
        Limit \== digits
    ->  true
    ;   exclude(may_not_end, Subgoals, Safe),
        maplist(paired, Safe, Pairs),
        run(Pairs, Context, probing)
    ),
    arg(5, Context, Origin),
    raise(Formal, Origin).

may_not_end(atom(Atom, traits(_, Growth, _), _, _)) :-
    \+ ground(Atom),
    \+ ends(Growth, Atom).
may_not_end(call(pos(_), _, _, _)).

% Every subgoal is waiting. A variable that only the domain can bind goes first.
% Otherwise a positive literal closes itself; if several share a variable, any
% of them may be the one that computes it, so each gets its turn.
close_variable(Pairs, Context, Manner) :-
    Context = context(Base, _, _, _-Body, _),
    pairs_keys(Pairs, Subgoals),
    include(subsumes_term(again(_, _, _)), Subgoals, Pending),
    maplist(subgoal_term, Pending, Atoms),
    maplist(subgoal_term, Subgoals, Waiting),
    convlist(result, Subgoals, Results),
    convlist(library_variables, Subgoals, Unranged),
    (   select(call(required(Atom), Key, Class, Goal)-_, Pairs, Rest),
        is_list(Key)
    ->  run_subgoal(call(required(Atom), Key, Class, Goal), Rest, Context, Manner)
    ;   other_variables(Waiting-Body, Atoms-Results-Unranged, [Variable|_])
    ->  range(Variable, Pairs, Context, Manner)
    ;   select(test(Literal)-_, Pairs, Rest),
        first_match(Literal, _, List),
        ground(List)
    ->  run_subgoal(test(Literal), Rest, Context, Manner)
    ;   Pending = [First|_]
    ->  (   Pending = [_, _|_],
            \+ independent(Atoms, Results)
        ->  member(Chosen, Pending)
        ;   Chosen = First
        ),
        exclude(==(Chosen-Chosen), Pairs, Rest),
        Chosen = again(_, _, Goal),
        may_close(Chosen, Pairs, Context),
        run_code(Base, Goal),
        run(Rest, Context, Manner)
    ;   member(Subgoal, Subgoals),
        library_variables(Subgoal, Inputs),
        \+ ground(Inputs)
    ->  Subgoal = test(Literal),
        unbound_input(Literal, Context, Formal),
        arg(5, Context, Origin),
        raise(Formal, Origin)
    ;   term_variables(Waiting, Variables),
        member(Variable, Variables),
        range(Variable, Pairs, Context, Manner)
    ).

result(test(test(Result is _)), Result).
result(call(Literal, Inputs, _, _), Result) :-
    other_variables(Literal, Inputs, Result).

% The variables that must not range over the domain for the sake of a call of the library.
library_variables(test(Literal), Variables) :-
    literal_goal(Literal, Goal),
    builtin(Goal, library, _, _, _),
    (   Literal = test(_)
    ->  Variables = Goal
    ;   once(builtin_inputs(Goal, Variables))
    ).

% A call of the library is no error, but false, if a later state makes its name the user's.
outcome(Literal, Context, Outcome) :-
    (   lacks_input(Literal),
        unbound_input(Literal, Context, Formal)
    ->  Outcome = error(Formal)
    ;   literal_outcome(Literal, Found),
        (   Found = error(evaluation_error(doubt(wrong_type(Predicate, _, _)))),
            arg(1, Context, Base),
            taken_anywhere(Base, Predicate)
        ->  ( Literal = test(_) -> Outcome = false ; Outcome = true )
        ;   Outcome = Found
        )
    ).

unbound_input(Literal, context(Base, _, _, _, _), evaluation_error(doubt(unbound_input(Name/Arity)))) :-
    literal_goal(Literal, Goal),
    functor(Goal, Name, Arity),
    \+ taken_anywhere(Base, Name/Arity),
    \+ nb_current(topdown_warnings, off).

% An atom may bind more now than when it was first asked. What it still leaves open would range
% over the domain.
may_close(again(Atom, traits(_, _, Size), _), Pairs, Context) :-
    Context = context(Base, State, _, Head-_, Origin),
    term_variables(Atom, Variables),
    (   Size \== inner,
        Head \== false,                 % a constraint is also tried on computed values (stable/computed.pl)
        member(Variable, Variables),
        ranging_doubt(Variable, Pairs, Context, Doubt),
        known_predicate(Base, Atom, Predicate),
        \+ \+ ( run_code(Base, holds(Predicate, State, open, Atom)), \+ ground(Variable) )
    ->  raise(evaluation_error(doubt(Doubt)), Origin)
    ;   true
    ).

ranging_doubt(Variable, Pairs, context(Base, _, _, Head-_, Origin), Doubt) :-
    \+ nb_current(topdown_warnings, off),
    (   member(call(external(Atom, _), Inputs, _, _)-_, Pairs),
        common_variables(Variable, Inputs, [_])
    ->  functor(Atom, External, Arity),
        Doubt = ranged_input(External/Arity)
    ;   (   feeds_computation(Pairs, Variable)
        ;   known_predicate(Base, Head, Predicate),
            hidden_role(Base, Predicate, aggregated)
        )
    ->  origin_name(Origin, Variable, Name),
        Doubt = ranged(Name)
    ).

range(Variable, Pairs, Context, Manner) :-
    Context = context(Base, State, _, _, Origin),
    forall(ranging_doubt(Variable, Pairs, Context, Doubt), raise(evaluation_error(doubt(Doubt)), Origin)),
    in_domain(Base, State, Variable),
    (   Manner == ranging
    ->  blaming(Origin, must_afford(1))
    ;   true
    ),
    run(Pairs, Context, ranging).

feeds_computation(Pairs, Variable) :-
    member(Subgoal-_, Pairs),
    (   Subgoal = test(Literal)
    ->  literal_goal(Literal, Goal),
        arithmetic_inputs(Goal, Inputs)
    ;   Subgoal = call(_, Inputs, aggregate, _)
    ),
    common_variables(Inputs, Variable, [Found|_]),
    Variable == Found,
    !.

origin_name(Origin, Variable, Name) :-
    full_origin(Origin, origin(_, _, _, _, Names, _, _)),
    variable_name(Names, Variable, Name).

% Arithmetic that waits for an argument cannot stop a recursion, which then finds answer after answer in vain.
count_unbound(Pairs, context(Base, _, _, Head-_, Origin)) :-
    (   known_predicate(Base, Head, Predicate),
        has_property(Base, Predicate, builds),
        term_variables(Head, Variables),
        member(Variable, Variables),
        feeds_computation(Pairs, Variable)
    ->  spend(300, Left),
        (   Left < 0
        ->  origin_name(Origin, Variable, Name),
            raise(resource_error(unbound(Name)), Origin)
        ;   true
        )
    ;   true
    ).

independent(Atoms, Results) :-
    \+ ( select(Atom, Atoms, Others),
         common_variables(Atom, Others-Results, [_|_])
       ).

%!  without_warnings(:Goal) is nondet.
%
%   Run Goal, which asks in more general terms than any user has. So a variable may range
%   over the domain for whatever purpose.

without_warnings(Goal) :-
    b_setval(topdown_warnings, off),
    call(Goal),
    b_setval(topdown_warnings, on).
