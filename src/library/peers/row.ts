import type { Diagnosis } from "../diagnosis/diagnosis.js";
import type { Answer } from "../results/answer.js";
import type { Result } from "../results/result.js";
import type { Tuple } from "../search/coverage.js";

export interface ComparisonRow
  extends Omit<Result, "answers" | "lines" | "table" | "miss" | "state" | "warnings" | keyof Diagnosis> {
  readonly name: string;
  /** Only a peer's row has them. */
  readonly answers?: readonly PeerAnswer[];
}

export interface PeerAnswer {
  /** From λProlog it has a proof, which the kernel has accepted, unless it is conditional. */
  readonly answer: Answer;
  /** Whether it rests on equations that the peer postponed and does not list. */
  readonly conditional: boolean;
}

/** What is kept of one search for comparing it with the others. */
export interface Testimony {
  readonly name: string;
  /** Answers that rest on no constraint. */
  readonly answers: readonly { readonly shown: Tuple; toString(): string }[];
  /** Whether every solution is an instance of one of them. */
  readonly exhaustive: boolean;
  /** The number of most general answers, if the search found it out. */
  readonly mostGeneral?: number;
}

/** How many answers of an engine or a peer are compared one by one, by whether its search came to an end. */
export function sampleSize(finished: boolean): number {
  return finished ? 50_000 : 100;
}
