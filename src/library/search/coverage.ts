// Compares lists of answers by what they mean. It shares no code with the engines whose answers it compares.
import { type Expr, lam, type Root, root, TYPE, type Variable } from "../../lf/expr.js";
import { childrenOf, fold } from "../../lf/traverse.js";
import { indexAt, instantiate, variableAt, variablesOf } from "../../lf/variables.js";

/** The values of an answer's variables. */
export type Tuple = readonly Expr[];

/** A list of answers, as the set of their instances. */
export class Coverage {
  private readonly matcher = new Matcher();
  private readonly variants: Set<string>;
  private readonly general: readonly Tuple[];

  constructor(tuples: readonly Tuple[]) {
    this.variants = new Set(tuples.map((tuple) => this.matcher.key(tuple)));
    this.general = tuples.filter((tuple) => variablesOf(tuple).length > 0);
  }

  /** False only if `tuple` is certainly an instance of none of them. */
  covers(tuple: Tuple): boolean {
    const { matcher, variants, general } = this;
    return variants.has(matcher.key(tuple)) || general.some((pattern) => matcher.generalises(pattern, tuple) ?? true);
  }
}

export class Matcher {
  private readonly numbers = new Map<string, number>();
  private readonly beyond = new WeakMap<Tuple, boolean>();

  /** Whether `tuple` is an instance of `pattern`; unknown if a variable occurs only outside the pattern fragment. */
  generalises(pattern: Tuple, tuple: Tuple): boolean | undefined {
    const isBeyond = this.beyond.get(pattern) ?? isUntypedAndFlexible(pattern);
    this.beyond.set(pattern, isBeyond);
    if (isBeyond) return undefined;
    const values = new Map<Variable, Expr>();
    const seen = new Map<Expr, Expr>();
    if (!pattern.every((expr, at) => readOff(expr, tuple[at], values, seen))) return false;
    if (variablesOf(pattern).some((variable) => !values.has(variable))) return undefined;
    return this.key(pattern.map((expr) => instantiate(expr, values))) === this.key(tuple);
  }

  /** Equal for two tuples exactly when they are equal up to the names of variables. */
  key(tuple: Tuple): string {
    const variables = variablesOf(tuple);
    const label = (expr: Expr): string => {
      if (expr.tag !== "root") return expr.tag;
      const { head } = expr;
      if (typeof head === "number") return `#${head}`;
      if (head.tag === "constant" && head.id < 0) return `=${JSON.stringify(head.name)}`;
      return head.tag === "constant" ? `c${head.id}` : `?${variables.indexOf(head)}`;
    };
    const number = (expr: Expr, below: number[]): number => {
      const text = `${label(expr)} ${below}`;
      if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
      return this.numbers.get(text) as number;
    };
    return tuple.map((expr) => fold(expr, childrenOf, number)).join();
  }
}

/** Finds the only possible values for the variables of `pattern`; false if its rigid part differs from `term`'s. */
function readOff(pattern: Expr, term: Expr, values: Map<Variable, Expr>, seen: Map<Expr, Expr>): boolean {
  if (seen.get(pattern) === term) return true;
  seen.set(pattern, term);
  if (pattern.tag === "lam" && term.tag === "lam") return readOff(pattern.body, term.body, values, seen);
  if (pattern.tag !== "root" || term.tag !== "root") return false;
  const variable = variableAt(pattern);
  if (!variable) {
    return isSameHead(pattern, term) && pattern.args.every((arg, at) => readOff(arg, term.args[at], values, seen));
  }
  const indices = pattern.args.map(indexAt);
  if (values.has(variable) || indices.includes(undefined) || new Set(indices).size < indices.length) return true;
  const body = abstract(term, indices.reverse(), 0);
  if (body)
    values.set(
      variable,
      indices.reduce<Expr>((inner) => lam("", inner), body),
    );
  return body !== undefined;
}

/** Each search of a λProlog module has a signature of its own, in which the same constant has the same id. */
function isSameHead({ head, args }: Root, other: Root): boolean {
  const [one, two] = [head, other.head].map((own) =>
    typeof own === "object" && own.tag === "constant" ? own : undefined,
  );
  return (
    args.length === other.args.length && (head === other.head || (!!one && one.id === two?.id && one.name === two.name))
  );
}

/** Whether a variable with no type, as in λProlog, has arguments. Terms are then η-short, which matching cannot follow. */
function isUntypedAndFlexible(tuple: Tuple): boolean {
  const isSo = (expr: Expr, below: boolean[]): boolean =>
    below.includes(true) || (below.length > 0 && variableAt(expr)?.type === TYPE);
  return tuple.some((expr) => fold(expr, childrenOf, isSo));
}

/** Renames each loose index to its place in `indices`; nothing if one has none. */
function abstract(expr: Expr, indices: readonly (number | undefined)[], depth: number): Expr | undefined {
  if (expr.loose <= depth) return expr;
  if (expr.tag === "lam") {
    const body = abstract(expr.body, indices, depth + 1);
    return body && lam(expr.name, body);
  }
  if (expr.tag !== "root") return undefined;
  let { head } = expr;
  if (typeof head === "number" && head >= depth) {
    if (!indices.includes(head - depth)) return undefined;
    head = indices.indexOf(head - depth) + depth;
  }
  const args = expr.args.map((arg) => abstract(arg, indices, depth));
  return args.every((arg) => arg !== undefined) ? root(head, args) : undefined;
}
