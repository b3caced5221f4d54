:- module(topdown_notes,
          [ note_statement/5,           % +Base, +State, +Head, +Body, +Origin
            note_command/7,             % +Base, +State, +Action, +Head, +Body, +Condition, +Origin
            note_facts/2,               % +Base, +Facts
            add_mistake/5               % +Base, +State, +Warning, +Likeness, +Origin
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module(habits, [suits_library/2]).
:- use_module(mentions, [has_had_rules/2, new_mention/5, used_in/3]).
:- use_module(slips, [all_flat/1, is_flat/1, slip/5, unbound_template/5]).
:- use_module(written, [literal_call/2, own_note/3, plain_literals/3]).

/** <module> Notes on statements as they arrive, for review.pl

A _mistake_ is a warning that is kept with its state, for `check` to list. Of
those that are alike, such as the uncomputed sums in one predicate, the first is kept.

What awaits a review is mistake(Warning, Origin), head(Atom), or `uses`: the
state is the first to use some predicates.
*/

topdown_base:state_relation(mistake(_Likeness, State, _Warning, _Origin), State).
topdown_base:state_relation(unreviewed(State, _Note), State).
topdown_base:state_relation(symbolic(State), State).    % a rule takes sums or products apart

%!  note_statement(+Base, +State, +Head, +Body, +Origin) is det.
%
%   State has the rule Head :- Body, whose terms are as they were written.

note_statement(Base, State, Head, Body, Origin) :-
    (   Body == [],
        ground(Head),
        ( Head = not(Atom) -> is_flat(Atom) ; is_flat(Head) )
    ->  true                            % note_facts/2 will hear of it
    ;   Head \= not(_),
        is_flat(Head),
        note_simple(Body, Base, State, Origin)
    ->  true
    ;   note_rule(Base, State, Head, Body, Origin)
    ).

% Most rules have only the user's atoms, with simple arguments, and one pass shows that they have no slip.
note_simple([], _, _, _).
note_simple([Literal|Literals], Base, State, Origin) :-
    nonvar(Literal),
    (   Literal = not(Atom)
    ->  callable(Atom)
    ;   Atom = Literal
    ),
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

note_rule(Base, State, Head, Body, Origin) :-
    plain_literals(Base, Body, Literals),
    forall(( member(Literal, Literals), literal_call(Literal, Call) ),
           ( note_use(Base, State, Call, Origin), note_library_call(Base, State, Call, Body, Origin) )),
    (   all_flat([Head|Literals])
    ->  true
    ;   forall(slip(Head, Body, Literals, Slip, Likeness),
               note_slip(Base, State, Slip, Likeness, Origin))
    ),
    forall(unbound_template(Base, Head, Body, Origin, Stray),
           ( variant_sha1(Stray-Head-Body, Rule), add_mistake(Base, State, Stray, Rule, Origin) )),
    (   subsumes_term(not(_), Head),
        literal_call(Head, Atom)
    ->  note_denial(Base, State, Atom, Origin)
    ;   true
    ).

note_use(Base, State, Atom, Origin) :-
    (   new_mention(Base, State, use, Atom, Origin),
        \+ Base:unreviewed(State, uses)
    ->  assertz(Base:unreviewed(State, uses))
    ;   true
    ).

note_library_call(Base, State, Atom, Body, Origin) :-
    ignore(( builtin(Atom, library, _, _, _),
             suits_library(Atom, Body),
             new_mention(Base, State, library, Atom, Origin)
           )).

note_head_as(Base, State, Role, Atom, Origin) :-
    (   new_mention(Base, State, Role, Atom, Origin),
        Role \== withdrawn
    ->  assertz(Base:unreviewed(State, head(Atom)))
    ;   true
    ).

note_slip(Base, State, Slip, Likeness, Origin) :-
    (   Slip == symbolic
    ->  ( own_note(Base, symbolic(Since), Since) -> true ; assertz(Base:symbolic(State)) )
    ;   add_mistake(Base, State, Slip, Likeness, Origin)
    ).

note_denial(Base, State, Atom, Origin) :-
    (   \+ has_had_rules(Base, Atom)
    ->  note_head_as(Base, State, denial, Atom, Origin)
    ;   true
    ).

%!  note_command(+Base, +State, +Action, +Head, +Body, +Condition, +Origin) is det.
%
%   State has a command, which may never fire. A rule that it retracts or
%   cancels is looked at where it is asserted.

note_command(Base, State, Action, Head, Body, Condition, Origin) :-
    append(Body, Condition, Both),
    (   Action == assert
    ->  note_rule(Base, State, Head, Both, Origin),
        ( subsumes_term(not(_), Head) -> Role = denial ; Role = head ),
        Named = [Head]
    ;   term_variables(Head-Body, Variables),
        Stand =.. [rule|Variables],
        note_rule(Base, State, Stand, Condition, Origin),
        Role = withdrawn,
        plain_literals(Base, [Head|Body], Named)
    ),
    forall(( member(Literal, Named), literal_call(Literal, Atom) ),
           note_head_as(Base, State, Role, Atom, Origin)).

%!  note_facts(+Base, +Facts) is det.
%
%   Facts, each fact(Atom, State, Sign, Origin), have been stored. So that bulk
%   data stays cheap, only the first few with `not` are looked at one by one.

note_facts(Base, Facts) :-
    (   memberchk(fact(_, _, neg, _), Facts)
    ->  note_denials(Facts, Base, 100)
    ;   true
    ).

note_denials([], _, _).
note_denials([fact(Atom, State, Sign, Origin)|Facts], Base, Left) :-
    (   Sign == pos
    ->  note_denials(Facts, Base, Left)
    ;   Left > 0
    ->  note_denial(Base, State, Atom, Origin),
        Fewer is Left-1,
        note_denials(Facts, Base, Fewer)
    ;   true
    ).

%!  add_mistake(+Base, +State, +Warning, +Likeness, +Origin) is det.
%
%   Keep Warning for the next review to tell, unless one with this Likeness is known.

add_mistake(Base, State, Warning, Likeness, Origin) :-
    (   own_note(Base, mistake(Likeness, Since, _, _), Since)
    ->  true
    ;   assertz(Base:mistake(Likeness, State, Warning, Origin)),
        assertz(Base:unreviewed(State, mistake(Warning, Origin)))
    ).
