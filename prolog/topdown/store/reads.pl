:- module(topdown_reads,
          [ count_facts/4,              % +Base, +Predicate, +State, +Count
            count_passing/3,            % +Base, +Predicate, +Count
            has_few_facts/2,            % +Base, +Predicate
            watched_since/3,            % +Base, +Predicate, +State
            is_watched/2,               % +Base, +Predicate
            recording_reads/2,          % +Base, :Goal
            reading_all/3,              % +Base, +Predicates, :Goal
            unread/4,                   % +Base, +Predicate, +State, +Atom
            forget_reads/1,             % +Base
            reads_size/2                % +Base, -Nodes
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(ancestry, [sees/3]).
:- use_module(base, [register/3, set_register/3]).
:- use_module(rules, [known_predicate/3, note_change/2, slot/4, spy_on_lookups/4]).
:- use_module(thresholds, [threshold/2]).

/** <module> What evaluation has read

Once a predicate has a fair number of facts, it is _watched_: each pattern that
evaluation looks up in it is recorded, for as long as the tables last. A change
that matches none of them cannot have outdated a table (reuse.pl).
*/

:- meta_predicate
    recording_reads(+, 0),
    reading_all(+, +, 0).

topdown_base:state_relation(watched(Since, _Predicate), Since).
topdown_base:relation(crowded(_Predicate)).
topdown_base:relation(reads(_Trie)).

%!  count_facts(+Base, +Predicate, +State, +Count) is det.
%
%   State, which has just been added, has Count facts of Predicate.

count_facts(Base, Predicate, State, Count) :-
    register(Base, facts(Predicate), Before),
    Total is Before+Count,
    set_register(Base, facts(Predicate), Total),
    (   is_worth_watching(Total),
        \+ ( Base:watched(Since, Predicate), sees(Base, State, Since) )
    ->  known_predicate(Base, General, Predicate),
        Note = ( nb_current(topdown_reads, Reads),
                 Reads \== none,
                 trie_insert(Reads, Atom),
                 Atom =@= General,
                 topdown_reads:note_scan(Base, Predicate, Reads)
               ),
        sig_atomic(( spy_on_lookups(Base, Predicate, Atom, Note), assertz(Base:watched(State, Predicate)) ))
    ;   true
    ).

:- public note_scan/3.

% A question that runs through a large predicate will look up something for each fact. Recording
% that would take a fifth of its time, so it counts as having read everything.
note_scan(Base, Predicate, Reads) :-
    register(Base, facts(Predicate), Count),
    threshold(scanned_facts, Least),
    Count >= Least,
    trie_insert(Reads, _),
    nb_setval(topdown_reads, none).

%!  count_passing(+Base, +Predicate, +Count) is det.
%!  has_few_facts(+Base, +Predicate) is semidet.
%
%   A state has Count facts of Predicate that do not last, and so are not watched.
%   Code may take it that there are few of either kind, until it is told of a change.

count_passing(Base, Predicate, Count) :-
    (   threshold(passing_facts, Most),
        Count > Most,
        \+ Base:crowded(Predicate)
    ->  slot(Predicate, rule, pos, Slot),
        note_change(Base, Slot),
        assertz(Base:crowded(Predicate))
    ;   true
    ).

has_few_facts(Base, Predicate) :-
    \+ Base:crowded(Predicate),
    register(Base, facts(Predicate), Count),
    \+ is_worth_watching(Count).

is_worth_watching(Count) :-
    threshold(watched_facts, Least),
    Count >= Least.

%!  is_watched(+Base, +Predicate) is semidet.

is_watched(Base, Predicate) :-
    \+ \+ Base:watched(_, Predicate).

%!  watched_since(+Base, +Predicate, +State) is semidet.
%
%   What was read of Predicate before State may not be on record.

watched_since(Base, Predicate, State) :-
    \+ \+ Base:watched(State, Predicate).

%!  recording_reads(+Base, :Goal) is semidet.
%
%   Run Goal once. Other look-ups, such as those of an update, are not recorded.

recording_reads(Base, Goal) :-
    (   nb_current(topdown_reads, Outer)
    ->  true
    ;   Outer = none
    ),
    Base:reads(Reads),
    b_setval(topdown_reads, Reads),
    once(Goal),
    b_setval(topdown_reads, Outer).

%!  reading_all(+Base, +Predicates, :Goal) is semidet.
%
%   Run Goal, which looks up only Predicates, once. It counts as having read all of them.

reading_all(Base, Predicates, Goal) :-
    Base:reads(Reads),
    forall(( member(Predicate, Predicates), known_predicate(Base, Atom, Predicate) ),
           ignore(trie_insert(Reads, Atom))),
    b_getval(topdown_reads, Outer),
    b_setval(topdown_reads, none),
    once(Goal),
    b_setval(topdown_reads, Outer).

%!  unread(+Base, +Predicate, +State, +Atom) is semidet.
%
%   No evaluation at State has looked for an instance of Atom, of Predicate.

unread(Base, Predicate, State, Atom) :-
    Base:watched(Since, Predicate),
    sees(Base, State, Since),
    Base:reads(Reads),
    \+ trie_gen(Reads, Atom),
    !.

%!  forget_reads(+Base) is det.

forget_reads(Base) :-
    forall(retract(Base:reads(Old)), trie_destroy(Old)),
    trie_new(Reads),
    assertz(Base:reads(Reads)).

%!  reads_size(+Base, -Nodes) is det.

reads_size(Base, Nodes) :-
    Base:reads(Reads),
    trie_property(Reads, node_count(Nodes)).
