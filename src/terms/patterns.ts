import { lambda, lambdas } from "./binders.js";
import type { Bindings } from "./bindings.js";
import { BOUND, indexOf, kindOf, LAM, PARAMETER, type Sym, sym, VARIABLE } from "./symbol.js";
import { NONE, type Term, VARIABLES } from "./terms.js";

/** What came of an equation with a flexible side. `stuck` means that it lies outside the pattern fragment. */
export type Outcome = "solved" | "failed" | "stuck";

const FAILED = -1 as Term;
const STUCK = -2 as Term;

/**
 * The arguments of the flexible term `F x₁ … xₙ` if it is a pattern: if they are distinct bound variables or
 * parameters, of those that `F` cannot mention by itself. Terms here are resolved, in frame 0.
 */
function patternOf(bindings: Bindings, flexible: Term): Sym[] | undefined {
  const { terms } = bindings;
  const level = bindings.levels[indexOf(terms.head(flexible))];
  const spine: Sym[] = [];
  for (const arg of terms.args(flexible)) {
    const head = terms.head(arg);
    const local = kindOf(head) === BOUND || (kindOf(head) === PARAMETER && indexOf(head) >= level);
    if (!local || terms.arity(arg) > 0 || spine.includes(head)) return undefined;
    spine.push(head);
  }
  return spine;
}

/** Binds `cell`, applied to as many arguments as `keep` has, to a new variable of `extra` and those kept. */
function prune(bindings: Bindings, cell: number, keep: readonly boolean[], level: number, extra: Term[]): void {
  const { terms } = bindings;
  const kept = keep.flatMap((stays, i) => (stays ? [terms.bound(keep.length - 1 - i)] : []));
  bindings.assign(cell, lambdas(terms, keep.length, terms.app(bindings.fresh(level), [...extra, ...kept])), 0);
}

/** `F x⃗ = F y⃗`: `F` may depend only on the positions where the two agree. */
export function intersect(bindings: Bindings, left: Term, right: Term): Outcome {
  const xs = patternOf(bindings, left);
  const ys = patternOf(bindings, right);
  if (!xs || !ys) return "stuck";
  const cell = indexOf(bindings.terms.head(left));
  const agree = xs.map((x, i) => x === ys[i]);
  prune(bindings, cell, agree, bindings.levels[cell], []);
  return "solved";
}

/** `F x⃗ = M`, by `F := λx⃗. M`, once the variables of `M` are pruned to what `F x⃗` can mention. */
export function invert(bindings: Bindings, flexible: Term, other: Term): Outcome {
  const spine = patternOf(bindings, flexible);
  if (!spine) return "stuck";
  const cell = indexOf(bindings.terms.head(flexible));
  const body = new Inversion(bindings, cell, spine).of(other, 0, true);
  if (body === FAILED) return "failed";
  if (body === STUCK) return "stuck";
  bindings.assign(cell, lambdas(bindings.terms, spine.length, body), 0);
  return "solved";
}

/** The inverse of the renaming that a pattern's arguments make. */
class Inversion {
  private readonly level: number;
  private readonly stamp: number;

  constructor(
    private readonly bindings: Bindings,
    private readonly cell: number,
    private readonly spine: readonly Sym[],
  ) {
    this.level = bindings.levels[cell];
    this.stamp = bindings.terms.memo.stamp();
  }

  /** `term` lies under `depth` binders. It is `rigid` unless it is inside an argument that a variable may yet drop. */
  of(term: Term, depth: number, rigid: boolean): Term {
    const { terms } = this.bindings;
    if (!terms.has(term, VARIABLES) && terms.loose(term) <= depth && terms.parameters(term) <= this.level) return term;
    const place = 2 * depth + (rigid ? 1 : 0);
    const result = (terms.memo.get(this.stamp, term, place) as Term) || this.ofNode(term, depth, rigid);
    terms.memo.set(this.stamp, term, place, result);
    return result;
  }

  private ofNode(term: Term, depth: number, rigid: boolean): Term {
    const { terms } = this.bindings;
    const head = terms.head(term);
    if (kindOf(head) === VARIABLE) return this.ofFlexible(term, depth, rigid);
    if (head === LAM) {
      const body = this.of(terms.arg(term, 0), depth + 1, rigid);
      return body < 0 ? body : lambda(terms, body);
    }
    const image = this.imageOf(head, depth);
    if (image === undefined) return rigid ? FAILED : STUCK;
    const args = terms.args(term).map((arg) => this.of(arg, depth, rigid));
    if (args.includes(FAILED)) return FAILED;
    if (args.includes(STUCK)) return STUCK;
    return terms.app(image, args);
  }

  private imageOf(head: Sym, depth: number): Sym | undefined {
    const outer = kindOf(head) === BOUND && indexOf(head) >= depth;
    if (!outer && !(kindOf(head) === PARAMETER && indexOf(head) >= this.level)) return head;
    const position = this.spine.indexOf(outer ? sym(BOUND, indexOf(head) - depth) : head);
    return position < 0 ? undefined : sym(BOUND, depth + this.spine.length - 1 - position);
  }

  private ofFlexible(term: Term, depth: number, rigid: boolean): Term {
    const { bindings } = this;
    const { terms } = bindings;
    const cell = indexOf(terms.head(term));
    if (bindings.values[cell] !== NONE) return this.of(bindings.resolve(term, 0), depth, rigid);
    if (cell === this.cell) return rigid && patternOf(bindings, term) ? FAILED : STUCK;

    // An argument that cannot be named must go, unless another argument might be a function that drops it.
    const args = terms.args(term);
    const certain = rigid && args.every((arg) => terms.isRigid(arg));
    const images = args.map((arg) => this.of(arg, depth, certain && !terms.has(arg, VARIABLES)));
    if (images.includes(STUCK)) return STUCK;
    const level = bindings.levels[cell];
    if (level <= this.level && !images.includes(FAILED)) return terms.app(terms.head(term), images);
    if (!rigid) return STUCK;

    // A variable of a higher level is raised over those parameters of ours that it could have mentioned.
    const raised = this.spine.filter((head) => kindOf(head) === PARAMETER && indexOf(head) < level);
    const extra = raised.map((head) => terms.app(head, []));
    const keep = images.map((image) => image !== FAILED);
    prune(bindings, cell, keep, Math.min(level, this.level), extra);
    return this.of(bindings.resolve(term, 0), depth, rigid);
  }
}
