:- module(topdown_specialisation,
          [ is_listed/2,                % +Base, +Predicate
            has_few_templates/2,        % +Base, +Predicate
            stored_rule/4,              % +Base, +Slot, ?At, -Rule
            may_be_retracted/3,         % +Base, +Slot, +Entry
            breaks_assumption/2         % +Base, +State
          ]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module('../store/ancestry', [chain/3, seen_chain/4]).
:- use_module('../store/base', [register/3, set_register/3]).
:- use_module('../store/expansion',
              [ body_literals/3, implicit_rule/4, slot_template/3, template/5, written_literals/3
              ]).
:- use_module('../store/origins', [has_exceptions/1]).
:- use_module('../store/retraction', [guarded/2]).
:- use_module('../store/rules', [entry/4, has_partition/3, known_predicate/3, slot/4]).
:- use_module('../store/sizes', [edit_count/3, fact_count/3, is_watched/2, watch/2]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [route/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module(code, [conjunction/2]).
:- use_module(overriding, [implicit_origin/3]).

/** <module> The rules that a procedure is made of

A predicate with few entries, which seldom change, is _listed_: each entry becomes
a clause, with its constants in place. Any other has a clause for each template,
and one for its facts, which look up the entries as they run.

A procedure takes two arguments that say where it is asked, together called _At_: the
state, and the last state of the trunk that it sees. A listed entry compares its own
state with them. Even that is left out while no question has been asked at a state
before the entry's. The first such question has all code generated again.

    rate(17.5) :- 1 =< Last, \+ 2 =< Last.          or just          rate(20).
    rate(20) :- 2 =< Last.
*/

%!  is_listed(+Base, +Predicate) is semidet.
%
%   From now on, a change to the entries of Predicate outdates the code for it.

is_listed(Base, Predicate) :-
    \+ implicit_rule(Base, Predicate, _, _),
    (   is_watched(Base, Predicate)
    ->  true
    ;   rewriting(Base, specialisation),
        threshold(listed_facts, Few),
        fact_count(Base, Predicate, Facts),
        Facts =< Few,
        edit_count(Base, Predicate, Edits),
        (   slot(Predicate, rule, _, Slot),
            slot_template(Base, Slot, _)
        ->  threshold(listed_edits, Allowed)
        ;   Allowed = 0                 % Facts that have changed once are data.
        ),
        Edits =< Allowed,
        \+ ( slot(Predicate, rule, _, Own), member(Passing, [event, background]), has_partition(Base, Own, Passing) ),
        has_few_solutions(listed_entries, ( slot(Predicate, rule, _, Own), entry(Base, Own, _, _) )),
        watch(Base, Predicate)
    ).

%!  has_few_templates(+Base, +Predicate) is semidet.
%
%   A call of Predicate can afford to try each Rule of stored_rule/4.

has_few_templates(Base, Predicate) :-
    \+ route(Base, Predicate, residual),
    (   is_listed(Base, Predicate)
    ->  true
    ;   slot(Predicate, rule, pos, Slot),
        has_few_solutions(tried_templates, slot_template(Base, Slot, _))
    ).

has_few_solutions(Threshold, Goal) :-
    threshold(Threshold, Most),
    TooMany is Most+1,
    \+ call_nth(Goal, TooMany).

%!  stored_rule(+Base, +Slot, ?At, -Rule) is nondet.
%
%   Rule is rule(Entry, Literals, Parameters, Duration, Find). The generated goal Find succeeds
%   for each Entry that the state sees, and binds its Parameters. Literals is its body.

stored_rule(Base, Slot, At, rule(Entry, Literals, Parameters, Duration, Find)) :-
    slot(Predicate, rule, Sign, Slot),
    Entry = entry(Head, Own, Body, Origin),
    At = State-_,
    (   is_listed(Base, Predicate)
    ->  listed_entry(Base, Slot, At, Duration, Entry, Find),
        body_literals(Base, Body, Literals),
        Parameters = []
    ;   known_predicate(Base, Head, Predicate),
        Find = ( visible(Slot, State, current, Duration, Head, Own, Stored, Origin), Stored == true ),
        Body-Literals = true-[],
        term_variables(Head, Parameters)
    ;   slot_template(Base, Slot, Body),
        template(Base, Body, Head, Literals, Parameters),
        (   Sign == pos,
            \+ \+ implicit_rule(Base, Predicate, _, Body)
        ->  implicit_origin(Base, Predicate, Origin),
            Own-Duration-Find = 0-lasting-true
        ;   Find = visible(Slot, State, current, Duration, Head, Own, Body, Origin)
        )
    ).

% The store has the newest entries first, and clauses come in the order in which they were written.
listed_entry(Base, Slot, At, Duration, Entry, Find) :-
    findall(Own-(Stored-Each), ( entry(Base, Slot, Stored, Each), arg(2, Each, Own) ), Newest),
    reverse(Newest, Oldest),
    keysort(Oldest, Sorted),
    member(State-(Duration-Entry), Sorted),
    arg(3, Entry, Body),
    \+ \+ ( Body == true ; slot_template(Base, Slot, Body) ),
    sees_code(Base, At, State, Seen),
    (   Duration = archived(Until)
    ->  sees_code(Base, At, Until, Ended),
        Ended \== true,
        conjunction([Seen, \+ Ended], Find)
    ;   Find = Seen
    ).

sees_code(Base, Asked-Last, State, Code) :-
    (   \+ chain(Base, State, 0)
    ->  Code = sees(Base, Asked, State)
    ;   register(Base, horizon, Horizon),
        State =< Horizon,
        register(Base, asked_early, 0)
    ->  Code = true,
        register(Base, assumed, Assumed),
        Latest is max(Assumed, State),
        set_register(Base, assumed, Latest)
    ;   Code = (State =< Last)
    ).

%!  breaks_assumption(+Base, +State) is semidet.
%
%   A question is about to be asked at State. True if State lacks an entry that
%   generated code takes for granted. The caller must then forget all code.

breaks_assumption(Base, State) :-
    once(seen_chain(Base, State, 0, Last)),
    set_register(Base, horizon, Last),
    register(Base, assumed, Assumed),
    Last < Assumed,
    set_register(Base, asked_early, 1),
    set_register(Base, assumed, 0).

%!  may_be_retracted(+Base, +Slot, +Entry) is semidet.
%
%   Some instance of Entry, as stored_rule/4 gives it, may be out of force.

may_be_retracted(Base, Slot, entry(Head, _, Body, Origin)) :-
    guarded(Base, Slot),
    slot(Predicate, rule, Sign, Slot),
    \+ \+ (   \+ is_listed(Base, Predicate)
          ;   has_exceptions(Origin)
          ;   written_literals(Base, Body, Literals),
              slot(Predicate, retraction, Sign, Retractions),
              entry(Base, Retractions, _, entry(Head, _, Literals, _))
          ).
