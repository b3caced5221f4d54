:- module(topdown_misspellings,
          [ is_misspelt/1               % +Statement
          ]).

/** <module> Terms that are legal rules, but are plainly meant as commands or directives

Stored as the fact that it is, `retractall(admin(_))` would leave every admin in
place. Such a statement is refused. Whoever does mean the rule gives it the
body `true`, or adds `true` to the body of the constraint.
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
