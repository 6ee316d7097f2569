import type { Constant, Expr, Variable } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { Names, printExpr } from "../../syntax/print.js";
import { normalise } from "../decode.js";
import { type Domain, Domains, simpleDomains, unquote } from "./cells.js";
import { guard } from "./guard.js";
import { joinCells } from "./rows.js";

/** One line of CSV, without its line end, in which no cell opens as a formula. */
export function csvLine(cells: readonly string[]): string {
  return joinCells(cells.map((cell) => guard(cell)));
}

/**
 * A function from values, such as the explicit indices of a fact of `family`, to a line of CSV with its line end.
 * A constant is written as its text. Any other value is written explicitly and in parentheses, with variables as
 * `_1`, `_2` and so on. `addFacts` reads the line back as the same fact if it is first-order, and refuses it if not.
 */
export function rowWriter(signature: Signature, family?: Constant): (values: readonly Expr[]) => string {
  const domains = new Domains(signature);
  const columns = family && simpleDomains(family.type)?.map((type) => domains.of(type));
  const cells = new Map<Constant, string | undefined>();

  const constantCell = (value: Expr, column: number): string | undefined => {
    if (value.tag !== "root" || value.args.length > 0) return undefined;
    const { head } = value;
    if (typeof head === "number" || head.tag === "variable") return undefined;
    if (!cells.has(head)) cells.set(head, cellOf(head, columns?.[column] ?? domains.of(head.type)));
    return cells.get(head);
  };

  return (values) => {
    let names: Names | undefined;
    const row = values.map((value, column) => {
      const cell = constantCell(value, column);
      if (cell !== undefined) return cell;
      names ??= new NumberedNames(signature);
      return `(${printExpr(value, signature, { explicit: true, names })})`;
    });
    return `${joinCells(row.length === 0 ? ["()"] : row)}\n`;
  };
}

/** The text of a constant, unless that would read back as something else. */
function cellOf(constant: Constant, domain: Domain): string | undefined {
  const text = unquote(constant.name);
  if (text !== normalise(text) || domain.find(text) !== constant) return undefined;
  return guard(text, domain.holdsTerm(text));
}

/** Numbers the variables of a row by first occurrence, so that variants are written alike. */
class NumberedNames extends Names {
  private readonly numbers = new Map<Variable, number>();

  override nameOf(variable: Variable): string {
    const number = this.numbers.get(variable) ?? this.numbers.size + 1;
    this.numbers.set(variable, number);
    return `_${number}`;
  }
}
