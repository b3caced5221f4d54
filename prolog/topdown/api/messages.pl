:- module(topdown_messages, []).
:- autoload(library(apply), [include/3]).
:- autoload(listing, [printable/2]).

/** <module> The wording of errors

An error of library(topdown) is error(Formal, topdown(Where)). Where is

  - rule(File, Line, Text, Names) or goal(Names), with the bindings so far;
  - file(Path, Line), in an export;
  - python(Message), which Python has worded;
  - `nowhere`.
*/

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    { nonvar(Formal),
      nonvar(Context),
      Context = topdown(Where),
      nonvar(Where)
    },
    error(Where, Formal).

error(nowhere, Formal) -->
    cause(Formal), hint(Formal).
error(file(Path, Line), Formal) -->
    [ '~w:~d: '-[Path, Line] ], cause(Formal), hint(Formal).
error(rule(File, Line, Text, Names), Formal) -->
    { printable(File, Name) },
    [ '~w:~d: '-[Name, Line] ], cause(Formal),
    ( { Text == [] } -> [] ; [ nl, '    in ~w'-[Text] ] ),
    bindings(Names), hint(Formal).
error(goal(Names), Formal) -->
    cause(Formal), [ nl, '    in the goal' ], bindings(Names), hint(Formal).
error(python(Message), _) -->
    text(Message).

text(Message) -->
    { split_string(Message, '\n', '', [First|Lines]) },
    [ '~w'-[First] ],
    lines(Lines).

lines([]) --> [].
lines([Line|Lines]) --> [ nl, '~w'-[Line] ], lines(Lines).

bindings(Names) -->
    { include(ground, Names, Bound) },
    bindings(Bound, [nl, '    with ']).

bindings([], _) --> [].
bindings([Name=Value|Bound], Before) -->
    Before, [ '~w = '-[Name] ], term(Value),
    bindings(Bound, [', ']).

term(Term) -->
    [ '~W'-[Term, [quoted(true), max_depth(12), cycles(true), spacing(next_argument), priority(999)]] ].

cause(Formal) -->
    (   { wording(Formal, Parts, _) }
    ->  parts(Parts)
    ;   prolog:translate_message(error(Formal, _))
    ).

hint(Formal) -->
    (   { wording(Formal, _, Hint), Hint \== none }
    ->  [ nl, 'hint: ~w'-[Hint] ]
    ;   []
    ).

parts([]) --> [].
parts([Part|Parts]) -->
    ( { Part = t(Term) } -> term(Term) ; [ '~w'-[Part] ] ),
    parts(Parts).

%   wording(+Formal, -Parts, -Hint) is semidet.

wording(existence_error(knowledge_base, current),
        ['there is no current knowledge base'],
        'only `topdown agent AGENT.pl FILE...` gives one; here, use kb_create/1 or kb_load/2').
wording(existence_error(knowledge_base, KB),
        ['the knowledge base ', t(KB), ' has been destroyed, or never existed'], none) :-
    KB \== current.
wording(type_error(knowledge_base, Term),
        [t(Term), ' is not a knowledge base'], 'get one from kb_create/1 or kb_load/2').
wording(existence_error(state, State),
        ['there is no state ', t(State)], 'kb_states/2 lists the states').
wording(type_error(explanation, Term),
        [t(Term), ' is not an explanation'], 'get one from kb_why/3').
wording(type_error(state, Term),
        ['a state is a number or a name, not ', t(Term)], none).
wording(type_error(state_name, Term),
        ['a state\'s name is an atom with some text in it, not ', t(Term)], none).
wording(permission_error(reuse, state_name, Name),
        ['the name ', t(Name), ' is taken by another state'],
        'give each state a name of its own, or none').
wording(domain_error(kb_create_option, Option),
        [t(Option), ' is not an option of kb_create/2'],
        'its options are semantics/1, max_depth/1, max_digits/1 and max_steps/1').
wording(domain_error(kb_update_option, Option),
        [t(Option), ' is not an option of kb_update/4'], 'its options are name/1 and after/1').
wording(permission_error(execute, update_command, Command),
        [t(Command), ' is an update command, and commands need Python'], Hint) :-
    hosting_hint(Hint).
wording(permission_error(read, update_text, _),
        ['an update that is given as text needs Python; a list of rules does not'], Hint) :-
    hosting_hint(Hint).
wording(permission_error(use, semantics, Name),
        ['without Python the only semantics is wf, not ', t(Name)], Hint) :-
    hosting_hint(Hint).
wording(domain_error(update_command, Term),
        [t(Term), ' is not an update command'],
        'each word comes once, and cancel/1 goes with neither always/1 nor event/1').
wording(domain_error(literal, Term),
        [t(Term), ' cannot stand here'],
        'a head is one literal; a body is literals and built-ins joined by commas, \c
         with no cut, disjunction or module; compare terms with = and \\=').
wording(domain_error(wildcard, Term),
        ['in ', t(Term), ', a quantified variable occurs twice'],
        'define a predicate for that part, and negate it').
wording(type_error(callable, Term),
        [t(Term), ' is not a literal'], 'a literal looks like open, owner(ann, 42) or not(open)').
wording(type_error(topdown_term, Term),
        [t(Term), ' cannot be in a knowledge base'],
        'use atoms, strings, integers, finite floats, lists, and compounds with arguments').
wording(type_error(acyclic_term, _),
        ['a cyclic term cannot be in a rule or a goal'], none).
wording(type_error(free_of_attvar, _),
        ['a variable with a constraint or an attribute cannot be in a rule'],
        'put the test in the body, or drop the attributes with copy_term/3').
wording(type_error(evaluable, Function),
        [t(Function), ' is not an arithmetic function'],
        'arithmetic is pure, with no random numbers and no clock').
wording(type_error(number, Term),
        ['arithmetic on ', t(Term), ', which is not a number'],
        'use =, \\= or @< to compare terms that are not numbers').
wording(evaluation_error(zero_divisor),
        ['division by zero'], 'add a test to the body that the divisor is =\\= 0').
wording(resource_error(depth),
        ['a term is nested too deep'], 'raise the limit with max_depth(Count) in kb_create/2').
wording(resource_error(digits),
        ['an integer has too many digits'], 'raise the limit with max_digits(Count) in kb_create/2').
wording(resource_error(steps),
        ['building terms or ranging over the domain took too many steps, and may never end'],
        'raise the limit with max_steps(Count) in kb_create/2').
wording(resource_error(private_table_space),
        ['the query needs more memory for its tables'], 'raise the Prolog flag table_space').
wording(domain_error(export_header, _),
        ['this is not an exported knowledge base'],
        'make one with `topdown translate FILE... --to prolog`').
wording(domain_error(export_version, Version),
        ['the export has format version ', t(Version), ', and this library reads version 1'],
        'upgrade the topdown pack').
wording(domain_error(export_term, Term), Parts, 'export the knowledge base again') :-
    (   Term == end_of_file
    ->  Parts = ['the export is cut short: it does not end with end_of_export']
    ;   Parts = [t(Term), ' does not belong here in an export']
    ).

hosting_hint('run the agent with `topdown agent AGENT.pl [FILE...]`, \c
              and take the knowledge base from kb_current/1 or kb_create/2').
