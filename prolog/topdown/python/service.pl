:- module(topdown_service,
          [ serve/2                     % +Request, -Reply
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/base', [base_create/1, base_destroy/1, limits/4, with_base/3]).
:- use_module('../store/warnings', [discard_warnings/1, take_warnings/2]).
:- use_module('../update/review', [review/2]).
:- use_module(check_requests, []).
:- use_module(explain_requests, []).
:- use_module(external_requests, []).
:- use_module(graph_requests, []).
:- use_module(question_requests, []).
:- use_module(state_requests, []).
:- use_module(update_requests, []).
:- autoload(library(terms), [term_size/2]).
:- autoload('../api/messages', [worded_error/4, worded_warning/3]).

/** <module> The requests that Python makes

topdown/engine/store.py is the other end. Python undoes an update that fails.
A reply with warnings is warned(Reply, Worded), and an error that has words is
error(Formal, topdown(Worded)); see api/messages.pl.
*/

%!  request(+Request, +Texts, +Base, -Reply) is det.
%
%   Each of the modules of requests adds its own.

:- multifile request/4.

% The last request of a text, so that its review needs no request of its own.
request(reviewed(First, Request), Texts, Base, Reply) :-
    request(Request, Texts, Base, Reply),
    review(Base, First).

%!  serve(+Request, -Reply) is det.

serve(echo(Term), Term).
serve(create, Number) :-
    sig_atomic(base_create(topdown_kb(Number))).
serve(destroy(Number), []) :-
    base_destroy(topdown_kb(Number)).
serve(on(Number, Bytes, Request), Reply) :-
    serve(request(on(Number, Bytes, Request), []), Reply).
serve(request(on(Number, Bytes, Request), Texts), Reply) :-
    limit_memory(Bytes),
    with_base(topdown_kb(Number), Base,
              catch(answer(Request, Texts, Base, Reply), Ball, refuse(Base, Ball))).

answer(Request, Texts, Base, Reply) :-
    request(Request, Texts, Base, Plain),
    take_warnings(Base, Warnings),
    (   Warnings == []
    ->  Reply = Plain
    ;   Reply = warned(Plain, Worded),
        findall(Words, ( member(Warning-Origin, Warnings), worded_warning(Warning, Origin, Words) ), Worded)
    ).

refuse(Base, Ball) :-
    discard_warnings(Base),
    (   Ball = error(Formal, Context),
        nonvar(Formal),
        ( subsumes_term(topdown(_), Context) -> arg(1, Context, Origin) ; Origin = [] ),
        limits(Base, Depth, Digits, Steps),
        worded_error(Formal, Origin, [depth-Depth, digits-Digits, steps-Steps], Worded)
    ->  outline(Formal, Outline),
        throw(error(Outline, topdown(Worded)))
    ;   throw(Ball)
    ).

% The bridge cuts a large exception short, which must not cost the words.
outline(Formal, Outline) :-
    (   term_size(Formal, Cells),
        Cells > 1000
    ->  functor(Formal, Name, Arity),
        functor(Outline, Name, Arity),
        ignore(( arg(1, Formal, Type), atom(Type), arg(1, Outline, Type) ))
    ;   Outline = Formal
    ).

limit_memory(Bytes) :-
    (   current_prolog_flag(table_space, Bytes),
        current_prolog_flag(stack_limit, Bytes)
    ->  true
    ;   garbage_collect,
        trim_stacks,
        set_prolog_flag(table_space, Bytes),
        set_prolog_flag(stack_limit, Bytes),
        Garbage is min(Bytes // 32, 64_000_000),        % is not worth collecting, as it goes with the request
        set_prolog_stack(global, low(Garbage))
    ).
