import { type Constant, type Expr, type Head, TYPE, target } from "../lf/expr.js";
import { isSchematic } from "../lf/primitive.js";
import type { Abstraction, Application, Identifier, Keyword, Term } from "../syntax/ast.js";
import type { Approximation } from "./approximate.js";
import { isBuiltInHead } from "./built-ins.js";
import { type Context, EMPTY, type Entry, extend, newMeta, underArrow } from "./context.js";
import type { Environment } from "./environment.js";
import { exactLinear, writtenForm } from "./linear.js";
import type { Messages, Role } from "./messages.js";
import type { Typed } from "./phases.js";
import type { Reducer } from "./reduce.js";
import { resolved, type Shape } from "./shape.js";
import type { Unifier } from "./unify.js";
import { type Free, type Meta, markedLam, markedPi, markedRoot } from "./unknown.js";

/** Is told what reconstruction finds at places in the text. What it is given may hold metas that are solved later. */
export interface Observer {
  bound(binder: Abstraction, type: Expr, context: Context): void;
  applied(head: Term, spine: readonly Expr[], context: Context): void;
}

const NO_TERMS: readonly Term[] = [];

/**
 * The second phase of reconstruction: dependent type checking, with a meta for all that is left out. The terms have
 * passed the first phase, so only indices can fail to match.
 */
export class Reconstruction {
  readonly variables = new Map<string, Free | Meta>();
  observer: Observer | undefined;
  /** The entries of the written binders, by their level in the text. */
  private readonly entries: Entry[] = [];
  private readonly reducer: Reducer;
  /** The atoms of defined families as they are before expansion, by the occurrence of the family in the text. */
  private readonly folds = new Map<Term, Expr>();

  /** `newVariable` makes the free variables, which are rigid in a declaration and open to unification in a query. */
  constructor(
    private readonly environment: Environment,
    private readonly messages: Messages,
    private readonly approximation: Approximation,
    private readonly unifier: Unifier,
    private readonly newVariable: (name: string, type: Expr) => Free | Meta,
  ) {
    this.reducer = unifier.reducer;
  }

  /** Γ ⊢ A : type or Γ ⊢ K : kind. */
  classifier(term: Term, context: Context): Expr {
    switch (term.tag) {
      case "type":
        return TYPE;
      case "arrow":
        return markedPi("", this.classifier(term.domain, context), this.classifier(term.body, underArrow(context)));
      case "pi": {
        const domain = this.classifier(term.domain, context);
        return markedPi(term.name, domain, this.classifier(term.body, this.enter(term, domain, context)));
      }
      default:
        return this.infer(term, context).value;
    }
  }

  /** Γ ⊢ U ⇒ V */
  infer(term: Term, context: Context): Typed {
    switch (term.tag) {
      case "identifier":
      case "bound":
        return this.application(term, NO_TERMS, context);
      case "application":
        return writtenForm(term) ? this.linear(term, context) : this.application(term.head, term.args, context);
      case "hole":
        return this.hole(term, context);
      case "lam": {
        const domain = this.classifier(term.domain, context);
        const { value, type } = this.infer(term.body, this.enter(term, domain, context));
        return { value: markedLam(term.name, value), type: markedPi(term.name, domain, type) };
      }
      case "ascription": {
        const type = this.classifier(term.type, context);
        return { value: this.check(term.term, type, context, "ascription"), type };
      }
      case "type":
      case "arrow":
      case "pi":
        return { value: this.classifier(term, context), type: TYPE };
    }
  }

  /** Γ ⊢ U ⇐ V */
  check(term: Term, expected: Expr, context: Context, role: Role): Expr {
    const finished = this.approximation.finished.get(term);
    if (finished) return finished;
    if (term.tag === "hole" && target(expected).tag !== "type") return newMeta(this.reducer, context, expected);
    if (term.tag === "lam" && expected.tag === "pi") {
      const domain = term.domain.tag === "hole" ? expected.domain : this.classifier(term.domain, context);
      if (!this.unifier.unify(domain, expected.domain, { span: term.domain, context })) {
        throw this.messages.binderTypes(term, expected.domain, domain, context);
      }
      return markedLam(term.name, this.check(term.body, expected.body, this.enter(term, domain, context), "body"));
    }
    if (term.tag === "ascription") {
      const type = this.classifier(term.type, context);
      this.match(term, role, expected, type, context);
      return this.check(term.term, type, context, "ascription");
    }
    const { value, type } = isBuiltInHead(term)
      ? this.approximation.builtIns.exact(this, term, NO_TERMS, context, expected)
      : term.tag === "application" && writtenForm(term)
        ? this.linear(term, context, expected)
        : this.infer(term, context);
    this.match(term, role, expected, type, context);
    return value;
  }

  /** `expr`, which was reconstructed from `term`, with its defined families folded. It is `expr` if there are none. */
  folded(term: Term, expr: Expr): Expr {
    if (this.folds.size === 0) return expr;
    if (term.tag === "ascription") return this.folded(term.term, expr);
    if (term.tag === "lam" && expr.tag === "lam") return markedLam(expr.name, this.folded(term.body, expr.body));
    if ((term.tag === "pi" || term.tag === "arrow") && expr.tag === "pi") {
      return markedPi(expr.name, this.folded(term.domain, expr.domain), this.folded(term.body, expr.body));
    }
    return this.folds.get(term.tag === "application" ? term.head : term) ?? expr;
  }

  private linear(term: Application, context: Context, expected?: Expr): Typed {
    return exactLinear(this, { signature: this.environment.signature, reducer: this.reducer }, term, context, expected);
  }

  private match(term: Term, role: Role, expected: Expr, found: Expr, context: Context): void {
    if (expected === found || this.unifier.unify(expected, found, { span: term, context })) return;
    throw this.messages.types(term, role, expected, found, context);
  }

  private application(head: Term, args: readonly Term[], context: Context): Typed {
    const { reducer } = this;
    if (head.tag === "bound") {
      const entry = this.entries[head.level];
      const index = context.depth - 1 - entry.level;
      const { spine, type } = this.spine(head, reducer.shift(entry.type, index + 1), 0, args, context);
      return { value: this.neutral(index, type, spine), type };
    }
    if (isBuiltInHead(head)) return this.approximation.builtIns.exact(this, head, args, context);
    if (head.tag === "identifier") {
      const constant = this.approximation.meanings.get(head) ?? head.constant;
      const symbol = constant ?? this.variable(head);
      const { spine, type } = this.spine(
        head,
        symbol.type,
        constant ? this.environment.omitted(constant) : 0,
        args,
        context,
      );
      const expansion = constant && this.expansionOf(constant);
      if (expansion && target(type).tag === "type") this.noteFold(head, constant, type, spine);
      return { value: expansion ? reducer.apply(expansion, spine) : this.neutral(symbol, type, spine), type };
    }
    const fn = this.infer(head, context);
    const { spine, type } = this.spine(head, fn.type, 0, args, context);
    return { value: reducer.apply(fn.value, spine), type };
  }

  /** The arguments of a head of type `whole`, with metas for the implicit ones, and the type that results. */
  private spine(
    head: Term,
    whole: Expr,
    implicit: number,
    args: readonly Term[],
    context: Context,
  ): { readonly spine: Expr[]; readonly type: Expr } {
    const { reducer } = this;
    const spine: Expr[] = [];
    let rest = whole;
    for (let index = -implicit; index < args.length && rest.tag === "pi"; index++, rest = rest.body) {
      const domain = reducer.substitute(rest.domain, spine);
      spine.push(index < 0 ? newMeta(reducer, context, domain) : this.check(args[index], domain, context, head));
    }
    this.observer?.applied(head, spine, context);
    return { spine, type: reducer.substitute(rest, spine) };
  }

  private neutral(head: Head, type: Expr, spine: Expr[]): Expr {
    const isAtom = spine.length === 0 && type.tag !== "pi" && typeof head === "object" && head.tag === "constant";
    // The copy sheds the spare capacity of an array that grew by pushing.
    return isAtom ? this.environment.atoms.of(head) : this.reducer.etaExpand(head, type, spine.slice());
  }

  private noteFold(occurrence: Term, family: Constant, kind: Expr, spine: Expr[]): void {
    const { environment, reducer } = this;
    const { definition } = environment.signature.folded(family);
    if (environment.folds(family)) this.folds.set(occurrence, reducer.etaExpand(family, kind, spine));
    else if (definition && definition !== family.definition)
      this.folds.set(occurrence, reducer.apply(definition, spine));
  }

  /** Abbreviations and defined families give way to their definitions. */
  private expansionOf(constant: Constant): Expr | undefined {
    if (!constant.definition) return undefined;
    const expands = this.environment.signature.abbreviations.has(constant) || target(constant.type).tag === "type";
    return expands ? constant.definition : undefined;
  }

  private variable(term: Identifier): Free | Meta {
    let variable = this.variables.get(term.name);
    if (!variable) {
      const shape = this.approximation.free.get(term.name)?.shape;
      variable = this.newVariable(term.name, this.typeOfShape(shape, EMPTY, term));
      this.variables.set(term.name, variable);
    }
    return variable;
  }

  private hole(term: Keyword, context: Context): Typed {
    const shape = this.approximation.holes.get(term);
    if (shape?.tag === "sort") return { value: this.typeOfShape(shape.of, context, term), type: TYPE };
    const type = this.typeOfShape(shape, context, term);
    return { value: newMeta(this.reducer, context, type), type };
  }

  /** The most general type of a shape: every arrow may be dependent, and every index is a new meta. */
  typeOfShape(approximate: Shape | undefined, context: Context, owner: Term): Expr {
    const { reducer } = this;
    const shape = approximate && resolved(approximate);
    reducer.meter.spend(3);
    if (shape?.tag === "arrow") {
      const domain = this.typeOfShape(shape.domain, context, owner);
      return markedPi("x", domain, this.typeOfShape(shape.body, extend(context, "x", domain), owner));
    }
    if (shape?.tag === "connective") {
      const sides = shape.sides.map((side) => this.typeOfShape(side, context, owner));
      return markedRoot(shape.connective, sides);
    }
    if (shape?.tag !== "constant" || isSchematic(shape)) throw this.messages.ambiguous(owner);
    if (shape.type.tag !== "pi") return this.environment.atoms.of(shape);
    const indices: Expr[] = [];
    for (let kind: Expr = shape.type; kind.tag === "pi"; kind = kind.body) {
      indices.push(newMeta(reducer, context, reducer.substitute(kind.domain, indices)));
    }
    return markedRoot(shape, indices);
  }

  private enter(binder: Abstraction, type: Expr, context: Context): Context {
    this.observer?.bound(binder, type, context);
    const inner = extend(context, binder.name, type);
    this.entries[binder.level] = inner.innermost;
    // Nothing that is left out may come to mention a linear hypothesis.
    return binder.linear ? underArrow(context) : inner;
  }
}
