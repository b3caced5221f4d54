:- module(topdown_recall,
          [ recalled/5,                 % +Base, +Serial, +State, +Terms, +Origin
            remember/3                  % +Base, +State, -Serial
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../store/ancestry', [sees/3]).
:- use_module('../store/base', [cache/2, next_number/3, register/3]).
:- use_module('../store/declarations', [declared/4]).
:- use_module('../store/domain', [domain_touch/3]).
:- use_module('../store/expansion', [body_literals/3]).
:- use_module('../eval/query', [evaluating/4, goal_body/4]).
:- use_module('../eval/reuse', [reading/2, same_answers/5]).
:- use_module('../eval/tables', [has_tables/1]).

/** <module> Long lists of answers that Python already has

Sending many answers costs as much as finding them. So Python keeps its last
long list under a _serial_ number, and asks whether it is still right.
*/

% Answered is Cache-Reading (reuse.pl). The trie Cache tells one lifetime of the tables from another.
topdown_base:state_relation(answered(State, _Serial, _Answered), State).

%!  remember(+Base, +State, -Serial) is semidet.
%
%   A goal has just been answered at State. Fails if its tables are gone already.

remember(Base, State, Serial) :-
    has_tables(Base),
    reading(Base, Reading),
    cache(Base, Cache),
    next_number(Base, serials, Serial),
    Old is Serial-8,
    retractall(Base:answered(_, Old, _)),
    assertz(Base:answered(State, Serial, Cache-Reading)).

%!  recalled(+Base, +Serial, +State, +Terms, +Origin) is semidet.
%
%   The goal Terms has at State the answers that it had under Serial.

recalled(Base, Serial, State, Terms, Origin) :-
    \+ \+ Base:answered(_, Serial, _),
    \+ \+ evaluating(Base, State, wf, unchanged(Base, Serial, State, Terms, Origin)).

unchanged(Base, Serial, State, Terms, Origin) :-
    goal_body(Base, Terms, Origin, Body),
    body_literals(Base, Body, Literals),
    cache(Base, Cache),
    Base:answered(Earlier, Serial, Cache-Reading),
    sees(Base, State, Earlier),
    !,
    same_names(Base, Earlier, State),
    forall(( member(Literal, Literals), literal_atom(Literal, Atom) ),
           same_answers(Base, Reading, Atom, Earlier, State)),
    (   Earlier == State
    ->  true
    ;   asserta(Base:answered(State, Serial, Cache-Reading))
    ).

% The goal itself may range over the domain, or call the library.
same_names(Base, Earlier, State) :-
    (   register(Base, domain_collected, 1)
    ->  domain_touch(Base, State, Touch),
        sees(Base, Earlier, Touch)
    ;   true
    ),
    \+ ( declared(Base, _, Since, _), sees(Base, State, Since), \+ sees(Base, Earlier, Since) ).
