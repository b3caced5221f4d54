:- module(topdown_merging,
          [ merged_clauses/2            % +Clauses0, -Clauses
          ]).
:- use_module(library(apply), [foldl/5, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, intersection/3, same_length/2, subtract/3]).
:- use_module('../language/terms', [common_variables/3, other_variables/3]).

/** <module> One clause for the rules that begin alike

    largest([X|Xs], X) :- largest(Xs, Y), X > Y.
    largest([X|Xs], Y) :- largest(Xs, Y), X =< Y.

As two clauses these take exponential time. Both start with the same call, so it is made
once. Then their tests exclude each other, so the second is tried only if the first fails,
and no choice is left behind:

    largest([X|Xs], Z) :- largest(Xs, Y), ( X > Y -> Z = X ; X =< Y, Z = Y ).

A clause is clause(Inputs, Outputs, Steps), with the steps of plan.pl and unfolding.pl.
*/

%!  merged_clauses(+Clauses0, -Clauses) is det.

merged_clauses([], []).
merged_clauses([Clause|Clauses0], Clauses) :-
    (   Clause = clause(Inputs, Outputs, [Step|Steps])
    ->  partition(takes(Inputs), Clauses0, Alike, Others),
        maplist(alternative(Inputs), Alike, Alternatives),
        joined([Outputs-[Step|Steps]|Alternatives], Joined),
        maplist(alternative(Inputs), Own, Joined),
        append(Own, More, Clauses)
    ;   Clauses-Others = [Clause|More]-Clauses0
    ),
    merged_clauses(Others, More).

takes(Inputs, clause(Own, _, [_|_])) :-
    Own =@= Inputs.

alternative(Inputs, clause(Inputs, Outputs, Steps), Outputs-Steps).

joined([], []).
joined([Outputs-Steps|Alternatives], [Joined|More]) :-
    same_length(Outputs, Fresh),
    (   Steps = [First, Second|Rest],
        partition(starts_with(First), Alternatives, Same, Others),
        Same \== []
    ->  maplist(after_first, Same, Rests),
        choice([Outputs-[Second|Rest]|Rests], Fresh, Choice),
        Joined = Fresh-[First, Choice]
    ;   Steps = [First|Rest],
        partition(excluded_by(First), Alternatives, Excluded, Others),
        Excluded \== []
    ->  branch(Fresh, Outputs-Rest, Then),
        maplist(without_denial(First), Excluded, Remaining),
        choice(Remaining, Fresh, Else),
        Joined = Fresh-[if([First], Then, [Else])]
    ;   Joined-Others = (Outputs-Steps)-Alternatives
    ),
    joined(Others, More).

choice(Alternatives, Fresh, either(Branches)) :-
    joined(Alternatives, Joined),
    maplist(branch(Fresh), Joined, Branches).

branch(Fresh, Outputs-Steps, Branch) :-
    foldl(output, Fresh, Outputs, Branch, Steps).

output(Variable, Output) -->
    [goal(Variable = Output)].

after_first(Outputs-[_|Steps], Outputs-Steps).

% A built-in is never shared, since whether its error is raised depends on the rest of its own rule.
starts_with(goal(Code), _-[goal(Other), _|_]) :-
    Code == Other.
starts_with(step(atom(Atom, _, _, _), Ground, _, _), _-[step(atom(Other, _, _, _), OtherGround, _, _), _|_]) :-
    common_variables(Atom, Ground, Known),
    common_variables(Other, OtherGround, OtherKnown),
    Known == OtherKnown,
    Known-Atom =@= Known-Other,
    Atom = Other.

% The other alternative may test more before it comes to the opposite of Step.
excluded_by(Step, _-Steps) :-
    opposite(Step, Steps, _).

opposite(Step, [Other|Steps], Rest) :-
    (   excludes(Step, Other)
    ->  Rest = Steps
    ;   once(( Other = exists(_) ; outcomes(Other, _, _) )),
        Rest = [Other|More],
        opposite(Step, Steps, More)
    ).

% An atom that has just been asked need not be asked again. A built-in may have failed for an error.
without_denial(Step, Outputs-Steps, Outputs-Remaining) :-
    (   Step \= step(test(_), _, _, _),
        opposite(Step, Steps, Rest)
    ->  Remaining = Rest
    ;   Remaining = Steps
    ).

excludes(Step, Other) :-
    outcomes(Step, Subject, Outcomes),
    outcomes(Other, OtherSubject, OtherOutcomes),
    Subject == OtherSubject,
    intersection(Outcomes, OtherOutcomes, []).

% The step binds nothing, and succeeds only if Subject has one of the Outcomes.
outcomes(exists([step(atom(Atom, _, _, _), Ground, _, _)]), atom(Atom), [true]) :-
    other_variables(Atom, Ground, []).
outcomes(step(check(Atom, _, \+ holds(_, _, _, _)), _, _, _), atom(Atom), [false]).
outcomes(step(test(Literal), Ground, _, _), Subject, Outcomes) :-
    other_variables(Literal, Ground, []),
    Literal =.. [Sign, Goal],
    (   compound(Goal),
        compound_name_arguments(Goal, Name, [Left, Right]),
        comparison(Name, Order, Forwards, Backwards)
    ->  (   Subject-Holding = order(Order, Left, Right)-Forwards
        ;   Subject-Holding = order(Order, Right, Left)-Backwards
        ),
        All = [<, =, >]
    ;   Subject-Holding-All = built_in(Goal)-[true]-[true, false]
    ),
    ( Sign == test -> Outcomes = Holding ; subtract(All, Holding, Outcomes) ).

comparison(<, values, [<], [>]).
comparison(=<, values, [<, =], [=, >]).
comparison(>, values, [>], [<]).
comparison(>=, values, [=, >], [<, =]).
comparison(=:=, values, [=], [=]).
comparison(=\=, values, [<, >], [<, >]).
comparison(@<, terms, [<], [>]).
comparison(@=<, terms, [<, =], [=, >]).
comparison(@>, terms, [>], [<]).
comparison(@>=, terms, [=, >], [<, =]).
comparison(=, terms, [=], [=]).
comparison(==, terms, [=], [=]).
comparison(\=, terms, [<, >], [<, >]).
comparison(\==, terms, [<, >], [<, >]).
