// Stands in for src/terms/thresholds.ts, so that small problems take the paths that are meant for large ones.
export const CLOSURE_NESTING = 1;
export const CLOSURE_NAMES = 2;
export const LARGE_TABLE = 16;
export const HOT_CALLS = 1;
export const TURN = 4;
export const LARGE_BATCH = 4;
