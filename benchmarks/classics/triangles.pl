% A cyclic join: the triangles of a graph, whose edges go from the lower node to the higher.

answer(Count) :- aggregate_all(count, triangle(_, _, _), Count).

triangle(A, B, C) :- edge(A, B), edge(B, C), edge(A, C).
