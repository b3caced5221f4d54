:- module(topdown_memo,
          [ memo/2,                     % +Base, +Goal
            asked_rows/6,               % +Base, +State, +Predicate, +Atom, +Wanted, -Rows
            memoised/4,                 % +Base, +Key, ?Term, :Goal
            memoised_list/4,            % +Base, +Key, ?Row, :Find
            filed_rows/4,               % +Base, +Key, +Row, -Rows
            memoised_rows/5             % +Base, +Key, +Row, :Find, -Rows
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/states', [given_state/3, stands_in/2]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../compile/code', [derive/4, memoises/3, run_code/2]).
:- use_module(lending, [earlier_call/3, note_work/2]).
:- use_module(validity, [key/4]).

/** <module> Answers kept without a table

A goal that cannot call itself needs no tabling, only a record of its answers,
which costs a fraction of a table. They are kept in short chunks, so that a caller
that wants only the first does not pay for them all.
*/

:- meta_predicate
    memoised(+, +, ?, 0),
    memoised_list(+, +, ?, 1),
    memoised_rows(+, +, +, 1, -).

%!  memo(+Base, +Goal) is nondet.
%
%   As tabled/2, for a Goal of table_goal/6.

memo(Base, Goal) :-
    arg(2, Goal, State),
    arg(4, Goal, Atom),
    memoised(Base, State-Goal, Atom, run_code(Base, Goal)).

%!  asked_rows(+Base, +State, +Predicate, +Atom, +Wanted, -Rows) is semidet.
%
%   Rows are the instances of Wanted, in standard order, for a question that is just Atom. Most
%   questions come once, and are answered sooner than they are filed. So only a costly one is
%   filed. Fails for such a one when it comes again, and unless memo/2 would answer Atom.

asked_rows(Base, State, Predicate, Atom, Wanted, Rows) :-
    memoises(Base, Predicate, Component),
    term_variables(Atom, Variables),
    term_variables(Wanted, Shown),
    Shown == Variables,
    cache(Base, Cache),
    (   trie_lookup(Cache, 0-costly(Atom), _)
    ->  is_passing(Base, State),
        key(Base, Component, State, Key),
        Key == State,
        \+ earlier_call(Base, Key-derive(Predicate, Key, closed, Atom), _),
        derived_rows(Base, State, Predicate, Atom, Wanted, Rows)
    ;   get_time(Start),
        derived_rows(Base, State, Predicate, Atom, Wanted, Rows),
        get_time(End),
        (   threshold(filed_microseconds, Least),
            End-Start < Least/1.0e6     % not inferences, which leave out the facts that are scanned
        ->  true
        ;   trie_update(Cache, 0-costly(Atom), true),
            key(Base, Component, State, Key),
            \+ \+ ignore(memoised(Base, Key-derive(Predicate, Key, closed, Atom), Atom, member(Wanted, Rows)))
        )
    ).

derived_rows(Base, State, Predicate, Atom, Wanted, Rows) :-
    (   ground(Atom)
    ->  ( derive(Base, Predicate, State, Atom) -> Rows = [Wanted] ; Rows = [] )
    ;   findall(Wanted, derive(Base, Predicate, State, Atom), Found),
        sort(Found, Rows)
    ).

% What is filed under it goes when this question ends.
is_passing(Base, State) :-
    given_state(Base, State, _),
    \+ stands_in(Base, State).

%!  memoised(+Base, +Key, ?Term, :Goal) is nondet.
%!  memoised_list(+Base, +Key, ?Row, :Find) is nondet.
%!  memoised_rows(+Base, +Key, +Row, :Find, -Rows) is det.
%
%   Term is a solution of Goal, which is run once for each variant of Key. Key is State-Call.
%   Row is in the ordered set that call(Find, Rows) gives. It must be the same term for each variant of Key.
%   The last has them all. Rows of the form answer(X, Y) may also come as runs(Runs), with X-Ys for each X.

memoised(Base, Key, Term, Goal) :-
    term_variables(Term, Variables),
    (   Variables = [Row]
    ->  true
    ;   Variables == []
    ->  Row = []
    ;   compound_name_arguments(Row, row, Variables)
    ),
    memoised_list(Base, Key, Row, solutions(Row, Goal)).

solutions(Row, Goal, Rows) :-
    (   Row == []
    ->  ( call(Goal) -> Rows = [[]] ; Rows = [] )
    ;   findall(Row, Goal, Found),
        sort(Found, Rows)
    ).

memoised_list(Base, Key, Row, Find) :-
    cache(Base, Cache),
    (   filed(Base, Cache, Key, Place, Known)
    ->  recall(Known, Cache, Place, Row)
    ;   file(Base, Cache, Key, Row, Find, Rows),
        (   Rows = runs(Runs)
        ->  Row = answer(X, Y),
            member(X-Ys, Runs),
            member(Y, Ys)
        ;   member(Row, Rows)
        )
    ).

memoised_rows(Base, Key, Row, Find, Rows) :-
    cache(Base, Cache),
    (   filed(Base, Cache, Key, Place, Known)
    ->  findall(Row, recall(Known, Cache, Place, Row), Rows)
    ;   file(Base, Cache, Key, Row, Find, Rows)
    ).

%!  filed_rows(+Base, +Key, +Row, -Rows) is semidet.
%
%   Rows have been found under Key itself.

filed_rows(Base, Key, Row, Rows) :-
    cache(Base, Cache),
    trie_lookup(Cache, Key, Known),
    findall(Row, recall(Known, Cache, Key, Row), Rows).

filed(Base, Cache, Key, Place, Known) :-
    (   Place = Key
    ;   earlier_call(Base, Key, Place)
    ),
    trie_lookup(Cache, Place, Known).

file(Base, Cache, Key, Row, Find, Rows) :-
    Key = State-_,
    note_work(Base, State),
    call(Find, Rows),
    (   Rows == []
    ->  trie_insert(Cache, Key, false)
    ;   ground(Row)
    ->  trie_insert(Cache, Key, true)
    ;   keep(Rows, Cache, Key)
    ).

% Later chunks are filed under numbers, as Key may be large.
keep(Answers, Cache, Key) :-
    (   split(Answers, Serial-1, First, Rest)
    ->  flag(topdown_chunks, Serial, Serial+1),
        Key = State-_,
        keep_chunks(Rest, Cache, State, Serial, 1),
        trie_insert(Cache, Key, First)
    ;   trie_insert(Cache, Key, answers(Answers, none))
    ).

keep_chunks(Answers, Cache, State, Serial, Number) :-
    Next is Number+1,
    (   split(Answers, Serial-Next, First, Rest)
    ->  trie_insert(Cache, State-chunk(Serial-Number), First),
        keep_chunks(Rest, Cache, State, Serial, Next)
    ;   trie_insert(Cache, State-chunk(Serial-Number), answers(Answers, none))
    ).

split(runs([X-Ys|Runs]), Next, run(X, Ys, Next), Rest) :-
    !,
    ( Runs == [] -> Rest = [] ; Rest = runs(Runs) ).
split(Answers, Next, answers(First, Next), Rest) :-
    chunk(Answers, First, Rest).

chunk(Answers, First, Rest) :-
    eight(Answers, First, Second, After8),
    eight(After8, Second, Third, After16),
    eight(After16, Third, Fourth, After24),
    eight(After24, Fourth, [], Rest),
    Rest \== [].

eight([A, B, C, D, E, F, G, H|Rest], [A, B, C, D, E, F, G, H|Tail], Tail, Rest).

recall(true, _, _, _).
recall(answers(Answers, Next), Cache, Key, Row) :-
    (   Next == none
    ->  member(Row, Answers)
    ;   ( member(Row, Answers) ; recall_chunk(Next, Cache, Key, Row) )
    ).
recall(run(X, Ys, Next), Cache, Key, Row) :-
    (   Row = answer(X, Y),
        member(Y, Ys)
    ;   recall_chunk(Next, Cache, Key, Row)
    ).

recall_chunk(Number, Cache, State-_, Row) :-
    trie_lookup(Cache, State-chunk(Number), Known),
    recall(Known, Cache, State-_, Row).
