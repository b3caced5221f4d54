:- module(topdown_why_not,
          [ failure/3,                  % +World, +Atom, -Reason
            body_failure/4,             % +World, +Atom, +Literals, -Outcome
            false_literals/4,           % +World, +Atom, +Literals, -False
            first_reasons/5,            % +Most, ?Reason, :Goal, +More, -Reasons
            doubtful/2,                 % +World, +Literal
            better_atom/3,              % +World, +Atom, -Best
            ways_shown/1                % -Most
          ]).
:- use_module(library(apply), [include/3, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../language/literals', [literal_atom/2, literal_goal/2]).
:- use_module('../language/truth', [proved/1]).
:- use_module('../store/ancestry', [before/3, sees/3]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/domain', [in_domain/3]).
:- use_module('../store/expansion', [body_literals/3]).
:- use_module('../store/origins', [excepted/1, full_origin/2]).
:- use_module('../store/retraction', [in_force/6, latest_retraction/5, withdrawn/5]).
:- use_module('../store/rules', [entry/4, predicate/3, slot/4, visible/6]).
:- use_module('../store/states', [rank_before/3, state_rank/2]).
:- use_module('../compile/generate', [prepare/2]).
:- use_module(agendas, [agenda/3, next_literal/3, select_literal/3]).
:- use_module(interpretations,
              [ atom_instance/2, is_about_atom/1, literal_instance/2, literal_value/3, valued_instances/3,
                without_argument/3, world_base/2
              ]).
:- use_module(precedence, [came_after/3]).

/** <module> Why an atom is false

Each rule that could have given the atom is followed until something stops it.
The atom may have variables, and then none of its instances holds.
*/

:- meta_predicate first_reasons(+, ?, 0, +, -).

%!  ways_shown(-Most) is det.
%
%   A rule can fail in as many ways as it has instances; a few show the pattern.

ways_shown(5).

%!  first_reasons(+Most, ?Reason, :Goal, +More, -Reasons) is det.
%
%   Reasons has Reason for at most Most solutions of Goal, and then More if there are others.

first_reasons(Most, Reason, Goal, More, Reasons) :-
    Probe is Most+1,
    findall(Reason, limit(Probe, Goal), Found),
    (   length(Found, Probe)
    ->  once(append(Shown, [_], Found)),
        append(Shown, [More], Reasons)
    ;   Reasons = Found
    ).

%!  failure(+World, +Atom, -Reason) is nondet.
%
%   Reason is one of these, where a Rule is Slot-Entry (rules.pl):
%
%     - failed(Rule, Literals): those literals of its body are false;
%     - overridden(Rule, Instance), by a later rule;
%     - beaten(Rule, Best): the atom Best of a min or max table has a better value;
%     - opposed(Rule, Instance), by a rule that is not earlier;
%     - retracted(Rule, Retraction); ended(Rule), an event;
%     - cancelled(Rule): this instance of a persistent command;
%     - waived(Rule): a fact that a `kripke` model does without;
%     - more(Rule): further instances of it fail too.

failure(World, Atom, Reason) :-
    World = world(Base, _, _, _),
    predicate(Base, Atom, Predicate),
    prepare(Base, Predicate),
    slot(Predicate, rule, pos, Slot),
    latest_rule(World, Slot, Atom, Duration, Entry),
    ways_shown(Most),
    first_reasons(Most, Each, rule_failure(World, Atom, Slot, Duration, Entry, Each),
                  more(Slot-Entry), Reasons),
    member(Reason, Reasons).

% A rule that was asserted several times is reported once, at its latest state. So is a repeated event.
latest_rule(world(Base, State, _, _), Slot, Pattern, Duration, Entry) :-
    copy_term(Pattern, Atom),
    Entry = entry(Atom, Own, Body, _),
    findall(Key-(Own-(Duration-Entry)),
            ( (   visible(Base, Slot, State, history, Duration, Entry),
                  ( Duration = archived(_) -> Kind = lasting ; Kind = Duration )
              ;   entry(Base, Slot, event, Entry),
                  before(Base, Own, State),
                  Duration-Kind = ended-event
              ),
              acyclic_term(Atom),
              variant_sha1(Kind-Atom-Body, Key)
            ),
            Copies),
    sort(0, @>=, Copies, Descending),
    sort(1, @<, Descending, Latest),
    findall(Place-Rule, ( member(_-(Own-Rule), Latest), rule_place(Own, Rule, Place) ), Placed),
    keysort(Placed, InOrder),
    member(_-(Duration-Entry), InOrder).

rule_place(State, _-entry(_, _, _, Origin), place(State, Line, Column)) :-
    full_origin(Origin, origin(_, Line, Column, _, _, _, _)).

rule_failure(_, _, Slot, ended, Entry, ended(Slot-Entry)) :-
    !.
rule_failure(World, _, Slot, Duration, Entry, Reason) :-
    World = world(Base, State, _, _),
    withdrawn(Base, State, Slot, Duration, Entry),
    !,
    out_of_force(World, Slot, Entry, Reason).
rule_failure(World, Asked, Slot, Duration, Entry, Reason) :-
    World = world(Base, State, _, _),
    Entry = entry(Atom, _, Body, _),
    body_literals(Base, Body, Literals),
    body_failure(World, Asked, Literals, Outcome),
    (   Outcome = failed(False)
    ->  Reason = failed(Slot-Entry, False)
    ;   Outcome = passed(Late),
        term_variables(Atom, Variables),
        (   Variables \== [],
            \+ in_domain(Base, State, _)
        ->  Reason = failed(Slot-Entry, [])
        ;   maplist(in_domain(Base, State), Variables),
            last_obstacle(World, Slot, Duration, Entry, Literals, Late, Reason)
        )
    ).

last_obstacle(World, Slot, Duration, Entry, Literals, Late, Reason) :-
    World = world(Base, State, _, _),
    (   \+ in_force(Base, State, Slot, Duration, Entry, _)
    ->  out_of_force(World, Slot, Entry, Reason)
    ;   arg(1, Entry, Atom),
        better_atom(World, Atom, Best)
    ->  Reason = beaten(Slot-Entry, Best)
    ;   opposition(World, Slot, Entry, Opposition),
        \+ ( Late \== [], rests_on_later(World, Entry, Opposition) )
    ->  Reason = Opposition
    ;   Late \== []
    ->  Reason = failed(Slot-Entry, Late)
    ;   findall(Literal, ( member(Literal, Literals), doubtful(World, Literal) ), Doubtful),
        Doubtful \== []
    ->  (   in_force(Base, State, Slot, Duration, Entry, contradictory)
        ->  out_of_force(World, Slot, Entry, Reason)    % An undefined body cannot save a contested rule.
        ;   Reason = failed(Slot-Entry, Doubtful)
        )
    ;   Reason = waived(Slot-Entry)
    ).

%!  better_atom(+World, +Atom, -Best) is semidet.
%
%   The ground Atom is of a table that keeps the best, which is Best instead.

better_atom(World, Atom, Best) :-
    world_base(World, Base),
    predicate(Base, Atom, Predicate),
    keeps_best(Base, Predicate, Position, Which),
    ground(Atom),
    without_argument(Position, Atom, Best),
    once(atom_instance(World, Best)),
    arg(Position, Atom, Value),
    arg(Position, Best, Better),
    ( Which == min -> Better @< Value ; Better @> Value ).

%!  doubtful(+World, +Literal) is semidet.
%
%   The ground Literal is not plainly true. A contradictory literal and an
%   undefined one are false together.

doubtful(World, Literal) :-
    is_about_atom(Literal),
    \+ literal_value(World, Literal, true).

out_of_force(world(Base, State, _, _), Slot, Entry, Reason) :-
    Entry = entry(_, _, Body, Origin),
    (   \+ ( ground(Body), excepted(Origin) ),
        latest_retraction(Base, State, Slot, Entry, Latest)
    ->  (   ends_own_event(Origin, Latest)
        ->  Reason = ended(Slot-Entry)
        ;   Reason = retracted(Slot-Entry, Slot-Latest)
        )
    ;   Reason = cancelled(Slot-Entry)
    ).

% The original LUPS ends an event with a retraction from the command that asserted it.
ends_own_event(Origin, entry(_, _, _, Other)) :-
    full_origin(Origin, origin(Source, Line, Column, _, _, _, _)),
    full_origin(Other, origin(Source, Line, Column, _, _, _, _)).

% Of the rules against the atom, prefer one whose body is proved, then one that
% does not itself rest on the atom being false, and then one of a later state.
opposition(World, Slot, Entry, Reason) :-
    World = world(Base, _, Kind, _),
    Entry = entry(Atom, Own, _, _),
    state_rank(Own, Rank),
    valued_instances(World, Atom, Instances),
    findall(order(Doubt, Circular, Order)-Found,
            ( member(Instance, Instances),
              Instance = valued(neg, Other, Value, _, _),
              \+ ( Kind == model, Value == undefined ),
              (   rank_before(Base, Rank, Other)
              ->  (   Value == undefined
                  ->  Order-Found = 0-opposed(Slot-Entry, Instance)
                  ;   Order-Found = 0-overridden(Slot-Entry, Instance)
                  )
              ;   \+ rank_before(Base, Other, Rank),
                  proved(Value),
                  Order-Found = 1-opposed(Slot-Entry, Instance)
              ),
              ( proved(Value) -> Doubt = 0 ; Doubt = 1 ),
              ( rests_on_later(World, Entry, Found) -> Circular = 1 ; Circular = 0 )
            ),
            Options),
    keysort(Options, [_-Reason|_]).

rests_on_later(World, entry(Atom, _, _, _), Opposition) :-
    World = world(Base, _, _, _),
    arg(2, Opposition, valued(_, _, _, _, written(_, Body, _))),
    body_literals(Base, Body, Literals),
    member(Literal, Literals),
    late(World, Atom, Literal).

late(World, Atom, Literal) :-
    is_about_atom(Literal),
    literal_atom(Literal, Other),
    came_after(World, Other, Atom).

%!  false_literals(+World, +Atom, +Literals, -False) is nondet.
%
%   As body_failure/4, for a body that is known to fail: False are the literals to blame.

false_literals(World, Atom, Literals, False) :-
    body_failure(World, Atom, Literals, Outcome),
    (   Outcome = failed(False)
    ->  true
    ;   Outcome = passed([Late])
    ->  False = [Late]
    ;   include(doubtful(World), Literals, False)
    ).

%!  body_failure(+World, +Atom, +Literals, -Outcome) is nondet.
%
%   Follow the body Literals of a rule for Atom, in the order of evaluation, once
%   for each way through it. Outcome is failed(False), or passed(Late) where
%   Late are false literals that may be false only because Atom is.

body_failure(World, Atom, Literals, Outcome) :-
    agenda(World, Literals, Agenda),
    follow(Agenda, World, Atom, [], Outcome).

follow([], _, _, Late, passed(Late)) :-
    !.
follow(Agenda, World, Atom, Late, Outcome) :-
    World = world(Base, State, _, _),
    (   next_literal(Agenda, Literal, Rest)
    ->  (   lapsed(World, Literal),
            \+ \+ follow(Rest, World, Atom, [], passed(_)),
            Outcome = failed([Literal])
        ;   pass_or_fail(Literal, Rest, World, Atom, Late, Outcome)
        )
    ;   select_literal(Agenda, Waiting, _),
        ranging_variable(Waiting, Variable)
    ->  (   in_domain(Base, State, Variable)
        *-> follow(Agenda, World, Atom, Late, Outcome)
        ;   Outcome = failed([])
        )
    ;   once(select_literal(Agenda, Unready, _)),
        Outcome = failed([Unready])
    ).

% An input of the library never ranges over the domain.
ranging_variable(Literal, Variable) :-
    \+ ( literal_goal(Literal, Goal), builtin(Goal, library, _, _, _) ),
    (   Literal = test(_ is Inputs)
    ->  true
    ;   literal_atom(Literal, Inputs)
    ->  true
    ;   Inputs = Literal
    ),
    term_variables(Inputs, [Variable|_]).

% An aggregate over undecided atoms would have made the question an error, had the rest of the body held.
pass_or_fail(Literal, Rest, World, Atom, Late, Outcome) :-
    (   catch(literal_instance(World, Literal), error(evaluation_error(undecided(Culprit)), _), true)
    *-> follow(Rest, World, Atom, Late, Outcome),
        ( var(Culprit) -> true ; Outcome = failed(_) )
    ;   late(World, Atom, Literal)
    ->  follow(Rest, World, Atom, [Literal], Outcome)
    ;   Outcome = failed([Literal])
    ).

% Atom is bound to a fact that once held and no longer does. That is the likeliest
% answer to "why not?", and following only the instances that hold would miss it.
lapsed(World, pos(Atom)) :-
    World = world(Base, State, _, _),
    \+ ground(Atom),
    \+ \+ atom_instance(World, Atom),
    predicate(Base, Atom, Predicate),
    slot(Predicate, rule, pos, Slot),
    findall(Atom, ( entry(Base, Slot, _, entry(Atom, Own, true, _)), sees(Base, State, Own) ), Facts),
    sort(Facts, Distinct),
    member(Atom, Distinct),
    literal_value(World, pos(Atom), false).
