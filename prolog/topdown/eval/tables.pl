:- module(topdown_tables,
          [ tabled/2,                   % +Base, +Goal
            with_tables/2,              % +Base, :Goal
            has_tables/1,               % +Base
            invalidate_tables/1,        % +Base
            drop_state_tables/2,        % +Base, +State
            outdate_other_threads/1,    % +Base
            drop_tables/1               % +Base
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/base', [register/3, set_register/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../compile/code', [run_code/2]).
:- use_module(cache, [cache_bytes/2, drop_entries/1, drop_state_entries/3]).

/** <module> Tables, and the bound on their memory

All tabling goes through tabled/2, so generated code needs no declarations
and the host program's tables are never touched. Only positive recursion is
left to SWI-Prolog: its tnot/1 computes wrong models.

The second argument of a tabled goal is the state that it is asked at, and each
key of the cache is State-What. So both can go with their state.

Tables belong to a thread. A base that invalidates its tables takes a new
_generation_, and each thread drops its own when it next sees that.
*/

:- meta_predicate with_tables(+, 0).

:- thread_local
    tables/2,                           % Base, a trie with State-Goal for each table
    usage/3.                            % Base, Generation, a trie of bytes: `tables`, `tries`, `largest` growth

%!  tabled(+Base, +Goal) is nondet.
%
%   Goal, called in Base, with tabling.

:- table tabled/2.

tabled(Base, Goal) :-
    own_tables(Base, Tables),
    arg(2, Goal, State),
    ignore(trie_insert(Tables, State-Goal)),
    run_code(Base, Goal).

own_tables(Base, Tables) :-
    (   tables(Base, Known)
    ->  Tables = Known
    ;   trie_new(Tables),
        assertz(tables(Base, Tables))
    ).

%!  with_tables(+Base, :Goal) is semidet.
%
%   Run Goal once, with valid tables. Afterwards they are evicted if they
%   outgrow a fixed allowance plus twice the most that one call has added, so
%   that one large table is kept and a stream of small ones is not.

with_tables(Base, Goal) :-
    current_usage(Base, Generation, Tally),
    statistics(table_space_used, Before),
    statistics(inferences, Start),
    open_component(Outer),
    setup_call_catcher_cleanup(true, once(Goal), exception(_), close_components(Outer)),
    statistics(table_space_used, After),
    statistics(inferences, End),
    (   ( After > Before ; Start >> 11 =\= End >> 11 ),     % after each large call, and some of the small
        clear_stale_references,
        register(Base, generation, Generation)
    ->  Growth is After-Before,
        note_growth(Base, Tally, Growth)
    ;   true
    ).

% Loading a file leaves references to erased clauses on the stacks. While one is there, SWI-Prolog
% collects all atoms each time that it collects a few clauses: with `given`, every fifth question,
% for milliseconds. So after atoms have been collected, small stacks are too.
clear_stale_references :-
    statistics(agc, Count),
    (   nb_current(topdown_atom_collections, Count)
    ->  true
    ;   nb_setval(topdown_atom_collections, Count),
        statistics(globalused, Bytes),
        forall(Bytes < 32_000_000, garbage_collect)
    ).

note_growth(Base, Tally, OfTables) :-
    add_bytes(Tally, OfTables, Tables),
    cache_bytes(Base, Tries),
    trie_lookup(Tally, tries, Before),
    trie_update(Tally, tries, Tries),
    Growth is OfTables+Tries-Before,
    trie_lookup(Tally, largest, Largest),
    threshold(table_bytes, Allowance),
    (   Tables+Tries > Allowance + 2*max(Largest, Growth)
    ->  invalidate_tables(Base)
    ;   Growth > Largest
    ->  trie_update(Tally, largest, Growth)
    ;   true
    ).

add_bytes(Tally, Growth, Bytes) :-
    trie_lookup(Tally, tables, Before),
    Bytes is max(0, Before+Growth),
    trie_update(Tally, tables, Bytes).

% SWI-Prolog opens a component of tables a few calls before it guards it, and frees it
% a few calls after. A timeout that lands there would leave it open, and break all
% later tabling on this thread. There is no public way to close it.
open_component(Component) :-
    (   '$tbl_scc'(Open)
    ->  Component = Open
    ;   Component = none
    ).

close_components(Outer) :-
    open_component(Open),
    (   memberchk(Open, [Outer, none])
    ->  true
    ;   '$tbl_table_discard_all'(Open),
        ignore(( open_component(Next), Next \== Open, close_components(Outer) ))
    ).

% It also complains of a timeout that lands just as two components merge, which does no harm.
:- multifile user:message_hook/3.

user:message_hook(tabling(unexpected_result(topdown_tables:_, external_exception(_))), _, _).

current_usage(Base, Generation, Tally) :-
    register(Base, generation, Current),
    (   usage(Base, Current, Known)
    ->  Generation-Tally = Current-Known
    ;   (   Current =:= 0
        ->  invalidate_tables(Base)
        ;   drop_tables(Base)
        ),
        register(Base, generation, Generation),
        trie_new(Tally),
        cache_bytes(Base, Tries),
        forall(member(Name-Bytes, [tables-0, tries-Tries, largest-0]), trie_insert(Tally, Name, Bytes)),
        assertz(usage(Base, Generation, Tally))
    ).

%!  has_tables(+Base) is semidet.
%
%   This thread's tables of Base have not been dropped since it last used them.

has_tables(Base) :-
    \+ \+ usage(Base, _, _).

%!  invalidate_tables(+Base) is det.
%
%   Drop the tables of Base: now in this thread, and on next use in others.

invalidate_tables(Base) :-
    sig_atomic(renew(Base)),
    drop_tables(Base).

renew(Base) :-
    next_generation(Base, _),
    drop_entries(Base),
    set_register(Base, other_strategy, 0).

next_generation(Base, Generation) :-
    flag(topdown_generations, Last, Last+1),
    Generation is Last+1,
    set_register(Base, generation, Generation).

%!  drop_state_tables(+Base, +State) is det.
%
%   Free this thread's tables of State, which is being removed, and its part of the cache.

drop_state_tables(Base, State) :-
    drop_state_entries(Base, State, Count),
    forall(Count >= 8, note_shrinking(Base)),
    (   tables(Base, Tables)
    ->  statistics(table_space_used, Before),
        findall(Goal, trie_gen(Tables, State-Goal), Goals),
        maplist(drop_table(Base), Goals),
        delete_keys(Goals, Tables, State),
        statistics(table_space_used, After),
        Growth is After-Before,
        forall(usage(Base, _, Tally), add_bytes(Tally, Growth, _))
    ;   true
    ).

% The growth of the next question is measured from the size that the cache has now.
note_shrinking(Base) :-
    cache_bytes(Base, Tries),
    forall(( usage(Base, _, Tally), trie_lookup(Tally, tries, Before), Tries < Before ),
           trie_update(Tally, tries, Tries)).

delete_keys([], _, _).
delete_keys([What|Keys], Trie, State) :-
    trie_delete(Trie, State-What, _),
    delete_keys(Keys, Trie, State).

drop_table(Base, Goal) :-
    abolish_table_subgoals(tabled(Base, Goal)).

%!  outdate_other_threads(+Base) is det.
%
%   States have been removed whose numbers will be used again. Only this thread
%   has dropped their tables.

outdate_other_threads(Base) :-
    register(Base, generation, Old),
    (   Old =:= 0
    ->  true
    ;   next_generation(Base, New),
        forall(retract(usage(Base, Old, Tally)), assertz(usage(Base, New, Tally)))
    ).

%!  drop_tables(+Base) is det.
%
%   Free this thread's tables of Base, which may have been destroyed. They go
%   one by one: abolishing by a pattern leaves the calls in the variant trie.

drop_tables(Base) :-
    retractall(usage(Base, _, _)),
    forall(tables(Base, Tables),
           ( forall(trie_gen(Tables, _-Goal), drop_table(Base, Goal)),
             sig_atomic(( retractall(tables(Base, _)), trie_destroy(Tables) ))
           )).

topdown_base:closing(Base, last) :-
    drop_tables(Base).
