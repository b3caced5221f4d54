/*  What only a hosted agent has.
*/

:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(topdown)).
:- use_module('../prolog/library_support').

stable(Semantics, Updates, KB) :-
    kb_create(KB, [semantics(Semantics)]),
    forall(member(Update, Updates), kb_update(KB, Update, _)).

:- begin_tests(hosted_commands).

test(text_alone_or_among_terms, History == [[1], [1, 2, 3]]) :-
    history(["p(1).", ["assert p(2) when p(1). % a comment", p(3)]], X, p(X), History).

test(text_cannot_swallow_the_data_after_it) :-
    kb_create(KB),
    raises(kb_update(KB, ["/* open", name('*/ admin. %')], _), syntax_error(_), "<update>:1:1"),
    kb_newest(KB, 0).

:- end_tests(hosted_commands).

:- begin_tests(hosted_semantics).

test(what_holds_in_every_model, Truths == [undefined, true]) :-
    findall(Truth,
            ( member(Semantics, [wf, refined]),
              stable(Semantics, [[(a :- not(b)), (b :- not(a)), (c :- a), (c :- b)]], KB),
              kb_truth(KB, c, Truth)
            ),
            Truths).

test(a_tautology_tells_dynamic_from_refined) :-
    Updates = [[a, not(a)], [(a :- a)]],
    stable(dynamic, Updates, Dynamic),
    kb_holds(Dynamic, a),
    stable(refined, Updates, Refined),
    raises(kb_holds(Refined, a), existence_error(model, refined), "state 2 has no refined model").

test(an_unknown_semantics) :-
    raises(kb_create(_, [semantics(stabel)]), domain_error(oneof(_), stabel), "refined").

test(an_explanation_names_its_model, Model == "in a model with p(1), and without q") :-
    stable(refined, [[(p(1) :- not(q)), (q :- not(p(1)))]], KB),
    why_lines(KB, p(_), [_, _, Third|_]),
    sub_string(Third, 3, _, 0, Model).

test(a_false_goal_is_explained, First == "r(A) is false at state 1: it holds in no refined model") :-
    stable(refined, [[(p :- not(q)), (q :- not(p))]], KB),
    why_lines(KB, r(_), [First|_]).

:- end_tests(hosted_semantics).

:- begin_tests(hosted_threads).

runaway :-
    kb_create(KB, [max_steps(1_000_000_000_000)]),
    kb_update(KB, [a, n(0), (n(Y) :- n(X), Y is X+1)], _),
    catch(( call_with_time_limit(0.05, kb_holds(KB, n(_))), fail ), time_limit_exceeded, true),
    kb_holds(KB, a).

test(a_time_limit_in_a_thread_of_the_agents_own) :-
    thread_create(runaway, Thread),
    thread_join(Thread).

:- end_tests(hosted_threads).

:- begin_tests(hosted_how).

policy(KB) :-
    base([[ (may(U) :- admin(U)), (may(U) :- staff(U), trained(U), not(banned(U))), banned(ann) ]], KB).

test(smallest_first, Proposals == [[admin(ann)], [not(banned(ann)), staff(ann), trained(ann)]]) :-
    policy(KB),
    findall(Proposal, kb_how(KB, may(ann), Proposal), Proposals),
    forall(member(Proposal, Proposals), kb_holds(KB, may(ann), given(1, Proposal))).

test(what_may_change_and_what_is_given, Proposals == [[not(banned(ann)), trained(ann)]]) :-
    policy(KB),
    findall(Proposal,
            kb_how(KB, may(ann), Proposal, [changing([banned/1, trained(_)]), at(given(1, [staff(ann)]))]),
            Proposals).

test(an_update_between_two_proposals_does_no_harm, Count == 2) :-
    policy(KB),
    aggregate_all(count, ( kb_how(KB, may(ann), Proposal), kb_update(KB, Proposal, _) ), Count),
    once(kb_how(KB, may(ann), [])).

test(it_is_refused_under_a_stable_semantics) :-
    stable(refined, [[a]], KB),
    raises(kb_how(KB, b, _), _, "wf").

:- end_tests(hosted_how).
