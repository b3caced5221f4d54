:- module(topdown_exports,
          [ load_export/2               % +File, -KB
          ]).
:- use_module(library(error), [domain_error/2]).
:- use_module('../store/base', [set_register/3, with_base/3]).
:- use_module('../store/lanes', [newest/2]).
:- use_module('../store/times', [set_time/3]).
:- use_module('../update/commit', [commit/6]).
:- use_module(data, [with_dates/2]).
:- use_module(export_files, [is_private/1]).
:- use_module(export_items, [apply_notes/4, apply_setting/3, state_item/6]).
:- use_module(local, [local/1]).
:- use_module(local_updates, [resolve_parents/3]).
:- use_module(export_syntax, []).
:- use_module(options, [update_options/2]).
:- set_prolog_flag(optimise, true).

/** <module> Reading an exported knowledge base

saving.pl writes the format, and docs/exports.md lists its terms. Version 2
only adds terms to version 1, and both have a bare date as a subtraction. The file
may be a stranger's: every term is checked (export_items.pl), and none is called.
*/

%!  load_export(+File, -KB) is det.

load_export(File, KB) :-
    absolute_file_name(File, Path, [access(read), extensions(['', pl])]),
    setup_call_cleanup(open(Path, read, Stream, [encoding(utf8), bom(true)]),
                       load_stream(Path, Stream, KB),
                       close(Stream)).

load_stream(Path, Stream, KB) :-
    Reader = reader(Stream, Base, 0, 1, none),
    setup_call_catcher_cleanup(
        local(create(wf, [], KB)),
        catch(with_base(KB, Base, ( note_privacy(Path, Base), read_export(Reader) )),
              error(Formal, Context), misread(Formal, Context, Path, Reader)),
        Outcome,
        ( Outcome == exit -> true ; local(destroy(KB)) )),
    local(review(KB)).

note_privacy(Path, Base) :-
    (   is_private(Path)
    ->  set_register(Base, private, 1)
    ;   true
    ).

misread(Formal, Context, Path, Reader) :-
    (   subsumes_term(syntax_error(_)-file(_, _, _, _), Formal-Context)
    ->  throw(error(Formal, Context))
    ;   arg(4, Reader, Line),
        throw(error(Formal, topdown(file(Path, Line))))
    ).

read_export(Reader) :-
    catch(next(Reader, Header, _), error(syntax_error(_), _), Header = unreadable),
    (   Header = topdown_export(Version)
    ->  (   ( Version == 1 ; Version == 2 ; Version == 3 )
        ->  nb_setarg(5, Reader, Version)
        ;   domain_error(export_version, Version)
        )
    ;   domain_error(export_header, Header)
    ),
    settings(Reader, First),
    states(First, Reader),
    next(Reader, Last, _),
    expected(Last == end_of_file, Last).

% Quasi quotations would run their parser, unless they are asked for.
next(Reader, Term, Names) :-
    arg(1, Reader, Stream),
    read_term(Stream, Read,
              [ module(topdown_export_syntax), variable_names(Names), quasi_quotations(Quotations),
                double_quotes(string), var_prefix(false)
              ]),
    line_count(Stream, Line),
    nb_setarg(4, Reader, Line),
    (   nonvar(Read),
        Quotations == []
    ->  ( arg(5, Reader, 3) -> Term = Read ; with_dates(Read, Term) )
    ;   domain_error(export_term, Read)
    ).

:- meta_predicate expected(0, +).

expected(Goal, Term) :-
    (   call(Goal)
    ->  true
    ;   domain_error(export_term, Term)
    ).

settings(Reader, Following) :-
    next(Reader, Term, Names),
    (   apply_setting(Term, Names, Reader)
    ->  settings(Reader, Following)
    ;   Following = Term
    ).

% The base is new, so a state is its number.
states(Term, Reader) :-
    (   Term == end_of_export
    ->  true
    ;   arg(2, Reader, Base),
        newest(Base, Newest),
        State is Newest+1,
        expected(subsumes_term(state(State, _), Term), Term),
        arg(2, Term, Options),
        update_options(Options, heading(Name, Time, After)),
        resolve_parents(Base, After, Parents),
        arg(4, Reader, Line),
        changes(Reader, State, Changes, Notes, Following),
        arg(4, Reader, Reached),
        nb_setarg(4, Reader, Line),
        commit(Base, Name, Parents, Changes, _, unwanted),
        forall(Time \== [], set_time(Base, State, Time)),
        apply_notes(Notes, Base, State, Parents),
        nb_setarg(4, Reader, Reached),
        states(Following, Reader)
    ).

changes(Reader, State, Changes, Notes, Following) :-
    next(Reader, Term, Names),
    (   state_item(Term, Names, Reader, State, Changes-Notes, More-MoreNotes)
    ->  changes(Reader, State, More, MoreNotes, Following)
    ;   Changes-Notes-Following = []-[]-Term
    ).
