import type { Constant, Expr, Head, Pi, Root } from "../lf/expr.js";
import { isOperation, isOperator } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import type { Span } from "../syntax/location.js";
import { type Context, EMPTY, extend, newMeta } from "./context.js";
import { Equations } from "./equations.js";
import { Inversion, narrow, prune, type Solver } from "./invert.js";
import type { Reducer } from "./reduce.js";
import type { Strictness } from "./strictness.js";
import { Meta, markedLam, markedRoot } from "./unknown.js";

/** The place in the text that gave rise to an equation. */
export interface Origin {
  readonly span: Span;
  readonly context: Context;
}

/** An equation outside the pattern fragment, under `depth` binders beyond the context of its origin. */
export interface Equation {
  readonly left: Expr;
  readonly right: Expr;
  readonly depth: number;
  readonly origin: Origin;
}

type Defined = Constant & { readonly definition: Expr };

const STEPS_BEFORE_SHARING = 2000;

/**
 * Higher-order pattern unification, modulo definitions and arithmetic, with other equations postponed. Both sides are η-long and
 * have the same simple type, so no context is needed. Nothing is undone: a failure ends the declaration.
 */
export class Unifier implements Solver {
  private readonly postponed = new Set<Equation>();
  private readonly waiting = new Map<Meta, Equation[]>();
  private readonly awake: Equation[] = [];
  /** Pairs of rigid terms already unified, which keeps the work on DAGs and definitions polynomial. */
  private readonly unified = new Map<Expr, Set<Expr>>();
  /** The latest unfolding of each definition, so that equal calls give one node. */
  private readonly unfoldings = new Map<Constant, { readonly args: readonly Expr[]; readonly result: Expr }>();
  private steps = 0;
  private assignments = 0;
  /** While set, metas are compared like constants, which decides convertibility. */
  private frozen = false;
  private origin: Origin = { span: { start: 0, end: 0 }, context: EMPTY };

  constructor(
    private readonly signature: Signature,
    readonly reducer: Reducer,
    private readonly strictness: Strictness,
  ) {}

  /** False if the equation, or one that it woke up, has no solution. */
  unify(left: Expr, right: Expr, origin: Origin): boolean {
    this.origin = origin;
    this.steps = 0;
    return this.equate(left, right, 0) && !this.wake();
  }

  /** Retries the postponed equations until none makes progress, and returns one that is left, if any is. */
  settle(): { readonly equation: Equation; readonly solvable: boolean } | undefined {
    for (let before = -1; before !== this.assignments && this.postponed.size > 0; ) {
      before = this.assignments;
      for (const equation of this.postponed) this.awake.push(equation);
      const failed = this.wake();
      if (failed) return { equation: failed, solvable: false };
      for (const { left, right } of this.postponed) {
        if (before === this.assignments) narrow(this, left, right);
        if (before === this.assignments) narrow(this, right, left);
      }
    }
    const [equation] = this.postponed;
    return equation && { equation, solvable: true };
  }

  /** The equations that wait. */
  get pending(): readonly Equation[] {
    return [...this.postponed];
  }

  isStrict(constant: Constant): boolean {
    return this.strictness.isStrict(constant, this.reducer);
  }

  assign(meta: Meta, value: Expr): void {
    meta.value = value;
    this.assignments++;
    if (this.waiting.size > 0) for (const equation of this.waiting.get(meta) ?? []) this.awake.push(equation);
  }

  /** Returns the equation that failed, if one did. */
  private wake(): Equation | undefined {
    for (let equation = this.awake.pop(); equation; equation = this.awake.pop()) {
      if (!this.postponed.delete(equation)) continue;
      this.origin = equation.origin;
      if (!this.equate(equation.left, equation.right, equation.depth)) return equation;
    }
    return undefined;
  }

  private equate(first: Expr, second: Expr, depth: number): boolean {
    if (first === second) return true;
    this.reducer.meter.spend(1);
    const left = this.reducer.resolve(first);
    const right = this.reducer.resolve(second);
    if (left === right) return true;
    if (left.tag === "lam") return right.tag === "lam" && this.equate(left.body, right.body, depth + 1);
    if (isOperation(left) || isOperation(right)) return this.arithmetic(left as Root, right as Root, depth);
    const isFlexible = (side: Expr): boolean => side.tag === "root" && side.head instanceof Meta;
    if (left.tag === "root" && right.tag === "root" && !this.frozen && (isFlexible(left) || isFlexible(right))) {
      return this.flexible(left, right, depth);
    }
    const shares = ++this.steps > STEPS_BEFORE_SHARING;
    if (shares && this.unified.get(left)?.has(right)) return true;
    if (!this.rigid(left, right, depth)) return false;
    if (shares) {
      this.reducer.meter.spend(10);
      this.unified.set(left, (this.unified.get(left) ?? new Set<Expr>()).add(right));
    }
    return true;
  }

  private rigid(left: Expr, right: Expr, depth: number): boolean {
    if (left.tag === "pi" && right.tag === "pi") {
      return this.equate(left.domain, right.domain, depth) && this.equate(left.body, right.body, depth + 1);
    }
    if (left.tag !== "root" || right.tag !== "root") return left.tag === right.tag;
    const [first, second] = [definedBy(left.head), definedBy(right.head)];
    if (left.head === right.head) {
      if (!first || this.isStrict(first)) return this.spines(left, right, depth);
      if (this.convertibleSpines(left, right)) return true;
    }
    // The later definition may unfold to the earlier one, but not the other way round.
    if (first && (!second || first.id >= second.id)) return this.equate(this.unfold(first, left.args), right, depth);
    return second !== undefined && this.equate(left, this.unfold(second, right.args), depth);
  }

  private unfold(constant: Defined, args: readonly Expr[]): Expr {
    const last = this.unfoldings.get(constant);
    if (last?.args.every((arg, place) => arg === args[place])) return last.result;
    this.reducer.meter.spend(10);
    const result = this.reducer.apply(constant.definition, args);
    this.unfoldings.set(constant, { args, result });
    return result;
  }

  private spines(left: Root, right: Root, depth: number): boolean {
    for (let index = 0; index < left.args.length; index++) {
      if (!this.equate(left.args[index], right.args[index], depth)) return false;
    }
    return true;
  }

  private convertibleSpines(left: Root, right: Root): boolean {
    return left.args.every((arg, place) => this.convertible(arg, right.args[place]));
  }

  private convertible(left: Expr, right: Expr): boolean {
    const { frozen } = this;
    this.frozen = true;
    const convertible = this.equate(left, right, 0);
    this.frozen = frozen;
    return convertible;
  }

  /** One side has an operator at its head. */
  private arithmetic(left: Root, right: Root, depth: number): boolean {
    const { reducer, signature } = this;
    const expose = (expr: Expr): Expr => {
      reducer.meter.spend(1);
      const term = reducer.resolve(expr);
      const defined = term.tag === "root" && definedBy(term.head);
      return defined ? expose(this.unfold(defined, term.args)) : term;
    };
    const reading = { expose, same: (one: Expr, other: Expr): boolean => this.convertible(one, other) };
    const isPattern = ({ head, args }: Root): boolean => head instanceof Meta && reducer.patternOf(args) !== undefined;
    const reduced = new Equations(signature, reducer, reading, isPattern).reduce(left, right);
    if (this.frozen) return typeof reduced === "object" && reduced.length === 0;
    if (reduced === "impossible") return false;
    if (reduced === "waits") return this.postpone(left, right, depth);
    return reduced.every(([flex, value]) => {
      const [one, other] = [flex, value].map((side) => reducer.resolve(side) as Root);
      return one === flex ? this.flexible(one, other, depth) : this.equate(one, other, depth);
    });
  }

  /** At least one side has an unsolved meta at its head. */
  private flexible(left: Root, right: Root, depth: number): boolean {
    if (left.head === right.head && left.head instanceof Meta) return this.intersect(left.head, left, right, depth);
    const swaps = eagerness(right) > eagerness(left);
    const [first, second] = swaps ? [right, left] : [left, right];
    return this.solve(first, second, depth) ?? this.solve(second, first, depth) ?? this.postpone(left, right, depth);
  }

  /** `X x₁ … xₙ = X y₁ … yₙ` holds just when X ignores the places where they differ. */
  private intersect(meta: Meta, left: Root, right: Root, depth: number): boolean {
    const [xs, ys] = [this.reducer.patternOf(left.args), this.reducer.patternOf(right.args)];
    if (!xs || !ys) return this.convertibleSpines(left, right) || this.postpone(left, right, depth);
    const kept = xs.map((x, place) => x === ys[place]);
    const outcome = kept.includes(false) ? prune(this, meta, kept) : "inverted";
    return outcome === "stuck" ? this.postpone(left, right, depth) : outcome === "inverted";
  }

  /** Solves `X x₁ … xₙ = M` for X. Nothing if `flex` is no pattern, or if M is flexible and cannot be inverted yet. */
  private solve(flex: Root, other: Root, depth: number): boolean | undefined {
    const meta = flex.head;
    if (!(meta instanceof Meta)) return undefined;
    const pattern = this.reducer.patternOf(flex.args);
    if (!pattern) return undefined;
    const count = pattern.length;
    const isIdentity = pattern.every((index, place) => index === count - 1 - place);
    const rename = isIdentity ? (index: number): number => (index < count ? index : -1) : inverse(pattern);
    const before = this.assignments;
    const inversion = new Inversion(this, rename, isIdentity ? count : 0, meta);
    let value = inversion.visit(other, 0);
    if (inversion.outcome === "impossible") return false;
    if (meta.value || (inversion.outcome === "stuck" && this.assignments !== before)) {
      return this.equate(flex, other, depth);
    }
    if (inversion.outcome === "stuck") return this.imitate(meta, other, rename) && this.equate(flex, other, depth);
    this.reducer.meter.spend(count >> 1);
    for (let place = 0; place < count; place++) value = markedLam("", value);
    this.assign(meta, value);
    return true;
  }

  /**
   * For `X x₁ … xₙ = h M₁ … Mₖ` with h rigid, sets X to `λx₁ … xₙ. h (Y₁ x₁ … xₙ) … (Yₖ x₁ … xₙ)`, so that only the
   * part of the equation that is stuck has to wait.
   */
  private imitate(meta: Meta, { head }: Root, rename: (index: number) => number): true | undefined {
    const defined = definedBy(head);
    if (head instanceof Meta || (defined && !this.isStrict(defined))) return undefined;
    if (typeof head === "object" && head.tag === "constant" && isOperator(head.primitive)) return undefined;
    const { reducer } = this;
    const binders: Pi[] = [];
    let context = EMPTY;
    for (let rest = meta.type; rest.tag === "pi"; rest = rest.body) {
      binders.push(rest);
      context = extend(context, rest.name, rest.domain);
    }
    const copy = typeof head === "number" ? rename(head) : head;
    let type =
      typeof copy === "number" ? reducer.shift(binders[binders.length - 1 - copy].domain, copy + 1) : copy.type;
    const args: Expr[] = [];
    for (; type.tag === "pi"; type = type.body) {
      args.push(newMeta(reducer, context, reducer.substitute(type.domain, args)));
    }
    this.assign(
      meta,
      binders.reduceRight<Expr>((body, { name }) => markedLam(name, body), markedRoot(copy, args)),
    );
    return true;
  }

  private postpone(left: Root, right: Root, depth: number): true {
    const equation: Equation = { left, right, depth, origin: this.origin };
    this.postponed.add(equation);
    for (const { head } of [left, right]) {
      if (!(head instanceof Meta)) continue;
      const waiting = this.waiting.get(head);
      if (waiting) waiting.push(equation);
      else this.waiting.set(head, [equation]);
    }
    return true;
  }
}

function definedBy(head: Head): Defined | undefined {
  return typeof head === "object" && head.tag === "constant" && head.definition ? (head as Defined) : undefined;
}

/** Which side to solve for: not a variable that the user named, and else the one that needs less pruning. */
function eagerness({ head, args }: Root): number {
  if (!(head instanceof Meta)) return -2;
  return head.name ? -1 : args.length;
}

function inverse(pattern: readonly number[]): (index: number) => number {
  const renamed = new Map(pattern.map((index, place) => [index, pattern.length - 1 - place]));
  return (index) => renamed.get(index) ?? -1;
}
