:- module(topdown_mentions,
          [ new_mention/5,              % +Base, +State, +Role, +Atom, +Origin
            used_in/3,                  % +Base, +State, +Atom
            is_used/2,                  % +Base, +Atom
            mention/5,                  % +Base, ?Role, ?Atom, ?State, -Origin
            head/5,                     % +Base, +Atom, ?Sign, -State, -Origin
            has_rules/2,                % +Base, +Atom
            is_provided/2,              % +Base, +Atom
            is_mentioned/2,             % +Base, +Atom
            vocabulary/2                % +Base, -Predicates
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../store/declarations', [is_declared/2]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module('../store/rules', [entry/4, known_predicate/3, slot/4]).
:- use_module('../store/states', [in_view/2, newest/2, sees/3]).
:- use_module(written, [own_note/3, signature/4, unsigned/2]).

/** <module> Where each predicate is first mentioned

The store knows the heads of rules. A _mention_ records the first of each other
role that a predicate has:

  - `use`: in a body or a condition;
  - `list`: a use of a name of the library, with a list;
  - `head`: the head of a rule that a command asserts;
  - `denial`: the same, with `not`;
  - `withdrawn`: in a rule that a command retracts or cancels.

Only the states of the fork at hand count, and those given with its question.
*/

topdown_base:state_relation(mention(_Name, _Arity, _Sign, _Role, State, _Atom, _Origin), State).
topdown_base:state_relation(has_rule(_Predicate, State), State).    % the last that has_rules/2 found

%!  new_mention(+Base, +State, +Role, +Atom, +Origin) is semidet.
%
%   Record that the predicate of Atom has Role. False if it has had it before.

new_mention(Base, State, Role, Atom, Origin) :-
    signature(Atom, Name, Arity, Sign),
    \+ ( named(Base, Name, Arity, Sign, Role, Since, _), in_view(Base, Since) ),
    assertz(Base:mention(Name, Arity, Sign, Role, State, Atom, Origin)).

%!  used_in(+Base, +State, +Atom) is semidet.
%!  is_used(+Base, +Atom) is semidet.
%
%   State has the first use of the predicate of Atom; or some state uses it or its strong negation.

used_in(Base, State, Atom) :-
    functor(Atom, Name, Arity),
    named(Base, Name, Arity, plain, use, State, _),
    !.

is_used(Base, Atom) :-
    functor(Atom, Name, Arity),
    named(Base, Name, Arity, _, use, State, _),
    in_view(Base, State),
    !.

%!  mention(+Base, ?Role, ?Atom, ?State, -Origin) is nondet.
%
%   The predicate of Atom has Role at Origin. An unbound Atom becomes the one written there.

mention(Base, Role, Atom, State, Origin) :-
    (   var(Atom)
    ->  own_note(Base, mention(_, _, _, Role, State, Atom, Origin), State)
    ;   signature(Atom, Name, Arity, Sign),
        named(Base, Name, Arity, Sign, Role, State, Origin),
        in_view(Base, State)
    ).

% With more arguments bound, SWI-Prolog may choose an index that tells few mentions apart.
named(Base, Name, Arity, Sign, Role, State, Origin) :-
    Base:mention(Name, OwnArity, OwnSign, OwnRole, OwnState, _, Origin),
    OwnArity = Arity, OwnSign = Sign, OwnRole = Role, OwnState = State.

%!  head(+Base, +Atom, ?Sign, -State, -Origin) is nondet.
%
%   A rule or a command at Origin has a head of the predicate of Atom, with Sign `pos` or `neg`.

head(Base, Atom, Sign, State, Origin) :-
    (   known_predicate(Base, Atom, Predicate),
        slot(Predicate, rule, Sign, Slot),
        entry(Base, Slot, _, entry(_, State, _, Origin)),
        in_view(Base, State)
    ;   member(Sign-Role, [pos-head, neg-denial]),
        mention(Base, Role, Atom, State, Origin)
    ).

%!  has_rules(+Base, +Atom) is semidet.
%
%   A rule or a command concludes an atom of the predicate of Atom. It is quick when asked again.

has_rules(Base, Atom) :-
    known_predicate(Base, Atom, Predicate),
    (   Base:has_rule(Predicate, Known),
        (   newest(Base, Newest),       % which takes constant time, however deep the forks go
            sees(Base, Newest, Known)
        ;   in_view(Base, Known)
        )
    ->  true
    ;   head(Base, Atom, pos, State, _)
    ->  retractall(Base:has_rule(Predicate, _)),
        assertz(Base:has_rule(Predicate, State))
    ).

%!  is_provided(+Base, +Atom) is semidet.
%
%   True when the predicate of Atom needs no rule: it is the library's, dynamic or external.

is_provided(Base, Atom) :-
    (   builtin(Atom, library, _, _, _)
    ->  true
    ;   is_declared(Base, Atom)
    ).

%!  is_mentioned(+Base, +Atom) is semidet.
%
%   True when a statement or the library has the predicate of Atom, or its strong negation.

is_mentioned(Base, Signed) :-
    unsigned(Signed, Atom),
    (   is_provided(Base, Atom)
    ;   member(Either, [Atom, -(Atom)]),
        ( mention(Base, _, Either, _, _) ; head(Base, Either, _, _, _) )
    ),
    !.

%!  vocabulary(+Base, -Predicates) is det.
%
%   Predicates has predicate(Name, Arity, Sign, Role, Source, Line, Column) for each one that
%   a statement mentions, at a head if it has one. Role is `head`, `use`, `library` or `withdrawn`.

vocabulary(Base, Predicates) :-
    findall(key(Name, Arity, Sign)-predicate(Name, Arity, Sign, Role, Source, Line, Column),
            ( placed(Base, Atom, Role, Origin),
              signature(Atom, Name, Arity, Sign),
              full_origin(Origin, origin(Source, Line, Column, _, _, _, _))
            ),
            Found),
    sort(1, @<, Found, Distinct),
    pairs_values(Distinct, Predicates).

placed(Base, Atom, head, Origin) :-
    known_predicate(Base, Atom, _),
    Atom \== false,
    once(head(Base, Atom, _, _, Origin)).
placed(Base, Atom, Role, Origin) :-
    mention(Base, use, Atom, _, Origin),
    ( builtin(Atom, library, _, _, _) -> Role = (library) ; Role = use ).
placed(Base, Atom, withdrawn, Origin) :-
    mention(Base, withdrawn, Atom, _, Origin).
