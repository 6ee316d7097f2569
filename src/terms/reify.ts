import { builtInProof } from "../arithmetic/proofs.js";
import { type Constant, type Expr, familyOf, type Head, lam, pi, root, TYPE, type Variable } from "../lf/expr.js";
import { SizeError } from "../lf/limit.js";
import { typeOfPatternHead } from "../lf/pattern.js";
import { isSchematic } from "../lf/primitive.js";
import type { Signature } from "../lf/signature.js";
import { shift, substitute } from "../lf/substitute.js";
import { bodyOf } from "./binders.js";
import { isPatternSpine } from "./inspect.js";
import { constantFor, isEquality, isHolds, type Relation, relationOf } from "./operators.js";
import { BOUND, CONSTANT, EVIDENT, indexOf, kindOf, LITERAL, type Sym } from "./symbol.js";
import { LOOSE, type Term, type Terms } from "./terms.js";

/** A free variable whose type stays a guess until it is seen in a pattern. */
interface Unknown {
  readonly variable: { readonly tag: "variable"; readonly name: string; type: Expr };
  typed: boolean;
  isGuessed?: boolean;
  /** Where it was first seen outside a pattern. */
  use?: {
    readonly args: readonly Expr[];
    /** The types of the arguments that are bound variables, which η-expansion would hide. */
    readonly bound: readonly (Expr | undefined)[];
    readonly type: Expr;
    readonly context: readonly Expr[];
  };
}

/** Beyond this, a proof and its check would fill the memory. */
const MOST_UNFOLDED = 5_000_000;

/**
 * From search terms back to canonical LF, directed by their types. Every head that is neither a constant nor
 * a bound variable becomes a free variable, typed by where it stands. Equal closed terms become one object.
 *
 * One reifier serves one answer, so that its parts agree on the free variables.
 */
export class Reifier {
  private readonly closed = new Map<Term, Expr>();
  /** A closed abstraction has no type of its own, so it is shared only among the uses of one type. */
  private readonly abstractions = new Map<Term, { readonly type: Expr; readonly expr: Expr }>();
  /** The open terms converted. One is converted again under each binder that it stands under. */
  private unfolded = 0;
  private readonly unknowns = new Map<Sym, Unknown>();
  /** The types of the bound variables, outermost first. */
  private readonly context: Expr[] = [];
  /** For each of those binders, the open terms converted directly under it. */
  private readonly open: Map<Term, Expr>[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly signature: Signature,
  ) {}

  /** The canonical form of the closed `term` at `type`. */
  reify(term: Term, type: Expr): Expr {
    if (this.terms.depth(term) > SHALLOW) this.prepare(term);
    return this.check(term, type);
  }

  /** Goes under a binder of this type. Until `leave`, a term may have it as a loose index. */
  enter(type: Expr): void {
    this.context.push(type);
    this.open.push(new Map());
  }

  leave(): void {
    this.open.pop();
    this.context.pop();
  }

  /**
   * Whether a variable was converted before its type was known, which it now is. Converting the whole answer once
   * more then gives canonical forms throughout.
   */
  needsSecondPass(): boolean {
    const late = [...this.unknowns.values()].some(({ typed, isGuessed }) => typed && isGuessed);
    if (late) for (const known of [this.closed, this.abstractions]) known.clear();
    return late;
  }

  /** A term whose type is not known, such as a side of a constraint: good for printing only. */
  untyped(term: Term): Expr {
    const { terms } = this;
    const head = terms.head(term);
    if (terms.isAbstraction(term)) return lam("", this.untyped(bodyOf(terms, term)));
    const args = terms.args(term).map((arg) => this.untyped(arg));
    if (kindOf(head) === BOUND) return root(indexOf(head), args);
    if (kindOf(head) === LITERAL) return this.literal(head);
    return root(constantFor(this.signature, head) ?? this.unknown(head, TYPE).variable, args);
  }

  /** The sides of a constraint. A comparison is its atom, and then `TYPE`. */
  constraint(equation: Term): [Expr, Expr] {
    const { terms } = this;
    const [first, second] = terms.args(equation);
    if (!isHolds(terms, second)) return [this.untyped(first), this.untyped(second)];
    let related = first;
    let binders = 0;
    for (; terms.isAbstraction(related); binders++) related = bodyOf(terms, related);
    const closed = (body: Expr): Expr => Array.from({ length: binders }).reduce<Expr>((inner) => lam("", inner), body);
    const relation = relationOf(terms.head(related)) as Relation;
    const sides = [this.untyped(terms.arg(related, 0)), this.untyped(terms.arg(related, 1))];
    if (isEquality(relation)) return [closed(sides[0]), closed(sides[1])];
    const family = this.signature.primitives.get(relation) as Constant;
    return [closed(root(family, isSchematic(family) ? [TYPE, ...sides] : sides)), TYPE];
  }

  /** The free variables met by `reify`, each after those that its type mentions. */
  free(): Variable[] {
    const pending = [...this.unknowns.values()].filter((unknown) => unknown.typed || unknown.use);
    for (const { variable, typed, use } of pending) {
      if (typed || !use) continue;
      const domains = use.args.map((arg, i) => use.bound[i] ?? typeOfArgument(arg, use.context) ?? use.type);
      variable.type = domains.reduceRight((body, domain) => pi("", domain, body), use.type);
    }
    const ordered = new Set<Variable>();
    const seen = new Set<Expr>();
    function visit(expr: Expr): void {
      if (seen.has(expr)) return;
      seen.add(expr);
      if (expr.tag === "pi") visit(expr.domain);
      if (expr.tag === "pi" || expr.tag === "lam") visit(expr.body);
      if (expr.tag !== "root") return;
      expr.args.forEach(visit);
      if (typeof expr.head === "object" && expr.head.tag === "variable") add(expr.head);
    }
    function add(variable: Variable): void {
      visit(variable.type);
      ordered.add(variable);
    }
    for (const { variable } of pending) add(variable);
    return [...ordered];
  }

  /** Converts the closed constant-headed parts of `start` from the leaves up, so that `check` never goes deep. */
  private prepare(start: Term): void {
    const { terms } = this;
    const passed = new Set<Term>();
    /** A term is negated once its parts are on their way. */
    const pending: number[] = [start];
    for (let entry = pending.pop(); entry !== undefined; entry = pending.pop()) {
      const term = Math.abs(entry) as Term;
      if (entry < 0) {
        const type = terms.has(term, LOOSE) ? undefined : this.atomicTypeOf(term);
        if (type) this.closed.set(term, this.neutral(term, type));
        else passed.add(term);
      } else if (terms.depth(term) > SHALLOW && !this.closed.has(term) && !passed.has(term)) {
        pending.push(-term);
        for (let i = terms.arity(term) - 1; i >= 0; i--) pending.push(terms.arg(term, i));
      }
    }
  }

  /** For a constant with all its arguments, what is left of its type, with nothing substituted. */
  private atomicTypeOf(term: Term): Expr | undefined {
    const head = this.terms.head(term);
    if (kindOf(head) !== CONSTANT) return undefined;
    let rest = this.signature.constant(indexOf(head)).type;
    for (let i = this.terms.arity(term); i > 0 && rest.tag === "pi"; i--) rest = rest.body;
    return rest.tag === "pi" ? undefined : rest;
  }

  private check(term: Term, type: Expr): Expr {
    const { terms } = this;
    const converted = terms.has(term, LOOSE) ? this.open[this.open.length - 1] : this.closed;
    const known = terms.isAbstraction(term) ? undefined : converted.get(term);
    if (known) return known;
    if (converted !== this.closed && ++this.unfolded > MOST_UNFOLDED + terms.size) {
      throw new SizeError(`it has more than ${MOST_UNFOLDED.toLocaleString("en-US")} parts that LF cannot share`);
    }
    if (type.tag === "pi") {
      const shared = this.abstractions.get(term);
      if (shared?.type === type) return shared.expr;
      this.enter(type.domain);
      const body = this.check(bodyOf(terms, term), type.body);
      this.leave();
      const expr = lam(type.name, body);
      if (converted === this.closed && type.loose === 0) this.abstractions.set(term, { type, expr });
      return expr;
    }
    if (terms.head(term) === EVIDENT) return builtInProof(this.signature, type);
    const result = this.neutral(term, type);
    converted.set(term, result);
    return result;
  }

  private neutral(term: Term, type: Expr): Expr {
    const symbol = this.terms.head(term);
    const index = indexOf(symbol);
    const constant = constantFor(this.signature, symbol);
    if (constant) return this.spine(constant, constant.type, term);
    if (kindOf(symbol) === LITERAL) return this.literal(symbol);
    if (kindOf(symbol) === BOUND) return this.spine(index, this.typeOfBound(index), term);
    const unknown = this.unknown(symbol, type);
    if (!unknown.typed) {
      const inferred = this.typeOfPattern(term, type);
      if (!inferred) return this.guessed(unknown, term, type);
      unknown.variable.type = inferred;
      unknown.typed = true;
    }
    return this.spine(unknown.variable, unknown.variable.type, term);
  }

  private literal(symbol: Sym): Expr {
    return this.signature.literals.term(this.terms.pool.literal(indexOf(symbol)));
  }

  private guessed(unknown: Unknown, term: Term, type: Expr): Expr {
    const { terms } = this;
    const args = terms.args(term).map((arg) => this.guess(arg, type));
    const bound = terms
      .args(term)
      .map((arg) => (isPatternSpine(terms, [arg]) ? this.typeOfBound(indexOf(terms.head(arg))) : undefined));
    unknown.isGuessed = true;
    unknown.use ??= { args, bound, type, context: [...this.context] };
    return root(unknown.variable, args);
  }

  private spine(head: Head, headType: Expr, term: Term): Expr {
    const { terms } = this;
    const args: Expr[] = [];
    let rest = headType;
    for (let i = 0; i < terms.arity(term); i++) {
      if (rest.tag !== "pi") throw new Error("a search term has too many arguments");
      const arg = terms.arg(term, i);
      const known = rest.domain.tag === "pi" ? undefined : this.closed.get(arg);
      args.push(known ?? this.check(arg, substitute(rest.domain, args)));
      rest = rest.body;
    }
    // An array that has been pushed to has spare room, and there may be millions of these.
    return root(head, args.slice());
  }

  /** An argument of a variable that has no type yet. Its own head tells its type; failing that, `fallback` will do. */
  private guess(term: Term, fallback: Expr): Expr {
    const head = this.terms.head(term);
    if (kindOf(head) === LITERAL) return this.literal(head);
    let type: Expr | undefined;
    if (kindOf(head) === CONSTANT) type = this.signature.constant(indexOf(head)).type;
    else if (kindOf(head) === BOUND) type = this.typeOfBound(indexOf(head));
    else if (this.unknowns.get(head)?.typed) type = this.unknowns.get(head)?.variable.type;
    if (this.terms.isAbstraction(term)) return this.untyped(term);
    if (!type) return this.guessed(this.unknown(head, fallback), term, fallback);
    for (let i = this.terms.arity(term); i > 0 && type.tag === "pi"; i--) type = type.body;
    return this.check(term, type);
  }

  private typeOfBound(index: number): Expr {
    return shift(this.context[this.context.length - 1 - index], index + 1);
  }

  private unknown(head: Sym, type: Expr): Unknown {
    let unknown = this.unknowns.get(head);
    if (!unknown) {
      const family = familyOf(type);
      const name = (family && this.signature.namePreferences.get(family)?.free) ?? "X";
      unknown = { variable: { tag: "variable", name, type: TYPE }, typed: false };
      this.unknowns.set(head, unknown);
    }
    return unknown;
  }

  /** If `F x₁ … xₙ : A` for distinct bound variables, then `F : Πx₁ … xₙ. A`, provided that this is closed. */
  private typeOfPattern(term: Term, type: Expr): Expr | undefined {
    const { terms } = this;
    const args = terms.args(term);
    if (!isPatternSpine(terms, args)) return undefined;
    const indices = args.map((arg) => indexOf(terms.head(arg)));
    return typeOfPatternHead(indices, type, (index) => this.typeOfBound(index));
  }
}

/** Terms no deeper than this are converted by simple recursion. */
const SHALLOW = 64;

function typeOfArgument(arg: Expr, context: readonly Expr[]): Expr | undefined {
  if (arg.tag !== "root") return undefined;
  let type = typeof arg.head === "number" ? context[context.length - 1 - arg.head] : arg.head.type;
  for (let i = arg.args.length; i > 0 && type.tag === "pi"; i--) type = type.body;
  return type.tag === "type" ? undefined : substitute(type, arg.args);
}
