import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { findPeer } from "../../src/cli/peers.js";
import { ELPI_DELAY_FLAG } from "../../src/formats/export/elpi-runtime.js";
import { Theory } from "../../src/index.js";
import { disagreementsAmong } from "../../src/library/peers/compare.js";
import { askPeer } from "../../src/library/peers/peer.js";
import { Random } from "../differential/random.js";
import { Generator } from "../differential/stratified.js";
import { APPEND, TERMS } from "../formats/export/signatures.js";
import { folderWith, maslov, start } from "./maslov.js";

/** `test`, or a test that is skipped and says so. */
function needing(program) {
  const isMissing = spawnSync(program, ["--version"]).error !== undefined;
  if (isMissing) process.stderr.write(`${program} is not installed: the tests against it are skipped\n`);
  return test.skipIf(isMissing);
}
const withElpi = needing("elpi");
const withSwipl = needing("swipl");

/** Asks a peer, whose answers must be those of the inverse method. */
async function agreed(peer, theory, goal) {
  const query = theory.pose(goal);
  const ours = await theory.query(query, { engine: "inverse" }).result();
  const { row, testimony, faults } = await askPeer(theory, query, peer, { timeout: 60 });
  const inverse = { name: "inverse", answers: [...ours.answers()], exhaustive: ours.complete };
  expect([...faults, ...disagreementsAmong([inverse, testimony])]).toEqual([]);
  expect(row).toMatchObject({ verdict: ours.verdict, complete: ours.complete });
  if (peer.to === "lambda-prolog") expect(row.answers.every(({ answer }) => answer.proof)).toBe(true);
  return row.answers.map(({ answer }) => String(answer));
}

async function loaded(source) {
  const theory = new Theory();
  return { theory, ...(await theory.load(source)) };
}

const example = (name) => loaded(readFileSync(`examples/${name}.elf`, "utf8"));

const AWKWARD = `type' : type. pi : type'. is : type'. => : type'. λ😀 : type'. a'b\\c : type'. /* : type'. _a : type'.
main : type' -> type. - : main pi. - : main is. - : main =>. - : main λ😀. - : main a'b\\c. - : main /*.
pi : type'. , : main pi.`;
const LATE = `${APPEND} n : nat -> type. n0 : n z. %query * * n X. n1 : n (s z). %query * * n X.`;
const LATE_ANSWERS = ["X = lf_z", "X = lf_z", "X = lf_s lf_z"];

function written(source, ...flags) {
  const cwd = folderWith({ "a.elf": source });
  expect(maslov(["export", "a.elf", ...flags], { cwd }).status).toBe(0);
  return cwd;
}

describe("Elpi", () => {
  // Depth-first search does not end on the left-recursive examples.
  withElpi.each(["lambda", "fibonacci"])("agrees on examples/%s.elf", async (name) => {
    const { theory, queries } = await example(name);
    for (const query of queries) await agreed(findPeer("elpi"), theory, query);
  });

  withElpi("answers the paper's query with a checked proof, under both translations", () => {
    const goal = "{x:nat} append (cons x nil) (cons z (cons x nil)) (L x)";
    const flags = ["--peer", "elpi", "--naive", "--max-facts", "20", "--timeout", "60", "--json"];
    const run = maslov(["compare", "-", "--query", goal, ...flags], { input: APPEND });
    const [{ agree, rows }] = run.events("comparison");
    const answers = [
      {
        bindings: { L: expect.stringMatching(/^\[(\w+)\] cons \1 \(cons z \(cons \1 nil\)\)$/) },
        proof: expect.stringMatching(/^\[\w+\] app-cons app-nil$/),
        checked: true,
      },
    ];
    expect([run.status, agree]).toEqual([0, true]);
    expect(rows.slice(-2)).toMatchObject(["elpi", "elpi, naive"].map((name) => ({ name, verdict: "proved", answers })));
  });

  const HIGHER = `${TERMS}
    wrap : tm -> (tm -> tm) -> type. wrap/c : wrap c [x] x.
    wrap/lam : wrap (app M c) ([x] lam [y] F (app x y)) <- wrap M F.
    under : (tm -> tm) -> type. under/ : under ([x] app c (F x)) <- wrap c [x] F x.
    apply : ((tm -> tm) -> tm) -> (tm -> tm) -> tm -> type. apply/ : apply H ([x] F x) (H F).
    any : tm -> type. any/ : any X.
    some : type. some/ : some <- wrap c F <- any (F X).`;

  withElpi.each([
    ["wrap (app (app c c) c) F", "a term outside the pattern fragment under a binder"],
    ["{a:tm} {b:tm} under (F a b)", "an abstraction in a head, met under parameters"],
    ["{g:tm -> tm} apply ([f] lam f) g (M g)", "a parameter that is a function"],
    ["some", "a variable that is not strict and stays open"],
  ])("agrees on %s: %s", async (goal) => {
    const { theory } = await loaded(HIGHER);
    expect(await agreed(findPeer("elpi"), theory, goal)).toHaveLength(1);
  });

  withElpi("calls an answer conditional while an equation is unsolved", async () => {
    const { theory } = await loaded(`${TERMS} only : p c.`);
    const { row, faults } = await askPeer(theory, theory.pose("p (F c)"), findPeer("elpi"), { timeout: 60 });
    expect([row.verdict, faults]).toEqual(["conditional", []]);
  });

  withElpi("reads awkward names and gives them back", async () => {
    expect(await agreed(findPeer("elpi"), (await loaded(AWKWARD)).theory, "main X")).toHaveLength(7);
  });

  withElpi.each([[[]], [["--naive"]]])("type-checks an export %j, whose queries see no later clause", (flags) => {
    const cwd = written(`${HIGHER} ${AWKWARD} ${LATE}`, "--to", "lambda-prolog", "--out", "a.elpi", ...flags);
    const { status, stdout, stderr } = spawnSync("elpi", ["-test", "a.elpi"], { cwd, encoding: "utf8" });
    expect([status, /Warning|Error/.test(stderr)]).toEqual([0, false]);
    expect(stdout.match(/X = [\w ]*\w/g)).toEqual(LATE_ANSWERS);
  });

  withElpi("runs the Teyjus pair, given as one file", () => {
    const cwd = written(LATE, "--to", "lambda-prolog", "--dialect", "teyjus", "--out", "late");
    const pair = ["late.sig", "late.mod"].map((name) => readFileSync(join(cwd, name), "utf8")).join("");
    const main = 'main :- (query_1 X _ ; query_2 X _), print "X =" X, fail.\nmain.';
    const folder = folderWith({ "a.elpi": pair.replace(/^(sig|module) late\.$/gm, "") + main });
    const stdout = execFileSync("elpi", ["-test", "a.elpi"], { cwd: folder, encoding: "utf8", stdio: "pipe" });
    expect(stdout.match(/X = [\w ]*\w/g)).toEqual(LATE_ANSWERS);
  });
});

describe("SWI-Prolog", () => {
  withSwipl.each(["reachability", "subtyping", "parser", "fibonacci"])("agrees on examples/%s.elf", async (name) => {
    const { theory, queries } = await example(name);
    // A table gives no answer until it is complete, so a query that is cut short has no counterpart.
    const finite = queries.filter(({ directive }) => directive.answers === undefined);
    expect(finite).not.toEqual([]);
    for (const query of finite) await agreed(findPeer("swipl"), theory, query);
  });

  withSwipl("has the occurs check, open answers and awkward names", async () => {
    const { theory } = await loaded(`${AWKWARD} ${APPEND} ${TERMS}`);
    const swipl = findPeer("swipl");
    expect(await agreed(swipl, theory, "append nil L (cons z L)")).toEqual([]);
    expect(await agreed(swipl, theory, "append A B (cons X nil)")).toHaveLength(2);
    expect(await agreed(swipl, theory, "main X")).toHaveLength(7);
  });

  withSwipl.each(["audit", "access", "routes", "dead-code"])(
    "agrees on examples/%s.elf, with its built-ins",
    async (name) => {
      const { theory, queries } = await example(name);
      for (const query of queries) await agreed(findPeer("swipl"), theory, query);
    },
  );

  withSwipl(
    "agrees on random stratified programs",
    async () => {
      let answers = 0;
      for (let seed = 1; seed <= Number(process.env.PROGRAMS ?? 15); seed++) {
        const random = new Random(Math.imul(seed, 0x9e3779b1));
        const { lf, arities } = new Generator(random);
        const { theory } = await loaded(lf.join("\n"));
        const family = random.between(3, 5);
        const goal = `p${family} ${random.pick(["X", "X", "1", "2"])}${arities[family] > 1 ? " Y" : ""}`;
        const found = await agreed(findPeer("swipl"), theory, goal).catch((error) =>
          expect.fail(`${lf.join("\n")}\n${goal}: ${error.message}`),
        );
        answers += found.length;
      }
      expect(answers).toBeGreaterThan(5);
    },
    600_000,
  );

  withSwipl("keeps strings as text and numbers exact, and says what it cannot decide", async () => {
    const { theory } = await loaded(String.raw`%use datalog.  s : string -> type.  t : string -> number -> type.
      c : s "a\"). halt. %".  c : s "λ😀 {41};\\".  c : s "".  c : s "Z".
      c : t (S ++ "!") (-7 / 2 + -7 div 2 * (-7 rem 2) - ~ 100000000000000000000) <- s S <- S >= "a".
      positive : number -> type.  c : positive X <- X > 0.`);
    const swipl = findPeer("swipl");
    expect(await agreed(swipl, theory, "s S")).toHaveLength(4);
    expect(await agreed(swipl, theory, "t S N")).toHaveLength(2);
    for (const goal of ['t (S ++ "!") N', "max M S (s S)", "3 * (1 - X) / 2 == 1", "1 / 0 == X", 'not (t "" (1 / 0))'])
      await agreed(swipl, theory, goal);
    expect(await askPeer(theory, theory.pose("positive X"), swipl, { timeout: 60 })).toMatchObject({
      failed: false,
      row: { verdict: "unknown", stop: { limit: "size", detail: "inner" } },
    });
    const integers = await loaded("%use inequality/integers. even : integer -> type. c : even (2 * N) <- N >= 0.");
    for (const goal of ["even 4", "even 3", "even ~2"]) await agreed(swipl, integers.theory, goal);
  });

  test("what no target has is refused by name", async () => {
    const { theory } = await loaded(`%use datalog.  best : number -> type.  next : number -> type.  %min N (best N).
      c : best 9.  c : best N <- next N.  c : next (N + 1) <- best N.  outside : type.  o : outside <- next 10.`);
    expect(() => theory.export({ to: "prolog" })).toThrow(
      "o cannot be exported: it uses next from outside the recursion of best",
    );
    const late = await loaded("%use datalog. c : number -> type. %querytabled * * c X. %min N (c N).");
    expect(() => late.theory.export({ to: "prolog", queries: late.queries })).toThrow("it comes before the %min of c");
    expect(() => theory.export({ to: "lambda-prolog" })).toThrow("%use datalog can be exported only to Prolog");
  });

  withSwipl("runs an export without a warning, and its queries see no later clause", () => {
    const cwd = written(`${AWKWARD} ${LATE}`, "--to", "prolog", "--out", "a.pl");
    const { stdout, stderr } = spawnSync("swipl", ["-g", "main", "-t", "halt", "a.pl"], { cwd, encoding: "utf8" });
    expect(stderr).toBe("");
    expect(stdout.match(/X = [\w ]*\w/g)).toEqual(LATE_ANSWERS);
  });
});

describe("the runner", () => {
  function compared(script, ...flags) {
    const bin = folderWith(script === undefined ? {} : { swipl: `#!${process.execPath}\n${script}` });
    if (script !== undefined) chmodSync(join(bin, "swipl"), 0o755);
    const TMPDIR = folderWith();
    const options = { input: `${APPEND} ${TERMS}`, env: { ...process.env, PATH: bin, TMPDIR } };
    const run = maslov(["compare", "-", "--peer", "swipl", "--max-facts", "20", ...flags], options);
    expect(readdirSync(TMPDIR)).toEqual([]);
    return run;
  }
  const QUERY = ["--query", "append nil nil L"];

  test("says how to install a missing peer", () => {
    const { status, stderr } = compared(undefined, ...QUERY);
    expect([status, stderr]).toEqual([2, expect.stringContaining("apt-get install swi-prolog-nox")]);
  });

  test("ends a peer at the timeout", () => {
    const run = compared("setInterval(() => {}, 1000);", ...QUERY, "--timeout", "0.3", "--json");
    expect(run.events("comparison")[0].rows.at(-1)).toMatchObject({ name: "swipl", verdict: "unknown", limit: "time" });
  });

  test.each([
    ['console.error("no stack"); process.exit(4);', "swipl: swipl failed (4): no stack"],
    ["", "swipl ended without a verdict"],
    ['console.log("query 1 .\\nanswer ; L = lf_nil .\\nexhausted ."); process.exitCode = 1;', "swipl failed (1)"],
    ['console.log("query 1 .\\nanswer ; L = ) .\\nexhausted .");', "an answer cannot be brought back"],
  ])("does not count as agreeing the peer %j", (script, reason) => {
    const { status, stdout } = compared(script, ...QUERY, "--timeout", "60");
    expect([status, stdout]).toEqual([3, expect.stringContaining(reason)]);
    expect(stdout).toContain("No second opinion: swipl failed.");
    expect(stdout).not.toContain("agree");
    expect(compared(script, ...QUERY, "--timeout", "60", "--json").events("comparison")).toMatchObject([
      { agree: false, failed: ["swipl"], disagreements: [] },
    ]);
  });

  test.for(["SIGTERM", "SIGHUP", "SIGINT"])(
    "%s ends a wrapped peer, and removes its folder",
    async (signal, { skip }) => {
      if (process.platform !== "linux") skip("descendants are known on Linux only");
      const bin = folderWith({ "a.elf": APPEND, swipl: '#!/bin/sh\nsleep 100 &\necho $$ $! > "$PIDS"\nwait\n' });
      chmodSync(join(bin, "swipl"), 0o755);
      const env = { ...process.env, PATH: `${bin}:${process.env.PATH}`, TMPDIR: folderWith(), PIDS: join(bin, "pids") };
      const flags = ["--peer", "swipl", "--max-facts", "20", "--timeout", "90"];
      const { child, done } = start(["compare", "a.elf", ...QUERY, ...flags], { cwd: bin, env });
      const content = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
      const running = () =>
        (content(env.PIDS).match(/\d+/g) ?? []).filter((pid) => /\) [^ZX]/.test(content(`/proc/${pid}/stat`)));
      await expect.poll(running, { timeout: 60_000 }).toHaveLength(2);
      child.kill(signal);
      await done;
      expect(child.signalCode ?? child.exitCode).toBe(signal === "SIGINT" ? 130 : signal);
      expect(readdirSync(env.TMPDIR)).toEqual([]);
      await expect.poll(running, { timeout: 20_000 }).toEqual([]);
    },
  );

  /** What comes of a stand-in for Elpi, which fails with the arguments that it was given. */
  function complaintOf(version, input, goal) {
    const script = `#!/bin/sh\nif [ "$1" = -version ]; then echo ${version}; else echo "$@" >&2; exit 1; fi\n`;
    const PATH = folderWith({ elpi: script });
    chmodSync(join(PATH, "elpi"), 0o755);
    const args = ["compare", "-", "--query", goal, "--peer", "elpi", "--max-facts", "20", "--timeout", "60"];
    return /(?<=elpi failed \(1\): ).*/.exec(maslov(args, { input, env: { ...process.env, PATH } }).stdout)[0];
  }

  test.each([
    ["1.16.8", "-no-tc "],
    ["2.0.7", ""],
    ["v3.2.0", "-no-det "],
    ["unknown", ""],
  ])("gives Elpi %s its own flags", (version, flags) => {
    expect(complaintOf(version, APPEND, QUERY[1])).toBe(`${flags}${ELPI_DELAY_FLAG} -test query.elpi`);
  });

  test("says which Elpi runs an export that has equate", () => {
    const complaint = (version) => complaintOf(version, `${TERMS} only : p c.`, "p (F c)");
    expect(complaint("3.2.0")).toContain("known to run only in Elpi 1");
    expect(complaint("1.16.8")).not.toContain("Elpi 1");
  });

  test("exits with 1 when a peer disagrees", () => {
    const script = 'console.log("query 1 .\\nanswer ; L = lf_cons lf_z lf_nil .\\nexhausted .");';
    const { status, stdout } = compared(script, ...QUERY, "--timeout", "60");
    expect([status, stdout]).toEqual([1, expect.stringContaining('disagreement: "swipl" answers L = cons z nil')]);
  });

  test("does not give Prolog a query that reaches a clause that is not Horn", () => {
    const { status, stdout } = compared("", "--query", "tm", "--max-answers", "1");
    expect([status, stdout]).toEqual([0, expect.stringMatching(/swipl: <stdin>:6:\d+: lam is not first/)]);
    expect(stdout).toContain("No second opinion: swipl gave no verdict.");
  });
});

describe("export", () => {
  test("refuses a clause that is not Horn, and keeps the old file", () => {
    const cwd = folderWith({ "a.elf": TERMS, "a.pl": "old" });
    const { status, stderr } = maslov(["export", "a.elf", "--to", "prolog", "--out", "a.pl"], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^a\.elf:1:\d+: error: lam is not first-order Horn/)]);
    expect(readFileSync(join(cwd, "a.pl"), "utf8")).toBe("old");
  });

  test.each(["a.elf", "./e=1.csv", "."])("does not write over %s", (out) => {
    const cwd = folderWith({ "a.elf": "n : type. e : n -> type.", "e=1.csv": "a\n" });
    const { status, stderr } = maslov(["export", "a.elf", "--facts", "e=e=1.csv", "--to", "prolog", "--out", out], {
      cwd,
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining(`--out names ${out}`)]);
  });

  test("emits an event for each file", () => {
    const run = maslov(["export", "-", "--to", "lambda-prolog", "--dialect", "teyjus", "--json"], { input: APPEND });
    expect(run.events("export")).toMatchObject([
      { extension: "sig", text: expect.stringContaining("sig signature.") },
      { extension: "mod", text: expect.stringContaining("module signature.") },
    ]);
  });

  test("writes a term nested 100,000 deep", () => {
    const input = `${APPEND} deep : append nil nil (cons ${"(s ".repeat(100_000)}z${")".repeat(100_000)} nil).`;
    for (const to of ["lambda-prolog", "prolog"]) {
      expect(maslov(["export", "-", "--to", to], { input }).stdout.split("lf_s").length).toBeGreaterThan(100_000);
    }
  });
});
