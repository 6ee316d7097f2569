import { type Sequent, sequent } from "../../../indexing/subsumption.js";
import type { Demand, Predicate, Rule } from "../../../rules/rule.js";
import { type Premise, parametersIn } from "../../../rules/subformulas.js";
import { abstract } from "../../terms/binders.js";
import { variablesOf } from "../../terms/inspect.js";
import { asPattern } from "../../terms/patterns.js";
import { ANY_LEVEL } from "../../terms/substitution.js";
import { TUPLE } from "../../terms/symbol.js";
import { FLEXIBLE, type Term, VARIABLES } from "../../terms/terms.js";
import { LARGE_CONTEXT } from "../../terms/thresholds.js";
import type { Inference } from "./inference.js";
import type { Strengthening } from "./strengthening.js";

/** What an inference concludes once all its premises are met; nothing if its constraints then fail. */
export function conclusionOf(
  inference: Inference,
  rule: Rule,
  predicate: Predicate,
  strengthening: Strengthening,
): Sequent | undefined {
  if (predicate.kind === "demand") return demandOf(inference, rule, predicate, strengthening);
  const { terms, unifier } = inference;
  if (unifier.constraints.length > 0 && !closeConstraints(inference, rule.premises)) return undefined;
  const isPrefix = predicate.kind === "prefix";
  let available = isPrefix ? inference.available : terms.emptySet;
  const levels = startNumbering(inference, terms.arity(available));
  if (!isPrefix && inference.usedCount >= LARGE_CONTEXT) followPremise(inference);
  const atom = unifier.renumber(rule.conclusion.atom, inference.frame);
  if (terms.has(available, VARIABLES)) {
    const count = terms.arity(available);
    for (let i = 0; i < count; i++) terms.push(unifier.renumber(terms.arg(available, i), inference.availableFrame));
    available = terms.buildSet(count);
  }
  for (let i = 0; i < inference.usedCount; i++)
    terms.push(unifier.renumber(inference.used[i], inference.usedFrames[i]));
  const used = terms.buildSet(inference.usedCount);
  for (const equation of unifier.constraints) terms.push(unifier.renumber(equation, 0));
  const constraints = terms.buildSet(unifier.constraints.length);
  if (!isPrefix) return sequent(terms, atom, unifier.numbered.length, used, available, constraints);
  return sequent(terms, atom, addLevels(inference, levels), used, available, constraints, levels);
}

/** Numbers that have fallen out of use are reclaimed once there are this many for each hypothesis. */
const MOST_NUMBERS = 3;

/**
 * Starts to number a demand or a prefix that has `size` of its guard's hypotheses, and returns the levels of the
 * numbers that are taken. Numbering a large context afresh would make every hypothesis anew at each step, so there
 * the guard's variables keep their numbers.
 */
function startNumbering({ unifier, guarded, base, availableFrame }: Inference, size: number): number[] {
  const taken = guarded?.levels?.length ?? guarded?.variables ?? 0;
  if (!guarded || size < LARGE_CONTEXT || taken > MOST_NUMBERS * size) {
    unifier.startNumbering();
    return [];
  }
  const levels = guarded.levels ?? Array.from({ length: taken }, () => base);
  unifier.startNumbering({ frame: availableFrame, count: guarded.variables, levels });
  return levels;
}

/** For the same reason, a fact tries to keep the numbering of a premise from which it has many hypotheses. */
function followPremise({ terms, unifier, met, metFrame }: Inference): void {
  const size = met ? terms.arity(met.used) : 0;
  if (met && size >= LARGE_CONTEXT && met.variables <= MOST_NUMBERS * size)
    unifier.numberFirst(metFrame, met.variables);
}

/** Adds the levels of the variables just numbered, and returns how many numbers are then taken. */
function addLevels({ unifier }: Inference, levels: number[]): number {
  for (let i = 0; i < unifier.numbered.length; i++) levels.push(unifier.levels[unifier.numbered[i]]);
  return levels.length;
}

function numberedDemand(inference: Inference, atom: Term, available: Term, levels: number[]): Sequent {
  const { emptySet } = inference.terms;
  return sequent(inference.terms, atom, addLevels(inference, levels), emptySet, available, emptySet, levels);
}

/** Makes the constraints hold for all values of the premises' own parameters, which go out of scope here. */
export function closeConstraints(inference: Inference, premises: readonly Premise[]): boolean {
  const { terms, unifier, base } = inference;
  const count = premises.reduce((most, premise) => Math.max(most, parametersIn(terms, premise)), 0);
  if (count === 0) return true;
  const equations = unifier.constraints;
  const own = Array.from({ length: count }, (_, i) => terms.parameter(base + i));
  for (const cell of variablesOf(terms, unifier.resolve(terms.app(TUPLE, equations), 0))) {
    if (unifier.levels[cell] > base) unifier.assign(cell, terms.app(unifier.fresh(base), own), 0);
  }
  unifier.setConstraints([]);
  return equations.every((equation) => {
    const [left, right] = terms.args(equation).map((side) => abstract(terms, unifier.resolve(side, 0), base, count));
    return unifier.unify(left, 0, right, 0);
  });
}

/** A demand has the hypotheses in scope that it could use. It forgets constraints, which only makes it more general. */
function demandOf(inference: Inference, rule: Rule, predicate: Demand, strengthening: Strengthening): Sequent {
  const { terms, unifier } = inference;
  const wanted = inference.instance(rule.conclusion.atom);
  strengthening.begin(predicate, wanted);
  const inherited = strengthening.select(inference.available);
  const levels = startNumbering(inference, inherited);
  const atom = unifier.renumber(wanted, 0);
  for (let i = 0; i < inherited; i++) terms.push(unifier.renumber(strengthening.selected[i], inference.availableFrame));
  let count = inherited;
  for (const own of rule.conclusion.hypotheses) {
    const hypothesis = inference.scoped(own);
    if (!strengthening.keeps(hypothesis)) continue;
    terms.push(unifier.renumber(hypothesis, inference.frame));
    count++;
  }
  const demand = numberedDemand(inference, atom, terms.buildSet(count), levels);
  return terms.has(atom, FLEXIBLE) || terms.has(demand.available, FLEXIBLE) ? generalised(inference, demand) : demand;
}

/**
 * In a fact nothing keeps the `E` of `E #1` from mentioning `#1`, so there it would not be a pattern. The demand
 * therefore has a new variable for it, and for any other flexible term that is not one.
 */
function generalised(inference: Inference, demand: Sequent): Sequent {
  const { terms, unifier } = inference;
  const whole = terms.app(TUPLE, [demand.atom, ...terms.args(demand.available)]);
  const { pattern, replaced } = asPattern(terms, whole, demand.variables);
  const frame = unifier.allocate(demand.variables, ANY_LEVEL, demand.levels);
  unifier.allocate(replaced.size);
  unifier.startNumbering();
  const [atom, ...members] = terms.args(unifier.renumber(pattern, frame));
  return numberedDemand(inference, atom, terms.set(members), []);
}
