:- module(topdown_folding,
          [ fold/4                      % +Root, +Depth, -Folded, -Nodes
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, clumped/2, max_list/2, member/2, sum_list/2]).
:- use_module(library(pairs), [map_list_to_pairs/3, pairs_values/2]).
:- use_module(citing, [counted/3]).
:- use_module(outline, [new_node/4]).
:- use_module(wrapping, [text_width/1, wrapped/3]).

/** <module> Folding a large tree to what a person will read: its top, its latest changes and its deepest end

A node (outline.pl) is marked by binding one of its values to `true`. One that is
`open` has all its lines, and its children. Any other that is `shown` has only its
heading. One is `above` if a node beneath it is shown.
*/

setting(lines, 44).
setting(deepest, 16).                   % a tree of more levels shows only its top and its end
setting(top, 4).
setting(end, 3).
setting(deepest_asked, 60).             % beyond which the indentation leaves no room for the text
setting(widest, 12).                    % a node with more children shows only the first few
setting(first, 6).
setting(solutions, 3).                  % of an aggregate that has many
setting(changes, 3).

%!  fold(+Root, +Depth, -Folded, -Nodes) is det.
%
%   Folded has Depth levels under Root, or as many as fit on a screen or two if Depth is `[]`. The
%   argument of Nodes at each `id` is that node of Root. If it is shown, it has its `folded` form.

fold(Root, Depth, Folded, Nodes) :-
    number_nodes(0, -1, Root, 1-All, _-[]),
    compound_name_arguments(Nodes, nodes, All),
    mark(shown, Root),
    (   Depth == []
    ->  open_what_fits(All, Nodes)
    ;   setting(deepest_asked, Most),
        Levels is min(Depth, Most),
        maplist(open_above(Levels), All)
    ),
    include(is_marked(shown), All, Shown),
    maplist(mark_above(Nodes), Shown),
    maplist(show_leaves, Shown),
    cut(Root, Folded).

number_nodes(Parent, Above, Node, Id-[Node|Nodes], Rest) :-
    ( Node.kind == passage -> Level = Above ; Level is Above+1 ),
    _{id: Id, parent: Parent, level: Level} :< Node,
    Next is Id+1,
    foldl(number_nodes(Id, Level), Node.children, Next-Nodes, Rest).

mark(Mark, Node) :-
    get_dict(Mark, Node, true).

is_marked(Mark, Node) :-
    get_dict(Mark, Node, Value),
    Value == true.

is_passage(Node) :-
    Node.kind == passage.

open_above(Levels, Node) :-
    (   Node.level < Levels
    ->  mark(open, Node),
        maplist(mark(shown), Node.children)
    ;   true
    ).

% The last two arguments of these count the lines that are in use.
open_what_fits(All, Nodes) :-
    All = [Root|_],
    greatest_first(level, All, [Deepest|_]),
    setting(deepest, Most),
    expand(Root, 1, Lines0),
    (   Deepest.level > Most
    ->  setting(end, End),
        reveal(Nodes, End, Deepest, Lines0, Lines1),
        setting(top, Top),
        Generations = 2
    ;   Lines1-Top-Generations = Lines0-inf-Most
    ),
    changes(All, Changes),
    foldl(reveal_change(Nodes, Generations), Changes, Lines1, Lines),
    open_levels([Root], Top, Lines).

greatest_first(Key, Nodes, Sorted) :-
    map_list_to_pairs(get_dict(Key), Nodes, Pairs),
    sort(1, @>=, Pairs, Ordered),
    pairs_values(Ordered, Sorted).

% The likeliest answers to "what changed?" are the latest overrides, and the rules of the latest state.
changes(All, Changes) :-
    setting(changes, Most),
    exclude(:<(_{turned_at: 0}), All, Turned),
    greatest_first(turned_at, Turned, Sorted),
    at_most(Most, Sorted, Turns),
    maplist(get_dict(latest), All, States),
    max_list(States, Latest),
    include(:<(_{latest: Latest}), All, Newest),
    (   at_most(Most, Newest, Newest),
        once(( member(State, States), State > 0, State < Latest ))
    ->  append(Turns, Newest, Changes)
    ;   Changes = Turns
    ).

at_most(Count, List, First) :-
    length(Prefix, Count),
    ( append(Prefix, _, List) -> First = Prefix ; First = List ).

reveal_change(Nodes, Generations, Node, Lines0, Lines) :-
    setting(lines, Most),
    ( Lines0 < Most -> reveal(Nodes, Generations, Node, Lines0, Lines) ; Lines = Lines0 ).

reveal(Nodes, Generations, Node, Lines0, Lines) :-
    expand(Node, Lines0, Lines1),
    ( is_passage(Node) -> Left = Generations ; Left is Generations-1 ),
    (   Left > 0,
        arg(Node.parent, Nodes, Parent)
    ->  reveal(Nodes, Left, Parent, Lines1, Lines)
    ;   Lines = Lines1
    ).

open_levels([], _, _).
open_levels([Node|Nodes], Top, Lines0) :-
    foldl(open_if_fitting(Top), [Node|Nodes], Lines0-Next, Lines-[]),
    open_levels(Next, Top, Lines).

open_if_fitting(Top, Node, Lines0-Next, Lines-Tail) :-
    setting(lines, Most),
    (   Node.kind \= solutions(_),
        Node.level < Top,
        cost(Node, Cost),
        Lines0+Cost =< Most
    ->  expand(Node, Lines0, Lines)
    ;   Lines = Lines0
    ),
    ( is_marked(open, Node) -> include(is_marked(shown), Node.children, Shown) ; Shown = [] ),
    append(Shown, Tail, Next).

expand(Node, Lines0, Lines) :-
    (   is_marked(open, Node)
    ->  Lines = Lines0
    ;   cost(Node, Cost),
        Lines is Lines0+Cost,
        open_node(Node)
    ).

open_node(Node) :-
    first_children(Node, Children),
    mark(open, Node),
    maplist(mark(shown), [Node|Children]),
    include(is_passage, Children, Passages),
    maplist(open_node, Passages).

first_children(Node, First) :-
    length(Node.children, Count),
    setting(solutions, Solutions),
    setting(widest, Widest),
    (   Count > Solutions+2,
        Node.children = [Child|_],
        Child.kind = solutions(_)
    ->  Most = Solutions
    ;   Count > Widest
    ->  setting(first, Most)
    ;   Most = Count
    ),
    at_most(Most, Node.children, First).

% The lines that opening Node adds.
cost(Node, Cost) :-
    text_width(Width),
    wrapped(Node.lines, Width, Rows),
    first_children(Node, Children),
    include(is_passage, Children, Passages),
    maplist(cost, Passages, Costs),
    maplist(length, [Rows, Children], Counts),
    append(Counts, Costs, Parts),
    sum_list([-1|Parts], Cost).

mark_above(Nodes, Node) :-
    (   arg(Node.parent, Nodes, Parent),
        \+ is_marked(above, Parent)
    ->  mark(above, Parent),
        mark_above(Nodes, Parent)
    ;   true
    ).

% A fold would be no shorter than the premises beside it.
show_leaves(Node) :-
    (   is_marked(above, Node),
        \+ is_marked(open, Node)
    ->  first_children(Node, Children),
        include(:<(_{children: []}), Children, Leaves),
        maplist(mark(shown), Leaves)
    ;   true
    ).

cut(Node, Folded) :-
    (   ( is_marked(open, Node) ; is_marked(above, Node) )
    ->  cut_children(Node.children, Children),
        Folded = Node.put(children, Children)
    ;   _{lines: [_], children: []} :< Node
    ->  Folded = Node
    ;   Node.lines = [Heading|_],
        append(Heading, [note-' \u22ee'], Line),
        Folded = Node.put([lines-[Line], children-[]])
    ),
    Node.folded = Folded.put(folded, none).

% One fold stands for all the children that are not shown, above whatever is shown beneath those.
cut_children([], []).
cut_children([Child|Children], [First|Others]) :-
    (   is_marked(shown, Child)
    ->  cut(Child, First),
        cut_children(Children, Others)
    ;   partition(is_marked(shown), [Child|Children], Kept, Left),
        foldl(hide, Left, Hidden-Beneath, []-[]),
        summary(Left, Hidden, Line),
        maplist(cut, Beneath, Below),
        new_node(fold, [Line], Below, First),
        maplist(cut, Kept, Others)
    ).

hide(Node, Hidden-Beneath, Rest) :-
    (   is_marked(shown, Node)
    ->  Beneath = [Node|More],
        Rest = Hidden-More
    ;   Hidden = [Node|More],
        foldl(hide, Node.children, More-Beneath, Rest)
    ).

summary(Children, Hidden, [note-Text|Uses]) :-
    findall(Count, ( member(Child, Children), Child.kind = solutions(Count) ), Counts),
    (   Counts \== []
    ->  sum_list(Counts, Solutions),
        counted(Solutions, '\u22ee ~w more, folded', Text),
        Uses = []
    ;   include(:<(_{kind: step}), Hidden, Steps),
        ( Steps == [] -> Noun-Counted = line-Hidden ; Noun-Counted = step-Steps ),
        length(Counted, Length),
        ( Length =:= 1 -> Plural = '' ; Plural = s ),
        atomic_list_concat(['\u22ee ~w ', Noun, Plural, ' folded'], Format),
        counted(Length, Format, Text),
        ( commonest_rule(Hidden, Found) -> Uses = Found ; Uses = [] )
    ).

commonest_rule(Hidden, [note-Text|Rule]) :-
    maplist(get_dict(rule), Hidden, All),
    exclude(==(none), All, Rules),
    length(Rules, Total),
    msort(Rules, Sorted),
    clumped(Sorted, Clumps),
    include(is_common(Total), Clumps, Common),
    member(Rule, Rules),
    memberchk(Rule-Uses, Common),
    counted(Uses, ', with ~w uses of ', Text).

is_common(Total, _-Uses) :-
    Uses > 1,
    2*Uses >= Total.
