:- module(topdown_declarations,
          [ add_setting/2,              % +Base, +Setting
            functional/2,               % +Base, ?Predicate
            keeps_best/4,               % +Base, ?Predicate, ?Position, ?Best
            must_be_deniable/3,         % +Base, +Sign, +Atom
            add_declaration/4,          % +Base, +State, +Declaration, +Origin
            add_definition/3,           % +Base, +Name, +Modes
            declared/4,                 % +Base, ?Declaration, ?State, ?Origin
            is_declared/2,              % +Base, +Atom
            has_aggregates/1,           % +Base
            external_modes/4,           % +Base, +Atom, -Modes, -Origin
            any_external_modes/3,       % +Base, +Atom, -Modes
            foreign_external/3,         % +Base, -Name, -Modes
            note_head/3,                % +Base, +State, +Atom
            note_forms/3,               % +Base, +State, +Form
            users_name/3,               % +Base, +State, +Atom
            taken_forms/2,              % +Base, -Taken
            taken_at/3,                 % +Base, +State, -Predicate
            taken_anywhere/2            % +Base, +Predicate
          ]).
:- use_module(library(error), [domain_error/2, permission_error/3]).
:- use_module('../language/builtins', [builtin/5, reserved/2]).
:- use_module('../language/forms', [form_part/3]).
:- use_module(ancestry, [sees/3]).
:- use_module(base, [current_handle/2]).
:- use_module(origins, [blaming/2]).
:- use_module(rules, [known_predicate/3, note_change/2, predicate/3, slot/4]).
:- use_module(states, [in_view/2]).

/** <module> What is declared about predicates

A _setting_ describes the whole knowledge base. A _declaration_ belongs to a
state, and is one of

  - dynamic(Name, Arity), hide(Name, Arity), required(Name, Arity) and external(Name, Modes);
  - symbolic(Name, Arity): in its rules, arithmetic inside an atom is meant as a term;
  - merged(Name, Arity, Text): rows of a table became one fact, and Text says which;
  - own(Name, Arity): the name of a library predicate or of a form is the user's.

A library name is the user's at the states that see such a declaration. The name
of a form is decided once, by whichever comes first: a head, or a use as a form.

A _definition_ declares an external predicate for one handle and its later forks.
To them it is a declaration of state 0, with the origin 0.
*/

topdown_base:relation(functional(_Predicate)).
topdown_base:relation(keeps_best(_Predicate, _Position, _Best)).
topdown_base:relation(ever_external(_Name, _Modes)).
topdown_base:state_relation(declaration(_Declaration, State, _Origin), State).
topdown_base:state_relation(taken(_Kind, _Predicate, State), State).    % Kind is `library` or `form`
topdown_base:state_relation(used_as_form(_Predicate, State), State).
topdown_base:handle_relation(defined, 3, 1).            % Handle, Name, Modes
topdown_base:handle_relation(taken_by, 3, 1).           % Handle, Kind, Predicate

%!  add_setting(+Base, +Setting) is semidet.
%
%   Setting is functional(Name, Arity) or best(Name, Arity, Position, Best),
%   where Best is `min` or `max`. No state may have been added.

add_setting(Base, functional(Name, Arity)) :-
    named_predicate(Base, Name, Arity, Predicate),
    assertz(Base:functional(Predicate)).
add_setting(Base, best(Name, Arity, Position, Best)) :-
    named_predicate(Base, Name, Arity, Predicate),
    assertz(Base:keeps_best(Predicate, Position, Best)).

named_predicate(Base, Name, Arity, Predicate) :-
    functor(Atom, Name, Arity),
    predicate(Base, Atom, Predicate).

%!  functional(+Base, ?Predicate) is nondet.
%!  keeps_best(+Base, ?Predicate, ?Position, ?Best) is nondet.

functional(Base, Predicate) :-
    Base:functional(Predicate).

keeps_best(Base, Predicate, Position, Best) :-
    Base:keeps_best(Predicate, Position, Best).

%!  must_be_deniable(+Base, +Sign, +Atom) is det.
%
%   @error domain_error(best_table, Name/Arity) if the head denies an atom of a `min` or `max` table.

must_be_deniable(Base, Sign, Atom) :-
    (   ( Sign == neg -> Denied = Atom ; Atom = -(Denied) ),
        known_predicate(Base, Denied, Predicate),
        keeps_best(Base, Predicate, _, _)
    ->  functor(Denied, Name, Arity),
        domain_error(best_table, Name/Arity)
    ;   true
    ).

%!  add_declaration(+Base, +State, +Declaration, +Origin) is det.
%
%   @error domain_error(external_modes(Declared), Given)
%   @error permission_error(define, form, Name/Arity) once the name has been used as a form.

add_declaration(Base, State, Declaration, Origin) :-
    blaming(Origin, apply_declaration(Declaration, Base, State)),
    assertz(Base:declaration(Declaration, State, Origin)).

apply_declaration(hide(_, _), _, _).
apply_declaration(required(Name, Arity), Base, _) :-
    named_predicate(Base, Name, Arity, Predicate),
    slot(Predicate, rule, pos, Slot),
    note_change(Base, Slot).
apply_declaration(symbolic(_, _), _, _).
apply_declaration(merged(_, _, _), _, _).
apply_declaration(dynamic(Name, Arity), Base, State) :-
    functor(Atom, Name, Arity),
    predicate(Base, Atom, _),           % so that its name is known
    (   builtin(Atom, library, _, _, _)
    ->  take(Base, State, library, Atom)
    ;   true
    ).
apply_declaration(own(Name, Arity), Base, State) :-
    functor(Atom, Name, Arity),
    forall(name_kind(Atom, Kind), take(Base, State, Kind, Atom)).
apply_declaration(external(Name, Modes), Base, State) :-
    note_external(Base, Name, Modes, Atom),
    forall(name_kind(Atom, Kind), take(Base, State, Kind, Atom)).

%!  add_definition(+Base, +Name, +Modes) is det.
%
%   Declare the external predicate for the current handle. The errors are those of add_declaration/4.

add_definition(Base, Name, Modes) :-
    current_handle(Base, Handle),
    (   Base:defined(Handle, Name, Modes)
    ->  true
    ;   note_external(Base, Name, Modes, Atom),
        forall(( name_kind(Atom, Kind), free_name(Base, Kind, Atom, Predicate) ),
               assertz(Base:taken_by(Handle, Kind, Predicate))),
        assertz(Base:defined(Handle, Name, Modes))
    ).

note_external(Base, Name, Modes, Atom) :-
    length(Modes, Arity),
    functor(Atom, Name, Arity),
    (   external_modes(Base, Atom, Declared, _),
        Declared \== Modes
    ->  Old =.. [Name|Declared],
        New =.. [Name|Modes],
        domain_error(external_modes(Old), New)
    ;   predicate(Base, Atom, Predicate),
        slot(Predicate, rule, pos, Slot),
        note_change(Base, Slot),
        ( Base:ever_external(Name, Modes) -> true ; assertz(Base:ever_external(Name, Modes)) )
    ).

name_kind(Atom, library) :-
    builtin(Atom, library, _, _, _).
name_kind(Atom, form) :-
    reserved(Atom, form).

take(Base, State, Kind, Atom) :-
    free_name(Base, Kind, Atom, Predicate),
    assertz(Base:taken(Kind, Predicate, State)).

free_name(Base, Kind, Atom, Name/Arity) :-
    functor(Atom, Name, Arity),
    (   Kind == form,
        Base:used_as_form(Name/Arity, Since),
        in_view(Base, Since)
    ->  permission_error(define, form, Name/Arity)
    ;   true
    ).

taken(Base, Kind, Predicate, State) :-
    Base:taken(Kind, Predicate, State).
taken(Base, Kind, Predicate, 0) :-
    Base:taken_by(Handle, Kind, Predicate),
    current_handle(Base, Handle).

%!  declared(+Base, ?Declaration, ?State, ?Origin) is nondet.

declared(Base, Declaration, State, Origin) :-
    Base:declaration(Declaration, State, Origin).
declared(Base, external(Name, Modes), 0, 0) :-
    defined(Base, Name, Modes).

defined(Base, Name, Modes) :-
    Base:defined(Handle, Name, Modes),
    current_handle(Base, Handle).

%!  is_declared(+Base, +Atom) is semidet.
%
%   Some state declares the predicate of Atom to be dynamic or external.

is_declared(Base, Atom) :-
    functor(Atom, Name, Arity),
    (   declared(Base, dynamic(Name, Arity), State, _)
    ;   declared(Base, external(Name, Modes), State, _),
        length(Modes, Arity)
    ),
    in_view(Base, State),
    !.

%!  has_aggregates(+Base) is semidet.
%
%   Some statement has findall/3 or aggregate_all/3.

has_aggregates(Base) :-
    Base:used_as_form(_/3, _),
    !.

%!  external_modes(+Base, +Atom, -Modes, -Origin) is semidet.
%
%   To the current handle, the predicate of Atom is declared external at Origin.

external_modes(Base, Atom, Modes, Origin) :-
    functor(Atom, Name, Arity),
    declared(Base, external(Name, Modes), Since, Origin),
    length(Modes, Arity),
    (   Since > 0
    ->  in_view(Base, Since)
    ;   Since < 0                       % it is promised for the next state of that handle
    ->  current_handle(Base, Handle),
        Since =:= -Handle
    ;   true
    ),
    !.

%!  any_external_modes(+Base, +Atom, -Modes) is nondet.
%
%   To some handle, the predicate of Atom is or was external with Modes.

any_external_modes(Base, Atom, Modes) :-
    functor(Atom, Name, Arity),
    Base:ever_external(Name, Modes),
    length(Modes, Arity).

%!  foreign_external(+Base, -Name, -Modes) is nondet.
%
%   The predicate is not external with Modes to the current handle, but is or was to some other.

foreign_external(Base, Name, Modes) :-
    Base:ever_external(Name, Modes),
    Spec =.. [Name|Modes],
    \+ external_modes(Base, Spec, Modes, _).

%!  note_head(+Base, +State, +Atom) is det.
%
%   A statement of State has a head of the predicate of Atom. Of plain facts,
%   the first of each predicate is enough.

note_head(Base, State, Atom) :-
    (   once(name_kind(Atom, _)),
        \+ users_name(Base, State, Atom)
    ->  functor(Atom, Name, Arity),
        add_declaration(Base, State, own(Name, Arity), 0)
    ;   true
    ).

%!  note_forms(+Base, +State, +Form) is det.
%
%   A statement of State has the compound body Form.

note_forms(Base, State, Form) :-
    taken_forms(Base, Taken),
    forall(( form_part(Taken, Form, form(Inner)),
             reserved(Inner, form),
             functor(Inner, Name, Arity),
             \+ ( Base:used_as_form(Name/Arity, Since), in_view(Base, Since) )
           ),
           assertz(Base:used_as_form(Name/Arity, State))).

%!  users_name(+Base, +State, +Atom) is semidet.
%
%   At State, the name of Atom is the user's, though the library or a form has it too.

users_name(Base, State, Atom) :-
    functor(Atom, Name, Arity),
    taken(Base, Kind, Name/Arity, Since),
    ( Kind == form -> in_view(Base, Since) ; sees(Base, State, Since) ),
    !.

%!  taken_forms(+Base, -Taken) is det.
%!  taken_at(+Base, +State, -Predicate) is nondet.
%!  taken_anywhere(+Base, +Predicate) is semidet.
%
%   The user has taken these names, each Name/Arity: of forms, or of the library.

taken_forms(Base, Taken) :-
    (   \+ taken(Base, form, _, _)
    ->  Taken = []
    ;   findall(Predicate, ( taken(Base, form, Predicate, Since), in_view(Base, Since) ), Taken)
    ).

taken_at(Base, State, Predicate) :-
    taken(Base, library, Predicate, Since),
    sees(Base, State, Since).

taken_anywhere(Base, Predicate) :-
    taken(Base, library, Predicate, _),
    !.
