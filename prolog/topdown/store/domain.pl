:- module(topdown_domain,
          [ in_domain/3,                % +Base, +State, -Term
            domain_touch/3,             % +Base, +State, -Touch
            domain_state/2,             % +Base, -State
            add_mentions/3,             % +Base, +State, +Terms
            mentioned/3,                % +Base, ?State, -Term
            ground_argument/2,          % +Atom, -Term
            extend_domain/2,            % +Base, :Atoms
            forget_domain/1,            % +Base
            trim_domain/2               % +Base, +State
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/literals', [written_atom/2]).
:- use_module('../language/terms', [has_wildcard/1]).
:- use_module(ancestry, [parents/3, sees/3]).
:- use_module(base, [register/3, set_register/3]).
:- use_module(expansion, [written_literals/3]).
:- use_module(lanes, [state_number/2]).
:- use_module(origins, [written/1]).
:- use_module(rules, [entry/4, known_predicate/3, slot/4]).
:- use_module(thresholds, [threshold/2]).

/** <module> The domain

A variable that nothing binds ranges over the ground terms that are written
as arguments in the statements that a state sees. Few knowledge bases have
such a variable, so the domain is collected when it is first needed, and
kept up to date from then on.
*/

:- meta_predicate extend_domain(+, 3).

topdown_base:state_relation(mention(State, _Term), State).
topdown_base:relation(extends_domain(_State)).
topdown_base:relation(domain(_Hash, _Term, _State)).

%!  in_domain(+Base, +State, -Term) is nondet.

in_domain(Base, State, Term) :-
    collect(Base),
    Base:domain(_, Term, Since),
    sees(Base, State, Since).

%!  domain_touch(+Base, +State, -Touch) is det.
%
%   Touch is State, or an ancestor that has the same domain.

domain_touch(Base, State, Touch) :-
    (   register(Base, domain_collected, 1)
    ->  threshold(domains_walked, Patience),
        same_domain(Base, State, Patience, Touch)
    ;   Touch = State
    ).

% The register knows only the states that are not in forks.
same_domain(Base, State, Patience, Touch) :-
    (   state_number(State, State)
    ->  register(Base, domain_touch, Last),
        (   sees(Base, State, Last)
        ->  Touch = Last
        ;   Touch = State
        )
    ;   Patience > 0,
        \+ Base:extends_domain(State),
        parents(Base, State, [Parent])
    ->  Left is Patience-1,
        same_domain(Base, Parent, Left, Touch)
    ;   Touch = State
    ).

%!  domain_state(+Base, -State) is nondet.
%
%   State adds a term to the domain.

domain_state(Base, State) :-
    collect(Base),
    Base:domain(_, _, State).

collect(Base) :-
    (   register(Base, domain_collected, 1)
    ->  true
    ;   findall(State-Term, known_term(Base, State, Term), Found),
        sort(Found, Terms),
        forall(member(State-Term, Terms), add_term(Base, State, Term)),
        set_register(Base, domain_collected, 1)
    ).

known_term(Base, State, Term) :-
    Base:mention(State, Term).
known_term(Base, State, Term) :-
    known_predicate(Base, _, Predicate),
    slot(Predicate, rule, _, Slot),
    entry(Base, Slot, _, entry(Head, State, Body, Origin)),
    written(Origin),
    written_literals(Base, Body, Literals),
    member(Literal, [pos(Head)|Literals]),
    written_atom(Literal, Atom),
    ground_argument(Atom, Term).

%!  ground_argument(+Atom, -Term) is nondet.
%
%   Writing Atom adds Term to the domain.

ground_argument(-(Atom), Term) :-
    !,
    ground_argument(Atom, Term).
ground_argument(Atom, Term) :-
    compound(Atom),
    arg(_, Atom, Term),
    ground(Term),
    \+ has_wildcard(Term).

add_term(Base, State, Term) :-
    term_hash(Term, Hash),
    (   Base:domain(Hash, Term, Since),
        sees(Base, State, Since)
    ->  true
    ;   sig_atomic(( note_extension(Base, State), assertz(Base:domain(Hash, Term, State)) ))
    ).

note_extension(Base, State) :-
    (   Base:extends_domain(State)
    ->  true
    ;   assertz(Base:extends_domain(State)),
        (   state_number(State, State),
            register(Base, domain_touch, Last),
            Last < State
        ->  set_register(Base, domain_touch, State)
        ;   true
        )
    ).

%!  add_mentions(+Base, +State, +Terms) is det.
%
%   The commands of State are written with Terms.

add_mentions(Base, State, Terms) :-
    forall(member(Term, Terms), assertz(Base:mention(State, Term))),
    (   register(Base, domain_collected, 1)
    ->  forall(member(Term, Terms), add_term(Base, State, Term))
    ;   true
    ).

%!  mentioned(+Base, ?State, -Term) is nondet.

mentioned(Base, State, Term) :-
    Base:mention(State, Term).

%!  extend_domain(+Base, :Atoms) is det.
%
%   call(Atoms, State, Origin, Atom) yields the atoms of new entries.

extend_domain(Base, Atoms) :-
    forall(( register(Base, domain_collected, 1),
             call(Atoms, State, Origin, Atom),
             written(Origin),
             ground_argument(Atom, Term)
           ),
           add_term(Base, State, Term)).

%!  forget_domain(+Base) is det.
%
%   The domain is collected again when it is next needed.

forget_domain(Base) :-
    set_register(Base, domain_collected, 0),
    set_register(Base, domain_touch, 0),
    retractall(Base:domain(_, _, _)),
    retractall(Base:extends_domain(_)).

%!  trim_domain(+Base, +State) is det.
%
%   Forget what State, which is being removed, has added.

trim_domain(Base, State) :-
    (   retract(Base:extends_domain(State))
    ->  retractall(Base:domain(_, _, State))
    ;   true
    ),
    (   register(Base, domain_touch, State)
    ->  Last is State-1,
        set_register(Base, domain_touch, Last)
    ;   true
    ).
