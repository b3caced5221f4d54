% Parsing with difference lists: the sum of the values of some arithmetic expressions.

answer(Sum) :- aggregate_all(sum(Value), (sentence(_, Tokens), expression(Tokens, [], Value)), Sum).

expression(S0, S, Value) :- term(S0, S1, First), terms(S1, S, First, Value).

terms([plus|S0], S, Left, Value) :- term(S0, S1, Right), Sum is Left+Right, terms(S1, S, Sum, Value).
terms(S, S, Value, Value).

term(S0, S, Value) :- factor(S0, S1, First), factors(S1, S, First, Value).

factors([times|S0], S, Left, Value) :-
    factor(S0, S1, Right), Product is Left*Right mod 1009, factors(S1, S, Product, Value).
factors(S, S, Value, Value).

factor([n(Value)|S], S, Value).
factor([open|S0], S, Value) :- expression(S0, [close|S], Value).
