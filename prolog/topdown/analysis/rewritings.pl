:- module(topdown_rewritings,
          [ rewriting/2,                % +Base, ?Rewriting
            switch_off/2                % +Base, +Rewriting
          ]).
:- use_module(library(lists), [member/2]).

/** <module> Switches for the optimisations

None of them changes an answer. Tests switch them off, to hold them to that.

| Rewriting     | What it does                                                             |
| ------------- | ------------------------------------------------------------------------ |
| `estimates`   | orders a body by sizes, and by what its callees need in order to end     |
| `projection`  | stops at one value of a variable that nothing later uses                 |
| `first_proof` | tries the rules that must end before those that may not                  |
| `hoisting`    | looks for overriding rules once for a call, not for each of its answers  |
| `memo`        | keeps the answers of a predicate that does not recurse, with no table    |
| `factoring`   | answers linear recursion with one search, and not a table for each call  |
| `resumption`  | carries on with an earlier state's search, if facts were only added      |
| `descent`     | runs a recursion that builds terms with no table, while no call repeats  |
| `inlining`    | calls the partitions of a slot directly                                  |
*/

topdown_base:relation(switched_off(_Rewriting)).

%!  rewriting(+Base, ?Rewriting) is nondet.
%
%   Rewriting is on.

rewriting(Base, Rewriting) :-
    (   var(Rewriting)
    ->  member(Rewriting,
               [estimates, projection, first_proof, hoisting, memo, factoring, resumption, descent, inlining])
    ;   true
    ),
    \+ Base:switched_off(Rewriting).

%!  switch_off(+Base, +Rewriting) is semidet.
%
%   Call it before the first question. Fails unless Rewriting was on.

switch_off(Base, Rewriting) :-
    once(( rewriting(Base, Known), Known == Rewriting )),
    assertz(Base:switched_off(Rewriting)).
