import { Subsumption } from "../../../indexing/subsumption.js";
import { append } from "../../../rules/append.js";
import { isGroundable, varyingColumns } from "../../../rules/plan.js";
import { type Demand, familiesInPlace, hasContexts, type Program, type Rule } from "../../../rules/rule.js";
import { isGoal } from "../../../rules/subformulas.js";
import type { Units } from "../../../rules/units.js";
import type { Profile } from "../../search/profile.js";
import type { Sym } from "../../terms/symbol.js";
import type { Term, Terms } from "../../terms/terms.js";
import { Accountant } from "./accountant.js";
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
  groundable: boolean;
  /** For a goal's rule, as long as each answer restates a fact as it stands: the answer to each such fact. */
  restated: Map<number, number> | undefined;
}

/** Whether a rule is a goal's, and has only to pick the facts that fit an atom. */
function isSelection({ clause, conclusion, premises }: Rule): boolean {
  const isAlone = premises.length === 1 && premises[0].hypotheses.length + clause.conditions.length === 0;
  return isGoal(clause) && conclusion.atom === clause.head && isAlone && premises[0].atom === clause.premises[0].atom;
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
  /** If a profile is wanted. */
  readonly accountant: Accountant | undefined;
  private readonly grown: Sequence[] = [];
  private grownCount = 0;
  /** The heads of the relations that a search can add to. */
  private readonly concluded: ReadonlySet<Sym>;
  private readonly varying: ReadonlyMap<Sym, number>;
  /** How many of its unit clauses each of those has. */
  private readonly copied = new Map<Units, number>();

  constructor(
    readonly terms: Terms,
    readonly program: Program,
    readonly maxDepth: number,
    /** Whether proofs can be asked for. Otherwise no fact has its reason. */
    readonly keepsReasons: boolean,
    profile?: Profile,
  ) {
    this.accountant = profile && new Accountant(profile, this);
    const heads = program.rules.map(({ conclusion }) => terms.head(conclusion.atom));
    this.concluded = new Set([...heads, ...familiesInPlace(program), ...program.inners.keys()]);
    this.varying = varyingColumns(terms, program.rules);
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
    for (const { conclusion, premises } of keepsReasons ? this.rules : [])
      conclusion.stride = Math.max(conclusion.stride, 1 + premises.length);
    this.linkCovers();
    this.takeUnits(program.units);
  }

  /** Takes in the unit clauses that it does not have yet. */
  takeUnits(all: Program["units"]): void {
    for (const [family, units] of all) {
      const relation = this.relation(family, units.arity);
      this.accountant?.turnToFacts(family);
      if (relation.given) relation.catchUp();
      else this.copyUnits(relation, units);
    }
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
      const { predicates, units } = this.program;
      const isGiven = !this.concluded.has(head) && this.maxDepth === Number.POSITIVE_INFINITY;
      const predicate = predicates.get(head) ?? { kind: "fact" };
      relation = new Relation(
        this,
        this.sequences.length,
        head,
        arity,
        predicate,
        isGiven ? units.get(head) : undefined,
        this.varying.get(head),
      );
      if (this.keepsReasons) relation.stride = 2;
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

  private copyUnits(relation: Relation, units: Units): void {
    const { arity, count, table } = units;
    for (let unit = this.copied.get(units) ?? 0; unit < count; unit++) {
      for (let i = 0; i < arity; i++) relation.table.row[i] = table.cells[unit * arity + i];
      const number = relation.admitRow();
      if (number >= 0) noteUnit(relation, number, units.proofOf(unit));
    }
    this.copied.set(units, count);
  }
}
