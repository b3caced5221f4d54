:- module(topdown_wording,
          [ title/3,                    % +Graph, +Introduction, -Lines
            heading/2,                  % +Step, -Line
            test_line/2,                % +Premise, -Line
            fact_line/4,                % +Graph, +Step, -Line, -State
            step_words/6,               % +Graph, +Turns, +Step, -Ending, -Remarks, -Passages
            needs_explaining/1          % +Premise
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/3, partition/4]).
:- use_module(library(lists), [append/2, append/3, last/2, member/2, sum_list/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../language/text', [goal_text/3]).
:- use_module(citing, [code_line/2, command_line/5, counted/3, place_line/3, rule_lines/5, state_text/3]).
:- use_module(graph, [graph_step/3, has_property/2]).
:- use_module(selection, [is_turn/1, latest_state/2, ordered_reasons/3, shown_premises/3]).

/** <module> The words for each kind of reason

A _passage_ is a dict with some `lines` about a rule, and the `premises` to explain
under them, of which any built-in is false. It also has

  - conditions: Introduction-Account for the condition of each command that it cites;
  - solutions: how many solutions of an aggregate it stands for;
  - rule, turned_at and latest, which are for folding.pl: the citation of a rule that
    holds, the state of a turn (selection.pl), and the latest state that it mentions.
*/

mixed('an undefined and a contradictory premise are false together').

link(overridden, 'is overridden by ').
link(replaced, 'is replaced by ').
link(beaten, 'is beaten by ').

% Quoting a longer instance or literal would hide more than it explains.
is_short(Text) :-
    atom_length(Text, Length),
    Length < 50.

%!  title(+Graph, +Introduction, -Lines) is det.
%
%   Lines have the answer, and under a stable semantics the model that the rest is about.

title(Graph, Introduction, [First|Lines]) :-
    graph_step(Graph, 0, Goal),
    has_property(Graph, truth(Truth)),
    has_property(Graph, state(State)),
    ( Goal.role == conjunction -> format(atom(Subject), '(~w)', [Goal.atom]) ; Subject = Goal.atom ),
    verdict(Subject, Truth, Verdict),
    state_text(Graph, State, At),
    findall(plain-Text, extent(Graph, Truth, Text), Extent),
    append([[plain-Introduction], Verdict, [plain-' at ', plain-At], Extent], First),
    findall(Line, subtitle(Graph, Introduction, Goal, Line), Lines).

verdict(Subject, Truth, [atom-Subject, plain-' is ', Truth-Truth]).

extent(Graph, Truth, Text) :-
    has_property(Graph, model(_, _)),
    has_property(Graph, semantics(Semantics)),
    once(member(Truth-Format, [true-'every ~w model', false-'no ~w model', _-'some ~w models but not all'])),
    format(atom(Text), ': it holds in ~@', [format(Format, [Semantics])]).

subtitle(Graph, '', _, [note-'one instance of ', note-Goal]) :-
    has_property(Graph, instance_of(Text)),
    normalize_space(atom(Goal), Text).
subtitle(Graph, _, Goal, [plain-Mixed]) :-
    has_property(Graph, truth(false)),
    once(( member(Reason, Goal.reasons), is_mixed(Graph, Reason) )),
    mixed(Mixed).
subtitle(Graph, _, _, Line) :-
    has_property(Graph, model(With, Without)),
    findall(Side, ( member(Word-Atoms, ['with '-With, 'without '-Without]), listed(Word, Atoms, Side) ), Sides),
    (   Sides = [First, Second]
    ->  append([[plain-'in a model '], First, [plain-', and '], Second], Line)
    ;   Sides = [Only]
    ->  Line = [plain-'in a model '|Only]
    ;   Line = [note-'the reasons are the same in every model']
    ).

listed(Word, Atoms, [plain-Word, atom-Text, plain-More]) :-
    Atoms \== [],
    first(8, Atoms, Shown, Rest),
    goal_text(Shown, [], Text),
    ( Rest > 0 -> counted(Rest, ' and ~w more', More) ; More = '' ).

first(Count, List, First, Rest) :-
    findall(Element, limit(Count, member(Element, List)), First),
    length(List, Length),
    Rest is max(0, Length-Count).

%!  heading(+Step, -Line) is det.
%!  test_line(+Premise, -Line) is det.
%
%   Line stands for Step, or for the built-in Premise, which does not hold.

heading(Step, Line) :-
    (   Step.role-Step.truth == aggregate-true
    ->  Line = [atom-Step.atom]
    ;   verdict(Step.atom, Step.truth, Line)
    ).

test_line(Premise, Line) :-
    Line = [atom-Premise.literal, false-' does not hold'|Where],
    (   Premise.origin = from(Instance, []),
        is_short(Instance)
    ->  code_line(Instance, Code),
        Where = [plain-' in '|Code]
    ;   Where = []
    ).

%!  fact_line(+Graph, +Step, -Line, -State) is semidet.
%
%   Line says all about an atom that is simply written down in State, or that the host supplies.

fact_line(Graph, Step, Line, State) :-
    Line = [atom-Step.atom, plain-' is '|Rest],
    Step.truth == true,
    Step.reasons = [Reason|_],
    Rule = Reason.rule,
    State = Rule.state,
    (   Rule.source == external
    ->  Rest = [true-'an external\'s answer']
    ;   _{is_fact: true, command: none, has_variables: false} :< Rule,
        place_line(Graph, Rule, Place),
        Rest = [true-'a fact'|Place]
    ).

%!  step_words(+Graph, +Turns, +Step, -Ending, -Remarks, -Passages) is det.
%
%   Of Step we say the Ending of its heading, the lines Remarks under that, and a passage for each rule.

step_words(Graph, Turns, Step, Ending, Remarks, Passages) :-
    (   Step.truth == undefined,
        has_property(Graph, model(_, _))
    ->  Ending-Remarks-Passages = ' here: the goal does not depend on it'-[]-[]
    ;   \+ memberchk(Step.role, [atom, hidden])
    ->  partition(has_kind(more), Step.reasons, More, Reasons),
        compound_words(Graph, Step, Reasons, More, Ending, Remarks, Passages)
    ;   Step.reasons == []
    ->  Ending-Remarks-Passages = ': no rule or fact gives it'-[]-[]
    ;   Step.reasons = [First|_],
        First.rule.text \== none,
        dispute(First.kind, Graph, First, Remark, Second)
    ->  own(Graph, 'concluded by ', First.rule, Own),
        maplist(dated(First), [Own, Second], Passages),
        Ending-Remarks = ''-[[plain-Remark]]
    ;   ordered_reasons(Turns, Step, Reasons),
        maplist(dated_passage(Graph, Step), Reasons, Passages),
        Ending = '',
        last(Step.reasons, Last),
        Upheld = 'its proof rests on a contradiction, but a second rule keeps it from being false as well',
        findall([plain-Upheld], has_kind(upheld, Last), Remarks)
    ).

has_kind(Kind, Reason) :-
    Reason.kind == Kind.

passage(Lines, Premises,
        passage{ lines: Lines, premises: Premises, conditions: [], solutions: 0, rule: none, turned_at: 0,
                 latest: 0
               }).

dated_passage(Graph, Step, Reason, Dated) :-
    reason_passage(Graph, Step, Reason, Passage),
    dated(Reason, Passage, Dated).

dated(Reason, Passage, Dated) :-
    latest_state(Reason, Latest),
    ( is_turn(Reason) -> Turn = Latest ; Turn = 0 ),
    Dated = Passage.put([latest-Latest, turned_at-Turn]).

compound_words(Graph, Step, Reasons, More, Ending, [], Passages) :-
    Step.role == aggregate,
    !,
    maplist(contribution(Graph), Reasons, Shown),
    findall(Count,
            ( member(Each, More), Each.rule.value \== none, number_string(Count, Each.rule.value) ),
            Counts),
    sum_list(Counts, Rest),
    (   Rest > 0
    ->  counted(Rest, '\u22ee ~w more', Text),
        passage([[note-Text]], [], Last),
        append(Shown, [Last.put(solutions, Rest)], Passages)
    ;   Passages = Shown
    ),
    length(Reasons, Length),
    Total is Length+Rest,
    (   Step.truth \== true
    ->  Ending = ': it has no solution'
    ;   memberchk(Total-Ending, [0-', over no solution', 1-', over 1 solution'])
    ->  true
    ;   counted(Total, ', over ~w solutions', Ending)
    ).
compound_words(Graph, Step, Reasons, More, Ending, Remarks, [Passage]) :-
    findall(Premise, ( member(Reason, Reasons), member(Premise, Reason.rule.premises) ), Premises),
    (   Reasons = [First|_],
        First.kind == counterexample
    ->  literals_text(Premises, Text),
        code_line(Text, Code),
        exclude(is_built_in, Premises, Atoms),
        supported(Graph, [[plain-'a counter-example: '|Code]], Atoms, Passage),
        Ending-Remarks = ''-[]
    ;   findall([note-'there are more cases than are shown'], More \== [], Remarks),
        ( Step.role-Step.truth == forall-true -> Ending = ': there is no counter-example' ; Ending = '' ),
        supported(Graph, [], Premises, Passage)
    ).

contribution(Graph, Reason, Passage) :-
    Rule = Reason.rule,
    shown_premises(Graph, Rule.premises, Shown),
    ( Shown == [] -> literals_text(Rule.premises, Solution) ; literals_text(Shown, Solution) ),
    ( Rule.value == none -> Line = [rule-Solution] ; Line = [atom-Rule.value, plain-' from ', rule-Solution] ),
    include(has_value(Graph), Shown, Premises),
    passage([Line], Premises, Plain),
    Passage = Plain.put(solutions, 1).

% In a model, an atom that is the same in all has been given no value.
has_value(Graph, Premise) :-
    \+ is_built_in(Premise),
    \+ premise_truth(Graph, Premise, undefined).

premise_truth(Graph, Premise, Truth) :-
    (   is_built_in(Premise)
    ->  Truth = false
    ;   graph_step(Graph, Premise.step, Step),
        Truth = Step.truth
    ).

is_built_in(Premise) :-
    Premise.step == none.

literals_text(Premises, Text) :-
    maplist(get_dict(literal), Premises, Literals),
    atomic_list_concat(Literals, ', ', Text).

reason_passage(Graph, Step, Reason, Passage) :-
    _{kind: Kind, rule: Rule, other: Other} :< Reason,
    (   Rule.source == external
    ->  external_passage(Graph, Reason, Passage)
    ;   Rule.text \== none
    ->  (   rule_passage(Kind, Graph, Reason, Found)
        ->  Passage = Found
        ;   Step.has_variables == true  % only the instance tells one overridden rule from the next
        ->  taken_away(Graph, Reason, Rule.put(text, Rule.instance), Passage)
        ;   taken_away(Graph, Reason, Rule, Passage)
        )
    ;   Other.text == none
    ->  passage([[note-'more rules fail, which are not shown']], [], Passage)
    ;   ( Kind == beaten -> link(Kind, Before) ; Before = 'denied by ' ),
        other(Graph, Before, Reason, Passage)
    ).

rule_passage(derived, Graph, Reason, Passage) :-
    ( Reason.rule.is_fact == true -> Before = 'by the fact ' ; Before = 'by ' ),
    own(Graph, Before, Reason.rule, Passage).
rule_passage(upheld, Graph, Reason, Passage) :-
    own(Graph, 'upheld by ', Reason.rule, Passage).
rule_passage(failed, Graph, Reason, Passage) :-
    failure(Graph, Reason, Failure),
    rule_lines(Graph, '', Reason.rule, Failure, Lines),
    supported(Graph, Lines, Reason.rule.premises, Passage).
rule_passage(unfired, Graph, Reason, Passage) :-
    ( Reason.rule.has_variables == true -> Fate = ' did not fire for it' ; Fate = ' did not fire' ),
    command_line(Graph, '', Reason.rule, Fate, Line),
    passage([Line], [], Plain),
    with_condition('', Reason.rule, Plain, Passage).
rule_passage(cancelled, Graph, Reason, Passage) :-
    command_line(Graph, 'the command ', Reason.rule, '', Line),
    (   Reason.other.text == none
    ->  Ending = [plain-'was cancelled']
    ;   command_line(Graph, 'was cancelled by ', Reason.other.put(source, none), '', Ending)
    ),
    passage([Line, Ending], [], Passage).
rule_passage(more, _, _, Passage) :-
    passage([[note-'that rule fails in more ways, which are not shown']], [], Passage).

external_passage(Graph, Reason, Passage) :-
    Answer = [plain-'an external\'s answer'],
    (   Reason.kind == failed
    ->  passage([[plain-'its external gives no such answer']], [], Passage)
    ;   Reason.other.text == none
    ->  passage([Answer], [], Passage)
    ;   ( link(Reason.kind, Before) -> true ; Before = 'is denied by ' ),
        other(Graph, Before, Reason, Denial),
        Passage = Denial.put(lines, [Answer|Denial.lines])
    ).

taken_away(Graph, Reason, Rule, Passage) :-
    Reason.kind == ended,
    !,
    rule_lines(Graph, 'the event ', Rule, '', Own),
    append(Own, [[plain-'has ended']], Lines),
    passage(Lines, [], Passage).
taken_away(Graph, Reason, Rule, Passage) :-
    ( Rule.is_fact == true -> Before = 'the fact ' ; Before = 'the rule ' ),
    rule_lines(Graph, Before, Rule, '', Own),
    (   Reason.other.text == none
    ->  append(Own, [[plain-'is one that this kripke model does without']], Lines),
        passage(Lines, [], Passage)
    ;   taker(Graph, Reason, Between, Taker),
        append([Own, Between, Taker.lines], Lines),
        shown_premises(Graph, Rule.premises, Shown),
        append(Shown, Taker.premises, Premises),
        Passage = Taker.put([lines-Lines, premises-Premises])
    ).

taker(Graph, Reason, Between, Passage) :-
    (   Reason.kind == retracted
    ->  retraction(Graph, 'was retracted by ', Reason, Passage),
        Between = []
    ;   (   Reason.other.source == dropped
        ->  Before = 'was in a conflict, which is not inherited under '
        ;   link(Reason.kind, Before)
        )
    ->  other(Graph, Before, Reason, Passage),
        Between = []
    ;   other(Graph, '  ', Reason, Passage),
        Between = [[plain-'has a body that is not plainly true, and yields to a rule no earlier:']]
    ).

% The body of the rule is not false.
own(Graph, Before, Citation, Passage) :-
    rule_lines(Graph, Before, Citation, '', Lines),
    supported(Graph, Lines, Citation.premises, Supported),
    ( Citation.is_fact == true -> Rule = none ; rule_lines(Graph, '', Citation, '', [Rule|_]) ),
    with_condition('which fired because ', Citation, Supported.put(rule, Rule), Passage).

other(Graph, Before, Reason, Passage) :-
    Other = Reason.other,
    own(Graph, Before, Other, Own),
    (   member(Value, [Reason.rule.value, Other.value]),
        Value \== none,
        \+ _{is_fact: true, has_variables: false} :< Other
    ->  append(Own.lines, [[plain-'  which gives ', atom-Value]], Lines),
        Passage = Own.put(lines, Lines)
    ;   Passage = Own
    ).

retraction(Graph, Before, Reason, Passage) :-
    command_line(Graph, Before, Reason.other, '', Line),
    passage([Line], [], Plain),
    with_condition('which fired because ', Reason.other, Plain, Passage).

with_condition(Introduction, Citation, Plain, Passage) :-
    (   Citation.condition == none
    ->  Passage = Plain
    ;   Passage = Plain.put(conditions, [Introduction-Citation.condition])
    ).

%!  needs_explaining(+Premise) is semidet.
%
%   Premise is not a built-in that holds. Those take one line between them.

needs_explaining(Premise) :-
    \+ _{step: none, holds: true} :< Premise.

supported(Graph, Lines0, Premises, Passage) :-
    shown_premises(Graph, Premises, Shown),
    partition(needs_explaining, Shown, Explained, Holding),
    exclude(has_effect(unification), Holding, Tests),   % its two sides read the same
    findall(Line, ( Tests \== [], where_line(Tests, Line) ), Where),
    append(Lines0, Where, Lines),
    passage(Lines, Explained, Passage).

has_effect(Effect, Premise) :-
    Premise.effect == Effect.

% Of many built-ins, those that compute a value are listed and the rest are counted.
where_line(Tests, Line) :-
    length(Tests, Count),
    (   Count =< 2
    ->  Listed = Tests
    ;   include(has_effect(computation), Tests, Computations),
        first(4, Computations, Listed, _)
    ),
    length(Listed, Length),
    Rest is Count-Length,
    (   Listed == []
    ->  counted(Rest, '  where its ~w tests hold', Text),
        Line = [note-Text]
    ;   literals_text(Listed, Text),
        (   memberchk(Rest-More, [0-'', 1-', and 1 more test holds'])
        ->  true
        ;   counted(Rest, ', and ~w more tests hold', More)
        ),
        Line = [plain-'  where ', rule-Text, note-More]
    ).

failure(Graph, Reason, Text) :-
    (   Reason.rule.premises == []
    ->  Text = ' fails: there is no term for its variables to range over'
    ;   is_mixed(Graph, Reason)
    ->  mixed(Mixed),
        atom_concat(' fails: ', Mixed, Text)
    ;   Reason.rule.premises = [Only],
        Only.negated == true,
        (   is_built_in(Only)
        ;   graph_step(Graph, Only.step, Step),
            ( Step.role == atom ; Step.role == conjunction, is_short(Only.literal) )
        )
    ->  atom_concat(' fails on ', Only.literal, Text)
    ;   Text = ' fails'
    ).

is_mixed(Graph, Reason) :-
    maplist(premise_truth(Graph), Reason.rule.premises, Truths),
    sort(Truths, [contradictory, undefined]).

dispute(contested, Graph, Reason, Remark, Passage) :-
    tie(Reason, Tie),
    atom_concat('its rule is both asserted and retracted, ', Tie, Remark),
    retraction(Graph, 'retracted by ', Reason, Passage).
dispute(threatened, Graph, Reason, 'a later rule may override the one that gives it', Passage) :-
    other(Graph, 'threatened by ', Reason, Passage).
dispute(conflict, Graph, Reason, Remark, Passage) :-
    (   \+ is_later(Graph, Reason.rule, Reason.other)
    ->  tie(Reason, Tie),
        atom_concat('neither rule outranks the other: they are ', Tie, Remark)
    ;   member(Premise, Reason.other.premises),
        premise_truth(Graph, Premise, contradictory)
    ->  Remark = 'the later rule does not settle it: its own body is contradictory'
    ;   Remark = 'the later rule does not settle it: it is itself both asserted and retracted'
    ),
    other(Graph, 'denied by ', Reason, Passage).

is_later(_, Rule, Other) :-
    Other.source == dropped,
    Rule.state == Other.state.
is_later(_, Rule, Other) :-
    Other.source == given,
    Rule.source \== given.
is_later(Graph, Rule, Other) :-
    has_property(Graph, ordered(Pairs)),
    memberchk(Rule.state-Other.state, Pairs).

tie(Reason, Text) :-
    (   sort([Reason.rule.state, Reason.other.state], [First, Second])
    ->  format(atom(Text), 'in states ~d and ~d, and neither state is later', [First, Second])
    ;   Text = 'in the same state'
    ).
