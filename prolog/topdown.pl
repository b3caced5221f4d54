:- module(topdown,
          [ kb_create/1,                % -KB
            kb_create/2,                % -KB, +Options
            kb_load/2,                  % +File, -KB
            kb_save/2,                  % +KB, +File
            kb_current/1,               % -KB
            kb_fork/2,                  % +KB, -Fork
            kb_destroy/1,               % +KB
            kb_define/4,                % +KB, +Spec, :Closure, +Options
            kb_update/3,                % +KB, +Update, -State
            kb_update/4,                % +KB, +Update, -State, +Options
            kb_holds/2,                 % +KB, ?Goal
            kb_holds/3,                 % +KB, ?Goal, +State
            kb_truth/3,                 % +KB, ?Goal, ?Truth
            kb_truth/4,                 % +KB, ?Goal, +State, ?Truth
            kb_why/3,                   % +KB, +Goal, -Explanation
            kb_why/4,                   % +KB, +Goal, +State, -Explanation
            kb_print_why/1,             % +Explanation
            kb_how/3,                   % +KB, +Goal, -Proposal
            kb_how/4,                   % +KB, +Goal, -Proposal, +Options
            kb_newest/2,                % +KB, -State
            kb_states/2                 % +KB, -States
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(topdown/language/flags, [load_engine/1, with_usual_flags/1]).
:- load_engine([topdown/python/bridge, topdown/api/local, topdown/api/messages]).
:- use_module(topdown/api/definitions, [refuse_reentry/0]).
:- use_module(topdown/api/local, [local/1]).
:- use_module(topdown/api/options, [asked_state/2, creation_options/3, how_options/3, update_options/2]).
:- use_module(topdown/python/bridge, [hosted/0]).
:- autoload('topdown/api/exports', [load_export/2]).
:- autoload('topdown/api/hosted', [through_python/1]).
:- autoload('topdown/api/why', [print_explanation/1]).

/** <module> Knowledge that changes

A knowledge base is a graph of _states_. Each update adds one, whose rules
override older rules that conflict with them. Any state can be asked, by its
number, its name or a time, and its answers never change.

```
?- kb_create(KB),
   kb_update(KB, [(sleep :- not(tv_on)), tv_on], S1),
   kb_update(KB, [not(tv_on)], _),
   kb_truth(KB, sleep, S1, Before),
   kb_truth(KB, sleep, Now).
Before = false, Now = true.
```

Rules and goals are data, and call Prolog only through kb_define/4. Any thread
may use any knowledge base. An agent that `topdown agent` runs is _hosted_, and
also has text, the stable semantics and kb_how/4. docs/prolog.md is the manual.
*/

%!  kb_create(-KB) is det.
%!  kb_create(-KB, +Options) is det.
%
%   KB is a new knowledge base, with only the empty state 0. Options are:
%
%     - semantics(+Name)
%       `wf` by default. The others need a hosted agent.
%     - max_depth(+Count), max_digits(+Count), max_steps(+Count)
%       Bounds on the nesting of terms, on integers, and on the work that the
%       data does not bound: building terms, and joins over the domain.
%     - functional(+Name/Arity), table(+Modes), transient(+Name/Arity),
%       dialect(+Name), drop_conflicts(+Boolean)
%       The directives that describe a whole knowledge base.
%
%   @error permission_error(use, semantics, Name) unless hosted.

kb_create(KB) :-
    kb_create(KB, []).

kb_create(KB, Options) :-
    guarded(( unbound(KB),
              creation_options(Options, Semantics, Settings),
              creation(create(Semantics, Settings, KB))
            )).

%!  kb_load(+File, -KB) is det.
%
%   KB is the knowledge base that kb_save/2 or `topdown translate --to prolog`
%   wrote to File. The file is read as data, and nothing in it is run.
%
%   @error domain_error(export_version, Version)
%   @error domain_error(export_term, Term)

kb_load(File, KB) :-
    guarded(( unbound(KB), load_export(File, KB) )).

%!  kb_save(+KB, +File) is det.
%
%   Write every state of KB to File, as an export that kb_load/2 opens. The
%   file is replaced whole, or not at all.

kb_save(KB, File) :-
    guarded(request(save(KB, File))).

%!  kb_current(-KB) is det.
%
%   KB is the knowledge base of the files given to `topdown agent`.
%
%   @error existence_error(knowledge_base, current) unless hosted.

kb_current(KB) :-
    guarded(creation(current(Current))),
    KB = Current.

%!  kb_fork(+KB, -Fork) is det.
%
%   Fork is a knowledge base that starts with the states of KB, at a cost that
%   does not depend on their size. Neither sees the other's later updates.
%   Destroy each of them, in either order.

kb_fork(KB, Fork) :-
    guarded(( unbound(Fork), request(fork(KB, Fork)) )).

%!  kb_destroy(+KB) is det.
%
%   Free the rules and tables of KB. Another thread that has asked it frees
%   its own tables when it next uses this library, or ends.
%
%   @error existence_error(knowledge_base, KB) on any later use.

kb_destroy(KB) :-
    guarded(request(destroy(KB))).

%!  kb_define(+KB, +Spec, :Closure, +Options) is det.
%
%   Supply the external predicate Spec, such as distance(+,+,-). Closure is
%   called with all its arguments, of which those marked `+` are ground, and each
%   solution is a fact of state 0. It may not use this library. Its answers last
%   for one question, unless Options has pure(true). Only then may a command's
%   condition reach it. A fork starts with the definitions of its parent.

:- meta_predicate kb_define(+, +, :, +).

kb_define(KB, Spec, Closure, Options) :-
    guarded(request(define(KB, Spec, Closure, Options))).

%!  kb_update(+KB, +Update, -State) is det.
%!  kb_update(+KB, +Update, -State, +Options) is det.
%
%   Add the state with the number State, all or nothing. Update is a list of
%
%     - facts, rules `(Head :- Body)` and constraints `(:- Body)`. A literal is
%       `A`, `-A`, or either under not/1 or \+/1. A variable that occurs only
%       once, in an atom under not/1, means "for no value";
%     - commands: assert(Rule) and retract(Rule), within any of event/1,
%       always/1, cancel/1 and when(Command, Goal);
%     - declarations, such as `(:- dynamic p/1)`;
%     - strings of topdown text, from a hosted agent.
%
%   If State is bound, and is not the next number, it fails. Options are:
%
%     - name(+Name)
%     - time(+Time)
%       date(Year, Month, Day), or an atom in ISO 8601.
%     - after(+Parents)
%       A state or a list of states. The default is the newest.
%
%   @error permission_error(reuse, state_name, Name)

kb_update(KB, Update, State) :-
    kb_update(KB, Update, State, []).

kb_update(KB, Update, State, Options) :-
    guarded(( update_options(Options, Heading),
              request(update(KB, Update, Heading, State))
            )).

%!  kb_holds(+KB, ?Goal) is nondet.
%!  kb_holds(+KB, ?Goal, +State) is nondet.
%
%   True for each instance of Goal that is true at State, or at the newest
%   state, in standard order. Goal is a conjunction of literals and built-ins.
%   A variable that nothing binds ranges over the domain; not(X^Atom) says
%   that Atom holds for no value of X. All answers are found before the first
%   is given, so nothing that happens between two of them affects the rest.
%
%   State is a number, a name, a time, or given(State, Rules), which asks with
%   Rules outranking all that State sees.
%
%   @error existence_error(state, State)

kb_holds(KB, Goal) :-
    truth(KB, Goal, newest, true).

kb_holds(KB, Goal, State) :-
    truth(KB, Goal, at(State), true).

%!  kb_truth(+KB, ?Goal, ?Truth) is nondet.
%!  kb_truth(+KB, ?Goal, +State, ?Truth) is nondet.
%
%   As kb_holds/3, for the instances whose Truth is `true`, `undefined` or
%   `contradictory`. A ground Goal that is none of these is `false`.

kb_truth(KB, Goal, Truth) :-
    truth(KB, Goal, newest, Truth).

kb_truth(KB, Goal, State, Truth) :-
    truth(KB, Goal, at(State), Truth).

truth(KB, Goal, When, Truth) :-
    guarded(answers(KB, Goal, When, Variables, Answers)),
    (   Variables-Answers == []-[]
    ->  Truth = false
    ;   member(Variables-Truth, Answers)
    ).

answers(KB, Goal, When, Variables, Answers) :-
    moment(When, At),
    request(answers(KB, Goal, At, Variables, Answers)).

%!  kb_why(+KB, +Goal, -Explanation) is det.
%!  kb_why(+KB, +Goal, +State, -Explanation) is det.
%
%   Explanation says why Goal has its truth value; if Goal has variables, why
%   its best instance has. Goal is left as it is. kb_print_why/1 prints
%   Explanation, which has these parts:
%
%     - explanation(Truth, Steps, Properties)
%       Properties has state(State), semantics(Name), and under a stable
%       semantics model(Atoms) for the model that the steps hold in. Its last
%       element is for kb_print_why/1.
%     - step(Number, Atom, Truth, Reasons)
%       There is one for each atom. Step 0 comes first, and is the goal's.
%     - reason(Kind, Rule, Other)
%       What became of Rule, and the Other rule that had a say in it. Either
%       may be `none`. In step 0, Rule is goal(Premises).
%     - rule(Instance, Premises, Properties)
%       Premises has Literal-Step, where Step is a number or `built_in`.
%       Properties has file(File), line(Line) and state(State). It may have
%       command(Text) and condition(Goal, State) for the command that made the
%       rule, time(Time), hidden(true), and source(Kind) for a rule that no
%       state wrote.
%     - body(Premises, Notes)
%       Stands for a rule in the step of a compound body or an aggregate.

kb_why(KB, Goal, Explanation) :-
    why(KB, Goal, newest, Explanation).

kb_why(KB, Goal, State, Explanation) :-
    why(KB, Goal, at(State), Explanation).

why(KB, Goal, When, Explanation) :-
    guarded(( moment(When, At), request(why(KB, Goal, At, Found)) )),
    Explanation = Found.

%!  kb_print_why(+Explanation) is det.
%
%   Write an explanation from kb_why/4 to the current output, as the tree that `topdown why` prints.

kb_print_why(Explanation) :-
    guarded(print_explanation(Explanation)).

%!  kb_how(+KB, +Goal, -Proposal) is nondet.
%!  kb_how(+KB, +Goal, -Proposal, +Options) is nondet.
%
%   Given the facts Proposal, each `A` or not(A), some instance of Goal is true
%   and no further constraint is violated. No part of Proposal would do. They
%   come smallest first, and each is found when it is asked for. Options are:
%
%     - changing(+Patterns)
%       A list of atoms and of Name/Arity. The default is each predicate that
%       has no rule with a body.
%     - at(+State)
%
%   @error permission_error(use, predicate, kb_how/3) unless hosted.

kb_how(KB, Goal, Proposal) :-
    kb_how(KB, Goal, Proposal, []).

kb_how(KB, Goal, Proposal, Options) :-
    guarded(how_options(Options, Changing, At)),
    setup_call_cleanup(guarded(request(how(KB, Goal, Changing, At, Search))),
                       proposal(KB, Search, Proposal),
                       through_python(end_search(Search))).

proposal(KB, Search, Proposal) :-
    repeat,
    guarded(through_python(next_proposal(KB, Search, Next))),
    (   Next = [Found]
    ->  Proposal = Found
    ;   !,
        fail
    ).

%!  kb_newest(+KB, -State) is det.
%
%   State is the number of the newest state.

kb_newest(KB, State) :-
    guarded(request(newest(KB, Newest))),
    State = Newest.

%!  kb_states(+KB, -States) is det.
%
%   States has state(Number, Options) for each state from 1 on, with Options
%   as kb_update/4 takes them.

kb_states(KB, States) :-
    guarded(request(states(KB, Found))),
    States = Found.

unbound(KB) :-
    (   var(KB)
    ->  true
    ;   throw(error(uninstantiation_error(KB), _))
    ).

moment(newest, newest).
moment(at(State), At) :-
    asked_state(State, At).

creation(Request) :-
    (   hosted
    ->  through_python(Request)
    ;   local(Request)
    ).

request(Request) :-
    (   arg(1, Request, KB),
        nonvar(KB),
        KB = topdown_hosted(_)
    ->  through_python(Request)
    ;   local(Request)
    ).

% The context marks the error as ours, for messages.pl.
guarded(Goal) :-
    catch(entered(Goal), error(Formal, Context),
          ( ignore(Context = topdown(nowhere)), throw(error(Formal, Context)) )).

entered(Goal) :-
    refuse_reentry,
    with_usual_flags(Goal).
