:- module(topdown_rewritings,
          [ rewriting/2,                % +Base, ?Rewriting
            switch_off/2                % +Base, +Rewriting
          ]).
:- use_module(library(lists), [member/2]).

/** <module> Switches for the optimisations

None of them changes an answer. Tests switch them off, to hold them to that.

| Rewriting        | What it does                                                            |
| ---------------- | ----------------------------------------------------------------------- |
| `specialisation` | makes a clause of each entry of a small predicate                       |
| `propagation`    | puts the values of a lone fact in the rules that read it                |
| `hoisting`       | turns the rules that override a rule into guards in its body            |
| `estimates`      | orders a body by sizes, and by what its callees need in order to end    |
| `projection`     | stops at one value of a variable that nothing later uses                |
| `unfolding`      | runs compound bodies as Prolog's own control                            |
| `first_proof`    | tries the rules that must end before those that may not                 |
| `merging`        | makes one clause of the rules that begin alike                          |
| `inlining`       | calls the partitions of a slot directly                                 |
| `caching`        | files the answers of a call that is dear, or that repeats them          |
| `reuse`          | keeps answers across an update that changes nothing that they read      |
| `factoring`      | answers linear recursion with one search, and not a table for each call |
| `descent`        | runs a recursion that builds terms as plain Prolog                      |
| `memo`           | runs a recursion with no tables, until it meets a cycle                 |
| `saturation`     | finds all of a recursion bottom-up                                      |
*/

topdown_base:relation(switched_off(_Rewriting)).

%!  rewriting(+Base, ?Rewriting) is nondet.
%
%   Rewriting is on.

rewriting(Base, Rewriting) :-
    (   var(Rewriting)
    ->  member(Rewriting,
               [ specialisation, propagation, hoisting, estimates, projection, unfolding, first_proof, merging,
                 inlining, caching, reuse, factoring, descent, memo, saturation
               ])
    ;   true
    ),
    \+ Base:switched_off(Rewriting).

%!  switch_off(+Base, +Rewriting) is semidet.
%
%   Call it before the first question. Fails unless Rewriting was on.

switch_off(Base, Rewriting) :-
    once(( rewriting(Base, Known), Known == Rewriting )),
    assertz(Base:switched_off(Rewriting)).
