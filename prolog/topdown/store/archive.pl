:- module(topdown_archive,
          [ archive_copies/5,           % +Base, +Slot, +Atom, +Body, +State
            archive_facts/4,            % +Base, +Slot, +Duration, +Ends
            archive_retracted/5,        % +Base, +Slot, +Atom, +Literals, +State
            revive/4,                   % +Base, +Predicate, +Atom, +State
            revive_replaced/4,          % +Base, +Predicate, +Atom, +State
            any_value/2,                % +Atom, -Pattern
            reopen/2,                   % +Base, +Predicate
            unarchive/3                 % +Base, +First, +Last
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(ancestry, [sees/3]).
:- use_module(expansion, [written_literals/3]).
:- use_module(marks, [advance_mark/3, take_back_mark/4]).
:- use_module(rules, [lasting/3, partition_clause/5, slot/4, stored/5, visible/6]).
:- use_module(sizes, [note_edit/2]).

/** <module> Keeping dead entries out of the way

An entry that a state retracts, repeats or (for a fact) overrides with a fact
moves to the archive. Later states never look there, so their queries do not
slow down as history grows. Leaving an entry on its partition, or putting it back,
is always safe: evaluation checks retraction and overriding all the same.

A state archives only entries of its own chain, so that branches and forks
leave each other alone. marks.pl tells which states must look in the archive.
*/

%!  archive_copies(+Base, +Slot, +Atom, +Body, +State) is det.
%
%   State archives the earlier entries of Slot that are instances of Atom :- Body.

archive_copies(Base, Slot, Atom, Body, State) :-
    forall(earlier(Base, Slot, Atom, Body, State, Reference),
           archive_if(Base, Slot, Reference, Entry, State,
                      ( Entry = entry(Head, _, Copy, _),
                        subsumes_term(Atom-Body, Head-Copy) ))).

%!  archive_facts(+Base, +Slot, +Duration, +Ends) is det.
%
%   As archive_copies/5 for ground facts, and for each Atom-State of Ends.
%   Those states store their entries with Duration.

archive_facts(Base, Slot, Duration, [Atom-State]) :-
    !,                                  % the usual case in a stream of small updates
    Entry = entry(Atom, Earlier, Body, _),
    forall(( once(stored(Base, Slot, Duration, Entry, Old)), Base:Old, Body == true, Earlier < State ),
           ( slot(Predicate, _, _, Slot),
             advance_mark(Base, Predicate, State),
             partition_clause(Base, Slot, archived(State), Entry, New),
             sig_atomic(replace_clause(Base, Old, New))
           )).
archive_facts(Base, Slot, Duration, Ends) :-
    findall(State-Entry, ended_fact(Base, Slot, Duration, Ends, State, Entry), Ended),
    (   sort(0, @>, Ended, Distinct),
        Distinct = [Latest-_|_]
    ->  slot(Predicate, _, _, Slot),
        advance_mark(Base, Predicate, Latest),
        once(stored(Base, Slot, Duration, Entry, Old)),
        partition_clause(Base, Slot, archived(State), Entry, New),
        forall(member(State-Entry, Distinct), sig_atomic(replace_clause(Base, Old, New)))
    ;   true
    ).

ended_fact(Base, Slot, Duration, Ends, State, Entry) :-
    Entry = entry(Atom, Earlier, Body, _),
    once(stored(Base, Slot, Duration, Entry, Clause)),
    member(Atom-State, Ends),
    Base:Clause,
    Body == true,                       % left unbound above, or Prolog would weigh an index on it
    Earlier < State.

replace_clause(Base, Old, New) :-
    asserta(Base:New),
    retract(Base:Old).

%!  archive_retracted(+Base, +Slot, +Atom, +Literals, +State) is det.
%
%   State archives the earlier rules of Slot that it retracts as a whole.

archive_retracted(Base, Slot, Atom, Literals, State) :-
    forall(earlier(Base, Slot, Atom, _, State, Reference),
           archive_if(Base, Slot, Reference, Entry, State,
                      ( Entry = entry(Head, _, Body, _),
                        written_literals(Base, Body, Own),
                        subsumes_term(Atom-Literals, Head-Own) ))).

earlier(Base, Slot, Atom, Body, State, Reference) :-
    copy_term(Atom-Body, Head-Copy),
    lasting(Base, State, Duration),
    stored(Base, Slot, Duration, entry(Head, Earlier, Copy, _), Clause),
    clause(Base:Clause, true, Reference),
    Earlier < State.

archive_if(Base, Slot, Reference, Entry, State, Condition) :-
    clause(Base:Clause, true, Reference),
    once(stored(Base, Slot, _, Entry, Clause)),
    (   Condition
    ->  slot(Predicate, _, _, Slot),
        advance_mark(Base, Predicate, State),
        move(Base, Slot, Reference, archived(State), Entry)
    ;   true
    ).

move(Base, Slot, Reference, Duration, Entry) :-
    partition_clause(Base, Slot, Duration, Entry, Clause),
    sig_atomic((asserta(Base:Clause), erase(Reference))).

%!  revive(+Base, +Predicate, +Atom, +State) is det.
%
%   State retracts facts that oppose Atom, so what they overrode may hold
%   again. Of the copies of a fact, only the latest need come back.

revive(Base, Predicate, Atom, State) :-
    slot(Predicate, rule, pos, Slot),
    findall(Atom-(Earlier-Reference),
            ( stored(Base, Slot, archived(_), entry(Atom, Earlier, true, _), Clause),
              clause(Base:Clause, true, Reference),
              sees(Base, State, Earlier)
            ),
            Found),
    sort(0, @>=, Found, Descending),
    revive_latest(Descending, Base, Slot).

revive_latest([], _, _).
revive_latest([Atom-(State-Reference)|Found], Base, Slot) :-
    restore(Base, Slot, Reference),
    not_before(Found, Base, Atom, State, Rest),
    revive_latest(Rest, Base, Slot).

not_before([Copy|Found], Base, Atom, State, Rest) :-
    Copy = Atom-(Earlier-_),
    !,
    (   sees(Base, State, Earlier)
    ->  Rest = Others
    ;   Rest = [Copy|Others]
    ),
    not_before(Found, Base, Atom, State, Others).
not_before(Found, _, _, _, Found).

%!  revive_replaced(+Base, +Predicate, +Atom, +State) is det.
%
%   State retracts facts of a functional Predicate, so the values that they
%   replaced may hold again.

revive_replaced(Base, Predicate, Atom, State) :-
    slot(Predicate, rule, pos, Slot),
    findall(Until-Pattern,
            ( visible(Base, Slot, State, history, _, entry(Atom, Until, true, _)),
              any_value(Atom, Pattern)
            ),
            Replacements),
    forall(member(Until-Pattern, Replacements), restore_where(Base, Slot, Pattern, Until, true)).

%!  any_value(+Atom, -Pattern) is det.
%
%   Pattern is Atom with a variable for its last argument.

any_value(Atom, Pattern) :-
    (   Atom = -(Positive)
    ->  Pattern = -(Inner),
        any_value(Positive, Inner)
    ;   Atom =.. Parts,
        once(append(Key, [_], Parts)),
        append(Key, [_], Open),
        Pattern =.. Open
    ).

%!  reopen(+Base, +Predicate) is det.
%
%   Put back all that is archived of Predicate.

reopen(Base, Predicate) :-
    forall(slot(Predicate, _, _, Slot), restore_where(Base, Slot, _, _, true)).

%!  unarchive(+Base, +First, +Last) is det.
%
%   Put back what the states First to Last have archived. They end their chain.

unarchive(Base, First, Last) :-
    forall(( take_back_mark(Base, First, Last, Predicate), slot(Predicate, _, _, Slot) ),
           (   First == Last
           ->  restore_where(Base, Slot, _, Last, true)
           ;   restore_where(Base, Slot, _, Until, between(First, Last, Until))
           )).

restore_where(Base, Slot, Atom, Until, Condition) :-
    findall(Reference,
            ( stored(Base, Slot, archived(Until), entry(Atom, _, _, _), Clause),
              clause(Base:Clause, true, Reference),
              Condition
            ),
            Found),
    forall(member(Reference, Found), restore(Base, Slot, Reference)).

restore(Base, Slot, Reference) :-
    clause(Base:Clause, true, Reference),
    once(stored(Base, Slot, archived(_), Entry, Clause)),
    arg(2, Entry, State),
    lasting(Base, State, Duration),
    slot(Predicate, _, _, Slot),
    note_edit(Base, Predicate),
    move(Base, Slot, Reference, Duration, Entry).
