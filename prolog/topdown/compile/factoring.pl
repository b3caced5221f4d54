:- module(topdown_factoring,
          [ factored/5,                 % +Base, +Predicate, +Bound, -Templates, -Clauses
            search_node/3               % +Kind, +Arguments, -Node
          ]).
:- use_module(library(apply), [foldl/5, include/3, maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, member/2, nth1/3, subtract/3]).
:- use_module('../language/literals', [literal_dependency/3]).
:- use_module('../language/terms', [bind_variables/2, open_wildcards/2, other_variables/3]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../analysis/dependencies', [has_property/3]).
:- use_module('../analysis/modes', [arguments_at/3, positions/2]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [binds/2, traits/3]).
:- use_module(recursion, [branch_code/7, branches/4, own_member/3]).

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

%!  factored(+Base, +Predicate, +Bound, -Templates, -Clauses) is semidet.
%
%   Clauses define advance(Predicate, Bound, From, Rules, State, Seed, To) for
%   calls whose ground positions are Bound. Seed has the arguments there.
%   They also define read_by(Predicate, Bound, Fact, Node): a rule may use Fact on its way
%   from Node. If it asks for the lack of Fact, Node is `negation`.

factored(Base, Predicate, Bound, Templates, Clauses) :-
    rewriting(Base, factoring),
    findall(Member, own_member(Base, Predicate, Member), Members),
    known_predicate(Base, Atom, Predicate),
    positions(Atom, All),
    subtract(All, Bound, Free),
    (   keeps_best(Base, Predicate, _, _)
    ->  Members = [_],
        traits(Base, Predicate, traits(Binding, _, _)),
        \+ \+ ( arguments_at(Bound, Atom, Inputs), bind_variables(Inputs, bound), binds(Binding, Atom) ),
        Kinds = [seeded]
    ;   \+ has_property(Base, Predicate, keeps_best),
        forall(member(Member, Members),
               ( known_predicate(Base, Own, Member),
                 positions(Own, All),
                 traits(Base, Member, traits(closed, finite, _))
               )),
        Kinds = [seeded, mixed]
    ),
    branches(Base, Predicate, Every, EveryBranch),
    include(in_recursive_rule(EveryBranch), EveryBranch, Branches),
    foldl(needed_template(Branches), Every, Templates, 1-Exits, _-[]),
    once(( member(Kind, Kinds), maplist(move(Bound, Free, Kind), Branches, Moves) )),
    consistent(Moves),
    (   Members = [_, _|_],
        Kind == mixed
    ->  \+ memberchk(move(answer(_), _, _), Moves)
    ;   true
    ),
    Search = search(Base, Predicate, Bound, Kind),
    maplist(exit_clause(Search, Free, Exits), Members, ExitClauses),
    maplist(move_clause(Search), Branches, Moves, MoveClauses),
    findall(Reader, reader(Search, Free, EveryBranch, Branches, Moves, Reader), Readers),
    append([ExitClauses, MoveClauses, Readers], Clauses).

in_recursive_rule(Branches, branch(Number, _, _, _, _, _)) :-
    memberchk(branch(Number, _, _, [_|_], _, _), Branches).

% Rules that never recurse are found by the index, as there may be many.
needed_template(Branches, Template, Needed, Number-Exits, Next-More) :-
    Next is Number+1,
    (   memberchk(branch(Number, _, _, _, _, _), Branches)
    ->  Needed-Exits = Template-More
    ;   Template = template(_, _, Body),
        Needed-Exits = unused-[Body|More]
    ).

% If no rule leads to another call, the bound arguments are always the seed, and a body may use them.
move(Bound, Free, Kind, branch(_, _, Head, Calls, Others, Parameters), Move) :-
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

% Atom is the one that the node is about.
node(search(Base, Predicate, _, Kind), Atom, Listed, Node) :-
    Listed =.. [Name, Arguments],
    known_predicate(Base, Atom, Member),
    (   Member \== Predicate,
        memberchk(Kind-Name, [seeded-answer, mixed-call])
    ->  search_node(other, [Member|Arguments], Node)
    ;   search_node(Name, Arguments, Node)
    ).

move_clause(Search, Branch, move(Start, Seed, End),
            (advance(Predicate, Bound, From, Rules, State, Seed, To) :- Code)) :-
    Search = search(Base, Predicate, Bound, _),
    move_nodes(Search, Branch, Start, End, From, To),
    branch_code(Base, Branch, Rules-State, [], From-Seed, To, Code).

move_nodes(Search, branch(_, _, Head, Calls, _, _), Start, End, From, To) :-
    ( Calls = [Call|_] -> true ; Call = Head ),
    ( Start = call(_) -> node(Search, Head, Start, From) ; node(Search, Call, Start, From) ),
    ( End = call(_) -> node(Search, Call, End, To) ; node(Search, Head, End, To) ).

reader(Search, Free, EveryBranch, Branches, Moves, read_by(Predicate, Bound, Fact, Node)) :-
    Search = search(_, Predicate, Bound, _),
    (   nth1(Position, Branches, Branch),
        nth1(Position, Moves, move(Start, _, End))
    ;   member(Branch, EveryBranch),
        Branch = branch(_, _, Head, [], _, _),
        split(Bound, Free, Head, In-Out),
        Start-End = call(In)-answer(Out)
    ),
    move_nodes(Search, Branch, Start, End, From, _),
    arg(5, Branch, Others),
    member(Literal, Others),
    literal_dependency(Literal, Polarity, Atom),
    (   Polarity == positive
    ->  open_wildcards(Atom, Fact),
        Node = From
    ;   arg(1, Search, Base),
        known_predicate(Base, Atom, Read),
        known_predicate(Base, Fact, Read),
        Node = negation
    ).

exit_clause(Search, Free, Exits, Member, (Head :- Visible, Run)) :-
    Search = search(Base, Predicate, Bound, _),
    known_predicate(Base, Atom, Member),
    split(Bound, Free, Atom, In-Out),
    maplist(node(Search, Atom), [call(In), answer(Out)], [From, To]),
    Head = advance(Predicate, Bound, From, _, State, _, To),
    slot(Member, rule, pos, Slot),
    Visible = visible(Slot, State, current, _, Atom, _, Body, Origin),
    Run = (   Body == true
          ->  true
          ;   memberchk(Body, Exits),
              body(Body, Member, State, closed, Origin)
          ).
