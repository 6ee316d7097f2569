import { type Sequent, type Subsumption, sequent } from "../../../indexing/subsumption.js";
import { Table } from "../../../indexing/table.js";
import { TermIndex } from "../../../indexing/term-index.js";
import type { Predicate } from "../../../rules/rule.js";
import type { Units } from "../../../rules/units.js";
import { grown } from "../../terms/ints.js";
import type { Sym } from "../../terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { Sequence, type Watcher } from "./sequence.js";
import type { Tally } from "./tally.js";
import { weightOf } from "./weight.js";

/** What the relations of one saturation have in common. */
export interface Shared extends Watcher {
  readonly terms: Terms;
  readonly subsumption: Subsumption;
  readonly maxDepth: number;
  readonly tally: Tally;
}

/** Other demands, which may subsume those of a relation. */
export interface Covering {
  subsumes(demand: Sequent): boolean;
  /** The same for a row, or nothing if that cannot be told without making a term of it. */
  subsumesRow(row: Int32Array): boolean | undefined;
}

/**
 * The facts of one predicate, numbered in order of arrival, none subsumed by an earlier one.
 *
 * A ground fact with nothing in its context is a *row* of the table. Any other is a gap there,
 * and a sequent in the index. A fact that a later one subsumes is dead, but keeps its reason.
 */
export class Relation extends Sequence {
  readonly table: Table;
  count = 0;
  live = 0;
  /** How many live facts rest on constraints. */
  conditional = 0;
  /** Joins pause when `live` gets here. */
  wanted = 2 ** 30;
  /** For each fact, `stride` integers: the number of its rule and then of its premises, or none. See provenance.ts. */
  reasons: Int32Array = new Int32Array(8);
  stride = 0;
  readonly covers: Covering[] = [];
  private readonly sequents: (Sequent | undefined)[] = [];
  /** The live sequents; nothing while every fact is a row. */
  private index: TermIndex | undefined;
  private hasMostGeneral = false;
  private readonly dead = new Set<number>();
  private readonly subsumed = new Map<number, number[]>();
  /** The facts that were let in because subsumption gave up. */
  private readonly doubtful: number[] = [];

  constructor(
    private readonly shared: Shared,
    number: number,
    readonly head: Sym,
    readonly arity: number,
    readonly predicate: Predicate,
    /** If it is to have no other facts than these, it has their very table, which outlives the search. */
    readonly given?: Units,
    varying?: number,
  ) {
    super(shared, number);
    this.table = given?.table ?? new Table(shared.terms, arity, predicate.kind === "demand", varying);
  }

  /** Takes in the rows that its `given` table has gained. */
  catchUp(): void {
    const added = this.table.count - this.count;
    if (added > 0) this.arrive(this.count);
    this.count += added;
    this.live += added;
    this.shared.tally.kept += added;
  }

  /** Whether every fact so far is a row. Then none is dead either. */
  get hasOnlyRows(): boolean {
    return this.table.gaps === 0;
  }

  /** Whether it has the fact whose arguments are distinct variables, after which no other can be new. */
  get isFull(): boolean {
    return this.hasMostGeneral || (this.arity === 0 && this.table.count > this.table.gaps);
  }

  isLive(number: number): boolean {
    return this.dead.size === 0 || !this.dead.has(number);
  }

  weightOf(number: number): number {
    const { terms } = this.shared;
    const stored = this.sequents[number];
    if (stored)
      return weightOf(terms, stored.atom) + weightOf(terms, stored.used) + weightOf(terms, stored.constraints);
    let weight = 0;
    for (let i = 0; i < this.arity; i++) weight += terms.depth(this.table.cells[number * this.arity + i] as Term);
    return weight;
  }

  /** The facts that a fact subsumed when it came, and those that they had. */
  subsumedBy(number: number): number[] {
    const found = [...(this.subsumed.get(number) ?? [])];
    for (const other of found) for (const next of this.subsumed.get(other) ?? []) found.push(next);
    return found;
  }

  fact(number: number): Sequent {
    const stored = number < this.sequents.length ? this.sequents[number] : undefined;
    return stored ?? this.ofRow(this.table.cells, number * this.arity);
  }

  private ofRow(cells: Int32Array, from: number): Sequent {
    const { terms } = this.shared;
    for (let i = 0; i < this.arity; i++) terms.push(cells[from + i] as Term);
    return sequent(terms, terms.build(this.head, this.arity), 0);
  }

  /** The live facts that may unify with `atom`: all, or those whose ranks are below `limit`. */
  candidates(atom: Term, limit?: number): number[] {
    const found: number[] = [];
    if (limit === 0) return found;
    const ranks = limit === undefined ? undefined : this.ranks;
    const end = ranks ? this.end : (limit ?? this.count);
    this.table.candidates(this.shared.terms, atom, end, found);
    if (!this.index && !ranks) return found;
    this.index?.unifiable(atom, end, found);
    const isWanted = (number: number): boolean =>
      number < end && (!ranks || ranks[number] < (limit as number)) && this.isLive(number);
    return found.length === 0 ? found : found.filter(isWanted);
  }

  /** Adds the fact in `table.row` and returns its number, or -1 if it adds nothing. */
  admitRow(): number {
    const { table } = this;
    if (table.has()) {
      this.shared.tally.forwardSubsumed++;
      return -1;
    }
    return this.admitNewRow();
  }

  /** The same, for a row that is known not to be in the table. */
  admitNewRow(): number {
    const { covers, table, shared } = this;
    let isSurelyNew = this.hasOnlyRows && shared.maxDepth === Number.POSITIVE_INFINITY;
    for (let i = 0; i < covers.length; i++) {
      const isCovered = covers[i].subsumesRow(table.row);
      if (isCovered) {
        shared.tally.forwardSubsumed++;
        return -1;
      }
      isSurelyNew &&= isCovered === false;
    }
    return isSurelyNew ? this.keep(table.add()) : this.admit(this.ofRow(table.row, 0));
  }

  /** Adds a fact, removes those that it subsumes, and returns its number; or -1 if it adds nothing. */
  admit(fact: Sequent): number {
    const { terms, tally, maxDepth, subsumption } = this.shared;
    const { abandoned } = subsumption;
    if (this.subsumes(fact) || this.isCovered(fact)) {
      tally.forwardSubsumed++;
      return -1;
    }
    // The atom and the sets are not themselves terms of LF.
    if (Math.max(terms.depth(fact.atom) - 1, terms.depth(fact.used) - 2) > maxDepth) {
      tally.tooDeep++;
      return -1;
    }
    if (subsumption.abandoned > abandoned) this.doubtful.push(this.count);
    return this.replace(this.instancesOf(fact), fact);
  }

  /** Tries again to subsume the facts on which subsumption gave up. It yields after each. */
  *reconsider(): Generator<void, void, void> {
    const { subsumption } = this.shared;
    for (const number of this.doubtful.splice(0)) {
      const { abandoned } = subsumption;
      if (!this.isLive(number) || !this.sequents[number]) continue;
      if (this.subsumes(this.fact(number), number)) this.remove(number);
      else if (subsumption.abandoned > abandoned) this.doubtful.push(number);
      yield;
    }
  }

  private remove(number: number): void {
    const { terms, tally } = this.shared;
    const fact = this.sequents[number];
    if (fact) this.index?.delete(number);
    if (fact && fact.constraints !== terms.emptySet) this.conditional--;
    this.dead.add(number);
    this.live--;
    tally.backwardSubsumed++;
  }

  /** Adds a fact that is known to be new, and to subsume just the facts `replaced`. */
  replace(replaced: number[], fact: Sequent): number {
    const { terms } = this.shared;
    const { emptySet } = terms;
    if (this.given) throw new Error("a search may not add to a table of the theory");
    for (const number of replaced) this.remove(number);
    if (replaced.length > 0) this.subsumed.set(this.table.count, replaced);
    const isBare = fact.used === emptySet && fact.constraints === emptySet;
    if (isBare && !terms.has(fact.atom, VARIABLES)) {
      this.load(fact.atom);
      return this.keep(this.table.add());
    }
    const number = this.table.addGap();
    while (this.sequents.length < number) this.sequents.push(undefined);
    this.sequents.push(fact);
    if (!this.index) this.shared.tally.mixed++;
    this.index ??= new TermIndex(terms);
    this.index.add(number, fact.atom);
    if (fact.constraints !== emptySet) this.conditional++;
    if (isBare && fact.variables === this.arity && terms.depth(fact.atom) <= 2) this.hasMostGeneral = true;
    return this.keep(number);
  }

  private keep(number: number): number {
    if ((number + 1) * this.stride > this.reasons.length)
      this.reasons = grown(this.reasons, (number + 1) * this.stride);
    this.arrive(number);
    this.count++;
    this.live++;
    this.shared.tally.kept++;
    return number;
  }

  private load(atom: Term): void {
    for (let i = 0; i < this.arity; i++) this.table.row[i] = this.shared.terms.arg(atom, i);
  }

  /** Forward subsumption, by any fact but the one numbered `self`. */
  subsumes(fact: Sequent, self = -1): boolean {
    const { terms, subsumption } = this.shared;
    if (!terms.has(fact.atom, VARIABLES)) {
      this.load(fact.atom);
      if (this.table.has()) return true;
    }
    const subsumes = (number: number): boolean =>
      number !== self && subsumption.subsumes(this.sequents[number] as Sequent, fact);
    return this.index?.someGeneralisation(fact.atom, subsumes) ?? false;
  }

  private isCovered(fact: Sequent): boolean {
    return this.covers.length > 0 && this.covers.some((cover) => cover.subsumes(fact));
  }

  /** Backward subsumption. */
  private instancesOf(fact: Sequent): number[] {
    const { terms, subsumption } = this.shared;
    const candidates = this.index?.instances(fact.atom) ?? [];
    if (fact.used === terms.emptySet && fact.variables > 0) {
      this.table.candidates(terms, fact.atom, this.table.count, candidates);
    }
    return candidates.filter((number) => subsumption.subsumes(fact, this.fact(number)) && this.isLive(number));
  }
}
