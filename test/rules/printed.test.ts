import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { listProgram } from "../../rules/listing.js";
import { Theory } from "../../src/index.js";
import type { InverseEngine } from "../../src/saturate/engine.js";
import { LOOPS } from "../saturate/harness.js";

const FILES = readdirSync("examples").filter(
  // The stage magic takes no linear program.
  (name) => /\.(elf|p)$/.test(name) && !readFileSync(`examples/${name}`, "utf8").includes("%use linear"),
);
const SETTINGS = [{}, ...LOOPS.flatMap((loop) => [true, false].map((magic) => ({ loop, magic, pure: true })))];

test.each(FILES)("the rules printed for %s are those that run", async (file) => {
  const theory = new Theory();
  const { queries } = await theory.load({ file, text: readFileSync(`examples/${file}`, "utf8") });
  expect(queries).not.toEqual([]);
  for (const query of queries) {
    for (const setting of SETTINGS) {
      const { state } = await theory.query(query, { ...setting, engine: "inverse", maxFacts: 0 }).result();
      const { target, saturation } = state as InverseEngine;
      const { terms, program } = saturation.store;
      const running = listProgram(terms, theory.signature, target.compilation.subformulas, program);
      const printed = theory.stage("magic", { ...setting, query }).split("\n");
      expect(printed.filter((line) => !line.startsWith("%"))).toEqual(running);
      // An inner goal is demanded even so.
      if (setting.magic === false && program.inners.size === 0) expect(printed.join()).not.toContain("?");
    }
  }
});
