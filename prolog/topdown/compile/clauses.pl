:- module(topdown_clauses,
          [ predicate_clauses/4,        % +Scope, +At, +Pattern, -Clauses
            repeats_variable/1          % +Term
          ]).
:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(library(lists), [append/2, same_length/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../language/terms', [bind_variables/2, findall_sharing/4]).
:- use_module('../store/opposition', [opposed/2]).
:- use_module('../store/rules', [slot/4]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [body_ends/3, is_finite/2]).
:- use_module(code, [conjunction/2]).
:- use_module(descent, [recursive_call/3]).
:- use_module(hoisting, [overriders/5, threat_code/5]).
:- use_module(merging, [merged_clauses/2]).
:- use_module(overriding, [overriding_code/7, retraction_code/8]).
:- use_module(patterns, [pattern_call/4]).
:- use_module(propagation, [propagated/3]).
:- use_module(specialisation, [may_be_retracted/3, stored_rule/4]).
:- use_module(unfolding, [body_steps/7, live/6]).

/** <module> From the rules of a predicate to planned clauses

This is the pipeline of rewritings: the rules are specialised, take in the values of parameters, get guards
for what overrides them, are planned, have their compound bodies unfolded, and are put in order and merged.
*/

%!  predicate_clauses(+Scope, +At, +Pattern, -Clauses) is det.
%
%   Clauses, each clause(Inputs, Outputs, Steps), answer the calls with Pattern of the owner of Scope (unfolding.pl).

predicate_clauses(Scope, At, Pattern, Clauses) :-
    findall_sharing(At, Rank-Clause, ranked_clause(Scope, At, Pattern, Rank, Clause), Ranked),
    keysort(Ranked, Sorted),
    pairs_values(Sorted, Separate),
    arg(1, Scope, Base),
    (   rewriting(Base, merging)
    ->  merged_clauses(Separate, Clauses)
    ;   Clauses = Separate
    ).

ranked_clause(Scope, At, Pattern, Rank, clause(Inputs, Outputs, Steps)) :-
    Scope = scope(Base, Predicate, _, _, _),
    slot(Predicate, rule, pos, Slot),
    stored_rule(Base, Slot, At, rule(Entry, Written, Parameters, Duration, Find)),
    exclude(propagated(Base, At), Written, Literals),
    Rule = rule(Entry, Literals, Parameters, Duration, Find),
    Entry = entry(Head, _, Body, _),
    pattern_call(Pattern, Head, Inputs, Outputs),
    rule_steps(Scope, At, Slot, Rule, Inputs, Steps),
    rank(Base, Predicate, Body, Inputs, Steps, Rank).

rule_steps(Scope, At, Slot, Rule, Inputs, Steps) :-
    Scope = scope(Base, Predicate, State, _, _),
    Rule = rule(Entry, Literals, Parameters, Duration, Find),
    Entry = entry(Head, Own, Body, Origin),
    (   may_be_retracted(Base, Slot, Entry)
    ->  retraction_code(Base, State, Slot, Duration, Entry, Before, After, Force),
        Counted = true
    ;   Before-After-Force-Counted = true-true-true-false
    ),
    live(Base, Predicate, Head, Literals, Counted, Live),
    Plan = body_steps(Kind, Scope, body(Head, Literals, Body, Origin), Guards, given(Parameters, Inputs), Live),
    (   opposed(Base, Predicate),
        overriders(Scope, At, Rule, Guards, Threatened),
        Kind = static,
        call(Plan, Planned)
    ->  true
    ;   Kind-Guards-Threatened = (dynamic)-[]-true,
        call(Plan, Planned)
    ),
    (   Threatened-Counted == false-false
    ->  Look-Check = true-true
    ;   overriding_code(Base, Predicate, State, Head, Own, Force, General),
        (   Counted == false,
            Literals \== [],
            threat_code(Scope, Head, Own, Inputs, Threat)
        ->  Look-Check = ( \+ Threat -> Clear = true ; Clear = false )-( Clear == true -> true ; General )
        ;   Look-Check = true-General
        )
    ),
    ( \+ ( bind_variables(Inputs, bound), repeats_variable(Head) ) -> Acyclic = true ; Acyclic = acyclic_term(Head) ),
    maplist(goal_steps, [[Find, Acyclic, Before, Look], [After, Check]], [First, Last]),
    (   Last \== [],
        ( memberchk(open(_), Planned) ; memberchk(wide(_), Planned) )
    ->  append([First, [either([Planned])], Last], Steps)       % Such a step takes over the rest of its list.
    ;   append([First, Planned, Last], Steps)
    ).

goal_steps(Goals, Steps) :-
    conjunction(Goals, Code),
    ( Code == true -> Steps = [] ; Steps = [goal(Code)] ).

% A ground goal stops at its first proof, so the rules that are sure to end come first. That also
% lets the recursive call of the last clause be a jump.
rank(Base, Predicate, Body, Inputs, Steps, Rank) :-
    (   \+ rewriting(Base, first_proof)
    ->  Rank = 0
    ;   recursive_call(Steps, _, _)
    ->  Rank = 2
    ;   ( Body == true ; is_finite(Base, Predicate) ; body_ends(Base, Body, Inputs) )
    ->  Rank = 0
    ;   Rank = 1
    ).

%!  repeats_variable(+Term) is semidet.
%
%   Only such a head can unify with a call into a cyclic term.

repeats_variable(Term) :-
    term_variables(Term, Variables),
    term_singletons(Term, Singletons),
    \+ same_length(Variables, Singletons).
