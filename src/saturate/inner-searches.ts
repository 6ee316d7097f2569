import { canonical } from "../terms/binders.js";
import { variablesOf } from "../terms/inspect.js";
import type { Sym } from "../terms/symbol.js";
import type { Term, Terms } from "../terms/terms.js";
import type { InverseEngine } from "./engine.js";

/** Makes the searches for inner goals. */
export interface Searcher {
  /** For an atom whose variables are numbered by first occurrence. */
  search(atom: Term): InverseEngine;
  /** Whether the facts of a family may well be a table: each rule gives values to all its variables. */
  isTabular(family: Sym): boolean;
}

/** Some answers of a search, each with a value for each of the `columns`, which are made of the asker's variables. */
export interface Answers {
  readonly engine: InverseEngine;
  readonly columns: readonly Term[];
  readonly numbers: readonly number[];
}

/** The search for all the facts of a family, and the work that it is owed. */
interface Whole {
  engine: InverseEngine | undefined;
  state: "waiting" | "complete" | "useless";
  credit: number;
}

/** The work of compiling a goal and setting up its search. */
const START = 300;

/**
 * Searches for inner goals. One at a time they are directed by their inputs, which `not (member X L)` needs. But
 * `not (live F)` for a million functions needs all of `live`, once. So the search for a whole family gets as much work as
 * its single goals have had, and serves all the rest if it ends. That costs at most twice the better of the two.
 */
export class InnerSearches {
  spent = 0;
  /** How many searches it has started. */
  started = 0;
  private limit = 0;
  private readonly wholes = new Map<Searcher, Map<Sym, Whole>>();
  private readonly kept = new Set<InverseEngine>();

  constructor(private readonly terms: Terms) {}

  /** Those of the searches that it keeps. An engine's own count has the oracle's in it, and so is of no use here. */
  get facts(): number {
    let facts = 0;
    for (const { saturation } of this.kept) facts += saturation.store.tally.kept;
    return facts;
  }

  /** The latest of the searches under way that have done so much `work`. */
  innermost(work: number): InverseEngine | undefined {
    // Nothing waits for the search for a whole family.
    const wholes = [...this.wholes.values()].flatMap((own) => Array.from(own.values(), ({ engine }) => engine));
    return [...this.kept].findLast((engine) => engine.spent >= work && !wholes.includes(engine));
  }

  /** Runs `step` with so much `work` allowed. An inner search may come back here for a goal of its own. */
  within<State, T>(work: number, state: State, step: (state: State) => T): T {
    const outer = this.limit;
    this.limit = this.spent + Math.max(1, work);
    const result = step(state);
    this.limit = outer;
    return result;
  }

  /** Counts some work, and says whether to pause. */
  charge(work: number): boolean {
    this.spent += work;
    return this.spent >= this.limit;
  }

  /** The candidates for the answers to `goal`, from a search that has ended, or has a proof if `one` is enough. */
  *answersTo(searcher: Searcher, goal: Term, one: boolean): Generator<void, Answers, void> {
    const { terms } = this;
    const whole = this.wholeFor(searcher, terms.head(goal));
    const fromWhole = (engine: InverseEngine): Answers => {
      const columns = terms.args(goal);
      return { engine, columns, numbers: engine.answers.candidates(terms.app(engine.answers.head, columns)) };
    };
    if (whole.state === "complete" && whole.engine) return fromWhole(whole.engine);

    const engine = this.start(searcher, canonical(terms, goal));
    let work = START;
    for (let hasEnded = false; !hasEnded && !(one && engine.unconditional > 0); ) {
      const { spent } = this;
      hasEnded = this.advance(engine, one ? engine.count + 1 : Number.POSITIVE_INFINITY);
      work += this.spent - spent;
      if (this.charge(0)) yield;
    }
    this.kept.delete(engine);
    // The first goal may be the only one.
    whole.credit = Math.max(0, whole.credit + work);
    yield* this.catchUp(searcher, whole, goal);
    const columns = Array.from(variablesOf(terms, goal), (variable) => terms.variable(variable));
    const numbers = Array.from({ length: engine.found }, (_, i) => i).filter((i) => engine.isLive(i));
    return { engine, columns, numbers };
  }

  private wholeFor(searcher: Searcher, family: Sym): Whole {
    const wholes = this.wholes.get(searcher) ?? new Map<Sym, Whole>();
    let whole = wholes.get(family);
    if (!whole) {
      const state = searcher.isTabular(family) ? "waiting" : "useless";
      whole = { engine: undefined, state, credit: Number.NEGATIVE_INFINITY };
      this.wholes.set(searcher, wholes.set(family, whole));
    }
    return whole;
  }

  private *catchUp(searcher: Searcher, whole: Whole, goal: Term): Generator<void, void, void> {
    const { terms } = this;
    while (whole.state === "waiting" && whole.credit > 0) {
      const columns = terms.args(goal).map((_, i) => terms.variable(i));
      whole.engine ??= this.start(searcher, terms.app(terms.head(goal), columns));
      const { engine } = whole;
      const { spent } = this;
      if (this.advance(engine, Number.POSITIVE_INFINITY, whole.credit)) {
        whole.state = engine.cutOffs.length === 0 && engine.answers.hasOnlyRows ? "complete" : "useless";
        if (whole.state === "useless" && this.kept.delete(engine)) whole.engine = undefined;
      }
      whole.credit -= this.spent - spent;
      if (this.charge(0)) yield;
    }
  }

  private start(searcher: Searcher, atom: Term): InverseEngine {
    const engine = searcher.search(atom);
    this.started++;
    this.spent += START;
    this.kept.add(engine);
    return engine;
  }

  /** The engine's work includes what it has asked of us, which is counted only once. */
  private advance(engine: InverseEngine, wanted: number, most = Number.POSITIVE_INFINITY): boolean {
    const [ours, theirs] = [this.spent, engine.spent];
    const hasEnded = engine.advance(Math.max(1, Math.min(most, this.limit - ours)), wanted);
    this.spent = Math.max(this.spent, ours + Math.max(1, engine.spent - theirs));
    return hasEnded;
  }
}
