:- module(topdown_proofs,
          [ reasons/4,                  % +Truth, +World, +Atom, -Reasons
            conflict/4                  % +World, +Atom, -For, -Against
          ]).
:- use_module(library(apply), [exclude/3, include/3, partition/4]).
:- use_module(library(lists), [append/3, member/2, select/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../language/literals',
              [ literal_atom/2, literal_computes/2, literal_goal/2, literal_ready/1
              ]).
:- use_module('../language/terms', [common_variables/3]).
:- use_module('../language/truth', [possible/1, proved/1]).
:- use_module('../store/expansion', [body_literals/3, implicit_rule/4]).
:- use_module('../store/retraction', [latest_retraction/5]).
:- use_module('../store/rules', [predicate/3]).
:- use_module('../store/states', [rank_before/3, rank_state/2]).
:- use_module('../analysis/dependencies', [route/3]).
:- use_module('../update/idle', [idle_command/4]).
:- use_module(citations,
              [ condition_note/3, entry_citation/4, external_citation/1, instance_citation/4,
                retraction_citation/3
              ]).
:- use_module(interpretations, [later_instance/4, literal_instance/2, valued_instances/3, world_base/2]).
:- use_module(precedence, [founding_instance/4]).
:- use_module(why_not, [better_atom/3, doubtful/2, failure/3, first_reasons/5]).

/** <module> Why an atom is true, false, undefined or contradictory

A reason is reason(Kind, Rule, Other). Rule and Other are citations
(citations.pl), or `[]`.

| Truth         | Kind       | Rule                                | Other               |
| ------------- | ---------- | ----------------------------------- | ------------------- |
| any but false | derived    | gives the atom its truth value      |                     |
| true          | upheld     | keeps it from being false too       |                     |
| undefined     | threatened | would prove it                      | may override it     |
| contradictory | conflict   | proves it                           | proves `not` it     |
| contradictory | contested  | proves it, and is asserted          | retracts the rule   |
| false         | failed     | has a false premise                 | a test's inputs     |
| false         | overridden | has a body that is not false        | is later            |
| false         | replaced   | has a body that is not false        | gives a later value |
| false         | beaten     | has a body that holds               | gives a better one  |
| false         | opposed    | has a body that is not true         | is not earlier      |
| false         | retracted  | is no longer in force               | the retraction      |
| false         | ended      | was an event                        |                     |
| false         | unfired    | is from a command that did not fire |                     |
| false         | cancelled  | is from a command cancelled for it  | the cancellation    |
| false         | waived     | is a fact that `kripke` drops       |                     |
| false         | denied     |                                     | concludes `not` it  |
| false         | more       | fails in more ways than are shown   |                     |

A false atom with no reasons has no rule. `more` with no rule means that more rules fail.
*/

% For an atom with variables, every overridden fact would be a reason.
reasons_shown(Atom, Most) :-
    (   ground(Atom)
    ->  Most = 1000
    ;   Most = 20
    ).

commands_shown(20).

%!  reasons(+Truth, +World, +Atom, -Reasons) is det.
%
%   Reasons say why Atom has that Truth in World. A false Atom may have
%   variables, and the reasons that decided it come first.

reasons(true, World, Atom, [reason(derived, Rule, [])|More]) :-
    founding_instance(World, Atom, proved, Instance),
    instance_citation(World, Atom, Instance, Rule),
    (   Instance = valued(_, _, contradictory, _, _)
    ->  upholding_instance(World, Atom, Upholding),
        instance_citation(World, Atom, Upholding, Second),
        More = [reason(upheld, Second, [])]
    ;   More = []
    ).
reasons(contradictory, World, Atom, [reason(Kind, Rule, Other)]) :-
    World = world(Base, State, _, _),
    (   conflict(World, Atom, Instance, Against)
    ->  Kind = conflict,
        instance_citation(World, Atom, Against, Other)
    ;   founding_instance(World, Atom, proved, Instance),
        (   Instance = valued(_, Rank, _, contradictory, written(Slot, Body, Origin))
        ->  Kind = contested,
            rank_state(Rank, Own),
            latest_retraction(Base, State, Slot, entry(Atom, Own, Body, Origin), Retraction),
            retraction_citation(World, Slot-Retraction, Other)
        ;   Kind-Other = derived-[]
        )
    ),
    instance_citation(World, Atom, Instance, Rule).
reasons(undefined, World, Atom, [reason(Kind, Rule, Other)]) :-
    founding_instance(World, Atom, possible, Founding),
    valued_instances(World, Atom, Instances),
    last_word(World, Instances, Founding, Instance),
    instance_citation(World, Atom, Instance, Rule),
    (   Instance = valued(_, Rank, true, _, _),
        Threat = valued(neg, _, Value, _, _),
        later_instance(World, Rank, Instances, Threat),
        possible(Value)
    ->  Kind = threatened,
        instance_citation(World, Atom, Threat, Other)
    ;   Kind-Other = derived-[]
    ).
reasons(false, World, Atom, Reasons) :-
    reasons_shown(Atom, Most),
    More = reason(more, [], []),
    first_reasons(Most, Reason, rule_reason(World, Atom, Reason), More, Found),
    partition(is_decisive, Found, Decisive, Others),
    (   Decisive == [],
        denial(World, Atom, Denial)
    ->  Rules = [Denial|Others]
    ;   append(Decisive, Others, Rules)
    ),
    commands_shown(MostCommands),
    first_reasons(MostCommands, Idle, idle_reason(World, Atom, Rules, Idle), More, Commands),
    exclude(is_told_by(Commands), Rules, Kept),
    append(Kept, Commands, Reasons).

rule_reason(World, Atom, Reason) :-
    failure(World, Atom, Failure),
    failure_reason(Failure, World, Reason).
rule_reason(World, Atom, reason(Kind, Rule, Other)) :-
    world_base(World, Base),
    predicate(Base, Atom, Predicate),
    once(implicit_rule(Base, Predicate, Atom, Body)),
    body_literals(Base, Body, [Call]),
    external_citation(Rule),
    (   literal_ready(Call),
        literal_instance(World, Call)
    *-> valued_instances(World, Atom, Instances),
        Override = valued(neg, _, _, _, _),
        memberchk(Override, Instances),
        overriding_kind(Override, Kind),
        instance_citation(World, Atom, Override, Other)
    ;   Kind-Other = failed-[]
    ).

overriding_kind(Instance, Kind) :-
    (   arg(5, Instance, written(replacing(_, _), _, _))
    ->  Kind = replaced
    ;   Kind = overridden
    ).

is_decisive(reason(Kind, _, _)) :-
    memberchk(Kind, [overridden, replaced, beaten, opposed, retracted]).

denial(World, Atom, reason(beaten, [], Other)) :-
    better_atom(World, Atom, Best),
    best_citation(World, Best, Other).
denial(World, Atom, reason(denied, [], Other)) :-
    ground(Atom),
    valued_instances(World, Atom, Instances),
    Denial = valued(neg, _, true, _, written(Source, Body, _)),
    member(Denial, Instances),
    ( Body == true ; Source = replacing(_, _) ),
    instance_citation(World, Atom, Denial, Other).

% A command whose rule is in force, and has failed, has had its say.
idle_reason(World, Atom, Rules, reason(Kind, Rule, Other)) :-
    World = world(Base, State, _, _),
    idle_command(Base, State, Atom, Idle),
    arg(1, Idle, Use),
    \+ ( member(reason(Fate, cited(Known, _, _), _), Rules),
         memberchk(Fate, [failed, overridden, replaced, beaten, opposed, waived]),
         same_command(Use, Known)
       ),
    (   Idle = unfired(_, At, Condition)
    ->  condition_note(At, Condition, Note),
        reason(Kind, Rule, Other) = reason(unfired, cited(Use, [], [Note]), [])
    ;   Idle = cancelled(_, By),
        Kind-Rule = cancelled-cited(Use, [], []),
        ( By == [] -> Other = [] ; Other = cited(By, [], []) )
    ).

% The store knows that some instances of a command are cancelled, but only its journal knows by what.
is_told_by(Commands, reason(cancelled, cited(Use, _, _), _)) :-
    member(reason(cancelled, cited(Other, _, _), _), Commands),
    same_command(Use, Other).

same_command(use(_, One, _, _), use(_, Other, _, _)) :-
    arg(6, One, Command),
    arg(6, Other, Command).

% Any rule whose body is not false blocks the default `not Atom`, even an overridden one.
upholding_instance(World, Atom, Instance) :-
    (   founding_instance(World, Atom, possible, Instance)
    ->  true
    ;   valued_instances(World, Atom, Instances),
        Instance = valued(pos, _, Value, _, _),
        member(Instance, Instances),
        possible(Value)
    ->  true
    ).

% If a true rule overrides Instance, the atom is undefined only because a still
% later rule may apply, so that is the one to cite.
last_word(World, Instances, Instance, Last) :-
    (   Instance = valued(_, Rank, _, _, _),
        later_instance(World, Rank, Instances, valued(neg, Against, true, _, _)),
        Answer = valued(pos, _, Value, _, _),
        later_instance(World, Against, Instances, Answer),
        possible(Value)
    ->  last_word(World, Instances, Answer, Last)
    ;   Last = Instance
    ).

failure_reason(failed(Written, False), World, reason(failed, Rule, Other)) :-
    entry_citation(World, Written, False, Rule),
    (   Written = _-entry(_, _, Body, _),
        False = [Test],
        test_inputs(World, Body, Test, Inputs)
    ->  Rule = cited(use(_, Origin, _, Terms), _, _),
        Other = cited(part_of(Origin, Terms), Inputs, [])
    ;   Other = []
    ).
failure_reason(overridden(Written, Instance), World, reason(Kind, Rule, Other)) :-
    overriding_kind(Instance, Kind),
    entry_citation(World, Written, [], Rule),
    Written = _-entry(Atom, _, _, _),
    instance_citation(World, Atom, Instance, Other).
failure_reason(opposed(Written, Instance), World, reason(opposed, Rule, Other)) :-
    Written = _-entry(Atom, _, Body, _),
    world_base(World, Base),
    body_literals(Base, Body, Literals),
    include(doubtful(World), Literals, Doubtful),
    entry_citation(World, Written, Doubtful, Rule),
    instance_citation(World, Atom, Instance, Other).
failure_reason(beaten(Written, Best), World, reason(beaten, Rule, Other)) :-
    entry_citation(World, Written, [], Rule),
    best_citation(World, Best, Other).
failure_reason(retracted(Written, Retraction), World, reason(retracted, Rule, Other)) :-
    entry_citation(World, Written, [], Rule),
    retraction_citation(World, Retraction, Other).
failure_reason(Failure, World, reason(Kind, Rule, [])) :-
    Failure =.. [Kind, Written],
    entry_citation(World, Written, [], Rule).

best_citation(World, Best, cited(Use, Literals, [value(Best)|Notes])) :-
    founding_instance(World, Best, proved, Instance),
    instance_citation(World, Best, Instance, cited(Use, Literals, Notes)).

% Inputs are the derived atoms and the aggregates of Body that gave the failed Test its values.
test_inputs(World, Body, Test, Inputs) :-
    literal_goal(Test, _),
    world_base(World, Base),
    body_literals(Base, Body, Literals),
    compound_name_arity(Body, Name, Arity),
    compound_name_arity(General, Name, Arity),
    body_literals(Base, General, Patterns),
    pairs_keys_values(Pairs, Literals, Patterns),
    once(( select(Same-Pattern, Pairs, Others), Same == Test )),
    feeding(Others, Pattern, Feeders),
    include(is_derived(World), Feeders, Inputs),
    Inputs \== [].

feeding(Pairs, Needed, Feeders) :-
    (   select(Literal-Pattern, Pairs, Others),
        ( literal_computes(Pattern, Given) -> true ; Pattern = pos(Given) ),
        common_variables(Given, Needed, [_|_])
    ->  Feeders = [Literal|More],
        ( literal_goal(Pattern, _) -> feeding(Others, Needed-Pattern, More) ; feeding(Others, Needed, More) )
    ;   Feeders = []
    ).

is_derived(World, Literal) :-
    ground(Literal),
    literal_atom(Literal, Atom),
    world_base(World, Base),
    predicate(Base, Atom, Predicate),
    \+ route(Base, Predicate, facts),
    catch(once(literal_instance(World, Literal)), error(evaluation_error(undecided(_)), _), fail).

%!  conflict(+World, +Atom, -For, -Against) is semidet.
%
%   The instances For and Against prove the contradictory Atom and its
%   negation, and no rule outranks Against.

conflict(World, Atom, For, Against) :-
    World = world(Base, _, _, _),
    founding_instance(World, Atom, proved, For),
    For = valued(_, Rank, _, _, _),
    valued_instances(World, Atom, Instances),
    Against = valued(neg, Other, Value, _, _),
    member(Against, Instances),
    proved(Value),
    \+ rank_before(Base, Other, Rank),
    \+ ( later_instance(World, Other, Instances, valued(pos, _, Answer, _, _)), possible(Answer) ),
    !.
