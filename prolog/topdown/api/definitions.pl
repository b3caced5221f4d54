:- module(topdown_definitions,
          [ define_external/4,          % +Base, +Spec, :Closure, +Options
            hosted_definition/4,        % +Spec, :Closure, +Options, -Definition
            refuse_reentry/0
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module('../store/base', [limits/4]).
:- use_module('../update/supplying', [define_supplier/5]).
:- use_module(data, [data_term/4, must_be_finite/1, text_atom/1]).

/** <module> An agent's own predicates as externals

For the Spec `distance(+,+,-)`, call(Closure, From, To, Miles) is run with its
inputs ground, and each solution is a fact. It runs on the thread that asked.
*/

:- meta_predicate
    define_external(+, +, :, +),
    hosted_definition(+, :, +, -).
:- public closure_supplier/5, serve/2.
:- dynamic hosted/2.                    % Number, supplier(Name, Modes, Closure)
:- thread_local supplying/0.

%!  define_external(+Base, +Spec, :Closure, +Options) is det.
%
%   The only option is pure(Boolean).

define_external(Base, Spec, Closure, Options) :-
    definition(Spec, Closure, Options, Name, Modes, Purity),
    limits(Base, Depth, Digits, _),
    define_supplier(Base, Name, Modes, Purity, closure_supplier(Closure, Depth, Digits)).

%!  hosted_definition(+Spec, :Closure, +Options, -Definition) is det.
%
%   Definition is definition(Name, Modes, Purity, Number), for a knowledge base
%   that Python holds. Its function calls serve/2 with that Number.

hosted_definition(Spec, Closure, Options, definition(Name, Modes, Purity, Number)) :-
    definition(Spec, Closure, Options, Name, Modes, Purity),
    flag(topdown_hosted_definitions, Number, Number+1),
    assertz(hosted(Number, supplier(Name, Modes, Closure))).

serve(rows(Number, Inputs), Rows) :-
    hosted(Number, supplier(Name, Modes, Closure)),
    foldl(argument, Modes, Arguments, Inputs, []),
    Call =.. [Name|Arguments],
    term_variables(Call, Outputs),
    closure_supplier(Closure, 1_000_000, 1_000_000, Call, Atoms),    % Python applies its own limits
    findall(Outputs, member(Call, Atoms), Rows).

argument(+, Input, [Input|Inputs], Inputs).
argument(-, _, Inputs, Inputs).

definition(Spec, Module:Closure, Options, Name, Modes, Purity) :-
    must_be(ground, Spec),
    (   ( compound(Spec) -> compound_name_arguments(Spec, Name, Modes) ; Name-Modes = Spec-[] ),
        text_atom(Name),
        forall(member(Mode, Modes), memberchk(Mode, [+, -])),
        Atom =.. [Name|Modes],
        \+ ( builtin(Atom, Kind, _, _, _), Kind \== library ),
        \+ reserved(Atom, _)
    ->  true
    ;   domain_error(external_spec, Spec)
    ),
    must_be(atom, Module),
    must_be(callable, Closure),
    must_be(list, Options),
    foldl(option_purity, Options, impure, Purity).

option_purity(Option, _, Purity) :-
    must_be(ground, Option),
    (   memberchk(Option-Purity, [pure(true)-pure, pure(false)-impure])
    ->  true
    ;   domain_error(kb_define_option, Option)
    ).

closure_supplier(Closure, Depth, Digits, Call, Atoms) :-
    Call =.. [_|Arguments],
    Goal =.. [call, Closure|Arguments],
    setup_call_cleanup(assertz(supplying), findall(Call, Goal, Found), retractall(supplying)),
    maplist(checked(Depth, Digits), Found, Atoms).

checked(Depth, Digits, Found, Atom) :-
    must_be_finite(Found),
    (   ground(Found)
    ->  data_term(Found, Depth, Digits, Atom)
    ;   domain_error(external_answer, Found)
    ).

%!  refuse_reentry is det.
%
%   @error permission_error(reenter, knowledge_base, external) while this thread
%   runs a closure, since the question that called it is half done.

refuse_reentry :-
    (   supplying
    ->  throw(error(permission_error(reenter, knowledge_base, external), _))
    ;   true
    ).
