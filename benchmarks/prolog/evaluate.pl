/*  Times a workload's goal in plain Prolog, loading aside: swipl evaluate.pl FOLDER

    The first line of output has the time, and each other an answer.
*/

:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(prolog_code)).
:- use_module(library(readutil)).

:- initialization(main, main).

main([Folder]) :-
    directory_file_path(Folder, 'floor.pl', File),
    directory_file_path(Folder, 'goals.txt', Goals),
    read_file_to_string(Goals, Text, []),
    term_string(Goal, Text),
    term_variables(Goal, Variables),
    comma_list(Answer, Variables),
    load_files(program:File, [optimise(true)]),
    get_time(Start),
    findall(Answer, program:Goal, Answers),
    get_time(End),
    Seconds is End-Start,
    format('{"seconds": ~9f}~n', [Seconds]),
    forall(member(Answer, Answers), writeln(Answer)).
