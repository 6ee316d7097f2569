import { showInner } from "../../rules/built-ins.js";
import { arity, type Constant, isFamily } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import { substitute } from "../terms/binders.js";
import { constantSym } from "../terms/erase.js";
import { showTerm } from "../terms/show.js";
import { indexOf, kindOf, type Sym, VARIABLE } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";
import type { Clause, Code, Get } from "./code.js";
import { Program } from "./program.js";

export type ClauseStage = "clauses" | "code" | "completion";

/** Prints compiled code. A label is printed in place, as the formula or the instructions behind it. */
export class Listing {
  /** The variables in scope are printed as local constants, so that those of different frames cannot be confused. */
  private readonly names = new Map<Sym, string>();
  private readonly taken = new Set<string>();

  constructor(private readonly program: Program) {}

  /** `Λα. ∃x⃗. head ≐ α ∧ goals`. */
  clause(clause: Clause): string {
    return `${clause.constant?.name} : Λα. ${this.body(clause, [], (head) => [`${this.term(head)} ≐ α`])}`;
  }

  /** `∀α⃗. a α⃗ ↔ C₁ ∨ … ∨ Cₙ`. */
  completion(family: Constant, clauses: readonly Clause[]): string {
    const { terms } = this.program;
    const args = Array.from({ length: arity(family.type) }, (_, i) => `α${i + 1}`);
    const equations = (head: Term): string[] => terms.args(head).map((arg, i) => `${args[i]} ≐ ${this.term(arg)}`);
    const cases = clauses.map((clause, i) => `\n  ${i > 0 ? "∨" : " "} (${this.body(clause, [], equations)})`);
    return `${quantifier("∀", args)}${[family.name, ...args].join(" ")} ↔${cases.join("") || " ⊥"}`;
  }

  code(clause: Clause): string {
    return [`${clause.constant?.name}:`, ...indented(this.clauseCode(clause, []))].join("\n");
  }

  /** An atom or a label, whether goal or hypothesis. `nameOf` names its variables and parameters. */
  formula(formula: Term): string {
    const { program } = this;
    const { terms } = program;
    const captured = terms.args(formula);
    const goal = program.goal(terms.head(formula));
    if (goal) {
      return this.within(goal, captured, (local, cells) => {
        const binders = goal.binders.map(({ cell, hypothesis }) =>
          cell >= 0 ? `∀${this.term(cells[cell])}. ` : `${this.formula(local(hypothesis))} ⊃ `,
        );
        return `(${binders.join("")}${this.term(local(goal.atom))})`;
      });
    }
    const clause = program.hypothesis(terms.head(formula));
    return clause ? `(Λα. ${this.body(clause, captured, (head) => [`${this.term(head)} ≐ α`])})` : this.term(formula);
  }

  term(term: Term): string {
    const { terms, signature, compiler } = this.program;
    const nameOf = (locals: readonly string[]) => (head: Sym) =>
      kindOf(head) === VARIABLE ? locals[indexOf(head)] : this.names.get(head);
    const show = (part: Term, locals: readonly string[]): string => showTerm(terms, signature, part, nameOf(locals));
    const inner = compiler.inners.get(terms.head(term));
    return inner ? showInner(terms, inner, term, show, 0) : show(term, []);
  }

  private body(clause: Clause, captured: readonly Term[], equations: (head: Term) => string[]): string {
    return this.within(clause, captured, (local, cells) => {
      const own = cells.slice(clause.captured).map((cell) => this.term(cell));
      const conjuncts = [
        ...equations(local(clause.head)),
        ...[...clause.conditions, ...clause.goals].map((goal) => this.formula(local(goal))),
      ];
      return `${quantifier("∃", own)}${conjuncts.join(" ∧ ") || "⊤"}`;
    });
  }

  private clauseCode(clause: Clause, captured: readonly Term[]): string[] {
    return this.within(clause, captured, (local, cells) => {
      const own = cells.slice(clause.captured).map((cell) => this.term(cell));
      const equation = ({ op, position, term, parts }: Get, parent: string): string[] => {
        const place = `${parent}${position + 1}`;
        const line = `${`get_${op}`.padEnd(14)}${place}, ${this.term(local(term))}`;
        return [line, ...indented(parts.flatMap((part) => equation(part, `${place}.`)))];
      };
      return [
        ...(own.length > 0 ? [instruction("allocate", own.join(" "))] : []),
        ...(clause.equations.length === 0
          ? [instruction("get_fact", this.term(clause.head))]
          : clause.equations.flatMap((get) => equation(get, "A"))),
        ...[...clause.conditions, ...clause.goals].flatMap((goal) => this.goalCode(local(goal))),
        "proceed",
      ];
    });
  }

  private goalCode(formula: Term): string[] {
    const { program } = this;
    const { terms } = program;
    const goal = program.goal(terms.head(formula));
    if (!goal) return [instruction("call", this.term(formula))];
    return this.within(goal, terms.args(formula), (local, cells) => {
      const binders = goal.binders.flatMap(({ cell, hypothesis }) => {
        if (cell >= 0) return [instruction("parameter", this.term(cells[cell]))];
        const clause = program.hypothesis(terms.head(hypothesis));
        if (!clause) return [instruction("assume", this.term(local(hypothesis)))];
        const code = this.clauseCode(clause, terms.args(local(hypothesis)));
        return [instruction("assume", `${program.constant(terms.head(clause.head)).name}:`), ...indented(code)];
      });
      return ["scope", ...indented([...binders, ...this.goalCode(local(goal.atom))])];
    });
  }

  /** Names the cells of `code` while `print` runs. */
  private within<T>(
    code: Code,
    captured: readonly Term[],
    print: (local: (term: Term) => Term, cells: readonly Term[]) => T,
  ): T {
    const { terms } = this.program;
    const own = code.names.slice(code.captured).map((hint) => this.declare(hint || "X"));
    const cells = [...captured, ...own.map((head) => terms.app(head, []))];
    const result = print((term) => substitute(terms, term, (cell) => cells[cell]), cells);
    for (const head of own) this.taken.delete(this.names.get(head) as string);
    return result;
  }

  private declare(hint: string): Sym {
    let name = hint;
    for (let i = 1; this.taken.has(name) || this.program.signature.lookup(name); i++) name = `${hint}${i}`;
    const head = this.program.terms.freshLocal();
    this.names.set(head, name);
    this.taken.add(name);
    return head;
  }
}

function quantifier(symbol: string, names: readonly string[]): string {
  return names.length > 0 ? `${symbol}${names.join(" ")}. ` : "";
}

export function instruction(name: string, operands: string): string {
  return `${name.padEnd(14)}${operands}`;
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** A stage of compilation for backward search, for one family or for all. */
export function showClauses(stage: ClauseStage, signature: Signature, family?: Constant): string {
  const program = new Program(signature);
  const listing = new Listing(program);
  const sections = (family ? [family] : signature.constants.filter(isFamily)).map((one) => {
    const clauses = program.clausesOf(constantSym(one));
    if (stage === "completion") return listing.completion(one, clauses);
    const lines = clauses.map((clause) => (stage === "code" ? listing.code(clause) : listing.clause(clause)));
    return [`% ${one.name}${clauses.length === 0 ? " has no clauses" : ""}`, ...lines].join("\n");
  });
  return sections.join("\n\n");
}
