// The language server: the time from an edit to its diagnostics, and what its presence costs the other commands.
import { spawn } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createProtocolConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import { measure, save } from "./measure.js";
import { times } from "./programs/program.js";
import { atMost, type Report, type Setting, type Target, table, whole } from "./suite.js";

const BOUND_MS = 200;
const EDITS = 20;
/** An edit is made this many declarations before the end of its file. */
const FROM_END = 5;
/** The noise between two measurements of one start-up. */
const NOISE = 1.1;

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

function startUp(setting: Setting): Target {
  const bare = join(setting.scratch, "without-server");
  cpSync(dirname(setting.command), bare, { recursive: true, filter: (path) => !/^lsp.*\.js$/.test(basename(path)) });
  const file = save(setting, "tiny.elf", "p : type. q : p.");
  const fastest = (label: string, command: string): number =>
    Math.min(
      ...times(
        setting.quick ? 1 : 5,
        () => measure(setting, { label, argv: [process.execPath, command, "check", file] }).seconds,
      ),
    );
  const ratio =
    fastest("start-up", setting.command) / fastest("without the server", join(bare, basename(setting.command)));
  return atMost("Start-up of `check`, against a build without the server's files", ratio, NOISE, "×");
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
    targets: [...targets, startUp(setting)],
  };
}
