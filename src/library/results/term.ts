import type { Expr, Head } from "../../lf/expr.js";
import { childrenOf, fold } from "../../lf/traverse.js";
import type { Names } from "../../syntax/print.js";

/**
 * An LF expression as plain data. `args` includes the implicit arguments, which are the first `implicit` of them.
 * `index` is a de Bruijn index, from 0. Equal subterms may be one object.
 */
export type TermData =
  | { readonly kind: "constant"; readonly name: string; readonly implicit: number; readonly args: readonly TermData[] }
  | { readonly kind: "variable"; readonly name: string; readonly args: readonly TermData[] }
  | { readonly kind: "bound"; readonly index: number; readonly args: readonly TermData[] }
  | { readonly kind: "lambda"; readonly name: string; readonly body: TermData }
  | { readonly kind: "pi"; readonly name: string; readonly domain: TermData; readonly body: TermData }
  | { readonly kind: "type" };

function application(head: Head, args: readonly TermData[], names?: Pick<Names, "nameOf">): TermData {
  if (typeof head === "number") return { kind: "bound", index: head, args };
  if (head.tag === "variable") return { kind: "variable", name: names?.nameOf(head) ?? head.name, args };
  return { kind: "constant", name: head.name, implicit: head.implicit, args };
}

function node(expr: Expr, children: readonly TermData[], names?: Pick<Names, "nameOf">): TermData {
  switch (expr.tag) {
    case "type":
      return { kind: "type" };
    case "pi":
      return { kind: "pi", name: expr.name, domain: children[0], body: children[1] };
    case "lam":
      return { kind: "lambda", name: expr.name, body: children[0] };
    case "root":
      return application(expr.head, children, names);
  }
}

/** Linear in the DAG, at any depth. */
export function toData(expr: Expr, names?: Pick<Names, "nameOf">): TermData {
  return fold<Expr, TermData>(expr, childrenOf, (part, children) => node(part, children, names));
}
