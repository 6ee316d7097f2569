import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { BIN } from "./cli/maslov.js";

const read = (...path) => readFileSync(join(...path), "utf8");

test.each([
  ["licences.txt", "yargs/LICENSE"],
  ["licences.txt", "string-width/license"],
  ["licences.txt", "mnemonist/LICENSE.txt"],
  ["playground/licences.txt", "@codemirror/view/LICENSE"],
])("%s has the whole of %s", (file, notice) => {
  expect(read(dirname(BIN), file)).toContain(read("node_modules", notice).trim());
});

/** For ranges of the forms `^1.2.3`, `>=1.2` and their unions. */
function admits(range: string, [major, minor]: number[]) {
  return range.split("||").some((part) => {
    const [, operator, from, least = 0] = /^\s*(\^|>=)\s*(\d+)(?:\.(\d+))?/.exec(part);
    return major === Number(from) ? minor >= Number(least) : operator === ">=" && major > Number(from);
  });
}

test("every Node that engines admits has process.getBuiltinModule, and can run yargs", () => {
  const rangeOf = (folder) => JSON.parse(read(folder, "package.json")).engines.node;
  const versions = Array.from({ length: 300 }, (_, at) => [18 + Math.floor(at / 30), at % 30]);
  const admitted = versions.filter((version) => admits(rangeOf("."), version));
  expect(admitted).toContainEqual([20, 19]);
  for (const range of ["^20.16.0 || >=22.3.0", rangeOf("node_modules/yargs")]) {
    expect(admitted.filter((version) => !admits(range, version))).toEqual([]);
  }
});
