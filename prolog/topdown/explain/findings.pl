:- module(topdown_findings,
          [ findings/3,                 % +Base, +State, -Findings
            new_findings/3,             % +Base, +Added, -Findings
            rules_in_force/3            % +Base, +State, -Rules
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/2, last/2, member/2]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(solution_sequences), [distinct/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../language/terms', [open_wildcards/2]).
:- use_module('../language/truth', [proved/1]).
:- use_module('../store/ancestry', [parents/3]).
:- use_module('../store/expansion', [body_literals/3]).
:- use_module('../store/opposition', [may_conflict/3]).
:- use_module('../store/origins', [full_origin/2]).
:- use_module('../store/retraction', [entry_in_force/5, in_force/6]).
:- use_module('../store/rules', [known_predicate/3, slot/4, visible/6]).
:- use_module('../store/uses', [entry_use/4]).
:- use_module('../compile/code', [run_body/6]).
:- use_module('../compile/generate', [prepare/2]).
:- use_module('../eval/instances', [body_residue/5]).
:- use_module('../eval/query', [evaluating/4]).
:- use_module('../eval/residual', [residue_value/4]).
:- use_module('../stable/computed', [demanded_atom/5, exposed_predicates/5]).
:- use_module('../stable/conflicts', [contested_rule/6, opposed_atom/5]).
:- use_module(effects, [changed_patterns/4]).
:- use_module(interpretations, [atom_value/3, instance_use/4, with_world/5]).
:- use_module(proofs, [conflict/4]).

/** <module> Questions about a knowledge base as a whole
*/

%!  findings(+Base, +State, -Findings) is det.
%
%   Findings has, under wf, conflict(Atom, For, Against), contested(Assertion,
%   Retraction) and violated(Constraint), with the rules as uses (uses.pl).

findings(Base, State, Findings) :-
    keyed_findings(Base, [_], State, Keyed),
    pairs_values(Keyed, Findings).

%!  new_findings(+Base, +Added, -Findings) is det.
%
%   Added are the states of one update, in order. Findings are those of the ones
%   that have no child, less what was already so at the states that the update follows.

new_findings(Base, Added, Findings) :-
    findall(Parent, ( member(State, Added), parents(Base, State, Parents), member(Parent, Parents) ), All),
    sort(All, Followed),
    ord_subtract(Added, Followed, Tips),
    ord_subtract(Followed, Added, Before),
    last(Added, Last),
    evaluating(Base, Last, wf, changed_patterns(Base, Tips, Added, Patterns)),
    maplist(keyed_findings(Base, Patterns), Tips, Lists),
    append(Lists, Now),
    (   Now == []
    ->  Findings = []
    ;   maplist(keyed_findings(Base, Patterns), Before, OldLists),
        append(OldLists, Old),
        % A key's first finding speaks for it, so one that was there hides the new ones.
        findall(Finding,
                ( distinct(Key, ( member(Key-_, Old), Finding = old ; member(Key-Finding, Now) )),
                  Finding \== old
                ),
                Findings)
    ).

% Keyed has Key-Finding for the findings that rest on an instance of one of Patterns. A
% variable is the pattern of all atoms. The key says what is wrong, but not who said it.
keyed_findings(Base, Patterns, State, Keyed) :-
    with_world(Base, State, wf, World,
               findall(Key-Finding, distinct(Finding, finding(World, Patterns, Key, Finding)), Keyed)).

finding(World, Patterns, conflict(Atom), conflict(Atom, For, Against)) :-
    World = world(Base, State, _, _),
    (   suspect(Base, State, Patterns, Predicate, Atom),
        opposed_atom(Base, State, unordered, Predicate, Atom)
    ;   exposed_predicates(Base, State, wf, models, Exposed),
        demanded_atom(Base, State, models, Exposed, Atom)
    ),
    atom_value(World, Atom, contradictory),
    conflict(World, Atom, Instance, Opponent),
    instance_use(Base, Atom, Instance, For),
    instance_use(Base, Atom, Opponent, Against).
finding(world(Base, State, _, _), Patterns, contested(Head, Terms), contested(Assertion, Retraction)) :-
    suspect(Base, State, Patterns, _, Atom),
    Asserted = entry(Atom, _, _, _),
    contested_rule(Base, State, Slot, Asserted, Retracted, _),
    entry_use(Base, Slot, Asserted, Assertion),
    entry_use(Base, Slot, Retracted, Retraction),
    Assertion = use(_, _, Head, Terms).
finding(World, Patterns, violated(Terms), violated(Constraint)) :-
    World = world(Base, State, _, _),
    known_predicate(Base, false, Predicate),
    prepare(Base, Predicate),
    slot(Predicate, rule, pos, Slot),
    Entry = entry(false, _, Body, Origin),
    visible(Base, Slot, State, history, Duration, Entry),
    distinct(Body, narrowed(Base, Patterns, Body)),
    ( Body == true -> true ; run_body(Base, Body, Predicate, State, closed, Origin) ),
    in_force(Base, State, Slot, Duration, Entry, Force),
    proved(Force),
    body_residue(Base, Predicate, State, Body, Residue),
    residue_value(Base, State, Residue, Truth),
    proved(Truth),
    entry_use(Base, Slot, Entry, Constraint),
    Constraint = use(_, _, _, Terms).

suspect(Base, State, Patterns, Predicate, Atom) :-
    may_conflict(Base, State, Predicate),
    known_predicate(Base, Atom, Predicate),
    (   covers(Patterns, Atom)
    ->  true
    ;   member(Atom, Patterns)
    ).

% The variables of the constraint Body are bound so that one of its atoms is among Patterns.
narrowed(Base, Patterns, Body) :-
    body_literals(Base, Body, Literals),
    (   ( Atom = false ; body_atom(Literals, Atom) ),
        covers(Patterns, Atom)
    ->  true
    ;   body_atom(Literals, Atom),
        member(Atom, Patterns)
    ).

body_atom(Literals, Atom) :-
    member(Literal, Literals),
    literal_atom(Literal, Written),
    open_wildcards(Written, Atom).

covers(Patterns, Atom) :-
    member(Pattern, Patterns),
    subsumes_term(Pattern, Atom),
    !.

%!  rules_in_force(+Base, +State, -Rules) is det.
%
%   Rules has a use for each rule that State sees, in the order of writing, less
%   those that are retracted as a whole. Overridden rules are among them.

rules_in_force(Base, State, Rules) :-
    findall(place(Own, Source, Line, Column)-Use,
            ( known_predicate(Base, _, Predicate),
              slot(Predicate, rule, _, Slot),
              Entry = entry(_, Own, _, Origin),
              entry_in_force(Base, Slot, State, history, Entry),
              full_origin(Origin, origin(Source, Line, Column, _, _, _, _)),
              entry_use(Base, Slot, Entry, Use)
            ),
            Found),
    keysort(Found, Sorted),
    findall(Use, member(_-Use, Sorted), Rules).
