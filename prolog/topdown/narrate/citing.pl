:- module(topdown_citing,
          [ rule_lines/5,               % +Graph, +Before, +Citation, +After, -Lines
            command_line/5,             % +Graph, +Before, +Citation, +After, -Line
            place_line/3,               % +Graph, +Citation, -Line
            state_text/3,               % +Graph, +Number, -Text
            code_line/2,                % +Text, -Line
            counted/3                   % +Count, +Format, -Text
          ]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [append/2]).
:- use_module('../language/text', [number_text/2, term_text/3]).
:- use_module(graph, [has_property/2]).

/** <module> The words for rules, commands, states and places

A _line_ is a list of Role-Text. The roles are `plain`, `guide`, `note`, `atom`,
`rule`, `place` and the truth values.
*/

%!  rule_lines(+Graph, +Before, +Citation, +After, -Lines) is det.
%!  command_line(+Graph, +Before, +Citation, +After, -Line) is det.
%
%   The first has a rule and its place, above the command that asserted it. The second has just the command.

rule_lines(Graph, Before, Citation, After, [Line|Others]) :-
    (   Citation.source == dropped
    ->  command_line(Graph, Before, Citation, '', Line),
        Others = []
    ;   placed(Graph, Before, Citation.text, After, Citation, Line),
        findall([plain-'  asserted by '|Code],
                ( Citation.command \== none, code_line(Citation.command, Code) ),
                Others)
    ).

command_line(Graph, Before0, Citation, After, Line) :-
    ( Citation.source == ending -> atom_concat(Before0, 'the end of the event ', Before) ; Before = Before0 ),
    ( Citation.command == none -> Text = Citation.text ; Text = Citation.command ),
    placed(Graph, Before, Text, After, Citation, Line).

placed(Graph, Before, Text, After, Citation, Line) :-
    code_line(Text, Code),
    place_line(Graph, Citation, Place),
    append([[plain-Before], Code, [plain-After], Place], Line).

%!  place_line(+Graph, +Citation, -Line) is det.

place_line(Graph, Citation, [plain-'  ', place-Text]) :-
    (   memberchk(Citation.source, [background, given])
    ->  Where = Citation.source
    ;   state_text(Graph, Citation.state, Where)
    ),
    place(File, Line, _) = Citation.place,
    format(atom(Text), '[~w:~d, ~w]', [File, Line, Where]).

%!  state_text(+Graph, +Number, -Text) is det.

state_text(Graph, Number, Text) :-
    has_property(Graph, states(States)),
    (   memberchk(Number-Name-Time, States),
        ( Name == [] -> Shown = [] ; term_text(Name, [], Shown) ),
        exclude(==([]), [Shown, Time], [Detail|Details])
    ->  atomic_list_concat([Detail|Details], ', ', Both),
        format(atom(Text), 'state ~d (~w)', [Number, Both])
    ;   format(atom(Text), 'state ~d', [Number])
    ).

%!  code_line(+Text, -Line) is det.

code_line(Text, [guide-'`', rule-Text, guide-'`']).

%!  counted(+Count, +Format, -Text) is det.
%
%   Text is Format with Count, in groups of three digits, for its `~w`.

counted(Count, Format, Text) :-
    number_text(Count, Figure),
    format(atom(Text), Format, [Figure]).
