:- module(topdown_descent,
          [ recursion_kind/3,           % +Pattern, +Clauses, -Kind
            recursive_call/3            % +Steps, -Atom, -Ground
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, nth1/3, select/3]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module('../language/terms', [atom_arguments/2, other_variables/3]).
:- use_module(order, [generates/1]).
:- use_module(patterns, [call_pattern/3, pattern_call/4]).
:- use_module(unfolding, [inner_steps/2]).

/** <module> Whether a recursion is sure to end, and to make each call once

An input is a _measure_ if no recursive call makes it larger. It gets smaller when the call
takes a part of it, or counts it toward a bound:

    size([_|T], N) :- size(T, M), N is M+1.
    down(N) :- N > 0, M is N-1, down(M).

The kinds of recursion, from the safest, are

  - `linear`: it is measured, no call can be reached in two ways, and no answers multiply. It needs no record at all;
  - `measured`: each call makes a measure smaller, so there is no cycle;
  - `finite`: each input of a call is stored data, or a part of an input;
  - `growing`: it may make ever new calls.
*/

%!  recursion_kind(+Pattern, +Clauses, -Kind) is det.
%
%   Clauses (merging.pl) answer the calls with Pattern.

recursion_kind(Pattern, Clauses, Kind) :-
    (   \+ ( member(clause(_, _, Steps), Clauses), any_step(Steps, Step), is_unplanned(Step) ),
        \+ call_nth(( member(clause(_, _, Steps), Clauses), path(Steps, _, []) ), 200)
    ->  findall(Changes, call_changes(Pattern, Clauses, Changes), Calls),
        (   is_measured(Calls)
        ->  ( is_linear(Pattern, Clauses), \+ only_counts(Calls) -> Kind = linear ; Kind = measured )
        ;   forall(( member(Changes, Calls), member(Change, Changes) ), memberchk(Change, [same, part, data]))
        ->  Kind = finite
        ;   Kind = growing
        )
    ;   Kind = growing
    ).

any_step(Steps, Step) :-
    member(Each, Steps),
    (   Step = Each
    ;   inner_steps(Each, Lists),
        member(Inner, Lists),
        any_step(Inner, Step)
    ).

is_unplanned(finish(_, _)).
is_unplanned(open(_)).
is_unplanned(indexed(_)).
is_unplanned(step(atom(_, traits(_, _, inner), _, Goal), _, _, _)) :-
    \+ is_tabled(Goal).
is_unplanned(step(call(_, _, _, recursive_aggregate(_, _, _, _, _, _)), _, _, _)).

is_tabled(tabled(_, _)).
is_tabled(completed(_, _, _, tabled(_, _))).

%!  recursive_call(+Steps, -Atom, -Ground) is nondet.
%
%   Steps call Atom, of their owner's component, where the variables of Ground are ground.

recursive_call(Steps, Atom, Ground) :-
    any_step(Steps, step(atom(Atom, traits(_, _, inner), _, _), Ground, _, _)).

% A path has the plain steps of one way through a clause, and choice(Branch) where it had another way.
path([]) -->
    [].
path([Step|Steps]) -->
    (   { Step = if(Condition, Then, Else) }
    ->  ( path(Condition), path(Then) ; denied(Condition), path(Else) )
    ;   { Step = either(Branches) }
    ->  { select(Branch, Branches, Others) },
        ( { Others == [] } -> [] ; [choice(Branch)] ),
        path(Branch)
    ;   { Step = aggregate(_, Inner), recursive_call(Inner, _, _) }
    ->  path(Inner)
    ;   { Step = wide(Plain) }
    ->  [Plain]
    ;   [Step]
    ),
    path(Steps).

denied(Condition) -->
    ( { Condition = [step(test(test(Goal)), _, _, _)] } -> [step(test(fails(Goal)), _, _, _)] ; [] ).

% Changes has same, part, down, up, data or other for each input of a recursive call.
% One that builds a term round an output has `other` besides.
call_changes(Pattern, Clauses, Changes) :-
    member(clause(Inputs, _, Steps), Clauses),
    path(Steps, Path, []),
    append(Before, [Step|_], Path),
    recursive_call([Step], Atom, Ground),
    call_pattern(Atom, Ground, Called),
    pattern_call(Called, Atom, Arguments, _),
    (   Called == Pattern
    ->  maplist(change(Before, Inputs-Arguments), Inputs, Arguments, Own)
    ;   maplist(source(Before, Inputs), Arguments, Own)
    ),
    atom_arguments(Called, Marks),
    ( member(Mark, Marks), compound(Mark) -> append(Own, [other], Changes) ; Changes = Own ).

change(Path, Inputs-Arguments, Input, Argument, Change) :-
    (   Argument == Input
    ->  Change = same
    ;   ( Whole = Input ; built_in(Path, test(Left = Whole)), Left == Input ),
        Whole \== Argument,
        sub_var(Argument, Whole)
    ->  Change = part
    ;   counted(Path, Input, Argument, Direction),
        bound(Path, Input, Direction, Bound),
        term_variables(Bound, Variables),
        forall(member(Variable, Variables), is_handed_on(Inputs, Arguments, Variable))
    ->  Change = Direction
    ;   source(Path, Inputs, Argument, Change)
    ).

built_in(Path, Literal) :-
    member(step(test(Literal), _, _, _), Path).

counted(Path, Input, Argument, Direction) :-
    built_in(Path, test(Result is Expression)),
    Result == Argument,
    compound(Expression),
    compound_name_arguments(Expression, Name, [Start, Step]),
    Start == Input,
    integer(Step),
    Step > 0,
    memberchk(Name-Direction, [(-)-down, (+)-up]).

bound(Path, Input, Direction, Bound) :-
    built_in(Path, Literal),
    Literal =.. [Sign, Goal],
    compound(Goal),
    compound_name_arguments(Goal, Name, [Left, Right]),
    ( memberchk(Name, [<, =<]) -> Sides = Left-Right ; memberchk(Name, [>, >=]), Sides = Right-Left ),
    ( Sign == test -> Sides = Low-High ; Sides = High-Low ),
    ( Direction == down -> Own-Bound = High-Low ; Own-Bound = Low-High ),
    Own == Input.

is_handed_on(Inputs, Arguments, Variable) :-
    nth1(Position, Inputs, Input),
    Input == Variable,
    nth1(Position, Arguments, Argument),
    Argument == Variable.

source(Path, Inputs, Argument, Source) :-
    (   (   ground(Argument)
        ;   var(Argument),
            (   sub_var(Argument, Inputs)
            ;   member(step(atom(Atom, traits(_, finite, size(_, _, _)), _, _), Ground, _, _), Path),
                other_variables(Atom, Ground, Found),
                sub_var(Argument, Found)
            )
        )
    ->  Source = data
    ;   Source = other
    ).

% Some inputs change in one way or not at all, and each call changes one of them.
is_measured(Calls) :-
    forall(member(Changes, Calls),
           ( nth1(Position, Changes, Change),
             memberchk(Change, [part, down, up]),
             forall(member(Others, Calls), ( nth1(Position, Others, Other), memberchk(Other, [same, Change]) ))
           )).

% The sum up to N is a part of the sum up to N+1, so separate descents may repeat each other.
only_counts(Calls) :-
    Calls \== [],
    forall(( member(Changes, Calls), member(Change, Changes) ), memberchk(Change, [same, down, up])).

% Where a clause has several recursive calls, even the choices of the clauses that end the recursion multiply.
is_linear(Pattern, Clauses) :-
    include(recurses, Clauses, Recursive),
    \+ overlap(Recursive),
    \+ ( member(clause(_, _, Steps), Recursive), any_step(Steps, Step), branches(Step) ),
    \+ ( clause_path(Recursive, Inputs, Path), \+ is_single(Pattern, Inputs, Path) ),
    (   clause_path(Recursive, _, Forking),
        call_nth(recursive_call(Forking, _, _), 2)
    ->  \+ overlap(Clauses),
        \+ ( clause_path(Clauses, _, Path), member(Step, Path), ( Step = choice(_) ; chooses(Step) ) )
    ;   true
    ).

clause_path(Clauses, Inputs, Path) :-
    member(clause(Inputs, _, Steps), Clauses),
    path(Steps, Path, []).

overlap(Clauses) :-
    select(clause(Inputs, _, _), Clauses, Others),
    copy_term(Inputs, Copy),
    memberchk(clause(Copy, _, _), Others).

recurses(clause(_, _, Steps)) :-
    \+ \+ recursive_call(Steps, _, _).

branches(either(Branches)) :-
    select(One, Branches, Others),
    recursive_call(One, _, _),
    member(Other, Others),
    recursive_call(Other, _, _).

% The path makes no choice beside its recursive calls. If it has several, they take different parts of the input.
is_single(Pattern, Inputs, Path) :-
    \+ ( recursive_call(Path, _, _), member(Step, Path), chooses(Step) ),
    foldl(call_inputs(Pattern), Path, Calls, []),
    (   Calls = [_, _|_]
    ->  nth1(Position, Inputs, Whole),
        maplist(nth1(Position), Calls, Parts),
        term_variables(Parts, Distinct),
        Distinct == Parts,
        other_variables(Parts, Whole, [])
    ;   true
    ).

call_inputs(Pattern, Step) -->
    ( { recursive_call([Step], Atom, _) } -> { pattern_call(Pattern, Atom, Inputs, _) }, [Inputs] ; [] ).

chooses(choice(Branch)) :-
    \+ recursive_call(Branch, _, _).
chooses(goal(Code)) :-                  % Several entries may have the same template.
    comma_list(Code, [visible(_, _, _, _, _, _, _, _)|_]).
chooses(step(Subgoal, Ground, _, _)) :-
    arg(1, Subgoal, Term),
    \+ other_variables(Term, Ground, []),
    (   Subgoal = test(Literal)
    ->  generates(Literal)
    ;   Subgoal = atom(_, traits(_, _, Size), _, _)
    ->  Size \== inner
    ;   Subgoal = call(external(_, _), _, _, _)
    ).
