import { closeSync, existsSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { replaceFile } from "../../src/cli/output.js";
import { BIN, folderWith, maslov, NAT, start } from "./maslov.js";

const endless = (directive) => join(folderWith({ "n.elf": `${NAT}${directive} * * n N.` }), "n.elf");

test("a search that looks endless names the rule, and only a long one is told to take more", () => {
  const input = NAT;
  const run = (goal, ...flags) =>
    maslov(["run", "-", "--query", goal, "--count", "--pure", "--max-facts", "50", ...flags], { input });
  expect(run("n X").stdout).toMatch(
    /so a higher limit is unlikely to help; --max-answers .*\nthe facts of n keep growing.*\n {4}n \(s z\)\n[\s\S]*by n\/s \(<stdin>:1\)/,
  );
  expect(run(`n ${"(s ".repeat(200)}z${")".repeat(200)}`).stdout).toContain("raise --max-facts to go on");
  const [{ growth, profile }] = run("n X", "--json", "--profile").events("query");
  expect([growth.trend, growth.rules[0].name, profile.find(({ name }) => name === "n").rules[0].name]).toEqual([
    "growing",
    "n/s",
    "n/s",
  ]);
});

test("an endless search stops at its memory budget, prints some answers, and the next query runs", () => {
  const { status, events } = maslov([
    "run",
    endless("%querytabled"),
    "--query",
    "n z",
    "--max-memory",
    "100",
    "--json",
  ]);
  const [first, second] = events("query");
  expect(status).toBe(3);
  expect(first).toMatchObject({ verdict: "proved", complete: false, limit: "memory" });
  expect(first.reason).toContain("--max-memory");
  expect(first.answers[0].bindings).toEqual({ N: "z" });
  expect(first.answers.length + first.omitted).toBe(first.count);
  expect(second.complete).toBe(true);
});

test("Ctrl-C prints the answers so far and exits 130", async () => {
  const { child, sees, done } = start(["run", endless("%query")]);
  await sees("N = s z");
  child.kill("SIGINT");
  const { status, stdout } = await done;
  expect(status).toBe(130);
  expect(stdout.slice(-400)).toMatch(/answers so far\nstopped: interrupted\nthe facts of n keep growing/);
});

test("depth-first answers too many to stream are all listed, once each, when the search ends", () => {
  const { status, stdout } = maslov(["run", endless("%query"), "--max-answers", "1200"]);
  const lengths = stdout.match(/^N = .*/gm).map((line) => line.split("s").length - 1);
  expect([status, lengths]).toEqual([0, Array.from({ length: 1200 }, (_, i) => i)]);
});

test("a reader that goes away ends the run quietly", async () => {
  const { child, sees, done } = start(["run", endless("%query")]);
  await sees("N = z");
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, stderr: "" });
});

test.skipIf(!existsSync("/dev/full"))("a full disk gives one line", () => {
  const full = openSync("/dev/full", "w");
  for (const flags of [[], ["--json"]]) {
    expect(maslov(["run", "examples/reachability.elf", ...flags], { stdio: ["ignore", full, "pipe"] })).toMatchObject({
      status: 2,
      stderr: "maslov: error: cannot write standard output: no space left on device\n",
    });
  }
  closeSync(full);
});

test("a file whose writing fails stays as it was", async () => {
  const folder = folderWith({ "a.csv": "old\n" });
  const failing = replaceFile(join(folder, "a.csv"), (output) => {
    output.write("new\n".repeat(100_000));
    throw new Error("halfway");
  });
  await expect(failing).rejects.toThrow("halfway");
  expect([readdirSync(folder), readFileSync(join(folder, "a.csv"), "utf8")]).toEqual([["a.csv"], "old\n"]);
});

test("source may nest 100,000 deep", () => {
  const numeral = `${"s (".repeat(99_999)}s z${")".repeat(99_999)}`;
  const input = `${NAT}eq : nat -> nat -> type. refl : eq N N. %querytabled * * D : eq (${numeral}) X.`;
  const [{ answers }] = maslov(["run", "-", "--json"], { input }).events("query");
  expect(answers).toEqual([{ bindings: { X: numeral }, values: {}, proof: "refl", checked: true }]);
});

test("an answer too large to print is refused by name", () => {
  const doubling =
    "t : type. o : t. f : t -> t -> t. d : nat -> t -> type. d/z : d z o. d/s : d (s N) (f T T) <- d N T.";
  const goal = `d ${"(s ".repeat(80)}z${")".repeat(80)} T`;
  const { status, stdout, stderr } = maslov(["run", "-", "--query", goal], { input: NAT + doubling });
  expect(status).toBe(3);
  expect(stderr).toContain("the limit on printed size");
  expect(stdout).toContain("proved: 1 answer");
});

test.runIf(process.platform === "linux")(
  "under ulimit -v, the default budget stops an endless search in time",
  async () => {
    const program = ["sh", "-c", 'ulimit -v 2000000 && exec "$@"', "sh", process.execPath, BIN];
    const { status, events } = await start(["run", endless("%querytabled"), "--count", "--json"], { program }).done;
    expect([status, events("query")[0].limit]).toEqual([3, "memory"]);
  },
);
