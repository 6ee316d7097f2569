import { plainValue } from "../../arithmetic/numerals.js";
import type { Expr, Literal, Value, Variable } from "../../lf/expr.js";
import { kindOfLiteral } from "../../lf/literals.js";
import type { Signature } from "../../lf/signature.js";
import { Names, printExpr } from "../../syntax/print.js";
import { normalise } from "../decode.js";
import { type Domain, Domains, isAlwaysTerm, isSimple, unquote } from "./cells.js";
import { guard } from "./guard.js";
import { csvField } from "./rows.js";

/** One line of CSV, without its line end, in which no cell opens as a formula. */
export function csvLine(cells: readonly string[]): string {
  return cells.map((cell) => csvField(guard(cell))).join(",");
}

/**
 * A function from values, such as the explicit indices of a fact, to a line of CSV with its line end.
 * A constant is written as its text. Any other value is written explicitly and in parentheses, with variables as
 * `_1`, `_2` and so on. `addFacts` reads the line back as the same fact if it is first-order, and refuses it if not.
 */
export function rowWriter(signature: Signature): (values: readonly Expr[]) => string {
  const fields = new Fields(signature);
  const leafField = (value: Expr): string | undefined => {
    if (value.tag !== "root" || value.args.length > 0) return undefined;
    const { head } = value;
    if (typeof head === "number" || head.tag === "variable") return undefined;
    if (head.literal === undefined) return fields.ofConstant(head.id);
    return fields.ofLiteral(head.literal);
  };

  return (values) => {
    let names: Names | undefined;
    const row = values.map((value) => {
      const field = leafField(value);
      if (field !== undefined) return field;
      names ??= new NumberedNames(signature);
      return csvField(`(${printExpr(value, signature, { explicit: true, names })})`);
    });
    return `${row.length === 0 ? "()" : row.join(",")}\n`;
  };
}

const PAGE_BITS = 10;

/** What stands in CSV for a constant or a literal: its text, unless that would read back as something else. */
export class Fields {
  private readonly domains: Domains;
  /** By id. */
  private readonly pages: (string | undefined)[][] = [];

  constructor(private readonly signature: Signature) {
    this.domains = new Domains(signature);
  }

  ofConstant(id: number): string | undefined {
    const { pages } = this;
    while (pages.length <= id >> PAGE_BITS) pages.push(NO_FIELDS);
    if (pages[id >> PAGE_BITS] === NO_FIELDS) pages[id >> PAGE_BITS] = new Array(1 << PAGE_BITS);
    const page = pages[id >> PAGE_BITS];
    const at = id & ((1 << PAGE_BITS) - 1);
    page[at] ??= this.field(id, this.domains.of(this.signature.typeOf(id)));
    return page[at];
  }

  ofLiteral(literal: Literal): string | undefined {
    if (typeof literal === "number") return `${literal}`;
    if (kindOfLiteral(literal) === "sign") return undefined;
    const text = plainValue(literal as Value);
    return text === normalise(text) ? csvField(guard(text, isAlwaysTerm(text))) : undefined;
  }

  private field(id: number, domain: Domain): string | undefined {
    const text = unquote(this.signature.nameOf(id));
    if (domain.idOf(text, 0, text.length) !== id) return undefined;
    if (isSimple(text, 0, text.length)) return text;
    return text === normalise(text) ? csvField(guard(text, domain.holdsTerm(text))) : undefined;
  }
}

const NO_FIELDS: undefined[] = [];

/** Numbers the variables of a row by first occurrence, so that variants are written alike. */
class NumberedNames extends Names {
  private readonly numbers = new Map<Variable, number>();

  override nameOf(variable: Variable): string {
    const number = this.numbers.get(variable) ?? this.numbers.size + 1;
    this.numbers.set(variable, number);
    return `_${number}`;
  }
}
