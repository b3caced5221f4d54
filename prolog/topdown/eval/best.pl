:- module(topdown_best,
          [ best/5,                     % +Base, +Predicate, +State, +Mode, ?Atom
            best_so_far/5,              % +Base, +Predicate, +State, +Mode, ?Atom
            beside_best/3,              % +Base, +Component, +Derive
            improves/5                  % +Base, +State, +Position, +Best, +Atom
          ]).
:- use_module(library(lists), [member/2, nth1/4, same_length/2]).
:- use_module('../language/terms', [other_variables/3]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../analysis/dependencies', [component/3]).
:- use_module('../compile/factoring', [search_node/3]).
:- use_module('../compile/moves', [search_code/4]).
:- use_module('../compile/patterns', [call_pattern/3, input_positions/2, pattern_call/4]).
:- use_module(budget, [count_answer/2]).
:- use_module(cache, [cached/5]).
:- use_module(searches, [move/3, moves/5]).
:- use_module(tables, [tabled/2]).

/** <module> Tables that keep only the least or the greatest value

Such a predicate is tabled like any other, always with its value free. The cache
has the best value so far for each choice of the other arguments. A worse answer
never enters a table, and one that has been beaten since is passed over. So a
recursion round a cycle ends. SWI-Prolog's own mode-directed tables are not used.
*/

%!  best(+Base, +Predicate, +State, +Mode, ?Atom) is nondet.
%
%   Atom holds, of a component that keeps the best. Its other members may have
%   built on values that were beaten later, so they run again once none can be.

best(Base, Predicate, State, Mode, Atom) :-
    component(Base, Predicate, Component),
    (   keeps_best(Base, Predicate, Position, Best)
    ->  with_value(Atom, Position, _, _, General),
        cached(Base, Component, State, call(Mode, General),
               topdown_best:best_instance(Base, Predicate, State, Mode, Position-Best, General)),
        Atom = General
    ;   Derive = derive(Predicate, State, Mode, Atom),
        forall(tabled(Base, Derive), true),
        findall(Atom, ( b_setval(topdown_final, Component), beside_best(Base, Component, Derive) ), Atoms),
        member(Atom, Atoms)
    ).

:- public best_instance/6, searched/2.

% A search goes breadth first, where tables would go deep, and so improve each value many times over.
best_instance(Base, Predicate, State, Mode, Position-Best, Atom) :-
    (   wider_call(Atom, Position, Call),
        search_for(Base, Predicate, State, Call, Search, Out)
    ->  component(Base, Predicate, Component),
        cached(Base, Component, State, call(searched, Call),
               topdown_best:searched(Search, node(Out, Call, Position, Best))),
        Atom = Call
    ;   best_so_far(Base, Predicate, State, Mode, Atom)
    ).

% The way to one end may have to be found among the ways to all.
wider_call(Atom, _, Atom).
wider_call(Atom, Position, Call) :-
    arg(Other, Atom, Argument),
    Other \== Position,
    ground(Argument),
    with_value(Atom, Other, _, _, Call),
    once(( arg(_, Call, Key), ground(Key) )).

search_for(Base, Predicate, State, Atom, search(Base, Start, Moves), Out) :-
    call_pattern(Atom, [], Pattern),
    input_positions(Pattern, Bound),
    pattern_call(Pattern, Atom, Seed, Free),
    \+ ( arg(_, Pattern, Mark), compound(Mark) ),
    term_variables(Free, Variables),
    same_length(Free, Variables),
    search_code(Base, Predicate, Bound, Search),
    Search = search(_, one, Bound, _, _),
    moves(Base, State, Search, Seed, Moves),
    search_node(call, Seed, Start),
    search_node(answer, Free, Out).

% The trie has the best value so far for each Group, which has the other arguments of Atom.
searched(search(Base, Start, Moves), node(Out, Atom, Position, Best)) :-
    arg(Position, Atom, Value),
    other_variables(Out, Value, Others),
    search_node(group, Others, Group),
    trie_new(Values),
    improve([Start], Base, Moves, Values, node(Out, Atom, Group, Value, Best)),
    findall(Out, trie_gen(Values, Group, Value), Found),
    trie_destroy(Values),
    member(Out, Found).

improve(Level, Base, Moves, Values, Node) :-
    (   Level == []
    ->  true
    ;   arg(1, Node, Out),
        findall(Out, improvement(Level, Base, Moves, Values, Node), Improved),
        findall(Out, still_best(Improved, Values, Node), Next),
        improve(Next, Base, Moves, Values, Node)
    ).

improvement(Level, Base, Moves, Values, node(Out, Atom, Group, Value, Best)) :-
    member(From, Level),
    move(Moves, From, Out),
    beats(Values, Group, Best, Value),
    count_answer(Base, Atom).

still_best(Nodes, Values, node(Out, _, Group, Value, _)) :-
    member(Out, Nodes),
    trie_lookup(Values, Group, Value).

beats(Trie, Key, Best, Value) :-
    (   trie_lookup(Trie, Key, Known)
    ->  ( Best == min -> Value @< Known ; Value @> Known ),
        trie_delete(Trie, Key, _)
    ;   true
    ),
    trie_insert(Trie, Key, Value).

%!  best_so_far(+Base, +Predicate, +State, +Mode, ?Atom) is nondet.

best_so_far(Base, Predicate, State, Mode, Atom) :-
    keeps_best(Base, Predicate, Position, _),
    with_value(Atom, Position, _, Value, General),
    tabled(Base, derive(Predicate, State, Mode, General)),
    (   ground(General)
    ->  best_value(Base, State, Position, General, Value)
    ;   true
    ),
    Atom = General.

%!  beside_best(+Base, +Component, +Derive) is nondet.
%
%   Call a member of Component that keeps every answer.

beside_best(Base, Component, Derive) :-
    (   nb_current(topdown_final, Component)
    ->  Derive = derive(Predicate, State, Mode, Atom),
        tabled(Base, derive_finally(Predicate, State, Mode, Atom))
    ;   tabled(Base, Derive)
    ).

%!  improves(+Base, +State, +Position, +Best, +Atom) is semidet.
%
%   The value at Position of Atom is at least as good as any so far.

improves(Base, State, Position, Best, Atom) :-
    (   ground(Atom)
    ->  with_value(Atom, Position, Value, best, Key),
        cache(Base, Cache),
        ( trie_lookup(Cache, State-best(Key), Value) -> true ; beats(Cache, State-best(Key), Best, Value) )
    ;   true
    ).

best_value(Base, State, Position, Atom, Value) :-
    with_value(Atom, Position, _, best, Key),
    cache(Base, Cache),
    trie_lookup(Cache, State-best(Key), Known),
    Known == Value.

with_value(Atom, Position, Old, New, Changed) :-
    Atom =.. [Name|Arguments],
    nth1(Position, Arguments, Old, Others),
    nth1(Position, Replaced, New, Others),
    Changed =.. [Name|Replaced].
