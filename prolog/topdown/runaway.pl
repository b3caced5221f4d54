:- module(topdown_runaway,
          [ reset_steps/1,              % +Base
            count_step/1                % +Atom
          ]).
:- use_module(library(error), [resource_error/1]).
:- use_module(library(terms), [term_size/2]).
:- use_module(base, [limit/3]).

/** <module> Stopping recursion that never ends

Only recursion that builds terms can go on for ever, so only its calls and
answers are counted. A large term counts for more, since tables copy it.
*/

%!  reset_steps(+Base) is det.

reset_steps(Base) :-
    limit(Base, steps, Steps),
    limit(Base, depth, Depth),
    nb_setval(topdown_budget, budget(Steps, Depth)).

%!  count_step(+Atom) is det.
%
%   @error resource_error(steps) or resource_error(depth)

count_step(Atom) :-
    nb_getval(topdown_budget, Budget),
    Budget = budget(Steps, Depth),
    term_size(Atom, Cells),
    Left is Steps - 1 - Cells >> 6,
    nb_setarg(1, Budget, Left),
    (   Left < 0
    ->  resource_error(steps)
    ;   Cells > 2*Depth,
        \+ within_depth(Atom, Depth)
    ->  resource_error(depth)
    ;   true
    ).

within_depth(Term, Depth) :-
    (   compound(Term)
    ->  Depth >= 0,
        Inner is Depth-1,
        (   Term = [Head|Tail]
        ->  within_depth(Head, Inner),
            within_depth(Tail, Depth)
        ;   \+ ( arg(_, Term, Argument), \+ within_depth(Argument, Inner) )
        )
    ;   true
    ).
