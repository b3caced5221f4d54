:- module(topdown_code,
          [ holds/4,                    % +Base, +Predicate, +State, ?Atom
            derive/4,                   % +Base, +Predicate, +State, ?Atom
            memoises/3,                 % +Base, +Predicate, -Component
            remove_predicate_code/2,    % +Base, ?Predicate
            advance/9,                  % +Base, +Predicate, +Bound, +Level, +Rules, +State, +Seed, +Seen, -To
            explore/5,                  % +Search, +From, +Depth, +Seen, +Waiting
            applies/7,                  % +Base, +Predicate, ?Sign, +State, ?Atom, +Floor, ?Applied
            run_body/6,                 % +Base, ?Body, +Owner, +State, +Mode, +Origin
            residue/4,                  % +Base, +Body, +Owner, ?Literals
            run_code/2,                 % +Base, +Goal
            add_code/2,                 % +Base, +Clause
            add_first_code/2,           % +Base, +Clause
            remove_code/2               % +Base, +Head
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(inlining, [inline_lookups/3]).

/** <module> The one way in to generated code

Generated clauses live in the base, in the relations below. generate.pl says
what they look like. They call back into the evaluator only through the names
that eval/support.pl offers.
*/

topdown_base:relation(body(_Body, _Owner, _State, _Mode, _Origin)).
topdown_base:relation(residue(_Body, _Owner, _Literals)).
topdown_base:relation(Head) :-
    predicate_relation(Head).

% The first argument of each is a predicate.
predicate_relation(holds(_, _State, _Mode, _Atom)).
predicate_relation(inline(_, _State, _Mode, _Atom, _Origin)).
predicate_relation(derive(_, _State, _Mode, _Atom)).
predicate_relation(memoises(_, _Component)).
predicate_relation(derive_finally(_, _State, _Mode, _Atom)).
predicate_relation(may_derive(_, _State, _Mode, _Atom, _Strategy)).
predicate_relation(applies(_, _Sign, _State, _Mode, _Atom, _Floor, _Applied)).
predicate_relation(method(_, _Ground, _Method)).
predicate_relation(advance(_, _Bound, _From, _Rules, _State, _Seed, _To)).
predicate_relation(read_by(_, _Bound, _Fact, _Node)).
predicate_relation(descend(_, _Bound, _Atom, _Rules, _State, _Sampler)).

%!  holds(+Base, +Predicate, +State, ?Atom) is nondet.
%
%   The ground Atom is true; or, on the residual route, is not known to be false.

holds(Base, Predicate, State, Atom) :-
    Base:holds(Predicate, State, closed, Atom).

%!  derive(+Base, +Predicate, +State, ?Atom) is nondet.
%!  memoises(+Base, +Predicate, -Component) is semidet.
%
%   If Predicate _memoises_, holds/4 is a record of what derive/4 finds, less the repeats.

derive(Base, Predicate, State, Atom) :-
    Base:derive(Predicate, State, closed, Atom).

memoises(Base, Predicate, Component) :-
    Base:memoises(Predicate, Component).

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

%!  advance(+Base, +Predicate, +Bound, +Level, +Rules, +State, +Seed, +Seen, -To) is nondet.
%
%   A rule leads from a node of Level to the node To (factoring.pl), which is new to the trie Seen.

advance(Base, Predicate, Bound, Level, Rules, State, Seed, Seen, To) :-
    member(From, Level),
    Base:advance(Predicate, Bound, From, Rules, State, Seed, To),
    trie_insert(Seen, To, true).

%!  explore(+Search, +From, +Depth, +Seen, +Waiting) is failure.
%
%   As advance/9, and on from each new node, depth first. Those that are further than Depth go to the
%   trie Waiting. Search is search(Base, Predicate, Bound, Rules, State, Seed).

explore(Search, From, Depth, Seen, Waiting) :-
    Search = search(Base, Predicate, Bound, Rules, State, Seed),
    Base:advance(Predicate, Bound, From, Rules, State, Seed, To),
    trie_insert(Seen, To, true),
    (   Depth > 0
    ->  Left is Depth-1,
        explore(Search, To, Left, Seen, Waiting)
    ;   trie_insert(Waiting, To),
        fail
    ).

%!  run_code(+Base, +Goal) is nondet.

run_code(Base, Goal) :-
    Base:Goal.

%!  add_code(+Base, +Clause) is det.
%!  add_first_code(+Base, +Clause) is det.
%
%   Add Clause after, or before, those of its relation, with arithmetic compiled.

add_code(Base, Clause) :-
    inline_lookups(Base, Clause, Inlined),
    optimised(assertz(Base:Inlined)).

add_first_code(Base, Clause) :-
    inline_lookups(Base, Clause, Inlined),
    optimised(asserta(Base:Inlined)).

optimised(Goal) :-
    current_prolog_flag(optimise, Old),
    setup_call_cleanup(set_prolog_flag(optimise, true), Goal, set_prolog_flag(optimise, Old)).

%!  remove_code(+Base, +Head) is det.

remove_code(Base, Head) :-
    retractall(Base:Head).

%!  remove_predicate_code(+Base, ?Predicate) is det.

remove_predicate_code(Base, Predicate) :-
    forall(( predicate_relation(Head), arg(1, Head, Predicate) ), remove_code(Base, Head)).
