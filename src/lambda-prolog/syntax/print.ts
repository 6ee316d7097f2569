/** Prints the terms of an answer as Teyjus does. */
import { plainValue } from "../../arithmetic/numerals.js";
import type { Constant as Encoded, Expr, Root, Value, Variable } from "../../lf/expr.js";
import { constantAt, literalOf } from "../../lf/primitive.js";
import { fold } from "../../lf/traverse.js";
import { PRINT_LIMIT, PrintLimitError, shownChildren } from "../../syntax/print-measure.js";
import type { Module } from "../modules/link.js";
import { pervasives } from "../modules/pervasives.js";
import { associates, type Constant, type Fixity, takesLeft, takesRight } from "../symbols.js";

const MOST_CHARACTERS = 250_000_000;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", '"': '\\"', "\\": "\\\\" };

export function quoted(text: string): string {
  const escaped = (character: string): string =>
    ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${text.replace(/["\\\p{Cc}]/gu, escaped)}"`;
}

/** With six decimals, as C prints it. */
export function realText(value: number): string {
  return Math.abs(value) < 1e21 ? value.toFixed(6) : `${BigInt(value)}.000000`;
}

/** Where a term stands: alone, as an argument, or beside an operator. */
type Place = "alone" | "argument" | { readonly fixity: Fixity; readonly side: "l" | "r" };

/** Text, or a term under so many binders. */
type Piece = string | { readonly expr: Expr; readonly depth: number; readonly place: Place };

/** The terms of one answer, which share the names of their variables. */
export class Printer {
  private readonly names = new Map<Variable, string>();
  private readonly boundStem: string;
  private readonly freeStem: string;
  private unnamed = 0;

  /** A variable of the query that is left open lends its name to its value. */
  constructor(
    private readonly module: Module,
    bindings: readonly { readonly name: string; readonly value: Expr }[] = [],
  ) {
    for (const { name, value } of bindings) {
      const head = value.tag === "root" && value.args.length === 0 ? value.head : 0;
      if (typeof head === "object" && head.tag === "variable" && !this.names.has(head)) this.names.set(head, name);
    }
    const unused = (stem: string): string =>
      bindings.some(({ name }) => name.replace(/\d+$/, "") === stem && name !== stem) ? unused(`${stem}_`) : stem;
    this.boundStem = unused("W");
    this.freeStem = unused("_T");
  }

  nameOf(variable: Variable): string {
    const name = this.names.get(variable) ?? (variable.name || `${this.freeStem}${++this.unnamed}`);
    this.names.set(variable, name);
    return name;
  }

  /** The text of a literal or a constant, with no quotes. */
  plain(expr: Expr): string | undefined {
    const head = constantAt(expr);
    if (!head) return undefined;
    if (head.literal !== undefined) return plainValue(head.literal as Value);
    const { args } = expr as Root;
    if (this.symbol(head) === pervasives().real) return realText(Number(literalOf(args[0])));
    return args.length === head.implicit ? head.name : undefined;
  }

  equation(left: Expr, right: Expr): string {
    const fixity = pervasives().fixities.get(pervasives().constant("=")) as Fixity;
    return `${this.text(left, { fixity, side: "l" })} = ${this.text(right, { fixity, side: "r" })}`;
  }

  text(whole: Expr, place: Place = "alone"): string {
    const size = fold<Expr, number>(
      whole,
      (part) => shownChildren(part, false),
      (_, below) => below.reduce((sum, one) => sum + one, 1),
    );
    if (size > PRINT_LIMIT) throw new PrintLimitError(PRINT_LIMIT);
    const pending: Piece[] = [{ expr: whole, depth: 0, place }];
    let text = "";
    for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
      if (typeof piece === "string") text += piece;
      else for (const part of this.pieces(piece.expr, piece.depth, piece.place).reverse()) pending.push(part);
      if (text.length > MOST_CHARACTERS) throw new PrintLimitError(MOST_CHARACTERS, "characters");
    }
    return text;
  }

  private symbol({ id }: Encoded): Constant {
    return this.module.symbols[id] as Constant;
  }

  private pieces(expr: Expr, depth: number, place: Place): Piece[] {
    const binder = (level: number): string => `${this.boundStem}${level + 1}`;
    if (expr.tag === "lam")
      return bracketed(
        [`${binder(depth)}\\ `, { expr: expr.body, depth: depth + 1, place: "alone" }],
        place !== "alone",
      );
    const { head } = expr as Root;
    const args = shownChildren(expr, false);
    const applied = (start: Piece[], rest: readonly Expr[]): Piece[] =>
      rest.length === 0
        ? start
        : bracketed(
            [...start, ...rest.flatMap((arg): Piece[] => [" ", { expr: arg, depth, place: "argument" }])],
            place === "argument",
          );
    if (typeof head === "number") return applied([binder(depth - 1 - head)], args);
    if (head.tag === "variable") return applied([this.nameOf(head)], args);
    if (this.symbol(head) === pervasives().real) return [this.plain(expr) as string];
    const fixity = this.module.fixities.get(this.symbol(head));
    if (!fixity) return applied([head.name], args);

    const sides = (["l", "r"] as const).filter((side) => (side === "l" ? takesLeft(fixity) : takesRight(fixity)));
    const operands = sides.map(
      (side, at): Piece =>
        at < args.length ? { expr: args[at], depth, place: { fixity, side } } : binder(depth + at - args.length),
    );
    const operation = [
      ...(takesLeft(fixity) ? [operands[0], " "] : []),
      head.name,
      ...(takesRight(fixity) ? [" ", operands[sides.length - 1]] : []),
    ];
    // Terms are η-short, but an operator cannot be written without its operands.
    const binders = operands.slice(args.length).map((name) => `${name}\\ `);
    if (binders.length > 0) return bracketed([...binders, ...operation], place !== "alone");
    return applied(bracketed(operation, args.length > sides.length || !fits(fixity, place)), args.slice(sides.length));
  }
}

function bracketed(pieces: Piece[], needsBrackets: boolean): Piece[] {
  return needsBrackets ? ["(", ...pieces, ")"] : pieces;
}

function fits(inner: Fixity, place: Place): boolean {
  if (typeof place === "string") return place === "alone";
  const { fixity, side } = place;
  if (inner.precedence !== fixity.precedence) return inner.precedence > fixity.precedence;
  return associates(fixity, side) && associates(inner, side);
}
