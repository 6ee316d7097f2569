/**
 * Backtracking that can pause. The hypotheses of one fact can be accounted for in exponentially many ways, so a
 * search that runs too long unwinds, and later finds its place again by making the same choices.
 */
export class Choices {
  isPaused = false;
  private readonly path: number[] = [];
  private depth = 0;
  /** How much of `path` has still to be retraced. */
  private saved = 0;

  constructor(private readonly mustPause: () => boolean) {}

  /** Call before running a search, be it a new one or the one that paused. */
  start(): void {
    if (!this.isPaused) this.saved = 0;
    this.isPaused = false;
    this.depth = 0;
  }

  /** Tries each of `count` alternatives until one returns true. Pausing looks like that to the caller. */
  among(count: number, attempt: (choice: number) => boolean): boolean {
    if (count <= 1) return count === 1 && attempt(0);
    const depth = this.depth++;
    const first = depth < this.saved ? this.path[depth] : 0;
    if (depth + 1 >= this.saved) this.saved = 0;
    for (let choice = first; choice < count; choice++) {
      this.path[depth] = choice;
      if (choice > first && this.mustPause()) {
        this.isPaused = true;
        this.saved = depth + 1;
        return true;
      }
      if (attempt(choice)) return true;
    }
    this.depth--;
    return false;
  }
}
