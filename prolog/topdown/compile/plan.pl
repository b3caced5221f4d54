:- module(topdown_plan,
          [ plan/5,                     % +Subgoals, +Given, +Live, +Context, -Code
            static_plan/5               % +Subgoals, +Given, +Live, +Context, -Code
          ]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).
:- use_module('../language/arithmetic', [arithmetic_code/3]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../language/literals',
              [ arithmetic_inputs/2, literal_goal/2, literal_ready/1
              ]).
:- use_module('../language/terms', [bind_variables/2, has_wildcard/1, other_variables/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [binds/2]).
:- use_module(order, [next_subgoal/3, subgoal_term/2]).
:- use_module(overriding, [conjunction/2]).
:- use_module(projection, [existential_group/5, has_choices/1, repeats_work/4]).
:- use_module('../store/thresholds', [threshold/2]).

/** <module> Compiling a body

The subgoals are put in order ahead of time, on a _shadow_ of them in which bound
variables are markers. What is chosen becomes a plain conjunction. Whatever cannot
be decided until run time is left to finish/2, in a Context:
context(Base, State, Mode, Head-Body, Origin).
*/

%!  plan(+Subgoals, +Given, +Live, +Context, -Code) is det.
%!  static_plan(+Subgoals, +Given, +Live, +Context, -Code) is semidet.
%
%   Code runs Subgoals (order.pl), where Given is given(Parameters, Bound): the
%   variables that are ground at the call. Live is `all`, or live(Term) if only
%   the values of Term matter (projection.pl). A static plan leaves nothing to run time.

plan(Subgoals, Given, Live, Context, Code) :-
    plan(dynamic, Subgoals, Given, Live, Context, Code).

static_plan(Subgoals, Given, Live, Context, Code) :-
    plan(static, Subgoals, Given, Live, Context, Code).

plan(Kind, Subgoals, Given, Wanted, Context, Code) :-
    Context = context(Base, _, _, _-Body, _),
    (   Wanted = live(_),
        rewriting(Base, projection),
        length(Subgoals, Count),
        threshold(projected_subgoals, Most),
        Count =< Most                   % it takes cubic time
    ->  Live = Wanted
    ;   Live = all
    ),
    copy_term(Subgoals-Given-Body-Live, Shadows-given(Parameters, Bound)-BodyShadow-LiveShadow),
    bind_variables(Parameters, parameter),
    bind_variables(Bound, bound),
    pairs_keys_values(Pairs, Shadows, Subgoals),
    with_trie(Trie, Code,
              compile(Pairs, plan(Kind, Context, BodyShadow, LiveShadow-Live, [], Trie), known(Given, []))).

% A trie of the values that have been followed up is made only if the code has a use for one.
with_trie(Trie, Code, Compile) :-
    call(Compile, Goals),
    (   other_variables(Trie, Goals, [])
    ->  conjunction([trie_new(Trie)|Goals], Code)
    ;   conjunction(Goals, Code)
    ).

% Plan is plan(Kind, Context, BodyShadow, LiveShadow-Live, Outer, Trie); the subgoals Outer run later.
% Known is known(Fixed, Chosen): the variables that are the same in all solutions so far, and the others.
compile(Pairs, Plan, Known, Goals) :-
    Plan = plan(Kind, Context, Body, _, _, _),
    (   next_subgoal(Pairs, Pair, Rest),
        \+ ( Pair = test(Literal)-_, \+ literal_ready(Literal) )
    ->  compile_first(Pair, Rest, Plan, Known, Goals)
    ;   Pairs == [],
        ground(Body)
    ->  Goals = []
    ;   Kind == (dynamic),
        pairs_values(Pairs, Subgoals),
        Goals = [finish(Subgoals, Context)]
    ).

compile_first(Pair, Rest, Plan, Known, Goals) :-
    Plan = plan(Kind, Context, _, live(Live)-_, Outer, _),
    existential_group(Pair, Rest, Live, Group, Others),
    pairs_values(Others, Later),
    append(Later, Outer, Around),
    Inner = plan(static, Context, [], live([])-live([]), Around, Trie),
    (   with_trie(Trie, Code, compile_subgoal(Pair, Group, Inner, known(Known, [])))
    ->  !,
        Goals = [(Code -> true)|More],
        compile(Others, Plan, Known, More)
    ;   Kind == static,
        !,
        fail
    ).
compile_first(Pair, Rest, Plan, Known, Goals) :-
    compile_subgoal(Pair, Rest, Plan, Known, Goals).

compile_subgoal(Shadow-Subgoal, Rest, Plan, known(Fixed, Chosen0), Goals) :-
    Plan = plan(Kind, Context, _, _, Outer, _),
    pairs_values(Rest, Subgoals),
    append(Subgoals, Outer, Later),
    subgoal_code(Subgoal, Shadow, Later, Kind, Context, Next, Goals),
    subgoal_term(Subgoal, Term),
    (   ( Chosen0 \== [] ; has_choices(Shadow) )
    ->  other_variables(Chosen0-Term, Fixed, Chosen),
        Known0 = known(Fixed, Chosen)
    ;   Known0 = known(Fixed-Term, [])
    ),
    subgoal_term(Shadow, Bound),
    bind_variables(Bound, bound),
    distinct_code(Rest, Plan, Known0, Known, Distinct),
    compile(Rest, Plan, Known, More),
    (   Next = then(Code)
    ->  conjunction([Distinct|More], Code)
    ;   Next = goals([Distinct|More])
    ).

distinct_code(Rest, plan(_, _, _, _-Live, _, Trie), known(Fixed, Chosen), known(Fixed, Needed), Code) :-
    (   Live = live(_),
        repeats_work(Chosen, Rest, Live, Needed)
    ->  length(Rest, Place),
        Key =.. [seen, Place|Needed],
        Code = trie_insert(Trie, Key)
    ;   Needed-Code = Chosen-true
    ).

% Next is goals(Tail), the open end of Goals, or then(Code) if what follows has to be nested.
subgoal_code(check(_, _, Goal), _, _, _, _, goals(Next), [Goal|Next]).
subgoal_code(call(Literal, _, _, Goal), _, Later, _, Context, goals(Next), [Code|Next]) :-
    (   Literal = pos(_)
    ->  Code = Goal
    ;   Code = attempt(Goal, Later, Context)
    ).
subgoal_code(atom(Atom, Traits, Open, Closed), atom(Shadow, _, _, _), Later, Kind, Context, Next, Goals) :-
    Traits = traits(Binding, _, Size),
    (   ground(Shadow),
        Size \== inner
    ->  Next-Goals = goals(More)-[(Closed -> true)|More]
    ;   ( ground(Shadow) ; binds(Binding, Shadow) )
    ->  Next-Goals = goals(More)-[Closed|More]
    ;   Kind == (dynamic),
        Next = then(Code),
        Goals = [Open, ( ground(Atom) -> Code ; finish([again(Atom, Traits, Closed)|Later], Context) )]
    ),
    !.
subgoal_code(test(Literal), test(Shadow), Later, Kind, Context, Next, Goals) :-
    test_code(Literal, test_or_blame(Literal, Later, Context), Plain),
    (   Kind == (dynamic),
        Later \== [],
        Shadow = test(between(_, _, Counter)),
        var(Counter)
    ->  Next = then(Code),
        Goals = [( is_wide(Literal) -> finish([test(Literal)|Later], Context) ; Plain, Code )]
    ;   ground(Shadow)
    ->  Next-Goals = goals(More)-[(Plain -> true)|More]
    ;   Next-Goals = goals(More)-[Plain|More]
    ).

% General runs any built-in. The common ones have a quicker way, which cannot raise an error.
test_code(Literal, General, Code) :-
    literal_goal(Literal, Goal),
    (   Literal = test(_),
        builtin(Goal, term, _, _, Own)
    ->  ( Goal = (_ = _) -> Code = Goal ; Code = Own )  % one side is ground, so no cycle can arise
    ;   arithmetic_inputs(Goal, _),
        \+ has_wildcard(Goal)
    ->  arithmetic_code(Literal, General, Code)
    ;   Code = General
    ).
