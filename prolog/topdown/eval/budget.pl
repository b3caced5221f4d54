:- module(topdown_budget,
          [ reset_budget/1,             % +Base
            count_call/2,               % +Base, +Atom
            count_answer/2,             % +Base, +Atom
            within_limits/4,            % +Term, +Depth, +Cells0, -Cells
            raise/2,                    % +Formal, +Origin
            actual_origin/2             % +Stored, -Origin
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../language/limits', [budget_limit/2, spend/2, start_budget/3]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../store/base', [limits/4]).
:- use_module('../store/expansion', [body_literals/3]).
:- use_module('../store/rules', [entry/4, known_predicate/3, slot/4]).
:- use_module('../analysis/dependencies', [has_property/3]).

/** <module> Stopping a recursion that builds terms, and saying which rule is at fault
*/

%!  reset_budget(+Base) is det.

reset_budget(Base) :-
    limits(Base, Depth, Digits, Steps),
    start_budget(Steps, Depth, Digits).

%!  count_call(+Base, +Atom) is det.
%!  count_answer(+Base, +Atom) is det.
%
%   A recursion that builds terms has asked, or found, Atom. A call takes a
%   table, which is about ten times the size of an answer.
%
%   @error resource_error(steps) or resource_error(depth)

count_call(Base, Atom) :-
    count(Base, Atom, 10).

count_answer(Base, Atom) :-
    count(Base, Atom, 1).

count(Base, Atom, Cost) :-
    term_size(Atom, Cells),
    Steps is Cost + Cells >> 4,
    spend(Steps, Left),
    (   Left < Cells                    % nothing can interrupt the tabling of one huge term
    ->  refuse(steps, Base, Atom)
    ;   budget_limit(depth, Depth),
        Cells > 2*Depth,
        \+ within_limits(Atom, Depth, 1 << 60, _)
    ->  refuse(depth, Base, Atom)
    ;   true
    ).

refuse(Limit, Base, Atom) :-
    (   recursive_rule(Base, Atom, Origin)
    ->  Context = topdown(Origin)
    ;   true
    ),
    throw(error(resource_error(Limit), Context)).

recursive_rule(Base, Atom, Origin) :-
    known_predicate(Base, Atom, Own),
    has_property(Base, Own, members(Members)),
    member(Predicate, [Own|Members]),
    slot(Predicate, rule, _, Slot),
    entry(Base, Slot, _, entry(_, _, Body, Origin)),
    body_literals(Base, Body, Literals),
    member(Literal, Literals),
    literal_atom(Literal, Call),
    known_predicate(Base, Call, Called),
    memberchk(Called, Members).

%!  within_limits(+Term, +Depth, +Cells0, -Cells) is semidet.
%
%   Term is nested no deeper than Depth, and has Cells0-Cells compounds, a shared one counting each time.

within_limits(Term, Depth, Cells0, Cells) :-
    (   compound(Term)
    ->  Depth >= 0,
        Cells1 is Cells0-1,
        Cells1 >= 0,
        Inner is Depth-1,
        (   Term = [Head|Tail]
        ->  within_limits(Head, Inner, Cells1, Cells2),
            within_limits(Tail, Depth, Cells2, Cells)
        ;   compound_name_arguments(Term, _, Arguments),
            all_within_limits(Arguments, Inner, Cells1, Cells)
        )
    ;   Cells = Cells0
    ).

all_within_limits([], _, Cells, Cells).
all_within_limits([Term|Terms], Depth, Cells0, Cells) :-
    within_limits(Term, Depth, Cells0, Cells1),
    all_within_limits(Terms, Depth, Cells1, Cells).

%!  raise(+Formal, +Origin) is det.
%
%   Throw an error about the rule at Origin.

raise(Formal, Stored) :-
    actual_origin(Stored, Origin),
    throw(error(Formal, topdown(Origin))).

%!  actual_origin(+Stored, -Origin) is det.
%
%   A rule that runs without being looked up each time (compile/recursion.pl) gets its bindings
%   only when they are shown.

actual_origin(Stored, Origin) :-
    (   Stored = stored(Body, General, GeneralOrigin)
    ->  copy_term(General-GeneralOrigin, Body-Origin)
    ;   Origin = Stored
    ).
