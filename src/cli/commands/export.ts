import { existsSync, realpathSync, statSync } from "node:fs";
import { basename } from "node:path";
import { type ExportedFile, type ExportOptions, type Query, UsageError } from "../../index.js";
import { TABLES } from "../../library/options.js";
import { DIALECTS, LANGUAGES, validateExport } from "../../library/peers/export.js";
import { command } from "../command.js";
import {
  ANSWER_LIMIT_FLAG,
  choice,
  JSON_FLAG,
  LIMITS,
  LOAD_FLAGS,
  OUTPUT,
  QUERY_FLAG,
  quantity,
  text,
  toggle,
} from "../flags.js";
import { Loader } from "../loading.js";
import { replaceFile } from "../output.js";
import type { Terminal } from "../terminal.js";

export const exportCommand = command({
  name: "export",
  files: "required",
  summary: "Translate the signature and its queries to λProlog or Prolog",
  flags: {
    ...QUERY_FLAG,
    ...LOAD_FLAGS,
    to: { ...choice(OUTPUT, "The language", LANGUAGES), demandOption: true },
    dialect: choice(OUTPUT, "Of λProlog (default: elpi)", DIALECTS),
    naive: toggle(OUTPUT, "The direct translation to λProlog, through hastype"),
    table: choice(OUTPUT, "Which families Prolog tables (default: all)", TABLES),
    out: text(OUTPUT, "Write to this file; for Teyjus, to NAME.sig and NAME.mod"),
    ...JSON_FLAG,
    ...ANSWER_LIMIT_FLAG,
    timeout: quantity("timeout", LIMITS, "Seconds for each %solve", false),
  },
  examples: [
    ["graph.elf --to lambda-prolog --out graph.elpi", "Write a program for Elpi"],
    ["graph.elf --to lambda-prolog --dialect teyjus --out graph", "Write graph.sig and graph.mod"],
    ["graph.elf --to prolog", "Print a tabled program for SWI-Prolog"],
  ],
  async run(files, flags, terminal) {
    const { to, dialect, naive, table, out } = flags;
    const stem = dialect === "teyjus" ? out?.replace(/\.(sig|mod)$/, "") : undefined;
    const module = stem === undefined ? undefined : basename(stem);
    const options: ExportOptions = { to, dialect, naive, table, module, maxAnswers: flags["max-answers"] };
    validateExport(options);
    const pathOf = ({ extension }: ExportedFile): string | undefined =>
      stem === undefined ? out : `${stem}.${extension}`;

    const loader = new Loader({ ...flags, table: undefined, "max-answers": undefined }, terminal);
    const queries: Query[] = [];
    if (!(await loader.load(files, { query: (query) => void queries.push(query) }))) return;
    const exported = loader.theory.export({ ...options, queries });
    for (const path of exported.map(pathOf)) if (path !== undefined) protect(path, loader.inputs);
    for (const file of exported) await deliver(file, pathOf(file), terminal);
  },
});

/** Only an ordinary file may be replaced, and none of the `inputs`. */
function protect(path: string, inputs: ReadonlySet<string>): void {
  if (!existsSync(path)) return;
  if (!statSync(path).isFile()) throw new UsageError(`--out names ${path}, which is not an ordinary file`);
  if (inputs.has(realpathSync.native(path))) throw new UsageError(`--out names ${path}, which is an input`);
}

async function deliver({ extension, text }: ExportedFile, path: string | undefined, terminal: Terminal): Promise<void> {
  if (path !== undefined) await replaceFile(path, (output) => output.write(text));
  if (terminal.json) terminal.event({ kind: "export", extension, ...(path === undefined ? { text } : { path }) });
  else if (path === undefined) terminal.out.write(text);
  else terminal.note(`wrote ${path}`);
}
