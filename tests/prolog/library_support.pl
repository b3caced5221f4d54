:- module(library_support, [base/2, chain/1, raises/3, why_lines/3]).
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
