import { Heap } from "mnemonist";
import { innerParts } from "../../certificate/erasure.js";
import { GOAL, headOf, isGround, type Tree, Trees } from "../../certificate/first-order.js";
import { Rejection } from "../../certificate/format.js";
import { UNSURE } from "../../certificate/knowledge.js";
import { HornCheck, type HornParts } from "../../certificate/refutation.js";
import { Shelves } from "../../certificate/shelf.js";
import { type Instance, Steps } from "../../certificate/steps.js";
import { Strata } from "../../datalog/strata.js";
import type { Constant, Expr, Variable } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";

/** What the parts are to show: that the one goal has no proof, or that each is true. */
export interface Aim {
  readonly verdict: "proved" | "refuted";
  readonly goals: readonly Expr[];
  readonly free: readonly Variable[];
}

/**
 * What to demand next: the premise with the most known arguments, the first one, or the whole family of a premise.
 * Each ends on some programs where the others do not, so they take turns, with these shares of the work.
 */
const POLICIES = { bound: 4, written: 1, whole: 1 };
type Policy = keyof typeof POLICIES;

const SLICE = 5000;

/**
 * The parts of a certificate for a first-order Horn program with built-ins, or why there are none. They are derived
 * again with the checker's own steps, since the engine keeps neither its inner searches nor an order of its facts.
 */
export function tabulate(signature: Signature, aim: Aim, budget: number, isLate: () => boolean): HornParts | string {
  const running = new Set(Object.keys(POLICIES).map((policy) => new Tabulation(signature, aim, policy as Policy)));
  let reason: string | undefined;
  for (let spent = 0; running.size > 0 && spent < budget; ) {
    for (const one of running) {
      if (isLate()) return "a limit stopped the search for its parts";
      const before = one.work;
      try {
        if (one.advance(SLICE * POLICIES[one.policy])) return one.checked();
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        reason ??= error.message;
        running.delete(one);
      }
      spent += one.work - before;
    }
  }
  return reason ?? "no closed set of demands and facts was found";
}

const UNDECIDED = "it rests on conditions that the checker cannot decide, such as those between unknowns";

/** The work of one stratum. The conclusions of an optimum are held back, and come in best first. */
interface Stratum {
  readonly level: number;
  /** Two stacks that make a queue. */
  now: Instance[];
  later: Instance[];
  readonly held: Map<Constant, Heap<Instance>>;
}

interface Waiter {
  readonly instance: Instance;
  readonly at: number;
}

/** Tabled resolution. A stratum works only while all those below it are at rest, and so are complete. */
class Tabulation {
  work = 0;
  private readonly steps: Steps;
  private readonly strata: Stratum[] = [];
  private readonly byFamily = new Map<Constant, Stratum>();
  private readonly hasRules = new Map<Constant, boolean>();
  private readonly waiters = new Shelves<Waiter, Tree>(({ instance, at }) => instance.atoms[at], isGround);

  constructor(
    private readonly signature: Signature,
    private readonly aim: Aim,
    readonly policy: Policy,
  ) {
    this.steps = new Steps(signature, new Trees());
    for (const goal of aim.goals) this.enqueue({ ...this.steps.erasure.goal(goal, aim.free), rank: -1 });
  }

  /** Says whether it has ended. */
  advance(work: number): boolean {
    for (const limit = this.work + work; this.work < limit; this.work++) {
      const stratum = this.strata.find(({ now, later, held }) => now.length + later.length + held.size > 0);
      if (!stratum) return true;
      if (stratum.now.length === 0) [stratum.now, stratum.later] = [stratum.later.reverse(), []];
      const instance = stratum.now.pop();
      if (instance) this.step(instance);
      else this.release(stratum);
    }
    return false;
  }

  checked(): HornParts {
    const { knowledge, trees } = this.steps;
    const { verdict, goals, free } = this.aim;
    const parts = {
      demands: [...knowledge.demands.members],
      facts: [...knowledge.facts.members].filter((fact) => !knowledge.lemmas.has(fact)),
      lemmas: [...knowledge.lemmas.keys()],
    };
    const check = new HornCheck(this.signature, trees, parts);
    if (verdict === "refuted") check.refutes({ type: goals[0], variables: free });
    else if (!goals.every((goal) => check.backs(goal))) throw new Rejection(UNDECIDED);
    check.closed();
    return parts;
  }

  private step(unsettled: Instance): void {
    const { steps } = this;
    const instance = steps.settle(unsettled);
    if (!instance) return;
    if (instance.atoms.length === 1) {
      this.conclude(instance);
      return;
    }
    const at = this.choose(instance);
    const isNew = this.demand(steps.question(instance.atoms[at]) as Tree);
    const needsAll = steps.needsAll(instance, at);
    if (!needsAll) this.waiters.add({ instance, at });
    if (needsAll && isNew) this.enqueue(instance);
    else for (const solved of steps.solve(instance, at)) this.enqueue(solved);
  }

  /** The first premise with the best score. A test comes first, and a table before a family with rules. */
  private choose({ atoms }: Instance): number {
    const scores = atoms.map((premise, at) => {
      if (at === 0 || !this.steps.question(premise)) return -1;
      if (this.policy === "written") return 0;
      if (innerParts(premise)) return 4;
      const family = headOf(premise);
      if (!this.hasRules.has(family)) this.hasRules.set(family, this.signature.rulesOf(family).length > 0);
      const isBound = isGround(premise) || premise.args.some(isGround);
      return 2 * +isBound + +(isBound && !this.hasRules.get(family));
    });
    return scores.indexOf(Math.max(...scores));
  }

  /** Says whether it is new. */
  private demand(question: Tree): boolean {
    const { trees, knowledge } = this.steps;
    if (knowledge.demands.covers(question)) return false;
    const blanks = question.args.map((_, at) => trees.make(at));
    const demand = this.policy === "whole" ? trees.make(question.head, blanks) : trees.renumbered(question);
    knowledge.demands.add(demand);
    this.work += weightOf(demand);
    for (const instance of this.steps.instancesFor(demand)) this.enqueue(instance);
    return true;
  }

  private conclude(instance: Instance): void {
    const { knowledge, conditions } = this.steps;
    const [head] = instance.atoms;
    const optimum = knowledge.optimumOf(head);
    if (head.head === GOAL) {
      if (this.aim.verdict === "refuted") throw new Rejection(UNDECIDED);
    } else if (!optimum) this.admit(instance);
    else if (!knowledge.isBeaten(head)) {
      const { held } = this.stratumOf(headOf(head));
      const valueIn = ({ atoms }: Instance): Tree => atoms[0].args[optimum.place];
      const sign = optimum.kind === "min" ? 1 : -1;
      const heap = held.get(headOf(head)) ?? new Heap((a, b) => sign * (conditions.order(valueIn(a), valueIn(b)) ?? 0));
      held.set(headOf(head), heap);
      heap.push(instance);
    }
  }

  private release({ held }: Stratum): void {
    for (const [family, heap] of held) {
      this.admit(heap.pop() as Instance);
      if (heap.size === 0) held.delete(family);
    }
  }

  private admit({ atoms: [head], rank }: Instance): void {
    const { steps } = this;
    const { knowledge } = steps;
    const fact = steps.trees.renumbered(head);
    const isProved = (): boolean =>
      [fact, ...knowledge.facts.generalisations(fact)].some((one) => knowledge.lemmas.has(one));
    if (knowledge.isBeaten(fact) || (rank === UNSURE ? knowledge.facts.covers(fact) : isProved())) return;
    knowledge.add(fact, rank !== UNSURE);
    this.work += weightOf(fact);
    for (const { instance, at } of this.waiters.near(fact)) {
      const solved = steps.meet(instance, at, fact);
      if (solved) this.enqueue(solved);
      else this.work++;
    }
  }

  private enqueue(instance: Instance): void {
    this.work++;
    this.stratumOf(headOf(instance.atoms[0])).later.push(instance);
  }

  private stratumOf(family: Constant): Stratum {
    const known = this.byFamily.get(family);
    if (known) return known;
    const level = family === GOAL ? Number.MAX_SAFE_INTEGER : Strata.of(this.signature).level(family);
    let stratum = this.strata.find((one) => one.level === level);
    if (!stratum) {
      stratum = { level, now: [], later: [], held: new Map() };
      this.strata.push(stratum);
      this.strata.sort((a, b) => a.level - b.level);
    }
    this.byFamily.set(family, stratum);
    return stratum;
  }
}

/** A number or a string that grows without bound costs ever more. */
function weightOf({ args }: Tree): number {
  const length = ({ head }: Tree): number =>
    typeof head === "number" || head.literal === undefined ? 0 : head.name.length;
  return args.reduce((sum, arg) => sum + (length(arg) >> 4), 0);
}
