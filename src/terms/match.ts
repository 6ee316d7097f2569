import { apply, bodyOf, lambda, lambdas } from "./binders.js";
import { areDistinctNames, isPatternSpine } from "./inspect.js";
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
  /** Whether the renaming has to keep the parameters in their order. */
  keepsOrder = false;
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

  /** Unless it `renames`, each parameter keeps its name. With `sets`, it need not walk a ground term that meets itself. */
  constructor(
    readonly terms: Terms,
    private readonly renames = true,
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
    return this.renames ? (this.images[parameter] ?? 0) - 1 : parameter;
  }

  /** The parameters of the pattern that have been renamed, in increasing order. */
  renamed(): number[] {
    const parameters: number[] = [];
    for (const entry of this.trail) if (entry < 0) parameters.push(~entry);
    return parameters.sort((a, b) => a - b);
  }

  /** Whether every parameter renamed so far keeps its name. */
  get keepsNames(): boolean {
    return this.moved === 0;
  }

  /** Extends the match. A failed call leaves bindings behind: `undo` to a mark. */
  match(pattern: Term, term: Term): boolean {
    const { deferred } = this;
    this.stamp = this.terms.memo.stamp();
    let holds = this.walk(pattern, term);
    if (deferred.length === 0) return holds;
    for (const [part, other] of deferred) holds &&= this.matchApplication(part, other);
    deferred.length = 0;
    return holds;
  }

  private walk(rootPattern: Term, rootTerm: Term): boolean {
    const { terms } = this;
    let pattern = rootPattern;
    let term = rootTerm;
    for (;;) {
      terms.effort++;
      if (!terms.has(pattern, this.renames ? VARIABLES | PARAMETERS : VARIABLES)) return pattern === term;
      const isGround = !terms.has(pattern, VARIABLES);
      if (isGround && terms.nameless(pattern) !== terms.nameless(term)) return false;
      if (isGround && pattern === term && this.sets && terms.branches(term)) return this.keepNames(this.sets.of(term));
      const head = terms.head(pattern);
      const otherHead = terms.head(term);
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
      for (let i = 0; i < arity - 1; i++) if (!this.walk(terms.arg(pattern, i), terms.arg(term, i))) return false;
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
    if (!this.renames) return parameter === image;
    while (this.images.length <= Math.max(parameter, image)) {
      this.images.push(0);
      this.origins.push(0);
    }
    if (this.images[parameter] !== 0) return this.images[parameter] === image + 1;
    if (this.origins[image] !== 0) return false;
    if (this.keepsOrder && (this.moved > 0 || image !== parameter) && this.crosses(parameter, image)) return false;
    this.images[parameter] = image + 1;
    this.origins[image] = parameter + 1;
    if (image !== parameter) this.moved++;
    this.trail.push(~parameter);
    return true;
  }

  private crosses(parameter: number, image: number): boolean {
    this.terms.effort += this.trail.length >> 3;
    return this.trail.some((entry) => entry < 0 && ~entry < parameter !== this.image(~entry) < image);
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
    if (isPatternSpine(terms, args)) return this.abstract(variable, args, term);
    this.deferred.push([pattern, term]);
    return true;
  }

  /** Solves `variable names = term`. */
  private abstract(variable: number, names: readonly Term[], term: Term): boolean {
    const { terms } = this;
    const parameters = names.filter((name) => terms.has(name, PARAMETERS));
    const first = Math.min(...parameters.map((name) => indexOf(terms.head(name))));
    const body = this.invert(names, first, term, 0, terms.memo.stamp());
    return body !== NONE && this.bind(variable, lambdas(terms, names.length, body));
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
    // Applied to parameters that have their names by now, the variable takes their every occurrence.
    const names = value === NONE && areDistinctNames(terms, args) ? args.map((arg) => this.instanceOf(arg)) : [NONE];
    if (!names.includes(NONE)) return this.abstract(variable, names, term);
    // Otherwise guess that the term ends in the same arguments, which is enough to recognise a variant.
    const before = terms.arity(term) - args.length;
    if (before < 0 || terms.isAbstraction(term)) return false;
    const fn = terms.app(terms.head(term), terms.args(term).slice(0, before));
    return this.bind(variable, fn) && args.every((arg, i) => this.walk(arg, terms.arg(term, before + i)));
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

  /**
   * `term` with its loose indices, and those of its parameters that are in `spine`, renamed to their positions there.
   * `NONE` if an index is missing. No parameter below `first` is in the spine.
   */
  private invert(spine: readonly Term[], first: number, term: Term, depth: number, stamp: number): Term {
    const { terms } = this;
    if (terms.loose(term) <= depth && terms.parameters(term) <= first) return term;
    const known = terms.memo.get(stamp, term, depth) as Term;
    if (known !== NONE) return known;
    let head = terms.head(term);
    const args = terms.args(term).map((arg) => this.invert(spine, first, arg, head === LAM ? depth + 1 : depth, stamp));
    if (args.includes(NONE)) return NONE;
    const isLoose = kindOf(head) === BOUND && indexOf(head) >= depth;
    if (isLoose || kindOf(head) === PARAMETER) {
      const position = spine.indexOf(isLoose ? terms.bound(indexOf(head) - depth) : terms.app(head, []));
      if (position >= 0) head = sym(BOUND, depth + spine.length - 1 - position);
      else if (isLoose) return NONE;
    }
    const result = head === LAM ? lambda(terms, args[0]) : terms.app(head, args);
    terms.memo.set(stamp, term, depth, result);
    return result;
  }
}
