:- module(topdown_retraction,
          [ guarded/2,                  % +Base, +Slot
            add_exceptions/2,           % +Base, +Slot
            withdrawn/5,                % +Base, +State, +Slot, +Duration, +Entry
            entry_in_force/5,           % +Base, +Slot, +State, +Scope, ?Entry
            in_force/6,                 % +Base, +State, +Slot, +Duration, +Entry, -Value
            name_value/6,               % +Base, +State, +Slot, +Atom, +Literals, -Value
            retraction/7,               % +Base, +State, +Scope, +Slot, ?Atom, ?Literals, -Entry
            latest_retraction/5,        % +Base, +State, +Slot, +Entry, -Retraction
            is_background/3,            % +Base, +Head, +Terms
            retracts_something/5        % +Base, +State, +Slot, +Atom, +Literals
          ]).
:- use_module(library(lists), [max_list/2, member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../language/literals', [normal_body/6, normal_head/3]).
:- use_module(ancestry, [before/3, linear/2]).
:- use_module(base, [cache/2, register/3]).
:- use_module(declarations, [taken_forms/2]).
:- use_module(expansion, [written_literals/3]).
:- use_module(origins, [excepted/1, has_exceptions/1]).
:- use_module(rules, [entry/4, has_partition/3, known_predicate/3, note_change/2, slot/4, visible/6]).
:- use_module(states, [dropping_rank/2, present_state/3, rank_before/3, several_parents/2, state_rank/2]).

/** <module> Which instances of a rule are in force

Leite's translation gives each ground rule R a _name_, N(R), which assertions
make true and retractions false. We keep the assertions and retractions as
they were written, variables and all, and work out the value of N(R) for the
instances that a query meets. Values are those of truth.pl.
*/

topdown_base:relation(has_exceptions(_Slot)).

%!  guarded(+Base, +Slot) is semidet.
%
%   True when some instance of a rule in Slot may be out of force.

guarded(Base, Slot) :-
    (   Base:has_exceptions(Slot)
    ->  true
    ;   uses(Base, Slot, retraction)
    ).

uses(Base, Slot, Kind) :-
    sibling(Slot, Kind, Sibling),
    \+ \+ has_partition(Base, Sibling, _).

sibling(Slot, Kind, Sibling) :-
    slot(Predicate, rule, Sign, Slot),
    slot(Predicate, Kind, Sign, Sibling).

%!  add_exceptions(+Base, +Slot) is det.
%
%   Slot is about to hold a rule with exceptions.

add_exceptions(Base, Slot) :-
    (   Base:has_exceptions(Slot)
    ->  true
    ;   note_change(Base, Slot),
        assertz(Base:has_exceptions(Slot))
    ).

%!  retraction(+Base, +State, +Scope, +Slot, ?Atom, ?Literals, -Entry) is nondet.
%
%   State sees Entry, which retracts Atom :- Literals from the rules of Slot.

retraction(Base, Asked, Scope, Slot, Atom, Literals, Entry) :-
    sibling(Slot, retraction, Retractions),
    Entry = entry(Atom, _, Literals, Origin),
    visible(Base, Retractions, Asked, Scope, _, Entry),
    \+ ( ground(Atom-Literals), excepted(Origin) ).

%!  latest_retraction(+Base, +State, +Slot, +Entry, -Retraction) is semidet.
%
%   Retraction is the latest that takes in all of Entry and is not earlier.

latest_retraction(Base, Asked, Slot, entry(Atom, State, Body, _), Latest) :-
    written_literals(Base, Body, Literals),
    findall(Other-Retraction,
            ( covering_retraction(Base, Asked, history, Slot, Atom-Literals, Retraction),
              arg(2, Retraction, Other),
              \+ before(Base, Other, State)
            ),
            Found),
    sort(1, @>=, Found, [_-Latest|_]).

covering_retraction(Base, Asked, Scope, Slot, Rule, Retraction) :-
    copy_term(Rule, Atom-Literals),
    retraction(Base, Asked, Scope, Slot, Atom, Literals, Retraction),
    Atom-Literals =@= Rule.

% Then only the latest word on a rule counts, and a retracted copy stays so.
simple(Base, Asked, Slot) :-
    linear(Base, Asked),
    \+ uses(Base, Slot, reinstatement).

%!  withdrawn(+Base, +State, +Slot, +Duration, +Entry) is semidet.
%
%   True when every instance of Entry is retracted, so its body need not run.

withdrawn(Base, Asked, Slot, Duration, entry(Atom, State, Body, _)) :-
    Body \== true,
    retractable(Duration),
    written_literals(Base, Body, Literals),
    covering_retraction(Base, Asked, current, Slot, Atom-Literals, entry(_, Later, _, Origin)),
    before(Base, State, Later),
    \+ has_exceptions(Origin),
    (   simple(Base, Asked, Slot)
    ->  true
    ;   \+ ( assertion(Base, Asked, Slot, Atom, Literals, Other),
             \+ before(Base, Other, Later)
           )
    ),
    !.

retractable(lasting).
retractable(archived(_)).

%!  entry_in_force(+Base, +Slot, +State, +Scope, ?Entry) is nondet.
%
%   State sees the rule Entry, as in visible/6, and it is not retracted as a whole. It may be overridden.

entry_in_force(Base, Slot, State, Scope, Entry) :-
    visible(Base, Slot, State, Scope, Duration, Entry),
    arg(3, Entry, Body),
    (   ground(Body)
    ->  in_force(Base, State, Slot, Duration, Entry, _)
    ;   \+ withdrawn(Base, State, Slot, Duration, Entry)
    ).

%!  in_force(+Base, +State, +Slot, +Duration, +Entry, -Value) is semidet.
%
%   The ground instance Entry is in force at State (Value `true`), or is both
%   asserted and retracted (`contradictory`).

in_force(Base, Asked, Slot, Duration, entry(Atom, State, Body, Origin), Value) :-
    \+ excepted(Origin),
    (   retractable(Duration),
        written_literals(Base, Body, Literals),
        retraction(Base, Asked, current, Slot, Atom, Literals, entry(_, Other, _, _)),
        \+ before(Base, Other, State)
    ->  \+ ( Other > State, simple(Base, Asked, Slot) ),
        name_value(Base, Asked, Slot, Atom, Literals, Value),
        Value \== false
    ;   Value = true
    ).

%!  name_value(+Base, +State, +Slot, +Atom, +Literals, -Value) is det.
%
%   Value is that of N(R) at State, for the ground rule Atom :- Literals.

name_value(Base, Asked, Slot, Atom, Literals, Value) :-
    findall(State, assertion(Base, Asked, Slot, Atom, Literals, State), Asserted),
    findall(State, retraction(Base, Asked, history, Slot, Atom, Literals, entry(_, State, _, _)), Retracted),
    decide(Base, Asked, Asserted, Retracted, Value).

assertion(Base, Asked, Slot, Atom, Literals, State) :-
    (   copy(Base, Asked, Slot, Atom, Literals, State, _)
    ;   reinstatement(Base, Asked, Slot, Atom, Literals, State)
    ).

copy(Base, Asked, Slot, Atom, Literals, State, Origin) :-
    visible(Base, Slot, Asked, history, Duration, entry(Atom, State, Body, Origin)),
    retractable(Duration),
    written_literals(Base, Body, Literals),
    \+ ( ground(Atom-Literals), excepted(Origin) ).

reinstatement(Base, Asked, Slot, Atom, Literals, State) :-
    sibling(Slot, reinstatement, Reinstatements),
    visible(Base, Reinstatements, Asked, history, _, entry(Atom, State, since(Since, Literals), Origin)),
    (   ground(Atom-Literals)
    ->  \+ excepted(Origin),
        was_in_force(Base, Since, Slot, Atom, Literals)
    ;   true
    ).

% Each reinstatement asks about the one before it, so the answers are kept.
was_in_force(Base, Since, Slot, Atom, Literals) :-
    Key = Since-in_force(Slot, Atom, Literals),
    (   cache(Base, Cache),
        trie_lookup(Cache, Key, Known)
    ->  true
    ;   ( named_before(Base, Since, Slot, Atom, Literals) -> Known = true ; Known = false ),
        forall(cache(Base, Cache), trie_update(Cache, Key, Known))
    ),
    Known == true.

% N(R) is true where the conditions of Since were asked: at its parent, or at
% the join of its parents, where their events have already been taken back.
named_before(Base, Since, Slot, Atom, Literals) :-
    findall(State,
            (   copy(Base, Since, Slot, Atom, Literals, State, _),
                State < Since
            ;   reinstatement(Base, Since, Slot, Atom, Literals, State),
                ( State < Since -> true ; several_parents(Base, Since) )
            ),
            Asserted),
    findall(State,
            ( retraction(Base, Since, history, Slot, Atom, Literals, entry(_, State, _, Origin)),
              (   State < Since
              ->  true
              ;   several_parents(Base, Since),
                  ends_event(Base, Since, Slot, Atom, Literals, Origin)
              )
            ),
            Retracted),
    decide(Base, Since, Asserted, Retracted, true).

% The retraction that ends an event comes from the command that asserted it.
ends_event(Base, Asked, Slot, Atom, Literals, origin(Source, Line, Column, _, _, _, _)) :-
    copy(Base, Asked, Slot, Atom, Literals, _, origin(Source, Line, Column, _, _, _, _)).

decide(Base, Asked, Asserted, Retracted, Value) :-
    findall(Rank, ( member(State, Asserted), state_rank(State, Rank) ), Pos),
    findall(Rank, ( member(State, Retracted), retraction_rank(Base, Asked, Asserted, State, Rank) ), Neg),
    (   linear(Base, Asked)
    ->  latest(Pos, Top),
        latest(Neg, Bar),
        outcome(Base, Top, Bar, Value)
    ;   outcome(Base, Pos, Neg, Value)
    ).

latest([], []).
latest([Rank|Ranks], [Latest]) :-
    max_list([Rank|Ranks], Latest).

retraction_rank(Base, Asked, Asserted, State, Rank) :-
    (   register(Base, drop_conflicts, 1),
        present_state(Base, Asked, Now),
        State < Now,
        memberchk(State, Asserted)
    ->  dropping_rank(State, Rank)
    ;   state_rank(State, Rank)
    ).

outcome(Base, Pos, Neg, Value) :-
    (   \+ ( member(Rank, Pos), \+ outranked(Base, Rank, Neg) )
    ->  Value = false
    ;   member(Rank, Neg),
        \+ outranked(Base, Rank, Pos)
    ->  Value = contradictory
    ;   Value = true
    ).

outranked(Base, Rank, Others) :-
    member(Other, Others),
    rank_before(Base, Rank, Other),
    !.

%!  is_background(+Base, +Head, +Terms) is semidet.
%
%   True when some instance of Head :- Terms, as written, belongs to a background rule.

is_background(Base, Head, Terms) :-
    \+ \+ ( normal_head(Head, Sign, Atom),
            known_predicate(Base, Atom, Predicate),
            slot(Predicate, rule, Sign, Slot),
            taken_forms(Base, Taken),
            normal_body(Taken, Atom, Terms, [], Literals, _),
            entry(Base, Slot, background, entry(Atom, _, Body, _)),
            written_literals(Base, Body, Literals)
          ).

%!  retracts_something(+Base, +State, +Slot, +Atom, +Literals) is semidet.
%
%   True when some instance of Atom :- Literals belongs to a rule that State
%   has or inherits, and that no earlier state has retracted.

retracts_something(Base, Asked, Slot, Atom, Literals) :-
    \+ \+ ( (   matching_rule(Base, Asked, current, Slot, Atom, Literals, State)
            ;   ground(Atom-Literals),
                linear(Base, Asked)     % so the archive has the latest copies first, and they decide
            ->  limit(4, matching_rule(Base, Asked, history, Slot, Atom, Literals, State))
            ;   matching_rule(Base, Asked, history, Slot, Atom, Literals, State)
            ),
            \+ retracted_since(Base, Asked, Slot, Atom, Literals, State)
          ).

matching_rule(Base, Asked, Scope, Slot, Atom, Literals, State) :-
    visible(Base, Slot, Asked, Scope, Duration, entry(Atom, State, Body, _)),
    retractable(Duration),
    ( Scope == history -> Duration = archived(_) ; true ),
    written_literals(Base, Body, Literals),
    acyclic_term(Atom-Literals).

retracted_since(Base, Asked, Slot, Atom, Literals, State) :-
    \+ uses(Base, Slot, reinstatement),
    covering_retraction(Base, Asked, current, Slot, Atom-Literals, entry(_, Later, _, Origin)),
    \+ has_exceptions(Origin),
    before(Base, State, Later).
