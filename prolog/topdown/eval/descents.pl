:- module(topdown_descents,
          [ descent/3,                  % +Table, +Bound, +Templates
            sample/2                    % +Sampler, +Term
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../language/limits', [budget_limit/2, spend/2]).
:- use_module('../store/base', [cache/2]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../compile/code', [run_code/2]).
:- use_module('../compile/recursion', [stored_rules/4]).
:- use_module(budget, [within_limits/4]).
:- use_module(tables, [tabled/2]).
:- use_module(tallies, [set_tally/5, tally/5]).

/** <module> Running a descent (compile/descent.pl), and seeing when its calls repeat
*/

%!  descent(+Table, +Bound, +Templates) is nondet.
%
%   As the goal Table. If the descent gives up, the tables get the steps that it had, and report
%   any limit themselves.

descent(Table, Bound, Templates) :-
    Table = tabled(Base, derive(Predicate, State, _, Atom)),
    spend(0, Before),
    (   \+ descents_overlap(Base, Predicate, State, Atom),
        stored_rules(Base, State, Templates, Rules),
        new_sampler(Base, Predicate, State, Sampler),
        Descend = run_code(Base, descend(Predicate, Bound, Atom, Rules, State, Sampler)),
        term_variables(Atom, Variables),
        ( Variables == [] -> Goal = once(Descend) ; Goal = Descend ),
        catch(findall(Variables, ( Goal, must_be_modest(Variables) ), Answers), topdown_repeats, fail)
    ->  member(Variables, Answers)
    ;   spend(0, After),
        Refund is After-Before,
        spend(Refund, _),
        call(Table)
    ).

% Many short descents may go over the same ground, each too short to notice.
descents_overlap(Base, Predicate, State, Atom) :-
    cache(Base, Cache),
    tally(Cache, State, Predicate, repeats, Repeats),
    threshold(overlap_repeats, Most),
    Repeats > Most,
    term_size(Atom, Cells),
    Cells < 32.

% Once many descents have run, repeats between them count too.
new_sampler(Base, Predicate, State, sampler(Gap, 0, 0, Gap, Cache, State, Predicate-Round)) :-
    threshold(sample_gap, Gap),
    cache(Base, Cache),
    tally(Cache, State, Predicate, descents, Before),
    Round is min(Before+1, 20),
    set_tally(Cache, State, Predicate, descents, Round).

%!  sample(+Sampler, +Term) is det.
%
%   A descent has reached Term, the inputs of a call or an answer. Looking at
%   it takes time for each of its cells, so that many are passed over after it.
%   Throws topdown_repeats once most that are looked at have been seen before.

sample(Sampler, Term) :-
    arg(1, Sampler, Wait),
    (   Wait > 0
    ->  Left is Wait-1,
        nb_setarg(1, Sampler, Left)
    ;   look_at(Sampler, Term)
    ).

look_at(Sampler, Term) :-
    Sampler = sampler(_, Samples0, Repeats0, Passed, Cache, State, Round),
    Steps is 2*Passed,
    spend(Steps, _),
    modest_size(Term, Cells),
    variant_hash(Term, Hash),
    Samples is Samples0+1,
    (   trie_insert(Cache, State-sample(Round, Hash), true)
    ->  Repeats = Repeats0
    ;   Repeats is Repeats0+1,
        Round = Predicate-_,
        tally(Cache, State, Predicate, repeats, Before),
        All is Before+1,
        set_tally(Cache, State, Predicate, repeats, All)
    ),
    (   threshold(descent_repeats, Most),
        Repeats >= Most,
        2*Repeats > Samples
    ->  throw(topdown_repeats)
    ;   threshold(sample_gap, Gap),
        Wait is max(Gap, Cells) + Samples mod 3,
        nb_setarg(1, Sampler, Wait),
        nb_setarg(2, Sampler, Samples),
        nb_setarg(3, Sampler, Repeats),
        nb_setarg(4, Sampler, Wait)
    ).

must_be_modest(Values) :-
    modest_size(Values, Cells),
    Steps is 1 + Cells >> 4,
    spend(Steps, _).

modest_size(Term, Cells) :-
    spend(0, Left),
    budget_limit(depth, Depth),
    (   Left > 0,
        within_limits(Term, Depth, Left, Rest)
    ->  Cells is Left-Rest
    ;   throw(topdown_repeats)
    ).
