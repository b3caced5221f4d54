:- module(topdown_hoisting,
          [ hoisted/8                   % +Base, +Predicate, ?State, ?Atom, ?Own, +Find, +Check, -Code
          ]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../language/literals', [literal_atom/2]).
:- use_module('../language/terms', [common_variables/3]).
:- use_module('../store/declarations', [functional/2]).
:- use_module('../store/expansion', [slot_template/3, template/5]).
:- use_module('../store/opposition', [opposed/2, opposing_slot/6]).
:- use_module('../store/retraction', [guarded/2]).
:- use_module('../store/rules', [known_predicate/3]).
:- use_module('../store/thresholds', [threshold/2]).
:- use_module('../analysis/dependencies', [has_property/3, route/3]).
:- use_module('../analysis/rewritings', [rewriting/2]).

/** <module> Checking once for overriding, not for each answer

    not access(U,D) :- suspended(U).

Asked for one user's documents, this body is the same for all of them. So from the
second answer on, one look at the rules against the call stands for all its
answers, if it finds that none can apply, or one that applies to them all.
*/

%!  hoisted(+Base, +Predicate, ?State, ?Atom, ?Own, +Find, +Check, -Code) is det.
%
%   Code runs Find, which binds Atom by a rule of the state Own, and then Check unless
%   the rules against the call have decided it.

hoisted(Base, Predicate, State, Atom, Own, Find, Check, Code) :-
    (   rewriting(Base, hoisting),
        route(Base, Predicate, tabled),
        \+ has_property(Base, Predicate, recursive),     % whose answers come in copies of the clause
        \+ functional(Base, Predicate),
        opposed(Base, Predicate),
        known_predicate(Base, Call, Predicate),
        Shared = shared(Call, State, Later),
        findall(Shared-Codes, against(Base, Predicate, Shared, Codes), Slots)
    ->  foldl(add_slot(Shared), Slots, true-fail, Unthreatened-Covered),
        Code = (   ground(Atom)
               ->  Find, Check
               ;   copy_term(Atom, Call),
                   Progress = progress(first),
                   Find,
                   Progress = progress(Known),
                   (   Known == clear
                   ->  true
                   ;   Known == first
                   ->  nb_setarg(1, Progress, second),
                       Check
                   ;   (   Known \== second
                       ->  Verdict = Known
                       ;   ( Unthreatened -> Verdict = clear ; Covered -> Verdict = Later ; Verdict = threatened ),
                           nb_setarg(1, Progress, Verdict)
                       ),
                       (   Verdict == clear
                       ->  true
                       ;   \+ ( integer(Verdict), before(Base, Own, Verdict) ),
                           Check
                       )
                   )
               )
    ;   Code = (Find, Check)
    ).

add_slot(Shared, Shared-(Threat-Cover), Unthreatened-Covered, (Unthreatened, \+ Threat)-(Cover ; Covered)).

% Where the call gives a body all that it takes from the head, it holds for every answer or for none.
% A rule is a _threat_ unless its body so fails. If it so holds, and any answer fits the head, the
% rule _covers_ the call from its state Later.
against(Base, Predicate, shared(Call, State, Later), Threat-Cover) :-
    opposing_slot(Base, Predicate, Call, Slot, Written, _),
    threshold(hoisted_templates, Most),
    findall(Template-Inputs,
            ( limit(Most, slot_template(Base, Slot, Template)),
              template(Base, Template, Head, Literals, _),
              maplist(reads_facts(Base), Literals),
              common_variables(Head, Literals, Inputs)
            ),
            Templates),
    Visible = visible(Slot, State, current, _, Written, Since, Body, Origin),
    Decided = ( memberchk(Body-Known, Templates), ground(Known) ),
    Holds = body(Body, Predicate, State, open, Origin),
    Threat = ( Visible, \+ ( Decided, \+ Holds ) ),
    (   guarded(Base, Slot)
    ->  Cover = fail
    ;   Cover = ( copy_term(Call, Asked), Visible, Call =@= Asked, Decided, Holds, Later = Since )
    ).

% Such a body cannot raise an error, so it does no harm to run one that Check would not have.
reads_facts(Base, Literal) :-
    literal_atom(Literal, Atom),
    known_predicate(Base, Atom, Callee),
    route(Base, Callee, facts).
