:- module(library_support, [base/2, chain/1, history/4, raises/3, reopened/2, why_lines/3, with_tables/1]).
:- use_module(library(topdown)).

%!  base(+Updates, -KB) is det.

base(Updates, KB) :-
    kb_create(KB),
    forall(member(Update, Updates), kb_update(KB, Update, _)).

%!  chain(-KB) is det.
%
%   A left-recursive path/2 over a cycle of 1, 2 and 3.

chain(KB) :-
    base([[ edge(1, 2), edge(2, 3), edge(3, 1),
            (path(X, Y) :- edge(X, Y)), (path(X, Z) :- path(X, Y), edge(Y, Z))
          ]], KB).

%!  with_tables(-KB) is det.
%
%   As chain/1, once this thread has tables for it. Linear recursion needs none.

with_tables(KB) :-
    chain(KB),
    kb_update(KB, [(path(X, Z) :- back(Y, X), back(Z, Y)), (back(Y, X) :- path(X, Y))], _),
    once(kb_holds(KB, path(1, _))).

%!  history(+Updates, ?Template, +Goal, -History) is det.
%
%   History has the list of Goal's answers at each state.

history(Updates, Template, Goal, History) :-
    base(Updates, KB),
    kb_newest(KB, Newest),
    findall(Answers, ( between(1, Newest, At), findall(Template, kb_holds(KB, Goal, At), Answers) ), History).

%!  reopened(+KB, -Copy) is det.

reopened(KB, Copy) :-
    tmp_file(export, File),
    kb_save(KB, File),
    call_cleanup(kb_load(File, Copy), delete_file(File)).

%!  raises(:Goal, +Formal, +Words) is semidet.
%
%   Goal raises an error with that Formal, whose message has the Words.

:- meta_predicate raises(0, +, +).

raises(Goal, Formal, Words) :-
    catch(( Goal, fail ), Error, true),
    Error = error(Formal, _),
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    once(sub_string(Text, _, _, _, Words)).

%!  why_lines(+KB, +Goal, -Lines) is det.

why_lines(KB, Goal, Lines) :-
    kb_why(KB, Goal, Explanation),
    with_output_to(string(Text), kb_print_why(Explanation)),
    string_lines(Text, Lines).
