:- module(topdown_generate,
          [ prepare/2,                  % +Base, +Predicate
            prepare_goal/2,             % +Base, +Body
            refresh_code/1,             % +Base
            forget_code/1               % +Base
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(analyse,
              [ analyse/3, analysed/2, builds/2, component/3, forget_analysis/3,
                is_open/2, opposed/2, predicate_shape/4, regime/2, route/3
              ]).
:- use_module(base, [register/3]).
:- use_module(bodies, [add_body/3, forget_bodies/2, has_body/3]).
:- use_module(keys, []).
:- use_module(residual, []).
:- use_module(rules, [literal_atom/2]).
:- use_module(runaway, []).
:- use_module(settled, []).
:- use_module(shapes, [body_literals/3]).
:- use_module(standing, [guarded/2]).
:- use_module(states, [before/3]).
:- use_module(store, [known_predicate/3, opposing_slot/5, predicate/3, slot/4, take_change/2]).

/** <module> An interpreter for each predicate

When a goal first reaches a predicate, clauses for it are added to these
relations of the base. They make only the checks that the predicate needs.

  - holds(Predicate, State, Mode, Atom): Atom is true; or, on the residual
    route, is not known to be false.
  - derive(Predicate, State, Mode, Atom): the goal that is tabled. On the
    residual route it ignores negation within the component, and so finds
    every atom that is _possible_.
  - applies(Predicate, Sign, State, Mode, Atom, Floor, Rule): a rule for or
    against Atom is in force, is not older than the state Floor, and has a body
    that is not known to be false. Rule is rule(Slot, Own, Body, Origin, Standing).

See schedule.pl for Mode. Meeting an undecided conflict off the residual route
throws topdown_conflict(Predicate).
*/

topdown_base:relation(holds(_, _, _, _)).
topdown_base:relation(derive(_, _, _, _)).
topdown_base:relation(applies(_, _, _, _, _, _, _)).

%!  prepare(+Base, +Predicate) is det.
%
%   Make sure that Predicate, and all below it, have code.

prepare(Base, Predicate) :-
    analyse(Base, Predicate, New),
    forall(member(Each, New), generate(Base, Each)).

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
    forget_clauses(Base, _).

forget(Base, Predicate) :-
    (   analysed(Base, Predicate)
    ->  forall(forget_analysis(Base, Predicate, Each), forget_clauses(Base, Each)),
        forget_bodies(Base, goal)
    ;   true
    ).

forget_clauses(Base, Predicate) :-
    retractall(Base:holds(Predicate, _, _, _)),
    retractall(Base:derive(Predicate, _, _, _)),
    retractall(Base:applies(Predicate, _, _, _, _, _, _)),
    forget_bodies(Base, Predicate).

generate(Base, Predicate) :-
    route(Base, Predicate, Route),
    known_predicate(Base, Atom, Predicate),
    forall(clause_for(Route, Base, Predicate, Atom, Clause), assertz(Base:Clause)),
    forall(predicate_shape(Base, Predicate, _, Body), add_body(Base, Predicate, Body)).

clause_for(facts, Base, Predicate, Atom, (holds(Predicate, State, Mode, Atom) :- Code)) :-
    derivation(facts, Base, Predicate, State, Mode, Atom, Code).
clause_for(Route, Base, Predicate, Atom, (holds(Predicate, State, Mode, Atom) :- Find, Code)) :-
    Route \== facts,
    component(Base, Predicate, Component),
    Find = topdown_keys:key(Base, Component, State, Key),
    Table = topdown_tables:tabled(Base, derive(Predicate, Key, Mode, Atom)),
    (   Route == residual,
        regime(Base, wf)
    ->  Code = ( ( ground(Atom) -> true ; Table ),
                 (   ground(Atom)
                 ->  topdown_residual:value(Base, Predicate, Key, Atom, Value),
                     Value =\= 0
                 ;   true
                 ) )
    ;   Code = Table
    ).
clause_for(Route, Base, Predicate, Atom, (derive(Predicate, State, Mode, Atom) :- Code)) :-
    Route \== facts,
    derivation(Route, Base, Predicate, State, Mode, Atom, Derivation),
    (   builds(Base, Predicate)
    ->  Code = (topdown_runaway:count_call(Atom), Derivation, topdown_runaway:count_answer(Atom))
    ;   Code = Derivation
    ).
clause_for(Route, Base, Predicate, Atom, (Head :- Code)) :-
    Head = applies(Predicate, Sign, State, Mode, Atom, Floor, rule(Slot, Own, Body, Origin, Standing)),
    scope(Base, Route, Scope),
    Visible = visible(Slot, State, Scope, Life, Written, Own, Body, Origin),
    (   Sign-Written = pos-Atom,
        slot(Predicate, rule, pos, Slot),
        Find = Visible
    ;   Sign = neg,
        opposing_slot(Base, Predicate, Atom, Slot, Written),
        Find = ( Visible, ( Own >= Floor -> true ; \+ topdown_states:sees(Base, Floor, Own) ) )
    ),
    (   Route == facts
    ->  Run = true
    ;   Run = ( Body == true -> true ; body(Body, Predicate, State, Mode, Origin) )
    ),
    (   guarded(Base, Slot)
    ->  Entry = entry(Written, Own, Body, Origin),
        Code = ( Find,
                 \+ topdown_standing:withdrawn(Base, State, Slot, Life, Entry),
                 Run,
                 (   ground(Atom)
                 ->  topdown_standing:standing(Base, State, Slot, Life, Entry, Standing)
                 ;   Standing = 3
                 ) )
    ;   Standing = 3,
        Code = (Find, Run)
    ).

% The archive knows only what has no effect under wf, with conflicts kept.
scope(Base, Route, Scope) :-
    (   Route == residual,
        \+ ( regime(Base, wf), register(Base, drop_conflicts, 0) )
    ->  Scope = history
    ;   Scope = current
    ).

derivation(Route, Base, Predicate, State, Mode, Atom, Code) :-
    Applies = applies(Predicate, pos, State, Mode, Atom, 0, rule(_, Own, _, _, Standing)),
    Threat = applies(Predicate, neg, State, closed, Atom, Own, rule(_, Other, _, _, Firm)),
    Stands = ( Standing == 3 -> true ; throw(topdown_conflict(Predicate)) ),
    (   opposed(Base, Predicate)
    ->  Check = (   Threat
                ->  \+ ( Firm == 3, topdown_states:before(Base, Own, Other) ),
                    topdown_generate:overridden_or_conflict(Base, Predicate, State, Atom, Own)
                ;   Stands
                )
    ;   Check = Stands
    ),
    (   Route == residual
    ->  (   opposed(Base, Predicate)
        ->  Code = ( Applies, \+ ( ground(Atom), topdown_settled:settled(Base, State, Atom, neg) ) )
        ;   Code = Applies
        )
    ;   is_open(Base, Predicate)
    ->  Code = ( Applies, ( ground(Atom) -> Check ; true ) )
    ;   Code = (Applies, Check)
    ).

:- public overridden_or_conflict/5.

% Never succeeds.
overridden_or_conflict(Base, Predicate, State, Atom, Own) :-
    \+ ( Base:applies(Predicate, neg, State, closed, Atom, Own, rule(_, Later, _, _, 3)),
         before(Base, Own, Later)
       ),
    throw(topdown_conflict(Predicate)).
