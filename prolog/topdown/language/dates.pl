:- module(topdown_dates,
          [ is_date/1,                  % @Term
            date_parts/4,               % ?Date, ?Year, ?Month, ?Day
            date_add/3,                 % +Date, +Amount, ?Later
            date_diff/4,                % +From, +To, +Unit, ?Count
            date_weekday/2              % +Date, ?Weekday
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(error), [domain_error/2, type_error/2]).

/** <module> Dates

A date is an atom such as '2024-02-29', in the Gregorian calendar, with a year
from 1 to 9999. So the standard order of dates is their order in time.
*/

%!  is_date(@Term) is semidet.

is_date(Term) :-
    parsed(Term, _).

% To read a date takes ten times as long as to look it up, and data has few different ones.
:- dynamic known_date/2.

parsed(Term, Date) :-
    atom(Term),
    (   known_date(Term, Known)
    ->  true
    ;   read_date(Term, Known),
        flag(topdown_dates, Count, Count+1),
        ( Count mod 100_000 =:= 0 -> retractall(known_date(_, _)) ; true ),
        assertz(known_date(Term, Known))
    ),
    Date = Known.

read_date(Term, date(Year, Month, Day)) :-
    atom_length(Term, 10),
    atom_codes(Term, [Y1, Y2, Y3, Y4, 0'-, M1, M2, 0'-, D1, D2]),
    digit(Y1, Thousands), digit(Y2, Hundreds), digit(Y3, Tens), digit(Y4, Years),
    digit(M1, TenMonths), digit(M2, Months),
    digit(D1, TenDays), digit(D2, Days),
    Year is 1000*Thousands + 100*Hundreds + 10*Tens + Years,
    Month is 10*TenMonths + Months,
    Day is 10*TenDays + Days,
    exists(date(Year, Month, Day)).

digit(0'0, 0). digit(0'1, 1). digit(0'2, 2). digit(0'3, 3). digit(0'4, 4).
digit(0'5, 5). digit(0'6, 6). digit(0'7, 7). digit(0'8, 8). digit(0'9, 9).

exists(date(Year, Month, Day)) :-
    Year >= 1, Year =< 9999,
    Month >= 1, Month =< 12,
    Day >= 1,
    (   Day =< 28
    ->  true
    ;   month_length(Year, Month, Length),
        Day =< Length
    ).

month_length(Year, Month, Length) :-
    (   Month =:= 2
    ->  (   Year mod 4 =:= 0,
            ( Year mod 100 =\= 0 ; Year mod 400 =:= 0 )
        ->  Length = 29
        ;   Length = 28
        )
    ;   memberchk(Month, [4, 6, 9, 11])
    ->  Length = 30
    ;   Length = 31
    ).

must_parse(Term, Date) :-
    (   parsed(Term, Date)
    ->  true
    ;   type_error(date, Term)
    ).

written(date(Year, Month, Day), Atom) :-
    (   between(1, 9999, Year)
    ->  format(atom(Atom), '~|~`0t~d~4+-~|~`0t~d~2+-~|~`0t~d~2+', [Year, Month, Day])
    ;   throw(error(evaluation_error(date_range), _))
    ).

%!  date_parts(?Date, ?Year, ?Month, ?Day) is semidet.
%
%   Date, or else all the rest, must be ground.

date_parts(Date, Year, Month, Day) :-
    (   ground(Date)
    ->  must_parse(Date, Parts),
        Parts = date(Year, Month, Day)
    ;   maplist(integer, [Year, Month, Day]),
        exists(date(Year, Month, Day)),
        written(date(Year, Month, Day), Written),
        Date = Written
    ).

%!  date_add(+Date, +Amount, ?Later) is semidet.
%
%   Amount is days(N), months(N) or years(N).

date_add(Date, Amount, Later) :-
    must_parse(Date, Parts),
    (   Amount =.. [Unit, Count],
        unit(Unit),
        integer(Count)
    ->  add(Unit, Parts, Count, Sum),
        written(Sum, Written),
        Later = Written
    ;   domain_error(date_amount, Amount)
    ).

unit(days).
unit(months).
unit(years).

add(days, Date, Count, Sum) :-
    day_number(Date, Number),
    Later is Number+Count,
    numbered_day(Later, Sum).
add(months, date(Year, Month, Day), Count, date(NewYear, NewMonth, NewDay)) :-
    Months is 12*Year + Month - 1 + Count,
    NewYear is Months div 12,
    NewMonth is Months mod 12 + 1,
    month_length(NewYear, NewMonth, Length),
    NewDay is min(Day, Length).
add(years, Date, Count, Sum) :-
    Months is 12*Count,
    add(months, Date, Months, Sum).

%!  date_diff(+From, +To, +Unit, ?Count) is semidet.
%
%   Count is the most whole Units that can be added to the earlier date without
%   passing the later, and is negative if To is the earlier.

date_diff(From, To, Unit, Count) :-
    must_parse(From, First),
    must_parse(To, Second),
    (   \+ unit(Unit)
    ->  domain_error(date_unit, Unit)
    ;   First @=< Second
    ->  elapsed(Unit, First, Second, Found)
    ;   elapsed(Unit, Second, First, Backwards),
        Found is -Backwards
    ),
    Count = Found.

elapsed(days, First, Second, Count) :-
    day_number(First, Start),
    day_number(Second, End),
    Count is End-Start.
elapsed(months, date(Year, Month, Day), date(LastYear, LastMonth, LastDay), Count) :-
    Most is 12*(LastYear-Year) + LastMonth - Month,
    (   Day > LastDay,
        ( LastDay < 28 -> true ; month_length(LastYear, LastMonth, Length), LastDay < Length )
    ->  Count is Most-1
    ;   Count = Most
    ).
elapsed(years, First, Second, Count) :-
    elapsed(months, First, Second, Months),
    Count is Months // 12.

%!  date_weekday(+Date, ?Weekday) is semidet.
%
%   Monday is 1.

date_weekday(Date, Weekday) :-
    must_parse(Date, Parts),
    day_number(Parts, Number),
    Found is (Number+2) mod 7 + 1,
    Weekday = Found.

% Days since 1 March of the year 0, a Wednesday. With years that start in March, a leap day comes last.
day_number(date(Year, Month, Day), Number) :-
    Shifted is (Month+9) mod 12,
    MarchYear is Year - Shifted // 10,
    year_start(MarchYear, Start),
    Number is Start + (153*Shifted + 2) // 5 + Day - 1.

year_start(Year, Number) :-
    Number is 365*Year + Year div 4 - Year div 100 + Year div 400.

numbered_day(Number, date(Year, Month, Day)) :-
    Most is 400*Number div 146097 + 1,
    once(( between(0, 2, Back),
           MarchYear is Most-Back,
           year_start(MarchYear, Start),
           Start =< Number
         )),
    Shifted is (5*(Number-Start) + 2) // 153,
    Day is Number - Start - (153*Shifted + 2) // 5 + 1,
    Month is (Shifted+2) mod 12 + 1,
    Year is MarchYear + Shifted // 10.
