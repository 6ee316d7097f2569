// The inverse translation of Southern and Nadathur's figure 7, extended to the variables that an answer leaves open.
import { type Expr, familyOf, type Goal, type Head, lam, pi, root, type Variable } from "../../lf/expr.js";
import { kindOfLiteral } from "../../lf/literals.js";
import { typeOfPatternHead } from "../../lf/pattern.js";
import type { Signature } from "../../lf/signature.js";
import { shift, substitute } from "../../lf/substitute.js";
import { instantiate, variablesOf } from "../../lf/variables.js";
import type { ConstantNames } from "./names.js";
import { InversionError, type Printed, printedValue } from "./transcript.js";

type Application = Extract<Printed, { tag: "application" }>;

/** An answer in LF. It is canonical, but only the kernel can tell whether it is well typed. */
export interface Inverse {
  readonly values: readonly Expr[];
  readonly proof?: Expr;
  /** Each is typed by those before it. */
  readonly free: readonly Variable[];
  /** Whether a free variable occurs only outside the pattern fragment, so that its type is a guess. */
  readonly guessed: boolean;
}

/** `terms` are the values of the goal's variables and then, from λProlog, the proof. */
export function invert(signature: Signature, names: ConstantNames, goal: Goal, terms: readonly Printed[]): Inverse {
  const count = goal.variables.length;
  if (terms.length !== count && terms.length !== count + 1) {
    throw new InversionError(`the goal has ${count} variables, but an answer has ${terms.length} terms`);
  }
  const inversion = new Inversion(signature, names);
  const read = (): Pick<Inverse, "values" | "proof"> => {
    const known = new Map<Variable, Expr>();
    for (const [at, variable] of goal.variables.entries()) {
      known.set(variable, inversion.check(terms[at], instantiate(variable.type, known)));
    }
    const proof = terms.length > count ? inversion.check(terms[count], instantiate(goal.type, known)) : undefined;
    return { values: [...known.values()], proof };
  };
  const first = read();
  // A variable that was met before its type was known has arguments that may not be η-long.
  return { ...(inversion.revised ? read() : first), free: inversion.free(), guessed: inversion.guessed };
}

interface Open {
  readonly variable: { readonly tag: "variable"; readonly name: string; type: Expr };
  /** Whether it has been seen in a pattern, which determines its type. */
  typed: boolean;
}

class Inversion {
  revised = false;
  /** The types of the bound variables, outermost first, and the place among them of each name in scope. */
  private readonly context: Expr[] = [];
  private readonly levels = new Map<string, number | undefined>();
  private readonly open = new Map<string, Open>();

  constructor(
    private readonly signature: Signature,
    private readonly names: ConstantNames,
  ) {}

  get guessed(): boolean {
    return [...this.open.values()].some(({ typed }) => !typed);
  }

  free(): Variable[] {
    const entered = new Set<Variable>();
    const ordered: Variable[] = [];
    const add = (variable: Variable): void => {
      if (entered.has(variable)) return;
      entered.add(variable);
      variablesOf([variable.type]).forEach(add);
      ordered.push(variable);
    };
    for (const { variable } of this.open.values()) add(variable);
    return ordered;
  }

  /** inv↓(term; type) */
  check(term: Printed, type: Expr): Expr {
    if (type.tag !== "pi") {
      if (term.tag === "abstraction") throw new InversionError("an abstraction stands where no function may");
      return this.neutral(term, type);
    }
    // No printed name has a space.
    const { name, body } = term.tag === "abstraction" ? term : expanded(term, ` ${this.context.length}`);
    const shadowed = this.levels.get(name);
    this.levels.set(name, this.context.push(type.domain) - 1);
    const result = lam(type.name, this.check(body, type.body));
    this.context.pop();
    this.levels.set(name, shadowed);
    return result;
  }

  private neutral(term: Application, type: Expr): Expr {
    const { notations, literals } = this.signature;
    const value = term.args.length === 0 ? printedValue(term.head) : undefined;
    if (value !== undefined && notations.has(kindOfLiteral(value))) return literals.term(value);
    const known = this.headOf(term.head);
    if (known) return this.spine(term, known.head, known.type);
    if (!/^[A-Z_]/.test(term.head)) throw new InversionError(`${term.head} stands for no LF constant`);

    const exact = this.typeOfPattern(term, type);
    let open = this.open.get(term.head);
    if (open) this.revised ||= exact !== undefined;
    else {
      const family = familyOf(type);
      const name = (family && this.signature.namePreferences.get(family)?.free) ?? "X";
      open = { variable: { tag: "variable", name, type: exact ?? this.guess(term, type) }, typed: false };
      this.open.set(term.head, open);
    }
    if (exact) {
      open.variable.type = exact;
      open.typed = true;
    }
    return this.spine(term, open.variable, open.variable.type);
  }

  private headOf(name: string): { readonly head: Head; readonly type: Expr } | undefined {
    const index = this.indexOf(name);
    if (index !== undefined) return { head: index, type: this.typeOfBound(index) };
    const open = this.open.get(name);
    const head = open?.typed ? open.variable : this.names.constant(name);
    return head && { head, type: head.type };
  }

  /** inv↑(head args): the arguments that `term` has, and the type that is left. */
  private partial(term: Application, headType: Expr): { readonly args: Expr[]; readonly rest: Expr } {
    const args: Expr[] = [];
    let rest = headType;
    for (const arg of term.args) {
      if (rest.tag !== "pi") throw new InversionError(`${term.head} has too many arguments`);
      args.push(this.check(arg, substitute(rest.domain, args)));
      rest = rest.body;
    }
    return { args, rest };
  }

  private spine(term: Application, head: Head, headType: Expr): Expr {
    const { args, rest } = this.partial(term, headType);
    if (rest.tag === "pi") throw new InversionError(`${term.head} has too few arguments`);
    return root(head, args);
  }

  private typeOfPattern({ args }: Application, type: Expr): Expr | undefined {
    const indices: number[] = [];
    for (const arg of args) {
      const name = contracted(arg);
      const index = name === undefined ? undefined : this.indexOf(name);
      if (index === undefined || indices.includes(index)) return undefined;
      indices.push(index);
    }
    return typeOfPatternHead(indices, type, (index) => this.typeOfBound(index));
  }

  /** A type without dependencies, from those of the arguments. Where one has no known head, only its shape is right. */
  private guess({ args }: Application, type: Expr): Expr {
    const typeOf = (term: Printed): Expr => {
      if (term.tag === "abstraction") return pi("", type, typeOf(term.body));
      const known = this.headOf(term.head);
      if (!known) return type;
      const { args, rest } = this.partial(term, known.type);
      return substitute(rest, args);
    };
    return args.reduceRight((body, arg) => pi("", typeOf(arg), body), type);
  }

  private indexOf(name: string): number | undefined {
    const level = this.levels.get(name);
    return level === undefined ? undefined : this.context.length - 1 - level;
  }

  private typeOfBound(index: number): Expr {
    return shift(this.context[this.context.length - 1 - index], index + 1);
  }
}

function expanded(term: Application, name: string): { readonly name: string; readonly body: Printed } {
  return { name, body: { ...term, args: [...term.args, { tag: "application", head: name, args: [] }] } };
}

/** The name of which `term` is an η-expansion, if it is one. */
function contracted(term: Printed): string | undefined {
  const binders: string[] = [];
  let body = term;
  for (; body.tag === "abstraction"; body = body.body) binders.push(body.name);
  const { head, args } = body;
  const isExpansion = args.length === binders.length && args.every((arg, at) => contracted(arg) === binders[at]);
  return isExpansion && !binders.includes(head) ? head : undefined;
}
