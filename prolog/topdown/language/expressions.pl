:- module(topdown_expressions,
          [ function/2,                 % +Name, +Arity
            expression_value/2,         % +Expression, -Number
            exact_value/2,              % +Expression, -Exact
            within_digits/1             % +Integer
          ]).
:- use_module(library(error), [resource_error/1, type_error/2]).
:- use_module(library(lists), [member/2]).
:- use_module(decimals, [exact_number/2, nearest_number/2, normal_number/2]).
:- use_module(limits, [budget_limit/2]).

/** <module> The exact value of an expression

Users' terms never reach is/2 as they are: it would round at each step, read the
clock for `cputime`, take the atom `e` for a number, and fill the memory for
`9**(9**9)`. decimals.pl says what an exact value is.
*/

%!  function(+Name, +Arity) is semidet.

function(Name, Arity) :-
    function(Name, Arity, _),
    !.

% A function is applied to `exact` values, to `integer`s alone, or to the nearest `float`s.
term_expansion(functions(Kind, Arity, Names), Rows) :-
    findall(function(Name, Arity, Kind), member(Name, Names), Rows).

functions(exact, 1, [-, +, abs, sign, integer, truncate, round, ceiling, floor, log2]).
functions(exact, 2, [+, -, *, /, **, ^, min, max, log, round]).
functions(integer, 1, [\, msb]).
functions(integer, 2, [//, <<, >>, /\, \/, mod, rem, div, xor, gcd]).
functions(float, 1, [sqrt, exp, log, sin, cos, tan, asin, acos, atan, float]).
functions(float, 2, [atan2]).

%!  expression_value(+Expression, -Number) is det.
%!  exact_value(+Expression, -Exact) is det.
%
%   Number is the exact value of Expression, rounded once if it is not whole.
%
%   @error type_error(number, Part), resource_error(digits) and the errors of is/2.

expression_value(Expression, Number) :-
    value(Expression, Value),
    (   float(Value)
    ->  normal_number(Value, Number)
    ;   nearest_number(Value, Number)
    ).

exact_value(Expression, Exact) :-
    value(Expression, Value),
    (   float(Value)
    ->  exact_number(Value, Exact)
    ;   Exact = Value
    ).

% Value is exact, or else a float that nothing has been done to.
value(Expression, Value) :-
    (   number(Expression)
    ->  Value = Expression
    ;   compound(Expression),
        compound_name_arity(Expression, Name, Arity),
        function(Name, Arity, Kind)
    ->  operand(Kind, 1, Expression, X),
        (   Arity =:= 1
        ->  unary(Name, X, Value)
        ;   operand(Kind, 2, Expression, Y),
            binary(Name, X, Y, Value)
        ),
        (   integer(Value),
            \+ within_digits(Value)
        ->  resource_error(digits)
        ;   true
        )
    ;   type_error(number, Expression)
    ).

operand(exact, Position, Expression, Exact) :-
    arg(Position, Expression, Operand),
    exact_value(Operand, Exact).
operand(integer, Position, Expression, Integer) :-
    operand(exact, Position, Expression, Integer),
    must_be_integer(Integer).
operand(float, Position, Expression, Float) :-
    arg(Position, Expression, Operand),
    value(Operand, Value),
    Float is float(Value).

must_be_integer(Exact) :-
    (   integer(Exact)
    ->  true
    ;   Float is float(Exact),
        type_error(integer, Float)
    ).

unary(log2, X, Value) :-
    !,
    binary(log, 2, X, Value).
unary(msb, X, _) :-
    X =< 0,
    !,
    undefined.
unary(Name, X, Value) :-
    compound_name_arguments(Operation, Name, [X]),
    Value is Operation.

binary(/, X, Y, Value) :-
    !,
    Value is X rdiv Y.
binary(**, X, Y, Value) :-
    !,
    power(X, Y, Value).
binary(^, X, Y, Value) :-
    !,
    power(X, Y, Value).
binary(>>, X, Y, Value) :-
    !,
    Bits is -Y,
    binary(<<, X, Bits, Value).
binary(<<, X, Bits, Value) :-
    !,
    (   X =:= 0
    ->  Value = 0
    ;   Bits >= 0
    ->  must_fit(Bits),
        Value is X*2^Bits
    ;   Value is X div 2^min(-Bits, msb(abs(X))+1)
    ).
binary(log, Base, X, Value) :-
    !,
    (   ( Base =< 0 ; Base =:= 1 ; X =< 0 )
    ->  undefined
    ;   Rough is log(X)/log(Base),
        Whole is round(Rough),
        (   is_modest_power(Base, Whole),
            power(Base, Whole, X)
        ->  Value = Whole
        ;   Value = Rough
        )
    ).
binary(round, X, Places, Value) :-
    !,
    must_be_integer(Places),
    bits(X, Bits),
    Power is max(-Bits-2, min(Places, Bits+400)),   % Further places cannot change the result.
    Scale is 10^max(Power, 0) rdiv 10^max(-Power, 0),
    Value is round(X*Scale) rdiv Scale.
binary(Name, X, Y, Value) :-
    compound_name_arguments(Operation, Name, [X, Y]),
    Value is Operation.

power(X, Y, Value) :-
    (   X =:= 0,
        Y < 0
    ->  throw(error(evaluation_error(zero_divisor), _))
    ;   integer(X),
        integer(Y),
        ( Y >= 0 ; abs(X) =:= 1 )
    ->  bits(X, Bits),
        must_fit(Bits*Y),
        Value is X^abs(Y)
    ;   integer(Y),
        is_modest_power(X, Y)
    ->  ( Y >= 0 -> Value is X^Y ; Value is 1 rdiv X^(-Y) )
    ;   Value is float(X)**float(Y)
    ).

% A fraction of over a million bits takes too long, so such a power is that of floats.
is_modest_power(X, Y) :-
    bits(X, Bits),
    Bits*abs(Y) =< 1_000_000.

bits(Exact, Bits) :-
    Bits is msb(max(abs(numerator(Exact)), denominator(Exact))).

undefined :-
    throw(error(evaluation_error(undefined), _)).

%!  within_digits(+Integer) is semidet.
%
%   Integer is no longer than the limit on digits allows.

within_digits(Integer) :-
    (   abs(Integer) < 10
    ->  true
    ;   budget_limit(digits, Digits),
        (   msb(abs(Integer)) < 3*Digits
        ->  true
        ;   abs(Integer) < 10^Digits
        )
    ).

% This bound is loose, but can be checked before the number is built.
must_fit(Bits) :-
    budget_limit(digits, Digits),
    (   Bits =< 4*Digits
    ->  true
    ;   resource_error(digits)
    ).
