import { type Expr, type Head, lam, pi, type Root, root, type Variable } from "../lf/expr.js";

/*
 * Reconstruction works on canonical LF whose heads may be unknowns. A node that has one below it carries a mark, so
 * that a finished subterm is skipped in one step, however large. Build such nodes only with the constructors here.
 */

/** A free variable of a declaration. It is rigid, and becomes an implicit argument. */
export class Free implements Variable {
  readonly tag = "variable";

  constructor(
    readonly name: string,
    readonly type: Expr,
  ) {}
}

/** An object that unification may determine. It is closed: it takes the variables in its scope as arguments. */
export class Meta implements Variable {
  readonly tag = "variable";
  /** Closed, canonical, and set once. */
  value: Expr | undefined = undefined;

  /** Only a variable of a query has a name. Most metas are solved before anyone needs their type, so it may be lazy. */
  constructor(
    private classifier: Expr | (() => Expr),
    readonly name = "",
  ) {}

  get type(): Expr {
    if (typeof this.classifier === "function") this.classifier = this.classifier();
    return this.classifier;
  }
}

const FREE = 1;
const META = 2;

type Marked = Expr & { readonly marks?: number };

function marksOf(expr: Marked): number {
  return expr.marks ?? 0;
}

export function hasUnknowns(expr: Expr): boolean {
  return marksOf(expr) !== 0;
}

/** Whether a meta, solved or not, occurs in `expr`. */
export function hasMetas(expr: Expr): boolean {
  return marksOf(expr) >= META;
}

export function markedRoot(head: Head, args: readonly Expr[]): Marked {
  let marks = typeof head === "number" || head.tag === "constant" ? 0 : head instanceof Meta ? META : FREE;
  let loose = typeof head === "number" ? head + 1 : 0;
  for (const arg of args) {
    marks |= marksOf(arg);
    if (arg.loose > loose) loose = arg.loose;
  }
  return marks === 0 ? root(head, args) : { tag: "root", head, args, loose, marks };
}

/** The root `head args`, which is `original` itself if it has these parts. */
export function rebuilt(original: Root, head: Head, args: readonly Expr[]): Expr {
  return head === original.head && args === original.args ? original : markedRoot(head, args);
}

export function markedLam(name: string, body: Expr): Marked {
  const marks = marksOf(body);
  return marks === 0 ? lam(name, body) : { tag: "lam", name, body, loose: Math.max(0, body.loose - 1), marks };
}

export function markedPi(name: string, domain: Expr, body: Expr): Marked {
  const marks = marksOf(domain) | marksOf(body);
  if (marks === 0) return pi(name, domain, body);
  return { tag: "pi", name, domain, body, loose: Math.max(domain.loose, body.loose - 1), marks };
}
