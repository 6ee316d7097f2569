import { grown } from "../../terms/ints.js";
import type { Sequence } from "../store/sequence.js";
import type { Store } from "../store/store.js";
import { HEAVIEST } from "../store/weight.js";

/** One pick in so many goes to the oldest fact, so that no stream of light ones can put off a heavy one for ever. */
const AGE_SHARE = 4;

/** The facts that the loop over facts has yet to pick. Each waits in two queues: by its weight, and by its age. */
export class Passive {
  /** What `pick` found last. */
  readonly given: { sequence: Sequence; number: number };
  private readonly byWeight: (Queue | undefined)[] = [];
  private readonly byAge = new Queue();
  /** No fact is lighter. */
  private lightest = 0;
  private picks = 0;
  /** The entries of `byAge` that the present round has left. A round ends when all that it began with are picked. */
  private inRound = 0;
  private readonly grown: Sequence[] = [];

  constructor(private readonly store: Store) {
    for (const sequence of store.sequences) sequence.rank();
    this.given = { sequence: store.sequences[0], number: 0 };
  }

  /** Takes in what the store has gained, and picks a fact. False if none is left. */
  pick(): boolean {
    for (let i = 0, size = this.store.takeGrown(this.grown); i < size; i++) this.enrol(this.grown[i]);
    return (this.picks++ % AGE_SHARE !== 0 && this.pickLightest()) || this.pickOldest();
  }

  private enrol(sequence: Sequence): void {
    const from = sequence.end;
    sequence.enrol();
    for (let number = from; number < sequence.end; number++) {
      const weight = Math.min(HEAVIEST, sequence.weightOf(number));
      while (this.byWeight.length <= weight) this.byWeight.push(undefined);
      this.byWeight[weight] ??= new Queue();
      this.byWeight[weight].push(sequence.number, number);
      this.byAge.push(sequence.number, number);
      this.lightest = Math.min(this.lightest, weight);
    }
  }

  private pickLightest(): boolean {
    for (; this.lightest < this.byWeight.length; this.lightest++) {
      const queue = this.byWeight[this.lightest];
      while (queue && queue.size > 0) if (this.isUsable(queue)) return true;
    }
    return false;
  }

  private pickOldest(): boolean {
    const { byAge } = this;
    while (byAge.size > 0) {
      if (this.inRound === 0) {
        this.inRound = byAge.size;
        this.store.tally.rounds++;
      }
      this.inRound--;
      if (this.isUsable(byAge)) return true;
    }
    return false;
  }

  /** Moves the first of `queue` to `given`, and says whether it still waits to be picked. */
  private isUsable(queue: Queue): boolean {
    const { given } = this;
    given.sequence = this.store.sequences[queue.shift()];
    given.number = queue.shift();
    return given.sequence.isPassive(given.number) && given.sequence.isLive(given.number);
  }
}

/** Pairs of integers, first in and first out. */
class Queue {
  private cells: Int32Array = new Int32Array(8);
  private first = 0;
  private end = 0;

  get size(): number {
    return (this.end - this.first) >> 1;
  }

  push(a: number, b: number): void {
    if (this.end === this.cells.length && 2 * this.first >= this.end) {
      this.cells.copyWithin(0, this.first, this.end);
      this.end -= this.first;
      this.first = 0;
    } else if (this.end === this.cells.length) {
      this.cells = grown(this.cells, 0);
    }
    this.cells[this.end++] = a;
    this.cells[this.end++] = b;
  }

  /** One integer of the first pair. */
  shift(): number {
    return this.cells[this.first++];
  }
}
