import { apply, bodyOf, lambda, lambdas } from "./binders.js";
import { isPatternSpine } from "./inspect.js";
import { BITS, type ParameterSet, type ParameterSets } from "./parameter-sets.js";
import { BOUND, indexOf, kindOf, LAM, PARAMETER, sym, VARIABLE } from "./symbol.js";
import { NONE, PARAMETERS, type Term, type Terms, VARIABLES } from "./terms.js";

/**
 * One-way matching: finds a substitution for the variables of a pattern, and a one-to-one renaming of its
 * parameters, that make it a given term. The term's own variables are constants here.
 *
 * It is complete on higher-order patterns. Outside them it may miss a match, and never invents one.
 */
export class Matcher {
  /** Whether the last `align` came to every parameter of its pattern. */
  alignedAll = true;
  private readonly values: Term[] = [];
  /** For a parameter of the pattern, one more than its image; and the same in the other direction. */
  private readonly images: number[] = [];
  private readonly origins: number[] = [];
  /** Variables that were bound, and the complements of parameters that were renamed. */
  private readonly trail: number[] = [];
  /** How many parameters have another name than before. */
  private moved = 0;
  /** Parts that are not patterns, each with its term. They wait for the rest to give their variables values. */
  private readonly deferred: [Term, Term][] = [];
  private stamp = 0;

  /** With `sets`, it need not walk a ground term to match it with itself. */
  constructor(
    readonly terms: Terms,
    private readonly sets?: ParameterSets,
  ) {}

  /** The present state, for `undo`. The empty state is 0. */
  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    while (this.trail.length > mark) {
      const entry = this.trail.pop() as number;
      if (entry >= 0) {
        this.values[entry] = NONE;
      } else {
        if (this.image(~entry) !== ~entry) this.moved--;
        this.origins[this.images[~entry] - 1] = 0;
        this.images[~entry] = 0;
      }
    }
  }

  /** What the pattern's variable stands for, or `NONE`. */
  value(variable: number): Term {
    return this.values[variable] ?? NONE;
  }

  /** What the pattern's parameter is renamed to, or -1. */
  image(parameter: number): number {
    return (this.images[parameter] ?? 0) - 1;
  }

  /** Whether every parameter of the pattern has been renamed. */
  namesAll(pattern: Term): boolean {
    return !this.terms.has(pattern, PARAMETERS) || this.isNamed(pattern, this.terms.memo.stamp());
  }

  private isNamed(root: Term, stamp: number): boolean {
    const { terms } = this;
    for (let pattern = root; terms.has(pattern, PARAMETERS) && !terms.isRevisited(pattern, stamp); ) {
      if (kindOf(terms.head(pattern)) === PARAMETER && this.image(indexOf(terms.head(pattern))) < 0) return false;
      const last = terms.arity(pattern) - 1;
      if (last < 0) break;
      for (let i = 0; i < last; i++) if (!this.isNamed(terms.arg(pattern, i), stamp)) return false;
      pattern = terms.arg(pattern, last);
    }
    return true;
  }

  /** Whether every parameter renamed so far keeps its name. */
  get keepsNames(): boolean {
    return this.moved === 0;
  }

  /** Extends the match. A failed call leaves bindings behind: `undo` to a mark. */
  match(pattern: Term, term: Term): boolean {
    const { deferred } = this;
    this.stamp = this.terms.memo.stamp();
    let holds = this.walk(pattern, term, false);
    if (deferred.length === 0) return holds;
    for (const [part, other] of deferred) holds &&= this.matchApplication(part, other);
    deferred.length = 0;
    return holds;
  }

  /**
   * Extends the renaming alone, as any unifier of the two terms would have to: a variable on either side
   * fits everything. False if they clash.
   */
  align(pattern: Term, term: Term): boolean {
    this.stamp = this.terms.memo.stamp();
    this.alignedAll = true;
    return this.walk(pattern, term, true);
  }

  private walk(rootPattern: Term, rootTerm: Term, aligning: boolean): boolean {
    const { terms } = this;
    let pattern = rootPattern;
    let term = rootTerm;
    for (;;) {
      terms.effort++;
      if (!terms.has(pattern, VARIABLES | PARAMETERS))
        return pattern === term || (aligning && terms.has(term, VARIABLES));
      const isGround = !terms.has(pattern, VARIABLES) && !(aligning && terms.has(term, VARIABLES));
      if (isGround && terms.shape(pattern) !== terms.shape(term)) return false;
      if (isGround && pattern === term && this.sets && terms.branches(term)) return this.keepNames(this.sets.of(term));
      const head = terms.head(pattern);
      const otherHead = terms.head(term);
      if (aligning && (kindOf(head) === VARIABLE || kindOf(otherHead) === VARIABLE)) {
        if (terms.has(pattern, PARAMETERS)) this.alignedAll = false;
        return true;
      }
      if (kindOf(head) === VARIABLE) return this.matchFlexible(pattern, term);
      if ((head === LAM) !== (otherHead === LAM)) {
        pattern = bodyOf(terms, pattern);
        term = bodyOf(terms, term);
        continue;
      }
      const arity = terms.arity(pattern);
      if (arity !== terms.arity(term)) return false;
      const areParameters = kindOf(head) === PARAMETER && kindOf(otherHead) === PARAMETER;
      if (areParameters ? !this.rename(indexOf(head), indexOf(otherHead)) : head !== otherHead) return false;
      if (arity === 0) return true;
      if (terms.branches(pattern)) {
        if (terms.memo.get(this.stamp, pattern, term)) return true;
        terms.memo.set(this.stamp, pattern, term, 1);
      }
      for (let i = 0; i < arity - 1; i++)
        if (!this.walk(terms.arg(pattern, i), terms.arg(term, i), aligning)) return false;
      pattern = terms.arg(pattern, arity - 1);
      term = terms.arg(term, arity - 1);
    }
  }

  /** Renames each of some parameters to itself. */
  private keepNames(set: ParameterSet): boolean {
    for (let i = 0; i < set.length; i += 2) {
      for (let bits = set[i + 1]; bits !== 0; bits &= bits - 1) {
        const parameter = set[i] * BITS + 31 - Math.clz32(bits & -bits);
        if (!this.rename(parameter, parameter)) return false;
      }
    }
    return true;
  }

  private rename(parameter: number, image: number): boolean {
    while (this.images.length <= Math.max(parameter, image)) {
      this.images.push(0);
      this.origins.push(0);
    }
    if (this.images[parameter] !== 0) return this.images[parameter] === image + 1;
    if (this.origins[image] !== 0) return false;
    this.images[parameter] = image + 1;
    this.origins[image] = parameter + 1;
    if (image !== parameter) this.moved++;
    this.trail.push(~parameter);
    return true;
  }

  private bind(variable: number, value: Term): boolean {
    while (this.values.length <= variable) this.values.push(NONE);
    if (this.values[variable] !== NONE) return this.values[variable] === value;
    if (this.terms.loose(value) > 0) return false;
    this.values[variable] = value;
    this.trail.push(variable);
    return true;
  }

  private matchFlexible(pattern: Term, term: Term): boolean {
    const { terms } = this;
    const variable = indexOf(terms.head(pattern));
    if (terms.arity(pattern) === 0) return this.bind(variable, term);
    const args = terms.args(pattern);
    if (isPatternSpine(terms, args)) {
      const body = this.invert(args, term, 0, terms.memo.stamp());
      return body !== NONE && this.bind(variable, lambdas(terms, args.length, body));
    }
    this.deferred.push([pattern, term]);
    return true;
  }

  private matchApplication(pattern: Term, term: Term): boolean {
    const { terms } = this;
    const variable = indexOf(terms.head(pattern));
    const args = terms.args(pattern);
    const value = this.value(variable);
    if (value !== NONE) {
      const instances = args.map((arg) => this.instanceOf(arg));
      if (!instances.includes(NONE)) return apply(terms, value, instances) === term;
    }
    // Otherwise guess that the term ends in the same arguments, which is enough to recognise a variant.
    const before = terms.arity(term) - args.length;
    if (before < 0 || terms.isAbstraction(term)) return false;
    const fn = terms.app(terms.head(term), terms.args(term).slice(0, before));
    return this.bind(variable, fn) && args.every((arg, i) => this.walk(arg, terms.arg(term, before + i), false));
  }

  /** The pattern under the match so far, or `NONE` if that leaves part of it open. */
  private instanceOf(pattern: Term): Term {
    const { terms } = this;
    if (!terms.has(pattern, VARIABLES | PARAMETERS)) return pattern;
    const head = terms.head(pattern);
    const args = terms.args(pattern).map((arg) => this.instanceOf(arg));
    if (args.includes(NONE)) return NONE;
    if (head === LAM) return lambda(terms, args[0]);
    if (kindOf(head) === VARIABLE) {
      return this.value(indexOf(head)) === NONE ? NONE : apply(terms, this.value(indexOf(head)), args);
    }
    if (kindOf(head) !== PARAMETER) return terms.app(head, args);
    return this.image(indexOf(head)) < 0 ? NONE : terms.app(sym(PARAMETER, this.image(indexOf(head))), args);
  }

  /** `term` with its loose indices renamed to their positions in `spine`; `NONE` if one is not there. */
  private invert(spine: readonly Term[], term: Term, depth: number, stamp: number): Term {
    const { terms } = this;
    if (terms.loose(term) <= depth) return term;
    const known = terms.memo.get(stamp, term, depth) as Term;
    if (known !== NONE) return known;
    let head = terms.head(term);
    const args = terms.args(term).map((arg) => this.invert(spine, arg, head === LAM ? depth + 1 : depth, stamp));
    if (args.includes(NONE)) return NONE;
    if (kindOf(head) === BOUND && indexOf(head) >= depth) {
      const position = spine.indexOf(terms.bound(indexOf(head) - depth));
      if (position < 0) return NONE;
      head = sym(BOUND, depth + spine.length - 1 - position);
    }
    const result = terms.app(head, args);
    terms.memo.set(stamp, term, depth, result);
    return result;
  }
}
