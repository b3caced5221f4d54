:- module(topdown_expansion,
          [ add_template/6,             % +Base, +Slot, +Head, +Literals, +Parameters, -Name
            is_library_call/2,          % +Base, +Atom
            add_external_rules/2,       % +Base, +Predicate
            template/5,                 % +Base, +Body, -Atom, -Literals, -Parameters
            body_literals/3,            % +Base, +Body, -Literals
            written_literals/3,         % +Base, +Body, -Literals
            body_atom/2,                % +Base, ?Atom
            withdraw_template/3,        % +Base, +Slot, +Name
            restore_template/3,         % +Base, +Slot, +Name
            slot_template/3,            % +Base, +Slot, -Body
            implicit_rule/4,            % +Base, ?Predicate, ?Atom, ?Body
            hidden_role/3,              % +Base, ?Predicate, ?Role
            hidden_atom/2,              % +Base, +Atom
            hidden_form/4,              % +Base, +Atom, -Form, -Shared
            hidden_parent/4,            % +Base, +Predicate, -Slot, -Entry
            follow_library_names/3      % +Base, +State, -Changed
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../language/forms', [expanded_form/6]).
:- use_module('../language/literals',
              [ library_literal/3, literal_dependency/3, normal_body/6, written_atom/2
              ]).
:- use_module('../language/terms',
              [ common_variables/3, open_markers/2, open_wildcards/2, other_variables/3
              ]).
:- use_module(base, [next_number/3]).
:- use_module(declarations, [any_external_modes/3, foreign_external/3, taken_at/3, taken_forms/2]).
:- use_module(rules, [entry/4, known_predicate/3, note_change/2, predicate/3, slot/4]).

/** <module> The literals of a template, as written and as evaluated

A rule keeps its body as written, for retraction and for users. It is evaluated,
literal for literal, with a hidden atom for each compound body (forms.pl), and
with a built-in for each call of the library.

An _implicit_ rule is of state 0, and has a template but no entry: a rule of a
hidden predicate, or the one that asks an external predicate's function.
*/

topdown_base:relation(template(_Body, _Atom, _Literals, _Parameters)).
topdown_base:relation(evaluated(_Body, _Items)).
topdown_base:relation(slot_template(_Slot, _Body)).
topdown_base:relation(withdrawn_template(_Name, _Body)).
topdown_base:relation(implicit_rule(_Predicate, _Atom, _Body)).
topdown_base:relation(hidden(_Predicate, _Atom, _Form, _Shared, _Role, _Slot, _Parent)).
topdown_base:relation(library_call(_Predicate)).
topdown_base:relation(taken_from_library(_Predicate)).
topdown_base:relation(silenced(_Name, _Modes)).         % an external that the current handle does not have

%!  add_template(+Base, +Slot, +Head, +Literals, +Parameters, -Name) is det.

add_template(Base, Slot, Head, Literals, Parameters, Name) :-
    new_name(Base, Name),
    expand(Literals, in(Base, Slot, Name, Parameters), uncounted, Items, _),
    store_template(Base, Slot, Name, Head, Literals, Items, Parameters, _),
    (   Slot == goal
    ->  true
    ;   note_change(Base, Slot)
    ).

%!  withdraw_template(+Base, +Slot, +Name) is det.
%!  restore_template(+Base, +Slot, +Name) is det.
%
%   No rule has the template any more, so analysis is to pass it by; or one has it again.

withdraw_template(Base, Slot, Name) :-
    forall(( Base:slot_template(Slot, Body), compound_name_arity(Body, Name, _) ),
           ( retract(Base:slot_template(Slot, Body)),
             assertz(Base:withdrawn_template(Name, Body)),
             note_change(Base, Slot)
           )).

restore_template(Base, Slot, Name) :-
    (   Base:withdrawn_template(Name, Body)
    ->  sig_atomic(( retractall(Base:withdrawn_template(Name, _)),
                     assertz(Base:slot_template(Slot, Body)),
                     note_change(Base, Slot)
                   ))
    ;   true
    ).

new_name(Base, Name) :-
    next_number(Base, templates, Number),
    atom_concat(template, Number, Name).

store_template(Base, Slot, Name, Head, Literals, Items, Parameters, Body) :-
    term_variables(Parameters-Head-Literals, Arguments),
    compound_name_arguments(Body, Name, Arguments),
    assertz(Base:template(Body, Head, Literals, Parameters)),
    assertz(Base:slot_template(Slot, Body)),
    (   Items == Literals
    ->  true
    ;   assertz(Base:evaluated(Body, Items))
    ).

% An item is a literal, or library(Predicate, Literal, Written, Position) where it depends on who has the name.
% Witnesses tell apart the solutions that an aggregate counts and no variable does.
expand([], _, _, [], []).
expand([Written|Literals], Rule, Counting, [Item|Items], [Witness|Witnesses]) :-
    (   Written = form(Form)
    ->  expand_form(Form, Rule, Counting, Item, Witness)
    ;   library_literal(Written, Predicate, Literal)
    ->  arg(1, Rule, Base),
        ( Base:library_call(Predicate) -> true ; assertz(Base:library_call(Predicate)) ),
        (   Counting \== uncounted,
            Written = pos(member(Element, List))
        ->  Item = library(Predicate, test(nth1(Witness, List, Element)), Written, Witness)
        ;   Item = library(Predicate, Literal, Written, 0),
            Witness = 0
        )
    ;   Item-Witness = Written-0
    ),
    expand(Literals, Rule, Counting, Items, Witnesses).

expand_form(Marked, Rule, Counting0, Literal, Witness) :-
    Rule = in(Base, Slot, Parent, _),
    term_variables(Marked, Shared),
    open_markers(Marked, Form),
    taken_forms(Base, Taken),
    ( Counting0 == uncounted -> Counting = uncounted ; Counting = counted(Witness) ),
    expanded_form(Taken, Form, Shared, Counting, Literal, Hidden),
    (   Hidden = hidden(Atom, Arguments, Rules)
    ->  next_number(Base, templates, Number),
        atom_concat('\x1\form', Number, Name),
        Atom =.. [Name|Arguments],
        predicate(Base, Atom, Predicate),
        literal_dependency(Literal, Role, _),
        open_wildcards(Atom, General),
        common_variables(Shared, Atom, Group),
        assertz(Base:hidden(Predicate, General, Form, Group, Role, Slot, Parent)),
        forall(member(Each, Rules), add_hidden_rule(Each, Name, Predicate, Taken, Rule))
    ;   true
    ),
    (   other_variables(Witness, Literal, [])
    ->  true
    ;   Witness = 0
    ).

add_hidden_rule(Arguments-body(Terms, Counting), Name, Predicate, Taken, in(Base, Slot, Parent, Outer)) :-
    Head =.. [Name|Arguments],
    normal_body(Taken, Head, Terms, [], Literals, _),
    common_variables(Head, Outer, Parameters),
    expand(Literals, in(Base, Slot, Parent, Parameters), Counting, Items, Witnesses),
    (   Counting = counted(Witness)
    ->  other_variables(Literals-Witnesses, Head, Own),
        Witness =.. [solution|Own]
    ;   true
    ),
    add_implicit_rule(Base, Predicate, Head, Literals, Items, Parameters).

add_implicit_rule(Base, Predicate, Head, Literals, Items, Parameters) :-
    slot(Predicate, rule, pos, Slot),
    new_name(Base, Name),
    store_template(Base, Slot, Name, Head, Literals, Items, Parameters, Body),
    assertz(Base:implicit_rule(Predicate, Head, Body)).

%!  add_external_rules(+Base, +Predicate) is det.
%
%   Give Predicate its implicit rule, if it has been declared external since this was last called.

add_external_rules(Base, Predicate) :-
    forall(( known_predicate(Base, Atom, Predicate),
             any_external_modes(Base, Atom, Modes),
             \+ ( Base:implicit_rule(Predicate, _, Body), Base:evaluated(Body, [external(_, Modes)]) )
           ),
           sig_atomic(add_implicit_rule(Base, Predicate, Atom, [], [external(Atom, Modes)], []))).

%!  template(+Base, +Body, -Atom, -Literals, -Parameters) is det.
%!  body_literals(+Base, +Body, -Literals) is det.
%
%   Literals is the body that the body term Body stands for, as it is evaluated.

template(Base, Body, Atom, Literals, Parameters) :-
    Base:template(Body, Atom, Written, Parameters),
    (   Base:evaluated(Body, Items)
    ->  maplist(item_literal(Base), Items, Found)
    ;   Found = Written
    ),
    Literals = Found.

body_literals(Base, Body, Literals) :-
    (   Body == true
    ->  Literals = []
    ;   template(Base, Body, _, Literals, _)
    ).

item_literal(Base, Item, Literal) :-
    (   Item = library(Predicate, Builtin, Written, Position)
    ->  (   Base:taken_from_library(Predicate)
        ->  Literal-Position = Written-0
        ;   Literal = Builtin
        )
    ;   Item = external(Atom, Modes),
        functor(Atom, Name, _),
        Base:silenced(Name, Modes)
    ->  Literal = test(fail)
    ;   Literal = Item
    ).

%!  written_literals(+Base, +Body, -Literals) is det.
%
%   As body_literals/3, as the rule was written.

written_literals(Base, Body, Literals) :-
    (   Body == true
    ->  Literals = []
    ;   Base:template(Body, _, Found, _),
        Literals = Found
    ).

%!  body_atom(+Base, ?Atom) is nondet.
%
%   Atom is written in the body of a rule's template.

body_atom(Base, Atom) :-
    Base:slot_template(Slot, Body),
    Slot \== goal,
    slot(Predicate, _, _, Slot),
    \+ hidden_role(Base, Predicate, _),
    written_literals(Base, Body, Literals),
    member(Literal, Literals),
    written_atom(Literal, Atom).

%!  slot_template(+Base, +Slot, -Body) is nondet.
%
%   Body is the most general body term of a template that Slot has held.

slot_template(Base, Slot, Body) :-
    Base:slot_template(Slot, Body).

%!  implicit_rule(+Base, ?Predicate, ?Atom, ?Body) is nondet.

implicit_rule(Base, Predicate, Atom, Body) :-
    Base:implicit_rule(Predicate, Atom, Body).

%!  hidden_role(+Base, ?Predicate, ?Role) is nondet.
%
%   Predicate is hidden, and its one caller depends on it with the polarity Role.

hidden_role(Base, Predicate, Role) :-
    Base:hidden(Predicate, _, _, _, Role, _, _).

%!  hidden_atom(+Base, +Atom) is semidet.
%!  hidden_form(+Base, +Atom, -Form, -Shared) is semidet.
%
%   The hidden Atom was made for the compound body Form, which is as it was
%   written, and shares the arguments Shared with its rule.

hidden_atom(Base, Atom) :-
    \+ \+ Base:hidden(_, Atom, _, _, _, _, _).

hidden_form(Base, Atom, Form, Shared) :-
    Base:hidden(_, Atom, Form, Shared, _, _, _),
    !.

%!  hidden_parent(+Base, +Predicate, -Slot, -Entry) is semidet.
%
%   Entry is a rule with the compound body that Predicate was made for. Rules
%   that share a template share their hidden predicates, so it may be one of several.

hidden_parent(Base, Predicate, Slot, Entry) :-
    Base:hidden(Predicate, _, _, _, _, Slot, Name),
    Slot \== goal,
    Base:slot_template(Slot, Body),
    compound_name_arity(Body, Name, _),
    Entry = entry(_, _, Body, _),
    entry(Base, Slot, _, Entry),
    !.

%!  is_library_call(+Base, +Atom) is semidet.
%
%   Atom is now evaluated as a built-in.

is_library_call(Base, Atom) :-
    library_literal(pos(Atom), Predicate, _),
    \+ Base:taken_from_library(Predicate).

%!  follow_library_names(+Base, +State, -Changed) is det.
%
%   Evaluate bodies with the library as it is at State, and with the externals of the current
%   handle alone. Changed is `true` if any now has another meaning.

follow_library_names(Base, State, Changed) :-
    (   \+ ( Base:silenced(Name, Modes), \+ foreign_external(Base, Name, Modes) ),
        \+ ( foreign_external(Base, Name, Modes), \+ Base:silenced(Name, Modes) )
    ->  follow_taken_names(Base, State, Changed)
    ;   retractall(Base:silenced(_, _)),
        forall(foreign_external(Base, Name, Modes), assertz(Base:silenced(Name, Modes))),
        follow_taken_names(Base, State, _),
        Changed = true
    ).

follow_taken_names(Base, State, Changed) :-
    (   \+ ( Base:taken_from_library(Predicate), \+ taken_at(Base, State, Predicate) ),
        \+ ( taken_at(Base, State, Predicate), \+ Base:taken_from_library(Predicate) )
    ->  Changed = false
    ;   change_library_names(Base, State, Changed)
    ).

change_library_names(Base, State, Changed) :-
    findall(Predicate, taken_at(Base, State, Predicate), Found),
    sort(Found, Now),
    findall(Predicate, Base:taken_from_library(Predicate), Before),
    retractall(Base:taken_from_library(_)),
    forall(member(Predicate, Now), assertz(Base:taken_from_library(Predicate))),
    (   Base:library_call(Predicate),
        ( memberchk(Predicate, Now) -> \+ memberchk(Predicate, Before) ; memberchk(Predicate, Before) )
    ->  Changed = true
    ;   Changed = false
    ).
