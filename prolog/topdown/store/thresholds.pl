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

threshold(kept_heads, 1000).            % the most that a state records of one predicate
threshold(touches_walked, 32).          % back from a predicate's last change, to find an older one
threshold(domains_walked, 32).          % states of a fork, to find the last that changed the domain
threshold(archives_walked, 12).         % later states, whose parts of the archive are read one by one
threshold(branchings, 5).               % on the way to a state, at which its line may become the trunk
threshold(keys_walked, 64).             % back from a state, to find results that are still right
threshold(table_bytes, 16_000_000).     % kept, besides twice what the largest question added
threshold(recalled_rows, 1000).         % from which Python keeps the answers
threshold(restarts, 3).                 % after which every predicate that may conflict goes to the solver
threshold(search_depth, 1000).          % of one round of a search
threshold(search_calls, 1000).          % that searches may waste before tables take over
threshold(common_end, 4).               % ground calls with one end, after which one search answers all
threshold(far_reach, 100).              % the estimate beyond which a closure is tested and not listed
threshold(wide_range, 10_000).          % the width beyond which between/3 waits for other subgoals
threshold(projected_subgoals, 64).      % the longest body that is projected
threshold(listed_entries, 64).          % the most of a predicate that become clauses of their own
threshold(listed_facts, 32).            % the most of those that are facts
threshold(listed_edits, 8).             % of such rules, after which they are looked up instead
threshold(tried_templates, 8).          % the most that a call tries in turn, and does not find by the index
threshold(hoisted_rules, 8).            % the most that override one rule, and become its guards
threshold(recursion_branches, 200).     % the most in a recursion that is searched
threshold(dear_inferences, 200).        % the estimate from which a call that may repeat is cached
threshold(repeated_answers, 16).        % the estimate of each answer's copies, beyond which a call is cached
threshold(costly_inferences, 10_000).   % from which an entry of the cache may outlive an update below it
threshold(kept_nodes, 100).             % from which a search is kept whole
threshold(reads_checked, 64).           % the most that are compared with an update
threshold(sample_gap, 8).               % reports of a watched recursion between two samples
threshold(descent_repeats, 12).         % samples that recur, at which it gives way to the cache
threshold(top_down_steps, 50_000).      % of growing calls, after which the whole relation is tried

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
