:- module(topdown_base,
          [ base_create/1,              % -Handle
            add_handle/2,               % +Base, -Handle
            base_destroy/1,             % +Handle
            with_base/3,                % +Handle, -Base, :Goal
            current_handle/2,           % +Base, -Number
            forget_state/2,             % +Base, +State
            register_key/1,             % ?Key
            cache/2,                    % +Base, -Trie
            renew_cache/1,              % +Base
            declare/2,                  % +Base, +Head
            register/3,                 % +Base, +Key, -Value
            register_test/4,            % +Base, +Key, ?Value, -Goal
            set_register/3,             % +Base, +Key, +Value
            next_number/3,              % +Base, +Counter, -Number
            limits/4,                   % +Base, -Depth, -Digits, -Steps
            set_limit/3                 % +Base, +Name, +Value
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(error), [existence_error/2, must_be/2, type_error/2]).

/** <module> The home of one knowledge base

A _base_ is a module that holds the entries of one knowledge base and the
code generated for them, with a trie of integer _registers_. Users get a
handle, topdown_kb(Number), which is never issued twice. A fork is one more
handle on the same base (lanes.pl). Modules cannot be deleted, so emptied ones
are kept for the next base.
*/

:- meta_predicate
    with_base(+, -, 0),
    in_turn(+, 0),
    as_current(+, +, 0).

:- dynamic
    home/2,                             % Number, Base
    vacant/1.                           % Base

:- multifile
    relation/1,
    state_relation/2,
    handle_relation/3,
    closing/2.

%!  relation(?Head) is nondet.
%
%   Head is a dynamic predicate of every base. Each module adds its own.

relation(registers(_)).
relation(declared(_)).
relation(cache(_)).
relation(limits(_Depth, _Digits, _Steps)).
relation(forget_state(_)).
relation(Head) :-
    (   state_relation(Head, _)
    ;   handle_relation(Name, Arity, _),
        functor(Head, Name, Arity)
    ).

%!  state_relation(?Head, ?State) is nondet.
%
%   As relation/1. The clauses for State go when it is removed.

%!  handle_relation(?Name, ?Arity, ?Position) is nondet.
%
%   As relation/1, for facts with the number of a handle at Position. A fork gets
%   a copy of them, and they go with their handle.

%!  closing(+Base, +Which) is nondet.
%
%   Each clause is run as the current handle is closed. Which is `last` if
%   the base goes with it, and otherwise `shared`.

%!  base_create(-Handle) is det.
%
%   Handle names a new, empty base.

base_create(Handle) :-
    (   retract(vacant(Base))
    ->  true
    ;   flag(topdown_modules, Count, Count+1),
        atom_concat(topdown_kb_, Count, Base),
        set_module(Base:base(system))
    ),
    forall(relation(Head), retractall(Base:Head)),
    add_forgetting(Base),
    maplist(default_limit, [depth, digits, steps], [Depth, Digits, Steps]),
    assertz(Base:limits(Depth, Digits, Steps)),
    trie_new(Registers),
    assertz(Base:registers(Registers)),
    add_handle(Base, Handle),
    Handle = topdown_kb(Number),
    set_register(Base, handle, Number).

%!  add_handle(+Base, -Handle) is det.
%
%   Handle is one more for Base, with the facts of the current one.

add_handle(Base, topdown_kb(Number)) :-
    flag(topdown_bases, Last, Last+1),
    Number is Last+1,
    next_number(Base, handles, _),
    current_handle(Base, Current),
    forall(( handle_fact(Current, Position, Fact), Base:Fact ),
           ( duplicate_term(Fact, Copy), setarg(Position, Copy, Number), assertz(Base:Copy) )),
    assertz(home(Number, Base)).

handle_fact(Number, Position, Fact) :-
    handle_relation(Name, Arity, Position),
    functor(Fact, Name, Arity),
    arg(Position, Fact, Number).

%!  base_destroy(+Handle) is det.
%
%   Free whatever Handle alone has. It is no longer valid.

base_destroy(Handle) :-
    with_base(Handle, Base, sig_atomic(close_handle(Base))).

close_handle(Base) :-
    current_handle(Base, Number),
    retractall(home(Number, _)),
    register(Base, handles, Count),
    (   Count =:= 1
    ->  forall(closing(Base, last), true),
        vacate(Base)
    ;   Left is Count-1,
        set_register(Base, handles, Left),
        forall(closing(Base, shared), true),
        forall(handle_fact(Number, _, Fact), retractall(Base:Fact))
    ).

vacate(Base) :-
    forall(Base:declared(Head), retractall(Base:Head)),
    forall(Base:registers(Registers), trie_destroy(Registers)),
    forall(relation(Head), retractall(Base:Head)),
    assertz(vacant(Base)).

%!  with_base(+Handle, -Base, :Goal) is semidet.
%
%   Run Goal once with Handle as the _current_ one, while no other thread uses its base.
%
%   @error existence_error(knowledge_base, Handle) once it is destroyed.

with_base(Handle, Base, Goal) :-
    handle_base(Handle, Base),
    in_turn(Base, as_current(Handle, Base, Goal)).

% If a time limit strikes while with_mutex/2 waits, that loses the exception and runs its goal unlocked.
in_turn(Mutex, Goal) :-
    (   setup_call_cleanup(mutex_trylock(Mutex), ( Goal -> Held = true ; Held = false ), mutex_unlock(Mutex))
    ->  Held == true
    ;   sleep(0.001),
        in_turn(Mutex, Goal)
    ).

as_current(Handle, Base, Goal) :-
    handle_base(Handle, Base),
    Handle = topdown_kb(Number),
    set_register(Base, handle, Number),
    call(Goal).

handle_base(Handle, Base) :-
    (   Handle = topdown_kb(Number),
        integer(Number)
    ->  (   home(Number, Home)
        ->  Base = Home
        ;   existence_error(knowledge_base, Handle)
        )
    ;   must_be(ground, Handle),
        type_error(knowledge_base, Handle)
    ).

%!  current_handle(+Base, -Number) is det.

current_handle(Base, Number) :-
    register(Base, handle, Number).

%!  forget_state(+Base, +State) is det.
%
%   Remove the clauses of each state_relation/2 for State.

forget_state(Base, State) :-
    Base:forget_state(State).

% It runs for every question with given rules, so it is compiled.
add_forgetting(Base) :-
    findall(Each-( \+ Head -> true ; retractall(Head) ), state_relation(Head, Each), Steps),
    foldl(conjoin_step(State), Steps, true, Body),
    assertz(Base:(forget_state(State) :- Body)).

conjoin_step(State, State-Step, Rest, (Step, Rest)).

%!  declare(+Base, +Head) is det.
%
%   Make the most general term Head a dynamic predicate that is emptied with Base.

declare(Base, Head) :-
    retractall(Base:Head),
    assertz(Base:declared(Head)).

%!  register_key(?Key) is nondet.
%
%   Key names a register.

register_key(predicates).               % the counters of next_number/3
register_key(partitions).
register_key(templates).
register_key(components).
register_key(sources).
register_key(lanes).
register_key(serials).
register_key(handles).                  % how many are open
register_key(handle).                   % the current one
register_key(newest(_Handle)).          % its last state
register_key(line).                     % the last state of the plain sequence from state 0
register_key(trunk_tip).                % the last state of the trunk, if it is beyond the line
register_key(touch(_Predicate, _Chain)).    % the last state there with an entry for it
register_key(mark(_Predicate, _Chain)).     % the last state there that archived an entry of it
register_key(facts(_Predicate)).        % how many it has had
register_key(passing(_Predicate)).      % the most events or given facts that it has had at once
register_key(edits(_Predicate)).        % how often a change to it has outdated its code
register_key(auxiliaries(_Owner)).      % how many such procedures it has
register_key(horizon).                  % the last state of the trunk that the present question sees
register_key(assumed).                  % the last state of the trunk that code takes to be seen
register_key(reading).                  % the number of the present question's reads
register_key(kept_nodes).               % the size of the searches in the cache
register_key(sees_marks).               % a state that need not look in the archive
register_key(idle_state).               % a given state that is empty, and can be used again
register_key(domain_touch).             % the last state that added to the domain
register_key(generation).               % of the tables
register_key(drop_conflicts).           % switches, which are 0 or 1
register_key(has_code).                 % or once had
register_key(asked_early).              % a question has not seen what code took to be seen
register_key(has_descents).             % some recursion runs as plain Prolog
register_key(domain_collected).
register_key(watching_conflicts).
register_key(needs_certainty).          % some code of this strategy has taken atoms for certain
register_key(other_strategy).           % has made some of the tables
register_key(busy).                     % an evaluation has started and not ended

%!  register(+Base, +Key, -Value:integer) is det.
%
%   Value is what the register Key holds; 0 if it was never set.

register(Base, Key, Value) :-
    Base:registers(Registers),
    (   trie_lookup(Registers, Key, Found)
    ->  Value = Found
    ;   Value = 0
    ).

%!  register_test(+Base, +Key, ?Value, -Goal) is det.
%
%   Goal, for a clause of Base, is true if the register Key has been set to Value.

register_test(Base, Key, Value, trie_lookup(Registers, Key, Value)) :-
    Base:registers(Registers).

%!  set_register(+Base, +Key, +Value:integer) is det.

set_register(Base, Key, Value) :-
    Base:registers(Registers),
    (   Value == 0,
        compound(Key)                   % there are ever new ones, of handles and of chains
    ->  ignore(trie_delete(Registers, Key, _))
    ;   trie_update(Registers, Key, Value)
    ).

%!  next_number(+Base, +Counter, -Number) is det.
%
%   Advance the register Counter to Number.

next_number(Base, Counter, Number) :-
    register(Base, Counter, Last),
    Number is Last+1,
    set_register(Base, Counter, Number).

%!  cache(+Base, -Trie) is semidet.
%
%   Trie is for results that live as long as the tables do.

cache(Base, Trie) :-
    Base:cache(Trie).

%!  renew_cache(+Base) is det.

renew_cache(Base) :-
    forall(retract(Base:cache(Old)), trie_destroy(Old)),
    trie_new(Trie),
    assertz(Base:cache(Trie)).

%!  limits(+Base, -Depth, -Digits, -Steps) is det.
%!  set_limit(+Base, +Name, +Value) is det.
%
%   These bound the `depth` of terms, the `digits` of integers and the `steps` of budget.pl.

limits(Base, Depth, Digits, Steps) :-
    Base:limits(Depth, Digits, Steps).

set_limit(Base, Name, Value) :-
    Old = limits(_, _, _),
    Base:Old,
    with_limit(Name, Value, Old, New),
    sig_atomic(( retractall(Base:Old), assertz(Base:New) )).

with_limit(depth, Depth, limits(_, Digits, Steps), limits(Depth, Digits, Steps)).
with_limit(digits, Digits, limits(Depth, _, Steps), limits(Depth, Digits, Steps)).
with_limit(steps, Steps, limits(Depth, Digits, _), limits(Depth, Digits, Steps)).

default_limit(depth, 1_000).
default_limit(digits, 100_000).
default_limit(steps, 3_000_000).
