import { type Expr, familyOf, type Head, lam, pi, type Root, root, type Variable } from "../lf/expr.js";
import type { Folded, Signature } from "../lf/signature.js";
import type { Meter } from "./meter.js";
import type { Reducer } from "./reduce.js";
import { Rewriter } from "./rewriter.js";
import { hasUnknowns, Meta, rebuilt } from "./unknown.js";

/** An unknown whose type came to mention the unknown itself. */
export class Circularity extends Error {
  constructor({ name }: Variable) {
    super(`the type of ${name || "an omitted term"} would have to mention ${name || "that term"} itself`);
  }
}

/** Replaces the solved metas, and lists the unknowns that are left in Twelf's order: left to right, types first. */
export class Collector extends Rewriter {
  /** Each unknown with its type, after the unknowns that the type mentions. */
  readonly types = new Map<Variable, Expr>();
  private readonly entered = new Set<Variable>();

  constructor(private readonly reducer: Reducer) {
    super(reducer.meter);
  }

  collect(expr: Expr): Expr {
    return this.visit(expr, 0);
  }

  add(variable: Variable): void {
    if (this.types.has(variable)) return;
    if (this.entered.has(variable)) throw new Circularity(variable);
    this.entered.add(variable);
    this.types.set(variable, this.collect(variable.type));
  }

  /** A variable of plain LF for each unknown so far, and the rewriter that puts them into what was collected. */
  release(nameOf: (unknown: Variable) => string): { variables: Map<Variable, Variable>; plain: Rewriter } {
    const variables = new Map<Variable, Variable>();
    const plain = new Replacement(this.reducer.meter, (unknown) => variables.get(unknown) ?? unknown);
    for (const [unknown, type] of this.types) {
      variables.set(unknown, { tag: "variable", name: nameOf(unknown), type: plain.visit(type, 0) });
    }
    return { variables, plain };
  }

  protected skips(expr: Expr): boolean {
    return !hasUnknowns(expr);
  }

  protected root(expr: Root): Expr {
    const { head, args } = expr;
    if (head instanceof Meta && head.value) return this.collect(this.reducer.resolve(expr));
    if (typeof head === "object" && head.tag === "variable") this.add(head);
    return rebuilt(expr, head, this.spine(args, 0));
  }
}

/** Puts another head for each unknown, which gives plain LF. */
class Replacement extends Rewriter {
  constructor(
    meter: Meter,
    private readonly headFor: (variable: Variable, depth: number) => Head,
  ) {
    super(meter);
  }

  protected skips(expr: Expr): boolean {
    return !hasUnknowns(expr);
  }

  protected root({ head, args }: Root, depth: number): Expr {
    const isUnknown = typeof head === "object" && head.tag === "variable";
    return root(isUnknown ? this.headFor(head, depth) : head, this.spine(args, depth));
  }
}

/** Names each nameless meta after the `%name` of its family, apart from the constants and from the names `taken`. */
export function namer(signature: Signature, taken: Iterable<string>): (variable: Variable) => string {
  const used = new Set(taken);
  const counts = new Map<string, number>();
  return (variable) => {
    if (variable.name) return variable.name;
    const family = familyOf(variable.type);
    const stem = (family && signature.namePreferences.get(family)?.free) ?? "X";
    let count = counts.get(stem) ?? 0;
    do count++;
    while (used.has(stem + count) || signature.lookup(stem + count));
    counts.set(stem, count);
    used.add(stem + count);
    return stem + count;
  };
}

export interface Generalised {
  readonly type: Expr;
  readonly definition: Expr | undefined;
  readonly implicit: number;
  readonly folded?: Folded;
}

/** Closes `c : A = M` over its unknowns, which become its implicit arguments. Its `folded` form has the same ones. */
export function generalise(
  signature: Signature,
  reducer: Reducer,
  classifier: Expr,
  value?: Expr,
  folded?: Folded,
): Generalised {
  const differs = folded && (folded.type !== classifier || folded.definition !== value);
  if (!hasUnknowns(classifier) && !(value && hasUnknowns(value))) {
    return { type: classifier, definition: value, implicit: 0, folded: differs ? folded : undefined };
  }
  const collector = new Collector(reducer);
  const collect = (type: Expr, definition?: Expr): Folded => ({
    type: collector.collect(type),
    definition: definition && collector.collect(definition),
  });
  const open = collect(classifier, value);

  const unknowns = [...collector.types];
  const levels = new Map(unknowns.map(([variable], level) => [variable, level]));
  const taken = unknowns.map(([variable]) => variable.name);
  const nameOf = namer(signature, taken);
  const names = unknowns.map(([variable]) => nameOf(variable));
  const binding = new Replacement(reducer.meter, (variable, depth) => depth - 1 - (levels.get(variable) ?? 0));

  const implicit = unknowns.length;
  const close = (body: Folded): Pick<Generalised, "type" | "definition"> => {
    let type = binding.visit(body.type, implicit);
    let definition = body.definition && binding.visit(body.definition, implicit);
    for (let level = implicit - 1; level >= 0; level--) {
      type = pi(names[level], binding.visit(unknowns[level][1], level), type);
      definition &&= lam(names[level], definition);
    }
    return { type, definition };
  };
  return { ...close(open), implicit, folded: differs ? close(collect(folded.type, folded.definition)) : undefined };
}
