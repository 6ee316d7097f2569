import type { CutOff, Engine, Solution } from "../search/engine.js";
import type { Trace } from "../search/trace.js";
import type { Sym } from "../terms/symbol.js";
import type { Term } from "../terms/terms.js";
import { Machine, type Skeleton } from "./machine/machine.js";
import type { Value } from "./machine/values.js";
import type { Query } from "./query.js";
import { answerTo } from "./scope.js";
import { Search, type Settings } from "./search.js";
import { nextGoals, Tracer } from "./tracer.js";

/** One answer for each derivation, in the order of the hypotheses and clauses. */
export class DepthFirstEngine implements Engine {
  unconditional = 0;
  spent = 0;
  /** As `answerTo` makes them. */
  readonly answers: Term[] = [];
  private readonly run: Search;
  private readonly machine: Machine;
  private readonly values: readonly Value[];
  private readonly skeletons: (Skeleton | undefined)[] = [];

  constructor(
    private readonly query: Query,
    settings: Settings,
  ) {
    this.run = new Search(query.program, settings);
    this.machine = new Machine(this.run);
    const { first, values } = query.pose(this.machine);
    this.values = values;
    this.machine.goals = first;
  }

  get found(): number {
    return this.answers.length;
  }

  get count(): number {
    return this.answers.length;
  }

  get facts(): number {
    return this.run.oracle?.facts ?? 0;
  }

  get deepest(): number {
    return this.run.deepest;
  }

  /** Counts the goals that are left and the choices that are open. */
  pending(): number {
    let count = 0;
    for (let goal = this.machine.goals; goal; goal = goal.rest) count++;
    for (let choice = this.machine.choices; choice; choice = choice.earlier) count++;
    return count;
  }

  get cutOffs(): readonly CutOff[] {
    const { cutOffs, program } = this.run;
    if (!program.divided) return cutOffs;
    const message = `only the clauses written for ${program.divided.name} were tried for it, as in Twelf`;
    return [...cutOffs, { kind: "predicate", message }];
  }

  advance(work: number, wanted: number): boolean {
    // Another search may have worked on the same terms meanwhile.
    const before = this.run.spent;
    this.run.accountant?.resume();
    const hasEnded = this.search(before + work, wanted);
    this.spent += this.run.spent - before;
    return hasEnded;
  }

  private search(limit: number, wanted: number): boolean {
    const { machine, query, run } = this;
    while (this.count < wanted) {
      const outcome = machine.advance(limit);
      if (outcome !== "solved") return outcome === "exhausted";
      const answer = answerTo(machine.unifier, machine.share(this.values), 0);
      this.answers.push(answer);
      run.charge(1);
      if (run.proofs) this.skeletons.push(machine.skeleton);
      if (!query.isConditional(answer)) this.unconditional++;
      if (!machine.choices) return true;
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
    return this.query.solution(this.run, this.answers[answer], withProof ? this.skeletons[answer] : undefined);
  }

  rawConditional(answer: number): ReturnType<Query["conditional"]> {
    return this.query.conditional(this.run, this.answers[answer], this.skeletons[answer]);
  }

  trace(): Trace {
    const inner = this.run.oracle?.trace(this.spent);
    if (inner) return inner;
    // A cut needs the choices from before it, which a copy of the goals would lack.
    return { ...this.probe(false), onwards: this.run.settings.control ? undefined : () => this.probe(true) };
  }

  private probe(isOnwards: boolean): Trace {
    const { machine, query, run } = this;
    const tracer = new Tracer(query.program);
    const probe = new DepthFirstEngine(query, { ...run.settings, proofs: false, profile: undefined, tracer });
    if (isOnwards) probe.machine.goals = nextGoals(machine, query.program, probe.machine);
    return tracer.follow(probe, this.spent);
  }

  takeDividers(): Sym[] {
    return this.run.terms.takeDividers();
  }

  stats(): Record<string, number> {
    const { steps, unifications, failedUnifications, program } = this.run;
    return { facts: 0, rules: program.size, steps, unifications, failedUnifications };
  }
}
