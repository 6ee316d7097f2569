import { describe, expect, test, vi } from "vitest";
import { Heap } from "../../src/backward/machine/heap.js";
import { FORWARD } from "../../src/backward/machine/values.js";
import { DepthFirstContender } from "../../src/saturate/depth-first.js";
import { inverseSearch } from "../../src/saturate/index.js";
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
  const text = `${PRELUDE} mu : ((i -> i) -> i) -> i. c : r (mu M) (F (X : i)) <- ({h : i -> i} r X Y -> r (M h) (G h)).`;
  expect(search(loaded(text, "r Y X"), { maxAnswers: 8 }).proved.length).toBeGreaterThanOrEqual(8);
});

test("the tabled engine replays the answer of a goal that it had generalised", () => {
  const theory = loaded(`${PRELUDE} %tabled s. c : s (G (Z : i)) F.`, "{x : i} s Z ([y] x)");
  expect(search(theory, { engine: "tabled", tableDepth: 0 }).proved).toHaveLength(1);
});

test.each(LOOPS)("over %s, the plain method keeps a hypothesis that applies a variable to a parameter", (loop) => {
  const text = `${PRELUDE} t : type. c : q <- (r Y X -> t).`;
  const query = "{x : i} ({y : i} t <- r a y <- ({z : i} r (G z x) a)) -> q";
  expect(inverse(text, query, { loop, magic: false }).solutions).not.toEqual([]);
});

test.each(LOOPS)("over %s, a variable that the proof leaves only below another gets a type", (loop) => {
  const text = `${PRELUDE} c : q <- (r Z a -> r (G (Z : i)) X).`;
  expect(search(loaded(text, "r X a -> q"), { loop }).proved).not.toEqual([]);
});

test.each(LOOPS)("over %s, such a variable may take a parameter of function type", (loop) => {
  const text = `${PRELUDE} mu : ((i -> i) -> i) -> i. c : p (mu M) <- ({h : i -> i} p (H (G h : i)) -> p (M h)).
    d : r Z (G a) <- ({x : i} p (G x)).`;
  expect(search(loaded(text, "r a Y"), { loop, maxAnswers: 4 }).proved).not.toEqual([]);
});

test.each(LOOPS)("over %s, a type is inferred and checked under more binders than are kept as plain terms", (loop) => {
  const names = Array.from({ length: 70 }, (_, i) => `x${i}`);
  const text = `tp : type. one : tp. arr : tp -> tp -> tp.
    tm : type. unit : tm. app : tm -> tm -> tm. lam : (tm -> tm) -> tm. of : tm -> tp -> type.
    u : of unit one. a : of (app M N) B <- of M (arr A B) <- of N A.
    l : of (lam M) (arr A B) <- ({x} of x A -> of (M x) B).`;
  const term = (last: string) =>
    names.reduceRight(
      (body, name) => `(lam [${name}] ${body})`,
      names.reduceRight((rest, name) => `(app ${name} ${rest})`, last),
    );
  const { proved, complete } = search(loaded(text, `of ${term("unit")} T`), { loop });
  expect([proved.length, complete]).toEqual([1, true]);
  expect(search(loaded(text, `of ${term("(app x3 x3)")} T`), { loop })).toMatchObject({
    complete: true,
    solutions: [],
  });
});

test.each<Setting>([...VARIANTS, { engine: "tabled", table: "all" }])(
  "with %o, an answer outside patterns subsumes its instances, once the rest of it gives its variable a value",
  (setting) => {
    const text = `${PRELUDE} c : s (F a) F. d : s a ([x] x).`;
    expect(search(loaded(text, "s X G"), setting).solutions).toHaveLength(1);
  },
);

test("the bound on depth holds for propositional contexts too", () => {
  const theory = loaded(`${PRELUDE} c : p (f (f a)) <- (q -> q). d : r a a <- p (f (f a)).`, "r a a");
  expect(search(theory, { magic: false, maxDepth: 3 }).proved).toHaveLength(1);
  expect(search(theory, { magic: false, maxDepth: 2 })).toMatchObject({ complete: false, solutions: [] });
});

test("a closed goal's binders go back around a proof that nests many closures", () => {
  const body = `${"lam [x] ".repeat(200)}f y`;
  const text = `${PRELUDE} lam : (i -> i) -> i. c : p (lam M) <- ({x} p (M x)). d : p (f X) <- p X.`;
  expect(search(loaded(text, `{y} p y -> p (${body})`), {}).proved).toHaveLength(1);
});

test("a term with a parameter in it can be deeper than the call stack", () => {
  const text = `${PRELUDE} n : i -> i -> type. c : n a T. d : n (f N) T <- n N (f T). t0 = [x] f x.
    ${Array.from({ length: 12 }, (_, i) => `t${i + 1} = [x] t${i} (t${i} x).`).join(" ")}
    e : q <- ({x} n (t12 a) x).`;
  const { compiler, goal } = loaded(text, "q");
  const engine = inverseSearch(compiler, goal, {});
  while (!engine.advance(10_000, Number.POSITIVE_INFINITY));
  expect(engine.count).toBe(1);
});

test.each(LOOPS)("over %s, plain saturation on the side is not held up by one vast round", (loop) => {
  const text = `${PRELUDE} g : i -> i -> i.  c : r (g M N) X <- r M (g Y X) <- r N Y.  d : r X Y <- (r a Y -> r Y X).`;
  const { complete, answers } = inverse(text, "r (f a) Y", { pure: true, loop, work: 300_000 });
  expect([complete, answers]).toEqual([true, ["(g _0 _1)", "a"]]);
});

test("a loop that binds each variable to the next does not walk them all at each step", () => {
  const text = `tp : type.  arr : tp -> tp -> tp.  tm : tp -> type.  f : tm A -> tm A.  l : tm A -> tm (arr A A).
    p : tm A -> tm A -> type.  c : p (f M) Y <- p M (l N).`;
  const { followed } = Heap.prototype;
  let hops = 0;
  const counting = vi.spyOn(Heap.prototype, "followed").mockImplementation(function (start) {
    for (let value = start; value.head === FORWARD; value = value.a) hops++;
    return followed.call(this, start);
  });
  const { engine } = search(loaded(text, "p X X"), { engine: "depth-first", work: 2000 });
  counting.mockRestore();
  expect(hops).toBeGreaterThan(1000);
  // A unit is 16 steps, and each may take 8 hops for nothing.
  expect(hops).toBeLessThan(16 * 8 * engine.spent);
});

test("a side search that fills the stack leaves the others to finish", () => {
  const endless = (): boolean => !endless();
  const overflows = vi.spyOn(DepthFirstContender.prototype, "advance").mockImplementation(endless);
  const { complete } = inverse(`${PRELUDE} c : p (f X) <- p X.  d : p a.`, "p (f (f a))");
  expect([complete, overflows.mock.results.map(({ type }) => type)]).toEqual([true, ["throw"]]);
  overflows.mockRestore();
});

test.each(LOOPS)("over %s, a goal keeps its rules when its family has all the adornments that it may", (loop) => {
  const text = `i : type. a : i. b : i. c : i. p : i -> i -> type. q : i -> i -> i -> type. r : i -> type.
    r0 : r Z <- p X Z <- q X Y Z.  r1 : q X X Y <- q X a Y.  r2 : p X Z <- p X X <- q Y Z X.  r3 : r c.
    r4 : q Y X Y <- q b X Y.  r5 : q Y Y Y <- r X <- r Y.  r6 : p c X.`;
  expect(inverse(text, "q c X Z", { pure: true, loop })).toMatchObject({ complete: true, answers: ["c, c"] });
});
