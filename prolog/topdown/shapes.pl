:- module(topdown_shapes,
          [ shaped_body/5,              % +Base, +Slot, +Atom, +Literals, -Body
            body_literals/3,            % +Base, +Body, -Literals
            body_atom/2,                % +Base, ?Atom
            slot_shape/3,               % +Base, +Slot, -Body
            shape/5                     % +Base, +Body, -Atom, -Literals, -Parameters
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(arithmetic, [arithmetic_test/3]).
:- use_module(base, [next_number/3]).
:- use_module(rules, [has_wildcard/1, literal_atom/2]).
:- use_module(store, [note_change/2]).

/** <module> Shapes of rules

The _shape_ of a rule is the rule with a _parameter_ for each ground
argument. Code is generated for shapes, so rules and goals that differ only
in their constants share it, and adding such a rule generates nothing.

An entry holds its rule as a _body term_: the shape's name over its
parameters and variables. Once ground, that term identifies one instance of
the rule. The body term of a ground fact is `true`.
*/

topdown_base:relation(shape(_Body, _Atom, _Literals, _Parameters)).
topdown_base:relation(shape_hash(_Hash, _Name)).
topdown_base:relation(slot_shape(_Slot, _Body)).

%!  shaped_body(+Base, +Slot, +Atom, +Literals, -Body) is det.
%
%   Body is the body term of the rule Atom :- Literals in Slot, which is
%   `goal` for a goal.

shaped_body(_, Slot, Atom, [], true) :-
    Slot \== goal,
    ground(Atom),
    !.
shaped_body(Base, Slot, Atom, Literals, Body) :-
    atom_shape(Atom, Head, Pairs, BodyPairs),
    foldl(literal_shape, Literals, Shaped, BodyPairs, []),
    unzip(Pairs, Parameters, Constants),
    term_variables(Atom-Literals, Variables),
    append(Parameters, Variables, Arguments),
    variant_sha1(shape(Slot, Head, Shaped, Parameters), Hash),
    (   Base:shape_hash(Hash, Name)
    ->  true
    ;   sig_atomic(add_shape(Base, Slot, Hash, shape(Arguments, Head, Shaped, Parameters), Name))
    ),
    append(Constants, Variables, Values),
    compound_name_arguments(Body, Name, Values).

add_shape(Base, Slot, Hash, shape(Arguments, Head, Literals, Parameters), Name) :-
    next_number(Base, shapes, Number),
    atom_concat(shape, Number, Name),
    compound_name_arguments(Body, Name, Arguments),
    assertz(Base:shape(Body, Head, Literals, Parameters)),
    assertz(Base:slot_shape(Slot, Body)),
    assertz(Base:shape_hash(Hash, Name)),
    (   Slot == goal
    ->  true
    ;   note_change(Base, Slot)
    ).

unzip([], [], []).
unzip([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    unzip(Pairs, Keys, Values).

literal_shape(pos(Atom), pos(Shape)) --> atom_shape(Atom, Shape).
literal_shape(neg(Atom), neg(Shape)) --> atom_shape(Atom, Shape).
literal_shape(none(Atom), none(Shape)) --> arguments_shape(wildcard_shape, Atom, Shape).
literal_shape(test(Test), test(Shape)) --> test_shape(argument_shape, Test, Shape).
literal_shape(fails(Test), fails(Shape)) --> test_shape(wildcard_shape, Test, Shape).

atom_shape(Atom, Shape) -->
    arguments_shape(argument_shape, Atom, Shape).

test_shape(Each, Test, Shape) -->
    (   { Test = (Result is Expression) }
    ->  { Shape = (ResultShape is ExpressionShape) },
        call(Each, Result, ResultShape),
        expression_shape(Expression, ExpressionShape)
    ;   { arithmetic_test(Test, _, _) }
    ->  expression_shape(Test, Shape)
    ;   arguments_shape(Each, Test, Shape)
    ).

arguments_shape(Each, Term, Shape) -->
    (   { Term = -(Atom) }
    ->  { Shape = -(AtomShape) },
        arguments_shape(Each, Atom, AtomShape)
    ;   map_arguments(Each, Term, Shape)
    ).

map_arguments(Each, Term, Shape) -->
    { Term =.. [Name|Arguments] },
    foldl(Each, Arguments, Shapes),
    { Shape =.. [Name|Shapes] }.

argument_shape(Argument, Shape) -->
    (   { ground(Argument) }
    ->  [Shape-Argument]
    ;   { Shape = Argument }
    ).

wildcard_shape(Argument, Shape) -->
    (   { has_wildcard(Argument) }
    ->  { Shape = Argument }
    ;   argument_shape(Argument, Shape)
    ).

expression_shape(Expression, Shape) -->
    (   { compound(Expression) }
    ->  map_arguments(expression_shape, Expression, Shape)
    ;   argument_shape(Expression, Shape)
    ).

%!  body_literals(+Base, +Body, -Literals) is det.
%
%   Literals is the body that the body term Body stands for.

body_literals(Base, Body, Literals) :-
    (   Body == true
    ->  Literals = []
    ;   Base:shape(Body, _, Found, _),
        Literals = Found
    ).

%!  body_atom(+Base, ?Atom) is nondet.
%
%   Atom is in the body of the shape of a rule.

body_atom(Base, Atom) :-
    Base:slot_shape(Slot, Body),
    Slot \== goal,
    body_literals(Base, Body, Literals),
    member(Literal, Literals),
    literal_atom(Literal, Atom).

%!  slot_shape(+Base, +Slot, -Body) is nondet.
%
%   Body is the most general body term of a shape that Slot has held.

slot_shape(Base, Slot, Body) :-
    Base:slot_shape(Slot, Body).

%!  shape(+Base, +Body, -Atom, -Literals, -Parameters) is det.

shape(Base, Body, Atom, Literals, Parameters) :-
    Base:shape(Body, Atom, Literals, Parameters).
