:- module(topdown_facts,
          [ read_facts/6,               % +Text, +Source, +Line, +State, -Facts, ?Tail
            add_facts/2                 % +Base, +Facts
          ]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module(archive, [advance_mark/3, archive_copies/5, may_archive/2]).
:- use_module(origins, [line_origin/3]).
:- use_module(store,
              [complement/5, has_shelf/3, predicate/3, shelf_clause/5, slot/4, touch/3]).

/** <module> Ground facts, in bulk

Most of a large knowledge base is ground facts, and they take this route
however they arrive. A fact is fact(Atom, State, Sign, Origin).
*/

topdown_base:relation(transient(_Predicate)).

% Plain facts are read with these operators and no others.
:- set_module(topdown_plain:base(system)).
:- forall(( current_op(_, Type, system:Name),
            \+ memberchk(Name, [',', '|'])
          ),
          op(0, Type, topdown_plain:Name)),
   op(900, fy, topdown_plain:not),
   op(200, fy, topdown_plain:(-)),
   op(200, fx, topdown_plain:(#)).

%!  read_facts(+Text, +Source, +Line, +State, -Facts, ?Tail) is det.
%
%   Facts are those of Text, which starts at Line. They are of State until a
%   `#state.` starts the next. The caller has checked the syntax.

read_facts(Text, Source, Line, State, Facts, Tail) :-
    line_origin(Source, Line, First),
    Offset is First-1,
    setup_call_cleanup(open_string(Text, Stream),
                       read_stream(Stream, Offset, State, Facts, Tail),
                       close(Stream)).

read_stream(Stream, Offset, State, Facts, Tail) :-
    read_term(Stream, Term, [module(topdown_plain)]),
    (   Term == end_of_file
    ->  Facts = Tail
    ;   Term == #(state)
    ->  Next is State+1,
        read_stream(Stream, Offset, Next, Facts, Tail)
    ;   line_count(Stream, Line),
        Origin is Offset+Line,
        (   Term = not(Atom)
        ->  Facts = [fact(Atom, State, neg, Origin)|More]
        ;   Facts = [fact(Term, State, pos, Origin)|More]
        ),
        read_stream(Stream, Offset, State, More, Tail)
    ).

%!  add_facts(+Base, +Facts) is det.
%
%   Store Facts, which are in the order of their states. Those states are the
%   newest, each after the one before.

add_facts(Base, Facts) :-
    runs(Facts, Base, Runs),
    keysort(Runs, Sorted),
    add_groups(Sorted, Base).

% A run is a difference list of neighbours with one predicate.
runs([], _, []).
runs([Fact|Facts], Base, [Predicate-([Fact|Run]-Tail)|Runs]) :-
    arg(1, Fact, Atom),
    predicate(Base, Atom, Predicate),
    (   Atom = -(_)
    ->  Run-Rest = Tail-Facts
    ;   functor(Atom, Name, Arity),
        run(Facts, Name, Arity, Run, Tail, Rest)
    ),
    runs(Rest, Base, Runs).

run([Fact|Facts], Name, Arity, [Fact|Run], Tail, Rest) :-
    Fact = fact(Atom, _, _, _),
    functor(Atom, Name, Arity),
    !,
    run(Facts, Name, Arity, Run, Tail, Rest).
run(Rest, _, _, Tail, Tail, Rest).

add_groups([], _).
add_groups([Predicate-(Facts-Tail)|Runs], Base) :-
    join_runs(Runs, Predicate, Tail, Rest),
    \+ \+ add_group(Base, Predicate, Facts),
    add_groups(Rest, Base).

join_runs([Predicate-(Facts-Tail)|Runs], Predicate, Facts, Rest) :-
    !,
    join_runs(Runs, Predicate, Tail, Rest).
join_runs(Rest, _, [], Rest).

add_group(Base, Predicate, Facts) :-
    Facts = [fact(_, First, _, _)|_],
    last(Facts, fact(_, Last, _, _)),
    touch(Base, Predicate, Last),
    slot(Predicate, rule, pos, Pos),
    slot(Predicate, rule, neg, Neg),
    Slots = slots(Base, Pos, Neg),
    (   Base:transient(Predicate)
    ->  shelve_all(Facts, Slots, event)
    ;   override_complement(Base, Predicate, Facts),
        (   has_older(Slots)
        ->  Older = true
        ;   Older = false
        ),
        (   ( Older == true ; First < Last ),
            may_archive(Base, Predicate)
        ->  sort(1, @=<, Facts, ByAtom),
            denial(Base, Predicate, Denial),
            shelve_histories(ByAtom, Slots, Older, Denial, 0, Mark),
            advance_mark(Base, Predicate, Mark)
        ;   shelve_all(Facts, Slots, lasting)
        )
    ).

% `not A` overrides the fact A, but not its twin `not -A`, for which the entry also stands.
denial(Base, Predicate, Denial) :-
    (   complement(Base, Predicate, _, _, _)
    ->  Denial = leaves
    ;   Denial = ends
    ).

has_older(slots(Base, Pos, Neg)) :-
    (   has_shelf(Base, Pos, lasting)
    ;   has_shelf(Base, Neg, lasting)
    ),
    !.

override_complement(Base, Predicate, Facts) :-
    (   complement(Base, Predicate, Atom, Other, Opposite),
        may_archive(Base, Other)
    ->  slot(Other, rule, pos, Slot),
        forall(member(fact(Atom, State, pos, _), Facts),
               archive_copies(Base, Slot, Opposite, true, State))
    ;   true
    ).

shelve_all(Facts, Slots, Life) :-
    (   member(Fact, Facts),
        shelve(Fact, Slots, Life),
        fail
    ;   true
    ).

shelve(fact(Atom, State, Sign, Origin), slots(Base, Pos, Neg), Life) :-
    (   Sign == pos
    ->  Slot = Pos
    ;   Slot = Neg
    ),
    shelf_clause(Base, Slot, Life, entry(Atom, State, true, Origin), Clause),
    asserta(Base:Clause).

% Each atom's facts go straight to their shelves, newest first. A fact is ended
% by its next copy and, if Denial is `ends`, a positive one by a negative one.
shelve_histories([], _, _, _, Mark, Mark).
shelve_histories([Fact|Facts], Slots, Older, Denial, Mark0, Mark) :-
    arg(1, Fact, Atom),
    same_atom(Facts, Atom, [Fact], History, Rest),
    shelve_history(History, Slots, Denial, none-none, Firsts, Mark0, Mark1),
    (   Older == true
    ->  end_older(Slots, Atom, Firsts)
    ;   true
    ),
    shelve_histories(Rest, Slots, Older, Denial, Mark1, Mark).

same_atom([Fact|Facts], Atom, Newer, History, Rest) :-
    Fact = fact(Atom, _, _, _),
    !,
    same_atom(Facts, Atom, [Fact|Newer], History, Rest).
same_atom(Rest, _, History, History, Rest).

% PosEnd and NegEnd are the states that end an earlier fact of either sign.
shelve_history([], _, _, Ends, Ends, Mark, Mark).
shelve_history([Fact|History], Slots, Denial, PosEnd-NegEnd, Firsts, Mark0, Mark) :-
    Fact = fact(_, State, Sign, _),
    (   Sign == pos
    ->  Until = PosEnd,
        Ends = State-NegEnd
    ;   Until = NegEnd,
        ( Denial == ends -> Ends = State-State ; Ends = PosEnd-State )
    ),
    (   Until \== none,
        Until > State
    ->  shelve(Fact, Slots, archived(Until)),
        Mark1 is max(Mark0, Until)
    ;   shelve(Fact, Slots, lasting),
        Mark1 = Mark0
    ),
    shelve_history(History, Slots, Denial, Ends, Firsts, Mark1, Mark).

end_older(slots(Base, Pos, Neg), Atom, PosEnd-NegEnd) :-
    forall(( member(Slot-End, [Pos-PosEnd, Neg-NegEnd]), End \== none ),
           archive_copies(Base, Slot, Atom, true, End)).
