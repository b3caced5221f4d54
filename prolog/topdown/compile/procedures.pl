:- module(topdown_procedures,
          [ call_code/7,                % +Base, +Predicate, +Mode, +Pattern, +Use, -Call, -Estimate
            procedure/7,                % +Base, +Predicate, +Mode, +Pattern, +Variant, -Call, -Kind
            plain_unit/4                % +Base, +Owner, ?At, -Unit
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/2, clumped/2, member/2, nth1/3, nth1/4, sum_list/2]).
:- use_module('../language/terms', [bind_variables/2]).
:- use_module('../store/base', [set_register/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [caller/3, component/3, has_property/3, route/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).
:- use_module('../analysis/selectivity', [fan_out/5]).
:- use_module('../analysis/traits', [binds/2, traits/3]).
:- use_module(clauses, [predicate_clauses/4]).
:- use_module(code, [add_clause/3, add_procedure/3, procedure_name/4]).
:- use_module(descent, [recursion_kind/3]).
:- use_module(emit, [is_dear/2, steps_code/6]).
:- use_module(factoring, [may_be_searched/3]).
:- use_module(overriding, [derivation_code/7]).
:- use_module(patterns, [call_pattern/3, input_positions/2, pattern_call/4, pattern_word/2]).
:- use_module(recursion, [is_saturable/2]).
:- use_module(specialisation, [has_few_templates/2, is_listed/2]).

/** <module> A Prolog predicate for each way that a predicate is called

A _procedure_ has the rules of one predicate as its clauses, for the calls with one pattern. Its
arguments are the call's inputs and outputs, and then At (specialisation.pl). So

    fly(X) :- bird(X), not injured(X).

becomes, for a known X and stored facts of bird/1,

    'fly/1 +'(X, State, Last) :- ( partition3(X, Own, _, _), Own =< Last -> true ), \+ 'injured/1 +'(X, State, Last).

A recursive predicate has up to four _variants_, which differ in how they call their own component.
eval/recursions.pl starts with the first that may do, and moves on when it does not:

  - `plain` calls directly. That is for a linear recursion (descent.pl);
  - `watched` does too, but reports some calls to a sampler, which notices when they repeat;
  - `kept` files each call in the cache, and notices a cycle;
  - `tabled` leaves them to SWI-Prolog's tables, which end on a cycle too.

A _call_ is call(Atom, At, Extra, Goal): Goal finds Atom. Extra has the variant's own arguments.
*/

topdown_base:relation(procedure(_Predicate, _Key, _Call, _Kind)).
topdown_base:relation(method(_Predicate, _Key, _Call, _Estimate)).
topdown_base:relation(called_plainly(_Predicate)).

%!  call_code(+Base, +Predicate, +Mode, +Pattern, +Use, -Call, -Estimate) is det.
%
%   Call answers a call from outside the component of Predicate, which is not on the residual route.
%   Use is `question`; `repeated` if the same call may come again; or else `once`.
%   It is gathered(Use) if the caller itself removes repeated answers at once.

call_code(Base, Predicate, Mode, Pattern, Use, call(Atom, At, [], Goal), Estimate) :-
    (   Base:method(Predicate, Mode-Pattern, Call, Own)
    ->  true
    ;   method(Base, Predicate, Mode, Pattern, Call, Own),
        add_clause(Base, Predicate, method(Predicate, Mode-Pattern, Call, Own))
    ),
    Call = call(Atom, At, [], Plain),
    (   worth_caching(Base, Predicate, Use, Own)
    ->  component(Base, Predicate, Component),
        At = State-_,
        Goal = cached(Base, Component, State, call(Mode, Atom), Plain),
        Own = estimate(_, Rows, _),
        Cost is 20+Rows,
        Estimate = estimate(Cost, Rows, 1)
    ;   Goal-Estimate = Plain-Own
    ).

% The cache also removes repeated answers. A recursion has no copies, and files what it must itself.
worth_caching(Base, Predicate, Use, Estimate) :-
    \+ route(Base, Predicate, facts),
    rewriting(Base, caching),
    Estimate = estimate(Cost, _, Copies),
    (   threshold(repeated_answers, Most),
        Copies > Most,
        memberchk(Use, [once, repeated])
    ;   Use == question,
        is_dear(estimate(Cost, 0, 1), 25)
    ;   \+ has_property(Base, Predicate, recursive),
        is_dear(Estimate, 1),
        ( is_dear(Estimate, 25) ; \+ is_only_call(Base, Predicate, Use) )
    ),
    !.

is_only_call(Base, Predicate, Use) :-
    memberchk(Use, [once, gathered(once)]),
    \+ Base:called_plainly(Predicate),
    findall(Caller, caller(Base, Predicate, Caller), [Owner]),
    add_clause(Base, Owner, called_plainly(Predicate)).

method(Base, Predicate, Mode, Pattern, Call, Estimate) :-
    Call = call(Atom, State-Last, [], Goal),
    pattern_call(Pattern, Atom, Inputs, Outputs),
    ( Outputs == [] -> Guess = estimate(300, 1, 1) ; Guess = estimate(300, 100, 1) ),
    (   route(Base, Predicate, facts),
        \+ is_listed(Base, Predicate)
    ->  derivation_code(Base, Predicate, State, closed, Atom, _, Goal),
        fan_out(Base, Predicate, Atom, Inputs, Rows),
        Cost is 2+Rows,
        Estimate = estimate(Cost, Rows, 1)
    ;   \+ has_property(Base, Predicate, recursive)
    ->  procedure(Base, Predicate, Mode, Pattern, plain, Call, plain(Estimate))
    ;   input_positions(Pattern, Positions),
        may_be_searched(Base, Predicate, Positions)
    ->  Goal-Estimate = searched(Base, Predicate, State, Atom)-Guess
    ;   \+ runs_without_tables(Base, Predicate, Pattern)
    ->  Goal-Estimate = by_tables(Base, Predicate, State, Mode, Atom)-Guess
    ;   rewriting(Base, descent),
        has_property(Base, Predicate, builds),
        descent(Base, Predicate, Pattern, Call, Estimate)
    ->  true
    ;   procedure(Base, Predicate, closed, Pattern, kept, call(Atom, State-Last, [Path], Kept), _),
        Goal-Estimate = with_cache(Base, Predicate, State, Atom, Path, Kept)-Guess
    ).

runs_without_tables(Base, Predicate, Pattern) :-
    rewriting(Base, memo),
    has_few_templates(Base, Predicate),
    traits(Base, Predicate, traits(Binding, _, _)),
    pattern_call(Pattern, Atom, Inputs, _),
    Inputs \== [],
    bind_variables(Inputs, bound),
    binds(Binding, Atom).

% Walking a term costs no more than it would to look the term up in the cache, so it counts as cheap.
descent(Base, Predicate, Pattern, Call, estimate(Cost, Rows, 1)) :-
    Call = call(Atom, State-Last, [], Goal),
    predicate_clauses(scope(Base, Predicate, State, closed, direct), State-Last, Pattern, Clauses),
    recursion_kind(Pattern, Clauses, Kind),
    set_register(Base, has_descents, 1),
    (   Kind == linear
    ->  procedure(Base, Predicate, closed, Pattern, plain, Call, plain(estimate(_, Step, _)))
    ;   \+ ( Kind == growing, is_saturable(Base, Predicate) ),
        procedure(Base, Predicate, closed, Pattern, watched, call(Atom, State-Last, [0, Sampler], Watched),
                  watched(estimate(_, Step, _))),
        Goal = with_sampler(Base, Predicate, State, Kind, Atom, Sampler, Watched)
    ),
    ( member(clause(Inputs, _, _), Clauses), member(Input, Inputs), compound(Input) -> Cost = 20 ; Cost = 300 ),
    ( Step < 2 -> Rows = 1 ; Rows = 8 ).

%!  procedure(+Base, +Predicate, +Mode, +Pattern, +Variant, -Call, -Kind) is det.
%
%   Call runs a procedure, which is compiled if need be. Kind is tabled(Recursion), with a kind of descent.pl;
%   or else Variant(Estimate), or `unfinished` for a call from within its own compilation.

procedure(Base, Predicate, Mode, Pattern, Variant, Call, Kind) :-
    Key = Mode-Pattern-Variant,
    (   Base:procedure(Predicate, Key, Known, Found)
    ->  Call-Kind = Known-Found
    ;   \+ \+ compile(Base, Predicate, Key),
        procedure(Base, Predicate, Mode, Pattern, Variant, Call, Kind)
    ).

compile(Base, Predicate, Key) :-
    Key = Mode-Pattern-Variant,
    At = State-_,
    (   has_few_templates(Base, Predicate)
    ->  ( Variant == tabled -> Calls = tabled ; Calls = direct ),
        predicate_clauses(scope(Base, Predicate, State, Mode, Calls), At, Pattern, Clauses)
    ;   pattern_call(Pattern, General, GeneralInputs, GeneralOutputs),
        derivation_code(Base, Predicate, State, Mode, General, _, Code),
        Clauses = [clause(GeneralInputs, GeneralOutputs, [indexed(Code)])]
    ),
    ( memberchk(Variant, [kept, tabled]) -> recursion_kind(Pattern, Clauses, Recursion) ; Recursion = linear ),
    signature(Base, Predicate, Key, Clauses, Signature),
    pattern_call(Pattern, Atom, Inputs, Outputs),
    head(Signature, Inputs, Outputs, At, Extra, Goal),
    Call = call(Atom, At, Extra, Goal),
    add_clause(Base, Predicate, procedure(Predicate, Key, Call, unfinished)),
    maplist(clause_code(Base, Predicate, Key, Recursion, Signature, At), Clauses, Compiled, Estimates),
    ( Compiled == [] -> All = [(Goal :- fail)] ; All = Compiled ),
    add_procedure(Base, Predicate, All),
    (   Variant == tabled
    ->  Kind = tabled(Recursion)
    ;   estimate(Clauses, Estimates, Estimate),
        Kind =.. [Variant, Estimate]
    ),
    add_clause(Base, Predicate, procedure(Predicate, Key, Call, Kind)).

% SWI-Prolog indexes the first argument best, so that is the input which tells the most clauses apart.
signature(Base, Predicate, Mode-Pattern-Variant, Clauses, signature(Name, First, Variant)) :-
    pattern_word(Pattern, Word),
    findall(Part, ( member(Part, [Word, Mode, Variant]), \+ memberchk(Part, ['', closed, plain]) ), Words),
    procedure_name(Base, Predicate, Words, Name),
    findall(Position, ( member(clause(Inputs, _, _), Clauses), nth1(Position, Inputs, Input), nonvar(Input) ), Keys),
    msort(Keys, Sorted),
    clumped(Sorted, Counts),
    ( sort(2, @>=, Counts, [Best-_|_]) -> First = Best ; First = 1 ).

head(signature(Name, First, Variant), Inputs, Outputs, State-Last, Extra, Head) :-
    memberchk(Variant-Extra, [plain-[], watched-[_Depth, _Sampler], kept-[_Path], tabled-[]]),
    append([Inputs, Outputs, [State, Last], Extra], Arguments),
    nth1(First, Arguments, Key, Others),
    Head =.. [Name, Key|Others].

clause_code(Base, Predicate, Key, Recursion, Signature, At, clause(Inputs, Outputs, Steps), (Head :- Code), Estimate) :-
    head(Signature, Inputs, Outputs, At, Extra, Head),
    Key = _-Pattern-Variant,
    Linker = link(Base, At, from(Variant, Recursion, Pattern-Inputs, Extra)),
    steps_code(Steps, unit(Base, Predicate, At, topdown_procedures:Linker), Inputs, Outputs, Code, Estimate).

% A call runs the clauses whose inputs agree. Those whose outputs agree too may give the same answers.
estimate(Clauses, Estimates, estimate(Cost, Rows, Copies)) :-
    findall(Inputs-(Outputs-Estimate),
            ( nth1(Position, Clauses, clause(Inputs, Outputs, _)), nth1(Position, Estimates, Estimate) ),
            Parts),
    findall(Total, ( nth1(Position, Parts, Part), is_tried(Position, Part), together(Parts, Part, Total) ), Totals),
    maplist(greatest([estimate(1, 1, 1)|Totals]), [1, 2, 3], [Cost, Rows, Copies]).

% A few of the facts stand for them all.
is_tried(Position, Inputs-(Outputs-_)) :-
    ( ground(Inputs-Outputs) -> Position mod 16 =:= 1 ; true ).

together(Parts, Inputs-(Outputs-estimate(_, Own, Inner)), estimate(Cost, Rows, Copies)) :-
    findall(Each, member(Inputs-(_-estimate(Each, _, _)), Parts), Costs),
    findall(Each, member(Inputs-(_-estimate(_, Each, _)), Parts), Counts),
    findall(Each, member(Inputs-(Outputs-estimate(_, Each, _)), Parts), Overlapping),
    maplist(sum_list, [Costs, Counts, Overlapping], [Cost, Rows, Overlap]),
    Copies is min(Rows, Inner * max(1, Overlap/max(1, Own))).

greatest(Estimates, Position, Greatest) :-
    aggregate_all(max(Value), ( member(Estimate, Estimates), arg(Position, Estimate, Value) ), Greatest).

%!  plain_unit(+Base, +Owner, ?At, -Unit) is det.
%
%   Unit (emit.pl) is for code that leaves the calls within its component to the tables.

plain_unit(Base, Owner, At, unit(Base, Owner, At, topdown_procedures:link(Base, At, from(tabled, _, _, [])))).

:- public link/7.

link(Base, At, _, holds(Predicate, _, Mode, Atom), site(Ground, Times-_, IsLast), Goal, Estimate) :-
    \+ route(Base, Predicate, residual),
    \+ has_property(Base, Predicate, keeps_best),
    call_pattern(Atom, Ground, Pattern),
    ( IsLast == gathered -> Use = gathered(Times) ; Use = Times ),
    call_code(Base, Predicate, Mode, Pattern, Use, call(Atom, At, [], Goal), Estimate).
link(Base, At, From, completed(_, _, _, Goal), Site, Code, Estimate) :-
    link(Base, At, From, Goal, Site, Code, Estimate).
link(Base, At, From, tabled(_, derive(Predicate, _, _, Atom)), site(Ground, _-Ways, IsLast), Code, estimate(1, 1, 1)) :-
    From = from(Variant, Recursion, Caller, Extra),
    Variant \== tabled,
    call_pattern(Atom, Ground, Pattern),
    pattern_call(Pattern, Atom, Inputs, _),
    Pattern-Inputs \== Caller,
    runs_without_tables(Base, Predicate, Pattern),
    procedure(Base, Predicate, closed, Pattern, Variant, call(Atom, At, Next, Goal), _),
    inner_call(Variant, Extra, Next, site(Recursion, Caller, Pattern-Inputs, Atom, Ways-IsLast), Goal, Code).

% Unless it branches widely, only every eighth level of a watched recursion does more than count its depth.
% Answers multiply on the way up, so theirs is the first level.
inner_call(plain, [], [], _, Goal, Goal).
inner_call(watched, [Depth, Sampler], [Deeper, Sampler], site(_, _-Given, Pattern-Inputs, Atom, Ways-IsLast),
           Goal, Code) :-
    Sample = sample(Sampler, Deeper, Given-Inputs),
    ( Ways == many -> Before = Sample ; Before = ( Deeper /\ 7 =:= 0 -> Sample ; true ) ),
    Call = ( Deeper is Depth+1, Before, Goal ),
    (   IsLast == true
    ->  Code = Call
    ;   pattern_call(Pattern, _, _, [])
    ->  Code = ( Call -> true )
    ;   Code = ( Call, ( Depth /\ 7 =:= 0 -> sample(Sampler, Deeper, Given-Atom) ; true ) )
    ).
inner_call(kept, [Path], [Next], site(Recursion, _, Called, Atom, _), Goal,
           kept(Path, Recursion, Called, Atom, Next, Goal)).
