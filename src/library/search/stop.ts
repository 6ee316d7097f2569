import { SizeError } from "../../lf/limit.js";
import { exhausted } from "../errors.js";
import type { Limits } from "../options.js";

/** Why a search did not run to its end. `answers` and `stages` are bounds of the question, not failures. */
export interface Stop {
  readonly limit:
    | "answers"
    | "stages"
    | "time"
    | "patience"
    | "facts"
    | "depth"
    | "memory"
    | "stack"
    | "size"
    | "interrupt"
    | "peer";
  /**
   * A special case. `inner`, of `size`: a `not`, an aggregate or a condition was not decided. `linear`, of `peer`: in a
   * comparison, an engine cannot take linear hypotheses.
   */
  readonly detail?: "inner" | "linear";
  readonly message: string;
}

/** The most exact word for a stop, which is the one that users are shown. */
export function codeOf({ limit, detail }: Stop): string {
  return detail ?? limit;
}

export function undecided(message: string): Stop {
  return { limit: "size", detail: "inner", message };
}

export function enough(limit: "answers" | "facts", most: number): Stop {
  return { limit, message: `the limit of ${most} on ${limit} is reached` };
}

export function outOfMemory(megabytes: number): Stop {
  return { limit: "memory", message: `the memory budget of ${megabytes} MB is spent` };
}

/** An abort or a timeout, if either has come. */
export function overdue({ signal, timeout }: Limits, elapsedMs: number): Stop | undefined {
  if (signal?.aborted) return { limit: "interrupt", message: "interrupted" };
  if (timeout === undefined || elapsedMs < timeout * 1000) return undefined;
  return { limit: "time", message: `the time limit of ${timeout} s is reached` };
}

/** The limit that made a search throw `error`. Any other error is thrown on. */
export function stopFor(error: unknown): Stop {
  if (error instanceof SizeError) return { limit: "size", message: error.message };
  const limit = exhausted(error);
  if (!limit) throw error;
  const message = limit === "stack" ? "the stack is full" : `an allocation failed (${(error as Error).message})`;
  return { limit, message };
}
