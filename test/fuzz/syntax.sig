sig syntax.
kind i type.
kind pair type -> type -> type.
typeabbrev (pred A) (A -> o).
type a, b i.
type pr A -> B -> pair A B.
type box A -> i.
type ++ i -> i -> i.
infixr ++ 140.
exportdef main pred i.
useonly absent o.
