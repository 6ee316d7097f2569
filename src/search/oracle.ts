import type { Inner } from "../../rules/built-ins.js";
import type { Term, Terms } from "../terms/terms.js";
import type { Trace } from "./trace.js";

export interface Reply {
  /** The instances of the premise that hold. All are ground. */
  readonly atoms: readonly Term[];
  /** Why there is none, if that is not because the premise is false. */
  readonly doubt?: string;
  /** For an explanation: the answer that makes a `not` false, or that the inner goal divides by zero. */
  readonly blocker?: Term;
  readonly isUndefined?: boolean;
}

/** Solves the premises that need all the answers of an inner goal. Every engine asks one, on its own terms. */
export interface Oracle {
  /** Works for about `work` units. Nothing, if it needs more: ask the same again. */
  ask(inner: Inner, atom: Term, work: number): Reply | undefined;
  /** For an atom that it has given. */
  proofOf(atom: Term): Term;
  /** Units of work done so far, and facts held. */
  readonly spent: number;
  readonly facts: number;
  /** The trace of an inner search that is under way, if that has had much of the `work` of the whole. */
  trace(work: number): Trace | undefined;
}

export type OracleMaker = (terms: Terms) => Oracle;
