:- module(topdown_best,
          [ best/5,                     % +Base, +Predicate, +State, +Mode, ?Atom
            best_so_far/5,              % +Base, +Predicate, +State, +Mode, ?Atom
            beside_best/3,              % +Base, +Component, +Derive
            improves/5                  % +Base, +State, +Position, +Best, +Atom
          ]).
:- use_module(library(lists), [append/3, member/2, nth1/4]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../analysis/dependencies', [component/3]).
:- use_module('../compile/factoring', [search_node/3]).
:- use_module(budget, [count_answer/2]).
:- use_module(memo, [memoised/4]).
:- use_module(methods, [search_for/6]).
:- use_module(searches, [next_level/4]).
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
    (   keeps_best(Base, Predicate, Position, Best)
    ->  with_value(Atom, Position, _, _, General),
        memoised(Base, State-best(Mode, General), General,
                 best_instance(Base, Predicate, State, Mode, Position-Best, General)),
        Atom = General
    ;   Derive = derive(Predicate, State, Mode, Atom),
        forall(tabled(Base, Derive), true),
        component(Base, Predicate, Component),
        findall(Atom, ( b_setval(topdown_final, Component), beside_best(Base, Component, Derive) ), Atoms),
        member(Atom, Atoms)
    ).

% A search goes breadth first, where tables would go deep, and so improve each value many times over.
best_instance(Base, Predicate, State, Mode, Position-Best, Atom) :-
    (   wider_call(Atom, Position, Call),
        search_for(Base, Predicate, State, Call, Search, Out)
    ->  memoised(Base, State-searched(Call), Call, searched(Search, node(Out, Call, Position, Best))),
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

searched(Search, Node) :-
    arg(6, Search, Seed),
    search_node(call, Seed, Start),
    setup_call_cleanup(trie_new(Seen), improve([Start], Search, Seen, Node, Found), trie_destroy(Seen)),
    member(Answer, Found),
    is_best(Search, Node, Answer).

improve(Level, Search, Seen, Node, Found) :-
    (   Level == []
    ->  Found = []
    ;   next_level(Search, Seen, Level, Reached),
        Search = search(Base, _, _, _, State, _),
        Node = node(Out, Atom, Position, Best),
        findall(Out,
                ( member(Out, Reached),
                  improves(Base, State, Position, Best, Atom),
                  count_answer(Base, Atom)
                ),
                Improved),
        findall(Answer, ( member(Answer, Improved), is_best(Search, Node, Answer) ), Next),
        append(Next, Later, Found),
        improve(Next, Search, Seen, Node, Later)
    ).

is_best(search(Base, _, _, _, State, _), node(Out, Atom, Position, _), Out) :-
    arg(Position, Atom, Value),
    best_value(Base, State, Position, Atom, Value).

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
        (   trie_lookup(Cache, State-best(Key), Known)
        ->  (   Value == Known
            ->  true
            ;   ( Best == min -> Value @< Known ; Value @> Known ),
                trie_delete(Cache, State-best(Key), _),
                trie_insert(Cache, State-best(Key), Value)
            )
        ;   trie_insert(Cache, State-best(Key), Value)
        )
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
