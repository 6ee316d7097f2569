import { type Constant, type Expr, type Head, type Root, TYPE, target, type Variable } from "../lf/expr.js";
import { isSchematic, primitiveOf } from "../lf/primitive.js";
import { shift, substitute } from "../lf/substitute.js";
import { Equality } from "./equality.js";
import { isEvident } from "./evidence.js";
import { misuseIn } from "./linearity.js";
import type { Recursion } from "./recursion.js";

export class KernelError extends Error {
  override readonly name = "KernelError";
}

/** What has been established with no assumption, and so holds in every later check. */
export class Lemmas {
  readonly constants = new Set<Constant>();
  /** The types of expressions with neither loose indices nor free variables. */
  readonly types = new Map<Expr, Expr>();
  readonly equality = new Equality();
  /** Whether any term so far has bound a linear hypothesis. */
  hasResources = false;
}

interface Known {
  readonly type: Expr;
  readonly hasVariables: boolean;
}

interface Binder {
  readonly type: Expr;
  /** The open expressions checked directly under this binder. */
  known?: Map<Expr, Known>;
}

/**
 * The typing rules of canonical LF, in one context Φ of free variables and a changing context Γ of bound ones.
 * Nothing is substituted or unfolded before it has been checked, which is why checking ends on any input.
 */
export class Typing {
  private readonly variables = new Set<Variable>();
  private readonly binders: Binder[] = [];
  /** The closed expressions checked that mention Φ. */
  private readonly known = new Map<Expr, Known>();
  /** Grows at each appeal to Φ. A check during which it stands still has proved a lemma. */
  private appeals = 0;
  private readonly entered = new Set<Constant | Variable>();

  /** With `open`, a variable joins Φ when it is first met; otherwise only through `assume`. */
  constructor(
    private readonly lemmas: Lemmas,
    private readonly open = false,
  ) {}

  /** Φ ⊢ A ⇐ type gives the context Φ, X:A. */
  *assume(variable: Variable): Recursion<void> {
    this.enter(variable);
    yield this.check(variable.type, TYPE);
    this.variables.add(variable);
  }

  /** ⊢ c : A or ⊢ c : A = M, with no free variables. A constant is checked before its first use. */
  *declaration(constant: Constant): Recursion<void> {
    if (this.lemmas.constants.has(constant)) return;
    this.enter(constant);
    const appeals = this.appeals;
    // LF has no rule for the classifier of `==` or `not`, which take a type. Each use of one is checked as usual.
    if (!isSchematic(constant)) yield this.classifier(constant.type);
    if (constant.definition) yield this.whole(constant.definition, constant.type);
    if (this.appeals > appeals) throw new KernelError(`the declaration of ${constant.name} has a free variable`);
    this.lemmas.constants.add(constant);
  }

  /** ⊢ M ⇐ A, for a term that is part of no other. Only under `%use linear` is there more to that than `check`. */
  *whole(term: Expr, type: Expr): Recursion<void> {
    yield this.check(term, type);
    const misuse = this.lemmas.hasResources && misuseIn(term);
    if (misuse) throw new KernelError(misuse.message);
  }

  /** Γ ⊢ K kind, or Γ ⊢ A ⇐ type. */
  *classifier(expr: Expr): Recursion<void> {
    const depth = this.binders.length;
    let rest = expr;
    for (; rest.tag === "pi"; rest = rest.body) {
      yield this.check(rest.domain, TYPE);
      this.binders.push({ type: rest.domain });
    }
    if (rest.tag !== "type") yield this.check(rest, TYPE);
    this.binders.length = depth;
  }

  /** Γ ⊢ M ⇐ A and Γ ⊢ A ⇐ K, where the classifier `expected` is known to be well formed. */
  *check(expr: Expr, expected: Expr): Recursion<void> {
    if (this.isKnown(expr, expected)) return;
    const appeals = this.appeals;

    switch (expr.tag) {
      case "type":
        throw new KernelError("a kind stands where a type or an object must");

      case "pi":
        if (expected.tag !== "type") throw new KernelError("a Π stands where no type may");
        yield this.classifier(expr);
        if (target(expr).tag === "type") throw new KernelError("a kind stands where a type must");
        return this.record(expr, TYPE, appeals);

      case "lam":
        if (expected.tag !== "pi") throw new KernelError("a λ stands where no function may");
        this.binders.push({ type: expected.domain });
        yield this.check(expr.body, expected.body);
        this.binders.pop();
        return this.record(expr, expected, appeals);

      case "root": {
        // Arguments first, from a plain stack: a numeral or a proof may nest a million applications.
        const pending = [expr];
        for (let top = pending.at(-1); top; top = pending.at(-1)) {
          const height = pending.length;
          for (const arg of top.args) if (arg.tag === "root" && !this.recall(arg)) pending.push(arg);
          if (pending.length > height) continue;
          pending.pop();
          if (!this.recall(top)) yield this.infer(top);
        }
        if (this.isKnown(expr, expected)) return;
        throw new KernelError(`a term headed by ${nameOf(expr.head)} does not have the expected type`);
      }
    }
  }

  /** Γ ⊢ h M₁ … Mₙ ⇒ P, where P is atomic or `type`. It is recorded. */
  private *infer(expr: Root): Recursion<void> {
    const { head, args } = expr;
    const appeals = this.appeals;
    if (typeof head === "object" && head.tag === "constant") {
      if (!this.lemmas.constants.has(head)) yield this.declaration(head);
    } else if (typeof head === "object" && this.open && !this.variables.has(head)) yield this.assume(head);

    let rest = this.typeOfHead(head);
    const checked: Expr[] = [];
    for (const arg of args) {
      if (rest.tag !== "pi") throw new KernelError(`${nameOf(head)} has too many arguments`);
      const domain = substitute(rest.domain, checked);
      if (!this.isKnown(arg, domain)) yield this.check(arg, domain);
      checked.push(arg);
      rest = rest.body;
      // A constant that takes types may give one of them as its result.
      if (rest.tag === "root" && typeof rest.head === "number") rest = substitute(rest, checked.splice(0));
    }
    if (rest.tag === "pi") throw new KernelError(`${nameOf(head)} lacks arguments: the term is not η-long`);
    if (primitiveOf(expr) === "evident" && !isEvident(args[0], this.lemmas.equality)) {
      throw new KernelError("this is not a built-in premise that holds");
    }
    this.lemmas.hasResources ||= primitiveOf(expr) === "[^]";
    this.record(expr, substitute(rest, checked), appeals);
  }

  private typeOfHead(head: Head): Expr {
    if (typeof head === "number") {
      const binder = this.binders[this.binders.length - 1 - head];
      if (!binder) throw new KernelError(`${nameOf(head)} has no binder`);
      return shift(binder.type, head + 1);
    }
    if (head.tag === "variable") {
      if (!this.variables.has(head)) throw new KernelError(`${nameOf(head)} is not among the free variables`);
      this.appeals++;
    } else if (head.definition && target(head.type).tag === "type") {
      throw new KernelError(`the defined family ${head.name} has not been expanded`);
    }
    return head.type;
  }

  private enter(head: Constant | Variable): void {
    if (this.entered.has(head)) throw new KernelError(`${nameOf(head)} is declared twice, or in terms of itself`);
    if (head.type.loose > 0 || (head.tag === "constant" && head.definition?.loose)) {
      throw new KernelError(`the declaration of ${nameOf(head)} is not closed`);
    }
    this.entered.add(head);
  }

  private isKnown(expr: Expr, expected: Expr): boolean {
    const type = this.recall(expr);
    return type !== undefined && this.lemmas.equality.holds(type, expected);
  }

  /** A type that `expr` is known to have here. */
  private recall(expr: Expr): Expr | undefined {
    const local = this.binders.at(-1)?.known?.get(expr) ?? this.known.get(expr);
    if (local?.hasVariables) this.appeals++;
    return local?.type ?? this.lemmas.types.get(expr);
  }

  /** `appeals` is their number before `expr` was checked. */
  private record(expr: Expr, type: Expr, appeals: number): void {
    const hasVariables = this.appeals > appeals;
    const binder = this.binders.at(-1);
    if (binder && expr.loose + type.loose > 0) {
      binder.known ??= new Map();
      binder.known.set(expr, { type, hasVariables });
    } else if (hasVariables) this.known.set(expr, { type, hasVariables });
    else this.lemmas.types.set(expr, type);
  }
}

function nameOf(head: Head): string {
  if (typeof head === "number") return `the bound variable ${head}`;
  return head.tag === "variable" ? `the variable ${head.name}` : head.name;
}
