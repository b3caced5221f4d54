:- module(topdown_data,
          [ must_be_finite/1,           % @Term
            data_term/4,                % +Term, +Depth, +Digits, -Data
            text_atom/1                 % @Term
          ]).
:- use_module(library(error), [resource_error/1, type_error/2]).

/** <module> The terms that a knowledge base can hold

They are those that topdown's own language can write: variables, atoms,
integers, finite floats, lists, and compounds with arguments.
*/

%!  must_be_finite(@Term) is det.
%
%   @error type_error(acyclic_term, Term)

must_be_finite(Term) :-
    (   acyclic_term(Term)
    ->  true
    ;   type_error(acyclic_term, Term)
    ).

%!  data_term(+Term, +Depth, +Digits, -Data) is det.
%
%   Data is the finite Term, with an atom for each string.
%
%   @error type_error(topdown_term, Part) for a part that the language lacks.
%   @error resource_error(depth) or resource_error(digits)

data_term(Term, Depth, Digits, Data) :-
    (   Digits > 18,
        is_plain(Term, Depth)
    ->  Data = Term
    ;   converted(Term, Depth, Digits, Data)
    ).

% Most terms are small, and have nothing to convert. Lists are left to converted/4.
is_plain(Term, Depth) :-
    (   compound(Term)
    ->  Depth > 0,
        compound_name_arity(Term, Name, Arity),
        Name \== '[|]',
        blob(Name, text),
        Inner is Depth-1,
        plain_arguments(Arity, Term, Inner)
    ;   blob(Term, text)
    ).

plain_arguments(Position, Term, Depth) :-
    arg(Position, Term, Argument),
    (   integer(Argument)
    ->  abs(Argument) < 1_000_000_000_000_000_000
    ;   var(Argument)
    ->  true
    ;   is_plain(Argument, Depth)
    ),
    (   Position =:= 1
    ->  true
    ;   Previous is Position-1,
        plain_arguments(Previous, Term, Depth)
    ).

converted(Term, Depth, Digits, Data) :-
    (   var(Term)
    ->  Data = Term
    ;   compound(Term)
    ->  (   Depth > 0
        ->  data_compound(Term, Depth, Digits, Data)
        ;   resource_error(depth)
        )
    ;   integer(Term)
    ->  (   ( Term =:= 0 ; msb(abs(Term)) < 3*Digits ; abs(Term) < 10^Digits )
        ->  Data = Term
        ;   resource_error(digits)
        )
    ;   ( text_atom(Term) ; Term == [] ; finite_float(Term) )
    ->  Data = Term
    ;   string(Term)
    ->  atom_string(Data, Term)
    ;   type_error(topdown_term, Term)
    ).

data_compound([Head|Tail], Depth, Digits, [DataHead|DataTail]) :-
    !,
    Inner is Depth-1,
    converted(Head, Inner, Digits, DataHead),
    converted(Tail, Depth, Digits, DataTail).
data_compound(Term, Depth, Digits, Data) :-
    compound_name_arguments(Term, Name, Arguments),
    (   Arguments \== [],
        text_atom(Name)
    ->  Inner is Depth-1,
        data_terms(Arguments, Inner, Digits, DataArguments),
        compound_name_arguments(Data, Name, DataArguments)
    ;   type_error(topdown_term, Term)
    ).

data_terms([], _, _, []).
data_terms([Term|Terms], Depth, Digits, [Data|More]) :-
    converted(Term, Depth, Digits, Data),
    data_terms(Terms, Depth, Digits, More).

finite_float(Term) :-
    float(Term),
    float_class(Term, Class),
    Class \== nan,
    Class \== infinite.

%!  text_atom(@Term) is semidet.
%
%   True when Term is an atom, and not a stream or another blob.

text_atom(Term) :-
    blob(Term, Type),
    (   Type == text
    ->  true
    ;   Type == ucs_text
    ).
