// The λProlog that an export for Elpi carries besides the translation.

/** Lets Elpi go on when an equation is outside the pattern fragment even after the search, as Twelf does. */
export const ELPI_DELAY_FLAG = "-delay-problems-outside-pattern-fragment";

/** `new_int` counts on across backtracking. The output is what `readTranscript` reads. */
export const ASK = `type ask int -> int -> prop -> prop -> prop.
ask Number Limit Goal Show :-
  print "query" Number ".",
  new_int Start,
  ( (Limit = 0 ; Goal, Show, new_int Now, Limit is Now - Start), !, print "stopped ."
  ; print "exhausted ." ).`;

export const TYPED = `% A typing goal checks a value that the premises have found. As in Twelf, an open one stays open.
type typed A -> prop -> prop.
typed Value Goal :- ground_term Value, !, Goal, !.
typed _ _.`;

/**
 * Elpi's own treatment of `F M`, for an unknown F and an M that is no bound variable, aborts or loses solutions when
 * it has to prune. So no such term reaches its unifier before the search is over.
 */
export const EQUATE = `% equate X T unifies X with T, but each part of T outside the pattern fragment waits until it is inside.
% It is written for Elpi 1. The static checks of Elpi 3.2 reject it.
type equate A -> A -> prop.
equate X T :- ground_term T, !, X = T.
equate X T :- var T _ Args, distinct_names Args, !, X = T.
equate X T :- var T _ Args, !,
  (deadline End ; true), !, unknowns Args Keys, declare_constraint (resume End X T) End T Keys.
equate X T :- constant T Head Args, !, blanks Args Parts, constant Y Head Parts, X = Y, equate_all Parts Args.
equate X T :- name T Head Args, !, blanks Args Parts, name Y Head Parts, X = Y, equate_all Parts Args.
equate X T :- pi x\\ equate (X x) (T x).

type equate_all list A -> list A -> prop.
equate_all [] [].
equate_all [X | Xs] [T | Ts] :- equate X T, equate_all Xs Ts.

type blanks list A -> list A -> prop.
blanks [] [].
blanks [_ | Ts] [X_ | Xs] :- blanks Ts Xs.

type unknowns list A -> list A -> prop.
unknowns [] [].
unknowns [T | Ts] [T | Keys] :- var T, !, unknowns Ts Keys.
unknowns [_ | Ts] Keys :- unknowns Ts Keys.

% settle Goal solves Goal, and then hands the equations that still wait to Elpi.
type settle prop -> prop.
type deadline bool -> prop.
type resume bool -> A -> A -> prop.
settle Goal :- (deadline End => Goal), End = tt.
resume End X T :- var End, !, deadline End => equate X T.
resume _ T T.`;
