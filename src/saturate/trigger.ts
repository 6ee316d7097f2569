import { joinPlan } from "../../rules/plan.js";
import { type GroundJoin, groundJoin } from "./joins/ground.js";
import type { LinkedRule, Store } from "./store/store.js";

/** Generating code pays once a rule has this many facts to work on, and not for a rule of more premises than this. */
const WORTH_COMPILING = 24;
const MOST_PREMISES = 12;
/** The plan is made again whenever the premises' facts have grown by this factor. */
const REPLANNING = 8;

/** A premise of a rule, as the place where a new fact enters it. */
export class Trigger {
  /** The premises in the order of joining, this one first. */
  order: readonly number[];
  /** The specialised join, if `prepare` found that it applies. */
  ground: GroundJoin | undefined;
  /** Whether the rule has a guard and one other premise. */
  private readonly canWait: boolean;
  private compiled: GroundJoin | undefined;
  private plannedUntil = 0;

  constructor(
    private readonly store: Store,
    readonly linked: LinkedRule,
    readonly position: number,
  ) {
    this.order = [position];
    this.canWait = linked.rule.guarded && linked.premises.length === 2;
  }

  /** Whether a rule that `canWait` has yet to start waiting, though plain facts are no longer all that it meets. */
  get mustWait(): boolean {
    const { premises, groundable, waitsFrom } = this.linked;
    return this.canWait && waitsFrom < 0 && !(groundable && premises[0].isPlain && premises[1].isPlain);
  }

  /** Chooses how to join, and says whether there is anything to join with. Not in the middle of a join. */
  prepare(): boolean {
    const { premises, groundable, waitsFrom } = this.linked;
    if (waitsFrom >= 0 || (premises.length === 1 && !premises[0].isPlain)) {
      this.ground = undefined;
      return this.position === 0;
    }
    let size = 0;
    let isPlain = groundable;
    for (let i = 0; i < premises.length; i++) {
      const relation = premises[i];
      if ((i < this.position ? relation.old : relation.now) === 0) return false;
      size += relation.now;
      isPlain &&= relation.isPlain;
    }
    if (size >= this.plannedUntil) this.plan(size, isPlain);
    this.ground = isPlain ? this.compiled : undefined;
    return true;
  }

  private plan(size: number, isPlain: boolean): void {
    const { store, linked } = this;
    const plan = joinPlan(
      store.terms,
      linked.rule,
      this.position,
      linked.premises.map(({ now }) => now),
    );
    const order = plan.map(({ position }) => position);
    if (order.length !== this.order.length || order.some((position, i) => position !== this.order[i]))
      this.compiled = undefined;
    this.order = order;
    if (isPlain && size >= WORTH_COMPILING && plan.length <= MOST_PREMISES)
      this.compiled ??= groundJoin(store, linked, plan);
    this.plannedUntil = size < WORTH_COMPILING ? WORTH_COMPILING : size * REPLANNING;
  }
}
