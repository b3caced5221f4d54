:- module(topdown_misspellings,
          [ is_misspelt/1,              % +Statement
            misspelling/3               % +Action, +Rule, -Doubt
          ]).

/** <module> Terms that are legal rules, but are plainly meant as commands or directives

Stored as the fact that it is, `retractall(admin(_))` would leave every admin in
place. As a Prolog term such a statement is refused. In a text, which may have
been stored, it is a doubt. Whoever does mean the rule gives it the body `true`,
or adds `true` to the body of the constraint.
*/

%!  is_misspelt(+Statement) is semidet.
%
%   Statement is a term of an update, and is not a declaration (directives.pl).

is_misspelt(Statement) :-
    once(misspelt(Statement)).

misspelt(Term) :-
    compound(Term),
    (   Term = (:- Goal)
    ->  nonvar(Goal),
        ( verb(Goal, _) ; prolog_verb(Goal) ; directive_like(Goal) )
    ;   verb(Term, Rule)
    ->  nonvar(Rule),
        ( modifier(Rule, _), Rule \= cancel(_) ; misspelt(Rule) )     % assert(always(p))
    ;   modifier(Term, Inner)
    ->  nonvar(Inner),
        ( misspelt(Inner) ; \+ has_verb(Inner), lacks_verb(Term, Inner) )
    ;   ( Term = (?- _) ; prolog_verb(Term) )
    ).

%!  misspelling(+Action, +Rule, -Doubt) is semidet.
%
%   Rule is Head-Body, and Action is `assert` if a command asserts it. Doubt is misspelt(Kind, Name/Arity,
%   Subject): a `fact` or a `constraint` of that predicate is meant to change the predicate Subject, or `all`.

misspelling(Action, Head-Body, misspelt(Kind, Name/Arity, Subject)) :-
    (   Body == []
    ->  Kind-Term = fact-Head,
        (   has_verb(Head)              % a command as a Prolog term spells it
        ->  true
        ;   Action == assert
        ->  is_misspelt(assert(Head))
        ;   is_misspelt(Head)
        ),
        subject(Head, Subject)
    ;   Head == false,
        Body = [Term],
        Kind = constraint,
        (   is_directive(Term)
        ->  Subject = all
        ;   ( verb(Term, _) ; prolog_verb(Term) )
        ->  subject(Term, Subject)
        )
    ),
    functor(Term, Name, Arity).

subject(Term, Subject) :-
    callable(Term),
    (   ( verb(Term, _) ; modifier(Term, _) ; prolog_verb(Term) ; Term = not(_) ; Term = -(_) ; Term = (_ :- _) )
    ->  arg(1, Term, Inner),
        subject(Inner, Subject)
    ;   is_indicator(Term)
    ->  Subject = Term
    ;   functor(Term, Name, Arity),
        Subject = Name/Arity
    ).

is_indicator(Name/Arity) :-
    atom(Name),
    integer(Arity),
    between(0, 1000, Arity).

% One of the language's own, with `:-` for its `#`.
is_directive(Goal) :-
    (   atom(Goal)
    ->  directive_like(Goal)
    ;   Goal =.. [Name, Predicate|_],
        memberchk(Name, [functional, transient, required]),
        is_indicator(Predicate)
    ).

verb(assert(Rule), Rule).
verb(retract(Rule), Rule).

modifier(always(Inner), Inner).
modifier(event(Inner), Inner).
modifier(cancel(Inner), Inner).
modifier(when(Inner, _), Inner).

has_verb(Term) :-
    nonvar(Term),
    ( verb(Term, _) ; modifier(Term, Inner), has_verb(Inner) ).

% A modifier round a plain atom is a fact, as cancel(order1) is. Round a rule or another modifier it is not.
lacks_verb(_, (_ :- _)).
lacks_verb(_, (:- _)).
lacks_verb(_, not(_)).
lacks_verb(_, \+ _).
lacks_verb(Term, Inner) :-
    Term \= event(cancel(_)),
    modifier(Inner, _).

prolog_verb(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, 1),
    memberchk(Name, [ asserta, assertz, retractall, abolish, assert_event, retract_event, always_assert,
                      always_retract, cancel_assert, cancel_retract
                    ]).

directive_like(Goal) :-
    (   atom(Goal)
    ->  memberchk(Goal, [background, state, drop_conflicts])
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, [First|_]),
        nonvar(First),
        memberchk(Name, [ background, dialect, semantics, expect, dynamic, discontiguous, functional, transient,
                          consult, ensure_loaded, use_module, initialization, set_prolog_flag
                        ])
    ).
