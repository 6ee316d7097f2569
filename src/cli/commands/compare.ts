import { csvLine } from "../../formats/csv/index.js";
import type { Comparison, ComparisonRow, Peer, Query } from "../../index.js";
import { COMPARE_TIMEOUT } from "../../library/peers/compare.js";
import { wasCutShort } from "../../library/results/result.js";
import { codeOf } from "../../library/search/stop.js";
import { grouped } from "../../syntax/counts.js";
import { command } from "../command.js";
import { EXIT } from "../exit.js";
import {
  ANSWER_LIMIT_FLAG,
  BIAS_FLAGS,
  choice,
  JSON_FLAG,
  LIMIT_FLAGS,
  LIMITS,
  LOAD_FLAGS,
  OUTPUT,
  QUERY_FLAG,
  quantity,
  searchOptions,
  TABLE_FLAGS,
  UNIFY_FLAG,
} from "../flags.js";
import { markdownTable, markdownText, textTable } from "../grid.js";
import { Loader } from "../loading.js";
import { caveatFields } from "../outcome.js";
import { PEER_FLAGS, peerAnswers, peerLines, peersOf } from "../second-opinion.js";
import type { Terminal } from "../terminal.js";

const HEADER = ["engine", "verdict", "search", "answers", "ms", "facts", "rules", "failed unifications"];
const isWords = (column: number): boolean => column < 3;

export const compare = command({
  name: "compare",
  files: "required",
  summary: "Run each query on each engine, and check that they agree",
  flags: {
    ...QUERY_FLAG,
    ...LOAD_FLAGS,
    ...BIAS_FLAGS,
    ...TABLE_FLAGS,
    ...UNIFY_FLAG,
    ...PEER_FLAGS,
    ...LIMIT_FLAGS,
    timeout: quantity("timeout", LIMITS, `Seconds for each engine (default: ${COMPARE_TIMEOUT})`, false),
    ...ANSWER_LIMIT_FLAG,
    format: choice(OUTPUT, "The form of the table", ["text", "markdown", "csv"]),
    ...JSON_FLAG,
  },
  examples: [
    ["graph.elf", "Compare the engines on the file's queries"],
    ["graph.elf --timeout 10 --format markdown", "Make a table for a report"],
    ["graph.elf --peer elpi --peer swipl", "Ask Elpi and SWI-Prolog too"],
  ],
  async run(files, flags, terminal) {
    const { supervision } = terminal;
    const peers = peersOf(flags).map(
      (peer): Peer => ({ ...peer, run: (program, limits) => supervision.tidily(() => peer.run(program, limits)) }),
    );
    const loader = new Loader(flags, terminal);
    const print = terminal.json
      ? emit
      : { text: printText, markdown: printMarkdown, csv: printCsv }[flags.format ?? "text"];
    const loaded = await loader.load(files, {
      async query(query) {
        if (loader.asked === 1 && print === printCsv) terminal.line(csvLine(["file", "line", "goal", ...HEADER]));
        terminal.flush();
        const options = {
          ...searchOptions(flags),
          peers,
          signal: supervision.signal,
          onProgress: terminal.progress("comparing"),
        };
        const comparison = await supervision.guard({ maxMemory: options.maxMemory }, () =>
          loader.theory.compare(query, options),
        );
        if (comparison.disagreements.length > 0) terminal.fail(EXIT.unmet);
        if (comparison.failed.length > 0 || comparison.rows.every(wasCutShort)) terminal.fail(EXIT.limit);
        print(query, comparison, terminal);
      },
    });
    if (loaded && loader.asked === 0)
      terminal.error("the files hold no query to compare; ask one with --query GOAL", EXIT.input);
  },
});

function cells({ name, verdict, complete, stop, count, stats }: ComparisonRow, show: (n: number) => string): string[] {
  const number = (value: number | undefined): string => (value === undefined ? "" : show(value));
  const search = complete ? "complete" : `unfinished (${stop && codeOf(stop)})`;
  const counters = [stats.facts, stats.rules, stats.failedUnifications].map(number);
  return [name, verdict, search, number(count), stats.ms.toFixed(1), ...counters];
}

function agree({ disagreements, failed }: Comparison): boolean {
  return disagreements.length === 0 && failed.length === 0;
}

/** A peer that failed, or that said nothing, is never among those that agree. */
function conclusions({ rows, disagreements, failed }: Comparison): string[] {
  const absent = rows.flatMap(({ name, answers, verdict }) => {
    if (failed.includes(name)) return `No second opinion: ${name} failed.`;
    return answers && verdict === "unknown" ? `No second opinion: ${name} gave no verdict.` : [];
  });
  if (disagreements.length > 0) return [...disagreements.map((text) => `disagreement: ${text}`), ...absent];
  if (!rows.some(({ complete }) => complete)) return [...absent, "No engine finished, so none is contradicted."];
  return [...absent, absent.length > 0 ? "The other rows do not contradict each other." : "The engines agree."];
}

function printText(query: Query, comparison: Comparison, terminal: Terminal): void {
  const [header, ...rows] = textTable([HEADER, ...comparison.rows.map((row) => cells(row, grouped))], isWords);
  terminal.line(terminal.paint("bold", `?- ${query.goal}.`));
  terminal.line(terminal.paint("dim", header));
  for (const row of rows) terminal.line(row);
  for (const line of comparison.rows.flatMap(peerLines)) terminal.line(line);
  const style = agree(comparison) ? "green" : "red";
  for (const line of conclusions(comparison)) terminal.line(terminal.paint(style, line));
  terminal.line();
}

function printMarkdown(query: Query, comparison: Comparison, terminal: Terminal): void {
  const table = markdownTable([HEADER, ...comparison.rows.map((row) => cells(row, grouped))], isWords);
  const paragraphs = [
    `### ${markdownText(query.goal)}`,
    table.join("\n"),
    ...comparison.rows.flatMap(peerLines).map((line) => markdownText(line.trim())),
    ...conclusions(comparison).map(markdownText),
  ];
  terminal.line(`${paragraphs.join("\n\n")}\n`);
}

function printCsv({ position, goal }: Query, { rows, disagreements, failed }: Comparison, terminal: Terminal): void {
  for (const row of rows) terminal.line(csvLine([position.file, String(position.line), goal, ...cells(row, String)]));
  for (const { name, stop } of rows)
    if (stop && codeOf(stop) === "peer") terminal.note(`${name} on ${goal}: ${stop.message}`);
  for (const name of failed) terminal.note(`no second opinion on ${goal}: ${name} failed`);
  for (const text of disagreements) terminal.note(`disagreement on ${goal}: ${text}`);
}

function emit({ position, goal }: Query, comparison: Comparison, terminal: Terminal): void {
  const { rows, disagreements, failed } = comparison;
  terminal.event({
    kind: "comparison",
    file: position.file,
    line: position.line,
    goal,
    agree: agree(comparison),
    disagreements,
    failed,
    rows: rows.map((row) => {
      const { name, engine, verdict, complete, count, stats } = row;
      return { name, engine, verdict, complete, count, ...caveatFields(row), stats, answers: peerAnswers(row) };
    }),
  });
}
