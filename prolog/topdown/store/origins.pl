:- module(topdown_origins,
          [ line_origin/3,              % +Source, +Line, -Origin
            full_origin/2,              % +Origin, -Full
            written/1,                  % +Origin
            has_exceptions/1,           % +Origin
            excepted/1,                 % +Origin
            add_source/3,               % +Base, +Source, +File
            source_file_name/3,         % +Base, +Source, -File
            blaming/2                   % +Origin, :Goal
          ]).

/** <module> Where an entry came from

An origin is origin(Source, Line, Column, Text, Names, Command, Except):

  - Source numbers the text that was read, and is 0 for none;
  - Text is the rule as written, or `[]` for a ground fact;
  - Names is a list of Name=Variable, which an instance of the rule binds;
  - Command is the text of the command that made the entry, or `[]`;
  - Except is `[]`, or except(Variables, Patterns) when the instances in
    which Variables match a pattern are not part of the entry.

A fact that was read in bulk has one integer, for its source and its line.
*/

:- meta_predicate blaming(+, 0).

topdown_base:relation(source(_Source, _File)).

%!  line_origin(+Source, +Line, -Origin) is det.

line_origin(Source, Line, Origin) :-
    Origin is Source << 32 + Line.

%!  full_origin(+Origin, -Full) is det.
%
%   Full is Origin as an origin/7 term.

full_origin(Origin, Full) :-
    (   integer(Origin)
    ->  Source is Origin >> 32,
        Line is Origin /\ 0xffffffff,
        Full = origin(Source, Line, 1, [], [], [], [])
    ;   Full = Origin
    ).

%!  written(+Origin) is semidet.
%
%   True when the entry is a statement in itself, and no command made it.

written(Origin) :-
    (   integer(Origin)
    ->  true
    ;   Origin = origin(_, _, _, _, _, [], _)
    ).

%!  has_exceptions(+Origin) is semidet.

has_exceptions(origin(_, _, _, _, _, _, except(_, _))).

%!  excepted(+Origin) is semidet.
%
%   True when the instance that Origin is bound to may be an exception.

excepted(origin(_, _, _, _, _, _, except(Variables, Patterns))) :-
    \+ \+ memberchk(Variables, Patterns).

%!  add_source(+Base, +Source, +File) is det.

add_source(Base, Source, File) :-
    retractall(Base:source(Source, _)),
    assertz(Base:source(Source, File)).

%!  source_file_name(+Base, +Source, -File) is semidet.

source_file_name(Base, Source, File) :-
    Base:source(Source, File).

%!  blaming(+Origin, :Goal) is det.
%
%   Run Goal. An error that it raises gets the context topdown(Origin).

blaming(Origin, Goal) :-
    catch(Goal, error(Formal, _), throw(error(Formal, topdown(Origin)))).
