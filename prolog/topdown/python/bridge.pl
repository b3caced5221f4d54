:- module(topdown_bridge,
          [ ask_caller/2,               % +Question, -Answer
            call_python/2,              % +Request, -Reply
            hosted/0,
            shield/0
          ]).
:- set_module(base(system)).            % so that no operator of `user` changes how requests read
:- use_module('../language/flags', [usual_flag/2]).

/** <module> The Prolog end of the bridge to Python

Python calls exchange/3, host/3, agent/3, listen/3, interrupt/3, prepare/3 and
flush/3. Each takes a header string and a list of strings (unbound if there are
none), and gives a string. A _message_ is a job's number, a space and a request
or a reply. A reply is one quoted term without operators, after a `!` if it is
an exception.

Python loads service.pl and host.pl itself, so any module may import this one.
*/

:- public exchange/3, host/3, agent/3, connect/3, listen/3, interrupt/3, prepare/3, flush/3.
:- dynamic
    python/1,                           % while host.pl runs an agent: the foreign predicate to ask
    pipes/3,                            % Requests, Replies, and the longest reply that fits
    withdrawn/1.                        % the number of a job that must not begin

%!  exchange(+Message, ?Texts, -Reply) is det.
%!  host(+Message, ?Texts, -Reply) is det.
%!  agent(+Message, ?Texts, -Reply) is det.
%
%   Answer the request in Message: to the engine, to run an agent, or to run
%   one of the agent's own predicates on the thread that is waiting for Python.

exchange(Message, Texts, Reply) :-
    answer_message(exchange, Message, Texts, Reply).

host(Message, Texts, Reply) :-
    answer_message(host, Message, Texts, Reply).

agent(Message, Texts, Reply) :-
    answer_message(agent, Message, Texts, Reply).

entry(agent, topdown_definitions, topdown_last_agent).
entry(exchange, topdown_service, topdown_last_exchange).
entry(host, topdown_host, topdown_last_host).

answer_message(Entry, Message, Texts, Reply) :-
    once(sub_string(Message, Before, _, After, " ")),
    sub_string(Message, 0, Before, _, Digits),
    sub_string(Message, _, After, 0, Request),
    answer(Entry, Digits, Request, Texts, Reply).

%!  connect(+Requests, +Replies, +Digits) is det.
%!  listen(+Header, ?Texts, -Message) is det.
%
%   Answer the messages of the pipe Requests, until an empty line comes or a
%   reply is too long for the pipe Replies. topdown/engine/channels.py is the
%   other end.

connect(Requests, Replies, Digits) :-
    number_string(Longest, Digits),
    nb_setval(topdown_pause, pause(0, 0)),
    forall(( Stream = Requests ; Stream = Replies ),
           ( set_stream(Stream, encoding(utf8)), set_stream(Stream, record_position(false)) )),
    assertz(pipes(Requests, Replies, Longest)).

listen(_, _, Message) :-
    pipes(Requests, Replies, Longest),
    nb_getval(topdown_pause, Pause),
    repeat,
    read_string(Requests, " \n", "", _, Digits),
    (   Digits == ""
    ->  Message = ""
    ;   read_string(Requests, "\n", "", _, Request),
        answer(exchange, Digits, Request, _, Reply),
        string_length(Reply, Length),
        (   Length =< Longest
        ->  atomics_to_string([Digits, ' ', Reply, '\n'], Line),     % twice as fast as format/3
            write(Replies, Line),
            flush_output(Replies),
            linger(Requests, Pause),
            fail
        ;   atomics_to_string([Digits, ' ', Reply], Message)
        )
    ),
    !.

% Look for the next request for a moment, as channels.py does for its reply.
linger(Stream, Pause) :-
    Pause = pause(Left, Length),
    (   Left > 0
    ->  Fewer is Left-1,
        nb_setarg(1, Pause, Fewer)
    ;   between(0, 600, Look),
        wait_for_input([Stream], [_], 0)
    ->  Shorter is max(0, Length-sign(Look)),
        nb_setarg(2, Pause, Shorter)
    ;   Longer is min(2*Length+8, 250),
        nb_setarg(1, Pause, Longer),
        nb_setarg(2, Pause, Longer)
    ).

answer(Entry, Digits, Request, Texts, Reply) :-
    catch(reply(Entry, Digits, Request, Texts, Reply), Ball, true),
    (   var(Ball)
    ->  true
    ;   fault_text(Ball, Reply)
    ).

reply(Entry, Digits, Written, Texts, Text) :-
    entry(Entry, Server, LastBegun),
    number_string(Number, Digits),
    begin(LastBegun, Number),
    decode(Written, Term),
    (   var(Texts)
    ->  Request = Term
    ;   Request = request(Term, Texts)
    ),
    b_setval(topdown_request, armed(Number)),   % an exception disarms it too
    (   Server:serve(Request, Reply)
    ->  shield,
        encode(Reply, Text)
    ;   throw(error(failed(Term), _))
    ).

%   begin/2 and withdraw/2 each write before they read, so at least one sees the other.
%   A job that nobody waits for has the number 0, and cannot be withdrawn.

begin(_, 0) :-
    !.
begin(LastBegun, Number) :-
    set_flag(LastBegun, Number),
    (   withdrawn(Number)
    ->  retractall(withdrawn(Number)),
        throw(interrupted)
    ;   true
    ).

withdraw(LastBegun, Number) :-
    assertz(withdrawn(Number)),
    get_flag(LastBegun, Last),
    (   Last < Number
    ->  true
    ;   retractall(withdrawn(Number)),
        fail
    ).

%!  shield is det.
%
%   Let the present request run to its end, whatever interrupt comes. Call
%   it just before a change that the caller must hear of.

shield :-
    (   nb_current(topdown_request, Armed),
        Armed = armed(_)
    ->  nb_setarg(1, Armed, none)
    ;   true
    ).

%!  interrupt(+Header, ?Texts, -Reply) is det.
%
%   Header is job(Entry, Thread, Number). Withdraw that job if it has not
%   begun, or throw `interrupted` into it if it is still running. It is thrown
%   once, so that recovery is not cut short. A negative Number is any job.

interrupt(Header, _, Reply) :-
    decode(Header, job(Entry, Thread, Number)),
    entry(Entry, _, LastBegun),
    (   withdraw(LastBegun, Number)
    ->  Reply = "withdrawn"
    ;   Reply = "signalled",
        thread_signal(Thread, interrupt(Number))
    ).

interrupt(Number) :-
    (   nb_current(topdown_request, armed(Running)),
        integer(Running),
        ( Running =:= Number ; Number < 0 )
    ->  shield,
        throw(interrupted)
    ;   true
    ).

%!  ask_caller(+Question, -Answer) is semidet.
%
%   Answer is from the Python thread that made the present request.

ask_caller(Question, Answer) :-
    entry(exchange, _, LastBegun),
    get_flag(LastBegun, Number),
    encode(Question, Encoded),
    atomics_to_string([Number, ' ', Encoded], Message),
    foreign_asker(Ask),
    call(Ask, Message, Text),
    (   Text == "interrupted"
    ->  shield,
        throw(interrupted)
    ;   decode(Text, Answer)
    ).

foreign_asker(foreign_ask_caller).      % runtime.py defines it

%!  prepare(+Header, ?Texts, -Reply) is det.
%
%   Give this thread the usual flags. It inherited those of the program that
%   started Prolog.

prepare(_, _, "") :-
    forall(usual_flag(Flag, Value), set_prolog_flag(Flag, Value)),
    set_prolog_flag(debug, false),
    set_prolog_flag(debug_on_error, false),
    set_prolog_flag(float_format, '').

%!  flush(+Header, ?Texts, -Reply) is det.
%
%   Write out what Prolog has buffered. The process ends without halt/1.

flush(_, _, "") :-
    forall(stream_property(Stream, output),
           catch(flush_output(Stream), _, true)).

%!  hosted is semidet.
%
%   True while Python runs an agent, so that call_python/2 has an answer.

hosted :-
    python(_),
    !.

%!  call_python(+Request, -Reply) is semidet.
%
%   Reply is the hosting process's answer to Request. Any thread may ask.
%
%   @error existence_error(python_host, Request) unless hosted/0.
%   @error python_error(Class, Message) if Python raised an exception.

call_python(Request, Reply) :-
    (   python(Foreign)
    ->  encode(Request, Question),
        call(Foreign, Question, Answer),
        decode(Answer, Outcome),
        outcome(Outcome, Reply)
    ;   throw(error(existence_error(python_host, Request), _))
    ).

outcome(reply(Reply), Reply).
outcome(raised(Class, Message), _) :-
    throw(error(python_error(Class, Message), _)).

decode(Text, Term) :-
    term_string(Term, Text, [module(topdown_bridge), double_quotes(string), var_prefix(false)]).

encode(Term, Text) :-
    (   acyclic_term(Term)
    ->  format(string(Text), '~W',
               [ Term,
                 [ quoted(true), ignore_ops(true), numbervars(false), attributes(ignore),
                   character_escapes(true), module(topdown_bridge)
                 ]
               ])
    ;   throw(error(type_error(acyclic_term, Term), _))
    ).

fault_text(Ball, Text) :-
    without_stack(Ball, Fault),
    abridged(Fault, 200, Abridged, 20000, _),
    encode(Abridged, Encoded),
    string_concat("!", Encoded, Text).

without_stack(error(Formal, Context), error(Formal, _)) :-
    (   subsumes_term(resource_error(_), Formal),
        \+ subsumes_term(topdown(_), Context)
    ;   subsumes_term(context(prolog_stack(_), _), Context)
    ),
    !.
without_stack(Ball, Ball).

%   abridged(+Term, +Depth, -Abridged, +Budget0, -Budget) is det.
%
%   A finite copy that Python can decode. Blobs become their text, and what
%   lies beyond the depth or the budget of subterms becomes `...`.

abridged(Term, _, Term, Budget, Budget) :-
    (   var(Term)
    ;   Term == []
    ;   atom(Term)
    ;   string(Term)
    ;   number(Term)
    ),
    !.
abridged(Term, _, Text, Budget, Budget) :-
    atomic(Term),
    !,
    format(string(Text), '~w', [Term]).
abridged(Term, Depth, '...', Budget, Budget) :-
    compound_name_arity(Term, _, Arity),
    (   Depth =:= 0
    ;   Arity > Budget
    ),
    !.
abridged([Head0|Tail0], Depth, [Head|Tail], Budget0, Budget) :-
    !,
    Budget1 is Budget0 - 2,
    Inner is Depth - 1,
    abridged(Head0, Inner, Head, Budget1, Budget2),
    abridged(Tail0, Depth, Tail, Budget2, Budget).
abridged(Term, Depth, Abridged, Budget0, Budget) :-
    compound_name_arguments(Term, Name0, Arguments0),
    length(Arguments0, Arity),
    Budget1 is Budget0 - Arity,
    Inner is Depth - 1,
    format(atom(Name), '~w', [Name0]),  % a dict's name is a reserved symbol
    abridged_all(Arguments0, Inner, Arguments, Budget1, Budget),
    compound_name_arguments(Abridged, Name, Arguments).

abridged_all([], _, [], Budget, Budget).
abridged_all([Term|Terms], Depth, [Abridged|More], Budget0, Budget) :-
    abridged(Term, Depth, Abridged, Budget0, Budget1),
    abridged_all(Terms, Depth, More, Budget1, Budget).
