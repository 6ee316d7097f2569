% First-order problems, read intuitionistically. Two are theorems, and the last holds only classically.
fof(no_barber, conjecture, ~ ? [B] : ! [X] : (shaves(B, X) <=> ~ shaves(X, X))).
fof(swap, conjecture, (? [X] : ! [Y] : shaves(X, Y)) => ! [Y] : ? [X] : shaves(X, Y)).
fof(drinker, conjecture, ? [X] : (drinks(X) => ! [Y] : drinks(Y))).
