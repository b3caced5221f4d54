% law.dlp as it stands after its last amendment, in plain Prolog with floats. A date is date(Year, Month, Day).

census_day(date(2024, 4, 6)).
adult_age(18).  pension_age(66).  weekly_pension(221.20).
basic_allowance(12570).  taper_start(100000).
band(basic, 0, 37700).  band(higher, 37700, 125140).  band(top, 125140, 10000000).
rate(basic, 0.20).  rate(higher, 0.42).  rate(top, 0.45).
contribution_start(9500).  contribution_rate(0.08).
weekly_benefit(eldest, 25.60).  weekly_benefit(other, 16.95).
charge_start(60000).  charge_range(20000).
rent_cap(north, 7200).  rent_cap(south, 9600).  rent_cap(capital, 16200).
need(14000).  need_per_child(3250).  withdrawal_rate(0.55).

age(P, Age) :-
    person(P, _, date(Y, M, D), _, _), census_day(date(Year, Month, Day)),
    ( Month*32+Day < M*32+D -> Age is Year-Y-1 ; Age is Year-Y ).
child(P) :- age(P, Age), adult_age(Limit), Age < Limit.
pensioner(P) :- age(P, Age), pension_age(Limit), Age >= Limit.

pension(P, X) :- ( pensioner(P) -> weekly_pension(Weekly), X is Weekly*52 ; X = 0 ).
gross(P, X) :- person(P, _, _, Wage, Interest), pension(P, Pension), X is Wage+Interest+Pension.

allowance(Gross, X) :- basic_allowance(Basic), taper_start(Start), X is max(0, Basic - max(0, Gross-Start)/2).
taxable(P, X) :- gross(P, Gross), allowance(Gross, Allowance), X is max(0, Gross-Allowance).
band_tax(P, Band, X) :-
    taxable(P, Taxable), band(Band, Low, High), Taxable > Low, rate(Band, Rate),
    X is round((min(Taxable, High)-Low)*Rate*100)/100.0.
income_tax(P, X) :- aggregate_all(sum(Tax), band_tax(P, _, Tax), X).

insured(P) :- person(P, _, _, Wage, _), contribution_start(Start), Wage > Start, \+ pensioner(P).
contribution(P, X) :-
    (   insured(P)
    ->  person(P, _, _, Wage, _), contribution_start(Start), contribution_rate(Rate),
        X is round((Wage-Start)*Rate*100)/100.0
    ;   X = 0
    ).
net(P, X) :- gross(P, Gross), income_tax(P, Tax), contribution(P, Paid), X is Gross-Tax-Paid.

member_of(H, P) :- person(P, H, _, _, _).
children(H, N) :- aggregate_all(count, (member_of(H, P), child(P)), N).
earnings(H, X) :- aggregate_all(sum(Net), (member_of(H, P), net(P, Net)), X).
top_income(H, X) :- aggregate_all(max(Gross), (member_of(H, P), gross(P, Gross)), X).

child_benefit(H, X) :-
    children(H, N),
    (   N > 0
    ->  weekly_benefit(eldest, Eldest), weekly_benefit(other, Other), top_income(H, Top),
        charge_start(Start), charge_range(Range),
        X is round((Eldest + (N-1)*Other)*52 * (1 - min(1, max(0, Top-Start)/Range))*100)/100.0
    ;   X = 0
    ).

eligible_rent(H, X) :- household(H, Region, Rent), rent_cap(Region, Cap), X is min(Rent, Cap).
needs(H, X) :- children(H, N), need(Need), need_per_child(Each), X is Need + N*Each.
housing_benefit(H, Earnings, X) :-
    eligible_rent(H, Rent), needs(H, Needs), withdrawal_rate(Rate),
    X is round(max(0, Rent - max(0, Earnings-Needs)*Rate)*100)/100.0.

disposable(H, X) :-
    household(H, _, _), earnings(H, Earnings), child_benefit(H, Benefit), housing_benefit(H, Earnings, Housing),
    X is Earnings+Benefit+Housing.
total(X) :- aggregate_all(sum(Income), disposable(_, Income), X).
