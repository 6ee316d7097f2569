import { type Key, Planner, type Read, readsOf, type Statistics } from "../../../rules/plan.js";
import { variablesIn } from "../../../rules/rule.js";
import type { LinkedRule, Store } from "../store/store.js";
import { type GroundJoin, groundJoin } from "./ground.js";

/** Generating code pays once a rule has so many facts and looks at so many, and not for more premises than this. */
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
/** Code that has served a few facts serves so many more such calls unquestioned: a deep recursion makes thousands. */
const TRUST = 32;

/** A premise of a rule, as the place where a new fact enters it. */
export class Trigger implements Statistics {
  /** The premises in the order of joining, this one first. */
  order: readonly number[];
  /** The specialised join, if `prepare` found that it applies. */
  ground: GroundJoin | undefined;
  /** Otherwise, if an index has shown that only a few of the new facts fit this premise, those. */
  fitting: readonly number[] | undefined;
  private compiled: GroundJoin | undefined;
  private isCompiled = false;
  /** How many rows the plan should look at for each fact, and how many that makes so far without code. */
  private rowsEach = 0;
  private interpreted = 0;
  private plan: Read | undefined;
  /** The plan holds until all the premises together, or any one, have so many facts. */
  private plannedUntil = 0;
  private readonly eachUntil: number[];
  /** The calls that are left of its `TRUST`, which holds only while the tally's `mixed` is this. */
  private trust = 0;
  private mixed = 0;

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
    const isTrusted = this.trust-- > 0 && to - from < WORTH_MEASURING && this.mixed === this.store.tally.mixed;
    return isTrusted || this.choose(from, to);
  }

  /** Has the rule go over to unification, for good. */
  giveUpCode(from: number, to: number): void {
    this.linked.groundable = false;
    this.choose(from, to);
  }

  private choose(from: number, to: number): boolean {
    const { premises, groundable } = this.linked;
    this.trust = 0;
    this.mixed = this.store.tally.mixed;
    this.fitting = undefined;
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
    this.ground = undefined;
    if (isGround && from === 0 && to >= WORTH_MEASURING && this.open(to)) return true;
    if (isStale || size >= this.plannedUntil) this.replan(size, isGround);
    if (isGround && !this.isCompiled) {
      this.interpreted += (to - from) * this.rowsEach;
      this.isCompiled = this.interpreted >= WORTH_COMPILING;
      if (this.isCompiled) this.compiled = groundJoin(this.store, this.linked, this.position, this.plan as Read);
    }
    if (isGround) this.ground = this.compiled;
    if (this.ground) this.trust = TRUST;
    return true;
  }

  /** Builds the indexes that a new fact for this premise would need now. */
  anticipate(): void {
    const { store, linked } = this;
    if (!linked.groundable || !linked.premises.every(({ hasOnlyRows }) => hasOnlyRows) || !this.isReady) return;
    const [, ...reads] = readsOf(new Planner(store.terms, linked.rule, this).from(this.position, true));
    for (const { position, keys } of reads) {
      const { table, count } = linked.premises[position];
      if (keys.length > 0) table.update(table.index(keys.map(({ path }) => path)), count);
    }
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
      this.compiled = undefined;
      this.rowsEach = this.rowsMet(planner, plan) / this.size(this.position);
      this.isCompiled = false;
    }
    this.plannedUntil = size < WORTH_COMPILING ? WORTH_COMPILING : 2 ** 30;
    for (const [i, { now }] of linked.premises.entries()) {
      this.eachUntil[i] = Math.max(WORTH_MEASURING, now * REPLANNING);
    }
  }

  /**
   * When a whole table is new, a join may begin anywhere, and look the table up.
   * This prepares such a join, if one is cheaper than the usual. An index is built once going without it has cost as much.
   */
  private open(count: number): boolean {
    const { store, linked, position } = this;
    const planner = new Planner(store.terms, linked.rule, this);
    const usual: Read = { ...planner.from(position, true), keys: [] };
    const plans = [usual, ...linked.premises.map((_, first) => planner.from(first, true))];
    const rows = plans.map((plan) => this.rowsMet(planner, plan));
    const costs = plans.map((plan, i) => rows[i] + this.indexing(plan));
    const choice = costs.indexOf(Math.min(...costs));
    const best = plans[choice];
    if (best.keys.length === 0) linked.premises[best.position].table.scanned += this.size(best.position);
    if (best === usual) return false;
    const isLookup = best.position === position && best.keys.every(({ path }) => path.length === 1);
    if (isLookup && rows[choice] < WORTH_COMPILING) {
      this.order = readsOf(best).map((read) => read.position);
      this.fitting = linked.premises[position].candidates(linked.rule.premises[position].atom, count);
      return true;
    }
    this.ground = groundJoin(store, linked, position, best);
    return this.ground !== undefined;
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
