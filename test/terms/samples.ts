import { lambda } from "../../src/terms/binders.js";
import { BOUND, CONSTANT, indexOf, kindOf, LAM, PARAMETER, sym, VARIABLE } from "../../src/terms/symbol.js";
import type { Term, Terms } from "../../src/terms/terms.js";
import { type Random, times } from "../differential/random.js";

export const [A, B, F, G, BINDER, ATOM] = times(6, (i) => sym(CONSTANT, i));

/** Variable `i` takes `i % 3` arguments, so that every sample is simply typed. */
export const arityOf = (variable: number) => variable % 3;

export interface Features {
  /** How many variables of each arity, and how many parameters, there are to choose from. */
  readonly variables: number;
  readonly parameters?: number;
  /** Whether there are abstractions, and with them variables applied to distinct bound variables. */
  readonly binders?: boolean;
}

/** A higher-order pattern of base type, under `scope` binders. */
export function sample(terms: Terms, random: Random, features: Features, depth: number, scope = 0): Term {
  const { variables, parameters = 0, binders } = features;
  const below = (under = 0) => sample(terms, random, features, depth - 1, scope + under);
  if (depth > 0 && random.chance(0.6)) {
    if (binders && random.chance(0.35)) return terms.app(BINDER, [lambda(terms, below(1))]);
    return random.chance(0.4) ? terms.app(F, [below()]) : terms.app(G, [below(), below()]);
  }
  if (variables > 0 && random.chance(0.6)) {
    const args = random.shuffled(times(scope, (i) => terms.bound(i))).slice(0, random.below(3));
    return terms.app(sym(VARIABLE, 3 * random.below(variables) + args.length), args);
  }
  if (scope > 0 && random.chance(0.6)) return terms.bound(random.below(scope));
  if (parameters > 0 && random.chance(0.5)) return terms.parameter(random.below(parameters));
  return terms.app(random.pick([A, B]), []);
}

/** A closed value for each variable, chosen when it is first asked for. */
export function substitution(terms: Terms, random: Random, features: Features) {
  const values = new Map<number, Term>();
  return (variable: number) => {
    if (!values.has(variable)) {
      let value = sample(terms, random, features, random.below(3), arityOf(variable));
      for (let i = 0; i < arityOf(variable); i++) value = lambda(terms, value);
      values.set(variable, value);
    }
    return values.get(variable) as Term;
  };
}

export function written(terms: Terms, term: Term): string {
  const head = terms.head(term);
  const prefix = { [CONSTANT]: "c", [VARIABLE]: "X", [BOUND]: "^", [PARAMETER]: "#" }[kindOf(head) as 0] ?? "l";
  const name = head === LAM ? "λ" : `${prefix}${indexOf(head)}`;
  return terms.arity(term) === 0
    ? name
    : `(${[name, ...terms.args(term).map((arg) => written(terms, arg))].join(" ")})`;
}
