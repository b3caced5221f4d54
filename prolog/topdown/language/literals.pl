:- module(topdown_literals,
          [ normal_head/3,              % +Head, -Sign, -Atom
            ordinary_body/2,            % +Terms, -Literals
            lacks_input/1,              % +Literal
            normal_body/6,              % +Taken, +Head, +Terms, +Names0, -Literals, -Names
            normal_literal/2,           % +Term, -Literal
            literal_atom/2,             % +Literal, -Atom
            literal_dependency/3,       % +Literal, ?Polarity, -Atom
            literal_goal/2,             % +Literal, -Goal
            literal_inputs/2,           % +Literal, -Inputs
            builtin_inputs/2,           % +Goal, -Inputs
            first_match/3,              % +Literal, -Key, -List
            literal_ready/1,            % +Literal
            literal_computes/2,         % +Literal, -Outputs
            library_literal/3,          % +Written, -Predicate, -Literal
            plain_literal/2,            % +Written, -Literal
            written_atom/2,             % +Written, -Atom
            must_be_evaluable/1,        % +Literals
            arithmetic_inputs/2,        % +Goal, -Expressions
            literal_term/2,             % +Literal, -Term
            literal_outcome/2           % +Literal, -Outcome
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, include/3, maplist/3]).
:- use_module(library(error), [domain_error/2, instantiation_error/1, type_error/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(arithmetic, [must_be_expression/1]).
:- use_module(builtins, [builtin/5, reserved/2, run_builtin/1]).
:- use_module(forms, [form_expression/2, form_part/3, is_form/2, must_be_form/3, shared_variables/4]).
:- use_module(terms, [has_wildcard/1, open_wildcards/2, other_variables/3, variable_name/3]).

/** <module> The body literal

A head is a sign, `pos` or `neg`, and an atom. A constraint has the atom
`false`, and the strong negation of A is the atom -(A). A body is a list of

  - pos(Atom) and neg(Atom);
  - none(Atom), for `not` over an atom with wildcards (terms.pl);
  - test(Goal) and fails(Goal), for a built-in;
  - form(Term), only as written: a compound body, with markers for its own variables;
  - aggregate(Operation, Atom, Result), only as evaluated, over a hidden Atom (forms.pl);
  - external(Atom, Modes), only as evaluated.

A call of the library is written as an atom, and evaluated as a built-in. Other
modules ask this one about a literal, and anything else is an error here.
*/

%!  normal_head(+Head, -Sign, -Atom) is det.
%
%   @error type_error(callable, _) or domain_error(literal, _)

normal_head(Head, Sign, Atom) :-
    (   ordinary(Head)
    ->  Sign = pos,
        Atom = Head
    ;   Head == false
    ->  Sign-Atom = pos-false
    ;   negation(Head, Atom)
    ->  Sign = neg,
        must_be_atom(Atom)
    ;   Sign-Atom = pos-Head,
        must_be_atom(Atom)
    ).

%!  normal_body(+Taken, +Head, +Terms, +Names0, -Literals, -Names) is det.
%
%   Literals is the body Terms, as written. Names is Names0, a list of
%   Name=Variable, with markers for the forms' own variables.

normal_body(Taken, Head, Terms, Names0, Literals, Names) :-
    (   member(Term, Terms),
        is_form(Taken, Term)
    ->  shared_variables(Taken, Head, Terms, Lists),
        foldl(scoped_literal(Taken, Names0), Terms, Lists, Literals, 1-Marked, _-[]),
        include(names_part_of(Head-Literals), Names0, Kept),
        append(Kept, Marked, Names)
    ;   maplist(normal_literal, Terms, Literals),
        Names = Names0
    ).

scoped_literal(Taken, Names, Term, Shared, Literal, Number-Marked, Next) :-
    (   is_form(Taken, Term)
    ->  forall(form_part(Taken, Term, Part), must_be_part(Part, Taken, Names)),
        other_variables(Term, Shared, Own),
        copy_term(Shared-Own-Term, Shared-Markers-Form),
        foldl(mark(Names), Own, Markers, Number-Marked, Next),
        Literal = form(Form)
    ;   normal_literal(Term, Literal),
        Next = Number-Marked
    ).

must_be_part(plain(Term), _, _) :-
    normal_literal(Term, _).
must_be_part(form(Form), Taken, Names) :-
    must_be_form(Taken, Form, Names).

mark(Names, Variable, Marker, Number-Marked, Next-More) :-
    number_string(Number, Marker),
    Next is Number+1,
    variable_name(Names, Variable, Name),
    (   Name == '_'
    ->  Marked = More
    ;   Marked = [Name=Marker|More]
    ).

names_part_of(Term, _=Value) :-
    other_variables(Value, Term, []).

%!  ordinary_body(+Terms, -Literals) is semidet.
%
%   As normal_body/6 but quicker, for a body that has only users' atoms and their negations.

ordinary_body([], []).
ordinary_body([Term|Terms], [Literal|Literals]) :-
    (   ordinary(Term)
    ->  Literal = pos(Term)
    ;   nonvar(Term),
        Term = not(Atom),
        ordinary(Atom),
        ( has_wildcard(Atom) -> Literal = none(Atom) ; Literal = neg(Atom) )
    ),
    ordinary_body(Terms, Literals).

ordinary(Term) :-
    callable(Term),
    \+ reserved(Term, _),
    \+ ( builtin(Term, Kind, _, _, _), Kind \== library ).

%!  normal_literal(+Term, -Literal) is det.
%
%   Term is not a form.

normal_literal(Term, Literal) :-
    (   negation(Term, Inner)
    ->  (   built_in(Inner, Test)
        ->  Literal = fails(Test)
        ;   must_be_atom(Inner),
            (   has_wildcard(Inner)
            ->  Literal = none(Inner)
            ;   Literal = neg(Inner)
            )
        )
    ;   built_in(Term, Test)
    ->  Literal = test(Test)
    ;   must_be_atom(Term),
        Literal = pos(Term)
    ).

negation(Term, Inner) :-
    nonvar(Term),
    (   Term = not(Inner)
    ->  true
    ;   Term = (\+ Inner)
    ).

built_in(Term, Test) :-
    nonvar(Term),
    builtin(Term, Kind, _, _, _),
    Kind \== library,
    !,
    ( Term == fail -> Test = false ; Test = Term ).

must_be_atom(Atom) :-
    (   nonvar(Atom),
        Atom = -(Positive)
    ->  must_be_plain(Positive)
    ;   must_be_plain(Atom)
    ).

must_be_plain(Atom) :-
    (   var(Atom)
    ->  instantiation_error(Atom)
    ;   \+ callable(Atom)
    ->  type_error(callable, Atom)
    ;   (   built_in(Atom, _)
        ;   reserved(Atom, Role),
            \+ memberchk(Role, [form, command, operator])
        )
    ->  domain_error(literal, Atom)
    ;   true
    ).

% What a literal is about: atom(Polarity, Atom), goal(Sign, Goal), form(Term) or external(Atom).
subject(Literal, Subject) :-
    (   known_literal(Literal, Known)
    ->  Subject = Known
    ;   domain_error(body_literal, Literal)
    ).

known_literal(pos(Atom), atom(positive, Atom)).
known_literal(neg(Atom), atom(negative, Atom)).
known_literal(none(Atom), atom(negative, Atom)).
known_literal(aggregate(_, Atom, _), atom(aggregated, Atom)).
known_literal(test(Goal), goal(pos, Goal)).
known_literal(fails(Goal), goal(neg, Goal)).
known_literal(form(Term), form(Term)).
known_literal(external(Atom, _), external(Atom)).

%!  literal_atom(+Literal, -Atom) is semidet.
%!  literal_dependency(+Literal, ?Polarity, -Atom) is semidet.
%
%   The evaluated Literal depends on the instances of Atom. Polarity is
%   `positive`, `negative` or `aggregated`.

literal_atom(Literal, Atom) :-
    subject(Literal, atom(_, Atom)).

literal_dependency(Literal, Polarity, Atom) :-
    subject(Literal, atom(Polarity, Atom)).

%!  literal_goal(+Literal, -Goal) is semidet.
%
%   Literal is the built-in Goal, or its negation.

literal_goal(Literal, Goal) :-
    subject(Literal, goal(_, Goal)).

%!  literal_inputs(+Literal, -Inputs) is nondet.
%
%   Once one such Inputs is ground, Literal can run and leaves itself ground.
%   What a positive atom needs depends on its predicate, so it has all of itself here.

literal_inputs(Literal, Inputs) :-
    subject(Literal, Subject),
    (   first_match(Literal, Key, List)
    ->  Inputs = [Key, List]
    ;   Subject = goal(pos, Goal)
    ->  builtin_inputs(Goal, Inputs)
    ;   Literal = external(Atom, Mode)
    ->  inputs(Mode, Atom, Inputs)
    ;   Subject = atom(_, Atom)
    ->  Inputs = Atom
    ;   Inputs = Literal
    ).

%!  builtin_inputs(+Goal, -Inputs) is nondet.
%
%   The built-in Goal has no answer until one such Inputs is ground.

builtin_inputs(Goal, Inputs) :-
    builtin(Goal, _, Modes, _, _),
    member(Mode, Modes),
    inputs(Mode, Goal, Inputs).

%!  first_match(+Literal, -Key, -List) is semidet.
%
%   Literal calls memberchk/2, which would lose answers if it ran before a
%   literal that binds what it looks for. So it waits for its Key, which is the K
%   of `K-V` or else the whole element, and runs without it only as a last resort.

first_match(test(memberchk(Element, List)), Key, List) :-
    ( compound(Element) -> arg(1, Element, Key) ; Key = Element ).

inputs(Mode, Goal, Inputs) :-
    Goal =.. [_|Arguments],
    foldl(input, Mode, Arguments, Inputs, []).

input(Mark, Argument) -->
    ( { Mark == (+) } -> [Argument] ; [] ).

%!  literal_ready(+Literal) is semidet.

literal_ready(Literal) :-
    literal_inputs(Literal, Inputs),
    ground(Inputs),
    !.

%!  literal_computes(+Literal, -Outputs) is semidet.
%
%   Literal may bind the variables of Outputs to terms that no atom has.

literal_computes(Literal, Outputs) :-
    subject(Literal, Subject),
    (   Subject = goal(pos, Goal)
    ->  builtin(Goal, _, Modes, _, _),
        Goal =.. [_|Arguments],
        foldl(outputs(Arguments), Modes, Outputs, [])
    ;   Literal = aggregate(_, _, Outputs)
    ->  true
    ;   Subject = external(Outputs)
    ).

outputs(Arguments, Mode) -->
    foldl(output, Mode, Arguments).

output(Mark, Argument) -->
    ( { Mark == (+) } -> [] ; [Argument] ).

%!  library_literal(+Written, -Predicate, -Literal) is semidet.
%
%   Written is about Predicate, a Name/Arity of the library, and is evaluated as
%   Literal unless the user has taken that name.

library_literal(Written, Name/Arity, Literal) :-
    known_literal(Written, atom(Polarity, Goal)),
    builtin(Goal, library, _, _, _),
    functor(Goal, Name, Arity),
    (   Polarity == positive
    ->  Literal = test(Goal)
    ;   Literal = fails(Goal)
    ).

%!  plain_literal(+Written, -Literal) is nondet.
%
%   Literal is Written, or is inside that form and is none itself.

plain_literal(Written, Literal) :-
    (   Written = form(Form)
    ->  form_part([], Form, plain(Term)),
        catch(normal_literal(Term, Literal), error(_, _), fail)     % an argument of the user's own forall/2
    ;   Literal = Written
    ).

%!  written_atom(+Written, -Atom) is nondet.
%
%   Atom is written in the literal, at any depth.

written_atom(Written, Atom) :-
    plain_literal(Written, Literal),
    literal_atom(Literal, Atom).

%!  must_be_evaluable(+Literals) is det.
%
%   @error type_error(evaluable, Name/Arity) for a function that we lack.

must_be_evaluable(Literals) :-
    (   member(Literal, Literals),
        \+ known_literal(Literal, atom(_, _)),
        expression(Literal, Expression),
        must_be_expression(Expression),
        fail
    ;   true
    ).

expression(Written, Expression) :-
    plain_literal(Written, Literal),
    literal_goal(Literal, Goal),
    arithmetic_inputs(Goal, Inputs),
    member(Expression, Inputs).
expression(form(Form), Expression) :-
    form_part([], Form, form(Inner)),
    form_expression(Inner, Expression).

%!  arithmetic_inputs(+Goal, -Expressions) is semidet.
%
%   The built-in Goal evaluates Expressions.

arithmetic_inputs(Goal, Expressions) :-
    builtin(Goal, arithmetic, [Mode], _, _),
    inputs(Mode, Goal, Expressions).

%!  literal_term(+Literal, -Term) is det.
%
%   Term is Literal as a user writes it. A hidden atom stays as it is.

literal_term(Literal, Term) :-
    subject(Literal, Subject),
    (   ( Subject = atom(negative, Denied) ; Subject = goal(neg, Denied) )
    ->  open_wildcards(not(Denied), Term)
    ;   Subject = form(Form)
    ->  open_wildcards(Form, Term)
    ;   Subject = atom(aggregated, _)
    ->  open_wildcards(Literal, Term)
    ;   arg(1, Literal, Term)
    ).

%!  literal_outcome(+Literal, -Outcome) is multi.
%
%   Run the built-in Literal, which is ready. Outcome is `true` for each of its
%   solutions, or else `false` or error(Formal).

literal_outcome(test(Goal), Outcome) :-
    (   catch(run_builtin(Goal), error(Formal, _), true)
    *-> ( var(Formal) -> Outcome = true ; Outcome = error(Formal) )
    ;   Outcome = false
    ).
literal_outcome(fails(Goal), Outcome) :-
    (   lacks_input(fails(Goal))
    ->  Opposite = false
    ;   open_wildcards(Goal, Opened),
        once(literal_outcome(test(Opened), Opposite))
    ),
    (   Opposite == true
    ->  Outcome = false
    ;   Opposite == false
    ->  Outcome = true
    ;   Outcome = Opposite
    ).

%!  lacks_input(+Literal) is semidet.
%
%   The ground Literal denies a call of the library that has a wildcard for an input, and so no answer.

lacks_input(fails(Goal)) :-
    builtin(Goal, library, _, _, _),
    has_wildcard(Goal),
    open_wildcards(Goal, Opened),
    \+ ( builtin_inputs(Opened, Inputs), ground(Inputs) ).
