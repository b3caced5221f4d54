:- module(topdown_resumption,
          [ resumed/6,                  % +Search, +Templates, +Atom, +Out, +Seen, -Starts
            keep_search/4               % +Search, +Templates, +Atom, +Seen
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module('../language/terms', [atom_arguments/2]).
:- use_module('../store/ancestry', [parents/3]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/declarations', [functional/2]).
:- use_module('../store/reads', [watched_since/3]).
:- use_module('../store/rules', [complement/5]).
:- use_module('../store/states', [given_state/3]).
:- use_module('../store/touches', [touched/4]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [component/3, component_property/3, facts_component/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../compile/code', [holds/4, run_code/2]).
:- use_module(memo, [filed_rows/4, memoised_rows/5]).
:- use_module(validity, [expires/2, key/4, predicate_key/4, source_predicate/3]).

/** <module> Carrying on with a search after facts were added

A new edge can only add to what a search has reached. So the search of an earlier state is
taken up again, from the nodes whose rules can use the new facts (factoring.pl). Anything else
that it rests on must be as it was: a denial, or a fact that is read under `not` or through
another rule, means a new search.
*/

%!  keep_search(+Search, +Templates, +Atom, +Seen) is det.
%
%   The search for Atom has ended, with its nodes in the trie Seen. Its caller files the answers.
%   What the nodes mean depends on the Templates of its rules.

keep_search(search(Base, _, _, _, State, _), Templates, Atom, Seen) :-
    (   trie_property(Seen, value_count(Count)),
        threshold(resumed_nodes, Least),
        Count >= Least,
        \+ given_state(Base, State, _)
    ->  memoised_rows(Base, State-passed(Atom, Templates), _, other_nodes(Atom, Seen), _),
        cache(Base, Cache),
        trie_update(Cache, 0-latest(Atom, Templates), State)
    ;   true
    ).

other_nodes(Atom, Seen, Nodes) :-
    atom_arguments(Atom, Arguments),
    length([_|Arguments], Most),
    findall(Node,
            ( member(Kind, [call, other]),
              between(0, Most, Arity),
              compound_name_arity(Node, Kind, Arity),
              trie_gen(Seen, Node, _)
            ),
            Found),
    sort(Found, Nodes).

%!  resumed(+Search, +Templates, +Atom, +Out, +Seen, -Starts) is semidet.
%
%   The empty trie Seen gets the nodes of an earlier search for Atom, whose answers have
%   the form Out. Only Starts can lead to further ones.

resumed(search(Base, Predicate, Bound, _, State, _), Templates, Atom, Out, Seen, Starts) :-
    cache(Base, Cache),
    trie_lookup(Cache, 0-latest(Atom, Templates), Earlier),
    rewriting(Base, resumption),
    component(Base, Predicate, Component),
    \+ component_property(Base, Component, ranges),
    threshold(keys_walked, Patience),
    added_since(State, Earlier, Patience, Base, Component, Facts),
    findall(Node, ( member(Fact, Facts), run_code(Base, read_by(Predicate, Bound, Fact, Node)) ), Readers),
    \+ memberchk(negation, Readers),
    filed_rows(Base, Earlier-passed(Atom, Templates), _, Passed),
    filed_rows(Base, Earlier-search(Atom), Out, Answers),
    insert_all(Passed, Seen),
    insert_all(Answers, Seen),
    findall(Node, ( member(Node, Readers), trie_gen(Seen, Node, _) ), Found),
    sort(Found, Starts).

insert_all([], _).
insert_all([Node|Nodes], Seen) :-
    trie_insert(Seen, Node, true),
    insert_all(Nodes, Seen).

% All that has changed for Component between the keys Earlier and Key is that Facts hold.
added_since(Key, Earlier, Patience, Base, Component, Facts) :-
    (   Key =:= Earlier
    ->  Facts = []
    ;   Key > Earlier,
        Patience > 0,
        parents(Base, Key, [Parent]),
        \+ touched(Base, Key, _, []),
        \+ own_rules_changed(Base, Component, Key),
        once(component_property(Base, Component, below(Lower))),
        foldl(added_at(Base, Key), Lower, Facts, Older),
        key(Base, Component, Parent, Previous),
        Left is Patience-1,
        added_since(Previous, Earlier, Left, Base, Component, Older)
    ).

own_rules_changed(Base, Component, Key) :-
    source_predicate(Base, Component, Source),
    predicate_key(Base, Source, Key, Key).

added_at(Base, Key, Component, Facts, Tail) :-
    key(Base, Component, Key, Own),
    (   Own < Key
    ->  Facts = Tail
    ;   facts_component(Base, Component, Predicate),
        \+ watched_since(Base, Predicate, Key),
        \+ expires(Base, Predicate),
        \+ functional(Base, Predicate),
        \+ complement(Base, Predicate, _, _, _),
        findall(Heads, touched(Base, Key, Predicate, Heads), [First|Others]),
        maplist(is_list, [First|Others]),
        append([First|Others], Added),
        forall(member(Fact, Added), ( ground(Fact), holds(Base, Predicate, Key, Fact) )),
        append(Added, Tail, Facts)
    ).
