import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { wellFormed } from "../../src/cli/invocation.js";
import { interpret } from "../../src/cli/usage.js";

vi.stubGlobal("MASLOV_VERSION", "0.0.0");

const VALUES = ["1", "0", "2.5", "-1", "007", "", "a b", "'a'", '"p" X', "a=b.csv", "true", "false", "-"];
const ODD = ["--", "-h", "--help", "help", "--version", "--nonsense", "-x", "--no-json", "--constructor", "--_", "run"];

/** Mostly what the command takes, now and then with something else in between. */
function commandLine({ name, flags }) {
  const flag = fc.constantFrom(...Object.entries(flags)).chain(([key, { type, choices }]) =>
    fc.constantFrom(...(choices ? [...choices, ...choices, "1"] : VALUES)).chain((value) => {
      const usual = type === "boolean" ? [`--${key}`] : [`--${key}`, value];
      return fc.constantFrom(usual, usual, usual, [`--${key}=${value}`], [`--${key}`]);
    }),
  );
  const piece = fc.oneof(
    { weight: 8, arbitrary: flag },
    { weight: 4, arbitrary: fc.constantFrom(["a.elf"], ["-"], ["1e3"], ["true"]) },
    { weight: 1, arbitrary: fc.constantFrom(...ODD).map((word) => [word]) },
  );
  return fc.array(piece, { maxLength: 5 }).map((pieces) => [name, ...pieces.flat()]);
}

test("the parser alone reads a command line as yargs does, and leaves it little but help and mistakes", async () => {
  let read = 0;
  for (const args of fc.sample(fc.oneof(...COMMANDS.map(commandLine)), { seed: 1, numRuns: 500 })) {
    const quick = wellFormed(args);
    const full = await interpret(args, () => {}).catch(() => undefined);
    if (quick) read++;
    if (quick || !args.some((word) => ODD.slice(0, -1).includes(word))) expect(quick, args.join(" ")).toEqual(full);
  }
  expect(read).toBeGreaterThan(100);
});
