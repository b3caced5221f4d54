/*  An agent in plain swipl, with no Python running. Run it with

        topdown translate doors.dlp --to prolog > doors.pl
        swipl -p library="$(topdown library)" guard.pl -- doors.pl
*/

:- use_module(library(topdown)).
:- initialization(main, main).

main([Export]) :-
    kb_load(Export, KB),
    report(KB, policy),
    report(KB, audit),
    kb_update(KB, [lost_badge(bob), (not(may_enter(P, R)) :- lost_badge(P), room(R))], _, [name(today)]),
    report(KB, today),
    kb_update(KB, [not(restricted(_))], _, [name(open_day), after(audit)]),    % a branch: what if?
    report(KB, open_day),
    kb_why(KB, may_enter(bob, lab), today, Explanation),
    nl,
    kb_print_why(Explanation),
    kb_destroy(KB).

report(KB, State) :-
    findall(Person-Room, kb_holds(KB, may_enter(Person, Room), State), Pairs),
    format('~w: ~w~n', [State, Pairs]).
