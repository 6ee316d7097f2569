import type { Sequence } from "../store/sequence.js";
import type { Store } from "../store/store.js";
import { NotALiteral } from "./computing.js";
import { GeneralJoin } from "./general.js";
import type { GroundJoin } from "./ground.js";
import type { Join, Meter, Pausable } from "./join.js";
import { Readers } from "./readers.js";
import type { Trigger } from "./trigger.js";

/** Rows looked at in one unit of work. */
const ROWS_PER_UNIT = 16;

/** Applies rules to whole relations: by generated code while a rule meets only rows, and otherwise by unification. */
export class RelationalJoin implements Join {
  private readonly general: GeneralJoin;
  private readonly readers: Readers;

  constructor(
    private readonly store: Store,
    private readonly meter: Meter,
  ) {
    this.general = new GeneralJoin(store, meter);
    this.readers = new Readers(store);
  }

  *start(): Pausable {
    for (const linked of this.store.rules) {
      this.store.accountant?.turnTo(linked.rule);
      if (linked.premises.length === 0) this.general.axiom(linked);
      if (this.meter.mustPause) yield;
    }
  }

  /** Most rounds of a deep recursion have one fact, so this starts no generator until it has to. */
  apply(sequence: Sequence, from: number, to: number): Pausable | undefined {
    const triggers = to > from + 1 ? this.readers.ofAll(sequence) : this.readers.of(sequence, from);
    if (!triggers) return this.oneByOne(sequence, from, to);
    for (let i = 0; i < triggers.length; i++) {
      const trigger = triggers[i];
      if (!trigger.prepare(from, to)) continue;
      this.store.accountant?.turnTo(trigger.linked.rule);
      const isDone = trigger.ground !== undefined && this.runGround(trigger, from, to);
      if (!isDone || this.meter.mustPause) return this.resume(triggers, i, isDone, from, to);
    }
    return undefined;
  }

  release(): boolean {
    return false;
  }

  private *oneByOne(sequence: Sequence, from: number, to: number): Pausable {
    for (let number = from; number < to; number++) {
      const unfinished = this.apply(sequence, number, number + 1);
      if (unfinished) yield* unfinished;
    }
  }

  /** Goes on with the trigger `first`, which is prepared and may be done, and then with the others. */
  private *resume(triggers: readonly Trigger[], first: number, isDone: boolean, from: number, to: number): Pausable {
    for (let i = first; i < triggers.length; i++) {
      const trigger = triggers[i];
      if (i > first && !trigger.prepare(from, to)) continue;
      this.store.accountant?.turnTo(trigger.linked.rule);
      for (let done = i === first && isDone; trigger.ground; done = this.runGround(trigger, from, to)) {
        if (this.meter.mustPause) yield;
        if (done) break;
      }
      if (!trigger.ground) yield* this.general.run(trigger.linked, trigger.order, from, to, trigger.fitting);
    }
  }

  /** Generated code computes only with literals. At anything else, the rule goes over to unification. */
  private runGround(trigger: Trigger, from: number, to: number): boolean {
    const { tally } = this.store;
    const fuel = Math.min(2 ** 24, Math.max(64, this.meter.left * ROWS_PER_UNIT)) | 0;
    try {
      const outcome = (trigger.ground as GroundJoin)(from, to, fuel);
      const rows = outcome ^ (outcome >> 31);
      tally.unifications += rows;
      tally.spent += (rows + 2) / ROWS_PER_UNIT;
      return outcome >= 0;
    } catch (error) {
      if (!(error instanceof NotALiteral)) throw error;
      trigger.giveUpCode(from, to);
      return false;
    }
  }
}
