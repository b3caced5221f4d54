:- module(topdown_recording,
          [ mentions/5,                 % +Base, +Parents, +Own, -New, -Changes
            known_text/3,               % +Base, +Command, -Text
            goal_atom/4,                % +Base, +Terms, +Origin, -Atom
            record_commands/3,          % +New, +Base, +State
            record_command/4,           % +Base, +State, +Position, +Command
            record_changes/5,           % +Causes, +Changes, +Base, +Dialect, +State
            record_handing_on/6         % +Base, +State, +Parents, +Inherited, +Actives, +Cancellations
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../language/forms', [form_part/3]).
:- use_module('../language/literals', [literal_atom/2, normal_head/3, normal_literal/2]).
:- use_module('../store/ancestry', [sees/3]).
:- use_module('../store/declarations', [taken_forms/2]).
:- use_module('../store/domain', [ground_argument/2]).
:- use_module('../store/origins', [blaming/2]).
:- use_module('../store/templates', [normal_rule/9]).
:- use_module(firing, [ending/5]).
:- use_module(journal, [add_entry/3, record_persistent/4]).
:- use_module('../checks/notes', [note_command/7]).

/** <module> What a state's commands leave behind, beside their changes

Whether or not a command fires, its terms are in the domain, its head is the
user's, and it is reviewed for likely mistakes. An agent senses the same few
facts over and over, so all that is done only for the first such command on
a path. The rest goes to the journal. commands.pl has the terms used here.
*/

% Keeping only the first of all keeps the look-up constant, however many branches repeat it.
topdown_base:state_relation(first_asserted(_Hash, _Fact, State, _Life, _Text), State).

%!  mentions(+Base, +Parents, +Own, -New, -Changes) is det.
%
%   New are those of the commands Own that say something new, and Changes add
%   their terms to the domain.

mentions(Base, Parents, Own, New, Changes) :-
    Parents = [Parent|_],
    new_commands(Own, Base, Parent, New),
    (   New \== [],
        findall(Term, ( member(active(_, Command, _, _), New), written_term(Base, Command, Term) ), Terms),
        Terms \== []
    ->  Changes = [mention(Terms)]
    ;   Changes = []
    ).

new_commands([], _, _, []).
new_commands([Active|Actives], Base, Parent, New) :-
    (   Active = active(_, Command, _, _),
        asserts_fact(Command, Hash, Fact),
        Base:first_asserted(Hash, Fact, State, _, _),
        sees(Base, Parent, State)
    ->  New = More
    ;   New = [Active|More]
    ),
    new_commands(Actives, Base, Parent, More).

%!  known_text(+Base, +Command, -Text) is semidet.
%
%   Command asserts a fact, and has been issued before with that Text.

known_text(Base, Command, Text) :-
    asserts_fact(Command, Hash, Fact),
    Command = command(_, _, Duration, _, _, _, _),
    Base:first_asserted(Hash, Fact, _, Duration, Text),
    !.

asserts_fact(command(assert, once, _, Fact, [], [], _), Hash, Fact) :-
    term_hash(Fact, Hash),
    nonvar(Hash).

written_term(Base, command(_, _, _, Head, Body, Condition, Origin), Term) :-
    (   normal_head(Head, _, Atom)
    ;   goal_atom(Base, Body, Origin, Atom)
    ;   goal_atom(Base, Condition, Origin, Atom)
    ),
    ground_argument(Atom, Term).

%!  goal_atom(+Base, +Terms, +Origin, -Atom) is nondet.
%
%   Atom is written in the list of literals Terms, at any depth.

goal_atom(Base, Terms, Origin, Atom) :-
    member(Term, Terms),
    taken_forms(Base, Taken),
    form_part(Taken, Term, plain(Plain)),
    blaming(Origin, normal_literal(Plain, Literal)),
    literal_atom(Literal, Atom).

%!  record_commands(+New, +Base, +State) is det.
%!  record_command(+Base, +State, +Position, +Command) is det.
%
%   These are commands of State, which may not have fired there.

record_commands([], _, _).
record_commands([active(_-Position, Command, _, _)|New], Base, State) :-
    record_command(Base, State, Position, Command),
    record_commands(New, Base, State).

record_command(Base, State, Position, Command) :-
    Command = command(Action, Persistence, Duration, Head, Body, Condition, Origin),
    note_command(Base, State, Action, Head, Body, Condition, Origin),
    (   atom(Action),
        Persistence-Condition == once-[]
    ->  (   asserts_fact(Command, Hash, Fact),  % its one change says all the rest
            \+ Base:first_asserted(Hash, Fact, _, _, _)
        ->  arg(6, Origin, Text),
            assertz(Base:first_asserted(Hash, Fact, State, Duration, Text))
        ;   true
        )
    ;   append(Body, Condition, Terms),
        normal_rule(Base, State, Head, Terms, Origin, _, _, _, _),  % for what that notes and refuses
        add_entry(Base, State, issued(Position, Head, Command))
    ).

%!  record_changes(+Causes, +Changes, +Base, +Dialect, +State) is det.

record_changes([], _, _, _, _).
record_changes([Cause|Causes], [Change|Changes], Base, Dialect, State) :-
    (   Cause = made(Id0, Duration)
    ->  numbered(Id0, State, Id),
        change_head(Change, Head),
        add_entry(Base, State, fired(Id, Head, Change))
    ;   Cause = written(Position),
        Id-Duration = (State-Position)-lasting
    ),
    (   Dialect == lups,
        ending(Base, State, Duration, Change, Ending)
    ->  add_entry(Base, State, ending(Id, Ending))
    ;   true
    ),
    record_changes(Causes, Changes, Base, Dialect, State).

change_head(instance(change(_, Head, _, _)), Head).
change_head(change(_, Head, _, _), Head).

%!  record_handing_on(+Base, +State, +Parents, +Inherited, +Actives, +Cancellations) is det.
%
%   The last three are as in hand_on/6.

record_handing_on(Base, State, Parents, Inherited, Actives, Cancellations) :-
    maplist(record_cancellation(Base, State), Cancellations),
    (   Actives == Inherited
    ->  record_persistent(Base, State, Parents, inherited)
    ;   maplist(numbered_active(State), Actives, Numbered),
        record_persistent(Base, State, Parents, Numbered)
    ).

record_cancellation(Base, State, cancelled(Id0, Head, Body, Origin)) :-
    numbered(Id0, State, Id),
    add_entry(Base, State, cancelled(Id, Head, Body, Origin)).

numbered_active(State, active(Id0, Command, Cancelled, _), active(Id, Command, Cancelled, _)) :-
    numbered(Id0, State, Id).

numbered(Id0, State, Id) :-
    (   Id0 = own-Position
    ->  Id = State-Position
    ;   Id = Id0
    ).
