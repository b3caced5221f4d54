:- module(topdown_spelling,
          [ near_miss/2,                % +Name, +Other
            resemblance/3               % +Name, +Other, -Likeness
          ]).
:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(library(lists), [reverse/2]).

/** <module> Names that are spelt alike
*/

%!  near_miss(+Name, +Other) is semidet.
%
%   True when the names differ by one slip of the finger, or only in case and
%   underscores. Names that are told apart on purpose are not near misses: short
%   ones, and those like `typical` and `atypical`, `employer` and `employee`, or
%   `level1` and `level2`.

near_miss(Name, Other) :-
    sub_atom(Name, 0, 1, _, First),
    sub_atom(Other, 0, 1, _, OtherFirst),
    atom_length(Name, Length),
    atom_length(Other, OtherLength),
    Shorter is min(Length, OtherLength),
    Shorter >= 3,
    (   First == OtherFirst
    ->  true
    ;   sub_atom(Name, 1, 1, _, OtherFirst)
    ),
    difference(Name, Other, Before, Own, Others, After),
    (   slip(Own, Others, Shorter, Before, After)
    ->  true
    ;   ( Own-Others = [Last]-[] ; Own-Others = []-[Last] ),    % `bans` or `bann`, but not `band`, for `ban`
        After =:= 0,
        ( Last == s ; sub_atom(Name, 2, 1, _, Last) )
    ->  true
    ;   Shorter > 3,
        folded(Own, Folded),
        folded(Others, Folded),
        After > 0
    ).

slip([Letter], [], Shorter, Before, After) :-
    char_type(Letter, csymf),
    Before > 0,
    (   After > 0
    ->  true
    ;   Shorter > 3,
        char_type(Letter, lower)
    ).
slip([], [Letter], Shorter, Before, After) :-
    slip([Letter], [], Shorter, Before, After).
slip([Letter], [Other], Shorter, Before, After) :-
    char_type(Letter, lower),
    char_type(Other, lower),
    Shorter > 5,
    Before > 0,
    After > 0.
slip([Letter, Other], [Other, Letter], Shorter, _, _) :-
    char_type(Letter, csymf),
    char_type(Other, csymf),
    Shorter > 3.

folded(Letters, Folded) :-
    exclude(==('_'), Letters, Kept),
    maplist(downcase_atom, Kept, Folded).

%!  resemblance(+Name, +Other, -Likeness) is semidet.
%
%   True when the names share most of their letters, at their starts and ends.
%   Likeness is that share.

resemblance(Name, Other, Likeness) :-
    difference(Name, Other, Before, Own, Others, After),
    (   Own = [First, Second],
        Others = [Second, First]
    ->  Shared is Before+After+1
    ;   Shared is Before+After
    ),
    atom_length(Name, Length),
    atom_length(Other, OtherLength),
    Likeness is 2*Shared / max(1, Length+OtherLength),
    Likeness >= 0.6.

% The names have Before letters in common, then Own and Others, and then After in common.
difference(Name, Other, Before, Own, Others, After) :-
    atom_chars(Name, Letters),
    atom_chars(Other, OtherLetters),
    common_start(Letters, OtherLetters, 0, Before, Rest, OtherRest),
    reverse(Rest, Backwards),
    reverse(OtherRest, OtherBackwards),
    common_start(Backwards, OtherBackwards, 0, After, OwnBackwards, OthersBackwards),
    reverse(OwnBackwards, Own),
    reverse(OthersBackwards, Others).

common_start([Letter|Letters], [Letter|Others], Count0, Count, Rest, OtherRest) :-
    !,
    Count1 is Count0+1,
    common_start(Letters, Others, Count1, Count, Rest, OtherRest).
common_start(Rest, OtherRest, Count, Count, Rest, OtherRest).
