import type { CutOff, Engine, InverseOptions, Method, Solution } from "../../search/engine.js";
import { treeSize } from "../../terms/inspect.js";
import type { Term } from "../../terms/terms.js";
import type { Program } from "../program.js";
import { solutionOf } from "../proof.js";
import { LinearSaturation } from "./saturation.js";
import type { Fact } from "./sequents.js";
import { stepsOf } from "./steps.js";
import { Vocabulary } from "./workbench.js";

/** The answers to a linear goal, as a saturation finds them. */
export class SaturationEngine implements Engine {
  readonly saturation: LinearSaturation;
  private readonly answers: readonly Fact[];
  private readonly sizes = new Map<Term, number>();

  constructor(
    protected readonly program: Program,
    { loop = "rules", maxDepth = Number.POSITIVE_INFINITY }: InverseOptions,
  ) {
    this.saturation = new LinearSaturation(new Vocabulary(program), loop, maxDepth);
    this.answers = this.saturation.resultsOf(this.saturation.root).facts;
  }

  advance(work: number, wanted: number): boolean {
    const { saturation } = this;
    saturation.advance(work, wanted);
    return saturation.ended || saturation.root.isFinished;
  }

  get spent(): number {
    return Math.floor(this.saturation.tally.spent);
  }

  get found(): number {
    return this.answers.length;
  }

  get count(): number {
    return this.saturation.answers.live;
  }

  get unconditional(): number {
    return this.saturation.answers.unconditional;
  }

  get facts(): number {
    const { demand, prefix, fact } = this.saturation.held;
    return demand + prefix + fact;
  }

  get cutOffs(): CutOff[] {
    const { tally, root, maxDepth } = this.saturation;
    if (tally.tooDeep === 0 || root.isFinished) return [];
    return [{ kind: "depth", message: `terms nested deeper than ${maxDepth} were dropped` }];
  }

  get method(): Method {
    return { inPlace: [], decidedBy: "saturation" };
  }

  isLive(answer: number): boolean {
    return !this.answers[answer].isSubsumed;
  }

  sizeOf(answer: number): number {
    return treeSize(this.program.terms, this.answers[answer].values.term, this.sizes) - 1;
  }

  solution(answer: number, withProof: boolean): Solution {
    const fact = this.answers[answer];
    const evidence = withProof ? { steps: stepsOf(this.saturation.vocabulary, fact), namesCopies: false } : undefined;
    return solutionOf(this.program, fact.values.term, evidence);
  }

  stats(): Record<string, number> {
    const { held, tally, answers } = this.saturation;
    const [{ unifications, failedUnifications }] = tally.unifiers;
    return {
      facts: held.fact - answers.live,
      demands: held.demand - 1,
      partialRules: held.prefix,
      forwardSubsumed: tally.forwardSubsumed,
      backwardSubsumed: tally.backwardSubsumed,
      rules: this.program.size,
      rounds: tally.rounds,
      unifications,
      failedUnifications,
    };
  }
}
