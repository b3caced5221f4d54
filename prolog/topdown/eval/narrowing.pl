:- module(topdown_narrowing,
          [ has_unseen_rules/2,         % +Base, +State
            with_seen_rules/3           % +Base, +State, :Goal
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/ancestry', [sees/3]).
:- use_module('../store/expansion', [restore_template/3, slot_template/3, withdraw_template/3]).
:- use_module('../analysis/dependencies', [contested/2, uncontest/2]).

/** <module> Analysing only what one state sees

Analysis looks at the rules and the conflicts of all states at once, so that they
share their code. But a rule of a fork, of a branch or of a later state may close
a loop that the state asked does not have, and that must not make its question fail.
*/

:- meta_predicate with_seen_rules(+, +, 0).

%!  has_unseen_rules(+Base, +State) is semidet.
%
%   Analysis may rest on a rule or a conflict that State does not see.

has_unseen_rules(Base, State) :-
    \+ \+ ( contested(Base, _) ; unseen_template(Base, State, _, _) ).

% update/retirement.pl records which states use a template.
unseen_template(Base, State, Slot, Name) :-
    slot_template(Base, Slot, Body),
    compound_name_arity(Body, Name, _),
    once(( Base:uses_template(_, Name, _) ; Base:spare_template(Name, _) )),
    \+ ( Base:uses_template(User, Name, _), sees(Base, State, User) ).

%!  with_seen_rules(+Base, +State, :Goal) is semidet.
%
%   Run Goal once, while analysis passes by all that State does not see.

with_seen_rules(Base, State, Goal) :-
    findall(Slot-Name, unseen_template(Base, State, Slot, Name), Unseen),
    setup_call_cleanup(( forall(member(Slot-Name, Unseen), withdraw_template(Base, Slot, Name)),
                         forall(contested(Base, Predicate), uncontest(Base, Predicate))
                       ),
                       once(Goal),
                       forall(member(Slot-Name, Unseen), restore_template(Base, Slot, Name))).
