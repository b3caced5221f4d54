:- module(topdown_outline,
          [ outline/2,                  % +Account, -Root
            new_node/4                  % +Kind, +Lines, +Children, -Node
          ]).
:- use_module(library(apply), [exclude/3, foldl/5, include/3, maplist/3]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2]).
:- use_module(graph, [account_graph/2, graph_step/3, has_property/2]).
:- use_module(selection, [shown_premises/3, turns/2]).
:- use_module(wording, [fact_line/4, heading/2, needs_explaining/1, step_words/6, test_line/2, title/3]).

/** <module> Laying out an explanation as a tree: each step once, as near the top as it occurs

A _node_ is a dict with a heading and more `lines`, its `children`, and the
`truth` of its atom or built-in. Its `kind` is

  - `step`, or mention(Id) if the node with that `id` explains the step;
  - `passage`: one of several rules for its parent; or solutions(Count), of an aggregate;
  - `test`, for a built-in or a goal of several literals; or `fold`.

It has the `rule`, `turned_at` and `latest` of its passage (wording.pl). Its
other values are unbound, for folding.pl and tree.pl to mark it with.

The tree is built breadth first. What is _pending_ is a difference list of
Premise-Node, where Node is still unbound.
*/

%!  new_node(+Kind, +Lines, +Children, -Node) is det.

new_node(Kind, Lines, Children,
         node{ kind: Kind, lines: Lines, children: Children, truth: none, rule: none, turned_at: 0, latest: 0,
               id: _, parent: _, level: _, shown: _, open: _, above: _, folded: _, passed: _
             }).

%!  outline(+Account, -Root) is det.

outline(Account, Root) :-
    condition_tree(''-Account, Root).

% A layout is layout(Graph, Turns, Ids). Ids has id(Id) for each step that has a node.
condition_tree(Introduction-Account, Root) :-
    account_graph(Account, Graph),
    turns(Graph, Turns),
    Account = account(Steps, _),
    length(Steps, Count),
    functor(Ids, ids, Count),
    Layout = layout(Graph, Turns, Ids),
    root(Layout, Introduction, Root, Pending, Tail),
    explain_pending(Pending, Tail, Layout).

explain_pending(Pending, Tail0, Layout) :-
    (   Pending == Tail0
    ->  true
    ;   Pending = [Premise-Node|Others],
        premise_node(Layout, Premise, Node, Tail0, Tail),
        explain_pending(Others, Tail, Layout)
    ).

pending(Premise, Node, [Premise-Node|Tail], Tail).

premise_node(Layout, Premise, Node, Pending, Tail) :-
    Layout = layout(Graph, _, _),
    (   Premise.step == none
    ->  test_line(Premise, Line),
        ( Premise.origin = from(_, Inputs) -> true ; Inputs = [] ),
        shown_premises(Graph, Inputs, Shown),
        exclude(:<(_{step: none}), Shown, Atoms),
        foldl(pending, Atoms, Children, Pending, Tail),
        new_node(test, [Line], Children, Plain),
        Truth = false
    ;   graph_step(Graph, Premise.step, Step),
        heading(Step, Heading),
        Truth = Step.truth,
        step_id(Layout, Premise.step, Slot),
        (   nonvar(Slot)
        ->  Slot = id(Id),
            new_node(mention(Id), [Heading], [], Plain),
            Pending = Tail
        ;   (   fact_line(Graph, Step, Line, State)
            ->  new_node(step, [Line], [], Fact),
                Plain = Fact.put(latest, State),
                Pending = Tail
            ;   step_node(Layout, Step, heading(Heading), Plain, Pending, Tail)
            ),
            Slot = id(Plain.id)
        )
    ),
    Node = Plain.put(truth, Truth).

step_id(layout(_, _, Ids), Number, Slot) :-
    Position is Number+1,
    arg(Position, Ids, Slot).

root(Layout, Introduction, Root, Pending, Tail) :-
    Layout = layout(Graph, _, _),
    graph_step(Graph, 0, Goal),
    has_property(Graph, truth(Truth)),
    findall(Premise, ( member(Reason, Goal.reasons), member(Premise, Reason.rule.premises) ), Found),
    list_to_set(Found, Premises),
    title(Graph, Introduction, Title),
    findall(Line, goal_remark(Goal, Premises, Line), Remarks),
    append(Title, Remarks, Lines),
    (   Premises = [Only],
        Goal.role \== conjunction,
        Only.literal == Goal.atom,
        (   Only.step == none           % a built-in, which the heading has
        ->  new_node(test, Lines, [], Plain),
            Pending = Tail
        ;   Only.negated == false,
            graph_step(Graph, Only.step, Step),
            Step.truth-Goal.truth == Truth-Truth,
            step_node(Layout, Step, title(Lines), Plain, Pending, Tail),
            step_id(Layout, Only.step, id(Plain.id))
        )
    ->  true
    ;   shown_premises(Graph, Premises, Shown),
        include(needs_explaining, Shown, Explained),
        foldl(pending, Explained, Children, Pending, Tail),
        new_node(test, Lines, Children, Plain)
    ),
    Root = Plain.put(truth, Truth).

goal_remark(_, [], [plain-'there is no term for its variables to range over']).
goal_remark(Goal, _, [note-'it fails in more ways than are shown']) :-
    once(( member(Reason, Goal.reasons), Reason.kind == more )).

step_node(layout(Graph, Turns, _), Step, Top, Node, Pending, Tail) :-
    step_words(Graph, Turns, Step, Ending, Remarks, Passages),
    with_ending(Top, Ending, First),
    append(First, Remarks, Lines),
    (   Passages = [Only],
        Only.solutions =:= 0
    ->  passage_node(step, Lines, Only, Node, Pending, Tail)
    ;   foldl(separate_node, Passages, Children, Pending, Tail),
        new_node(step, Lines, Children, Node)
    ).

with_ending(heading(Heading), Ending, [Line]) :-
    append(Heading, [plain-Ending], Line).
with_ending(title(Title), Ending, Lines) :-
    split_string(Ending, '', ':, ', [Text]),
    ( atom_length(Text, 0) -> Lines = Title ; append(Title, [[plain-Text]], Lines) ).

separate_node(Passage, Node, Pending, Tail) :-
    ( Passage.solutions > 0 -> Kind = solutions(Passage.solutions) ; Kind = passage ),
    passage_node(Kind, [], Passage, Node, Pending, Tail).

passage_node(Kind, Above, Passage, Node, Pending, Tail) :-
    append(Above, Passage.lines, Lines),
    maplist(condition_tree, Passage.conditions, Conditions),
    list_to_set(Passage.premises, Premises),
    foldl(pending, Premises, Explained, Pending, Tail),
    append(Conditions, Explained, Children),
    new_node(Kind, Lines, Children, Plain),
    Node = Plain.put([rule-Passage.rule, turned_at-Passage.turned_at, latest-Passage.latest]).
