import type { Path } from "../indexing/join-index.js";
import { variablesOf } from "../src/terms/inspect.js";
import { kindOf, VARIABLE } from "../src/terms/symbol.js";
import { FLEXIBLE, OPEN_LAMBDA, PARAMETERS, type Term, type Terms, VARIABLES } from "../src/terms/terms.js";
import { type Rule, variablesIn } from "./rule.js";
import type { Premise } from "./subformulas.js";

/** A premise to look up, by the subterms of it that the steps before have fixed. */
export interface Step {
  readonly position: number;
  readonly keys: readonly { readonly path: Path; readonly term: Term }[];
}

/** Whether first-order matching is all that the rule needs on ground facts. */
export function isFirstOrder(terms: Terms, { conclusion, premises, assumes }: Rule): boolean {
  const isAtomic = ({ atom, hypotheses }: Premise): boolean =>
    hypotheses.length === 0 && !terms.has(atom, FLEXIBLE | OPEN_LAMBDA | PARAMETERS);
  return !assumes && isAtomic(conclusion) && premises.every(isAtomic);
}

/** Whether, besides, ground facts make it conclude ground facts. */
export function isGroundable(terms: Terms, rule: Rule): boolean {
  if (!isFirstOrder(terms, rule)) return false;
  const bound = variablesIn(terms, rule.premises);
  return [...variablesOf(terms, rule.conclusion.atom)].every((variable) => bound.has(variable));
}

/**
 * The order in which to join the other premises, given a new fact for the premise at `trigger`: next comes
 * the one expected to have the fewest matches. `sizes` are the numbers of facts by premise. The order cannot
 * affect termination, since demands are made by rules of their own.
 */
export function joinPlan(terms: Terms, rule: Rule, trigger: number, sizes: readonly number[]): Step[] {
  const steps: Step[] = [{ position: trigger, keys: [] }];
  const known = variablesIn(terms, [rule.premises[trigger]]);
  const variables = rule.premises.map(({ atom }) => [...variablesOf(terms, atom)]);
  const left = new Set([...rule.premises.keys()].filter((position) => position !== trigger));
  // With independent arguments, fixing a share of them leaves that root of the facts.
  const matches = (position: number): number => {
    const open = variables[position].filter((variable) => !known.has(variable)).length;
    if (open === 0) return 0;
    const unconnected = open === variables[position].length;
    return (sizes[position] + 2) ** (open / variables[position].length) * (unconnected ? 2 ** 31 : 1);
  };
  while (left.size > 0) {
    let position = -1;
    for (const other of left) {
      if (position < 0 || matches(other) < matches(position)) position = other;
      if (matches(position) === 0) break;
    }
    left.delete(position);
    steps.push({ position, keys: keysOf(terms, rule.premises[position].atom, known) });
    for (const variable of variables[position]) known.add(variable);
  }
  return steps;
}

/** The largest subterms of `atom` that have only `known` variables. */
function keysOf(terms: Terms, atom: Term, known: ReadonlySet<number>): Step["keys"] {
  const keys: { path: Path; term: Term }[] = [];
  function visit(term: Term, path: Path): void {
    if ([...variablesOf(terms, term)].every((variable) => known.has(variable))) {
      if (path.length === 1 || terms.has(term, VARIABLES)) keys.push({ path, term });
    } else if (kindOf(terms.head(term)) !== VARIABLE && path.length < MAX_PATH) {
      for (const [i, arg] of terms.args(term).entries()) visit(arg, [...path, terms.head(term), i]);
    }
  }
  for (const [column, arg] of terms.args(atom).entries()) visit(arg, [column]);
  return keys;
}

const MAX_PATH = 13;
