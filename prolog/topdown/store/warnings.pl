:- module(topdown_warnings,
          [ add_warning/3,              % +Base, +Warning, +Origin
            queue_warning/3,            % +Base, +Warning, +Origin
            queued_warning/3,           % +Base, ?Warning, -Origin
            take_warnings/2,            % +Base, -Warnings
            discard_warnings/1          % +Base
          ]).
:- use_module(origins, [full_origin/2]).

/** <module> Warnings that wait to be told

Whoever finds one adds it, and the way in that the request took passes it on.
*/

topdown_base:relation(warned(_Hash)).
topdown_base:relation(untold(_Warning, _Origin)).

%!  add_warning(+Base, +Warning, +Origin) is det.
%
%   Queue Warning about the statement or goal at Origin, unless it has been given for that place.

add_warning(Base, Warning, Origin) :-
    full_origin(Origin, Full),
    warning_hash(Warning, Full, Hash),
    (   Base:warned(Hash)
    ->  true
    ;   sig_atomic(( assertz(Base:untold(Warning, Full)), assertz(Base:warned(Hash)) ))
    ).

%!  queue_warning(+Base, +Warning, +Origin) is det.
%
%   As add_warning/3, for a caller that knows Warning to be new.

queue_warning(Base, Warning, Origin) :-
    full_origin(Origin, Full),
    assertz(Base:untold(Warning, Full)).

warning_hash(Warning, origin(Source, Line, Column, _, _, _, _), Hash) :-
    variant_sha1(Warning-Source-Line-Column, Hash).

%!  queued_warning(+Base, ?Warning, -Origin) is nondet.

queued_warning(Base, Warning, Origin) :-
    Base:untold(Warning, Origin).

%!  take_warnings(+Base, -Warnings) is det.
%
%   Warnings has Warning-Origin for each that is queued, and the queue is emptied.

take_warnings(Base, Warnings) :-
    (   \+ Base:untold(_, _)
    ->  Warnings = []
    ;   findall(Warning-Origin, retract(Base:untold(Warning, Origin)), Warnings)
    ).

%!  discard_warnings(+Base) is det.
%
%   Empty the queue, as if its warnings had never been found. Their request has failed.

discard_warnings(Base) :-
    forall(retract(Base:untold(Warning, Origin)),
           ( warning_hash(Warning, Origin, Hash), retractall(Base:warned(Hash)) )).
