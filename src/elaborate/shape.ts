import type { Constant, Expr } from "../lf/expr.js";
import { connectiveOf } from "../lf/linear.js";
import { childrenOf } from "../lf/traverse.js";
import type { Meter } from "./meter.js";

/** An approximate type or kind: what is left when all indices are erased. A constant stands for its family. */
export type Shape = Constant | ShapeArrow | ShapeConnective | ShapeSort | ShapeVariable;

export interface ShapeArrow {
  readonly tag: "arrow";
  readonly domain: Shape;
  readonly body: Shape;
  /** Set if it was built without variables. */
  readonly ground: boolean;
}

/** `A -o B` or `A & B`. */
export interface ShapeConnective {
  readonly tag: "connective";
  readonly connective: Constant;
  readonly sides: readonly [Shape, Shape];
}

/** The kind `type`, as a singleton: it knows the shape of the type that it classifies. */
export interface ShapeSort {
  readonly tag: "sort";
  readonly of: Shape;
}

/** It ranges over types, never kinds. */
export interface ShapeVariable {
  readonly tag: "unknown";
  value: Shape | undefined;
}

export function arrow(domain: Shape, body: Shape): ShapeArrow {
  return { tag: "arrow", domain, body, ground: isGround(domain) && isGround(body) };
}

export function connected(connective: Constant, left: Shape, right: Shape): ShapeConnective {
  return { tag: "connective", connective, sides: [left, right] };
}

export function unknownShape(): ShapeVariable {
  return { tag: "unknown", value: undefined };
}

function isGround(shape: Shape): boolean {
  return shape.tag === "constant" || (shape.tag === "arrow" && shape.ground);
}

export function resolved(shape: Shape): Shape {
  let end = shape;
  while (end.tag === "unknown" && end.value) end = end.value;
  for (let link = shape; link.tag === "unknown" && link.value; ) {
    const next: Shape = link.value;
    link.value = end;
    link = next;
  }
  return end;
}

/** How many arguments a term of this shape takes, and what it then is. */
export function uncurried(shape: Shape): { readonly count: number; readonly result: Shape } {
  let count = 0;
  let result = resolved(shape);
  for (; result.tag === "arrow"; result = resolved(result.body)) count++;
  return { count, result };
}

export function unifyShapes(first: Shape, second: Shape, meter: Meter): boolean {
  const left = resolved(first);
  const right = resolved(second);
  if (left === right) return true;
  meter.spend(1);
  if (left.tag === "unknown") return bind(left, right, meter);
  if (right.tag === "unknown") return bind(right, left, meter);
  if (left.tag === "sort") return right.tag === "sort" && unifyShapes(left.of, right.of, meter);
  if (left.tag === "connective" && right.tag === "connective" && left.connective === right.connective) {
    return left.sides.every((side, at) => unifyShapes(side, right.sides[at], meter));
  }
  if (left.tag !== "arrow" || right.tag !== "arrow") return false;
  return unifyShapes(left.domain, right.domain, meter) && unifyShapes(left.body, right.body, meter);
}

function bind(variable: ShapeVariable, value: Shape, meter: Meter): boolean {
  const admits = (part: Shape): boolean => {
    const shape = resolved(part);
    meter.spend(1);
    if (shape.tag === "arrow") return shape.ground || (admits(shape.domain) && admits(shape.body));
    if (shape.tag === "connective") return shape.sides.every(admits);
    return shape !== variable && shape.tag !== "sort";
  };
  if (!admits(value)) return false;
  variable.value = value;
  return true;
}

/** The shapes of a signature's constants. */
export class Shapes {
  private readonly erased = new WeakMap<Expr, Shape>();
  private readonly families = new WeakMap<Constant, Shape>();

  /** The shape of a constant's type or kind, without its first `omitted` arguments, which must be the same each time. */
  of(constant: Constant, omitted: number): Shape {
    let { type } = constant;
    for (let skipped = 0; skipped < omitted && type.tag === "pi"; skipped++) type = type.body;
    const known = type.tag === "root" ? this.erase(type) : (this.erased.get(type) ?? this.families.get(constant));
    if (known) return known;

    const domains: Shape[] = [];
    let rest = type;
    for (; rest.tag === "pi"; rest = rest.body) domains.push(this.erase(rest.domain));
    if (rest.tag !== "type") return this.erase(type);
    const sort: Shape = { tag: "sort", of: constant.definition ? this.erase(constant.definition) : constant };
    const kind = domains.reduceRight<Shape>((body, domain) => arrow(domain, body), sort);
    this.families.set(constant, kind);
    return kind;
  }

  /** The shape of a closed type, or of the body of a family. */
  private erase(type: Expr): Shape {
    if (type.tag === "lam") return this.erase(type.body);
    if (type.tag === "root" && typeof type.head === "object" && type.head.tag === "constant") {
      if (!connectiveOf(type) || type.args.length === 0) return type.head;
    } else if (type.tag !== "pi") throw new Error("only a type has a shape");
    let shape = this.erased.get(type);
    if (!shape) {
      const [left, right] = childrenOf(type).map((part) => this.erase(part));
      shape = type.tag === "pi" ? arrow(left, right) : connected(type.head as Constant, left, right);
      this.erased.set(type, shape);
    }
    return shape;
  }
}
