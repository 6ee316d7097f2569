/** The steps that any declaration may take, and how many more each character of its text buys. */
const BASE_STEPS = 5_000_000;
const STEPS_PER_CHARACTER = 10;

export class TooMuchWork extends Error {}

/** Bounds the work on one declaration, since a few abbreviations can stand for a term that no memory holds. */
export class Meter {
  private readonly limit: number;
  private spent = 0;

  constructor(characters: number) {
    this.limit = BASE_STEPS + STEPS_PER_CHARACTER * characters;
  }

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent <= this.limit) return;
    throw new TooMuchWork(
      `reconstruction went past its limit of ${this.limit.toLocaleString("en-US")} steps: ` +
        "this is too large once its definitions and implicit arguments are written out",
    );
  }
}
