:- module(topdown_sizes,
          [ count_facts/3,              % +Base, +Predicate, +Count
            count_passing/3,            % +Base, +Predicate, +Count
            fact_count/3,               % +Base, +Predicate, -Count
            passing_count/3,            % +Base, +Predicate, -Count
            watch/2,                    % +Base, +Predicate
            is_watched/2,               % +Base, +Predicate
            note_edit/2,                % +Base, +Predicate
            edit_count/3                % +Base, +Predicate, -Count
          ]).
:- use_module(base, [next_number/3, register/3, set_register/3]).
:- use_module(rules, [note_change/2, slot/4]).

/** <module> How large each predicate is, and how often it changes

The compiler chooses by these counts. So its code for a predicate is outdated each time
that a count has grown fourfold, and by any edit of a predicate that it _watches_.
*/

topdown_base:relation(watched(_Predicate)).

%!  count_facts(+Base, +Predicate, +Count) is det.
%!  count_passing(+Base, +Predicate, +Count) is det.
%
%   A new state has Count facts of Predicate that last; or that are events, or are given.

count_facts(Base, Predicate, Count) :-
    register(Base, facts(Predicate), Before),
    After is Before+Count,
    grow(Base, Predicate, facts(Predicate), Before, After).

count_passing(Base, Predicate, Count) :-
    register(Base, passing(Predicate), Before),
    (   Count > Before
    ->  grow(Base, Predicate, passing(Predicate), Before, Count)
    ;   true
    ).

grow(Base, Predicate, Register, Before, After) :-
    (   msb(After\/32) >> 1 > msb(Before\/32) >> 1      % All counts below 64 are alike.
    ->  outdate(Base, Predicate)
    ;   true
    ),
    set_register(Base, Register, After).

outdate(Base, Predicate) :-
    slot(Predicate, rule, pos, Slot),
    note_change(Base, Slot).

%!  fact_count(+Base, +Predicate, -Count) is det.
%!  passing_count(+Base, +Predicate, -Count) is det.
%
%   Predicate has had Count facts that last; or at most Count at a time that do not.

fact_count(Base, Predicate, Count) :-
    register(Base, facts(Predicate), Count).

passing_count(Base, Predicate, Count) :-
    register(Base, passing(Predicate), Count).

%!  watch(+Base, +Predicate) is det.
%!  is_watched(+Base, +Predicate) is semidet.
%
%   Code has a copy of the entries of Predicate, until its next edit.

watch(Base, Predicate) :-
    assertz(Base:watched(Predicate)).

is_watched(Base, Predicate) :-
    \+ \+ Base:watched(Predicate).

%!  note_edit(+Base, +Predicate) is det.
%!  edit_count(+Base, +Predicate, -Count) is det.
%
%   An entry of Predicate comes, goes or moves. That has outdated its code Count times.

note_edit(Base, Predicate) :-
    (   Base:watched(Predicate)
    ->  outdate(Base, Predicate),
        next_number(Base, edits(Predicate), _),
        retractall(Base:watched(Predicate))
    ;   true
    ).

edit_count(Base, Predicate, Count) :-
    register(Base, edits(Predicate), Count).
