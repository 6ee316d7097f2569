import { describe, expect, test, vi } from "vitest";
import { DepthFirstContender } from "../../src/saturate/depth-first.js";
import { loaded, type Setting, search } from "../differential/search.js";
import { inverse, LOOPS, VARIANTS } from "./harness.js";

const PRELUDE = "i : type. a : i. f : i -> i. p : i -> type. r : i -> i -> type. s : i -> (i -> i) -> type. q : type.";

describe.each(VARIANTS)("over $loop, magic $magic", (variant) => {
  test.each([
    ["a goal with variables keeps its binders", "c : p a.", "{x : i} p Y", ["a"]],
    ["a goal with variables keeps its hypotheses", "c : r a Y.", "p X -> r X Y", ["a, _0"]],
    ["a proof is replayed through a term that is no pattern", "c : r X (H a). d : q <- r X X.", "q", [""]],
    ["so it is where the term is the answer", "c : p (F a).", "p X", ["(_0 a)"]],
    ["a hypothesis's variable may project its parameter", "", "{x : i} r (F x) (F x) -> r x x", ["[x0] x0"]],
    ["so it may in a premise", "c : q <- ({x : i} r (F x) a -> r (f x) a).", "q", [""]],
    ["a hypothesis's variable may drop its parameter", "", "{x : i} p (F x) -> p a", ["[x0] a"]],
    ["so it may in a premise", "c : q <- ({x : i} p (F x) -> p a).", "q", [""]],
    ["a proof is replayed through a variable applied to a variable", "c : p (H (Y : i)). d : q <- p X.", "q", [""]],
    ["so it is through nested ones", "c : p (F (G a : i)). d : q <- p X.", "q", [""]],
    [
      "a variable may take both a bound variable and a parameter",
      "c : s a ([x] x) <- ({x : i} s x ([y] G y x) -> s (M x) F).",
      "s a H",
      ["[x0] x0"],
    ],
    [
      "so it may where the parameter has to be dropped",
      "t : i -> type. c : t X <- ({x : i} s (F x) ([y] G y x) -> s X ([y] y)).",
      "{x : i} t x",
      [""],
    ],
  ])("%s", (_, clauses, query, answers) => {
    expect(inverse(`${PRELUDE} ${clauses}`, query, variant)).toMatchObject({ complete: true, answers });
  });
});

test.each<Setting>([...VARIANTS, { engine: "tabled" }, { engine: "depth-first" }])(
  "with %o, a variable that occurs only below another gets a type",
  (setting) => {
    const text = `${PRELUDE} c : r X X. d : p Z <- r X (F (Y : i)). e : q <- ({h : i -> i} p (h Y)).`;
    expect(search(loaded(text, "q"), setting).proved).toHaveLength(1);
  },
);

describe.each(LOOPS)("over %s", (loop) => {
  test("a demand knows which parameters a variable may not mention", () => {
    const text = `${PRELUDE} c : p a <- ((p Z <- p X) -> {x : i} p x -> {y : i} p y).`;
    expect(inverse(text, "p W", { loop, work: 20_000 })).toMatchObject({ complete: true, solutions: [] });
  });

  test("a parameter of function type clashes with a constant", () => {
    const text = `${PRELUDE} c : p Y <- ({h : i -> i} r (h X) (h (F h)) -> r (f a) a).`;
    expect(inverse(text, "r X X -> p Y", { loop })).toMatchObject({ complete: true, solutions: [] });
  });

  test("demands for compound terms with variables lose no answer", () => {
    const text = `${PRELUDE} g : i -> i -> i. c : p (f Y). d : p (g M N) <- p M <- p N.
      t : i -> type. e : t X <- p (g X Y) <- p Y.`;
    expect(inverse(text, "t (g X Y)", { loop, maxAnswers: 1 }).answers).toContain("(f _0), (f _1)");
  });

  test("a proof is replayed where a parameter meets a term that is no pattern", () => {
    const { ended, solutions } = inverse(`${PRELUDE} c : r (H a) X.`, "{x : i} r X x", { loop });
    expect([ended, solutions.length]).toEqual([true, 1]);
  });
});

test("a replay does not take a parameter of function type for an argument of another type", () => {
  const text = `${PRELUDE} c : p X <- p (f X).  d : p (f a).`;
  const endless = (): boolean => !endless();
  const overflows = vi.spyOn(DepthFirstContender.prototype, "advance").mockImplementation(endless);
  const { complete } = inverse(text, "p (f (f a))");
  expect([complete, overflows.mock.results.map(({ type }) => type)]).toEqual([true, ["throw"]]);
  overflows.mockRestore();
});
