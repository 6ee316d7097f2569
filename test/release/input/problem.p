fof(a, axiom, p => q).
fof(b, axiom, p | q).
fof(goal, conjecture, ~ ~ q & (r => q)).
