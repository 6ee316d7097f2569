import type { Question } from "../../elaborate/item.js";
import { resume } from "../../elaborate/waiting.js";
import type { Signature } from "../../lf/signature.js";
import type { CutOff, Method, Solution } from "../../search/engine.js";
import type { AnyEngine, TableEntry } from "./engines.js";

/** Why whatever takes a goal alone cannot take this question, if it cannot. */
export function equationObstacle({ waiting }: Question): string | undefined {
  return waiting?.length ? "the query's typing leaves an equation outside the pattern fragment" : undefined;
}

/** An engine for a question, given one for its goal alone. */
export function heldToEquations(engine: AnyEngine, question: Question, signature: Signature): AnyEngine {
  return question.waiting?.length ? new Sieve(engine, (solution) => resume(signature, question, solution)) : engine;
}

/** Passes each answer through `sift`, which may drop it, refine it or add constraints to it. */
class Sieve implements AnyEngine {
  /** Each with its number in the inner engine. */
  private readonly kept: { readonly index: number; readonly conditional: boolean }[] = [];
  /** Those of `kept` that were live when the inner engine had dropped `dropped` of its answers. */
  private live = { all: 0, unconditional: 0, dropped: 0 };
  private sifted = 0;
  private innerEnded = false;

  constructor(
    private readonly inner: AnyEngine,
    private readonly sift: (solution: Solution) => Solution | undefined,
  ) {}

  /** One answer at a time, since each has to be built. */
  advance(work: number): boolean {
    const { inner } = this;
    if (this.sifted === inner.found && !this.innerEnded) this.innerEnded = inner.advance(work, inner.count + 1);
    if (inner.found - inner.count !== this.live.dropped) this.recount();
    if (this.sifted < inner.found) this.admit(this.sifted++);
    return this.innerEnded && this.sifted === inner.found;
  }

  private admit(index: number): void {
    const solution = this.inner.isLive(index) && this.sift(this.inner.solution(index, false));
    if (!solution) return;
    const conditional = solution.constraints.length > 0;
    this.kept.push({ index, conditional });
    this.live.all++;
    if (!conditional) this.live.unconditional++;
  }

  private recount(): void {
    const { inner } = this;
    const live = this.kept.filter(({ index }) => inner.isLive(index));
    const unconditional = live.filter(({ conditional }) => !conditional).length;
    this.live = { all: live.length, unconditional, dropped: inner.found - inner.count };
  }

  solution(answer: number, withProof: boolean): Solution {
    const solution = this.sift(this.inner.solution(this.kept[answer].index, withProof));
    if (!solution) throw new Error("an answer that met the equations of its query no longer does");
    return solution;
  }

  get found(): number {
    return this.kept.length;
  }

  get count(): number {
    return this.live.all;
  }

  get unconditional(): number {
    return this.live.unconditional;
  }

  isLive(answer: number): boolean {
    return this.inner.isLive(this.kept[answer].index);
  }

  sizeOf(answer: number): number {
    return this.inner.sizeOf(this.kept[answer].index);
  }

  get spent(): number {
    return this.inner.spent;
  }

  get facts(): number {
    return this.inner.facts;
  }

  get deepest(): number | undefined {
    return this.inner.deepest;
  }

  get cutOffs(): readonly CutOff[] {
    return this.inner.cutOffs;
  }

  get method(): Method | undefined {
    return this.inner.method;
  }

  stats(): Record<string, number> {
    return this.inner.stats();
  }

  table(): TableEntry[] {
    return this.inner.table?.() ?? [];
  }
}
