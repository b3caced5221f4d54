:- module(topdown_warning_messages,
          [ warning_wording/4,          % +Warning, -Kind, -Parts, -Hint
            warning_word/2              % +Warning, -Word
          ]).
:- use_module(doubt_messages, [doubt_word/2, doubt_wording/3]).

/** <module> The words of each warning

See messages.pl for Parts and Hint.
*/

%!  warning_wording(+Warning, -Kind, -Parts, -Hint) is semidet.
%
%   Kind is that of the finding, if `check` lists the warning, and else `[]`.

warning_wording(doubt(Doubt), doubt, Parts, Hint) :-
    doubt_wording(Doubt, Parts, Hint).
warning_wording(rows(Doubt), rows, Parts, Hint) :-
    doubt_wording(Doubt, Parts, Hint).
warning_wording(no_rules(Predicate, Meant), undefined,
        [p(Predicate), ' is used, but no rule or fact defines it'], Hint) :-
    (   Meant == [],
        Predicate = _/_
    ->  Hint = ['if it may have no rules yet, declare `:- dynamic ', p(Predicate), '.`']
    ;   guess(Meant, Hint)
    ).
warning_wording(unmentioned(Predicate, Meant), [],
        ['the knowledge base never mentions ', p(Predicate)], Hint) :-
    guess(Meant, Hint).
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

warning_word(doubt(Doubt), Word) :-
    doubt_word(Doubt, Word).
warning_word(no_rules(Name/_, _), Name).
warning_word(no_rules(-(Name/_), _), Name).
