import { familiesInPlace, type Program } from "../../rules/rule.js";
import { InPlace } from "../backward/in-place.js";
import type { Extension } from "../backward/search.js";
import type { Signature } from "../lf/signature.js";
import type { InverseOptions } from "../search/engine.js";
import type { Oracle } from "../search/oracle.js";
import type { Terms } from "../terms/terms.js";
import { BestFirstJoin } from "./joins/best-first.js";
import { InPlaceJoin } from "./joins/in-place.js";
import { type Join, Meter, type Pausable, together } from "./joins/join.js";
import { isPropositional, PropositionalJoin } from "./joins/propositional.js";
import { RelationalJoin } from "./joins/relational.js";
import { TrackedJoin } from "./joins/tracked.js";
import { overFacts } from "./loops/over-facts.js";
import { overRules } from "./loops/over-rules.js";
import type { Ledger } from "./store/ledger.js";
import type { Relation } from "./store/relation.js";
import { Store } from "./store/store.js";

/** Abandoned subsumptions are tried again once there are so many facts, and whenever they have grown by this factor. */
const FIRST_RETRY = 256;
const RETRY_GROWTH = 4;

/** Closes a store under the rules of a program, a slice at a time, with one of the loops and the joins that suit it. */
export class Saturation {
  readonly store: Store;
  /** If the program has tracked rules. */
  readonly ledger: Ledger | undefined;
  readonly isPropositional: boolean;
  ended = false;
  private readonly meter: Meter;
  private readonly inPlace: InPlaceJoin | undefined;
  private readonly loop: () => Pausable;
  private steps: Pausable;
  private nextRetry = FIRST_RETRY;

  /** There is a `solver` just if the program has families that are solved in place, and an `oracle` if it has inner goals. */
  constructor(
    terms: Terms,
    program: Program,
    private readonly options: InverseOptions,
    readonly solver?: InPlace,
    readonly oracle?: Oracle,
  ) {
    const { loop = "rules", maxDepth = Number.POSITIVE_INFINITY, proofs = true, profile } = options;
    const store = new Store(terms, program, maxDepth, proofs, profile);
    const meter = new Meter(terms, store.tally);
    const inPlace = (solver ?? oracle) && new InPlaceJoin(store, meter, solver, oracle);
    const tracked = program.rules.some((rule) => rule.tracked) ? new TrackedJoin(store, meter, inPlace) : undefined;
    this.isPropositional = isPropositional(store);
    const stored = this.isPropositional ? new PropositionalJoin(store, meter) : new RelationalJoin(store, meter);
    const choosing = store.rules
      .filter(({ rule }) => rule.optimum)
      .map((rule) => new BestFirstJoin(store, meter, rule));
    const joins: Join[] = [stored, ...[tracked, inPlace].filter((one) => one !== undefined), ...choosing];
    const join = this.retrying(joins.reduce(together));
    this.inPlace = inPlace;
    this.store = store;
    this.meter = meter;
    this.ledger = tracked?.ledger;
    this.loop = () => (loop === "rules" ? overRules(store, join) : overFacts(store, join));
    this.steps = this.loop();
  }

  /** Once it has ended, goes on from those of `units` that it lacks. All its facts are old, so only those cost work. */
  resume(units: Program["units"]): void {
    this.store.takeUnits(units);
    this.steps = this.loop();
    this.ended = false;
  }

  /** Why some inner goals were not decided. */
  get doubts(): string[] {
    return [...(this.inPlace?.doubts.values() ?? [])];
  }

  /** Works for about `work` units, or until `watched` has its `wanted` facts or is full. Says whether it has ended. */
  advance(work: number, watched?: Relation): boolean {
    this.meter.allow(work, watched);
    this.ended ||= this.steps.next().done === true;
    this.store.accountant?.settle();
    return this.ended;
  }

  /** The same from the start, keeping reasons. This one must not go on. */
  withReasons(): Saturation {
    const { terms, program } = this.store;
    return new Saturation(
      terms,
      program,
      { ...this.options, proofs: true, profile: undefined },
      this.solver,
      this.oracle,
    );
  }

  /** `join`, which now and then, between two applications, goes back to the subsumptions that were abandoned. */
  private retrying(join: Join): Join {
    return {
      start: () => join.start(),
      release: () => join.release(),
      apply: (sequence, from, to) => {
        const { kept } = this.store.tally;
        if (kept < this.nextRetry) return join.apply(sequence, from, to);
        this.nextRetry = kept * RETRY_GROWTH;
        return this.retry(join, () => join.apply(sequence, from, to));
      },
    };
  }

  private *retry(join: Join, then: () => Pausable | undefined): Pausable {
    for (const relation of this.store.relations.values()) {
      for (const _ of relation.reconsider()) if (this.meter.charge()) yield;
    }
    yield* join.reconsider?.() ?? [];
    yield* then() ?? [];
  }
}

export function saturationOf(
  signature: Signature,
  terms: Terms,
  program: Program,
  options: InverseOptions & Extension,
): Saturation {
  const solver = familiesInPlace(program).length > 0 ? new InPlace(signature, terms, options) : undefined;
  return new Saturation(terms, program, options, solver, program.inners.size > 0 ? options.oracle?.(terms) : undefined);
}
