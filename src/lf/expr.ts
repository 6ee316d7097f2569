/**
 * Canonical LF: β-normal and η-long, with de Bruijn indices.
 *
 *     Kinds    K ::= type | Πx:A. K
 *     Types    A ::= a M₁ … Mₙ | Πx:A. B
 *     Objects  M ::= h M₁ … Mₙ | λx. M
 *
 * Expressions are immutable and may be shared, so an expression is a DAG. `loose` is one more than the
 * greatest index that is free in it; at 0 it is closed, and shifting and substitution skip it in one step.
 */
export type Expr = Sort | Pi | Lam | Root;

export interface Sort {
  readonly tag: "type";
  readonly loose: 0;
}

/** `A -> B` is a `Pi` too, whose body lies under the binder but never mentions it. */
export interface Pi {
  readonly tag: "pi";
  /** A hint for printing; empty for an arrow. */
  readonly name: string;
  readonly domain: Expr;
  readonly body: Expr;
  readonly loose: number;
}

export interface Lam {
  readonly tag: "lam";
  /** A hint for printing; may be empty. */
  readonly name: string;
  readonly body: Expr;
  readonly loose: number;
}

/** A head with all its arguments, the implicit ones included. */
export interface Root {
  readonly tag: "root";
  readonly head: Head;
  readonly args: readonly Expr[];
  readonly loose: number;
}

/** A number is a de Bruijn index, from 0. Constants and variables are compared by identity. */
export type Head = Constant | Variable | number;

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Constant {
  readonly tag: "constant";
  /** Its place in the signature, or -1 for a literal, which has none. */
  readonly id: number;
  readonly name: string;
  /** A closed kind or type. */
  readonly type: Expr;
  /** How many leading arguments the concrete syntax leaves out. */
  readonly implicit: number;
  /** A defined object may stand as a head and equals its body. Abbreviations and defined families never do. */
  readonly definition?: Expr;
  readonly position?: Position;
  /** What it stands for, if it is a literal. See `literals.ts`. */
  readonly literal?: Literal;
  /** What it means, if `%use` declared it. See `primitive.ts`. */
  readonly primitive?: Primitive;
}

/** In lowest terms, with a positive denominator, and never a safe integer. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** An exact number. It is a `number` just when it is a safe integer, and is never `-0`. */
export type Rational = number | Fraction;

export type Value = Rational | string;

/** A value, or Twelf's proof of the sign of a number: `45>0` among the rationals, and `45>=0` among the integers. */
export type Literal = Value | { readonly signOf: Rational };

export type Operator = "~" | "+" | "-" | "*" | "/" | "div" | "rem" | "++";
export type Comparison = "<" | "<=" | ">" | ">=";
export type Aggregate = "count" | "sum" | "min" | "max";
export type ValueSort = "integer" | "rational" | "string";
/** `evident` proves the premises of `%use datalog`, and the others prove Twelf's inequalities. */
export type ProofRule = "evident" | "+>" | "+>=" | ">>=" | "0>=0";
/** Those of `%use linear`, and the ways to write and to prove them. See `linear.ts`. */
export type Connective = "-o" | "&" | "<T>";
export type LinearForm = Connective | "o-" | "[^]" | "^" | "," | "<fst>" | "<snd>" | "()";
export type Primitive = ValueSort | Operator | Comparison | "==" | "!=" | "not" | Aggregate | ProofRule | LinearForm;

/** A free variable of a query or an answer. Its type is closed, but may mention other such variables. */
export interface Variable {
  readonly tag: "variable";
  readonly name: string;
  readonly type: Expr;
}

/** The search for an object of `type`, and for values of `variables`, each typed by those before it. */
export interface Goal {
  readonly variables: readonly Variable[];
  readonly type: Expr;
  /** The same type with its defined families left folded, if it was written with any. See `predicates.ts`. */
  readonly folded?: Expr;
}

export const TYPE: Sort = { tag: "type", loose: 0 };

const NO_ARGS: readonly Expr[] = [];

/** A constant that is in no signature, and has a type only for form's sake. */
export function standIn(name: string, primitive?: Primitive): Constant {
  return { tag: "constant", id: -1, name, type: TYPE, implicit: 0, primitive };
}

export function pi(name: string, domain: Expr, body: Expr): Pi {
  return { tag: "pi", name, domain, body, loose: Math.max(domain.loose, body.loose - 1) };
}

export function lam(name: string, body: Expr): Lam {
  return { tag: "lam", name, body, loose: Math.max(0, body.loose - 1) };
}

export function root(head: Head, args: readonly Expr[] = NO_ARGS): Root {
  let loose = typeof head === "number" ? head + 1 : 0;
  for (const arg of args) if (arg.loose > loose) loose = arg.loose;
  return { tag: "root", head, args, loose };
}

/** What is left of a kind or type after its leading Πs. */
export function target(type: Expr): Expr {
  let rest = type;
  while (rest.tag === "pi") rest = rest.body;
  return rest;
}

/** The family `a` of a type `Π… a M₁ … Mₙ`; nothing for a kind. */
export function familyOf(type: Expr): Constant | undefined {
  const end = target(type);
  return end.tag === "root" && typeof end.head === "object" && end.head.tag === "constant" ? end.head : undefined;
}

/** Whether it is a type family that is declared, not defined. */
export function isFamily(constant: Constant): boolean {
  return target(constant.type).tag === "type" && !constant.definition;
}

/** The number of leading Πs. */
export function arity(type: Expr): number {
  let count = 0;
  for (let rest = type; rest.tag === "pi"; rest = rest.body) count++;
  return count;
}

/** Whether the de Bruijn index `index` is free in `expr`. */
export function mentions(expr: Expr, index: number): boolean {
  const seen: Set<Expr>[] = [];
  function occurs(part: Expr, depth: number): boolean {
    if (part.loose <= index + depth) return false;
    if (part.loose === index + depth + 1) return true;
    seen[depth] ??= new Set();
    if (seen[depth].has(part)) return false;
    seen[depth].add(part);
    switch (part.tag) {
      case "type":
        return false;
      case "pi":
        return occurs(part.domain, depth) || occurs(part.body, depth + 1);
      case "lam":
        return occurs(part.body, depth + 1);
      case "root":
        return part.head === index + depth || part.args.some((arg) => occurs(arg, depth));
    }
  }
  return occurs(expr, 0);
}
