import type { Signature } from "../lf/signature.js";
import type { Solution } from "../search/engine.js";
import { InverseEngine, type Target } from "./engine.js";
import type { Saturation } from "./saturation.js";

/** A search that runs beside the leading one, on the same terms. */
export interface Rival {
  readonly name: string;
  /** Its work, as a share of the leading search's. */
  readonly share: number;
  /** Nothing, if it has nothing to add. */
  start(): InverseEngine | undefined;
}

interface Runner {
  readonly rival: Rival;
  engine: InverseEngine | undefined;
  state: "waiting" | "running" | "ended" | "withdrawn";
  /** The work that it is owed. */
  credit: number;
  /** How many of its answers have been looked at, and those of them that ours do not yet subsume. */
  seen: number;
  unconfirmed: number[];
}

/** A rival runs only when it is owed this much, so a short search starts none. */
const TURN = 2000;

/**
 * Runs other searches beside a saturation, each on a share of its work. Whatever one of them proves is an answer, and
 * whichever ends with nothing cut off has shown what all the answers are.
 */
export class Portfolio extends InverseEngine {
  private readonly runners: Runner[];
  /** For each answer that a rival found first, who has its proof. */
  private readonly finders = new Map<number, { engine: InverseEngine; answer: number }>();
  private winner: Runner | undefined;

  constructor(signature: Signature, target: Target, lead: Saturation, rivals: readonly Rival[]) {
    super(signature, target, lead);
    this.runners = rivals.map((rival) => ({
      rival,
      engine: undefined,
      state: "waiting",
      credit: 0,
      seen: 0,
      unconfirmed: [],
    }));
  }

  override advance(work: number, wanted: number): boolean {
    const due = this.runners.find(
      ({ state, credit }) => credit >= TURN && (state === "waiting" || state === "running"),
    );
    if (due) {
      this.run(due, wanted);
    } else {
      const before = super.spent;
      if (super.advance(work, wanted)) return true;
      for (const runner of this.runners) runner.credit += (super.spent - before) * this.shareOf(runner);
    }
    this.winner ??= this.runners.find((runner) => runner.state === "ended" && this.isConfirmed(runner));
    return this.isSettled;
  }

  /** A rival that has dropped work which the leading search cannot drop is likely to be the better of the two. */
  private shareOf({ rival, engine }: Runner): number {
    return engine?.saturation.ledger?.counts.dropped && !this.saturation.ledger ? 1 : rival.share;
  }

  private run(runner: Runner, wanted: number): void {
    runner.engine ??= runner.rival.start();
    const { engine } = runner;
    runner.state = engine ? "running" : "withdrawn";
    if (!engine) return;
    const before = engine.spent;
    const hasEnded = engine.advance(TURN, engine.count + wanted - this.count);
    runner.credit -= Math.max(1, engine.spent - before);
    if (hasEnded) runner.state = engine.cutOffs.length === 0 ? "ended" : "withdrawn";
    for (; runner.seen < engine.found; runner.seen++) {
      if (!engine.isLive(runner.seen)) continue;
      const fact = engine.answer(runner.seen);
      // Two searches may state one constraint in different ways, so ours has to find a conditional answer for itself.
      if (fact.constraints !== this.saturation.store.terms.emptySet) runner.unconfirmed.push(runner.seen);
      else this.finders.set(this.answers.admit(fact), { engine, answer: runner.seen });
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
    return this.runners.reduce((sum, { engine }) => sum + (engine?.spent ?? 0), super.spent);
  }

  override get facts(): number {
    return this.runners.reduce((sum, { engine }) => sum + (engine?.facts ?? 0), super.facts);
  }

  override solution(answer: number, withProof: boolean): Solution {
    const finder = this.finders.get(answer);
    return finder ? finder.engine.solution(finder.answer, withProof) : super.solution(answer, withProof);
  }

  override stats(): Record<string, number> {
    const stats = super.stats();
    for (const { rival, engine } of this.runners) if (engine) stats[`${rival.name}Facts`] = engine.facts;
    return stats;
  }
}
