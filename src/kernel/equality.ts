import type { Constant, Expr, Root } from "../lf/expr.js";
import { isOperation } from "../lf/primitive.js";
import { apply } from "../lf/substitute.js";
import { childrenOf } from "../lf/traverse.js";
import { Arithmetic } from "./arithmetic.js";
import { type Recursion, run } from "./recursion.js";

/** A comparison of fewer steps is cheaper to repeat than to remember. */
const WORTH_REMEMBERING = 16;

/** E ≡ F: equality of well-typed canonical forms, up to names of binders, unfolding of definitions and arithmetic. */
export class Equality {
  /** A union-find forest of expressions found equal. With `unequal`, it keeps the comparison of DAGs polynomial. */
  private readonly parents = new Map<Expr, Expr>();
  private readonly unequal = new Map<Expr, Set<Expr>>();
  private steps = 0;

  get size(): number {
    return this.parents.size + this.unequal.size;
  }

  holds(left: Expr, right: Expr): boolean {
    return left === right || run(this.compare(left, right));
  }

  arithmetic(): Arithmetic {
    return new Arithmetic((left, right) => this.holds(left, right));
  }

  private *compare(left: Expr, right: Expr): Recursion<boolean> {
    const start = this.steps++;
    if (this.find(left) === this.find(right)) return true;
    if (this.unequal.get(left)?.has(right)) return false;

    const lefts = childrenOf(left);
    const rights = childrenOf(right);
    let equal = sameHead(left, right) && lefts.length === rights.length;
    for (let at = 0; equal && at < lefts.length; at++) {
      equal = lefts[at] === rights[at] || (yield this.compare(lefts[at], rights[at]));
    }

    // A later definition may unfold to an earlier one, so it goes first.
    if (!equal && left.tag === "root" && right.tag === "root") {
      const first = definedHead(left)?.id ?? -1;
      const second = definedHead(right)?.id ?? -1;
      if (first >= 0 || second >= 0) {
        equal = yield this.compare(first >= second ? unfold(left) : left, second >= first ? unfold(right) : right);
      }
    }

    if (!equal && (isOperation(left) || isOperation(right))) equal = this.arithmetic().equal(left, right);

    if (this.steps - start >= WORTH_REMEMBERING) this.remember(left, right, equal);
    return equal;
  }

  private remember(left: Expr, right: Expr, equal: boolean): void {
    if (!equal) this.unequal.set(left, (this.unequal.get(left) ?? new Set<Expr>()).add(right));
    else if (this.find(left) !== this.find(right)) this.parents.set(this.find(left), this.find(right));
  }

  private find(expr: Expr): Expr {
    let node = expr;
    for (let parent = this.parents.get(node); parent; parent = this.parents.get(node)) {
      const above = this.parents.get(parent) ?? parent;
      this.parents.set(node, above);
      node = above;
    }
    return node;
  }
}

function sameHead(left: Expr, right: Expr): boolean {
  return left.tag === "root" && right.tag === "root" ? left.head === right.head : left.tag === right.tag;
}

function definedHead({ head }: Root): Constant | undefined {
  return typeof head === "object" && head.tag === "constant" && head.definition ? head : undefined;
}

function unfold(expr: Root): Expr {
  const definition = definedHead(expr)?.definition;
  return definition ? apply(definition, expr.args) : expr;
}
