:- module(topdown_arithmetic,
          [ must_be_expression/1,       % @Expression
            expression_is/2,            % ?Result, +Expression
            compares/3,                 % +Comparison, +Left, +Right
            arithmetic_code/3           % +Literal, +General, -Code
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(error), [type_error/2]).
:- use_module(library(lists), [max_list/2, member/2, select/3, sum_list/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(dates, [is_date/1]).
:- use_module(decimals, [exact_number/2, scaling/4]).
:- use_module(expressions, [exact_value/2, expression_value/2, function/2]).

/** <module> `is` and the comparisons, and the code that runs them

expression_is/2 and compares/3 define them. arithmetic_code/3 gives the same
results from Prolog's own compiled arithmetic, where the operands are integers or
short decimals. For `Y is X*0.2` it writes, in outline:

    (   ( float(X) -> N is round(X*1.0e6), N/1.0e6 =:= X ; integer(X), N is X*1000000 )
    ->  ( N mod 5000000 =:= 0 -> Y is N // 5000000 ; Y is N/5000000.0 )
    ;   General
    )
*/

%!  must_be_expression(@Expression) is det.
%
%   @error type_error(evaluable, Name/Arity) for a function that we lack.

must_be_expression(Expression) :-
    (   compound(Expression)
    ->  operation(Expression, _, Arguments),
        maplist(must_be_expression, Arguments)
    ;   true
    ).

operation(Expression, Name, Arguments) :-
    compound_name_arguments(Expression, Name, Arguments),
    length(Arguments, Arity),
    (   function(Name, Arity)
    ->  true
    ;   type_error(evaluable, Name/Arity)
    ).

%!  expression_is(?Result, +Expression) is semidet.

expression_is(Result, Expression) :-
    expression_value(Expression, Value),
    Result = Value.

%!  compares(+Comparison, +Left, +Right) is semidet.
%
%   Left and Right are two expressions or two dates.

compares(Comparison, Left, Right) :-
    (   is_date(Left),
        is_date(Right)
    ->  compare(Order, Left, Right),
        order_sign(Order, Sign),
        call(Comparison, Sign, 0)
    ;   atom(Left),
        atom(Right),
        ( is_date(Left) -> Other = Right ; is_date(Right), Other = Left )
    ->  type_error(date, Other)
    ;   exact_value(Left, X),
        exact_value(Right, Y),
        call(Comparison, X, Y)
    ).

order_sign(<, -1).
order_sign(=, 0).
order_sign(>, 1).

%!  arithmetic_code(+Literal, +General, -Code) is det.
%
%   Code runs Literal, which is test(Goal) or fails(Goal) for an `is` or a
%   comparison, and is meant to be compiled with the flag `optimise`. It raises
%   no error itself. It calls the goal General for whatever may raise one, and
%   for dates, long decimals and the rarer functions. Code is quicker where
%   Goal has its constants in place than where variables stand for them.

arithmetic_code(Literal, General, Code) :-
    (   operands(Literal, Operands),
        findall(x, ( sub_term(Part, Operands), \+ compound(Part) ), Leaves),
        length(Leaves, Count),
        Count =< 24                     % This bounds the size of the code, and of its products.
    ->  foldl(add_branch(Literal, Operands), [scaled, unrounded, integers], General, Code)
    ;   Code = General
    ).

operands(test(Goal), Operands) :-
    (   Goal = (_ is Expression)
    ->  Operands = [Expression]
    ;   Goal =.. [_|Operands]
    ).
operands(fails(Goal), Operands) :-
    Goal \= (_ is _),
    Goal =.. [_|Operands].

add_branch(Literal, Operands, Way, Else, Code) :-
    (   phrase(branch(Way, Operands, Literal, Then), Guards)
    ->  (   Guards == []
        ->  Code = Then
        ;   comma_list(If, Guards),
            Code = ( If -> Then ; Else )
        )
    ;   Code = Else
    ).

% The list has the goals that must succeed for Then to do the work of Literal.
branch(integers, Operands, Literal, Then) -->
    { term_variables(Operands, Variables) },
    foldl(integer_guard, Variables),
    foldl(integral, Operands),
    (   { Literal = test(Result is Expression) }
    ->  (   { sub_term(Part, Expression),
              compound(Part),
              compound_name_arity(Part, Name, 2),
              memberchk(Name, [*, ^, **])     % Nothing else adds more than one digit.
            }
        ->  [ Value is Expression,
              ( abs(Value) < 1_000_000_000_000_000_000 -> true ; topdown_expressions:within_digits(Value) )
            ],
            { Then = (Result = Value) }
        ;   { Then = (Result is Expression) }
        )
    ;   { comparison(Literal, Operands, Then) }
    ).
branch(unrounded, Operands, Literal, Then) -->
    (   { select(Variable, Operands, [Other]),
          var(Variable)
        }
    ->  [number(Variable)],             % One small side is enough for a comparison.
        unrounded(Other)
    ;   foldl(unrounded, Operands)
    ),
    (   { Literal = test(Result is Expression) }
    ->  [Value is Expression],
        { Then = (Result = Value) }
    ;   { comparison(Literal, Operands, Then) }
    ).
branch(scaled, Operands, Literal, Then) -->
    { \+ phrase(foldl(unrounded, Operands), _),
      maplist(degree, Operands, Degrees),
      max_list(Degrees, Degree),
      ( Degree > 1 -> Scale = 10_000 ; Scale = 1_000_000 ),
      term_variables(Operands, Variables)
    },
    foldl(scaled(Scale), Variables, Known),
    foldl(fraction(Known), Operands, Fractions),
    (   { Literal = test(Result is _) }
    ->  { Fractions = [Fraction] },
        quotient(Fraction, Value),
        { Then = (Result = Value) }
    ;   { Fractions = [Left, Right],
          common(Left, Right, X, Y, _),
          comparison(Literal, [X, Y], Then)
        }
    ).

comparison(Literal, Operands, Code) :-
    arg(1, Literal, Goal),
    compound_name_arity(Goal, Name, 2),
    Test =.. [Name|Operands],
    ( Literal = test(_) -> Code = Test ; Code = (\+ Test) ).

integer_guard(Variable) -->
    [integer(Variable)].

% Over integers, is/2 gives Expression its value, which is an integer.
integral(Expression) -->
    (   { var(Expression) ; integer(Expression) }
    ->  []
    ;   { compound(Expression),
          compound_name_arguments(Expression, Name, Arguments)
        },
        foldl(integral, Arguments),
        integral(Name, Arguments)
    ).

integral(Name, [_]) -->
    { memberchk(Name, [+, -, \, abs, sign]) }.
integral(Name, [_, Y]) -->
    (   { memberchk(Name, [//, mod, rem, div]) }
    ->  ( { integer(Y), Y =\= 0 } -> [] ; [Y =\= 0] )
    ;   { memberchk(Name, [^, **, >>]) }
    ->  { integer(Y), between(0, 8, Y) }
    ;   { memberchk(Name, [+, -, *, min, max, /\, \/, xor, gcd]) }
    ).

% Expression only chooses among numbers, and below 10^15 floats are in the order of their decimals.
unrounded(Expression) -->
    (   { var(Expression) }
    ->  [number(Expression), abs(Expression) < 1_000_000_000_000_000]
    ;   { number(Expression) }
    ->  { abs(Expression) < 1_000_000_000_000_000 }
    ;   { compound(Expression),
          compound_name_arguments(Expression, Name, Arguments),
          length(Arguments, Arity),
          memberchk(Name/Arity, [min/2, max/2, abs/1, (-)/1])
        },
        foldl(unrounded, Arguments)
    ).

% Degree is the most variables that are multiplied together. Each gets fewer places if there are several.
degree(Expression, Degree) :-
    (   var(Expression)
    ->  Degree = 1
    ;   compound(Expression)
    ->  compound_name_arguments(Expression, Name, Arguments),
        maplist(degree, Arguments, Degrees),
        ( Name == (*) -> sum_list(Degrees, Degree) ; max_list([0|Degrees], Degree) )
    ;   Degree = 0
    ).

scaled(Scale, Variable, Variable-N/Scale) -->
    { scaling(Variable, Scale, N, Scaling) },
    [ (   float(Variable)
      ->  Scaling
      ;   integer(Variable),
          N is Variable*Scale
      )
    ].

% After the goals in the list, Expression is exactly N/D. These are expressions over integers, and D is positive.
fraction(Known, Expression, N/D) -->
    (   { var(Expression) }
    ->  { member(Variable-N/D, Known),
          Variable == Expression
        }
    ;   { number(Expression) }
    ->  { exact_number(Expression, Exact),
          rational(Exact, N, D),
          max(abs(N), D) < 1_000_000_000_000
        }
    ;   { compound(Expression) },
        (   { Expression = round(Operand, Places) }
        ->  fraction(Known, Operand, Fraction),
            unit(Places, D),
            { product(Fraction, D/1, Shifted) },
            applied(round, [Shifted], N/1)
        ;   { compound_name_arguments(Expression, Name, Arguments) },
            foldl(fraction(Known), Arguments, Fractions),
            applied(Name, Fractions, N/D)
        )
    ).

unit(Places, Unit) -->
    (   { var(Places) }
    ->  [integer(Places), Places >= 0, Places =< 9, Unit is 10^Places]
    ;   { integer(Places),
          between(0, 9, Places),
          Unit is 10^Places
        }
    ).

applied(-, [N/D], (-N)/D) --> [].
applied(abs, [N/D], abs(N)/D) --> [].
applied(truncate, [N/D], (N//D)/1) --> [].
applied(floor, [N/D], (N div D)/1) --> [].
applied(ceiling, [N/D], (-(-N div D))/1) --> [].
applied(round, [N0/D0], ((N + sign(N)*(D>>1)) // D)/1) -->
    named(N0, N),
    named(D0, D).
applied(*, [Left, Right], Product) -->
    { product(Left, Right, Product) }.
applied(/, [Left, N0/D], Quotient) -->
    named(N0, N),
    ( { integer(N) } -> { N > 0 } ; [N > 0] ),
    { product(Left, D/N, Quotient) }.
applied(Name, [Left, Right], N/D) -->
    { memberchk(Name, [+, -, min, max]),
      common(Left, Right, X, Y, D),
      N =.. [Name, X, Y]
    }.

% The two fractions are X/D and Y/D.
common(N1/D1, N2/D2, X, Y, D) :-
    cancelled(D1, D2, Rest1, Rest2),
    times(N1, Rest2, X),
    times(N2, Rest1, Y),
    times(D1, Rest2, D).

product(N1/D1, N2/D2, N/D) :-
    cancelled(N1, D2, Top1, Bottom2),
    cancelled(N2, D1, Top2, Bottom1),
    times(Top1, Top2, N),
    times(Bottom1, Bottom2, D).

cancelled(X, Y, RestX, RestY) :-
    (   integer(X),
        integer(Y)
    ->  RestX is X // gcd(X, Y),
        RestY is Y // gcd(X, Y)
    ;   RestX-RestY = X-Y
    ).

times(X, Y, Product) :-
    (   integer(X),
        integer(Y)
    ->  Product is X*Y
    ;   X == 1
    ->  Product = Y
    ;   Y == 1
    ->  Product = X
    ;   Product = X*Y
    ).

named(Expression, Name) -->
    ( { compound(Expression) } -> [Name is Expression] ; { Name = Expression } ).

% Integers below 2^53 are floats exactly, so dividing them rounds just once, and never to a whole number.
quotient(N0/D0, Value) -->
    named(N0, N),
    named(D0, D),
    (   { D == 1 }
    ->  [abs(N) < 1_000_000_000_000_000_000],
        { Value = N }
    ;   { integer(D),
          D < 9_000_000_000_000_000
        ->  Small = (abs(N) < 9_000_000_000_000_000),
            Divisor is float(D)
        ;   Small = (max(abs(N), D) < 9_000_000_000_000_000),
            Divisor = float(D)
        },
        [ (   Small
          ->  ( N mod D =:= 0 -> Value is N // D ; Value is N/Divisor )
          ;   abs(N) // D < 1_000_000_000_000_000_000,
              Exact is N rdiv D,
              topdown_decimals:nearest_number(Exact, Value)
          )
        ]
    ).
