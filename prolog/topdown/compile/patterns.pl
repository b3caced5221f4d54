:- module(topdown_patterns,
          [ call_pattern/3,             % +Atom, +Ground, -Pattern
            pattern_call/4,             % +Pattern, ?Atom, -Inputs, -Outputs
            pattern_guards/4,           % +Pattern, -General, -Atom, -Guards
            input_positions/2,          % +Pattern, -Positions
            pattern_word/2              % +Pattern, -Word
          ]).
:- use_module(library(apply), [foldl/5, foldl/6, maplist/3]).
:- use_module(library(lists), [nth1/3]).
:- use_module('../language/terms', [atom_arguments/2, other_variables/3]).

/** <module> What is known of a call when it is compiled

A _pattern_ is an atom with `+` for each argument that is ground, and `-` for each that
may not be. A small compound argument that is not ground keeps its name, and its own arguments
are marked so. With only Y known,

    next(cell(X, Y), T)        has the pattern        next(cell(-, +), -)

The terms at a `+` are the call's _inputs_, and the others its _outputs_.
*/

%!  call_pattern(+Atom, +Ground, -Pattern) is det.
%
%   Atom has Pattern once the variables of Ground are ground.

call_pattern(-(Atom), Ground, -(Pattern)) :-
    !,
    call_pattern(Atom, Ground, Pattern).
call_pattern(Atom, Ground, Pattern) :-
    Atom =.. [Name|Arguments],
    maplist(argument_mark(Ground), Arguments, Marks),
    Pattern =.. [Name|Marks].

argument_mark(Ground, Argument, Mark) :-
    mark(Ground, Argument, Whole),
    (   Whole == (-),
        is_taken_apart(Argument)
    ->  compound_name_arguments(Argument, Name, Parts),
        maplist(mark(Ground), Parts, Marks),
        compound_name_arguments(Mark, Name, Marks)
    ;   Mark = Whole
    ).

:- public is_taken_apart/1.

% Each part becomes an argument of a procedure, and SWI-Prolog allows only about a thousand of those.
is_taken_apart(Argument) :-
    compound(Argument),
    compound_name_arity(Argument, _, Arity),
    Arity =< 16.

mark(Ground, Term, Mark) :-
    ( other_variables(Term, Ground, []) -> Mark = (+) ; Mark = (-) ).

%!  pattern_call(+Pattern, ?Atom, -Inputs, -Outputs) is semidet.
%
%   Atom has the shape of Pattern, with these Inputs and Outputs.

pattern_call(-(Pattern), -(Atom), Inputs, Outputs) :-
    !,
    pattern_call(Pattern, Atom, Inputs, Outputs).
pattern_call(Pattern, Atom, Inputs, Outputs) :-
    shape(Pattern, General, Inputs-Outputs, []-[]),
    Atom = General.

shape(Pattern, Term, Inputs0-Outputs0, Inputs-Outputs) :-
    Pattern =.. [Name|Marks],
    foldl(part, Marks, Parts, Inputs0-Outputs0, Inputs-Outputs),
    Term =.. [Name|Parts].

part(Mark, Term, Inputs0-Outputs0, Rest) :-
    (   Mark == (+)
    ->  Inputs0 = [Term|Inputs],
        Rest = Inputs-Outputs0
    ;   Mark == (-)
    ->  Outputs0 = [Term|Outputs],
        Rest = Inputs0-Outputs
    ;   shape(Mark, Term, Inputs0-Outputs0, Rest)
    ).

%!  pattern_guards(+Pattern, -General, -Atom, -Guards) is det.
%
%   The goals Guards succeed if the call General has Pattern. It is then Atom, which has that shape.

pattern_guards(-(Pattern), -(General), -(Atom), Guards) :-
    !,
    pattern_guards(Pattern, General, Atom, Guards).
pattern_guards(Pattern, General, Atom, Guards) :-
    Pattern =.. [Name|Marks],
    foldl(guards, Marks, Arguments, Terms, Guards, []),
    General =.. [Name|Arguments],
    Atom =.. [Name|Terms].

guards(Mark, Argument, Term) -->
    (   { Mark == (+) }
    ->  { Term = Argument },
        [ground(Argument)]
    ;   { Mark == (-) }
    ->  { Term = Argument },
        [( var(Argument) -> true ; \+ ground(Argument), \+ topdown_patterns:is_taken_apart(Argument) )]
    ;   { compound_name_arguments(Mark, Name, Marks) },
        [nonvar(Argument), Argument = Term],
        foldl(part_guard, Marks, Parts),
        { compound_name_arguments(Term, Name, Parts) }
    ).

part_guard(+, Part) --> [ground(Part)].
part_guard(-, Part) --> [\+ ground(Part)].

%!  input_positions(+Pattern, -Positions) is det.
%
%   The arguments at Positions are ground.

input_positions(Pattern, Positions) :-
    atom_arguments(Pattern, Marks),
    findall(Position, nth1(Position, Marks, +), Positions).

%!  pattern_word(+Pattern, -Word) is det.
%
%   Word is like `+-`, and tells Pattern from the others of its predicate.

pattern_word(Pattern, Word) :-
    atom_arguments(Pattern, Marks),
    maplist(term_to_atom, Marks, Texts),
    atomic_list_concat(Texts, Word).
