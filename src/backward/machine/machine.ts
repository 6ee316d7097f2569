import type { CutOff } from "../../search/engine.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import type { Clause } from "../code.js";
import { type Constraint, NO_CONSTRAINTS } from "./bridge.js";
import type { Context } from "./context.js";
import type { Trail } from "./heap.js";
import { Unification } from "./unification.js";
import { OPEN, rigid, UNBOUND, type Value } from "./values.js";

/**
 * Takes the first step towards the goal with these parts. If that succeeds, it leaves what remains in `machine.goals`.
 * `ways` is `FRESH`, or whatever the code itself has put into a choice.
 */
export type Code = (
  machine: Machine,
  a: Value,
  b: Value,
  c: Value,
  context: Context,
  depth: number,
  rest: Goal | undefined,
  ways: number,
) => boolean;

export const FRESH = -1;

/** What a goal calls: a family, a compound goal, or a built-in premise. */
export interface Procedure {
  readonly head: Sym;
  readonly run: Code;
}

/** What is left to prove, first goal first. Lists share their tails and never change. */
export class Goal {
  declare readonly procedure: Procedure;
  /** Its arguments, as in a rigid node. */
  declare readonly a: Value;
  declare readonly b: Value;
  declare readonly c: Value;
  declare readonly context: Context;
  /** How many calls enclose it. */
  declare readonly depth: number;
  declare readonly rest: Goal | undefined;

  constructor(
    procedure: Procedure,
    a: Value,
    b: Value,
    c: Value,
    context: Context,
    depth: number,
    rest: Goal | undefined,
  ) {
    this.procedure = procedure;
    this.a = a;
    this.b = b;
    this.c = c;
    this.context = context;
    this.depth = depth;
    this.rest = rest;
  }
}

/** What proved an atom: a clause of the signature, the hypothesis of a binder, or something that can say how. */
export type Step = Clause | number | Lemma;

export interface Lemma {
  /** Proves `goal` again, and gives the proof; nothing if that fails. */
  replay(machine: Machine, goal: Goal): Value | undefined;
}

/** The steps of a derivation, last first. Search keeps only this; proof.ts recovers the rest. */
export interface Skeleton {
  readonly step: Step;
  readonly earlier: Skeleton | undefined;
}

/** A state to come back to, and what to try then. */
export interface Choice {
  readonly retry: Code;
  readonly goal: Goal;
  readonly ways: number;
  readonly trail: Trail | undefined;
  readonly barrier: number;
  readonly constraints: readonly Constraint[];
  readonly skeleton: Skeleton | undefined;
  readonly earlier: Choice | undefined;
}

/** So many steps of generated code are a unit of work. */
const STEPS_PER_UNIT = 16;
/** Generated code returns after this many calls, which bounds its use of the stack. */
const BURST = 256;

/** What the machines of one search have in common. */
export abstract class Run {
  steps = 0;
  unifications = 0;
  failedUnifications = 0;
  /** The greatest nesting of goals so far. */
  deepest = 0;
  readonly cutOffs: CutOff[] = [];
  /** Whether the search only repeats another, to trace it. It then has no effects. */
  isRehearsal = false;

  constructor(
    readonly terms: Terms,
    /** Whether goals are stored on the way. A lowered variable would then be raised again, at times that no replay knows. */
    readonly storesGoals: boolean,
  ) {}

  abstract procedure(head: Sym): Procedure;

  /** A step may build a large term, or compare many, so that counts as work too. */
  get spent(): number {
    const { size, effort } = this.terms;
    return (size >> 5) + Math.floor((this.steps + effort) / STEPS_PER_UNIT);
  }

  /** About the same, for a profile: `steps` is only brought up to date after each burst. */
  get spentFinely(): number {
    return this.terms.size / 32 + (this.unifications + this.terms.effort) / STEPS_PER_UNIT;
  }

  charge(units: number): void {
    this.terms.effort += units * STEPS_PER_UNIT;
  }

  /** The same for the work of another search, which has its own accounts in a profile. */
  chargeFor(units: number): void {
    this.charge(units);
  }

  /** Records the first cut-off of each kind. */
  cutOff(kind: CutOff["kind"], message: () => string): void {
    if (!this.cutOffs.some((known) => known.kind === kind)) this.cutOffs.push({ kind, message: message() });
  }
}

/** Depth-first search on explicit stacks: a list of goals for success, and a stack of choices for failure. */
export class Machine extends Unification {
  goals: Goal | undefined = undefined;
  choices: Choice | undefined = undefined;
  /** The steps on the way to the present state, if proofs are wanted. */
  skeleton: Skeleton | undefined = undefined;
  /** The calls left in this burst. */
  fuel = 0;
  /** While this is set, `advance` only pauses. */
  isBlocked = false;
  protected failed = false;

  constructor(readonly run: Run) {
    super(run.terms);
  }

  /** Forgets all that it was doing. */
  reset(): void {
    this.goals = this.choices = this.skeleton = this.trail = undefined;
    this.constraints = NO_CONSTRAINTS;
    this.barrier = 0;
    this.failed = false;
  }

  /** The goal `template`, with `frame[i]` for its variable `i`. */
  goal(template: Term, frame: readonly Value[], context: Context, depth: number, rest: Goal | undefined): Goal {
    return this.call(this.terms.head(template), this.instances(template, frame), context, depth, rest);
  }

  call(head: Sym, args: readonly Value[], context: Context, depth: number, rest: Goal | undefined): Goal {
    const { a, b, c } = rigid(head, args, OPEN, this.clock);
    return new Goal(this.run.procedure(head), a, b, c, context, depth, rest);
  }

  /** Runs until `run.spent` reaches `limit`. After `solved` the bindings are the solution's, until the next call. */
  advance(limit: number): "solved" | "exhausted" | "paused" {
    const { run } = this;
    for (let left = limit - run.spent; left > 0 && !this.isBlocked; left = limit - run.spent) {
      const fuel = Math.min(BURST, Math.ceil(left)) | 0;
      this.fuel = fuel;
      const isOver = this.burst();
      run.steps += fuel - this.fuel;
      if (isOver && this.failed) return "exhausted";
      this.failed ||= isOver;
      if (isOver) return "solved";
    }
    return "paused";
  }

  /** Says whether it has run out of goals, or of choices. */
  private burst(): boolean {
    const { run, terms } = this;
    const { effort } = terms;
    for (; this.fuel > 0 && terms.effort - effort < BURST * STEPS_PER_UNIT && !this.isBlocked; this.fuel--) {
      const goal = this.goals;
      if (this.failed) {
        if (!this.choices) return true;
        this.failed = !this.backtrack(this.choices);
      } else if (goal) {
        if (goal.depth > run.deepest) run.deepest = goal.depth;
        this.failed = !goal.procedure.run(this, goal.a, goal.b, goal.c, goal.context, goal.depth, goal.rest, FRESH);
      } else {
        return true;
      }
    }
    return false;
  }

  /** Arranges that, should all else fail, `retry` runs on `goal` from the present state. */
  choose(retry: Code, goal: Goal, ways: number): void {
    const { trail, barrier, constraints, skeleton, choices: earlier } = this;
    this.choices = { retry, goal, ways, trail, barrier, constraints, skeleton, earlier };
    this.barrier = ++this.clock;
  }

  /** Drops the choices made since `choices` were all that there were. */
  cut(choices: Choice | undefined): void {
    for (; this.choices && this.choices !== choices; this.choices = this.choices.earlier)
      this.barrier = this.choices.barrier;
    if (!this.choices) this.trail = undefined;
  }

  /** Whether a variable that is older than an open choice has been bound since. */
  hasBoundSince({ trail, earlier }: Choice): boolean {
    let made = this.barrier;
    for (let later = this.choices; later && later.earlier !== earlier; later = later.earlier) made = later.barrier;
    for (let change = this.trail; change && change !== trail; change = change.earlier)
      if (change.head === UNBOUND && change.node.age < made) return true;
    return false;
  }

  private backtrack(choice: Choice): boolean {
    const { goal } = choice;
    this.undo(choice.trail);
    this.barrier = choice.barrier;
    this.constraints = choice.constraints;
    this.skeleton = choice.skeleton;
    this.choices = choice.earlier;
    return choice.retry(this, goal.a, goal.b, goal.c, goal.context, goal.depth, goal.rest, choice.ways);
  }

  /** Ends an attempt to unify an atom with something that might prove it, and says whether it `fits` after all. */
  met(fits: boolean): boolean {
    this.run.unifications++;
    if (fits && (this.constraints.length === 0 || this.wake())) return true;
    this.run.failedUnifications++;
    return false;
  }

  record(step: Step): void {
    this.skeleton = { step, earlier: this.skeleton };
  }
}
