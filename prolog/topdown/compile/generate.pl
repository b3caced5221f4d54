:- module(topdown_generate,
          [ prepare/2,                  % +Base, +Predicate
            prepare_goal/2,             % +Base, +Body
            refresh_code/1,             % +Base
            forget_code/1               % +Base
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../store/base', [register/3, set_register/3]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/expansion', [body_literals/3, hidden_role/3, implicit_rule/4, template/5]).
:- use_module('../store/reads', [has_few_facts/2]).
:- use_module('../store/rules', [known_predicate/3, predicate/3, take_change/2]).
:- use_module('../analysis/dependencies',
              [ analyse/3, analysed/2, component/3, forget_analysis/3, has_property/3, is_inline/2,
                route/3, strategy/2
              ]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [body_ends/3, forget_traits/2, predicate_template/4, traits/3]).
:- use_module(bodies, [add_body/3, forget_bodies/2, has_body/3]).
:- use_module(code, [add_code/2, remove_predicate_code/2]).
:- use_module(overriding,
              [ applies_code/4, conjunction/2, derivation_code/7, fact_code/5, implicit_origin/3
              ]).
:- use_module(recursion, [plain_recursion/2]).
:- use_module(subgoals, [table_goal/6]).

/** <module> An interpreter for each predicate

When a goal first reaches a predicate, clauses for it are added to the
relations of code.pl. For the rule

    fly(X) :- bird(X), not injured(X).

where bird/1 and injured/1 are facts, and a later state has a rule for `not fly(X)`, they are about these:

    holds(7, State, Mode, fly(X)) :-                    % 7 numbers fly/1
        key(kb, 3, State, Key),                         % the last state that mattered to it
        memo(kb, derive(7, Key, Mode, fly(X))).
    derive(7, State, Mode, fly(X)) :-
        visible(56, State, current, _, fly(X), Own, Body, Origin),      % 56 is the slot of its rules
        body(Body, 7, State, Mode, Origin),
        \+ Overridden.                                  % the same, on slot 57, for a state after Own
    body(template4(X), 7, State, _, _) :-
        ground(X), !,
        ( visible(64, State, current, _, bird(X), _, _, _) -> true ),
        \+ visible(72, State, current, _, injured(X), _, _, _).

A recursive predicate has tabled/2 in place of memo/2. On the residual route the
tabled goal ignores negation within the component, and so finds every atom that
is possible; value/5 then gives its truth. See order.pl for Mode.
*/

%!  prepare(+Base, +Predicate) is det.
%
%   Make sure that Predicate, and all below it, have code.

prepare(Base, Predicate) :-
    (   analysed(Base, Predicate)
    ->  true
    ;   set_register(Base, has_code, 1),
        analyse(Base, Predicate, New),
        forall(member(Each, New), generate(Base, Each))
    ).

%!  prepare_goal(+Base, +Body) is det.
%
%   As prepare/2, for the body term of a goal.

prepare_goal(Base, Body) :-
    (   has_body(Base, goal, Body)
    ->  true
    ;   body_literals(Base, Body, Literals),
        forall(( member(Literal, Literals),
                 literal_atom(Literal, Atom),
                 predicate(Base, Atom, Predicate)
               ),
               prepare(Base, Predicate)),
        add_body(Base, goal, Body)
    ).

%!  refresh_code(+Base) is det.
%
%   Drop the code that updates have outdated. Tables stay valid.

refresh_code(Base) :-
    forall(take_change(Base, Predicate), forget(Base, Predicate)).

%!  forget_code(+Base) is det.

forget_code(Base) :-
    forall(analysed(Base, Predicate), forget(Base, Predicate)),
    forget_traits(Base, _),
    forget_clauses(Base, _).

forget(Base, Predicate) :-
    (   analysed(Base, Predicate)
    ->  forall(forget_analysis(Base, Predicate, Each), forget_clauses(Base, Each)),
        forget_bodies(Base, goal)
    ;   true
    ).

forget_clauses(Base, Predicate) :-
    remove_predicate_code(Base, Predicate),
    forget_bodies(Base, Predicate).

generate(Base, Predicate) :-
    note_certainty(Base, Predicate),
    known_predicate(Base, Atom, Predicate),
    forall(clause_for(Base, Predicate, Atom, Clause), add_code(Base, Clause)),
    forall(predicate_template(Base, Predicate, _, Body),
           ( has_body(Base, Predicate, Body) -> true ; add_body(Base, Predicate, Body) )).

% What is certain differs between strategies. So the tables of another one cannot serve this code.
note_certainty(Base, Predicate) :-
    (   (   has_property(Base, Predicate, needs_certainty)
        ;   hidden_role(Base, Predicate, aggregated),
            route(Base, Predicate, residual)
        )
    ->  set_register(Base, needs_certainty, 1),
        forall(register(Base, other_strategy, 1), throw(topdown_other_strategy))
    ;   true
    ).

clause_for(Base, Predicate, Atom, (holds(Predicate, State, Mode, Atom) :- Code)) :-
    (   route(Base, Predicate, facts)
    ->  fact_code(Base, Predicate, State, Atom, Code)
    ;   is_inline(Base, Predicate)
    ->  implicit_origin(Base, Predicate, Origin),
        Code = inline(Predicate, State, Mode, Atom, Origin)
    ;   component(Base, Predicate, Component),
        answers_code(Base, Predicate, Key, Mode, Atom, Answers),
        Filed = (key(Base, Component, State, Key), Answers),
        (   is_view(Base, Predicate)
        ->  Code = ( ground(Atom) -> ( derive(Predicate, State, Mode, Atom) -> true ) ; Filed )
        ;   Code = Filed
        )
    ).
clause_for(Base, Predicate, _, memoises(Predicate, Component)) :-
    route(Base, Predicate, tabled),
    \+ is_inline(Base, Predicate),
    needs_no_table(Base, Predicate),
    component(Base, Predicate, Component).
clause_for(Base, Predicate, Atom, (inline(Predicate, State, Mode, Atom, Origin) :- Code)) :-
    is_inline(Base, Predicate),
    implicit_rule(Base, Predicate, Atom, Body),
    Code = body(Body, Predicate, State, Mode, Origin).
clause_for(Base, Predicate, Atom, (Head :- Code)) :-
    \+ route(Base, Predicate, facts),
    table_goal(Base, Predicate, State, Mode, Atom, Head),
    (   sure_to_end(Base, Predicate, Body),
        First = ground(Atom)
    ;   First = true
    ),
    derivation_code(Base, Predicate, State, Mode, Atom, Body, Derivation),
    (   keeps_best(Base, Predicate, Position, Best)
    ->  Improves = improves(Base, State, Position, Best, Atom)
    ;   Improves = true
    ),
    (   has_property(Base, Predicate, builds)
    ->  ( First == true -> Call = count_call(Base, Atom) ; Call = First ),
        conjunction([Call, Derivation, Improves, count_answer(Base, Atom)], Code)
    ;   conjunction([First, Derivation, Improves], Code)
    ).
clause_for(Base, Predicate, Atom,
           (derive_finally(Predicate, State, Mode, Atom) :- derive(Predicate, State, Mode, Atom))) :-
    has_property(Base, Predicate, keeps_best).
clause_for(Base, Predicate, Atom, (applies(Predicate, Sign, State, Mode, Atom, Floor, Applied) :- Code)) :-
    applies_code(Base, Predicate, applies(Sign, State, Mode, Atom, Floor, Applied), Code).

answers_code(Base, Predicate, Key, Mode, Atom, Code) :-
    table_goal(Base, Predicate, Key, Mode, Atom, Derive),
    (   has_property(Base, Predicate, keeps_best)
    ->  Find = best(Base, Predicate, Key, Mode, Atom)
    ;   needs_no_table(Base, Predicate)
    ->  Find = memo(Base, Derive)
    ;   plain_recursion(Base, Predicate)
    ->  Find = recursion(Base, Predicate, Key, Mode, Atom)
    ;   Find = tabled(Base, Derive)
    ),
    (   route(Base, Predicate, residual),
        strategy(Base, wf)
    ->  Code = ( ( ground(Atom) -> true ; Find ),
                 ( ground(Atom) -> value(Base, Predicate, Key, Atom, Value), Value \== false ; true )
               )
    ;   Code = Find
    ).

needs_no_table(Base, Predicate) :-
    \+ has_property(Base, Predicate, recursive),
    \+ has_property(Base, Predicate, keeps_best),
    rewriting(Base, memo).

% Its one rule only drops arguments of a few facts. To look those up is quicker than to find a record of it.
is_view(Base, Predicate) :-
    once(predicate_template(Base, Predicate, _, Body)),
    template(Base, Body, Head, [pos(Atom)], []),
    route(Base, Predicate, tabled),
    needs_no_table(Base, Predicate),
    \+ ( predicate_template(Base, Predicate, _, Other), Other \= Body ),
    \+ ground(Head),
    known_predicate(Base, Atom, Facts),
    route(Base, Facts, facts),
    has_few_facts(Base, Facts).

% A ground goal stops at its first proof. So where some rules may never end, the others are tried first.
sure_to_end(Base, Predicate, Body) :-
    rewriting(Base, first_proof),
    traits(Base, Predicate, traits(_, infinite([]), _)),
    \+ hidden_role(Base, Predicate, _),
    (   Body = true
    ;   predicate_template(Base, Predicate, pos, Body),
        \+ \+ ( template(Base, Body, Head, _, _), body_ends(Base, Body, Head) )
    ).
