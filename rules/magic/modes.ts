import { components } from "../../src/lf/components.js";
import type { Sym } from "../../src/terms/symbol.js";
import type { Term, Terms } from "../../src/terms/terms.js";
import type { Inner } from "../built-ins.js";
import type { Clause, Premise } from "../subformulas.js";
import { alwaysProgresses } from "../termination/size-change.js";
import type { Units } from "../units.js";
import { type Call, calleesOf, listed, type Positions, positionsWhere, type Step } from "./call.js";
import { Knowledge } from "./knowledge.js";
import { BLIND, type Forecast, INFORMED, nextPremise, type Order, type Risk, SAFE, VAGUE } from "./order.js";
import type { Relevance } from "./relevance.js";
import { type Comparison, LESS, Sizes, UNRELATED } from "./sizes.js";

/** The clauses to analyse. */
export interface Theory {
  readonly clauses: ReadonlyMap<Sym, readonly Clause[]>;
  readonly units: ReadonlyMap<Sym, Units>;
  readonly relevance: Relevance;
  readonly inners: ReadonlyMap<Sym, Inner>;
  /** The families whose saturation ends however they are asked. */
  readonly bounded: ReadonlyMap<Sym, unknown>;
}

/** A family with this many calls is analysed for no further one: it makes do with fewer inputs. */
const MAX_CALLS = 16;
/** Nothing is claimed of the sizes in a longer table. */
const MAX_UNITS = 64;

/**
 * Mode analysis. For each family and each set of ground inputs that the goal leads to, it infers which arguments an
 * answer makes ground, an order for the premises, and whether the search ends.
 *
 *     add z N N.   add (s M) N (s K) <- add M N K.
 *
 * With the first two arguments for inputs the third is an output, and the search descends on the first. With the third
 * alone, it makes the others ground and descends too. With the second alone, it does neither.
 *
 * What is ground is a greatest fixed point: a group of recursive families starts by claiming everything, and withdraws
 * what a clause does not keep. That the search ends is shown by the size-change principle.
 */
export class Modes implements Forecast {
  readonly goal: Call;
  private readonly sizes: Sizes;
  private readonly calls = new Map<Sym, Map<Positions, Call>>();
  private readonly groupOf = new Map<Sym, readonly Sym[]>();
  /** For each group that is being analysed, its calls so far. */
  private readonly unsettled = new Map<readonly Sym[] | undefined, Call[]>();
  /** By the head of a hypothesis, the arguments that are ground wherever it is assumed, unless they all are. */
  private readonly assumed = new Map<Sym, Positions>();
  private isStale = true;

  constructor(
    private readonly terms: Terms,
    private readonly theory: Theory,
    goal: Clause,
    private readonly order: Order,
  ) {
    this.sizes = new Sizes(terms);
    for (const group of theory.relevance.components()) for (const family of group) this.groupOf.set(family, group);
    do {
      this.isStale = false;
      this.calls.clear();
      this.goal = this.ask(goal.premises[0], new Knowledge(terms, this.sizes, goal.head, 0));
    } while (this.isStale);
  }

  /** The call with just these inputs, if the analysis came to it. */
  find(family: Sym, inputs: Positions): Call | undefined {
    return this.calls.get(family)?.get(inputs);
  }

  /** The positions that are an input in some call of a family. */
  inputsOf(family: Sym): Positions {
    return [...(this.calls.get(family)?.keys() ?? [])].reduce((all, inputs) => all | inputs, 0);
  }

  riskOf(atom: Term, knowledge: Knowledge): Risk {
    const family = this.terms.head(atom);
    const inputs = knowledge.groundIn(atom);
    const otherwise = inputs !== 0 || this.terms.arity(atom) === 0 ? INFORMED : BLIND;
    if (this.theory.bounded.has(family)) return SAFE;
    if (this.unsettled.has(this.groupOf.get(family)))
      return knowledge.arcsTo(atom, inputs).some(([, , strict]) => strict) ? SAFE : otherwise;
    const { ends, outputs, arity } = this.callFor(atom, inputs);
    return !ends ? otherwise : outputs === positionsWhere(arity, () => true) ? SAFE : VAGUE;
  }

  answer(atom: Term, knowledge: Knowledge): void {
    knowledge.answer(atom, this.callFor(atom, knowledge.groundIn(atom)));
  }

  private ask({ atom, hypotheses }: Premise, knowledge: Knowledge): Call {
    for (const hypothesis of hypotheses) {
      const before = this.groundInAssumed(hypothesis);
      const after = before & knowledge.groundIn(hypothesis);
      this.assumed.set(this.terms.head(hypothesis), after);
      this.isStale ||= after !== before;
    }
    return this.callFor(atom, knowledge.groundIn(atom));
  }

  private groundInAssumed(hypothesis: Term): Positions {
    return this.assumed.get(this.terms.head(hypothesis)) ?? positionsWhere(this.terms.arity(hypothesis), () => true);
  }

  /** The call of the family of `atom`, analysed now if it has not been. */
  callFor(atom: Term, inputs: Positions): Call {
    const family = this.terms.head(atom);
    const calls = this.calls.get(family) ?? new Map<Positions, Call>();
    this.calls.set(family, calls);
    const known = calls.get(inputs);
    if (known) return known;
    if (calls.size >= MAX_CALLS && inputs !== 0) {
      const weaker = [...calls.keys()].filter((other) => (other & ~inputs) === 0);
      return this.callFor(atom, weaker.sort((a, b) => listed(b).length - listed(a).length)[0] ?? 0);
    }
    const call = hopeful(family, this.terms.arity(atom), inputs);
    calls.set(inputs, call);
    const group = this.groupOf.get(family);
    const others = this.unsettled.get(group);
    if (others) others.push(call);
    else this.settle(group, [call]);
    return call;
  }

  /** Analyses a call, with the others of its group that it leads to. */
  private settle(group: readonly Sym[] | undefined, calls: Call[]): void {
    this.unsettled.set(group, calls);
    for (let changed = true; changed; ) {
      changed = false;
      for (const call of calls) changed = this.refine(call) || changed;
    }
    this.unsettled.delete(group);
    const own = new Set(calls);
    for (const cycle of components(calls, (call) => calleesOf(call).filter((other) => own.has(other)))) {
      this.conclude(new Set(cycle));
    }
  }

  /** Goes through the clauses of a call, and says whether it had to withdraw a claim. */
  private refine(call: Call): boolean {
    const { terms, sizes, theory } = this;
    const before = `${call.outputs} ${call.bounds}`;
    for (const clause of theory.clauses.get(call.family) ?? []) {
      const knowledge = new Knowledge(terms, sizes, clause.head, call.inputs);
      if (clause.hypothesis) knowledge.assume(clause.hypothesis, this.groundInAssumed(clause.hypothesis));
      call.bodies.set(clause, this.bodyOf(clause, knowledge));
      this.keepTrue(call, clause.head, knowledge);
    }
    const units = theory.units.get(call.family);
    if ((units && units.count > MAX_UNITS) || theory.inners.has(call.family))
      for (const bounds of call.bounds) bounds.fill(UNRELATED);
    for (let row = 0; units && units.count <= MAX_UNITS && row < units.count; row++) {
      const unit = units.atom(terms, row);
      this.keepTrue(call, unit, new Knowledge(terms, sizes, unit, call.inputs));
    }
    return before !== `${call.outputs} ${call.bounds}`;
  }

  private bodyOf({ premises, conditions }: Clause, knowledge: Knowledge): Step[] {
    const steps: Step[] = [];
    knowledge.decide(conditions);
    for (const remaining = new Set(premises.keys()); remaining.size > 0; knowledge.decide(conditions)) {
      const ready = [...remaining].filter((position) =>
        knowledge.hasInputs(this.theory.inners, premises[position].atom),
      );
      const choices = ready.length > 0 ? ready : [...remaining];
      const atoms = choices.map((position) => premises[position].atom);
      const position = choices[nextPremise(this.order, atoms, knowledge, this)];
      remaining.delete(position);
      const { atom } = premises[position];
      const call = this.ask(premises[position], knowledge);
      steps.push({ position, call, arcs: knowledge.arcsTo(atom, call.inputs) });
      knowledge.answer(atom, call);
    }
    return steps;
  }

  /** Withdraws the claims of `call` that do not hold of the answer `head`. */
  private keepTrue(call: Call, head: Term, knowledge: Knowledge): void {
    call.outputs &= call.inputs | knowledge.groundIn(head);
    for (const output of listed(call.outputs & ~call.inputs)) {
      const bounds = call.bounds[output];
      for (const input of listed(call.inputs).filter((input) => bounds[input] !== UNRELATED)) {
        bounds[input] = Math.min(bounds[input], knowledge.compare(this.terms.arg(head, output), input)) as Comparison;
      }
    }
  }

  /** Decides what holds of some calls that lead to each other, now that it is known of all that they lead to besides. */
  private conclude(cycle: ReadonlySet<Call>): void {
    const steps = [...cycle].flatMap((from) => [...from.bodies.values()].flat().map((step) => ({ from, ...step })));
    const below = steps.map(({ call }) => call).filter((call) => !cycle.has(call));
    const progresses = alwaysProgresses(
      steps
        .filter(({ call }) => cycle.has(call))
        .map(({ from, call, arcs }) => ({ from, to: call, arcs, matters: true })),
    );
    const isShuffled = (body: readonly Step[]): boolean => body.some(({ position }, at) => position !== at);
    const isReordered =
      below.some((call) => call.isReordered) || [...cycle].some(({ bodies }) => [...bodies.values()].some(isShuffled));
    for (const call of cycle) {
      call.descends = progresses && below.every(({ descends }) => descends);
      call.ends = this.theory.bounded.has(call.family) || (progresses && below.every(({ ends }) => ends));
      call.isReordered = isReordered;
    }
  }
}

/** A call that claims all that can be claimed of its answers. */
function hopeful(family: Sym, arity: number, inputs: Positions): Call {
  const outputs = positionsWhere(arity, () => true);
  const bounds = listed(outputs).map(() => listed(outputs).map((): Comparison => LESS));
  return {
    family,
    arity,
    inputs,
    outputs,
    bounds,
    bodies: new Map(),
    descends: false,
    ends: false,
    isReordered: false,
  };
}
