import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { classify, isWhole } from "../../src/cli/repl/entry.js";
import { BIN, folderWith, maslov, NAT, start } from "./maslov.js";

test.each([
  ["path a Y\n", "goal", true],
  ["?- path a Y.\n", "goal", true],
  ["D : path a b\n", "goal", true],
  ["{x:node} path x x\n", "goal", true],
  ["a == b\n", "goal", true],
  ["path (f a\n", "goal", false],
  ['path "(" Y\n', "goal", true],
  ["ab : edge a b. % a comment\n", "source", true],
  ["step : path X Z\n", "source", false],
  ["one = s z.\n", "source", true],
  ["%infix left 1 +.\n", "source", true],
  [":set timeout 1\n", "command", true],
])("%j is a %s, whole: %s", (text, kind, whole) => {
  expect([classify(text).kind, isWhole(text)]).toEqual([kind, whole]);
});

test("a script of entries declares, switches flags, and outlives its errors", () => {
  const entries = [
    "even : nat -> type.",
    "e0 : even z.",
    "e2 : even (s (s N))",
    "  <- even N.",
    "evn z",
    ":set loop 3",
  ];
  const input = [NAT, ...entries, ":engine depth-first", ":proofs", ":set max-answers 2", "even X", ":quit", "n z"];
  const { stdout, stderr } = maslov(["repl"], { input: input.join("\n") });
  expect(stdout).toMatch(/X = s \(s z\)\n {2}proof = e2 e0\nproved: 2 answers so far\nstopped: .*\n\n$/);
  expect(stderr).toMatch(/did you mean even\?[\s\S]*loop takes rules or facts/);
});

test("reloading reads the files again and keeps what was typed", async () => {
  const file = join(folderWith({ "a.elf": "i : type. a : i. p : i -> type." }), "a.elf");
  const { child, sees, done } = start(["repl", file]);
  child.stdin.write("pa : p a.\np X\n");
  await sees("proved: 1 answer");
  writeFileSync(file, "i : type. a : i. b : i. p : i -> type. pb : p b.");
  child.stdin.end(":reload\np X\n");
  expect((await done).stdout).toContain("proved: 2 answers");
});

test("what was typed can be listed, taken back and saved, and a retyped rule is noted", () => {
  const cwd = folderWith({ "n.elf": NAT, "old.elf": "% keep" });
  const typed = ["big : nat -> type.", "b : big z.", "b : big\n (s z).", "c : big z. d : bog z.", "n/z : n z."];
  const commands = [":undo 1", ":undo 2", ":undo", ":list", "big X", ":save old.elf", ":save n.elf", ":save new.elf"];
  const { stdout, stderr } = maslov(["repl", "n.elf"], { cwd, input: [...typed, ...commands].join("\n") });
  expect(stdout).toContain(
    "   % the file n.elf\n1  big : nat -> type.\n2  b : big\n    (s z).\nX = s z\nproved: 1 answer",
  );
  for (const text of [
    "the earlier b is still active beside the new one; :undo 2 takes it back",
    "nothing of that entry was kept",
    "the earlier n/z is still active beside the new one; to replace it, edit n.elf:1",
    "entry 2 would no longer load",
    "old.elf: it exists",
    "n.elf: it is loaded",
  ]) {
    expect(stderr).toContain(text);
  }
  expect(["old.elf", "n.elf"].map((name) => readFileSync(join(cwd, name), "utf8"))).toEqual(["% keep", NAT]);
  expect(maslov(["run", "n.elf", "new.elf", "--query", "big X"], { cwd }).stdout).toContain(
    "X = s z\nproved: 1 answer",
  );
});

test("a goal, or the last one, can be explained, analysed and profiled", () => {
  const entries = ["lt : nat -> nat -> type. lt/s : lt (s M) (s N) <- lt M N.", "lt (s Less) (s z)", ":why-not"];
  const { stdout } = maslov(["repl"], { input: [NAT, ...entries, ":analyze n X", ":profile n (s z)"].join("\n") });
  expect(stdout).toMatch(/lt\/s needs lt Less z[\s\S]*saturation may not end[\s\S]*% +1 +1 +0 +n\/s/);
});

const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

test.skipIf(!hasScript)("on a terminal: completion, colour, progress, Ctrl-C and history", async () => {
  const cwd = folderWith({ "n.elf": `${NAT}circular : type. again : circular <- n N <- n (s N) <- circular.` });
  const env = { ...process.env, TERM: "xterm", NO_COLOR: "", MASLOV_HISTORY: "history", NODE: process.execPath, BIN };
  const command = 'exec "$NODE" "$BIN" repl n.elf --engine depth-first --max-depth 1000';
  const { child, sees, done } = start(["-qec", command, "/dev/null"], { program: ["script"], cwd, env });
  await sees("?- ");
  child.stdin.write("circ");
  await sees("circ");
  child.stdin.write("\t");
  await sees("ular");
  child.stdin.write("\r");
  await sees("searching: ");
  child.stdin.write("\x03");
  await sees("stopped: interrupted");
  await sees("?- ");
  child.stdin.write("n z\r");
  await sees("\x1b[32mproved");
  await sees("?- ");
  child.stdin.write("\x04");
  expect((await done).status).toBe(0);
  expect(readFileSync(join(cwd, "history"), "utf8")).toBe("circular\nn z\n");
});
