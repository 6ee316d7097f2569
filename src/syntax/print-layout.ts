import type { Constant, Expr, Lam, Pi, Root, Variable } from "../lf/expr.js";
import { LINEAR_ARITIES, linearFormOf } from "../lf/linear.js";
import { builtInOf, primitiveOf } from "../lf/primitive.js";
import type { Fixity, Signature } from "../lf/signature.js";
import { LINEAR_FIXITIES } from "./linear.js";
import { markDependent, PrintLimitError } from "./print-measure.js";
import { boundHint, explicitName, freeHint, type Names, Scope } from "./print-names.js";

export interface Style {
  readonly signature: Signature;
  readonly explicit: boolean;
  readonly names: Names;
  /** Names for the loose indices, outermost first. */
  readonly context: readonly string[];
  /** Subterms that are written as a name and its arguments. */
  readonly abbreviations?: ReadonlyMap<Expr, readonly string[]>;
  /** Proper subterms that are written with a type. */
  readonly ascriptions?: ReadonlyMap<Expr, Expr>;
  /** Gives a free variable its type where it is first applied to other than bound variables, which hides that type. */
  readonly annotated?: boolean;
  /** Constants from this place in the signature onwards shadow nothing. */
  readonly horizon?: number;
}

/** Where an expression stands, which decides its parentheses. */
type Place =
  "alone" | "domain" | "function" | "argument" | { readonly operator: Fixity; readonly side: "left" | "right" };

type Task =
  | string
  | { readonly kind: "write"; readonly expr: Expr; readonly place: Place; readonly type?: Expr }
  | { readonly kind: "bind"; readonly hint?: string; readonly type: Expr }
  | { readonly kind: "unbind" };

/** How a head is written with its arguments, the first of which may be `hidden`. */
interface Notation {
  readonly name: string;
  readonly hidden: number;
  readonly fixity: Fixity | undefined;
  readonly domains: readonly Expr[];
}

function prefixed(name: string, type: Expr | undefined): Notation {
  const domains: Expr[] = [];
  for (let rest = type; rest?.tag === "pi"; rest = rest.body) domains.push(rest.domain);
  return { name, hidden: 0, fixity: undefined, domains };
}

const MOST_NOTATIONS = 4096;
const UNBIND: Task = { kind: "unbind" };
const MAX_CHARACTERS = 250_000_000;
const PIECES_PER_CHUNK = 8192;

function write(expr: Expr, place: Place, type?: Expr): Task {
  return { kind: "write", expr, place, type };
}

/** Whether an application of an operator of fixity `inner` reads back at `place` without parentheses. */
function standsBare(inner: Fixity, place: Place): boolean {
  if (typeof place === "string") return place !== "argument" && place !== "function";
  const { operator, side } = place;
  if (inner.precedence !== operator.precedence) return inner.precedence > operator.precedence;
  if (inner.kind !== "infix" || operator.kind !== "infix") return inner.kind === operator.kind;
  return inner.associativity === side && operator.associativity === side;
}

/** Writes an expression out as a tree, from a stack of tasks. The caller has bounded its size. */
export function layOut(expr: Expr, style: Style, type?: Expr): string {
  return new Layout(expr, style).run(type);
}

class Layout {
  private readonly scope: Scope;
  /** The types of the bound variables, where known. They only suggest names, so they are never instantiated. */
  private readonly types: (Expr | undefined)[] = [];
  private readonly annotated = new Set<Variable>();
  private readonly notations = new Map<Constant | Variable, Notation>();
  /** Whether its variable occurs, for each Π that has been looked at. */
  private readonly dependent = new Map<Pi, boolean>();

  constructor(
    private readonly whole: Expr,
    private readonly style: Style,
  ) {
    this.scope = new Scope((name) => style.names.has(name));
    for (const name of style.context) this.scope.push(name);
  }

  run(type?: Expr): string {
    const tasks = [write(this.whole, "alone", type)];
    const pieces: string[] = [];
    let text = "";
    let length = 0;
    for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
      if (typeof task === "string") {
        length += task.length;
        if (length > MAX_CHARACTERS) throw new PrintLimitError(MAX_CHARACTERS, "characters");
        if (pieces.push(task) === PIECES_PER_CHUNK) text += pieces.splice(0).join("");
      } else if (task.kind === "write") {
        const parts = this.partsOf(task.expr, task.place, task.type);
        for (let at = parts.length - 1; at >= 0; at--) tasks.push(parts[at]);
      } else if (task.kind === "bind") {
        if (task.hint === undefined || task.hint === "_") this.scope.push(task.hint ?? "");
        else this.scope.bind(task.hint);
        this.types.push(task.type);
      } else {
        this.scope.pop();
        this.types.pop();
      }
    }
    return text + pieces.join("");
  }

  private partsOf(expr: Expr, place: Place, type?: Expr): Task[] {
    const abbreviation = this.style.abbreviations?.get(expr);
    if (abbreviation) return enclose([abbreviation.join(" ")], abbreviation.length === 1 || place !== "argument");
    const ascription = expr === this.whole ? undefined : this.style.ascriptions?.get(expr);
    if (ascription && expr.tag === "root") {
      return ["(", ...this.application(expr, "alone"), " : ", write(ascription, "alone"), ")"];
    }
    switch (expr.tag) {
      case "type":
        return ["type"];
      case "pi":
        return enclose(this.product(expr), place === "alone");
      case "lam":
        return enclose(this.abstraction(expr, type), place === "alone");
      case "root":
        if (!primitiveOf(expr)) return this.application(expr, place);
        return this.quantified(expr, place) ?? this.linear(expr, place) ?? this.application(expr, place);
    }
  }

  /** A `not` or an aggregate, with its local variables written as free ones. */
  private quantified(expr: Root, place: Place): Task[] | undefined {
    const builtIn = this.style.explicit ? undefined : builtInOf(expr);
    if (builtIn?.kind !== "not" && builtIn?.kind !== "aggregate") return undefined;
    const { locals, atom } = builtIn;
    const [result, value] = builtIn.kind === "not" ? [] : [builtIn.result, builtIn.value];
    const parts: Task[] = [this.constantName(expr.head as Constant)];
    if (result) parts.push(" ", write(result, "argument"));
    for (const { name, domain } of locals) {
      parts.push({ kind: "bind", hint: name ? freeHint(this.style.signature, name, domain) : "_", type: domain });
    }
    for (const part of value ? [value, atom] : [atom]) parts.push(" ", write(part, "argument"));
    return enclose([...parts, ...locals.map(() => UNBIND)], place !== "argument");
  }

  /** A form of `%use linear`. Its types are never written, except that of a binder. */
  private linear(expr: Root, place: Place): Task[] | undefined {
    const form = linearFormOf(expr);
    if (!form || expr.args.length === 0) return undefined;
    const [left, right, first, second] = expr.args;
    const name = this.constantName(expr.head as Constant);
    switch (form) {
      case "-o":
        return enclose([write(left, "domain"), ` ${name} `, write(right, "alone")], place === "alone");
      case "&": {
        const operator = LINEAR_FIXITIES[form] as Fixity;
        const parts = [write(left, { operator, side: "left" }), ` ${name} `, write(right, { operator, side: "right" })];
        return enclose(parts, standsBare(operator, place));
      }
      case ",":
        return ["(", write(first, "domain", left), " , ", write(second, "alone", right), ")"];
      case "[^]": {
        if (first.tag !== "lam") return undefined;
        const hint = boundHint(this.style.signature, first.name, left, "u");
        const binder = [`[${this.scope.bind(hint)}^`, write(left, "alone"), "] "];
        this.scope.pop();
        const body: Task[] = [{ kind: "bind", hint, type: left }, write(first.body, "alone", right), UNBIND];
        return enclose([...binder, ...body], place === "alone");
      }
      default: {
        const own =
          form === "^"
            ? [write(first, "function"), " ^ ", write(second, "argument", left)]
            : [`${name} `, write(first, "argument")];
        const others = expr.args.slice(LINEAR_ARITIES[form]).flatMap((arg) => [" ", write(arg, "argument")]);
        return enclose([...own, ...others], place !== "argument");
      }
    }
  }

  private product(expr: Pi): Task[] {
    const { domain, body } = expr;
    if (!this.dependent.has(expr)) markDependent(expr, this.dependent);
    if (!this.dependent.get(expr)) {
      return [write(domain, "domain"), " -> ", { kind: "bind", type: domain }, write(body, "alone"), UNBIND];
    }
    // The name is written before the domain, but comes into scope after it.
    const hint = boundHint(this.style.signature, expr.name, domain);
    const name = this.scope.bind(hint);
    this.scope.pop();
    return [
      `{${name}:`,
      write(domain, "alone"),
      "} ",
      { kind: "bind", hint, type: domain },
      write(body, "alone"),
      UNBIND,
    ];
  }

  private abstraction(expr: Lam, type?: Expr): Task[] {
    const product = type?.tag === "pi" ? type : undefined;
    const name = this.scope.bind(boundHint(this.style.signature, expr.name, product?.domain));
    this.types.push(product?.domain);
    return [`[${name}] `, write(expr.body, "alone", product?.body), UNBIND];
  }

  private application({ head, args }: Root, place: Place): Task[] {
    const { name, hidden, fixity, domains } = this.notationOf(head);
    if (args.length <= hidden) return [name];
    const argument = (at: number, where: Place): Task => write(args[at], where, domains[at]);

    let parts: Task[] = [name];
    if (typeof head === "object" && head.tag === "variable" && this.annotates(head, args)) {
      parts = [`(${name} : `, write(head.type, "alone"), ")"];
    }
    let at = hidden;
    if (fixity && args.length - hidden >= (fixity.kind === "infix" ? 2 : 1)) {
      if (fixity.kind !== "prefix") parts = [argument(at++, { operator: fixity, side: "left" }), " ", name];
      if (fixity.kind !== "postfix") parts.push(" ", argument(at++, { operator: fixity, side: "right" }));
      if (at === args.length) return enclose(parts, standsBare(fixity, place));
      parts = enclose(parts, false);
    }
    for (; at < args.length; at++) parts.push(" ", argument(at, "argument"));
    return enclose(parts, place !== "argument");
  }

  private notationOf(head: Root["head"]): Notation {
    const { signature, explicit, names } = this.style;
    if (typeof head === "number") return prefixed(this.scope.at(head) ?? `?${head}`, this.types.at(-1 - head));
    let notation = this.notations.get(head);
    if (!notation) {
      notation = prefixed(head.tag === "variable" ? names.nameOf(head) : this.constantName(head), head.type);
      if (head.tag === "constant" && !explicit) {
        notation = { ...notation, hidden: head.implicit, fixity: signature.fixities.get(head) };
      }
      if (this.notations.size < MOST_NOTATIONS) this.notations.set(head, notation);
    }
    return notation;
  }

  private annotates(variable: Variable, args: readonly Expr[]): boolean {
    if (!this.style.annotated || this.annotated.has(variable) || args.every(isBoundVariable)) return false;
    this.annotated.add(variable);
    return true;
  }

  private constantName(constant: Constant): string {
    const { signature, explicit, horizon = Infinity } = this.style;
    if (constant.literal !== undefined) return constant.name;
    if (explicit) return explicitName(constant, signature);
    const visible = signature.lookup(constant.name) ?? constant;
    return visible === constant || visible.id >= horizon ? constant.name : `%${constant.name}%`;
  }
}

function isBoundVariable(expr: Expr): boolean {
  if (expr.tag === "lam") return isBoundVariable(expr.body);
  return expr.tag === "root" && typeof expr.head === "number" && expr.args.every(isBoundVariable);
}

function enclose(parts: Task[], bare: boolean): Task[] {
  return bare ? parts : ["(", ...parts, ")"];
}
