import { type Constant, type Expr, type Head, lam, type Root, root } from "../lf/expr.js";
import { withRoom } from "../lf/growth.js";
import type { Literals } from "../lf/literals.js";
import type { Term } from "../syntax/ast.js";

/** One shared `root(c)` for each constant without arguments. */
export class Atoms {
  private readonly roots: (Root | undefined)[] = [];

  constructor(private readonly literals: Literals) {}

  of(constant: Constant): Root {
    const { roots } = this;
    if (constant.literal !== undefined) return this.literals.term(constant.literal);
    while (roots.length <= constant.id) roots.push(undefined);
    roots[constant.id] ??= root(constant);
    return roots[constant.id] as Root;
  }

  truncate(size: number): void {
    this.roots.splice(size);
  }
}

/** The families of constants `c : a`, by id, so that an argument is checked without fetching it from memory. */
export class Sorts {
  /** One more than the id of the family, or 0. */
  private families: Int32Array = new Int32Array(0);

  set(id: number, family: Constant): void {
    this.families = withRoom(this.families, id + 1);
    this.families[id] = family.id + 1;
  }

  /** Whether the constant `id` is known to have the type `type`. */
  has(id: number, type: Expr): boolean {
    if (id >= this.families.length || type.tag !== "root" || typeof type.head === "number") return false;
    return type.head.tag === "constant" && this.families[id] === type.head.id + 1;
  }
}

/**
 * A short cut for data. A closed term built from undefined, simply typed constants and from variables of atomic type
 * has nothing to reconstruct, and is checked in one pass. Anything else, an ill-typed term included, gives nothing.
 */
export class Ground {
  /** The family of each variable, from the level `outermost` on. Lower levels are bound outside the term. */
  private readonly families: Head[] = [];
  private outermost = 0;

  constructor(private readonly atoms: Atoms) {}

  /** `term` as an object of `family`, or as an atomic type if there is none. */
  check(term: Term, family?: Head): Expr | undefined {
    // A stack overflow may have left variables behind.
    if (this.families.length > 0) this.families.length = 0;
    return this.atomic(term, family);
  }

  private atomic(term: Term, family: Head | undefined): Expr | undefined {
    if (term.tag === "bound") {
      const place = term.level - this.outermost;
      const fits = place >= 0 && place < this.families.length && this.families[place] === family;
      return fits ? root(this.families.length - 1 - place) : undefined;
    }
    const head = term.tag === "application" ? term.head : term;
    const constant = head.tag === "identifier" ? head.constant : undefined;
    if (!constant || constant.implicit > 0 || constant.definition || constant.primitive) return undefined;
    let { type } = constant;
    if (term.tag !== "application") return isSimply(type, family) ? this.atoms.of(constant) : undefined;

    const args = new Array<Expr>(term.args.length);
    for (let index = 0; index < args.length; index++) {
      if (type.tag !== "pi") return undefined;
      const arg = this.object(term.args[index], type.domain);
      if (!arg) return undefined;
      args[index] = arg;
      type = type.body;
    }
    if (!isSimply(type, family)) return undefined;
    // Outside all binders, `root` would fetch every argument from memory only to find it closed.
    return this.families.length > 0 ? root(constant, args) : { tag: "root", head: constant, args, loose: 0 };
  }

  private object(term: Term, type: Expr): Expr | undefined {
    if (type.tag === "root") return this.atomic(term, type.head);
    if (type.tag !== "pi" || type.domain.tag !== "root" || type.domain.args.length > 0) return undefined;
    if (term.tag !== "lam") return undefined;
    const family = type.domain.head;
    if (term.domain.tag !== "hole" && (term.domain.tag !== "identifier" || term.domain.constant !== family)) {
      return undefined;
    }
    if (this.families.length === 0) this.outermost = term.level;
    this.families.push(family);
    const body = this.object(term.body, type.body);
    this.families.pop();
    return body && lam(term.name, body);
  }
}

function isSimply(type: Expr, family: Head | undefined): boolean {
  if (type.tag === "root") return type.head === family && type.args.length === 0;
  return type.tag === "type" && family === undefined;
}
