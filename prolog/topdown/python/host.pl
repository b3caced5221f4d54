:- module(topdown_host, []).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(bridge, []).

/** <module> Running a user's agent inside a Python process

The agent has a thread of its own, and reports its outcome to a queue. The
flag `topdown_agent` names that queue. Threads inherit flags, so halt/1 on any
thread of the agent ends the agent and leaves the process alone.

A thread is ended by parking it for good. Since SWI-Prolog 9.3.13, thread_exit/1
throws unwind(...), on which the agent's catch-alls would run on.
*/

:- public serve/2.
:- dynamic parked/1.
:- thread_local syntax_error/1, load_error/0, loading/0, entered/0, finished/0.
:- create_prolog_flag(topdown_agent, none, [type(term), keep(true)]).

%   The predicates that hosting.py defines in the bridge's module.

foreign(ask, ask_python).
foreign(enter, enter_thread).

%!  serve(+Request, -Outcome) is det.
%
%   Request is request(agent, [File|Arguments]). Outcome is an exit status,
%   `no_main`, or a list of syntax errors, each [File, Line, Column, Message].

serve(request(agent, Strings), Outcome) :-
    findall(Atom, (member(String, Strings), atom_string(Atom, String)), [File|Arguments]),
    furnish,
    message_queue_create(Queue),
    setup_call_cleanup(start(Queue, File, Arguments, Thread),
                       thread_get_message(Queue, Outcome),
                       stop(Thread)).

furnish :-
    module_property(topdown_host, file(Here)),
    file_directory_name(Here, Folder),
    file_directory_name(Folder, Modules),
    file_directory_name(Modules, Library),
    forall(( clause(user:file_search_path(library, Known), true, Clause), Known == Library ),
           erase(Clause)),              % retractall/1 would take the system's rules, whose heads unify
    asserta(user:file_search_path(library, Library)),
    wrap_predicate(system:halt(Status), topdown, Halt, topdown_host:halt_agent(Status, Halt)),
    wrap_predicate(system:sleep(Seconds), topdown, Sleep, topdown_host:wait(Seconds, Sleep)),
    forall(member(Stream, [user_input, user_output, user_error]),
           set_stream(Stream, encoding(utf8))).

start(Queue, File, Arguments, Thread) :-
    assertz(topdown_bridge:python(topdown_host:ask)),
    thread_create(agent(Queue, File, Arguments), Thread,
                  [ c_stack(268_435_456),
                    at_exit(thread_send_message(Queue, 1))  % heard only if it ends without a word
                  ]).

stop(Thread) :-
    catch(thread_signal(Thread, park), error(_, _), true),
    ignore(( between(1, 100, _),
             \+ ( thread_property(Thread, status(running)), \+ parked(Thread), sleep(0.005) )
           )),
    thread_detach(Thread),
    retractall(topdown_bridge:python(_)),
    topdown_bridge:flush(_, _, _).

park :-
    (   finished
    ->  true
    ;   thread_self(Thread),
        assertz(parked(Thread)),
        message_queue_create(Silent),
        thread_get_message(Silent, _)
    ).

:- public ask/2, halt_agent/2, wait/2.

% Python keeps the process's signals, so a time limit can strike only between two short sleeps.
wait(Seconds, Sleep) :-
    must_be(number, Seconds),
    (   Seconds =< 0.02
    ->  call(Sleep)
    ;   get_time(Start),
        repeat,
        get_time(Now),
        Slice is min(0.02, Start+Seconds-Now),
        sleep(Slice),
        Slice < 0.02,
        !
    ).

ask(Question, Answer) :-
    enter,
    foreign(ask, Ask),
    call(topdown_bridge:Ask, Question, Answer).

enter :-
    (   entered
    ->  true
    ;   foreign(enter, Enter),
        call(topdown_bridge:Enter, "", _),
        assertz(entered)
    ).

halt_agent(Status, Halt) :-
    current_prolog_flag(topdown_agent, Queue),
    (   Queue == none
    ->  call(Halt)
    ;   must_be(integer, Status),
        thread_send_message(Queue, Status),
        park
    ).

agent(Queue, File, Arguments) :-
    enter,
    set_prolog_flag(topdown_agent, Queue),
    set_prolog_flag(argv, Arguments),
    set_prolog_flag(message_context, []),      % no thread number on each line of a message
    catch(outcome(File, Arguments, Outcome), Error, uncaught(Error, Outcome)),
    assertz(finished),
    thread_send_message(Queue, Outcome).

outcome(File, Arguments, Outcome) :-
    load(File),
    findall(Error, syntax_error(Error), Errors),
    (   Errors \== []
    ->  Outcome = Errors
    ;   load_error
    ->  Outcome = 2
    ;   main_goal(File, Arguments, Main)
    ->  run(Main, Outcome)
    ;   Outcome = no_main
    ).

run(Main, 0) :-
    call(Main),
    !.
run(_, 1) :-
    print_message(error, format("the agent's main failed", [])).

uncaught(unwind(_), 1) :-               % thread_exit/1 or abort/0, which is thrown on
    !.
uncaught(Error, Status) :-
    (   subsumes_term(error(_, context(topdown_host:_, _)), Error)   % main's last call, seen from here
    ->  Error = error(Formal, _),
        print_message(error, error(Formal, _))
    ;   Error = error(_, _)
    ->  print_message(error, Error)
    ;   print_message(error, format("the agent's main threw ~q", [Error]))
    ),
    (   subsumes_term(error(resource_error(_), _), Error)
    ->  Status = 3
    ;   Status = 2
    ).

%   From a stream, so that nothing in the path is taken for a pattern or an extension.

load(File) :-
    setup_call_cleanup(( open(File, read, In, [encoding(utf8), bom(true)]), assertz(loading) ),
                       load_files(user:File, [stream(In)]),
                       ( retractall(loading), close(In) )).

main_goal(File, Arguments, Module:Main) :-
    (   source_file_property(File, module(Module))
    ;   Module = user
    ),
    member(Main, [main, main(Arguments)]),
    current_predicate(_, Module:Main),
    \+ predicate_property(Module:Main, imported_from(prolog_main)),
    !.

:- multifile user:message_hook/3, user:term_expansion/2, prolog:error_message//1.
:- dynamic user:message_hook/3, user:term_expansion/2.

user:message_hook(Message, error, _) :-
    loading,
    (   syntax_place(Message, Error)
    ->  assertz(syntax_error(Error))
    ;   assertz(load_error),
        fail
    ).

% It would run main a second time, and before the file is known to be sound.
user:term_expansion((:- Directive), []) :-
    loading,
    memberchk(Directive, [initialization(main), initialization(main, main)]).

syntax_place(error(syntax_error(Cause), Place), [File, Line, Column, Message]) :-
    (   Place = file(File, Line, Column, _)
    ;   Place = stream(_, Line, Column, _),
        source_location(File, _)
    ),
    !,
    syntax_message(Cause, Message).

syntax_message(Cause, Message) :-
    phrase(prolog:translate_message(error(syntax_error(Cause), _)), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    normalize_space(string(Spaced), Text),
    string_lower(Spaced, Message).

prolog:error_message(python_error(_Class, Message)) -->
    [ '~w'-[Message] ].
