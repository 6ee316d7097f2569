import { expect, test } from "vitest";
import { type Failure, Theory } from "../../src/index.js";
import { whyNotLines } from "../../src/library/evidence/why-not-lines.js";
import { Random, times } from "../differential/random.js";
import { Generator } from "../differential/stratified.js";

const PROGRAMS = Number(process.env.PROGRAMS ?? 40);

async function theoryOf(text) {
  const theory = new Theory();
  await theory.load(text);
  return theory;
}

async function certificateOf(theory, goal) {
  const certified = await theory.certify(goal);
  return "certificate" in certified ? certified.certificate : expect.fail(`${goal}: ${certified.reason}`);
}

const verdictOf = async (theory, goal) => (await theory.query(goal, { timeout: 20 }).result()).verdict;
const lines = (certificate) => certificate.trimEnd().split("\n");
const reasonFor = (theory, certificate) => theory.verify(certificate)[0].reason;

/** The records of a certificate under a header that fits `theory`, so that only the check itself can tell. */
async function moved(certificate, theory) {
  const [header, ...records] = lines(certificate);
  const { declarations, signature } = JSON.parse(lines(await certificateOf(theory, "0 < 1"))[0]);
  return [JSON.stringify({ ...JSON.parse(header), declarations, signature }), ...records].join("\n");
}

/** Random programs, each with some goals, of which about half have answers. */
async function* problems() {
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    const random = new Random(Math.imul(seed, 0x9e3779b1));
    const { lf, arities } = new Generator(random);
    const theory = await theoryOf(lf.join("\n"));
    for (const family of [3, 4, 5]) {
      const args = times(arities[family], (at) => (random.chance(0.4) ? `X${at}` : random.between(-1, 4)));
      yield { lf, theory, goal: `p${family} ${args.join(" ")}`, random };
    }
  }
}

test("a certificate is accepted, and for another program only if it is true of that too", async () => {
  const seen = { proved: 0, refuted: 0, overturned: 0 };
  for await (const { lf, theory, goal, random } of problems()) {
    const certificate = await certificateOf(theory, goal);
    const [{ accepted, verdict, instance = goal }] = theory.verify(certificate, goal);
    expect([accepted, verdict], `${lf.join("\n")}\n${goal}`).toEqual([true, await verdictOf(theory, goal)]);
    seen[verdict]++;
    const facts = times(4, (i) => `more${i} : p0 ${random.between(-1, 4)} ${random.between(-1, 4)}.`);
    for (const text of [[...lf, ...facts], lf.filter((line) => !/^c\d+ : p[01]/.test(line) || random.chance(0.6))]) {
      const other = await theoryOf(text.join("\n"));
      if ((await verdictOf(other, instance)) === verdict) continue;
      seen.overturned++;
      expect(other.verify(await moved(certificate, other))[0].accepted, `${text.join("\n")}\n${goal}`).toBe(false);
    }
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(PROGRAMS / 8);
}, 600_000);

test("whatever an explanation calls a failure has no answer, and what it found has one", async () => {
  const reasons = new Set<string>();
  const nodes = (node: Failure): Failure[] => [node, ...node.rules.flatMap(({ failures }) => failures.flatMap(nodes))];
  for await (const { lf, theory, goal } of problems()) {
    if ((await verdictOf(theory, goal)) !== "refuted") continue;
    const explained = await theory.whyNot(goal);
    if (!("whyNot" in explained)) expect.fail(`${lf.join("\n")}\n${goal}: ${explained.reason}`);
    const report = [...lf, ...whyNotLines(explained.whyNot)].join("\n");
    for (const { goal, reason: code, detail, found = [] } of nodes(explained.whyNot)) {
      const reason = detail ?? code;
      reasons.add(reason);
      expect(reason, report).not.toBe("scope");
      // A comparison between unknowns cannot be posed.
      if (reason !== "undefined" && !(reason === "false" && /[A-Z]/.test(goal)))
        expect(await verdictOf(theory, goal), `${report}\n${goal}`).toBe("refuted");
      const truths = found.map((one) => (reason === "total" ? goal.replace(/ \S+/, ` ${one}`) : one));
      for (const truth of truths.filter((one) => one !== "…"))
        expect(await verdictOf(theory, truth), report).toBe("proved");
    }
  }
  expect([...reasons]).toEqual(expect.arrayContaining(["false", "blocked", "best", "empty"]));
}, 600_000);

const CODE = `%use datalog.
  calls : string -> string -> type.  size : string -> number -> type.  live : string -> type.
  dead : string -> type.  waste : number -> type.  bulky : string -> number -> type.
  c1 : calls "main" "a".  c2 : calls "b" "c".  c3 : calls "c" "b".
  s1 : size "a" 500.  s2 : size "b" 120.  s3 : size "c" 30.
  live/main : live "main".
  live/call : live G <- live F <- calls F G.
  dead/ : dead F <- size F N <- not (live F).
  bulky/ : bulky F N <- dead F <- size F N <- N >= 100.
  waste/ : waste S <- sum S N (bulky F N).
  inverse : string -> number -> type.  inverse/ : inverse F (1 / (N - 30)) <- size F N.
  road : string -> string -> number -> type.  cost : string -> string -> number -> type.
  %min C (cost A B C).
  r1 : road "a" "b" 1.  r2 : road "b" "c" 2.5.  r3 : road "c" "a" 1.  r4 : road "a" "c" 7.
  cost/1 : cost A B C <- road A B C.
  cost/2 : cost A D (C + E) <- cost A B C <- road B D E.
  tm : type.  lam : (tm -> tm) -> tm.  level : tm -> number -> type.  shallow : tm -> number -> type.
  shallow/v : shallow X D <- level X K <- D - K < 1.
  shallow/l : shallow (lam M) D <- ({x} level x D -> shallow (M x) (D + 1)).
  closed : tm -> type.  closed/ : closed M <- not (calls "a" F).`;

test.each([
  ['dead "a"', 'dead/ (premise 2 of 2) needs not (live "a")  % blocked by live "a"'],
  ['bulky "c" N', "bulky/ (premise 3 of 3) needs 30 >= 100  % does not hold"],
  ["waste 100", "waste/ needs sum 100 N (bulky F N)  % the value is 120"],
  ['cost "a" "c" 7', 'why not: cost "a" "c" 7  % the best is cost "a" "c" 3.5'],
  ['inverse "c" X', "inverse/ needs 1 / (30 - 30)  % divides by zero"],
  ['inverse "b" 2', "inverse/ needs 2 == 1 / (120 - 30)  % does not hold"],
  ['max M N (size "d" N)', 'why not: max M N (size "d" N)  % there is no value to choose from'],
  ['road "a" "b" (1 + 1)', 'why not: road "a" "b" 2  % nothing concludes it'],
  ["shallow (lam [x] x) 0", "shallow/v (premise 2 of 2) needs 1 - 0 < 1  % does not hold"],
])("why not %s", async (goal, line) => {
  const explained = await (await theoryOf(CODE)).whyNot(goal);
  expect("whyNot" in explained && whyNotLines(explained.whyNot).at(-1)?.trim()).toBe(line);
});

test("a refutation with literals alone comes from the saturation", async () => {
  const theory = await theoryOf(CODE);
  const certificate = await certificateOf(theory, 'live "b"');
  expect([reasonFor(theory, certificate), certificate.includes('"lemma"')]).toEqual([undefined, false]);
});

test.each(['dead "b"', "waste S", 'cost "a" "c" C', 'dead "a"', "waste 100", 'cost "a" "c" 7'])(
  "the certificate for %s needs each of its lemmas",
  async (goal) => {
    const theory = await theoryOf(CODE);
    const all = lines(await certificateOf(theory, goal));
    expect(reasonFor(theory, all.join("\n"))).toBeUndefined();
    const lemmas = all.filter((line) => line.startsWith('["lemma"'));
    expect(lemmas.length).toBeGreaterThan(0);
    for (const lemma of lemmas)
      expect(reasonFor(theory, all.filter((line) => line !== lemma).join("\n"))).toBeDefined();
  },
);

/** A certificate that refutes a goal with these parts, which are atoms of literals and `_`. */
async function forged(theory, goal, parts: Record<string, unknown[][]>) {
  const [header] = lines(await certificateOf(theory, "1 < 0"));
  const records: unknown[][] = [];
  let count = 0;
  const term = (...record) => records.push([count++, ...record]) && count - 1;
  const atom = ([family, ...args]: unknown[]) =>
    term(
      "constant",
      family,
      ...args.map((arg, at) => (arg === "_" ? term("any", at) : term("literal", JSON.stringify(arg)))),
    );
  records.push(["goal", atom(goal)]);
  for (const [kind, atoms] of Object.entries(parts)) for (const one of atoms) records.push([kind, atom(one)]);
  return [header, ...[...records, ["end"]].map((record) => JSON.stringify(record))].join("\n");
}

test("lemmas that only support each other do not block a not, and nor do plain facts", async () => {
  const theory = await theoryOf(CODE);
  const demand = [
    ["dead", "b"],
    ["size", "b", "_"],
    ["live", "_"],
    ["calls", "_", "_"],
  ];
  const truths = [
    ["size", "b", 120],
    ["calls", "main", "a"],
    ["calls", "b", "c"],
    ["calls", "c", "b"],
    ["live", "main"],
    ["live", "a"],
  ];
  const circle = [
    ["live", "b"],
    ["live", "c"],
  ];
  expect(reasonFor(theory, await forged(theory, ["dead", "b"], { demand, lemma: [...truths, ...circle] }))).toBe(
    'the lemma live "b" does not follow from earlier ones',
  );
  expect(reasonFor(theory, await forged(theory, ["dead", "b"], { demand, lemma: truths, fact: circle }))).toBe(
    'dead/ gives dead "b", which is not among the facts',
  );
});

test("an ill-typed lemma proves nothing", async () => {
  const theory = await theoryOf(`%use datalog.  colour : type.  red : colour.
    any : colour -> type.  any/ : any C.  odd : type.  odd/ : odd <- any C <- C != red.  fine : type.  fine/ : fine <- not odd.`);
  const parts = { demand: [["fine"], ["odd"], ["any", "_"]], lemma: [["any", "_"], ["any", 7], ["odd"]] };
  expect(reasonFor(theory, await forged(theory, ["fine"], parts))).toBe(
    "the lemma odd does not follow from earlier ones",
  );
});

test("a proof does not stand without what backs its claims", async () => {
  const theory = await theoryOf(CODE);
  const bare = lines(await certificateOf(theory, 'dead "b"')).filter((line) => !/^\["(demand|lemma)"/.test(line));
  expect(reasonFor(theory, bare.join("\n"))).toBe('its proof rests on not (live "b"), which it does not back');
  const cheaper = await theoryOf(`${CODE} r5 : road "a" "c" 3.`);
  expect(reasonFor(cheaper, await moved(await certificateOf(theory, 'cost "a" "c" C'), cheaper))).toMatch(/^r5 gives/);
});

test("a signature with another literal or optimum is another signature", async () => {
  const certificate = await certificateOf(await theoryOf(CODE), 'size "a" N');
  for (const text of [CODE.replace("120", "121"), CODE.replace("%min", "%max")]) {
    expect(reasonFor(await theoryOf(text), certificate)).toBe("it was made for another signature");
  }
});

test("Twelf's domains have certificates too", async () => {
  const theory = await theoryOf(`%use inequality/integers.
    even : integer -> type.  even/ : even (2 * N) <- N >= 0.`);
  for (const goal of ["even 46", "even 7", "even ~2"]) {
    const verdict = goal === "even 46" ? "proved" : "refuted";
    expect(theory.verify(await certificateOf(theory, goal), goal)).toMatchObject([{ accepted: true, verdict }]);
  }
});

test("what is not first-order Horn is refused by name, unless the claims themselves are", async () => {
  const theory = await theoryOf(CODE);
  expect(await theory.certify("shallow (lam [x] x) 0")).toEqual({ reason: expect.stringContaining("the built-in 0") });
  expect(reasonFor(theory, await certificateOf(theory, "closed (lam [x] x)"))).toBeUndefined();
});
