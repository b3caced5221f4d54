:- module(topdown_rules,
          [ predicate/3,                % +Base, +Atom, -Predicate
            known_predicate/3,          % +Base, ?Atom, ?Predicate
            defined/3,                  % +Base, ?Atom, ?Predicate
            complement/5,               % +Base, +Predicate, ?Atom, -Other, ?OtherAtom
            slot/4,                     % ?Predicate, ?Kind, ?Sign, ?Slot
            has_partition/3,            % +Base, +Slot, ?Duration
            lasting/3,                  % +Base, +State, -Duration
            partition_clause/5,         % +Base, +Slot, +Duration, +Entry, -Clause
            stored/5,                   % +Base, +Slot, ?Duration, ?Entry, -Clause
            entry/4,                    % +Base, +Slot, ?Duration, ?Entry
            visible/6,                  % +Base, +Slot, +State, +Scope, ?Duration, ?Entry
            lookup_code/4,              % +Base, +Visible, ?Last, -Code
            trunk_code/3,               % ?Asked, ?Last, -Code
            note_change/2,              % +Base, +Slot
            has_changes/1,              % +Base
            take_change/2               % +Base, -Predicate
          ]).
:- use_module(library(lists), [append/3]).
:- use_module(ancestry, [chain/3]).
:- use_module(base, [declare/2, next_number/3, register/3, register_test/4]).
:- use_module(marks, []).
:- use_module(states, [given_state/3]).

/** <module> Where rules and retractions are kept

Each predicate has a number, and six _slots_: for its rules, retractions and
reinstatements, with either sign. A slot has a _partition_ for each _duration_:

  - `lasting`: holds from its state on, which is on the trunk (ancestry.pl);
  - branch(Chain): the same on a branch, where the trunk never has to look. To
    entry/4 and visible/6 it is `lasting` too;
  - `event`: holds at its state alone;
  - `background`: belongs to whichever state is asked;
  - archived(Until): lasting, but of no effect at states that see Until.

A partition is a dynamic predicate over the arguments of the head, so that
SWI-Prolog indexes them. Its clauses are _entries_,
entry(Atom, State, Body, Origin). Body is a body term (templates.pl) for a rule
and a list of literals otherwise. See origins.pl for Origin.
*/

topdown_base:relation(plain(_Atom, _Predicate)).
topdown_base:relation(strong(_Atom, _Predicate)).
topdown_base:relation(general_atom(_Predicate, _Atom)).
topdown_base:relation(partition(_Slot, _Duration, _Entry, _Clause)).
topdown_base:relation(visible(_Slot, _Asked, _Scope, _Duration, _Atom, _State, _Body, _Origin)).
topdown_base:relation(changed(_Predicate)).

%!  predicate(+Base, +Atom, -Predicate) is det.
%
%   Predicate is the number of the predicate of Atom, which is added if it is new.

predicate(Base, Atom, Predicate) :-
    (   known_predicate(Base, Atom, Known)
    ->  Predicate = Known
    ;   sig_atomic(add_predicate(Base, Atom, Predicate))
    ).

add_predicate(Base, Atom, Predicate) :-
    next_number(Base, predicates, Predicate),
    (   Atom = -(Positive)
    ->  most_general(Positive, General),
        assertz(Base:strong(General, Predicate)),
        assertz(Base:general_atom(Predicate, -(General)))
    ;   most_general(Atom, General),
        assertz(Base:plain(General, Predicate)),
        assertz(Base:general_atom(Predicate, General))
    ).

most_general(Term, General) :-
    functor(Term, Name, Arity),
    functor(General, Name, Arity).

%!  known_predicate(+Base, ?Atom, ?Predicate) is nondet.
%
%   True when Atom is an atom of Predicate. Deterministic if either is given.

known_predicate(Base, Atom, Predicate) :-
    (   var(Atom)
    ->  Base:general_atom(Predicate, Atom)
    ;   Atom = -(Positive)
    ->  Base:strong(Positive, Predicate)
    ;   Base:plain(Atom, Predicate)
    ).

%!  defined(+Base, ?Atom, ?Predicate) is nondet.
%
%   As known_predicate/3, for the predicates that have had a rule or a fact.

defined(Base, Atom, Predicate) :-
    known_predicate(Base, Atom, Predicate),
    Atom \== false,
    \+ \+ ( slot(Predicate, rule, _, Slot), has_partition(Base, Slot, _) ).

%!  complement(+Base, +Predicate, ?Atom, -Other, ?OtherAtom) is semidet.
%
%   OtherAtom, of the known predicate Other, is the strong negation of Atom
%   or the other way round.

complement(Base, Predicate, Atom, Other, OtherAtom) :-
    Base:general_atom(Predicate, Atom),
    (   Atom = -(Positive)
    ->  OtherAtom = Positive
    ;   OtherAtom = -(Atom)
    ),
    known_predicate(Base, OtherAtom, Other),
    !.

%!  slot(?Predicate, ?Kind, ?Sign, ?Slot) is nondet.
%
%   Either Predicate or Slot must be given.

slot(Predicate, Kind, Sign, Slot) :-
    (   Kind == rule, Sign == pos, integer(Predicate)      % by far the commonest
    ->  Slot is Predicate << 3
    ;   integer(Slot)
    ->  Predicate is Slot >> 3,
        KindBits is Slot /\ 6,
        SignBit is Slot /\ 1,
        kind_bits(Kind, KindBits),
        sign_bit(Sign, SignBit),
        !
    ;   kind_bits(Kind, KindBits),
        sign_bit(Sign, SignBit),
        Slot is Predicate << 3 + KindBits + SignBit
    ).

kind_bits(rule, 0).
kind_bits(retraction, 2).
kind_bits(reinstatement, 4).

sign_bit(pos, 0).
sign_bit(neg, 1).

%!  has_partition(+Base, +Slot, ?Duration) is nondet.

has_partition(Base, Slot, Duration) :-
    Base:partition(Slot, Duration, _, _).

%!  lasting(+Base, +State, -Duration) is det.
%
%   The lasting entries of State are stored with Duration.

lasting(Base, State, Duration) :-
    chain(Base, State, Chain),
    (   Chain == 0
    ->  Duration = lasting
    ;   Duration = branch(Chain)
    ).

%!  partition_clause(+Base, +Slot, +Duration, +Entry, -Clause) is det.
%
%   Clause, asserted in Base, stores Entry. The partition is made if need be.

partition_clause(Base, Slot, Duration, Entry, Clause) :-
    (   Base:partition(Slot, Duration, Entry, Found)
    ->  Clause = Found
    ;   sig_atomic(add_partition(Base, Slot, Duration)),
        once(Base:partition(Slot, Duration, Entry, Clause))
    ).

add_partition(Base, Slot, Sample) :-
    most_general(Sample, Duration),
    slot(Predicate, _, _, Slot),
    Base:general_atom(Predicate, Atom),
    term_variables(Atom, Arguments),
    Entry = entry(Atom, State, Body, Origin),
    fields(Duration, Arguments, Entry, Fields),
    next_number(Base, partitions, Number),
    atom_concat(partition, Number, Name),
    Clause =.. [Name|Fields],
    declare(Base, Clause),
    assertz(Base:partition(Slot, Duration, Entry, Clause)),
    lookup(Duration, Base, Predicate, Asked-Last, Scope, State, Clause, Lookup),
    (   memberchk(Duration, [lasting, event])
    ->  trunk_code(Asked, Last, Trunk)
    ;   Trunk = true
    ),
    shown_duration(Duration, Shown),
    add_lookup(Base:(visible(Slot, Asked, Scope, Shown, Atom, State, Body, Origin) :- Trunk, Lookup)),
    note_change(Base, Slot).

add_lookup(Clause) :-
    current_prolog_flag(optimise, Old),
    set_prolog_flag(optimise, true),
    assertz(Clause),
    set_prolog_flag(optimise, Old).

shown_duration(Duration, Shown) :-
    (   Duration = branch(_)
    ->  Shown = lasting
    ;   Shown = Duration
    ).

% Events are found by their state, so those that have ended are never met.
fields(event, Arguments, entry(_, State, Body, Origin), [State|Fields]) :-
    append(Arguments, [Body, Origin], Fields).
fields(background, Arguments, entry(_, _, Body, Origin), Fields) :-
    append(Arguments, [Body, Origin], Fields).
fields(lasting, Arguments, entry(_, State, Body, Origin), Fields) :-
    append(Arguments, [State, Body, Origin], Fields).
fields(branch(Chain), Arguments, entry(_, State, Body, Origin), [Chain|Fields]) :-
    append(Arguments, [State, Body, Origin], Fields).
fields(archived(Until), Arguments, entry(_, State, Body, Origin), Fields) :-
    append(Arguments, [State, Body, Origin, Until], Fields).

%!  lookup_code(+Base, +Visible, ?Last, -Code) is nondet.
%!  trunk_code(?Asked, ?Last, -Code) is det.
%
%   Each Code, for a clause of Base, is one way to run the goal Visible of visible/8,
%   until its slot changes. It needs Last, the last state of the trunk that the
%   state Asked sees, which the second finds.

lookup_code(Base, visible(Slot, Asked, Scope, Seen, Atom, State, Body, Origin), Last, (Lookup, Seen = Shown)) :-
    Base:partition(Slot, Duration, entry(Atom, State, Body, Origin), Clause),
    slot(Predicate, _, _, Slot),
    lookup(Duration, Base, Predicate, Asked-Last, Scope, State, Clause, Lookup),
    shown_duration(Duration, Shown).

trunk_code(Asked, Last, ( off_trunk(Asked, Last) -> true ; Last = Asked )).

% For speed, these test relations of states.pl and ancestry.pl directly. No given state is on the trunk.
lookup(event, Base, _, Asked-Last, _, State, Clause,
       ( ( Last == Asked -> State = Asked ; topdown_rules:simultaneous(Base, Asked, State) ), Clause )).
lookup(background, Base, _, Asked-_, _, State, Clause,
       ( topdown_states:present_state(Base, Asked, State), Clause )).
lookup(lasting, _, _, _-Last, _, State, Clause, ( Clause, State =< Last )).
lookup(branch(Chain), Base, _, Asked-_, _, State, Clause,
       (   node(Asked, _, Own, Clock, Join, _),
           (   Join == 0
           ->  ( Chain = Own, Last = Asked ; clock(Clock, Chain, Last) ), Chain \== 0, Clause, State =< Last
           ;   Clause, topdown_ancestry:sees(Base, Asked, State)
           )
       )).
lookup(archived(Until), Base, Predicate, Asked-_, Scope, State, Clause, Lookup) :-
    register_test(Base, sees_marks, Asked, Current),
    Unseen = (   \+ Current,
                 topdown_marks:unseen_end(Base, Predicate, Asked, Chain, Last, Until),
                 Clause, State =< Last, Until > Last,
                 topdown_ancestry:chain(Base, Until, Chain)
             ),
    (   Scope == current
    ->  Lookup = Unseen
    ;   Lookup = ( Scope == history -> Clause, topdown_ancestry:sees(Base, Asked, State) ; Unseen )
    ).

:- public simultaneous/3.

simultaneous(_, State, State).
simultaneous(Base, Asked, State) :-
    given_state(Base, Asked, Parent),
    simultaneous(Base, Parent, State).

%!  stored(+Base, +Slot, ?Duration, ?Entry, -Clause) is nondet.
%
%   Entries of Slot with that Duration are stored as Clause.

stored(Base, Slot, Duration, Entry, Clause) :-
    Base:partition(Slot, Duration, Entry, Clause).

%!  entry(+Base, +Slot, ?Duration, ?Entry) is nondet.
%
%   Entry is in Slot, whichever states see it. Background rules are of state 0.

entry(Base, Slot, Duration, Entry) :-
    Base:partition(Slot, Stored, Entry, Clause),
    shown_duration(Stored, Duration),
    (   Duration == background
    ->  arg(2, Entry, 0)
    ;   true
    ),
    Base:Clause.

%!  visible(+Base, +Slot, +State, +Scope, ?Duration, ?Entry) is nondet.
%
%   State sees Entry. Scope `current` leaves out what the archive says has
%   no effect there; `history` does not. Generated code calls visible/8 in
%   Base directly, or has its lookup_code/4.

visible(Base, Slot, Asked, Scope, Duration, entry(Atom, State, Body, Origin)) :-
    Base:visible(Slot, Asked, Scope, Duration, Atom, State, Body, Origin).

%!  note_change(+Base, +Slot) is det.
%
%   Slot has something of a new kind, so code generated for it is out of date.

note_change(Base, Slot) :-
    (   register(Base, has_code, 1)
    ->  slot(Predicate, _, _, Slot),
        assertz(Base:changed(Predicate))
    ;   true
    ).

%!  has_changes(+Base) is semidet.

has_changes(Base) :-
    \+ \+ Base:changed(_).

%!  take_change(+Base, -Predicate) is nondet.

take_change(Base, Predicate) :-
    retract(Base:changed(Changed)),
    (   Predicate = Changed
    ;   complement(Base, Changed, _, Predicate, _)
    ).
