% Shortest paths on a cyclic graph: the sum of the distances from one node.

:- table distance(_, min).

answer(Sum) :- aggregate_all(sum(D), distance(_, D), Sum).

distance(0, 0).
distance(To, D) :- distance(From, C), road(From, To, Length), D is C+Length.
