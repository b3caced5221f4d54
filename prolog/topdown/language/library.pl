:- module(topdown_library,
          [ lenient/1,                  % :Goal
            joined/3,                   % ?Parts, +Separator, ?Atom
            permuted/2,                 % ?List, ?Permutation
            bounded/1,                  % :Goal
            integer_list/3,             % +Low, +High, ?List
            reversed/2,                 % ?List, ?Reversed
            list_sum/2,                 % +List, ?Sum
            number_list/1,              % +List
            may_join/2,                 % ?Parts, ?Separator
            numeral/2                   % ?Atom, ?Number
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(error), [resource_error/1, type_error/2]).
:- use_module(library(lists), [member/2, numlist/3, permutation/2, reverse/2]).
:- use_module(decimals, [exact_sum/2, nearest_number/2, normal_number/2]).
:- use_module(limits, [budget_limit/2, must_afford/1]).

/** <module> What the library's rows need besides SWI-Prolog's own predicates

A library predicate is a fixed relation over ground terms. So it must end in
each of its modes, be false for a value of the right type that is out of range,
never evaluate a user's term, and stay within the limits. types.pl has checked the types.
*/

:- meta_predicate lenient(0), bounded(0).

%!  lenient(:Goal) is nondet.
%
%   As Goal, which fails if it rejects an argument.

lenient(Goal) :-
    catch(Goal, error(Formal, Context), rejected(Formal, Context)).

rejected(Formal, Context) :-
    Formal = resource_error(_),
    throw(error(Formal, Context)).

%!  bounded(:Goal) is nondet.
%
%   As lenient/1, for a Goal whose solutions the data does not bound.
%
%   @error resource_error(steps) once one call has more solutions than the limit.

bounded(Goal) :-
    budget_limit(steps, Most),
    Count = count(0),
    lenient(Goal),
    arg(1, Count, Before),
    Now is Before+1,
    nb_setarg(1, Count, Now),
    (   Now =< Most
    ->  true
    ;   Goal = _:between(_, _, _)
    ->  resource_error(endless(between/3))
    ;   resource_error(steps)
    ).

%!  integer_list(+Low, +High, ?List) is semidet.

integer_list(Low, High, List) :-
    integer(Low),
    integer(High),
    Low =< High,
    budget_limit(steps, Most),
    (   High-Low >= Most
    ->  resource_error(steps)
    ;   numlist(Low, High, List)
    ).

%!  reversed(?List, ?Reversed) is semidet.

reversed(List, Reversed) :-
    (   ground(List)
    ->  reverse(List, Reversed)
    ;   reverse(Reversed, List)
    ).

%!  permuted(?List, ?Permutation) is nondet.

permuted(List, Permutation) :-
    (   ground(List-Permutation)
    ->  msort(List, Sorted),
        msort(Permutation, Sorted)
    ;   permutation(List, Permutation)
    ).

%!  list_sum(+List, ?Sum) is semidet.
%
%   @error type_error(number, Element)

list_sum(List, Sum) :-
    is_list(List),
    (   member(Element, List),
        \+ number(Element)
    ->  type_error(number, Element)
    ;   exact_sum(List, Exact),
        nearest_number(Exact, Found),
        Sum = Found
    ).

%!  number_list(+List) is semidet.

number_list(List) :-
    is_list(List),
    maplist(number, List).

%!  may_join(?Parts, ?Separator) is det.
%
%   Pay for the text that joining Parts would make, if they are known. An
%   atom is one cell to every other count, however long it is.

may_join(Parts, Separator) :-
    (   is_list(Parts),
        maplist(atomic, [Separator|Parts])
    ->  atom_length(Separator, Gap),
        foldl(add_length(Gap), Parts, 0, Length),
        (   Length > 1000
        ->  Steps is Length // 64,
            must_afford(Steps)
        ;   true
        )
    ;   true
    ).

add_length(Gap, Part, Length0, Length) :-
    atom_length(Part, Own),
    Length is Length0+Own+Gap.

%!  joined(?Parts, +Separator, ?Atom) is semidet.

joined(Parts, Separator, Atom) :-
    may_join(Parts, Separator),
    (   ground(Parts)
    ->  lenient(atomic_list_concat(Parts, Separator, Found)),
        Atom = Found
    ;   lenient(atomic_list_concat(Found, Separator, Atom)),
        Parts = Found
    ).

%!  numeral(?Atom, ?Number) is semidet.
%
%   As atom_number/2, for the numbers that the language has.

numeral(Atom, Number) :-
    (   ground(Atom)
    ->  atom(Atom),
        atom_length(Atom, Length),
        budget_limit(digits, Most),
        (   Length > Most+1,
            sub_atom(Atom, 1, 1, _, Second),
            char_type(Second, digit)
        ->  resource_error(digits)
        ;   lenient(atom_number(Atom, Found))
        ),
        (   integer(Found)
        ->  true
        ;   float(Found),
            float_class(Found, Class),
            \+ memberchk(Class, [nan, infinite])
        ),
        normal_number(Found, Normal),
        Number = Normal
    ;   number(Number),
        format(atom(Found), '~w', [Number]),
        Atom = Found
    ).
