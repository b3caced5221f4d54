:- module(topdown_goals,
          [ unlimited_syntax/3,         % +Dialect, :IsOwn, -Syntax
            checked_goal/4,             % +Goal, +Syntax, -Body, -Originals
            originals/3,                % +Copies, +Originals, -Variables
            lone_variables/2,           % +Term, -Variables
            checked_body/4,             % +Goal, +Syntax, +Wildcards, -Body
            ordinary_atom/3,            % @Term, +Syntax, -Atom
            checked_literal/3           % +Term, +Syntax, -Literal
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(error), [domain_error/2, instantiation_error/1, type_error/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [occurrences_of_var/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module('../language/literals', [must_be_evaluable/1, normal_literal/2]).
:- use_module(data, [data_term/4, must_be_finite/1, stored_term/4]).

/** <module> An agent's goals and bodies

They are checked, and become lists of literals as the engine takes them. A
compound body stays one term, with not/1 for every negation in it.

A _syntax_ is syntax(Depth, Digits, Dialect, IsOwn). The dialect `exported` is
for rules that have been read once already. call(IsOwn, Atom) is true when the
knowledge base has taken forall/2 or the like for a predicate of its own.
*/

:- meta_predicate unlimited_syntax(+, 1, -).

%!  unlimited_syntax(+Dialect, :IsOwn, -Syntax) is det.

unlimited_syntax(Dialect, IsOwn, syntax(1_000_000_000_000, 1_000_000_000_000, Dialect, IsOwn)).

%!  checked_goal(+Goal, +Syntax, -Body, -Originals) is det.
%
%   Body shares no variable with Goal. Originals has Copy-Original for each
%   variable of Goal, which keeps whatever constraints it has. A variable that
%   occurs only in one negated atom means "for no value", as it does in a rule.

checked_goal(Goal, Syntax, Body, Originals) :-
    must_be_finite(Goal),
    term_variables(Goal, Variables),
    copy_term_nat(Variables-Goal, Copies-Copy),
    (   ordinary_atom(Copy, Syntax, Atom)
    ->  Body = [Atom]
    ;   lone_variables(Copy, Wildcards),
        checked_body(Copy, Syntax, Wildcards, Body)
    ),
    pairs_keys_values(Originals, Copies, Variables).

%!  originals(+Copies, +Originals, -Variables) is det.
%
%   Variables are those of a goal for which its body has Copies.

originals(Copies, Originals, Variables) :-
    pairs_keys_values(Originals, All, Own),
    copy_term(All-Copies, Own-Variables).

%!  lone_variables(+Term, -Variables) is det.
%
%   Variables occur in Term either once, or only in one negated atom.

lone_variables(Term, Variables) :-
    term_singletons(Term, Singletons),
    phrase(confined(Term, Term), Variables, Singletons).

confined(Whole, Term) -->
    (   { negated(Term, Atom),
          nonvar(Atom),
          ( Atom = -(_) ; \+ reserved(Atom, _) )
        }
    ->  { term_variables(Atom, Variables) },
        foldl(confined_variable(Whole, Atom), Variables)
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, _, Arguments) },
        foldl(confined(Whole), Arguments)
    ;   []
    ).

confined_variable(Whole, Atom, Variable) -->
    (   { occurrences_of_var(Variable, Atom, Count),
          Count > 1,
          occurrences_of_var(Variable, Whole, Count)
        }
    ->  [Variable]
    ;   []
    ).

%!  checked_body(+Goal, +Syntax, +Wildcards, -Body) is det.
%
%   Each variable of Wildcards that is in an atom under `not` means "for no
%   value" there, as does one that `^` binds.

checked_body(Goal, Syntax, Wildcards, Body) :-
    literals(Goal, Syntax, Wildcards, Body, []).

literals(Goal, Syntax, Wildcards, Literals, Tail) :-
    (   nonvar(Goal),
        Goal = (First, Rest)
    ->  literals(First, Syntax, Wildcards, Literals, More),
        literals(Rest, Syntax, Wildcards, More, Tail)
    ;   goal(Goal, Syntax, Wildcards, Literal),
        Literals = [Literal|Tail]
    ).

goal(Goal, Syntax, Wildcards, Checked) :-
    (   negated(Goal, Scope)
    ->  quantified(Scope, Inner, Bound),
        (   ( negated(Inner, _) ; is_form(Inner, Syntax) )
        ->  copy_term(Bound, Inner, _, Apart),
            goal(Apart, Syntax, Wildcards, Form),
            Checked = not(Form)
        ;   plain_goal(not(Inner), Syntax, Bound, Wildcards, Checked)
        )
    ;   is_form(Goal, Syntax)
    ->  form(Goal, Syntax, Wildcards, Checked)
    ;   plain_goal(Goal, Syntax, [], Wildcards, Checked)
    ).

quantified(Scope, Inner, Bound) :-
    (   nonvar(Scope),
        Scope = Variables^Rest
    ->  quantified(Rest, Inner, More),
        term_variables(Variables-More, Bound)
    ;   Inner-Bound = Scope-[]
    ).

is_form(Goal, Syntax) :-
    compound(Goal),
    reserved(Goal, Role),
    (   Role == form
    ->  arg(4, Syntax, IsOwn),
        \+ call(IsOwn, Goal)
    ;   memberchk(Role, [conjunction, control])
    ),
    !.

% An aggregate has one goal, between two terms. The other forms have two goals.
form(Form, Syntax, Wildcards, Checked) :-
    compound_name_arguments(Form, Name, Arguments),
    (   Arguments = [Template, Goal, Result]
    ->  syntax_term(Template, Syntax, 0, First),
        goal(Goal, Syntax, Wildcards, Second),
        syntax_term(Result, Syntax, 0, Third),
        Parts = [First, Second, Third]
    ;   Arguments = [Left, Right],
        goal(Left, Syntax, Wildcards, First),
        goal(Right, Syntax, Wildcards, Second),
        Parts = [First, Second]
    ),
    compound_name_arguments(Checked, Name, Parts).

plain_goal(Goal, Syntax, Bound, Wildcards, Literal) :-
    checked_literal(Goal, Syntax, Checked),
    with_wildcards(Checked, Bound, Wildcards, Literal),
    normal_literal(Checked, Normal),
    (   arg(3, Syntax, exported)
    ->  true
    ;   must_be_evaluable([Normal])
    ).

% Wildcards are independent, so a variable that is repeated becomes the own variable of a compound body.
with_wildcards(not(Atom), Bound, Wildcards, not(Marked)) :-
    !,
    term_variables(Atom, Variables),
    term_singletons(Atom, Singletons),
    (   ( member(Variable, Bound) ; member(Variable, Wildcards) ),
        among(Variable, Variables),
        \+ among(Variable, Singletons)
    ->  copy_term(Bound, (Atom, true), _, Marked)
    ;   copy_term(Variables-Atom, Values-Marked),
        maplist(mark(Bound, Wildcards), Variables, Values)
    ).
with_wildcards(Literal, _, _, Literal).

mark(Bound, Wildcards, Variable, Value) :-
    (   ( among(Variable, Bound) ; among(Variable, Wildcards) )
    ->  string_codes(Value, [0'_])
    ;   Value = Variable
    ).

among(Variable, Variables) :-
    member(Other, Variables),
    Other == Variable,
    !.

%!  ordinary_atom(@Term, +Syntax, -Atom) is semidet.
%
%   Term is an atom whose name means nothing to the language, so only its
%   arguments need checking. Most goals and most events are such.

ordinary_atom(Term, Syntax, Atom) :-
    callable(Term),
    \+ arg(3, Syntax, revision),
    \+ reserved(Term, _),
    \+ builtin(Term, _, _, _, _),
    syntax_term(Term, Syntax, 1, Atom).

% The limit on depth is for arguments, so a whole atom has one Spare level.
syntax_term(Term, syntax(Depth, Digits, Dialect, _), Spare, Data) :-
    Room is Depth+Spare,
    (   Dialect == exported
    ->  stored_term(Term, Room, Digits, Data)
    ;   data_term(Term, Room, Digits, Data)
    ).

%!  checked_literal(+Term, +Syntax, -Literal) is det.
%
%   Literal is an atom, which may be a built-in, or not(Atom).

checked_literal(Term, Syntax, Literal) :-
    (   negated(Term, Inner)
    ->  Sign = neg
    ;   Sign-Inner = pos-Term
    ),
    (   arg(3, Syntax, revision),
        nonvar(Inner),
        revised(Sign, Inner, Revised)
    ->  checked_literal(Revised, Syntax, Literal)
    ;   signed_atom(Inner, Syntax, Atom),
        (   Sign == pos
        ->  Literal = Atom
        ;   Literal = not(Atom)
        )
    ).

negated(Term, Inner) :-
    nonvar(Term),
    (   Term = not(Inner)
    ->  true
    ;   Term = (\+ Inner)
    ).

revised(pos, in(Atom), Atom).
revised(pos, out(Atom), not(Atom)).
revised(neg, in(Atom), not(Atom)).

signed_atom(Term, Syntax, Atom) :-
    (   nonvar(Term),
        Term = -(Positive)
    ->  Atom = -(Data),
        plain_atom(Positive, Syntax, Data)
    ;   plain_atom(Term, Syntax, Atom)
    ).

plain_atom(Term, Syntax, Atom) :-
    (   var(Term)
    ->  instantiation_error(Term)
    ;   string(Term)
    ->  type_error(callable, Term)
    ;   reserved(Term, operator),
        \+ arg(3, Syntax, exported)
    ->  domain_error(literal, Term)
    ;   syntax_term(Term, Syntax, 1, Atom)
    ).
