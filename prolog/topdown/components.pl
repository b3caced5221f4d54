:- module(topdown_components,
          [ components/3                % :Successors, +Root, -Components
          ]).

/** <module> Strongly connected components, by Tarjan's algorithm
*/

:- meta_predicate components(2, +, -).

%!  components(:Successors, +Root, -Components) is det.
%
%   Components are the strongly connected components that Root reaches, each
%   after those that it reaches. call(Successors, Vertex, List) gives edges.

components(Successors, Root, Components) :-
    setup_call_cleanup(trie_new(Numbers),
                       visit(Root, Successors, Numbers, _, s(0, [], Components), s(_, [], [])),
                       trie_destroy(Numbers)).

visit(Vertex, Successors, Numbers, Low, s(Number, Stack, Found), Search) :-
    trie_insert(Numbers, Vertex, Number),
    Next is Number+1,
    call(Successors, Vertex, Targets),
    follow(Targets, Successors, Numbers, Number, Low, s(Next, [Vertex|Stack], Found), Visited),
    (   Low =:= Number
    ->  Visited = s(Count, Above, [Component|More]),
        pop(Above, Vertex, Numbers, Component, Below),
        Search = s(Count, Below, More)
    ;   Search = Visited
    ).

follow([], _, _, Low, Low, Search, Search).
follow([Target|Targets], Successors, Numbers, Low0, Low, Search0, Search) :-
    (   trie_lookup(Numbers, Target, Reached)
    ->  Search1 = Search0
    ;   visit(Target, Successors, Numbers, Reached, Search0, Search1)
    ),
    (   Reached == done
    ->  Low1 = Low0
    ;   Low1 is min(Low0, Reached)
    ),
    follow(Targets, Successors, Numbers, Low1, Low, Search1, Search).

pop([Top|Stack], Vertex, Numbers, [Top|Component], Below) :-
    trie_update(Numbers, Top, done),
    (   Top == Vertex
    ->  Component-Below = []-Stack
    ;   pop(Stack, Vertex, Numbers, Component, Below)
    ).
