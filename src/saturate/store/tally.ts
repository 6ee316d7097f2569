/** The counters of one saturation. */
export class Tally {
  /** Units of work. */
  spent = 0;
  rounds = 0;
  kept = 0;
  forwardSubsumed = 0;
  backwardSubsumed = 0;
  tooDeep = 0;
  /** How many relations have a fact that is no row. */
  mixed = 0;
  /** Those of generated code. Each of the `unifiers` counts its own. */
  unifications = 0;
  failedUnifications = 0;
  readonly unifiers: Pick<Tally, "unifications" | "failedUnifications">[] = [];

  /**
   * How many matches a test for subsumption may try. Termination can rest on such a test, so this has no bound; but it
   * grows more slowly than the store, so that the tests stay a small part of the work.
   */
  get patience(): number {
    return 128 + 4 * Math.sqrt(this.kept);
  }
}
