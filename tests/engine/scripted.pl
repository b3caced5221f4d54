:- module(scripted, []).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).

/** <module> Lets the runtime's tests run any goal as a request

`run(Text)` answers with the goal's variable `Result`. `request(echo(_), Texts)`
answers with the texts. The service sees every other request.
*/

:- wrap_predicate(topdown_service:serve(Request, Reply), scripted, Serve,
                  scripted:serve(Request, Reply, Serve)).

serve(request(echo(_), Texts), Texts, _) :-
    !.
serve(run(Text), Result, _) :-
    !,
    term_string(Goal, Text, [variable_names(Names)]),
    ignore(memberchk('Result'=Result, Names)),
    user:Goal.
serve(_, _, Serve) :-
    call(Serve).
