:- module(topdown_order,
          [ next_subgoal/3,             % +Pairs, -Pair, -Rest
            generates/1,                % +Literal
            is_wide/1,                  % +Literal
            subgoal_term/2              % +Subgoal, -Term
          ]).
:- use_module(library(apply), [exclude/3, maplist/3]).
:- use_module(library(lists), [member/2, nth1/4, select/3]).
:- use_module(library(terms), [same_functor/2]).
:- use_module('../language/builtins', [builtin/5]).
:- use_module('../language/literals', [first_match/3, literal_ready/1]).
:- use_module('../language/terms', [atom_arguments/2, common_variables/3, other_variables/3]).
:- use_module('../analysis/traits', [binds/2, ends/2, is_boundless/1]).
:- use_module('../store/thresholds', [threshold/2]).

/** <module> The order in which a body runs

The order in which a body is written does not matter, so we choose one. A
body is a list of _subgoals_, each with the generated goals that run it:

  - test(Literal): a built-in;
  - atom(Atom, Traits, Open, Closed): a positive literal, asked in either _mode_;
  - check(Atom, Traits, Goal): a negative literal, which waits until it is ground;
  - again(Atom, Traits, Goal): a positive literal that is to be asked again;
  - call(Literal, Inputs, Class, Goal): one that waits for Inputs, and binds the rest.

Traits are those of traits.pl, but for these. The size of a hidden atom is
hidden(Size), and that of a recursive call is `inner`. The growth of a recursive
call is recursive(Kind, Head) if it may not end and no argument is known to
shrink. Kind is `building`; `steady` if the call builds no term itself; or
`leading` if it is also the first atom written. Calls that may never end keep
their written order, unless that plainly wastes what is known.

An `open` call may answer with variables, meaning "some instances may hold: ask
again when you know more". A `closed` call lets those variables range over the
domain. So the domain is the last resort, and any literal that can bind a
variable gets the chance first.

plan.pl makes these choices ahead of time as far as it can, and eval/interpreter.pl makes the rest.
*/

% The classes of subgoal, from the first to run. What may never end comes after every guard that is
% sure to. Classes with the same cost keep the order in which they were written.
class_cost(test, 0).
class_cost(first_match, 1).             % memberchk/2, which would find another if more were bound
class_cost(filter, 1).                  % a ground atom
class_cost(lookup, 2).                  % by the value of a variable
class_cost(constant_lookup, 3).         % by a constant, or a part of an argument: less selective
class_cost(generator, 4).               % member/2 and its like
class_cost(aggregate, 5).
class_cost(leading_call, 6).
class_cost(scan, 7).
class_cost(open, 8).                    % an atom that ends, but lacks an input
class_cost(alias, 8).                   % `=` between two terms with variables
class_cost(endless, 8).                 % an atom that has its inputs, but may not end
class_cost(waiting_form, 9).            % a compound body that lacks its inputs
class_cost(endless_lookup, 10).         % an atom that lacks an input, and may not end
class_cost(endless_scan, 11).           % one that has no input at all
class_cost(last, 12).

%!  next_subgoal(+Pairs, -Pair, -Rest) is semidet.
%
%   Of the pairs Subgoal-Value, Pair has the subgoal that should run first.
%   Fails if each is waiting for a variable.

next_subgoal(Pairs, Pair, Rest) :-
    cheapest(Pairs, 1, none, none, Position),
    Position \== none,
    nth1(Position, Pairs, Best, Others),
    (   (   recursive_call(Best, loses),
            select(Better, Pairs, Remaining),
            recursive_call(Better, keeps)
        ;   far_reaching(Best, Free),
            select(Better, Pairs, Remaining),
            few_targets(Better, Free)
        ;   Best = test(Literal)-_,
            first_match(Literal, _, _),
            nth1(Earlier, Pairs, Better, Remaining),
            Earlier < Position,
            Better = Subgoal-_,
            subgoal_term(Subgoal, Term),
            common_variables(Term, Literal, [_|_]),
            class(Subgoal, _, _)
        ;   counter(Best, Counter),
            nth1(Earlier, Pairs, Better, Remaining),
            Earlier < Position,
            supplies(Better, Counter)
        )
    ->  Pair-Rest = Better-Remaining
    ;   Pair-Rest = Best-Others
    ).

% In `reach(a,Y), exit(Y)`, testing a few exits beats listing all that `a` reaches,
% above all when the body runs for many starts: they then share their work.
far_reaching(atom(Atom, traits(closed, finite, size(_, _, Reach)), _, _)-_, Free) :-
    threshold(far_reach, Near),
    Reach > Near,
    term_variables(Atom, Free),
    Free \== [].

few_targets(atom(Atom, traits(closed, finite, size(Rows, _, _)), _, _)-_, Free) :-
    magnitude(Rows, 0),
    other_variables(Free, Atom, []).

% In `hour(H), between(22,23,H)`, counting first would pass over an H that is no integer, and hide the error.
counter(test(test(Goal))-_, Counter) :-
    memberchk(Goal, [between(_, _, Counter), nth0(Counter, _, _), nth1(Counter, _, _)]),
    var(Counter).

supplies(atom(Atom, traits(closed, finite, _), _, _)-_, Variable) :-
    other_variables(Variable, Atom, []).

recursive_call(atom(Atom, traits(_, recursive(_, Head), _), _, _)-_, Effect) :-
    same_functor(Atom, Head),
    (   keeps_inputs(Atom, Head)
    ->  Effect = keeps
    ;   Effect = loses
    ).

% Call has a key, and is ground wherever Head is.
keeps_inputs(Call, Head) :-
    atom_arguments(Call, Inner),
    atom_arguments(Head, Outer),
    has_key(Inner),
    maplist(keeps_input, Inner, Outer).

keeps_input(Inner, Outer) :-
    ( ground(Outer) -> ground(Inner) ; true ).

cheapest([], _, _, Best, Best).
cheapest([Subgoal-_|Pairs], Position, Cost0, Best0, Best) :-
    Next is Position+1,
    (   class(Subgoal, Class, Tie),
        class_cost(Class, Cost),
        ( Cost0 == none -> true ; Cost-Tie @< Cost0 )
    ->  (   Class == test
        ->  Best = Position
        ;   cheapest(Pairs, Next, Cost-Tie, Position, Best)
        )
    ;   cheapest(Pairs, Next, Cost0, Best0, Best)
    ).

% Within a class, the lowest Tie runs first, and then the first written.
class(test(Literal), Class, 0) :-
    (   literal_ready(Literal)
    ->  (   first_match(Literal, _, _),
            \+ ground(Literal)
        ->  Class = first_match
        ;   \+ generates(Literal)
        ->  Class = test
        ;   is_wide(Literal)
        ->  ( Literal = test(between(_, High, _)), integer(High) -> Class = endless ; Class = endless_scan )
        ;   Class = generator
        )
    ;   Literal = test(_ = _),
        Class = alias
    ).
class(check(Atom, Traits, _), Class, 0) :-
    ground(Atom),
    filter_class(Atom, Traits, Class).
class(again(Atom, Traits, _), Class, 0) :-
    ground(Atom),
    filter_class(Atom, Traits, Class).
class(call(_, Inputs, Class, _), Class, 0) :-
    ground(Inputs).
class(atom(Atom, Traits, _, _), Class, Tie) :-
    Traits = traits(Binding, Growth, Size),
    (   ground(Atom),
        Growth \= recursive(building, _)
    ->  filter_class(Atom, Traits, Class),
        ( Class-Size == filter-inner -> Tie = Size ; Tie = 0 )
    ;   Size = hidden(_),
        \+ binds(Binding, Atom)
    ->  Class-Tie = waiting_form-0
    ;   ends(Growth, Atom)
    ->  ( binds(Binding, Atom) -> search_class(Atom, Growth, Size, Class, Tie) ; Class-Tie = open-0 )
    ;   Tie = 0,
        endless_class(Atom, Traits, Class)
    ).

filter_class(Atom, traits(_, Growth, _), Class) :-
    (   ends(Growth, Atom)
    ->  Class = filter
    ;   Class = endless
    ).

% A recursive call gives way to its equals, as the atom `inner` is after every number.
search_class(Atom, Growth, Size, Class, Tie) :-
    atom_arguments(Atom, Arguments),
    (   key_class(Arguments, Size, Key)
    ->  product_left(Arguments, Size, Rows),
        (   magnitude(Rows, 0)
        ->  Class = Key,
            ( Growth-Size == finite-inner -> Tie = Size ; Tie = 0 )
        ;   Class = scan,
            magnitude(Rows, Tie)
        )
    ;   Class = scan,
        (   ( Size = size(Rows, _, _) ; Size = hidden(size(Rows, _, _)) )
        ->  magnitude(Rows, Tie)
        ;   Tie = Size
        )
    ).

% The constants of a compound body are arguments of its hidden atom, but select nothing.
key_class(Arguments, Size, Class) :-
    (   member(Argument, Arguments),
        ground(Argument),
        Argument \== parameter
    ->  Class = lookup
    ;   member(Argument, Arguments),
        (   compound(Argument)
        ->  arg(_, Argument, Part),
            ground(Part)
        ;   ground(Argument),
            Size \= hidden(_)
        )
    ->  Class = constant_lookup
    ).

% How much of a cross product inside the predicate remains, with these arguments bound.
product_left(Arguments, Size, Rows) :-
    (   Size = size(_, Product, _),
        Product > 1
    ->  exclude(ground, Arguments, Free),
        length(Free, Unbound),
        length(Arguments, Arity),
        Rows is truncate(float(Product) ** (float(Unbound)/Arity))
    ;   Rows = 1
    ).

% Sizes are guesses, so only a factor of four counts, and all small ones are alike.
magnitude(Rows, Magnitude) :-
    Found is max(0, msb(Rows+1)//2 - 1),
    Magnitude = Found.

endless_class(Atom, traits(Binding, Growth, Size), Class) :-
    atom_arguments(Atom, Arguments),
    (   Growth = recursive(Kind, Head),
        binds(Binding, Atom),
        ( Kind == leading, has_key(Arguments) ; Kind == steady, keeps_inputs(Atom, Head) )
    ->  Class = leading_call
    ;   has_key(Arguments)
    ->  ( binds(Binding, Atom) -> Class = endless ; Class = endless_lookup )
    ;   binds(Binding, Atom),
        \+ is_boundless(Size)
    ->  Class = endless
    ;   Class = endless_scan
    ).

has_key(Arguments) :-
    member(Argument, Arguments),
    ground(Argument),
    !.

%!  generates(+Literal) is semidet.
%
%   The built-in Literal may have several solutions.

generates(test(Goal)) :-
    builtin(Goal, _, _, nondet, _),
    \+ ground(Goal).

%!  is_wide(+Literal) is semidet.
%
%   Literal counts through so many numbers that anything else had better bind its variable.

is_wide(test(between(Low, High, _))) :-
    integer(Low),
    (   integer(High)
    ->  threshold(wide_range, Narrow),
        High-Low > Narrow
    ;   memberchk(High, [inf, infinite])
    ).

%!  subgoal_term(+Subgoal, -Term) is det.
%
%   Term is the atom or the literal, and has all the variables that Subgoal binds.

subgoal_term(Subgoal, Term) :-
    arg(1, Subgoal, Term).
