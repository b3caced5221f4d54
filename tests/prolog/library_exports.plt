/*  kb_load/2. The fixtures are what each version of the format looks like, and are never written again.
*/

:- use_module(library(plunit)).
:- use_module(library(topdown)).
:- use_module(library_support).

:- prolog_load_context(directory, Here),
   directory_file_path(Here, '../fixtures', Fixtures),
   assertz(user:file_search_path(fixture, Fixtures)).

load_text(Text, KB) :-
    tmp_file_stream(utf8, File, Stream),
    call_cleanup(( write(Stream, Text), close(Stream), kb_load(File, KB) ), delete_file(File)).

load_state(Items, KB) :-
    format(string(Text), 'topdown_export(1).~nstate(1, []).~nfile(f).~n~w~nend_of_export.~n', [Items]),
    load_text(Text, KB).

:- begin_tests(library_fixtures).

%   holds(File, State, Template, Goal, Answers)

holds('exported-1', base, X, bird(X), []).
holds('exported-1', 2, X, fly(X), [pingu, tweety]).
holds('exported-1', 2, X-Y, heavier(X, Y), [pingu-tweety]).
holds('exported-1', 2, X, alarm(X), [smoke]).
holds('exported-1', 2, X, -open(X), [door]).
holds('exported-1', penguins, X, alarm(X), []).
holds('exported-1', penguins, X, fly(X), [tweety]).
holds('exported-1', 4, X, fly(X), [pingu]).
holds('exported-1', 4, X, awake(X), [pingu, tweety]).
holds('exported-1', 4, X, fed(X), [pingu, rex, tweety]).
holds('exported-1', 4, yes, not(tie), [yes]).
holds('exported-1', 5, X, fly(X), []).
holds('exported-1', 5, X, awake(X), [pingu, rex, tweety]).
holds('exported-1', 5, X, fed(X), [pingu, tweety]).
holds('exported-1', 'what if', X, fly(X), [pingu, tweety]).
holds('exported-1', joint, X, (open(X), not(-open(X))), [door]).
holds('exported-1', joint, X, fed(X), [pingu, tweety]).
holds('exported-1', 1, [A, B, C, D, E, F, G, H, I], odd(A, B, C, D, E, F, G, H, H, I),
      [['it''s', 'Zo\xE9\', [1, -2.5e-7|t], [], '[]', :(a, b-c), 100000000000000000000, -(1), 'a\nb']]).
holds('exported-1-lups', 1, yes, (light, not(tick)), [yes]).
holds('exported-1-lups', 2, yes, (not(light), knock, tick), [yes]).
holds('exported-1-lups', 3, yes, (flash, not(knock), not(tick)), [yes]).
holds('exported-1-revision', 1, yes, (in(a), out(b)), [yes]).
holds('exported-1-revision', 2, yes, (out(a), b), [yes]).
holds('exported-2', start, X-N, cost(X, N), [a-0, b-2, c-3]).
holds('exported-2', start, N-S, (waiting(N), size(S)), [3-many]).
holds('exported-2', '2024-01-31', N-S, (waiting(N), size(S)), [2-few]).
holds('exported-2', '2024-02-01T07:29:00Z', X, sent(X), []).
holds('exported-2', 2, X, (beep, awake, not(done), ready(X)), [p1, p3]).
holds('exported-2', 2, X, kept(X), [p2]).
holds('exported-2', joint, N-X, (waiting(N), at(X), not(beep)), [1-0]).
holds('exported-2', joint, X, last([a], X), []).

test(answers, [forall(holds(File, State, Template, Goal, Expected)), Found == Expected]) :-
    kb_load(fixture(File), KB),
    findall(Template, kb_holds(KB, Goal, State), Found).

test(a_contradiction_lasts_one_state, Truth == contradictory) :-
    kb_load(fixture('exported-1'), KB),
    kb_truth(KB, tie, penguins, Truth).

test(a_commands_terms_join_the_domain, Added == [north]) :-
    kb_load(fixture('exported-1'), KB),
    findall(X, kb_holds(KB, unknown(X), 3), Before),
    findall(X, kb_holds(KB, unknown(X), 4), After),
    subtract(After, Before, Added).

test(updates_keep_to_the_directives_and_limits) :-
    kb_load(fixture('exported-1'), KB),
    kb_update(KB, [alarm(fire), bird(zed)], 8),
    kb_holds(KB, (alarm(fire), awake(zed))),
    kb_update(KB, [], _),
    \+ kb_holds(KB, alarm(_)),
    Large is 10^60,
    raises(kb_update(KB, [p(Large)], _), resource_error(digits), "digits").

test(an_update_ends_the_events_of_the_original_lups) :-
    kb_load(fixture('exported-1-lups'), KB),
    kb_update(KB, [], _),
    kb_holds(KB, not(flash)),
    kb_update(KB, [flash], _, [after(2)]),
    kb_holds(KB, (flash, light, not(knock))),
    kb_update(KB, [], _),
    kb_holds(KB, not(flash)).

test(commands_and_declarations_go_on_in_version_2, At-Ready-Heavy == [1]-[p1, p3]-[p2]) :-
    kb_load(fixture('exported-2'), KB),
    kb_update(KB, [smoke], _, [after(2)]),
    kb_update(KB, [], _),
    findall(X, kb_holds(KB, at(X)), At),
    findall(X, kb_holds(KB, ready(X)), Ready),
    kb_why(KB, alarm, explanation(false, [_, step(_, alarm, false, [reason(cancelled, _, _)])|_], _)),
    raises(kb_holds(KB, heavy(_)), existence_error(external, _), "weight"),
    kb_define(KB, weight(+, -), [P, W]>>memberchk(P-W, [p1-5, p2-50]), []),
    findall(X, kb_holds(KB, heavy(X)), Heavy).

test(saved_again, [forall(holds(File, State, Template, Goal, Expected)), Found == Expected]) :-
    kb_load(fixture(File), Old),
    reopened(Old, KB),
    findall(Template, kb_holds(KB, Goal, State), Found).

test(explanations_name_the_original_places) :-
    kb_load(fixture('exported-1'), KB),
    why_lines(KB, (open(door), not(asleep(rex))), Lines),
    forall(member(Words, [ "open(door) is a fact  [other file.dlp:2, state 6",
                           "the event `asleep(rex)`  [birds.dlp:23, state 4",
                           "asserted by `assert event asleep(rex)`"
                         ]),
           assertion(( member(Line, Lines), sub_string(Line, _, _, _, Words) ))).

:- end_tests(library_fixtures).

:- begin_tests(library_export_safety).

:- dynamic user:ran/0.

misplaced(":- assertz(user:ran).").
misplaced("?- assertz(user:ran).").
misplaced(":- initialization(assertz(user:ran)).").
misplaced("user:term_expansion(_, ran).").
misplaced("rule(p({|string(X)||text|}), 1).").
misplaced("rule(a, assertz(user:ran)).").
misplaced("change(assertz(user:ran), a, 1, []).").
misplaced("change(assert, a, 1, [assertz(user:ran)]).").
misplaced("change(reinstate(1), a, 1, []).").
misplaced("state(5, []).").
misplaced("drop_conflicts.").
misplaced("command(0, assertz(user:ran), 1, text).").
misplaced("declare(external(shell, [x]), 1).").
misplaced("functional(p, 1).").
misplaced("X.").
misplaced("end_of_export. :- assertz(user:ran).").

test(what_is_not_of_the_format_is_refused_at_its_line, forall(misplaced(Items))) :-
    raises(load_state(Items, _), domain_error(export_term, _), ":4: "),
    \+ user:ran.

test(a_persistent_command_must_be_one, forall(member(Command, ["command(1, 1, [])", "command(1, 0, [])", "_"]))) :-
    format(string(Items), 'command(0, when(assert(a), b), 1, text). persistent([~w]).', [Command]),
    raises(load_state(Items, _), domain_error(export_term, persistent(_)), "does not belong").

test(in_version_1_forall_is_a_name_like_any_other, Truths == [false, true]) :-
    load_text("topdown_export(1). state(1, []). rule((a :- forall(1, 2)), 1).
               state(2, []). rule(forall(1, 2), 2). end_of_export.", KB),
    findall(Truth, ( member(State, [1, 2]), kb_truth(KB, a, State, Truth) ), Truths).

test(a_rule_cannot_name_a_module, forall(member(Rule, ["user:ran", "(a :- user:assertz(ran))"]))) :-
    format(string(Items), 'rule(~w, 1).', [Rule]),
    load_state(Items, KB),
    kb_truth(KB, a, false),
    \+ user:ran.

test(rules_are_data) :-
    load_state("declare(dynamic(assertz, 1), 1). declare(dynamic(call, 1), 1). \c
                rule((a :- assertz(ran)), 1). rule((b :- call(halt)), 2). rule(halt, 3).", KB),
    kb_holds(KB, (not(a), not(b), halt)),
    \+ user:ran.

test(arithmetic_is_pure) :-
    raises(load_state("rule((a(X) :- X is cputime+random(9)), 1).", _), type_error(evaluable, _), ":4: ").

test(no_control_character_reaches_the_terminal) :-
    load_state("file('\\e[2J'). change(assert, a('\\e[2J'), 1, [command('\\e[2J')]).", KB),
    why_lines(KB, a(_), Lines),
    \+ ( member(Line, Lines), sub_string(Line, _, _, _, "\e") ).

test(other_files, forall(member(Text-Formal-Words,
        [ ""-domain_error(export_header, _)-"topdown translate",
          "sleep :- not(tv_on)."-domain_error(export_header, _)-"not an exported",
          "#state.\nsleep :- not tv_on."-domain_error(export_header, _)-"not an exported",
          "topdown_export(4). new format"-domain_error(export_version, 4)-"upgrade",
          "topdown_export(1). state(1, [])."-domain_error(export_term, end_of_file)-"cut short",
          "topdown_export(1).\nstate(1, [after([4])])."-existence_error(state, 4)-":2: ",
          "topdown_export(1).\nstate(1 []).\n"-syntax_error(_)-":2:"
        ]))) :-
    raises(load_text(Text, _), Formal, Words).

test(no_file) :-
    raises(kb_load('no such export', _), existence_error(source_sink, _), "no such export").

test(a_refused_file_leaves_no_knowledge_base, After == Before) :-
    aggregate_all(count, topdown_base:home(_, _), Before),
    raises(load_state("rule(a, 1). oops.", _), _, "oops"),
    aggregate_all(count, topdown_base:home(_, _), After).

:- end_tests(library_export_safety).
