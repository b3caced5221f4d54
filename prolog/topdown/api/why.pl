:- module(topdown_why,
          [ local_explanation/5,        % +Base, +State, +Body, +Origin, -Explanation
            public_explanation/2,       % +Account, -Explanation
            print_explanation/1         % +Explanation
          ]).
:- use_module(library(apply), [exclude/3, maplist/3, maplist/4]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module('../language/flags', [load_engine/1]).
:- load_engine(['../explain/steps', '../narrate/tree']).
:- use_module('../language/terms', [variable_name/3]).
:- use_module('../language/text', [goal_text/3]).
:- use_module('../store/origins', [source_file_name/3]).
:- use_module('../store/states', [before/3, resolve_state/3, state_name/3, state_number/2, state_time/3]).
:- use_module('../store/templates', [answer_variables/3]).
:- use_module('../explain/steps', [explain/6]).
:- use_module('../narrate/tree', [account_lines/3]).
:- use_module(goals, [checked_goal/4, originals/3]).
:- use_module(local_updates, [base_syntax/2]).
:- use_module(statements, [conjunction/2, rule_term/3]).

/** <module> Explanations as kb_why/4 gives them

Each has an account (narrate/graph.pl) among its properties, from which its tree
is made. topdown/explanation/finding.py makes the accounts that may need clingo.
*/

%!  local_explanation(+Base, +State, +Body, +Origin, -Explanation) is det.

local_explanation(Base, State, Body, Origin, Explanation) :-
    account(Base, State, Body, Origin, 0-left(10), Account),
    public_explanation(Account, Explanation).

% A condition may rest on another command, and so on back through every state. So few are explained.
account(Base, State, Body, Origin, Nesting-Left, account(Steps, Properties)) :-
    arg(5, Origin, Names),
    goal_text(Body, Names, Text),
    answer_variables(Base, Body, Variables),
    explain(Base, State, wf, Body, Origin, Steps),
    Steps = [step(_, _, Truth, _, _)|_],
    state_number(State, Number),
    findall(Source-File, source_file_name(Base, Source, File), Files),
    findall(Each, ( cites(Steps, _, _, cited(use(Own, _, _, _), _, _)), state_number(Own, Each) ), Cited),
    sort([Number|Cited], Numbers),
    maplist(described_state(Base), Numbers, States),
    findall(Pair, ordered(Base, Steps, Pair), Ordered),
    findall(Pair, ( Nesting < 3, condition(Base, Steps, Nesting-Left, Pair) ), Conditions),
    findall(instance_of(Text), ( Truth \== false, Variables \== [] ), Instance),
    Properties = [ state(Number), semantics(wf), truth(Truth), files(Files), states(States), ordered(Ordered),
                   conditions(Conditions)
                 | Instance
                 ].

cites(Steps, at(Number, Position, Side), Kind, Citation) :-
    member(step(Number, _, _, Reasons, _), Steps),
    nth1(Position, Reasons, reason(Kind, Rule, Other)),
    member(Side-Citation, [rule-Rule, other-Other]).

described_state(Base, Number, Number-Name-Time) :-
    resolve_state(Base, Number, State),
    ( state_name(Base, State, Name) -> true ; Name = [] ),
    ( state_time(Base, State, Time) -> true ; Time = [] ).

ordered(Base, Steps, First-Second) :-
    member(step(_, _, _, Reasons, _), Steps),
    member(reason(conflict, cited(use(Earlier, _, _, _), _, _), cited(use(Later, _, _, _), _, _)), Reasons),
    before(Base, Earlier, Later),
    maplist(state_number, [Earlier, Later], [First, Second]).

% With the atom's values in it, this is not quite the question that the command asked, and may not agree.
condition(Base, Steps, Nesting-Left, Key-Account) :-
    cites(Steps, Key, Kind, cited(use(_, Origin, _, _), _, Notes)),
    memberchk(condition(Terms, Number), Notes),
    integer(Number),
    Left = left(Count),
    succ(Fewer, Count),
    nb_setarg(1, Left, Fewer),
    resolve_state(Base, Number, State),
    condition_goal(Base, Terms, Origin, Body, Asked),
    Deeper is Nesting+1,
    catch(account(Base, State, Body, Asked, Deeper-Left, Account), error(_, topdown(_)), fail),
    Account = account([step(_, _, Truth, _, _)|_], _),
    ( Kind-Key = unfired-at(_, _, rule) -> Truth \== true ; Truth == true ).

condition_goal(Base, Terms, origin(Source, Line, Column, _, Names, _, _), Body,
               origin(Source, Line, Column, [], Named, [], [])) :-
    conjunction(Terms, Goal),
    base_syntax(Base, Syntax),
    checked_goal(Goal, Syntax, Body, Originals),
    term_variables(Body, Copies),
    originals(Copies, Originals, Variables),
    maplist(named(Names), Variables, Copies, All),
    exclude(subsumes_term('_'=_), All, Named).

named(Names, Variable, Copy, Name=Copy) :-
    variable_name(Names, Variable, Name).

%!  public_explanation(+Account, -Explanation) is det.

public_explanation(Account, explanation(Truth, Steps, Properties)) :-
    Account = account(Found, Details),
    memberchk(truth(Truth), Details),
    memberchk(files(Files), Details),
    maplist(step(Files), Found, Shared),
    copy_term(Shared, Steps),           % so that the agent may bind their variables
    memberchk(state(State), Details),
    memberchk(semantics(Semantics), Details),
    findall(model(Atoms), memberchk(model(Atoms, _), Details), Model),
    append([state(State), semantics(Semantics)|Model], [Account], Properties).

%!  print_explanation(+Explanation) is det.
%
%   The tree is drawn with characters beyond ASCII, so it is in UTF-8 if the locale has none.

print_explanation(Explanation) :-
    must_be(nonvar, Explanation),
    (   Explanation = explanation(_, _, Properties),
        is_list(Properties),
        memberchk(account(Steps, Details), Properties)
    ->  account_lines(account(Steps, Details), [], Lines),
        current_output(Stream),
        stream_property(Stream, encoding(Own)),
        (   memberchk(Own, [text, ascii])
        ->  setup_call_cleanup(set_stream(Stream, encoding(utf8)),
                               print_lines(Lines),
                               set_stream(Stream, encoding(Own)))
        ;   print_lines(Lines)
        )
    ;   type_error(explanation, Explanation)
    ).

print_lines(Lines) :-
    forall(member(Line, Lines), ( forall(member(_-Text, Line), write(Text)), nl )).

step(Files, step(Number, Subject, Truth, Found, Role), step(Number, Shown, Truth, Reasons)) :-
    (   Role = goal(_)
    ->  conjunction(Subject, Shown)
    ;   Shown = Subject
    ),
    maplist(reason(Files, Role), Found, Reasons).

reason(Files, Role, reason(Kind, Rule0, Other0), reason(Kind, Rule, Other)) :-
    citation(Rule0, Files, Role, Rule),
    citation(Other0, Files, Role, Other).

citation([], _, _, none).
citation(cited(Use, Found, Notes), Files, Role, Public) :-
    maplist(premise, Found, Premises),
    (   Use = use(State, Origin, Head, Body)
    ->  Origin = origin(Source, Line, _, _, _, Command, _),
        memberchk(Source-File, Files),
        state_number(State, Number),
        rule_term(Head, Body, Instance),
        findall(command(Command), Command \== [], Commands),
        maplist(property, Notes, Noted),
        findall(hidden(true), Role == hidden, Hidden),
        append([[file(File), line(Line), state(Number)], Commands, Noted, Hidden], Properties),
        Public = rule(Instance, Premises, Properties)
    ;   Role = goal(_)
    ->  Public = goal(Premises)
    ;   Public = body(Premises, Notes)
    ).

property(source(Source), source(Source)).
property(value(Atom), gives(Atom)).
property(time(Time), time(Time)).
property(condition(Terms, At), condition(Goal, At)) :-
    conjunction(Terms, Goal).

premise(Literal-Number, Literal-Step) :-
    (   Number == []
    ->  Step = built_in
    ;   Step = Number
    ).
