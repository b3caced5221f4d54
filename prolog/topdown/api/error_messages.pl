:- module(topdown_error_messages,
          [ error_wording/4             % +Formal, -Kind, -Parts, -Hint
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3]).
:- use_module(doubt_messages, [doubt_wording/3]).

/** <module> The words of each error

See messages.pl for Parts and Hint.
*/

%!  error_wording(+Formal, -Kind, -Parts, -Hint) is semidet.
%
%   Kind chooses the exception in Python. It is `evaluation`, `parse`, `usage`
%   or limit(Name).

error_wording(Formal, Kind, Parts, Hint) :-
    (   evaluation_error(Formal, Parts, Hint)
    ->  Kind = evaluation
    ;   rule_error(Formal, Parts, Hint)
    ->  Kind = parse
    ;   limit_error(Formal, Name, Parts, Hint)
    ->  Kind = limit(Name)
    ;   usage_error(Formal, Parts, Hint)
    ->  ( Formal = domain_error(time_not_before(_), _) -> Kind = state ; Kind = usage )
    ).

evaluation_error(evaluation_error(doubt(Doubt)), Parts, Hint) :-
    doubt_wording(Doubt, Parts, Hint).
evaluation_error(type_error(number, Term),
        ['arithmetic on ', t(Term), ', which is not a number'],
        'use `=`, `\\=` or `@<` to compare terms that are not numbers').
evaluation_error(type_error(integer, Number),
        [t(Number), ' is not an integer'], 'convert it with truncate/1 or round/1') :-
    number(Number).
evaluation_error(evaluation_error(zero_divisor),
        ['division by zero'], 'add a test to the body that the divisor is `=\\= 0`').
evaluation_error(evaluation_error(float_overflow),
        ['the result is too large for a float'], 'integers have no such bound').
evaluation_error(type_error(date, Term),
        [t(Term), ' is not a date'], 'a date is a day that exists, in quotes, such as \'2024-02-29\'').
evaluation_error(domain_error(date_amount, Amount),
        [t(Amount), ' cannot be added to a date'], 'write days(N), months(N) or years(N), with an integer').
evaluation_error(domain_error(date_unit, Unit),
        [t(Unit), ' is not a unit of dates'], 'the units are days, months and years').
evaluation_error(evaluation_error(date_range),
        ['the date is outside the years 1 to 9999'], none).
evaluation_error(evaluation_error(undecided(Atom)),
        ['an aggregate or a min or max table needs ', t(Atom), ', which is neither simply true nor false'],
        'it is undefined, contradictory, or true in only some models; `why` explains it').
evaluation_error(evaluation_error(aggregate_cycle(Atoms)),
        ['an aggregate depends on itself: '|Parts],
        'if the data has no cycle, bind the inner call\'s arguments from other facts inside the aggregate; \c
         if it has one, a table such as `:- table dist(_,_,min).` can find a least or greatest value') :-
    cycle_parts(Atoms, Parts).
evaluation_error(evaluation_error(Cause),
        ['the result is undefined'], 'add a test of the function\'s argument to the body') :-
    atom(Cause).
evaluation_error(existence_error(external, Spec),
        ['the external predicate ', t(Spec), ' is reached, but nothing supplies it'],
        'supply it with kb.define in Python or kb_define/4 in Prolog, before the question or the update that needs it; \c
         if a file\'s commands need it, define it in an empty KnowledgeBase and pass the file\'s text to kb.update').
evaluation_error(domain_error(external_answer, Atom),
        ['the external predicate gave ', t(Atom), ', which has a variable in it'], 'bind every output').

rule_error(type_error(evaluable, Function),
        [p(Function), ' is not an arithmetic function'],
        'docs/language.md lists the functions; arithmetic is pure, with no random numbers and no clock').
rule_error(domain_error(literal, Term),
        [t(Term), ' cannot stand here'],
        'a head is one atom or its negation, with no disjunction; a body has no cut and names no module').
rule_error(domain_error(aggregate_spec, Spec),
        [t(Spec), ' is not an aggregate'],
        'the aggregates are count, sum(E), avg(E), min(E), max(E), min(E,W), max(E,W), bag(T) and set(T)').
rule_error(domain_error(else_sets, Name),
        [ 'the else branch sets ', Name,
          ', which is also in the condition, so the condition would be asked of that value'
        ],
        ['give the condition a variable of its own, as in `(price(I,V) -> ', Name, ' = V ; ', Name, ' = 0)`']).
rule_error(permission_error(define, form, Predicate),
        [p(Predicate), ' has been used as the built-in form, so it cannot now be a head'],
        'give your predicate another name, or define it before its first use').
rule_error(domain_error(best_table, Predicate),
        [ p(Predicate), ' keeps only its least or greatest value, so it cannot have a `not` head, \c
          a loop through negation or an aggregate, or a rule that is both asserted and retracted'
        ],
        'deny or negate a predicate that it is derived from instead').

limit_error(resource_error(unbound(Name)), steps,
        [ 'the search took ', excess(steps, 'too many'), ' steps, because arithmetic waits for ', Name,
          ', which has no bound'
        ],
        ['a higher limit will not help: bind ', Name, ' first, as with between(0, 30, ', Name, ')']).
limit_error(resource_error(endless(Predicate)), steps,
        ['this call of ', p(Predicate), ' has infinitely many answers'],
        'a higher limit will not help: give it a finite bound, or bind its result first').
limit_error(resource_error(depth), depth,
        ['a term is nested ', excess(depth, too), ' deep'],
        raise(depth, 'if a recursion builds it without end, add a test that stops it; otherwise ')).
limit_error(resource_error(digits), digits,
        ['an integer has ', excess(digits, 'too many'), ' digits'], raise(digits, '')).
limit_error(resource_error(steps), steps,
        [ 'building terms or ranging over the domain took ', excess(steps, 'too many'),
          ' steps, and may never end'
        ],
        raise(steps, 'if there is no end to the answers, add a bound, or keep only the least value \c
                      with a table such as `:- table dist(_,_,min).`; otherwise ')).
limit_error(resource_error(private_table_space), memory,
        ['the query needs more memory for its tables'], 'raise the Prolog flag table_space').

usage_error(representation_error(max_procedure_arity),
        ['an atom has too many arguments: SWI-Prolog has room for about a thousand'],
        'split the table, or gather some of the arguments in a list').
usage_error(existence_error(knowledge_base, current),
        ['there is no current knowledge base'],
        'only `topdown agent AGENT.pl FILE...` gives one; here, use kb_create/1 or kb_load/2').
usage_error(existence_error(knowledge_base, KB),
        ['the knowledge base ', t(KB), ' has been destroyed, or never existed'], none) :-
    KB \== current.
usage_error(type_error(knowledge_base, Term),
        [t(Term), ' is not a knowledge base'], 'get one from kb_create/1 or kb_load/2').
usage_error(existence_error(state, State),
        ['there is no state ', t(State)], 'kb_states/2 lists the states').
usage_error(type_error(explanation, Term),
        [t(Term), ' is not an explanation'], 'get one from kb_why/3').
usage_error(type_error(state, Term),
        ['a state is a number or a name, not ', t(Term)],
        'to ask a question, it may also be a time or given(State, Rules)').
usage_error(type_error(state_name, Term),
        ['a state\'s name is an atom with some text in it, not ', t(Term)], none).
usage_error(permission_error(reuse, state_name, Name),
        ['the name ', t(Name), ' is taken by another state'],
        'give each state a name of its own, or none').
usage_error(domain_error(kb_create_option, Option),
        [t(Option), ' is not an option of kb_create/2'],
        'its options are semantics/1, max_depth/1, max_digits/1, max_steps/1, functional/1, table/1, \c
         transient/1, dialect/1 and drop_conflicts/1').
usage_error(domain_error(kb_update_option, Option),
        [t(Option), ' is not an option of kb_update/4'], 'its options are name/1, after/1 and time/1').
usage_error(permission_error(give, update_command, Command),
        [t(Command), ' is an update command, and only rules and facts can be given with a question'],
        'make it an update of a fork').
usage_error(permission_error(apply, setting, Setting),
        [t(Setting), ' describes the whole knowledge base, which already has states'],
        'make it an option of kb_create/2, or put it in the first update').
usage_error(domain_error(directive, (:- Directive)),
        [t(Directive), ' cannot be declared'],
        'a built-in takes no declaration, a functional predicate needs an argument, a table has at most \c
         one min or max, and the modes of an external predicate are + and -').
usage_error(permission_error(use, predicate, Predicate),
        [p(Predicate), ' needs Python'], Hint) :-
    hosting_hint(Hint).
usage_error(domain_error(kb_how_option, Option),
        [t(Option), ' is not an option of kb_how/4'], 'its options are changing/1 and at/1').
usage_error(permission_error(read, update_text, _),
        ['an update that is given as text needs Python; a list of rules does not'], Hint) :-
    hosting_hint(Hint).
usage_error(permission_error(use, semantics, Name),
        ['without Python the only semantics is wf, not ', t(Name)], Hint) :-
    hosting_hint(Hint).
usage_error(domain_error(update_statement, Term),
        [t(Term), ' looks like a command or a directive, but is neither'],
        'write a command as retract(p(_)), event(assert(p)) or when(always(assert(p)), q), and a directive as \c
         (:- dynamic p/1) or as an option of kb_create/2; if you do mean the rule, add `true` to its body').
usage_error(permission_error(replace, file, File),
        [t(File), ' is not an export, so it was not overwritten'],
        'save under another name, or delete the file first').
usage_error(domain_error(update_command, Term),
        [t(Term), ' is not an update command'],
        'each word comes once, and cancel/1 goes with neither always/1 nor event/1').
usage_error(type_error(callable, Term),
        [t(Term), ' is not a literal'], 'a literal looks like open, owner(ann, 42) or not(open)').
usage_error(type_error(topdown_term, Term),
        [t(Term), ' cannot be in a knowledge base'],
        'use atoms, strings, integers, finite floats, lists, and compounds with arguments').
usage_error(type_error(acyclic_term, _),
        ['a cyclic term cannot be in a rule or a goal'], none).
usage_error(type_error(free_of_attvar, _),
        ['a variable with a constraint or an attribute cannot be in a rule'],
        'put the test in the body, or drop the attributes with copy_term/3').
usage_error(permission_error(replay, external, Spec),
        [ 'a command\'s condition reaches the external predicate ', t(Spec),
          ', which is not pure, so the update could not be replayed'
        ],
        'ask it first and put the answer in the update; or define it as pure, if its answers never change').
usage_error(permission_error(define, read_predicate, Spec),
        [ 'it is too late to define ', t(Spec),
          ': an earlier command\'s condition depends on it, so the updates could not be replayed'
        ],
        'define it before the update that has the command').
usage_error(domain_error(external_modes(Declared), Given),
        [t(Given), ' does not agree with the earlier declaration ', t(Declared)], none).
usage_error(domain_error(external_spec, Term),
        [t(Term), ' cannot be an external predicate'],
        'give a name of your own with the modes of its arguments, as in distance(+,+,-)').
usage_error(domain_error(kb_define_option, Option),
        [t(Option), ' is not an option of kb_define/4'], 'its option is pure(true) or pure(false)').
usage_error(permission_error(reenter, knowledge_base, external),
        ['the closure of an external predicate cannot use a knowledge base'], 'write that part as rules').
usage_error(domain_error(time, Term),
        [t(Term), ' is not a time'], 'write \'2019-04-06\', \'2019-04-06T09:30:00+02:00\' or date(2019,4,6)').
usage_error(domain_error(time_not_before(state(Number, Earliest)), Time),
        ['a state on ', t(Time), ' is before its parent, state ', t(Number), ', whose time is ', t(Earliest)],
        'put the states in the order of their times, or name an earlier parent with `after`').
usage_error(domain_error(export_header, _),
        ['this is not an exported knowledge base'],
        'make one with `topdown translate FILE... --to prolog`').
usage_error(domain_error(export_version, Version),
        ['the export has format version ', t(Version), ', and this library reads versions 1 to 3'],
        'upgrade the topdown pack').
usage_error(domain_error(export_term, Term), Parts, 'export the knowledge base again') :-
    (   Term == end_of_file
    ->  Parts = ['the export is cut short: it does not end with end_of_export']
    ;   Parts = [t(Term), ' does not belong here in an export']
    ).

% Of a long cycle, both ends.
cycle_parts([First|Atoms], [t(First)|Parts]) :-
    (   Atoms = [Second, _, _, _, _, _|_],
        append(_, [Penultimate, Last], Atoms)
    ->  Parts = [' needs ', t(Second), ' needs ... needs ', t(Penultimate), ' needs ', t(Last)]
    ;   foldl(needed, Atoms, Parts, [])
    ).

needed(Atom, [' needs ', t(Atom)|Parts], Parts).

hosting_hint('run the agent with `topdown agent AGENT.pl [FILE...]`, \c
              and take the knowledge base from kb_current/1 or kb_create/2').
