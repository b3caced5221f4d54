:- module(topdown_recursions,
          [ start_recursions/1,         % +Base
            searched/4,                 % +Base, +Predicate, +State, ?Atom
            with_sampler/7,             % +Base, +Predicate, +State, +Kind, ?Atom, -Sampler, +Goal
            sample/3,                   % +Sampler, +Depth, +Term
            with_cache/6,               % +Base, +Predicate, +State, ?Atom, -Path, +Goal
            kept/6,                     % +Path, +Kind, +Called, ?Atom, -Next, +Goal
            by_tables/5,                % +Base, +Predicate, +State, +Mode, ?Atom
            saturated/4,                % +Base, +Predicate, +Key, -Trie
            runs_away/5,                % +Base, +Predicate, +Key, +Atom, -Trie
            saturated_answer/4          % +Base, +Key, +Trie, ?Atom
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3, same_length/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../language/limits', [budget_limit/2, spend/2]).
:- use_module('../store/ancestry', [seen_chain/4]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [component/3, has_property/3]).
:- use_module('../compile/factoring', [search_node/3]).
:- use_module('../compile/moves', [search_code/4]).
:- use_module('../compile/patterns', [call_pattern/3, input_positions/2, pattern_call/4]).
:- use_module('../compile/procedures', [procedure/7]).
:- use_module('../compile/recursion', [is_saturable/2, own_member/3]).
:- use_module(budget, [call_steps/3, count_call/2, is_immodest/3, refuse/3]).
:- use_module(cache, [answer/3, file_nodes/5, file_rows/5, file_solutions/6, filed/4, row/2]).
:- use_module(reuse, [note_read/2]).
:- use_module(searches, [common_end/6, explore/3, moves/5, search/5, search_each/5, worth_searching/3]).
:- use_module(tables, [tabled/2]).
:- use_module(validity, [key/4]).

/** <module> Running a recursion by the cheapest method that will do

compile/procedures.pl chooses the first method for a call. Each gives way to the next when it
must, for the rest of the question at least. The caller may then get some answers twice, which does no harm.

| Method          | Gives way when                     | To              |
| --------------- | ---------------------------------- | --------------- |
| searched/4      | searches repeat each other's work  | by_tables/5     |
| with_sampler/7  | calls repeat, or go ever deeper    | with_cache/6    |
| with_cache/6    | a call leads back to itself        | by_tables/5     |
| by_tables/5     | a call has no input, or calls grow | saturated/4     |
*/

topdown_base:relation(findings(_Trie)).

%!  start_recursions(+Base) is det.
%
%   A question starts, and knows nothing of how its recursions will fare.

start_recursions(Base) :-
    (   Base:findings(Trie)
    ->  retractall(Base:findings(_)),
        trie_destroy(Trie)
    ;   true
    ).

findings(Base, Trie) :-
    (   Base:findings(Known)
    ->  Trie = Known
    ;   trie_new(Trie),
        assertz(Base:findings(Trie))
    ).

has_failed(Base, Method, Predicate) :-
    Base:findings(Trie),
    trie_lookup(Trie, failed(Method, Predicate), _).

note_failure(Base, Method, Predicate) :-
    findings(Base, Trie),
    trie_update(Trie, failed(Method, Predicate), true).

% A cycle in the data, or calls that repeat, are there for later questions too. They should not each find that out.
has_failed_at(Base, Key, Method, Predicate) :-
    filed(Base, Key, call(failed(Method), Predicate), _).

note_failure_at(Base, Key, Method, Predicate) :-
    file_rows(Base, Key, call(failed(Method), Predicate), [], _).

recursion_key(Base, Predicate, State, Key) :-
    component(Base, Predicate, Component),
    key(Base, Component, State, Key).

%!  searched(+Base, +Predicate, +State, ?Atom) is nondet.

searched(Base, Predicate, State, Atom) :-
    recursion_key(Base, Predicate, State, Key),
    call_pattern(Atom, [], Pattern),
    input_positions(Pattern, Ground),
    (   pattern_call(Pattern, Atom, Inputs, Outputs),
        same_length(Inputs, Ground),
        search_code(Base, Predicate, Ground, Search),
        (   worth_searching(Base, Predicate, Key)
        ->  Chosen = Search
        ;   Outputs == [],
            common_end(Base, Predicate, Key, Ground, Atom, Chosen)
        )
    ->  (   arg(2, Chosen, each)
        ->  search_each(Base, Predicate, Key, Chosen, Atom)
        ;   search(Base, Predicate, Key, Chosen, Atom)
        )
    ;   by_tables(Base, Predicate, Key, closed, Atom)
    ).

%!  with_sampler(+Base, +Predicate, +State, +Kind, ?Atom, -Sampler, +Goal) is nondet.
%
%   Goal is a watched procedure of that Kind.
%   The _sampler_ is sampler(Wait, Deepest, Inferences, Steps, Base-Predicate).

with_sampler(Base, Predicate, State, Kind, Atom, Sampler, Goal) :-
    (   (   has_failed(Base, sampler, Predicate)
        ;   Kind \== growing,
            recursion_key(Base, Predicate, State, Key),
            has_failed_at(Base, Key, sampler, Predicate)
        )
    ->  without_sampler(Base, Predicate, State, Atom)
    ;   threshold(sample_gap, Gap),
        Wait is 8*Gap,                  % A short descent is over before it could gain from the cache.
        ( Kind == measured -> Deepest is inf ; Deepest = 0 ),       % It ends, so no depth counts as new.
        Sampler = sampler(Wait, Deepest, 0, 0, Base-Predicate),
        catch(watched(Base:Goal, Sampler, Atom), topdown_repeats,
              ( note_repeats(Base, Predicate, State), without_sampler(Base, Predicate, State, Atom) ))
    ).

note_repeats(Base, Predicate, State) :-
    recursion_key(Base, Predicate, State, Key),
    note_failure_at(Base, Key, sampler, Predicate).

watched(Goal, Sampler, Atom) :-
    call(Goal),
    sample(Sampler, 0, Atom).

without_sampler(Base, Predicate, State, Atom) :-
    note_failure(Base, sampler, Predicate),
    call_pattern(Atom, [], Pattern),
    once(seen_chain(Base, State, 0, Last)),
    procedure(Base, Predicate, closed, Pattern, kept, call(Atom, State-Last, [Path], Goal), _),
    with_cache(Base, Predicate, State, Atom, Path, Goal).

%!  sample(+Sampler, +Depth, +Term) is det.
%
%   A watched procedure has reached Term, a call or an answer. To look at it takes time for each of
%   its cells, so that many are passed over after it. Throws topdown_repeats if the recursion passes a
%   limit, or once nearly all that are looked at have been seen before: to file a call takes as long as to make thirty.

sample(Sampler, Depth, Term) :-
    arg(1, Sampler, Wait),
    (   Wait == 0
    ->  look_at(Sampler, Depth, Term)
    ;   Left is Wait-1,
        nb_setarg(1, Sampler, Left)
    ).

look_at(Sampler, Depth, Term) :-
    arg(5, Sampler, Base-Predicate),
    term_size(Term, Cells),
    term_hash(Term, Hash),
    findings(Base, Trie),
    ( trie_lookup(Trie, score(Predicate), Before) -> true ; Before = 0 ),
    ( trie_insert(Trie, sample(Predicate, Hash), true) -> Score is max(0, Before-16) ; Score is Before+1 ),
    trie_update(Trie, score(Predicate), Score),
    threshold(descent_repeats, Most),
    (   Score < Most,
        \+ is_immodest(Term, Cells, _),
        affords(Sampler, Depth)
    ->  threshold(sample_gap, Gap),
        Wait is max(Gap, Cells) + Hash mod 3,
        nb_setarg(1, Sampler, Wait)
    ;   throw(topdown_repeats)
    ).

% A search that never ends must go ever deeper. So only the work that takes it to a new depth counts as steps.
affords(Sampler, Depth) :-
    Sampler = sampler(_, Deepest, Before, Spent, _),
    statistics(inferences, Now),
    nb_setarg(3, Sampler, Now),
    (   Depth > Deepest,
        Before > 0
    ->  Steps is Spent + max(Depth-Deepest, (Now-Before) >> 5),
        nb_setarg(2, Sampler, Depth),
        nb_setarg(4, Sampler, Steps),
        budget_limit(steps, Limit),
        Steps =< Limit
    ;   true
    ).

%!  with_cache(+Base, +Predicate, +State, ?Atom, -Path, +Goal) is nondet.
%!  kept(+Path, +Kind, +Called, ?Atom, -Next, +Goal) is nondet.
%
%   Goal is a kept procedure, called from outside its component or from a recursion of that Kind.
%   A _path_ is path(Base, Key, Depth, Mark, Steps). A cycle is found as Brent's algorithm does: each
%   call is compared with the one at the last depth that was a power of two, the Mark.

with_cache(Base, Predicate, State, Atom, Path, Goal) :-
    recursion_key(Base, Predicate, State, Key),
    (   ( has_failed(Base, cache, Predicate) ; has_failed_at(Base, Key, cache, Predicate) )
    ->  by_tables(Base, Predicate, Key, closed, Atom)
    ;   note_read(Base, recursion(Predicate)),
        catch(kept(path(Base, Key, 0, none, 0), finite, start, Atom, Path, Goal), topdown_cycle,
              ( note_cycle(Base, Predicate, Key), by_tables(Base, Predicate, Key, closed, Atom) ))
    ).

note_cycle(Base, Predicate, Key) :-
    (   has_property(Base, Predicate, builds)
    ->  note_failure(Base, cache, Predicate)
    ;   note_failure_at(Base, Key, cache, Predicate)
    ).

kept(Path, Kind, Called, Atom, Next, Goal) :-
    Path = path(Base, Key, Depth, Mark, Spent),
    Call = call(closed, Atom),
    row(Atom, Row),
    (   filed(Base, Key, Call, Answers)
    ->  true
    ;   Called == Mark
    ->  throw(topdown_cycle)
    ;   Deeper is Depth+1,
        ( Deeper /\ Depth =:= 0 -> Marked = Called ; Marked = Mark ),
        ( Kind == growing -> path_steps(Base, Atom, Spent, Steps) ; Steps = Spent ),
        Next = path(Base, Key, Deeper, Marked, Steps),
        file_solutions(Base, Key, Call, Row, Goal, Answers)
    ),
    answer(Answers, Base, Row).

% As with a sampler, only the calls that are still unanswered count.
path_steps(Base, Atom, Spent, Steps) :-
    call_steps(Atom, Cells, Own),
    Steps is Spent+Own,
    budget_limit(steps, Limit),
    threshold(top_down_steps, Patience),
    (   is_immodest(Atom, Cells, Passed)
    ->  give_up(Base, Atom, Passed)
    ;   Steps > Limit
    ->  give_up(Base, Atom, steps)
    ;   Spent =< Patience, Steps > Patience
    ->  give_up(Base, Atom, none)
    ;   true
    ).

give_up(Base, Atom, Limit) :-
    known_predicate(Base, Atom, Predicate),
    (   is_saturable(Base, Predicate)
    ->  throw(topdown_cycle)
    ;   Limit == none
    ->  true
    ;   refuse(Limit, Base, Atom)
    ).

%!  by_tables(+Base, +Predicate, +State, +Mode, ?Atom) is nondet.
%
%   A call with no input would only copy the whole relation into its table.

by_tables(Base, Predicate, State, Mode, Atom) :-
    recursion_key(Base, Predicate, State, Key),
    note_read(Base, recursion(Predicate)),
    (   call_pattern(Atom, [], Pattern),
        pattern_call(Pattern, Atom, [], _),
        saturated(Base, Predicate, Key, Trie)
    ->  trie_gen(Trie, Atom)
    ;   tabled(Base, derive(Predicate, Key, Mode, Atom))
    ).

%!  saturated(+Base, +Predicate, +Key, -Trie) is semidet.
%
%   Trie has all the atoms of the component of Predicate (compile/saturation.pl).

saturated(Base, Predicate, Key, Trie) :-
    saturation_call(Base, Predicate, First, Call),
    (   filed(Base, Key, Call, nodes(Known))
    ->  Trie = Known
    ;   search_code(Base, First, all, Search),
        moves(Base, Key, Search, [], Moves),
        arg(5, Search, Stores),
        search_node(call, [], Start),
        trie_new(Trie),
        call_cleanup(explore([Start], Moves, Trie), maplist(empty_store(Base), Stores)),
        file_nodes(Base, Key, Call, Trie, _)
    ).

saturation_call(Base, Predicate, First, call(saturation, First)) :-
    findall(Member, own_member(Base, Predicate, Member), Members),
    sort(Members, [First|_]).

empty_store(Base, Store) :-
    retractall(Base:Store).

%!  runs_away(+Base, +Predicate, +Key, +Atom, -Trie) is semidet.
%
%   Atom is a new call of a recursion whose calls grow. If they have taken long, or have passed
%   a limit, and the whole relation is finite, Trie is as in saturated/4.
%
%   @error resource_error(steps) or resource_error(depth), if it is not.

runs_away(Base, Predicate, Key, Atom, Trie) :-
    saturation_call(Base, Predicate, First, Call),
    (   filed(Base, Key, Call, nodes(Known))
    ->  Trie = Known
    ;   catch(count_call(Base, Atom), error(resource_error(Limit), Place), true),
        spend(0, Left),
        budget_limit(steps, Steps),
        threshold(top_down_steps, Patience),
        ( nonvar(Limit) -> true ; Steps-Left > Patience ),
        (   \+ has_failed(Base, saturation, First),
            note_failure(Base, saturation, First),
            with_all_steps(catch(saturated(Base, Predicate, Key, Trie), error(resource_error(_), _), fail))
        ->  true
        ;   nonvar(Limit),
            throw(error(resource_error(Limit), Place))
        )
    ).

% If Goal fails, the steps that were left before it are left again.
with_all_steps(Goal) :-
    spend(0, Before),
    budget_limit(steps, Steps),
    Refund is Before-Steps,
    spend(Refund, _),
    (   call(Goal)
    ->  true
    ;   spend(0, After),
        Back is After-Before,
        spend(Back, _),
        fail
    ).

%!  saturated_answer(+Base, +Key, +Trie, ?Atom) is nondet.
%
%   Atom is in the Trie of saturated/4. A trie finds its terms by their start, so
%   there is a copy for each pattern, with the inputs first.

saturated_answer(Base, Key, Trie, Atom) :-
    call_pattern(Atom, [], Pattern),
    (   filed(Base, Key, call(index, Pattern), nodes(Known))
    ->  Index = Known
    ;   trie_new(Index),
        index_node(Pattern, Each, Node),
        forall(trie_gen(Trie, Each), trie_insert(Index, Node)),
        file_nodes(Base, Key, call(index, Pattern), Index, _)
    ),
    index_node(Pattern, Atom, Wanted),
    trie_gen(Index, Wanted).

index_node(Pattern, Atom, Node) :-
    pattern_call(Pattern, Atom, Inputs, Outputs),
    append(Inputs, Outputs, Arguments),
    search_node(answer, Arguments, Node).
