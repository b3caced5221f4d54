:- module(topdown_ground,
          [ ground_program/5            % +Base, +State, +Semantics, +Question, -Program
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2, nth0/3, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../store/ancestry', [linear/2]).
:- use_module('../store/expansion', [body_literals/3, hidden_atom/2, hidden_role/3]).
:- use_module('../store/rules', [defined/3, known_predicate/3, slot/4]).
:- use_module('../store/states', [rank_before/3, rank_state/2]).
:- use_module('../store/uses', [entry_use/4, rule_use/4]).
:- use_module('../analysis/dependencies', [route/3]).
:- use_module('../compile/code', [holds/4]).
:- use_module('../compile/generate', [prepare/2]).
:- use_module('../eval/certainty', [pending_calls/2]).
:- use_module('../eval/instances', [instances/5, written_instance/5]).
:- use_module('../eval/interpreter', [without_warnings/1]).
:- use_module('../eval/query', [evaluating/4, goal_body/4, goal_instance/5]).
:- use_module(computed,
              [ awaits_verdicts/3, consequence/7, demanded_atom/5, exposed_atom/4, exposed_predicates/5
              ]).
:- use_module(conflicts, [contested_rule/6, opposed_atom/5]).
:- use_module(critical, [critical_predicate/5]).

/** <module> The ground program for the stable semantics

A predicate off the residual route has the same atoms in every model, and is
never grounded. Of the others we collect what the question reaches and what
is critical (critical.pl).
*/

:- meta_predicate flag_of(0, -).

%!  ground_program(+Base, +State, +Semantics, +Question, -Program) is det.
%
%   Question is goal(Terms, Origin, Wanted); `models`; `rules`, for every
%   rule with nothing simplified; or calls(Calls), for the instances of each. Program is
%   pending(Calls), which need verdicts (certainty.pl); contested(Assertion, Retraction),
%   two uses (uses.pl) that leave no model, or
%
%       program(Atoms, Hidden, Rules, Uses, Critical, Order, Answer)
%
%   Atoms are numbered from 1, as in Hidden and Critical, and Uses from 0.
%   A rule is a list of integers,
%   [Head, Rank, Use, IsImplied, IsFact|Body]. Order is `sequence` or a list of
%   ranks [Earlier, Later]. For a goal, Answer has Wanted-Conjunctions for each
%   instance; otherwise it has the atoms that are true in every model and not in Atoms.

ground_program(Base, State, Semantics, Question, Program) :-
    (   ( Semantics == kripke ; Question == rules )
    ->  Strategy = ground
    ;   Strategy = stable
    ),
    catch(evaluating(Base, State, Strategy, program(Base, State, Semantics, Question, Found)),
          error(Formal, Place), true),
    pending_calls(Base, Calls),
    (   Calls \== []                    % whatever was found, or went wrong, may rest on their failing
    ->  Program = pending(Calls)
    ;   nonvar(Formal)
    ->  throw(error(Formal, Place))
    ;   Program = Found
    ).

program(Base, State, _, _, contested(Assertion, Retraction)) :-
    contested_rule(Base, State, Slot, Asserted, Retracted, _),
    !,
    entry_use(Base, Slot, Asserted, Assertion),
    entry_use(Base, Slot, Retracted, Retraction).
program(Base, State, Semantics, Question, program(Atoms, Hidden, Rules, Uses, Critical, Order, Answer)) :-
    exposed_predicates(Base, State, Semantics, Question, Exposed),
    trie_new(Numbers),
    Context = context(Base, State, Question, Numbers, counts(0, 0)),
    findall(Number,
            ( without_warnings(( critical(Context, Semantics, Atom)
                               ; demanded_atom(Base, State, Question, Exposed, Atom)
                               )),
              number_atom(Context, Atom, Number)
            ),
            Sought),
    answer(Question, Context, Answer),
    constraints(Context, Rules, More),
    collect(Context, Exposed, 1, Atoms, More),
    findall(Number, ( nth1(Number, Atoms, Atom), exposed_atom(Base, State, Exposed, Atom) ), Critical, Sought),
    findall(Number,
            ( once(hidden_role(Base, _, _)), nth1(Number, Atoms, Atom), hidden_atom(Base, Atom) ),
            Hidden),
    findall(Number-Use, trie_gen(Numbers, use(Number), Use), Numbered),
    keysort(Numbered, Sorted),
    findall(Use, member(_-Use, Sorted), Uses),
    trie_destroy(Numbers),
    order(Base, State, Rules, Order).

critical(Context, Semantics, Atom) :-
    Context = context(Base, State, Question, _, _),
    critical_predicate(Base, State, Semantics, Predicate, Cause),
    \+ awaits_verdicts(Base, Question, Predicate),
    critical_atom(Cause, Base, State, Predicate, Atom),
    route(Base, Predicate, residual).

critical_atom(conflict, Base, State, Predicate, Atom) :-
    opposed_atom(Base, State, unordered, Predicate, Atom).
critical_atom(odd_loop, Base, State, Predicate, Atom) :-
    known_predicate(Base, Atom, Predicate),
    holds(Base, Predicate, State, Atom).
critical_atom(preference, Base, State, Predicate, Atom) :-
    route(Base, Predicate, residual),
    opposed_atom(Base, State, any, Predicate, Atom).

answer(goal(Terms, Origin, Wanted), Context, Answer) :-
    !,
    Context = context(Base, State, _, _, _),
    findall(Wanted-Conjunction,
            ( goal_body(Base, Terms, Origin, Body),
              goal_instance(Base, State, Body, Origin, Residue),
              maplist(number_literal(Context), Residue, Conjunction)
            ),
            Found),
    sort(Found, Sorted),
    group_pairs_by_key(Sorted, Answer).
answer(calls(Calls), Context, Answer) :-
    !,
    Context = context(Base, State, _, _, _),
    findall([Index, Atom]-[[Number]],
            ( nth0(Index, Calls, Atom),
              known_predicate(Base, Atom, Predicate),
              prepare(Base, Predicate),
              holds(Base, Predicate, State, Atom),
              number_atom(Context, Atom, Number)
            ),
            Answer).
answer(Question, Context, Certain) :-
    Context = context(Base, State, _, _, _),
    findall(Atom,
            ( defined(Base, Atom, Predicate),
              (   holds(Base, Predicate, State, Atom)
              ;   Question == rules,
                  written_instance(Base, Predicate, State, Atom, _)
              ),
              (   route(Base, Predicate, residual)
              ->  number_atom(Context, Atom, _),
                  fail
              ;   true
              )
            ),
            Certain).

constraints(Context, Rules, Tail) :-
    Context = context(Base, _, Question, _, _),
    (   known_predicate(Base, false, Predicate),
        \+ awaits_verdicts(Base, Question, Predicate)
    ->  findall(Rule, ground_rule(Context, false, 0, Rule), Rules, Tail)
    ;   Rules = Tail
    ).

collect(Context, Exposed, Number, Atoms, Rules) :-
    Context = context(_, _, _, Numbers, _),
    (   trie_lookup(Numbers, numbered(Number), Atom)
    ->  Atoms = [Atom|MoreAtoms],
        findall(Rule,
                ( ground_rule(Context, Atom, Number, Rule) ; constraint_on(Context, Exposed, Atom, Rule) ),
                Rules, MoreRules),
        Next is Number+1,
        collect(Context, Exposed, Next, MoreAtoms, MoreRules)
    ;   Atoms-Rules = []-[]
    ).

% A constraint's variables range over the domain, and over the atoms that a model may have beyond it.
constraint_on(Context, Exposed, Atom, Rule) :-
    Context = context(Base, State, Question, _, _),
    consequence(Base, State, Question, Exposed, Atom, Head, Instance),
    (   Head == false
    ->  number_rule(Context, false, 0, Instance, Rule)
    ;   number_atom(Context, Head, _),
        fail
    ).

ground_rule(Context, Atom, Number, Rule) :-
    Context = context(Base, State, Question, _, _),
    known_predicate(Base, Atom, Predicate),
    instances(Base, Predicate, State, Atom, Possible),
    findall(Instance, ( Question == rules, written_instance(Base, Predicate, State, Atom, Instance) ),
            Instances, Possible),
    latest_copies(Instances, Base, Latest),
    member(Each, Latest),
    number_rule(Context, Atom, Number, Each, Rule).

number_rule(Context, Atom, Number, instance(Sign, Rank, true, Residue, Rule),
            [Head, Rank, UseNumber, IsImplied, IsFact|Body]) :-
    Context = context(Base, _, _, _, _),
    known_predicate(Base, Atom, Predicate),
    (   Sign == pos
    ->  Head = Number
    ;   Head is -Number
    ),
    flag_of(is_implied(Base, Predicate, Rule), IsImplied),
    flag_of(is_fact(Base, Rule), IsFact),
    number_use(Context, Atom, Rank, Rule, UseNumber),
    maplist(number_literal(Context), Residue, Body).

flag_of(Goal, Flag) :-
    (   \+ Goal
    ->  Flag = 0
    ;   Flag = 1
    ).

% Nobody wrote a twin, or a hidden rule.
is_implied(Base, Predicate, written(Slot, _, _)) :-
    (   hidden_role(Base, Predicate, _)
    ;   \+ ( integer(Slot), slot(Predicate, _, _, Slot) )
    ).

is_fact(Base, written(_, Body, _)) :-
    (   Body == true
    ->  true
    ;   body_literals(Base, Body, [])
    ).

% A rule that is asserted again later adds nothing, under any semantics.
latest_copies(Instances, Base, Latest) :-
    findall(Key-Instance, ( member(Instance, Instances), copy_key(Instance, Key) ), Keyed),
    sort(0, @>=, Keyed, Sorted),
    without_copies(Sorted, Base, Latest).

copy_key(instance(_, _, _, _, Rule), Key) :-
    (   Rule = written(Slot, Body, _)
    ->  Key = Slot-Body
    ;   Key = Rule
    ).

without_copies([], _, []).
without_copies([Key-Instance|Keyed], Base, Latest) :-
    (   Keyed = [Same-Copy|Rest],
        Same == Key,
        arg(2, Instance, Rank),
        arg(2, Copy, Earlier),
        ( Earlier == Rank ; rank_before(Base, Earlier, Rank) )
    ->  without_copies([Key-Instance|Rest], Base, Latest)
    ;   Latest = [Instance|More],
        without_copies(Keyed, Base, More)
    ).

number_literal(Context, literal(Kind, _, Atom, _), Literal) :-
    number_atom(Context, Atom, Number),
    (   Kind == pos
    ->  Literal = Number
    ;   Literal is -Number
    ).

number_atom(context(_, _, _, Numbers, Counts), Atom, Number) :-
    (   trie_lookup(Numbers, atom(Atom), Known)
    ->  Number = Known
    ;   arg(1, Counts, Last),
        Number is Last+1,
        nb_setarg(1, Counts, Number),
        trie_insert(Numbers, atom(Atom), Number),
        trie_insert(Numbers, numbered(Number), Atom)
    ).

% Unless every rule is wanted, one instance stands for the rule as written.
number_use(context(Base, _, Question, Numbers, Counts), Atom, Rank, Rule, Number) :-
    rank_state(Rank, State),
    use_key(Question, Atom, Rule, Key),
    (   trie_lookup(Numbers, key(State, Key), Known)
    ->  Number = Known
    ;   arg(2, Counts, Number),
        Next is Number+1,
        nb_setarg(2, Counts, Next),
        rule_use(Base, Atom, State-Rule, Use),
        trie_insert(Numbers, key(State, Key), Number),
        trie_insert(Numbers, use(Number), Use)
    ).

use_key(Question, Atom, Rule, Key) :-
    (   Question \== rules,
        Rule = rule(Slot, _, origin(Source, Line, Column, Text, _, _, _)),
        Text \== []
    ->  Key = at(Slot, Source, Line, Column)
    ;   Key = Atom-Rule
    ).

order(Base, State, Rules, Order) :-
    (   linear(Base, State)
    ->  Order = sequence
    ;   findall(Atom-Rank, ( member([Head, Rank|_], Rules), Atom is abs(Head), Atom > 0 ), Found),
        sort(Found, Sorted),
        group_pairs_by_key(Sorted, Groups),
        findall([Earlier, Later],
                ( member(_-Ranks, Groups),
                  member(Earlier, Ranks),
                  member(Later, Ranks),
                  rank_before(Base, Earlier, Later)
                ),
                Pairs),
        sort(Pairs, Order)
    ).
