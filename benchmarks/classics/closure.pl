% Recursion: how many pairs of nodes are joined by a path?

:- table path/2.

answer(Count) :- aggregate_all(count, path(_, _), Count).

path(X, Y) :- edge(X, Y).
path(X, Z) :- path(X, Y), edge(Y, Z).
