:- module(topdown_letters,
          [ in_case/3                   % +Case, +Text, ?Atom
          ]).
:- use_module(library(apply), [maplist/3]).
:- autoload(library(unicode), [unicode_property/2]).

/** <module> Upper and lower case

SWI-Prolog's upcase_atom/2 asks the C library, so it leaves accented letters as
they are under LC_ALL=C, and gives `i` a dot in Turkey. Unicode's own table is
the same everywhere.
*/

%!  in_case(+Case, +Text, ?Atom) is semidet.
%
%   Atom is the atom or number Text, with each letter in the Case `upper` or `lower`.

in_case(Case, Text, Atom) :-
    atom_length(Text, _),               % This raises the error for a list, which atom_codes/2 may not.
    atom_codes(Text, Codes),
    maplist(cased(Case), Codes, Cased),
    atom_codes(Found, Cased),
    Atom = Found.

cased(upper, Code, Upper) :-
    (   Code < 128
    ->  ( between(0'a, 0'z, Code) -> Upper is Code-32 ; Upper = Code )
    ;   mapped(Code, uppercase_mapping(Upper), Upper)
    ).
cased(lower, Code, Lower) :-
    (   Code < 128
    ->  ( between(0'A, 0'Z, Code) -> Lower is Code+32 ; Lower = Code )
    ;   mapped(Code, lowercase_mapping(Lower), Lower)
    ).

mapped(Code, Property, Mapped) :-
    (   unicode_property(Code, Property),
        Mapped > 0
    ->  true
    ;   Mapped = Code
    ).
