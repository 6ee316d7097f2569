import { components } from "../../src/lf/components.js";
import { mayUnify, variablesOf } from "../../src/terms/inspect.js";
import type { Term, Terms } from "../../src/terms/terms.js";
import { isEquation } from "../conditions.js";
import type { Clause } from "../subformulas.js";
import { type Call, calleesOf, listed, positionsWhere, type Step } from "./call.js";
import type { Theory } from "./modes.js";

/** A family with more clauses than this is a table. Its clauses are not compared, and joins read it best. */
const MOST_CLAUSES = 64;

/** A clause as one call uses it. A ground fact has no body. */
interface Case {
  readonly head: Term;
  readonly isTested?: boolean;
  readonly body: readonly (Step & { readonly atom: Term })[];
}

/**
 * Foresees which calls would make backward search ask the same goals again and again, so that storing them pays. It is
 * a guess, on which speed depends and nothing else. There are four signs:
 *
 *     fib (s (s N)) F <- fib N A <- fib (s N) B <- …         two recursive premises work on the same input
 *     sub (c X L) K <- sub L K.   sub L (c Y K) <- sub L K.   two clauses recur from the same goal
 *     walk (s N) X Z <- edge X Y <- walk N Y Z                a choice is forgotten, so branches meet again
 *     path X Z <- path X Y <- edge Y Z                        a cycle leaves its inputs as they were
 */
export class Repetition {
  /** The calls that show a sign, or lead to one that does. */
  readonly repeating = new Set<Call>();
  /** The calls that may have several derivations. */
  private readonly branching = new Set<Call>();

  constructor(
    private readonly terms: Terms,
    private readonly theory: Pick<Theory, "clauses" | "units">,
    goal: Call,
  ) {
    for (const group of components([goal], calleesOf)) {
      const callees = group.flatMap(calleesOf);
      const own = new Set(group);
      if (callees.some((call) => this.branching.has(call)) || group.some((call) => this.branches(call, own))) {
        for (const call of group) this.branching.add(call);
      }
      const isBelow = callees.some((call) => this.repeating.has(call));
      if (isBelow || stalls(group) || group.some((call) => this.repeats(call, own))) {
        for (const call of group) this.repeating.add(call);
      }
    }
  }

  private isTable({ family, bodies }: Call): boolean {
    return bodies.size + (this.theory.units.get(family)?.count ?? 0) > MOST_CLAUSES;
  }

  /** A hypothesis is left out, since it is as a rule about a parameter of its own. */
  private casesOf({ family, bodies }: Call): Case[] {
    const units = this.theory.units.get(family);
    const caseOf = ({ head, premises, conditions }: Clause, steps: readonly Step[]): Case => ({
      head,
      isTested: conditions.some((one) => !isEquation(this.terms, one)),
      body: steps.map((step) => ({ ...step, atom: premises[step.position].atom })),
    });
    return [
      ...(units
        ? Array.from({ length: units.count }, (_, row) => ({ head: units.atom(this.terms, row), body: [] }))
        : []),
      ...[...bodies].flatMap(([clause, steps]) => (clause.hypothesis ? [] : [caseOf(clause, steps)])),
    ];
  }

  private branches(call: Call, group: ReadonlySet<Call>): boolean {
    return this.isTable(call) || somePair(this.casesOf(call), (one, other) => this.overlap(call, group, one, other));
  }

  private repeats(call: Call, group: ReadonlySet<Call>): boolean {
    if (this.isTable(call)) return true;
    const recursive = this.casesOf(call).filter(({ body }) => body.some((step) => group.has(step.call)));
    return (
      recursive.some((one) => this.sharesInput(call, group, one) || this.forgetsChoice(call, group, one)) ||
      somePair(recursive, (one, other) => this.overlap(call, group, one, other))
    );
  }

  /** Whether one goal may get far with both. A test before any recursion is taken to tell them apart. */
  private overlap({ inputs }: Call, group: ReadonlySet<Call>, one: Case, other: Case): boolean {
    const { terms } = this;
    if (listed(inputs).some((i) => !mayUnify(terms, terms.arg(one.head, i), terms.arg(other.head, i)))) return false;
    const beginsWithTest = ({ body: [first] }: Case): boolean =>
      first && !group.has(first.call) && first.call.inputs === positionsWhere(first.call.arity, () => true);
    if (one.isTested || other.isTested || beginsWithTest(one) || beginsWithTest(other)) return false;
    const [left, right] = [one.body[0], other.body[0]];
    return !left || !right || left.call !== right.call || mayUnify(terms, left.atom, right.atom);
  }

  /** Two recursive premises are apart if each has a variable of its own from one source, such as the head. */
  private sharesInput(call: Call, group: ReadonlySet<Call>, { head, body }: Case): boolean {
    const sources = new Map(Array.from(this.inputsOf(head, call), (variable) => [variable, -1]));
    for (const [at, { atom }] of body.entries()) {
      for (const variable of variablesOf(this.terms, atom)) sources.set(variable, sources.get(variable) ?? at);
    }
    const inputs = body.filter((step) => group.has(step.call)).map((step) => this.inputsOf(step.atom, step.call));
    const ownSources = (one: Set<number>, other: Set<number>): unknown[] =>
      [...one].filter((variable) => !other.has(variable)).map((variable) => sources.get(variable));
    return somePair(inputs, (a, b) => !ownSources(a, b).some((source) => ownSources(b, a).includes(source)));
  }

  /** A choice is remembered if it goes into the answer, or is put together with an input for a later premise. */
  private forgetsChoice(call: Call, group: ReadonlySet<Call>, { head, body }: Case): boolean {
    const { terms } = this;
    const given = this.inputsOf(head, call);
    const known = new Set(given);
    const remembered = variablesOf(terms, head);
    for (const arg of body.flatMap(({ atom }) => terms.args(atom))) {
      if ([...variablesOf(terms, arg)].some((variable) => given.has(variable))) variablesOf(terms, arg, remembered);
    }
    const last = body.findLastIndex((step) => group.has(step.call));
    return body.slice(0, last).some((step) => {
      const chosen = [...variablesOf(terms, step.atom)].filter((variable) => !known.has(variable));
      for (const variable of chosen) known.add(variable);
      return this.branching.has(step.call) && chosen.length > 0 && !chosen.some((one) => remembered.has(one));
    });
  }

  private inputsOf(atom: Term, { inputs }: Call): Set<number> {
    const variables = new Set<number>();
    for (const position of listed(inputs)) variablesOf(this.terms, this.terms.arg(atom, position), variables);
    return variables;
  }
}

/** Whether some calls have a cycle along which no input gets smaller, and none is new. */
function stalls(group: readonly Call[]): boolean {
  const isIdle = ({ call, arcs }: Step): boolean =>
    arcs.every(([, , strict]) => !strict) && listed(call.inputs).every((input) => arcs.some(([, to]) => to === input));
  const next = ({ bodies }: Call): Call[] =>
    [...bodies.values()].flat().flatMap((step) => (group.includes(step.call) && isIdle(step) ? [step.call] : []));
  return components(group, next).some((cycle) => cycle.length > 1 || next(cycle[0]).includes(cycle[0]));
}

function somePair<T>(members: readonly T[], test: (one: T, other: T) => boolean): boolean {
  return members.some((one, i) => members.slice(0, i).some((other) => test(other, one)));
}
