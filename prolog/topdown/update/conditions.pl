:- module(topdown_conditions,
          [ ask_conditions/5,           % +Base, +Asker, +Actives, +Known0, -Known
            forget_failures/1,          % +Base
            note_failures/2,            % +Base, +State
            true_instance/2             % ?Active, -Filled
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), [get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module('../language/forms', [is_form/2]).
:- use_module('../language/terms', [common_variables/3, other_variables/3]).
:- use_module('../language/text', [goal_text/3]).
:- use_module('../store/declarations', [external_modes/4, functional/2, keeps_best/4]).
:- use_module('../store/requirements', [is_required/2]).
:- use_module('../store/rules', [complement/5, has_partition/3, known_predicate/3, slot/4, visible/6]).
:- use_module('../store/templates', [answer_variables/3]).
:- use_module('../store/warnings', [add_warning/3]).
:- use_module('../checks/notes', [note_condition/6]).
:- use_module('../eval/query', [answers/6]).

/** <module> The `when` parts of commands

Each condition is asked once for a state, however many commands have it. What
is _known_ is an assoc from a condition's key to its rows. The _asker_ is

  - at(State): ask at State, under wf;
  - supplied(Answers), under a stable semantics, which takes Python and clingo.
    Answers has Id-Rows, with Values-Truth for each instance that is not false.
    If some are missing, topdown_conditions(Missing) is thrown, with Id-Names
    for each. The caller gets those answers too, and starts again.

A condition _fails_ if it meets a doubt as it runs. Its command does not fire, and
has that doubt from then on (review.pl). Python supplies worded(Message, Hint) for its rows.
*/

topdown_base:relation(failed(_Head, _Doubt, _Origin)).      % for the state that is about to be added

%!  ask_conditions(+Base, +Asker, +Actives, +Known0, -Known) is det.
%
%   Each of Actives (persistent.pl) that has a condition gets its answer, which
%   is Variables-Rows: its named variables, and their values where it is true.

ask_conditions(Base, Asker, Actives, Known0, Known) :-
    ask_each(Actives, Base, Asker, Known0, Known, Missing),
    (   Missing == []
    ->  true
    ;   throw(topdown_conditions(Missing))
    ).

ask_each([], _, _, Known, Known, []).
ask_each([active(Id, Command, _, Answer)|Actives], Base, Asker, Known0, Known, Missing) :-
    Command = command(_, _, _, Head, _, Condition, Origin),
    (   ( Condition == [] ; nonvar(Answer) )
    ->  Known1-More = Known0-Missing
    ;   Asker = at(State),
        is_waiting(Condition, Base, State)
    ->  Answer-Known1-More = ([]-[])-Known0-Missing
    ;   arg(5, Origin, Names),
        question(Base, Command, Goal, Variables),
        named(Variables, Names, Named, Template),
        variant_sha1(Goal-Template, Key),
        Answer = Template-True,
        (   get_assoc(Key, Known0, True)
        ->  Known1-More = Known0-Missing
        ;   catch(rows(Asker, Base, Id, Goal, Origin, Template, Rows),
                  error(Formal, topdown(Place)), as_doubt(Formal, Place, Doubt))
        ->  Missing = More,
            (   var(Doubt)
            ->  true_rows(Rows, Base, Command, Template, True),
                put_assoc(Key, Known0, True, Known1)
            ;   assertz(Base:failed(Head, Doubt, Place)),
                True-Known1 = []-Known0
            )
        ;   Missing = [Id-Named|More],
            put_assoc(Key, Known0, True, Known1)
        )
    ),
    ask_each(Actives, Base, Asker, Known1, Known, More).

% A bare date used to be a subtraction, so a stored condition may compute with one. Its text must still load.
as_doubt(Formal, Place, Doubt) :-
    (   Formal = evaluation_error(doubt(Doubt))
    ->  true
    ;   Formal = type_error(Type, Value),
        ( Type == date ; Type == number, atom(Value), sub_atom(Value, 4, 1, _, -), sub_atom(Value, 7, 1, _, -) )
    ->  Doubt = worded('a date is used as a number here, or a number as a date',
                       'compare a date with a date, or use date_add/3 or date_diff/4; a subtraction needs spaces')
    ;   throw(error(Formal, topdown(Place)))
    ).

% Most conditions wait for an event, and at most states it has not happened. An atom
% with no rule in force is false, and seeing that costs a tenth of a question.
is_waiting(Condition, Base, State) :-
    member(Atom, Condition),
    \+ ( known_predicate(Base, Atom, Predicate),
         slot(Predicate, rule, pos, Slot),
         (   has_partition(Base, Slot, event)
         ->  visible(Base, Slot, State, current, _, entry(Atom, _, _, _))
         ;   true
         )
       ),
    is_users(Base, Atom),
    !.

% A variable that the rule has too is not a compound body's own. `X = X` tells the goal so.
question(Base, command(_, _, _, Head, Body, Condition, _), Goal, Variables) :-
    (   member(Term, Condition),
        is_form([], Term)
    ->  answer_variables(Base, Condition, Answered),
        answer_variables(Base, Body, Exposed),
        common_variables(Condition, Head-Exposed, Shared),
        other_variables(Shared, Answered, Enclosed),
        maplist(identity, Enclosed, Tests),
        append(Condition, Tests, Goal),
        common_variables(Condition, Answered-Enclosed, Variables)
    ;   Goal = Condition,
        term_variables(Condition, Variables)
    ).

identity(Variable, Variable = Variable).

named([], _, [], []).
named([Variable|Variables], Names, Named, Template) :-
    (   member(Name=Other, Names),
        Other == Variable
    ->  Named-Template = [Name|MoreNamed]-[Variable|More]
    ;   Named-Template = MoreNamed-More
    ),
    named(Variables, Names, MoreNamed, More).

rows(at(State), Base, _, Goal, Origin, Template, Rows) :-
    (   Goal = [Atom],
        is_sensed(Base, Atom, Slot),
        findall(Template-Body, visible(Base, Slot, State, current, _, entry(Atom, _, Body, _)), Found),
        \+ ( member(_-Body, Found), Body \== true )
    ->  sort(Found, Rows)               % a fact's body is `true`, and so is its truth
    ;   answers(Base, State, Goal, Origin, Template, Rows)
    ).
rows(supplied(Answers), _, Id, _, Origin, _, Rows) :-
    memberchk(Id-Rows, Answers),
    (   Rows = worded(_, _)
    ->  throw(error(evaluation_error(doubt(Rows)), topdown(Origin)))
    ;   true
    ).

% Nothing has been said of the predicate but events, and nothing against them.
is_sensed(Base, Atom, Slot) :-
    is_users(Base, Atom),
    known_predicate(Base, Atom, Predicate),
    slot(Predicate, rule, pos, Slot),
    \+ ( slot(Predicate, _, _, Each), has_partition(Base, Each, Duration), Each-Duration \== Slot-event ),
    \+ complement(Base, Predicate, _, _, _),
    \+ functional(Base, Predicate),
    \+ keeps_best(Base, Predicate, _, _).

is_users(Base, Atom) :-
    \+ reserved(Atom, _),
    \+ builtin(Atom, _, _, _, _),
    \+ external_modes(Base, Atom, _, _),
    \+ is_required(Base, Atom).

true_rows(Rows, Base, command(_, _, _, _, _, Condition, Origin), Template, True) :-
    by_truth(Rows, True, Doubtful),
    (   Doubtful = [First-Truth|Others]
    ->  arg(5, Origin, Names),
        length(Others, Count),
        \+ \+ ( Template = First,
                goal_text(Condition, Names, Text),
                add_warning(Base, doubtful_condition(Text, Truth, Count), Origin)
              )
    ;   true
    ).

by_truth([], [], []).
by_truth([Values-Truth|Rows], True, Doubtful) :-
    (   Truth == true
    ->  True-Doubtful = [Values|MoreTrue]-MoreDoubtful
    ;   True-Doubtful = MoreTrue-[Values-Truth|MoreDoubtful]
    ),
    by_truth(Rows, MoreTrue, MoreDoubtful).

%!  forget_failures(+Base) is det.
%!  note_failures(+Base, +State) is det.
%
%   These come before the conditions of State are asked, and after it has been added.

forget_failures(Base) :-
    retractall(Base:failed(_, _, _)).

note_failures(Base, State) :-
    forall(retract(Base:failed(Head, Doubt, Origin)),
           note_condition(Base, State, raised(Doubt), Head, Origin, _)).

%!  true_instance(?Active, -Filled) is nondet.
%
%   Bind the variables that the rule of Active shares with its condition, once
%   for each instance of the rule whose condition is true. Filled is `true` if
%   there are such variables, and else `false`.

true_instance(active(_, command(_, _, _, Head, Body, Condition, _), _, Answer), Filled) :-
    (   Condition == []
    ->  Filled = false
    ;   Answer = Template-Rows,
        Rows \== [],
        common_variables(Template, Head-Body, Shared),
        (   Shared == []
        ->  Filled = false
        ;   Filled = true,
            (   Shared == Template
            ->  Instances = Rows
            ;   findall(Shared, member(Template, Rows), Found),
                sort(Found, Instances)
            ),
            member(Shared, Instances)
        )
    ).
