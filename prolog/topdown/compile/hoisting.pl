:- module(topdown_hoisting,
          [ overriders/5,               % +Scope, +At, +Rule, -Subgoals, -Threatened
            threat_code/5               % +Scope, +Head, +Own, +Inputs, -Code
          ]).
:- use_module(library(apply), [exclude/3, foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../language/terms', [atom_arguments/2, common_variables/3, findall_sharing/4, other_variables/3]).
:- use_module('../store/ancestry', [before/3, sees/3]).
:- use_module('../store/declarations', [functional/2]).
:- use_module('../store/expansion', [slot_template/3, template/5]).
:- use_module('../store/opposition', [opposed/2, opposing_slot/6]).
:- use_module('../store/requirements', [is_required/2]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [route/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module(specialisation, [is_listed/2, may_be_retracted/3, stored_rule/4]).
:- use_module(unfolding, [body_steps/7]).

/** <module> Overriding, worked out when a rule is compiled

    access(U,D) :- member(U,G), grant(G,D).
    #state.
    not access(U,D) :- suspended(U).

Where the rules on both sides are listed, we know which is the later. So each rule that
overrides this one becomes a guard in its body, and runs as soon as its variables are bound:

    access(U,D) :- \+ suspended(U), member(U,G), grant(G,D).

A rule against that is neither earlier nor later, or that may be retracted, is a _threat_.
Only then does the rule need the general check of overriding.pl.
*/

%!  overriders(+Scope, +At, +Rule, -Subgoals, -Threatened) is semidet.
%
%   Rule (specialisation.pl) is not overridden if the Subgoals succeed and Threatened is `false`.
%   Fails if that cannot be worked out now.

overriders(Scope, At, Rule, Subgoals, Threatened) :-
    Scope = scope(Base, Predicate, _, _, _),
    rewriting(Base, hoisting),
    is_listed(Base, Predicate),
    forall(( opposing_slot(Base, Predicate, _, Slot, _, _), slot(Other, _, _, Slot) ), is_listed(Base, Other)),
    Rule = rule(entry(Head, Own, _, _), _, _, Duration, _),
    findall_sharing(At-Head, Opponent, opponent(Base, Predicate, At, Head-Own, Duration, Opponent), Opponents),
    partition(overrides(Base, Own), Opponents, Later, Threats),
    ( Threats == [] -> Threatened = false ; Threatened = true ),
    length(Later, Count),
    threshold(hoisted_rules, Most),
    Count =< Most,
    maplist(guard(Scope, Head), Later, Subgoals).

% No state sees both a rule that was archived and one that came after it was.
opponent(Base, Predicate, At, Head-Own, Duration, opponent(Slot, Written, Differs, Rule)) :-
    opposing_slot(Base, Predicate, Head, Slot, Written, Differs),
    stored_rule(Base, Slot, At, Rule),
    arg(1, Rule, entry(Against, Other, _, _)),
    \+ \+ ( unify_with_occurs_check(Against, Written), Differs ),
    \+ before(Base, Other, Own),
    \+ ( Duration = archived(Until), sees(Base, Other, Until) ).

overrides(Base, Own, opponent(Slot, _, _, rule(Entry, _, _, _, _))) :-
    arg(2, Entry, Other),
    before(Base, Own, Other),
    \+ may_be_retracted(Base, Slot, Entry).

% A body that reads only facts, none of them required, raises no error. So it may run for an atom that no rule gives.
guard(Scope, Head, opponent(_, Written, Differs, Rule), call(unless(Inputs), Inputs, Class, unless(Steps))) :-
    Rule = rule(entry(Against, _, _, Origin), Literals, _, _, Find),
    maplist(atom_arguments, [Written, Against], [Arguments, Parts]),
    foldl(match(Head), Arguments, Parts, Matches, Own),
    ( Differs = (New \== Old) -> Own = [test(New \= Old)|Literals] ; Own = Literals ),
    common_variables(Head, Matches, Inputs),
    arg(1, Scope, Base),
    ( exclude(reads_facts(Base), Literals, []) -> Class = filter ; Class = last ),
    body_steps(static, Scope, body(Against, Matches, Matches, Origin), [], Inputs, live([]), Planned),
    Steps = [goal(Find)|Planned].

match(Head, Argument, Part) -->
    (   { Argument == Part
        ; member(Variable, [Part, Argument]), var(Variable), other_variables(Variable, Head, [_])
        }
    ->  { Argument = Part }
    ;   [test(Part = Argument)]
    ).

%!  threat_code(+Scope, +Head, +Own, +Inputs, -Code) is semidet.
%
%   Code can run before the body of a rule of the state Own, and fails if no rule against Head applies to
%   any of its answers. That is so if the rules against read only facts, and only by the call's Inputs.

threat_code(scope(Base, Predicate, State, _, _), Head, Own, Inputs,
            applies(Predicate, neg, State, open, Head, Own, _)) :-
    rewriting(Base, hoisting),
    opposed(Base, Predicate),
    \+ functional(Base, Predicate),
    \+ other_variables(Head, Inputs, []),
    forall(( opposing_slot(Base, Predicate, Head, Slot, Written, _),
             slot_template(Base, Slot, Body),
             template(Base, Body, Written, Literals, _)
           ),
           ( exclude(reads_facts(Base), Literals, []),
             common_variables(Written, Literals, Used),
             other_variables(Used, Inputs, [])
           )).

reads_facts(Base, Literal) :-
    literal_atom(Literal, Atom),
    known_predicate(Base, Atom, Callee),
    route(Base, Callee, facts),
    \+ is_required(Base, Atom).
