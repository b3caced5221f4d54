:- module(topdown_reuse,
          [ start_reading/1,            % +Base
            reading/2,                  % +Base, -Reading
            note_read/2,                % +Base, +Read
            reads/3,                    % +Base, +Reading, -Reads
            keys_since/5,               % +Base, +Component, +Key, :Test, -States
            unaffected/5,               % +Base, +Reading, +Component, +States, +Atom
            same_answers/5,             % +Base, +Reading, +Atom, +Earlier, +State
            changes_below/5,            % +Base, +Reads, +Component, +State, -Atoms
            read_from/6                 % +Trie, +Readers, +Atoms, -Atom, -Polarity, -Node
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module('../store/ancestry', [parents/3]).
:- use_module('../store/base', [cache/2, next_number/3, register/3, set_register/3]).
:- use_module('../store/domain', [domain_touch/3]).
:- use_module('../store/expansion', [slot_template/3, template/5]).
:- use_module('../store/opposition', [opposing_slot/6]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../store/touches', [touched/4]).
:- use_module('../analysis/dependencies', [component/3, component_property/3, route/3]).
:- use_module('../analysis/graphs', [closure/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module(validity, [expires/2, key/4, predicate_key/4]).

/** <module> Which answers an update leaves as they were

A state that touches a predicate is a new key (validity.pl) for all above it. But most
calls there keep their answers. The _changes_ of a state are atoms, perhaps with variables,
outside of which no truth has changed. They start as the heads that the state has
entries for, and go up through the rules:

    member(ann, staff).     changes     member(ann, staff),    and so    access(ann, _)

Through a recursion that would reach everything. But a search has the nodes that it got to,
and after `edge(island, reef)` the paths from n0 are what they were, unless `island` is one.
So each question has a _reading_, which numbers a list of what it has _read_:

  - search(Atom, Trie, Kind, Readers): a large search for Atom (compile/factoring.pl);
  - recursion(Predicate): some other evaluation of that recursive predicate;
  - reading(Number): an entry of the cache that was made by that question.
*/

:- meta_predicate keys_since(+, +, +, 1, -).

%!  start_reading(+Base) is det.
%!  reading(+Base, -Reading) is det.
%
%   A question starts. Reading is that of the present one, or 0 while it has read nothing.

start_reading(Base) :-
    set_register(Base, reading, 0).

reading(Base, Reading) :-
    register(Base, reading, Reading).

%!  note_read(+Base, +Read) is det.

note_read(Base, Read) :-
    reading(Base, Known),
    (   Read == reading(Known)
    ->  true
    ;   ( Known == 0 -> next_number(Base, serials, Reading), set_register(Base, reading, Reading) ; Reading = Known ),
        cache(Base, Cache),
        ignore(trie_insert(Cache, 0-read(Reading, Read), true))
    ).

%!  reads(+Base, +Reading, -Reads) is semidet.
%
%   Reads has all that Reading has read, directly or not. Fails if that is too much to go through.

reads(Base, Reading, Reads) :-
    cache(Base, Cache),
    closure(read_by(Cache), [reading(Reading)], Reads),
    length(Reads, Count),
    threshold(reads_checked, Most),
    Count =< Most.

read_by(Cache, reading(Reading), Read) :-
    trie_gen(Cache, 0-read(Reading, Read), _).

%!  keys_since(+Base, +Component, +Key, :Test, -States) is semidet.
%
%   An earlier key of Component passes Test, and States are its keys since, up to Key.
%   None of them is a join, or declares anything.

keys_since(Base, Component, Key, Test, States) :-
    rewriting(Base, reuse),
    threshold(keys_walked, Patience),
    keys_since(Key, Patience, Base, Component, Test, [], States).

keys_since(Key, Patience, Base, Component, Test, Later, States) :-
    Patience > 0,
    Key > 0,
    parents(Base, Key, [Parent]),
    \+ touched(Base, Key, _, []),
    key(Base, Component, Parent, Earlier),
    (   call(Test, Earlier)
    ->  States = [Key|Later]
    ;   Left is Patience-1,
        keys_since(Earlier, Left, Base, Component, Test, [Key|Later], States)
    ).

%!  unaffected(+Base, +Reading, +Component, +States, +Atom) is semidet.
%
%   None of States changes an instance of Atom, of Component, that was asked with Reading.

unaffected(Base, Reading, Component, States, Atom) :-
    reads(Base, Reading, Reads),
    open_wildcards(Atom, Asked),
    \+ ( member(State, States),
         with_step(Base, Reads, State, Step, changes(Step, Component, Atoms, [])),
         memberchk(Asked, Atoms)
       ).

%!  same_answers(+Base, +Reading, +Atom, +Earlier, +State) is semidet.
%
%   Atom, which was asked at Earlier with Reading, has the same answers at State.

same_answers(Base, Reading, Atom, Earlier, State) :-
    known_predicate(Base, Atom, Predicate),
    component(Base, Predicate, Component),
    key(Base, Component, Earlier, Wanted),
    key(Base, Component, State, Key),
    (   Key == Wanted
    ->  true
    ;   keys_since(Base, Component, Key, ==(Wanted), States),
        unaffected(Base, Reading, Component, States, Atom)
    ).

%!  changes_below(+Base, +Reads, +Component, +State, -Atoms) is semidet.
%
%   Atoms are the changes of State to what Component calls. Fails if it changes Component itself.

changes_below(Base, Reads, Component, State, Atoms) :-
    \+ own_change(Base, Component, State, _),
    with_step(Base, Reads, State, Step, lower_changes(Step, Component, Atoms)).

with_step(Base, Reads, State, step(Base, Reads, State, Known), Goal) :-
    setup_call_cleanup(trie_new(Known), once(Goal), trie_destroy(Known)).

lower_changes(Step, Component, Atoms) :-
    arg(1, Step, Base),
    once(component_property(Base, Component, below(Lower))),
    foldl(changes(Step), Lower, Atoms, []).

changes(Step, Component, Atoms, Tail) :-
    Step = step(Base, _, State, Known),
    (   trie_lookup(Known, Component, Found)
    ->  true
    ;   key(Base, Component, State, Key),
        Key \== State
    ->  Found = []
    ;   (   known_changes(Step, Component, Few),
            length(Few, Count),
            threshold(kept_heads, Most),
            Count =< Most
        ->  Found = Few
        ;   findall(Atom, member_atom(Base, Component, _, Atom), Found)
        ),
        trie_insert(Known, Component, Found)
    ),
    append(Found, Tail, Atoms).

member_atom(Base, Component, Predicate, Atom) :-
    component_property(Base, Component, members(Members)),
    member(Predicate, Members),
    known_predicate(Base, Atom, Predicate).

% A table does not say what it has read, so nothing is known of the predicates that have one.
known_changes(Step, Component, Atoms) :-
    Step = step(Base, Reads, State, _),
    \+ ( member_atom(Base, Component, Predicate, _),
         ( route(Base, Predicate, residual) ; memberchk(recursion(Predicate), Reads) )
       ),
    \+ ( member(Property, [keeps_best, builds]), component_property(Base, Component, Property) ),
    lower_changes(Step, Component, Lower),
    (   component_property(Base, Component, recursive)
    ->  \+ own_change(Base, Component, State, _),
        findall(Atom, changed_search(Base, Reads, Component, Lower, Atom), Atoms)
    ;   findall(Atom, ( own_change(Base, Component, State, Atom) ; changed_head(Base, Component, Lower, Atom) ), Atoms)
    ).

% A rule for Head in Slot is for or against Atom.
bears_on(Base, Component, Atom, Slot, Head) :-
    member_atom(Base, Component, Predicate, Atom),
    (   slot(Predicate, rule, pos, Slot),
        Head = Atom
    ;   opposing_slot(Base, Predicate, Atom, Slot, Head, _)
    ).

own_change(Base, Component, State, Atom) :-
    component_property(Base, Component, ranges),
    register(Base, domain_collected, 1),        % Until it is collected, nothing has read it.
    domain_touch(Base, State, State),
    member_atom(Base, Component, _, Atom).
own_change(Base, Component, State, Atom) :-
    bears_on(Base, Component, Atom, Slot, Head),
    slot(Source, _, _, Slot),
    predicate_key(Base, Source, State, State),
    (   \+ expires(Base, Source),
        \+ \+ touched(Base, State, Source, _)
    ->  touched(Base, State, Source, Heads),
        ( is_list(Heads) -> member(Head, Heads) ; true )
    ;   true
    ).

changed_head(Base, Component, Changes, Atom) :-
    Changes \== [],
    bears_on(Base, Component, Atom, Slot, Head),
    slot_template(Base, Slot, Body),
    template(Base, Body, Head, Literals, _),
    member(Literal, Literals),
    literal_atom(Literal, Written),
    open_wildcards(Written, Called),
    member(Change, Changes),
    unify_with_occurs_check(Called, Change).

changed_search(Base, Reads, Component, Changes, Atom) :-
    member(search(Atom, Trie, _, Readers), Reads),
    \+ \+ member_atom(Base, Component, _, Atom),
    \+ ( is_trie(Trie), \+ read_from(Trie, Readers, Changes, _, _, _) ).

%!  read_from(+Trie, +Readers, +Atoms, -Atom, -Polarity, -Node) is nondet.
%
%   A move from Node, which a search has in Trie, may look up Atom, one of Atoms.

read_from(Trie, Readers, Atoms, Atom, Polarity, Node) :-
    member(Atom, Atoms),
    member(reader(Read, Polarity, Node), Readers),
    copy_term(Atom, Read),
    trie_gen(Trie, Node).
