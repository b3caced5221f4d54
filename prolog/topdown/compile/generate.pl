:- module(topdown_generate,
          [ prepare/2,                  % +Base, +Predicate
            prepare_goal/2,             % +Base, +Body
            compile_call/2,             % +Base, +Call
            refresh_code/1,             % +Base
            forget_code/1               % +Base
          ]).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../store/base', [register/3, set_register/3]).
:- use_module('../store/declarations', [keeps_best/4]).
:- use_module('../store/expansion', [body_literals/3, hidden_role/3, template/5]).
:- use_module('../store/rules', [known_predicate/3, predicate/3, take_change/2]).
:- use_module('../analysis/dependencies',
              [ analyse/3, analysed/2, component/3, forget_analysis/3, has_property/3, is_inline/2,
                route/3, strategy/2
              ]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/traits', [body_ends/3, forget_traits/2, predicate_template/4, traits/3]).
:- use_module(bodies, [body_clause/4, residue_clause/4]).
:- use_module(code,
              [ add_clause/3, add_procedure/3, conjunction/2, entry_point/1, procedure_name/4, remove_code/2
              ]).
:- use_module(inlining, [code_at_state/4]).
:- use_module(overriding, [applies_code/4, derivation_code/7, implicit_origin/3]).
:- use_module(patterns, [call_pattern/3, pattern_call/4, pattern_guards/4]).
:- use_module(procedures, [call_code/7, procedure/7]).
:- use_module(recursion, [is_saturable/2]).
:- use_module(specialisation, [has_few_templates/2]).
:- use_module(subgoals, [table_goal/6]).

/** <module> Compiling on demand

Preparing a goal only analyses what it reaches. The last clause of each entry point (code.pl)
compiles the call that no other clause has matched, and tries again. So the first call of
fly(tweety) adds the procedure 'fly/1 +', all that it calls, and

    holds(7, State, closed, fly(X)) :-                  % 7 numbers fly/1
        ground(X), !,
        ( off_trunk(State, Last) -> true ; Last = State ),
        'fly/1 +'(X, State, Last).

derive/4 is the goal that is tabled. On the residual route it ignores negation within the component,
and so finds every atom that is possible; value/5 then gives its truth. See order.pl for modes.
*/

topdown_base:relation(prepared(_Body)).
topdown_base:relation(inline(_Predicate, _State, _Mode, _Atom, _Origin)).
topdown_base:relation(may_derive(_Predicate, _State, _Mode, _Atom, _Strategy)).
topdown_base:relation(derive_finally(_Predicate, _State, _Mode, _Atom)).

%!  prepare(+Base, +Predicate) is det.
%!  prepare_goal(+Base, +Body) is det.
%
%   Make sure that Predicate, or the body term of a goal, can be called.

prepare(Base, Predicate) :-
    (   analysed(Base, Predicate)
    ->  true
    ;   start_code(Base),
        analyse(Base, Predicate, New),
        forall(member(Each, New), note_certainty(Base, Each))
    ).

prepare_goal(Base, Body) :-
    compound_name_arity(Body, Name, _),
    (   Base:prepared(Name)
    ->  true
    ;   start_code(Base),
        body_literals(Base, Body, Literals),
        forall(( member(Literal, Literals), literal_atom(Literal, Atom), predicate(Base, Atom, Predicate) ),
               prepare(Base, Predicate)),
        add_clause(Base, goal, prepared(Name))
    ).

start_code(Base) :-
    (   register(Base, has_code, 1)
    ->  true
    ;   sig_atomic(( forall(fixed_clause(Base, Clause), assertz(Base:Clause)), set_register(Base, has_code, 1) ))
    ).

% The last two only give a table another name (subgoals.pl, eval/best.pl).
fixed_clause(Base, (Head :- compile_call(Base, Head), Head)) :-
    entry_point(Head).
fixed_clause(_, ( inline(Predicate, State, Mode, Atom, Origin) :-
                      implicit_rule(Predicate, Atom, Body),
                      body(Body, Predicate, State, Mode, Origin)
                )).
fixed_clause(_, (may_derive(Predicate, State, Mode, Atom, _) :- derive(Predicate, State, Mode, Atom))).
fixed_clause(_, (derive_finally(Predicate, State, Mode, Atom) :- derive(Predicate, State, Mode, Atom))).

% What is certain differs between strategies. So the tables of another one cannot serve this code.
note_certainty(Base, Predicate) :-
    (   (   has_property(Base, Predicate, needs_certainty)
        ;   hidden_role(Base, Predicate, aggregated),
            route(Base, Predicate, residual)
        )
    ->  set_register(Base, needs_certainty, 1),
        forall(register(Base, other_strategy, 1), throw(topdown_other_strategy))
    ;   true
    ).

%!  refresh_code(+Base) is det.
%!  forget_code(+Base) is det.
%
%   Drop the code that updates have outdated, or all. Tables stay valid.

refresh_code(Base) :-
    forall(take_change(Base, Predicate), forget(Base, Predicate)).

forget_code(Base) :-
    forall(analysed(Base, Predicate), forget(Base, Predicate)),
    forget_traits(Base, _),
    remove_code(Base, _).

forget(Base, Predicate) :-
    (   analysed(Base, Predicate)
    ->  forall(forget_analysis(Base, Predicate, Each), remove_code(Base, Each)),
        remove_code(Base, goal)
    ;   true
    ).

%!  compile_call(+Base, +Call) is det.
%
%   Add a clause for Call to its entry point.

compile_call(Base, Call) :-
    \+ \+ ( entry_clause(Call, Base, Owner, Clause) -> add_clause(Base, Owner, Clause) ; existence_error(code, Call) ).

entry_clause(body(Body, Owner, _, _, _), Base, Owner, Clause) :-
    body_clause(Base, Owner, Body, Clause).
entry_clause(residue(Body, Owner, _), Base, Owner, Clause) :-
    residue_clause(Base, Owner, Body, Clause).
entry_clause(applies(Predicate, _, _, _, _, _, _), Base, Predicate, (Entry :- !, Head)) :-
    Arguments = [Sign, State, Mode, Atom, Floor, Applied],
    Entry =.. [applies, Predicate|Arguments],
    procedure_name(Base, Predicate, [applies], Name),
    Head =.. [Name|Arguments],
    findall((Head :- Code),
            ( known_predicate(Base, Atom, Predicate),
              applies_code(Base, Predicate, applies(Sign, State, Mode, Atom, Floor, Applied), Way),
              code_at_state(Base, State-_, Way, Code)
            ),
            Clauses),
    add_procedure(Base, Predicate, Clauses).
entry_clause(holds(Predicate, _, Mode, Call), Base, Predicate, (holds(Predicate, State, Mode, General) :- Code)) :-
    (   general_code(Base, Predicate, State, Mode, General, Goal)
    ->  Guards = []
    ;   guarded_call(Call, Pattern, General, Atom, Guards),
        call_code(Base, Predicate, Mode, Pattern, question, call(Atom, State-Last, [], Plain), _),
        ( pattern_call(Pattern, _, _, []) -> Goal = (Plain -> true) ; Goal = Plain )
    ),
    selected(Base, State-Last, Guards, Goal, Code).
entry_clause(derive(Predicate, _, Mode, Call), Base, Predicate, (derive(Predicate, State, Mode, General) :- Code)) :-
    (   has_few_templates(Base, Predicate)
    ->  guarded_call(Call, Pattern, General, Atom, Guards),
        procedure(Base, Predicate, Mode, Pattern, tabled, call(Atom, State-Last, [], Derive), tabled(Kind)),
        pattern_call(Pattern, _, Inputs, _)
    ;   known_predicate(Base, Atom, Predicate),
        General-Guards-Kind-Inputs = Atom-[]-growing-unknown,
        indexed_code(Base, Predicate, State, Mode, Atom, Derive)
    ),
    table_code(Base, Predicate, State, Atom, Kind-Inputs, Derive, Goal),
    selected(Base, State-Last, Guards, Goal, Code).

guarded_call(Call, Pattern, General, Atom, Guards) :-
    call_pattern(Call, [], Pattern),
    pattern_guards(Pattern, General, Atom, Guards).

selected(Base, State-Last, Guards, Goal, (Select, Run)) :-
    append(Guards, [!], Goals),
    conjunction(Goals, Plain),
    code_at_state(Base, State-_, Plain, Select),
    code_at_state(Base, State-Last, Goal, Run).

% These predicates have one code for every pattern.
general_code(Base, Predicate, State, Mode, Atom, Code) :-
    known_predicate(Base, Atom, Predicate),
    component(Base, Predicate, Component),
    (   is_inline(Base, Predicate)
    ->  implicit_origin(Base, Predicate, Origin),
        Code = inline(Predicate, State, Mode, Atom, Origin)
    ;   has_property(Base, Predicate, keeps_best)
    ->  Code = ( key(Base, Component, State, Key), best(Base, Predicate, Key, Mode, Atom) )
    ;   route(Base, Predicate, residual),
        table_goal(Base, Predicate, Key, Mode, Atom, Derive),
        strategy(Base, Strategy),
        (   has_property(Base, Predicate, recursive)
        ->  Find = tabled(Base, Derive)
        ;   Find = cached(Base, Component, Key, call(Mode-Strategy, Atom), Derive)
        ),
        (   Strategy == wf
        ->  Code = ( key(Base, Component, State, Key),
                     ( ground(Atom) -> true ; Find ),
                     ( ground(Atom) -> value(Base, Predicate, Key, Atom, Value), Value \== false ; true )
                   )
        ;   Code = ( key(Base, Component, State, Key), Find )
        )
    ).

% A ground goal stops at its first proof. So where some rules may never end, the others are tried first.
indexed_code(Base, Predicate, State, Mode, Atom, Code) :-
    derivation_code(Base, Predicate, State, Mode, Atom, Body, Derive),
    findall(Ending, sure_to_end(Base, Predicate, Ending), Endings),
    (   Endings == []
    ->  Code = Derive
    ;   Code = ( ( ground(Atom), lists:member(Body, Endings) ; true ), Derive )
    ).

sure_to_end(Base, Predicate, Body) :-
    rewriting(Base, first_proof),
    traits(Base, Predicate, traits(_, infinite([]), _)),
    \+ hidden_role(Base, Predicate, _),
    (   Body = true
    ;   predicate_template(Base, Predicate, pos, Body),
        \+ \+ ( template(Base, Body, Head, _, _), body_ends(Base, Body, Head) )
    ).

% Only the calls and the answers that no measure bounds count as steps.
table_code(Base, Predicate, State, Atom, Kind-Inputs, Derive, Code) :-
    (   keeps_best(Base, Predicate, Position, Best)
    ->  Improves = improves(Base, State, Position, Best, Atom)
    ;   Improves = true
    ),
    (   has_property(Base, Predicate, builds)
    ->  ( Kind == growing -> Called = count_call(Base, Atom) ; Called = true ),
        ( memberchk(Kind, [linear, measured]) -> Found = true ; Found = count_answer(Base, Atom) )
    ;   Called-Found = true-true
    ),
    conjunction([Derive, Improves, Found], Rules),
    (   Inputs == [],
        is_saturable(Base, Predicate)
    ->  Code = ( saturated(Base, Predicate, State, Trie) -> trie_gen(Trie, Atom) ; Called, Rules )
    ;   Called \== true,
        is_saturable(Base, Predicate)
    ->  Code = ( runs_away(Base, Predicate, State, Atom, Trie) -> saturated_answer(Base, State, Trie, Atom) ; Rules )
    ;   Code = (Called, Rules)
    ).
