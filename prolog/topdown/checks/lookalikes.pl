:- module(topdown_lookalikes,
          [ watch/2,                    % +Base, +Atom
            follow_predicates/2,        % +Base, -New
            alike/3,                    % +Base, ?Atom, ?Meant
            lookalike/3                 % +Base, +Atom, -Meant
          ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../store/base', [register/3]).
:- use_module('../store/rules', [known_predicate/3, predicate/3]).
:- use_module(habits, [is_prologs/1, suits_library/2]).
:- use_module(spelling, [near_miss/2]).
:- use_module(written, [unsigned/2]).

/** <module> Names that may be slips for others

A name that is seen to have no rules is _watched_ from then on, and is paired
with each that it may be _meant_ for:

  - `prolog`: SWI-Prolog's predicate of that name;
  - library(Name/Arity): one of ours;
  - own(Name/Arity): one of the knowledge base's, which may come later.

The pairs say only how names are spelt. They outlive states and are shared by
forks, so doubts.pl asks whether a pair matters at a state. Nothing is indexed
until some name is watched, and most knowledge bases have no pair.
*/

topdown_base:relation(watched_name(_Name, _Arity)).
topdown_base:relation(alike(_Atom, _Meant)).
topdown_base:relation(spelt(_Key, _Role, _Name, _Arity)).       % Role is `own`, `library` or `watched`
topdown_base:relation(followed(_Purpose, _Count)).              % of the predicates, which are numbered

%!  watch(+Base, +Atom) is det.
%
%   Atom, which has no sign, is of a predicate with no rules.

watch(Base, Atom) :-
    functor(Atom, Name, Arity),
    (   Base:watched_name(Name, Arity)
    ->  true
    ;   predicate(Base, Atom, _),
        findall(Meant, lookalike(Base, Atom, Meant), Found),
        sig_atomic(( forall(member(Meant, Found), add_pair(Base, Name/Arity, Meant)),
                     add_spelling(Base, watched, Atom, _),
                     assertz(Base:watched_name(Name, Arity))
                   ))
    ).

add_pair(Base, Name/Arity, Meant) :-
    functor(General, Name, Arity),
    (   Base:alike(General, Meant)
    ->  true
    ;   assertz(Base:alike(General, Meant))
    ).

%!  alike(+Base, ?Atom, ?Meant) is nondet.
%
%   The predicate of Atom is watched, and may be a slip for Meant.

alike(Base, Atom, Meant) :-
    Base:alike(Atom, Meant).

%!  follow_predicates(+Base, -New) is det.
%
%   New has an atom of each predicate that has come since the last call. They are paired with watched names.

follow_predicates(Base, New) :-
    new_predicates(Base, review, New),
    (   New \== [],
        Base:watched_name(_, _)
    ->  index_predicates(Base)
    ;   true
    ).

new_predicates(Base, Purpose, New) :-
    register(Base, predicates, Count),
    (   Base:followed(Purpose, Count)
    ->  New = []
    ;   ( retract(Base:followed(Purpose, Before)) -> First is Before+1 ; First = 1 ),
        assertz(Base:followed(Purpose, Count)),
        findall(Atom, ( between(First, Count, Predicate), known_predicate(Base, Atom, Predicate) ), New)
    ).

% An interrupt must not leave a predicate counted and not indexed.
index_predicates(Base) :-
    sig_atomic(( new_predicates(Base, index, New), forall(member(Atom, New), index(Base, Atom)) )).

index(Base, Signed) :-
    unsigned(Signed, Atom),
    functor(Atom, Name, Arity),
    add_spelling(Base, own, Atom, Key),
    forall(spelt_like(Base, watched, Key, Name/Arity, Watched), add_pair(Base, Watched, own(Name/Arity))).

%!  lookalike(+Base, +Atom, -Meant) is nondet.
%
%   As alike/3, without watching the name.

lookalike(_, Atom, prolog) :-
    is_prologs(Atom).
lookalike(Base, Atom, Meant) :-
    index_library(Base),
    index_predicates(Base),
    functor(Atom, Name, Arity),
    key(Name, Key),
    member(Role, [own, library]),
    spelt_like(Base, Role, Key, Name/Arity, Other),
    ( Role == own -> true ; could_call(Atom, Other) ),
    Meant =.. [Role, Other].

index_library(Base) :-
    (   Base:followed(library, _)
    ->  true
    ;   sig_atomic(( forall(( builtin(Atom, library, _, _, _) ; member(Atom, [not(_), \+ _]) ),
                            add_spelling(Base, library, Atom, _)),
                     assertz(Base:followed(library, 0))
                   ))
    ).

add_spelling(Base, Role, Atom, Key) :-
    functor(Atom, Name, Arity),
    key(Name, Key),
    assertz(Base:spelt(Key, Role, Name, Arity)).

could_call(Atom, OtherName/_) :-
    Atom =.. [_|Arguments],
    Respelt =.. [OtherName|Arguments],
    suits_library(Respelt, []).

spelt_like(Base, Role, Key, Name/Arity, OtherName/OtherArity) :-
    (   Each = Key
    ;   sub_atom(Name, 1, 1, _, Second),    % the first two letters may have changed places
        sub_atom(Key, 1, _, 0, Digits),
        atom_concat(Second, Digits, Each),
        Each \== Key
    ),
    Base:spelt(Each, Role, OtherName, OtherArity),
    is_slip_for(Name/Arity, OtherName/OtherArity).

is_slip_for(Name/Arity, OtherName/OtherArity) :-
    (   Name == OtherName
    ->  Arity \== OtherArity
    ;   Arity == OtherArity,
        near_miss(Name, OtherName)
    ).

% Near misses have the same digits, and mostly the same first letter. So few names have to be compared.
key(Name, Key) :-
    (   atom_codes(Name, [First|Codes])
    ->  include(between(0'0, 0'9), Codes, Digits),
        atom_codes(Key, [First|Digits])
    ;   Key = Name
    ).
