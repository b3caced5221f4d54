:- module(topdown_graph,
          [ account_graph/2,            % +Account, -Graph
            graph_step/3,               % +Graph, +Number, -Step
            has_property/2              % +Graph, ?Property
          ]).
:- use_module(library(apply), [foldl/5, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/terms', [other_variables/3]).
:- use_module('../language/text', [goal_text/3, rule_text/4, term_text/3]).
:- use_module('../store/lanes', [state_number/2]).

/** <module> An explanation with its terms as text

An _account_ is account(Steps, Properties). It has all that the tree needs, so it
outlives its knowledge base. Steps are those of explain/steps.pl, and Properties has

  - state(Number), semantics(Name) and truth(Truth);
  - files(Pairs), with Source-Name for each source;
  - states(Triples), with Number-Name-Time for each state that is cited, and `[]` for what it lacks;
  - ordered(Pairs), with Earlier-Later for two states whose rules conflict though one is later;
  - conditions(Pairs), with at(Step, Position, Side)-Account for the condition of a cited
    command. Position counts the step's reasons from 1, and Side is `rule` or `other`;
  - instance_of(Text), if the first step is just one instance of the goal;
  - model(With, Without), under a stable semantics, with its true and false atoms.

A _graph_ has the same as dicts, with `none` for whatever is absent:

  - step{atom, truth, reasons, role, has_variables}
  - reason{kind, rule, other}, of which the last two are citations
  - citation{premises, value, source, condition, text, instance, command, state, place, is_fact, has_variables}
  - premise{literal, step, negated, holds, effect, origin}. A built-in has no step, and its effect is
    `test`, `unification` or `computation`. The origin is for selection.pl.
*/

%!  account_graph(+Account, -Graph) is det.

account_graph(account(Found, Properties), graph(Array, Properties)) :-
    maplist(step(Properties), Found, Steps),
    compound_name_arguments(Array, steps, Steps).

%!  graph_step(+Graph, +Number, -Step) is det.
%!  has_property(+Graph, ?Property) is semidet.

graph_step(graph(Array, _), Number, Step) :-
    Position is Number+1,
    arg(Position, Array, Step).

has_property(graph(_, Properties), Property) :-
    memberchk(Property, Properties).

step(Properties, step(Number, Subject, Truth, Found, Written),
     step{atom: Text, truth: Truth, reasons: Reasons, role: Role, has_variables: HasVariables}) :-
    foldl(reason(Properties, Number), Found, Reasons, 1, _),
    (   Written = goal(Origin)
    ->  ( Subject = [_, _|_] -> Role = conjunction ; Role = literal ),
        literals_text(Subject, Origin, Text)
    ;   Written =.. [Role, Origin]
    ->  literals_text([Subject], Origin, Text)
    ;   Role = Written,
        term_singletons(Subject, Singletons),
        other_variables(Subject, Singletons, Shared),
        foldl(shared_name, Shared, Names, 1, _),
        goal_text([Subject], Names, Text)
    ),
    truth_of(( atom(Written), \+ ground(Subject) ), HasVariables).

shared_name(Variable, Name=Variable, Number, Next) :-
    atom_concat('V', Number, Name),
    Next is Number+1.

literals_text(Literals, Origin, Text) :-
    arg(5, Origin, Names),
    goal_text(Literals, Names, Text).

reason(Properties, Step, reason(Kind, First, Second), reason{kind: Kind, rule: Rule, other: Other},
       Position, Next) :-
    truth_of(Kind \== failed, Holds),
    citation(First, Holds, at(Step, Position, rule), Properties, Rule),
    citation(Second, true, at(Step, Position, other), Properties, Other),
    Next is Position+1.

citation(Cited, Holds, Key, Properties, Citation) :-
    Empty = citation{ premises: [], value: none, source: none, condition: none, text: none, instance: none,
                      command: none, state: 0, place: none, is_fact: false, has_variables: false
                    },
    (   Cited = cited(Use, Found, Notes)
    ->  ( Use = use(_, Origin, _, _) -> true ; arg(1, Use, Origin) ),
        maplist(premise(Origin, Holds), Found, Premises),
        findall(Pair, detail(Use, Notes, Properties, Pair), Details),
        memberchk(conditions(Conditions), Properties),
        ( memberchk(Key-Condition, Conditions) -> true ; Condition = none ),
        Citation = Empty.put([premises-Premises, condition-Condition|Details])
    ;   Citation = Empty
    ).

% Text is kept as strings, so that none is taken for `none`.
detail(_, Notes, _, source-Source) :-
    memberchk(source(Source), Notes).
detail(_, Notes, _, value-Text) :-
    memberchk(value(Value), Notes),
    term_text(Value, [], Atom),
    atom_string(Atom, Text).
detail(use(State, origin(Source, Line, Column, Written, Names, Command, _), Head, Body), _, Properties, Pair) :-
    rule_text(Head, Body, Names, Instance),
    ( Written == [] -> atom_string(Instance, Text) ; atom_string(Written, Text) ),
    state_number(State, Number),
    memberchk(files(Files), Properties),
    memberchk(Source-File, Files),
    truth_of(Body == [], IsFact),
    truth_of(Names \== [], HasVariables),
    (   member(Pair, [ text-Text, instance-Instance, state-Number, place-place(File, Line, Source-Column),
                       is_fact-IsFact, has_variables-HasVariables
                     ])
    ;   Command \== [],
        atom_string(Command, String),
        Pair = command-String
    ).

premise(Origin, Holds, Literal-Number,
        premise{literal: Text, step: Step, negated: Negated, holds: Holds, effect: Effect, origin: none}) :-
    literals_text([Literal], Origin, Text),
    ( Number == [] -> Step = none ; Step = Number ),
    truth_of(Literal = not(_), Negated),
    effect(Literal, Effect).

effect(Literal, Effect) :-
    functor(Literal, Name, Arity),
    (   Name/Arity == (=)/2
    ->  Effect = unification
    ;   Arity >= 2,
        sub_atom(Name, 0, 1, _, Initial),
        char_type(Initial, alpha),
        \+ memberchk(Name, [dif, memberchk, subset, wildcard_match])
    ->  Effect = computation
    ;   Effect = test
    ).

:- meta_predicate truth_of(0, -).

truth_of(Goal, Truth) :-
    ( \+ Goal -> Truth = false ; Truth = true ).
