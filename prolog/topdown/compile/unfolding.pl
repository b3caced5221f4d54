:- module(topdown_unfolding,
          [ body_steps/7,               % +Kind, +Scope, +Body, +Extra, +Ground, +Live, -Steps
            live/6,                     % +Base, +Owner, +Head, +Literals, +Counted, -Live
            inner_steps/2               % +Step, -Lists
          ]).
:- use_module(library(apply), [foldl/5, include/3, maplist/3]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module('../language/forms', [conjuncts/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../language/terms', [other_variables/3]).
:- use_module('../store/expansion', [hidden_form/4, implicit_rule/4, template/5]).
:- use_module('../store/rules', [predicate/3]).
:- use_module('../analysis/dependencies', [route/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module(plan, [plan/6]).
:- use_module(subgoals, [is_inner/3, literal_subgoal/6]).

/** <module> Compound bodies as Prolog's own control

The rules of a hidden atom take the place of its call, if they can be planned with what is
bound there. That adds these to the steps of plan.pl:

  - either(Branches): one of the lists of steps succeeds;
  - if(Condition, Then, Else): as Prolog's `*->`;
  - none(Steps): they fail;
  - aggregate(Step, Steps): the aggregate of Step is taken over the solutions of Steps.

A _scope_ is scope(Base, Owner, State, Mode, Calls). Calls is `tabled` if a call within the
owner's component may have to wait for answers, which it cannot do inside findall/3.
*/

%!  body_steps(+Kind, +Scope, +Body, +Extra, +Ground, +Live, -Steps) is semidet.
%
%   Steps run the subgoals Extra and Body, which is body(Head, Literals, Instance, Origin).
%   They leave the term Instance ground. Kind, Ground and Live are as in plan/6.

body_steps(Kind, Scope, body(Head, Literals, Instance, Origin), Extra, Ground, Live, Steps) :-
    Scope = scope(Base, Owner, State, Mode, _),
    maplist(literal_subgoal(Base, Owner, State, in(Head, Literals, Origin)), Literals, Own),
    append(Own, Extra, Subgoals),
    plan(Kind, Subgoals, Ground, Live, context(Base, State, Mode, Head-Instance, Origin), Planned),
    maplist(unfolded(Scope), Planned, Steps).

%!  live(+Base, +Owner, +Head, +Literals, +Counted, -Live) is det.
%
%   Live (plan.pl) is for a rule of Owner. Counted is `true` if each instance of the rule matters,
%   since it can be retracted. Each does too where it is reported as a violated constraint.
%   The solver needs the atoms of the residue, and an explanation those of a recursion.

live(Base, Owner, Head, Literals, Counted, Live) :-
    (   ( Head == false ; Counted == true )
    ->  Live = all
    ;   include(is_kept(Base, Owner), Literals, Kept),
        Live = live(Head-Kept)
    ).

is_kept(Base, Owner, Literal) :-
    literal_atom(Literal, Atom),
    predicate(Base, Atom, Predicate),
    ( route(Base, Predicate, residual) -> true ; is_inner(Base, Owner, Predicate) ).

unfolded(Scope, Step, Unfolded) :-
    (   Step = exists(Steps)
    ->  maplist(unfolded(Scope), Steps, Inner),
        Unfolded = exists(Inner)
    ;   Step = step(call(_, _, _, unless(Steps)), _, _, _)
    ->  Unfolded = none(Steps)
    ;   Step = step(Subgoal, Ground, _, _),
        arg(1, Scope, Base),
        rewriting(Base, unfolding),
        form(Subgoal, Step, Scope, Ground, Form)
    ->  Unfolded = Form
    ;   Unfolded = Step
    ).

form(atom(_, _, _, Goal), _, Scope, Ground, Form) :-
    ( Goal = completed(_, _, _, Inline) -> true ; Inline = Goal ),
    hidden(Inline, Scope, Ground, Form).
form(check(_, _, \+ Inline), _, Scope, Ground, none([Form])) :-
    hidden(Inline, Scope, Ground, Form).
form(call(_, _, _, Goal), Step, Scope, Ground, aggregate(Step, [Form])) :-
    (   Goal = aggregate(_, _, aggregate(_, _, _, Inline), _)
    ;   Goal = recursive_aggregate(_, _, _, _, aggregate(_, _, _, Inline), _),
        \+ arg(5, Scope, tabled)
    ),
    hidden(Inline, Scope, Ground, Form).

hidden(inline(Predicate, State, _, Atom, Origin), scope(Base, _, _, _, Calls), Ground, Form) :-
    Scope = scope(Base, Predicate, State, closed, Calls),
    findall(Body, implicit_rule(Base, Predicate, _, Body), Bodies),
    maplist(hidden_rule(Base, Atom, Origin), Bodies, Rules),
    (   \+ \+ ( hidden_form(Base, Atom, Written, _), subsumes_term((_ -> _ ; _), Written) ),
        conditional(Rules, Scope, Atom, Ground, Conditional)
    ->  Form = Conditional
    ;   maplist(branch(Scope, Ground), Rules, Branches),
        Form = either(Branches)
    ).

% The rule takes the call's arguments for its variables. Any other argument is unified as it runs.
hidden_rule(Base, Atom, Origin, Body, Unifications-body(Head, Literals, Body, Origin)) :-
    template(Base, Body, Head, Literals, _),
    Atom =.. [_|Arguments],
    Head =.. [_|Parts],
    foldl(passed(Atom), Arguments, Parts, Unifications, []).

passed(Atom, Argument, Part) -->
    (   { var(Part), other_variables(Part, Atom, [_]) }
    ->  { Part = Argument }
    ;   [goal(Argument = Part)]
    ).

branch(Scope, Ground, Unifications-Body, Branch) :-
    Scope = scope(Base, Predicate, _, _, _),
    Body = body(Head, Literals, _, _),
    live(Base, Predicate, Head, Literals, false, Live),
    body_steps(static, Scope, Body, [], Ground, Live, Steps),
    append(Unifications, Steps, Branch).

% The second rule starts by denying the condition. If it can do so at once, it need not ask it again.
conditional([First, Second], Scope, Atom, Ground, if(Condition, Then, Else)) :-
    First = ThenUnifications-body(ThenHead, Literals, ThenBody, Origin),
    Second = ElseUnifications-body(ElseHead, [Denial|ElseLiterals], ElseBody, Origin),
    other_variables(Denial, Ground, []),
    arg(1, Scope, Base),
    findall(Blank, ( hidden_form(Base, Atom, (If -> _ ; _), _), conjuncts(If, Terms), same_length(Terms, Blank) ),
            [Tests]),
    append(Tests, ThenLiterals, Literals),
    body_steps(static, Scope, body(ThenHead, Tests, Tests, Origin), [], Ground, live(ThenHead-ThenLiterals),
               Condition),
    branch(Scope, Ground-Tests, ThenUnifications-body(ThenHead, ThenLiterals, ThenBody, Origin), Then),
    branch(Scope, Ground, ElseUnifications-body(ElseHead, ElseLiterals, ElseBody, Origin), Else).

%!  inner_steps(+Step, -Lists) is det.
%
%   Lists has the lists of steps that Step is made of.

inner_steps(Step, Lists) :-
    (   Step = either(Branches)
    ->  Lists = Branches
    ;   Step = if(Condition, Then, Else)
    ->  Lists = [Condition, Then, Else]
    ;   ( Step = exists(Steps) ; Step = none(Steps) ; Step = aggregate(_, Steps) )
    ->  Lists = [Steps]
    ;   Lists = []
    ).
