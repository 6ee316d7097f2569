import type { Constant, Goal } from "../src/lf/expr.js";
import { constantSym } from "../src/terms/erase.js";
import type { Sym } from "../src/terms/symbol.js";
import type { Terms } from "../src/terms/terms.js";
import { Connections } from "./axioms.js";
import { boundedFamilies } from "./bounded.js";
import type { Modes } from "./magic/modes.js";
import { Relevance } from "./magic/relevance.js";
import type { Rewrite } from "./magic/rewrite.js";
import { type Clause, type Subformulas, signedSubformulas } from "./subformulas.js";
import type { Database } from "./units.js";

/** What is known of some live clauses, whatever the goal. */
export interface Selection {
  readonly clauses: ReadonlyMap<Sym, readonly Clause[]>;
  readonly relevance: Relevance;
  readonly bounded: ReadonlyMap<Sym, ReadonlySet<Sym>>;
  /** Those made so far, by their goals' inputs and their settings. */
  readonly modes: Map<string, Modes>;
  readonly rewrites: Map<string, Rewrite[]>;
}

const MOST_SELECTIONS = 64;

/** The work on some subformulas that several goals can share. */
export class Groundwork {
  readonly connections: Connections;
  private readonly selections = new Map<string, Selection>();

  constructor(
    readonly terms: Terms,
    readonly subformulas: Subformulas,
  ) {
    this.connections = new Connections(terms, subformulas);
  }

  select(goal: Clause | undefined, families: readonly Sym[]): Selection {
    const { terms, subformulas } = this;
    const live = this.connections.liveClauses(goal, families);
    const key = [...subformulas.clauses.values()].map((own) => own.map((clause) => +live.has(clause))).join();
    let selection = this.selections.get(key);
    if (!selection) {
      const clauses = new Map(
        [...subformulas.clauses].map(([family, own]) => [family, own.filter((clause) => live.has(clause))]),
      );
      const relevance = new Relevance(terms, clauses);
      selection = {
        clauses,
        relevance,
        bounded: boundedFamilies(terms, clauses, relevance, subformulas.inners),
        modes: new Map(),
        rewrites: new Map(),
      };
      if (this.selections.size === MOST_SELECTIONS) this.selections.clear();
      this.selections.set(key, selection);
    }
    return selection;
  }
}

/** Compiles for a goal, or, without one, for all the facts of some families. */
export function compile(database: Database, goal: Goal | undefined, families: readonly Constant[] = []): Compilation {
  const subformulas = signedSubformulas(database, goal, families);
  return new Compilation(new Groundwork(database.terms, subformulas), subformulas, families);
}

/** The clauses that are live for one goal, or for some families. pipeline.ts makes programs of them. */
export class Compilation {
  readonly terms: Terms;
  readonly connections: Connections;
  readonly selection: Selection;

  /** `subformulas` are those of `groundwork`, but for their goal. */
  constructor(
    groundwork: Groundwork,
    readonly subformulas: Subformulas,
    families: readonly Constant[] = [],
  ) {
    this.terms = groundwork.terms;
    this.connections = groundwork.connections;
    this.selection = groundwork.select(subformulas.goal, families.map(constantSym));
  }
}
