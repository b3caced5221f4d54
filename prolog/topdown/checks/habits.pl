:- module(topdown_habits,
          [ is_prologs/1,               % +Atom
            loads_file/1,               % @Goal
            suits_library/2,            % +Atom, +Body
            is_list_in/2,               % +Body, @Term
            takes_lists/3               % +Base, +Atom, +Position
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../store/declarations', [taken_anywhere/2]).
:- use_module('../store/expansion', [slot_template/3]).
:- use_module('../store/rules', [entry/4, known_predicate/3, slot/4]).
:- use_module('../store/states', [in_view/2]).
:- use_module('../store/uses', [entry_use/4]).
:- use_module(written, [plain_literals/3]).

/** <module> What a Prolog programmer is likely to write
*/

%!  is_prologs(+Atom) is semidet.
%
%   SWI-Prolog has the predicate of Atom, built in or in a library that it loads on demand.

is_prologs(Atom) :-
    functor(Atom, Name, Arity),
    Name/Arity \== (:)/2,
    functor(General, Name, Arity),
    (   current_predicate(system:Name/Arity)
    ;   predicate_property(topdown_no_imports:General, autoload(_))
    ),
    !.

:- set_module(topdown_no_imports:base(system)).

%!  loads_file(@Goal) is semidet.
%
%   As a directive of Prolog's, Goal would load a file of the user's.

loads_file(Goal) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [File|_]),
    memberchk(Name, [consult, ensure_loaded, include, use_module]),
    nonvar(File),
    File \= library(_).

%!  suits_library(+Atom, +Body) is semidet.
%
%   True when Atom, which has a name of the library, can hardly mean anything
%   else. `member(R, [banned])` cannot, while `member(U, staff)` may.

suits_library(Atom, Body) :-
    Atom =.. [Name|Arguments],
    (   \+ everyday_word(Name)
    ->  true
    ;   member(Argument, Arguments),
        is_list_in(Body, Argument)
    ->  true
    ;   Atom = between(Low, _, _),
        integer(Low)
    ).

everyday_word(Name) :-
    memberchk(Name, [ member, length, last, select, append, reverse, sort, subset, subtract, union,
                      intersection, permutation, between, succ, atom, atomic, number, integer, float, compound
                    ]).

%!  is_list_in(+Body, @Term) is semidet.
%
%   Term is a list, or a variable that Body binds to one.

is_list_in(Body, Term) :-
    (   var(Term)
    ->  sub_term(Goal, Body),
        compound(Goal),
        (   Goal = findall(_, _, List)
        ;   Goal = aggregate_all(Spec, _, List),
            ( subsumes_term(bag(_), Spec) ; subsumes_term(set(_), Spec) )
        ;   Goal = (List = Written),
            is_list(Written)
        ),
        List == Term
    ;   ( Term == [] ; Term = [_|_] )
    ),
    !.

%!  takes_lists(+Base, +Atom, +Position) is semidet.
%
%   Some rule for the predicate of Atom has a list at Position of its head, or
%   has a variable there and hands it only to predicates that take lists.

takes_lists(Base, Atom, Position) :-
    \+ \+ takes_lists(Base, [], Atom, Position).

takes_lists(Base, Callers, Atom, Position) :-
    functor(Atom, Name, Arity),
    \+ memberchk(Name/Arity-Position, Callers),
    functor(Head, Name, Arity),
    arg(Position, Head, Argument),
    known_predicate(Base, Head, Predicate),
    slot(Predicate, rule, pos, Slot),
    Entry = entry(Head, State, Template, _),
    (   member(Argument, [[], [_|_]]),
        Template = true
    ;   slot_template(Base, Slot, Template)
    ),
    entry(Base, Slot, _, Entry),
    in_view(Base, State),
    (   var(Argument)
    ->  entry_use(Base, Slot, Entry, use(_, _, _, Body)),
        plain_literals(Base, Body, Literals),
        forall(( member(Call, Literals), compound(Call), arg(Place, Call, Passed), Passed == Argument ),
               passes_list(Base, [Name/Arity-Position|Callers], Call, Place))
    ;   is_list_in([], Argument)
    ).

passes_list(Base, Callers, Call, Position) :-
    (   builtin(Call, _, _, _, _),
        functor(Call, Name, Arity),
        \+ taken_anywhere(Base, Name/Arity)
    ->  true
    ;   takes_lists(Base, Callers, Call, Position)
    ).
