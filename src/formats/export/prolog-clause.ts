import { partsOf } from "../../arithmetic/rational.js";
import type { Constant, Value } from "../../lf/expr.js";
import { isOperator, isValueSort } from "../../lf/primitive.js";
import type { Atom, Binder, Goal, Term } from "./hohh.js";
import type { Program } from "./program.js";

type Application = Extract<Term, { tag: "application" }>;

const RELATIONS: Readonly<Record<string, string>> = {
  "==": "=",
  "!=": "\\==",
  "<": "@<",
  "<=": "@=<",
  ">": "@>",
  ">=": "@>=",
};
const DIVISIONS: readonly unknown[] = ["/", "div", "rem"];

/**
 * Writes one clause in Prolog. An operation in an atom gives way to a variable, and to an equation among the premises.
 * With that or any other built-in, the premises are a list for the runtime to order.
 */
export class PrologClause {
  private readonly goals: string[] = [];
  private hasBuiltIns = false;
  private variables = 0;

  constructor(private readonly program: Pick<Program, "signature" | "names">) {}

  head({ family, args }: Atom): string {
    return compound(
      this.nameOf(family),
      args.map((arg) => this.term(arg, this.goals)),
    );
  }

  /** The goals of the body. It comes after `head`. */
  body(premises: readonly Goal[]): string[] {
    for (const premise of premises) this.premise(premise);
    return this.hasBuiltIns ? [`premises([\n    ${this.goals.join(",\n    ")}\n  ])`] : this.goals;
  }

  nameOf(head: Constant | Binder): string {
    if (head.tag === "binder") return head.name;
    return head.literal === undefined ? quoted(this.program.names.of(head)) : literalText(head.literal as Value);
  }

  private premise({ atom, inner }: Goal): void {
    const { goals } = this;
    const { family, args } = atom;
    if (isValueSort(family)) return;
    this.hasBuiltIns ||= family.primitive !== undefined;
    if (inner) goals.push(this.inner(atom, inner));
    else if (!family.primitive) goals.push(this.call(atom, goals));
    else if (family.primitive === "==" && args.some(isOperation))
      goals.push(
        compound(
          "equal",
          args.map((arg) => this.expression(arg)),
        ),
      );
    else goals.push(args.map((arg) => this.term(arg, goals)).join(` ${RELATIONS[family.primitive]} `));
  }

  /** A table with a mode must be called with a variable for its value. */
  private call({ family, args }: Atom, into: string[]): string {
    const texts = args.map((arg) => this.term(arg, into));
    const place = this.program.signature.optima.get(family)?.place;
    if (place === undefined) return compound(this.nameOf(family), texts);
    const best = this.fresh();
    return `(${compound(this.nameOf(family), texts.with(place, best))}, ${best} = ${texts[place]})`;
  }

  private inner({ family, args: [result, value] }: Atom, { locals, atom }: NonNullable<Goal["inner"]>): string {
    const isLocal = (term: Term): boolean => bindersIn(term).some((binder) => locals.includes(binder));
    const parts = value ? [...atom.args, value] : atom.args;
    const inputs = new Set(parts.flatMap(bindersIn).filter((binder) => !locals.includes(binder)));
    const known = `[${Array.from(inputs, ({ name }) => name).join(", ")}]`;
    const own: string[] = [];
    // What divides by zero whatever the local variables are makes the whole premise fail, even a `not`.
    for (const { head, args } of parts.flatMap(operationsIn)) {
      const [, divisor] = args;
      if (DIVISIONS.includes((head as Constant).primitive) && !isLocal(divisor))
        this.goals.push(`${this.term(divisor, this.goals)} \\== 0`);
    }
    own.push(this.call(atom, own));
    const summand = value ? this.term(value, own) : "1";
    const goals = `[${own.join(", ")}]`;
    if (!result) return compound("none", [known, goals]);
    return compound("total", [known, family.primitive as string, this.term(result, this.goals), summand, goals]);
  }

  private term(term: Term, into: string[]): string {
    const { head, args } = applicationOf(term);
    if (!isOperation(term))
      return compound(
        this.nameOf(head),
        args.map((arg) => this.term(arg, into)),
      );
    const variable = this.fresh();
    this.hasBuiltIns = true;
    into.push(`equal(${variable}, ${this.expression(term)})`);
    return variable;
  }

  private expression(term: Term): string {
    const { head, args } = applicationOf(term);
    if (!isOperation(term)) return this.term(term, this.goals);
    const operator = (head as Constant).primitive;
    const operands = args.map((arg) => this.expression(arg));
    if (operator === "~" || operator === "++") return compound(operator === "~" ? "-" : "join", operands);
    return operands
      .map((text, at) => (isOperation(args[at]) || text[0] === "-" ? `(${text})` : text))
      .join(` ${operator} `);
  }

  /** No variable of the source has two `_` in its name. */
  private fresh(): string {
    return `V__${++this.variables}`;
  }
}

export function compound(name: string, args: readonly string[]): string {
  return args.length > 0 ? `${name}(${args.reduce((text, arg) => `${text}, ${arg}`)})` : name;
}

function applicationOf(term: Term): Application {
  if (term.tag === "abstraction") throw new Error("a first-order clause has no abstraction");
  return term;
}

function isOperation(term: Term): boolean {
  const { head } = applicationOf(term);
  return head.tag === "constant" && isOperator(head.primitive);
}

function operationsIn(term: Term): Application[] {
  const whole = applicationOf(term);
  return [...(isOperation(whole) ? [whole] : []), ...whole.args.flatMap(operationsIn)];
}

function bindersIn(term: Term): Binder[] {
  const { head, args } = applicationOf(term);
  return head.tag === "binder" ? [head] : args.flatMap(bindersIn);
}

function quoted(name: string): string {
  return /^\w+$/.test(name) ? name : `'${name.replaceAll("'", "\\'")}'`;
}

/** The file is ASCII, whatever the locale that reads it. */
function literalText(value: Value): string {
  if (typeof value === "string")
    return `"${value.replace(/[^ -~]|["\\]/gu, (letter) => `\\x${letter.codePointAt(0)?.toString(16)}\\`)}"`;
  const { numerator, denominator } = partsOf(value);
  return denominator === 1n ? `${numerator}` : `${numerator}r${denominator}`;
}
