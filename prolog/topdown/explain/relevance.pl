:- module(topdown_relevance,
          [ relevant_states/6           % +Base, +State, +Semantics, +Terms, +Origin, -States
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(rbtrees), [ord_list_to_rbtree/2, rb_lookup/3]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../store/ancestry', [depth/3, last_join/3, linear/2, parents/3, sees/3]).
:- use_module('../store/declarations', [declared/4, taken_at/3, users_name/3]).
:- use_module('../store/domain', [domain_state/2]).
:- use_module('../store/expansion', [body_atom/2, body_literals/3]).
:- use_module('../store/lanes', [own_state/2]).
:- use_module('../store/rules', [known_predicate/3, predicate/3, slot/4]).
:- use_module('../analysis/dependencies', [caller/3, has_property/3]).
:- use_module('../analysis/modes', [binds_all/4]).
:- use_module('../analysis/traits', [is_open/2]).
:- use_module('../compile/generate', [prepare/2]).
:- use_module('../eval/query', [evaluating/4, goal_body/4]).
:- use_module('../eval/validity', [expires/2]).
:- use_module('../stable/critical', [critical_predicate/5]).
:- use_module(needs, [matching_entry/4, needed_patterns/4]).

/** <module> The states that can affect a goal

A state matters if it has an entry that matches a pattern which the goal needs (needs.pl).
*/

%!  relevant_states(+Base, +State, +Semantics, +Terms, +Origin, -States) is det.
%
%   The goal Terms has its parent's answers at each state that State sees, but
%   for the sorted States.

relevant_states(Base, State, Semantics, Terms, Origin, States) :-
    evaluating(Base, State, wf,
               findall(Each, relevant(Base, State, Semantics, Terms, Origin, Each), Found)),
    sort(Found, States).

relevant(Base, Last, Semantics, Terms, Origin, State) :-
    goal_body(Base, Terms, Origin, Body),
    body_literals(Base, Body, Literals),
    findall([pos(Atom)], critical_atom(Base, Last, Semantics, Atom), Critical),
    depth(Base, Last, Depth),
    Steps is Depth+100,                 % A step costs far less than the question that it may spare.
    needed_patterns(Base, [Literals|Critical], Steps, Patterns),
    findall(Found, ( member(Pattern, Patterns), touching(Base, Pattern, Found) ), Touches),
    findall(Parent-true, member(after(Parent), Touches), Expiring),
    sort(Expiring, Distinct),
    ord_list_to_rbtree(Distinct, Parents),
    (   member(at(State), Touches)
    ;   \+ ( Expiring == [], linear(Base, Last) ),
        own_state(Base, State),
        (   last_join(Base, State, State)
        ->  true
        ;   parents(Base, State, [Parent]),
            rb_lookup(Parent, _, Parents)
        )
    ;   declared(Base, Declaration, State, _),      % which may take a name from the library, or supply one
        Declaration \= hide(_, _)
    ;   taken_at(Base, Last, Name/Arity),
        functor(Call, Name, Arity),
        \+ \+ ( member(Literal, Literals), literal_atom(Literal, Call) ; body_atom(Base, Call) ),
        library_state(Base, Last, Call, State)
    ;   ranges(Base, Literals, Patterns),
        domain_state(Base, State)
    ),
    State > 0,
    sees(Base, Last, State).

% At State, Call still goes to the library, of whose answers the patterns know nothing.
library_state(Base, Last, Call, State) :-
    own_state(Base, State),
    (   users_name(Base, State, Call)
    ->  linear(Base, Last),
        sees(Base, Last, State),
        !,
        fail
    ;   true
    ).

critical_atom(Base, State, Semantics, Atom) :-
    Semantics \== wf,
    (   critical_predicate(Base, State, Semantics, Predicate, _)
    ;   caller(Base, Called, Predicate),    % which may compute an atom of a critical predicate
        is_open(Base, Called)
    ),
    known_predicate(Base, Atom, Predicate).

touching(Base, Pattern, Touch) :-
    matching_entry(Base, Pattern, Slot, entry(_, State, _, _)),
    (   Touch = at(State)
    ;   slot(Predicate, _, _, Slot),
        expires(Base, Predicate),
        Touch = after(State)
    ).

ranges(Base, Literals, Patterns) :-
    (   \+ binds_all(Literals, [], nonvar, Literals)
    ;   member(Pattern, Patterns),
        predicate(Base, Pattern, Predicate),
        prepare(Base, Predicate),
        has_property(Base, Predicate, ranges)
    ),
    !.
