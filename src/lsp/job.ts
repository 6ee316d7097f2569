// What the server and the thread that runs a query say to each other.
import type { Source } from "../syntax/source.js";

export interface Job {
  /** The last ends with the query to run. */
  readonly sources: readonly Source[];
  /** In seconds. */
  readonly timeout: number;
}

export interface Report {
  /** One line, such as `proved: 3 answers`. */
  readonly summary: string;
  /** The first answers, and what stopped the search. */
  readonly details: readonly string[];
  /** Whether the query did what it was expected to, and ran to its end. */
  readonly ok: boolean;
}

/** The thread says `searching` once it has loaded all that comes before the query. */
export type Message = "searching" | Report;
