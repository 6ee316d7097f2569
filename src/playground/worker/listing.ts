import { type Answer, type Derivation, MaslovError, type Proof, type Result, UsageError } from "../../index.js";
import type { AnswerPage, AnswerText, Step } from "../protocol.js";

/** A page of answers ends at whichever comes first. */
const PAGE_ANSWERS = 50;
const PAGE_MS = 300;

/** The answers of one result, built as they are asked for: there may be millions, each with a proof to check. */
export class Listing {
  private readonly rest: Iterator<Answer>;
  private readonly built: { readonly text: AnswerText; readonly proof?: Proof }[] = [];
  private failure: string | undefined;

  constructor(result: Result) {
    this.rest = result.answers();
  }

  page(from: number): AnswerPage {
    const deadline = performance.now() + PAGE_MS;
    try {
      while (!this.failure && this.built.length < from + PAGE_ANSWERS && performance.now() < deadline) {
        const next = this.rest.next();
        if (next.done) break;
        const { bindings, constraints, free, proof } = next.value;
        this.built.push({ text: { bindings, constraints, free, hasProof: proof !== undefined }, proof });
      }
    } catch (error) {
      if (!(error instanceof MaslovError)) throw error;
      this.failure = error.message;
    }
    return { answers: this.built.slice(from).map(({ text }) => text), failure: this.failure };
  }

  proof(answer: number): Proof {
    const proof = this.built[answer]?.proof;
    if (!proof) throw new UsageError("this answer has no proof");
    return proof;
  }
}

/** Numbers the nodes of a derivation from its conclusion, a shared one once. */
export function numberedSteps(whole: Derivation): Step[] {
  const numbers = new Map([[whole, 0]]);
  const numberOf = (premise: Derivation): number => {
    if (!numbers.has(premise)) numbers.set(premise, numbers.size);
    return numbers.get(premise) as number;
  };
  // The map grows as it is visited.
  return Array.from(numbers.keys(), (step) => ({ ...step, premises: step.premises.map(numberOf) }));
}
