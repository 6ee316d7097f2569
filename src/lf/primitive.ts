import type { Aggregate, Comparison, Constant, Expr, Literal, Operator, Pi, Primitive, Root } from "./expr.js";

/*
 * Twelf's domains declare plain LF. Those constants of `%use datalog` that work at any type take it as an argument,
 * and the local variables of a `not` or an aggregate are bound by Πs around its atom:
 *
 *     == != < <= > >=  : {T:type} T -> T -> type
 *     not              : type -> type                              not ({G:string} calls G F)
 *     count            : number -> type -> type                    count N ({G:string} calls G F)
 *     sum min max      : {V:type} {F:type} V -> F -> type -> type  sum S ([G] [N] N) ({G:string} {N:number} size G N)
 *     evident          : {A:type} A
 *
 * Read such an atom through `builtInOf`.
 */

/** A `not` or an aggregate. */
interface Inner {
  /** The binders of the local variables, outermost first. Each domain lies under those before it. */
  readonly locals: readonly Pi[];
  /** An atom of a declared family. It lies under the `locals`. */
  readonly atom: Root;
}

export type BuiltIn =
  | { readonly kind: "comparison"; readonly comparison: Comparison; readonly left: Expr; readonly right: Expr }
  | { readonly kind: "==" | "!="; readonly type: Expr; readonly left: Expr; readonly right: Expr }
  | (Inner & { readonly kind: "not" })
  | (Inner & {
      readonly kind: "aggregate";
      readonly aggregate: Aggregate;
      /** It lies outside the `locals`. */
      readonly result: Expr;
      /** It lies under the `locals`. `count` has none. */
      readonly value?: Expr;
    });

const OPERATORS: ReadonlySet<Primitive | undefined> = new Set<Operator>(["~", "+", "-", "*", "/", "div", "rem", "++"]);

export function constantAt(expr: Expr): Constant | undefined {
  return expr.tag === "root" && typeof expr.head === "object" && expr.head.tag === "constant" ? expr.head : undefined;
}

export function primitiveOf(expr: Expr): Primitive | undefined {
  return constantAt(expr)?.primitive;
}

export function literalOf(expr: Expr): Literal | undefined {
  return constantAt(expr)?.literal;
}

export function isOperator(primitive: Primitive | undefined): primitive is Operator {
  return OPERATORS.has(primitive);
}

/** Whether an operator is at the head, as in `X + 1`. */
export function isOperation(expr: Expr): boolean {
  return isOperator(primitiveOf(expr));
}

/** Whether it is the type of the numbers or of the strings. */
export function isValueSort({ primitive }: Constant): boolean {
  return primitive === "integer" || primitive === "rational" || primitive === "string";
}

/** Whether it takes a type as an argument. */
export function isSchematic({ primitive, type }: Constant): boolean {
  if (!primitive) return false;
  for (let rest = type; rest.tag === "pi"; rest = rest.body) if (rest.domain.tag === "type") return true;
  return false;
}

/** What an atomic type says, if it is a built-in premise. */
export function builtInOf(type: Expr): BuiltIn | undefined {
  const primitive = primitiveOf(type);
  if (!primitive) return undefined;
  const { args } = type as Root;
  const [left, right] = args.slice(-2);
  switch (primitive) {
    case "<":
    case "<=":
    case ">":
    case ">=":
      return { kind: "comparison", comparison: primitive, left, right };
    case "==":
    case "!=":
      return { kind: primitive, type: args[0], left, right };
    case "not":
      return { kind: "not", ...innerOf(args[0]) };
    case "count":
      return { kind: "aggregate", aggregate: primitive, result: left, ...innerOf(right) };
    case "sum":
    case "min":
    case "max": {
      let value = left;
      while (value.tag === "lam") value = value.body;
      return { kind: "aggregate", aggregate: primitive, result: args[2], value, ...innerOf(right) };
    }
    default:
      return undefined;
  }
}

function innerOf(type: Expr): Inner {
  const locals: Pi[] = [];
  let atom = type;
  for (; atom.tag === "pi"; atom = atom.body) locals.push(atom);
  return { locals, atom: atom as Root };
}
