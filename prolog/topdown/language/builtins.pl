:- module(topdown_builtins,
          [ builtin/5,                  % ?Goal, ?Kind, ?Modes, ?Determinism, ?Code
            run_builtin/1,              % +Goal
            reserved/2                  % ?Term, ?Role
          ]).
:- use_module(library(lists),
              [ append/3, intersection/3, last/2, list_to_set/2, max_list/2, member/2, min_list/2, nth0/3,
                nth1/3, select/3, subset/2, subtract/3, union/3
              ]).
:- use_module(arithmetic, [compares/3, expression_is/2]).
:- use_module(types, [typed_code/3]).
:- autoload(dates, [date_add/3, date_diff/4, date_parts/4, date_weekday/2]).
:- autoload(letters, [in_case/3]).
:- autoload(library,
            [ bounded/1, integer_list/3, joined/3, lenient/1, list_sum/2, may_join/2, number_list/1,
              numeral/2, permuted/2, reversed/2
            ]).
:- autoload(wildcards, [matches_pattern/2]).

/** <module> The built-ins and the reserved names

topdown/syntax/builtins.py reads this file for the name, the arity and the kind
of each row. So a row starts a line, and its term is in functional notation,
with a quoted name and only variables for arguments.
*/

% Each row also makes a clause of run_builtin/1.
term_expansion(builtin(Goal, Kind, Modes, Determinism, Plain),
               [builtin(Goal, Kind, Modes, Determinism, Code), (run_builtin(Goal) :- Code)]) :-
    ( Kind == library -> typed_code(Goal, Plain, Code) ; Code = Plain ).

:- discontiguous builtin/5, run_builtin/1.

%!  run_builtin(+Goal) is nondet.
%
%   Run the Code of the built-in Goal.

%!  builtin(?Goal, ?Kind, ?Modes, ?Determinism, ?Code) is nondet.
%
%   Code runs Goal, once the arguments marked `+` in one of Modes are ground,
%   and leaves all of Goal ground. Kind is
%
%     - `term` or `arithmetic`: no rule may have Goal as its head;
%     - `library`: a knowledge base may take the name for its own. Code starts
%       with a check of the arguments' types (types.pl).

builtin('true',             term,       [[]],           semidet, true).
builtin('false',            term,       [[]],           semidet, fail).
builtin('fail',             term,       [[]],           semidet, fail).
builtin('='(X,Y),           term,       [[+,?], [?,+]], semidet, unify_with_occurs_check(X, Y)).
builtin('\\='(X,Y),         term,       [[+,+]],        semidet, X \= Y).
builtin('@<'(X,Y),          term,       [[+,+]],        semidet, X @< Y).
builtin('@>'(X,Y),          term,       [[+,+]],        semidet, X @> Y).
builtin('@=<'(X,Y),         term,       [[+,+]],        semidet, X @=< Y).
builtin('@>='(X,Y),         term,       [[+,+]],        semidet, X @>= Y).
builtin('is'(X,Y),          arithmetic, [[?,+]],        semidet, expression_is(X, Y)).
builtin('<'(X,Y),           arithmetic, [[+,+]],        semidet, compares(<, X, Y)).
builtin('>'(X,Y),           arithmetic, [[+,+]],        semidet, compares(>, X, Y)).
builtin('=<'(X,Y),          arithmetic, [[+,+]],        semidet, compares(=<, X, Y)).
builtin('>='(X,Y),          arithmetic, [[+,+]],        semidet, compares(>=, X, Y)).
builtin('=:='(X,Y),         arithmetic, [[+,+]],        semidet, compares(=:=, X, Y)).
builtin('=\\='(X,Y),        arithmetic, [[+,+]],        semidet, compares(=\=, X, Y)).

builtin('=='(X,Y),               library, [[+,+]],        semidet, X == Y).
builtin('\\=='(X,Y),             library, [[+,+]],        semidet, X \== Y).
builtin('dif'(X,Y),              library, [[+,+]],        semidet, X \== Y).
builtin('atom'(X),               library, [[+]],          semidet, atom(X)).
builtin('atomic'(X),             library, [[+]],          semidet, atomic(X)).
builtin('number'(X),             library, [[+]],          semidet, number(X)).
builtin('integer'(X),            library, [[+]],          semidet, integer(X)).
builtin('float'(X),              library, [[+]],          semidet, float(X)).
builtin('compound'(X),           library, [[+]],          semidet, compound(X)).
builtin('is_list'(X),            library, [[+]],          semidet, is_list(X)).

builtin('between'(L,H,X),        library, [[+,+,?]],      nondet,
        (integer(H) -> between(L, H, X) ; bounded(between(L, H, X)))).
builtin('succ'(X,Y),             library, [[+,?], [?,+]], semidet, lenient(succ(X, Y))).
builtin('numlist'(L,H,Xs),       library, [[+,+,?]],      semidet, integer_list(L, H, Xs)).

builtin('member'(X,Xs),          library, [[?,+]],        nondet,  member(X, Xs)).
builtin('memberchk'(X,Xs),       library, [[?,+]],        semidet, (member(X, Xs) -> true)).
builtin('length'(Xs,N),          library, [[+,?]],        semidet, lenient(length(Xs, N))).
builtin('append'(Xs,Ys,Zs),      library, [[+,+,?], [?,?,+]], nondet,  append(Xs, Ys, Zs)).
builtin('nth0'(N,Xs,X),          library, [[?,+,?]],      nondet,  lenient(nth0(N, Xs, X))).
builtin('nth1'(N,Xs,X),          library, [[?,+,?]],      nondet,  lenient(nth1(N, Xs, X))).
builtin('last'(Xs,X),            library, [[+,?]],        semidet, last(Xs, X)).
builtin('reverse'(Xs,Ys),        library, [[+,?], [?,+]], semidet, reversed(Xs, Ys)).
builtin('select'(X,Xs,Ys),       library, [[?,+,?], [+,?,+]], nondet,  select(X, Xs, Ys)).
builtin('permutation'(Xs,Ys),    library, [[+,?], [?,+]], nondet,  bounded(permuted(Xs, Ys))).
builtin('sort'(Xs,Ys),           library, [[+,?]],        semidet, lenient(sort(Xs, Ys))).
builtin('msort'(Xs,Ys),          library, [[+,?]],        semidet, lenient(msort(Xs, Ys))).
builtin('list_to_set'(Xs,Ys),    library, [[+,?]],        semidet, lenient(list_to_set(Xs, Ys))).
builtin('sum_list'(Xs,X),        library, [[+,?]],        semidet, list_sum(Xs, X)).
builtin('min_list'(Xs,X),        library, [[+,?]],        semidet, (number_list(Xs), min_list(Xs, Y), X = Y)).
builtin('max_list'(Xs,X),        library, [[+,?]],        semidet, (number_list(Xs), max_list(Xs, Y), X = Y)).
builtin('subset'(Xs,Ys),         library, [[+,+]],        semidet, lenient(subset(Xs, Ys))).
builtin('subtract'(Xs,Ys,Z),     library, [[+,+,?]],      semidet, (lenient(subtract(Xs, Ys, Zs)), Z = Zs)).
builtin('intersection'(Xs,Ys,Z), library, [[+,+,?]],      semidet,
        (lenient(intersection(Xs, Ys, Zs)), Z = Zs)).
builtin('union'(Xs,Ys,Z),        library, [[+,+,?]],      semidet, (lenient(union(Xs, Ys, Zs)), Z = Zs)).

builtin('atom_length'(A,N),      library, [[+,?]],        semidet, lenient(atom_length(A, N))).
builtin('atom_concat'(A,B,C),    library, [[+,+,?], [?,?,+]], nondet,
        (may_join([A,B], ''), lenient(atom_concat(A, B, C)))).
builtin('sub_atom'(A,B,N,R,S),   library, [[+,?,?,?,?]],  nondet,  bounded(sub_atom(A, B, N, R, S))).
builtin('atomic_list_concat'(As,A), library, [[+,?]],        semidet, joined(As, '', A)).
builtin('atomic_list_concat'(As,S,A), library, [[+,+,?], [?,+,+]], semidet, joined(As, S, A)).
builtin('atom_number'(A,N),      library, [[+,?], [?,+]], semidet, numeral(A, N)).
builtin('atom_chars'(A,Cs),      library, [[+,?], [?,+]], semidet, lenient(atom_chars(A, Cs))).
builtin('upcase_atom'(A,B),      library, [[+,?]],        semidet, lenient(in_case(upper, A, B))).
builtin('downcase_atom'(A,B),    library, [[+,?]],        semidet, lenient(in_case(lower, A, B))).
builtin('wildcard_match'(P,A),   library, [[+,+]],        semidet, matches_pattern(P, A)).

builtin('date_parts'(D,Y,M,N),   library, [[+,?,?,?], [?,+,+,+]], semidet, date_parts(D, Y, M, N)).
builtin('date_add'(D,A,L),       library, [[+,+,?]],      semidet, date_add(D, A, L)).
builtin('date_diff'(F,T,U,N),    library, [[+,+,+,?]],    semidet, date_diff(F, T, U, N)).
builtin('date_weekday'(D,N),     library, [[+,?]],        semidet, date_weekday(D, N)).

%!  reserved(?Term, ?Role) is nondet.
%
%   Term is not an atom of a predicate. Role is
%
%     - `negation`, `conjunction`, `neck` or `list`;
%     - `control`: a compound body;
%     - `form`: a compound body, unless the knowledge base has taken the name;
%     - `command`, which a body may use as a name and a head may not;
%     - `operator`: an agent's goal with this name would just be false;
%     - `unsupported`: Prolog has it, and we do not.

reserved('not'(_),                negation).
reserved('\\+'(_),                negation).
reserved('-'(_),                  negation).
reserved(','(_,_),                conjunction).
reserved(':-'(_),                 neck).
reserved(':-'(_,_),               neck).
reserved('[|]'(_,_),              list).
reserved(';'(_,_),                control).
reserved('->'(_,_),               control).
reserved('forall'(_,_),           form).
reserved('findall'(_,_,_),        form).
reserved('aggregate_all'(_,_,_),  form).
reserved('assert'(_),             command).
reserved('retract'(_),            command).
reserved('!',                     unsupported).
reserved('|'(_,_),                unsupported).
reserved('*->'(_,_),              unsupported).
reserved('{}'(_),                 unsupported).
reserved(':'(_,_),                operator).
reserved('^'(_,_),                operator).
reserved('+'(_,_),                operator).
reserved('-'(_,_),                operator).
reserved('*'(_,_),                operator).
reserved('/'(_,_),                operator).
reserved('//'(_,_),               operator).
reserved('**'(_,_),               operator).
reserved('<<'(_,_),               operator).
reserved('>>'(_,_),               operator).
reserved('/\\'(_,_),              operator).
reserved('\\/'(_,_),              operator).
reserved('+'(_),                  operator).
reserved('\\'(_),                 operator).
