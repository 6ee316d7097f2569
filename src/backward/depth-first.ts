import type { CutOff, DepthFirstOptions, Engine, Solution } from "../search/engine.js";
import type { Term } from "../terms/terms.js";
import { Machine, Run } from "./machine.js";
import type { Skeleton } from "./proof.js";
import type { Query } from "./query.js";
import { answerTo } from "./scope.js";

/** Twelf's search: one answer for each derivation, in the order of the hypotheses and clauses. */
export class DepthFirstEngine implements Engine {
  readonly facts = 0;
  unconditional = 0;
  private readonly run: Run;
  private readonly machine: Machine;
  private readonly answers: Term[] = [];
  private readonly skeletons: (Skeleton | undefined)[] = [];

  constructor(
    private readonly query: Query,
    options: DepthFirstOptions,
  ) {
    this.run = new Run(query.program, "twelf", options.proofs ?? false, options.maxDepth);
    this.machine = new Machine(this.run);
    this.machine.resolver.allocate(query.arity, 0);
    this.machine.start(query.first);
  }

  get spent(): number {
    return this.run.spent;
  }

  get found(): number {
    return this.answers.length;
  }

  get count(): number {
    return this.answers.length;
  }

  get deepest(): number {
    return this.run.deepest;
  }

  get cutOffs(): readonly CutOff[] {
    const { cutOffs, program } = this.run;
    if (!program.divided) return cutOffs;
    const message = `only the clauses written for ${program.divided.name} were tried for it, as in Twelf`;
    return [...cutOffs, { kind: "predicate", message }];
  }

  advance(work: number, wanted: number): boolean {
    const { machine, query, run } = this;
    const limit = run.spent + work;
    while (this.count < wanted) {
      const outcome = machine.advance(limit);
      if (outcome !== "solved") return outcome === "exhausted";
      const answer = answerTo(machine.resolver, query.template, 0);
      this.answers.push(answer);
      if (run.proofs) this.skeletons.push(machine.skeleton);
      if (!query.isConditional(answer)) this.unconditional++;
      if (machine.isSpent) return true;
    }
    return false;
  }

  isLive(answer: number): boolean {
    return answer < this.answers.length;
  }

  sizeOf(answer: number): number {
    return this.query.sizeOf(this.answers[answer]);
  }

  solution(answer: number, withProof: boolean): Solution {
    return this.query.solution(this.answers[answer], withProof ? this.skeletons[answer] : undefined);
  }

  stats(): Record<string, number> {
    const { steps, unifications, failedUnifications, program } = this.run;
    return { facts: 0, rules: program.size, steps, unifications, failedUnifications };
  }
}
