sig grammar.

kind token, tree type.
type num int -> token.
type minus, times, open, close token.

type leaf int -> tree.
type --, ** tree -> tree -> tree.
infixl -- 150.
infixl ** 160.

% "sum Before Tree After": the tokens Before are those of Tree, followed by After.
type sum list token -> tree -> list token -> o.
type parse list token -> tree -> o.
