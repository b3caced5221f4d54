:- module(topdown_reach,
          [ reached/5,                  % +Base, +State, +Goal, +Origin, :Test
            pattern/3                   % +Base, +Atom, -Pattern
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/forms', [form_goal_position/2, is_form/2]).
:- use_module('../store/declarations', [functional/2, keeps_best/4, taken_forms/2]).
:- use_module('../store/expansion', [slot_template/3]).
:- use_module('../store/retraction', [entry_in_force/5]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../store/uses', [entry_use/4]).
:- use_module(written, [literal_call/2, unsigned/2]).

/** <module> The calls that a goal reaches

A goal is followed through the rules that are in force at a state, for and
against each atom, without evaluating anything. An atom is followed as a
_pattern_, which has its constants and nothing else. So `may(ann, read)` does
not reach a rule for `may(U, write)`.
*/

:- meta_predicate reached(+, +, +, +, 1).

%!  reached(+Base, +State, +Goal:list, +Origin, :Test) is nondet.
%
%   Test is true of a call that Goal, which is at Origin, reaches. That is
%   call(Atom, Pattern, Counter, Body, Place): Atom is in the Body that is written at
%   Place. Counter is the place of the count, sum, mean or bag that takes its solutions, or `[]`.
%   If Origin is `[]`, the atom `false` in Goal stands for the constraints.

reached(Base, State, Goal, Origin, Test) :-
    taken_forms(Base, Taken),
    trie_new(Seen),
    walk(Goal, Origin, [], walk(Base, State, Taken, Seen, Test)).

walk(Body, Place, Outer, Walk) :-
    Walk = walk(Base, State, Taken, Seen, Test),
    member(Term, Body),
    goal_call(Term, Taken, Place, Outer, Atom, Counter),
    pattern(Base, Atom, Pattern),
    (   call(Test, call(Atom, Pattern, Counter, Body, Place))
    ;   ( Counter == [] -> Key = Pattern ; Key = [Pattern|Counter] ),
        trie_insert(Seen, Key),
        rule_for(Base, State, Pattern, Inner, InnerPlace),
        walk(Inner, InnerPlace, Counter, Walk)
    ).

goal_call(Goal, Taken, Place, Outer, Atom, Counter) :-
    callable(Goal),
    (   ( Goal = (_, _) ; Goal = not(_) ; Goal = (\+ _) ; is_form(Taken, Goal) )
    ->  counter(Goal, Place, Outer, Inner),
        form_goal_position(Goal, Position),
        arg(Position, Goal, Part),
        goal_call(Part, Taken, Place, Inner, Atom, Counter)
    ;   ( Goal-Place == false-[] -> Signed = Goal ; literal_call(Goal, Signed) ),
        unsigned(Signed, Atom),
        Counter = Outer
    ).

% How often a solution comes does not matter under a negation, or to a set, a least or a greatest.
counter(Form, Place, Outer, Counter) :-
    (   (   Form = findall(_, _, _)
        ;   Form = aggregate_all(Spec, _, _),
            memberchk(Spec, [count, sum(_), avg(_), bag(_)])
        )
    ->  Counter = Place
    ;   ( Form = (_, _) ; Form = (_ ; _) ; Form = (_ -> _) )
    ->  Counter = Outer
    ;   Counter = []
    ).

%!  pattern(+Base, +Atom, -Pattern) is det.
%
%   The value of a functional predicate, or of a `min` or `max` table, is left open, since it competes with
%   every other value.

pattern(Base, Atom, Pattern) :-
    Atom =.. [Name|Arguments],
    (   known_predicate(Base, Atom, Predicate),
        ( functional(Base, Predicate) -> length(Arguments, Open) ; keeps_best(Base, Predicate, Open, _) )
    ->  true
    ;   Open = 0
    ),
    foldl(constant(Open), Arguments, Constants, 1, _),
    Pattern =.. [Name|Constants].

constant(Open, Argument, Constant, Position, Next) :-
    Next is Position+1,
    (   atomic(Argument),
        \+ string(Argument),
        Position \== Open
    ->  Constant = Argument
    ;   true
    ).

% Going by the templates passes over the facts, however many there are.
rule_for(Base, State, Pattern, Body, origin(Source, Line, Column, Text, [], [], [])) :-
    member(Atom, [Pattern, -(Pattern)]),
    known_predicate(Base, Atom, Predicate),
    slot(Predicate, rule, _, Slot),
    slot_template(Base, Slot, Template),
    Entry = entry(Atom, _, Template, _),
    entry_in_force(Base, Slot, State, current, Entry),
    entry_use(Base, Slot, Entry, use(_, origin(Source, Line, Column, Text, _, _, _), _, Body)).
