// The documentation's snippets, run as a reader would. A `twelf NAME` block is a file to save, a `console` block is
// commands with their output, and the comments of a `js` block are its output.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { BIN, folderWith } from "./maslov.js";

function snippets(page, language) {
  const blocks = readFileSync(page, "utf8").matchAll(/^```(\w*) ?(.*?)\n(.*?)^```/gms);
  return Array.from(blocks).flatMap(([, tag, file, text]) => (tag === language ? [{ file, text }] : []));
}

/** A folder with the examples, and the files that the page has its reader save. */
function folderOf(page) {
  const files = snippets(page, "twelf").filter(({ file }) => file);
  const folder = folderWith(Object.fromEntries(files.map(({ file, text }) => [file, text])));
  symlinkSync(resolve("examples"), join(folder, "examples"));
  return folder;
}

function shell(command, cwd) {
  const script = `maslov() { "$NODE" "$BIN" "$@"; }\n${command.replace(/^(npx maslov|npm start --)/, "maslov")}`;
  const env = { ...process.env, NODE: process.execPath, BIN };
  return spawnSync("sh", ["-ec", `exec 2>&1\n${script}`], { cwd, env, encoding: "utf8" });
}

/** Times differ, and with them the widths of a table's columns. */
function timeless(output) {
  const text = output.trimEnd();
  return /^engine .* ms /m.test(text) ? text.replace(/[\d,]+\.\d\b/g, "TIME").replace(/ +/g, " ") : text;
}

describe.each(["docs/cli.md", "docs/termination.md", "docs/certificates.md", "docs/tptp.md", "docs/debugging.md"])(
  "%s",
  (page) => {
    test.each(snippets(page, "sh").map(({ text }) => text))("%s", (command) => {
      expect(shell(command, folderOf(page))).toMatchObject({ status: 0, stdout: expect.stringMatching(/\S/) });
    });
  },
);

describe.each([
  "README.md",
  "docs/tutorial.md",
  "docs/tables.md",
  "docs/datalog.md",
  "docs/lambda-prolog.md",
  "docs/unification.md",
  "docs/linear.md",
  "docs/debugging.md",
])("%s", (page) => {
  const sessions = snippets(page, "console").flatMap(({ text }) => text.split(/^\$ /m).slice(1));
  test.each(sessions.map((session) => /(.*?)\n(.*)/s.exec(session).slice(1)))("%s", (command, shown) => {
    expect(timeless(shell(command, folderOf(page)).stdout)).toBe(timeless(shown));
  });

  test("its other Twelf is quoted from the examples", () => {
    const examples = readdirSync("examples").map((name) => readFileSync(join("examples", name), "utf8"));
    for (const { file, text } of snippets(page, "twelf")) if (!file) expect(examples.join("")).toContain(text);
  });
});

describe.each(["README.md", "docs/tutorial.md", "docs/library.md", "docs/tables.md"])("%s", (page) => {
  test.each(snippets(page, "js"))("program %# prints what its comments say", ({ text }) => {
    const built = (_, node) => JSON.stringify(pathToFileURL(join(dirname(BIN), "lib", node ? "node.js" : "index.js")));
    const options = { input: text.replace(/"maslov(\/node)?"/, built), cwd: folderOf(page), encoding: "utf8" };
    const stdout = Array.from(text.matchAll(/^\/\/ (.*\n)/gm), ([, line]) => line).join("");
    expect(spawnSync(process.execPath, ["--input-type=module"], options)).toMatchObject({ stderr: "", stdout });
  });
});
