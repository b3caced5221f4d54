:- module(topdown_listing,
          [ print_explanation/1,        % +Explanation
            printable/2                 % +Text, -Printable
          ]).
:- set_module(base(system)).            % so that the agent's operators do not change what is written
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [member/2]).

/** <module> An explanation for a person to read

Each step is listed once, and premises refer to steps by number, so the
listing grows only as the explanation does.
*/

%!  print_explanation(+Explanation) is det.

print_explanation(Explanation) :-
    must_be(nonvar, Explanation),
    (   subsumes_term(explanation(_, [step(0, _, _, _)|_], _), Explanation)
    ->  Explanation = explanation(Truth, [step(0, Goal, _, Reasons)|Steps], Properties),
        memberchk(state(State), Properties),
        format('~@ is ~w at state ~d~n', [term(Goal), Truth, State]),
        forall(memberchk(model(Atoms), Properties), format('in the model with ~@~n', [term(Atoms)])),
        forall(( member(reason(_, goal(Premises), _), Reasons), Goal = (_, _) ),
               maplist(premise('    '), Premises)),
        maplist(step, Steps)
    ;   type_error(explanation, Explanation)
    ).

step(step(Number, Atom, Truth, Reasons)) :-
    format('[~d] ~@ is ~w', [Number, term(Atom), Truth]),
    (   Reasons == []
    ->  format(': it has no rule~n')
    ;   nl,
        maplist(reason, Reasons)
    ).

reason(reason(Kind, Rule, Other)) :-
    (   Rule-Other == none-none
    ->  format('    more rules fail~n')
    ;   (   labels(Kind, Label, OtherLabel)
        ->  true
        ;   Label-OtherLabel = Kind-by
        ),
        rule(Rule, Label),
        rule(Other, OtherLabel)
    ).

labels(derived, by, by).
labels(upheld, 'kept from being false by', by).
labels(conflict, by, against).
labels(contested, by, 'retracted by').
labels(denied, denied, 'denied by').
labels(ended, 'an event that has ended', by).
labels(retracted, 'no longer in force', 'retracted by').
labels(more, 'failed in more ways', by).

rule(none, _).
rule(rule(Instance, Premises, Properties), Label) :-
    memberchk(file(File), Properties),
    memberchk(line(Line), Properties),
    memberchk(state(State), Properties),
    printable(File, Name),
    format('    ~w: ~@  (~w:~d, state ~d', [Label, rule_text(Instance), Name, Line, State]),
    forall(( memberchk(command(Text), Properties), printable(Text, Command) ),
           format(', from `~w`', [Command])),
    format(')~n'),
    maplist(premise('        '), Premises).

rule_text(Rule) :-
    (   Rule = (Head :- Body)
    ->  format('~@ :- ~@', [term(Head), term(Body)])
    ;   term(Rule)
    ).

premise(Indent, Literal-Step) :-
    (   integer(Step)
    ->  format('~w~@: see [~d]~n', [Indent, term(Literal), Step])
    ;   format('~w~@~n', [Indent, term(Literal)])
    ).

term(Term) :-
    term_variables(Term, Variables),
    maplist(blank, Variables, Names),
    write_term(Term, [ quoted(true), spacing(next_argument), variable_names(Names),
                       module(topdown_listing)
                     ]).

blank(Variable, '_'=Variable).

%!  printable(+Text, -Printable) is det.
%
%   Printable is Text, in quotes if a terminal would act on any of it.

printable(Text, Printable) :-
    (   sub_atom(Text, _, 1, _, Character),
        char_code(Character, Code),
        ( Code < 32 ; between(127, 159, Code) )
    ->  format(atom(Printable), '~q', [Text])
    ;   Printable = Text
    ).
