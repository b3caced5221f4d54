:- module(topdown_descent,
          [ descending/5                % +Base, +Predicate, +Bound, -Templates, -Procedures
          ]).
:- use_module(library(apply), [foldl/5, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, last/2, member/2, nth1/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../language/terms', [atom_arguments/2, bind_variables/2, common_variables/3]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../analysis/dependencies', [has_property/3]).
:- use_module('../analysis/modes', [arguments_at/3, bind_body/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [binds/2, ends/2, traits/3]).
:- use_module(bodies, [repeats_variable/1]).
:- use_module(recursion, [branch_code/7, branches/4]).
:- use_module(sharing, [shared_calls/3]).

/** <module> Recursion that builds terms, as plain Prolog

    size([_|T], N) :- size(T, M), N is M+1.

A table for each tail would copy it, and even asking whether it is ground would
walk it. So where it is known ahead of time which arguments of each recursive
call are ground, the rules become clauses that call each other directly.

Without tables, a call that repeats could take exponential time, or never end.
The clauses report their calls and answers to sample/2, which gives up on the
descent when it sees that happen.
*/

%!  descending(+Base, +Predicate, +Bound, -Templates, -Procedures) is semidet.
%
%   Procedures has Member-Positions-Clauses for each kind of call that one of
%   Predicate, with its ground positions Bound, leads to. The Clauses define
%   descend(Member, Positions, Atom, Rules, State, Sampler).

descending(Base, Predicate, Bound, Templates, Procedures) :-
    rewriting(Base, descent),
    has_property(Base, Predicate, builds),
    \+ has_property(Base, Predicate, keeps_best),
    branches(Base, Predicate, Templates, Every),
    sort(4, @=<, Every, Branches),      % exits first, so that the last call can be a jump
    procedures([Predicate-Bound], Base, Branches, [], Procedures).

procedures([], _, _, Procedures, Procedures).
procedures([Predicate-Bound|Waiting], Base, Branches, Done, Procedures) :-
    (   memberchk(Predicate-Bound-_, Done)
    ->  procedures(Waiting, Base, Branches, Done, Procedures)
    ;   Bound \== [],
        known_predicate(Base, Atom, Predicate),
        findall(Branch, ( member(Branch, Branches), arg(3, Branch, Atom) ), Own),
        foldl(branch_clause(Base, Predicate, Bound), Own, Separate, Called, Waiting),
        shared_calls(Own, Separate, Clauses),
        slot(Predicate, rule, pos, Slot),
        Facts = ( descend(Predicate, Bound, Atom, _, State, _) :-
                      visible(Slot, State, current, _, Atom, _, Body, _),
                      Body == true
                ),
        procedures(Called, Base, Branches, [Predicate-Bound-[Facts|Clauses]|Done], Procedures)
    ).

branch_clause(Base, Predicate, Bound, Branch, (Head :- Code), Called, Waiting) :-
    Branch = branch(_, _, Atom, Calls, Others, Parameters),
    Head = descend(Predicate, Bound, Atom, Rules, State, Sampler),
    arguments_at(Bound, Atom, Given),
    \+ ( bind_variables(Given-Parameters, bound), repeats_variable(Atom) ),
    findall(Modes, ( bind_variables(Given-Parameters, bound), maplist(call_mode(Base, Others), Calls, Modes) ),
            [Modes]),
    append(Modes, Waiting, Called),
    maplist(call_subgoal(Given, Rules, State, Sampler), Calls, Modes, Extra),
    branch_code(Base, Branch, Rules-State, Extra, Given, Atom, Plan),
    (   ( Calls == [] ; comma_list(Plan, Goals), last(Goals, Last), functor(Last, descend, _) )
    ->  Code = Plan
    ;   Code = (Plan, sample(Sampler, Atom))
    ).

% The inputs of a call are what look-ups and the calls before it bind. A scan would do better to wait for it.
call_mode(Base, Others, Call, Predicate-Positions) :-
    bind_body(Others, [], looks_up(Base)),
    known_predicate(Base, Call, Predicate),
    atom_arguments(Call, Arguments),
    findall(Position, ( nth1(Position, Arguments, Argument), ground(Argument) ), Positions),
    bind_variables(Call, bound).

looks_up(Base, Atom) :-
    atom_arguments(Atom, Arguments),
    once(( member(Argument, Arguments), ground(Argument) )),
    known_predicate(Base, Atom, Predicate),
    traits(Base, Predicate, traits(Binding, Growth, _)),
    binds(Binding, Atom),
    ends(Growth, Atom).

% A call on a part of an argument must end. Any other waits for every guard.
call_subgoal(Given, Rules, State, Sampler, Call, Predicate-Positions, call(pos(Call), Inputs, Class, Goal)) :-
    arguments_at(Positions, Call, Inputs),
    Goal = (sample(Sampler, Inputs), descend(Predicate, Positions, Call, Rules, State, Sampler)),
    include(compound, Given, Wholes),
    include(var, Inputs, Parts),
    (   common_variables(Parts, Wholes, [_|_])
    ->  Class = leading_call
    ;   Class = endless_lookup
    ).
