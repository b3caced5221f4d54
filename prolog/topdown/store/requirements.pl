:- module(topdown_requirements,
          [ is_required/2,              % +Base, +Atom
            required_call/3,            % +Atom, -Key, -Call
            must_have_value/4,          % +Base, +State, +Call, :Holds
            name_moment/3               % +Base, +State, +Error
          ]).
:- use_module(library(lists), [append/3]).
:- use_module(ancestry, [sees/3]).
:- use_module(declarations, [declared/4]).
:- use_module(lanes, [state_number/2]).
:- use_module(states, [present_state/3]).
:- use_module(times, [time_in_force/3]).

/** <module> Predicates that must have a value

Under `#required rate/2.`, the _key_ of rate(K, V) is K. A call with a ground
key is an error if it has no answer for any value.
*/

:- meta_predicate must_have_value(+, +, +, 0).

%!  is_required(+Base, +Atom) is semidet.
%
%   Some state requires the predicate of Atom.

is_required(Base, Atom) :-
    functor(Atom, Name, Arity),
    declared(Base, required(Name, Arity), _, _),
    !.

%!  required_call(+Atom, -Key, -Call) is det.
%
%   Call is Atom with a new variable for its value.

required_call(Atom, Key, Call) :-
    Atom =.. [Name|Arguments],
    once(append(Key, [_], Arguments)),
    append(Key, [_], Opened),
    Call =.. [Name|Opened].

%!  must_have_value(+Base, +State, +Call, :Holds) is det.
%
%   Holds finds the answers of Call, which is as required_call/3 makes it.
%
%   @error evaluation_error(doubt(missing(Call, _))) if State requires one, and there is none.

must_have_value(Base, State, Call, Holds) :-
    (   term_variables(Call, [_]),
        \+ Holds,
        functor(Call, Name, Arity),
        declared(Base, required(Name, Arity), Since, _),
        sees(Base, State, Since)
    ->  throw(error(evaluation_error(doubt(missing(Call, _))), _))
    ;   true
    ).

%!  name_moment(+Base, +State, +Error) is det.
%
%   If Error is about a missing value, it now says that State was asked. The rules may
%   have been run at an earlier one.

name_moment(Base, State, Error) :-
    ignore(( Error = error(evaluation_error(doubt(missing(_, state(Number, Time)))), _),
             present_state(Base, State, Present),
             state_number(Present, Number),
             ( time_in_force(Base, Present, Time) -> true ; Time = [] )
           )).
