:- module(topdown_slips,
          [ is_flat/1,                  % @Literal
            slip/5,                     % +Base, +Head, +Body, +Origin, -Slip
            lone_name/4                 % +Head, +Bound, +Origin, -Name
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_term/2]).
:- use_module(library(terms), [same_functor/2]).
:- use_module('../language/arithmetic', [must_be_expression/1]).
:- use_module('../language/forms', [conjuncts/2, is_form/2, shared_variables/4]).
:- use_module('../language/terms', [common_variables/3, other_variables/3, variable_name/3]).
:- use_module('../store/declarations', [taken_forms/2]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module(written, [literal_call/2, plain_literals/3, unsigned/2]).

/** <module> Doubts that show within one statement
*/

%!  is_flat(@Literal) is semidet.
%
%   True when Literal has no compound argument, and so no slip.

is_flat(Literal) :-
    \+ ( compound(Literal),
         arg(_, Literal, Argument),
         compound(Argument)
       ).

%!  slip(+Base, +Head, +Body:list, +Origin, -Slip) is nondet.
%
%   The rule Head :- Body has Slip:
%
%     - unevaluated(Expression, Name/Arity): the arithmetic is inside an atom. Name/Arity is that of Head;
%     - stray(Name): an aggregate collects a variable that neither its goal nor the rest of the rule has;
%     - grouped(Name): a `min` or `max` is grouped by a variable that Prolog would not have bound yet;
%     - symbolic(Operator), which is no mistake: the rule takes apart pairs such as `K-V` or `X/Y`
%       with that Operator, or sums and products if it is `any`.

slip(Base, Head, Body, _, Slip) :-
    plain_literals(Base, Body, Literals),
    append(Before, [Literal|_], [Head|Literals]),
    unsigned(Literal, Atom),
    compound(Atom),
    once(( Atom = (_ = _) ; Atom = (_ \= _) ; literal_call(Atom, _) )),
    arg(Position, Atom, Argument),
    (   computed_part(Argument, Term),
        (   takes_apart(Before, Term, Position, Literal, Head-Literals)
        ->  Slip = symbolic(any)
        ;   unsigned(Head, Concluded),
            functor(Concluded, Name, Arity),
            Slip = unevaluated(Term, Name/Arity)
        )
    ;   \+ ( Before == [], functor(Atom, _, Position) ),    % a head builds its last argument
        sub_term(Pair, Argument),
        compound(Pair),
        compound_name_arguments(Pair, Operator, [_, Second]),
        memberchk(Operator, [-, /]),
        var(Second),
        Slip = symbolic(Operator)
    ).
slip(Base, Head, Body, Origin, Slip) :-
    taken_forms(Base, Taken),
    aggregate_slip(Taken, Head, [], Body, Kind, Variable),
    full_origin(Origin, origin(_, _, _, _, Names, _, _)),
    variable_name(Names, Variable, Name),
    Slip =.. [Kind, Name].

computed_part(Term, Part) :-
    compound(Term),
    (   looks_computed(Term),
        is_expression(Term)
    ->  Part = Term
    ;   Term = [Element|Tail],
        subsumes_term(_-_, Element)     % a pair in a list, such as [Word-1]
    ->  Element = Key-Value,
        member(Inner, [Key, Value, Tail]),
        computed_part(Inner, Part)
    ;   arg(_, Term, Argument),
        computed_part(Argument, Part)
    ).

% `K-V`, `1-2`, `p/2` and `div(1,2)` are common as data.
looks_computed(_+_).
looks_computed(_*_).
looks_computed(_//_).
looks_computed(_**_).
looks_computed(Term) :-
    memberchk(Term, [_ mod _, _ rem _, _ div _]),
    \+ ground(Term).
looks_computed(Term) :-
    memberchk(Term, [max(Left, Right), min(Left, Right), round(Left, Right)]),
    once(( is_arithmetic_on(Left, Right) ; Term \= round(_, _), is_arithmetic_on(Right, Left) )).
looks_computed(Left-Right) :-
    is_arithmetic_on(Left, Right).
looks_computed(Left/Right) :-
    is_arithmetic_on(Left, Right).

is_arithmetic_on(Left, Right) :-
    number(Right),
    \+ ground(Left).

is_expression(Term) :-
    catch(must_be_expression(Term), error(type_error(evaluable, _), _), fail),
    \+ ( sub_term(Leaf, Term), atomic(Leaf), \+ number(Leaf) ).

% Term is in the argument at Position of Literal, which comes after the head and the literals Before.
% It takes a value apart if its operands come from that value. Inputs are taken to come before outputs.
takes_apart(_, Term, _, _, Rule) :-     % is_sum(_+_).
    arg(_, Term, Operand),
    var(Operand),
    occurrences_of_var(Operand, Rule, 1).
takes_apart([], Term, Position, Head, _-Literals) :-    % simplified(X*1, X).
    unsigned(Head, Atom),
    \+ ( arg(Place, Atom, Earlier), Place < Position, common_variables(Term, Earlier, [_|_]) ),
    other_variables(Term, Literals, [_|_]).
takes_apart([], Term, Position, Head, _-Literals) :-    % value(A+B, V) :- value(A, X), value(B, Y), ...
    operands(Term, Left, Right),
    unsigned(Head, Atom),
    functor(Atom, _, Arity),
    ( Position < Arity ; Arity =:= 1 ),
    (   forall(member(Operand, [Left, Right]),
               ( member(Call, Literals), same_functor(Call, Atom), common_variables(Operand, Call, [_]) ))
    ;   member(_ is Computed, Literals),
        compound(Computed),
        same_functor(Computed, Term)
    ).
takes_apart([Head|Earlier], Term, _, Literal, _) :-     % left(A) :- sum(A+B), ...
    operands(Term, _, _),
    Literal \= not(_),
    (   ( Literal = (_ = _) ; same_functor(Literal, Head) )
    ->  other_variables(Term, Head-Earlier, [_|_])
    ;   other_variables(Term, Earlier, [_|_])
    ).

operands(Term, Left, Right) :-
    compound_name_arguments(Term, _, [Left, Right]),
    var(Left),
    var(Right).

% Outside has the variables that are shared with the rest of the rule, and Bound those that come earlier.
aggregate_slip(Taken, Outside, Bound0, Goals, Kind, Variable) :-
    maplist(conjuncts, Goals, Conjuncts),
    append(Conjuncts, Terms),
    once(( member(Some, Terms), is_form(Taken, Some) )),
    shared_variables(Taken, Outside, Terms, Lists),
    append(Before, [Form|After], Terms),
    is_form(Taken, Form),
    length([Form|Before], Position),
    nth1(Position, Lists, Shared),
    Bound = Bound0-Before,
    compound_name_arguments(Form, _, Arguments),
    (   Arguments = [Template, Goal, Result]
    ->  (   other_variables(Template, Goal-Shared, Strays),
            member(Variable, Strays),
            Kind = stray
        ;   Form = aggregate_all(Spec, _, _),
            compound(Spec),
            compound_name_arity(Spec, Name, _),
            memberchk(Name, [min, max]),
            common_variables(Goal, Shared, Group),
            other_variables(Group, Bound, Late),
            member(Variable, Late),
            once((   common_variables(Variable, Result, [_])
                 ;   only_copies_bind(Taken, Variable, Goal, Result, After)
                 )),
            Kind = grouped
        ;   aggregate_slip(Taken, Shared, Bound, [Goal], Kind, Variable)
        )
    ;   aggregate_slip(Taken, Shared, Bound, Arguments, Kind, Variable)
    ).

% In Later, only copies of Goal bind Variable. A copy of one of its atoms counts if it has the Result.
only_copies_bind(Taken, Variable, Goal, Result, Later) :-
    conjuncts(Goal, Atoms),
    findall(Verdict,
            ( member(Term, Later),
              Term \= not(_),
              \+ is_form(Taken, Term),
              literal_call(Term, _),
              common_variables(Variable, Term, [_]),
              (   ( Atoms = [_] ; common_variables(Result, Term, [_|_]) ),
                  member(Atom, Atoms),
                  is_copy(Variable, Atom, Term)
              ->  Verdict = copy
              ;   Verdict = other
              )
            ),
            Verdicts),
    sort(Verdicts, [copy]).

is_copy(Variable, Atom, Copy) :-
    compound(Atom),
    same_functor(Atom, Copy),
    forall(( arg(Position, Atom, Own), arg(Position, Copy, Other) ),
           ( Own == Other ; var(Own), var(Other), Own \== Variable, Other \== Variable )).

%!  lone_name(+Head, +Bound, +Origin, -Name) is semidet.
%
%   The fact Head has only constants and lone variables, and the variable Name
%   looks like a constant with a capital letter, as in `admin(Alice).` It is not among Bound.

lone_name(Head, Bound, Origin, Name) :-
    unsigned(Head, Atom),
    compound(Atom),
    forall(arg(_, Atom, Argument),
           ( atom(Argument) ; number(Argument) ; var(Argument), occurrences_of_var(Argument, Atom, 1) )),
    full_origin(Origin, origin(_, _, _, _, Names, _, _)),
    member(Name=Variable, Names),
    var(Variable),
    common_variables(Variable, Atom, [_]),
    other_variables(Variable, Bound, [_]),
    \+ sub_atom(Name, 0, 1, _, '_'),
    findall(Letter, ( sub_atom(Name, _, 1, _, Letter), is_letter(Letter) ), [_, _, _|_]),
    !.

% This does not ask the locale, since all that a variable's name can hold besides is digits and `_`.
is_letter(Character) :-
    \+ sub_atom('0123456789_', _, 1, _, Character).
