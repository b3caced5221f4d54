:- module(topdown_graph_requests, []).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module('../store/ancestry', [depth/3, parents/3, sees/3]).
:- use_module('../store/lanes', [newest/2, numbered_state/3, own_state/2, state_number/2]).
:- use_module('../store/times', [state_at/3]).

/** <module> Python's requests about the graph of states

topdown/updates/ancestry.py and states.py are the other end, and say what each reply means.
*/

:- multifile topdown_service:request/4.

topdown_service:request(sees(Later, Earlier), _, Base, Reply) :-
    maplist(numbered_state(Base), [Later, Earlier], [State, Other]),
    ( sees(Base, State, Other) -> Reply = 1 ; Reply = 0 ).
topdown_service:request(seen(Last), _, Base, Numbers) :-
    numbered_state(Base, Last, State),
    findall(Number, ( own_state(Base, Other), sees(Base, State, Other), state_number(Other, Number) ), Numbers).
topdown_service:request(sequence, _, Base, Count) :-
    newest(Base, Newest),
    state_number(Newest, Last),
    once(( between(0, Last, Back),
           Count is Last-Back,
           numbered_state(Base, Count, State),
           depth(Base, State, Count)
         )).
topdown_service:request(state_at(Time), _, Base, Reply) :-
    ( state_at(Base, Time, State) -> state_number(State, Reply) ; Reply = none ).
topdown_service:request(predecessors(Numbers), _, Base, Rows) :-
    maplist(numbered_state(Base), Numbers, States),
    setup_call_cleanup(trie_new(Nearest),
                       ( trie_insert(Nearest, 0, 0), foldl(predecessors(Base, Nearest), States, Rows, 0, _) ),
                       trie_destroy(Nearest)).

% The trie Nearest maps some states to the number of the last listed state that they see.
predecessors(Base, Nearest, State, Row, Previous, State) :-
    parents(Base, State, Parents),
    reverse(Parents, LatestFirst),
    findall([Number, Listed],
            ( member(Parent, LatestFirst),
              state_number(Parent, Number),
              (   sees(Base, Parent, Previous)
              ->  state_number(Previous, Listed)
              ;   nearest(Base, Nearest, Parent, Listed)
              ),
              trie_update(Nearest, Parent, Listed)
            ),
            Row),
    state_number(State, Own),
    trie_update(Nearest, State, Own).

nearest(Base, Nearest, State, Listed) :-
    (   trie_lookup(Nearest, State, Known)
    ->  Listed = Known
    ;   parents(Base, State, [Parent]),
        nearest(Base, Nearest, Parent, Listed)
    ).
