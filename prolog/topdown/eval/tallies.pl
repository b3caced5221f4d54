:- module(topdown_tallies,
          [ tally/5,                    % +Cache, +State, +Predicate, +Name, -Count
            set_tally/5                 % +Cache, +State, +Predicate, +Name, +Count
          ]).

/** <module> Counts of how a recursion has fared at a state

They last as long as the tables do, and decide which method is worth trying.
*/

%!  tally(+Cache, +State, +Predicate, +Name, -Count) is det.
%!  set_tally(+Cache, +State, +Predicate, +Name, +Count) is det.

tally(Cache, State, Predicate, Name, Count) :-
    ( trie_lookup(Cache, State-tally(Predicate, Name), Known) -> Count = Known ; Count = 0 ).

set_tally(Cache, State, Predicate, Name, Count) :-
    trie_update(Cache, State-tally(Predicate, Name), Count).
