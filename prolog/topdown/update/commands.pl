:- module(topdown_commands,
          [ update_state/4,             % +Base, +Written, +Answers, -State
            add_join/3,                 % +Base, +Parents, -State
            dialect/2                   % +Base, -Dialect
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(assoc), [empty_assoc/1]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_memberchk/2, ord_subtract/3]).
:- use_module('../language/text', [rule_text/4]).
:- use_module('../store/origins', [blaming/2]).
:- use_module('../store/retraction', [is_background/3]).
:- use_module('../store/times', [set_time/3]).
:- use_module('../store/warnings', [add_warning/3]).
:- use_module('../eval/externals', [in_condition/2, must_be_replayable/2, with_promised/3]).
:- use_module(cancellation, [hand_on/6]).
:- use_module(commit, [commit/6, setting/2]).
:- use_module(conditions, [ask_conditions/5, forget_failures/1, note_failures/2]).
:- use_module(firing, [command_changes/3]).
:- use_module(journal, [has_persistent/2, inherited_commands/3, journal_entry/3]).
:- use_module(recording,
              [ goal_atom/4, mentions/5, record_changes/5, record_commands/3, record_handing_on/6
              ]).
:- use_module(removal, [undo/2]).

/** <module> Adding a state whose statements may be commands

A _statement_ is whatever commit/6 takes, or

    command(Action, Persistence, Duration, Head, Body, Condition, Origin)

Action is `assert`, `retract`, cancel(assert) or cancel(retract). Persistence
is `once` or `always`, and Duration is `lasting` or `event`. Body and Condition are
lists of literals, and Origin (origins.pl) names the variables of all three.

The state's changes are its declarations, the endings of its parents' events,
those of its statements in order, and those of the persistent commands. Beside
them goes a list of their _causes_: made(Id, Duration), or written(Position) for a
statement that is not a command. Until the state has its number, the id
(journal.pl) of one of its commands is own-Position.
*/

%!  update_state(+Base, +Written, +Answers, -State) is det.
%
%   Add State. Written is state(Name, Time, Parents, Declarations, Statements),
%   with `[]` for no Name or no Time. Answers is `wf`, or supplied(List) as in
%   conditions.pl. Call it atomically/2.

update_state(Base, state(Name, Time, Parents, Declarations, Statements), Answers, State) :-
    dialect(Base, Dialect),
    (   Dialect \== lups,
        \+ memberchk(command(_, _, _, _, _, _, _), Statements),
        \+ ( member(Parent, Parents), has_persistent(Base, Parent) )
    ->  append(Declarations, Statements, Changes),
        commit(Base, Name, Parents, Changes, State, unwanted)
    ;   own_commands(Statements, 0, Dialect, Own, Involved),
        inherited_commands(Base, Parents, Inherited),
        Decide = decide(Base, Dialect, Involved, Inherited, Actives, Cancellations),
        with_promised(Base, Declarations,
                      in_condition(Base, with_asker(Answers, Base, Parents, Involved-Inherited, Decide))),
        declarations(Declarations, Changes-Causes, Endings),
        endings(Dialect, Base, Parents, Endings, Written),
        statements(Statements, 0, Own, Dialect, Written, Persistent),
        fire_all(Actives, Dialect, Persistent, Mentions-[]),
        mentions(Base, Parents, Own, New, Mentions),
        ( memberchk(active(_, command(retract, once, _, _, _, _, _), _, _), Own) -> true ; Unmatched = unwanted ),
        commit(Base, Name, Parents, Changes, State, Unmatched),
        record_commands(New, Base, State),
        note_failures(Base, State),
        record_changes(Causes, Changes, Base, Dialect, State),
        record_handing_on(Base, State, Parents, Inherited, Actives, Cancellations),
        warn_of_idle_retractions(Unmatched, Base, Own, Causes)
    ),
    (   Time == []
    ->  true
    ;   set_time(Base, State, Time)
    ).

%!  dialect(+Base, -Dialect) is det.
%
%   Dialect is `lups`, `revision` or `none`.

dialect(Base, Dialect) :-
    (   setting(Base, dialect(Declared))
    ->  Dialect = Declared
    ;   Dialect = none
    ).

% Involved are those of Own that have a condition, or a bearing on persistent commands.
own_commands([], _, _, [], []).
own_commands([Statement|Statements], Position, Dialect, Own, Involved) :-
    (   Statement = command(Action, Persistence, _, _, _, Condition, _)
    ->  Active = active(own-Position, Statement, [], _),
        Own = [Active|MoreOwn],
        (   Persistence == once,
            Condition == [],
            ( Action == assert ; Action == retract, Dialect \== lups )
        ->  Involved = MoreInvolved
        ;   Involved = [Active|MoreInvolved]
        )
    ;   Own-Involved = MoreOwn-MoreInvolved
    ),
    Next is Position+1,
    own_commands(Statements, Next, Dialect, MoreOwn, MoreInvolved).

% The conditions of the persistent commands come last, since those that are cancelled are not asked.
decide(Base, Dialect, Involved, Inherited, Actives, Cancellations, Asker) :-
    empty_assoc(Nothing),
    forget_failures(Base),
    (   Involved == []
    ->  Known-Actives-Cancellations = Nothing-Inherited-[]
    ;   maplist(must_be_repeatable(Base), Involved),
        ask_conditions(Base, Asker, Involved, Nothing, Known),
        hand_on(Base, Dialect, Involved, Inherited, Actives, Cancellations)
    ),
    ask_conditions(Base, Asker, Actives, Known, _).

% Otherwise the refusal would wait for the first state at which the condition gets that far.
must_be_repeatable(Base, active(_, command(_, _, _, _, _, Condition, Origin), _, _)) :-
    forall(goal_atom(Base, Condition, Origin, Atom), blaming(Origin, must_be_replayable(Base, Atom))).

:- meta_predicate with_asker(+, +, +, +, 1).

with_asker(supplied(Answers), _, _, _, Goal) :-
    call(Goal, supplied(Answers)).
with_asker(wf, Base, Parents, Own-Inherited, Goal) :-
    (   Parents = [_, _|_],
        ( member(Active, Own) ; member(Active, Inherited) ),
        Active = active(_, command(_, _, _, _, _, [_|_], _), _, _)
    ->  add_join(Base, Parents, Join),
        call(Goal, at(Join)),
        undo(Base, Join)
    ;   Parents = [Parent|_],
        call(Goal, at(Parent))
    ).

%!  add_join(+Base, +Parents, -State) is det.
%
%   State is an empty state after Parents, at which their events are over and
%   no command has fired. It is for asking conditions, and must then be undone.

add_join(Base, Parents, State) :-
    dialect(Base, Dialect),
    endings(Dialect, Base, Parents, Changes-_, []-[]),
    commit(Base, [], Parents, Changes, State, unwanted).

% Each of these fills the difference lists of Changes-Causes.
declarations([], Tail, Tail).
declarations([Declaration|Declarations], [Declaration|Changes]-[written(none)|Causes], Tail) :-
    declarations(Declarations, Changes-Causes, Tail).

endings(Dialect, Base, Parents, Lists, Tail) :-
    (   Dialect == lups
    ->  findall(Id-Change, ( member(Parent, Parents), journal_entry(Base, Parent, ending(Id, Change)) ), Found),
        foldl(ending_change, Found, Lists, Tail)
    ;   Lists = Tail
    ).

ending_change(Id-Change, [Change|Changes]-[made(ending(Id), lasting)|Causes], Changes-Causes).

statements([], _, _, _, Tail, Tail).
statements([Statement|Statements], Position, Own, Dialect, Lists, Tail) :-
    (   Statement = command(_, Persistence, _, _, _, _, _)
    ->  Own = [Active|Others],
        (   Persistence == once
        ->  fire(Dialect, Active, Lists, More)
        ;   Lists = More
        )
    ;   Others = Own,
        Lists = [Statement|Changes]-[written(Position)|Causes],
        More = Changes-Causes
    ),
    Next is Position+1,
    statements(Statements, Next, Others, Dialect, More, Tail).

fire_all([], _, Tail, Tail).
fire_all([Active|Actives], Dialect, Lists, Tail) :-
    fire(Dialect, Active, Lists, More),
    fire_all(Actives, Dialect, More, Tail).

fire(Dialect, Active, Lists, Tail) :-
    Active = active(Id, command(_, _, Duration, _, _, _, _), _, _),
    command_changes(Dialect, Active, Changes),
    caused(Changes, made(Id, Duration), Lists, Tail).

caused([], _, Tail, Tail).
caused([Change|Others], Cause, [Change|Changes]-[Cause|Causes], Tail) :-
    caused(Others, Cause, Changes-Causes, Tail).

% Unmatched has the places among the changes of the retractions that match no rule.
warn_of_idle_retractions(Unmatched, Base, Own, Causes) :-
    (   Unmatched = [_|_]
    ->  sort(Unmatched, Places),
        by_outcome(Causes, 0, Places, InVain, Others),
        sort(InVain, Suspects),
        sort(Others, Useful),
        ord_subtract(Suspects, Useful, Idle),
        warn_of_each(Own, Idle, Base)
    ;   true
    ).

by_outcome([], _, _, [], []).
by_outcome([Cause|Causes], Place, Places0, InVain, Others) :-
    arg(1, Cause, Id),
    (   Places0 = [Place|Places]
    ->  InVain-Others = [Id|MoreInVain]-MoreOthers
    ;   InVain-Others-Places = MoreInVain-[Id|MoreOthers]-Places0
    ),
    Next is Place+1,
    by_outcome(Causes, Next, Places, MoreInVain, MoreOthers).

warn_of_each(Own, Idle, Base) :-
    forall(( member(active(Id, command(retract, once, _, Head, Body, _, Origin), _, _), Own),
             ord_memberchk(Id, Idle)
           ),
           ( arg(5, Origin, Names),
             rule_text(Head, Body, Names, Text),
             (   is_background(Base, Head, Body)
             ->  add_warning(Base, background_retraction(Text), Origin)
             ;   add_warning(Base, idle_retraction(Text), Origin)
             )
           )).
