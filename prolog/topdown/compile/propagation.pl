:- module(topdown_propagation,
          [ propagated/3                % +Base, +At, ?Literal
          ]).
:- use_module('../language/arithmetic', [expression_is/2]).
:- use_module('../store/requirements', [is_required/2]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../analysis/dependencies', [route/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module(hoisting, [overriders/5]).
:- use_module(specialisation, [is_listed/2, may_be_retracted/3, stored_rule/4]).

/** <module> Constant propagation

A law keeps its parameters in facts, and most have one value in force. A rule that reads
such a fact gets the value in its place, which also makes its arithmetic quicker:

    rate(0.2).   tax(P,T) :- pay(P,X), rate(R), T is X*R.       tax(P,T) :- pay(P,X), T is X*0.2.
*/

%!  propagated(+Base, +At, ?Literal) is semidet.
%
%   Literal has one solution wherever the code is run, and is now bound to it. It is a
%   call that only one fact can match, or arithmetic on constants that raises no error.

propagated(Base, _, test(Result is Expression)) :-
    ground(Expression),
    rewriting(Base, propagation),
    catch(expression_is(Result, Expression), error(_, _), fail).
propagated(Base, At, pos(Atom)) :-
    known_predicate(Base, Atom, Predicate),
    route(Base, Predicate, facts),
    rewriting(Base, propagation),
    \+ is_required(Base, Atom),         % Its other keys are errors, which must not turn into failures.
    is_listed(Base, Predicate),
    slot(Predicate, rule, pos, Slot),
    findall(Rule, ( stored_rule(Base, Slot, _, Rule), Rule = rule(entry(Atom, _, _, _), _, _, _, _) ), [Only]),
    Only = rule(Entry, _, _, _, true),
    arg(1, Entry, Fact),
    \+ ( compound(Fact), arg(_, Fact, Value), compound(Value) ),      % A long list would be copied into each clause.
    \+ may_be_retracted(Base, Slot, Entry),
    At = State-_,
    overriders(scope(Base, Predicate, State, closed, direct), At, Only, [], false),
    Atom = Fact.
