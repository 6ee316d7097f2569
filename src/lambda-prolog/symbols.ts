/** What names stand for in λProlog. Constants and kinds are numbered together, since types are terms at run time. */
import type { Position } from "../lf/expr.js";
import {
  type SimpleType,
  type TypeConstructor,
  type TypeVariable,
  typeVariablesOf,
  uncurried,
} from "../lf/simple-type.js";
import type { FIXITY_WORDS } from "./syntax/lexer.js";

export interface Kind extends TypeConstructor {
  readonly tag: "kind";
  readonly arity: number;
  readonly position?: Position;
}

/** `∀variables. type`. The variables are in order of first occurrence, and are never bound. */
export interface Scheme {
  readonly type: SimpleType;
  readonly variables: readonly TypeVariable[];
}

export interface Constant extends Scheme {
  readonly tag: "constant";
  readonly id: number;
  readonly name: string;
  /**
   * The places of the `variables` that the type of a whole term does not give away. Their values are its first
   * arguments at run time: `c : A -> i` becomes `c A X`, while `X :: L` needs none.
   */
  readonly hidden: readonly number[];
  /** A built-in one has none. */
  readonly position?: Position;
}

export interface Variable {
  readonly tag: "variable";
  readonly name: string;
  readonly type: SimpleType;
}

export interface Fixity {
  readonly form: (typeof FIXITY_WORDS)[number];
  readonly precedence: number;
}

export function schemeOf(type: SimpleType): Scheme {
  return { type, variables: [...typeVariablesOf(type)] };
}

export function constantOf(id: number, name: string, { type, variables }: Scheme, position?: Position): Constant {
  const { target } = uncurried(type);
  // A target that is a variable may become a function type, and so tells nothing.
  const shown = target.tag === "unknown" && !target.among ? new Set() : typeVariablesOf(target);
  const hidden = [...variables.keys()].filter((place) => !shown.has(variables[place]));
  return { tag: "constant", id, name, type, variables, hidden, position };
}

export function isConstant(symbol: TypeConstructor | Constant): symbol is Constant {
  return "hidden" in symbol;
}

export function isBuiltIn(symbol: Constant | Kind): boolean {
  return symbol.position === undefined;
}

export function takesLeft({ form }: Fixity): boolean {
  return !form.startsWith("prefix");
}

export function takesRight({ form }: Fixity): boolean {
  return !form.startsWith("postfix");
}

/** Whether an operand on that side may have the operator's own precedence. */
export function associates({ form }: Fixity, side: "l" | "r"): boolean {
  return form.endsWith(side);
}
