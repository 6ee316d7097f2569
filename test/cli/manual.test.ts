import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { BIN } from "./maslov.js";

function snippets(page, language) {
  const blocks = readFileSync(page, "utf8").matchAll(/^```(\w*)\n(.*?)^```/gms);
  return Array.from(blocks).flatMap(([, tag, text]) => (tag === language ? [text] : []));
}

test.each(["docs/cli.md", "docs/decisions.md"].flatMap((page) => snippets(page, "sh")))("%s", (command) => {
  const env = { ...process.env, NODE: process.execPath, BIN };
  const script = `maslov() { "$NODE" "$BIN" "$@"; }\n${command}`;
  expect(execFileSync("sh", ["-ec", script], { env, encoding: "utf8" })).not.toBe("");
});

test.each(snippets("docs/library.md", "js"))("the library's snippet %# prints what its comments say", (code) => {
  const built = (_, node) => JSON.stringify(pathToFileURL(join(dirname(BIN), "lib", node ? "node.js" : "index.js")));
  const input = code.replace(/"maslov(\/node)?"/, built);
  const expected = Array.from(code.matchAll(/^\/\/ (.*\n)/gm), ([, line]) => line).join("");
  expect(execFileSync(process.execPath, ["--input-type=module"], { input, encoding: "utf8" })).toBe(expected);
});
