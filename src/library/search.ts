import { Answer, type Origin } from "./answer.js";
import { Driver, type Plan } from "./driver.js";
import { type AnyEngine, compiler } from "./engines.js";
import { UsageError } from "./errors.js";
import { type EngineName, type SearchOptions, validate } from "./options.js";
import { engineFor, missOf, planFor, type Query } from "./query.js";
import { liveAnswers, outcomeOf, type Result, verdictOf, wasCutShort } from "./result.js";
import type { Theory } from "./theory.js";

/** The search for one query. It works only while it is awaited, so leaving a loop over it pauses it. */
export class Search implements AsyncIterable<Answer> {
  readonly query: Query;
  readonly engine: EngineName;
  readonly #theory: Theory;
  readonly #options: SearchOptions;
  readonly #plan: Plan;
  readonly #driver: Driver<AnyEngine>;
  readonly #size: number;

  /** @internal */
  constructor(theory: Theory, query: Query, options: SearchOptions) {
    validate(options);
    this.query = query;
    this.engine = engineFor(query, options);
    this.#theory = theory;
    this.#options = { ...options, proofs: options.proofs ?? query.proofName !== undefined };
    this.#plan = planFor(query, options);
    this.#size = theory.signature.constants.length;
    this.#driver = new Driver(compiler(this.engine, theory.signature, query.question.goal, this.#options), this.#plan);
  }

  /** The answers as they are found. Under saturation and tabling, a later one may generalise an earlier one. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Answer, void> {
    const driver = this.#driver;
    const aborted = (): boolean => this.#options.signal?.aborted ?? false;
    let next = 0;
    for (await this.#run(next); driver.running && !aborted(); await this.#run(++next)) {
      if (driver.engine?.isLive(next)) yield this.#answer(next);
    }
    for (const index of liveAnswers(driver.engine, this.#plan.maxAnswers)) {
      if (aborted()) return;
      if (index >= next) yield this.#answer(index);
    }
  }

  /** Runs the search until it ends or meets a limit. An aborted search has a result too. */
  async result(): Promise<Result> {
    await this.#run();
    const { engine, stop } = this.#driver;
    const { directive, question } = this.query;
    const { maxAnswers = Number.POSITIVE_INFINITY } = this.#plan;
    const count = Math.min(engine?.count ?? 0, maxAnswers);
    const outcome = outcomeOf(this.#driver, question.goal.variables.length === 0 && (engine?.unconditional ?? 0) > 0);
    const cappedByCaller = stop?.limit === "answers" && maxAnswers === this.#options.maxAnswers;
    const answer = (index: number): Answer => this.#answer(index);
    return {
      ...outcome,
      engine: this.engine,
      verdict: verdictOf(engine, outcome),
      count,
      miss: missOf(directive, this.engine, count, !wasCutShort(outcome) && !cappedByCaller),
      state: engine,
      *answers(): IterableIterator<Answer> {
        for (const index of liveAnswers(engine, maxAnswers)) yield answer(index);
      },
      table: () => engine?.table?.() ?? [],
    };
  }

  /** Engines compile clauses as they meet them, so a search must not see its signature grow. */
  #run(found?: number): Promise<void> {
    const { engine, running } = this.#driver;
    if (running && engine && this.#theory.signature.constants.length !== this.#size) {
      throw new UsageError("the theory has grown since this search began; ask the query again");
    }
    return this.#driver.run(found);
  }

  #answer(index: number): Answer {
    const { proofs, explicit } = this.#options;
    const origin: Origin = { theory: this.#theory, question: this.query.question, proofs, explicit };
    return new Answer(origin, this.#driver.engine as AnyEngine, index);
  }
}
