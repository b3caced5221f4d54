:- module(topdown_state_requests, []).
:- use_module(library(apply), [maplist/2]).
:- use_module('../store/ancestry', [depth/3, last_join/3]).
:- use_module('../store/base', [current_handle/2]).
:- use_module('../store/lanes', [state_number/2]).
:- use_module('../store/states', [resolve_state/3, stand_in/3, state_rank/2]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../eval/query', [answer_rows/7]).
:- use_module('../checks/doubts', [must_trust/4]).
:- use_module('../checks/notes', [review_names/2]).
:- use_module('../update/commit', [configure/2]).
:- use_module('../update/forks', [base_fork/2]).
:- use_module('../update/given', [keep_given/3, with_fresh_externals/4, with_given/5]).
:- use_module('../update/removal', [undo/2]).
:- use_module(external_requests, []).
:- use_module(recall, [recalled/5, remember/3]).
:- use_module(texts, [with_texts/3]).

/** <module> Python's requests about states
*/

:- multifile topdown_service:request/4.

topdown_service:request(configure(Settings), _, Base, []) :-
    maplist(configure(Base), Settings).
topdown_service:request(undo(First), _, Base, []) :-
    undo(Base, First).
topdown_service:request(extent(Number), _, Base, [Count, JoinNumber, Rank]) :-
    resolve_state(Base, Number, State),
    depth(Base, State, Count),
    last_join(Base, State, Join),
    state_number(Join, JoinNumber),
    state_rank(State, Rank).
topdown_service:request(fork, _, Base, Fork) :-
    current_handle(Base, Handle),
    base_fork(topdown_kb(Handle), topdown_kb(Fork)).
topdown_service:request(given(Number, Written, Request), Texts, Base, Reply) :-
    resolve_state(Base, Number, State),
    with_texts(Texts, Written, Changes),
    with_given(Base, State, Changes, Given, ask_given(Request, Texts, Base, State, Given, Reply)).
topdown_service:request(rows(Number, Goal, Serial), _, Base, Reply) :-
    resolve_state(Base, Number, State),
    with_fresh_externals(Base, State, Asked, rows(Base, Asked, Goal, Serial, Reply)).
topdown_service:request(keep_given(Number, Written), Texts, Base, []) :-
    resolve_state(Base, Number, State),
    with_texts(Texts, Written, Changes),
    keep_given(Base, State, Changes),
    review_names(Base, _).

ask_given(Request, Texts, Base, State, Given, Reply) :-
    review_names(Base, _),
    (   Request = rows(Number, Goal, Serial),
        state_number(State, Number)
    ->  with_fresh_externals(Base, Given, Asked, rows(Base, Asked, Goal, Serial, Reply))
    ;   stand_in(Base, State, Given),
        topdown_service:request(Request, Texts, Base, Reply)
    ).

% Reply is [Notes|Columns], because flat lists are by far the fastest to write and to read.
% No variables make a column of `true`. Notes has [Position, Truth] for each answer that is not true, and
% the serial number of answers that Python is to keep (recall.pl). No columns mean that it has them already.
rows(Base, State, goal(Terms, Origin, Wanted), Known, Reply) :-
    must_trust(Base, State, Terms, Origin),
    (   Known > 0,
        recalled(Base, Known, State, Terms, Origin)
    ->  Reply = [[]]
    ;   row_template(Wanted, Row),
        answer_rows(Base, State, Terms, Origin, Row, Rows, Doubts),
        (   length(Rows, Count),
            threshold(recalled_rows, Least),
            Count >= Least,
            remember(Base, State, Serial)
        ->  Notes = [Serial|Doubts]
        ;   Notes = Doubts
        ),
        columns(Wanted, Rows, Columns),
        Reply = [Notes|Columns]
    ).

row_template([], true).
row_template([Variable|Others], Row) :-
    (   Others == []
    ->  Row = Variable
    ;   compound_name_arguments(Row, answer, [Variable|Others])
    ).

columns(Wanted, Rows, Columns) :-
    (   Wanted = [_, _|_]
    ->  columns_from(Wanted, 1, Rows, Columns)
    ;   Columns = [Rows]
    ).

columns_from([], _, _, []).
columns_from([_|Wanted], Position, Rows, [Column|Columns]) :-
    column(Rows, Position, Column),
    Next is Position+1,
    columns_from(Wanted, Next, Rows, Columns).

column([], _, []).
column([Row|Rows], Position, [Value|Values]) :-
    arg(Position, Row, Value),
    column(Rows, Position, Values).
