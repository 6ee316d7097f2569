import { type Key, Planner, type Read, readsOf, type Statistics } from "../../../rules/plan.js";
import { variablesIn } from "../../../rules/rule.js";
import type { LinkedRule, Store } from "../store/store.js";
import { type GroundJoin, groundJoin } from "./ground.js";

/** Generating code pays once a rule has this many facts to work on, and not for a rule of more premises than this. */
const WORTH_COMPILING = 24;
const MOST_PREMISES = 12;
/** The plan is made again whenever the facts of a premise have grown by this factor. */
const REPLANNING = 4;
/** A table with fewer rows is not worth measuring, nor avoiding. */
const WORTH_MEASURING = 64;
/** Putting a row in an index costs as much as looking at so many. */
const INDEXING = 4;
/** A plan that is in use gives way only to one that seems this much better, since it has its indexes. */
const INCUMBENCY = 1.5;

/** A premise of a rule, as the place where a new fact enters it. */
export class Trigger implements Statistics {
  /** The premises in the order of joining, this one first. */
  order: readonly number[];
  /** The specialised join, if `prepare` found that it applies. */
  ground: GroundJoin | undefined;
  private compiled: GroundJoin | undefined;
  private plan: Read | undefined;
  /** The plan holds until all the premises together, or any one, have so many facts. */
  private plannedUntil = 0;
  private readonly eachUntil: number[];

  constructor(
    private readonly store: Store,
    readonly linked: LinkedRule,
    readonly position: number,
  ) {
    this.order = [position];
    this.eachUntil = linked.premises.map(() => 0);
  }

  /** Whether the other premises have any facts to join with. */
  get isReady(): boolean {
    const { premises } = this.linked;
    for (let i = 0; i < premises.length; i++) if (this.size(i) === 0) return false;
    return true;
  }

  /** Chooses how to join the facts `from … to`, and says whether it `isReady`. Not in the middle of a join. */
  prepare(from: number, to: number): boolean {
    const { premises, groundable } = this.linked;
    if (premises.length === 1 && !premises[0].hasOnlyRows) {
      this.ground = undefined;
      return true;
    }
    let size = 0;
    let isGround = groundable;
    let isStale = false;
    for (let i = 0; i < premises.length; i++) {
      const relation = premises[i];
      if (this.size(i) === 0) return false;
      size += relation.now;
      isGround &&= relation.hasOnlyRows;
      isStale ||= relation.now >= this.eachUntil[i];
    }
    isGround &&= size >= WORTH_COMPILING && premises.length <= MOST_PREMISES;
    this.ground = isGround && from === 0 && to >= WORTH_MEASURING ? this.opening() : undefined;
    if (this.ground) return true;
    if (isStale || size >= this.plannedUntil) this.replan(size, isGround);
    if (isGround) this.ground = this.compiled;
    return true;
  }

  size(position: number): number {
    const relation = this.linked.premises[position];
    return position < this.position ? relation.old : relation.now;
  }

  matches(position: number, keys: readonly Key[]): number | undefined {
    const { table, hasOnlyRows } = this.linked.premises[position];
    if (!hasOnlyRows || table.count < WORTH_MEASURING) return undefined;
    return keys.length === 0 ? this.size(position) : table.fanOut(keys.map(({ path }) => path));
  }

  private replan(size: number, isGround: boolean): void {
    const { store, linked, plan: old } = this;
    const planner = new Planner(store.terms, linked.rule, this);
    const plan: Read = { ...planner.from(this.position, isGround), keys: [] };
    if (!old || !this.compiled || this.rowsMet(planner, plan) * INCUMBENCY < this.rowsMet(planner, old)) {
      this.plan = plan;
      this.order = readsOf(plan).map(({ position }) => position);
      this.compiled = isGround ? groundJoin(store, linked, this.position, plan) : undefined;
    }
    this.plannedUntil = size < WORTH_COMPILING ? WORTH_COMPILING : 2 ** 30;
    for (const [i, { now }] of linked.premises.entries()) {
      this.eachUntil[i] = Math.max(WORTH_MEASURING, now * REPLANNING);
    }
  }

  /**
   * When a whole table is new, a join may begin anywhere, and look the table up. This gives such a join, if one is
   * cheaper than going through the table. An index is built once going without it has cost as much.
   */
  private opening(): GroundJoin | undefined {
    const { store, linked } = this;
    const planner = new Planner(store.terms, linked.rule, this);
    const usual: Read = { ...planner.from(this.position, true), keys: [] };
    const plans = [usual, ...linked.premises.map((_, position) => planner.from(position, true))];
    const costs = plans.map((plan) => this.rowsMet(planner, plan) + this.indexing(plan));
    const best = plans[costs.indexOf(Math.min(...costs))];
    if (best.keys.length === 0) linked.premises[best.position].table.scanned += this.size(best.position);
    return best === usual ? undefined : groundJoin(store, linked, this.position, best);
  }

  /** How many rows a plan is expected to look at, if its first premise gives all its facts. */
  private rowsMet(planner: Planner, plan: Read): number {
    const { terms } = this.store;
    const known = new Set<number>();
    let [ways, rows] = [1, 0];
    for (const read of readsOf(plan)) {
      const isScan = read.keys.length === 0;
      const matches = isScan ? this.size(read.position) : planner.expected(read.position, known);
      rows += ways * (1 + matches);
      // Half of what comes to a test is taken to pass it.
      ways *= matches || 0.5;
      variablesIn(terms, [this.linked.rule.premises[read.position]], known);
    }
    return rows;
  }

  private indexing(plan: Read): number {
    let cost = 0;
    for (const { position, keys } of readsOf(plan)) {
      const { table } = this.linked.premises[position];
      const rows = keys.length === 0 ? 0 : table.unindexed(keys.map(({ path }) => path));
      cost += Math.max(0, rows * INDEXING - table.scanned);
    }
    return cost;
  }
}
