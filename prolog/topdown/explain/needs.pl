:- module(topdown_needs,
          [ needed_patterns/4,          % +Base, +Bodies, +Steps, -Patterns
            matching_entry/4,           % +Base, +Pattern, -Slot, -Entry
            pattern/2                   % +Atom, -Pattern
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2, nth1/3, nth1/4]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module('../store/expansion', [body_literals/3, implicit_rule/4]).
:- use_module('../store/rules', [complement/5, entry/4, predicate/3, slot/4]).
:- use_module('../analysis/graphs', [closure/3]).
:- use_module(interpretations, [competing_atom/4]).

/** <module> The atoms that a goal may need, at any state

We follow the goal through the rules of all states at once, as _patterns_: atoms
whose arguments are constants or unknown. Negation and tests rule nothing out.
So with the rule

    may(U, D) :- member(U, G), grant(G, D).

the goal `may(ann, plans)` needs `member(ann, G)` and `grant(G, plans)` for each
G of which both have been said at some time. Finding those takes steps. If they
run out, we start again and pass no values from one atom of a body to the next.
*/

%!  needed_patterns(+Base, +Bodies, +Steps, -Patterns) is det.
%
%   Whether the lists of literals Bodies hold depends only on instances of Patterns,
%   at each state that has taken the same names from the library as the state asked.

needed_patterns(Base, Bodies, Steps, Patterns) :-
    nb_setval(topdown_need_steps, Steps),
    catch(setup_call_cleanup(trie_new(Tables),
                             reached(joining(Base, Tables), Bodies, Patterns),
                             forall(trie_gen(Tables, Call), abolish_table_subgoals(Call))),
          topdown_steps_spent,
          reached(apart(Base), Bodies, Patterns)).

reached(Manner, Bodies, Patterns) :-
    findall(Root, ( member(Literals, Bodies), body_need(Manner, Literals, Root) ), Roots),
    closure(need(Manner), Roots, Patterns).

need(Manner, Pattern, Need) :-
    arg(1, Manner, Base),
    rule(Base, Pattern, _, _, Literals),
    body_need(Manner, Literals, Need).

body_need(Manner, Literals, Need) :-
    may_hold(Manner, Literals),
    member(Literal, Literals),
    literal_atom(Literal, Atom),
    pattern(Atom, Need).

rule(Base, Pattern, Slot, Head, Literals) :-
    (   matching_entry(Base, Pattern, Slot, entry(Head, _, Body, _)),
        slot(_, rule, _, Slot)
    ;   predicate(Base, Pattern, Predicate),
        slot(Predicate, rule, pos, Slot),
        Head = Pattern,
        implicit_rule(Base, Predicate, Head, Body)
    ),
    body_literals(Base, Body, Literals).

may_hold(Manner, Literals) :-
    (   Manner = joining(_, _),
        narrowest(Literals, Atom, Others)
    ->  pattern(Atom, Pattern),
        possible(Manner, Pattern),
        spend_step,
        Atom = Pattern,
        may_hold(Manner, Others)
    ;   true
    ).

:- table possible/2.

possible(Manner, Pattern) :-
    Manner = joining(Base, Tables),
    ignore(trie_insert(Tables, possible(Manner, Pattern))),
    predicate(Base, Pattern, Predicate),
    slot(Predicate, rule, pos, Slot),
    copy_term(Pattern, Asked),
    rule(Base, Asked, Slot, Head, Literals),
    may_hold(Manner, Literals),
    pattern(Head, Answer),
    Pattern = Answer.

% Of the atoms that have a constant, it has the fewest unknowns.
narrowest(Literals, Atom, Others) :-
    findall(Count-Position,
            ( nth1(Position, Literals, pos(Each)),
              pattern(Each, Pattern),
              ( Pattern = -(Positive) -> true ; Positive = Pattern ),
              term_variables(Positive, Unknowns),
              length(Unknowns, Count),
              \+ functor(Positive, _, Count)
            ),
            Found),
    sort(Found, [_-Chosen|_]),
    nth1(Chosen, Literals, pos(Written), Others),
    open_wildcards(Written, Atom).

spend_step :-
    nb_getval(topdown_need_steps, Steps),
    Left is Steps-1,
    (   Left < 0
    ->  throw(topdown_steps_spent)
    ;   nb_setval(topdown_need_steps, Left)
    ).

%!  matching_entry(+Base, +Pattern, -Slot, -Entry) is nondet.
%
%   Entry, of any state, speaks for or against an instance of Pattern, or retracts what does.

matching_entry(Base, Pattern, Slot, Entry) :-
    predicate(Base, Pattern, Own),
    (   Predicate = Own,
        competing_atom(Base, Own, Pattern, Atom)
    ;   complement(Base, Own, Pattern, Predicate, Atom),
        Sign = pos
    ),
    slot(Predicate, _, Sign, Slot),
    Entry = entry(Atom, _, _, _),
    entry(Base, Slot, _, Entry).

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
