import { existsSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { cpus, totalmem, type } from "node:os";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { workerData } from "node:worker_threads";
import { editor } from "./editor.js";
import { exporting } from "./export.js";
import { iltp } from "./iltp.js";
import { index } from "./index.js";
import { linear } from "./linear.js";
import { load } from "./load.js";
import { modules } from "./modules.js";
import { numbers } from "./numbers.js";
import { paper } from "./paper.js";
import { race } from "./race.js";
import { regret } from "./regret.js";
import { scale } from "./scale.js";
import { progress, type Report, type Setting, type Suite, type Target, table, whole } from "./suite.js";
import { tables } from "./tables.js";

const SUITES = new Map<string, Suite>(
  Object.entries({
    paper,
    index,
    race,
    regret,
    numbers,
    scale,
    tables,
    linear,
    load,
    editor,
    export: exporting,
    modules,
    iltp,
  }),
);

const USAGE = `usage: npm run bench -- [SUITE…] [--write] [--twelf DIR] [--goals DIR] [--iltp DIR] [--quick]

  SUITE        ${[...SUITES.keys()].join(", ")}; all by default
  --write      puts the tables and the plot in docs/benchmarks.md
  --page FILE  does so in a copy of that page
  --twelf DIR  a checkout of Twelf, with TEST/ and examples/, for the load, editor and regret suites
  --goals DIR  a folder of further files with queries, for the regret suite
  --iltp DIR   the propositional or the first-order ILTP library, for the iltp suite; it may be repeated
  --quick      tiny sizes; checks the answers and judges no target`;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function machine(): string {
  const processor = `${cpus().length} × ${cpus()[0]?.model.trim()}`;
  return `${processor}, ${whole(totalmem() / 2 ** 30)} GB, ${type()}, Node ${process.version}`;
}

function markdown(name: string, { blocks, targets }: Report, { quick, twelf, iltp }: Setting): string {
  const verdict = ({ holds }: Target): string => {
    if (quick || holds === undefined) return "not judged";
    return holds ? "held" : "**missed**";
  };
  const rows = targets.map((target) => [target.claim, target.found, verdict(target)]);
  const flags = `${quick ? " --quick" : ""}${twelf && ["load", "editor", "regret"].includes(name) ? " --twelf DIR" : ""}`;
  const folders = name === "iltp" ? " --iltp DIR".repeat(iltp.length) : "";
  const caption = `Measured by \`npm run bench -- ${name}${flags}${folders}\` on ${machine()}.`;
  return [...blocks, ...(rows.length ? [table(["Target", "Found", "Verdict"], rows, 3)] : []), caption].join("\n\n");
}

/** The text of a page before and after a suite's figures. */
function around(page: string, name: string): [string, string] {
  const text = readFileSync(page, "utf8");
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [start, end] = [text.indexOf(open), text.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${page} needs the markers ${open} and ${close}`);
  return [text.slice(0, start + open.length), text.slice(end)];
}

function publish(page: string, name: string, text: string, plot: Report["plot"]): void {
  const picture = `benchmarks-${name}.svg`;
  if (plot) writeFileSync(join(dirname(page), picture), plot.svg);
  const [before, after] = around(page, name);
  writeFileSync(page, [before, ...(plot ? [`![${plot.description}](${picture})`] : []), text, after].join("\n\n"));
}

/** Exits with 1 if a target is missed or a suite fails, and with 2 on bad usage. */
async function main(): Promise<void> {
  const { root, command, scratch }: Record<string, string> = workerData;
  const flag = { type: "boolean", default: false } as const;
  const text = { type: "string" } as const;
  const texts = { ...text, multiple: true } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { write: flag, quick: flag, help: flag, twelf: text, page: text, goals: texts, iltp: texts },
  });
  if (values.help) return progress(USAGE);
  const suites = (positionals.length > 0 ? positionals : [...SUITES.keys()]).map((name) => {
    const suite = SUITES.get(name);
    if (!suite) throw new Error(`there is no suite ${name}`);
    return { name, suite };
  });
  if (values.quick && values.write && !values.page) throw new Error("quick figures are not for the docs: use --page");
  if (values.twelf && !existsSync(join(values.twelf, "TEST"))) throw new Error(`${values.twelf} has no folder TEST`);
  const page = values.page ?? (values.write ? join(root, "docs/benchmarks.md") : undefined);
  if (page) for (const { name } of suites) around(page, name);

  const { quick, twelf, goals = [], iltp = [] } = values;
  const setting: Setting = { quick, twelf, goals, iltp, examples: join(root, "examples"), command, scratch };
  for (const { name, suite } of suites) {
    progress(`Running ${name}`);
    try {
      const report = await suite(setting);
      const text = markdown(name, report, setting);
      if (page) publish(page, name, text, report.plot);
      writeSync(1, `\n## ${name}\n\n${text}\n\n`);
      if (!setting.quick && report.targets.some(({ holds }) => holds === false)) process.exitCode = 1;
    } catch (error) {
      progress(`error: ${name}: ${messageOf(error)}`);
      process.exitCode = 1;
    }
  }
}

await main().catch((error: unknown) => {
  progress(`error: ${messageOf(error)}\n\n${USAGE}`);
  process.exitCode = 2;
});
