import { grouped } from "../../syntax/counts.js";
import type { Limits, Stats } from "../options.js";
import type { AnyEngine } from "./engines.js";
import { Pacer } from "./pacer.js";
import { enough, outOfMemory, overdue, type Stop, stopFor } from "./stop.js";

/** Units of work between two looks at the limits. It is fixed, so that a search is the same on every machine. */
const SLICE = 2000;

/** The units of work that a numeric `S` in `%querytabled N S` buys: about a second's. */
export const STAGE_BUDGET = 1_000_000;
/** Answers are charged to it as well, so that it buys at most 300 of them, or 100,000 symbols. */
const ANSWER_COST = STAGE_BUDGET / 300;
const SYMBOL_COST = STAGE_BUDGET / 100_000;

/** A search that nests its goals no deeper than this is finite, however long it takes. */
const VERY_DEEP = 1000;

export interface Plan extends Limits {
  /** Whether one answer without constraints ends the search. */
  readonly firstProof?: boolean;
  /** Whether `STAGE_BUDGET` applies. */
  readonly staged?: boolean;
}

/** Runs any engine in slices, and owns every limit on it. */
export class Driver<E extends AnyEngine = AnyEngine> {
  /** Absent before the first step, and if a limit was hit while the rules were compiled. */
  engine: E | undefined;
  /** Whether the search ran to its end. */
  ended = false;
  stop: Stop | undefined;
  private readonly pacer = new Pacer();
  private started: number | undefined;
  private compileMs = 0;
  private searchMs = 0;
  private charged = { answers: 0, work: 0 };
  private deepest = VERY_DEEP;
  /** For `onRound`: the counters after the latest step, if the engine has rounds. */
  private latest: Stats | undefined;

  constructor(
    private readonly compile: () => E,
    private readonly plan: Plan,
  ) {}

  get running(): boolean {
    return !this.ended && !this.stop;
  }

  /** Runs until the search is over, or until the engine has found more than `found` answers. */
  async run(found = Number.POSITIVE_INFINITY): Promise<void> {
    while (this.running && (this.engine?.found ?? 0) <= found) {
      this.step(found < Number.POSITIVE_INFINITY);
      if (this.plan.onRound) this.watchRounds(this.plan.onRound);
      if (!this.running || this.pacer.due) {
        this.plan.onProgress?.({ count: this.engine?.count ?? 0, stats: this.stats() });
        if (this.running) await this.breathe();
      }
    }
  }

  stats(): Stats {
    const round = (ms: number): number => Math.round(ms * 10) / 10;
    return {
      ms: round(this.compileMs + this.searchMs),
      facts: 0,
      ...this.engine?.stats(),
      compileMs: round(this.compileMs),
      searchMs: round(this.searchMs),
    };
  }

  /** Saturation can pause after each inference, so a round's last pause shows all that the round derived. */
  private watchRounds(onRound: (stats: Stats) => void): void {
    const stats = this.stats();
    if (stats.rounds === undefined) return;
    if (this.latest && this.latest.rounds < stats.rounds) onRound(this.latest);
    if (!this.running) onRound(stats);
    this.latest = stats;
  }

  /** Lets signals arrive, and looks at memory, which costs too much to do after every slice. */
  private async breathe(): Promise<void> {
    const { maxMemory, exceedsMemory } = this.plan;
    if (maxMemory !== undefined && exceedsMemory?.(maxMemory)) this.stop = outOfMemory(maxMemory);
    await this.pacer.pause();
  }

  private step(oneAnswer: boolean): void {
    const before = performance.now();
    this.started ??= before;
    this.stop = overdue(this.plan, before - this.started) ?? this.impatience(before - this.started);
    if (this.stop) return;
    const { engine } = this;
    try {
      if (engine) this.advance(engine, oneAnswer);
      else this.engine = this.compile();
    } catch (error) {
      this.stop = stopFor(error);
    }
    if (engine) this.searchMs += performance.now() - before;
    else this.compileMs += performance.now() - before;
  }

  private advance(engine: E, oneAnswer: boolean): void {
    const { maxAnswers = Number.POSITIVE_INFINITY, maxFacts = Number.POSITIVE_INFINITY } = this.plan;
    const { firstProof, staged } = this.plan;
    if (maxAnswers > 0) {
      const wanted = oneAnswer || staged || firstProof ? Math.min(maxAnswers, engine.count + 1) : maxAnswers;
      // A fact costs about a unit or more, so short slices near the limit keep the overshoot small.
      const work = this.latest ? 0 : Math.max(1, Math.min(SLICE, maxFacts - engine.facts));
      this.ended = engine.advance(work, wanted) || (firstProof === true && engine.unconditional > 0);
      // An engine may find several answers in its last step; more than were asked for are not a complete list.
      if (engine.count > maxAnswers) this.ended = false;
    }
    if (this.ended) return;
    if (engine.count >= maxAnswers) this.stop = enough("answers", maxAnswers);
    else if (engine.facts > maxFacts) this.stop = enough("facts", maxFacts);
    else if (staged && engine.spent + this.costOfAnswers(engine) >= STAGE_BUDGET) {
      this.stop = { limit: "stages", message: "the work that a numeric stage bound buys is done" };
    }
  }

  private costOfAnswers(engine: E): number {
    const { charged } = this;
    for (; charged.answers < engine.found; charged.answers++) {
      if (engine.isLive(charged.answers)) charged.work += ANSWER_COST + SYMBOL_COST * engine.sizeOf(charged.answers);
    }
    return charged.work;
  }

  private impatience(elapsedMs: number): Stop | undefined {
    const { patience } = this.plan;
    const deepest = this.engine?.deepest ?? 0;
    if (deepest <= this.deepest) return undefined;
    this.deepest = deepest;
    if (patience === undefined || elapsedMs < patience * 1000) return undefined;
    return {
      limit: "patience",
      message: `after ${patience} s, goals nest ${grouped(deepest)} deep and still go deeper`,
    };
  }
}
