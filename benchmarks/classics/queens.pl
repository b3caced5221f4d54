% Search: how many ways are there to place N queens?

answer(Count) :- size(N), aggregate_all(count, queens(N, _), Count).

queens(N, Queens) :- numlist(1, N, Columns), place(Columns, [], Queens).

place([], Queens, Queens).
place(Columns, Placed, Queens) :-
    select(Q, Columns, Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed], Queens).

safe([], _, _).
safe([P|Ps], Q, D) :- Q =\= P+D, Q =\= P-D, E is D+1, safe(Ps, Q, E).
