:- module(topdown_service,
          [ serve/2                     % +Request, -Reply
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [nth0/3]).
:- use_module(base, [base_create/1, base_destroy/1, with_base/3]).
:- use_module(query, [answers/6]).
:- use_module(shapes, [body_atom/2]).
:- use_module(states, [depth/3, last_join/3, newest/2]).
:- use_module(store, [defined/3]).
:- use_module(tables, [invalidate_tables/1]).
:- use_module(update, [commit/6, commit_run/5, configure/2, undo/2]).
:- autoload(explain, [explain/6]).
:- autoload(ground, [ground_program/5]).
:- autoload(relevance, [relevant_states/6]).
:- autoload(survey, [findings/3, predicates/2, rules_in_force/3]).

/** <module> The requests that Python makes

topdown/engine/store.py is the other end. Python undoes an update that fails.
*/

%!  serve(+Request, -Reply) is det.

serve(echo(Term), Term).
serve(create, Number) :-
    sig_atomic(base_create(topdown_kb(Number))).
serve(destroy(Number), []) :-
    with_base(topdown_kb(Number), Base, invalidate_tables(Base)),
    base_destroy(topdown_kb(Number)).
serve(on(Number, Bytes, Request), Reply) :-
    serve(request(on(Number, Bytes, Request), []), Reply).
serve(request(on(Number, Bytes, Request), Texts), Reply) :-
    limit_memory(Bytes),
    with_base(topdown_kb(Number), Base, on(Request, Texts, Base, Reply)).

limit_memory(Bytes) :-
    (   current_prolog_flag(table_space, Bytes),
        current_prolog_flag(stack_limit, Bytes)
    ->  true
    ;   garbage_collect,
        trim_stacks,
        set_prolog_flag(table_space, Bytes),
        set_prolog_flag(stack_limit, Bytes)
    ).

on(configure(Settings), _, Base, []) :-
    maplist(configure(Base), Settings).
on(commit(Parents, Written), Texts, Base, Unmatched) :-
    maplist(with_text(Texts), Written, Changes),
    commit(Base, [], Parents, Changes, _, Unmatched).
on(commit_run(Source, Line, Count), [Text], Base, []) :-
    commit_run(Base, Text, Source, Line, Count).
on(undo(First), _, Base, []) :-
    (   newest(Base, Newest),
        Newest >= First
    ->  undo(Base, First)
    ;   true
    ).
on(answers(State, goal(Terms, Origin, Template)), _, Base, Rows) :-
    answers(Base, State, Terms, Origin, Template, Answers),
    maplist(row, Answers, Rows).
on(ground(State, Semantics, Question), _, Base, Program) :-
    ground_program(Base, State, Semantics, Question, Program).
on(explain(State, Model, goal(Terms, Origin, _)), _, Base, Steps) :-
    explain(Base, State, Model, Terms, Origin, Steps).
on(relevant(State, Semantics, goal(Terms, Origin, _)), _, Base, States) :-
    relevant_states(Base, State, Semantics, Terms, Origin, States).
on(extent(State), _, Base, [Count, Join]) :-
    depth(Base, State, Count),
    last_join(Base, State, Join).
on(findings(State), _, Base, Findings) :-
    findings(Base, State, Findings).
on(rules(State), _, Base, Rules) :-
    rules_in_force(Base, State, Rules).
on(mentions(Atom), _, Base, Found) :-
    (   ( defined(Base, Atom, _) ; body_atom(Base, Atom) )
    ->  Found = 1
    ;   Found = 0
    ).
on(predicates, _, Base, Predicates) :-
    predicates(Base, Predicates).

% Python decodes flat lists fastest.
row(Values-Truth, [Truth|Values]).

with_text(Texts, Written, Change) :-
    (   Written = facts(Index, Source, Line)
    ->  nth0(Index, Texts, Text),
        Change = facts(Text, Source, Line)
    ;   Change = Written
    ).
