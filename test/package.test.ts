import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { folderWith } from "./cli/maslov.js";

const PATIENCE = 300_000;
const GRAPH = resolve("examples/reachability.elf");
const USE = `
import { Theory, type Verdict } from "maslov";
import { loadFiles } from "maslov/node";
const theory = new Theory();
await loadFiles(theory, ${JSON.stringify(GRAPH)});
const verdict: Verdict = (await theory.query("path a d").result()).verdict;
console.log(verdict);
`;

const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(MASLOV_|GIT_DIR|GIT_INDEX)/.test(name)),
);
Object.assign(env, { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" });
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** A repository with this checkout's sources, and nothing installed or built. */
let clone = "";
beforeAll(() => {
  clone = folderWith();
  const ignored = /^(\.git|node_modules|dist|test|docs|bench)$/;
  for (const name of readdirSync(".")) if (!ignored.test(name)) cpSync(name, join(clone, name), { recursive: true });
  run(clone, "git", "init", "--quiet");
  run(clone, "git", "add", ".");
  run(
    clone,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--no-gpg-sign",
    "-qm",
    "All",
  );
});

function expectInstalls(specifier) {
  const project = folderWith({ "package.json": '{ "type": "module" }', "use.ts": USE });
  run(project, "npm", "install", specifier);
  expect(run(project, "npm", "exec", "--no", "--", "maslov", "run", GRAPH)).toContain("proved: 4 answers");
  const tsc = [resolve("node_modules/typescript/bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022"];
  run(project, process.execPath, ...tsc, "use.ts");
  expect(run(project, process.execPath, "use.js")).toBe("proved\n");
}

test("a fresh clone starts with npm start, and its packed form installs", { timeout: PATIENCE }, () => {
  expect(existsSync(join(clone, "node_modules"))).toBe(false);
  expect(run(clone, "npm", "start")).toContain("proved: 4 answers");
  expect(run(join(clone, "examples"), "npm", "start", "--", "check", "lambda.elf")).toContain("ok: 11 declarations");
  const packed = folderWith();
  run(clone, "npm", "pack", "--pack-destination", packed);
  expectInstalls(join(packed, readdirSync(packed)[0]));
});

test("the package installs from a git URL", { timeout: PATIENCE }, () => {
  expectInstalls(`git+${pathToFileURL(clone)}`);
});
