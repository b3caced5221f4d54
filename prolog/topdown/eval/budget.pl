:- module(topdown_budget,
          [ reset_budget/1,             % +Base
            count_call/2,               % +Base, +Atom
            count_answer/2,             % +Base, +Atom
            call_steps/3,               % +Atom, -Cells, -Steps
            count_found/2,              % +Base, +Atom
            count_scan/3,               % +Base, +Store, +Atom
            is_immodest/3,              % +Term, +Cells, -Limit
            refuse/3,                   % +Limit, +Base, +Atom
            must_be_modest/2,           % +Term, +Origin
            raise/2                     % +Formal, +Origin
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
    call_steps(Atom, Cells, Steps),
    count(Base, Atom, Cells, Steps).

count_answer(Base, Atom) :-
    term_size(Atom, Cells),
    Steps is 1 + Cells >> 4,
    count(Base, Atom, Cells, Steps).

count(Base, Atom, Cells, Steps) :-
    spend(Steps, Left),
    (   Left < Cells                    % Nothing can interrupt the tabling of one huge term.
    ->  refuse(steps, Base, Atom)
    ;   is_immodest(Atom, Cells, Limit)
    ->  refuse(Limit, Base, Atom)
    ;   true
    ).

%!  count_found(+Base, +Atom) is det.
%!  count_scan(+Base, +Store, +Atom) is det.
%
%   A search has found Atom, whose parts may be shared, though they are not in a trie. Or it is
%   to look through all of Store for Atom, as a join on an endless relation would do ever longer.

count_found(Base, Atom) :-
    term_size(Atom, Cells),
    budget_limit(steps, Most),
    budget_limit(depth, Depth),
    (   within_limits(Atom, Depth, Most, Left)
    ->  Steps is 1 + max(Cells, Most-Left) >> 4,
        count(Base, Atom, Cells, Steps)
    ;   passed_limit(Atom, Limit),
        refuse(Limit, Base, Atom)
    ).

count_scan(Base, Store, Atom) :-
    predicate_property(Base:Store, number_of_clauses(Count)),
    Steps is Count >> 4,
    count(Base, Atom, 0, Steps).

%!  call_steps(+Atom, -Cells, -Steps) is det.
%
%   A call of Atom, which has so many Cells, takes Steps.

call_steps(Atom, Cells, Steps) :-
    term_size(Atom, Cells),
    Steps is 10 + Cells >> 4.

%!  is_immodest(+Term, +Cells, -Limit) is semidet.
%!  must_be_modest(+Term, +Origin) is det.
%
%   Term passes the Limit on `depth`, or has more compounds than there are `steps`. The first looks
%   only at a term of many Cells. The second is for an answer that plain Prolog may have built.

is_immodest(Term, Cells, Limit) :-
    budget_limit(depth, Depth),
    Cells > 2*Depth,
    passed_limit(Term, Limit).

must_be_modest(Term, Origin) :-
    (   compound(Term),
        passed_limit(Term, Limit)
    ->  raise(resource_error(Limit), Origin)
    ;   true
    ).

passed_limit(Term, Limit) :-
    budget_limit(depth, Depth),
    budget_limit(steps, Steps),
    \+ within_limits(Term, Depth, Steps, _),
    ( within_limits(Term, Steps, Steps, _) -> Limit = depth ; Limit = steps ).

%!  refuse(+Limit, +Base, +Atom) is det.
%
%   Throw resource_error(Limit), about the rule by which the predicate of Atom recurses.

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

% Term is nested no deeper than Depth, and has Cells0-Cells compounds, a shared one counting each time.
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

raise(Formal, Origin) :-
    throw(error(Formal, topdown(Origin))).
