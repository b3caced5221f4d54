:- module(topdown_local,
          [ local/1                     % +Request
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [existence_error/2, permission_error/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/forms', [is_form/2]).
:- use_module('../store/base', [base_create/1, base_destroy/1, register/3, with_base/3]).
:- use_module('../store/lanes', [newest/2, own_state/2, state_number/2]).
:- use_module('../store/origins', [full_origin/2, source_file_name/3]).
:- use_module('../store/states', [resolve_state/3]).
:- use_module('../store/templates', [answer_variables/3]).
:- use_module('../store/warnings', [discard_warnings/1, take_warnings/2]).
:- use_module('../eval/query', [answers/6]).
:- use_module('../eval/tables', [drop_tables/1]).
:- use_module('../update/commit', [configure/2]).
:- use_module('../update/forks', [base_fork/2]).
:- use_module('../update/given', [with_fresh_externals/4, with_given/5]).
:- use_module('../update/review', [review/2]).
:- use_module('../checks/doubts', [is_plainly_sound/2, must_trust/4]).
:- use_module('../checks/notes', [review_names/2]).
:- use_module('../checks/typos', [review_goal/3]).
:- use_module(definitions, [define_external/4]).
:- use_module(goals, [checked_goal/4, originals/3]).
:- use_module(local_updates, [base_syntax/2, given_changes/3, name_sources/1, update/4]).
:- use_module(options, [state_options/3]).
:- use_module(statements, [variable_names/2]).
:- autoload(export_files, [replace_export/3]).
:- autoload(saving, [write_export/2]).
:- autoload(why, [local_explanation/5]).

/** <module> Knowledge bases that Prolog keeps by itself

A request names its state as options.pl describes.
*/

% Bases are used again, so this tells a thread that its tables are of an earlier one.
topdown_base:relation(first_handle(_Number)).

:- thread_local
    asked/2,                            % Base, FirstHandle: this thread may have tables for it
    swept/1.                            % how many had been destroyed when it last looked

%!  local(+Request) is semidet.
%
%   Carry out a request of library(topdown), and print the warnings that it gives.

local(Request) :-
    sweep,
    perform(Request).

perform(create(Semantics, Settings, KB)) :-
    (   Semantics == wf
    ->  sig_atomic(( base_create(KB), with_base(KB, Base, prepare(KB, Base, Settings)) ))
    ;   permission_error(use, semantics, Semantics)
    ).
perform(current(_)) :-
    existence_error(knowledge_base, current).
perform(fork(KB, Fork)) :-
    base_fork(KB, Fork).
perform(review(KB)) :-
    using(KB, Base, review(Base, 1)).
perform(destroy(KB)) :-
    base_destroy(KB).
perform(define(KB, Spec, Closure, Options)) :-
    using(KB, Base, define_external(Base, Spec, Closure, Options)).
perform(how(_, _, _, _, _)) :-
    permission_error(use, predicate, kb_how/3).
perform(update(KB, Update, Heading, State)) :-
    using(KB, Base, update(Base, Update, Heading, State)).
perform(answers(KB, Goal, At, Variables, Answers)) :-
    using(KB, Base, at(At, Base, State, goal_answers(Base, State, Goal, Variables, Answers))).
perform(why(KB, Goal, At, Explanation)) :-
    using(KB, Base, at(At, Base, State, explanation(Base, State, Goal, Explanation))).
perform(save(KB, File)) :-
    with_base(KB, Base,
              ( findall(Source-Name, source_file_name(Base, Source, Name), Files),
                ( register(Base, private, 1) -> Privacy = private ; Privacy = (public) ),
                replace_export(File, Privacy, write_export(Base, Files))
              )).
perform(newest(KB, Number)) :-
    with_base(KB, Base, ( newest(Base, State), state_number(State, Number) )).
perform(states(KB, States)) :-
    with_base(KB, Base, findall(State, described_state(Base, State), States)).

prepare(topdown_kb(Number), Base, Settings) :-
    assertz(Base:first_handle(Number)),
    name_sources(Base),
    maplist(configure(Base), Settings).

described_state(Base, state(Number, Options)) :-
    own_state(Base, State),
    state_number(State, Number),
    state_options(Base, State, Options).

:- meta_predicate
    using(+, -, 0),
    attempt(+, 0, -),
    at(+, +, -, 0).

% The warnings are printed once other threads can go on, since a message hook may do anything.
using(KB, Base, Goal) :-
    with_base(KB, Base, attempt(Base, Goal, Messages)),
    maplist(print_message(warning), Messages).

attempt(Base, Goal, Messages) :-
    Base:first_handle(First),
    (   asked(Base, First)
    ->  true
    ;   assertz(asked(Base, First))
    ),
    catch(Goal, Ball, refuse(Base, Ball)),
    take_warnings(Base, Warnings),
    maplist(message(Base), Warnings, Messages).

message(Base, Warning-Origin, topdown(Warning, Where)) :-
    where(Base, Origin, Where).

refuse(Base, Ball) :-
    discard_warnings(Base),
    (   Ball = error(Formal, Context),
        subsumes_term(topdown(_), Context),
        Context = topdown(Origin),
        where(Base, Origin, Where)
    ->  throw(error(Formal, topdown(Where)))
    ;   throw(Ball)
    ).

% An origin means nothing outside its base, so a message gets the file and the rule instead.
where(Base, Origin, Where) :-
    full_origin(Origin, origin(Source, Line, _, Text, Names, _, _)),
    (   source_file_name(Base, Source, File)
    ->  Where = rule(File, Line, Text, Names)
    ;   Where = goal(Names)
    ).

at(newest, Base, State, Goal) :-
    newest(Base, State),
    call(Goal).
at(at(Reference), Base, State, Goal) :-
    resolve_state(Base, Reference, State),
    call(Goal).
at(given(At, Rules), Base, Given, Goal) :-
    given_changes(Base, Rules, Changes),
    at(At, Base, State, with_given(Base, State, Changes, Given, ( review_names(Base, _), Goal ))).

goal_answers(Base, State, Goal, Variables, Answers) :-
    question(Base, State, Goal, Body, Origin, Originals),
    (   member(Term, Body),
        is_form([], Term)
    ->  answer_variables(Base, Body, Template)
    ;   term_variables(Body, Template)
    ),
    originals(Template, Originals, Variables),
    with_fresh_externals(Base, State, Asked, answers(Base, Asked, Body, Origin, Template, Answers)).

explanation(Base, State, Goal, Explanation) :-
    question(Base, State, Goal, Body, Origin, _),
    local_explanation(Base, State, Body, Origin, Explanation).

question(Base, State, Goal, Body, Origin, Originals) :-
    base_syntax(Base, Syntax),
    checked_goal(Goal, Syntax, Body, Originals),
    variable_names(Body, Names),
    Origin = origin(-1, 1, 1, [], Names, [], []),
    (   is_plainly_sound(Base, Body)
    ->  true
    ;   must_trust(Base, State, Body, Origin),
        review_goal(Base, Body, Origin)
    ).

topdown_base:closing(_, last) :-
    flag(topdown_destroyed, Count, Count+1).

% Only the thread that owns a table can free it.
sweep :-
    get_flag(topdown_destroyed, Count),
    (   swept(Count)
    ->  true
    ;   forall(( asked(Base, First), \+ Base:first_handle(First) ),
               ( drop_tables(Base), retractall(asked(Base, First)) )),
        retractall(swept(_)),
        assertz(swept(Count))
    ).
