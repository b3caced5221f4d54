:- module(topdown_emit,
          [ steps_code/6,               % +Steps, +Unit, +Inputs, +Outputs, -Code, -Estimate
            is_dear/2                   % +Estimate, +Factor
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, last/2, member/2, sum_list/2]).
:- use_module(library(prolog_code), [semicolon_list/2]).
:- use_module('../language/aggregates', [counts_repeats/1]).
:- use_module('../language/arithmetic', [arithmetic_code/3]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../language/terms', [common_variables/3, has_wildcard/1, other_variables/3]).
:- use_module('../language/types', [list_argument/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [component/3, has_property/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module(code, [auxiliary/6, conjunction/2]).
:- use_module(inlining, [inline_lookups/4]).
:- use_module(order, [generates/1]).

/** <module> From steps to goals, with an estimate of their work

The steps are those of plan.pl and unfolding.pl. They are compiled for a _unit_,
unit(Base, Owner, At, Linker). The closure Linker turns the general goal of a subgoal
into a direct call: call(Linker, Goal, site(Ground, Times-Ways, IsLast), Code, Estimate).
Times is `repeated` if the site may be reached again with the same inputs, or else `once`. Ways is `many`
if a choice within the clause comes before it, or else `one`. IsLast is `true` for the last
goal of a clause, `gathered` for the last before the repeats are removed anyway, and else `false`.

An _estimate_ is estimate(Cost, Rows, Copies): the inferences that a call takes, the answers
that it gives, and how many of those are one and the same. It decides only what is cached.
Every test is taken to succeed: if the repeats were underrated, they could double with each layer of rules.
While a body is compiled, the estimate so far is work(Cost, Rows, Choices), where Choices has
Variables-Count for each subgoal that may bind those Variables in Count ways.

What handles errors, and what cannot be planned, is left to eval/interpreter.pl. The terms that
it needs are large, so they go into auxiliary procedures, out of the way.
*/

%!  steps_code(+Steps, +Unit, +Inputs, +Outputs, -Code, -Estimate) is det.
%
%   Code runs Steps, in a clause that is called with Inputs and answers with Outputs.

steps_code(Steps, Unit, Inputs, Outputs, Code, estimate(Cost, Rows, Copies)) :-
    ( Unit = unit(_, goal, _, _) -> End = gathered ; End = true ),
    sequence(Unit, End, [Inputs-1], Steps, Plain, work(Cost, Rows, Choices)),
    copies(Choices, Inputs-Outputs, Copies),
    Unit = unit(Base, _, At, _),
    inline_lookups(Base, At, Plain, Code).

%!  is_dear(+Estimate, +Factor) is semidet.
%
%   The call takes Factor times the work at which it pays to cache it, if it comes again.

is_dear(estimate(Cost, Rows, _), Factor) :-
    threshold(dear_inferences, Least),
    Cost >= Factor * Least * (1 + Rows/8).

copies(Choices, Kept, Copies) :-
    foldl(dropped(Kept), Choices, 1, Copies).

dropped(Kept, Variables-Count, Copies0, Copies) :-
    ( other_variables(Variables, Kept, []) -> Copies = Copies0 ; Copies is min(Copies0*Count, 1.0e12) ).

% The steps that remove repeats share one trie, which is made only if there is such a step. SWI-Prolog would
% free it only after thousands more, however large. But a recursion may be resumed after it has failed.
sequence(Unit, IsLast, Choices, Steps, Code, Work) :-
    goals(Steps, in(Unit, IsLast, Trie), work(1, 1, Choices), Work, Goals),
    conjunction(Goals, Plain),
    Unit = unit(Base, Owner, _, _),
    (   other_variables(Trie, Goals, [_])
    ->  Code = Plain
    ;   has_property(Base, Owner, recursive)
    ->  Code = ( trie_new(Trie), Plain )
    ;   enclosed(Plain, Enclosed),
        Code = ( trie_new(Trie), ( Enclosed ; trie_destroy(Trie), fail ) )
    ).

goals([], _, Work, Work, []).
goals([Step|Steps], In, Work0, Work, Goals) :-
    In = in(Unit, Last, Trie),
    ( Steps == [] -> IsLast = Last ; IsLast = false ),
    Work0 = work(Cost0, Rows0, Choices0),
    step(Step, in(Unit, IsLast, Trie), Choices0, Goal, work(Own, Count, Choices)),
    Cost is min(Cost0 + max(1, Rows0)*Own, 1.0e12),
    Rows is min(Rows0*Count, 1.0e12),
    goals(Steps, In, work(Cost, Rows, Choices), Work, More),
    (   Goal = then(Nested, Rest)
    ->  conjunction(More, Rest),
        Goals = [Nested]
    ;   Goal = if_dear(Optional)
    ->  arg(1, Work, Total),
        ( Total-Cost > 12*max(1, Rows) -> Goals = [Optional|More] ; Goals = More )
    ;   Goals = [Goal|More]
    ).

% Goal is then(Code, Rest) if the steps that follow belong inside Code, in the place of Rest.
% It is if_dear(Code) if Code is worth running only to spare those steps more than a few inferences.
step(goal(Code), _, Choices, Code, work(0, 1, Choices)).
step(indexed(Code), _, Choices, Code, work(10_000, 8, [_-8|Choices])).
step(step(Subgoal, Ground, Later, Context), in(Unit, IsLast, _), Choices0, Code, work(Cost, Rows, Choices)) :-
    arg(1, Subgoal, Term),
    ( repeats(Choices0, Term) -> Times = repeated ; Times = once ),
    ( Choices0 = [_] -> Ways = one ; Ways = many ),
    Site = site(Ground, Times-Ways, IsLast),
    subgoal(Subgoal, Unit, Site, Later-Context, Code, estimate(Own, Rows, Copies)),
    ( walks_unknown(Unit, Subgoal, Ground, Choices0) -> Cost is max(300, Own) ; Cost = Own ),
    other_variables(Term, Ground, New),
    ( Copies > 1 -> Copied = [_-Copies|Choices0] ; Copied = Choices0 ),
    ( Rows > Copies -> Count is Rows/Copies, Choices = [New-Count|Copied] ; Choices = Copied ).
step(open(step(atom(Atom, Traits, Open, Closed), Ground, Later, Context)), in(Unit, _, _), Choices,
     then(( Code, ( ground(Atom) -> Rest ; Finish ) ), Rest), Work) :-
    step(step(atom(Atom, Traits, Open, Open), Ground, Later, Context), in(Unit, false, _), Choices, Code, Work),
    step(finish([again(Atom, Traits, Closed)|Later], Context), in(Unit, false, _), Choices, Finish, _).
step(wide(Step), in(Unit, _, _), Choices, then(( is_wide(Literal) -> Finish ; Code, Rest ), Rest), Work) :-
    Step = step(test(Literal), _, Later, Context),
    step(Step, in(Unit, false, _), Choices, Code, Work),
    step(finish([test(Literal)|Later], Context), in(Unit, false, _), Choices, Finish, _).
step(finish(Subgoals, Context), in(Unit, _, _), Choices, Code, work(1000, 8, [_-8|Choices])) :-
    Goal = finish(Subgoals, Context),
    aside(Unit, unplanned, Goal, Context, Goal, Code).
step(distinct(Place, Needed), in(_, _, Trie), Choices, Code, work(0, 1, Choices)) :-
    Key =.. [seen, Place|Needed],
    copies(Choices, Needed, Copies),
    ( Copies >= 2 -> Code = if_dear(trie_insert(Trie, Key)) ; Code = true ).
step(exists(Steps), in(Unit, _, _), Choices, (Code -> true), work(Cost, 1, Choices)) :-
    sequence(Unit, false, Choices, Steps, Code, work(Cost, _, _)).
step(none(Steps), in(Unit, _, _), Choices, \+ Code, work(Cost, 1, Choices)) :-
    sequence(Unit, false, Choices, Steps, Code, work(Cost, _, _)).
step(either(Branches), in(Unit, IsLast, _), Choices0, Code, work(Cost, Rows, Choices)) :-
    maplist(sequence(Unit, IsLast, Choices0), Branches, Codes, Works),
    maplist(enclosed, Codes, Enclosed),
    semicolon_list(Code, Enclosed),
    maplist(arg(1), Works, Costs),
    maplist(arg(2), Works, Counts),
    maplist(sum_list, [Costs, Counts], [Cost, Rows]),
    widest(Works, work(_, Most, Widest)),
    ( Rows > max(1, Most) -> Overlap is Rows/max(1, Most), Choices = [_-Overlap|Widest] ; Choices = Widest ).
step(if(Condition, Then, Else), in(Unit, IsLast, _), Choices0, Code, work(Cost, Rows, Choices)) :-
    sequence(Unit, false, Choices0, Condition, If, work(Tested, Count, Chosen)),
    sequence(Unit, IsLast, Chosen, Then, ThenCode, work(ThenCost, ThenRows, ThenChoices)),
    sequence(Unit, IsLast, Choices0, Else, ElseCode, ElseWork),
    (   forall(member(Step, Condition), is_semidet(Step))
    ->  Code = ( If -> ThenCode ; ElseCode )
    ;   Code = ( If *-> ThenCode ; ElseCode )
    ),
    Found is max(1, Count)*ThenRows,
    widest([work(_, Found, ThenChoices), ElseWork], work(_, Rows, Choices)),
    arg(1, ElseWork, ElseCost),
    Cost is Tested + max(max(1, Count)*ThenCost, ElseCost).
step(aggregate(Step, Steps), in(Unit, _, _), Choices, Code, work(Cost, 1, Choices)) :-
    Step = step(call(aggregate(_, Call, Result), _, _, General), _, Later, Context),
    Unit = unit(Base, Owner, State-Last, _),
    ( General = aggregate(_, _, Aggregate, _) -> true ; arg(5, General, Aggregate) ),
    Aggregate = aggregate(Operation, _, Solution, _),
    term_variables(Call, Group),
    sequence(Unit, gathered, [Group-1], Steps, Written, work(Work, Rows, _)),
    inline_lookups(Base, State-Last, Written, Solve),
    common_variables(Solve, Solution-Step-Last-Unit, Arguments),
    auxiliary(Base, Owner, solutions, Arguments, Solve, Solutions),
    ( counts_repeats(Operation), \+ maplist(gives_each_once(Base), Steps) -> Repeats = true ; Repeats = false ),
    Plain = aggregate_value(Base, Operation, Repeats, Solution, Solutions, Value),
    Estimate = estimate(Total, 1, 1),
    Total is 20 + Work + 5*Rows,
    (   General = aggregate(_, _, _, _),
        rewriting(Base, caching),
        ( repeats(Choices, Call) ; is_dear(Estimate, 25) )
    ->  known_predicate(Base, Call, Hidden),
        component(Base, Hidden, Component),
        Goal-Cost = cached(Base, Component, State, call(value(Value), Call), Plain)-20
    ;   Goal-Cost = Plain-Total
    ),
    guarded(Unit, Goal, Step, Later-Context, Guarded),
    Code = (Guarded, Result = Value).

% The cache and the tables hold sets. A recursion that builds terms may run without them.
gives_each_once(Base, Step) :-
    (   Step = either([Steps])
    ->  maplist(gives_each_once(Base), Steps)
    ;   Step = step(atom(_, _, _, holds(Predicate, _, _, _)), _, _, _)
    ->  has_property(Base, Predicate, recursive),
        ( has_property(Base, Predicate, keeps_best) -> true ; \+ has_property(Base, Predicate, builds) )
    ;   ( is_semidet(Step) ; Step = goal(_ = _) ; Step = step(test(test(between(_, _, _))), _, _, _) )
    ->  true
    ).

% The last of Choices has the inputs of the clause. A call that is new for each choice within the clause
% is taken to be new, since the clause itself is cached if it is dear and repeats.
repeats(Choices, Term) :-
    ( append(Made, [_], Choices), Made \== [] -> Varying = Made ; Varying = Choices ),
    member(Variables-_, Varying),
    \+ other_variables(Variables, Term, []),
    !.

% A term that the clause was not called with may be of any size, so to look up the call may cost less than to walk it.
walks_unknown(unit(Base, _, _, _), Subgoal, Ground, Choices) :-
    (   Subgoal = test(Literal)
    ->  arg(1, Literal, Goal),
        list_argument(Goal, Walked)
    ;   ( Subgoal = atom(_, _, _, Goal) ; Subgoal = check(_, _, \+ Goal) ),
        Goal = holds(Predicate, _, _, Walked),
        has_property(Base, Predicate, builds)
    ),
    common_variables(Walked, Ground, Given),
    last(Choices, Inputs-_),
    other_variables(Given, Inputs, [_|_]).

% Before a `;`, the arrow of an existential test would read as an if-then-else.
enclosed(Code, Enclosed) :-
    ( Code = (_ -> _) -> Enclosed = (Code, true) ; Enclosed = Code ).

widest(Works, Widest) :-
    sort(2, @>=, Works, [Widest|_]).

is_semidet(exists(_)).
is_semidet(none(_)).
is_semidet(aggregate(_, _)).
is_semidet(step(check(_, _, _), _, _, _)).
is_semidet(step(test(Literal), Ground, _, _)) :-
    ( other_variables(Literal, Ground, []) -> true ; \+ generates(Literal) ).

subgoal(atom(_, _, _, Goal), Unit, Site, _, Code, Estimate) :-
    linked(Unit, Goal, Site, Code, Estimate).
subgoal(check(_, _, Goal), Unit, site(Ground, Reached, _), _, Code, estimate(Cost, 1, 1)) :-
    (   Goal = (\+ Call)
    ->  linked(Unit, Call, site(Ground, Reached, false), Direct, estimate(Cost, _, _)),
        Code = (\+ Direct)
    ;   Code-Cost = Goal-1
    ).
subgoal(call(required(Atom), _, _, (Check, Goal)), Unit, Site, Rest, Code, Estimate) :-
    !,
    ( Goal = (\+ _) -> Plain = check(_, _, Goal) ; Plain = atom(_, _, _, Goal) ),
    subgoal(Plain, Unit, Site, Rest, Direct, Estimate),
    arg(1, Site, Ground),
    guarded(Unit, Check, Ground-Atom, Rest, Checked),
    (   Plain = atom(_, _, _, _)
    ->  Code = ( Direct *-> true ; Checked, fail )
    ;   Code = ( Direct, Checked )
    ).
subgoal(call(Literal, _, _, Goal), Unit, site(Ground, _, _), Rest, Code, estimate(100, Rows, 1)) :-
    ( Literal = aggregate(_, _, _) -> Rows = 1 ; Rows = 8 ),
    guarded(Unit, Goal, Ground-Literal, Rest, Code).
subgoal(test(Literal), Unit, site(Ground, _, _), Later-Context, Code, estimate(2, Rows, 1)) :-
    test_code(Literal, General, Inline),
    followers(Later, Subgoals),
    arg(4, Context, Head-_),
    Blame = test_or_blame(Literal, Subgoals, Context),
    (   other_variables(General, Inline, [_])
    ->  Direct = Inline
    ;   nonvar(Inline),
        Inline = ( If -> Then ; Else )
    ->  General = Blame,                % Many variables make a clause slow, so all but the usual case goes aside.
        aside(Unit, slow, Else, Context, Ground-Literal-Head, Aside),
        Direct = ( If -> Then ; Aside )
    ;   aside(Unit, slow, Blame, Context, Ground-Literal-Head, General),
        Direct = Inline
    ),
    (   other_variables(Literal, Ground, [])
    ->  Rows = 1,
        ( generates(Literal) -> Code = (Direct -> true) ; Code = Direct )
    ;   Code = Direct,
        solutions(Literal, Rows)
    ).

% General runs any built-in, and handles its errors. Code leaves to it only what may raise one.
test_code(Literal, General, Code) :-
    Literal =.. [Sign, Goal],
    functor(Goal, Name, Arity),
    (   has_wildcard(Goal)
    ->  Code = General
    ;   builtin(Goal, arithmetic, _, _, _)
    ->  arithmetic_code(Literal, General, Code)
    ;   memberchk(Name/Arity, [ (=)/2, (\=)/2, (==)/2, (\==)/2, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2,
                                true/0, false/0, atom/1, number/1, integer/1
                              ])
    ->  ( Sign == test -> Code = Goal ; Code = (\+ Goal) )      % One side of `=` is ground, so no cycle can arise.
    ;   Sign == test
    ->  Code = catch(topdown_builtins:run_builtin(Goal), error(_, _), General)
    ;   Code = (\+ catch(topdown_builtins:run_builtin(Goal), error(_, _), \+ General))
    ).

solutions(Literal, Rows) :-
    (   Literal = test(between(Low, High, _))
    ->  ( integer(Low), integer(High) -> Rows is max(1, min(High-Low+1, 1.0e12)) ; Rows = 100 )
    ;   generates(Literal)
    ->  Rows = 8
    ;   Rows = 1
    ).

linked(unit(_, _, _, Linker), Goal, Site, Code, Estimate) :-
    (   call(Linker, Goal, Site, Direct, Own)
    ->  Code-Estimate = Direct-Own
    ;   Code-Estimate = Goal-estimate(100, 8, 1)
    ).

% An error of Goal is raised only if the rest of the body holds.
guarded(Unit, Goal, Known, Later-Context, catch(Goal, error(Formal, Place), Blame)) :-
    followers(Later, Subgoals),
    ( Known = step(call(Literal, _, _, _), Ground, _, _) -> Bound = Ground-Literal ; Bound = Known ),
    arg(4, Context, Head-_),
    Attempt = attempt(throw(error(Formal, Place)), Subgoals, Context),
    aside(Unit, error, Attempt, Context, Formal-Place-Bound-Head, Blame).

% The guards of hoisting.pl are no part of the body.
followers(Later, Subgoals) :-
    exclude(subsumes_term(call(unless(_), _, _, _)), Later, Subgoals).

% Code runs Goal, and hands it those of its variables that are in Bound, or that belong to the whole rule.
aside(unit(Base, Owner, _, _), Role, Goal, context(_, State, Mode, _, Origin), Bound, Code) :-
    ( var(Origin) -> Whole = State-Mode-Origin ; Whole = State-Mode ),
    common_variables(Goal, Bound-Whole, Variables),
    ( length(Variables, Count), Count < 100 -> Arguments = Variables ; Arguments = [Variables] ),
    auxiliary(Base, Owner, Role, Arguments, Goal, Code).
