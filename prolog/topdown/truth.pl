:- module(topdown_truth,
          [ truth_name/2,               % ?Value, ?Name
            negation/2                  % +Value, -Negated
          ]).

/** <module> The four truth values

A value has two bits. Bit 0 says that the literal is in T, the least fixpoint
of G(S(I)). Bit 1 says that it is in S(T), which is to say that its
complement is not in T. The value of a conjunction is the bitwise and.
*/

%!  truth_name(?Value, ?Name) is nondet.

truth_name(0, false).
truth_name(1, contradictory).
truth_name(2, undefined).
truth_name(3, true).

%!  negation(+Value, -Negated) is det.

negation(0, 3).
negation(1, 1).
negation(2, 2).
negation(3, 0).
