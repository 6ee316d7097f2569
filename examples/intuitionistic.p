% Read intuitionistically, the first two conjectures are theorems and the last two are not.
%   maslov run examples/intuitionistic.p --proofs

fof(rain_wets, axiom, (rain | sprinkler) => wet).

fof(dry_means_no_rain, conjecture, ~wet => ~rain).
fof(excluded_middle_is_irrefutable, conjecture, ~ ~(rain | ~rain)).
fof(excluded_middle, conjecture, rain | ~rain).
fof(peirce, conjecture, ((rain => sprinkler) => rain) => rain).
