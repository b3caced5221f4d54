:- module(topdown_searches,
          [ search/5,                   % +Base, +Predicate, +Key, +Search, ?Atom
            search_each/5,              % +Base, +Predicate, +Key, +Search, ?Atom
            moves/5,                    % +Base, +State, +Search, ?Seed, -Moves
            move/3,                     % +Moves, ?From, -To
            explore/3,                  % +Starts, +Moves, +Seen
            worth_searching/3,          % +Base, +Predicate, +Key
            common_end/6                % +Base, +Predicate, +Key, +Ground, +Atom, -Search
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [max_member/2, member/2, select/3]).
:- use_module('../store/ancestry', [seen_chain/4]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [component/3, route/3]).
:- use_module('../analysis/modes', [arguments_at/3]).
:- use_module('../compile/code', [holds/4]).
:- use_module('../compile/factoring', [search_node/3]).
:- use_module('../compile/moves', [search_code/4, search_readers/3]).
:- use_module(cache, [answer/3, earlier_entry/6, file_nodes/5, file_rows/5, filed/4, refile/5]).
:- use_module(reuse, [changes_below/5, note_read/2, read_from/6, reads/3]).

/** <module> Running a search

A search (compile/moves.pl) puts each node that it gets to in a trie. The cache keeps the trie of
a large one. So after an update it is known whether any of its nodes has read what has changed.
If none has, it stands. If they have only gained facts, a copy carries on from those nodes.
*/

%!  search(+Base, +Predicate, +Key, +Search, ?Atom) is nondet.
%!  search_each(+Base, +Predicate, +Key, +Search, ?Atom) is nondet.
%
%   Atom holds, by a search from its seed. For the second the seed is free, and each start of an exit rule is one.

search(Base, Predicate, Key, Search, Atom) :-
    arg(3, Search, Bound),
    known_predicate(Base, General, Predicate),
    arguments_at(Bound, Atom, Seed),
    arguments_at(Bound, General, Seed),
    term_variables(General, Free),
    search_node(answer, Free, Out),
    (   filed(Base, Key, call(search, General), Answers)
    ->  true
    ;   searched(Base, Predicate, Key, Search, General, Seed-Out, Answers)
    ),
    Atom = General,
    answer(Answers, Base, Out).

search_each(Base, Predicate, Key, Search, Atom) :-
    moves(Base, Key, Search, _, Moves),
    findall(Seed, move(Moves, call(Seed), _), Found),
    sort(Found, Seeds),
    arguments_at([1], Atom, [Seed]),
    member(Seed, Seeds),
    search(Base, Predicate, Key, Search, Atom).

searched(Base, Predicate, Key, Search, Atom, Seed-Out, Answers) :-
    Call = call(search, Atom),
    (   earlier_search(Base, Predicate, Key, Search, Call, Entry, Starts)
    ->  true
    ;   search_node(call, Seed, Start),
        Entry-Starts = none-[Start]
    ),
    (   Starts == []
    ->  refile(Base, Key, Call, Entry, Answers)
    ;   moves(Base, Key, Search, Seed, Moves),
        trie_new(Seen),
        (   Entry = entry(nodes(Earlier), Reading)
        ->  note_read(Base, reading(Reading)),
            forall(trie_gen(Earlier, Node), trie_insert(Seen, Node))
        ;   trie_insert(Seen, Start)
        ),
        ( ground(Out) -> levels(Starts, Moves, Seen, Out) ; explore(Starts, Moves, Seen) ),
        file_search(Base, Predicate, Key, Search, Call, Out, Seen, Answers)
    ).

% The search of Entry is right at Key once it has moved from Starts again.
earlier_search(Base, Predicate, Key, Search, Call, Entry, Starts) :-
    component(Base, Predicate, Component),
    earlier_entry(Base, Component, Key, Call, States, Entry),
    Entry = entry(nodes(Trie), Reading),
    reads(Base, Reading, Reads),
    arg(4, Search, Kind),
    memberchk(search(_, Trie, Kind, Readers), Reads),
    maplist(changes_below(Base, Reads, Component), States, Changes),
    findall(Node-Atom-Polarity,
            ( member(Atoms, Changes), read_from(Trie, Readers, Atoms, Atom, Polarity, Node) ),
            Found),
    forall(member(_-Atom-Polarity, Found), ( Polarity == positive, is_fact(Base, Key, Atom) )),
    findall(Node, member(Node-_-_, Found), Nodes),
    sort(Nodes, Starts).

is_fact(Base, State, Atom) :-
    ground(Atom),
    known_predicate(Base, Atom, Predicate),
    route(Base, Predicate, facts),
    holds(Base, Predicate, State, Atom).

file_search(Base, Predicate, Key, Search, Call, Out, Seen, Answers) :-
    trie_property(Seen, value_count(Nodes)),
    findall(Node, other_node(Call, Seen, Node), Others),
    length(Others, Calls),
    note_effort(Base, Predicate, Key, Calls, Nodes),
    threshold(kept_nodes, Least),
    (   Nodes >= Least
    ->  Search = search(Name, _, _, Kind, _),
        search_readers(Base, Name, Readers),
        arg(2, Call, Atom),
        note_read(Base, search(Atom, Seen, Kind, Readers)),
        file_nodes(Base, Key, Call, Seen, Answers)
    ;   note_read(Base, recursion(Predicate)),
        findall(Out, trie_gen(Seen, Out), Rows),
        trie_destroy(Seen),
        file_rows(Base, Key, Call, Rows, Answers)
    ).

other_node(call(_, Atom), Seen, x) :-
    ( Atom = -(Positive) -> functor(Positive, _, Arity) ; functor(Atom, _, Arity) ),
    Most is Arity+1,
    between(0, Most, Count),
    member(Kind, [call, other]),
    compound_name_arity(Node, Kind, Count),
    trie_gen(Seen, Node).

%!  moves(+Base, +State, +Search, ?Seed, -Moves) is det.
%
%   Moves are those of Search at State, from Seed.

moves(Base, State, Search, Seed, moves(Base:Name, Seed, State, Last)) :-
    arg(1, Search, Name),
    once(seen_chain(Base, State, 0, Last)).

%!  move(+Moves, ?From, -To) is nondet.

move(moves(Procedure, Seed, State, Last), From, To) :-
    call(Procedure, From, To, Seed, State, Last).

new_node(Level, Moves, Seen, To) :-
    member(From, Level),
    move(Moves, From, To),
    trie_insert(Seen, To).

% A ground call has all its answers once it has one, so the nearest nodes come first.
levels(Level, Moves, Seen, Out) :-
    (   ( Level == [] ; trie_gen(Seen, Out) )
    ->  true
    ;   findall(To, new_node(Level, Moves, Seen, To), Next),
        levels(Next, Moves, Seen, Out)
    ).

%!  explore(+Starts, +Moves, +Seen) is det.
%
%   The trie Seen gets all the nodes that Starts lead to. Depth first, no node is copied, and
%   neighbours stay in the processor's cache. Rounds of a limited depth bound the stack.

explore(Starts, Moves, Seen) :-
    (   Starts == []
    ->  true
    ;   threshold(search_depth, Depth),
        findall(Far, far_node(Starts, Depth, Moves, Seen, Far), Next),
        explore(Next, Moves, Seen)
    ).

far_node(Starts, Depth, moves(Procedure, Seed, State, Last), Seen, Far) :-
    member(From, Starts),
    far_node(From, Depth, Procedure, Seed, State, Last, Seen, Far).

far_node(From, Depth, Procedure, Seed, State, Last, Seen, Far) :-
    call(Procedure, From, To, Seed, State, Last),
    trie_insert(Seen, To),
    (   Depth == 0
    ->  Far = To
    ;   Left is Depth-1,
        far_node(To, Left, Procedure, Seed, State, Last, Seen, Far)
    ).

%!  worth_searching(+Base, +Predicate, +Key) is semidet.
%
%   Searches share nothing, where tables would. So they stop being used once they
%   have made many more calls than the largest alone, with few answers to show for it.

worth_searching(Base, Predicate, Key) :-
    tally(Base, Key, Predicate, waste, Waste),
    threshold(search_calls, Allowance),
    (   Waste =< Allowance
    ->  true
    ;   tally(Base, Key, Predicate, largest, Largest),
        Waste =< Allowance + 3*Largest
    ).

note_effort(Base, Predicate, Key, Calls, Nodes) :-
    Waste is Calls - 3*(Nodes-Calls),
    add_tally(Base, Key, Predicate, waste, Waste, _),
    tally(Base, Key, Predicate, largest, Largest),
    ( Calls > Largest -> More is Calls-Largest, add_tally(Base, Key, Predicate, largest, More, _) ; true ).

%!  common_end(+Base, +Predicate, +Key, +Ground, +Atom, -Search) is semidet.
%
%   Ground calls keep coming with the same end as Atom, so one Search from it had better answer them all.

common_end(Base, Predicate, Key, Ground, Atom, Search) :-
    findall(Count-Others,
            ( select(_, Ground, Others),
              arguments_at(Others, Atom, Seed),
              Seed \== [],
              add_tally(Base, Key, Predicate, Others-Seed, 1, Count)
            ),
            Counts),
    max_member(Most-Bound, Counts),
    threshold(common_end, Least),
    Most >= Least,
    search_code(Base, Predicate, Bound, Search).

% A tally counts how the searches of a predicate have fared under one key.
tally(Base, Key, Predicate, Name, Count) :-
    cache(Base, Cache),
    ( trie_lookup(Cache, Key-tally(Predicate, Name), Known) -> Count = Known ; Count = 0 ).

add_tally(Base, Key, Predicate, Name, More, Count) :-
    tally(Base, Key, Predicate, Name, Before),
    Count is Before+More,
    cache(Base, Cache),
    trie_update(Cache, Key-tally(Predicate, Name), Count).
