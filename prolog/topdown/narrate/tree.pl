:- module(topdown_tree,
          [ account_tree/4,             % +Account, +Depth, +Width, -Tree
            account_lines/3             % +Account, +Depth, -Lines
          ]).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module('../language/text', [printable/2]).
:- use_module(folding, [fold/4]).
:- use_module(outline, [outline/2]).
:- use_module(wrapping, [text_width/1, wrapped/3]).

/** <module> An explanation as the tree that its text, its HTML and its picture all show

An account (graph.pl) is put into words (wording.pl), laid out (outline.pl),
folded (folding.pl) and wrapped (wrapping.pl). None of it needs the knowledge base.
*/

%!  account_tree(+Account, +Depth, +Width, -Tree) is det.
%
%   Tree is tree(Id, Truth, Target, Lines, Children), with Depth as in fold/4. Lines are safe for a
%   terminal, and are wrapped to Width unless that is `[]`. If the node mentions a step that
%   is shown elsewhere, Target is see(Id) or loop(Id), and otherwise it is `none`.

account_tree(Account, Depth, Width, Tree) :-
    outline(Account, Root),
    fold(Root, Depth, Folded, Nodes),
    tree(Nodes, Width, [], Folded, Tree).

tree(Nodes, Width, Ancestors, Node, tree(Id, Truth, Target, Rows, Children)) :-
    Truth = Node.truth,
    ( Node.kind == fold -> Id = 0 ; Id = Node.id ),
    Node.passed = true,
    (   Node.kind = mention(Other)
    ->  arg(Other, Nodes, Explained),
        Node.lines = [Heading],
        reference(Explained, Ancestors, Heading, Line, Target),
        Lines = [Line]
    ;   Lines-Target = Node.lines-none
    ),
    maplist(convlist(fitted), Lines, Fitted),
    ( Width == [] -> Rows = Fitted ; wrapped(Fitted, Width, Rows) ),
    maplist(tree(Nodes, Width, [Id|Ancestors]), Node.children, Children).

reference(Explained, Ancestors, Heading, Line, Target) :-
    Id = Explained.id,
    (   memberchk(Id, Ancestors)
    ->  append(Heading, [note-' \u21ba a loop'], Line),
        Target = loop(Id)
    ;   (   var(Explained.folded)
        ->  Shown-Target-Where = Explained-none-' (in a folded part)'
        ;   Shown-Target = Explained.folded-see(Id),
            ( var(Explained.passed) -> Where = ' (see below)' ; Where = ' (see above)' )
        ),
        (   _{lines: [Only], children: []} :< Shown     % which is no longer than a reference would be
        ->  Line = Only
        ;   append(Heading, [note-Where], Line)
        )
    ).

% A term may be a list of thousands.
fitted(Role-Text, Role-Printable) :-
    atom_length(Text, Length),
    Length > 0,
    (   Length > 400
    ->  sub_atom(Text, 0, 180, _, Start),
        sub_atom(Text, _, 48, 0, End),
        atomic_list_concat([Start, ' \u2026 ', End], Short)
    ;   Short = Text
    ),
    printable(Short, Printable).

%!  account_lines(+Account, +Depth, -Lines) is det.
%
%   Lines (citing.pl) draw the tree as text.

account_lines(Account, Depth, Lines) :-
    text_width(Width),
    account_tree(Account, Depth, Width, Tree),
    phrase(lines(Tree, '', ''), Lines).

% First is the guide before the node's heading, and Rest that before all beneath it.
lines(tree(_, _, _, [Heading|Rows], Children), First, Rest) -->
    ( { First == '' } -> [Heading] ; [[guide-First|Heading]] ),
    { ( Children == [] -> Bar = '   ' ; Bar = '\u2502  ' ),
      atom_concat(Rest, Bar, Guide)
    },
    rows(Rows, Guide),
    children(Children, Rest).

rows([], _) --> [].
rows([Row|Rows], Guide) --> [[guide-Guide|Row]], rows(Rows, Guide).

children([], _) --> [].
children([Child|Children], Above) -->
    { ( Children == [] -> Fork-Bar = '\u2514\u2500 '-'   ' ; Fork-Bar = '\u251c\u2500 '-'\u2502  ' ),
      atom_concat(Above, Fork, First),
      atom_concat(Above, Bar, Rest)
    },
    lines(Child, First, Rest),
    children(Children, Above).
