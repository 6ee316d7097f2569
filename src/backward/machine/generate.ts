import { generated } from "../../terms/generated.js";
import { variablesOf } from "../../terms/inspect.js";
import { argCode, headCode } from "../../terms/nodes.js";
import { CONSTANT, indexOf, kindOf, LITERAL, type Sym, VARIABLE } from "../../terms/symbol.js";
import { NONE, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import type { Clause, Get } from "../code.js";
import { familyBit } from "./context.js";
import { type Code, FRESH, Goal, type Procedure, type Run } from "./machine.js";
import { FORWARD, Node, OPEN, packCode, unpackCode } from "./values.js";

/** The clauses left to try are the bits of a small integer. */
export const MOST_CLAUSES = 30;
/** A deeper term is built from its template. */
const DEEPEST = 6;

/** A family, as generated code needs it. */
export interface Source extends Procedure {
  readonly clauses: readonly Clause[];
  /** Tries the hypotheses, and the clauses after them. Nothing, if no hypothesis may fit. */
  assuming(...call: Parameters<Code>): boolean | undefined;
  /** Whether `run` is to be this very code, so that a call to it can be a jump. */
  readonly isDirect: boolean;
}

/**
 * The clauses of a family as one function. A switch on each argument narrows them down, and a choice is left only if
 * several remain. It is nothing where code cannot be generated.
 */
export function generate(run: Run, family: Source, proofs: boolean): Code | undefined {
  const { terms } = run;
  const emitter = new Emitter(terms, family, proofs);
  const source = emitter.emit();
  const callees = emitter.callees.map((head, i) => [`p${i}`, run.procedure(head)] as const);
  return generated(new Map<string, unknown>([...Object.entries({ Node, Goal, terms, family }), ...callees]), source);
}

const FAIL = "return m.met(false);";
const node = (head: number, packed: string[]): string => `new Node(${head}, ${OPEN}, m.clock, ${packed})`;

/** In the code, `m` is the machine, `xi` an argument, `vi` a variable of the clause and `pi` a callee. */
class Emitter {
  readonly callees: Sym[] = [];
  private readonly lines: string[] = [];
  private readonly declared = new Set<number>();
  private temporaries = 0;

  constructor(
    private readonly terms: Terms,
    private readonly family: Source,
    private readonly proofs: boolean,
  ) {}

  emit(): string {
    const { lines, terms, family } = this;
    const args = unpackCode(["a", "b", "c"], terms.arity(family.clauses[0].head));
    lines.push(
      "return function resolve(m, a, b, c, context, depth, rest, ways) { for (;;) {",
      `if (ways === ${FRESH}) {`,
      `if ((context.families & ${familyBit(family.head)}) !== 0) {`,
      "const outcome = family.assuming(m, a, b, c, context, depth, rest, ways);",
      "if (outcome !== undefined) return outcome; } }",
      `ways &= ${2 ** family.clauses.length - 1};`,
      ...args.map((arg, i) => `let x${i} = ${arg};`),
    );
    for (const position of args.keys()) this.select(position);
    lines.push(
      "const way = ways & -ways;",
      "if (way !== ways) m.choose(resolve, new Goal(family, a, b, c, context, depth, rest), ways ^ way);",
      "switch (way) {",
    );
    for (const [i, clause] of family.clauses.entries()) this.clause(clause, i, args.length);
    lines.push("default: return false; } } };");
    return lines.join("\n");
  }

  /** Keeps the clauses whose argument at `position` may have the goal's head there. */
  private select(position: number): void {
    const { lines, terms } = this;
    const byHead = new Map<Sym, number>();
    let always = 0;
    for (const [i, clause] of this.family.clauses.entries()) {
      const head = terms.head(terms.arg(clause.head, position));
      if (kindOf(head) === CONSTANT || kindOf(head) === LITERAL) byHead.set(head, (byHead.get(head) ?? 0) | (1 << i));
      else always |= 1 << i;
    }
    if (byHead.size === 0) return;
    const x = `x${position}`;
    this.expose(x);
    lines.push(
      `const k${position} = typeof ${x} === "number" ? terms.${headCode(x)} : ${x}.head;`,
      `switch (k${position}) {`,
      ...Array.from(byHead, ([head, ways]) => `case ${head}: ways &= ${ways | always}; break;`),
      `default: if (k${position} >= 0) ways &= ${always}; }`,
    );
  }

  private expose(x: string): void {
    this.lines.push(
      `if (typeof ${x} !== "number" && ${x}.head <= ${FORWARD})`,
      `${x} = ${x}.head === ${FORWARD} && typeof ${x}.a === "number" ? ${x}.a : m.expose(${x});`,
    );
  }

  private clause(clause: Clause, place: number, arity: number): void {
    const { lines, terms } = this;
    const args = Array.from({ length: arity }, (_, i) => `x${i}`);
    this.declared.clear();
    lines.push(`case ${1 << place}: {`, "const level = context.level;");
    if (clause.equations.length > 0) this.getAll(clause.equations, args);
    else for (const [i, arg] of args.entries()) this.unify(`${terms.arg(clause.head, i)}`, arg);
    lines.push("if (!m.met(true)) return false;");
    if (this.proofs) lines.push(`m.record(family.clauses[${place}]);`);
    this.body(clause.body);
    lines.push("}");
  }

  private unify(left: string, right: string): void {
    this.lines.push(`if (${left} !== ${right} && !m.unify(${left}, ${right})) ${FAIL}`);
  }

  private getAll(equations: readonly Get[], args: readonly string[]): void {
    const { lines, terms } = this;
    for (const { op, position, term, parts } of equations) {
      const x = args[position];
      if (op === "variable") {
        this.declared.add(terms.variableIn(term));
        lines.push(`const v${terms.variableIn(term)} = ${x};`);
      } else if (op === "value") {
        this.unify(this.name(this.build(term)), x);
      } else {
        const [head, arity] = [terms.head(term), terms.arity(term)];
        const inner = Array.from({ length: arity }, () => `t${this.temporaries++}`);
        const fields = unpackCode([`${x}.a`, `${x}.b`, `${x}.c`], arity);
        this.expose(x);
        lines.push(
          `let ${inner};`,
          `if (typeof ${x} === "number") { const heap = terms.heap; if (${headCode(x)} !== ${head}) ${FAIL}`,
          ...inner.map((part, i) => `${part} = ${argCode(x, i)};`),
          `} else { if (${x}.head !== ${head} && (${x} = m.imitate(${x}, ${head}, ${arity}, level)) === undefined) ${FAIL}`,
          ...inner.map((part, i) => `${part} = ${fields[i]};`),
          "}",
        );
        this.getAll(parts, inner);
      }
    }
  }

  /** The first premise is called at once, and only the others are put on the list. */
  private body([first, ...others]: readonly Term[]): void {
    const { lines, terms, family } = this;
    if (first === undefined) return void lines.push("m.goals = rest; return true;");
    const goal = (premise: Term, packed: string[]): string =>
      `new Goal(${this.callee(premise)}, ${packed}, context, depth, rest)`;
    lines.push("depth++;");
    for (const premise of others.toReversed()) lines.push(`rest = ${goal(premise, this.packed(premise))};`);
    const [a, b, c] = this.packed(first);
    const isJump = family.isDirect && terms.head(first) === family.head;
    lines.push(
      `a = ${a}; b = ${b}; c = ${c};`,
      `if (--m.fuel <= 0) { m.goals = ${goal(first, ["a", "b", "c"])}; return true; }`,
      isJump
        ? `ways = ${FRESH}; continue;`
        : `return ${this.callee(first)}.run(m, a, b, c, context, depth, rest, ${FRESH});`,
    );
  }

  private callee(premise: Term): string {
    const head = this.terms.head(premise);
    return `p${this.callees.includes(head) ? this.callees.indexOf(head) : this.callees.push(head) - 1}`;
  }

  private packed(term: Term): string[] {
    return packCode(
      this.terms.args(term).map((arg) => this.build(arg)),
      node,
    );
  }

  private build(term: Term): string {
    const { terms } = this;
    const head = terms.head(term);
    if (!terms.has(term, VARIABLES)) return `${term}`;
    if (terms.isAbstraction(term) || terms.depth(term) > DEEPEST) {
      const used = variablesOf(terms, term);
      const frame = Array.from({ length: Math.max(...used) + 1 }, (_, i) => (used.has(i) ? this.variable(i) : NONE));
      return `m.instance(${term}, [${frame}])`;
    }
    if (kindOf(head) !== VARIABLE) return node(head, this.packed(term));
    return terms
      .args(term)
      .reduce((fn, arg) => `m.application(${fn}, ${this.build(arg)})`, this.variable(indexOf(head)));
  }

  private variable(index: number): string {
    if (!this.declared.has(index)) this.lines.push(`const v${index} = m.variable(level);`);
    this.declared.add(index);
    return `v${index}`;
  }

  private name(value: string): string {
    this.lines.push(`const t${this.temporaries} = ${value};`);
    return `t${this.temporaries++}`;
  }
}
