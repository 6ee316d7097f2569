import { analyzeSearch } from "../../saturate/analysis.js";
import { Profile } from "../../search/profile.js";
import type { Diagnostic } from "../../syntax/source.js";
import { diagnosis } from "../diagnosis/diagnosis.js";
import { UsageError } from "../errors.js";
import { type EngineName, type SearchOptions, validate } from "../options.js";
import { Answer, type Origin } from "../results/answer.js";
import { divisionWarnings } from "../results/divisions.js";
import { quickLines } from "../results/lines.js";
import { liveAnswers, outcomeOf, type Result, verdictOf, wasCutShort } from "../results/result.js";
import { engineFor, missOf, planFor, type Query, withPreferences } from "../source/query.js";
import { szsStatus } from "../source/tptp.js";
import type { TheoryState } from "../theory-state.js";
import { Driver, type Plan } from "./driver.js";
import { type AnyEngine, engineMaker, inverseOptions } from "./engines.js";
import { heldToEquations } from "./equations.js";
import { huetEngineMaker } from "./huet.js";
import { located, moduleEngineMaker } from "./modules.js";
import { isClosed, Projection, projected, shownPlaces } from "./projection.js";

/** The search for one query. It works only while it is awaited, so leaving a loop over it pauses it. */
export class Search implements AsyncIterable<Answer> {
  readonly query: Query;
  readonly engine: EngineName;
  readonly #theory: TheoryState;
  readonly #options: SearchOptions;
  readonly #plan: Plan;
  readonly #warnings: Diagnostic[] = [];
  readonly #driver: Driver<AnyEngine>;
  readonly #revision: number;
  readonly #profile: Profile | undefined;
  /** The engine itself, without what sifts its answers. */
  #core: AnyEngine | undefined;

  /** @internal */
  constructor(theory: TheoryState, query: Query, options: SearchOptions) {
    validate(options);
    this.query = query;
    this.engine = engineFor(query, options);
    this.#theory = theory;
    this.#options = { ...withPreferences(query, options), proofs: options.proofs ?? query.proofName !== undefined };
    this.#plan = planFor(query, options);
    this.#revision = theory.signature.revision;
    const { goal } = query.question;
    this.#profile = options.profile ? new Profile(theory.signature) : undefined;
    const accounts = this.#profile;
    // Only its proof shows that an answer rests on a member of a type that may be empty.
    const needsProofs = (): boolean => this.#options.proofs || theory.inhabitation.isDoubtful(goal);
    const proofs = this.engine === "inverse" ? needsProofs() : (options.proofs ?? needsProofs());
    const maxAnswers = this.#plan.firstProof ? 1 : this.#plan.maxAnswers;
    const isHuet = options.unify === "huet";
    const search = query.inModule
      ? moduleEngineMaker(this.engine, query.inModule, { ...options, proofs: options.proofs ?? false, accounts })
      : isHuet
        ? huetEngineMaker(this.engine, theory, query.question, { ...this.#options, proofs, accounts })
        : engineMaker(this.engine, theory.compiler, goal, { ...this.#options, proofs, accounts, maxAnswers });
    const compile = (): AnyEngine => {
      this.#core = search();
      return heldToEquations(this.#core, query.question, theory.signature);
    };
    const mostGeneral = (): AnyEngine =>
      isHuet ? new Projection(compile(), shownPlaces(query.question)) : projected(compile(), query.question);
    this.#driver = new Driver(this.engine === "depth-first" ? compile : mostGeneral, this.#plan);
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
    this.#warnings.push(...divisionWarnings(this.#theory.signature, this.#core, this.query.position));
    const outcome = outcomeOf(this.#driver, isClosed(question) && (engine?.unconditional ?? 0) > 0, this.#warnings);
    const verdict = verdictOf(engine, outcome);
    const cappedByCaller = stop?.limit === "answers" && maxAnswers === this.#options.maxAnswers;
    const theory = this.#theory;
    // A theorem prover's search grows for ever by nature, and may find its proof all the same.
    const traced = directive.kind === "conjecture" ? undefined : this.#core;
    const answer = (index: number): Answer => this.#answer(index);
    return {
      ...outcome,
      ...diagnosis(this.#theory.signature, [question.goal.type], outcome, traced, this.#profile, () =>
        this.#surelyEnds(),
      ),
      engine: this.engine,
      method: engine?.method,
      verdict,
      count,
      szs: directive.kind === "conjecture" ? szsStatus(directive, { ...outcome, verdict }) : undefined,
      miss: missOf(directive, this.engine, count, !wasCutShort(outcome) && !cappedByCaller),
      state: engine instanceof Projection ? engine.inner : engine,
      *answers(skip = 0): IterableIterator<Answer> {
        let place = 0;
        for (const index of liveAnswers(engine, maxAnswers)) if (place++ >= skip) yield answer(index);
      },
      *lines(): IterableIterator<string | Answer> {
        const { goal, named, determined = [] } = question;
        const places = determined.length > 0 ? [] : named.map((variable) => goal.variables.indexOf(variable));
        const quick = quickLines(theory, goal, places, engine);
        for (const index of liveAnswers(engine, maxAnswers)) yield quick(index) ?? answer(index);
      },
      table: () => engine?.table?.() ?? [],
    };
  }

  /** Engines compile clauses as they meet them, so a search must not see its signature grow. */
  #run(found?: number): Promise<void> {
    const { engine, running } = this.#driver;
    if (running && engine && this.#theory.signature.revision !== this.#revision) {
      throw new UsageError("the theory has changed since this search began; ask the query again");
    }
    return this.#driver.run(found).catch((error) => Promise.reject(located(error)));
  }

  /** Whether the search is sure to end. Backward search may take premises in another order than was analysed. */
  #surelyEnds(): boolean {
    const { signature } = this.#theory;
    const options = inverseOptions(signature, this.#options);
    return (
      this.engine === "inverse" &&
      !this.query.inModule &&
      this.#options.unify !== "huet" &&
      analyzeSearch(signature, this.query.question.goal, options).verdict === "terminates"
    );
  }

  #answer(index: number): Answer {
    const { proofs, explicit } = this.#options;
    const { question, inModule } = this.query;
    const origin: Origin = { theory: this.#theory, question, module: inModule?.module, proofs, explicit };
    return new Answer(origin, this.#driver.engine as AnyEngine, index);
  }
}
