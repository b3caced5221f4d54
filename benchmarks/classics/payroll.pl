% Grouping: in each department, the bonuses of those who earn less than its mean.

answer(Total) :- aggregate_all(sum(Bonus), bonus(_, Bonus), Total).

bonus(Person, Bonus) :-
    department(D), mean(D, Mean), best(D, Best),
    employee(Person, D, Pay), Pay < Mean, Bonus is (Best-Pay) // 10.

mean(D, Mean) :-
    aggregate_all(sum(Pay), employee(_, D, Pay), Sum), aggregate_all(count, employee(_, D, _), Count),
    Count > 0, Mean is Sum // Count.

best(D, Best) :- aggregate_all(max(Pay), employee(_, D, Pay), Best).
