:- module(topdown_sharing,
          [ shared_calls/3              % +Branches, +Clauses0, -Clauses
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(prolog_code), [comma_list/2, semicolon_list/2]).
:- use_module('../language/terms', [common_variables/3, other_variables/3]).
:- use_module('../analysis/modes', [arguments_at/3]).
:- use_module(overriding, [conjunction/2]).

/** <module> One recursive call for the rules that all begin with it

    largest([X|Xs], X) :- largest(Xs, Y), X > Y.
    largest([X|Xs], Y) :- largest(Xs, Y), X =< Y.

As two clauses of a descent, these take exponential time, and with tables quadratic. So they
become one clause, which makes the call and then tries the rest of each. The same goes for
the branches of an if-then-else that tests what the call has found.
*/

%!  shared_calls(+Branches, +Clauses0, -Clauses) is det.
%
%   Clauses0 has a clause of descent.pl for each of Branches (recursion.pl).

shared_calls([], [], []).
shared_calls([Branch|Branches], [Clause|Clauses0], [Joined|Clauses]) :-
    (   opening(Branch, Clause, Opening, Rest),
        alike(Branches, Clauses0, Opening, Rests, OtherBranches, OtherClauses),
        Rests \== []
    ->  joined(Opening, [Rest|Rests], Joined),
        shared_calls(OtherBranches, OtherClauses, Clauses)
    ;   Joined = Clause,
        shared_calls(Branches, Clauses0, Clauses)
    ).

% The Opening is the clause's first goal, a call, which takes nothing from the rule's constants or
% from what is unified before it. Applies is all that comes before, and Later all that comes after.
opening(branch(_, _, Atom, _, _, Parameters), (Head :- Code),
        opening(descend(Predicate, Bound, General, Rules, State, Sampler), Sample, Call), Applies-Later) :-
    Head = descend(Predicate, Bound, Atom, Rules, State, Sampler),
    comma_list(Code, [Find, Select|Goals]),
    unifications(Goals, Unifications, [Sample, Call|After]),
    subsumes_term(sample(_, _)-descend(_, _, _, _, _, _), Sample-Call),
    functor(Atom, Name, Arity),
    functor(General, Name, Arity),
    arguments_at(Bound, Atom, Given),
    arguments_at(Bound, General, Given),
    common_variables(Parameters, Given-Call, []),
    other_variables(Unifications, Given, Bindable),
    common_variables(Bindable, Call, []),
    conjunction([General = Atom, Find, Select|Unifications], Applies),
    conjunction(After, Later).

unifications([Goal|Goals], Unifications, Rest) :-
    (   Goal = (_ = _)
    ->  Unifications = [Goal|More],
        unifications(Goals, More, Rest)
    ;   Unifications-Rest = []-[Goal|Goals]
    ).

alike([], [], _, [], [], []).
alike([Branch|Branches], [Clause|Clauses], Opening, Rests, OtherBranches, OtherClauses) :-
    (   opening(Branch, Clause, Own, Rest),
        Own =@= Opening
    ->  Own = Opening,
        Rests = [Rest|More],
        alike(Branches, Clauses, Opening, More, OtherBranches, OtherClauses)
    ;   OtherBranches-OtherClauses = [Branch|MoreBranches]-[Clause|MoreClauses],
        alike(Branches, Clauses, Opening, Rests, MoreBranches, MoreClauses)
    ).

% The call is made only if one of the clauses would have made it.
joined(opening(Head, Sample, Call), Rests, (Head :- \+ \+ AnyApplies, Sample, Call, Alternatives)) :-
    pairs_keys(Rests, Tests),
    maplist(alternative, Rests, Codes),
    semicolon_list(AnyApplies, Tests),
    semicolon_list(Alternatives, Codes).

alternative(Applies-Later, (Applies, Later)).
