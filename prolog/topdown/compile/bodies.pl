:- module(topdown_bodies,
          [ body_clause/4,              % +Base, +Owner, +Call, -Clause
            residue_clause/4            % +Base, +Owner, +Call, -Clause
          ]).
:- use_module(library(apply), [convlist/3, include/3, maplist/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../language/literals', [literal_dependency/3]).
:- use_module('../language/terms', [other_variables/3]).
:- use_module('../store/expansion', [body_literals/3, slot_template/3, template/5]).
:- use_module('../store/opposition', [opposed/2]).
:- use_module('../store/retraction', [guarded/2]).
:- use_module('../store/rules', [predicate/3]).
:- use_module(clauses, [repeats_variable/1]).
:- use_module(code, [conjunction/2]).
:- use_module(emit, [steps_code/6]).
:- use_module(inlining, [code_at_state/4]).
:- use_module(procedures, [plain_unit/4]).
:- use_module(subgoals, [is_inner/3, leaves_residue/3]).
:- use_module(unfolding, [body_steps/7, live/6]).

/** <module> Code for one body at a time

A goal is run so, and so is a rule whose instances the solver or an explanation wants to see.
The code is for a template, and serves all the rules and goals that have it:

  - body(Body, Owner, State, Mode, Origin) runs it. There is a clause for
    each pattern of ground head variables.
  - residue(Body, Owner, Literals) gives the literals that running it cannot
    decide, as literal(Kind, Predicate, Atom, Place). Place is `lower`, or
    inner(Opposed) for a predicate of the owner's own component.
*/

%!  residue_clause(+Base, +Owner, +Call, -Clause) is det.
%!  body_clause(+Base, +Owner, +Call, -Clause) is det.
%
%   Clause is for the body term Call, whose predicates have been analysed.

residue_clause(Base, Owner, Call, (residue(Body, Owner, Found) :- !, Found = Residue)) :-
    most_general_body(Call, Body),
    body_literals(Base, Body, Literals),
    convlist(undecided(Base, Owner), Literals, Residue).

most_general_body(Instance, Body) :-
    compound_name_arity(Instance, Name, Arity),
    compound_name_arity(Body, Name, Arity).

undecided(Base, Owner, Literal, literal(Kind, Predicate, Atom, Place)) :-
    literal_dependency(Literal, Polarity, Atom),
    Polarity \== aggregated,
    predicate(Base, Atom, Predicate),
    leaves_residue(Base, Owner, Predicate),
    functor(Literal, Kind, _),
    (   \+ is_inner(Base, Owner, Predicate)
    ->  Place = lower
    ;   opposed(Base, Predicate)
    ->  Place = inner(true)
    ;   Place = inner(false)
    ).

% Nothing is known of how often a body runs, which the anonymous input stands for.
body_clause(Base, Owner, Call, (body(Body, Owner, State, Mode, Origin) :- Code)) :-
    most_general_body(Call, Body),
    template(Base, Body, Head, Literals, Parameters),
    ( Owner == goal -> Variables = [] ; other_variables(Head, Parameters, Variables) ),
    copy_term(Body-Variables, Call-Values),
    maplist(mode_guard, Values, Variables, Guards),
    include(subsumes_term(ground(_)), Guards, Bound),
    ( slot_template(Base, Slot, Body), Slot \== goal, guarded(Base, Slot) -> Counted = true ; Counted = false ),
    live(Base, Owner, Head, Literals, Counted, Live),
    body_steps(dynamic, scope(Base, Owner, State, Mode, tabled), body(Head, Literals, Body, Origin), [],
               given(Parameters, Bound), Live, Steps),
    plain_unit(Base, Owner, State-Last, Unit),
    steps_code(Steps, Unit, [_], Head, Plan, _),
    ( repeats_variable(Head) -> Check = acyclic_term(Head) ; Check = true ),
    code_at_state(Base, State-Last, Plan, Run),
    append(Guards, [!, Check], Goals),
    conjunction(Goals, Select),
    code_at_state(Base, State-_, Select, Selected),
    Code = (Selected, Run).

mode_guard(Value, Variable, Guard) :-
    (   ground(Value)
    ->  Guard = ground(Variable)
    ;   Guard = (\+ ground(Variable))
    ).
