/* Every form /* of the language */ once. */
module syntax.
localkind j type.
local mem A -> list A -> o.
type all pred A -> list A -> o.
type p, q pred int.
type neg, bang i -> i.
prefixr neg 200.
postfixl bang 210.

mem X (X :: _).
mem X [_ | L] :- mem X L.
all _ nil & (all P [X | L] :- P X, !, all P L).
p 1, q 2.
pi n\ q n => p n.
main (neg a bang ++ b) :- all p [1, 2], not absent.
main (box (pr S R)) :- S is "a\n" ^ int_to_string (7 div ~ 2), R is sqrt 2.0 * .5, R > 0.1, print S.
main (F a) :- pi x : i\ sigma Y\ (Y = x ; fail), F x = (y\ y ++ y) Y.
main (box S) :- pi r\ (pi Z\ r Z :- p Z) => (r N, term_to_string (N :: nil) S).
main (G b) :- G a = (a ++ a), (H : o) = (true, mem _ [G]), H.
end
