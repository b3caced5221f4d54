"""Each semantics as rules over `_for(A,S)`, `_against(A,S)` and `_next(S,T)`, which conclude `_true(A)`."""

from __future__ import annotations

DERIVES_NEGATION = ("dynamic", "refined")  # `not A` in a body is `_false(A)`, which needs a derivation too

_DYNAMIC = """\
% Definitions 6.1 and 6.2 of Alferes et al., whose rewritten program clauses are the rules above.
% Update rules
_true_at(A,S) :- _for(A,S).
_false_at(A,S) :- _against(A,S).
% Inheritance rules
_true_at(A,T) :- _true_at(A,S), _next(S,T), not _against(A,T).
_false_at(A,T) :- _false_at(A,S), _next(S,T), not _for(A,T).
% Default rules
_false_at(A,initial) :- _atom(A).
_next(initial,S) :- _first(S).
% Current state rules
_true(A) :- _true_at(A,S), _current(S).
_false(A) :- _false_at(A,S), _current(S).
:- _true(A), _false(A).
"""

_UPDATE = """\
% The update program of Eiter et al. Only a rule that is not rejected itself can reject.
_for_rejected(A,S) :- _for(A,S), _next(S,T), _false_from(A,T).
_against_rejected(A,S) :- _against(A,S), _next(S,T), _true_from(A,T).
_true_from(A,S) :- _for(A,S), not _for_rejected(A,S).
_false_from(A,S) :- _against(A,S), not _against_rejected(A,S).
% Inertia rules
_true_from(A,S) :- _next(S,T), _true_from(A,T).
_false_from(A,S) :- _next(S,T), _false_from(A,T).
_true(A) :- _true_from(A,S).
:- _true(A), _false_from(A,S).
"""

_LATER = """\
% A rule of a state after S applies.
_for_later(A,S) :- _next(S,T), _for(A,T).
_for_later(A,S) :- _next(S,T), _for_later(A,T).
_against_later(A,S) :- _next(S,T), _against(A,T).
_against_later(A,S) :- _next(S,T), _against_later(A,T).
"""

_JUSTIFIED = """\
% A rule counts unless it is overridden.
_true(A) :- _for(A,S), not _against_later(A,S).
:- _true(A), _against(A,S), not _for_later(A,S).
"""

_DYNAMIC_JOINED = """\
% The paper's inheritance rules need a sequence. Here a rule counts unless it is overridden.
_true(A) :- _for(A,S), not _against_later(A,S).
_false(A) :- _against(A,S), not _for_later(A,S).
"""

_REFINED = """\
% A rule counts unless a conflicting rule of its own state or a later one applies.
_true(A) :- _for(A,S), not _against(A,S), not _against_later(A,S).
_false(A) :- _against(A,S), not _for(A,S), not _for_later(A,S).
"""

_REFINED_JOINED = """\
% A rule counts if, in each state that is not before its own, no conflicting rule applies or stands.
_before(S,T) :- _next(S,T).
_before(S,U) :- _before(S,T), _next(T,U).
_rival(S,T) :- _state(S), _state(T), not _before(T,S).
_against_met(A,T) :- _for(A,_), _state(T), not _against(A,T).
_against_met(A,T) :- _for_later(A,T).
_for_met(A,T) :- _against(A,_), _state(T), not _for(A,T).
_for_met(A,T) :- _against_later(A,T).
_true(A) :- _for(A,S), _against_met(A,T) : _rival(S,T).
_false(A) :- _against(A,S), _for_met(A,T) : _rival(S,T).
"""

_DEFAULTS = """\
% An atom is false by default if no rule for it applies. Each atom has exactly one value.
_false(A) :- _atom(A), not _for(A,_).
:- _true(A), _false(A).
:- _for(A,_), not _true(A), not _false(A).
"""

# For a sequence of states, and for a graph with joins.
ENCODINGS = {
    "dynamic": (_DYNAMIC, _LATER + _DYNAMIC_JOINED + _DEFAULTS),
    "update": (_UPDATE, _UPDATE),
    "justified": (_LATER + _JUSTIFIED, _LATER + _JUSTIFIED),
    "refined": (_LATER + _REFINED + _DEFAULTS, _LATER + _REFINED_JOINED + _DEFAULTS),
}
