% Dynamic programming: the edit distance between two words.

:- table distance/3.

answer(D) :- size(N), distance(N, N, D).

distance(0, J, J).
distance(I, 0, I) :- I > 0.
distance(I, J, D) :-
    I > 0, J > 0, H is I-1, K is J-1,
    distance(H, J, Deleted), distance(I, K, Inserted), distance(H, K, Kept),
    first(I, A), second(J, B), ( A = B -> Cost = 0 ; Cost = 1 ),
    D is min(min(Deleted, Inserted)+1, Kept+Cost).
