:- module(topdown_written,
          [ plain_literals/3,           % +Base, +Body, -Literals
            literal_call/2,             % +Literal, -Atom
            signature/4,                % ?Atom, ?Name, ?Arity, ?Sign
            unsigned/2,                 % +Literal, -Atom
            own_note/3                  % +Base, +Note, -State
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../language/forms', [form_goal_position/2, is_form/2]).
:- use_module('../store/declarations', [taken_forms/2]).
:- use_module('../store/states', [in_view/2]).

/** <module> Statements as they were written

The checks see a statement before it is put in normal form, and so before it
is known to be well formed. They pass over what is not.
*/

%!  plain_literals(+Base, +Body:list, -Literals) is det.
%
%   Literals are the atoms and built-ins of Body at any depth, each under not/1
%   if it is negated by itself. They share their variables with Body.

plain_literals(Base, Body, Literals) :-
    taken_forms(Base, Taken),
    foldl(plain_literal(Taken), Body, Literals, []).

plain_literal(Taken, Goal, Literals, Tail) :-
    (   \+ callable(Goal)
    ->  Literals = Tail
    ;   ( Goal = (_, _) ; is_form(Taken, Goal) )
    ->  findall(Position, form_goal_position(Goal, Position), Positions),
        foldl(inner_literals(Taken, Goal), Positions, Literals, Tail)
    ;   Goal = (\+ Atom)
    ->  Literals = [not(Atom)|Tail]
    ;   Literals = [Goal|Tail]
    ).

inner_literals(Taken, Form, Position, Literals, Tail) :-
    arg(Position, Form, Goal),
    plain_literal(Taken, Goal, Literals, Tail).

%!  literal_call(+Literal, -Atom) is semidet.
%
%   Literal is Atom or not(Atom), and Atom is the user's or the library's.

literal_call(Literal, Atom) :-
    ( Literal = not(Inner) -> Atom = Inner ; Atom = Literal ),
    callable(Atom),
    \+ ( Atom = -(Positive), \+ callable(Positive) ),
    \+ ( builtin(Atom, Kind, _, _, _), Kind \== library ).

%!  signature(?Atom, ?Name, ?Arity, ?Sign) is det.
%
%   Sign is `strong` or `plain`. Either Atom or all the others must be given.

signature(Atom, Name, Arity, Sign) :-
    (   ( Sign == strong ; nonvar(Atom), Atom = -(_) )
    ->  Sign = strong,
        Atom = -(Positive),
        functor(Positive, Name, Arity)
    ;   Sign = plain,
        functor(Atom, Name, Arity)
    ).

%!  unsigned(+Literal, -Atom) is det.
%
%   Atom is Literal without its `not` and its strong negation.

unsigned(Literal, Atom) :-
    (   compound(Literal),
        ( Literal = not(Inner) ; Literal = -(Inner) )
    ->  unsigned(Inner, Atom)
    ;   Atom = Literal
    ).

%!  own_note(+Base, +Note, -State) is nondet.
%
%   Note, a fact of Base about State, belongs to the fork at hand.

own_note(Base, Note, State) :-
    Base:Note,
    in_view(Base, State).
