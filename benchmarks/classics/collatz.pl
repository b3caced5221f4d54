% Arithmetic: the longest Collatz sequence that starts at or below N.

answer(Longest) :- size(N), aggregate_all(max(Steps), (between(1, N, Start), steps(Start, 0, Steps)), Longest).

steps(1, Steps, Steps).
steps(N, Before, Steps) :-
    N > 1,
    ( N mod 2 =:= 0 -> M is N // 2 ; M is 3*N+1 ),
    Now is Before+1,
    steps(M, Now, Steps).
