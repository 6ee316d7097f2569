// Writes `made` from a built checkout of the release:  node test/release/record.mjs CHECKOUT CHROMIUM
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { CERTIFIED, COMMANDS, flagsIn, promised, RUNS, TABLES, WRITTEN } from "./surface.mjs";

const [checkout, executablePath] = process.argv.slice(2);
const bin = resolve(checkout, "dist/maslov.js");
const [cwd, made] = ["input", "made"].map((name) => fileURLToPath(new URL(name, import.meta.url)));
const maslov = (...args) => spawnSync(process.execPath, [bin, ...args], { cwd, encoding: "utf8" });
const write = (name, lines) => writeFileSync(join(made, name), `${lines.join("\n")}\n`);

function eventsOf(args) {
  const { status, stdout } = maslov(...args, "--json");
  const events = stdout.trim().split("\n");
  return { args, status, events: events.map((line) => promised(JSON.parse(line))) };
}

/** The declarations that the entry points export, and those that they mention, as one module. */
function publicTypes() {
  const found = new Map();
  const visit = (file, name) => {
    const text = readFileSync(file, "utf8").replace(/^\s*\/\*\*.*?\*\/\n|^\s*(#private|private .*?);\n/gms, "");
    const statements = text.split(/^(?=\w)/m);
    const own = statements.find((one) => new RegExp(`^(export )?(declare )?\\w+ ${name}\\b`).test(one));
    const link = statements.find(
      (one) => /^\w+ (type )?\{/.test(one) && one.split("}")[0].match(/\w+/g).includes(name),
    );
    if (link) return visit(join(dirname(file), /"(.*)\.js"/.exec(link)[1].concat(".d.ts")), name);
    if (!own || found.get(name) === own) return;
    if (found.has(name)) throw new Error(`two declarations are named ${name}`);
    found.set(name, own);
    for (const word of new Set(own.match(/\b[A-Z]\w*/g))) visit(file, word);
  };
  const [index, node] = ["index", "node"].map((name) => resolve(checkout, `dist/lib/types/src/${name}.d.ts`));
  const exported = [
    ...readFileSync(index, "utf8")
      .match(/\w+(?=[^{}]*\})/g)
      .filter((name) => name !== "type")
      .map((name) => [index, name]),
    ...readFileSync(node, "utf8")
      .match(/(?<=^export declare function )\w+/gm)
      .map((name) => [node, name]),
  ];
  for (const [file, name] of exported) visit(file, name);
  const isExported = (name) => exported.some(([, one]) => one === name);
  const statements = [...found].map(([name, text]) =>
    text.trim().replace(/^(export )?/, isExported(name) ? "export " : ""),
  );
  return [...statements, "export {};"];
}

async function fromPlayground() {
  const server = spawn(process.execPath, [bin, "playground", "--port", "0"]);
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage();
    await page.goto(/http\S+/.exec(await once(server.stdout, "data"))[0]);
    for (const drawer of ["#facts", "#options"]) await page.click(`${drawer} summary`);
    await page.selectOption("#loop", "facts");
    await page.uncheck("#magic");
    for (const [id, value] of Object.entries({ maxAnswers: "7", goal: "back größe X", family: "pair" }))
      await page.fill(`#${id}`, value);
    await page.fill("#csv", "from,to\nNew York,größe\n");
    await page.getByRole("textbox", { name: "Signature" }).fill(readFileSync(join(cwd, "cells.elf"), "utf8"));
    await page.click("#share");
    await page.waitForURL(/#/);
    write("link.txt", [new URL(page.url()).hash]);
    write("storage.txt", [await page.evaluate(() => JSON.stringify({ ...localStorage }))]);
  } finally {
    await browser.close();
    server.kill("SIGINT");
  }
}

mkdirSync(made, { recursive: true });
for (const [name, source] of Object.entries(CERTIFIED)) maslov("run", source, "--certificate", join(made, name));
maslov("saturate", ...TABLES, ...WRITTEN.flatMap((family) => ["--family", family]), "--out", made);
write(
  "flags.jsonl",
  COMMANDS.map((name) => JSON.stringify([name, flagsIn(maslov(name, "--help").stdout)])),
);
write(
  "events.jsonl",
  RUNS.map((args) => JSON.stringify(eventsOf(args))),
);
write("library.d.ts", publicTypes());
await fromPlayground();
