:- module(topdown_cache,
          [ cached/5,                   % +Base, +Component, +State, +Call, :Goal
            filed/4,                    % +Base, +Key, +Call, -Answers
            file_solutions/6,           % +Base, +Key, +Call, +Row, :Goal, -Answers
            file_rows/5,                % +Base, +Key, +Call, +Rows, -Answers
            file_nodes/5,               % +Base, +Key, +Call, +Trie, -Answers
            refile/5,                   % +Base, +Key, +Call, +Entry, -Answers
            earlier_entry/6,            % +Base, +Component, +Key, +Call, -States, -Entry
            answer/3,                   % +Answers, +Base, ?Row
            row/2,                      % +Call, -Row
            cache_bytes/2,              % +Base, -Bytes
            drop_state_entries/3,       % +Base, +State, -Count
            drop_entries/1              % +Base
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../store/base', [cache/2, next_number/3, register/3, renew_cache/1, set_register/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module(reuse, [keys_since/5, note_read/2, reading/2, unaffected/5]).
:- use_module(validity, [key/4]).

/** <module> The cache of answers

An _entry_ has a call, its answers, and what it has read. It is filed under the key (validity.pl)
of the state at which it was last known to be right. A _costly_ call that has no entry under the
present key looks for one under an earlier key, and takes it over if nothing that it read has changed
since (reuse.pl).

A _call_ is call(Tag, Atom), and a _row_ has the values of its variables. The _answers_ are

  - rows(Rows, More): an ordered set, in ever longer pieces, so that a caller which wants only
    the first does not pay for them all. More is `none`, or the place of the next piece;
  - nodes(Trie): the rows are in a trie, with the other nodes of a search.

Each place in the cache is State-What, so that it can go with its state.
*/

topdown_base:relation(nodes(_Key, _Trie)).

%!  cached(+Base, +Component, +State, +Call, :Goal) is nondet.
%
%   Call is a solution of Goal, which is about a predicate of Component. Each comes once.

cached(Base, Component, State, Call, Goal) :-
    key(Base, Component, State, Key),
    row(Call, Row),
    (   filed(Base, Key, Call, Answers)
    ->  true
    ;   earlier_entry(Base, Component, Key, Call, States, Entry),
        Entry = entry(_, Reading),
        arg(2, Call, Atom),
        unaffected(Base, Reading, Component, States, Atom)
    ->  refile(Base, Key, Call, Entry, Answers)
    ;   statistics(inferences, Before),
        file_solutions(Base, Key, Call, Row, Goal, Answers),
        statistics(inferences, After),
        threshold(costly_inferences, Least),
        ( After-Before >= Least -> note_costly(Base, Call) ; true )
    ),
    answer(Answers, Base, Row).

%!  row(+Call, -Row) is det.

row(Call, Row) :-
    term_variables(Call, Variables),
    (   Variables = [Variable]
    ->  Row = Variable
    ;   Variables == []
    ->  Row = []
    ;   compound_name_arguments(Row, answer, Variables)
    ).

%!  filed(+Base, +Key, +Call, -Answers) is semidet.

filed(Base, Key, Call, Answers) :-
    cache(Base, Cache),
    trie_lookup(Cache, Key-Call, Entry),
    Entry = entry(Answers, Reading),
    ( Reading == 0 -> true ; note_read(Base, reading(Reading)) ).

%!  file_solutions(+Base, +Key, +Call, +Row, :Goal, -Answers) is det.
%!  file_rows(+Base, +Key, +Call, +Rows, -Answers) is det.
%!  file_nodes(+Base, +Key, +Call, +Trie, -Answers) is det.
%!  refile(+Base, +Key, +Call, +Entry, -Answers) is det.
%
%   Call gets an entry: with the instances of Row that Goal finds in Base; with the ordered
%   set Rows; with Trie, which the cache then owns; or a copy of Entry.

file_solutions(Base, Key, Call, Row, Goal, Answers) :-
    (   Row == []
    ->  ( Base:Goal -> Rows = [[]] ; Rows = [] )
    ;   findall(Row, Base:Goal, Found),
        sort(Found, Rows)
    ),
    file_rows(Base, Key, Call, Rows, Answers).

file_rows(Base, Key, Call, Rows, rows(Rows, none)) :-
    ( Rows = [_, _|_] -> pieces(Rows, 16, Base, Key, First) ; First = rows(Rows, none) ),
    file(Base, Key, Call, First).

pieces(Rows, Size, Base, Key, rows(First, More)) :-
    length(Rows, Count),
    (   Count > 2*Size
    ->  length(First, Size),
        append(First, Rest, Rows),
        Larger is Size*32,
        pieces(Rest, Larger, Base, Key, Next),
        next_number(Base, serials, Serial),
        More = Key-piece(Serial),
        cache(Base, Cache),
        trie_insert(Cache, More, Next)
    ;   First-More = Rows-none
    ).

file_nodes(Base, Key, Call, Trie, nodes(Trie)) :-
    sig_atomic(( assertz(Base:nodes(Key, Trie)), count_nodes(Base, Trie, 1) )),
    note_costly(Base, Call),
    file(Base, Key, Call, nodes(Trie)).

count_nodes(Base, Trie, Sign) :-
    trie_property(Trie, node_count(Count)),
    register(Base, kept_nodes, Before),
    After is Before + Sign*Count,
    set_register(Base, kept_nodes, After).

file(Base, Key, Call, Answers) :-
    reading(Base, Reading),
    insert(Base, Key-Call, entry(Answers, Reading)).

refile(Base, Key, Call, Entry, Answers) :-
    insert(Base, Key-Call, Entry),
    filed(Base, Key, Call, Answers).

% A call may have been filed while it ran, by a table that it asked.
insert(Base, Place, Value) :-
    cache(Base, Cache),
    catch(trie_insert(Cache, Place, Value), error(permission_error(_, _, _), _), true),
    !.
insert(_, _, _).

note_costly(Base, Call) :-
    insert(Base, 0-costly(Call), true).

%!  earlier_entry(+Base, +Component, +Key, +Call, -States, -Entry) is semidet.
%
%   The costly Call has Entry under an earlier key of Component. States are the keys since, up to Key.

earlier_entry(Base, Component, Key, Call, States, Entry) :-
    cache(Base, Cache),
    trie_lookup(Cache, 0-costly(Call), _),
    keys_since(Base, Component, Key, has_entry(Cache, Call, Entry), States).

has_entry(Cache, Call, Entry, Key) :-
    trie_lookup(Cache, Key-Call, Entry).

%!  answer(+Answers, +Base, ?Row) is nondet.

answer(rows(Rows, More), Base, Row) :-
    (   More == none
    ->  ( Rows = [Only] -> Row = Only ; member(Row, Rows) )
    ;   (   member(Row, Rows)
        ;   cache(Base, Cache),
            trie_lookup(Cache, More, Next),
            answer(Next, Base, Row)
        )
    ).
answer(nodes(Trie), _, Row) :-
    trie_gen(Trie, Row).

%!  cache_bytes(+Base, -Bytes) is det.
%
%   Bytes is a rough measure of the cache's memory.

cache_bytes(Base, Bytes) :-
    cache(Base, Cache),
    trie_property(Cache, node_count(Nodes)),
    register(Base, kept_nodes, Kept),
    Bytes is 80*(Nodes+Kept).

%!  drop_state_entries(+Base, +State, -Count) is det.
%!  drop_entries(+Base) is det.
%
%   Free the Count places that are filed under State, which is being removed; or all.

drop_state_entries(Base, State, Count) :-
    (   cache(Base, Cache)
    ->  findall(What, trie_gen(Cache, State-What, _), Filed),
        forall(member(What, Filed), trie_delete(Cache, State-What, _)),
        length(Filed, Count),
        drop_nodes(Base, State)
    ;   Count = 0
    ).

drop_entries(Base) :-
    renew_cache(Base),
    drop_nodes(Base, _),
    set_register(Base, reading, 0).

drop_nodes(Base, Key) :-
    forall(retract(Base:nodes(Key, Trie)), ( count_nodes(Base, Trie, -1), trie_destroy(Trie) )).

topdown_base:closing(Base, last) :-
    drop_nodes(Base, _).
