/** One problem, in each language that can state it. A peer's version prints its number of answers. */
export interface Program {
  readonly lf: string;
  readonly goal: string;
  /** How many most general answers the goal has. */
  readonly answers: number;
  /** How many it has up to renaming, if that is more: Prolog's tables keep instances. */
  readonly variants?: number;
  /** Defines `answer/0`, with a solution for each answer. */
  readonly prolog?: string;
  readonly asp?: string;
  readonly lambdaProlog?: string;
  /** The declarations that make a module of those clauses. */
  readonly declarations?: string;
}

/** Draws an integer from 0 to just below its argument. */
export type Dice = (sides: number) => number;

/** The linear congruential generator of Numerical Recipes. */
export function dice(seed: number): Dice {
  const modulus = 2 ** 32;
  let last = seed;
  return (sides) => {
    last = (1_664_525 * last + 1_013_904_223) % modulus;
    return Math.floor((last * sides) / modulus);
  };
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
