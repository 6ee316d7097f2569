import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { createProtocolConnection } from "vscode-languageserver/node";
import { BIN, folderWith, maslov, NAT } from "../cli/maslov.js";

vi.setConfig({ testTimeout: 100_000 });

async function client(files = {}, flags = []) {
  const folder = realpathSync(folderWith(files));
  const child = spawn(process.execPath, [BIN, "lsp", "--stdio", ...flags]);
  onTestFinished(() => void child.kill());
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const uriOf = (name) => (name.includes(":") ? name : pathToFileURL(join(folder, name)).href);
  const published = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    published.set(uri, diagnostics),
  );
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  const notify = (method, name, fields = {}, rest = {}) =>
    connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: uriOf(name), ...fields }, ...rest });
  let version = 0;
  return {
    child,
    connection,
    folder,
    notify,
    open: (name, text = files[name]) => notify("didOpen", name, { languageId: "twelf", version, text }),
    edit: (name, text) => notify("didChange", name, { version: ++version }, { contentChanges: [{ text }] }),
    ask: (method, name, line = 0, character = 0) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position: { line, character },
        range: { start: { line, character }, end: { line, character } },
      }),
    run: ({ command, arguments: args }) =>
      connection.sendRequest("workspace/executeCommand", { command, arguments: args }),
    /** Waits for a file's diagnostics to be these. */
    shows: (name, expected) =>
      vi.waitFor(() => expect(published.get(uriOf(name))).toMatchObject(expected), { timeout: 60_000, interval: 10 }),
  };
}

const ENDLESS = `${NAT}up : nat -> type. up/ : up z <- n N <- up (s N).\n%query * * up z.\n%query 2 * n z.\n`;

test("requests are answered while a query runs, and its lens stops it", async () => {
  const { open, ask, run } = await client({}, ["--timeout", "1000"]);
  await open("untitled:1", ENDLESS);
  const [endless, missed] = await ask("codeLens", "untitled:1");
  const running = run(endless.command);
  expect(await run(missed.command)).toMatchObject({ ok: false, summary: expect.stringContaining("expected 2") });
  expect((await ask("hover", "untitled:1", 2, 11)).contents).toEqual({ kind: "plaintext", value: "up : nat -> type." });
  expect((await ask("codeLens", "untitled:1"))[0].command.title).toBe("Running… (stop)");
  await run(endless.command);
  expect((await running).summary).toBe("unknown: stopped");
});

test("a query stops at the timeout, runs from a code action too, and not after an error", async () => {
  const { open, edit, ask, run } = await client({}, ["--timeout", "0.2"]);
  await open("a.elf", ENDLESS);
  expect(await ask("codeAction", "a.elf", 1, 3)).toEqual([]);
  const [action] = await ask("codeAction", "a.elf", 2, 3);
  expect((await run(action)).summary).toMatch(/^unknown: .*the time limit of 0.2 s/);
  await edit("a.elf", ENDLESS.replace("n/z : n z", "n/z : n y"));
  expect((await run(action)).summary).toMatch(/^not run, .*undeclared identifier y/);
});

test("a file is checked in the outermost configuration that lists it, as the disk changes", async () => {
  const { open, notify, shows, folder } = await client({
    "sources.cfg": "nat.elf\nlib/sources.cfg\nlast.elf\n",
    "setup.cfg": "[metadata]\nname = other\n",
    "nat.elf": NAT,
    "lib/sources.cfg": "two words.elf\n",
    "lib/two words.elf": "two = s (s z).",
    "last.elf": "bad : n two = n/z.",
  });
  await open("lib/two words.elf");
  await shows("lib/two words.elf", []);
  await shows("last.elf", [{ severity: 1 }]);
  writeFileSync(join(folder, "sources.cfg"), "gone.elf\nlib/sources.cfg\n");
  await notify("didSave", "lib/two words.elf");
  await shows("lib/two words.elf", [{ message: expect.stringContaining("undeclared identifier s") }]);
  await shows("sources.cfg", [{ message: expect.stringContaining("gone.elf") }]);
  await shows("last.elf", []);
  await notify("didClose", "lib/two words.elf");
  await shows("lib/two words.elf", []);
});

test("warnings have their codes and ranges, with any line ends, and can be allowed", async () => {
  const { open, edit, shows } = await client({}, ["--allow", "no-clause"]);
  const text = "\ufefftp : type. nat : tp.\r\nof : tp -> type.\r%query * * of nat.\nc : of Nat.";
  await open("a.elf", text);
  const range = { start: { line: 3, character: 7 }, end: { line: 3, character: 10 } };
  await shows("a.elf", [{ code: "variable-or-constant", severity: 2, range }]);
  await edit("a.elf", `${text} % maslov: allow variable-or-constant`);
  await shows("a.elf", []);
});

test("names are told apart by shadowing and by binders, in directives too", async () => {
  const { open, ask } = await client();
  const lines = [
    "t : type.",
    "a : t.",
    "p : t -> type.",
    "c : p a <- {a} p a.",
    "%total a (p a).",
    "a : t.",
    "d : p a.",
  ];
  await open("a.elf", lines.join("\n"));
  const places = async (line, character) =>
    (await ask("references", "a.elf", line, character)).map(
      ({ range: { start } }) => `${start.line}:${start.character}`,
    );
  expect(await places(3, 6)).toEqual(["1:0", "3:6", "4:7", "4:12"]);
  expect(await places(3, 17)).toEqual(["3:12", "3:17"]);
  expect(await places(6, 6)).toEqual(["5:0", "6:6"]);
});

test("completion offers what is in scope, in a statement that does not parse yet", async () => {
  const { open, ask } = await client();
  await open("a.elf", `${NAT}%que\nc : {n/own} n Num <- n N (n/\n%tabled n.\nn/later : n z.`);
  const labels = async (line, character) =>
    (await ask("completion", "a.elf", line, character)).items.map(({ label }) => label);
  expect(await labels(1, 4)).toEqual(["%query", "%querytabled"]);
  expect(await labels(2, 24)).toEqual(["Num"]);
  expect(await labels(2, 28)).toEqual(["n/own", "n/s", "n/z"]);
});

test.each([
  [0, ["shutdown", "exit"]],
  [1, ["exit"]],
  [1, []],
])("the exit code is %i after %j", async (code, steps) => {
  const { connection, child } = await client();
  const closed = once(child, "close");
  if (steps.includes("shutdown")) await connection.sendRequest("shutdown");
  if (steps.includes("exit")) await connection.sendNotification("exit");
  else child.stdin.end();
  expect((await closed)[0]).toBe(code);
});

test.each([
  ["Content-Length: 9999999999\r\n\r\n{", "over the limit of 256 MB"],
  ["Content-Length: -5\r\n\r\n{}", "must give one Content-Length"],
  ["Content-Type: text\r\n\r\n{}", "must give one Content-Length"],
  ["Content-Type: text\nContent-Length: 2\r\n\r\n{}", "must give one Content-Length"],
  ["Content-Length: 2\r\nContent-Length: x\r\n\r\n{}", "must give one Content-Length"],
  ["hello\r\nContent-Length: 2\r\n\r\n{}", "has no colon"],
  ["nat : type.\n".repeat(1000), "over the limit of 8192 bytes"],
])("a message that cannot be framed ends the server, while its input is still open (%#)", async (bytes, message) => {
  const { child } = await client();
  const [said, closed] = [once(child.stderr, "data"), once(child, "close")];
  child.stdin.write(bytes);
  expect(String(await said)).toContain(message);
  expect((await closed)[0]).toBe(2);
});

test("no other command carries the server", () => {
  const holds = (name) => readFileSync(join(dirname(BIN), name), "utf8").includes("textDocument/hover");
  expect([holds("lsp.js"), holds("cli.js")]).toEqual([true, false]);
  expect(maslov(["lsp", "--stdio"], { input: "" })).toMatchObject({ status: 1, stdout: "", stderr: "" });
});
