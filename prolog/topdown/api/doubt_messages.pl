:- module(topdown_doubt_messages,
          [ doubt_wording/3,            % +Doubt, -Parts, -Hint
            doubt_word/2                % +Doubt, -Word
          ]).
:- use_module(library(lists), [append/3]).

/** <module> The words of each doubt

A doubt (checks/doubts.pl) has the same words as a warning, as an error and as a
finding. See messages.pl for Parts and Hint. Each hint says how to mend the
statement, and how to say that it is meant.
*/

%!  doubt_wording(+Doubt, -Parts, -Hint) is semidet.

doubt_wording(undefined(Predicate, prolog),
        [p(Predicate), ' is SWI-Prolog\'s and not topdown\'s, and no rule defines it'],
        ['docs/language.md lists the library; if it is yours and may have no rules, '|Declare]) :-
    declare(Predicate, Declare).
doubt_wording(undefined(Name/_, loader), ['`', Name, '` loads nothing here: this is read as a constraint'],
        'delete it, and name every file when loading: `topdown query first.dlp second.dlp`').
doubt_wording(undefined(Name/Arity, library(Name/1)),
        ['`', Name, '(A, B)` is a predicate of ', Arity, ' arguments, and negates nothing'],
        ['put a space before the bracket: `', Name, ' (A, B)`']) :-
    memberchk(Name, [not, \+]),
    Arity > 1.
doubt_wording(undefined(Predicate, Meant), [p(Predicate), ' is used, but no rule or fact defines it'], Hint) :-
    arg(1, Meant, Other),
    respell(Predicate, Other, Hint).
doubt_wording(idle(Kind, Predicate, Meant),
        [Effect, ', because nothing defines or uses ', p(Predicate)], Hint) :-
    idle_effect(Kind, Effect),
    respell(Predicate, Meant, Hint).
doubt_wording(misspelt(Kind, Name/Arity, all), ['`', Name, '` is no directive here: this is read as a ', Kind],
        ['start it with `#', Name, '`, with no brackets; if the constraint is meant, '|Declare]) :-
    declare(Name/Arity, Declare).
doubt_wording(misspelt(Kind, Name/Arity, Subject),
        ['`', Name, '` is no command here: this is read as a ', Kind, ', and does not change ', p(Subject)],
        [ 'write a command as `retract p(_).`, `assert event p.` or `always assert p.`; if the ', Kind,
          ' is meant, '
        | Declare
        ]) :-
    declare(Name/Arity, Declare).
doubt_wording(lone_name(Name), [Name, ' is a variable, so this fact is about everything'],
        [ 'for the constant, write \'', Name, '\' in quotes or in lower case; for anything at all, write _',
          Name
        ]).
doubt_wording(unevaluated(Expression, Predicate), [t(Expression), ' stays a term here, and is not computed'],
        [ 'add `Value is ', t(Expression), '` to the body, and write Value in its place; \c
           if the term is meant, '
        | Meant
        ]) :-
    functor(Expression, Operator, _),
    Respell = ['write its operator first, as in `', Operator, '(A,B)`'],
    Declare = ['declare `#symbolic ', p(Predicate), '.`'],
    (   \+ current_op(_, yfx, Operator), Operator \== (**)
    ->  Meant = Declare
    ;   Predicate = goal/_
    ->  Meant = Respell
    ;   append(Respell, [', or '|Declare], Meant)
    ).
doubt_wording(stray(Name),
        [ 'nothing binds ', Name,
          ', so the aggregate would collect every term that is written in the knowledge base'
        ],
        'collect a variable that occurs in the aggregate\'s goal').
doubt_wording(grouped(Name),
        ['this takes the least or greatest for each ', Name, ' apart, where Prolog would take it over all'],
        [ 'inside the aggregate, write `_` or a new variable in the place of ', Name,
          '; if it is meant for each, bind ', Name, ' before the aggregate'
        ]).
doubt_wording(taken_name(Predicate, _),
        [ p(Predicate),
          ' is called with a list, but the knowledge base has taken that name, and has no rule for lists'
        ],
        ['give your own predicate another name; if the call is meant for it, '|Declare]) :-
    declare(Predicate, Declare).
doubt_wording(merged(Predicate, Text),
        ['this aggregate over ', p(Predicate), ' would leave rows out: ', Text],
        'give the table a column of the type `row`, as in pay(n:row, name, amount); \c
         or say that equal rows are one fact, with --distinct or distinct=True').
doubt_wording(ranged(Name),
        [ 'nothing binds ', Variable, ', so arithmetic or an aggregate would get only the terms \c
           that are written in the knowledge base'
        ],
        ['bind it first, in the goal or the body, as with between(1, 100, ', Example, ')']) :-
    ( Name == '_' -> Variable-Example = 'a variable'-'X' ; Variable-Example = Name-Name ).
doubt_wording(ranged_input(Predicate),
        [ 'nothing binds an input of the external ', p(Predicate), ', so it would be asked only \c
           about the terms that are written in the knowledge base'
        ],
        'bind it in the goal or the body, or declare a mode in which it is an output').
doubt_wording(unbound_input(Predicate), ['nothing binds an input of the library\'s ', p(Predicate)],
        ['bind it in the goal or the body; if the predicate is yours and may have no rules, '|Declare]) :-
    declare(Predicate, Declare).
doubt_wording(wrong_type(Predicate, Type, Value),
        ['the library\'s ', p(Predicate), ' needs ', Wanted, ', and got ', t(Value)],
        ['convert the value, or add a test of its type to the body; if the predicate is yours, '|Declare]) :-
    type_name(Type, Wanted),
    declare(Predicate, Declare).
doubt_wording(missing(Call, Moment), [t(Call), ' is required, and has no value '|When],
        'give it a value there, or add a test to the body so that it is not needed') :-
    moment(Moment, When).
doubt_wording(condition(Doubt, Predicate), Parts, Hint) :-
    doubt_wording(Doubt, Cause, Hint),
    append(Cause, ['; the condition of a command about ', p(Predicate), ' rests on this'], Parts).
doubt_wording(raised(Doubt), Parts, Hint) :-
    doubt_wording(Doubt, Parts, Hint).
doubt_wording(worded(Message, Hint), [Message], Hint).

idle_effect(denial, 'this head overrides nothing').
idle_effect(withdrawn, 'this command withdraws nothing').
idle_effect(given, 'this given fact has no effect').

respell(Predicate, Meant, ['did you mean ', p(Meant), '? If not, '|Declare]) :-
    declare(Predicate, Declare).

declare(Predicate, ['declare `:- dynamic ', p(Predicate), '.`']).

type_name(list, 'a list').
type_name(text, text).
type_name(atom, text).
type_name(number, 'a number').
type_name(integer, 'an integer').
type_name(limit, 'an integer or `inf`').
type_name(natural, 'an integer that is not negative').
type_name(list(Type), Name) :-
    type_name(Type, Each),
    atom_concat('a list in which each element is ', Each, Name).
type_name(character, 'one character').

moment(state(Number, []), ['at state ', Number]) :-
    !.
moment(state(Number, Time), ['at state ', Number, ', which is in force from ', Time]).

%!  doubt_word(+Doubt, -Word) is semidet.
%
%   Word is the name, within its statement, that Doubt is about.

doubt_word(undefined(Name/_, _), Name).
doubt_word(idle(_, Name/_, _), Name).
doubt_word(lone_name(Name), Name).
doubt_word(stray(Name), Name).
doubt_word(taken_name(Name/_, _), Name).
doubt_word(unbound_input(Name/_), Name).
doubt_word(wrong_type(Name/_, _, _), Name).
doubt_word(condition(Doubt, _), Word) :-
    doubt_word(Doubt, Word).
