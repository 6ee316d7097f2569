/** A capitalised name is a variable, even where a table has a cell of that spelling. These are the warnings. */
import { type Constant, type Expr, familyOf, type Position, type Variable } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { PrintLimitError, printDeclaration } from "../../syntax/print.js";
import { type Diagnostic, warning } from "../../syntax/source.js";
import { quote } from "./cells.js";

/** The constant of a cell that is spelled like a variable of this type. */
function cellLike(name: string, type: Expr, signature: Signature): Constant | undefined {
  const constant = signature.lookup(quote(name));
  return constant && type.tag === "root" && familyOf(constant.type) === familyOf(type) ? constant : undefined;
}

function mistaken(name: string, where: string, remedy: string, position: Position): Diagnostic {
  const message = `${name} is a variable in ${where}, and not the cell ${quote(name)}; ${remedy}, or else rename it`;
  return warning("variable-or-cell", position, message);
}

export function goalLookalikes(named: readonly Variable[], position: Position, signature: Signature): Diagnostic[] {
  return named
    .filter(({ name, type }) => cellLike(name, type, signature))
    .map(({ name }) => mistaken(name, "this goal", "for the cell, put it in quotes", position));
}

/**
 * The same for the cells declared from the id `since` on. A rule often has variables like `A`, or like `City` in
 * several places, so only a longer name that occurs once is suspect.
 */
export function ruleLookalikes(rule: Constant, signature: Signature, since = 0): Diagnostic[] {
  const found: Diagnostic[] = [];
  if (rule.implicit === 0) return found;
  let { type } = rule;
  for (let left = rule.implicit; left > 0 && type.tag === "pi"; left--, type = type.body) {
    const { name, domain } = type;
    const cell = /^\p{Lu}\p{L}/u.test(name) ? cellLike(name, domain, signature) : undefined;
    if (!cell || cell.id < since || !rule.position || !occursOnce(name, rule, signature)) continue;
    const remedy = `for the cell, ${cell.id > rule.id ? `declare ${cell.name} above and ` : ""}put it in quotes`;
    found.push(mistaken(name, rule.name, remedy, rule.position));
  }
  return found;
}

function occursOnce(name: string, rule: Constant, signature: Signature): boolean {
  try {
    const words = printDeclaration(rule, signature).split(/[\s()]+/);
    return words.filter((word) => word === name).length === 1;
  } catch (error) {
    if (error instanceof PrintLimitError) return false;
    throw error;
  }
}
