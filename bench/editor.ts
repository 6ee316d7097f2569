// The language server: the time from an edit to its diagnostics.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createProtocolConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import { save } from "./measure.js";
import { times } from "./programs/program.js";
import { atMost, type Report, type Setting, type Target, table, whole } from "./suite.js";

const BOUND_MS = 200;
const EDITS = 20;
/** An edit is made this many declarations before the end of its file. */
const FROM_END = 5;

/** The last file of the largest development, and the largest development in one file. */
const REAL = ["TEST/crary/tslf/preservation.elf", "wiki/pages/indexed-hoas-nat-bijection.elf"];

/** Opens a file, and then breaks and mends it in turn. It gives the milliseconds to the diagnostics of each version. */
async function delays({ command }: Setting, path: string): Promise<number[]> {
  const child = spawn(process.execPath, [command, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  try {
    const connection = createProtocolConnection(child.stdout, child.stdin);
    const uri = pathToFileURL(resolve(path)).href;
    const text = readFileSync(path, "utf8");
    const lines = text.split("\n");
    const line = lines.flatMap((one, at) => (/^[^\s%]+\s*:/.test(one) ? [at] : [])).slice(-FROM_END)[0];
    const mistake = "mistake : no-such-family. ";
    let hear = (_: PublishDiagnosticsParams): void => undefined;
    connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) => hear(params));
    connection.listen();
    await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });

    const found: number[] = [];
    for (let version = 0; version <= EDITS; version++) {
      const breaks = version % 2 === 1;
      const range = { start: { line, character: 0 }, end: { line, character: breaks ? 0 : mistake.length } };
      const started = performance.now();
      const { diagnostics } = await new Promise<PublishDiagnosticsParams>((resolve) => {
        hear = (params) => params.uri === uri && params.version === version && resolve(params);
        void connection.sendNotification(version === 0 ? "textDocument/didOpen" : "textDocument/didChange", {
          textDocument: version === 0 ? { uri, version, languageId: "twelf", text } : { uri, version },
          contentChanges: [{ range, text: breaks ? mistake : "" }],
        });
      });
      const errors = diagnostics.filter(({ severity }) => severity === 1).length;
      if (errors !== Number(breaks)) throw new Error(`version ${version} of ${path} has ${errors} errors`);
      // The first diagnostics of a long check may be only a part, so the outline is awaited too.
      if (version === 0) await connection.sendRequest("textDocument/documentSymbol", { textDocument: { uri } });
      found.push(performance.now() - started);
    }
    return found;
  } finally {
    child.kill();
  }
}

export async function editor(setting: Setting): Promise<Report> {
  const size = setting.quick ? 200 : 40_000;
  const clauses = times(size, (at) => `c${at} : p (s N) M <- p N (s M).`);
  const generated = ["nat : type. s : nat -> nat. p : nat -> nat -> type.", ...clauses].join("\n");
  const { twelf } = setting;
  const files = [
    ...(twelf ? REAL.map((path) => [`\`${path}\``, join(twelf, path)]) : []),
    [`${whole(size)} generated clauses`, save(setting, "clauses.elf", generated)],
  ];
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [name, path] of files) {
    const [opening, ...edits] = await delays(setting, path);
    edits.sort((one, other) => one - other);
    rows.push([name, ...[opening, edits[EDITS / 2], edits[EDITS - 1]].map((ms) => `${whole(ms)} ms`)]);
    targets.push(atMost(`${name}, the slowest edit`, edits[EDITS - 1], BOUND_MS, " ms"));
  }
  return {
    blocks: [table(["File", "Opening", "Median edit", "Slowest edit"], rows)],
    targets,
  };
}
