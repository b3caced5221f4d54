/*  An agent that runs a plunit file, and prints how many tests it has.
*/

:- use_module(library(plunit)).

main([File]) :-
    load_files(File, [encoding(utf8)]),
    run_tests,
    aggregate_all(count, current_test(_, _, _, _, _), Count),
    print(Count).
