:- module(topdown_thresholds,
          [ threshold/2,                % ?Name, ?Value
            set_threshold/2             % +Name, +Value
          ]).
:- use_module(library(error), [existence_error/2, must_be/2]).

/** <module> The sizes at which the engine changes its method

None of them changes an answer, and any natural number will do for each. Tests
set them low, so that tiny programs take the paths of large ones. They hold for
the whole process. analysis/rewritings.pl has the switches of one knowledge base.
*/

:- dynamic threshold/2.

%!  threshold(?Name, ?Value) is nondet.

threshold(watched_facts, 64).           % of a predicate, from which its look-ups are recorded
threshold(scanned_facts, 50_000).       % from which a scan counts as having read every predicate
threshold(passing_facts, 200).          % events or given facts of one state that still count as few
threshold(kept_heads, 1000).            % the most that a state records of one predicate
threshold(touches_walked, 32).          % back from a predicate's last change, to find an older one
threshold(domains_walked, 32).          % states of a fork, to find the last that changed the domain
threshold(archives_walked, 12).         % later states, whose parts of the archive are read one by one
threshold(branchings, 5).               % on the way to a state, at which its line may become the trunk
threshold(keys_walked, 64).             % back from a state, to find results that are still right
threshold(table_bytes, 16_000_000).     % kept, besides twice what the largest question added
threshold(lending_bytes, 100_000).      % of one question's tables, beyond which earlier ones are reused
threshold(filed_microseconds, 100).     % that a question must take for its answers to be kept
threshold(filed_inferences, 200).       % that an aggregate must take for its result to be kept
threshold(recalled_rows, 1000).         % from which Python keeps the answers
threshold(restarts, 3).                 % after which every predicate that may conflict goes to the solver
threshold(resumed_nodes, 100).          % from which a search is kept, to be carried on later
threshold(search_depth, 1000).          % of one round of a search
threshold(search_calls, 1000).          % that searches may waste before tables take over
threshold(sorted_runs, 1000).           % answers, from which pairs are grouped by their first value
threshold(common_end, 4).               % ground calls with one end, after which one search answers all
threshold(descent_repeats, 8).          % sampled calls that recur, at which a descent gives way to tables
threshold(overlap_repeats, 500).        % the same, over all the descents of a predicate
threshold(sample_gap, 16).              % calls of a descent between two samples
threshold(far_reach, 100).              % the estimate beyond which a closure is tested and not listed
threshold(wide_range, 10_000).          % the width beyond which between/3 waits for other subgoals
threshold(projected_subgoals, 64).      % the longest body that is projected
threshold(hoisted_templates, 8).        % of the rules against a predicate
threshold(recursion_branches, 64).      % the most in a recursion that runs without tables
threshold(recursion_rules, 16).         % the most with one template in such a recursion

%!  set_threshold(+Name, +Value) is det.
%
%   @error existence_error(threshold, Name)

set_threshold(Name, Value) :-
    must_be(atom, Name),
    must_be(nonneg, Value),
    (   retract(threshold(Name, _))
    ->  assertz(threshold(Name, Value))
    ;   existence_error(threshold, Name)
    ).
