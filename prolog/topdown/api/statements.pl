:- module(topdown_statements,
          [ update_statements/3,        % +Update, +Syntax, -Statements
            given_statements/3,         % +Rules, +Syntax, -Statements
            checked_command/4,          % +Term, +Syntax, +Wildcards, -Command
            checked_rule/5,             % +Rule, +Syntax, +Wildcards, -Head, -Body
            command_term/2,             % +Command, -Term
            rule_term/3,                % +Head, +Body, -Rule
            conjunction/2,              % +Literals, -Conjunction
            variable_names/2,           % +Term, -Names
            rule_origin/7               % +Source, +Line, +Head, +Body, +Names, +Details, -Origin
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error),
              [ domain_error/2, instantiation_error/1, must_be/2, permission_error/3, type_error/2
              ]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/builtins', [reserved/2]).
:- use_module('../language/literals', [normal_head/3]).
:- use_module('../language/text', [rule_text/4]).
:- use_module('../store/origins', [line_origin/3]).
:- use_module('../checks/misspellings', [is_misspelt/1]).
:- use_module(data, [must_be_finite/1]).
:- use_module(directives, [directive/2, is_setting/1]).
:- use_module(goals, [checked_body/4, checked_literal/3, lone_variables/2, ordinary_atom/3]).

/** <module> An agent's rules and commands

They are checked, and taken apart as update/commands.pl takes them. goals.pl
describes a syntax.
*/

%!  update_statements(+Update, +Syntax, -Statements) is det.
%
%   A statement is text(String), rule(Head, Body), a command with no origin yet,
%   or directive(List) as in directives.pl. None shares a variable with Update,
%   or with another.

update_statements(Update, Syntax0, Statements) :-
    (   string(Update)
    ->  Statements = [text(Update)]
    ;   must_be_finite(Update),
        must_be(list, Update),
        (   term_attvars(Update, [Variable|_])
        ->  type_error(free_of_attvar, Variable)
        ;   true
        ),
        Syntax0 = syntax(Depth, Digits, Dialect, IsOwn),
        Syntax = syntax(Depth, Digits, Dialect, topdown_statements:is_own(Update, IsOwn)),
        maplist(statement(Syntax), Update, Statements)
    ).

%!  given_statements(+Rules, +Syntax, -Statements) is det.
%
%   As update_statements/3, for what is given with a question.

given_statements(Rules, Syntax, Statements) :-
    update_statements(Rules, Syntax, Statements),
    maplist(must_be_givable, Statements).

must_be_givable(Statement) :-
    (   Statement = command(_, _, _, _, _, _, _)
    ->  command_term(Statement, Term),
        permission_error(give, update_command, Term)
    ;   Statement = directive(Effects),
        member(Setting, Effects),
        is_setting(Setting)
    ->  permission_error(apply, setting, Setting)
    ;   true
    ).

:- public is_own/3.

% A head takes the name for the whole update, so also for the statements before it.
is_own(Update, IsOwn, Atom) :-
    functor(Atom, Name, Arity),
    (   member(Term, Update),
        takes_form(Term, Name, Arity)
    ->  true
    ;   call(IsOwn, Atom)
    ).

takes_form(Term, Name, Arity) :-
    compound(Term),
    (   reserved(Term, form)
    ->  functor(Term, Name, Arity)
    ;   (   Term = (Inner :- _)
        ;   Term = not(Inner)
        ;   Term = (\+ Inner)
        ;   command(Term, _, Inner, _)
        )
    ->  takes_form(Inner, Name, Arity)
    ).

% An agent may sense dozens of facts at each step.
statement(Syntax, Written, Statement) :-
    (   ground(Written),
        (   Written = event(assert(Fact))
        ->  Quick = command(assert, once, event, Head, [], [], _)
        ;   \+ command(Written, _, _, _),
            Quick = rule(Head, []),
            ( Written = not(Fact) -> Head = not(Atom) ; Fact = Written )
        ),
        ordinary_atom(Fact, Syntax, Atom),
        \+ names_command(Atom),
        \+ is_misspelt(Written)
    ->  ( var(Head) -> Head = Atom ; true ),
        Statement = Quick
    ;   any_statement(Syntax, Written, Statement)
    ).

any_statement(Syntax, Written, Statement) :-
    (   ground(Written)
    ->  Term-Lone = Written-[]
    ;   copy_term(Written, Term),
        lone_variables(Term, Lone)
    ),
    (   string(Term)
    ->  Statement = text(Term)
    ;   directive(Term, Effects)
    ->  Statement = directive(Effects)
    ;   is_misspelt(Term)
    ->  domain_error(update_statement, Written)
    ;   checked_command(Term, Syntax, Lone, Command)
    ->  Statement = Command
    ;   checked_rule(Term, Syntax, Lone, Head, Body),
        Statement = rule(Head, Body)
    ).

%!  checked_command(+Term, +Syntax, +Wildcards, -Command) is semidet.
%
%   Fails if Term is not a command. The origin of Command is left unbound.

checked_command(Term, Syntax, Wildcards, command(Action, Persistence, Duration, Head, Body, Condition, _)) :-
    command(Term, Words, Rule, Goals),
    (   msort(Words, Sorted),
        manner(Sorted, Action, Persistence, Duration)
    ->  true
    ;   domain_error(update_command, Term)
    ),
    checked_rule(Rule, Syntax, Wildcards, Head, Body),
    (   Goals == []
    ->  Condition = []
    ;   conjunction(Goals, Goal),
        checked_body(Goal, Syntax, Wildcards, Condition)
    ).

% The other words make a command only round assert/1 or retract/1, so cancel(order1) is a fact.
command(Term, Words, Rule, Goals) :-
    nonvar(Term),
    wrapper(Term, Words, Rule, Goals).

wrapper(assert(Rule), [assert], Rule, []).
wrapper(retract(Rule), [retract], Rule, []).
wrapper(event(Term), [event|Words], Rule, Goals) :- command(Term, Words, Rule, Goals).
wrapper(always(Term), [always|Words], Rule, Goals) :- command(Term, Words, Rule, Goals).
wrapper(cancel(Term), [cancel|Words], Rule, Goals) :- command(Term, Words, Rule, Goals).
wrapper(when(Term, Goal), Words, Rule, [Goal|Goals]) :- command(Term, Words, Rule, Goals).

% The words are in alphabetical order.
manner([assert],                 assert,          once,   lasting).
manner([assert, event],          assert,          once,   event).
manner([assert, cancel],         cancel(assert),  once,   lasting).
manner([always, assert],         assert,          always, lasting).
manner([always, assert, event],  assert,          always, event).
manner([retract],                retract,         once,   lasting).
manner([event, retract],         retract,         once,   event).
manner([cancel, retract],        cancel(retract), once,   lasting).
manner([always, retract],        retract,         always, lasting).
manner([always, event, retract], retract,         always, event).

%!  command_term(+Command, -Term) is det.
%
%   Term is the command as an agent writes it.

command_term(command(Action, Persistence, Duration, Head, Body, Condition, _), Term) :-
    rule_term(Head, Body, Rule),
    (   Action = cancel(Verb)
    ->  Inner =.. [Verb, Rule],
        Plain = cancel(Inner)
    ;   Plain =.. [Action, Rule]
    ),
    ( Duration == event -> Timed = event(Plain) ; Timed = Plain ),
    ( Persistence == always -> Whole = always(Timed) ; Whole = Timed ),
    (   Condition == []
    ->  Term = Whole
    ;   conjunction(Condition, Goal),
        Term = when(Whole, Goal)
    ).

%!  checked_rule(+Rule, +Syntax, +Wildcards, -Head, -Body) is det.
%
%   Rule is finite, and Wildcards is as for checked_body/4. Head is `false` for a constraint.

checked_rule(Rule, Syntax, Wildcards, Head, Body) :-
    (   var(Rule)
    ->  instantiation_error(Rule)
    ;   Rule = (:- Goal)
    ->  Head = false,
        checked_body(Goal, Syntax, Wildcards, Body)
    ;   Rule = (Written :- Goal)
    ->  head(Written, Syntax, Head),
        checked_body(Goal, Syntax, Wildcards, Body)
    ;   head(Rule, Syntax, Head),
        Body = []
    ).

head(Written, Syntax, Head) :-
    checked_literal(Written, Syntax, Head),
    normal_head(Head, _, Atom),
    (   ( Atom == false ; names_command(Atom) )
    ->  domain_error(literal, Atom)
    ;   true
    ).

names_command(-(Atom)) :-
    !,
    names_command(Atom).
names_command(Atom) :-
    compound(Atom),
    compound_name_arity(Atom, Name, _),
    compound_name_arity(Command, Name, 1),
    reserved(Command, command).

%!  rule_term(+Head, +Body, -Rule) is det.
%
%   Rule is the rule as an agent writes it.

rule_term(Head, Body, Rule) :-
    conjunction(Body, Goal),
    (   Head == false
    ->  Rule = (:- Goal)
    ;   Body == []
    ->  Rule = Head
    ;   Rule = (Head :- Goal)
    ).

%!  conjunction(+Literals, -Conjunction) is det.

conjunction([], true).
conjunction([Literal|Literals], Conjunction) :-
    (   Literals == []
    ->  Conjunction = Literal
    ;   Conjunction = (Literal, Rest),
        conjunction(Literals, Rest)
    ).

%!  variable_names(+Term, -Names) is det.
%
%   Names has Name=Variable for the variables of Term: `A`, `B` and so on.

variable_names(Term, Names) :-
    term_variables(Term, Variables),
    variable_names(Variables, 0, Names).

variable_names([], _, []).
variable_names([Variable|Variables], Number, [Name=Variable|Names]) :-
    Code is 0'A + Number mod 26,
    char_code(Letter, Code),
    (   Number < 26
    ->  Name = Letter
    ;   Round is Number // 26,
        atom_concat(Letter, Round, Name)
    ),
    Next is Number+1,
    variable_names(Variables, Next, Names).

%!  rule_origin(+Source, +Line, +Head, +Body, +Names, +Details, -Origin) is det.
%
%   Origin is as origins.pl describes it, and Details is its Command-Except.

rule_origin(Source, Line, Head, Body, Names, Command-Except, Origin) :-
    (   ( Body \== [] ; \+ ground(Head) )
    ->  rule_text(Head, Body, Names, Text),
        Origin = origin(Source, Line, 1, Text, Names, Command, Except)
    ;   Command == []
    ->  line_origin(Source, Line, Origin)
    ;   Origin = origin(Source, Line, 1, [], Names, Command, Except)
    ).
