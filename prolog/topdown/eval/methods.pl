:- module(topdown_methods,
          [ recursion/5,                % +Base, +Predicate, +State, +Mode, ?Atom
            searched_rows/6,            % +Base, +State, +Predicate, +Atom, +Wanted, -Rows
            search_for/6                % +Base, +Predicate, +State, +Atom, -Search, -Out
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [max_member/2, member/2, select/3]).
:- use_module('../language/terms', [atom_arguments/2]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [component/3, has_property/3]).
:- use_module('../analysis/modes', [arguments_at/3, positions/2]).
:- use_module('../compile/code', [add_code/2, run_code/2]).
:- use_module('../compile/descent', [descending/5]).
:- use_module('../compile/factoring', [factored/5, search_node/3]).
:- use_module('../compile/recursion', [plain_recursion/2, stored_rules/4]).
:- use_module(descents, [descent/3]).
:- use_module(memo, [memoised/4]).
:- use_module(searches,
              [ general_call/5, reached/5, search/6, search_each/6, search_rows/7, worth_searching/3
              ]).
:- use_module(tables, [tabled/2]).
:- use_module(tallies, [set_tally/5, tally/5]).
:- use_module(validity, [key/4]).

/** <module> How to run a plain recursion: by a search, by a descent, or else with tables

compile/recursion.pl says which recursions are plain. The _method_ for each set of
ground argument positions is compiled when a call first shows it.
*/

%!  recursion(+Base, +Predicate, +State, +Mode, ?Atom) is nondet.
%
%   As tabled/2 on the predicate's derive/4.

recursion(Base, Predicate, State, Mode, Atom) :-
    atom_arguments(Atom, Arguments),
    ground_positions(Arguments, 1, Ground, Free),
    method(Base, Predicate, Ground, Method),
    Table = tabled(Base, derive(Predicate, State, Mode, Atom)),
    (   Method = search(Bound, Templates),
        maplist(var, Free),
        worth_searching(Base, Predicate, State)
    ->  search(Base, Predicate, State, Bound, Templates, Atom)
    ;   Method = search(_, _),
        Free == [],
        common_end(Base, Predicate, State, Ground, Atom, End)
    ->  reached(Base, Predicate, State, End, Atom)
    ;   Method = search_each(Bound, Templates),
        maplist(var, Free)
    ->  search_each(Base, Predicate, State, Bound, Templates, Atom)
    ;   Method = descent(Templates)
    ->  memoised(Base, State-descent(Mode, Atom), Atom, descent(Table, Ground, Templates))
    ;   call(Table)
    ).

%!  searched_rows(+Base, +State, +Predicate, +Atom, +Wanted, -Rows) is semidet.
%
%   As asked_rows/6, if one search answers Atom and its nodes have the form Wanted.
%   Handing over many answers one by one would take a fifth of the time of finding them.

searched_rows(Base, State, Predicate, Atom, Wanted, Rows) :-
    compound(Wanted),
    atom_arguments(Atom, Arguments),
    ground_positions(Arguments, 1, Bound, Free),
    term_variables(Free, Variables),
    search_node(answer, Variables, Out),
    Free-Out == Variables-Wanted,
    plain_recursion(Base, Predicate),
    \+ has_property(Base, Predicate, keeps_best),
    method(Base, Predicate, Bound, Method),
    Method = search(Bound, Templates),
    component(Base, Predicate, Component),
    key(Base, Component, State, Key),
    worth_searching(Base, Predicate, Key),
    search_rows(Base, Predicate, Key, Bound, Templates, Atom, Rows).

%!  search_for(+Base, +Predicate, +State, +Atom, -Search, -Out) is semidet.
%
%   Search is ready for next_level/4, and its nodes Out give the instances of Atom.

search_for(Base, Predicate, State, Atom, search(Base, Predicate, Bound, Rules, State, Seed), Out) :-
    plain_recursion(Base, Predicate),
    atom_arguments(Atom, Arguments),
    ground_positions(Arguments, 1, Bound, Free),
    term_variables(Free, Variables),
    Variables == Free,
    search_node(answer, Free, Out),
    method(Base, Predicate, Bound, Method),
    Method = search(Bound, Templates),
    stored_rules(Base, State, Templates, Rules),
    arguments_at(Bound, Atom, Seed).

ground_positions([], _, [], []).
ground_positions([Argument|Arguments], Position, Ground, Free) :-
    Next is Position+1,
    (   ground(Argument)
    ->  Ground-Free = [Position|MoreGround]-MoreFree
    ;   Ground-Free = MoreGround-[Argument|MoreFree]
    ),
    ground_positions(Arguments, Next, MoreGround, MoreFree).

method(Base, Predicate, Ground, Method) :-
    (   run_code(Base, method(Predicate, Ground, Known))
    ->  Method = Known
    ;   factored(Base, Predicate, Ground, Templates, Clauses)
    ->  Method = search(Ground, Templates),
        add_method(Base, Predicate, Ground, Method, Clauses)
    ;   descending(Base, Predicate, Ground, Templates, Procedures)
    ->  Method = descent(Templates),
        forall(( member(Member-Bound-Clauses, Procedures), \+ run_code(Base, method(Member, Bound, _)) ),
               add_method(Base, Member, Bound, Method, Clauses))
    ;   (   Ground = [First, _|_],      % a closure with both ends bound is searched from one
            method(Base, Predicate, [First], Search),
            Search = search(_, _)
        ->  Method = Search
        ;   Ground == [],               % and with neither, from each start of an exit rule
            known_predicate(Base, Atom, Predicate),
            positions(Atom, [First, _]),
            factored(Base, Predicate, [First], Templates, [_|Moves]),
            \+ memberchk((advance(_, _, call(_), _, _, _, _) :- _), Moves),
            method(Base, Predicate, [First], _)
        ->  Method = search_each([First], Templates)
        ;   Method = tabled
        ),
        add_method(Base, Predicate, Ground, Method, [])
    ).

add_method(Base, Predicate, Ground, Method, Clauses) :-
    forall(member(Clause, Clauses), add_code(Base, Clause)),
    add_code(Base, method(Predicate, Ground, Method)).

% Ground calls that keep coming with the same end are all answered by one search from it.
common_end(Base, Predicate, State, Ground, Atom, end(Bound, Templates, General)) :-
    \+ keeps_best(Base, Predicate, _, _),
    cache(Base, Cache),
    findall(Count-Others,
            ( select(_, Ground, Others),
              arguments_at(Others, Atom, Seed),
              Seed \== [],
              tally(Cache, State, Predicate, Others-Seed, Before),
              Count is Before+1,
              set_tally(Cache, State, Predicate, Others-Seed, Count)
            ),
            Counts),
    max_member(Most-Bound, Counts),
    threshold(common_end, Least),
    Most >= Least,
    method(Base, Predicate, Bound, Method),
    Method = search(Bound, Templates),
    general_call(Base, Predicate, Bound, Atom, General).
