import { readRows } from "../../formats/csv/index.js";
import { arity, type Constant, type Expr } from "../../lf/expr.js";
import { constantAt } from "../../lf/primitive.js";
import type { Signature } from "../../lf/signature.js";
import { childrenOf, fold } from "../../lf/traverse.js";
import { InputError, UsageError } from "../errors.js";
import type { TheoryState } from "../theory-state.js";

/** Removes each ground fact of `family` that states one of `rows`, and says how many there were. */
export function removeRows(
  { signature, compiler }: TheoryState,
  family: Constant,
  rows: Iterable<readonly (string | number)[]>,
): number {
  if (arity(family.type) === 0) throw new UsageError(`${family.name} has no indices, so it has no rows to remove`);
  const batch = readRows(signature, family, rows);
  if ("severity" in batch) throw new InputError([batch]);
  const ids = compiler.withDatabase((database) => database.clausesStating(batch, batch.count));
  if (ids.length > 0) checkUnmentioned(signature, family, new Set(ids.filter((id) => signature.isObject(id))));
  signature.remove(family, ids);
  return ids.length;
}

/** What stays must still be well typed. A row can mention a fact only in a column of that fact's type. */
function checkUnmentioned(signature: Signature, family: Constant, ids: ReadonlySet<number>): void {
  const found = new Map<Expr, Constant | undefined>();
  const factIn = (expr: Expr, below: (Constant | undefined)[]): Constant | undefined => {
    const head = constantAt(expr);
    return head && ids.has(head.id) ? head : below.find(Boolean);
  };
  for (const { name, type, definition } of signature.written) {
    let rest = type;
    let isIndexed = false;
    for (; rest.tag === "pi"; rest = rest.body) isIndexed ||= constantAt(rest.domain) === family;
    if (isIndexed && rest.tag === "type") {
      throw new UsageError(`no fact of ${family.name} can be removed, since ${name} is indexed by them`);
    }
    if (ids.size === 0) continue;
    const fact = fold(type, childrenOf, factIn, found) ?? (definition && fold(definition, childrenOf, factIn, found));
    if (fact) throw new UsageError(`${fact.name} cannot be removed, since ${name} mentions it`);
  }
}
