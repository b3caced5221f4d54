% A star join: each region's revenue from orders that were not returned.

answer(Region-Total) :- region(Region), aggregate_all(sum(Value), sale(Region, _, Value), Total).

sale(Region, Order, Value) :-
    customer(Customer, Region), order(Order, Customer, Product, Quantity), \+ returned(Order),
    price(Product, Pence), Value is Quantity*Pence.
