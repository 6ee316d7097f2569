// The sizes at which search changes its ways. They affect only speed, and tests run with lower ones too.

/** Abstractions are tried as closures where they nest this deep, twice as deep, and so on. See closures.ts. */
export const CLOSURE_NESTING = 16;

/** The most names in a closure for each level of that nesting, so that closures never outweigh the nodes between. */
export const CLOSURE_NAMES = 32;

/** A hash table with this many slots moves into a larger one a little at a time, so that no step takes long. */
export const LARGE_TABLE = 2 ** 18;

/** Backward search interprets a family's clauses for this many calls, and then generates code for them. */
export const HOT_CALLS = 200;

/** A side search runs only when it is owed this much work, so a short search starts none. */
export const TURN = 2000;

/** The first rows of a table are made distinct all at once if they are so many. */
export const LARGE_BATCH = 1024;
