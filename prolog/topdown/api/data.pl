:- module(topdown_data,
          [ must_be_finite/1,           % @Term
            data_term/4,                % +Term, +Depth, +Digits, -Data
            with_dates/2,               % +Term, -Dated
            stored_term/4,              % +Term, +Depth, +Digits, -Data
            text_atom/1                 % @Term
          ]).
:- use_module(library(error), [resource_error/1, type_error/2]).
:- autoload(library(terms), [mapargs/3]).
:- use_module('../language/decimals', [normal_number/2]).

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
%!  stored_term(+Term, +Depth, +Digits, -Data) is det.
%
%   Data is the finite Term, with an atom for each string and an integer for
%   each whole float. Prolog reads 2024-01-15 as a subtraction, so data_term/4
%   makes that the date, unless `is` evaluates it. stored_term/4 is for a term
%   that a knowledge base has held before, where it can only be a subtraction.
%
%   @error type_error(topdown_term, Part) for a part that the language lacks.
%   @error resource_error(depth) or resource_error(digits)

data_term(Term, Depth, Digits, Data) :-
    checked_term(Term, Depth, Digits, dates, Data).

stored_term(Term, Depth, Digits, Data) :-
    checked_term(Term, Depth, Digits, subtractions, Data).

checked_term(Term, Depth, Digits, Reading, Data) :-
    (   Digits > 18,
        is_plain(Term, Depth)
    ->  Data = Term
    ;   converted(Term, Depth, Digits, Reading, Data)
    ).

% Most terms are small, and have nothing to convert. Lists and subtractions are left to converted/4.
is_plain(Term, Depth) :-
    (   compound(Term)
    ->  Depth > 0,
        compound_name_arity(Term, Name, Arity),
        Name \== '[|]',
        Name \== (-),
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

converted(Term, Depth, Digits, Reading, Data) :-
    (   var(Term)
    ->  Data = Term
    ;   compound(Term)
    ->  (   Depth > 0
        ->  data_compound(Term, Depth, Digits, Reading, Data)
        ;   resource_error(depth)
        )
    ;   integer(Term)
    ->  (   ( Term =:= 0 ; msb(abs(Term)) < 3*Digits ; abs(Term) < 10^Digits )
        ->  Data = Term
        ;   resource_error(digits)
        )
    ;   ( text_atom(Term) ; Term == [] )
    ->  Data = Term
    ;   finite_float(Term)
    ->  normal_number(Term, Data)
    ;   string(Term)
    ->  atom_string(Data, Term)
    ;   type_error(topdown_term, Term)
    ).

data_compound([Head|Tail], Depth, Digits, Reading, [DataHead|DataTail]) :-
    !,
    Inner is Depth-1,
    converted(Head, Inner, Digits, Reading, DataHead),
    converted(Tail, Depth, Digits, Reading, DataTail).
data_compound(Term, _, _, dates, Date) :-
    bare_date(Term, Date),
    !.
data_compound(Result is Expression, Depth, Digits, dates, Data) :-
    !,
    data_compound(Result is Expression, Depth, Digits, subtractions, Data).
data_compound(Term, Depth, Digits, Reading, Data) :-
    compound_name_arguments(Term, Name, Arguments),
    (   Arguments \== [],
        text_atom(Name)
    ->  Inner is Depth-1,
        data_terms(Arguments, Inner, Digits, Reading, DataArguments),
        compound_name_arguments(Data, Name, DataArguments)
    ;   type_error(topdown_term, Term)
    ).

bare_date(Start-Day, Date) :-
    nonvar(Start),
    Start = Year-Month,
    integer(Year), between(1000, 9999, Year),
    integer(Month), between(1, 12, Month),
    integer(Day), between(1, 31, Day),
    format(atom(Date), '~d-~|~`0t~d~2+-~|~`0t~d~2+', [Year, Month, Day]).

%!  with_dates(+Term, -Dated) is det.
%
%   Dated has the dates that data_term/4 would see in Term, which is not checked.

with_dates(Term, Dated) :-
    (   ( \+ compound(Term) ; Term = (_ is _) ; is_dict(Term) )
    ->  Dated = Term
    ;   bare_date(Term, Date)
    ->  Dated = Date
    ;   mapargs(with_dates, Term, Dated)
    ).

data_terms([], _, _, _, []).
data_terms([Term|Terms], Depth, Digits, Reading, [Data|More]) :-
    converted(Term, Depth, Digits, Reading, Data),
    data_terms(Terms, Depth, Digits, Reading, More).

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
