:- module(topdown_saturation,
          [ saturation_plan/4           % +Base, +Predicate, -Stores, -Plan
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3, nth1/4, select/3]).
:- use_module('../language/terms', [atom_arguments/2, common_variables/3, other_variables/3]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../analysis/dependencies', [has_property/3]).
:- use_module(code, [procedure_name/4]).
:- use_module(recursion, [branch_steps/7, branches/4, is_saturable/2, own_member/3]).

/** <module> A whole recursion, bottom-up

This is semi-naive evaluation, as a search whose nodes are atoms. A rule has a move for each of its
recursive calls, which starts from a new atom in that place. It finds the atoms for its other recursive
calls among those that the search has already moved from, in a _store_ that SWI-Prolog indexes.

    path(X,Y) :- path(X,Z), path(Z,Y).      from path(X,Z) to path(X,Y), if path(Z,Y) is in the store
                                            from path(Z,Y) to path(X,Y), if path(X,Z) is in the store

In `ways(K,A), J is K+1` with J known, the store is asked only for K = J-1. That is exact while it has
only integers in that place. Once it has anything else, the place is _irregular_.
*/

topdown_base:relation(irregular(_Store, _Position)).

%!  saturation_plan(+Base, +Predicate, -Stores, -Plan) is semidet.
%
%   Plan is as in factoring.pl, for all the atoms of the component of Predicate. It starts
%   from the node call(). Stores has the most general head of each store, which must be empty.

saturation_plan(Base, Predicate, Stores, plan(one, [], saturated, At, Moves, [])) :-
    is_saturable(Base, Predicate),
    branches(Base, Predicate, At, Branches),
    findall(At-(Branch-Position), ( member(Branch, Branches), start(Branch, Position) ), Starts),
    foldl(move(Base, At), Starts, Others, Found, []),
    sort(Found, Needs),
    findall(Store, ( member(stored(Member), Needs), store(Base, Member, _, Store) ), Stores),
    findall(move(Atom, _, _, [goal((Goal, fail))]), arrival(Base, Predicate, Needs, Atom, Goal), Arrivals),
    append(Arrivals, Others, Moves).

% Goal is run for each new Atom, before any move from it.
arrival(Base, Predicate, Needs, Atom, Goal) :-
    own_member(Base, Predicate, Member),
    store(Base, Member, Atom, Store),
    (   has_property(Base, Predicate, builds),
        Goal = count_found(Base, Atom)
    ;   memberchk(stored(Member), Needs),
        Goal = assertz(Store)
    ;   member(integers(Member, Position), Needs),
        arg(Position, Store, Key),
        functor(Store, Name, _),
        Goal = ( \+ integer(Key), \+ irregular(Name, Position), assertz(irregular(Name, Position)) )
    ).

store(Base, Predicate, Atom, Store) :-
    known_predicate(Base, Atom, Predicate),
    procedure_name(Base, Predicate, [store], Name),
    atom_arguments(Atom, Arguments),
    Store =.. [Name|Arguments].

start(branch(_, Calls, _, _), Position) :-
    ( Calls == [] -> Position = 0 ; nth1(Position, Calls, _) ).

% The list has what the move needs of the stores: stored(Predicate) and integers(Predicate, Position).
move(Base, At, At-(Branch-Position), move(From, _, Head, Steps), Needs, Tail) :-
    Branch = branch(Head, Calls, Literals, _),
    (   Position =:= 0
    ->  From-Others = call()-[]
    ;   nth1(Position, Calls, From, Others)
    ),
    maplist(lookup(Base), Others, Extra),
    branch_steps(Base, At, Branch, Extra, From, Head, Planned),
    findall(stored(Predicate), ( member(Call, Others), known_predicate(Base, Call, Predicate) ), Needs, Keys),
    foldl(keyed(Base, Literals, Others), Planned, Steps, Keys, Tail).

lookup(Base, Atom, atom(Atom, traits(closed, finite, size(1, 1, 1)), Store, Store)) :-
    store(Base, _, Atom, Store).

keyed(Base, Literals, Calls, Step, Keyed, Needs, Tail) :-
    (   ( Step = exists([Lookup]) -> true ; Lookup = Step ),
        Lookup = step(atom(Atom, _, _, Store), Ground, _, _),
        member(Call, Calls),
        Call == Atom
    ->  known_predicate(Base, Atom, Predicate),
        (   compound(Store),
            arg(Position, Store, Key),
            var(Key),
            other_variables(Key, Ground, [_]),
            solved(Key, Literals, Ground, Known, Offset)
        ->  functor(Store, Name, _),
            Before = (   integer(Known), \+ irregular(Name, Position)
                     ->  Key is Known+Offset
                     ;   count_scan(Base, Store, Atom)
                     ),
            Needs = [integers(Predicate, Position)|Tail]
        ;   common_variables(Atom, Ground, []),
            has_property(Base, Predicate, builds)
        ->  Before-Needs = count_scan(Base, Store, Atom)-Tail
        ;   Before-Needs = true-Tail
        ),
        Keyed = either([[goal(Before), Step]])
    ;   Keyed-Needs = Step-Tail
    ).

% Variable is Known+Offset, by Literals that add an integer to a variable.
solved(Variable, Literals, Ground, Known, Offset) :-
    select(test(Result is Sum), Literals, Others),
    var(Result),
    compound(Sum),
    compound_name_arguments(Sum, Name, [Operand, Constant]),
    var(Operand),
    integer(Constant),
    memberchk(Name-Sign, [(+)-1, (-)-(-1)]),
    (   Operand == Variable
    ->  Next-Own = Result-(-Sign*Constant)
    ;   Result == Variable,
        Next-Own = Operand-(Sign*Constant)
    ),
    (   other_variables(Next, Ground, [])
    ->  Known-Rest = Next-0
    ;   solved(Next, Others, Ground, Known, Rest)
    ),
    Offset is Own+Rest.
