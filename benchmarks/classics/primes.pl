% Negation: how many numbers up to N have no factor?

answer(Count) :- size(N), aggregate_all(count, (between(2, N, P), \+ composite(P)), Count).

composite(N) :- factor_from(2, N).

factor_from(F, N) :- F*F =< N, N mod F =:= 0.
factor_from(F, N) :- F*F < N, G is F+1, factor_from(G, N).
