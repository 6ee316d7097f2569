import type { CutOff, InverseOptions, Method, Solution } from "../search/engine.js";
import { DepthFirstEngine } from "./depth-first.js";
import type { Program } from "./program.js";
import { SaturationEngine } from "./saturate/engine.js";

/** Depth-first search gets this share of saturation's work, in turns of so many units. A short search never starts it. */
const SHARE = 0.25;
const TURN = 2000;
/** The least that one of its answers is charged, since each is kept with its steps, even if it is not new. */
const ANSWER = 20;
/** Goals that nest this deep are most likely going round a cycle, which only uses memory. */
const DEEPEST = 20_000;

/**
 * The default: saturation, with depth-first search beside it. That finds a deep proof in a wide space, where
 * saturation would first visit all the shallow states. If it ends with nothing cut off, it has found all the answers.
 */
export class Portfolio extends SaturationEngine {
  private rival: DepthFirstEngine | undefined;
  private state: "running" | "ended" | "withdrawn" = "running";
  private rivalSpent = 0;
  /** For each answer that the rival found first, its number there. */
  private readonly finders = new Map<number, number>();

  constructor(
    program: Program,
    private readonly options: InverseOptions,
  ) {
    super(program, options);
  }

  override advance(work: number, wanted: number): boolean {
    if (this.state !== "running" || super.spent * SHARE - this.rivalSpent < TURN) return super.advance(work, wanted);
    this.rival ??= new DepthFirstEngine(this.program, { maxDepth: this.options.maxDepth, proofs: true });
    const { rival, saturation, found } = this;
    const { spent, count, unconditional } = rival;
    const hasEnded = rival.advance(TURN, count + 1);
    this.rivalSpent += Math.max(rival.spent - spent, rival.count > count ? ANSWER : 1);
    if (rival.unconditional > unconditional) saturation.adopt(rival.answer(count));
    if (this.found > found) this.finders.set(found, count);
    // Two searches may state one constraint in different ways, so saturation finds a conditional answer for itself.
    const isComplete = rival.cutOffs.length === 0 && rival.unconditional === rival.count;
    if (hasEnded || rival.deepest > DEEPEST) this.state = hasEnded && isComplete ? "ended" : "withdrawn";
    if (this.state === "withdrawn" && this.finders.size === 0) this.rival = undefined;
    return this.state === "ended" || saturation.root.isFinished;
  }

  override get spent(): number {
    return super.spent + this.rivalSpent;
  }

  override get cutOffs(): CutOff[] {
    return this.state === "ended" ? [] : super.cutOffs;
  }

  override get method(): Method {
    const isRivals = this.state === "ended" || (!this.saturation.ended && this.finders.has(this.found - 1));
    return isRivals ? { inPlace: [], decidedBy: "depth-first" } : super.method;
  }

  override solution(answer: number, withProof: boolean): Solution {
    const own = this.finders.get(answer);
    return own === undefined || !this.rival ? super.solution(answer, withProof) : this.rival.solution(own, withProof);
  }
}
