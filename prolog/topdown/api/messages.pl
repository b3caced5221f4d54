:- module(topdown_messages,
          [ worded_error/4,             % +Formal, +Origin, +Limits, -Worded
            worded_warning/3            % +Warning, +Origin, -Worded
          ]).
:- autoload(library(apply), [foldl/4, include/3, maplist/3]).
:- autoload(library(lists), [append/3]).
:- autoload('../language/text', [number_text/2, printable/2, term_text/3]).
:- autoload('../store/origins', [full_origin/2]).
:- autoload(error_messages, [error_wording/4]).
:- autoload(warning_messages, [warning_word/2, warning_wording/4]).

/** <module> Errors and warnings as text, for Prolog and for Python

An error of library(topdown) is error(Formal, topdown(Where)), and a warning is
the message topdown(Warning, Where). Where is

  - rule(File, Line, Text, Names) or goal(Names), with the bindings so far;
  - file(Path, Line), in an export;
  - python(Message), which Python has worded;
  - `nowhere`.

A wording is a list of _parts_: text, t(Term), p(Name/Arity), code(Text), or
excess(Limit, Vague) for "more than" the limit's value where that is known. A
_hint_ is `none`, text, parts, or raise(Limit, Preamble), for text and then
the option that raises the limit.
*/

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    { nonvar(Formal),
      subsumes_term(topdown(_), Context),
      Context = topdown(Where),
      nonvar(Where)
    },
    error(Where, Formal).
prolog:message(topdown(Warning, Where)) -->
    { where_names(Where, Names),
      warning_wording(Warning, _, Parts, Hint)
    },
    place(Where), parts(Parts, Names), statement(Where), hint(Hint, Names).

error(python(Message), _) -->
    !,
    { split_string(Message, '\n', '', [First|Lines]) },
    [ '~w'-[First] ],
    lines(Lines).
error(Where, Formal) -->
    { where_names(Where, Names) },
    place(Where),
    (   { error_wording(Formal, _, Parts, Hint) }
    ->  parts(Parts, Names)
    ;   prolog:translate_message(error(Formal, _)),
        { Hint = none }
    ),
    statement(Where),
    (   { bindings(Names, Bindings) }
    ->  [ nl, '    with ' ], parts(Bindings, [])
    ;   []
    ),
    hint(Hint, Names).

lines([]) --> [].
lines([Line|Lines]) --> [ nl, '~w'-[Line] ], lines(Lines).

where_names(Where, Names) :-
    (   ( Where = rule(_, _, _, Names) ; Where = goal(Names) )
    ->  true
    ;   Names = []
    ).

place(Where) -->
    (   { Where = file(File, Line) ; Where = rule(File, Line, _, _) }
    ->  { printable(File, Name) },
        [ '~w:~d: '-[Name, Line] ]
    ;   []
    ).

statement(Where) -->
    (   { Where = rule(_, _, Text, _), Text \== [] }
    ->  [ nl, '    in ~w'-[Text] ]
    ;   { Where = goal(_) }
    ->  [ nl, '    in the goal' ]
    ;   []
    ).

hint(none, _) -->
    !.
hint(raise(Limit, Preamble), _) -->
    !,
    [ nl, 'hint: ~wraise the limit with max_~w(Count) in kb_create/2'-[Preamble, Limit] ].
hint(Hint, Names) -->
    [ nl, 'hint: ' ], parts(Hint, Names).

parts(Parts, Names) -->
    { text(Parts, Names, [], Text) },
    [ '~w'-[Text] ].

%!  worded_error(+Formal, +Origin, +Limits, -Worded) is semidet.
%!  worded_warning(+Warning, +Origin, -Worded) is det.
%
%   Worded is worded(Kind, Message, Hint, Place), which topdown/engine/faults.py
%   reads. Hint is text, `[]` or raise/2. Place is `[]`, if Origin is, or
%   place(Source, Line, Column, Word). Limits has Name-Value.

worded_error(Formal, Origin, Limits, worded(Kind, Message, Hint, Place)) :-
    error_wording(Formal, Kind, Cause, Advice),
    ( Formal = evaluation_error(doubt(Doubt)), warning_word(doubt(Doubt), Found) -> Word = Found ; Word = [] ),
    origin_place(Origin, Word, Names, Place),
    (   Kind == evaluation,
        bindings(Names, Bindings)
    ->  append(Cause, [', with '|Bindings], Parts)
    ;   Parts = Cause
    ),
    text(Parts, Names, Limits, Message),
    hint_text(Advice, Names, Hint).

worded_warning(Warning, Origin, worded(Kind, Message, Hint, Place)) :-
    once(warning_wording(Warning, Kind, Parts, Advice)),
    ( warning_word(Warning, Found) -> Word = Found ; Word = [] ),
    origin_place(Origin, Word, Names, Place),
    text(Parts, Names, [], Message),
    hint_text(Advice, Names, Hint).

origin_place([], _, [], []) :-
    !.
origin_place(Origin, Word, Names, place(Source, Line, Column, Word)) :-
    full_origin(Origin, origin(Source, Line, Column, _, Names, _, _)).

hint_text(none, _, []) :-
    !.
hint_text(raise(Limit, Preamble), _, raise(Limit, Preamble)) :-
    !.
hint_text(Parts, Names, Text) :-
    text(Parts, Names, [], Text).

bindings(Names, Parts) :-
    include(ground, Names, Bound),
    foldl(binding, Bound, [_|Parts], []).

binding(Name=Value, [', ', Name, ' = ', t(Value)|Parts], Parts).

text(Parts, Names, Limits, Text) :-
    (   is_list(Parts)
    ->  maplist(part_text(Names, Limits), Parts, Texts),
        atomic_list_concat(Texts, Text)
    ;   Text = Parts
    ).

part_text(Names, _, t(Term), Text) :-
    !,
    short_text(Term, Names, Text).
part_text(Names, Limits, p(-(Predicate)), Text) :-
    !,
    text([-, p(Predicate)], Names, Limits, Text).
part_text(_, _, p(Name/Arity), Text) :-
    !,
    format(atom(Text), '~q/~d', [Name, Arity]).
part_text(Names, _, p(Term), Text) :-
    !,
    short_text(Term, Names, Text).
part_text(_, _, code(Code), Text) :-
    !,
    format(atom(Text), '`~w`', [Code]).
part_text(_, Limits, excess(Limit, Vague), Text) :-
    !,
    (   memberchk(Limit-Value, Limits)
    ->  number_text(Value, Figure),
        atom_concat('more than ', Figure, Text)
    ;   Text = Vague
    ).
part_text(_, _, Text, Text).

short_text(Term, Names, Text) :-
    (   acyclic_term(Term)
    ->  term_text(Term, Names, Whole)
    ;   Whole = '...'
    ),
    (   sub_atom(Whole, 0, 57, After, Start),
        After > 3
    ->  atom_concat(Start, '...', Text)
    ;   Text = Whole
    ).
