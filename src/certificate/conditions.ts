import { Arithmetic } from "../kernel/arithmetic.js";
import { type Comparison, type Constant, type Operator, root, standIn, type Value } from "../lf/expr.js";
import { isOperator } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { fold } from "../lf/traverse.js";
import { EQUAL, headOf, type Tree, type Trees } from "./first-order.js";

const SIGNS: Readonly<Record<Comparison, readonly number[]>> = { "<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1] };

const DIVISIONS: ReadonlySet<string | undefined> = new Set(["/", "div", "rem"]);

export function isOperation({ head }: Tree): boolean {
  return typeof head !== "number" && isOperator(head.primitive);
}

export function isCondition(premise: Tree): boolean {
  return headOf(premise).primitive !== undefined && premise.args.length === 2;
}

export function literalAt({ head }: Tree): Value | undefined {
  return typeof head === "number" ? undefined : (head.literal as Value | undefined);
}

/** Decides conditions as far as their variables are known. The kernel does the arithmetic. */
export class Conditions {
  constructor(
    private readonly signature: Signature,
    private readonly trees: Trees,
  ) {}

  /** `kept` and then the `premises` that are left once every condition that can be is solved. Nothing, if one is false. */
  settle(kept: readonly Tree[], premises: readonly Tree[]): Tree[] | undefined {
    let all: Tree[] | undefined = [...kept, ...premises];
    for (let at = kept.length; all && at < all.length; at++) {
      const solved: Tree[] | undefined | "waits" = isCondition(all[at]) ? this.solve(all, at) : "waits";
      if (solved !== "waits") [all, at] = [solved, kept.length - 1];
    }
    return all;
  }

  /** The sign of `left - right`, if both are numbers or both are strings. */
  order(left: Tree, right: Tree): number | undefined {
    const [first, second] = [literalAt(left), literalAt(right)];
    if (first === undefined || second === undefined) return undefined;
    if (typeof first === "number" && typeof second === "number") return Math.sign(first - second);
    return new Arithmetic(() => false).order(root(left.head), root(right.head));
  }

  literal(value: Value): Tree {
    return this.trees.make(this.signature.literals.term(value).head as Constant);
  }

  /** An operation on literals. Nothing, if it divides by zero. */
  operate(operator: Operator, operands: readonly Tree[]): Tree | undefined {
    const arithmetic = new Arithmetic(() => false);
    const expr = root(
      standIn(operator, operator),
      operands.map(({ head }) => root(head)),
    );
    const value = operator === "++" ? arithmetic.text(expr) : arithmetic.number(expr);
    if (typeof value !== "object") return value === undefined ? undefined : this.literal(value);
    const [numerator, denominator] = value;
    const isSmall = denominator === 1n && Number.isSafeInteger(Number(numerator));
    return this.literal(isSmall ? Number(numerator) : { numerator, denominator });
  }

  private solve(all: readonly Tree[], at: number): Tree[] | undefined | "waits" {
    const relation = headOf(all[at]).primitive;
    const [left, right] = all[at].args.map((side) => this.reduced(side));
    if (!left || !right) return undefined;
    const rest = all.toSpliced(at, 1);
    if (isOperation(left) || isOperation(right)) {
      const [operation, value] = isOperation(left) ? [left, right] : [right, left];
      const simpler = relation === "==" ? this.inverted(operation, value) : "waits";
      return typeof simpler === "object" ? all.with(at, this.trees.make(EQUAL, simpler)) : simpler;
    }
    if (relation === "==") return this.trees.equate(rest, left, right);
    if (relation === "!=") return left === right ? undefined : this.trees.equate([], left, right) ? "waits" : rest;
    const order = this.order(left, right);
    return order === undefined ? "waits" : SIGNS[relation as Comparison].includes(order) ? rest : undefined;
  }

  /** With each operation on literals carried out. Nothing, if one divides by zero. */
  private reduced(whole: Tree): Tree | undefined {
    if (!isOperation(whole)) return whole;
    return fold<Tree, Tree | undefined>(
      whole,
      (tree) => (isOperation(tree) ? tree.args : []),
      (tree, operands) => {
        if (!isOperation(tree)) return tree;
        if (!operands.every((operand) => operand !== undefined)) return undefined;
        if (DIVISIONS.has(headOf(tree).primitive) && literalAt(operands[1]) === 0) return undefined;
        const isKnown = operands.every((operand) => literalAt(operand) !== undefined);
        return isKnown
          ? this.operate(headOf(tree).primitive as Operator, operands)
          : this.trees.make(tree.head, operands);
      },
    );
  }

  /** The sides of an equation for the one unknown operand of `operation == value`. Nothing, if there is no solution. */
  private inverted(operation: Tree, value: Tree): [Tree, Tree] | undefined | "waits" {
    if (literalAt(value) === undefined) return "waits";
    const operator = headOf(operation).primitive;
    const isFirst = literalAt(operation.args[0]) === undefined;
    const [unknown, known] = isFirst ? operation.args : operation.args.toReversed();
    const equals = (inverse: Operator, ...operands: Tree[]): [Tree, Tree] | undefined => {
      const solution = this.operate(inverse, operands);
      return solution && [unknown, solution];
    };
    if (operator === "~") return equals("~", value);
    const [part, whole] = [literalAt(known), literalAt(value)];
    if (part === undefined) return "waits";
    if (operator === "+") return equals("-", value, known);
    if (operator === "-") return isFirst ? equals("+", value, known) : equals("-", known, value);
    if (operator === "/" && isFirst) return equals("*", value, known);
    if (operator === "*" && part !== 0) {
      const isWhole = (): boolean => this.operate("rem", [value, known]) === this.literal(0);
      return this.signature.primitives.has("integer") && !isWhole() ? undefined : equals("/", value, known);
    }
    if (operator !== "++" || typeof part !== "string" || typeof whole !== "string") return "waits";
    if (isFirst ? !whole.endsWith(part) : !whole.startsWith(part)) return undefined;
    return [unknown, this.literal(isFirst ? whole.slice(0, whole.length - part.length) : whole.slice(part.length))];
  }
}
