import { grown } from "../../terms/ints.js";

export interface Watcher {
  /** Told of a sequence when it gets its first fact beyond `end`. */
  noteGrown(sequence: Sequence): void;
}

/** The rank of a fact that the loop has yet to take. */
const PASSIVE = 2 ** 30;

/**
 * Facts as the loops see them: numbered in order of arrival, and *ranked* in the order in which a loop takes them.
 * In the paper's terms, the ranks below `old` are the set F, those from there to `now` are Fₙ, and the rest are F′.
 */
export abstract class Sequence {
  old = 0;
  now = 0;
  /** How many facts the loop has been told of. */
  end = 0;
  /** The rank of each fact below `end`, and the fact of each rank below `now`. Without them, ranks are numbers. */
  ranks: Int32Array | undefined = undefined;
  order: Int32Array | undefined = undefined;
  /** Whether the facts have so far been taken as they arrived, so that there is no need to look at their ranks. */
  isInOrder = true;

  constructor(
    private readonly watcher: Watcher,
    /** Its place among the sequences of one saturation. */
    readonly number: number,
  ) {}

  abstract get count(): number;
  /** False once a fact is of no more use. */
  abstract isLive(number: number): boolean;
  abstract weightOf(number: number): number;

  /** To be called with the number of each new fact. */
  protected arrive(number: number): void {
    if (number === this.end) this.watcher.noteGrown(this);
  }

  /** Lets a loop take the facts in any order. It comes before any is taken. */
  rank(): void {
    this.ranks ??= new Int32Array(8);
    this.order ??= new Int32Array(8);
  }

  /** Tells the loop of the facts that have arrived. */
  enrol(): void {
    const { count } = this;
    if (this.ranks && this.order) {
      if (count > this.ranks.length) [this.ranks, this.order] = [grown(this.ranks, count), grown(this.order, count)];
      for (let number = this.end; number < count; number++) this.ranks[number] = PASSIVE;
    }
    this.end = count;
  }

  isPassive(number: number): boolean {
    return this.ranks?.[number] === PASSIVE;
  }

  /** Gives a passive fact the next rank, which makes it the only one in Fₙ. */
  take(number: number): void {
    this.isInOrder &&= number === this.now;
    (this.ranks as Int32Array)[number] = this.now;
    (this.order as Int32Array)[this.now++] = number;
  }
}
