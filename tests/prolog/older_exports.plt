/*  An export from before whole numbers were one term, and before a lone variable meant "for no value".
*/

:- use_module(library(plunit)).
:- use_module(library(topdown)).

fixtures_are_near.

:- begin_tests(older_exports).

test(it_is_read_as_its_rules_would_be_today, Found == [[al, cy], [al, cy], [10]]) :-
    source_file(user:fixtures_are_near, Here),
    absolute_file_name('../fixtures/exported-2-lone.pl', File, [relative_to(Here)]),
    kb_load(File, KB),
    kb_update(KB, [], _),
    findall(Values,
            ( member(Goal, [may(X), ok(X), price(a, X)]), findall(X, kb_holds(KB, Goal), Values) ),
            Found).

:- end_tests(older_exports).
