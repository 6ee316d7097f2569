import type { Sym } from "../src/terms/symbol.js";
import type { Terms } from "../src/terms/terms.js";
import { isGroundable } from "./plan.js";
import {
  atomic,
  connectedParts,
  cut,
  type Predicate,
  type Program,
  type Rule,
  type RulePremise,
  variablesIn,
} from "./rule.js";

/**
 * Makes every rule take its facts one at a time, for the loop over facts. A rule that has taken some of them
 * is a *partly instantiated rule*; as a prefix, it is stored, indexed and subsumed like any fact.
 *
 *     p X Z <- q X Y <- r Y Z
 * becomes
 *     p.1 Y X <- q X Y
 *     p X Z   <- p.1 Y X <- r Y Z
 */
export function withPartialRules(terms: Terms, program: Program): Program {
  const predicates = new Map(program.predicates);
  const rules: Rule[] = [];
  for (const whole of program.rules) {
    if (whole.tracked) {
      rules.push(whole);
      continue;
    }
    let rule: Rule = { ...whole, premises: inConnectedOrder(terms, whole.premises) };
    const startsPartial = rule.guarded && predicates.get(terms.head(rule.premises[0].atom))?.kind === "prefix";
    for (let count = startsPartial ? 2 : 1; count < rule.premises.length; count = 2) {
      const [first, rest] = cut(terms, rule, count, predicates);
      rules.push(first);
      rule = rest;
    }
    rules.push(rule);
  }
  return { ...program, rules, predicates };
}

/** For the loop over rules, which joins a whole body at once: stores the partial results that pay. */
export function withStoredJoins(terms: Terms, program: Program): Program {
  const predicates = new Map(program.predicates);
  const derived = new Set(program.rules.map(({ conclusion }) => terms.head(conclusion.atom)));
  const rules = program.rules.flatMap((rule) =>
    (rule.premises.length > SHORT_BODY ? withoutDeadVariables(terms, rule, predicates) : [rule]).flatMap((part) =>
      beforeSecondDerived(terms, part, derived, predicates),
    ),
  );
  return { ...program, rules, predicates };
}

/** A join of so many premises is left whole, for the planner to order by the sizes of its relations. */
export const SHORT_BODY = 3;

/**
 * A variable is *dead* once no later premise has it, nor the conclusion. A join that carried it on would repeat all
 * that follows for each of its values, so a long body is cut wherever two have died.
 *
 *     far A <- e A B <- e B C <- e C D <- e D E
 * becomes
 *     far.3 D A <- e A B <- e B C <- e C D
 *     far A     <- far.3 D A <- e D E
 */
function withoutDeadVariables(terms: Terms, whole: Rule, predicates: Map<Sym, Predicate>): Rule[] {
  const rules: Rule[] = [];
  let rule: Rule = { ...whole, premises: inConnectedOrder(terms, whole.premises) };
  for (let count = 2; count < rule.premises.length; count++) {
    if (deadAfter(terms, rule, count) < 2) continue;
    const [first, rest] = cut(terms, rule, count, predicates);
    rules.push(first);
    rule = rest;
    count = 1;
  }
  return rules.length > 0 ? [...rules, rule] : [whole];
}

/**
 * A new fact for a second derived premise would go through all its partners for the first, mostly to be turned down by
 * the premises before that.
 *
 *     points V O <- load V P <- points P Q <- points Q O
 * becomes
 *     load.2 Q V <- load V P <- points P Q
 *     points V O <- load.2 Q V <- points Q O
 */
function beforeSecondDerived(terms: Terms, rule: Rule, derived: Set<Sym>, predicates: Map<Sym, Predicate>): Rule[] {
  if (rule.guarded || !isGroundable(terms, rule)) return [rule];
  const [, second = 0] = rule.premises.flatMap(({ atom }, at) => (derived.has(terms.head(atom)) ? [at] : []));
  if (second < 2 || connectedParts(terms, rule.premises.slice(0, second)).length !== 1) return [rule];
  return deadAfter(terms, rule, second) > 0 ? cut(terms, rule, second, predicates) : [rule];
}

/** How many variables of the first `count` premises are dead after them. */
function deadAfter(terms: Terms, { premises, conclusion, conditions }: Rule, count: number): number {
  const live = variablesIn(terms, [...premises.slice(count), conclusion, ...conditions.map(atomic)]);
  return [...variablesIn(terms, premises.slice(0, count))].filter((variable) => !live.has(variable)).length;
}

/** Keeps the first premise first, and then prefers one that shares a variable with those before it. */
function inConnectedOrder(terms: Terms, premises: readonly RulePremise[]): RulePremise[] {
  const ordered: RulePremise[] = [];
  const left = [...premises];
  const known = new Set<number>();
  const isConnected = (premise: RulePremise): boolean => {
    const variables = [...variablesIn(terms, [premise])];
    return variables.length === 0 || variables.some((variable) => known.has(variable));
  };
  while (left.length > 0) {
    const taken = left.splice(ordered.length === 0 ? 0 : Math.max(0, left.findIndex(isConnected)), 1);
    variablesIn(terms, taken, known);
    ordered.push(...taken);
  }
  return ordered;
}
