:- module(topdown_given,
          [ with_given/5,               % +Base, +State, +Changes, -Given, :Goal
            with_fresh_externals/4,     % +Base, +State, -Asked, :Goal
            keep_given/3                % +Base, +State, +Changes
          ]).
:- use_module('../store/rules', [predicate/3]).
:- use_module('../store/states', [add_given_state/3, keep_idle/2, stand_in/3]).
:- use_module('../store/touches', [touch/4]).
:- use_module('../analysis/dependencies', [contested/2, uncontest/2]).
:- use_module('../eval/externals', [end_question/1, impure_external/2]).
:- use_module(commit, [fill_state/4]).
:- use_module(removal, [empty_state/3]).

/** <module> Rules that are given with a question

They make a given state (states.pl). Tables that they do not affect are those
of the state asked, and outlive it.
*/

:- meta_predicate
    with_given(+, +, +, -, 0),
    once_filled(+, +, +, 0),
    with_fresh_externals(+, +, -, 0).

%!  with_given(+Base, +State, +Changes, -Given, :Goal) is semidet.
%
%   Run Goal once, while Given is State with the assertions Changes (commit.pl).
%   State may be a given one too.

with_given(Base, State, Changes, Given, Goal) :-
    (   \+ contested(Base, _)
    ->  Contested = []
    ;   findall(Predicate, contested(Base, Predicate), Contested)
    ),
    setup_call_cleanup(add_given_state(Base, State, Given),
                       once_filled(Base, Given, Changes, Goal),
                       end_given(Base, Given, Changes, Contested)).

once_filled(Base, Given, Changes, Goal) :-
    fill_state(Base, Given, Changes, unwanted),
    once(Goal).

end_given(Base, Given, Changes, Contested) :-
    empty_state(Base, Given, Given),
    keep_idle(Base, Given),
    forget_conflicts(Base, Changes, Contested).

% One request's conflict must not leave the later ones on the slower route.
forget_conflicts(Base, Changes, Before) :-
    forall(( Changes \== [], contested(Base, Predicate), \+ memberchk(Predicate, Before) ),
           uncontest(Base, Predicate)).

%!  with_fresh_externals(+Base, +State, -Asked, :Goal) is semidet.
%
%   Run Goal, which is one question at Asked, once. Asked has the answers of State.
%   What impure externals say lasts no longer, as if it were given, so only the
%   tables that rest on them are lost.

with_fresh_externals(Base, State, Asked, Goal) :-
    (   \+ impure_external(Base, _)
    ->  Asked = State,
        once(Goal)
    ;   with_given(Base, State, [], Asked,
                   ( forall(( impure_external(Base, Atom), predicate(Base, Atom, Predicate) ),
                            touch(Base, Predicate, Asked, any(Asked))),
                     Goal
                   )),
        end_question(Base)
    ).

%!  keep_given(+Base, +State, +Changes) is det.
%
%   Until the current handle is closed, Changes are given whenever it is asked
%   at State. It must be a fork that is never updated.

keep_given(Base, State, Changes) :-
    sig_atomic(( add_given_state(Base, State, Given), stand_in(Base, State, Given) )),
    fill_state(Base, Given, Changes, unwanted).
