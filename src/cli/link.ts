/** The memory that the main thread and the worker share. It works even while the worker's event loop is blocked. */
export interface Link {
  readonly args: readonly string[];
  readonly cells: Int32Array;
}

/** Holds one of the three states below. */
export const INTERRUPT = 0;
export const CALM = 0;
export const REQUESTED = 1;
export const HEEDED = 2;

/** While a search runs, the milliseconds it has left, renewed between slices; otherwise 0. */
export const TIME_LEFT = 1;
/** While a search runs, its memory budget in MB; otherwise 0. */
export const MEMORY_BUDGET = 2;
/** Counts the worker's turns of its event loop, to tell a busy worker from a stuck one. */
export const HEARTBEAT = 3;
/** 1 if standard output is JSON Lines. */
export const JSON_OUTPUT = 4;
/** 1 while the worker has something outside the process, such as a peer, that it removes when interrupted. */
export const UNTIDY = 5;
export const CELLS = 6;
