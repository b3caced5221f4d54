:- module(topdown_templates,
          [ normal_rule/9,              % +Base, +State, +Head, +Terms, +Origin0, -Sign, -Atom, -Literals, -Origin
            normal_goal/5,              % +Base, +Terms, +Origin, -Head, -Literals
            answer_variables/3,         % +Base, +Terms, -Variables
            body_term/5                 % +Base, +Slot, +Atom, +Literals, -Body
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../language/forms', [form_goal_position/2, goal_variables/3, is_form/2]).
:- use_module('../language/literals',
              [ must_be_evaluable/1, normal_body/6, normal_head/3, ordinary_body/2
              ]).
:- use_module('../language/terms', [common_variables/3, has_wildcard/1]).
:- use_module(declarations, [must_be_deniable/3, note_forms/3, note_head/3, taken_forms/2]).
:- use_module(expansion, [add_template/6]).
:- use_module(origins, [blaming/2, full_origin/2]).

/** <module> Templates of rules

The _template_ of a rule is the rule with a _parameter_ for each ground
argument. Code is generated for templates, so rules and goals that differ only
in their constants share it, and adding such a rule generates nothing.

An entry holds its rule as a _body term_: the template's name over its
parameters and variables. Once ground, that term identifies one instance of
the rule. The body term of a ground fact is `true`.

    may(U, read) :- role(U, staff).     is the entry  may(U, read), template7(read, staff, U)
                                        of            may(U, P1) :- role(U, P2)
*/

topdown_base:relation(template_hash(_Hash, _Name)).

%!  normal_rule(+Base, +State, +Head, +Terms, +Origin0, -Sign, -Atom, -Literals, -Origin) is det.
%
%   The rule Head :- Terms, of State, has this normal form (literals.pl).

normal_rule(Base, State, Head, Terms, Origin0, Sign, Atom, Literals, Origin) :-
    blaming(Origin0, checked_rule(Base, State, Head, Terms, Origin0, Sign, Atom, Literals, Origin)).

checked_rule(Base, State, Head, Terms, Origin0, Sign, Atom, Literals, Origin) :-
    normal_head(Head, Sign, Atom),
    note_head(Base, State, Atom),
    must_be_deniable(Base, Sign, Atom),
    (   ordinary_body(Terms, Literals)
    ->  Origin = Origin0
    ;   scoped_body(Base, Atom, Terms, Origin0, Literals, Origin),
        forall(member(form(Form), Literals), note_forms(Base, State, Form))
    ).

%!  normal_goal(+Base, +Terms, +Origin, -Head, -Literals) is det.
%
%   The goal Terms is asked as the rule Head :- Literals. Head has the
%   variables of its answers, less those that Origin gives no name.

normal_goal(Base, Terms, Origin, Head, Literals) :-
    full_origin(Origin, origin(_, _, _, _, Names, _, _)),
    (   ordinary_body(Terms, Literals)
    ->  common_variables(Terms, Names, Variables)
    ;   answer_variables(Base, Terms, All),
        common_variables(All, Names, Variables),
        blaming(Origin, scoped_body(Base, Variables, Terms, Origin, Literals, _)),
        blaming(Origin, must_be_evaluable(Literals))
    ),
    Head =.. [goal|Variables].

%!  answer_variables(+Base, +Terms, -Variables) is det.
%
%   Variables are those of the goal Terms, less the ones that compound bodies have of their own.

answer_variables(Base, Terms, Variables) :-
    (   ordinary_body(Terms, _)
    ->  term_variables(Terms, Variables)
    ;   taken_forms(Base, Taken),
        goal_variables(Taken, Terms, Variables)
    ).

scoped_body(Base, Head, Terms, Origin0, Literals, Origin) :-
    taken_forms(Base, Taken),
    (   Origin0 = origin(Source, Line, Column, Text, Names0, Command, Except)
    ->  normal_body(Taken, Head, Terms, Names0, Literals, Names),
        Origin = origin(Source, Line, Column, Text, Names, Command, Except)
    ;   normal_body(Taken, Head, Terms, [], Literals, _),
        Origin = Origin0
    ).

%!  body_term(+Base, +Slot, +Atom, +Literals, -Body) is det.
%
%   Body is the body term of the rule Atom :- Literals in Slot, which is
%   `goal` for a goal.

body_term(_, Slot, Atom, [], true) :-
    Slot \== goal,
    ground(Atom),
    !.
body_term(Base, Slot, Atom, Literals, Body) :-
    abstract_arguments(Atom, Head, Pairs, BodyPairs),
    abstract_literals(Literals, Base, Abstract, BodyPairs, []),
    pairs_keys_values(Pairs, Parameters, Constants),
    term_variables(Atom-Literals, Variables),
    variant_sha1(template(Slot, Head, Abstract, Parameters), Hash),
    (   Base:template_hash(Hash, Name)
    ->  true
    ;   sig_atomic(new_template(Base, Hash, Slot, Head, Abstract, Parameters, Name))
    ),
    append(Constants, Variables, Values),
    compound_name_arguments(Body, Name, Values).

new_template(Base, Hash, Slot, Head, Literals, Parameters, Name) :-
    add_template(Base, Slot, Head, Literals, Parameters, Name),
    assertz(Base:template_hash(Hash, Name)).

% The lists hold Parameter-Constant.
abstract_literals([], _, []) -->
    [].
abstract_literals([Literal|Literals], Base, [Abstract|More]) -->
    { Literal =.. [Kind, Subject] },
    (   { Kind == pos ; Kind == neg }
    ->  abstract_arguments(Subject, AbstractSubject)
    ;   { Kind == form }
    ->  { taken_forms(Base, Taken) },
        abstract_goal(Taken, Subject, AbstractSubject)
    ;   abstract_subject(Subject, AbstractSubject)
    ),
    { Abstract =.. [Kind, AbstractSubject] },
    abstract_literals(Literals, Base, More).

abstract_goal(Taken, Goal, Abstract) -->
    (   { is_form(Taken, Goal) ; Goal = (_, _) ; Goal = not(_) ; Goal = (\+ _) }
    ->  { Goal =.. [Name|Arguments] },
        abstract_parts(Arguments, 1, Taken, Goal, Parts),
        { Abstract =.. [Name|Parts] }
    ;   abstract_subject(Goal, Abstract)
    ).

abstract_parts([], _, _, _, []) -->
    [].
abstract_parts([Argument|Arguments], Position, Taken, Form, [Part|Parts]) -->
    (   { form_goal_position(Form, Position) }
    ->  abstract_goal(Taken, Argument, Part)
    ;   { Position == 1 }               % what an aggregate collects
    ->  { Part = Argument }
    ;   abstract_argument(Argument, Part)
    ),
    { Next is Position+1 },
    abstract_parts(Arguments, Next, Taken, Form, Parts).

abstract_subject(Subject, Abstract) -->
    (   { Subject = (Result is Expression) }
    ->  { Abstract = (AbstractResult is AbstractExpression) },
        abstract_argument(Result, AbstractResult),
        abstract_expression(Expression, AbstractExpression)
    ;   { builtin(Subject, arithmetic, _, _, _) }
    ->  abstract_expression(Subject, Abstract)
    ;   abstract_arguments(Subject, Abstract)
    ).

abstract_arguments(Term, Abstract) -->
    (   { Term = -(Atom) }
    ->  { Abstract = -(AbstractAtom) },
        abstract_arguments(Atom, AbstractAtom)
    ;   { Term =.. [Name|Arguments] },
        abstract_each(Arguments, Parts),
        { Abstract =.. [Name|Parts] }
    ).

abstract_each([], []) -->
    [].
abstract_each([Argument|Arguments], [Part|Parts]) -->
    ( { var(Argument) } -> { Part = Argument } ; abstract_argument(Argument, Part) ),
    abstract_each(Arguments, Parts).

abstract_argument(Argument, Abstract) -->
    (   { ground(Argument),
          \+ has_wildcard(Argument)
        }
    ->  [Abstract-Argument]
    ;   { Abstract = Argument }
    ).

abstract_expression(Expression, Abstract) -->
    (   { compound(Expression) }
    ->  { Expression =.. [Name|Arguments] },
        foldl(abstract_expression, Arguments, Parts),
        { Abstract =.. [Name|Parts] }
    ;   abstract_argument(Expression, Abstract)
    ).
