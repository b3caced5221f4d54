% Dynamic programming: the most value that fits in a knapsack.

:- table most/3.

answer(Value) :- size(Items), capacity(Room), most(Items, Room, Value).

most(0, _, 0).
most(I, Room, Value) :- I > 0, item(I, Weight, _), Weight > Room, H is I-1, most(H, Room, Value).
most(I, Room, Value) :-
    I > 0, item(I, Weight, Worth), Weight =< Room, H is I-1, Left is Room-Weight,
    most(H, Room, Without), most(H, Left, With), Value is max(Without, With+Worth).
