:- module(topdown_wrapping,
          [ wrapped/3,                  % +Lines, +Width, -Rows
            text_width/1                % -Width
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [max_member/2, member/2]).

/** <module> Breaking the long lines of an explanation
*/

%!  text_width(-Width) is det.
%
%   A line of text has about Width characters, less its place and its indentation.

text_width(100).

%!  wrapped(+Lines, +Width, -Rows) is det.
%
%   Rows are Lines (citing.pl) in pieces of about Width. A place is never broken, and may make a piece wider.

wrapped(Lines, Width, Rows) :-
    foldl(wrap_line(Width), Lines, Rows, []).

wrap_line(Width, Line, Rows, Tail) :-
    wrap(Line, Width, 0, Row, Others, Tail),
    Rows = [Row|Others].

% Row is the rest of the row that has Used characters so far.
wrap([], _, _, [], Tail, Tail).
wrap([Role-Text|Fragments], Width, Used, Row, Rows, Tail) :-
    atom_length(Text, Length),
    Next is Used+Length,
    (   Fragments = [place-Place|Rest],
        atom_length(Place, PlaceLength),
        Next > 70,                      % a shorter line keeps its place beside it, however long that is
        Next+PlaceLength > Width*6//5
    ->  Row = [],                       % Text is the gap before the place
        Rows = [[plain-'    ', place-Place|More]|Others],
        wrap(Rest, Width, Next, More, Others, Tail)
    ;   Role == place
    ->  Row = [Role-Text|More],
        wrap(Fragments, Width, Used, More, Rows, Tail)
    ;   ( memberchk(Role, [rule, atom]) ; Length > Width//2 )
    ->  wrap_text(Role-Text, 0, Fragments, Width, Used, Row, Rows, Tail)
    ;   Row = [Role-Text|More],
        wrap(Fragments, Width, Next, More, Rows, Tail)
    ).

wrap_text(Role-Text, Depth0, Fragments, Width, Used, [Role-Piece|More], Rows, Tail) :-
    atom_length(Text, Length),
    Next is Used+Length,
    (   Next > Width+8,
        Room is Width-Used,
        spaces(Text, 0, Depth0, Room, [], Spaces),
        max_member(space(_, _, Height, End), Spaces)
    ->  sub_string(Text, 0, End, _, Piece),
        Start is End+1,
        sub_string(Text, Start, _, 0, Rest),
        Depth is -Height,
        More = [],
        Rows = [[plain-'    '|Row]|Others],
        wrap_text(Role-Rest, Depth, Fragments, Width, 4, Row, Others, Tail)
    ;   Piece = Text,
        wrap(Fragments, Width, Next, More, Rows, Tail)
    ).

% The best space to break at is the greatest: not too early, after a connective, in few brackets, and late.
spaces(Text, Position, Depth0, Room, Spaces0, Spaces) :-
    (   sub_atom(Text, Position, 1, _, Character),
        \+ ( Position > Room, Spaces0 \== [] )
    ->  (   memberchk(Character-Step, ['('-1, '['-1, ')'-(-1), ']'-(-1)])
        ->  Depth is Depth0+Step
        ;   Depth = Depth0
        ),
        (   Character == ' ',
            Position > 0
        ->  ( Position >= Room div 3 -> IsLate = true ; IsLate = false ),
            ( follows_connective(Text, Position) -> Follows = true ; Follows = false ),
            Height is -Depth,
            Spaces1 = [space(IsLate, Follows, Height, Position)|Spaces0]
        ;   Spaces1 = Spaces0
        ),
        Next is Position+1,
        spaces(Text, Next, Depth, Room, Spaces1, Spaces)
    ;   Spaces = Spaces0
    ).

follows_connective(Text, Position) :-
    member(Connective, [',', (:-), (;), (->)]),
    atom_length(Connective, Length),
    Start is Position-Length,
    Start >= 0,
    sub_atom(Text, Start, Length, _, Connective).
