:- module(topdown_support,
          [ link_support/1              % +Base
          ]).
:- set_module(base(system)).
:- use_module('../store/ancestry', [before/3, sees/3]).
:- use_module('../store/declarations', [external_modes/4]).
:- use_module('../store/retraction', [in_force/6, withdrawn/5]).
:- use_module('../compile/code', [applies/7]).
:- use_module('../compile/generate', [compile_call/2]).
:- use_module('../compile/order', [is_wide/1]).
:- use_module(aggregation, [aggregate/4, aggregate_value/6, completed/4, recursive_aggregate/6]).
:- use_module(best, [beside_best/3, best/5, best_so_far/5, improves/5]).
:- use_module(budget, [count_answer/2, count_call/2, count_found/2, count_scan/3]).
:- use_module(cache, [cached/5]).
:- use_module(certainty, [certain/5]).
:- use_module(decided, [decided/4]).
:- use_module(externals, [external_answer/3]).
:- use_module(interpreter, [attempt/3, finish/2, test_or_blame/3]).
:- use_module(recursions,
              [ by_tables/5, kept/6, runs_away/5, sample/3, saturated/4, saturated_answer/4, searched/4,
                with_cache/6, with_sampler/7
              ]).
:- use_module(residual, [value/5]).
:- use_module(tables, [tabled/2]).
:- use_module(validity, [key/4]).

/** <module> What generated code may call

A base inherits the predicates of this module, so the compiler can write their
names without importing the evaluator.
*/

:- public overridden_or_conflict/5, supplied/4.

%!  link_support(+Base) is det.

link_support(Base) :-
    (   import_module(Base, topdown_support)
    ->  true
    ;   add_import_module(Base, topdown_support, start)
    ).

% A rule for Atom of the state Own has met a rule against it. This fails if a later one overrides it.
overridden_or_conflict(Base, Predicate, State, Atom, Own) :-
    \+ ( applies(Base, Predicate, neg, State, Atom, Own, applied(_, Later, _, _, true)),
         before(Base, Own, Later)
       ),
    throw(topdown_conflict(Predicate)).

% An implicit rule outlives a declaration that is undone.
supplied(Base, State, Atom, Modes) :-
    \+ ( external_modes(Base, Atom, Declared, _), Declared \== Modes ),
    external_answer(Base, State, Atom).
