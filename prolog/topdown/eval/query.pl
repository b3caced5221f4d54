:- module(topdown_query,
          [ evaluating/4,               % +Base, +State, +Strategy, :Goal
            check_best_tables/2,        % +Base, +State
            goal_body/4,                % +Base, +Terms, +Origin, -Body
            goal_instance/5,            % +Base, +State, +Body, +Origin, -Residue
            answers/6,                  % +Base, +State, +Terms, +Origin, +Wanted, -Answers
            answer_rows/7               % +Base, +State, +Terms, +Origin, +Wanted, -Rows, -Doubts
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../language/literals', [ordinary_body/2]).
:- use_module('../language/truth', [truth_order/2]).
:- use_module('../store/base', [register/3, set_register/3]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/expansion', [follow_library_names/3, is_library_call/2]).
:- use_module('../store/opposition', [opposed/2]).
:- use_module('../store/requirements', [is_required/2, name_moment/3]).
:- use_module('../store/retraction', [guarded/2]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../store/templates', [body_term/5, normal_goal/5]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies',
              [ analysed/2, contest/2, has_property/3, route/3, set_strategy/2, strategy/2
              ]).
:- use_module('../compile/code', [holds/4, residue/4, run_body/6]).
:- use_module('../compile/generate', [forget_code/1, prepare/2, prepare_goal/2, refresh_code/1]).
:- use_module('../compile/specialisation', [breaks_assumption/2]).
:- use_module(budget, [must_be_modest/2, reset_budget/1]).
:- use_module(externals, [begin_question/1]).
:- use_module(instances, [body_residue/5]).
:- use_module(narrowing, [has_unseen_rules/2, with_seen_rules/3]).
:- use_module(recursions, [start_recursions/1]).
:- use_module(reuse, [start_reading/1]).
:- use_module(residual, [residue_value/4]).
:- use_module(support, [link_support/1]).
:- use_module(tables, [invalidate_tables/1, with_tables/2]).

/** <module> Answering a goal
*/

:- meta_predicate
    evaluating(+, +, +, 0),
    solutions(?, 0, -).

%!  evaluating(+Base, +State, +Strategy, :Goal) is semidet.
%
%   Run Goal, which asks generated code about State, once. If it meets a
%   conflict, that predicate moves to the residual route and Goal starts again.
%   No table or code that an exception has cut short is left behind.

evaluating(Base, State, Strategy, Goal) :-
    begin_question(Base),
    catch(evaluating(Base, State, Strategy, Goal, 0), error(Formal, Place),
          narrowed(Base, State, Strategy, Goal, error(Formal, Place))).

% An error about the rules stands only if it comes again with those alone that State sees.
narrowed(Base, State, Strategy, Goal, Error) :-
    (   \+ Error \= error(_, topdown(_)),
        has_unseen_rules(Base, State)
    ->  with_seen_rules(Base, State, evaluating(Base, State, Strategy, Goal, 0))
    ;   throw(Error)
    ).

evaluating(Base, State, Strategy, Goal, Restarts) :-
    catch(attempt(Base, State, Strategy, Goal), Exception, true),
    (   var(Exception)
    ->  true
    ;   Exception = topdown_conflict(Predicate)
    ->  forall(suspect(Base, Restarts, Predicate, Each), contest(Base, Each)),
        Next is Restarts+1,
        evaluating(Base, State, Strategy, Goal, Next)
    ;   Exception == topdown_other_strategy     % the next attempt drops the tables
    ->  evaluating(Base, State, Strategy, Goal, Restarts)
    ;   name_moment(Base, State, Exception),
        throw(Exception)
    ).

% The register `busy` stays set when an attempt is cut short, however that happens.
attempt(Base, State, Strategy, Goal) :-
    register(Base, busy, Busy),
    set_register(Base, busy, 1),
    follow_library_names(Base, State, Changed),
    (   ( Busy =:= 1 ; Changed == true )
    ->  forget_code(Base),
        invalidate_tables(Base)
    ;   true
    ),
    forall(breaks_assumption(Base, State), forget_code(Base)),
    start_reading(Base),
    start_recursions(Base),
    use_strategy(Base, Strategy),
    link_support(Base),
    refresh_code(Base),
    reset_budget(Base),
    (   with_tables(Base, Goal)
    ->  set_register(Base, busy, 0)
    ;   set_register(Base, busy, 0),
        fail
    ).

% Tables hold under every semantics, unless they took atoms for certain that may differ between them.
use_strategy(Base, Strategy) :-
    (   strategy(Base, Strategy)
    ->  true
    ;   (   register(Base, needs_certainty, 1)
        ->  invalidate_tables(Base)
        ;   set_register(Base, other_strategy, 1)
        ),
        forget_code(Base),
        set_register(Base, needs_certainty, 0),
        set_strategy(Base, Strategy)
    ).

% Starting again for each of a thousand conflicts would take too long.
suspect(_, _, Predicate, Predicate).
suspect(Base, Restarts, _, Predicate) :-
    threshold(restarts, Most),
    Restarts >= Most,
    analysed(Base, Predicate),
    \+ has_property(Base, Predicate, keeps_best),
    once(( opposed(Base, Predicate)
         ; slot(Predicate, rule, pos, Slot), guarded(Base, Slot)
         )).

%!  check_best_tables(+Base, +State) is det.
%
%   Refuse a State that spoils a `min` or `max` table now, and not at its first question.
%
%   @error domain_error(best_table, Name/Arity)

check_best_tables(Base, State) :-
    (   keeps_best(Base, _, _, _)
    ->  strategy(Base, Strategy),
        evaluating(Base, State, Strategy, forall(keeps_best(Base, Predicate, _, _), prepare(Base, Predicate)))
    ;   true
    ).

%!  goal_body(+Base, +Terms, +Origin, -Body) is det.
%
%   Body is the body term, ready to run, of the conjunction of Terms. Of a
%   variable that Origin gives no name, it may find only one value.

goal_body(Base, Terms, Origin, Body) :-
    normal_goal(Base, Terms, Origin, Head, Literals),
    body_term(Base, goal, Head, Literals, Body),
    prepare_goal(Base, Body).

%!  goal_instance(+Base, +State, +Body, +Origin, -Residue) is nondet.
%
%   Body is a ground instance of a goal that holds at State if Residue does.

goal_instance(Base, State, Body, Origin, Residue) :-
    run_body(Base, Body, goal, State, closed, Origin),
    body_residue(Base, goal, State, Body, Residue).

%!  answers(+Base, +State, +Terms, +Origin, +Wanted, -Answers) is det.
%
%   Answers has Wanted-Truth, in standard order, for each instance of the
%   conjunction of Terms that is not false under wf. Where instances agree on
%   Wanted, the first in truth_order/2 speaks for them.

answers(Base, State, Terms, Origin, Wanted, Answers) :-
    answer_rows(Base, State, Terms, Origin, Wanted, Rows, Doubts),
    with_truths(Rows, 0, Doubts, Answers).

with_truths([], _, _, []).
with_truths([Row|Rows], Position, Doubts0, [Row-Truth|Answers]) :-
    (   Doubts0 = [[Position, Truth]|Doubts]
    ->  true
    ;   Truth = true,
        Doubts = Doubts0
    ),
    Next is Position+1,
    with_truths(Rows, Next, Doubts, Answers).

%!  answer_rows(+Base, +State, +Terms, +Origin, +Wanted, -Rows, -Doubts) is det.
%
%   As answers/6. Rows has the instances of Wanted, and Doubts has [Position, Truth],
%   counting from 0, for each that is not true.

answer_rows(Base, State, Terms, Origin, Wanted, Rows, Doubts) :-
    evaluating(Base, State, wf, goal_rows(Base, State, Terms, Origin, Wanted, Rows, Doubts)),
    forall(( register(Base, has_descents, 1), member(Row, Rows) ), must_be_modest(Row, Origin)).

% The commonest goal is one atom, which needs no code of its own.
goal_rows(Base, State, [Atom], _, Wanted, Rows, []) :-
    ordinary_body([Atom], [pos(_)]),
    known_predicate(Base, Atom, Predicate),
    \+ is_library_call(Base, Atom),
    \+ is_required(Base, Atom),
    (   route(Base, Predicate, Route)
    ->  true
    ;   prepare(Base, Predicate),
        route(Base, Predicate, Route)
    ),
    Route \== residual,
    !,
    solutions(Wanted, holds(Base, Predicate, State, Atom), Rows).
goal_rows(Base, State, Terms, Origin, Wanted, Rows, Doubts) :-
    goal_body(Base, Terms, Origin, Body),
    (   residue(Base, Body, goal, [])
    ->  solutions(Wanted, run_body(Base, Body, goal, State, closed, Origin), Rows),
        Doubts = []
    ;   findall(Wanted-Truth,
                ( goal_instance(Base, State, Body, Origin, Residue),
                  residue_value(Base, State, Residue, Truth),
                  Truth \== false
                ),
                Found),
        (   ( memberchk(_-undefined, Found) ; memberchk(_-contradictory, Found) )
        ->  ordered_answers(Found, Answers)
        ;   sort(Found, Answers)
        ),
        without_truths(Answers, 0, Rows, Doubts)
    ).

solutions(Wanted, Goal, Rows) :-
    (   ground(Wanted)
    ->  ( \+ Goal -> Rows = [] ; Rows = [Wanted] )
    ;   findall(Wanted, Goal, Found),
        (   compound(Wanted),
            Found = [One, Two|_],
            arg(1, One, First),
            arg(1, Two, First)
        ->  runs(Found, Runs),
            keysort(Runs, Sorted),
            group_pairs_by_key(Sorted, Groups),
            foldl(sorted_group, Groups, Rows, [])
        ;   sort(Found, Rows)
        )
    ).

% A search or a join gives the rows with the same first value together. To sort each such run
% alone compares that value once, and keeps to the processor's cache.
runs([], []).
runs([Row|Rows], [First-[Row|Run]|Runs]) :-
    arg(1, Row, First),
    run(Rows, First, Run, Rest),
    runs(Rest, Runs).

run(Rows, First, Run, Rest) :-
    (   Rows = [Row|More],
        arg(1, Row, First)
    ->  Run = [Row|Others],
        run(More, First, Others, Rest)
    ;   Run-Rest = []-Rows
    ).

sorted_group(_-Runs, Rows, Tail) :-
    ( Runs = [Found] -> true ; append(Runs, Found) ),
    sort(Found, Sorted),
    append(Sorted, Tail, Rows).

without_truths([], _, [], []).
without_truths([Row-Truth|Answers], Position, [Row|Rows], Doubts) :-
    (   Truth == true
    ->  Doubts = More
    ;   Doubts = [[Position, Truth]|More]
    ),
    Next is Position+1,
    without_truths(Answers, Next, Rows, More).

ordered_answers(Found, Answers) :-
    findall(Wanted-Order, ( member(Wanted-Truth, Found), truth_order(Truth, Order) ), Ordered),
    sort(Ordered, Sorted),
    sort(1, @<, Sorted, Best),
    findall(Wanted-Truth, ( member(Wanted-Order, Best), truth_order(Truth, Order) ), Answers).
