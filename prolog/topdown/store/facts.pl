:- module(topdown_facts,
          [ read_plain/2,               % +Text, -Terms
            placed_facts/6,             % +Terms, +Source, +Line, +State, -Facts, -Denials
            add_facts/2,                % +Base, +Facts
            add_events/2                % +Base, +Facts
          ]).
:- use_module(library(lists), [last/2, max_list/2, member/2]).
:- use_module(archive, [any_value/2, archive_facts/4]).
:- use_module(declarations, [functional/2, keeps_best/4, must_be_deniable/3, note_head/3]).
:- use_module(marks, [advance_mark/3]).
:- use_module(origins, [blaming/2, line_origin/3]).
:- use_module(rules, [complement/5, has_partition/3, lasting/3, partition_clause/5, predicate/3, slot/4]).
:- use_module(sizes, [count_facts/3, count_passing/3]).
:- use_module(states, [given_state/3]).
:- use_module(touches, [touch/4, touched_before/3]).
:- use_module(thresholds, [threshold/2]).

/** <module> Ground facts, in bulk

Most of a large knowledge base is ground facts, and they take this route
however they arrive. A fact is fact(Atom, State, Sign, Origin).

The loops that store them fail through one clause template, which takes half
the time of building a clause for each.
*/

topdown_base:relation(transient(_Predicate)).

% Plain facts are read with these operators and no others.
:- set_module(topdown_plain:base(system)).
:- forall(( current_op(_, Type, system:Name),
            \+ memberchk(Name, [',', '|'])
          ),
          op(0, Type, topdown_plain:Name)),
   op(900, fy, topdown_plain:not),
   op(200, fy, topdown_plain:(-)).

%!  read_plain(+Text, -Terms) is det.

read_plain(Text, Terms) :-
    term_string(Terms, Text, [module(topdown_plain), double_quotes(atom)]).

%!  placed_facts(+Terms, +Source, +Line, +State, -Facts, -Denials) is det.
%
%   Terms is a list of facts, the first at Line and of State. Each fact is a line
%   below the one before, give or take the integers between them. `[]` takes a
%   line too, and starts the next state. Denials is Facts from the first with `not` on.

placed_facts(Terms, Source, Line, State, Facts, Denials) :-
    line_origin(Source, Line, Origin),
    placed(Terms, Origin, State, Facts, Denials),
    ignore(Denials = []).

placed([], _, _, [], _).
placed([Term|Terms], Origin, State, Facts, Denials) :-
    Next is Origin+1,
    (   Term = not(Atom)
    ->  Facts = [fact(Atom, State, neg, Origin)|More],
        ( var(Denials) -> Denials = Facts ; true ),
        placed(Terms, Next, State, More, Denials)
    ;   Term == []
    ->  Later is State+1,
        placed(Terms, Next, Later, Facts, Denials)
    ;   integer(Term)
    ->  Moved is Origin+Term,
        placed(Terms, Moved, State, Facts, Denials)
    ;   Facts = [fact(Term, State, pos, Origin)|More],
        placed(Terms, Next, State, More, Denials)
    ).

%!  add_facts(+Base, +Facts) is det.
%
%   Store Facts, which are in the order of their states. Those states end
%   their chain, each after the one before.

add_facts(_, []) :-
    !.
add_facts(Base, Facts) :-
    (   keeps_best(Base, _, _, _)       % refused once stored, a denial would leave its partition behind
    ->  forall(member(fact(Atom, _, Sign, Origin), Facts), blaming(Origin, must_be_deniable(Base, Sign, Atom)))
    ;   true
    ),
    Facts = [fact(_, First, _, _)|_],
    last(Facts, fact(_, Last, _, _)),
    (   First == Last
    ->  Items = Facts
    ;   by_atom(Facts, Items)
    ),
    add_items(Items, Base, First, lasting).

%!  add_events(+Base, +Facts) is det.
%
%   As add_facts/2, for positive Facts of one state that hold there alone.

add_events(Base, Facts) :-
    (   Facts = [fact(_, State, _, _)|_]
    ->  add_items(Facts, Base, State, event)
    ;   true
    ).

add_items(Items, Base, First, Asked) :-
    (   Items = [fact(Atom, _, _, _)]
    ->  predicate(Base, Atom, Predicate),
        add_group(Base, Predicate, Items, First, Asked)
    ;   runs(Items, Base, Runs),
        keysort(Runs, Sorted),
        add_groups(Sorted, Base, First, Asked)
    ).

% Histories has history(Atom, Facts), newest first. Sorting would take five times as long.
by_atom(Facts, Histories) :-
    length(Facts, Count),
    functor(Cells, cells, Count),
    setup_call_cleanup(trie_new(Numbers),
                       by_atom(Facts, Numbers, Cells, 1, Histories),
                       trie_destroy(Numbers)).

by_atom([], _, _, _, []).
by_atom([Fact|Facts], Numbers, Cells, Free, Histories) :-
    Fact = fact(Atom, _, _, _),
    (   trie_lookup(Numbers, Atom, Number)
    ->  arg(Number, Cells, History),
        History = history(_, Older),
        setarg(2, History, [Fact|Older]),
        by_atom(Facts, Numbers, Cells, Free, Histories)
    ;   trie_insert(Numbers, Atom, Free),
        History = history(Atom, [Fact]),
        arg(Free, Cells, History),
        Histories = [History|More],
        Next is Free+1,
        by_atom(Facts, Numbers, Cells, Next, More)
    ).

% An item is a fact or a history. A run is a difference list of neighbours with one predicate.
runs([], _, []).
runs([Item|Items], Base, [Predicate-([Item|Run]-Tail)|Runs]) :-
    arg(1, Item, Atom),
    predicate(Base, Atom, Predicate),
    (   Atom = -(_)
    ->  Run-Rest = Tail-Items
    ;   functor(Atom, Name, Arity),
        run(Items, Name, Arity, Run, Tail, Rest)
    ),
    runs(Rest, Base, Runs).

run(Items, Name, Arity, Run, Tail, Rest) :-
    (   Items = [Item|More],
        arg(1, Item, Atom),
        functor(Atom, Name, Arity)
    ->  Run = [Item|Others],
        run(More, Name, Arity, Others, Tail, Rest)
    ;   Run-Rest = Tail-Items
    ).

add_groups([], _, _, _).
add_groups([Predicate-(Items-Tail)|Runs], Base, First, Asked) :-
    join_runs(Runs, Predicate, Tail, Rest),
    \+ \+ add_group(Base, Predicate, Items, First, Asked),
    add_groups(Rest, Base, First, Asked).

join_runs([Predicate-(Items-Tail)|Runs], Predicate, Items, Rest) :-
    !,
    join_runs(Runs, Predicate, Tail, Rest).
join_runs(Rest, _, [], Rest).

add_group(Base, Predicate, Items, First, Asked) :-
    length(Items, Count),
    (   Items = [fact(_, _, _, _)|_]
    ->  Last = First,
        (   threshold(kept_heads, Most),
            Count > Most
        ->  Heads = any(First)
        ;   fact_heads(Items, Heads)
        )
    ;   findall(State, member(history(_, [fact(_, State, _, _)|_]), Items), States),
        max_list(States, Last),
        Heads = any(First)
    ),
    touch(Base, Predicate, Last, Heads),
    first_head(Items, Atom, Since),
    note_head(Base, Since, Atom),
    lasting(Base, First, Duration),
    (   ( Asked == event ; Base:transient(Predicate) )
    ->  count_passing(Base, Predicate, Count),
        store_items(Base, Predicate, event, Items)
    ;   given_state(Base, Last, _)      % which has nothing to archive, and no later update to outlive
    ->  count_passing(Base, Predicate, Count),
        store_items(Base, Predicate, Duration, Items)
    ;   count_facts(Base, Predicate, Count),
        override_complement(Base, Predicate, Duration, Items),
        ( First < Last ; touched_before(Base, Predicate, Last) )
    ->  (   functional(Base, Predicate)
        ->  replace_values(Base, Predicate, Duration, Items)
        ;   add_histories(Base, Predicate, Duration, Items)
        )
    ;   store_items(Base, Predicate, Duration, Items)
    ).

fact_heads([], []).
fact_heads([fact(Atom, _, _, _)|Facts], [Atom|Heads]) :-
    fact_heads(Facts, Heads).

first_head([Item|_], Atom, State) :-
    (   Item = history(_, Facts)
    ->  last(Facts, fact(Atom, State, _, _))
    ;   Item = fact(Atom, State, _, _)
    ).

item_fact(Items, Fact) :-
    member(Item, Items),
    (   Item = history(_, Facts)
    ->  member(Fact, Facts)
    ;   Fact = Item
    ).

store_items(Base, Predicate, Duration, Items) :-
    (   Items = [fact(_, _, _, _)|_]
    ->  Facts = Items
    ;   findall(Fact, item_fact(Items, Fact), Facts)
    ),
    store(Base, Predicate, Duration, Facts).

% A functional fact speaks against other values even while it is overridden, so it stays.
override_complement(Base, Predicate, Duration, Items) :-
    (   complement(Base, Predicate, Atom, Other, Opposite),
        \+ functional(Base, Other)
    ->  slot(Other, rule, pos, Slot),
        findall(Opposite-State, item_fact(Items, fact(Atom, State, pos, _)), Ends),
        archive_facts(Base, Slot, Duration, Ends)
    ;   true
    ).

% A value ends the older ones, unless they also stand for their twins against `-A`.
replace_values(Base, Predicate, Duration, Items) :-
    findall(Fact, item_fact(Items, Fact), Facts),
    sort(2, @=<, Facts, InOrder),
    forall(member(Fact, InOrder),
           ( Fact = fact(Atom, State, Sign, _),
             (   Sign == pos,
                 \+ complement(Base, Predicate, _, _, _)
             ->  any_value(Atom, Ended)
             ;   Ended = Atom
             ),
             slot(Predicate, rule, Sign, Slot),
             archive_facts(Base, Slot, Duration, [Ended-State]),
             store(Base, Predicate, Duration, [Fact])
           )).

% An archived fact is Until-Fact.
store(Base, Predicate, Duration, [fact(Atom, State, Sign, Origin)]) :-
    !,
    slot(Predicate, rule, Sign, Slot),
    partition_clause(Base, Slot, Duration, entry(Atom, State, true, Origin), Clause),
    asserta(Base:Clause).
store(Base, Predicate, Duration, Facts) :-
    Fact = fact(Atom, State, Sign, Origin),
    (   Duration = archived(Until)
    ->  Member = Until-Fact
    ;   Member = Fact
    ),
    Mixed = mixed(false),
    (   Facts = [First|_],
        ( First = _-fact(_, _, Usual, _) -> true ; First = fact(_, _, Usual, _) ),
        ( Sign = Usual ; arg(1, Mixed, true), other_sign(Usual, Sign) ),
        slot(Predicate, rule, Sign, Slot),
        partition_clause(Base, Slot, Duration, entry(Atom, State, true, Origin), Clause),
        Qualified = Base:Clause,
        member(Each, Facts),
        ( Each = Member -> asserta(Qualified) ; nb_setarg(1, Mixed, true) ),
        fail
    ;   true
    ).

other_sign(pos, neg).
other_sign(neg, pos).

% Each atom's facts go straight to their partitions. A fact is ended by its next
% copy and, if Denial is `ends`, a positive one by a negative one.
add_histories(Base, Predicate, Duration, [fact(Atom, State, Sign, Origin)]) :-
    !,                                  % the usual case in a stream of small updates
    slot(Predicate, rule, Sign, Slot),
    archive_facts(Base, Slot, Duration, [Atom-State]),
    (   Sign == neg,
        \+ complement(Base, Predicate, _, _, _)
    ->  slot(Predicate, rule, pos, Denied),
        archive_facts(Base, Denied, Duration, [Atom-State])
    ;   true
    ),
    store(Base, Predicate, Duration, [fact(Atom, State, Sign, Origin)]).
add_histories(Base, Predicate, Duration, Items) :-
    (   complement(Base, Predicate, _, _, _)
    ->  Denial = leaves                 % the entry of A also stands for its twin, `not -A`
    ;   Denial = ends
    ),
    histories(Items, Denial, Lasting, Archived, Firsts),
    forall(( member(Sign-Ends, [pos-(End-_), neg-(_-End)]),
             slot(Predicate, rule, Sign, Slot),
             has_partition(Base, Slot, Duration)
           ),
           ( findall(Atom-End, ( member(Atom-Ends, Firsts), End \== none ), Older),
             archive_facts(Base, Slot, Duration, Older)
           )),
    latest_end(Archived, 0, Mark),
    store(Base, Predicate, Duration, Lasting),
    (   Archived == []
    ->  true
    ;   advance_mark(Base, Predicate, Mark),
        store(Base, Predicate, archived(_), Archived)
    ).

histories([], _, [], [], []).
histories([Item|Items], Denial, Lasting, Archived, [Atom-Ends|Firsts]) :-
    (   Item = history(Atom, History)
    ->  true
    ;   Item = fact(Atom, _, _, _),
        History = [Item]
    ),
    history(History, Denial, none, none, Ends, Lasting, MoreLasting, Archived, MoreArchived),
    histories(Items, Denial, MoreLasting, MoreArchived, Firsts).

% Newest first. PosEnd and NegEnd are the states that end an earlier fact of either sign.
history([], _, PosEnd, NegEnd, PosEnd-NegEnd, Lasting, Lasting, Archived, Archived).
history([Fact|History], Denial, PosEnd0, NegEnd0, Ends, Lasting0, Lasting, Archived0, Archived) :-
    Fact = fact(_, State, Sign, _),
    (   Sign == pos
    ->  Until = PosEnd0,
        PosEnd = State,
        NegEnd = NegEnd0
    ;   Until = NegEnd0,
        NegEnd = State,
        ( Denial == ends -> PosEnd = State ; PosEnd = PosEnd0 )
    ),
    (   Until \== none,
        Until > State
    ->  Archived0 = [Until-Fact|Archived1],
        Lasting1 = Lasting0
    ;   Lasting0 = [Fact|Lasting1],
        Archived1 = Archived0
    ),
    history(History, Denial, PosEnd, NegEnd, Ends, Lasting1, Lasting, Archived1, Archived).

latest_end([], Mark, Mark).
latest_end([Until-_|Archived], Mark0, Mark) :-
    Mark1 is max(Mark0, Until),
    latest_end(Archived, Mark1, Mark).
