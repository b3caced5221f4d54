:- module(topdown_recursion,
          [ plain_recursion/2,          % +Base, +Predicate
            is_saturable/2,             % +Base, +Predicate
            own_member/3,               % +Base, +Predicate, -Member
            branches/4,                 % +Base, +Predicate, ?At, -Branches
            branch_steps/7              % +Base, ?At, +Branch, +Extra, +Given, +Live, -Steps
          ]).
:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../language/terms', [findall_sharing/4]).
:- use_module('../store/expansion', [body_literals/3, hidden_atom/2, hidden_role/3, implicit_rule/4]).
:- use_module('../store/opposition', [opposed/2]).
:- use_module('../store/retraction', [guarded/2]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [has_property/3, route/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [is_open/2]).
:- use_module(order, [subgoal_term/2]).
:- use_module(specialisation, [stored_rule/4]).
:- use_module(subgoals, [is_inner/3]).
:- use_module(unfolding, [body_steps/7]).

/** <module> The rules of a recursion, as a search needs them

factoring.pl and saturation.pl turn the rules of a component into the moves of a search. Each
rule, and each alternative of a compound body that recurses, is a _branch_:
branch(Head, Calls, Others, Rule). Calls are its recursive atoms, Others are its other literals,
and Rule is as in specialisation.pl.
*/

%!  plain_recursion(+Base, +Predicate) is semidet.
%
%   Nothing can override or retract an atom in the middle of the recursion of Predicate.

plain_recursion(Base, Predicate) :-
    route(Base, Predicate, tabled),
    has_property(Base, Predicate, recursive),
    \+ ( member(Property, [external, self_aggregating]), has_property(Base, Predicate, Property) ),
    \+ hidden_role(Base, Predicate, _),
    \+ ( own_member(Base, Predicate, Member),
         ( opposed(Base, Member) ; slot(Member, rule, pos, Slot), guarded(Base, Slot) )
       ).

%!  is_saturable(+Base, +Predicate) is semidet.
%
%   All the atoms of the component of Predicate can be found bottom-up, as clingo would.

is_saturable(Base, Predicate) :-
    rewriting(Base, saturation),
    plain_recursion(Base, Predicate),
    \+ has_property(Base, Predicate, keeps_best),
    \+ ( own_member(Base, Predicate, Member), is_open(Base, Member) ).

%!  own_member(+Base, +Predicate, -Member) is nondet.
%
%   Member is in the component of Predicate, and is not hidden.

own_member(Base, Predicate, Member) :-
    has_property(Base, Predicate, members(Members)),
    member(Member, Members),
    \+ hidden_role(Base, Member, _).

%!  branches(+Base, +Predicate, ?At, -Branches) is semidet.
%
%   Branches are those of the component of Predicate. Fails if there are too many to compile.

branches(Base, Predicate, At, Branches) :-
    threshold(recursion_branches, Most),
    TooMany is Most+1,
    findall_sharing(At, Branch, limit(TooMany, branch(Base, Predicate, At, Branch)), Branches),
    \+ length(Branches, TooMany).

branch(Base, Predicate, At, branch(Head, Calls, Others, Rule)) :-
    own_member(Base, Predicate, Member),
    slot(Member, rule, pos, Slot),
    stored_rule(Base, Slot, At, Rule),
    Rule = rule(entry(Head, _, _, _), Literals, _, _, _),
    foldl(unfolded(Base, Predicate), Literals, Unfolded, []),
    partition(is_call(Base, Predicate), Unfolded, Recursive, Others),
    maplist(literal_atom, Recursive, Calls).

unfolded(Base, Predicate, Literal, Literals, Tail) :-
    (   is_call(Base, Predicate, Literal),
        Literal = pos(Atom),
        hidden_atom(Base, Atom)
    ->  implicit_rule(Base, _, Atom, Body),
        body_literals(Base, Body, Inner),
        foldl(unfolded(Base, Predicate), Inner, Literals, Tail)
    ;   Literals = [Literal|Tail]
    ).

is_call(Base, Predicate, Literal) :-
    literal_atom(Literal, Atom),
    known_predicate(Base, Atom, Callee),
    is_inner(Base, Predicate, Callee).

%!  branch_steps(+Base, ?At, +Branch, +Extra, +Given, +Live, -Steps) is semidet.
%
%   Steps run the Others of Branch, and the subgoals Extra. Given is ground before, and all of Live after.

branch_steps(Base, State-_, branch(Head, _, Others, Rule), Extra, Given, Live, [goal(Find)|Steps]) :-
    Rule = rule(entry(_, _, _, Origin), _, Parameters, _, Find),
    known_predicate(Base, Head, Predicate),
    maplist(subgoal_term, Extra, Calls),
    body_steps(static, scope(Base, Predicate, State, closed, tabled), body(Head, Others, Live, Origin), Extra,
               given(Parameters, Given), live(Live-Calls), Steps).
