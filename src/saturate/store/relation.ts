import { type Sequent, type Subsumption, sequent } from "../../../indexing/subsumption.js";
import { Table } from "../../../indexing/table.js";
import { TermIndex } from "../../../indexing/term-index.js";
import type { Predicate } from "../../../rules/rule.js";
import { grown } from "../../terms/ints.js";
import type { Sym } from "../../terms/symbol.js";
import { PARAMETERS, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { LARGE_CONTEXT } from "../../terms/thresholds.js";
import type { Cover } from "../cover.js";

/** What the relations of one saturation have in common. */
export interface Shared {
  readonly terms: Terms;
  readonly subsumption: Subsumption;
  readonly maxDepth: number;
  readonly tally: Tally;
  /** Told of a relation when it gets its first fact beyond `end`. */
  noteGrown(relation: Relation): void;
}

export class Tally {
  /** Units of work. */
  spent = 0;
  kept = 0;
  forwardSubsumed = 0;
  backwardSubsumed = 0;
  tooDeep = 0;
  unifications = 0;
  failedUnifications = 0;
}

/**
 * The facts of one predicate, numbered in order of arrival, none subsumed by an earlier one.
 *
 * A *plain* fact, ground and with nothing in its context, is a row of the table. Any other is a gap there,
 * and a sequent in the index. A fact that a later one subsumes is dead, but keeps its reason.
 */
export class Relation {
  readonly table: Table;
  /** Facts below `old` have been through the rules, those below `now` are going, and the round ends at `end`. */
  old = 0;
  now = 0;
  end = 0;
  live = 0;
  /** How many live facts rest on constraints. */
  conditional = 0;
  /** Joins pause when `live` gets here. */
  wanted = 2 ** 30;
  /** For each fact, `stride` integers: the number of its rule and then of its premises. See `Store.reasonFor`. */
  reasons: Int32Array = new Int32Array(8);
  stride = 2;
  readonly covers: Cover[] = [];
  private readonly sequents: (Sequent | undefined)[] = [];
  /** The live sequents; nothing while every fact is plain. */
  private index: TermIndex | undefined;
  private hasMostGeneral = false;
  private readonly dead = new Set<number>();
  private readonly subsumed = new Map<number, number[]>();

  constructor(
    private readonly shared: Shared,
    readonly number: number,
    readonly head: Sym,
    readonly arity: number,
    readonly predicate: Predicate,
  ) {
    this.table = new Table(shared.terms, arity, predicate.kind === "demand");
  }

  /** Whether every fact so far is plain. Then none is dead either. */
  get isPlain(): boolean {
    return this.table.gaps === 0;
  }

  /** Whether it has the fact whose arguments are distinct variables, after which no other can be new. */
  get isFull(): boolean {
    return this.hasMostGeneral || (this.arity === 0 && this.table.count > this.table.gaps);
  }

  isLive(number: number): boolean {
    return this.dead.size === 0 || !this.dead.has(number);
  }

  /** The facts that a fact subsumed when it came, and those that they had. */
  subsumedBy(number: number): number[] {
    const found = [...(this.subsumed.get(number) ?? [])];
    for (const other of found) for (const next of this.subsumed.get(other) ?? []) found.push(next);
    return found;
  }

  fact(number: number): Sequent {
    const stored = number < this.sequents.length ? this.sequents[number] : undefined;
    return stored ?? this.plain(this.table.cells, number * this.arity);
  }

  private plain(cells: Int32Array, from: number): Sequent {
    const { terms } = this.shared;
    for (let i = 0; i < this.arity; i++) terms.push(cells[from + i] as Term);
    return sequent(terms, terms.build(this.head, this.arity), 0);
  }

  /** The live facts below `limit` that may unify with `atom`. */
  candidates(atom: Term, limit: number): number[] {
    const found: number[] = [];
    if (limit === 0) return found;
    this.table.candidates(atom, limit, found);
    if (!this.index) return found;
    this.index.unifiable(atom, limit, found);
    return found.length === 0 ? found : found.filter((number) => number < limit && this.isLive(number));
  }

  /** Adds the plain fact in `table.row` and returns its number, or -1 if it adds nothing. */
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
    if (
      !this.isPlain ||
      this.shared.maxDepth < Number.POSITIVE_INFINITY ||
      (this.covers.length > 0 && this.mayBeCovered())
    ) {
      return this.admit(this.plain(this.table.row, 0));
    }
    return this.keep(this.table.add());
  }

  private mayBeCovered(): boolean {
    return this.covers.some(({ isActive }) => isActive);
  }

  /** Adds a fact, removes those that it subsumes, and returns its number; or -1 if it adds nothing. */
  admit(fact: Sequent): number {
    const { terms, tally, maxDepth } = this.shared;
    if (this.subsumes(fact) || this.isCovered(fact)) {
      tally.forwardSubsumed++;
      return -1;
    }
    // The atom and the sets are not themselves terms of LF.
    if (Math.max(terms.depth(fact.atom) - 1, terms.depth(fact.used) - 2, terms.depth(fact.available) - 2) > maxDepth) {
      tally.tooDeep++;
      return -1;
    }
    return this.replace(this.instancesOf(fact), fact);
  }

  /** Adds a fact that is known to be new, and to subsume just the facts `replaced`. */
  replace(replaced: number[], fact: Sequent): number {
    const { terms, tally } = this.shared;
    const { emptySet } = terms;
    for (const number of replaced) {
      const other = this.sequents[number];
      if (other) this.index?.delete(number);
      if (other && other.constraints !== emptySet) this.conditional--;
      this.dead.add(number);
      this.live--;
      tally.backwardSubsumed++;
    }
    if (replaced.length > 0) this.subsumed.set(this.table.count, replaced);
    const isBare = fact.used === emptySet && fact.available === emptySet && fact.constraints === emptySet;
    if (isBare && !terms.has(fact.atom, VARIABLES | PARAMETERS)) {
      this.load(fact.atom);
      return this.keep(this.table.add());
    }
    const number = this.table.addGap();
    while (this.sequents.length < number) this.sequents.push(undefined);
    this.sequents.push(fact);
    this.index ??= new TermIndex(terms);
    const isLarge = Math.max(terms.arity(fact.available), terms.arity(fact.used)) >= LARGE_CONTEXT;
    this.index.add(number, isLarge ? this.index.renumbered(fact.atom) : fact.atom);
    if (fact.constraints !== emptySet) this.conditional++;
    if (isBare && fact.variables === this.arity && fact.parameters === 0 && terms.depth(fact.atom) <= 2)
      this.hasMostGeneral = true;
    return this.keep(number);
  }

  private keep(number: number): number {
    if ((number + 1) * this.stride > this.reasons.length)
      this.reasons = grown(this.reasons, (number + 1) * this.stride);
    if (number === this.end) this.shared.noteGrown(this);
    this.live++;
    this.shared.tally.kept++;
    return number;
  }

  private load(atom: Term): void {
    for (let i = 0; i < this.arity; i++) this.table.row[i] = this.shared.terms.arg(atom, i);
  }

  /** Forward subsumption. */
  subsumes(fact: Sequent): boolean {
    const { terms, subsumption } = this.shared;
    if (fact.available === terms.emptySet && !terms.has(fact.atom, VARIABLES | PARAMETERS)) {
      this.load(fact.atom);
      if (this.table.has()) return true;
    }
    const subsumes = (number: number): boolean => subsumption.subsumes(this.sequents[number] as Sequent, fact);
    return this.index?.someGeneralisation(fact.atom, subsumes) ?? false;
  }

  private isCovered(fact: Sequent): boolean {
    return this.covers.length > 0 && this.covers.some((cover) => cover.subsumes(fact));
  }

  /** Backward subsumption. */
  private instancesOf(fact: Sequent): number[] {
    const { terms, subsumption } = this.shared;
    const candidates = this.index?.instances(fact.atom) ?? [];
    if (fact.used === terms.emptySet && (fact.variables > 0 || fact.available !== terms.emptySet)) {
      this.table.candidates(fact.atom, this.table.count, candidates);
    }
    // Contexts can grow for ever, so a stronger demand may not keep putting off one whose turn has come.
    const spared = fact.available === terms.emptySet ? this.old : this.end;
    return candidates.filter(
      (number) =>
        (number < this.old || number >= spared) && subsumption.subsumes(fact, this.fact(number)) && this.isLive(number),
    );
  }
}
