:- module(topdown_searches,
          [ search/6,                   % +Base, +Predicate, +State, +Bound, +Templates, ?Atom
            search_rows/7,              % +Base, +Predicate, +State, +Bound, +Templates, +Atom, -Rows
            search_each/6,              % +Base, +Predicate, +State, +Bound, +Templates, ?Atom
            next_level/4,               % +Search, +Seen, +Level, -Next
            reached/5,                  % +Base, +Predicate, +State, +End, +Atom
            general_call/5,             % +Base, +Predicate, +Bound, +Atom, -General
            worth_searching/3           % +Base, +Predicate, +State
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/reads', [reading_all/3]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [component_property/3, facts_component/3, has_property/3]).
:- use_module('../analysis/modes', [arguments_at/3]).
:- use_module('../compile/code', [advance/9, explore/5, run_code/2]).
:- use_module('../compile/factoring', [search_node/3]).
:- use_module('../compile/recursion', [stored_rules/4]).
:- use_module(memo, [memoised_list/4, memoised_rows/5]).
:- use_module(resumption, [keep_search/4, resumed/6]).
:- use_module(tables, [tabled/2]).
:- use_module(tallies, [set_tally/5, tally/5]).

/** <module> Running a search (compile/factoring.pl)
*/

%!  search(+Base, +Predicate, +State, +Bound, +Templates, ?Atom) is nondet.
%!  search_rows(+Base, +Predicate, +State, +Bound, +Templates, +Atom, -Rows) is det.
%!  search_each(+Base, +Predicate, +State, +Bound, +Templates, ?Atom) is nondet.
%
%   Atom holds, by a search from its arguments at Bound. The second gives the nodes of all answers, as
%   memoised_rows/5 does. For the third those arguments are free, and each start of an exit rule has a search.

search(Base, Predicate, State, Bound, Templates, Atom) :-
    general_call(Base, Predicate, Bound, Atom, General),
    arguments_at(Bound, Atom, Seed),
    term_variables(General, Free),
    search_node(answer, Free, Out),
    memoised_list(Base, State-search(General), Out,
                  searched(search(Base, Predicate, Bound, _, State, Seed), Templates, General, Out)),
    Atom = General.

search_rows(Base, Predicate, State, Bound, Templates, Atom, Rows) :-
    arguments_at(Bound, Atom, Seed),
    term_variables(Atom, Free),
    search_node(answer, Free, Out),
    memoised_rows(Base, State-search(Atom), Out,
                  searched(search(Base, Predicate, Bound, _, State, Seed), Templates, Atom, Out), Rows).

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
    Search = search(Base, Predicate, _, Rules, State, _),
    (   stored_rules(Base, State, Templates, Rules)
    ->  setup_call_cleanup(trie_new(Seen), run_search(Search, Templates, Atom, Out, Seen, Found), discard(Seen)),
        sorted_nodes(Found, Answers)
    ;   findall(Out, tabled(Base, derive(Predicate, State, closed, Atom)), Found),
        sort(Found, Answers)
    ).

% Freeing a large trie takes an eighth of the time of the search, and a second core can do it.
discard(Trie) :-
    (   trie_property(Trie, value_count(Count)),
        Count > 100_000,
        current_prolog_flag(cpu_count, Cores),
        Cores > 1,
        catch(thread_create(trie_destroy(Trie), _, [detached(true)]), error(_, _), fail)
    ->  true
    ;   trie_destroy(Trie)
    ).

run_search(Search, Templates, Atom, Out, Seen, Found) :-
    (   resumed(Search, Templates, Atom, Out, Seen, Starts)
    ->  true
    ;   arg(6, Search, Seed),
        search_node(call, Seed, Start),
        trie_insert(Seen, Start, true),
        Starts = [Start]
    ),
    (   ground(Out)
    ->  levels(Starts, Search, Seen, Out)
    ;   (   whole_relation(Search, Out, Read)
        ->  arg(1, Search, Base),
            reading_all(Base, Read, rounds(Starts, Search, Seen))
        ;   rounds(Starts, Search, Seen)
        ),
        keep_search(Search, Templates, Atom, Seen)
    ),
    findall(Out, trie_gen(Seen, Out, _), Found),
    note_effort(Search, Seen, Found).

% Such a search reads the same facts again and again, and to record each time would take a tenth of it.
whole_relation(search(Base, Predicate, [], _, _, _), Out, Read) :-
    compound_name_arity(Out, _, Arity),
    Arity > 1,
    has_property(Base, Predicate, members(Members)),
    has_property(Base, Predicate, below(Lower)),
    maplist(facts_component(Base), Lower, Facts),
    append(Members, Facts, Read).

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
    threshold(search_depth, Depth),
    \+ ( member(Start, Starts), explore(Search, Start, Depth, Seen, Waiting) ),
    findall(Node, trie_gen(Waiting, Node), Next).

% A trie gives pairs with the same first value together. Where such runs are long, they are sorted
% and kept as runs (memo.pl), at a fraction of the time and the memory.
sorted_nodes(Found, Answers) :-
    (   Found = [answer(_, _)|_],
        length(Found, Count),
        threshold(sorted_runs, Least),
        Count >= Least,
        Most is max(Count // 8, 8),
        sorted_runs(Found, Most, Runs),
        sort(1, @<, Runs, Sorted),
        same_length(Runs, Sorted)
    ->  Answers = runs(Sorted)
    ;   sort(Found, Answers)
    ).

sorted_runs([], _, []).
sorted_runs([answer(First, Second)|Pairs], Most, [First-Sorted|Runs]) :-
    Most > 0,
    run(Pairs, First, Seconds, Rest),
    sort([Second|Seconds], Sorted),
    Left is Most-1,
    sorted_runs(Rest, Left, Runs).

run(Pairs, First, Seconds, Rest) :-
    (   Pairs = [answer(Own, Second)|More],
        Own == First
    ->  Seconds = [Second|Others],
        run(More, First, Others, Rest)
    ;   Seconds = [],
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

%!  next_level(+Search, +Seen, +Level, -Next) is det.
%
%   Next has the nodes that Level leads to, and that are new to the trie Seen.

next_level(search(Base, Predicate, Bound, Rules, State, Seed), Seen, Level, Next) :-
    findall(To, advance(Base, Predicate, Bound, Level, Rules, State, Seed, Seen, To), Next).

%!  reached(+Base, +Predicate, +State, +End, +Atom) is semidet.
%
%   The ground Atom is among the answers of the search End, which is end(Bound, Templates, General).

reached(Base, Predicate, State, end(Bound, Templates, General), Atom) :-
    cache(Base, Cache),
    (   trie_lookup(Cache, State-listed(General), _)
    ->  true
    ;   forall(search(Base, Predicate, State, Bound, Templates, General),
               trie_update(Cache, State-reached(General), true)),
        trie_update(Cache, State-listed(General), true)
    ),
    trie_lookup(Cache, State-reached(Atom), _).

%!  general_call(+Base, +Predicate, +Bound, +Atom, -General) is det.
%
%   General has only the arguments of Atom that are at Bound.

general_call(Base, Predicate, Bound, Atom, General) :-
    known_predicate(Base, General, Predicate),
    arguments_at(Bound, Atom, Seed),
    arguments_at(Bound, General, Seed).

%!  worth_searching(+Base, +Predicate, +State) is semidet.
%
%   Searches share nothing, where tables would. So they stop being used once they
%   have made many more calls than the largest alone, with few answers to show for it.

worth_searching(Base, Predicate, State) :-
    effort(Base, Predicate, State, effort(Calls, Largest, Answers)),
    threshold(search_calls, Allowance),
    Calls =< Allowance + 3*(Largest+Answers).

effort(Base, Predicate, State, effort(Calls, Largest, Answers)) :-
    cache(Base, Cache),
    maplist(tally(Cache, State, Predicate), [calls, largest, answers], [Calls, Largest, Answers]).
