import type { Method, Outcome, Stats, Stop } from "../index.js";
import { wasCutShort } from "../library/results/result.js";
import { EXIT } from "./exit.js";
import { grouped, type Terminal } from "./terminal.js";

const REMEDIES: Partial<Record<Stop["limit"], string>> = {
  stages: "write * for the bound to go on",
  time: "raise --timeout to go on",
  patience: "give a longer --timeout to go on or, if the search is endless, try --engine inverse or --max-depth",
  facts: "raise --max-facts to go on",
  depth: "raise --max-depth to go on",
  memory: "raise --max-memory to go on or, if the search is endless, bound it with --max-answers or --max-depth",
  stack: "bound the search with --max-depth",
};

/** Gives the exit code its due. */
export function account(outcome: Outcome, terminal: Terminal): void {
  if (wasCutShort(outcome) && outcome.stop?.limit !== "interrupt") terminal.fail(EXIT.limit);
}

/** The lines that say why a search is not the whole story, and how to go on. */
export function caveats({ stop, cutOffs }: Outcome): string[] {
  const lines = cutOffs.map((message) => `cut off: ${message}`);
  if (!stop) return lines;
  const remedy = REMEDIES[stop.limit];
  return [`stopped: ${stop.message}${remedy ? `; ${remedy}` : ""}`, ...lines];
}

/** The fields of an event that say the same. */
export function caveatFields(outcome: Outcome): { limit?: string; reason?: string } {
  return { limit: outcome.stop?.limit, reason: caveats(outcome).join("; ") || undefined };
}

/** What `--stats` says of the way in which a goal was searched. */
export function methodLines(method: Method | undefined): string[] {
  if (!method) return [];
  return [`  verdict by: ${method.decidedBy}`, `  solved in place: ${method.inPlace.join(", ") || "nothing"}`];
}

/** `failedUnifications` as "failed unifications", `searchMs` as "search ms", in two aligned columns. */
export function statsLines(stats: Stats): string[] {
  const rows = Object.entries(stats).map(([name, value]) => [
    name === "ms" ? "total ms" : name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`),
    Number.isInteger(value) ? grouped(value) : String(value),
  ]);
  const width = Math.max(...rows.map(([name, value]) => name.length + value.length)) + 2;
  return rows.map(([name, value]) => `  ${name}${value.padStart(width - name.length)}`);
}
