import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Answer, Relation, Saturation } from "../../index.js";
import { root } from "../../lf/expr.js";
import { Pacer } from "../../library/search/pacer.js";
import { familiesToSaturate } from "../../library/search/saturation.js";
import { missingClauses } from "../../library/source/needs.js";
import { plural } from "../../syntax/counts.js";
import { command, type Flags } from "../command.js";
import {
  EXPLICIT_FLAG,
  JSON_FLAG,
  LIMIT_FLAGS,
  LOAD_FLAGS,
  LOOP_FLAG,
  OUTPUT,
  repeated,
  SEARCH,
  SEARCH_FLAGS,
  SUMMARY_FLAGS,
  searchOptions,
  text,
} from "../flags.js";
import { list } from "../listing.js";
import { Loader } from "../loading.js";
import { account, caveatFields, caveats, profileLines, statsLines } from "../outcome.js";
import { OutputError, replaceFile } from "../output.js";
import { freeLines } from "../results.js";
import type { Terminal } from "../terminal.js";

const FLAGS = {
  ...LOAD_FLAGS,
  family: repeated(SEARCH, "Derive only this family, and what it needs"),
  ...LOOP_FLAG,
  ...LIMIT_FLAGS,
  out: text(OUTPUT, "Write one CSV file for each family into this folder"),
  proofs: SEARCH_FLAGS.proofs,
  ...EXPLICIT_FLAG,
  ...SUMMARY_FLAGS,
  ...JSON_FLAG,
};

export const saturate = command({
  name: "saturate",
  files: "required",
  summary: "Derive every fact, with no goal",
  flags: FLAGS,
  examples: [
    ["graph.elf --family path", "List every path"],
    ["graph.elf --facts edge=edges.csv --out results", "From tables to tables"],
  ],
  async run(files, flags, terminal) {
    const loader = new Loader(flags, terminal);
    if (!(await loader.load(files))) return;
    const { signature } = loader.theory;
    const goals = familiesToSaturate(signature, flags.family).map((family) => root(family));
    if (!loader.warn(missingClauses(signature, goals))) return;
    if (flags.out !== undefined) makeFolder(flags.out);
    const { supervision } = terminal;
    const options = {
      ...searchOptions(flags),
      signal: supervision.signal,
      onProgress: terminal.progress("saturating"),
    };
    const saturation = await supervision.guard(options, () =>
      loader.theory.saturate({ ...options, families: flags.family }),
    );
    account(saturation, terminal);
    const taken = new Set<string>();
    for (const relation of saturation.relations) {
      const path = flags.out === undefined ? undefined : join(flags.out, fileName(relation.family, taken, saturation));
      await report(relation, path, saturation, flags, terminal);
    }
    conclude(saturation, flags, terminal);
  },
});

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new OutputError(path, error);
  }
}

/**
 * A name that is safe on every file system and distinct from those `taken`, whatever their case. The facts of a
 * saturation that was cut short get a name of their own, so that they never replace a whole table.
 */
function fileName(family: string, taken: Set<string>, { complete }: Saturation): string {
  const escaped = (character: string): string => `%${Buffer.from(character).toString("hex").toUpperCase()}`;
  const stem = family.replace(/^-|^(?=(?:con|prn|aux|nul|com\d|lpt\d)$).|[^\p{L}\p{N}_+'-]/giu, escaped).slice(0, 80);
  let name = stem;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem}~${number}`;
  taken.add(name.toLowerCase());
  return `${name}${complete ? "" : ".partial"}.csv`;
}

async function report(
  relation: Relation,
  path: string | undefined,
  saturation: Saturation,
  flags: Flags<typeof FLAGS>,
  terminal: Terminal,
): Promise<void> {
  const { family, count } = relation;
  const asEvent = (fact: Answer): string =>
    JSON.stringify({ kind: "fact", family, fact: fact.statement, row: fact.row, ...fact.toJSON() });
  const asText = (fact: Answer): string =>
    [
      fact.statement,
      ...(fact.mayBeVacuous ? freeLines(fact) : []),
      ...(fact.proof ? [`proof = ${fact.proof}`] : []),
    ].join("\n  ");
  let omitted = 0;
  if (path !== undefined) {
    omitted = count - (await writeTable(relation, path, saturation, terminal));
  } else if (!flags.count) {
    const render = terminal.json ? asEvent : asText;
    omitted = count - (await list(relation.facts(), saturation, terminal, render, (line) => terminal.line(line)));
  }
  if (terminal.json)
    return terminal.event({ kind: "family", family, count, omitted: omitted || undefined, file: path });
  const summary = `${family}: ${plural(count, "fact")}${omitted > 0 ? `, ${omitted} left out` : ""}${path ? ` in ${path}` : ""}`;
  terminal.line(path || flags.count ? summary : terminal.paint("dim", `% ${summary}\n`));
}

/** Returns the number of rows. A whole table is written whole or not at all. */
async function writeTable(
  relation: Relation,
  path: string,
  saturation: Saturation,
  terminal: Terminal,
): Promise<number> {
  let rows = relation.count;
  await replaceFile(path, async (output) => {
    if (!saturation.complete) {
      rows = await list(relation.csv(), saturation, terminal, String, (line) => output.write(line));
      return;
    }
    const pacer = new Pacer();
    let written = 0;
    for (const line of relation.csv()) {
      output.write(line);
      // Looking at the clock costs more than a short line.
      if (++written % 64 > 0 && line.length < 256) continue;
      if (pacer.due) await pacer.pause();
      terminal.supervision.signal.throwIfAborted();
    }
  });
  return rows;
}

function conclude(saturation: Saturation, flags: Flags<typeof FLAGS>, terminal: Terminal): void {
  const { complete, stats, relations, profile } = saturation;
  const count = relations.reduce((sum, relation) => sum + relation.count, 0);
  if (terminal.json) {
    terminal.event({ kind: "saturation", complete, count, ...caveatFields(saturation), profile, stats });
    return;
  }
  const state = complete ? terminal.paint("green", "saturated") : terminal.paint("yellow", "unfinished");
  const lines = [
    `${state}: ${plural(count, "fact")}`,
    ...caveats(saturation),
    ...(profile ? profileLines(profile) : []),
    ...(flags.stats ? statsLines(stats) : []),
  ];
  for (const line of lines) terminal.line(line);
}
