/**
 * What an export with built-ins needs. Which premise is ready depends on the call, and a table takes no delayed goal, so
 * a clause lists its premises and `premises` picks among them.
 */
export function prologRuntime(hasOnlyIntegers: boolean): string {
  return String.raw`% Solves a built-in premise as soon as it can be decided, and the others in order.
premises([]) :- !.
premises(Goals) :- select(Goal, Goals, Rest), built_in(Goal, Ready), Ready, !, Goal, premises(Rest).
premises(Goals) :- select(Goal, Goals, Rest), \+ built_in(Goal, _), !, Goal, premises(Rest).
premises(_) :- throw(undecided).

built_in(_ = _, true).
built_in(A \== B, ?=(A, B)).
built_in(A @< B, ground(A-B)).
built_in(A @=< B, ground(A-B)).
built_in(A @> B, ground(A-B)).
built_in(A @>= B, ground(A-B)).
built_in(equal(A, B), ( ground(A) -> solvable(B) ; ground(B), solvable(A) )).
built_in(none(Inputs, _), ground(Inputs)).
built_in(total(Inputs, _, _, _, _), ground(Inputs)).

none(_, Goals) :- \+ premises(Goals).

total(_, Kind, Result, Value, Goals) :-
  findall(Goals-Value, premises(Goals), Found),
  ( ground(Found) -> sort(Found, Distinct) ; throw(undecided) ),
  pairs_values(Distinct, Values),
  total(Kind, Values, Total),
  Result = Total.

total(count, Values, Total) :- length(Values, Total).
total(sum, Values, Total) :- sum_list(Values, Total).
total(min, Values, Total) :- min_member(Total, Values).
total(max, Values, Total) :- max_member(Total, Values).

% It fails on a division by zero.
value(E, V) :- atomic(E), !, V = E.
value(-(A), V) :- !, value(A, X), V is -X.
value(E, V) :- E =.. [Operator, A, B], value(A, X), value(B, Y), operate(Operator, X, Y, V).

operate(+, X, Y, V) :- V is X + Y.
operate(-, X, Y, V) :- V is X - Y.
operate(*, X, Y, V) :- V is X * Y.
operate(/, X, Y, V) :- Y =\= 0, V is X rdiv Y.
operate(div, X, Y, V) :- Y =\= 0, V is truncate(X rdiv Y).
operate(rem, X, Y, V) :- Y =\= 0, V is X - Y * truncate(X rdiv Y).
operate(join, X, Y, V) :- string_concat(X, Y, V).

% An expression is solvable if its value determines its one unknown.
solvable(E) :- ( var(E) ; ground(E) ), !.
solvable(-(A)) :- !, solvable(A).
solvable(A / B) :- !, ground(B), solvable(A).
solvable(E) :-
  E =.. [Operator, A, B], memberchk(Operator, [+, -, *, join]),
  ( ground(A) -> Known = A, solvable(B) ; ground(B), Known = B, solvable(A) ),
  \+ ( Operator == (*), value(Known, 0) ).

equal(A, B) :- ( ground(A) -> value(A, V), solve(B, V) ; value(B, V), solve(A, V) ).

solve(E, V) :- var(E), !, ${hasOnlyIntegers ? "( string(V) -> true ; integer(V) ), " : ""}E = V.
solve(E, V) :- ground(E), !, value(E, W), W == V.
solve(-(A), V) :- equal(-(V), A).
solve(A + B, V) :- ( ground(A) -> equal(V - A, B) ; equal(V - B, A) ).
solve(A - B, V) :- ( ground(A) -> equal(A - V, B) ; equal(V + B, A) ).
solve(A * B, V) :- ( ground(A) -> equal(V / A, B) ; equal(V / B, A) ).
solve(A / B, V) :- \+ value(B, 0), equal(V * B, A).
solve(join(A, B), V) :-
  (   ground(A) -> value(A, X), string_concat(X, Y, V), solve(B, Y)
  ;   value(B, Y), string_concat(X, Y, V), solve(A, X)
  ).`;
}
