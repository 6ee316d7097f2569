import { hasLoose, hasVariables, isFixed, type Kind, type Lambda, type Term } from "./lambda.js";

/** Thrown where a variable would have to contain itself, or something that is out of its scope. */
const NO_SOLUTION = new Error("no solution");

/**
 * Higher-order pattern unification. An equation outside the pattern fragment is dropped, so the result may be too
 * general, but every solution is an instance of it. That is the safe side for a check that nothing can be proved.
 *
 * A variable's *level* is the number of parameters that its value may mention.
 */
export class Unification {
  private readonly levels: number[] = [];
  private readonly values: (Term | undefined)[] = [];

  /** It begins with so many variables, of one level. */
  constructor(
    private readonly lambda: Lambda,
    variables: number,
    level: number,
  ) {
    for (let i = 0; i < variables; i++) this.levels.push(level);
  }

  /** One that can go on in another way. */
  copy(): Unification {
    const copy = new Unification(this.lambda, 0, 0);
    this.lambda.steps += this.levels.length >> 2;
    for (const [variable, level] of this.levels.entries()) {
      copy.levels.push(level);
      copy.values.push(this.values[variable]);
    }
    return copy;
  }

  fresh(level: number): Term {
    return this.lambda.make("any", this.levels.push(level) - 1);
  }

  /** A term with new variables for its own. */
  renamed(term: Term, level: number): Term {
    const offset = this.levels.length;
    for (let i = 0; i < term.variables; i++) this.levels.push(level);
    return this.lambda.rename(term, (variable) => offset + variable);
  }

  resolve(term: Term): Term {
    return this.lambda.rewrite(term, hasVariables, ({ kind, head }, args) => {
      const value = kind === "any" && this.values[head];
      return value ? this.resolve(this.lambda.apply(value, args)) : undefined;
    });
  }

  unify(one: Term, other: Term): boolean {
    const [left, right] = [this.reduced(one), this.reduced(other)];
    this.lambda.steps++;
    if (left === right) return true;
    if (left.kind === "lambda" || right.kind === "lambda") return this.unify(this.body(left), this.body(right));
    if (left.kind === "any" && right.kind === "any" && left.head === right.head) return true;
    for (const [flexible, value] of [
      [left, right],
      [right, left],
    ]) {
      const args = this.patternArguments(flexible);
      if (args) return this.solve(flexible.head, args, value);
    }
    if (left.kind === "any" || right.kind === "any") return true;
    return haveOneHead(left, right) && left.args.every((arg, at) => this.unify(arg, right.args[at]));
  }

  private reduced(term: Term): Term {
    const value = term.kind === "any" && this.values[term.head];
    return value ? this.reduced(this.lambda.apply(value, term.args)) : term;
  }

  /** By η, any term is an abstraction. */
  private body(term: Term): Term {
    const { lambda } = this;
    return term.kind === "lambda" ? term.args[0] : lambda.apply(lambda.shift(term, 1), [lambda.make("bound", 0)]);
  }

  /** If a term is a variable applied to distinct indices, or parameters that are beyond its level: those. */
  private patternArguments(term: Term): Term[] | undefined {
    if (term.kind !== "any") return undefined;
    const args = term.args.map((arg) => this.reduced(arg));
    const isLocal = ({ kind, head, args: spine }: Term): boolean =>
      spine.length === 0 && (kind === "bound" || (kind === "parameter" && head >= this.levels[term.head]));
    return args.every(isLocal) && new Set(args).size === args.length ? args : undefined;
  }

  /** Solves `variable names = value`. */
  private solve(variable: number, names: readonly Term[], value: Term): boolean {
    const { lambda, levels, values } = this;
    const level = levels[variable];
    /** What the solution has, under `depth` binders of its own, for the head of `term`. */
    const nameFor = ({ kind, head }: Term, depth: number): Term | undefined => {
      if (head < (kind === "bound" ? depth : level)) return lambda.make(kind, head);
      const place = names.indexOf(lambda.make(kind, kind === "bound" ? head - depth : head));
      return place < 0 ? undefined : lambda.make("bound", depth + names.length - 1 - place);
    };
    const invert = (part: Term, depth: number): Term => {
      const term = this.reduced(part);
      const { kind, head } = term;
      if (term.variables === 0 && term.loose <= depth && term.parameters <= level) return term;
      if (kind === "any") return invertFlexible(term, depth);
      const args = term.args.map((arg) => invert(arg, depth + +(kind === "lambda")));
      if (kind !== "bound" && kind !== "parameter") return lambda.make(kind, head, args);
      const name = nameFor(term, depth);
      if (!name) throw NO_SOLUTION;
      return lambda.apply(name, args);
    };
    const invertFlexible = (term: Term, depth: number): Term => {
      const args = this.patternArguments(term);
      if (!args) {
        const inScope = Array.from({ length: depth + names.length }, (_, index) => lambda.make("bound", index));
        return lambda.apply(this.fresh(level), inScope);
      }
      if (term.head === variable) throw NO_SOLUTION;
      const images = args.map((arg) => nameFor(arg, depth));
      if (levels[term.head] <= level && !images.includes(undefined)) {
        return lambda.make("any", term.head, images as Term[]);
      }
      // Its replacement loses the arguments that are out of scope, and gains the parameters that its level no longer allows.
      const raised = names.filter(({ kind, head }) => kind === "parameter" && head < levels[term.head]);
      const kept = args.flatMap((_, at) => (images[at] ? [lambda.make("bound", args.length - 1 - at)] : []));
      const lower = this.fresh(Math.min(level, levels[term.head]));
      values[term.head] = lambda.abstract(lambda.apply(lower, [...raised, ...kept]), args.length);
      return invert(term, depth);
    };
    try {
      values[variable] = lambda.abstract(invert(value, 0), names.length);
      return true;
    } catch (error) {
      if (error === NO_SOLUTION) return false;
      throw error;
    }
  }
}

/**
 * Shows that terms are instances of patterns, by one substitution for the patterns' variables and one renaming of their
 * parameters. It may miss an instance, which is the safe side.
 */
export class Matching {
  /** From the variables and the parameters of the patterns, in the order in which they were met. */
  private readonly values = new Map<Term, Term>();
  private readonly trail: Term[] = [];
  /** The parameters that are the images of others. */
  private readonly taken = new Map<number, Term>();

  constructor(private readonly lambda: Lambda) {}

  /** Whether `pattern` matches `term`, and `then` holds too. If not, all is as it was. */
  attempt(pattern: Term, term: Term, then: () => boolean = () => true): boolean {
    const { trail, values } = this;
    const mark = trail.length;
    if (this.match(pattern, term) && then()) return true;
    for (const key of trail.splice(mark)) {
      if (key.kind === "parameter") this.taken.delete((values.get(key) as Term).head);
      values.delete(key);
    }
    return false;
  }

  private match(pattern: Term, term: Term): boolean {
    const { lambda } = this;
    const { kind, head, args } = pattern;
    lambda.steps++;
    if (isFixed(pattern)) return pattern === term;
    if (kind === "any") {
      const value = abstracted(lambda, term, args);
      return value !== undefined && this.bind(lambda.make(kind, head), value);
    }
    if (kind !== term.kind || args.length !== term.args.length) return false;
    if (kind === "parameter") {
      const own = lambda.make(kind, head);
      if ((this.taken.get(term.head) ?? own) !== own || !this.bind(own, lambda.make(kind, term.head))) return false;
      this.taken.set(term.head, own);
    } else if (head !== term.head) return false;
    return args.every((arg, at) => this.match(arg, term.args[at]));
  }

  private bind(key: Term, value: Term): boolean {
    const known = this.values.get(key);
    if (known) return known === value;
    this.values.set(key, value);
    this.trail.push(key);
    return true;
  }
}

/** The closed term that gives `term` when it is applied to `names`, if those are indices and `term` has no others. */
function abstracted(lambda: Lambda, term: Term, names: readonly Term[]): Term | undefined {
  if (names.some(({ kind, args }) => kind !== "bound" || args.length > 0)) return undefined;
  let isClosed = true;
  const body = lambda.rewrite(term, hasLoose, ({ kind, head }, args, depth) => {
    if (kind !== "bound" || head < depth) return undefined;
    const place = names.findIndex((name) => name.head === head - depth);
    isClosed &&= place >= 0;
    return lambda.make(kind, depth + names.length - 1 - place, args);
  });
  return isClosed ? lambda.abstract(body, names.length) : undefined;
}

function haveOneHead(left: Term, right: Term): boolean {
  return left.kind === right.kind && left.head === right.head && left.args.length === right.args.length;
}

const UNSURE: ReadonlySet<Kind> = new Set(["any", "bound", "lambda"]);

/** A quick test that two terms have no common instance, even if their free indices are variables too. */
export function clash(left: Term, right: Term): boolean {
  if (left === right || UNSURE.has(left.kind) || UNSURE.has(right.kind)) return false;
  return !haveOneHead(left, right) || left.args.some((arg, at) => clash(arg, right.args[at]));
}
