import { type Constant, familyOf, type Goal } from "../src/lf/expr.js";
import type { Signature } from "../src/lf/signature.js";
import { Terms } from "../src/terms/terms.js";
import { Compilation, compile, Groundwork } from "./compile.js";
import { signedSubformulas, withAtomicGoal } from "./subformulas.js";
import { Database } from "./units.js";

/** Terms beyond this many words cost too much to copy for each search, so searches share them. */
const MOST_COPIED = 2 ** 16;

/** What has been compiled so far. */
interface Kept {
  readonly database: Database;
  /** The size of the terms after the first compilation, but for the words of tables. */
  settled: number;
  /** The `revision` of the signature that `families` are for. */
  revision: number;
  readonly families: Map<Constant, Groundwork>;
}

/**
 * Compiles the goals of a signature. All share its tables and their indexes. Atomic goals in one family also share the
 * work that does not depend on their arguments, and get the rules that they would have got alone.
 */
export class Compiler {
  private kept: Kept | undefined;

  constructor(readonly signature: Signature) {}

  /** Gives `stages` the compilation of `goal`, and then returns terms that a search may add to, with tables on them. */
  compile<T>(goal: Goal, stages: (compilation: Compilation) => T): T & { terms: Terms; database: Database } {
    const result = this.keeping(({ database, families }) => {
      const family = familyOf(goal.type) as Constant;
      if (goal.type.tag === "pi" || family.primitive) return stages(compile(database, goal));
      const groundwork =
        families.get(family) ?? new Groundwork(database.terms, signedSubformulas(database, undefined, [family]));
      families.set(family, groundwork);
      return stages(new Compilation(groundwork, withAtomicGoal(database, groundwork.subformulas, goal)));
    });
    const kept = (this.kept as Kept).database;
    const database = kept.terms.size > MOST_COPIED ? kept : new Database(kept.terms.copy(), this.signature);
    return { ...result, terms: database.terms, database };
  }

  /** Lets `work` use the tables, and add to their terms. */
  withDatabase<T>(work: (database: Database) => T): T {
    return this.keeping(({ database }) => work(database));
  }

  /** For one who will go on adding to the terms: the tables that are kept, unless new ones cost little. */
  database(): Database {
    const { signature } = this;
    return this.withDatabase((kept) =>
      kept.terms.size > MOST_COPIED ? kept : new Database(new Terms(signature.size), signature),
    );
  }

  private keeping<T>(work: (kept: Kept) => T): T {
    const { signature } = this;
    const { revision } = signature;
    let { kept } = this;
    if (!kept || isStale(kept)) {
      kept = {
        database: new Database(new Terms(signature.size), signature),
        settled: 0,
        revision,
        families: new Map(),
      };
    }
    if (kept.revision !== revision) kept.families.clear();
    kept.revision = revision;
    // Nothing is kept of a compilation that fails.
    this.kept = undefined;
    const result = work(kept);
    kept.settled ||= kept.database.terms.size - kept.database.words;
    this.kept = kept;
    return result;
  }
}

/**
 * Whether the terms are mostly what searches have left behind, or most constants are too young to have fixed places in
 * them. Either has cost about as much as making the tables again will.
 */
function isStale({ database: { terms, signature, words }, settled }: Kept): boolean {
  return terms.size > 2 * (settled + words) + MOST_COPIED || signature.size > 2 * terms.constants;
}
