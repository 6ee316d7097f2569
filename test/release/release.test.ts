// What release 26e4ac4 offered and stored keeps working. It wrote everything in `made`; see record.mjs.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { fromFragment, keptDraft } from "../../src/playground/page/workspace.js";
import { load } from "../../src/playground/worker/loading.js";
import { BIN, folderWith, maslov } from "../cli/maslov.js";
import { CERTIFIED, flagsIn, promised, TABLES, WRITTEN } from "./surface.mjs";

const cwd = resolve("test/release/input");
const made = (name) => readFileSync(join(cwd, "../made", name), "utf8");
const parsed = (lines) =>
  lines
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** What `now` lacks of `old`. It may have more fields, and its lists more members, in any order. */
function lost(old, now, path = "") {
  if (Array.isArray(old) && Array.isArray(now)) {
    return old.flatMap((one, at) =>
      now.some((other) => lost(one, other).length === 0) ? [] : lost(one, now[at], `${path}[${at}]`),
    );
  }
  if (typeof old === "object" && typeof now === "object") {
    return Object.keys(old).flatMap((key) => lost(old[key], now[key], `${path}.${key}`));
  }
  return old === now ? [] : [`${path} was ${JSON.stringify(old)}, and is ${JSON.stringify(now)}`];
}

test("a lost field, value or member is noticed", () => {
  expect(lost({ a: [1, { b: 2 }] }, { a: [{ b: 2, c: 3 }, 1, 4], d: 5 })).toEqual([]);
  expect(lost({ a: [1, { b: 2 }], c: "x" }, { a: [{ b: 3 }] })).toHaveLength(3);
});

test.each(parsed(made("flags.jsonl")))("%s has its flags", (command, flags) => {
  expect(lost(flags, flagsIn(maslov([command, "--help"]).stdout))).toEqual([]);
});

test.each(parsed(made("events.jsonl")).map((run) => [run.args.join(" "), run]))("%s --json", (_, run) => {
  const { status, stdout } = maslov([...run.args, "--json"], { cwd });
  expect(lost(run, { args: run.args, status, events: parsed(stdout).map((event) => promised(event)) })).toEqual([]);
});

test.each(Object.entries(CERTIFIED))("%s is accepted", (name, source) => {
  const { status, events } = maslov(["verify", source, "--certificate", `../made/${name}`, "--json"], { cwd });
  const queries = maslov(["run", source, "--json"], { cwd }).events("query");
  expect(status).toBe(0);
  expect(events("verification")).toMatchObject(queries.map(({ verdict }) => ({ accepted: true, verdict })));
});

test("the tables that it wrote read back as the facts that they were", () => {
  const facts = (...args) =>
    maslov(["saturate", ...args, ...WRITTEN.flatMap((family) => ["--family", family]), "--json"], { cwd })
      .events("fact")
      .map(({ fact }) => fact)
      .sort();
  const derived = facts(...TABLES);
  expect(derived).toHaveLength(8);
  expect(facts("cells.elf", ...WRITTEN.flatMap((family) => ["--facts", `${family}=../made/${family}.csv`]))).toEqual(
    derived,
  );
});

test("a link and a draft of its playground open, with their options, and run", async () => {
  const storage = JSON.parse(made("storage.txt"));
  vi.stubGlobal("localStorage", { getItem: (key) => storage[key] });
  const linked = await fromFragment(made("link.txt").trim().slice(1));
  for (const workspace of [linked, keptDraft()]) expect(workspace).toMatchObject(JSON.parse(storage["maslov.draft"]));
  vi.unstubAllGlobals();
  const bindings = [];
  await load(linked, new AbortController().signal, async ({ theory, query }) => {
    for await (const answer of theory.query(query, linked.settings)) bindings.push(answer.bindings);
  });
  expect(bindings).toEqual([{ X: '"New York"' }]);
});

/** Callers make values of these types, and get those of all others. */
const GIVEN = /Options$|^(Limits|Source|Peer|PeerOutput|Stage|ProofFormat|EngineName)$/;

test("a program that was typed against its library still is, and finds what it imports", async () => {
  const present = 'import("./now/src/node.js")';
  // A caller can only pass on a query or a theory that it got from the present library.
  const released = made("library.d.ts").replace(
    /(?<=string \| (?:Source \| )?|theory: )(?=Query|Theory)/g,
    `${present}.`,
  );
  const exported = Array.from(released.matchAll(/^export (?:declare )?(\w+) (\w+)/gm), ([, kind, name]) => ({
    kind,
    name,
  }));
  const checks = exported.map(({ kind, name }) => {
    const [old, now] = ["Old", "Now"].map((side) => `${kind === "function" ? "typeof " : ""}${side}.${name}`);
    const [from, to] = GIVEN.test(name) ? [old, now] : [now, old];
    return `export const keeps${name} = (value: ${from}): ${to} => value;`;
  });
  // Callers may compare with any code of the release, so none may go. The checks above show that none has come.
  const codes = [
    '$.Stop["limit"]',
    '$.Failure["reason"]',
    'Extract<$.Analysis, { doubt: {} }>["doubt"]["kind"]',
    'Extract<$.Analysis, { reasons: {} }>["reasons"][0]["kind"]',
  ].map(
    (type, at) => `export const codes${at} = (one: ${type.replace("$", "Old")}): ${type.replace("$", "Now")} => one;`,
  );
  const imports = Object.entries({ Old: "released", Now: "now/src/node" }).map(
    ([name, file]) => `import type * as ${name} from "./${file}.js";`,
  );
  const folder = folderWith({
    "package.json": '{ "type": "module" }',
    "released.d.ts": released,
    "check.ts": [...imports, ...checks, ...codes].join("\n"),
  });
  const tsc = (cwd, ...args) =>
    spawnSync(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...args], { cwd, encoding: "utf8" });
  expect(tsc(".", "-p", "tsconfig.build.json", "--outDir", join(folder, "now")).status).toBe(0);
  const { stdout, status } = tsc(
    folder,
    "--strict",
    "--noEmit",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "check.ts",
  );
  expect([stdout, status]).toEqual(["", 0]);

  const library = await import(pathToFileURL(join(dirname(BIN), "lib/node.js")).href);
  const values = exported.filter(({ kind, name }) => kind === "function" || /^Theory$|Error$/.test(name));
  expect(values.filter(({ name }) => typeof library[name] !== "function")).toEqual([]);
});
