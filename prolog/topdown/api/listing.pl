:- module(topdown_listing,
          [ explanation//1              % +Explanation
          ]).
:- use_module(library(apply), [foldl/4]).

/** <module> An explanation as the lines of a message

Each step is listed once, and premises refer to steps by number, so the
listing grows only as the explanation does.
*/

%!  explanation(+Explanation)// is det.

explanation(explanation(Truth, [step(0, Goal, _, Reasons)|Steps], Properties)) -->
    { memberchk(state(State), Properties) },
    term(Goal), [ ' is ~w at state ~d'-[Truth, State] ],
    (   { memberchk(model(Atoms), Properties) }
    ->  [ nl, 'in the model with ' ], term(Atoms)
    ;   []
    ),
    foldl(reason, Reasons),
    foldl(step, Steps).

step(step(Number, Atom, Truth, Reasons)) -->
    [ nl, '[~d] '-[Number] ], term(Atom), [ ' is ~w'-[Truth] ],
    (   { Reasons == [] }
    ->  [ ': it has no rule' ]
    ;   foldl(reason, Reasons)
    ).

reason(reason(Kind, Rule, Other)) -->
    (   { Rule-Other == none-none }
    ->  [ nl, '    more rules fail' ]
    ;   { labels(Kind, Label, OtherLabel) },
        rule(Rule, Label),
        rule(Other, OtherLabel)
    ).

labels(Kind, Label, OtherLabel) :-
    (   label(Kind, Label, OtherLabel)
    ->  true
    ;   Label-OtherLabel = Kind-by
    ).

label(derived, by, by).
label(conflict, by, against).
label(contested, by, 'retracted by').
label(denied, denied, 'denied by').
label(more, 'failed in more ways', by).

rule(none, _) --> [].
rule(goal(Premises), _) -->
    foldl(premise('    '), Premises).
rule(rule(Instance, Premises, Properties), Label) -->
    { memberchk(file(File), Properties),
      memberchk(line(Line), Properties),
      memberchk(state(State), Properties)
    },
    [ nl, '    ~w: '-[Label] ], term(Instance), [ '  (~w:~d, state ~d'-[File, Line, State] ],
    ( { memberchk(command(Command), Properties) } -> [ ', from `~w`'-[Command] ] ; [] ),
    [ ')' ],
    foldl(premise('        '), Premises).

premise(Indent, Literal-Step) -->
    [ nl, '~w'-[Indent] ], term(Literal),
    ( { integer(Step) } -> [ ': see [~d]'-[Step] ] ; [] ).

term(Term) -->
    { term_variables(Term, Variables),
      foldl(blank, Variables, Names, [])
    },
    [ '~W'-[Term, [quoted(true), spacing(next_argument), variable_names(Names)]] ].

blank(Variable) --> [ '_'=Variable ].
