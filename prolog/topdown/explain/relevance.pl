:- module(topdown_relevance,
          [ relevant_states/6,          % +Base, +State, +Semantics, +Terms, +Origin, -States
            pattern/2                   % +Atom, -Pattern
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(rbtrees), [ord_list_to_rbtree/2, rb_lookup/3]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../store/ancestry', [last_join/3, parents/3, sees/3]).
:- use_module('../store/declarations', [declared/4]).
:- use_module('../store/domain', [domain_state/2]).
:- use_module('../store/expansion', [body_literals/3, implicit_rule/4]).
:- use_module('../store/lanes', [own_state/2]).
:- use_module('../store/rules', [complement/5, entry/4, known_predicate/3, predicate/3, slot/4]).
:- use_module('../analysis/dependencies', [caller/3, has_property/3]).
:- use_module('../analysis/graphs', [closure/3]).
:- use_module('../analysis/modes', [binds_all/4]).
:- use_module('../analysis/traits', [is_open/2]).
:- use_module('../compile/generate', [prepare/2]).
:- use_module('../eval/query', [evaluating/4, goal_body/4]).
:- use_module('../eval/validity', [expires/2]).
:- use_module('../stable/critical', [critical_predicate/5]).
:- use_module(interpretations, [competing_atom/4]).

/** <module> The states that can affect a goal

We follow the goal through the rules of all states, without evaluating
anything, as _patterns_: atoms whose arguments are constants or unknown. A state
matters if it has an entry that matches a pattern.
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
    findall(Root, ( root(Base, Last, Semantics, Literals, Atom), pattern(Atom, Root) ), Roots),
    closure(needs(Base), Roots, Patterns),
    findall(Found, ( member(Pattern, Patterns), touching(Base, Pattern, Found) ), Touches),
    findall(Parent-true, member(after(Parent), Touches), Expiring),
    sort(Expiring, Distinct),
    ord_list_to_rbtree(Distinct, Parents),
    (   member(at(State), Touches)
    ;   own_state(Base, State),
        (   last_join(Base, State, State)
        ->  true
        ;   parents(Base, State, [Parent]),
            rb_lookup(Parent, _, Parents)
        )
    ;   declared(Base, Declaration, State, _),      % which may take a name from the library, or supply one
        Declaration \= hide(_, _)
    ;   ranges(Base, Literals, Patterns),
        domain_state(Base, State)
    ),
    State > 0,
    sees(Base, Last, State).

root(_, _, _, Literals, Atom) :-
    member(Literal, Literals),
    literal_atom(Literal, Atom).
root(Base, State, Semantics, _, Atom) :-
    Semantics \== wf,
    (   critical_predicate(Base, State, Semantics, Predicate, _)
    ;   caller(Base, Called, Predicate),    % which may compute an atom of a critical predicate
        is_open(Base, Called)
    ),
    known_predicate(Base, Atom, Predicate).

%!  pattern(+Atom, -Pattern) is det.
%
%   Pattern is Atom with a new variable for each argument that is not a constant.

pattern(-(Atom), -(Pattern)) :-
    !,
    pattern(Atom, Pattern).
pattern(Atom, Pattern) :-
    Atom =.. [Name|Arguments],
    maplist(constant, Arguments, Constants),
    Pattern =.. [Name|Constants].

constant(Argument, Constant) :-
    (   atomic(Argument),
        \+ string(Argument)
    ->  Constant = Argument
    ;   true
    ).

needs(Base, Pattern, Need) :-
    (   matching(Base, Pattern, _, rule, entry(_, _, Body, _))
    ;   predicate(Base, Pattern, Predicate),
        implicit_rule(Base, Predicate, Pattern, Body)
    ),
    body_literals(Base, Body, Literals),
    member(Literal, Literals),
    literal_atom(Literal, Atom),
    pattern(Atom, Need).

matching(Base, Pattern, Predicate, Kind, Entry) :-
    predicate(Base, Pattern, Own),
    (   Predicate = Own,
        competing_atom(Base, Own, Pattern, Atom)
    ;   complement(Base, Own, Pattern, Predicate, Atom),
        Sign = pos
    ),
    slot(Predicate, Kind, Sign, Slot),
    Entry = entry(Atom, _, _, _),
    entry(Base, Slot, _, Entry).

touching(Base, Pattern, Touch) :-
    matching(Base, Pattern, Predicate, _, entry(_, State, _, _)),
    (   Touch = at(State)
    ;   expires(Base, Predicate),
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
