% A grammar as a textbook gives it. Both operators group to the left, so its rules are left-recursive, and
% depth-first search calls sum for ever before it reads a token. Saturation parses, and refutes what is no sentence:
%
%     maslov run examples/grammar.mod --engine inverse --query 'parse [num 7, minus, num 2, minus, num 1] T'
module grammar.

type product, factor list token -> tree -> list token -> o.

sum In (A -- B) Out :- sum In A (minus :: Rest), product Rest B Out.
sum In A Out :- product In A Out.

product In (A ** B) Out :- product In A (times :: Rest), factor Rest B Out.
product In A Out :- factor In A Out.

factor (num N :: Out) (leaf N) Out.
factor (open :: In) A Out :- sum In A (close :: Out).

parse Tokens Tree :- sum Tokens Tree [].
