import { components } from "../../src/lf/components.js";
import { fold } from "../../src/lf/traverse.js";
import { isKnown, isVariable } from "../../src/terms/inspect.js";
import { kindOf, PARAMETER, type Sym } from "../../src/terms/symbol.js";
import { FLEXIBLE, NONE, OPEN_LAMBDA, type Term, type Terms, VARIABLES } from "../../src/terms/terms.js";
import { append } from "../append.js";
import { isEquation } from "../conditions.js";
import { type Program, type Rule, variablesIn } from "../rule.js";
import { isGoal } from "../subformulas.js";
import { type FiniteTypes, Ranking } from "./depth.js";
import { descends } from "./descent.js";
import { type Dependence, Finiteness, fillerOf } from "./finite.js";
import { Obstacle, type Outline, Outlines } from "./outlines.js";
import { Subterms } from "./subterms.js";

/** Why the rules of a family derive only finitely much, from the simplest argument to the subtlest. */
export const PRINCIPLES = [
  "no-recursion",
  "no-building",
  "finite-types",
  "subterms",
  "consumption",
  "descent",
] as const;
export type Principle = (typeof PRINCIPLES)[number];

/** What stands in the way of a promise. `term` is part of `rule`. */
export type Doubt =
  | { readonly kind: "growth"; readonly rule: Rule; readonly term: Term; readonly argument: number }
  | { readonly kind: "context" | "higher-order" | "arithmetic"; readonly rule: Rule; readonly term: Term }
  | { readonly kind: "size" };

export type Termination = { readonly principles: ReadonlyMap<Sym, Principle> } | { readonly doubt: Doubt };

/**
 * Whether saturating `program` is certain to end. It does if only finitely many sequents can be derived, up to
 * renaming, since subsumption admits none twice; `descends` alone needs more of subsumption than that.
 */
export function termination(terms: Terms, program: Program, types: FiniteTypes): Termination {
  const recursive = recursiveRules(terms, program);
  const families = program.rules.filter(({ clause }) => !isGoal(clause)).map((rule) => familyOf(terms, rule));
  const principles = new Map<Sym, Principle>(families.map((family) => [family, "no-recursion"]));
  if (recursive.length === 0) return { principles };
  for (const rule of program.rules) {
    const term = higherOrderPart(terms, rule);
    if (term !== undefined) return { doubt: { kind: "higher-order", rule, term } };
  }
  // Outlines know nothing of numbers, so any rule that makes new ones is in doubt. A recursive one is the likeliest cause.
  for (const rule of [...recursive, ...program.rules]) {
    const term = computedPart(terms, program, rule);
    if (term !== undefined) return { doubt: { kind: "arithmetic", rule, term } };
  }
  try {
    const { steps, all } = new Outlines(terms, program);
    const subterms = new Subterms(terms, steps, new Set(all.slice(0, program.units.size)));
    const finiteness = new Finiteness(terms, all, steps, new Ranking(terms, steps, types), subterms);
    const hasBound = (outline: Outline): boolean => finiteness.isFinite(outline);
    if (!all.every(hasBound) && !(isHorn(terms, program) && descends(terms, program, steps, subterms, hasBound))) {
      return { doubt: growth(terms, program, finiteness.culprits) };
    }
    const isRecursive = new Set(recursive.map((rule) => familyOf(terms, rule)));
    for (const { rule, conclusion } of steps) {
      const family = familyOf(terms, rule);
      const consumes = conclusion.outline.holes.some((hole) => finiteness.consuming.has(hole));
      const principle = !hasBound(conclusion.outline)
        ? "descent"
        : consumes
          ? "consumption"
          : boundOf(terms, rule, types);
      const before = isRecursive.has(family) && principles.get(family);
      if (before && PRINCIPLES.indexOf(principle) > PRINCIPLES.indexOf(before)) principles.set(family, principle);
    }
    return { principles };
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    return { doubt: error.rule ? { kind: "context", rule: error.rule, term: error.term } : { kind: "size" } };
  }
}

/** The step of a cycle that is best to show: one that visibly puts a term around an argument of a fact or demand. */
function growth(terms: Terms, { predicates }: Program, cycle: readonly Dependence[]): Doubt {
  const weight = ({ step: { rule, conclusion }, to }: Dependence): number => {
    const { atom } = rule.conclusion;
    if (terms.head(atom) !== terms.head(conclusion.outline.atom)) return 0;
    const marks = [
      predicates.get(terms.head(atom))?.kind !== "prefix",
      isBuilt(terms, terms.arg(atom, to.argument)),
      isBuilt(terms, fillerOf(conclusion, to)),
    ];
    return 1 + marks.filter(Boolean).length;
  };
  const best = cycle.reduce((one, other) => (weight(other) > weight(one) ? other : one));
  const { rule } = best.step;
  return weight(best) > 0
    ? { kind: "growth", rule, term: rule.conclusion.atom, argument: best.to.argument }
    : { kind: "context", rule, term: rule.conclusion.hypotheses[0] ?? rule.assumes };
}

function isHorn(terms: Terms, { rules }: Program): boolean {
  return rules.every((rule) => rule.assumes === NONE && partsOf(rule).every((part) => terms.parameters(part) === 0));
}

function familyOf(terms: Terms, { clause }: Rule): Sym {
  return terms.head(clause.head);
}

function partsOf({ conclusion, premises, assumes }: Rule): Term[] {
  const parts = [conclusion, ...premises].flatMap(({ atom, hypotheses }) => [atom, ...hypotheses]);
  return [...parts, ...(assumes === NONE ? [] : [assumes])];
}

function isBuilt(terms: Terms, term: Term): boolean {
  return terms.has(term, VARIABLES) && !isVariable(terms, term);
}

/** The simplest account of a rule whose conclusions are known to have bounded depth. */
function boundOf(terms: Terms, rule: Rule, types: FiniteTypes): Principle {
  const built = partsOf(rule).flatMap((atom) => terms.args(atom).filter((arg) => isBuilt(terms, arg)));
  if (built.length === 0) return "no-building";
  return built.every((term) => types.isConstructor(terms.head(term))) ? "finite-types" : "subterms";
}

/** The rules that can be applied, in the end, to their own conclusions. */
function recursiveRules(terms: Terms, { rules }: Program): Rule[] {
  const sources = new Map<Sym, Sym[]>();
  for (const { conclusion, premises } of rules) {
    for (const { atom } of premises) append(sources, terms.head(conclusion.atom), terms.head(atom));
  }
  const groups = components(sources.keys(), (head) => sources.get(head) ?? []);
  const groupOf = new Map(groups.flatMap((group) => group.map((head) => [head, group])));
  return rules.filter(({ conclusion, premises }) =>
    premises.some(({ atom }) => groupOf.get(terms.head(atom)) === groupOf.get(terms.head(conclusion.atom))),
  );
}

/** A condition that is more than a test of what the premises give, or an inner goal that has a result. */
function computedPart(terms: Terms, { inners }: Program, { clause }: Rule): Term | undefined {
  const given = variablesIn(terms, clause.premises);
  const isTest = (one: Term): boolean => isKnown(terms, one, given);
  const hasResult = (atom: Term): boolean =>
    terms.arity(atom) > (inners.get(terms.head(atom))?.inputs ?? terms.arity(atom));
  return (
    clause.conditions.find((one) => isEquation(terms, one) || !isTest(one)) ??
    clause.premises.find(({ atom }) => hasResult(atom))?.atom
  );
}

/** An atom or hypothesis in which a variable or a parameter is applied, or lies under a λ. */
function higherOrderPart(terms: Terms, rule: Rule): Term | undefined {
  const hasHigherParameter = (root: Term): boolean =>
    fold<Term, boolean>(
      root,
      (term) => terms.args(term).filter((arg) => terms.parameters(arg) > 0),
      (term, below) =>
        below.includes(true) ||
        terms.isAbstraction(term) ||
        (kindOf(terms.head(term)) === PARAMETER && terms.arity(term) > 0),
    );
  return partsOf(rule).find((part) => terms.has(part, FLEXIBLE | OPEN_LAMBDA) || hasHigherParameter(part));
}
