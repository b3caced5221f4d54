% Lists: sort pseudo-random numbers, and weigh each by its position.

answer(Sum) :- size(N), numbers(N, 1, List), sorted(List, Sorted), weighed(Sorted, 1, 0, Sum).

numbers(0, _, []).
numbers(N, Seed, [X|Xs]) :- N > 0, X is Seed*48271 mod 1000003, M is N-1, numbers(M, X, Xs).

sorted([], []).
sorted([X], [X]).
sorted([X,Y|Zs], Sorted) :- halves([X,Y|Zs], As, Bs), sorted(As, Cs), sorted(Bs, Ds), merged(Cs, Ds, Sorted).

halves([], [], []).
halves([X|Xs], [X|As], Bs) :- halves(Xs, Bs, As).

merged([], Ys, Ys).
merged([X|Xs], [], [X|Xs]).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, merged([X|Xs], Ys, Zs).

weighed([], _, Sum, Sum).
weighed([X|Xs], I, Before, Sum) :- Now is Before+I*X, J is I+1, weighed(Xs, J, Now, Sum).
