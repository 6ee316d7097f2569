import type { Sequent } from "../../indexing/subsumption.js";
import { isStackOverflow } from "../lf/limit.js";
import type { Signature } from "../lf/signature.js";
import type { Engine, Method, Solution } from "../search/engine.js";
import type { Trace } from "../search/trace.js";
import { isHolds } from "../terms/operators.js";
import type { Term } from "../terms/terms.js";
import { TURN } from "../terms/thresholds.js";
import { InverseEngine, type Target } from "./engine.js";
import { CONCLUSION, STEP } from "./joins/join.js";
import type { Saturation } from "./saturation.js";

/** A search for the same goal as the leading one, on the same terms. */
export interface Contender
  extends Pick<
    Engine,
    "advance" | "spent" | "found" | "count" | "isLive" | "solution" | "facts" | "cutOffs" | "trace"
  > {
  /** An answer as a fact of the goal's relation. */
  answer(number: number): Sequent;
  /** What a refutation can be read from, once it has ended. */
  readonly saturated: Saturation | undefined;
  readonly method: Method;
  /** The factor by which its share has changed, by what it has shown so far. */
  readonly promise?: number;
}

/** A side search, which is started only when its first turn comes. */
export interface Rival {
  readonly name: string;
  /** Its work, as a share of the leading search's. */
  readonly share: number;
  /** The work that it is owed at the outset. Less than none, if it is costly to start. */
  readonly headStart: number;
  /** Nothing, if it has nothing to add. */
  start(): Contender | undefined;
}

interface Runner {
  readonly rival: Rival;
  engine: Contender | undefined;
  state: "waiting" | "running" | "ended" | "withdrawn";
  /** The work that it is owed. */
  credit: number;
  /** How many of its answers have been looked at, and those of them that ours do not yet subsume. */
  seen: number;
  unconfirmed: number[];
}

function isInRace({ state }: Runner): boolean {
  return state === "waiting" || state === "running";
}

/** The leading search is stuck once it has worked this much longer without an answer than it did up to its last. */
const DROUGHT = 1_000_000;

/**
 * The scheduler. It runs other searches beside a saturation, each on a share of its work, so none of them starves.
 * Whatever one of them proves is an answer, and whichever ends with nothing cut off has shown what all the answers are.
 * All answers go into one relation, so they stay most general and distinct.
 */
export class Portfolio extends InverseEngine {
  private readonly runners: Runner[];
  /** For each answer that a rival found first, who has its proof. */
  private readonly finders = new Map<number, { runner: Runner; answer: number }>();
  private winner: Runner | undefined;
  /** The work of taking in the rivals' answers. */
  private collecting = 0;
  /** The work of the leading search when it last found an answer. */
  private lastAnswerAt = 0;

  constructor(signature: Signature, target: Target, lead: Saturation, rivals: readonly Rival[]) {
    super(signature, target, lead);
    this.runners = rivals.map((rival) => ({
      rival,
      engine: undefined,
      state: "waiting",
      credit: rival.headStart,
      seen: 0,
      unconfirmed: [],
    }));
  }

  override advance(work: number, wanted: number): boolean {
    const due = this.runners.find((runner) => isInRace(runner) && runner.credit >= TURN);
    if (due) {
      this.runOrWithdraw(due, wanted);
    } else {
      const [before, found] = [super.spent, this.found];
      if (super.advance(Math.min(work, this.untilDue), wanted)) return true;
      if (this.found > found) this.lastAnswerAt = super.spent;
      for (const runner of this.runners) runner.credit += (super.spent - before) * this.shareOf(runner);
    }
    this.winner ??= this.runners.find((runner) => runner.state === "ended" && this.isConfirmed(runner));
    return this.isSettled;
  }

  /** The work of the leading search after which a rival will be owed a turn. */
  private get untilDue(): number {
    const waits = this.runners.filter(isInRace).map((runner) => (TURN - runner.credit) / this.shareOf(runner));
    return Math.ceil(Math.min(...waits));
  }

  /** A rival that has dropped work which the leading search cannot drop is likely to be the better, unless that is finite. */
  private shareOf({ rival, engine }: Runner): number {
    const { ledger, isPropositional } = this.saturation;
    const hasDropped = engine instanceof InverseEngine && engine.saturation.ledger?.counts.dropped;
    return hasDropped && !ledger && !isPropositional ? 1 : rival.share * (engine?.promise ?? 1);
  }

  /** A rival that fills the stack takes no other search with it, unless it was in an oracle that they share. */
  private runOrWithdraw(runner: Runner, wanted: number): void {
    try {
      this.run(runner, wanted);
    } catch (error) {
      if (!isStackOverflow(error) || this.saturation.oracle) throw error;
      runner.state = "withdrawn";
    }
  }

  private run(runner: Runner, wanted: number): void {
    runner.engine ??= runner.rival.start();
    const { engine } = runner;
    runner.state = engine ? "running" : "withdrawn";
    if (!engine) return;
    const before = engine.spent + this.collecting;
    const hasEnded = engine.advance(TURN, engine.count + wanted - this.count);
    if (hasEnded) runner.state = engine.cutOffs.length === 0 ? "ended" : "withdrawn";
    if (hasEnded || this.areWelcome(runner, engine, wanted)) {
      for (; runner.seen < engine.found; runner.seen++) if (engine.isLive(runner.seen)) this.collect(runner, engine);
    }
    if (runner.state === "ended") this.adoptConditional(runner, engine);
    runner.credit -= Math.max(1, engine.spent + this.collecting - before);
  }

  /**
   * Comparing a rival's answers with ours costs as much as finding them. So they wait while ours keep coming, unless they
   * may be enough, or the rival is the favourite.
   */
  private areWelcome({ rival, seen }: Runner, { found }: Contender, wanted: number): boolean {
    const isStuck = this.count === 0 || super.spent > 2 * this.lastAnswerAt + DROUGHT;
    return isStuck || rival.share > 1 || this.count + found - seen >= wanted;
  }

  private collect(runner: Runner, engine: Contender): void {
    const { terms } = this.saturation.store;
    const { effort } = terms;
    const fact = engine.answer(runner.seen);
    // Two searches may state one constraint in different ways, so ours has to find a conditional answer for itself.
    if (fact.constraints !== terms.emptySet) runner.unconfirmed.push(runner.seen);
    else this.finders.set(this.answers.admit(fact), { runner, answer: runner.seen });
    this.collecting += CONCLUSION + (terms.effort - effort) * STEP;
  }

  /**
   * Conditions on numbers come to the same in any order of solving, which higher-order equations do not. So a rival that
   * has ended with only those may give them too, if we have no wording of our own yet.
   */
  private adoptConditional(runner: Runner, engine: Contender): void {
    const { terms } = this.saturation.store;
    const isArithmetic = (answer: number): boolean =>
      terms.args(engine.answer(answer).constraints).every((one) => isHolds(terms, terms.arg(one, 1)));
    if (this.answers.conditional > 0 || !runner.unconfirmed.every(isArithmetic)) return;
    for (const answer of runner.unconfirmed.splice(0).filter((one) => engine.isLive(one))) {
      this.finders.set(this.answers.admit(engine.answer(answer)), { runner, answer });
    }
  }

  private isConfirmed({ engine, unconfirmed }: Runner): boolean {
    for (let last = unconfirmed.at(-1); engine && last !== undefined; last = unconfirmed.at(-1)) {
      if (engine.isLive(last) && !this.answers.subsumes(engine.answer(last))) return false;
      unconfirmed.pop();
    }
    return true;
  }

  override get isSettled(): boolean {
    return super.isSettled || this.winner !== undefined;
  }

  override get saturated(): Saturation | undefined {
    return super.saturated ?? this.winner?.engine?.saturated;
  }

  override get spent(): number {
    return this.runners.reduce((sum, { engine }) => sum + (engine?.spent ?? 0), super.spent + (this.collecting | 0));
  }

  override get facts(): number {
    return this.runners.reduce((sum, { engine }) => sum + (engine?.facts ?? 0), super.facts);
  }

  /** The verdict is that of the search that ended, or else of the one that found the last answer. */
  override get method(): Method {
    const decider = this.winner ?? (this.saturation.ended ? undefined : this.finders.get(this.found - 1)?.runner);
    return decider?.engine ? { ...decider.engine.method, decidedBy: decider.rival.name } : super.method;
  }

  override solution(answer: number, withProof: boolean): Solution {
    const finder = this.finders.get(answer);
    return finder?.runner.engine?.solution(finder.answer, withProof) ?? super.solution(answer, withProof);
  }

  /** A rival's loop would not keep the leading search from ending, so it can only say what the time went on. */
  override trace(): Trace {
    const own = super.trace();
    const busier = this.runners.find(({ engine }) => engine && engine.spent > super.spent)?.engine;
    return { ...own, latest: busier?.trace?.()?.latest ?? own.latest };
  }

  override proofOf(answer: number): Term {
    const finder = this.finders.get(answer);
    const engine = finder?.runner.engine;
    return finder && engine instanceof InverseEngine ? engine.proofOf(finder.answer) : super.proofOf(answer);
  }

  override stats(): Record<string, number> {
    const stats = super.stats();
    for (const { rival, engine } of this.runners) {
      if (engine instanceof InverseEngine) stats[`${rival.name}Facts`] = engine.facts;
    }
    if (this.runners.some(({ engine }) => engine)) stats.sideWork = this.spent - super.spent;
    return stats;
  }
}
