import { afterEach, describe, expect, test, vi } from "vitest";
import { Theory } from "../../src/index.js";
import { fuzzEngines } from "../differential/campaign.js";
import { Random } from "../differential/random.js";
import { inverse, LOOPS } from "./harness.js";

vi.mock("../../src/terms/thresholds.js", () => import("../differential/thresholds.js"));
/** What each call of a compiled recursion has returned. */
const computed = vi.hoisted((): number[] => []);
vi.mock("../../src/backward/recursion.js", async (original) => {
  const { recursion } = await original();
  return {
    recursion(...args) {
      const compiled = recursion(...args);
      return compiled && ((atom) => computed[computed.push(compiled(atom)) - 1]);
    },
  };
});
afterEach(() => vi.unstubAllGlobals());

const numeral = (n: number, zero = "z") => `${"(s ".repeat(n)}${zero}${")".repeat(n)}`;

const NAT = `nat : type.  z : nat.  s : nat -> nat.
add : nat -> nat -> nat -> type.  add/z : add z N N.  add/s : add (s M) N (s K) <- add M N K.
`;
const FIB = `${NAT}fib : nat -> nat -> type.  fib/0 : fib z z.  fib/1 : fib (s z) (s z).
fib/s : fib (s (s N)) F <- fib N A <- fib (s N) B <- add A B F.
`;

/** Layers of families that recur on their first argument, once or twice, and may call the layers below. */
function layered(random: Random) {
  const lines = ["nat : type.  z : nat.  s : nat -> nat.  pair : nat -> nat -> nat.  mark : nat -> type."];
  const out = (...names: string[]) => random.pick([...names, `(s ${names[0]})`, `(pair ${names[0]} ${names.at(-1)})`]);
  for (let i = 0; i < 3; i++) {
    const below = i === 0 ? "" : ` <- p${random.below(i)} N ${out("A", "X")} B`;
    const again = i > 0 && random.below(2) === 0 ? ` <- p${i} N ${out("A", "X")} C` : "";
    lines.push(
      `p${i} : nat -> nat -> nat -> type.`,
      `p${i}/z : p${i} z X ${out("X", "Free", "z")}.`,
      `p${i}/s : p${i} (s N) X ${out("A", "B", "C")} <- p${i} N X A${below}${again}.`,
    );
    if (random.below(3) === 0) lines.push(`p${i}/1 : p${i} (s z) ${out("X", "z")} ${out("X", "z")}.`);
  }
  const size = numeral(1 + random.below(2));
  lines.push(
    "top : nat -> (nat -> nat) -> type.  top/z : top z ([x] x).",
    "both : nat -> nat -> nat -> type.  both/ : both N X Y <- mark X <- p1 (s N) X Y.",
    "top/s : top (s N) F <- top N G <- top N H <- ({x} mark x -> both N x (F x)).",
  );
  const query = random.pick([`p2 ${size} z Y`, `p2 ${size} X Y`, `p2 ${size} X X`, `top ${size} F`]);
  return { text: lines.join("\n"), query };
}

/** A recursion on a list or a numeral, which is often primitive, below a family that repeats itself. */
function recursive(random: Random) {
  const term = (...names: string[]): string => {
    const shape = random.below(6);
    if (shape < 4) return random.pick([...names, ...names, "z"]);
    return shape === 4 ? `(s ${term(...names)})` : `(pair ${term(...names)} ${term(...names)})`;
  };
  const step = (input: string, ...names: string[]) => {
    const given = [...names, "X"];
    const outputs = `${random.pick(["A", "A", "A", "A", "(s A)", "X"])} ${random.pick(["B", "B", "B", "A"])}`;
    return `r ${input} X ${term("A", ...given)} ${term("A", "B", ...given)} <- r N ${term(...given)} ${outputs}`;
  };
  const clauses = [`r z X ${term("X")} X`, step("(s N)", "N"), step("(pair M N)", "M", "N")];
  if (random.below(8) === 0) clauses.push(`r (s z) z z ${term("Free")}`);
  const ground = (size: number): string =>
    size === 0 ? "z" : `(${random.pick(["s", "pair z", "pair (s z)"])} ${ground(size - 1)})`;
  const text = [
    "nat : type.  z : nat.  s : nat -> nat.  pair : nat -> nat -> nat.  r : nat -> nat -> nat -> nat -> type.",
    ...clauses.map((clause, i) => `r${i} : ${clause}.`),
    "top : nat -> nat -> nat -> type.  top/z : top z z z.",
    `top/s : top (s N) A B <- top N C D <- top N E F <- r ${ground(random.between(1, 5))} ${term("N")} A ${random.pick(["B", "B", "B", "B", "A", "z"])}.`,
  ];
  return { text: text.join("\n"), query: "top (s (s z)) A B" };
}

test("a primitive recursion in place has the answers of pure saturation, with checked proofs", () => {
  const seen = { computed: 0, failed: 0, searched: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const { text, query } = recursive(new Random(seed));
    computed.length = 0;
    const [pure, ours] = [inverse(text, query, { pure: true }), inverse(text, query, { slice: 10_000 })];
    expect([ours.complete, ours.answers], `${text}\n?- ${query}`).toEqual([true, pure.answers]);
    seen[computed.length === 0 ? "searched" : computed.includes(0) ? "failed" : "computed"]++;
  }
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(20);
});

describe.each(["generated code", "the interpreter alone"])("with %s", (kind) => {
  const prepare = () => {
    if (kind === "generated code") return;
    vi.stubGlobal(
      "Function",
      new Proxy(Function, {
        construct() {
          throw new EvalError("refused");
        },
      }),
    );
  };

  test("the default agrees with every other engine on generated programs", () => {
    prepare();
    expect(fuzzEngines(200, 5000).faults).toEqual([]);
  });

  test("what is solved in place has the answers of pure saturation, with checked proofs", () => {
    prepare();
    const seen = { inPlace: 0, underBinders: 0, depthFirst: 0 };
    for (let seed = 0; seed < 120; seed++) {
      const random = new Random(seed);
      const { text, query } = layered(random);
      const pure = inverse(text, query, { pure: true, work: 20_000 });
      if (!pure.complete) continue;
      const ours = inverse(text, query, { loop: random.pick(LOOPS), slice: 20 });
      expect([ours.complete, ours.answers], `${text}\n?- ${query}`).toEqual([true, pure.answers]);
      if (ours.stats.stepsInPlace > 0) seen[query.startsWith("top") ? "underBinders" : "inPlace"]++;
      if (ours.engine.method?.decidedBy === "depth-first") seen.depthFirst++;
    }
    expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThan(5);
  });
});

async function theoryOf(text: string) {
  const theory = new Theory();
  await theory.load(text);
  return theory;
}

async function ask(text: string, query: string) {
  const theory = await theoryOf(text);
  return { theory, result: await theory.query(query).result() };
}

describe("the bias", () => {
  const listing = async (text: string, query: string, options = {}) =>
    (await theoryOf(text)).stage("magic", { query, ...options });
  const isStored = async (text: string, query: string) => !(await listing(text, query)).includes("goal is solved");

  test("stores what repeats, and solves the rest in place", async () => {
    const { result } = await ask(FIB, `fib ${numeral(18)} F`);
    expect(result.method).toEqual({ inPlace: ["add"], decidedBy: "saturation" });
    expect(result.stats.facts).toBeLessThan(40);
    expect(await listing(FIB, "fib (s (s z)) F")).toContain("in place, by backward chaining: add.");
  });

  test.each([{ pure: true }, { magic: false }, { forward: ["add"] }, { backward: ["add"] }, { maxDepth: 9 }])(
    "gives way to %o",
    async (options) => expect(await listing(FIB, "fib (s (s z)) F", options)).not.toContain("in place"),
  );

  test("sees each sign of repetition", async () => {
    const ack = `${NAT}ack : nat -> nat -> nat -> type.  a1 : ack z N (s N).  a2 : ack (s M) z K <- ack M (s z) K.
      a3 : ack (s M) (s N) K <- ack (s M) N J <- ack M J K.`;
    const grid = `${NAT}g : nat -> nat -> type.  g0 : g z z.  g1 : g (s M) N <- g M N.  g2 : g M (s N) <- g M N.`;
    const walk = `${NAT}e : nat -> nat -> type.  e1 : e X z.  e2 : e X (s z).
      w : nat -> nat -> nat -> type.  w0 : w z X X.  w1 : w (s N) X Z <- e X Y <- w N Y Z.`;
    expect(await isStored(ack, "ack z z K")).toBe(true);
    expect(await isStored(grid, "g z z")).toBe(true);
    expect(await isStored(walk, "w z z Z")).toBe(true);
    expect(await isStored(NAT, "add M N (s z)")).toBe(false);
  });

  test("a wrong guess costs time, and still ends", async () => {
    // The test in front hides that both clauses recur from the same goal.
    const text = `${NAT}ok : nat -> type.  ok/ : ok N.  p : nat -> type.
      p0 : p z <- add (s (s z)) z (s z).  p1 : p (s N) <- ok N <- p N.  p2 : p (s N) <- ok N <- p N.`;
    const { result } = await ask(text, `p ${numeral(60)}`);
    expect([await isStored(text, "p (s z)"), result.verdict, result.method?.decidedBy]).toEqual([
      false,
      "refuted",
      "saturation",
    ]);
  });
});

test("conditions on numbers are taken from the side search that ends first, each once", async () => {
  const text = `%use inequality/rationals.  owes : rational -> rational -> type.
    last : owes 0 X <- X > 0.  again : owes 0 X <- X > 0.  more : owes N X <- N > 0 <- owes (N - 1) (X - 1).`;
  const { theory, result } = await ask(text, "owes 40 X");
  const pure = await theory.query("owes 40 X", { pure: true }).result();
  expect(result.method?.decidedBy).toBe("depth-first");
  expect([result.verdict, result.complete, result.count]).toEqual(["conditional", true, 1]);
  expect([pure.verdict, pure.count]).toEqual(["conditional", 1]);
});

test.each([
  [NAT, "add (s (s z)) z (s z)"],
  [FIB, "fib (s (s (s z))) z"],
])("a refutation that was reached in place has a certificate and an explanation", async (text, query) => {
  const { theory, result } = await ask(text, query);
  expect([result.verdict, result.method?.inPlace]).toEqual(["refuted", ["add"]]);
  expect(await theory.certify(query)).toHaveProperty("certificate");
  expect(await theory.whyNot(query)).toHaveProperty("whyNot");
});
