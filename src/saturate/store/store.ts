import { Subsumption } from "../../../indexing/subsumption.js";
import { append } from "../../../rules/append.js";
import { isGroundable } from "../../../rules/plan.js";
import { type Demand, hasContexts, type Program, type Rule } from "../../../rules/rule.js";
import { isGoal, type Units } from "../../../rules/subformulas.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import { Cover } from "./cover.js";
import { noteUnit } from "./provenance.js";
import { Relation, type Shared } from "./relation.js";
import type { Sequence } from "./sequence.js";
import { Tally } from "./tally.js";

/** A rule, with the relations that it reads and writes. */
export interface LinkedRule {
  readonly number: number;
  readonly rule: Rule;
  readonly premises: readonly Relation[];
  readonly conclusion: Relation;
  /** Whether rows give rows. */
  readonly groundable: boolean;
  /** For a goal's rule, as long as each answer restates a fact as it stands: the answer to each such fact. */
  restated: Map<number, number> | undefined;
}

/** Whether a rule is a goal's, and has only to pick the facts that fit an atom. */
function isSelection({ clause, conclusion, premises }: Rule): boolean {
  return isGoal(clause) && conclusion.atom === clause.head && premises[0].hypotheses.length === 0;
}

/** The facts, demands and prefixes of one program, beginning with its unit clauses. */
export class Store implements Shared {
  readonly tally = new Tally();
  readonly subsumption: Subsumption;
  readonly relations = new Map<Sym, Relation>();
  /** The relations, and whatever else a join gives the loop to work on, by their numbers. */
  readonly sequences: Sequence[] = [];
  /** Those that are not tracked. */
  readonly rules: readonly LinkedRule[];
  /** Whether any rule uses a hypothesis. */
  readonly hasContexts: boolean;
  private readonly grown: Sequence[] = [];
  private grownCount = 0;

  constructor(
    readonly terms: Terms,
    readonly program: Program,
    readonly maxDepth: number,
  ) {
    this.subsumption = new Subsumption(terms, () => this.tally.patience);
    this.hasContexts = hasContexts(program);
    this.rules = program.rules
      .filter(({ tracked }) => !tracked)
      .map((rule, number) => ({
        number,
        rule,
        premises: rule.premises.map(({ atom }) => this.relationOf(atom)),
        conclusion: this.relationOf(rule.conclusion.atom),
        groundable: isGroundable(terms, rule),
        restated: isSelection(rule) ? new Map() : undefined,
      }));
    for (const { conclusion, premises } of this.rules)
      conclusion.stride = Math.max(conclusion.stride, 1 + premises.length);
    this.linkCovers();
    for (const [family, units] of program.units) this.addUnits(this.relation(family, units.arity), units);
  }

  noteGrown(sequence: Sequence): void {
    this.grown[this.grownCount++] = sequence;
  }

  /** Puts at the start of `into` the sequences that have facts beyond their `end`, and says how many they are. */
  takeGrown(into: Sequence[]): number {
    const count = this.grownCount;
    for (let i = 0; i < count; i++) into[i] = this.grown[i];
    this.grownCount = 0;
    return count;
  }

  relationOf(atom: Term): Relation {
    return this.relation(this.terms.head(atom), this.terms.arity(atom));
  }

  private relation(head: Sym, arity: number): Relation {
    let relation = this.relations.get(head);
    if (!relation) {
      relation = new Relation(
        this,
        this.sequences.length,
        head,
        arity,
        this.program.predicates.get(head) ?? { kind: "fact" },
      );
      this.relations.set(head, relation);
      this.sequences.push(relation);
    }
    return relation;
  }

  private linkCovers(): void {
    const demands = new Map<Sym, (readonly [Relation, Demand])[]>();
    for (const relation of this.relations.values()) {
      if (relation.predicate.kind === "demand")
        append(demands, relation.predicate.family, [relation, relation.predicate]);
    }
    for (const kinds of demands.values()) {
      for (const [relation, { pattern, positions }] of kinds) {
        for (const [other, general] of kinds) {
          if (other === relation || !general.positions.every((position) => positions.includes(position))) continue;
          relation.covers.push(new Cover(this.terms, pattern, relation.arity, other));
        }
      }
    }
  }

  private addUnits(relation: Relation, { arity, constants, args }: Units): void {
    for (let unit = 0; unit < constants.length; unit++) {
      for (let i = 0; i < arity; i++) relation.table.row[i] = args[unit * arity + i];
      const number = relation.admitRow();
      if (number >= 0) noteUnit(relation, number, constants[unit]);
    }
  }
}
