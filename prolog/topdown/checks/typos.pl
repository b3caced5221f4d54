:- module(topdown_typos,
          [ unmentioned_names/4,        % +Base, +Goal, +Origin, -Warnings
            review_goal/3,              % +Base, +Goal, +Origin
            undefined_names/2           % +Base, -Warnings
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [distinct/2, limit/2]).
:- use_module('../language/builtins', [reserved/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/warnings', [add_warning/3]).
:- use_module(doubts, [is_plainly_false/2]).
:- use_module(lookalikes, [lookalike/3]).
:- use_module(mentions, [has_rules/2, head/5, is_mentioned/2, is_provided/2, mention/5]).
:- use_module(spelling, [resemblance/3]).
:- use_module(written, [literal_call/2, plain_literals/3, signature/4, unsigned/2]).

/** <module> Predicates that have no rules, and are not in doubt

Such a predicate is false, which is often what is meant: no bird is injured
yet. Each warning is Warning-Origin, and has a predicate and a guess at what was
meant, or `[]`. A predicate is Name/Arity or -(Name/Arity).
*/

%!  unmentioned_names(+Base, +Goal:list, +Origin, -Warnings) is det.
%
%   Warnings has unmentioned(Predicate, Guess) for the predicates of Goal that no statement has.

unmentioned_names(Base, Goal, Origin, Warnings) :-
    plain_literals(Base, Goal, Literals),
    findall(Warning-Origin,
            distinct(Warning,
                     ( member(Literal, Literals),
                       literal_call(Literal, Atom),
                       \+ is_mentioned(Base, Atom),
                       \+ ( is_in_doubt(Base, Atom), \+ is_plainly_false(Goal, Atom) ),
                       warning(Base, unmentioned, Atom, Warning)
                     )),
            Warnings).

%!  review_goal(+Base, +Goal:list, +Origin) is det.
%
%   Queue the warnings about an agent's goal. An agent may well ask about what
%   it has not been told yet, so a new name is enough only if it is a near miss.

review_goal(Base, Goal, Origin) :-
    forall(( member(Atom, Goal),
             \+ has_rules(Base, Atom),
             \+ reserved(Atom, _),
             literal_call(Atom, _),
             \+ is_mentioned(Base, Atom),
             is_in_doubt(Base, Atom),
             warning(Base, unmentioned, Atom, Warning)
           ),
           add_warning(Base, Warning, Origin)).

%!  undefined_names(+Base, -Warnings) is det.
%
%   Warnings has no_rules(Predicate, Guess) for each predicate that is used and has no head.

undefined_names(Base, Warnings) :-
    findall(Warning-Origin,
            ( mention(Base, use, Atom, _, Origin),
              \+ head(Base, Atom, _, _, _),
              unsigned(Atom, Positive),
              \+ is_provided(Base, Positive),
              \+ is_in_doubt(Base, Atom),
              warning(Base, no_rules, Atom, Warning)
            ),
            Warnings).

warning(Base, Kind, Atom, Warning) :-
    indicator(Atom, Predicate),
    guess(Base, Atom, Guess),
    Warning =.. [Kind, Predicate, Guess].

is_in_doubt(Base, Signed) :-
    unsigned(Signed, Atom),
    \+ head(Base, Atom, pos, _, _),
    lookalike(Base, Atom, Meant),
    (   Meant = own(Name/Arity)
    ->  functor(Other, Name, Arity),
        ( is_provided(Base, Other) ; head(Base, Other, pos, _, _) )
    ;   true
    ).

% A guess may be bolder than a doubt. It is only a hint, so it looks at a limited number of names.
guess(Base, Atom, Guess) :-
    signature(Atom, Name, Arity, Sign),
    findall(rank(Unlikeness, Gap, OtherSign)-Other,
            ( limit(500, known_predicate(Base, Other, _)),
              signature(Other, OtherName, OtherArity, OtherSign),
              Name-Arity-Sign \== OtherName-OtherArity-OtherSign,
              resemblance(Name, OtherName, Likeness),
              is_mentioned(Base, Other),
              Unlikeness is -Likeness,
              Gap is abs(Arity-OtherArity)
            ),
            Ranked),
    (   keysort(Ranked, [_-Best|_])
    ->  indicator(Best, Guess)
    ;   Guess = []
    ).

indicator(Atom, Predicate) :-
    signature(Atom, Name, Arity, Sign),
    ( Sign == strong -> Predicate = -(Name/Arity) ; Predicate = Name/Arity ).
