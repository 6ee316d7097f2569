import { type Constant, type Expr, type Head, type Root, root } from "../lf/expr.js";
import type { Term } from "../syntax/ast.js";

/** One shared `root(c)` for each constant without arguments. */
export class Atoms {
  private readonly roots: (Root | undefined)[] = [];

  of(constant: Constant): Root {
    const { roots } = this;
    while (roots.length <= constant.id) roots.push(undefined);
    roots[constant.id] ??= root(constant);
    return roots[constant.id] as Root;
  }
}

/**
 * A short cut for data: an atomic type built from undefined, simply typed, first-order constants has nothing to
 * reconstruct, and is checked in one pass. Anything else, an ill-typed term included, gives nothing.
 */
export function groundType(term: Term, atoms: Atoms): Expr | undefined {
  return ground(term, undefined, atoms);
}

/** `term` as an object of the family `expected`, or as a type if there is none. */
function ground(term: Term, expected: Head | undefined, atoms: Atoms): Expr | undefined {
  const head = term.tag === "application" ? term.head : term;
  const constant = head.tag === "identifier" ? head.constant : undefined;
  if (!constant || constant.implicit > 0 || constant.definition) return undefined;
  let { type } = constant;
  if (term.tag !== "application") return isSimply(type, expected) ? atoms.of(constant) : undefined;

  const args = new Array<Expr>(term.args.length);
  for (let index = 0; index < args.length; index++) {
    if (type.tag !== "pi" || type.domain.tag !== "root") return undefined;
    const arg = ground(term.args[index], type.domain.head, atoms);
    if (!arg) return undefined;
    args[index] = arg;
    type = type.body;
  }
  // Not `root`, which would fetch every argument from memory only to find it closed.
  return isSimply(type, expected) ? { tag: "root", head: constant, args, loose: 0 } : undefined;
}

function isSimply(type: Expr, family: Head | undefined): boolean {
  return type.tag === "root"
    ? type.head === family && type.args.length === 0
    : type.tag === "type" && family === undefined;
}
