import { writeSync } from "node:fs";

export interface Setting {
  /** Tiny sizes, which show that a suite works and say nothing about its targets. */
  readonly quick: boolean;
  /** The built command. */
  readonly command: string;
  /** A folder for generated programs. */
  readonly scratch: string;
  /** A checkout of the Twelf files. */
  readonly twelf?: string;
  /** Folders of the ILTP library. */
  readonly iltp: readonly string[];
  /** The project's examples, and other folders of files with queries. */
  readonly examples: string;
  readonly goals: readonly string[];
}

export interface Target {
  readonly claim: string;
  readonly found: string;
  /** Undefined if what it is measured on or against is not on this machine. */
  readonly holds: boolean | undefined;
}

export interface Report {
  /** Markdown. */
  readonly blocks: readonly string[];
  readonly targets: readonly Target[];
  readonly plot?: { readonly description: string; readonly svg: string };
}

/** A suite throws if it meets a wrong answer. */
export type Suite = (setting: Setting) => Report | Promise<Report>;

/** Writes at once: a worker's `console` would wait for the measurements to yield. */
export function progress(text: string): void {
  writeSync(2, `${text}\n`);
}

/** A Markdown table whose first `labels` columns are text, and the others figures. */
export function table(header: readonly string[], rows: readonly (readonly string[])[], labels = 1): string {
  const widths = header.map((title, at) => Math.max(3, title.length, ...rows.map((row) => row[at].length)));
  const rule = widths.map((width, at) => "-".repeat(width - 1) + (at < labels ? "-" : ":"));
  const pad = (cell: string, at: number): string => (at < labels ? cell.padEnd(widths[at]) : cell.padStart(widths[at]));
  return [header, rule, ...rows].map((row) => `| ${row.map(pad).join(" | ")} |`).join("\n");
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en-US");

export const rounded = (value: number): string =>
  value >= 100 ? whole(value) : value.toLocaleString("en-US", { maximumSignificantDigits: value < 0.01 ? 2 : 3 });

/** The target that a figure stays within a bound. A figure of NaN stands for an unfinished run, which misses. */
export function atMost(subject: string, value: number, bound: number, unit: string): Target {
  const found = Number.isNaN(value) ? "unfinished" : `${rounded(value)}${unit}`;
  return { claim: `${subject}: at most ${rounded(bound)}${unit}`, found, holds: value <= bound };
}
