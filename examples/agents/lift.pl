/*  A hosted agent that senses, updates and acts. Run it with

        topdown agent lift.pl lift.lups
*/

:- use_module(library(topdown)).

% What happens in the building, by tick.
happens(1, push(3)).
happens(3, push(2)).
happens(8, push(5)).
happens(11, fire).

main :-
    kb_current(KB),
    forall(between(1, 18, Tick), tick(KB, Tick)),
    kb_why(KB, wanted(5), Explanation),
    nl,
    kb_print_why(Explanation).

tick(KB, Tick) :-
    findall(event(assert(Event)), sensed(KB, Tick, Event), Commands),
    kb_update(KB, Commands, _),
    act(KB, Tick).

sensed(_, Tick, Event) :-
    happens(Tick, Event).
sensed(KB, _, floor) :-                 % a moving cabin takes two ticks to reach the next floor
    kb_holds(KB, (going(_), not(floor))).

act(KB, Tick) :-
    kb_holds(KB, at(Floor)),
    (   kb_holds(KB, open(Floor))
    ->  Action = 'opens the door'
    ;   kb_holds(KB, going(Direction))
    ->  atom_concat('moves ', Direction, Action)
    ;   Action = waits
    ),
    format('~t~d~2|  floor ~d: ~w', [Tick, Floor, Action]),
    forall(happens(Tick, Event), format('  (~w)', [Event])),
    nl.
