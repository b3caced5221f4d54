:- module(topdown_code,
          [ holds/4,                    % +Base, +Predicate, +State, ?Atom
            applies/7,                  % +Base, +Predicate, ?Sign, +State, ?Atom, +Floor, ?Applied
            run_body/6,                 % +Base, ?Body, +Owner, +State, +Mode, +Origin
            residue/4,                  % +Base, +Body, +Owner, ?Literals
            run_code/2,                 % +Base, +Goal
            entry_point/1,              % ?Head
            add_clause/3,               % +Base, +Owner, +Clause
            add_procedure/3,            % +Base, +Owner, +Clauses
            auxiliary/6,                % +Base, +Owner, +Role, +Arguments, +Code, -Goal
            procedure_name/4,           % +Base, +Owner, +Words, -Name
            code_listing/2,             % +Base, -Text
            remove_code/2,              % +Base, ?Owner
            conjunction/2               % +Goals, -Code
          ]).
:- use_module(library(apply), [exclude/3]).
:- autoload(library(listing), [portray_clause/1]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../store/base', [next_number/3, set_register/3]).
:- use_module('../store/expansion', [hidden_role/3]).
:- use_module('../store/rules', [known_predicate/3]).

/** <module> Where generated code is kept, and the ways into it

Generated code lives in the module of its base. Most of it is _procedures_: static
predicates that call each other directly. The rest of the engine comes in through
a few dynamic _entry points_, which get a clause for each kind of call when they
first meet it (generate.pl).

Each piece has an _owner_, a predicate or `goal`, and goes when the owner's analysis does.
Code calls back into the evaluator only through the names that eval/support.pl offers.
*/

topdown_base:relation(code(_Owner, _Piece)).
topdown_base:relation(Head) :-
    entry_point(Head).

%!  entry_point(?Head) is nondet.

entry_point(holds(_Predicate, _State, _Mode, _Atom)).
entry_point(derive(_Predicate, _State, _Mode, _Atom)).
entry_point(applies(_Predicate, _Sign, _State, _Mode, _Atom, _Floor, _Applied)).
entry_point(body(_Body, _Owner, _State, _Mode, _Origin)).
entry_point(residue(_Body, _Owner, _Literals)).

%!  holds(+Base, +Predicate, +State, ?Atom) is nondet.
%
%   The ground Atom is true; or, on the residual route, is not known to be false.
%   An instance may come more than once.

holds(Base, Predicate, State, Atom) :-
    Base:holds(Predicate, State, closed, Atom).

%!  applies(+Base, +Predicate, ?Sign, +State, ?Atom, +Floor, ?Applied) is nondet.
%
%   A rule for (`pos`) or against (`neg`) Atom is in force, and has a body that
%   is not known to be false. One against is no older than the state Floor.
%   Applied is applied(Slot, RuleState, Body, Origin, Force), with Force as in in_force/6.
%   For the twin of a functional rule, Slot is replacing(Slot, Head).

applies(Base, Predicate, Sign, State, Atom, Floor, Applied) :-
    Base:applies(Predicate, Sign, State, closed, Atom, Floor, Applied).

%!  run_body(+Base, ?Body, +Owner, +State, +Mode, +Origin) is nondet.
%
%   The body term Body is not known to be false. See order.pl for Mode.

run_body(Base, Body, Owner, State, Mode, Origin) :-
    Base:body(Body, Owner, State, Mode, Origin).

%!  residue(+Base, +Body, +Owner, ?Literals) is semidet.
%
%   Literals (bodies.pl) are those that running Body cannot decide.

residue(Base, Body, Owner, Literals) :-
    Base:residue(Body, Owner, Literals).

%!  run_code(+Base, +Goal) is nondet.

run_code(Base, Goal) :-
    Base:Goal.

%!  add_clause(+Base, +Owner, +Clause) is det.
%
%   Put Clause before the others of its dynamic predicate.

add_clause(Base, Owner, Clause) :-
    optimised(( asserta(Base:Clause, Reference), assertz(Base:code(Owner, clause(Reference))) )).

%!  add_procedure(+Base, +Owner, +Clauses) is det.
%
%   Clauses, each Head :- Code, are all of a new procedure. There is at least one.

add_procedure(Base, Owner, Clauses) :-
    Clauses = [(Head :- _)|_],
    functor(Head, Name, Arity),
    optimised(( assertz(Base:code(Owner, procedure(Name, Arity))),
                assert_all(Clauses, Base),
                compile_predicates([Base:Name/Arity])
              )).

assert_all([], _).
assert_all([Clause|Clauses], Base) :-
    assertz(Base:Clause),
    assert_all(Clauses, Base).

% The flag has arithmetic compiled. A timeout must not leave code that has no owner.
optimised(Goal) :-
    current_prolog_flag(optimise, Old),
    setup_call_cleanup(set_prolog_flag(optimise, true), sig_atomic(Goal), set_prolog_flag(optimise, Old)).

%!  auxiliary(+Base, +Owner, +Role, +Arguments, +Code, -Goal) is det.
%
%   Goal calls a new procedure over Arguments, whose one clause runs Code.

auxiliary(Base, Owner, Role, Arguments, Code, Goal) :-
    next_number(Base, auxiliaries(Owner), Number),
    procedure_name(Base, Owner, [Role, Number], Name),
    Goal =.. [Name|Arguments],
    add_procedure(Base, Owner, [(Goal :- Code)]).

%!  procedure_name(+Base, +Owner, +Words, -Name) is det.
%
%   Name is like 'tax/2 +-'. The user's part is quoted, so no two owners share a name.

procedure_name(Base, Owner, Words, Name) :-
    (   Owner == goal
    ->  Own = goal
    ;   hidden_role(Base, Owner, _)
    ->  atom_concat(form, Owner, Own)
    ;   known_predicate(Base, Atom, Owner),
        ( Atom = -(Positive) -> Sign = (-) ; Sign-Positive = ''-Atom ),
        functor(Positive, Functor, Arity),
        format(atom(Own), '~w~q/~d', [Sign, Functor, Arity])
    ),
    atomic_list_concat([Own|Words], ' ', Name).

%!  code_listing(+Base, -Text) is det.
%
%   Text has the clauses of every procedure, each after those that it calls.

code_listing(Base, Text) :-
    with_output_to(atom(Text), forall(Base:code(_, procedure(Name, Arity)), list_procedure(Base, Name, Arity))).

list_procedure(Base, Name, Arity) :-
    functor(Head, Name, Arity),
    forall(clause(Base:Head, Code), portray_clause((Head :- Code))),
    nl.

%!  remove_code(+Base, ?Owner) is det.

remove_code(Base, Owner) :-
    forall(Base:code(Owner, Piece), sig_atomic(remove_piece(Base, Owner, Piece))).

remove_piece(Base, Owner, Piece) :-
    (   Piece = procedure(Name, Arity)
    ->  abolish(Base:Name/Arity),
        set_register(Base, auxiliaries(Owner), 0)
    ;   Piece = clause(Reference),
        erase(Reference)
    ),
    once(retract(Base:code(Owner, Piece))).

topdown_base:closing(Base, last) :-
    remove_code(Base, _).

%!  conjunction(+Goals, -Code) is det.

conjunction(Goals, Code) :-
    exclude(==(true), Goals, Needed),
    (   Needed == []
    ->  Code = true
    ;   comma_list(Code, Needed)
    ).
