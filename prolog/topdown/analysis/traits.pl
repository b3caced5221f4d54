:- module(topdown_traits,
          [ traits/3,                   % +Base, +Predicate, -Traits
            is_open/2,                  % +Base, +Predicate
            is_finite/2,                % +Base, +Predicate
            forget_traits/2,            % +Base, +Predicate
            predicate_template/4,       % +Base, +Predicate, ?Sign, -Body
            binds/2,                    % +Binding, +Atom
            is_boundless/1,             % +Size
            ends/2,                     % +Growth, +Atom
            add_traits/3,               % +Base, +Members, +Recursion
            ranges/3,                   % +Base, +Predicate, +Inline
            body_ends/3                 % +Base, +Body, +Given
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/3]).
:- use_module(library(lists), [max_list/2, member/2, nth1/3, sum_list/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('../language/literals', [literal_atom/2, literal_dependency/3]).
:- use_module('../language/terms', [atom_arguments/2, bind_variables/2, common_variables/3, open_wildcards/2]).
:- use_module('../store/base', [next_number/3, register/3]).
:- use_module('../store/expansion',
              [ body_literals/3, hidden_form/4, slot_template/3, template/5
              ]).
:- use_module('../store/opposition', [opposing_slot/6]).
:- use_module('../store/rules', [known_predicate/3, predicate/3, slot/4, stored/5]).
:- use_module(modes, [arguments_at/3, bind_body/3, binds_all/4, connected/4, ground_at/2, positions/2]).
:- use_module(rewritings, [rewriting/2]).

/** <module> What a caller needs to know of a predicate

A predicate has traits(Binding, Growth, Size):

  - Binding is `closed`: its answers are ground. Or it is open(Base, Predicate): an
    answer may leave a variable to the caller, unless enough arguments are ground.
  - Growth is `finite`, or infinite(Measures) if a call may not end unless one
    of the positions Measures is ground.
  - Size is size(Rows, Product, Reach): a guess at how many atoms it has, at the
    factor by which a cross product in its rules has multiplied them, and at how
    many its recursion may lead to from one key.

They are found for one component at a time, when all below it have theirs.
*/

topdown_base:relation(traits(_Predicate, _Traits)).
topdown_base:relation(sufficient(_Predicate, _Positions, _Verdict, _Serial)).

%!  traits(+Base, +Predicate, -Traits) is semidet.

traits(Base, Predicate, Traits) :-
    Base:traits(Predicate, Traits).

%!  is_open(+Base, +Predicate) is semidet.
%!  is_finite(+Base, +Predicate) is semidet.

is_open(Base, Predicate) :-
    traits(Base, Predicate, traits(open(_, _), _, _)).

is_finite(Base, Predicate) :-
    traits(Base, Predicate, traits(_, finite, _)).

%!  forget_traits(+Base, +Predicate) is det.

forget_traits(Base, Predicate) :-
    retractall(Base:traits(Predicate, _)),
    retractall(Base:sufficient(Predicate, _, _, _)).

%!  predicate_template(+Base, +Predicate, ?Sign, -Body) is nondet.
%
%   Body is a template of the rules for (`pos`) or against (`neg`) Predicate.

predicate_template(Base, Predicate, Sign, Body) :-
    (   Sign = pos,
        slot(Predicate, rule, pos, Slot)
    ;   Sign = neg,
        opposing_slot(Base, Predicate, _, Slot, _, _)
    ),
    slot_template(Base, Slot, Body).

%!  binds(+Binding, +Atom) is semidet.
%!  ends(+Growth, +Atom) is semidet.
%
%   With what is ground in Atom now, its answers are ground, or are finitely many.

binds(closed, _).
binds(open(Base, Predicate), Atom) :-
    atom_arguments(Atom, Arguments),
    findall(Position, ( nth1(Position, Arguments, Argument), ground(Argument) ), Positions),
    sufficient(Base, Predicate, Positions).

ends(finite, _).
ends(infinite(Measures), Atom) :-
    member(Position, Measures),
    ground_at([Position], Atom),
    !.

%!  add_traits(+Base, +Members, +Recursion) is det.
%
%   Recursion is `none`, `steady`, or building(Measures) if it builds terms.

add_traits(Base, Members, Recursion) :-
    maplist(binding(Base), Members, Bindings),
    growth(Base, Members, Recursion, Growth),
    size(Base, Members, Recursion, Size),
    forall(member(Member-Binding, Bindings), assertz(Base:traits(Member, traits(Binding, Growth, Size)))).

binding(Base, Predicate, Predicate-Binding) :-
    (   ( \+ predicate_template(Base, Predicate, pos, _) ; sufficient(Base, Predicate, []) )
    ->  Binding = closed
    ;   Binding = open(Base, Predicate)
    ).

% Ground arguments at Positions make the answers ground. That is assumed while the rules are checked,
% for their recursive calls. If it proves false, so may all that was concluded meanwhile.
sufficient(Base, Predicate, Positions) :-
    (   Base:sufficient(Predicate, Positions, Verdict, _)
    ->  Verdict == true
    ;   next_number(Base, serials, First),
        assertz(Base:sufficient(Predicate, Positions, true, First)),
        (   forall(( predicate_template(Base, Predicate, pos, Body),
                     template(Base, Body, Head, Literals, Parameters),
                     arguments_at(Positions, Head, Inputs)
                   ),
                   binds_all(Literals, Parameters-Inputs, atom_binds(Base), Head))
        ->  true
        ;   register(Base, serials, Last),
            forall(between(First, Last, Serial), retractall(Base:sufficient(_, _, true, Serial))),
            assertz(Base:sufficient(Predicate, Positions, false, First)),
            fail
        )
    ).

atom_binds(Base, Atom) :-
    predicate(Base, Atom, Predicate),
    (   traits(Base, Predicate, traits(Known, _, _))
    ->  binds(Known, Atom)
    ;   binds(open(Base, Predicate), Atom)
    ).

%!  ranges(+Base, +Predicate, +Inline) is semidet.
%
%   A variable of a rule for or against Predicate may range over the domain.
%   If Inline is `true` it runs as a part of its caller, which answers for the variables that they share.

ranges(Base, Predicate, Inline) :-
    predicate_template(Base, Predicate, Sign, Body),
    template(Base, Body, Head, Literals, Parameters),
    (   Sign == neg                     % which is only ever asked about a ground atom
    ->  Given = Head
    ;   Inline == true
    ->  hidden_form(Base, Head, _, Given)
    ;   Given = []
    ),
    \+ binds_all(Literals, Parameters-Given, atom_binds(Base), Body),
    !.

growth(Base, Members, Recursion, Growth) :-
    (   Recursion = building(Measures)
    ->  Growth = infinite(Measures)
    ;   \+ calls_infinite(Base, Members)
    ->  Growth = finite
    ;   Recursion == none,
        rewriting(Base, estimates)
    ->  Members = [Predicate],
        (   bounded_by(Base, Predicate, [])
        ->  Growth = finite
        ;   known_predicate(Base, Atom, Predicate),
            positions(Atom, Positions),
            findall(Position,
                    ( member(Position, Positions), bounded_by(Base, Predicate, [Position]) ),
                    Measures),
            Growth = infinite(Measures)
        )
    ;   Growth = infinite([])
    ).

calls_infinite(Base, Members) :-
    member(Member, Members),
    predicate_template(Base, Member, _, Body),
    body_literals(Base, Body, Literals),
    called(Base, Literals, _, traits(_, infinite(_), _)).

called(Base, Literals, Atom, Traits) :-
    member(Literal, Literals),
    literal_atom(Literal, Atom),
    predicate(Base, Atom, Predicate),
    traits(Base, Predicate, Traits).

bounded_by(Base, Predicate, Positions) :-
    forall(( predicate_template(Base, Predicate, Sign, Body),
             template(Base, Body, Head, _, _),
             ( Sign == pos -> arguments_at(Positions, Head, Given) ; Given = Head )
           ),
           body_ends(Base, Body, Given)).

%!  body_ends(+Base, +Body, +Given) is semidet.
%
%   Once Given is ground, each atom of the template Body can be called so that it ends.

body_ends(Base, Body, Given) :-
    \+ \+ ( template(Base, Body, _, Literals, Parameters),
            bind_body(Literals, Parameters-Given, ends_and_binds(Base)),
            forall(called(Base, Literals, Atom, traits(_, Growth, _)),
                   ( open_wildcards(Atom, Opened), ends(Growth, Opened) ))
          ).

ends_and_binds(Base, Atom) :-
    called(Base, [pos(Atom)], _, traits(Binding, Growth, _)),
    ends(Growth, Atom),
    binds(Binding, Atom).

size(Base, Members, Recursion, size(Rows, Product, Reach)) :-
    findall(Size,
            ( rewriting(Base, estimates), member(Member, Members), part_size(Base, Member, Size) ),
            Sizes),
    pairs_keys_values([0-1|Sizes], Counts, Products),
    sum_list(Counts, Sum),
    max_list(Products, Product),
    (   Recursion == none
    ->  Reach = 1
    ;   Reach = Sum
    ),
    (   Recursion = building(_),
        member(Member, Members),
        has_unguarded_rule(Base, Member)
    ->  capped(inf, Rows)
    ;   capped(Sum*Reach, Rows)
    ).

% Nothing stops a rule like `nat(N) :- nat(M), N is M+1`. Only the members of the component have no traits yet.
has_unguarded_rule(Base, Predicate) :-
    predicate_template(Base, Predicate, pos, Body),
    body_literals(Base, Body, Literals),
    memberchk(pos(_), Literals),
    \+ called(Base, Literals, _, _),
    forall(member(Literal, Literals), memberchk(Literal, [pos(_), test(_ is _), test(_ = _)])).

%!  is_boundless(+Size) is semidet.
%
%   A call with no ground argument surely has answers without end.

is_boundless(size(Rows, _, _)) :-
    capped(inf, Rows).

% Events that have ended stay in their partition, so only so many are counted.
part_size(Base, Predicate, Rows-1) :-
    slot(Predicate, rule, pos, Slot),
    member(Duration-Most, [lasting-inf, event-64]),
    stored(Base, Slot, Duration, _, Clause),
    predicate_property(Base:Clause, number_of_clauses(Count)),
    Rows is min(Count, Most).
part_size(Base, Predicate, Rows-Product) :-
    predicate_template(Base, Predicate, pos, Body),
    template(Base, Body, Head, Literals, Parameters),
    bind_variables(Parameters, bound),
    convlist(sized_atom(Base), Literals, Atoms),
    joins(Atoms, Head, Joins),
    sort(0, @>=, [1|Joins], [Largest|Smaller]),
    foldl(times, Smaller, 1, Own),
    findall(Inner, member(_-size(_, Inner, _), Atoms), Inherited),
    max_list([Own|Inherited], Product),
    times(Largest, Own, Rows).

sized_atom(Base, Literal, Atom-Size) :-
    literal_dependency(Literal, positive, Atom),
    called(Base, [Literal], _, traits(_, _, Size)).

% Atoms that share variables are taken to have as many rows together as the largest has alone.
joins([], _, []).
joins([Atom-Size|Atoms], Head, Joins) :-
    connected(Atom, Atoms, Group, Others),
    (   common_variables(Head, Atom-Group, [_|_])
    ->  findall(Rows, member(_-size(Rows, _, _), [Atom-Size|Group]), All),
        max_list(All, Largest),
        Joins = [Largest|More]
    ;   Joins = More
    ),
    joins(Others, Head, More).

times(One, Other, Product) :-
    capped(max(1, One)*Other, Product).

capped(Expression, Value) :-
    Value is min(Expression, 1 << 50).
