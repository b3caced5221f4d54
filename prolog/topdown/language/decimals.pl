:- module(topdown_decimals,
          [ normal_number/2,            % +Number, -Normal
            exact_number/2,             % +Number, -Exact
            nearest_number/2,           % +Exact, -Number
            exact_sum/2,                % +Numbers, -Exact
            scaling/4                   % ?Float, +Scale, ?Scaled, -Goal
          ]).

/** <module> Numbers, and the decimals that they stand for

A _number_ is what a knowledge base holds: an integer, or a finite float that is
not a whole number below 10^15. It stands for the decimal that it prints as. Its
_exact_ value is that decimal as an integer or a rational, so that of 0.1 is 1r10.
No rational is ever stored or answered.
*/

%!  normal_number(+Number, -Normal) is det.
%
%   Normal is the integer or finite float Number as a knowledge base holds it.

normal_number(Number, Normal) :-
    (   float(Number),
        abs(Number) < 1.0e15,
        float_fractional_part(Number) =:= 0.0
    ->  Normal is truncate(Number)
    ;   Normal = Number
    ).

%!  nearest_number(+Exact, -Number) is det.
%
%   @error evaluation_error(float_overflow)

nearest_number(Exact, Number) :-
    (   integer(Exact)
    ->  Number = Exact
    ;   untied(Exact, Untied),
        Float is float(Untied),
        normal_number(Float, Number)
    ).

% A binary fraction of 54 bits is halfway between two floats. IEEE 754 takes the even one, and float/1 does not.
untied(Exact, Untied) :-
    rational(Exact, Numerator, Denominator),
    (   msb(abs(Numerator)) =:= 53,
        popcount(Denominator) =:= 1
    ->  Untied is (Numerator + Numerator mod 4 - 2) rdiv Denominator
    ;   Untied = Exact
    ).

%!  scaling(?Float, +Scale, ?Scaled, -Goal) is det.
%
%   Goal succeeds if Float prints as the integer Scaled over Scale, a power of
%   ten, in at most 15 digits. It has no need to print Float, because no two
%   decimals of 15 digits have the same nearest float.

scaling(Float, Scale, Scaled, ( abs(Float) < Most, Scaled is round(Float*Factor), Scaled/Factor =:= Float )) :-
    Factor is float(Scale),
    Most is 1.0e15/Factor.

goal_expansion(scaled(Float, Scale, Scaled), Goal) :-
    scaling(Float, Scale, Scaled, Goal).

%!  exact_number(+Number, -Exact) is det.

exact_number(Number, Exact) :-
    (   integer(Number)
    ->  Exact = Number
    ;   scaled(Number, 1_000_000, Millionths)
    ->  Exact is Millionths rdiv 1_000_000
    ;   printed_value(Number, Exact)
    ).

printed_value(Float, Exact) :-
    number_string(Float, Text),
    split_string(Text, 'e', '+', [Mantissa|Exponents]),
    split_string(Mantissa, '.', '', [Whole, Fraction]),
    string_concat(Whole, Fraction, Digits),
    number_string(Integer, Digits),
    (   Exponents = [Exponent]
    ->  number_string(Written, Exponent)
    ;   Written = 0
    ),
    string_length(Fraction, Places),
    (   Written >= Places
    ->  Exact is Integer * 10^(Written-Places)
    ;   Exact is Integer rdiv 10^(Places-Written)
    ).

%!  exact_sum(+Numbers, -Exact) is det.
%
%   Numbers may have exact values among them. Short decimals are added as
%   integers, which takes a third of the time that rationals do.

exact_sum(Numbers, Exact) :-
    exact_sum(Numbers, 0, 0, Exact).

exact_sum([], Others, Millionths, Exact) :-
    Exact is Others + Millionths rdiv 1_000_000.
exact_sum([Number|Numbers], Others0, Millionths0, Exact) :-
    (   rational(Number)
    ->  Others is Others0+Number,
        exact_sum(Numbers, Others, Millionths0, Exact)
    ;   scaled(Number, 1_000_000, Scaled)
    ->  Millionths is Millionths0+Scaled,
        exact_sum(Numbers, Others0, Millionths, Exact)
    ;   printed_value(Number, Value),
        Others is Others0+Value,
        exact_sum(Numbers, Others, Millionths0, Exact)
    ).
