:- module(topdown_notes,
          [ note_statement/5,           % +Base, +State, +Head, +Body, +Origin
            note_command/7,             % +Base, +State, +Action, +Head, +Body, +Condition, +Origin
            note_facts/4,               % +Base, +State, +Facts, +Denials
            note_condition/6,           % +Base, +State, +Cause, +Head, +Origin, -Doubt
            suspect/5,                  % +Base, ?State, ?Doubt, ?Head, ?Origin
            is_symbolic/3,              % +Base, +Term, ?Predicate
            review_names/2              % +Base, -News
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module('../store/ancestry', [sees/3]).
:- use_module('../store/declarations', [declared/4]).
:- use_module('../store/rules', [predicate/3]).
:- use_module('../store/states', [given_state/3, in_view/2]).
:- use_module(habits, [is_list_in/2, loads_file/1]).
:- use_module(lookalikes, [follow_predicates/2, watch/2]).
:- use_module(mentions,
              [has_rules/2, head/5, is_provided/2, is_used/2, mention/5, new_mention/5, used_in/3]).
:- use_module(misspellings, [misspelling/3]).
:- use_module(slips, [is_flat/1, lone_name/4, slip/5]).
:- use_module(written, [literal_call/2, own_note/3, plain_literals/3, unsigned/2]).

/** <module> Notes on statements as they arrive, for doubts.pl

A _suspect_ is a statement with a doubt of its own, which a later statement may
show to be meant. Names are _reviewed_ only when their text has ended, because a
later state may define a name that an earlier one uses. A review looks only at
what is new, so after an update of known facts it costs a few look-ups.

What awaits a review is name(Atom); `uses`, if the state is the first to use
some predicates; or `suspects`.
*/

topdown_base:state_relation(suspect(State, _Doubt, _Head, _Origin), State).
topdown_base:state_relation(unreviewed(State, _Note), State).
topdown_base:state_relation(symbolic(_Operator, State), State).     % as in slip/5

%!  note_statement(+Base, +State, +Head, +Body, +Origin) is det.
%
%   State has the rule Head :- Body, whose terms are as they were written.

note_statement(Base, State, Head, Body, Origin) :-
    note_misspelling(Base, State, none, Head, Body, Origin),
    (   Body == [],
        ground(Head),
        ( Head = not(Atom) -> is_flat(Atom) ; is_flat(Head) )
    ->  true                            % note_facts/4 will hear of it
    ;   Body \== [],
        Head \= not(_),
        Head \== false,
        is_flat(Head),
        note_simple(Body, Base, State, Origin)
    ->  true
    ;   note_rule(Base, State, Head, Body, [], Origin)
    ).

note_misspelling(Base, State, Action, Head, Body, Origin) :-
    (   misspelling(Action, Head-Body, Doubt)
    ->  add_suspect(Base, State, Doubt, Head, Origin)
    ;   true
    ).

% Most rules have only the user's atoms, with simple arguments, and one pass shows that they have no slip.
note_simple([], _, _, _).
note_simple([Literal|Literals], Base, State, Origin) :-
    nonvar(Literal),
    ( Literal = not(Atom) -> callable(Atom) ; Atom = Literal ),
    is_flat(Atom),
    (   used_in(Base, State, Atom)
    ->  true
    ;   builtin(Atom, Kind, _, _, _)
    ->  Kind \== (library)
    ;   callable(Atom),
        \+ reserved(Atom, _),
        note_use(Base, State, Atom, Origin)
    ),
    note_simple(Literals, Base, State, Origin).

% Bound has the variables that a command's condition binds.
note_rule(Base, State, Head, Body, Bound, Origin) :-
    note_calls(Base, State, Body, Origin),
    forall(rule_slip(Base, Head, Body, Bound, Origin, Slip), note_slip(Base, State, Slip, Head, Origin)),
    (   subsumes_term(not(_), Head),
        literal_call(Head, Atom)
    ->  note_name(Base, State, Atom)
    ;   true
    ).

rule_slip(Base, Head, Body, Bound, Origin, Slip) :-
    slip(Base, Head, [is_list(Bound)|Body], Origin, Slip).      % a literal that has them before the body does
rule_slip(_, Head, [], Bound, Origin, lone_name(Name)) :-
    lone_name(Head, Bound, Origin, Name).
rule_slip(_, Head, [Goal], _, _, undefined(Name/Arity, loader)) :-
    Head == false,
    loads_file(Goal),
    functor(Goal, Name, Arity).

note_calls(Base, State, Body, Origin) :-
    plain_literals(Base, Body, Literals),
    forall(( member(Literal, Literals), literal_call(Literal, Atom) ),
           ( note_use(Base, State, Atom, Origin), note_list(Base, State, Atom, Body, Origin) )).

note_use(Base, State, Atom, Origin) :-
    (   new_mention(Base, State, use, Atom, Origin)
    ->  await_review(Base, State, uses)
    ;   true
    ).

note_list(Base, State, Atom, Body, Origin) :-
    ignore(( builtin(Atom, library, _, _, _),
             arg(_, Atom, Argument),
             is_list_in(Body, Argument),
             new_mention(Base, State, list, Atom, Origin)
           )).

note_name(Base, State, Signed) :-
    unsigned(Signed, Atom),
    (   has_rules(Base, Atom)
    ->  true
    ;   functor(Atom, Name, Arity),
        functor(General, Name, Arity),
        await_review(Base, State, name(General))
    ).

await_review(Base, State, Note) :-
    (   \+ Base:unreviewed(State, Note)
    ->  assertz(Base:unreviewed(State, Note))
    ;   true
    ).

note_slip(Base, State, Slip, Head, Origin) :-
    (   Slip = symbolic(Operator)
    ->  ( own_note(Base, symbolic(Operator, Since), Since) -> true ; assertz(Base:symbolic(Operator, State)) )
    ;   add_suspect(Base, State, Slip, Head, Origin)
    ).

%!  note_command(+Base, +State, +Action, +Head, +Body, +Condition, +Origin) is det.
%
%   State has a command, which may never fire. A rule that it retracts or
%   cancels is looked at where it is asserted.

note_command(Base, State, Action, Head, Body, Condition, Origin) :-
    (   Action == assert
    ->  term_variables(Condition, Bound),
        note_rule(Base, State, Head, Body, Bound, Origin),
        note_misspelling(Base, State, Action, Head, Body, Origin),
        ( subsumes_term(not(_), Head) -> Role = denial ; Role = head ),
        Named = [Head]
    ;   Role = withdrawn,
        plain_literals(Base, [Head|Body], Named)
    ),
    forall(( member(Literal, Named),
             literal_call(Literal, Atom),
             new_mention(Base, State, Role, Atom, Origin)
           ),
           ( predicate(Base, Atom, _), ( Role == head -> true ; note_name(Base, State, Atom) ) )),
    (   Condition == []
    ->  true
    ;   note_calls(Base, State, Condition, Origin),
        term_variables(Head-Body, Variables),
        Stand =.. [condition|Variables],
        forall(slip(Base, Stand, Condition, Origin, Slip),
               note_condition_slip(Base, State, Slip, Head, Origin))
    ).

note_condition_slip(Base, State, Slip, Head, Origin) :-
    (   Slip = symbolic(_)
    ->  note_slip(Base, State, Slip, Head, Origin)
    ;   Slip = unevaluated(Term, _)
    ->  note_condition(Base, State, unevaluated(Term, Predicate), Head, Origin, condition(_, Predicate))
    ;   note_condition(Base, State, Slip, Head, Origin, _)
    ).

%!  note_condition(+Base, +State, +Cause, +Head, +Origin, -Doubt) is det.
%
%   At State, the condition of a command about Head has needed the doubt Cause,
%   which is at Origin. So from there on Head has Doubt.

note_condition(Base, State, Cause, Head, Origin, Doubt) :-
    unsigned(Head, Atom),
    functor(Atom, Name, Arity),
    Doubt = condition(Cause, Name/Arity),
    (   suspect(Base, Since, Known, KnownHead, _),
        Known-KnownHead =@= Doubt-Head,
        sees(Base, State, Since)
    ->  true
    ;   add_suspect(Base, State, Doubt, Head, Origin)
    ).

%!  note_facts(+Base, +State, +Facts, +Denials) is det.
%
%   Facts, each fact(Atom, State, Sign, Origin), have been stored from State on.
%   Denials is a tail of Facts that has all of them with `not`.

note_facts(Base, State, Facts, Denials) :-
    (   given_state(Base, State, _)
    ->  note_given(Facts, Base, [])
    ;   note_denials(Denials, Base, [])
    ).

% Last is a most general atom of the predicate that was last looked at.
note_denials([], _, _).
note_denials([fact(Atom, State, Sign, _)|Facts], Base, Last) :-
    (   ( Sign == pos ; \+ Atom \= Last )
    ->  note_denials(Facts, Base, Last)
    ;   note_name(Base, State, Atom),
        general(Atom, General),
        note_denials(Facts, Base, General)
    ).

note_given([], _, _).
note_given([fact(Signed, _, _, _)|Facts], Base, Last) :-
    (   \+ Signed \= Last
    ->  note_given(Facts, Base, Last)
    ;   unsigned(Signed, Atom),
        ( is_used(Base, Atom) -> true ; is_provided(Base, Atom) -> true ; watch(Base, Atom) ),
        general(Signed, General),
        note_given(Facts, Base, General)
    ).

general(Atom, General) :-
    (   Atom = -(_)
    ->  General = Atom
    ;   functor(Atom, Name, Arity),
        functor(General, Name, Arity)
    ).

add_suspect(Base, State, Doubt, Head, Origin) :-
    assertz(Base:suspect(State, Doubt, Head, Origin)),
    await_review(Base, State, suspects).

%!  suspect(+Base, ?State, ?Doubt, ?Head, ?Origin) is nondet.
%
%   The statement at Origin, which is about Head, has Doubt from State on.

suspect(Base, State, Doubt, Head, Origin) :-
    own_note(Base, suspect(State, Doubt, Head, Origin), State).

%!  is_symbolic(+Base, +Term, ?Predicate) is semidet.
%
%   In the rules for Predicate, which is Name/Arity, the arithmetic Term is meant as a term inside an atom.

is_symbolic(Base, Term, Name/Arity) :-
    functor(Term, Operator, _),
    (   Base:symbolic(any, State)
    ;   Base:symbolic(Operator, State)
    ;   declared(Base, symbolic(Name, Arity), State, _)
    ),
    in_view(Base, State),
    !.

%!  review_names(+Base, -News:boolean) is det.
%
%   A text has ended: watch its names that have no rules. News says whether it had new names or suspects.

review_names(Base, News) :-
    follow_predicates(Base, New),
    (   New == [],
        \+ Base:unreviewed(_, _)
    ->  News = false
    ;   News = true,
        forall(( unreviewed_name(Base, New, Signed),
                 \+ head(Base, Signed, pos, _, _),
                 unsigned(Signed, Atom),
                 \+ has_rules(Base, Atom),
                 \+ is_provided(Base, Atom)
               ),
               watch(Base, Atom)),
        follow_predicates(Base, _),
        forall(Base:unreviewed(State, suspects), forget_symbolic(Base, State)),
        retractall(Base:unreviewed(_, _))
    ).

unreviewed_name(Base, _, Atom) :-
    Base:unreviewed(State, Note),
    (   Note == uses
    ->  mention(Base, use, Atom, State, _)
    ;   Note = name(Atom)
    ).
unreviewed_name(_, New, Atom) :-
    member(-(Atom), New).

% A program that works on expressions would otherwise look at these suspects for every question.
forget_symbolic(Base, State) :-
    forall(( clause(Base:suspect(State, unevaluated(Term, Predicate), _, _), true, Clause),
             is_symbolic(Base, Term, Predicate)
           ),
           erase(Clause)).
