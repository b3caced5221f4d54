:- module(topdown_doubts,
          [ must_trust/4,               % +Base, +State, +Goal, +Origin
            is_plainly_sound/2,         % +Base, +Goal
            forget_trust/1,             % +Base
            must_trust_all/2,           % +Base, +State
            must_trust_conditions/2,    % +Base, ?Cause
            trusting/1,                 % :Goal
            may_doubt/1,                % +Base
            has_doubts/2,               % +Base, +State
            body_doubt/6,               % +Base, +State, +Body, +Origin, -Doubt, -Place
            any_doubt/4,                % +Base, +State, -Doubt, -Place
            idle_doubt/5,               % +Base, +Kind, +Atom, +Meant, -Doubt
            is_plainly_false/2,         % +Goal, +Atom
            is_meant/2                  % +Base, +Doubt
          ]).
:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../store/ancestry', [sees/3]).
:- use_module('../store/declarations', [declared/4, has_aggregates/1, is_declared/2, taken_at/3]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module('../store/retraction', [entry_in_force/5]).
:- use_module('../store/rules', [known_predicate/3, slot/4]).
:- use_module('../store/states', [given_state/3, newest/2]).
:- use_module(habits, [is_list_in/2, is_prologs/1, takes_lists/3]).
:- use_module(lookalikes, [alike/3, lookalike/3]).
:- use_module(mentions, [has_rules/2, head/5, is_mentioned/2, is_provided/2, is_used/2, mention/5]).
:- use_module(notes, [is_symbolic/3, suspect/5]).
:- use_module(reach, [pattern/3, reached/5]).
:- use_module(slips, [is_flat/1, slip/5]).
:- use_module(written, [literal_call/2, plain_literals/3, unsigned/2]).

/** <module> No answer rests on a doubt

A _doubt_ is a statement that is legal, but almost surely does not mean what
its author meant. Before a question is evaluated, we list the doubts that
_stand_ at its state, each as doubt(Need, Doubt, Place). Mostly there are none.
Otherwise the goal is followed through the rules (reach.pl), and a doubt is an
error if one of the calls meets its Need:

  - head(Atom): the call may use a rule with that head, or any rule if it is unbound;
  - call(Atom): the call is of that predicate. The Place is the call's, if it is unbound;
  - list(Atom, Position): the call has a list at Position;
  - counted(Atom): an aggregate counts the call's solutions.

What shows only while a goal runs is raised by the evaluator, as the same error:
evaluation_error(doubt(Doubt)). api/doubt_messages.pl lists every Doubt, with its words.
*/

:- meta_predicate trusting(0).

topdown_base:state_relation(trust(_Predicate, _State, Newest, _Verdict), Newest).

%!  must_trust(+Base, +State, +Goal:list, +Origin) is det.
%!  must_trust_all(+Base, +State) is det.
%
%   The question Goal, or one about every predicate, needs no doubt at State.
%
%   @error evaluation_error(doubt(Doubt))

must_trust(Base, State, Goal, Origin) :-
    (   (   is_plainly_sound(Base, Goal)
        ;   nb_current(topdown_trusting, true)
        ;   Goal = [Atom],
            is_flat(Atom),
            is_trusted(Base, State, Atom)
        )
    ->  true
    ;   forall(goal_slip(Base, Goal, Origin, Slip), refuse(Slip, Origin)),
        forall(body_doubt(Base, State, Goal, Origin, Doubt, Place), refuse(Doubt, Place))
    ).

must_trust_all(Base, State) :-
    forall(any_doubt(Base, State, Doubt, Place), refuse(Doubt, Place)).

%!  is_plainly_sound(+Base, +Goal:list) is semidet.
%
%   Goal is one atom of constants and variables, its predicate has rules, and nothing is in doubt.

is_plainly_sound(Base, [Atom]) :-
    is_flat(Atom),
    has_rules(Base, Atom),
    \+ may_doubt(Base).

% No question about the predicate of Atom needs a doubt. That is kept until the next text, so that
% a table with merged rows does not make every question walk its rules.
is_trusted(Base, State, Atom) :-
    known_predicate(Base, Atom, Predicate),
    \+ given_state(Base, State, _),
    newest(Base, Newest),
    (   Base:trust(Predicate, State, Newest, Known)
    ->  Known == true
    ;   known_predicate(Base, General, Predicate),
        (   has_rules(Base, Atom),
            \+ body_doubt(Base, State, [General], [], _, _)
        ->  Verdict = true
        ;   Verdict = false
        ),
        assertz(Base:trust(Predicate, State, Newest, Verdict)),
        Verdict == true
    ).

%!  forget_trust(+Base) is det.

forget_trust(Base) :-
    retractall(Base:trust(_, _, _, _)).

%!  must_trust_conditions(+Base, ?Cause) is det.
%
%   No command's condition has needed the doubt Cause. A translation would keep
%   what the command did, and lose the doubt.

must_trust_conditions(Base, Cause) :-
    forall(( Doubt = condition(Cause, _), suspect(Base, _, Doubt, _, Place), \+ is_meant(Base, Doubt) ),
           refuse(Doubt, Place)).

refuse(Doubt, Place) :-
    throw(error(evaluation_error(doubt(Doubt)), topdown(Place))).

%!  trusting(:Goal) is semidet.
%
%   Run Goal, which asks a command's condition. That is judged when its text has ended (update/review.pl).

trusting(Goal) :-
    b_setval(topdown_trusting, true),
    once(Goal),
    b_setval(topdown_trusting, false).

%!  may_doubt(+Base) is semidet.
%!  has_doubts(+Base, +State) is semidet.
%
%   Some doubt may stand at some state, which is quick to rule out; or one does stand at State.

may_doubt(Base) :-
    (   suspect(Base, _, _, _, _)
    ;   alike(Base, _, _)
    ;   declared(Base, own(Name, Arity), _, _),
        functor(Atom, Name, Arity),
        mention(Base, list, Atom, _, _)
    ;   declared(Base, merged(_, _, _), _, _)
    ),
    !.

has_doubts(Base, State) :-
    standing(Base, State, [], _),
    !.

%!  body_doubt(+Base, +State, +Goal:list, +Origin, -Doubt, -Place) is nondet.
%!  any_doubt(+Base, +State, -Doubt, -Place) is nondet.
%
%   The calls of Goal, or those of some question, need Doubt at State. A doubt may come more than once.

body_doubt(Base, State, Goal, Origin, Doubt, Place) :-
    findall(Each, standing(Base, State, Goal, Each), Standing),
    needed(Base, State, Standing, Goal, Origin, Doubt, Place).

any_doubt(Base, State, Doubt, Place) :-
    findall(Each, standing(Base, State, [], Each), Standing),
    Standing \== [],
    findall(Atom, known_predicate(Base, Atom, _), Atoms),
    needed(Base, State, Standing, Atoms, [], Doubt, Place),
    Place \== [].

needed(Base, State, Standing, Goal, Origin, Doubt, Place) :-
    Standing \== [],
    reached(Base, State, Goal, Origin, meets(Standing, Doubt, Place)).

meets(Standing, Doubt, Place, Call) :-
    member(doubt(Need, Doubt, Own), Standing),
    need_met(Need, Call, Caller),
    ( var(Own) -> Place = Caller ; Place = Own ).

need_met(head(Head), call(_, Pattern, _, _, Place), Place) :-
    \+ Head \= Pattern.
need_met(call(General), call(Atom, _, _, _, Place), Place) :-
    \+ General \= Atom.
need_met(list(General, Position), call(Atom, _, _, Body, Place), Place) :-
    \+ General \= Atom,
    arg(Position, Atom, Argument),
    is_list_in(Body, Argument).
need_met(counted(General), call(Atom, _, Counter, _, _), Counter) :-
    Counter \== [],
    \+ General \= Atom.

% A goal may name any term that the rules hold. What it makes of `X = 1+2` is there for all to see.
goal_slip(Base, Goal, Origin, Slip) :-
    \+ forall(member(Literal, Goal), ( Literal = not(Atom) -> is_flat(Atom) ; is_flat(Literal) )),
    Origin = origin(_, _, _, _, Names, Manner, _),
    exclude(is_unwanted, Names, Wanted),
    maplist(arg(2), Wanted, Variables),
    Stand =.. [goal|Variables],
    slip(Base, Stand, Goal, Origin, Slip),
    (   Slip = unevaluated(Term, _)
    ->  Manner \== symbolic,
        \+ slip(Base, Stand, Goal, Origin, symbolic(any)),
        \+ is_symbolic(Base, Term, _),
        \+ ( ground(Term), \+ is_in_call(Base, Goal, Term) )
    ;   Slip \= symbolic(_)
    ).

is_unwanted(Name=_) :-
    sub_atom(Name, 0, 1, _, '_').

is_in_call(Base, Goal, Term) :-
    goal_atom(Base, Goal, Atom),
    \+ is_provided(Base, Atom),
    arg(_, Atom, Argument),
    Argument == Term.

goal_atom(Base, Goal, Atom) :-
    plain_literals(Base, Goal, Literals),
    member(Literal, Literals),
    literal_call(Literal, Signed),
    unsigned(Signed, Atom).

% The doubts that stand at State, and those that Goal would bring if it were a body there.
standing(Base, State, _, doubt(Need, Doubt, Place)) :-
    suspect(Base, Since, Doubt, Written, Place),
    sees(Base, State, Since),
    \+ is_meant(Base, Doubt),
    (   Doubt = condition(_, _)
    ->  true
    ;   is_in_force(Base, State, Written, Place)
    ),
    suspect_need(Doubt, Base, Written, Need).
standing(Base, State, _, Doubt) :-
    alike(Base, Atom, Meant),
    (   is_used(Base, Atom)
    ->  undefined(Base, State, Atom, Meant, Doubt)
    ;   Meant = own(Name/Arity),
        once(idle_head(Base, State, Atom, Kind, Place)),
        idle_doubt(Base, Kind, Atom, Name/Arity, Idle),
        functor(Other, Name, Arity),
        Doubt = doubt(call(Other), Idle, Place)
    ).
standing(Base, State, Goal, Doubt) :-
    goal_atom(Base, Goal, Atom),
    \+ has_rules(Base, Atom),
    \+ is_plainly_false(Goal, Atom),
    \+ is_mentioned(Base, Atom),
    lookalike(Base, Atom, Meant),
    undefined(Base, State, Atom, Meant, Doubt).
standing(Base, State, Goal, doubt(list(Atom, Position), Doubt, _)) :-
    taken_at(Base, State, Name/Arity),
    functor(Atom, Name, Arity),
    \+ \+ ( mention(Base, list, Atom, _, _) ; member(Literal, Goal), \+ is_flat(Literal) ),
    Doubt = taken_name(Name/Arity, Position),
    between(1, Arity, Position),
    \+ is_meant(Base, Doubt).
standing(Base, State, Goal, doubt(counted(Atom), merged(Name/Arity, Text), _)) :-
    declared(Base, merged(Name, Arity, Text), Since, _),
    sees(Base, State, Since),
    \+ \+ ( has_aggregates(Base) ; member(Literal, Goal), \+ is_flat(Literal) ),
    functor(Atom, Name, Arity).

suspect_need(Doubt, Base, Head, Need) :-
    (   ( Doubt = undefined(_, loader) ; Doubt = misspelt(_, _, all) )
    ->  Need = head(_)
    ;   Doubt = misspelt(_, _, Name/Arity)
    ->  functor(Subject, Name, Arity),
        Need = call(Subject)
    ;   unsigned(Head, Atom),
        pattern(Base, Atom, Pattern),
        Need = head(Pattern)
    ).

%!  is_plainly_false(+Goal:list, +Atom) is semidet.
%
%   Atom, which nothing mentions, is one of the literals of Goal. So the question
%   has no answer that could rest on it. Prolog's own predicates would have had one.

is_plainly_false(Goal, Atom) :-
    member(Literal, Goal),
    ( Literal == Atom ; Literal == -(Atom) ),
    \+ is_prologs(Atom),
    !.

% The statement at Place has given a rule with this Head, which has not been retracted and has not ended.
is_in_force(Base, State, Head, Place) :-
    full_origin(Place, origin(Source, Line, Column, _, _, _, _)),
    ( Head = not(Atom) -> Sign = neg ; Atom-Sign = Head-pos ),
    known_predicate(Base, Atom, Predicate),
    slot(Predicate, rule, Sign, Slot),
    \+ \+ ( entry_in_force(Base, Slot, State, current, entry(Atom, _, _, Origin)),
            full_origin(Origin, origin(Source, Line, Column, _, _, _, _))
          ).

undefined(Base, State, Atom, Meant, doubt(call(General), Doubt, _)) :-
    functor(Atom, Name, Arity),
    functor(General, Name, Arity),
    Doubt = undefined(Name/Arity, Meant),
    \+ is_meant(Base, Doubt),
    (   Meant = own(OtherName/OtherArity)
    ->  functor(Other, OtherName, OtherArity),
        once(( is_declared(Base, Other) ; head(Base, Other, pos, Since, _), sees(Base, State, Since) ))
    ;   true
    ).

%!  idle_doubt(+Base, +Kind, +Atom, +Meant, -Doubt) is semidet.
%
%   Atom is in a `denial`, is `withdrawn` or is `given`, as Kind says. No body asks about
%   it, so it can only be meant for the predicate Meant, whose name it nearly has.

idle_doubt(Base, Kind, Atom, OtherName/OtherArity, Doubt) :-
    functor(Atom, Name, Arity),
    Doubt = idle(Kind, Name/Arity, OtherName/OtherArity),
    \+ is_meant(Base, Doubt),
    functor(Other, OtherName, OtherArity),
    once(( is_used(Base, Other) ; is_provided(Base, Other) ; has_rules(Base, Other) )).

idle_head(Base, State, Atom, Kind, Place) :-
    member(Kind-Sign-Signed, [denial-neg-Atom, denial-pos-(-(Atom)), given-pos-Atom]),
    known_predicate(Base, Signed, Predicate),
    slot(Predicate, rule, Sign, Slot),
    entry_in_force(Base, Slot, State, current, entry(Signed, _, _, Place)).
idle_head(Base, State, Atom, withdrawn, Place) :-
    mention(Base, withdrawn, Atom, Since, Place),
    sees(Base, State, Since),
    \+ head(Base, Atom, _, _, _).

%!  is_meant(+Base, +Doubt) is semidet.
%
%   Some statement, of any state, shows that Doubt is no mistake.

is_meant(Base, undefined(Name/Arity, _)) :-
    functor(Atom, Name, Arity),
    once(( has_rules(Base, Atom) ; has_rules(Base, -(Atom)) ; is_declared(Base, Atom) )).
is_meant(Base, idle(_, Name/Arity, _)) :-
    functor(Atom, Name, Arity),
    once((   is_declared(Base, Atom)
         ;   is_used(Base, Atom)
         ;   head(Base, Atom, pos, State, _),
             \+ given_state(Base, State, _)
         )).
is_meant(Base, misspelt(Kind, Name/Arity, _)) :-
    functor(Atom, Name, Arity),
    once((   is_declared(Base, Atom)
         ;   Kind == fact,
             is_used(Base, Atom)
         ;   Kind == constraint,
             has_rules(Base, Atom)
         )).
is_meant(Base, unevaluated(Term, Predicate)) :-
    is_symbolic(Base, Term, Predicate).
is_meant(Base, taken_name(Name/Arity, Position)) :-
    functor(Atom, Name, Arity),
    once(( is_declared(Base, Atom) ; takes_lists(Base, Atom, Position) )).
is_meant(Base, condition(Doubt, _)) :-
    is_meant(Base, Doubt).
