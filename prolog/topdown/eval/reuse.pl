:- module(topdown_reuse,
          [ earlier_key/4,              % +Base, +Component, +Key, -Earlier
            same_answers/4              % +Base, +Component, +Earlier, +State
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../store/ancestry', [parents/3]).
:- use_module('../store/archive', [any_value/2]).
:- use_module('../store/base', [register/3]).
:- use_module('../store/declarations', [functional/2]).
:- use_module('../store/domain', [domain_touch/3]).
:- use_module('../store/reads', [unread/4]).
:- use_module('../store/rules', [complement/5, known_predicate/3]).
:- use_module('../store/touches', [touched/4]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [component_property/3]).
:- use_module(validity, [expires/2, key/4, predicate_key/4]).

/** <module> Updates that no table has read

A state that touches a predicate is a new key (validity.pl) for all above it.
But after `edge(island, reef)`, the paths from n0 are what they were, provided
that finding them never asked for the edges from `island`. So a table that
exists under an earlier key is still right if the entries since match nothing
that evaluation has read (reads.pl). A new table must go under the new key.
*/

%!  earlier_key(+Base, +Component, +Key, -Earlier) is semidet.
%
%   The tables that Component now has under the key Earlier are right at Key too.

earlier_key(Base, Component, Key, Earlier) :-
    Key > 0,
    parents(Base, Key, [Parent]),
    \+ touched(Base, Key, _, []),
    setup_call_cleanup(trie_new(Met), unaffected([Component], Base, Parent, Key, Met), trie_destroy(Met)),
    key(Base, Component, Parent, Earlier).

unaffected([], _, _, _, _).
unaffected([Component|Components], Base, Parent, Key, Met) :-
    (   (   \+ trie_insert(Met, Component)
        ;   key(Base, Component, Key, Own),
            Own < Key
        )
    ->  unaffected(Components, Base, Parent, Key, Met)
    ;   \+ changed(Base, Component, Parent, Key),
        once(component_property(Base, Component, below(Lower))),
        append(Lower, Components, Waiting),
        unaffected(Waiting, Base, Parent, Key, Met)
    ).

changed(Base, Component, _, Key) :-
    component_property(Base, Component, ranges),
    register(Base, domain_collected, 1),        % or else nothing has read it
    domain_touch(Base, Key, Key).
changed(Base, Component, Parent, Key) :-
    component_property(Base, Component, members(Members)),
    member(Member, Members),
    (   known_predicate(Base, Atom, Member),
        Source-Head = Member-Atom
    ;   complement(Base, Member, Atom, Source, Head)
    ),
    predicate_key(Base, Source, Key, Key),
    \+ ( \+ expires(Base, Source),
         \+ \+ touched(Base, Key, Source, _),
         forall(touched(Base, Key, Source, Heads),
                ( is_list(Heads),
                  forall(member(Head, Heads), unread_head(Base, Member, Source, Parent, Atom))
                ))
       ).

unread_head(Base, Member, Source, State, Atom) :-
    (   ( functional(Base, Member) ; functional(Base, Source) )
    ->  any_value(Atom, Affected)
    ;   Affected = Atom
    ),
    unread(Base, Member, State, Affected).

%!  same_answers(+Base, +Component, +Earlier, +State) is semidet.
%
%   Whatever has been asked of Component at Earlier has the same answers at State.

same_answers(Base, Component, Earlier, State) :-
    key(Base, Component, Earlier, Wanted),
    key(Base, Component, State, Key),
    threshold(keys_walked, Patience),
    leads_back(Key, Wanted, Patience, Base, Component).

leads_back(Key, Wanted, Patience, Base, Component) :-
    (   Key =:= Wanted
    ->  true
    ;   Key > Wanted,
        Patience > 0,
        earlier_key(Base, Component, Key, Earlier),
        Left is Patience-1,
        leads_back(Earlier, Wanted, Left, Base, Component)
    ).
