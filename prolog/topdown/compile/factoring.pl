:- module(topdown_factoring,
          [ may_be_searched/3,          % +Base, +Predicate, +Ground
            search_plan/4,              % +Base, +Predicate, +Ground, -Plan
            search_node/3               % +Kind, +Arguments, -Node
          ]).
:- use_module(library(apply), [foldl/5, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, member/2, subtract/3]).
:- use_module('../language/literals', [literal_dependency/3]).
:- use_module('../language/terms', [bind_variables/2, open_wildcards/2, other_variables/3]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../analysis/dependencies', [has_property/3]).
:- use_module('../analysis/modes', [arguments_at/3, positions/2]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [binds/2, traits/3]).
:- use_module(recursion, [branch_steps/7, branches/4, own_member/3, plain_recursion/2]).

/** <module> Linear recursion as one search

    reach(X,Y) :- edge(X,Z), reach(Z,Y).

Asked with X bound, this would make a table for each node, with all that the node
reaches. But Y is only handed on, so the answers are those of the exit rules,
for any node that the recursion gets to. That is _factoring_ (Naughton,
Ramakrishnan, Sagiv and Ullman, 1989). The search has two kinds of node:
call(Bound...), with the bound arguments of a call, and answer(Free...). A rule leads

  - from a call to a call, if it hands on the free arguments untouched;
  - from an answer to an answer, if it hands on the bound ones;
  - from an answer to a call, if it is p(X,Y) :- p(X,Z), p(Z,Y);
  - from a call to an answer, if it does not recurse.

Predicates that call each other are searched together, if all their rules are of the first kind
or all of the second. Those nodes are then other(Predicate, ...), unless they are the asked one's.

It would be unsound if a `not` head could cut the middle of the recursion.
*/

%!  may_be_searched(+Base, +Predicate, +Ground) is semidet.
%!  search_plan(+Base, +Predicate, +Ground, -Plan) is semidet.
%
%   A search answers the calls whose ground positions are Ground. Plan is plan(Starts, Bound, Kind, At, Moves, Readers).
%   The search starts from the arguments at Bound, its _seed_. Starts is `one`, or `each` if those are free
%   and every start of an exit rule needs a search. A move is move(From, Seed, To, Steps).
%   Readers has reader(Atom, Polarity, Node) for each literal that a move from Node may look up.

may_be_searched(Base, Predicate, Ground) :-
    \+ \+ search_plan(Base, Predicate, Ground, _).

search_plan(Base, Predicate, Ground, Plan) :-
    rewriting(Base, factoring),
    plain_recursion(Base, Predicate),
    (   factored(Base, Predicate, Ground, one, Plan)
    ->  true
    ;   Ground = [First, _|_]           % A closure with both ends bound is searched from one.
    ->  factored(Base, Predicate, [First], one, Plan)
    ;   Ground == [],
        known_predicate(Base, Atom, Predicate),
        positions(Atom, [First, _]),
        traits(Base, Predicate, traits(closed, _, _)),
        factored(Base, Predicate, [First], each, Plan),
        arg(5, Plan, Moves),
        \+ memberchk(move(call(_), _, call(_), _), Moves),
        findall(Member, own_member(Base, Predicate, Member), [_])
    ).

factored(Base, Predicate, Bound, Starts, plan(Starts, Bound, Kind, At, Planned, Readers)) :-
    findall(Member, own_member(Base, Predicate, Member), Members),
    known_predicate(Base, Atom, Predicate),
    positions(Atom, All),
    subtract(All, Bound, Free),
    forall(member(Member, Members), answers_are_ground(Base, Member, All, Bound)),
    (   keeps_best(Base, Predicate, _, _)
    ->  Members = [_],
        Kinds = [seeded]
    ;   \+ has_property(Base, Predicate, keeps_best),
        traits(Base, Predicate, traits(_, finite, _)),
        Kinds = [seeded, mixed]
    ),
    branches(Base, Predicate, At, Branches),
    once(( member(Kind, Kinds), maplist(move(Bound, Free, Kind), Branches, Moves) )),
    consistent(Moves),
    (   Members = [_, _|_],
        Kind == mixed
    ->  \+ memberchk(move(answer(_), _, _), Moves)
    ;   true
    ),
    maplist(planned_move(search(Base, Predicate, At, Kind)), Branches, Moves, Planned),
    foldl(readers, Branches, Planned, Readers, []).

answers_are_ground(Base, Member, Positions, Bound) :-
    known_predicate(Base, Atom, Member),
    positions(Atom, Positions),
    arguments_at(Bound, Atom, Inputs),
    bind_variables(Inputs, bound),
    traits(Base, Member, traits(Binding, _, _)),
    binds(Binding, Atom).

% If no rule leads to another call, the bound arguments are always the seed, and a body may use them.
move(Bound, Free, Kind, branch(Head, Calls, Others, rule(_, _, Parameters, _, _)), Move) :-
    maplist(split(Bound, Free), [Head|Calls], [In-Out|Parts]),
    (   Parts == []
    ->  Move = move(call(In), _, answer(Out))
    ;   Kind == seeded
    ->  Parts = [CallIn-CallOut],
        CallIn == In,
        Move = move(answer(CallOut), In, answer(Out))
    ;   Parts = [CallIn-CallOut]
    ->  (   CallOut == Out,
            only_here(Out, In-CallIn-Others-Parameters)
        ->  Move = move(call(In), _, call(CallIn))
        ;   CallIn == In,
            only_here(In, Out-CallOut-Others-Parameters),
            Move = move(answer(CallOut), _, answer(Out))
        )
    ;   Others-Parameters == []-[],
        ( Parts = [First, Second] ; Parts = [Second, First] ),
        First = FirstIn-Middle,
        Second = SecondIn-SecondOut,
        FirstIn-SecondOut == In-Out,
        append([In, Middle, Out], Variables),
        only_here(Variables, []),
        foldl(passes_on, In, SecondIn, Middle, [])
    ->  Move = move(answer(Middle), In, call(SecondIn))
    ).

% A bound argument of the second call is the head's own, such as the name of a graph,
% or the next that the first call found.
passes_on(Own, Argument, Found0, Found) :-
    (   Argument == Own
    ->  Found = Found0
    ;   Found0 = [Next|Found],
        Argument == Next
    ).

% Such an argument is read from the seed, so no other rule may change it.
consistent(Moves) :-
    \+ ( member(move(answer(Middle), _, call(Bound)), Moves),
         Bound \== Middle,
         memberchk(move(call(_), _, call(_)), Moves)
       ).

split(Bound, Free, Atom, In-Out) :-
    arguments_at(Bound, Atom, In),
    arguments_at(Free, Atom, Out).

% Arguments are distinct variables that Elsewhere does not have.
only_here(Arguments, Elsewhere) :-
    other_variables(Arguments, Elsewhere, Variables),
    Variables == Arguments.

%!  search_node(+Kind, +Arguments, -Node) is det.
%
%   Node is the `call` or the `answer` with Arguments. With them in a list, it would
%   take twice the time and the memory in a trie.

search_node(Kind, Arguments, Node) :-
    compound_name_arguments(Node, Kind, Arguments).

planned_move(Search, Branch, move(Start, Seed, End), move(From, Seed, To, Steps)) :-
    Search = search(Base, _, At, _),
    Branch = branch(Head, Calls, _, _),
    ( Calls = [Call|_] -> true ; Call = Head ),
    ( Start = call(_) -> node(Search, Head, Start, From) ; node(Search, Call, Start, From) ),
    ( End = call(_) -> node(Search, Call, End, To) ; node(Search, Head, End, To) ),
    branch_steps(Base, At, Branch, [], From-Seed, To, Steps).

% Atom is the one that the node is about.
node(search(Base, Predicate, _, Kind), Atom, Listed, Node) :-
    Listed =.. [Name, Arguments],
    known_predicate(Base, Atom, Member),
    (   Member \== Predicate,
        memberchk(Kind-Name, [seeded-answer, mixed-call])
    ->  search_node(other, [Member|Arguments], Node)
    ;   search_node(Name, Arguments, Node)
    ).

readers(branch(_, _, Others, _), move(From, _, _, _), Readers, Tail) :-
    findall(reader(Fact, Polarity, From),
            ( member(Literal, Others), literal_dependency(Literal, Polarity, Atom), open_wildcards(Atom, Fact) ),
            Readers, Tail).
