:- module(topdown_export_files,
          [ replace_export/3,           % +File, +Privacy, :Writer
            is_private/1                % +File
          ]).
:- use_module(library(error), [permission_error/3]).
:- use_module(library(filesex), [chmod/2]).

/** <module> The file that an export is saved to
*/

:- meta_predicate replace_export(+, +, 0).

%!  replace_export(+File, +Privacy, :Writer) is det.
%
%   What Writer prints becomes the text of File. If it raises an error, File is
%   as it was. File keeps its permissions, unless Privacy is `private` and all may read it.
%
%   @error permission_error(replace, file, File) if it holds anything but an export.

replace_export(File, Privacy, Writer) :-
    absolute_file_name(File, Named, [access(write)]),
    (   read_link(Named, _, Target)
    ->  Path = Target
    ;   Path = Named
    ),
    (   exists_file(Path),
        \+ is_replaceable(Path)
    ->  permission_error(replace, file, File)
    ;   true
    ),
    current_prolog_flag(pid, Process),
    flag(topdown_saves, Count, Count+1),
    format(atom(Draft), '~w.~d-~d.tmp', [Path, Process, Count]),
    permissions(Path, Privacy, Mode),
    call_cleanup(( write_file(Draft, Mode, Writer), rename_file(Draft, Path) ),
                 forall(exists_file(Draft), delete_file(Draft))).

is_replaceable(Path) :-
    setup_call_cleanup(open(Path, read, Stream, [encoding(octet)]), read_string(Stream, 4096, Start), close(Stream)),
    once(( Start == "" ; sub_string(Start, _, _, _, "topdown_export(") )).

permissions(Path, Privacy, Mode) :-
    (   exists_file(Path),
        ( Privacy \== private ; is_private(Path) )
    ->  file_mode(Path, Mode)
    ;   Privacy == private
    ->  Mode = 0o600
    ;   Mode = default
    ).

% The file is made with no permissions, so that nobody opens it before it has the right ones.
write_file(File, Mode, Writer) :-
    current_output(Before),
    ( Mode == default -> Creation = [default] ; Creation = [] ),
    setup_call_cleanup(open(File, write, Stream, [encoding(utf8), newline(posix), create(Creation)]),
                       ( set_output(Stream), once(Writer), flush_output(Stream) ),
                       ( set_output(Before), close(Stream, [force(true)]) )),
    ( Mode == default -> true ; chmod(File, Mode) ).

%!  is_private(+File) is semidet.
%
%   True when not everyone may read File.

is_private(File) :-
    file_mode(File, Mode),
    Mode /\ 0o004 =:= 0.

% library(filesex) can change a mode, but does not export the predicate that reads one.
file_mode(File, Mode) :-
    files_ex:file_mode_(File, Bits),
    Mode is Bits /\ 0o777.
