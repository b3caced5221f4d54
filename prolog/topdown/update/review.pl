:- module(topdown_review,
          [ review/2,                   % +Base, +First
            state_doubts/3              % +Base, +State, -Doubts
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module('../store/ancestry', [parents/3]).
:- use_module('../store/lanes', [newest/2, numbered_state/3, state_number/2]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module('../store/states', [present_state/3]).
:- use_module('../store/warnings', [queue_warning/3]).
:- use_module('../checks/doubts',
              [ any_doubt/4, body_doubt/6, forget_trust/1, has_doubts/2, idle_doubt/5, is_meant/2,
                may_doubt/1
              ]).
:- use_module('../checks/lookalikes', [alike/3]).
:- use_module('../checks/notes', [note_condition/6, review_names/2, suspect/5]).
:- use_module('../checks/written', [own_note/3, unsigned/2]).
:- use_module(journal, [journal_entry/3, persistent_commands/3]).

/** <module> The doubts that a text brings

They are queued as warnings, doubt(Doubt). Loading passes them on, and an update is refused for them.

A command's condition is a question too. But a text that was stored must load,
and its later states may show that a doubt is meant. So the condition is asked
and the command fires. If the condition needed a doubt, then from that state
on the command's head has the doubt condition(Doubt, Name/Arity).
*/

topdown_base:state_relation(told(_Key, State), State).

%!  review(+Base, +First) is det.
%
%   A text has ended, which has added the states from the number First on.

review(Base, First) :-
    review_names(Base, News),
    (   may_doubt(Base),
        forget_trust(Base),
        newest(Base, Newest),
        findall(Found, condition_doubt(Base, First, Newest, Found), Conditions),
        ( News == true ; Conditions \== [] ; has_doubts(Base, Newest) )
    ->  state_doubts(Base, Newest, Doubts),
        findall(Found, ( member(Found, Doubts), is_untold(Base, Newest, Found) ), Untold),
        append(Untold, Conditions, All),
        in_order(All, New),
        forall(member(Doubt-Place, New), ( warning(Doubt, Warning), queue_warning(Base, Warning, Place) ))
    ;   true
    ).

% A table is data, which is taken in whatever rules there are. So merged rows refuse no update.
warning(Doubt, Warning) :-
    ( Doubt = merged(_, _) -> Warning = rows(Doubt) ; Warning = doubt(Doubt) ).

is_untold(Base, Newest, Found) :-
    key(Found, Key),
    \+ own_note(Base, told(Key, State), State),
    assertz(Base:told(Key, Newest)).

% Each is reported once for a statement: for a misspelt name, with the first that it may be meant for.
in_order(Doubts, Ordered) :-
    findall(Key-Found, ( member(Found, Doubts), key(Found, Key) ), Keyed),
    sort(1, @<, Keyed, Distinct),
    pairs_values(Distinct, Ordered).

key(Doubt-Place, key(Source, Line, Column, Text, Kind, Subject)) :-
    full_origin(Place, origin(Source, Line, Column, Text, _, _, _)),
    (   Doubt = condition(Inner, _)
    ->  key(Inner-Place, key(_, _, _, _, Kind, Subject))
    ;   Doubt =.. [Kind, Detail|_],
        variant_sha1(Detail, Subject)
    ).

condition_doubt(Base, First, Newest, Inherited-Place) :-
    state_number(Newest, Last),
    between(First, Last, Number),
    numbered_state(Base, Number, State),
    asked_command(Base, State, command(_, _, _, Head, _, Condition, Origin)),
    Condition \== [],
    parents(Base, State, Parents),
    member(Parent, Parents),
    body_doubt(Base, Parent, Condition, Origin, Found, Place),
    ( Found = condition(Doubt, _) -> true ; Doubt = Found ),
    note_condition(Base, State, Doubt, Head, Place, Inherited).

asked_command(Base, State, Command) :-
    journal_entry(Base, State, issued(_, _, Command)),
    arg(2, Command, once).
asked_command(Base, State, Command) :-
    persistent_command(Base, State, Command).

persistent_command(Base, State, Command) :-
    persistent_commands(Base, State, Actives),
    member(active(_, Command, _, _), Actives).

%!  state_doubts(+Base, +State, -Doubts) is det.
%
%   Doubts has Doubt-Place for each that a question at State could need, or that a
%   persistent command could bring later, in the order of their places.

state_doubts(Base, State, Doubts) :-
    findall(Doubt-Place,
            (   any_doubt(Base, State, Doubt, Place)
            ;   present_state(Base, State, Present),
                persistent_command(Base, Present, Command),
                command_doubt(Base, State, Command, Doubt, Place)
            ),
            Found),
    in_order(Found, Doubts).

command_doubt(Base, State, command(Action, _, _, _, Body, Condition, Origin), Doubt, Place) :-
    ( Action == assert -> append(Body, Condition, Goal) ; Goal = Condition ),
    body_doubt(Base, State, Goal, Origin, Doubt, Place).
command_doubt(Base, _, command(_, _, _, _, _, _, Origin), Doubt, Place) :-
    Origin = origin(Source, Line, Column, _, _, Text, _),
    Place = origin(Source, Line, Column, _, _, Text, _),
    suspect(Base, _, Doubt, _, Place),
    \+ is_meant(Base, Doubt).
command_doubt(Base, _, command(assert, _, _, not(Signed), _, _, Origin), Doubt, Origin) :-
    unsigned(Signed, Atom),
    alike(Base, Atom, own(Meant)),
    idle_doubt(Base, denial, Atom, Meant, Doubt).
