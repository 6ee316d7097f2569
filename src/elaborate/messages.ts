import { type Expr, lam, pi, root, standIn, TYPE, type Variable } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { Abstraction, Term } from "../syntax/ast.js";
import { printable, SourceError, type Span } from "../syntax/location.js";
import { printExpr } from "../syntax/print.js";
import { type Context, namesOf } from "./context.js";
import type { Reducer } from "./reduce.js";
import { resolved, type Shape, uncurried } from "./shape.js";
import type { Equation } from "./unify.js";
import { Meta } from "./unknown.js";

/** Why a term must have a type. A term here is the head whose argument it is. */
export type Role = Term | "ascription" | "definition" | "body";

/** How much of a term and of a type a message shows. */
const QUOTED_CHARACTERS = 60;
const SHOWN_NODES = 150;
const SHOWN_DEPTH = 16;

const ELLIPSIS = root(standIn("…"));

/** The wording of type errors. */
export class Messages {
  private readonly standIns = new Map<Meta, Variable>();

  constructor(
    private readonly text: string,
    private readonly signature: Signature,
    private readonly reducer: Reducer,
  ) {}

  shapes(term: Term, role: Role, expected: Shape, found: Shape): SourceError {
    const [wanted, given] = [this.shape(expected), this.shape(found)];
    const [needs, has] = [uncurried(expected), uncurried(found)];
    if (has.result.tag === "sort" && needs.result.tag !== "sort") {
      const object = wanted === "_" ? "an object" : `an object of type ${wanted}`;
      const what = has.count === 0 ? "a type" : "a type family";
      return new SourceError(term, `${this.demand(role)} ${object}, but ${this.quote(term)} is ${what}`);
    }
    if (resolved(expected).tag === "unknown" || (resolved(found).tag === "unknown" && needs.result.tag !== "sort")) {
      return new SourceError(term, `the type of ${this.quote(term)} would have to contain itself`);
    }
    const lacks = term.tag !== "lam" && has.result === needs.result && has.count > needs.count;
    return this.mismatch(term, role, wanted, given, lacks ? `; it lacks ${counted(has.count - needs.count)}` : "");
  }

  types(term: Term, role: Role, expected: Expr, found: Expr, context: Context): SourceError {
    return this.mismatch(term, role, ...this.contrast(expected, found, namesOf(context)), "");
  }

  binderShapes(binder: Abstraction, expected: Shape, found: Shape): SourceError {
    return this.binder(binder, this.shape(expected), this.shape(found));
  }

  binderTypes(binder: Abstraction, expected: Expr, found: Expr, context: Context): SourceError {
    return this.binder(binder, ...this.contrast(expected, found, namesOf(context)));
  }

  notAType(term: Term, shape: Shape): SourceError {
    const { count, result } = uncurried(shape);
    const what = result.tag === "sort" ? `lacks ${counted(count)}` : `is an object of type ${this.shape(shape)}`;
    return new SourceError(term, `expected a type, but ${this.quote(term)} ${what}`);
  }

  tooManyArguments(head: Term, takes: number, args: readonly Term[]): SourceError {
    const message = `${this.quote(head)} takes ${counted(takes)}, but is given ${args.length}`;
    return new SourceError(args[takes] ?? head, message);
  }

  ambiguous(term: Term): SourceError {
    const name = this.quote(term);
    const subject = name === "_" ? "what _ stands for" : `the type of ${name}`;
    return new SourceError(term, `cannot infer ${subject}; add a type annotation`);
  }

  leftOver({ left, right, depth, origin }: Equation, solvable: boolean): SourceError {
    const names = namesOf(origin.context).concat(Array.from({ length: depth }, (_, index) => `x${index + 1}`));
    const equation = this.contrast(left, right, names).join(" = ");
    const message = solvable
      ? `the typing is ambiguous: ${equation} is outside the pattern fragment; add a type annotation`
      : `the types do not match: ${equation} has no solution`;
    return new SourceError(origin.span, message);
  }

  private mismatch(term: Term, role: Role, expected: string, found: string, hint: string): SourceError {
    const isPlain = /^\p{L}\S*$/u.test(expected) && /^\p{L}\S*$/u.test(found);
    const wanted = isPlain ? withArticle(expected) : `a term of type ${expected}`;
    const given = isPlain ? `is ${withArticle(found)}` : `has type ${found}`;
    return new SourceError(term, `${this.demand(role)} ${wanted}, but ${this.quote(term)} ${given}${hint}`);
  }

  private binder({ name, domain }: Abstraction, expected: string, found: string): SourceError {
    return new SourceError(
      domain,
      `${name || "_"} must have type ${expected} here, but is declared with type ${found}`,
    );
  }

  private demand(role: Role): string {
    if (typeof role === "object") return `${this.quote(role)} expects`;
    return role === "body" ? "the body of this function should be" : `the ${role} expects`;
  }

  private quote({ start, end }: Span): string {
    const shown = this.text.slice(start, Math.min(end, start + 10 * QUOTED_CHARACTERS)).replace(/\s+/g, " ");
    return printable(shown.length > QUOTED_CHARACTERS ? `${shown.slice(0, QUOTED_CHARACTERS)}…` : shown);
  }

  /** A shape as a type with `_` for each index. */
  private shape(whole: Shape): string {
    let room = SHOWN_NODES / 4;
    const show = (part: Shape, isDomain: boolean): string => {
      const shape = resolved(part);
      if (room-- <= 0) return "…";
      switch (shape.tag) {
        case "unknown":
          return "_";
        case "sort":
          return "type";
        case "constant": {
          const indices: string[] = [];
          for (let kind = shape.type; kind.tag === "pi"; kind = kind.body) indices.push("_");
          const shown = indices.slice(shape.implicit);
          const isInfix = shown.length === 2 && this.signature.fixities.get(shape)?.kind === "infix";
          return isInfix ? `_ ${shape.name} _` : [shape.name, ...shown].join(" ");
        }
        case "connective": {
          const text = shape.sides.map((side) => show(side, true)).join(` ${shape.connective.name} `);
          return isDomain ? `(${text})` : text;
        }
        case "arrow": {
          const text = `${show(shape.domain, true)} -> ${show(shape.body, false)}`;
          return isDomain ? `(${text})` : text;
        }
      }
    };
    return show(whole, false);
  }

  /** Prints two expressions, with their implicit arguments if they would look alike without. */
  private contrast(first: Expr, second: Expr, context: string[]): [string, string] {
    const [left, right] = [this.abridge(first), this.abridge(second)];
    const print = (explicit: boolean): [string, string] => [
      printExpr(left, this.signature, { explicit, context }),
      printExpr(right, this.signature, { explicit, context }),
    ];
    const plain = print(false);
    return plain[0] === plain[1] ? print(true) : plain;
  }

  /** Plain LF for the printer: solved metas are replaced, the others are named, and a large term is cut short. */
  private abridge(whole: Expr): Expr {
    let room = SHOWN_NODES;
    const copy = (part: Expr, depth: number): Expr => {
      if (room-- <= 0 || depth > SHOWN_DEPTH) return ELLIPSIS;
      const expr = this.reducer.resolve(part);
      switch (expr.tag) {
        case "type":
          return expr;
        case "pi":
          return pi(expr.name, copy(expr.domain, depth + 1), copy(expr.body, depth));
        case "lam":
          return lam(expr.name, copy(expr.body, depth));
        case "root":
          return root(
            expr.head instanceof Meta ? this.standIn(expr.head) : expr.head,
            expr.args.map((arg) => copy(arg, depth + 1)),
          );
      }
    };
    return copy(whole, 0);
  }

  private standIn(meta: Meta): Variable {
    if (meta.name) return meta;
    const variable = this.standIns.get(meta) ?? { tag: "variable", name: `_${this.standIns.size + 1}`, type: TYPE };
    this.standIns.set(meta, variable);
    return variable;
  }
}

function withArticle(noun: string): string {
  return `${/^[aeio]/i.test(noun) ? "an" : "a"} ${noun}`;
}

export function counted(count: number): string {
  return count === 1 ? "1 argument" : `${count || "no"} arguments`;
}
