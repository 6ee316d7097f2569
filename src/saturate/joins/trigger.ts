import { joinPlan } from "../../../rules/plan.js";
import type { LinkedRule, Store } from "../store/store.js";
import { type GroundJoin, groundJoin } from "./ground.js";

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
  private compiled: GroundJoin | undefined;
  private plannedUntil = 0;

  constructor(
    private readonly store: Store,
    readonly linked: LinkedRule,
    readonly position: number,
  ) {
    this.order = [position];
  }

  /** Chooses how to join, and says whether there is anything to join with. Not in the middle of a join. */
  prepare(): boolean {
    const { premises, groundable } = this.linked;
    if (premises.length === 1 && !premises[0].hasOnlyRows) {
      this.ground = undefined;
      return true;
    }
    let size = 0;
    let isGround = groundable;
    for (let i = 0; i < premises.length; i++) {
      const relation = premises[i];
      if ((i < this.position ? relation.old : relation.now) === 0) return false;
      size += relation.now;
      isGround &&= relation.hasOnlyRows;
    }
    if (size >= this.plannedUntil) this.plan(size, isGround);
    this.ground = isGround ? this.compiled : undefined;
    return true;
  }

  private plan(size: number, isGround: boolean): void {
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
    if (isGround && size >= WORTH_COMPILING && plan.length <= MOST_PREMISES)
      this.compiled ??= groundJoin(store, linked, plan);
    this.plannedUntil = size < WORTH_COMPILING ? WORTH_COMPILING : size * REPLANNING;
  }
}
