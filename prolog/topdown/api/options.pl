:- module(topdown_options,
          [ creation_options/3,         % +Options, -Semantics, -Limits
            update_options/3,           % +Options, -Name, -Parents
            state_reference/2           % +State, -Reference
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [member/2]).
:- use_module(data, [text_atom/1]).

/** <module> Options, and references to states

An unknown option is an error, since a misspelt after/1 would otherwise put a
state in the wrong place without a word.
*/

%!  creation_options(+Options, -Semantics, -Limits) is det.
%
%   Limits is a list of limit(Name, Value).

creation_options(Options, Semantics, Limits) :-
    must_be_options(Options, kb_create_option,
                    [semantics(_), max_depth(_), max_digits(_), max_steps(_)]),
    (   memberchk(semantics(Semantics), Options)
    ->  must_be(atom, Semantics)
    ;   Semantics = wf
    ),
    findall(limit(Name, Value),
            ( limit_option(Option, Name, Value),
              memberchk(Option, Options),
              must_be(between(1, 1_000_000_000_000), Value)
            ),
            Limits).

limit_option(max_depth(Value), depth, Value).
limit_option(max_digits(Value), digits, Value).
limit_option(max_steps(Value), steps, Value).

%!  update_options(+Options, -Name, -Parents) is det.
%
%   Name is `[]` for none, and Parents is `[]` for the newest state.

update_options(Options, Name, Parents) :-
    must_be_options(Options, kb_update_option, [name(_), after(_)]),
    (   memberchk(name(Given), Options)
    ->  state_name(Given, Name)
    ;   Name = []
    ),
    (   memberchk(after(After), Options)
    ->  (   is_list(After)
        ->  maplist(state_reference, After, Parents)
        ;   maplist(state_reference, [After], Parents)
        )
    ;   Parents = []
    ).

must_be_options(Options, Domain, Known) :-
    must_be(list, Options),
    must_be(ground, Options),
    forall(( member(Option, Options), \+ memberchk(Option, Known) ),
           domain_error(Domain, Option)).

%!  state_reference(+State, -Reference) is det.
%
%   Reference is the integer State, or the name State as an atom.

state_reference(State, Reference) :-
    must_be(ground, State),
    (   integer(State)
    ->  Reference = State
    ;   name_text(State, Reference)
    ->  true
    ;   type_error(state, State)
    ).

state_name(Given, Name) :-
    (   name_text(Given, Name)
    ->  true
    ;   type_error(state_name, Given)
    ).

name_text(Text, Name) :-
    ( string(Text) ; text_atom(Text) ),
    atom_string(Name, Text),
    Name \== ''.
