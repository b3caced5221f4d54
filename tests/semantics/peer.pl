/*  Reads terms ask(Module, Program, Goal), and prints a line of JSON for each: the answers in plain Prolog,
    or null if they are large, take long to find, or need a list of negative length.
*/

:- initialization(main, main).

main(_) :-
    read(Request),
    (   Request = ask(Module, Program, Text)
    ->  setup_call_cleanup(open_string(Program, In),
                           ( style_check(-singleton), Module:load_files(Module, [stream(In), silent(true)]) ),
                           close(In)),
        term_string(Goal, Text),
        term_variables(Goal, Variables),
        (   catch(call_with_inference_limit(findall(Variables, Module:Goal, Rows), 20_000, Outcome),
                  error(domain_error(_, _), _), fail),
            Outcome \== inference_limit_exceeded,
            term_size(Rows, Size),
            Size < 20_000
        ->  maplist([Row, String]>>format(string(String), '~w', [Row]), Rows, Strings),
            writeq(Strings)
        ;   write(null)
        ),
        nl,
        main(_)
    ;   true
    ).
