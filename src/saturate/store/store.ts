import { Subsumption } from "../../../indexing/subsumption.js";
import { append } from "../../../rules/append.js";
import { isGroundable } from "../../../rules/plan.js";
import { type Demand, hasContexts, type Program, type Rule } from "../../../rules/rule.js";
import { type Clause, isGoal, type Units } from "../../../rules/subformulas.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import { Cover } from "../cover.js";
import { Relation, type Shared, Tally } from "./relation.js";

/** A rule, with the relations that it reads and writes. */
export interface LinkedRule {
  readonly number: number;
  readonly rule: Rule;
  readonly premises: readonly Relation[];
  readonly conclusion: Relation;
  /** Whether plain facts give plain facts. Where there are contexts, a guard is next to never plain. */
  readonly groundable: boolean;
  /** If the rule takes its guard first, the first guard that is not yet waiting for a fact; otherwise -1. */
  waitsFrom: number;
  /** For a goal's rule, as long as each answer restates a fact as it stands: the answer to each such fact. */
  restated: Map<number, number> | undefined;
}

export interface FactRef {
  readonly relation: Relation;
  readonly number: number;
}

/** Why a fact holds: it is a unit clause, or it follows by a clause from a fact for each of its premises. */
export type Reason =
  | { readonly kind: "unit"; readonly constant: Sym }
  | { readonly kind: "clause"; readonly clause: Clause; readonly premises: readonly FactRef[] };

/** In place of a rule's number, before the unit clause's constant. */
const UNIT = -1;

/** Whether a rule is a goal's, and has only to pick the facts that fit an atom. */
function isSelection({ clause, conclusion, premises }: Rule): boolean {
  return isGoal(clause) && conclusion.atom === clause.head && premises[0].hypotheses.length === 0;
}

/** The facts, demands and prefixes of one program, beginning with its unit clauses. */
export class Store implements Shared {
  readonly tally = new Tally();
  readonly subsumption: Subsumption;
  readonly relations = new Map<Sym, Relation>();
  readonly rules: readonly LinkedRule[];
  /** Whether any rule uses a hypothesis. */
  readonly hasContexts: boolean;
  private readonly grown: Relation[] = [];
  private grownCount = 0;

  constructor(
    readonly terms: Terms,
    readonly program: Program,
    readonly maxDepth: number,
  ) {
    this.subsumption = new Subsumption(terms);
    this.hasContexts = hasContexts(program);
    this.rules = program.rules.map((rule, number) => ({
      number,
      rule,
      premises: rule.premises.map(({ atom }) => this.relationOf(atom)),
      conclusion: this.relationOf(rule.conclusion.atom),
      groundable: !(this.hasContexts && rule.guarded) && isGroundable(terms, rule),
      waitsFrom: -1,
      restated: isSelection(rule) ? new Map() : undefined,
    }));
    for (const { conclusion, premises } of this.rules)
      conclusion.stride = Math.max(conclusion.stride, 1 + premises.length);
    this.linkCovers();
    for (const [family, units] of program.units) this.addUnits(this.relation(family, units.arity), units);
  }

  noteGrown(relation: Relation): void {
    this.grown[this.grownCount++] = relation;
  }

  /** Puts at the start of `into` the relations that have facts beyond their `end`, and says how many they are. */
  takeGrown(into: Relation[]): number {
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
        this.relations.size,
        head,
        arity,
        this.program.predicates.get(head) ?? { kind: "fact" },
      );
      this.relations.set(head, relation);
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
      if (number < 0) continue;
      relation.reasons[number * relation.stride] = UNIT;
      relation.reasons[number * relation.stride + 1] = constants[unit];
    }
  }

  /** Follows a fact's prefixes back to its demand, collecting the premises of its clause on the way. */
  reasonFor(fact: FactRef): Reason {
    const premises: FactRef[] = [];
    for (let { relation, number } = fact; ; ) {
      const { reasons } = relation;
      const at = number * relation.stride;
      if (reasons[at] === UNIT) return { kind: "unit", constant: reasons[at + 1] as Sym };
      const linked = this.rules[reasons[at]];
      for (const [i, { position }] of linked.rule.premises.entries()) {
        if (position !== undefined) premises[position] = { relation: linked.premises[i], number: reasons[at + 1 + i] };
      }
      if (linked.premises[0]?.predicate.kind !== "prefix")
        return { kind: "clause", clause: linked.rule.clause, premises };
      relation = linked.premises[0];
      number = reasons[at + 1];
    }
  }
}
