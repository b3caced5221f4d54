:- module(topdown_recursion,
          [ plain_recursion/2,          % +Base, +Predicate
            own_member/3,               % +Base, +Predicate, -Member
            branches/4,                 % +Base, +Predicate, -Templates, -Branches
            branch_code/7,              % +Base, +Branch, +Call, +Extra, +Given, +Live, -Code
            stored_rules/4              % +Base, +State, +Templates, -Rules
          ]).
:- use_module(library(apply), [foldl/4, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../language/literals', [literal_atom/2, literal_dependency/3]).
:- use_module('../store/expansion',
              [ body_literals/3, hidden_atom/2, hidden_role/3, implicit_rule/4, slot_template/3,
                template/5
              ]).
:- use_module('../store/opposition', [opposed/2]).
:- use_module('../store/retraction', [guarded/2]).
:- use_module('../store/rules', [known_predicate/3, slot/4, visible/6]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [has_property/3, route/3]).
:- use_module(order, [subgoal_term/2]).
:- use_module(overriding, [conjunction/2]).
:- use_module(plan, [static_plan/5]).
:- use_module(subgoals, [is_inner/3, literal_subgoal/6]).

/** <module> Recursion that needs no table for each call

factoring.pl and descent.pl compile the rules of a recursive component, for one
set of ground argument positions. Each alternative of a compound body becomes a
_branch_ of its own: branch(Number, Body, Head, Calls, Others, Parameters). Calls
are its recursive atoms, and Others its other literals.

The code takes the stored rules as an argument, looked up once for the whole
recursion: for the template with each Number, a list of stored(Parameters, Body, Origin).
*/

:- meta_predicate at_most(+, ?, 0, -).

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

%!  own_member(+Base, +Predicate, -Member) is nondet.
%
%   Member is in the component of Predicate, and is not hidden.

own_member(Base, Predicate, Member) :-
    has_property(Base, Predicate, members(Members)),
    member(Member, Members),
    \+ hidden_role(Base, Member, _).

%!  branches(+Base, +Predicate, -Templates, -Branches) is semidet.
%
%   Templates has template(Slot, Parameters, Body) for the rules of the component,
%   in the order of their numbers. Fails if there are too many Branches to compile.

branches(Base, Predicate, Templates, Branches) :-
    findall(template(Slot, Parameters, Body),
            ( own_member(Base, Predicate, Member),
              slot(Member, rule, pos, Slot),
              slot_template(Base, Slot, Body),
              template(Base, Body, _, _, Parameters)
            ),
            Templates),
    threshold(recursion_branches, Most),
    at_most(Most, Branch, branch(Base, Predicate, Templates, Branch), Branches).

branch(Base, Predicate, Templates, branch(Number, Body, Head, Calls, Others, Parameters)) :-
    nth1(Number, Templates, template(_, _, Body)),
    template(Base, Body, Head, Literals, Parameters),
    foldl(unfolded(Base), Literals, Unfolded, []),
    partition(is_call(Base, Predicate), Unfolded, Recursive, Others),
    maplist(literal_atom, Recursive, Calls).

unfolded(Base, Literal, Literals, Tail) :-
    (   literal_dependency(Literal, positive, Atom),
        hidden_atom(Base, Atom)
    ->  implicit_rule(Base, _, Atom, Body),
        body_literals(Base, Body, Inner),
        foldl(unfolded(Base), Inner, Literals, Tail)
    ;   Literals = [Literal|Tail]
    ).

is_call(Base, Predicate, Literal) :-
    literal_atom(Literal, Atom),
    known_predicate(Base, Atom, Callee),
    is_inner(Base, Predicate, Callee).

at_most(Most, Template, Goal, List) :-
    Probe is Most+1,
    findall(Template, limit(Probe, Goal), List),
    \+ length(List, Probe).

%!  branch_code(+Base, +Branch, +Call, +Extra, +Given, +Live, -Code) is semidet.
%
%   Code runs the Others of Branch, and the subgoals Extra. Call is Rules-State.
%   Given is ground before, and all of Live after.

branch_code(Base, branch(Number, Body, Head, _, Others, Parameters), Rules-State, Extra, Given, Live, Code) :-
    known_predicate(Base, Head, Predicate),
    Origin = stored(Body, Stored, StoredOrigin),
    maplist(literal_subgoal(Base, Predicate, State, in(Head, Others, Origin)), Others, Lower),
    append(Lower, Extra, Subgoals),
    maplist(subgoal_term, Extra, Calls),
    static_plan(Subgoals, given(Parameters, Given), live(Live-Calls),
                context(Base, State, closed, Head-Live, Origin), Plan),
    Rule = stored(Parameters, Stored, StoredOrigin),
    conjunction([arg(Number, Rules, List), ( List = [_, _|_] -> member(Rule, List) ; List = [Rule] ), Plan], Code).

%!  stored_rules(+Base, +State, +Templates, -Rules) is semidet.
%
%   Rules has the list for each of Templates that is not `unused`. Fails if one is long, since it has no index.

stored_rules(Base, State, Templates, Rules) :-
    maplist(stored_list(Base, State), Templates, Lists),
    compound_name_arguments(Rules, rules, Lists).

stored_list(Base, State, Template, List) :-
    (   Template = template(Slot, Parameters, Body)
    ->  threshold(recursion_rules, Most),
        at_most(Most, stored(Parameters, Body, Origin),
                visible(Base, Slot, State, current, _, entry(_, _, Body, Origin)), Found),
        sort(1, @<, Found, List)
    ;   List = []
    ).
