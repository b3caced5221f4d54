/*  Exports from before whole numbers were one term, a bare date was a date, and a lone variable meant "for no value".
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

test(its_bare_dates_are_dates, Found == [[ann], [bo], ['2024-01-15'], [1985]]) :-
    source_file(user:fixtures_are_near, Here),
    absolute_file_name('../fixtures/exported-2-dates.pl', File, [relative_to(Here)]),
    kb_load(File, KB),
    findall(Values,
            ( member(Goal, [joined(X, 2024-01-15), early(X), joined(ann, X), year(X)]),
              findall(X, kb_holds(KB, Goal), Values)
            ),
            Found).

:- end_tests(older_exports).
