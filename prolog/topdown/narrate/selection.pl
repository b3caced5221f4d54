:- module(topdown_selection,
          [ shown_premises/3,           % +Graph, +Premises, -Shown
            ordered_reasons/3,          % +Turns, +Step, -Reasons
            turns/2,                    % +Graph, -Turns
            is_turn/1,                  % +Reason
            latest_state/2              % +Reason, -State
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [append/3, list_to_set/2, max_list/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_values/2]).
:- use_module(graph, [graph_step/3]).

/** <module> Which premises a reader sees, and in what order

A _turn_ is a reason in which a rule or a command has taken a conclusion away, or may have.
*/

%!  is_turn(+Reason) is semidet.
%!  latest_state(+Reason, -State) is det.

is_turn(Reason) :-
    memberchk(Reason.kind, [ overridden, replaced, beaten, opposed, retracted, ended, cancelled, conflict,
                             contested, threatened
                           ]).

latest_state(Reason, State) :-
    State is max(Reason.rule.state, Reason.other.state).

%!  shown_premises(+Graph, +Premises, -Shown) is det.
%
%   Shown are Premises, with what a helper or an alternative rests on in its place.

shown_premises(Graph, Premises, Shown) :-
    empty_assoc(Passed),
    pass_over(Premises, Graph, Passed, All),
    list_to_set(All, Shown).

pass_over([], _, _, []).
pass_over([Premise|Premises], Graph, Passed, Shown) :-
    (   \+ is_passed_over(Graph, Premise)
    ->  Shown = [Premise|More],
        pass_over(Premises, Graph, Passed, More)
    ;   get_assoc(Premise.step, Passed, _)
    ->  pass_over(Premises, Graph, Passed, Shown)
    ;   put_assoc(Premise.step, Passed, true, Next),
        graph_step(Graph, Premise.step, Step),
        findall(Inner, step_premise(Step, Inner), Waiting, Premises),
        pass_over(Waiting, Graph, Next, Shown)
    ).

step_premise(Step, Premise) :-
    member(Reason, Step.reasons),
    member(Premise, Reason.rule.premises).

is_passed_over(Graph, Premise) :-
    Premise.step \== none,
    graph_step(Graph, Premise.step, Step),
    (   ( Step.role == alternatives ; Step.role == conjunction, Step.reasons = [_] )
    ->  step_premise(Step, _)
    ;   Step.role == hidden,
        \+ ( member(Reason, Step.reasons), is_turn(Reason) ),
        % Where nothing lies beneath the helper that a rule fails on, it is itself the reason.
        ( Premise.holds == true ; step_premise(Step, _) )
    ).

%!  turns(+Graph, -Turns) is det.
%
%   Turns has, for each false step, the latest state that has taken away something on which it fails.

turns(Graph, Turns) :-
    findall(State-Number,
            ( false_reason(Graph, Number, Reason), is_turn(Reason), latest_state(Reason, State) ),
            Own),
    findall(Used-Number,
            ( Own \== [], false_reason(Graph, Number, Reason), member(Premise, Reason.rule.premises),
              Used = Premise.step
            ),
            Uses),
    keysort(Uses, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Users),
    sort(0, @>=, Own, LatestFirst),
    empty_assoc(None),
    foldl(spread_turn(Users), LatestFirst, None, Turns).

false_reason(graph(Steps, _), Number, Reason) :-
    arg(Position, Steps, Step),
    Position > 1,
    Step.truth == false,
    Number is Position-1,
    member(Reason, Step.reasons).

spread_turn(Users, State-Number, Turns0, Turns) :-
    spread(Users, State, Number, Turns0, Turns).

spread(Users, State, Number, Turns0, Turns) :-
    (   get_assoc(Number, Turns0, _)
    ->  Turns = Turns0
    ;   put_assoc(Number, Turns0, State, Turns1),
        ( get_assoc(Number, Users, Numbers) -> true ; Numbers = [] ),
        foldl(spread(Users, State), Numbers, Turns1, Turns)
    ).

%!  ordered_reasons(+Turns, +Step, -Reasons) is det.
%
%   Of a false Step, those come first that lead to an override or a retraction, and of those the latest.

ordered_reasons(Turns, Step, Reasons) :-
    merged(Step.reasons, Merged),
    (   Step.truth == false
    ->  maplist(with_ordered_premises(Turns), Merged, Each),
        greatest_first(reason_turn(Turns), Each, Reasons)
    ;   Reasons = Merged
    ).

with_ordered_premises(Turns, Reason0, Reason) :-
    (   Reason0.kind == failed
    ->  greatest_first(premise_turn(Turns), Reason0.rule.premises, Premises),
        Reason = Reason0.put(rule/premises, Premises)
    ;   Reason = Reason0
    ).

:- meta_predicate greatest_first(2, +, -).

greatest_first(Key, List, Sorted) :-
    map_list_to_pairs(Key, List, Pairs),
    sort(1, @>=, Pairs, Ordered),
    pairs_values(Ordered, Sorted).

reason_turn(Turns, Reason, Rank-State) :-
    (   is_turn(Reason)
    ->  ( memberchk(Reason.kind, [ended, cancelled]) -> Rank = 0 ; Rank = 1 ),
        latest_state(Reason, State)
    ;   Rank = 0,
        maplist(premise_turn(Turns), Reason.rule.premises, States),
        max_list([0|States], State)
    ).

premise_turn(Turns, Premise, State) :-
    ( get_assoc(Premise.step, Turns, Found) -> State = Found ; State = 0 ).

% The ways in which one rule fails on single premises are told as one.
merged(Reasons, Merged) :-
    foldl(keyed_reason, Reasons, Keyed, 1, _),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(merged_group, Groups, Numbered),
    keysort(Numbered, InOrder),
    pairs_values(InOrder, Merged).

keyed_reason(Reason0, Key-(Number-Reason), Number, Next) :-
    Next is Number+1,
    Rule = Reason0.rule,
    (   Reason0.kind == failed,
        Rule.premises = [Premise]
    ->  Key = rule(Rule.place, Rule.state, Rule.text),
        (   Rule.has_variables == true,
            Premise.step == none
        ->  % The instance shows where the values of the built-in came from.
            Test = Premise.put(origin, from(Rule.instance, Reason0.other.premises)),
            Reason = Reason0.put(rule/premises, [Test])
        ;   Reason = Reason0
        )
    ;   Key-Reason = Number-Reason0
    ).

merged_group(_-[Number-First|Others], Number-Reason) :-
    findall(Premise, ( member(_-Each, Others), member(Premise, Each.rule.premises) ), Later),
    (   Later == []
    ->  Reason = First
    ;   append(First.rule.premises, Later, All),
        list_to_set(All, Premises),
        Reason = First.put(rule/premises, Premises)
    ).
