:- module(topdown_text,
          [ term_text/3,                % +Term, +Names, -Text
            goal_text/3,                % +Literals, +Names, -Text
            rule_text/4,                % +Head, +Body, +Names, -Text
            command_text/3,             % +Command, +Names, -Text
            number_text/2,              % +Integer, -Text
            printable/2                 % +Text, -Printable
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(builtins, [builtin/5, reserved/2]).
:- use_module(terms, [open_wildcards/2]).

/** <module> Rules and commands as text, in topdown's own syntax

```
?- rule_text(not(p(X)), [q(X,"_"), X > 1], ['X'=X], Text).
Text = 'not p(X) :- q(X,_), X > 1'.
```

Names has Name=Variable. Any other variable, and any wildcard, is written `_`.
The text is for people, and is never read back.
*/

% Terms are written with the language's operators, whatever the agent has declared.
:- set_module(topdown_text_syntax:base(system)).
:- forall(( current_op(_, Type, system:Name),
            \+ memberchk(Name, [ ',', '|', :-, ;, ->, :, +, -, *, /, //, **, ^, <<, >>, /\, \/, \,
                                 mod, rem, div, xor
                               ]),
            \+ ( functor(Test, Name, 2), builtin(Test, _, _, _, _) )
          ),
          op(0, Type, topdown_text_syntax:Name)).

%!  term_text(+Term, +Names, -Text) is det.

term_text(Term0, Names, Text) :-
    prepared(Term0, Names, Term, All),
    phrase(term(Term, 999, All), Parts),
    atomic_list_concat(Parts, Text).

%!  goal_text(+Literals, +Names, -Text) is det.

goal_text(Literals0, Names, Text) :-
    prepared(Literals0, Names, Literals, All),
    phrase(literals(Literals, All), Parts),
    atomic_list_concat(Parts, Text).

%!  rule_text(+Head, +Body, +Names, -Text) is det.
%
%   Head is `false` for a constraint.

rule_text(Head, Body0, Names, Text) :-
    prepared(Head-Body0, Names, _-Body, All),
    phrase(rule(Head, Body, All), Parts),
    atomic_list_concat(Parts, Text).

%!  command_text(+Command, +Names, -Text) is det.
%
%   Command is as in update/commands.pl. Its origin is not used.

command_text(command(Action, once, Duration, Head, [], [], _), [], Text) :-
    atom(Action),
    Head \== false,
    Head \= not(_),
    \+ relation(Head, _, _, _),
    ground(Head),
    !,                                  % an agent may sense dozens of such events at each step
    ( Duration == event -> Format = '~a event ~W' ; Format = '~a ~W' ),
    format(atom(Text), Format, [Action, Head, [quoted(true), priority(999), module(topdown_text_syntax)]]).
command_text(command(Action, Persistence, Duration, Head, Body0, Condition0, _), Names, Text) :-
    prepared(Head-Body0-Condition0, Names, _-Body-Condition, All),
    phrase(command(Action, Persistence, Duration, Head, Body, Condition, All), Parts),
    atomic_list_concat(Parts, Text).

%!  number_text(+Integer, -Text) is det.
%
%   Text has commas between the groups of digits, whatever the locale.

number_text(Integer, Text) :-
    format(atom(Grouped), '~I', [Integer]),
    atomic_list_concat(Groups, '_', Grouped),
    atomic_list_concat(Groups, ',', Text).

%!  printable(+Text, -Printable:atom) is det.
%
%   Printable is Text with nothing left in it that a terminal would act on.

printable(Text, Printable) :-
    atom_codes(Text, Codes),
    maplist(printable_character, Codes, Characters),
    atomic_list_concat(Characters, Printable).

printable_character(Code, Text) :-
    (   between(9, 13, Code)
    ->  Text = ' '
    ;   ( Code < 32 ; between(127, 159, Code) )
    ->  format(atom(Text), '\\x~|~`0t~16r~2+', [Code])
    ;   ( between(0x202a, 0x202e, Code) ; between(0x2066, 0x2069, Code) )   % these turn the text round
    ->  format(atom(Text), '\\u~16r', [Code])
    ;   char_code(Text, Code)
    ).

prepared(Term, Names, Opened, All) :-
    open_wildcards(Term, Opened),
    term_variables(Opened, Variables),
    include(is_free, Names, Free),
    exclude(has_name(Free), Variables, Others),
    maplist(blank, Others, Blanks),
    append(Free, Blanks, All).

is_free(_=Value) :-
    var(Value).

has_name(Names, Variable) :-
    member(_=Other, Names),
    Other == Variable,
    !.

blank(Variable, '_'=Variable).

command(Action, Persistence, Duration, Head, Body, Condition, Names) -->
    ( { Persistence == always } -> ['always '] ; [] ),
    ( { Action = cancel(Verb) } -> ['cancel ', Verb, ' '] ; [Action, ' '] ),
    ( { Duration == event } -> ['event '] ; [] ),
    (   { Body == [] }
    ->  rule(Head, Body, Names)
    ;   ['('], rule(Head, Body, Names), [')']
    ),
    ( { Condition == [] } -> [] ; [' when '], literals(Condition, Names) ).

rule(Head, Body, Names) -->
    (   { Head == false }
    ->  [':- '], literals(Body, Names)
    ;   { Body == [] }
    ->  literal(Head, Names)
    ;   literal(Head, Names), [' :- '], literals(Body, Names)
    ).

literals([], _) --> [true].
literals([Literal|Literals], Names) -->
    literal(Literal, Names),
    ( { Literals == [] } -> [] ; [', '], literals(Literals, Names) ).

literal(Literal, Names) -->
    (   { var(Literal) }
    ->  term(Literal, 999, Names)
    ;   { Literal = not(Inner) }
    ->  ['not '], literal(Inner, Names)
    ;   { control(Literal, _, _, _, _) }
    ->  ['('], formula(Literal, 1200, Names), [')']
    ;   { reserved(Literal, form), compound_name_arguments(Literal, Name, [First, Goal|Results]) }
    ->  [Name, '('], literal(First, Names), [', '], literal(Goal, Names),
        ( { Results = [Result] } -> [', '], term(Result, 999, Names) ; [] ),
        [')']
    ;   { relation(Literal, Left, Name, Right) }
    ->  term(Left, 699, Names), [' ', Name, ' '], term(Right, 699, Names)
    ;   term(Literal, 999, Names)
    ).

relation(Atom, Left, Name, Right) :-
    compound(Atom),
    compound_name_arguments(Atom, Name, [Left, Right]),
    current_op(700, xfx, topdown_text_syntax:Name).

formula(Formula, Most, Names) -->
    (   { nonvar(Formula),
          control(Formula, Priority, Left, Separator, Right),
          Priority =< Most
        }
    ->  { Below is Priority-1 },
        formula(Left, Below, Names), [Separator], formula(Right, Priority, Names)
    ;   literal(Formula, Names)
    ).

control((Left ; Right), 1100, Left, ' ; ', Right).
control((Left -> Right), 1050, Left, ' -> ', Right).
control((Left, Right), 1000, Left, ', ', Right).

term(Term, Priority, Names) -->
    { format(string(Text), '~W',
             [ Term,
               [ quoted(true), character_escapes_unicode(false), priority(Priority), variable_names(Names),
                 module(topdown_text_syntax)
               ]
             ])
    },
    [Text].
