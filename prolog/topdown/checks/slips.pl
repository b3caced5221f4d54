:- module(topdown_slips,
          [ is_flat/1,                  % @Literal
            all_flat/1,                 % @Literals
            slip/5,                     % +Head, +Body, +Literals, -Slip, -Likeness
            unbound_template/5          % +Base, +Head, +Body, +Origin, -Slip
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, member/2, nth1/3]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_term/2]).
:- use_module('../language/arithmetic', [must_be_expression/1]).
:- use_module('../language/forms', [conjuncts/2, is_form/2, shared_variables/4]).
:- use_module('../language/terms', [other_variables/3, variable_name/3]).
:- use_module('../store/declarations', [taken_forms/2]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module(written, [literal_call/2]).

/** <module> Mistakes that show within one statement
*/

%!  is_flat(@Literal) is semidet.
%!  all_flat(@Literals) is semidet.
%
%   True when there is no compound argument and no `not`, and so no slip.

is_flat(Literal) :-
    \+ ( compound(Literal),
         arg(_, Literal, Argument),
         compound(Argument)
       ).

all_flat([]).
all_flat([Literal|Literals]) :-
    is_flat(Literal),
    all_flat(Literals).

%!  slip(+Head, +Body, +Literals, -Slip, -Likeness) is nondet.
%
%   The rule Head :- Body, with these plain Literals (written.pl), has Slip:
%
%     - unevaluated(Expression), inside an atom;
%     - `symbolic`, which is no mistake: it takes a sum or a product apart.
%
%   Slips with the same Likeness need only one warning.

slip(Head, Body, Literals, Slip, Likeness) :-
    (   Literal = Head,
        Place = head
    ;   member(Literal, Literals),
        Place = body
    ),
    unnegated(Literal, Atom),
    compound(Atom),
    arg(_, Atom, Argument),
    computed_part(Argument, Term),
    weighed(Term, Place, Atom, Head, Body, Literals, Slip),
    functor(Slip, Detail, _),
    unnegated(Head, HeadAtom),
    indicator(HeadAtom, Concluded),
    indicator(Atom, Called),
    variant_sha1(slip(Concluded, Called, Detail), Likeness).

unnegated(Literal, Atom) :-
    (   compound(Literal),
        ( Literal = not(Inner) ; Literal = -(Inner) )
    ->  unnegated(Inner, Atom)
    ;   Atom = Literal
    ).

indicator(Atom, Name/Arity) :-
    callable(Atom),
    functor(Atom, Name, Arity).

computed_part(Term, Part) :-
    compound(Term),
    (   looks_computed(Term),
        is_expression(Term)
    ->  Part = Term
    ;   arg(_, Term, Argument),
        computed_part(Argument, Part)
    ).

% `K-V`, `1-2` and `p/2` are common as data.
looks_computed(_+_).
looks_computed(_*_).
looks_computed(_//_).
looks_computed(_**_).
looks_computed(_ mod _).
looks_computed(_ rem _).
looks_computed(_ div _).
looks_computed(Left-Right) :-
    number(Right),
    \+ ground(Left).
looks_computed(Left/Right) :-
    number(Right),
    \+ ground(Left).

is_expression(Term) :-
    (   compound(Term)
    ->  catch(must_be_expression(Term), error(type_error(evaluable, _), _), fail),
        \+ ( sub_term(Leaf, Term), atomic(Leaf), \+ number(Leaf) )
    ;   true
    ).

weighed(Term, Place, Atom, Head, Body, Literals, Slip) :-
    (   Atom = (_ \= _)                 % the reader speaks of `=`, and the other built-ins evaluate
    ->  true
    ;   literal_call(Atom, _)
    ),
    (   is_pattern(Term, Place, Atom, Head-Body, Literals)
    ->  Slip = symbolic
    ;   Slip = unevaluated(Term)
    ).

% As in `value(A+B, V) :- value(A, X), ...` and `is_sum(_+_)`.
is_pattern(Term, Place, Atom, Rule, Literals) :-
    compound_name_arguments(Term, _, [Left, Right]),
    var(Left),
    var(Right),
    (   ( occurrences_of_var(Left, Rule, 1) ; occurrences_of_var(Right, Rule, 1) )
    ->  true
    ;   Place == head,
        functor(Atom, Name, Arity),
        member(Call, Literals),
        functor(Call, Name, Arity)
    ->  true
    ).

%!  unbound_template(+Base, +Head, +Body, +Origin, -Slip) is nondet.
%
%   Slip is unbound_template(Name): an aggregate in Body collects a variable that
%   neither its goal nor the rest of the rule has.

unbound_template(Base, Head, Body, Origin, unbound_template(Name)) :-
    taken_forms(Base, Taken),
    stray_variable(Taken, Head, Body, Variable),
    full_origin(Origin, origin(_, _, _, _, Names, _, _)),
    variable_name(Names, Variable, Name).

stray_variable(Taken, Outside, Goals, Variable) :-
    maplist(conjuncts, Goals, Conjuncts),
    append(Conjuncts, Terms),
    once(( member(Some, Terms), is_form(Taken, Some) )),
    shared_variables(Taken, Outside, Terms, Lists),
    nth1(Position, Terms, Form),
    is_form(Taken, Form),
    nth1(Position, Lists, Shared),
    compound_name_arguments(Form, _, Arguments),
    (   Arguments = [Template, Goal, _]
    ->  (   other_variables(Template, Goal-Shared, Strays),
            member(Variable, Strays)
        ;   stray_variable(Taken, Shared, [Goal], Variable)
        )
    ;   stray_variable(Taken, Shared, Arguments, Variable)
    ).
