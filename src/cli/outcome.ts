import type {
  Declared,
  Diagnosis,
  FamilyProfile,
  Growth,
  Method,
  Outcome,
  RuleProfile,
  Stats,
  Stop,
} from "../index.js";
import { futility, headline } from "../library/diagnosis/advice.js";
import { wasCutShort } from "../library/results/result.js";
import { codeOf } from "../library/search/stop.js";
import { grouped } from "../syntax/counts.js";
import { printable } from "../syntax/location.js";
import { EXIT } from "./exit.js";
import { textTable } from "./grid.js";
import type { Terminal } from "./terminal.js";

const REMEDIES: Partial<Record<Stop["limit"], string>> = {
  stages: "write * for the bound to go on",
  time: "raise --timeout to go on",
  patience: "give a longer --timeout to go on or, if the search is endless, try --engine inverse or --max-depth",
  facts: "raise --max-facts to go on",
  depth: "raise --max-depth to go on",
  memory: "raise --max-memory to go on or, if the search is endless, bound it with --max-answers or --max-depth",
  stack: "bound the search with --max-depth",
};

/** Reports the warnings, and gives the exit code its due. */
export function account(outcome: Outcome, terminal: Terminal): void {
  for (const warning of outcome.warnings) terminal.diagnostic(warning);
  if (wasCutShort(outcome) && outcome.stop?.limit !== "interrupt") terminal.fail(EXIT.limit);
}

/** Why a search is not the whole story, and how to go on. */
function reasons(
  { stop, cutOffs, count = 0 }: Omit<Outcome, "warnings"> & { readonly count?: number },
  growth?: Growth,
): string[] {
  const lines = cutOffs.map((message) => `cut off: ${message}`);
  if (!stop) return lines;
  const futile = futility(stop, growth, "try --engine inverse");
  const bound = count > 0 && growth?.trend === "growing" ? "; --max-answers bounds the answers" : "";
  const remedy = futile ? futile + bound : REMEDIES[stop.limit];
  return [`stopped: ${stop.message}${remedy ? `; ${remedy}` : ""}`, ...lines];
}

/** The same, with what was growing. */
export function caveats(outcome: Outcome & Diagnosis): string[] {
  const growth = outcome.growth();
  return [...reasons(outcome, growth), ...(growth ? growthLines(growth) : [])];
}

/** The fields of an event that say the same. */
export function caveatFields(outcome: Omit<Outcome, "warnings"> & Partial<Diagnosis>): {
  limit?: string;
  reason?: string;
  growth?: Growth;
} {
  const growth = outcome.growth?.();
  return {
    limit: outcome.stop && codeOf(outcome.stop),
    reason: reasons(outcome, growth).join("; ") || undefined,
    growth,
  };
}

function growthLines(growth: Growth): string[] {
  const { samples, rules, source, trend } = growth;
  const rule = (one: Declared): string => (one.line === undefined ? one.name : `${one.name} (${placeOf(one)})`);
  return [
    `${headline(growth)}:`,
    ...[...samples, ...(trend === "many" ? [] : ["…"])].map((sample) => `    ${sample}`),
    ...(rules.length > 0 ? [`  by ${rules.map(rule).join(", ")}`] : []),
    ...(source ? [`  the new term ${source.term} comes from ${rule(source.rule)}, which derived ${source.fact}`] : []),
  ].map(printable);
}

function placeOf({ file, line }: Declared): string {
  return line === undefined ? "" : `${file}:${line}`;
}

/** A table of the families, each above its rules. */
export function profileLines(profile: readonly FamilyProfile[]): string[] {
  const cells = (one: RuleProfile, indent: string): string[] => [
    `${(100 * one.share).toFixed(1)}%`,
    ...[one.facts, one.goals, one.subsumed].map(grouped),
    printable(indent + one.name),
    printable(placeOf(one)),
  ];
  const rows = [
    ["work", "facts", "goals", "subsumed", "family or rule", ""],
    ...profile.flatMap((family) => [cells(family, ""), ...family.rules.map((rule) => cells(rule, "  "))]),
  ];
  return textTable(rows, (column) => column >= 4).map((line) => `  ${line}`.trimEnd());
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
