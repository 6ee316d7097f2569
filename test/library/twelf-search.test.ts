import { describe, expect, test } from "vitest";
import { type SearchOptions, Theory } from "../../src/index.js";

const NAT = "nat : type. z : nat. s : nat -> nat. eq : nat -> nat -> type. refl : eq N N.";

async function loaded(text: string) {
  const theory = new Theory();
  expect((await theory.load(`${NAT} ${text}`)).warnings).toEqual([]);
  return theory;
}

/** The verdict, and then the answers, whose proofs the kernel has checked. */
async function ask(theory: Theory, goal: string, engine: SearchOptions["engine"] = "depth-first") {
  const result = await theory.query(goal, { engine, proofs: true, maxAnswers: 10, maxDepth: 50 }).result();
  return [result.verdict, ...Array.from(result.answers(), (answer) => [answer, ...answer.constraints].join(" if "))];
}

describe("a query whose typing leaves an equation waiting", () => {
  // `refl` as the second argument needs `F z = s z`, which no clause looks at.
  const text = `fn : (nat -> nat) -> type. f1 : fn [x] x. f2 : fn [x] s x. f3 : fn [x] s (s x).
    some : {f} eq (f z) (s z) -> type. some/ : some F D <- fn F.
    open : {f} eq (f z) (s z) -> type. const : (nat -> nat) -> type. const/ : const [x] s N. open/ : open F D <- const F.
    none : {f} eq (f z) (s z) -> type. id : (nat -> nat) -> type. id/ : id [x] x. none/ : none F D <- id F.
    any : {f} eq (f z) (s z) -> type. any/ : any F D.
    gives : {n} {f} eq (f z) n -> type. gives/ : gives N F D.`;

  test.each(["depth-first", "tabled", "inverse"] as const)(
    "has its answers held to it, by the %s engine",
    async (engine) => {
      const theory = await loaded(text);
      expect(await ask(theory, "some F refl", engine)).toEqual(["proved", "F = [x] s x"]);
      expect(await ask(theory, "open F refl", engine)).toEqual(["proved", "F = [x] s z"]);
      expect(await ask(theory, "none F refl", engine)).toEqual(["refuted"]);
      expect(await ask(theory, "none _ refl", engine)).toEqual(["refuted"]);
      expect(await ask(theory, "any F refl", engine)).toEqual(["conditional", "F = [x] X x if s z = X z"]);
      expect(await ask(theory, "{y} gives y (F y) refl", engine)).toEqual([
        "conditional",
        "F = [x] [x1] X x x1 if [x] x = [x] X x z",
      ]);
    },
  );

  test("can be solved, but not exported or certified", async () => {
    const theory = await loaded(`${text} %define g = F %solve d : some F refl. _ : eq (g z) (s z) = refl.`);
    expect(() => theory.export({ to: "lambda-prolog", queries: ["some F refl"] })).toThrow("pattern fragment");
    expect(await theory.certify("some F refl")).toMatchObject({ reason: expect.stringContaining("pattern fragment") });
  });
});

describe("a defined family", () => {
  const text = "sym : eq A B -> eq B A. same = [a] [b] eq a b. hint = [a] eq a (s a).";

  test("that a %clause concludes in has only its own clauses, in depth-first search", async () => {
    const theory = await loaded(`${text} %clause same/z : same z z = refl. %solve d : same z N.`);
    expect(await ask(theory, "same z N")).toEqual(["proved", "N = z"]);
    expect(await ask(theory, "same (s z) N")).toEqual(["unknown"]);
    expect(await ask(theory, "same (s z) N", "inverse")).toEqual(["proved", "N = s z"]);
  });

  test.each(["%mode hint -A.", "%deterministic hint."])(
    "is a predicate after %s, with its own hypotheses",
    async (mark) => {
      const theory = await loaded(`${text} p : nat -> type. p/ : p N <- hint N. ${mark}`);
      expect(await ask(theory, "hint z -> eq (s z) (s (s z)) -> p N")).toEqual(["proved", "N = z"]);
    },
  );

  test("keeps its clauses from the family that it stands for, which is then never refuted", async () => {
    const theory = await loaded(
      "p : nat -> type. q = [n] p n. %deterministic q. a : q z. b : q (s z). c : p (s (s z)).",
    );
    expect(await ask(theory, "q N")).toEqual(["proved", "N = z"]);
    expect(await ask(theory, "p N")).toEqual(["proved", "N = s (s z)"]);
    expect(await ask(theory, "p z")).toEqual(["unknown"]);
    expect(await ask(theory, "eq z (s z)")).toEqual(["refuted"]);
  });

  test("may stand for a function type", async () => {
    const theory = await loaded("imp = [a] [b] eq a z -> eq b z. %clause id : imp A A = [d] d.");
    expect(await ask(theory, "imp (s z) N")).toEqual(["proved", "N = s z"]);
  });

  test("is otherwise expanded", async () => {
    const theory = await loaded("p : nat -> type. q = [n] p n. r = [n] p n. %deterministic r. a : q z. b : p (s z).");
    for (const goal of ["p N", "q N"]) expect(await ask(theory, goal)).toEqual(["proved", "N = z", "N = s z"]);
  });
});
