:- module(topdown_times,
          [ set_time/3,                 % +Base, +State, +Time
            inherit_time/3,             % +Base, +State, +Parents
            line_times/4,               % +Base, +Parent, +Range, +Times
            in_order/3,                 % +Base, +Parent, +Times
            time_in_force/3,            % +Base, +State, -Time
            state_time/3,               % +Base, +State, -Time
            state_at/3                  % +Base, +Time, -State
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(error), [domain_error/2]).
:- use_module(library(lists), [max_member/2, member/2]).
:- use_module(ancestry, [depth/3, parents/3, sees/3]).
:- use_module(lanes, [newest/2, numbered_state/3, state_number/2]).
:- autoload(library(date), [parse_time/3]).
:- autoload('../language/dates', [is_date/1]).

/** <module> The times of states

A time is date(Year, Month, Day), or an atom in ISO 8601 such as '2019-04-06'
or '2019-04-06T09:30:00+02:00'. With no zone it is in UTC. A date is the start
of that day for a state, and its end for a question. Times are compared as
_moments_, in microseconds.
*/

topdown_base:state_relation(moment(State, _Moment, _Time, _IsOwn), State).

%!  set_time(+Base, +State, +Time) is det.
%
%   State, which has no children, is of that Time.
%
%   @error domain_error(time, Time) if it is none.
%   @error domain_error(time_not_before(state(Number, Earliest)), Time) if a parent is later.

set_time(Base, State, Time) :-
    (   period(Time, Text, Moment, _)
    ->  true
    ;   domain_error(time, Time)
    ),
    (   Base:moment(State, Inherited, Earliest, _),
        Moment < Inherited
    ->  parents(Base, State, Parents),
        once(( member(Parent, Parents), Base:moment(Parent, Inherited, _, _) )),
        state_number(Parent, Number),
        domain_error(time_not_before(state(Number, Earliest)), Time)
    ;   retractall(Base:moment(State, _, _, _)),
        assertz(Base:moment(State, Moment, Text, own))
    ).

%!  inherit_time(+Base, +State, +Parents) is det.

inherit_time(Base, State, Parents) :-
    (   \+ \+ Base:moment(_, _, _, _),
        findall(Moment-Time, ( member(Parent, Parents), Base:moment(Parent, Moment, Time, _) ), Times),
        max_member(Latest-Text, Times)
    ->  assertz(Base:moment(State, Latest, Text, inherited))
    ;   true
    ).

%!  line_times(+Base, +Parent, +Range, +Times) is det.
%
%   The new states of Range, First-Last, follow Parent in a row. Times has, for
%   each or for none, `[]` or its own t(Moment, Time), known to be in order.

line_times(Base, Parent, First-Last, Times) :-
    ( Base:moment(Parent, Moment, Time, _) -> Inherited = t(Moment, Time) ; Inherited = [] ),
    (   Times == []
    ->  forall(( Inherited \== [], between(First, Last, State) ),
               assertz(Base:moment(State, Moment, Time, inherited)))
    ;   foldl(line_time(Base), Times, First-Inherited, _)
    ).

line_time(Base, Given, State-Inherited, Next-Latest) :-
    Next is State+1,
    ( Given == [] -> Latest-Kind = Inherited-inherited ; Latest-Kind = Given-own ),
    ( Latest = t(Moment, Time) -> assertz(Base:moment(State, Moment, Time, Kind)) ; true ).

%!  in_order(+Base, +Parent, +Times) is semidet.
%
%   States with these Times, as in line_times/4, may follow Parent in a row.

in_order(Base, Parent, Times) :-
    findall(Moment, ( Base:moment(Parent, Moment, _, _) ; member(t(Moment, _), Times) ), Moments),
    msort(Moments, Moments).

% State was given a time, or has inherited one.
has_time(Base, State) :-
    Base:moment(State, _, _, _).

%!  state_time(+Base, +State, -Time:atom) is semidet.
%
%   State was given Time.

state_time(Base, State, Time) :-
    Base:moment(State, _, Time, own).

%!  time_in_force(+Base, +State, -Time:atom) is semidet.
%
%   State was given Time, or has inherited it.

time_in_force(Base, State, Time) :-
    Base:moment(State, _, Time, _).

%!  state_at(+Base, +Time, -State) is semidet.
%
%   State is the last that the newest sees and that is not later than Time. Fails
%   if Time is none, or if no state has a time.

state_at(Base, Time, State) :-
    period(Time, _, _, End),
    newest(Base, Newest),
    state_number(Newest, Count),
    some_state_has_time(Base, Count),
    (   depth(Base, Newest, Count)
    ->  bisect(Base, End, 0, Count, State)
    ;   between(0, Count, Back),
        Number is Count-Back,
        numbered_state(Base, Number, Found),
        not_after(Base, Found, End),
        sees(Base, Newest, Found)
    ->  State = Found
    ).

some_state_has_time(Base, Count) :-
    between(0, Count, Back),
    Number is Count-Back,
    numbered_state(Base, Number, State),
    has_time(Base, State),
    !.

% In a sequence, times never fall.
bisect(Base, End, Low, High, State) :-
    Middle is (Low+High+1) // 2,
    numbered_state(Base, Middle, Found),
    (   Low =:= High
    ->  State = Found
    ;   not_after(Base, Found, End)
    ->  bisect(Base, End, Middle, High, State)
    ;   Below is Middle-1,
        bisect(Base, End, Low, Below, State)
    ).

not_after(Base, State, End) :-
    \+ ( Base:moment(State, Moment, _, _), Moment > End ).

% Time is written as Text, and lasts from the moment Start to the moment End.
period(date(Year, Month, Day), Text, Start, End) :-
    !,
    forall(member(Part, [Year, Month, Day]), integer(Part)),
    format(atom(Iso), '~`0t~d~4|-~`0t~d~7|-~`0t~d~10|', [Year, Month, Day]),
    period(Iso, Text, Start, End).
period(Time, Text, Start, End) :-
    ( atom(Time) ; string(Time) ),
    atomic_list_concat([Time], Text),
    sub_atom(Text, 0, 10, Rest, Day),
    is_date(Day),                       % parse_time/3 also takes February 30, and a year and a month alone.
    !,
    (   Rest =:= 0
    ->  atom_concat(Day, 'T00:00', Midnight),
        moment(Midnight, Start),
        End is Start + 86_400_000_000 - 1
    ;   moment(Text, Start),
        End = Start
    ).

% Versions of SWI-Prolog differ on a time with no zone, so such a time is given that of UTC.
moment(Text, Moment) :-
    once(( ( atom_concat(Text, 'Z', Zoned) ; Zoned = Text ), parse_time(Zoned, iso_8601, Stamp) )),
    Moment is round(rational(Stamp) * 1_000_000).
