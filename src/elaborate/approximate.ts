import type { Constant, Expr } from "../lf/expr.js";
import type { Abstraction, Application, Identifier, Keyword, Term } from "../syntax/ast.js";
import { SourceError } from "../syntax/location.js";
import { BuiltIns, isBuiltInHead } from "./built-ins.js";
import { type Environment, isLinearWord } from "./environment.js";
import { approximateLinear, writtenForm } from "./linear.js";
import type { Messages, Role } from "./messages.js";
import type { Meter } from "./meter.js";
import { arrow, resolved, type Shape, uncurried, unifyShapes, unknownShape } from "./shape.js";

/** A failed short cut wastes a pass over its term, so only a few may fail, and only long terms try. */
const FAILED_SHORT_CUTS = 8;
const LONG_TERM = 80;

export interface FreeName {
  readonly shape: Shape;
  /** Its first occurrence in the text. */
  first: Identifier;
  uses: number;
}

/**
 * The first phase of reconstruction: simple type inference, with indices erased. It finds the shape of every free
 * variable and every hole, so that the second phase knows each arity and family, and all its substitutions end.
 */
export class Approximation {
  /** The shape of each hole's type or kind. */
  readonly holes = new Map<Keyword, Shape>();
  readonly free = new Map<string, FreeName>();
  /** The named local variables of each `not` and aggregate. */
  readonly locals = new Map<string, FreeName>();
  /** Ground arguments, which need neither phase. */
  readonly finished = new Map<Term, Expr>();
  /** The identifiers whose expected type chose another constant than the parser's. */
  readonly meanings = new Map<Identifier, Constant>();
  readonly builtIns: BuiltIns;
  private failedShortCuts = 0;
  /** The names and shapes of the bound variables, by level. */
  private readonly names: string[] = [];
  private readonly bound: Shape[] = [];

  constructor(
    private readonly environment: Environment,
    private readonly messages: Messages,
    private readonly meter: Meter,
  ) {
    this.builtIns = new BuiltIns(environment);
  }

  /** Γ ⊢ A : type, or Γ ⊢ K : kind if `kinds` allows it. Returns the shape of A or K itself. */
  classifier(term: Term, kinds: boolean): Shape {
    switch (term.tag) {
      case "type":
        if (!kinds) throw new SourceError(term, "expected a type, but 'type' is a kind; LF has no polymorphism");
        return { tag: "sort", of: unknownShape() };
      case "arrow":
        return arrow(this.classifier(term.domain, false), this.classifier(term.body, kinds));
      case "pi": {
        const domain = this.enter(term);
        const body = this.classifier(term.body, kinds);
        this.leave();
        return arrow(domain, body);
      }
      case "hole": {
        // The binders of a local variable share their hole.
        const known = this.holes.get(term);
        const of = known?.tag === "sort" ? known.of : unknownShape();
        this.holes.set(term, { tag: "sort", of });
        return of;
      }
      default: {
        const shape = resolved(this.infer(term));
        if (shape.tag === "sort") return shape.of;
        const head = term.tag === "application" ? term.head : term;
        if (head.tag !== "identifier" || head.constant) throw this.messages.notAType(term, shape);
        throw this.environment.undeclared(head, [], "; a free variable stands for an object, never for a type");
      }
    }
  }

  /** Γ ⊢ U ⇒ V, for an object or a family U. Returns the shape of V. */
  infer(term: Term): Shape {
    switch (term.tag) {
      case "identifier":
        return this.identifier(term);
      case "bound":
        return this.bound[term.level];
      case "application":
        return this.application(term);
      case "hole": {
        const shape = unknownShape();
        this.holes.set(term, shape);
        return shape;
      }
      case "lam": {
        const domain = this.enter(term);
        const body = this.infer(term.body);
        this.leave();
        return arrow(domain, body);
      }
      case "ascription": {
        const shape = this.classifier(term.type, true);
        this.check(term.term, shape, "ascription");
        return shape;
      }
      case "type":
        throw new SourceError(term, "expected an object or a type, but 'type' is a kind");
      case "arrow":
      case "pi":
        return { tag: "sort", of: this.classifier(term, false) };
    }
  }

  /** Γ ⊢ U ⇐ V, where `expected` is the shape of V. */
  check(term: Term, expected: Shape, role: Role): void {
    const shape = resolved(expected);
    if (term.tag === "hole") {
      this.holes.set(term, shape);
    } else if (term.tag === "lam" && shape.tag === "arrow") {
      const domain = this.enter(term);
      if (!unifyShapes(domain, shape.domain, this.meter)) throw this.messages.binderShapes(term, shape.domain, domain);
      this.check(term.body, shape.body, "body");
      this.leave();
    } else if (!this.takesShortCut(term, shape)) {
      const family = shape.tag === "constant" ? shape : undefined;
      const found = term.tag === "identifier" ? this.identifier(term, family) : this.infer(term);
      if (!unifyShapes(shape, found, this.meter)) throw this.messages.shapes(term, role, shape, found);
    }
  }

  private takesShortCut(term: Term, shape: Shape): boolean {
    if (shape.tag !== "constant" || term.end - term.start < LONG_TERM) return false;
    if (this.failedShortCuts === FAILED_SHORT_CUTS) return false;
    const value = this.environment.ground(term, shape);
    if (value) this.finished.set(term, value);
    else this.failedShortCuts++;
    return value !== undefined;
  }

  private identifier(term: Identifier, family?: Constant): Shape {
    const constant = this.environment.resolve(term, this.names, family);
    if (isBuiltInHead(term)) return this.builtIns.approximate(this, term, []);
    if (constant && constant !== term.constant) this.meanings.set(term, constant);
    if (constant) return this.environment.shapes.of(constant, this.environment.omitted(constant));
    const known = this.free.get(term.name);
    if (known) {
      if (term.start < known.first.start) known.first = term;
      known.uses++;
      return known.shape;
    }
    const shape = unknownShape();
    this.free.set(term.name, { shape, first: term, uses: 1 });
    return shape;
  }

  private application(term: Application): Shape {
    const { head, args } = term;
    if (writtenForm(term)) {
      const { environment, messages, meter } = this;
      return approximateLinear(this, { signature: environment.signature, messages, meter }, term);
    }
    if (isBuiltInHead(head)) return this.builtIns.approximate(this, head, args);
    const whole = this.infer(head);
    let shape = whole;
    for (const arg of args) {
      shape = resolved(shape);
      if (shape.tag === "unknown") {
        shape.value = arrow(unknownShape(), unknownShape());
        shape = shape.value;
      }
      if (arg.tag === "identifier" && !arg.constant && isLinearWord(arg.name)) this.identifier(arg);
      if (shape.tag !== "arrow") throw this.messages.tooManyArguments(head, uncurried(whole).count, args);
      this.check(arg, shape.domain, head);
      shape = shape.body;
    }
    return shape;
  }

  private enter(binder: Abstraction): Shape {
    const domain = this.classifier(binder.domain, false);
    if (binder.local) this.locals.set(binder.name, { ...binder.local, shape: domain });
    this.names.push(binder.name);
    this.bound.push(domain);
    return domain;
  }

  private leave(): void {
    this.names.pop();
    this.bound.pop();
  }
}
