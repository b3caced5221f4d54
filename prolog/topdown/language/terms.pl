:- module(topdown_terms,
          [ wildcard/1,                 % -Wildcard
            has_wildcard/1,             % @Term
            open_wildcards/2,           % +Term, -Opened
            open_markers/2,             % +Term, -Opened
            common_variables/3,         % +Term, +Other, -Variables
            other_variables/3,          % +Term, +Other, -Variables
            bind_variables/2,           % +Term, +Marker
            findall_sharing/4,          % ?Shared, ?Template, :Goal, -List
            atom_arguments/2,           % +Atom, -Arguments
            variable_name/3             % +Names, +Variable, -Name
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Variables, and the markers that stand for some of them

Users' terms hold no strings. So a string can mark a variable that is no part of
an instance of its rule, and the rule can be ground and still be told from every
other. The _wildcard_ "_" is a `_` under `not`. The markers "1", "2" and so on
are the variables that compound bodies have of their own.
*/

:- meta_predicate findall_sharing(?, ?, 0, -).

%!  wildcard(-Wildcard) is det.

wildcard(Wildcard) :-
    string_codes(Wildcard, [0'_]).

%!  has_wildcard(@Term) is semidet.
%
%   Term has a wildcard or a marker.

has_wildcard(Term) :-
    (   compound(Term)
    ->  arg(_, Term, Argument),
        has_wildcard(Argument),
        !
    ;   string(Term)
    ).

%!  open_wildcards(+Term, -Opened) is det.
%!  open_markers(+Term, -Opened) is det.
%
%   Opened is Term with a variable for each marker. open_wildcards/2 also has a
%   fresh one for each wildcard.

open_wildcards(Term, Opened) :-
    opened(Term, all, _, Opened).

open_markers(Term, Opened) :-
    opened(Term, markers, _, Opened).

opened(Term, Which, Known, Opened) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        opened_all(Arguments, Which, Known, OpenedArguments),
        compound_name_arguments(Opened, Name, OpenedArguments)
    ;   \+ string(Term)
    ->  Opened = Term
    ;   \+ wildcard(Term)
    ->  memberchk(Term-Opened, Known)
    ;   Which == all
    ->  true
    ;   Opened = Term
    ).

opened_all([], _, _, []).
opened_all([Term|Terms], Which, Known, [Opened|More]) :-
    opened(Term, Which, Known, Opened),
    opened_all(Terms, Which, Known, More).

%!  common_variables(+Term, +Other, -Variables) is det.
%!  other_variables(+Term, +Other, -Variables) is det.
%
%   Variables are those of Term that are, or are not, in Other.

common_variables(Term, Other, Variables) :-
    other_variables(Term, Other, Own),
    other_variables(Term, Own, Variables).

other_variables(Term, Other, Variables) :-
    term_variables(Other, Known),
    term_variables(Known-Term, All),
    append(Known, Variables, All).

%!  bind_variables(+Term, +Marker) is det.
%
%   To reason about which variables are bound, bind them in a copy.

bind_variables(Term, Marker) :-
    term_variables(Term, Variables),
    maplist(=(Marker), Variables).

%!  atom_arguments(+Atom, -Arguments) is det.

atom_arguments(Atom, Arguments) :-
    (   Atom = -(Positive)
    ->  Positive =.. [_|Arguments]
    ;   Atom =.. [_|Arguments]
    ).

%!  variable_name(+Names, +Variable, -Name) is det.
%
%   Names is a list of Name=Variable. A variable that it lacks is `_`.

variable_name(Names, Variable, Name) :-
    (   member(Found=Other, Names),
        Other == Variable
    ->  Name = Found
    ;   Name = '_'
    ).

%!  findall_sharing(?Shared, ?Template, :Goal, -List) is semidet.
%
%   As findall/3, but the elements of List keep the variables of Shared in place of copies.

findall_sharing(Shared, Template, Goal, List) :-
    findall(Shared-Template, Goal, Found),
    maplist(sharing(Shared), Found, List).

sharing(Shared, Shared-Element, Element).
