:- module(topdown_review,
          [ review/1,                   % +Base
            review_goal/3,              % +Base, +Goal, +Origin
            goal_warnings/4,            % +Base, +Goal, +Origin, -Warnings
            likely_mistakes/2           % +Base, -Mistakes
          ]).
:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(solution_sequences), [distinct/2]).
:- use_module('../store/base', [register/3]).
:- use_module('../store/lanes', [newest/2]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/states', [given_state/3, in_view/2]).
:- use_module('../store/warnings', [add_warning/3, queue_warning/3]).
:- use_module(mentions, [has_had_rules/2, is_mentioned/2]).
:- use_module(names, [name_mistake/6, suspect_name/3, takeover/5, undefined_names/2, unknown_name/3]).
:- use_module(notes, [add_mistake/5]).
:- use_module(slips, [all_flat/1, is_flat/1, slip/5, unbound_template/5]).
:- use_module(written, [literal_call/2, own_note/3, plain_literals/3, signature/4]).

/** <module> Statements that are legal, and probably not what was meant

Statements are _noted_ as they arrive, and _reviewed_ when their text has
ended, because a later state may define a name that an earlier one uses. A
review looks only at what is new, so after an update of known facts it costs a
few look-ups.

api/warning_messages.pl has the words.
*/

topdown_base:relation(reviewed(_Count)).                % of predicates
topdown_base:relation(asked_about(_Name, _Arity)).

%!  review(+Base) is det.
%
%   A text has ended: queue the warnings about it (store/warnings.pl).

review(Base) :-
    register(Base, predicates, Count),
    (   takeover(Base, State, Warning, Likeness, Origin),
        add_mistake(Base, State, Warning, Likeness, Origin),
        fail
    ;   Base:reviewed(Count),
        \+ Base:unreviewed(_, _)
    ->  true
    ;   review_names(Base, Count),
        tell_mistakes(Base)
    ).

review_names(Base, Count) :-
    ( retract(Base:reviewed(Before)) -> First is Before+1 ; First = 1 ),
    assertz(Base:reviewed(Count)),
    findall(Atom,
            (   between(First, Count, Predicate),
                known_predicate(Base, Atom, Predicate)
            ;   Base:unreviewed(_, head(Atom))
            ),
            Heads),
    findall(State, Base:unreviewed(State, uses), States),
    (   given_state(Base, Given, _),
        in_view(Base, Given)
    ->  Latest = Given
    ;   newest(Base, Latest)
    ),
    forall(name_mistake(Base, Heads, States, Warning, Likeness, Origin),
           add_mistake(Base, Latest, Warning, Likeness, Origin)).

tell_mistakes(Base) :-
    findall(place(Source, Line, Column)-(Warning-Origin),
            ( Base:unreviewed(_, mistake(Warning, Origin)),
              \+ excused(Base, Warning),
              full_origin(Origin, origin(Source, Line, Column, _, _, _, _))
            ),
            Placed),
    retractall(Base:unreviewed(_, _)),
    keysort(Placed, Sorted),
    forall(member(_-(Warning-Origin), Sorted), queue_warning(Base, Warning, Origin)).

% A program that takes expressions apart means them as terms.
excused(Base, unevaluated(_)) :-
    own_note(Base, symbolic(State), State).

%!  goal_warnings(+Base, +Goal:list, +Origin, -Warnings) is det.

goal_warnings(Base, Goal, Origin, Warnings) :-
    plain_literals(Base, Goal, Literals),
    findall(Warning-Origin,
            distinct(Warning,
                     (   goal_slip(Base, Goal, Literals, Origin, Warning)
                     ;   unmentioned(Base, Literals, Atom),
                         unknown_name(Base, Atom, Warning)
                     )),
            Warnings).

%!  review_goal(+Base, +Goal:list, +Origin) is det.
%
%   Queue the warnings about an agent's goal. An agent may well ask about what
%   it has not been told yet, so a new name is enough only if it is a near miss.

review_goal(Base, [Atom], _) :-
    is_flat(Atom),
    has_had_rules(Base, Atom),
    !.
review_goal(Base, Goal, Origin) :-
    plain_literals(Base, Goal, Literals),
    forall(goal_slip(Base, Goal, Literals, Origin, Warning), add_warning(Base, Warning, Origin)),
    forall(( unmentioned(Base, Literals, Atom),
             signature(Atom, Name, Arity, _),
             \+ Base:asked_about(Name, Arity),
             assertz(Base:asked_about(Name, Arity)),
             suspect_name(Base, Atom, Warning)
           ),
           add_warning(Base, Warning, Origin)).

goal_slip(Base, Goal, _, Origin, Warning) :-
    unbound_template(Base, [], Goal, Origin, Warning).
goal_slip(Base, Goal, Literals, Origin, Warning) :-
    \+ all_flat(Literals),
    arg(5, Origin, Names),
    exclude(is_unwanted, Names, Wanted),
    maplist(arg(2), Wanted, Variables),
    Stand =.. [goal|Variables],
    slip(Stand, Goal, Literals, Warning, _),
    Warning \== symbolic,
    \+ excused(Base, Warning).

is_unwanted(Name=_) :-
    sub_atom(Name, 0, 1, _, '_').

unmentioned(Base, Literals, Atom) :-
    member(Literal, Literals),
    literal_call(Literal, Atom),
    \+ is_mentioned(Base, Atom).

%!  likely_mistakes(+Base, -Mistakes) is det.
%
%   Mistakes has Warning-Origin for what a review has found and is still so,
%   and for each predicate that is used and not defined.

likely_mistakes(Base, Mistakes) :-
    findall(Warning-Origin,
            ( own_note(Base, mistake(Likeness, State, Warning, Origin), State),
              Likeness \= name(_, _, _),
              \+ excused(Base, Warning)
            ),
            Kept),
    undefined_names(Base, Undefined),
    append(Undefined, Kept, Mistakes).
