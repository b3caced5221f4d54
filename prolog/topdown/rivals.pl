:- module(topdown_rivals,
          [ watch_rivals/2,             % +Base, :Heads
            rival_atom/5,               % +Base, +State, +Order, ?Predicate, -Atom
            may_conflict/3,             % +Base, +State, ?Predicate
            contested_rule/6            % +Base, +State, -Slot, -Rule, -Retraction, -Literals
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(analyse, [route/3, traits/3]).
:- use_module(base, [register/3, set_register/3]).
:- use_module(domain, [in_domain/3]).
:- use_module(generate, [prepare/2]).
:- use_module(origins, [has_exceptions/1]).
:- use_module(shapes, [body_literals/3]).
:- use_module(standing, [name_value/6, retraction/7]).
:- use_module(states, [before/3, linear/2]).
:- use_module(store,
              [complement/5, entry/4, has_shelf/3, known_predicate/3, opposing_slot/5, slot/4, visible/6]).

/** <module> Finding conflicts that no goal has asked about

Stable models and `check` must know of every conflict. A conflict needs
_rivals_: entries whose heads unify, and neither of which is later than the
other. In a sequence of states, rivals share a state. So the predicates that
have such a pair are noted, from the first search on, and only those are searched.
*/

:- meta_predicate watch_rivals(+, 2).

topdown_base:relation(has_rivals(_Predicate)).

%!  watch_rivals(+Base, :Heads) is det.
%
%   call(Heads, State, Atom) yields the heads of new entries.

watch_rivals(Base, Heads) :-
    forall(( register(Base, watching_rivals, 1),
             call(Heads, State, Atom),
             known_predicate(Base, Atom, Own),
             ( Predicate-Head = Own-Atom ; complement(Base, Own, Atom, Predicate, Head) )
           ),
           note_rivals(Base, Predicate, State, Head)).

note_rivals(Base, Predicate, State, Atom) :-
    (   \+ Base:has_rivals(Predicate),
        \+ \+ same_state(Base, Predicate, State, Atom)
    ->  assertz(Base:has_rivals(Predicate))
    ;   true
    ).

same_state(Base, Predicate, State, Atom) :-
    opposing_slot(Base, Predicate, Atom, Against, Head),
    entry(Base, Against, _, entry(Head, State, _, _)),
    slot(Predicate, rule, pos, For),
    entry(Base, For, _, entry(Atom, State, _, _)).
same_state(Base, Predicate, State, Atom) :-
    slot(Predicate, retraction, Sign, Retractions),
    entry(Base, Retractions, _, entry(Atom, State, _, _)),
    ( Kind = rule ; Kind = reinstatement ),
    slot(Predicate, Kind, Sign, Rules),
    entry(Base, Rules, _, entry(Atom, State, _, _)).

%!  may_conflict(+Base, +State, ?Predicate) is nondet.
%
%   Predicate may have rivals that State sees.

may_conflict(Base, State, Predicate) :-
    (   register(Base, watching_rivals, 1)
    ->  true
    ;   forall(known_predicate(Base, Atom, Each), note_rivals(Base, Each, _, Atom)),
        set_register(Base, watching_rivals, 1)
    ),
    known_predicate(Base, _, Predicate),
    once(( Base:has_rivals(Predicate)
         ; \+ linear(Base, State)
         ; ( slot(Predicate, rule, pos, Slot) ; opposing_slot(Base, Predicate, _, Slot, _) ),
           has_shelf(Base, Slot, background)
         )).

%!  rival_atom(+Base, +State, +Order, ?Predicate, -Atom) is nondet.
%
%   Atom has a rule that may apply, and may have a rule against it as
%   well. If Order is `unordered`, neither rule is later than the other;
%   if `any`, either may be. Off the residual route, a conflict throws.

rival_atom(Base, State, Order, Predicate, Atom) :-
    (   Order == unordered
    ->  may_conflict(Base, State, Predicate)
    ;   true
    ),
    known_predicate(Base, Atom, Predicate),
    findall(Atom-(Body-Origin), rival(Base, State, Order, Predicate, Atom, Body, Origin), Rivals),
    Rivals \== [],
    prepare(Base, Predicate),
    findall(Atom,
            ( member(Atom-(Body-Origin), Rivals),
              narrow(Base, State, Predicate, Body, Origin),
              (   route(Base, Predicate, residual)
              ->  Base:applies(Predicate, pos, State, closed, Atom, 0, _)
              ;   Base:holds(Predicate, State, closed, Atom)
              )
            ),
            Found),
    sort(Found, Atoms),
    member(Atom, Atoms).

rival(Base, State, Order, Predicate, Atom, Body, Origin) :-
    opposing_slot(Base, Predicate, Atom, Against, Head),
    visible(Base, Against, State, history, _, entry(Head, Own, Body, Origin)),
    slot(Predicate, rule, pos, For),
    (   Order == unordered,
        linear(Base, State)
    ->  Other = Own
    ;   true
    ),
    \+ \+ ( visible(Base, For, State, history, _, entry(Atom, Other, _, _)),
            ( Order == any ; unordered(Base, Own, Other) )
          ).

% The rule against usually applies to far fewer atoms than the rules for.
narrow(Base, State, Predicate, Body, Origin) :-
    (   \+ ground(Body),
        traits(Base, Predicate, traits(_, finite))
    ->  Base:body(Body, Predicate, State, open, Origin)
    ;   true
    ).

unordered(Base, One, Other) :-
    \+ before(Base, One, Other),
    \+ before(Base, Other, One).

%!  contested_rule(+Base, +State, -Slot, -Rule, -Retraction, -Literals) is nondet.
%
%   At State, the entries Rule and Retraction both assert and retract a ground
%   rule of Slot whose body is Literals.

contested_rule(Base, State, Slot, entry(Atom, Own, Body, Origin), Retraction, Literals) :-
    may_conflict(Base, State, Predicate),
    slot(Predicate, rule, Sign, Slot),
    retraction(Base, State, current, Slot, Atom, Literals, Retraction),
    arg(2, Retraction, Other),
    (   visible(Base, Slot, State, history, Life, entry(Atom, Own, Body, Origin)),
        Life \== event,
        Life \== background,
        body_literals(Base, Body, Literals)
    ;   slot(Predicate, reinstatement, Sign, Reinstatements),
        Body = since(_, Literals),
        visible(Base, Reinstatements, State, history, _, entry(Atom, Own, Body, Origin))
    ),
    unordered(Base, Own, Other),
    acyclic_term(Atom-Literals),
    term_variables(Atom-Literals, Variables),
    % Unless an instance over new constants is contested, a narrower pair is to blame.
    \+ \+ (   numbervars(Variables, 0, _, [functor_name('$new constant')]),
              name_value(Base, State, Slot, Atom, Literals, 1)
          ;   uneven(Base, Predicate, Atom)
          ),
    once(( maplist(in_domain(Base, State), Variables),
           name_value(Base, State, Slot, Atom, Literals, 1)
         )).

% Some entry for Atom speaks of only a part of its instances.
uneven(Base, Predicate, Atom) :-
    slot(Predicate, Kind, _, Slot),
    entry(Base, Slot, _, entry(Atom, _, _, Origin)),
    ( Kind == reinstatement ; has_exceptions(Origin) ).
