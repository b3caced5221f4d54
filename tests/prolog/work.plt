/*  Ordinary programs take work in proportion to their data. Work is counted in inferences. */

:- use_module(library(plunit)).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, numlist/3, reverse/2]).
:- use_module(library(topdown)).

% Goal has Count true answers, and asking takes no more than Most inferences once the engine is loaded.
within(Most, Rules, Facts, Goal, Count) :-
    findall(Fact, call(Facts, Fact), Data),
    append(Rules, Data, Update),
    kb_create(KB),
    kb_update(KB, Update, _),
    kb_holds(KB, (member(_, [a]), true)),
    call_with_inference_limit(findall(Goal, kb_holds(KB, Goal), Answers), Most, Outcome),
    kb_destroy(KB),
    assertion(Outcome \== inference_limit_exceeded),
    assertion(length(Answers, Count)).

work(Goal, Inferences) :-
    statistics(inferences, Before),
    once(Goal),
    statistics(inferences, After),
    Inferences is After-Before.

none(_) :- fail.
numbers(Name, High, Fact) :- between(1, High, N), Fact =.. [Name, N].
chain(Length, edge(X, Y)) :- between(1, Length, Y), X is Y-1.
either(One, Other, Fact) :- call(One, Fact) ; call(Other, Fact).
line(Fact) :- either(chain(1000), numbers(node, 1000), Fact).
rows(Fact) :- member(Name, [order, visit, ticket]), between(1, 3, C), between(1, 300, N), Fact =.. [Name, C, N].
layers(edge(L-X, M-Y)) :- between(0, 7, L), M is L+1, between(1, 8, X), between(1, 8, Y).
tree(Fact) :- between(1, 200, N), ( P is N//2, Fact = in(N, P) ; K is N mod 4, Fact = kind(N, K) ).
board(Fact) :- member(Fact, [at(piece(1, 1)), at(moved(2, 2, 3, 3))]) ; numbers(n, 60, Fact).
roads(road(X, Y, Length)) :-
    between(0, 1008, X), between(1, 4, N), Y is (X*N*N + N) mod 1009, Length is (X*Y + N) mod 97.
links(link(X, Y)) :- between(1, 4, X), between(1, 4, Y).
staff(Fact) :- between(1, 2000, N), member(Fact, [works(N, sales), pay(N, N)]).
grown(_, Tree, node(leaf, Tree)).
% The oldest of the facts share one key, and each of the others has its own.
skewed(works(N, Team)) :- between(1, 6000, N), ( N =< 1500 -> Team = sales ; Team = N ).

:- begin_tests(projection).

test(a_witness_only_has_to_exist) :-
    within(20_000, [(active(C) :- order(C, _), visit(C, _), ticket(C, _))], rows, active(_), 3).

test(also_when_the_last_has_none) :-
    within(20_000, [(active(C) :- order(C, _), visit(C, _), ticket(C, N), N > 999)], rows, active(_), 0).

test(independent_branches_are_not_multiplied) :-
    within(200_000,
           [ (mixed(D) :- kind(A, 0), kind(B, 1), kind(C, 2), below(A, D), below(B, D), below(C, D), D < 2),
             (below(X, Y) :- in(X, Y)), (below(X, Y) :- in(X, Z), below(Z, Y))
           ], tree, mixed(_), 2).

test(the_middle_of_a_path_is_forgotten) :-
    within(50_000,
           [(far(H) :- edge(0-1, A), edge(A, B), edge(B, C), edge(C, D), edge(D, E), edge(E, F), edge(F, H))],
           layers, far(_), 8).

test(and_so_is_the_record_of_it, true(After-Before < 10)) :-
    kb_create(KB),
    findall(Fact, layers(Fact), Facts),
    kb_update(KB, [(far(A, H) :- edge(A, B), edge(B, C), edge(C, D), edge(D, H))|Facts], _),
    aggregate_all(count, current_trie(_), Before),
    forall(( between(0, 4, L), between(1, 8, X), kb_holds(KB, far(L-X, _)) ), true),
    aggregate_all(count, current_trie(_), After),
    kb_destroy(KB).

:- end_tests(projection).

:- begin_tests(order).

test(facts_in_a_wrapper_come_before_a_cross_product) :-
    within(30_000,
           [ (stays(X, Y) :- at(piece(X, Y)), at(moved(A, B, C, D)), apart(X, Y, A, B), apart(X, Y, C, D)),
             (apart(P, Q, R, S) :- n(P), n(Q), n(R), n(S), P \= R)
           ], board, stays(_, _), 1).

test(a_wrapper_ends_when_what_it_calls_does) :-
    within(30_000,
           [ (go :- n(A), n(B), n(C), n(D), bump([1, 2, 3, 4], [A, B, C, D])),
             (bump(Xs, Ys) :- bump(Xs, 1, Ys)), bump([], _, []),
             (bump([X|Xs], K, [Y|Ys]) :- Y is X+K, bump(Xs, K, Ys))
           ], numbers(n, 60), go, 1).

test(the_smaller_relation_is_scanned) :-
    within(10_000, [(p(X) :- big(X), small(X))], either(numbers(big, 20_000), numbers(small, 3)), p(_), 3).

test(a_total_is_found_once_for_its_group) :-
    within(200_000, [(share(P, T) :- works(P, D), aggregate_all(sum(A), (works(Q, D), pay(Q, A)), T))],
           staff, share(_, _), 2000).

test(also_where_one_group_is_far_larger_than_the_rest,
     [forall(member(Test, [aggregate_all(count, works(_, D), _), not(odd(D))]))]) :-
    within(700_000, [(odd(T) :- works(Q, T), Q < 0), (fine(P) :- works(P, D), Test)], skewed, fine(_), 6000).

test(a_long_list_is_walked_once, [forall(member(Walk, [sum_list(L, S), added(L, S)]))]) :-
    numlist(1, 2000, List),
    within(200_000, [weights(List), (total(S) :- weights(L), Walk), (light(X) :- total(T), X < T),
                     added([], 0), (added([W|Ws], S) :- added(Ws, R), S is R+W),
                     (few(X) :- n(X), light(X))], numbers(n, 2000), few(_), 2000).

test(a_rule_against_is_tried_once_for_a_call) :-
    findall((not(may(U, _)) :- barred(U, N)), between(1, 15, N), Denials),
    within(150_000, [(may(ann, D) :- n(D)), barred(bo, 1)|Denials], numbers(n, 5000), may(ann, _), 5000).

test(so_is_one_that_overrides_every_answer) :-
    kb_create(KB),
    findall(Fact, numbers(n, 5000, Fact), Facts),
    kb_update(KB, [(may(ann, D) :- n(D))|Facts], _),
    kb_update(KB, [(not(may(U, _)) :- barred(U)), barred(ann)], _),
    kb_update(KB, [may(ann, lobby)], _),
    call_with_inference_limit(findall(X, kb_holds(KB, may(ann, X)), Found), 40_000, Outcome),
    kb_destroy(KB),
    assertion(Outcome-Found == (!)-[lobby]).

test(a_projection_of_many_overridden_facts_is_found_once, true(Inferences < 200_000)) :-
    kb_create(KB),
    findall(Fact, ( between(1, 1000, N), member(Fact, [visit(N, ann), order(ann, N)]) ), Facts),
    findall(not(order(ann, N)), between(1, 1000, N), Denials),
    kb_update(KB, [(buys(U) :- order(U, _)), (idle(V) :- visit(V, W), not(buys(W)))|Facts], _),
    work(kb_holds(KB, idle(_), given(1, Denials)), Inferences),
    kb_destroy(KB).

test(a_costly_question_is_answered_once, true(10*Again < First)) :-
    kb_create(KB),
    findall(Fact, numbers(n, 20_000, Fact), Facts),
    kb_update(KB, [(above(Low, X) :- n(Low), n(X), X > Low, Y is X+1, not(n(Y)))|Facts], _),
    once(kb_holds(KB, above(1, _))),
    work(kb_holds(KB, above(2, _)), First),
    kb_update(KB, [weather(fine)], _),
    work(kb_holds(KB, above(2, _)), Again),
    kb_destroy(KB).

:- end_tests(order).

:- begin_tests(first_proof).

endless([feeds(first, base), (feeds(next(Q), base) :- feeds(Q, base))]).

test(the_rule_that_ends_is_enough,
     [forall(( member(Other, [(feeds(Q, P), not(safe(Q))), (feeds(Q, P), risky(Q))]),
               member(Order, [=, reverse])
             ))]) :-
    call(Order, [(safe(P) :- not(risky(P))), (safe(P) :- Other)], Own),
    endless(Endless),
    append([risky(no)|Own], Endless, Rules),
    within(20_000, Rules, none, safe(base), 1).

test(arithmetic_that_waits_for_an_argument_is_named, [error(resource_error(unbound(_)))]) :-
    within(10_000_000,
           [fib(0, 0), fib(1, 1), (fib(N, F) :- N > 1, A is N-1, B is N-2, fib(A, X), fib(B, Y), F is X+Y)],
           none, fib(_, 13), 0).

:- end_tests(first_proof).

:- begin_tests(closure).

recursion(X, Y, Body) :-
    member(One-Other, [edge(X, Z)-path(Z, Y), path(X, Z)-edge(Z, Y), path(X, Z)-path(Z, Y)]),
    ( Body = (One, Other) ; Body = (Other, One) ).

test(one_end_bound_is_one_search,
     [forall(( recursion(X, Y, Body), member(Goal-Count, [path(0, _)-2000, path(_, 2000)-2000, path(0, 2000)-1]) ))]) :-
    within(200_000, [(path(A, B) :- edge(A, B)), (path(X, Y) :- Body)], chain(2000), Goal, Count).

test(all_pairs_take_work_in_proportion_to_them, [forall(recursion(X, Y, Body))]) :-
    within(2_000_000, [(path(A, B) :- edge(A, B)), (path(X, Y) :- Body)], chain(200), path(_, _), 20_100).

test(a_double_recursion_may_name_its_graph) :-
    within(200_000, [(path(g, A, B) :- edge(A, B)), (path(G, X, Y) :- path(G, X, Z), path(G, Z, Y))], chain(2000),
           path(g, 0, _), 2000).

test(predicates_that_call_each_other_are_one_search,
     [ forall(( member(Odd-Even, [ (edge(X, Z), even(Z, Y))-(edge(X, Z), odd(Z, Y)),
                                   (even(X, Z), edge(Z, Y))-(odd(X, Z), edge(Z, Y))
                                 ]),
                member(Goal, [odd(0, _), odd(_, 1000), even(0, _)])
              ))
     ]) :-
    within(100_000, [(odd(X, Y) :- edge(X, Y)), (odd(X, Y) :- Odd), (even(X, Y) :- Even)], chain(1000), Goal, 500).

test(a_disjunction_is_searched_too) :-
    within(200_000, [(path(X, Y) :- edge(X, Y) ; edge(X, Z), path(Z, Y))], chain(2000), path(0, _), 2000).

test(many_searches_for_few_answers_turn_to_tables) :-
    within(1_500_000, [root(2000, top), (root(X, R) :- edge(X, Y), root(Y, R)), (all(A) :- edge(A, _), root(A, _))],
           chain(2000), all(_), 2000).

test(a_cycle_is_found_once_for_all_questions, true(20*Again < First)) :-
    kb_create(KB),
    findall(Fact, chain(2000, Fact), Facts),
    kb_update(KB, [ edge(2000, 0), side(5, left), turn(left, right), turn(right, left),
                    (side(X, S) :- edge(X, Y), side(Y, T), turn(T, S))
                  | Facts
                  ], _),
    work(kb_holds(KB, side(1, _)), First),
    work(kb_holds(KB, side(2, _)), Again),
    kb_destroy(KB).

test(shortest_paths_are_found_breadth_first) :-
    within(3_000_000, [(:- table(dist(_, min))), dist(0, 0), (dist(Y, D) :- dist(X, A), road(X, Y, B), D is A+B)],
           roads, dist(_, _), 1009).

:- end_tests(closure).

:- begin_tests(descent).

test(down_a_long_list,
     [forall(member(Use-Count, [ (size(L, 5000), M = 1)-1, size(L, M)-1, has(M, L)-5000,
                                 (odd(L, K), size(K, M))-1,
                                 (glue(L, L, K), size(K, M))-1, last_of(L, M)-1,
                                 (large(L, K), size(K, M))-1, count(L, M)-1, (even(L), M = 1)-1,
                                 (least(L, M), M == 1)-1, (most(L, M), M == 5000)-1
                               ]))]) :-
    within(1_500_000,
           [ (go(M) :- down(5000, L), Use), down(0, []), (down(N, [N|T]) :- N > 0, P is N-1, down(P, T)),
             size([], 0), (size([_|T], N) :- size(T, P), N is P+1),
             has(X, [X|_]), (has(X, [_|T]) :- has(X, T)),
             last_of([X], X), (last_of([_|T], X) :- last_of(T, X)),
             glue([], Y, Y), (glue([X|T], Y, [X|Z]) :- glue(T, Y, Z)),
             large([], []), (large([X|T], R) :- (X > 9 -> R = [X|Z] ; R = Z), large(T, Z)),
             count([], 0), (count([X|T], N) :- (X > 9 -> count(T, P), N is P+1 ; count(T, N))),
             least([X], X), (least([X|T], Y) :- least(T, Z), (X < Z -> Y = X ; Y = Z)),
             most([X], X), (most([X|T], X) :- most(T, Y), X > Y), (most([X|T], Y) :- most(T, Y), X =< Y),
             even([]), (even([_|T]) :- uneven(T)), (uneven([_|T]) :- even(T)),
             odd([], []), (odd([X|T], [X|Z]) :- X mod 2 =:= 1, odd(T, Z)), (odd([X|T], Z) :- X mod 2 =:= 0, odd(T, Z))
           ], none, go(_), Count).

test(calls_that_repeat_go_back_to_tables) :-
    within(300_000, [walk(0, 0), (walk(N, X) :- N > 0, M is N-1, n(X), n(Y), walk(M, Y))], numbers(n, 3),
           walk(60, 1), 0).

test(answers_that_repeat_go_back_to_tables) :-
    numlist(1, 40, List),
    within(1_000_000, [sums([], 0), (sums([_|T], S) :- sums(T, R), n(X), S is R+X)], numbers(n, 2),
           sums(List, _), 41).

test(many_descents_over_the_same_calls_go_back_to_tables) :-
    within(2_500_000,
           [ steps(1, 0), (steps(N, S) :- N > 1, (N mod 2 =:= 0 -> M is N//2 ; M is 3*N+1), steps(M, T), S is T+1),
             (all(K, L) :- between(1, 4000, K), steps(K, L))
           ], none, all(_, _), 4000).

test(a_choice_beside_the_call_does_not_multiply,
     [forall(member(Body-Count, [(ways(T, R), (S is R+1 ; S = R))-41, ((X > 0, Y = 1 ; X > -1, Y = 1), ways(T, R), S is R+Y)-1]))]) :-
    numlist(1, 40, List),
    within(1_000_000, [ways([], 0), (ways([X|T], S) :- Body)], none, ways(List, _), Count).

test(nor_does_one_at_each_leaf_of_a_tree,
     [ forall(member(Leaves-Count, [ [(value(leaf, V) :- n(V))]-42,
                                     [value(leaf, 1), (value(leaf, V) :- n(V), V < 2)]-1
                                   ]))
     ]) :-
    numlist(1, 40, Levels),
    foldl(grown, Levels, leaf, Tree),
    within(1_000_000, [(value(node(L, R), S) :- value(L, A), value(R, B), S is A+B)|Leaves], numbers(n, 2),
           value(Tree, _), Count).

test(running_totals_build_on_each_other) :-
    within(1_500_000,
           [total(0, 0), (total(N, S) :- N > 0, M is N-1, total(M, T), S is T+N), (all(K, L) :- n(K), total(K, L))],
           numbers(n, 3000), all(_, _), 3000).

test(a_count_that_must_end_may_pass_the_limit_on_steps) :-
    within(12_000_000, [down(0), (down(N) :- N > 0, M is N-1, down(M))], none, down(4_000_000), 1).

test(a_puzzle_is_solved_by_backtracking) :-
    within(1_000_000,
           [ (queens(N, Qs) :- numlist(1, N, L), place(L, [], Qs)), place([], Qs, Qs),
             (place(L, Placed, Qs) :- select(Q, L, Rest), safe(Q, 1, Placed), place(Rest, [Q|Placed], Qs)),
             safe(_, _, []), (safe(Q, D, [P|Ps]) :- Q =\= P+D, Q =\= P-D, E is D+1, safe(Q, E, Ps))
           ], none, queens(9, _), 352).

test(a_cycle_of_numbers_ends) :-
    within(50_000, [(spin(N) :- M is (N+1) mod 7, spin(M))], none, spin(0), 0).

:- end_tests(descent).

:- begin_tests(saturation).

test(calls_that_wander_off_a_finite_board) :-
    within(300_000,
           [ num(1), (num(M) :- num(N), N < 3, M is N+1), blank(0), mix(0, 0, 0, 0),
             (seat(I, Z) :- num(I), blank(Z)),
             (left(T, I, Z) :- J is I-1, not(seat(J, _)), has(T, I, _), blank(Z)),
             (left(T, I, X) :- J is I-1, has(T, J, X), seat(I, _)),
             (right(T, I, Z) :- J is I+1, not(seat(J, _)), has(T, I, _), blank(Z)),
             (right(T, I, X) :- J is I+1, has(T, J, X), seat(I, _)),
             (around(T, I, A, B, C) :- left(T, I, A), has(T, I, B), right(T, I, C)),
             (has(0, I, X) :- seat(I, X)),
             (has(U, I, X) :- around(T, I, A, B, C), mix(A, B, C, X), T < 2, U is T+1)
           ], none, has(_, _, _), 9).

test(a_neighbour_is_looked_up_by_its_number) :-
    within(8_000_000,
           [ row(0), (row(M) :- row(N), N < 200, M is N+1),
             (ways(N, N, 1) :- row(N)), (ways(N, J, V) :- ways(N, K, V), J is N-K),
             (ways(M, J, V) :- ways(N, K, A), J is K+1, ways(N, J, B), M is N+1, V is A+B)
           ], none, (ways(4, 2, W), W == 6), 1).

test(an_endless_relation_reaches_the_limit, [error(resource_error(steps))]) :-
    within(500_000_000,
           [fib(0, 1), fib(1, 1), (fib(N, F) :- fib(A, X), N is A+1, N > 1, B is N-2, fib(B, Y), F is X+Y)],
           none, fib(_, 13), 1).

:- end_tests(saturation).

:- begin_tests(many_starts).

right_reach([(reach(X, Y) :- edge(X, Y)), (reach(X, Y) :- edge(X, Z), reach(Z, Y))]).
left_reach([(reach(X, Y) :- edge(X, Y)), (reach(X, Y) :- reach(X, Z), edge(Z, Y))]).

test(few_targets_are_tested, forall(( right_reach(Reach) ; left_reach(Reach) ))) :-
    within(1_000_000,
           [exit(900), (live(X) :- reach(X, Y), exit(Y)), (stuck(X) :- node(X), not(live(X)))|Reach],
           line, stuck(_), 101).

test(ground_calls_with_one_start_share_a_search, forall(( right_reach(Reach) ; left_reach(Reach) ))) :-
    within(1_000_000, [(before(X) :- node(X), not(reach(100, X)))|Reach], line, before(_), 100).

:- end_tests(many_starts).

:- begin_tests(layers).

layer(overlap, Lower, Upper, (Head :- Call, Test)) :-
    Head =.. [Upper, X, Y],
    Call =.. [Lower, X, Y],
    member(Test, [Y > 0, Y < 5]).
layer(filtered, Lower, Upper, (Head :- Call, link(Z, Y), Y > 0, Y < 100, Y \= 8, Y \= 9)) :-
    Head =.. [Upper, X, Y],
    Call =.. [Lower, X, Z].

test(repeated_answers_do_not_multiply, forall(member(Kind-Count, [overlap-1, filtered-4]))) :-
    findall(Rule,
            ( between(1, 40, N), M is N-1, atom_concat(p, M, Lower), atom_concat(p, N, Upper),
              layer(Kind, Lower, Upper, Rule)
            ),
            Rules),
    within(1_000_000, [p0(1, 1)|Rules], links, p40(1, _), Count).

test(given_facts_are_joined_as_cheaply_as_stored_ones) :-
    Rules = [ (:- dynamic(pay/2)), (gross(P, G) :- pay(P, X), G is X+1), (net(P, N) :- gross(P, G), N is G-2),
              (poor(P) :- pay(P, _), net(P, N), gross(P, G), N+G < 10)
            ],
    findall(pay(P, P), between(1, 5000, P), Facts),
    kb_create(Stored),
    kb_update(Stored, Rules, _),
    work(( kb_update(Stored, Facts, _), findall(P, kb_holds(Stored, poor(P)), Poor) ), Usual),
    kb_create(KB),
    kb_update(KB, Rules, State),
    work(findall(P, kb_holds(KB, poor(P), given(State, Facts)), Poor), Given),
    assertion(Given < 2*Usual).

:- end_tests(layers).
