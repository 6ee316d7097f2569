import type { Terms } from "../src/terms/terms.js";
import { isGroundable } from "./plan.js";
import { connectedParts, cut, type Program, type Rule, type RulePremise, variablesIn } from "./rule.js";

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

/**
 * For the loop over rules, keeps the one kind of partial result that pays. A new fact for a second derived premise
 * would otherwise go through all its partners for the first, mostly to be turned down by the premises before that.
 *
 *     points V O <- load V P <- points P Q <- points Q O
 * becomes
 *     load.2 Q V <- load V P <- points P Q
 *     points V O <- load.2 Q V <- points Q O
 */
export function withStoredJoins(terms: Terms, program: Program): Program {
  const predicates = new Map(program.predicates);
  const derived = new Set(program.rules.map(({ conclusion }) => terms.head(conclusion.atom)));
  const rules = program.rules.flatMap((rule) => {
    const { premises } = rule;
    if (premises.length < 3 || rule.guarded || !isGroundable(terms, rule)) return [rule];
    const [, second = 0] = premises.flatMap(({ atom }, position) => (derived.has(terms.head(atom)) ? [position] : []));
    const before = premises.slice(0, second);
    if (second < 2 || connectedParts(terms, before).length !== 1) return [rule];
    const kept = variablesIn(terms, [...premises.slice(second), rule.conclusion]);
    const dropsVariable = [...variablesIn(terms, before)].some((variable) => !kept.has(variable));
    return dropsVariable ? cut(terms, rule, second, predicates) : [rule];
  });
  return { ...program, rules, predicates };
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
