import type { Position } from "../lf/expr.js";

/** Decoded text, with the name that messages give it. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

export interface Diagnostic extends Position {
  readonly severity: "error" | "warning";
  readonly message: string;
  /** The source line and a marker beneath it, ready to print. */
  readonly excerpt?: string;
}
