import { SubstitutionTree } from "../indexing/substitution-tree.js";
import { type Sequent, Subsumption, sequent } from "../indexing/subsumption.js";
import { type Goal, isFamily } from "../src/lf/expr.js";
import type { Signature } from "../src/lf/signature.js";
import { substitute } from "../src/terms/binders.js";
import { constantFor } from "../src/terms/operators.js";
import { showTerm } from "../src/terms/show.js";
import { indexOf, kindOf, type Sym, VARIABLE } from "../src/terms/symbol.js";
import { type Term, Terms } from "../src/terms/terms.js";
import { focusedAxioms } from "./axioms.js";
import { showInner } from "./built-ins.js";
import { compile } from "./compile.js";
import { type Options, type Strategies, strategiesFor } from "./pipeline.js";
import { familiesInPlace, type Predicate, type Program, type Rule } from "./rule.js";
import type { Clause, Premise, Subformulas } from "./subformulas.js";
import { Database } from "./units.js";

export type Stage = "subformulas" | "axioms" | "derived" | "magic";

/** What a stage makes of the clauses that `goal` needs, or, with no goal, of all clauses. */
export function listStage(stage: Stage, signature: Signature, goal: Goal | undefined, options: Options): string {
  const terms = new Terms();
  const families = goal ? [] : signature.written.filter(isFamily);
  const compilation = compile(new Database(terms, signature), goal, families);
  const listing = new Listing(terms, signature, compilation.subformulas);
  if (stage === "subformulas") return listing.subformulas().join("\n");
  if (stage === "axioms") return listing.axioms().join("\n");
  const strategies = strategiesFor(compilation, stage === "derived" ? { ...options, magic: false } : options);
  const rules = listProgram(terms, signature, compilation.subformulas, strategies.lead.program);
  return [...rules, ...notes(terms, signature, strategies).map((note) => `% ${note}`)].join("\n");
}

const PROSPECTS: Record<Strategies["prospect"], string[]> = {
  sure: ["The goal is solved in place, by depth-first search. These rules run beside it if that takes long."],
  good: ["If this takes long, depth-first search runs beside it, and gets most of the work."],
  poor: ["If this takes long, depth-first search runs beside it."],
  slight: ["If this takes long, depth-first search runs beside it."],
  none: [],
};

/** What runs besides the rules. */
function notes(terms: Terms, signature: Signature, { lead, sides, prospect }: Strategies): string[] {
  const inPlace = familiesInPlace(lead.program).map((family) => signature.constant(indexOf(family)).name);
  const others = sides.filter((side) => side.compile(terms)).map(({ name }) => name);
  return [
    ...(inPlace.length > 0 ? [`Solved in place, by backward chaining: ${inPlace.join(", ")}.`] : []),
    ...PROSPECTS[prospect],
    ...(others.length > 0 ? [`If this takes long, other saturations run beside it: ${others.join(", ")}.`] : []),
  ];
}

/** The unit clauses and the rules of a program, one to a line. */
export function listProgram(terms: Terms, signature: Signature, subformulas: Subformulas, program: Program): string[] {
  return new Listing(terms, signature, subformulas).rules(program);
}

class Listing {
  private predicates: ReadonlyMap<Sym, Predicate> = new Map();
  private readonly prefixNames = new Map<Sym, string>();
  private readonly blank: Term;

  constructor(
    private readonly terms: Terms,
    private readonly signature: Signature,
    private readonly signed: Subformulas,
  ) {
    this.blank = terms.app(terms.freshLocal(), []);
  }

  subformulas(): string[] {
    const { goal, clauses } = this.signed;
    const lines = this.units((name, atom) => `${name}\n  - ${atom}`);
    for (const clause of [...[...clauses.values()].flat(), ...(goal ? [goal] : [])]) {
      const names = distinct(clause.names);
      lines.push(clause.hypothesis && clause.spine.length > 0 ? this.show(clause.hypothesis, names) : clause.name);
      if (clause !== goal) lines.push(`  - ${this.show(clause.head, names)}`);
      for (const premise of clause.premises) lines.push(`  + ${this.premise(premise, names)}`);
    }
    return lines;
  }

  /** The axioms that no other subsumes. */
  axioms(): string[] {
    const { terms } = this;
    const subsumption = new Subsumption(terms);
    const index = new SubstitutionTree<Sequent>(terms);
    const minimal = new Set<Sequent>();
    focusedAxioms(terms, this.signed, (atom, variables) => {
      const axiom = sequent(terms, atom, variables);
      if (index.candidates("generalisations", atom).some((other) => subsumption.subsumes(other, axiom))) return;
      for (const other of index.candidates("instances", atom).filter((other) => subsumption.subsumes(axiom, other))) {
        index.delete(other.atom, other);
        minimal.delete(other);
      }
      index.insert(atom, axiom);
      minimal.add(axiom);
    });
    return [...minimal].map(({ atom }) => `${this.show(atom, [])}  >>  ${this.show(atom, [])}`);
  }

  rules(program: Program): string[] {
    this.predicates = program.predicates;
    const prefixes = [...program.predicates].flatMap(([head, one]) =>
      one.kind === "prefix" ? [{ head, name: one.name }] : [],
    );
    const names = distinct(prefixes.map(({ name }) => name));
    for (const [i, { head }] of prefixes.entries()) this.prefixNames.set(head, names[i]);
    return [...this.units((name, atom) => `${name} : ${atom}.`), ...program.rules.map((rule) => this.rule(rule))];
  }

  private units(format: (name: string, atom: string) => string): string[] {
    return [...this.signed.units.values()].flatMap((units) =>
      Array.from({ length: units.count }, (_, row) =>
        format(this.signature.constant(indexOf(units.proofOf(row))).name, this.show(units.atom(this.terms, row), [])),
      ),
    );
  }

  private rule({ clause, conclusion, premises, conditions, assumes }: Rule): string {
    const names = distinct(clause.names);
    const body = premises.map((premise) => ` <- ${this.premise(premise, names)}`).join("");
    const provisos = conditions.map((one) => ` <- ${this.show(one, names)}`).join("");
    const assumption = assumes ? ` <- assuming ${this.show(assumes, names)}` : "";
    return `${clause.name} : ${this.premise(conclusion, names)}${body}${provisos}${assumption}.`;
  }

  private premise({ atom, hypotheses }: Premise, names: Clause["names"]): string {
    if (hypotheses.length === 0) return this.show(atom, names);
    return `(${hypotheses.map((hypothesis) => this.show(hypothesis, names)).join(", ")} |- ${this.show(atom, names)})`;
  }

  private show(term: Term, names: readonly string[]): string {
    const { terms } = this;
    const predicate = this.predicates.get(terms.head(term));
    if (predicate?.kind === "demand") {
      const args = terms.args(term);
      const family = constantFor(this.signature, predicate.family);
      const isOperator = family !== undefined && this.signature.fixities.has(family);
      const wanted = this.show(
        substitute(terms, predicate.pattern, (i) => args[i] ?? this.blank),
        names,
      );
      return isOperator ? `?(${wanted})` : `?${wanted}`;
    }
    const inner = this.signed.inners.get(terms.head(term));
    if (inner && inner.kind !== "best")
      return showInner(terms, inner, term, (part, own) => this.show(part, [...names, ...own]), names.length);
    return showTerm(terms, this.signature, term, (head) => {
      if (kindOf(head) === VARIABLE) return names[indexOf(head)];
      if (head === terms.head(this.blank)) return "_";
      return this.signed.names.get(head) ?? this.prefixNames.get(head);
    });
  }
}

/** The names, with a number after any that is empty or already taken. */
function distinct(names: readonly string[]): string[] {
  const uses = new Map<string, number>();
  return names.map((given) => {
    if (given === "_") return given;
    const name = given || "X";
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    return count === 1 ? name : `${name}~${count}`;
  });
}
