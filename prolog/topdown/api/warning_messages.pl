:- module(topdown_warning_messages,
          [ warning_wording/4,          % +Warning, -Kind, -Parts, -Hint
            warning_word/2              % +Warning, -Word
          ]).
:- use_module('../checks/habits', [prolog_only/2]).

/** <module> The words of each warning

See messages.pl for Parts and Hint.
*/

%!  warning_wording(+Warning, -Kind, -Parts, -Hint) is semidet.
%
%   Kind is that of the finding, if `check` lists the warning, and else `[]`.

warning_wording(prolog_only(Predicate), undefined,
        [p(Predicate), ' is Prolog\'s and not topdown\'s; no rule defines it, so it is false'], Cure) :-
    prolog_only(Predicate, Cure).
warning_wording(undefined(Predicate, Meant), undefined,
        [p(Predicate), ' is used, but no rule or fact defines it'], Hint) :-
    (   Meant == [],
        Predicate = _/_
    ->  Hint = ['if it may have no rules yet, declare `:- dynamic ', p(Predicate), '.`']
    ;   guess(Meant, Hint)
    ).
warning_wording(idle_denial(Predicate, Meant), undefined,
        ['this head overrides nothing, because no rule or fact defines ', p(Denied)], Hint) :-
    ( Predicate = -(Denied) -> true ; Denied = Predicate ),
    guess(Meant, Hint).
warning_wording(unmentioned(Predicate, Meant), [],
        ['the knowledge base never mentions ', p(Predicate)], Hint) :-
    guess(Meant, Hint).
warning_wording(taken_over(Predicate, Text), library,
        ['from this state on ', p(Predicate), ' is the knowledge base\'s own, but ', Rule, ' calls the library\'s'],
        'give one of the two another name') :-
    ( Text == [] -> Rule = 'an earlier command' ; Rule = code(Text) ).
warning_wording(unevaluated(Expression), arithmetic,
        [t(Expression), ' stays a term here, and is not computed'],
        ['add `Value is ', t(Expression), '` to the body, and write Value in its place']).
warning_wording(ranged_over_domain(Name), [],
        [ 'nothing binds ', Name, ', so it ranged over the domain: only terms that are written in \c
           the knowledge base were tried, and answers may be missing'
        ],
        ['bind ', Name, ' in the goal or the body, as with between(1, 100, ', Name, ')']).
warning_wording(unbound_template(Name), singleton,
        [ 'nothing binds ', Name, ', so it ranges over the domain: the aggregate collects every term that is \c
           written in the knowledge base'
        ],
        'collect a variable that occurs in the aggregate\'s goal').
warning_wording(ranged_input(Predicate), [],
        [ 'nothing binds an input of the external ', p(Predicate), ', so it ranged over the domain: only terms \c
           that are written in the knowledge base were tried, and answers may be missing'
        ],
        'bind it in the goal or the body, or declare a mode in which it is an output').
warning_wording(unbound_input(Predicate), [],
        ['nothing binds an input of the library\'s ', p(Predicate), ', so the call has no answer'],
        'bind it in the goal or the body; an input never ranges over the domain').
warning_wording(idle_retraction(Rule), [],
        ['no rule in force matches ', Rule, ', so nothing is retracted'],
        'the rule must have the same head, and the same body in the same order; `not` overrides a conclusion').
warning_wording(background_retraction(Rule), [],
        [Rule, ' is a background rule, and background rules cannot be retracted'],
        'write it in a state, and not under `#background`, if it is to be retracted').
warning_wording(idle_cancel(Action, Rule), [],
        ['there is no `always ', Action, '` of ', Rule, ' to cancel'],
        'the rule must have the same head, and the same body in the same order').
warning_wording(doubtful_condition(Goal, Truth, Others), [],
        ['the condition ', Goal, ' is ', Truth, More, ', so the command does not fire for it'],
        '`why` at the parent state explains it') :-
    (   Others == 0
    ->  More = ''
    ;   format(atom(More), ' (and ~d more of its instances)', [Others])
    ).

guess([], none) :-
    !.
guess(Meant, ['did you mean ', p(Meant), '?']).

%!  warning_word(+Warning, -Word) is semidet.
%
%   Word is the name, within its statement, that Warning is about.

warning_word(prolog_only(Name/_), Name).
warning_word(undefined(Predicate, _), Name) :-
    predicate_name(Predicate, Name).
warning_word(idle_denial(Predicate, _), Name) :-
    predicate_name(Predicate, Name).
warning_word(unbound_template(Name), Name).
warning_word(unbound_input(Name/_), Name).

predicate_name(Name/_, Name).
predicate_name(-(Name/_), Name).
