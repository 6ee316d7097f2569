import type { Position } from "../lf/expr.js";

/** Decoded text, with the name that messages give it. */
export interface Source {
  readonly file: string;
  readonly text: string;
}

/** The kinds of warning, as `docs/cli.md` lists them. */
export const WARNING_CODES = [
  "encoding",
  "passed-over",
  "unsolved",
  "mode",
  "variable-or-constant",
  "misspelt-variable",
  "no-clause",
  "division-by-zero",
  "trusted",
  "configuration",
  "empty-table",
  "header",
  "lookalike",
  "name-taken",
  "separator",
  "quoting",
  "stray-row",
  "numeral",
  "bare-term",
  "variable-or-cell",
  "no-row",
  "no-certificate",
  "no-explanation",
  "unverified",
  "unsupported",
  "skipped",
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

export interface Diagnostic extends Position {
  readonly severity: "error" | "warning";
  /** Every warning has one. */
  readonly code?: WarningCode;
  readonly message: string;
  /** The source line and a marker beneath it, ready to print. */
  readonly excerpt?: string;
}

/** A warning at a position, or at the place of a diagnostic, whose excerpt it keeps. */
export function warning(code: WarningCode, place: Position | Diagnostic, message: string): Diagnostic {
  return { ...place, severity: "warning", code, message };
}

/** An error about a file as a whole. */
export function fileError(file: string, message: string): Diagnostic {
  return { severity: "error", file, line: 1, column: 1, message };
}
