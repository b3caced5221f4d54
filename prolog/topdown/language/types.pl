:- module(topdown_types,
          [ typed_code/3,               % +Goal, +Code0, -Code
            list_argument/2,            % +Goal, -Argument
            must_be_typed/1             % +Goal
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, nth1/3, same_length/2]).

/** <module> The types of the library's arguments

A wrong type is an error, because a call that was merely false would make its
negation true: `deny :- hour(H), between(22, 23, H).` must not pass over '22'.
As in SWI-Prolog, a number will do as `text`. A list will not.

A list that the call computes is only compared with what is there, so it may be
anything. A `result` is such a list, unless the call runs backwards from it.
*/

signature(between(integer, limit, integer)).
signature(succ(natural, natural)).
signature(numlist(integer, integer, any)).
signature(member(any, list)).
signature(memberchk(any, list)).
signature(length(list, integer)).
signature(append(list, list, result)).
signature(nth0(integer, list, any)).
signature(nth1(integer, list, any)).
signature(last(list, any)).
signature(reverse(list, any)).
signature(select(any, list, result)).
signature(permutation(list, any)).
signature(sort(list, any)).
signature(msort(list, any)).
signature(list_to_set(list, any)).
signature(sum_list(list(number), number)).
signature(min_list(list(number), number)).
signature(max_list(list(number), number)).
signature(subset(list, list)).
signature(subtract(list, list, any)).
signature(intersection(list, list, any)).
signature(union(list, list, any)).
signature(atom_length(text, integer)).
signature(atom_concat(text, text, text)).
signature(sub_atom(text, integer, integer, integer, text)).
signature(atomic_list_concat(list(text), text)).
signature(atomic_list_concat(list(text), text, text)).
signature(atom_number(atom, number)).
signature(atom_chars(text, list(character))).
signature(upcase_atom(text, text)).
signature(downcase_atom(text, text)).
signature(wildcard_match(text, text)).
signature(date_parts(any, integer, integer, integer)).
signature(date_diff(any, any, any, integer)).
signature(date_weekday(any, integer)).

%!  list_argument(+Goal, -Argument) is nondet.
%
%   Argument, of the built-in Goal, has to be a list.

list_argument(Goal, Argument) :-
    functor(Goal, Name, Arity),
    functor(Types, Name, Arity),
    signature(Types),
    arg(Position, Types, Type),
    memberchk(Type, [list, list(_)]),
    arg(Position, Goal, Argument).

%!  typed_code(+Goal, +Code0, -Code) is det.
%
%   Code checks the arguments of the most general Goal, and then runs Code0. The
%   usual cases take one test each, and the rest is left to must_be_typed/1.

typed_code(Goal, Code0, Code) :-
    (   typed_arguments(Goal, Types, Arguments)
    ->  foldl(quick_test, Types, Arguments, true, Tests),
        Code = (( Tests -> true ; topdown_types:must_be_typed(Goal) ), Code0)
    ;   Code = Code0
    ).

typed_arguments(Goal, Types, Arguments) :-
    Goal =.. [Name|Arguments],
    same_length(Arguments, Types),
    Signature =.. [Name|Types],
    signature(Signature),
    !.

quick_test(Type, Argument, Tests0, Tests) :-
    (   Type == any
    ->  Tests = Tests0
    ;   (   type_test(Type, Argument, Test)
        ->  true
        ;   Test = fail
        ),
        Tests = (Tests0, ( var(Argument) -> true ; Test ))
    ).

type_test(integer, Value, integer(Value)).
type_test(limit, Value, ( integer(Value) ; Value == inf ; Value == infinite )).
type_test(natural, Value, ( integer(Value), Value >= 0 )).
type_test(number, Value, number(Value)).
type_test(atom, Value, atom(Value)).
type_test(text, Value, ( atom(Value) ; number(Value) )).
type_test(character, Value, ( atom(Value), atom_length(Value, 1) )).
type_test(list, Value, is_list(Value)).
type_test(result, Value, is_list(Value)).

%!  must_be_typed(+Goal) is det.
%
%   What is bound of the arguments of Goal has the right types.
%
%   @error evaluation_error(doubt(wrong_type(Name/Arity, Type, Argument)))

must_be_typed(Goal) :-
    typed_arguments(Goal, Written, Arguments),
    (   append(Inputs, [result], Written)
    ->  (   nth1(Position, Inputs, list),
            arg(Position, Goal, List),
            \+ ground(List)
        ->  Last = list
        ;   Last = any
        ),
        append(Inputs, [Last], Types)
    ;   Types = Written
    ),
    functor(Goal, Name, Arity),
    maplist(must_have_type(Name/Arity), Types, Arguments).

must_have_type(Predicate, Type, Argument) :-
    (   has_type(Type, Argument)
    ->  true
    ;   throw(error(evaluation_error(doubt(wrong_type(Predicate, Type, Argument))), _))
    ).

has_type(Type, Value) :-
    (   ( var(Value) ; Type == any )
    ->  true
    ;   ( Type = list(Each) -> true ; Type == list, Each = any )
    ->  (   Value = [Element|Tail]
        ->  has_type(Each, Element),
            has_type(Type, Tail)
        ;   Value == []
        )
    ;   type_test(Type, Value, Test),
        call(Test)
    ).
