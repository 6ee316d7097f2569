import { closedConstraints } from "../backward/scope.js";
import { type Recursion, run } from "../kernel/recursion.js";
import { SizeError } from "../lf/limit.js";
import { NONE, type Term } from "../terms/terms.js";
import type { Unifier } from "../terms/unify.js";
import { type Branch, type Premise, type Rule, SIGNATURE, type Step } from "./code.js";
import type { Program } from "./program.js";

/** A proof is built as a tree, where saturation may have shared its parts. */
const MAX_STEPS = 2_000_000;

export interface Assumption {
  /** Its place in its scope. It is the parameter of that number, if it is one. */
  readonly binder: number;
  readonly formula: Term;
  readonly frame: number;
  readonly isLinear: boolean;
  readonly isParameter: boolean;
}

/** The proof of a branch. */
export interface Derivation {
  /** Those that the branch makes. */
  readonly assumptions: readonly Assumption[];
  readonly rule: Rule | undefined;
  /** Nothing for a rule of the signature. */
  hypothesis: Assumption | undefined;
  /** Where the variables of the rule are. */
  readonly frame: number;
  readonly premises: Map<Premise, Derivation[]>;
}

/** Takes the steps of a derivation again, from the query with the given `values`. It leaves the bindings in `unifier`. */
export function replay(program: Program, unifier: Unifier, values: Term, steps: Iterable<Step>): Derivation {
  const { terms } = program;
  const source = steps[Symbol.iterator]();
  const scope: Assumption[] = [];
  let taken = 0;

  function* prove({ binders, atom }: Branch, outerFrame: number, outerLevel: number): Recursion<Derivation> {
    const { rule, binder } = source.next().value as Step;
    if (++taken > MAX_STEPS) throw new SizeError(`a linear proof may have ${MAX_STEPS.toLocaleString("en-US")} steps`);
    const first = scope.length;
    let level = outerLevel;
    for (const { hypothesis: formula, isLinear, cell } of binders) {
      if (cell >= 0) level = scope.length + 1;
      if (cell >= 0 && unifier.values[outerFrame + cell] === NONE)
        unifier.assign(outerFrame + cell, terms.parameter(scope.length), 0);
      scope.push({ binder: scope.length, formula, frame: outerFrame, isLinear, isParameter: cell >= 0 });
    }
    const hypothesis = binder === SIGNATURE ? undefined : scope[binder];
    const frame = rule ? unifier.allocate(rule.names.length, level) : (hypothesis as Assumption).frame;
    if (rule && hypothesis) {
      for (const [cell, value] of terms.args(hypothesis.formula).entries())
        unifier.assign(frame + cell, value, hypothesis.frame);
    }
    if (!unifier.unify(rule?.head ?? (hypothesis as Assumption).formula, frame, atom, outerFrame)) {
      throw new Error("a step of a linear derivation does not fit its goal");
    }
    const premises = new Map<Premise, Derivation[]>();
    for (const premise of rule?.premises ?? []) {
      const sides: Derivation[] = [];
      for (const branch of premise.branches) sides.push(yield prove(branch, frame, level));
      premises.set(premise, sides);
    }
    if (level > outerLevel && unifier.constraints.length > 0)
      unifier.setConstraints(closedConstraints(unifier, outerLevel));
    return { assumptions: scope.splice(first), rule, hypothesis, frame, premises };
  }
  return run(prove({ binders: [], atom: values }, 0, 0));
}

/**
 * Saturation counts the copies of a resource and does not tell them apart. This makes each step take the newest copy
 * that is free. That is never wrong: the newest is the first to go out of scope, and both sides of a `&` agree on it.
 */
export function allotCopies(whole: Derivation, unifier: Unifier): void {
  const copies = new Map<Term, Assumption[]>();
  const taken = new Set<Assumption>();
  const log: Assumption[] = [];
  const copiesOf = ({ formula, frame }: Assumption): Assumption[] => {
    const key = unifier.resolve(formula, frame);
    if (!copies.has(key)) copies.set(key, []);
    return copies.get(key) as Assumption[];
  };
  const take = (resource: Assumption): void => {
    taken.add(resource);
    log.push(resource);
  };

  function* visit(derivation: Derivation): Recursion<void> {
    const made = derivation.assumptions.filter(({ isLinear }) => isLinear);
    for (const resource of made) copiesOf(resource).push(resource);
    if (derivation.hypothesis?.isLinear) {
      derivation.hypothesis = copiesOf(derivation.hypothesis).findLast((copy) => !taken.has(copy));
      if (!derivation.hypothesis) throw new Error("a linear derivation uses more copies than it has");
      take(derivation.hypothesis);
    }
    for (const sides of derivation.premises.values()) {
      const mark = log.length;
      const earlier = new Set<Assumption>();
      for (const [at, side] of sides.entries()) {
        for (const resource of at > 0 ? log.splice(mark) : []) {
          taken.delete(resource);
          earlier.add(resource);
        }
        yield visit(side);
      }
      for (const resource of earlier) if (!taken.has(resource)) take(resource);
    }
    for (const resource of made) copiesOf(resource).pop();
  }
  run(visit(whole));
}
