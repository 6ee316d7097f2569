import { type Sequent, sequent } from "../../indexing/subsumption.js";
import type { Demand, Predicate, Rule } from "../../rules/rule.js";
import { familyOfHypothesis, type Premise, parametersIn } from "../../rules/subformulas.js";
import { abstract } from "../terms/binders.js";
import { parametersOf, variablesOf } from "../terms/inspect.js";
import { asPattern } from "../terms/patterns.js";
import { indexOf, kindOf, PARAMETER, type Sym, TUPLE } from "../terms/symbol.js";
import { FLEXIBLE, type Term, type Terms, VARIABLES } from "../terms/terms.js";
import type { Inference } from "./inference.js";

/** What an inference concludes once all its premises are met; nothing if its constraints then fail. */
export function conclusionOf(
  inference: Inference,
  rule: Rule,
  predicate: Predicate,
  labels: ReadonlyMap<Sym, Sym>,
): Sequent | undefined {
  if (predicate.kind === "demand") return demandOf(inference, rule, predicate, labels);
  const { terms, unifier } = inference;
  if (unifier.constraints.length > 0 && !closeConstraints(inference, rule.premises)) return undefined;
  unifier.startNumbering();
  const atom = unifier.renumber(rule.conclusion.atom, inference.frame);
  const renumberAll = (members: readonly Term[], frame: number): Term =>
    members.length === 0 ? terms.emptySet : terms.set(members.map((member) => unifier.renumber(member, frame)));
  let available = predicate.kind === "prefix" ? inference.available : terms.emptySet;
  if (terms.has(available, VARIABLES)) available = renumberAll(terms.args(available), inference.availableFrame);
  const { used: hypotheses, usedFrames } = inference;
  const used =
    hypotheses.length === 0
      ? terms.emptySet
      : terms.set(hypotheses.map((one, i) => unifier.renumber(one, usedFrames[i])));
  const constraints = renumberAll(unifier.constraints, 0);
  return sequent(
    terms,
    atom,
    unifier.numbered.length,
    used,
    available,
    constraints,
    predicate.kind === "prefix" ? levelsOf(inference) : undefined,
  );
}

/** The levels of the variables just numbered. */
function levelsOf({ unifier }: Inference): number[] {
  return unifier.numbered.map((cell) => unifier.levels[cell]);
}

function numberedDemand(inference: Inference, atom: Term, available: Term[]): Sequent {
  const { terms, unifier } = inference;
  const { emptySet } = terms;
  return sequent(terms, atom, unifier.numbered.length, emptySet, terms.set(available), emptySet, levelsOf(inference));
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
function demandOf(inference: Inference, rule: Rule, predicate: Demand, labels: ReadonlyMap<Sym, Sym>): Sequent {
  const { terms, unifier, available } = inference;
  const scoped = inference.scoped(rule.conclusion.atom);
  unifier.startNumbering();
  const atom = unifier.renumber(scoped, inference.frame);
  const members: Term[] = [];
  if (predicate.keeps.size > 0) {
    const isInReach = reachOf(terms, predicate, atom);
    for (let i = 0, n = terms.arity(available); i < n; i++) {
      const hypothesis = terms.arg(available, i);
      if (!predicate.keeps.has(familyOfHypothesis(terms, labels, hypothesis)) || !isInReach(hypothesis)) continue;
      members.push(unifier.renumber(hypothesis, inference.availableFrame));
    }
    for (const hypothesis of rule.conclusion.hypotheses.map((one) => inference.scoped(one))) {
      if (isInReach(hypothesis)) members.push(unifier.renumber(hypothesis, inference.frame));
    }
  }
  const demand = numberedDemand(inference, atom, members);
  return terms.has(atom, FLEXIBLE) || terms.has(demand.available, FLEXIBLE) ? generalised(inference, demand) : demand;
}

/** Fails for a hypothesis about a parameter that no goal below `demand` can mention. See rules/structural.ts. */
function reachOf(terms: Terms, { family, positions, structural }: Demand, demand: Term): (hypothesis: Term) => boolean {
  const inputs = structural?.get(family)?.map((position) => terms.arg(demand, positions.indexOf(position)));
  if (!structural || !inputs || inputs.some((input) => terms.has(input, VARIABLES))) return () => true;
  let mentioned: Set<number> | undefined;
  return (hypothesis) =>
    (structural.get(terms.head(hypothesis)) ?? []).every((position) => {
      const head = terms.head(terms.arg(hypothesis, position));
      if (kindOf(head) !== PARAMETER) return true;
      mentioned ??= inputs.reduce((found, input) => parametersOf(terms, input, found), new Set<number>());
      return mentioned.has(indexOf(head));
    });
}

/**
 * In a fact nothing keeps the `E` of `E #1` from mentioning `#1`, so there it would not be a pattern. The demand
 * therefore has a new variable for it, and for any other flexible term that is not one.
 */
function generalised(inference: Inference, demand: Sequent): Sequent {
  const { terms, unifier } = inference;
  const whole = terms.app(TUPLE, [demand.atom, ...terms.args(demand.available)]);
  const { pattern, replaced } = asPattern(terms, whole, demand.variables);
  const frame = unifier.allocate(demand.variables + replaced.size);
  for (const [variable, level] of demand.levels?.entries() ?? []) unifier.lower(frame + variable, level);
  unifier.startNumbering();
  const [atom, ...members] = terms.args(unifier.renumber(pattern, frame));
  return numberedDemand(inference, atom, members);
}
