name(topdown).
title('A query engine for knowledge that changes: Dynamic Logic Programming, evaluated top-down').
version('0.1.0').
keywords([dynamic_logic_programming, updates, well_founded_semantics, tabling, agents]).
