:- module(topdown_methods,
          [ recursion/5,                % +Base, +Predicate, +State, +Mode, ?Atom
            searched_rows/6,            % +Base, +State, +Predicate, +Atom, +Wanted, -Rows
            next_level/4,               % +Search, +Seen, +Level, -Next
            search_for/6,               % +Base, +Predicate, +State, +Atom, -Search, -Out
            sample/2                    % +Sampler, +Term
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/2, max_member/2, member/2, select/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../language/limits', [budget_limit/2, spend/2]).
:- use_module('../language/terms', [atom_arguments/2]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../analysis/dependencies', [component/3, has_property/3]).
:- use_module('../analysis/modes', [arguments_at/3, positions/2]).
:- use_module('../compile/code', [add_code/2, advance/9, explore/5, run_code/2]).
:- use_module('../compile/descent', [descending/5]).
:- use_module('../compile/factoring', [factored/5, search_node/3]).
:- use_module('../compile/recursion', [plain_recursion/2, stored_rules/4]).
:- use_module(budget, [within_limits/4]).
:- use_module(memo, [memoised/4, memoised_list/4, memoised_rows/5]).
:- use_module(tables, [tabled/2]).
:- use_module(validity, [key/4]).

/** <module> Running a plain recursion: by a search, by a descent, or else with tables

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
    arguments_at(Bound, Atom, Seed),
    memoised_rows(Base, Key-search(Atom), Out,
                  searched(search(Base, Predicate, Bound, _, Key, Seed), Templates, Atom, Out), Rows).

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

%!  next_level(+Search, +Seen, +Level, -Next) is det.
%
%   Next has the nodes that Level leads to, and that are new to the trie Seen.

next_level(search(Base, Predicate, Bound, Rules, State, Seed), Seen, Level, Next) :-
    findall(To, advance(Base, Predicate, Bound, Level, Rules, State, Seed, Seen, To), Next).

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

% Searches share nothing, where tables would. So they stop being used once they
% have made many more calls than the largest alone, with few answers to show for it.
worth_searching(Base, Predicate, State) :-
    effort(Base, Predicate, State, effort(Calls, Largest, Answers)),
    Calls =< 1000 + 3*(Largest+Answers).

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
    Most >= 4,
    method(Base, Predicate, Bound, Method),
    Method = search(Bound, Templates),
    general_call(Base, Predicate, Bound, Atom, General).

reached(Base, Predicate, State, end(Bound, Templates, General), Atom) :-
    cache(Base, Cache),
    (   trie_lookup(Cache, State-listed(General), _)
    ->  true
    ;   forall(search(Base, Predicate, State, Bound, Templates, General),
               trie_update(Cache, State-reached(General), true)),
        trie_update(Cache, State-listed(General), true)
    ),
    trie_lookup(Cache, State-reached(Atom), _).

general_call(Base, Predicate, Bound, Atom, General) :-
    known_predicate(Base, General, Predicate),
    arguments_at(Bound, Atom, Seed),
    arguments_at(Bound, General, Seed).

effort(Base, Predicate, State, effort(Calls, Largest, Answers)) :-
    cache(Base, Cache),
    maplist(tally(Cache, State, Predicate), [calls, largest, answers], [Calls, Largest, Answers]).

tally(Cache, State, Predicate, Name, Count) :-
    ( trie_lookup(Cache, State-tally(Predicate, Name), Known) -> Count = Known ; Count = 0 ).

set_tally(Cache, State, Predicate, Name, Count) :-
    trie_update(Cache, State-tally(Predicate, Name), Count).

search(Base, Predicate, State, Bound, Templates, Atom) :-
    general_call(Base, Predicate, Bound, Atom, General),
    arguments_at(Bound, Atom, Seed),
    term_variables(General, Free),
    search_node(answer, Free, Out),
    memoised_list(Base, State-search(General), Out,
                  searched(search(Base, Predicate, Bound, _, State, Seed), Templates, General, Out)),
    Atom = General.

search_each(Base, Predicate, State, Bound, Templates, Atom) :-
    known_predicate(Base, General, Predicate),
    arguments_at(Bound, General, Seed),
    search_node(call, Seed, Start),
    findall(Seed, run_code(Base, advance(Predicate, Bound, Start, none, State, _, _)), Found),
    sort(Found, Seeds),
    member(Seed, Seeds),
    search(Base, Predicate, State, Bound, Templates, General),
    Atom = General.

searched(Search, Templates, Atom, Out, Answers) :-
    Search = search(Base, Predicate, _, Rules, State, Seed),
    (   stored_rules(Base, State, Templates, Rules)
    ->  search_node(call, Seed, Start),
        setup_call_cleanup(trie_new(Seen),
                           ( trie_insert(Seen, Start, true),
                             (   ground(Out)
                             ->  levels([Start], Search, Seen, Out)
                             ;   rounds([Start], Search, Seen)
                             ),
                             findall(Out, trie_gen(Seen, Out, _), Found),
                             note_effort(Search, Seen, Found)
                           ),
                           trie_destroy(Seen)),
        presorted(Found, Answers)
    ;   findall(Out, tabled(Base, derive(Predicate, State, closed, Atom)), Answers)
    ).

% A ground call has all its answers once it has one, so the nearest nodes come first.
levels(Level, Search, Seen, Out) :-
    (   ( Level == [] ; trie_lookup(Seen, Out, _) )
    ->  true
    ;   next_level(Search, Seen, Level, Next),
        levels(Next, Search, Seen, Out)
    ).

% Depth first, no node is copied, and neighbours stay in the processor's cache. Rounds bound the stack.
rounds(Starts, Search, Seen) :-
    (   Starts == []
    ->  true
    ;   setup_call_cleanup(trie_new(Waiting), round(Starts, Search, Seen, Waiting, Next), trie_destroy(Waiting)),
        rounds(Next, Search, Seen)
    ).

round(Starts, Search, Seen, Waiting, Next) :-
    \+ ( member(Start, Starts), explore(Search, Start, 1000, Seen, Waiting) ),
    findall(Node, trie_gen(Waiting, Node), Next).

% A trie gives pairs with the same first value together. To sort each such run by itself is twice as fast.
presorted(Found, Answers) :-
    (   Found = [answer(First, _), answer(Second, _)|_],
        First == Second
    ->  sorted_runs(Found, Runs),
        keysort(Runs, Sorted),
        pairs_values(Sorted, Lists),
        append(Lists, Answers)
    ;   Answers = Found
    ).

sorted_runs([], []).
sorted_runs([Pair|Pairs], [First-Sorted|Runs]) :-
    Pair = answer(First, _),
    run(Pairs, First, Run, Rest),
    sort(2, @<, [Pair|Run], Sorted),
    sorted_runs(Rest, Runs).

run(Pairs, First, Run, Rest) :-
    (   Pairs = [Pair|More],
        Pair = answer(Own, _),
        Own == First
    ->  Run = [Pair|Others],
        run(More, First, Others, Rest)
    ;   Run = [],
        Rest = Pairs
    ).

note_effort(search(Base, Predicate, _, _, State, _), Seen, Found) :-
    effort(Base, Predicate, State, effort(Calls0, Largest0, Answers0)),
    trie_property(Seen, value_count(Nodes)),
    length(Found, Count),
    Calls is Calls0+Nodes-Count,
    Largest is max(Largest0, Nodes-Count),
    Answers is Answers0+Count,
    cache(Base, Cache),
    maplist(set_tally(Cache, State, Predicate), [calls, largest, answers], [Calls, Largest, Answers]).

% If the descent gives up, the tables get the steps that it had, and report any limit themselves.
descent(Table, Bound, Templates) :-
    Table = tabled(Base, derive(Predicate, State, _, Atom)),
    spend(0, Before),
    (   \+ descents_overlap(Base, Predicate, State, Atom),
        stored_rules(Base, State, Templates, Rules),
        new_sampler(Base, Predicate, State, Sampler),
        Descend = run_code(Base, descend(Predicate, Bound, Atom, Rules, State, Sampler)),
        term_variables(Atom, Variables),
        ( Variables == [] -> Goal = once(Descend) ; Goal = Descend ),
        catch(findall(Variables, ( Goal, must_be_modest(Variables) ), Answers), topdown_repeats, fail)
    ->  member(Variables, Answers)
    ;   spend(0, After),
        Refund is After-Before,
        spend(Refund, _),
        call(Table)
    ).

% Many short descents may go over the same ground, each too short to notice.
descents_overlap(Base, Predicate, State, Atom) :-
    cache(Base, Cache),
    tally(Cache, State, Predicate, repeats, Repeats),
    Repeats > 500,
    term_size(Atom, Cells),
    Cells < 32.

% Once many descents have run, repeats between them count too.
new_sampler(Base, Predicate, State, sampler(16, 0, 0, 16, Cache, State, Predicate-Round)) :-
    cache(Base, Cache),
    tally(Cache, State, Predicate, descents, Before),
    Round is min(Before+1, 20),
    set_tally(Cache, State, Predicate, descents, Round).

%!  sample(+Sampler, +Term) is det.
%
%   A descent has reached Term, the inputs of a call or an answer. Looking at
%   it takes time for each of its cells, so that many are passed over after it.
%   Throws topdown_repeats once most that are looked at have been seen before.

sample(Sampler, Term) :-
    arg(1, Sampler, Wait),
    (   Wait > 0
    ->  Left is Wait-1,
        nb_setarg(1, Sampler, Left)
    ;   look_at(Sampler, Term)
    ).

look_at(Sampler, Term) :-
    Sampler = sampler(_, Samples0, Repeats0, Passed, Cache, State, Round),
    Steps is 2*Passed,
    spend(Steps, _),
    modest_size(Term, Cells),
    variant_hash(Term, Hash),
    Samples is Samples0+1,
    (   trie_insert(Cache, State-sample(Round, Hash), true)
    ->  Repeats = Repeats0
    ;   Repeats is Repeats0+1,
        Round = Predicate-_,
        tally(Cache, State, Predicate, repeats, Before),
        All is Before+1,
        set_tally(Cache, State, Predicate, repeats, All)
    ),
    (   Repeats >= 8,
        2*Repeats > Samples
    ->  throw(topdown_repeats)
    ;   Wait is max(16, Cells) + Samples mod 3,
        nb_setarg(1, Sampler, Wait),
        nb_setarg(2, Sampler, Samples),
        nb_setarg(3, Sampler, Repeats),
        nb_setarg(4, Sampler, Wait)
    ).

must_be_modest(Values) :-
    modest_size(Values, Cells),
    Steps is 1 + Cells >> 4,
    spend(Steps, _).

modest_size(Term, Cells) :-
    spend(0, Left),
    budget_limit(depth, Depth),
    (   Left > 0,
        within_limits(Term, Depth, Left, Rest)
    ->  Cells is Left-Rest
    ;   throw(topdown_repeats)
    ).
