:- module(topdown_flags,
          [ usual_flag/2,               % ?Flag, ?Value
            with_usual_flags/1,         % :Goal
            load_engine/1               % :Files
          ]).

/** <module> The flags that the engine is written for

These flags belong to a thread, so setting them for one call is seen by no
other goal of the program.
*/

:- meta_predicate
    with_usual_flags(0),
    load_engine(:).

%!  usual_flag(?Flag, ?Value) is nondet.

usual_flag(allow_variable_name_as_functor, false).
usual_flag(char_conversion, false).
usual_flag(float_overflow, error).
usual_flag(float_rounding, to_nearest).
usual_flag(float_undefined, error).
usual_flag(float_zero_div, error).
usual_flag(iso, false).
usual_flag(max_answers_for_subgoal, infinite).
usual_flag(max_table_answer_size, infinite).
usual_flag(max_table_subgoal_size, infinite).
usual_flag(occurs_check, false).
usual_flag(prefer_rationals, false).

loading_flag(optimise, true).
loading_flag(table_incremental, false).
loading_flag(table_shared, false).
loading_flag(table_subsumptive, false).
loading_flag(Flag, Value) :-
    usual_flag(Flag, Value).

%!  with_usual_flags(:Goal) is semidet.
%
%   Run Goal once under the usual flags, and then restore the caller's.

with_usual_flags(Goal) :-
    (   \+ ( usual_flag(Flag, Usual), current_prolog_flag(Flag, Value), Value \== Usual )
    ->  once(Goal)
    ;   with_flags(usual_flag, Goal)
    ).

%!  load_engine(:Files) is det.
%
%   Load Files optimised, whatever the flags are, and import nothing.

load_engine(Files) :-
    with_flags(loading_flag, load_files(Files, [if(not_loaded), imports([])])).

with_flags(Wanted, Goal) :-
    findall(Flag-Old-New, differs(Wanted, Flag, Old, New), Changes),
    with_changes(Changes, Goal).

differs(Wanted, Flag, Old, New) :-
    call(Wanted, Flag, New),
    current_prolog_flag(Flag, Old),
    Old \== New.

with_changes([], Goal) :-
    once(Goal).
with_changes([Flag-Old-New|Changes], Goal) :-
    setup_call_cleanup(set_prolog_flag(Flag, New),
                       with_changes(Changes, Goal),
                       set_prolog_flag(Flag, Old)).

% A timeout that lands while a file is autoloaded would leave it half loaded for the rest of the
% process. So signals wait while the engine, or a library that it may call, autoloads.
:- multifile user:exception/3.

user:exception(undefined_predicate, Module:Name/Arity, retry) :-
    \+ nb_current(topdown_autoloading, true),
    once(( sub_atom(Module, 0, _, _, topdown) ; module_property(Module, class(library)) )),
    functor(Head, Name, Arity),
    \+ \+ ( b_setval(topdown_autoloading, true), sig_atomic(predicate_property(Module:Head, defined)) ).

% SWI-Prolog compiles the argument of these three anew at each call, unless they are
% written out. library(apply_macros) would also do that to the agent's own modules.
:- multifile system:goal_expansion/2.

control(forall(Condition, Action), \+ ( Condition, \+ Action )).
control(once(Goal), ( Goal -> true )).
control(ignore(Goal), ( Goal -> true ; true )).

system:goal_expansion(Goal, Control) :-
    control(Goal, Control),
    prolog_load_context(module, Module),
    sub_atom(Module, 0, _, _, topdown_).
