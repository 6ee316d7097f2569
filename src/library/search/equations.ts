import type { Question } from "../../elaborate/item.js";
import { resume } from "../../elaborate/waiting.js";
import type { Signature } from "../../lf/signature.js";
import type { Solution } from "../../search/engine.js";
import type { AnyEngine } from "./engines.js";
import { Filter } from "./filter.js";

/** Why whatever takes a goal alone cannot take this question, if it cannot. */
export function equationObstacle({ waiting }: Question): string | undefined {
  return waiting?.length ? "the query's typing leaves an equation outside the pattern fragment" : undefined;
}

/** An engine for a question, given one for its goal alone. */
export function heldToEquations(engine: AnyEngine, question: Question, signature: Signature): AnyEngine {
  return question.waiting?.length ? new Sieve(engine, (solution) => resume(signature, question, solution)) : engine;
}

/** Passes each answer through `sift`, which may drop it, refine it or add constraints to it. */
class Sieve extends Filter implements AnyEngine {
  /** Each with its number in the inner engine. */
  private readonly kept: { readonly index: number; readonly conditional: boolean }[] = [];
  /** Those of `kept` that were live when the inner engine had dropped `dropped` of its answers. */
  private live = { all: 0, unconditional: 0, dropped: 0 };

  constructor(
    inner: AnyEngine,
    private readonly sift: (solution: Solution) => Solution | undefined,
  ) {
    super(inner);
  }

  override advance(work: number): boolean {
    const hasEnded = super.advance(work);
    if (this.inner.found - this.inner.count !== this.live.dropped) this.recount();
    return hasEnded;
  }

  protected consider(index: number): void {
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
}
