:- module(topdown_overriding,
          [ applies_code/4,             % +Base, +Predicate, +Call, -Code
            retraction_code/8,          % +Base, ?State, +Slot, +Duration, +Entry, -Before, -After, -Force
            overriding_code/7,          % +Base, +Predicate, ?State, ?Atom, ?Own, ?Force, -Code
            derivation_code/7,          % +Base, +Predicate, ?State, ?Mode, ?Atom, ?Body, -Code
            implicit_origin/3           % +Base, +Predicate, -Origin
          ]).
:- use_module('../store/base', [register/3]).
:- use_module('../store/declarations', [external_modes/4]).
:- use_module('../store/expansion', [hidden_parent/4, hidden_role/3, implicit_rule/4]).
:- use_module('../store/opposition', [opposed/2, opposing_slot/6]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module('../store/retraction', [guarded/2]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../analysis/dependencies', [route/3, strategy/2]).
:- use_module('../analysis/traits', [is_open/2]).
:- use_module(code, [conjunction/2]).

/** <module> Code that finds the rules for an atom, and checks that none overrides them

It makes only the checks that the predicate needs: none for retraction until
something is retracted, and none for overriding until a rule opposes it.
*/

%!  applies_code(+Base, +Predicate, +Call, -Code) is nondet.
%
%   Code is one way to run Call, which is applies(Sign, State, Mode, Atom, Floor, Applied) as in code.pl.

applies_code(Base, Predicate, applies(Sign, State, Mode, Atom, Floor, Applied), Code) :-
    Applied = applied(Source, Own, Body, Origin, Force),
    scope(Base, Predicate, Scope),
    Visible = visible(Slot, State, Scope, Duration, Written, Own, Body, Origin),
    (   Sign-Written = pos-Atom,
        slot(Predicate, rule, pos, Slot),
        Source-Differs = Slot-true,
        (   \+ hidden_role(Base, Predicate, _),
            Find = Visible
        ;   implicit_rule(Base, Predicate, Atom, Body),
            implicit_origin(Base, Predicate, Origin),
            Own-Duration-Find = 0-lasting-true
        )
    ;   Sign = neg,
        opposing_slot(Base, Predicate, Atom, Slot, Written, Differs),
        ( Differs == true -> Source = Slot ; Source = replacing(Slot, Written) ),
        Find = ( Visible, ( Own >= Floor -> true ; \+ sees(Base, Floor, Own) ) )
    ),
    (   route(Base, Predicate, facts)
    ->  Run = true
    ;   Run = ( Body == true -> true ; body(Body, Predicate, State, Mode, Origin) )
    ),
    (   guarded(Base, Slot)
    ->  retraction_code(Base, State, Slot, Duration, entry(Written, Own, Body, Origin), Before, After, Force),
        Goals = [Find, Before, Run, Differs, After]
    ;   Force = true,
        Goals = [Find, Run, Differs]
    ),
    conjunction(Goals, Code).

%!  retraction_code(+Base, ?State, +Slot, +Duration, +Entry, -Before, -After, -Force) is det.
%
%   The goals Before and After go round the body of Entry, and fail if it has been retracted.
%   Force is as in in_force/6.

retraction_code(Base, State, Slot, Duration, Entry, \+ withdrawn(Base, State, Slot, Duration, Entry), After, Force) :-
    arg(1, Entry, Head),
    After = ( ground(Head) -> in_force(Base, State, Slot, Duration, Entry, Force) ; Force = true ).

% The archive knows only what has no effect under wf, with conflicts kept.
scope(Base, Predicate, Scope) :-
    (   route(Base, Predicate, residual),
        \+ ( strategy(Base, wf), register(Base, drop_conflicts, 0) )
    ->  Scope = history
    ;   Scope = current
    ).

%!  derivation_code(+Base, +Predicate, ?State, ?Mode, ?Atom, ?Body, -Code) is det.
%
%   Code finds Atom by a rule with the body term Body. Off the residual route,
%   it throws topdown_conflict(Predicate) if the order of states does not decide a conflict.

derivation_code(Base, Predicate, State, Mode, Atom, Body, Code) :-
    applies_goal(Base, Predicate, applies(pos, State, Mode, Atom, 0, applied(_, Own, Body, _, Force)), Applies),
    (   route(Base, Predicate, residual)
    ->  (   opposed(Base, Predicate)
        ->  Check = (\+ ( ground(Atom), decided(Base, State, Atom, neg) ))
        ;   Check = true
        )
    ;   overriding_code(Base, Predicate, State, Atom, Own, Force, Check)
    ),
    conjunction([Applies, Check], Code).

%!  overriding_code(+Base, +Predicate, ?State, ?Atom, ?Own, ?Force, -Code) is det.
%
%   Off the residual route, Code fails if a rule of the state Own for Atom is overridden, and
%   throws as derivation_code/7 does. An Atom that is not ground passes, as it is asked again.

overriding_code(Base, Predicate, State, Atom, Own, Force, Code) :-
    overriding_check(Base, Predicate, State, Atom, Own, Force, Check),
    (   Check \== true,
        is_open(Base, Predicate)
    ->  Code = ( ground(Atom) -> Check ; true )
    ;   Code = Check
    ).

overriding_check(Base, Predicate, State, Atom, Own, Force, Check) :-
    (   Force == true
    ->  Stands = true
    ;   Stands = ( Force == true -> true ; throw(topdown_conflict(Predicate)) )
    ),
    (   opposed(Base, Predicate)
    ->  Against = applied(_, Other, _, _, OtherForce),
        applies_goal(Base, Predicate, applies(neg, State, closed, Atom, Own, Against), Threat),
        Check = (   Threat
                ->  \+ ( OtherForce == true, before(Base, Own, Other) ),
                    overridden_or_conflict(Base, Predicate, State, Atom, Own)
                ;   Stands
                )
    ;   Check = Stands
    ).

% Where there is one way, its code saves a call.
applies_goal(Base, Predicate, Call, Goal) :-
    (   findall(x, applies_code(Base, Predicate, Call, _), [_]),
        \+ implicit_rule(Base, Predicate, _, _)
    ->  once(applies_code(Base, Predicate, Call, Goal))
    ;   Call =.. [applies|Arguments],
        Goal =.. [applies, Predicate|Arguments]
    ).

%!  implicit_origin(+Base, +Predicate, -Origin) is det.
%
%   Origin stands for that of an implicit rule of Predicate: the place of its
%   compound body, of its declaration, or else of the goal.

implicit_origin(Base, Predicate, origin(Source, Line, Column, Text, [], [], [])) :-
    (   (   hidden_parent(Base, Predicate, _, entry(_, _, _, Origin))
        ;   known_predicate(Base, Atom, Predicate),
            external_modes(Base, Atom, _, Origin),
            Origin \== 0
        )
    ->  full_origin(Origin, origin(Source, Line, Column, Text, _, _, _))
    ;   Source-Line-Column-Text = (-1)-1-1-[]
    ).
