import fc from "fast-check";
import { expect, test } from "vitest";
import type { Constant } from "../../src/lf/expr.js";
import { lines, PRELUDE, theory } from "../elaborate/load.js";

const MODED = `${PRELUDE}
plus : nat -> nat -> nat -> type. %mode plus +M +N -P.
times : nat -> nat -> nat -> type. %mode times +M +N -P.
step : tm -> tm -> type. %mode step +E -F. %mode of +E -T.
under : (tm -> tm -> tm) -> (tm -> tm) -> type. %mode under +E -F.
loose : nat -> type. %mode loose *N.`;

function warnings(text: string, prelude = MODED) {
  const found = theory(prelude).diagnostics(text);
  for (const one of found) expect(one).toMatchObject({ severity: "warning", code: "mode" });
  return found.map(({ line, column, message }) => `${line}:${column} ${message}`);
}

test.each([
  "c : times (s M) N Q <- times M N P <- plus P N Q.",
  "c : step (app (lam E) V) (E V).",
  "c : step (lam E) (lam F) <- {x} step (E x) (F x).",
  "c : of (lam E) (s T) <- ({x} of x z -> of (E x) T).",
  "c : of (lam E) T <- ({x} ({n} of x n <- plus z z n) -> of (E x) T).",
  "c : under ([x] [y] E y x) ([x] E x x).",
  "c : plus z z z <- loose N.",
  "c : even N <- plus M M N <- full V.",
])("%s is well moded", (text) => {
  expect(warnings(text)).toEqual([]);
});

test.each([
  ["c : times (s M) N Q <- plus P N Q <- times M N P.", 24, "P may not be ground in argument 1 of plus, an input (+)"],
  ["c : plus z N P.", 5, "P may not be ground in argument 3 of plus, an output (-)"],
  ["c : plus z z P <- loose P.", 5, "P may not be ground in argument 3 of plus, an output (-)"],
  ["c : step (E (lam [x] x)) (lam E).", 5, "E may not be ground in argument 2 of step, an output (-)"],
  ["c : step (app (lam E) (E V)) V.", 5, "V may not be ground in argument 2 of step, an output (-)"],
  ["c : under ([x] [y] E x x) ([x] E x x).", 5, "E may not be ground in argument 2 of under, an output (-)"],
  ["c : of (lam E) T <- ({x} of x A -> of (E x) T).", 26, "A may not be ground in argument 2 of of, an output (-)"],
  ["c : step E F <- (of F z -> of E z).", 5, "F may not be ground in argument 2 of step, an output (-)"],
  ["c : plus z N N <- even N.", 19, "even has no %mode"],
  ["c : plus z N N <- (even N -> plus N N N).", 20, "even has no %mode"],
])("%s is not", (text, column, reason) => {
  expect(warnings(text)).toEqual([`1:${column} c is not well moded: ${reason}`]);
});

test("a mode checks the clauses before it, may be declared with others, and replaces an earlier one", () => {
  const text = "odd : nat -> type.\ne : even (s N) <- odd N.\no : odd (s N) <- even N.\n";
  expect(warnings(`${text}%mode (even +N) (odd +N).`)).toEqual([]);
  expect(warnings(`${text}%mode even +N.`)).toEqual(["2:1 e is not well moded: odd has no %mode"]);
  expect(warnings("%mode eq +A -B. %mode eq *A -B.")).toEqual([expect.stringMatching(/^3:\d+ refl is not well moded/)]);
});

test.each([
  ["%mode f +V -W *X.", "+ - * + - *"],
  ["%mode f -V -V -V.", "- - - - - -"],
  ["%mode +{A} -{V:vec A} f V V V.", "+ + + - - -"],
  ["%mode +{A} +{B} +{C} *{X:vec C} -{W:vec B} +{V:vec A} (f V W X).", "+ + + + - *"],
  ["%theorem f : forall* {N} forall {V:vec N} exists {M} {W:vec M} true.", "+ + - -"],
])("%s is stored with its implicit arguments", (text, modes) => {
  const { declare, signature } = theory();
  declare(`f : vec A -> vec B -> vec C -> type. ${text}`);
  expect(signature.modes.get(signature.lookup("f") as Constant)?.join(" ")).toBe(modes);
});

test.each([
  ["%mode eq +A.", "eq takes 2 arguments, but is given 1 mode"],
  ["%mode evn +A.", "undeclared identifier evn; did you mean even?"],
  ["%mode s +A.", "expected a type family, but s is an object"],
  ["%mode even N.", "expected a mode and a capitalised name, such as +X, -X or *X, but found 'N'"],
  ["%mode even -1N.", "the mode -1 belongs in %unique, not in %mode"],
  ["%mode.", "expected a type family, but found '.'"],
  ["%mode (even +N) (eq +A).", "eq takes 2 arguments, but is given 1 mode"],
  ["%mode +{N} eq N z.", "argument 2 of eq must be a variable that is bound here with a mode"],
  ["%mode +{V:vec N} full V.", "implicit argument 1 of full must be a variable that is bound here with a mode"],
  ["%mode -{N} +{V:vec N} full V.", "N occurs in the type of +V, so it needs the mode +"],
  ["%mode +{E:tm} even E.", "even expects a nat, but E is a tm"],
  ["%abbrev e = even. %mode e +N.", "e is always expanded, so it cannot have a mode of its own"],
])("%s is a warning, and loading goes on", (text, message) => {
  const { diagnostics, signature } = theory();
  expect(diagnostics(`${text} c : even z.`)).toMatchObject([
    { severity: "warning", code: "mode", message: `${message}; this %mode has no effect` },
  ]);
  expect([signature.modes.size, signature.lookup("c")?.name]).toEqual([0, "c"]);
});

test("the mode of a family whose declaration failed adds nothing to the error", () => {
  expect(theory().errors("odd : nta -> type. %mode odd +N.")).toHaveLength(1);
});

test("a defined family has a mode of its own, also through an abbreviation", () => {
  const text = "same = [a] [b] eq a b. %abbrev flip = [a] [b] same b a. %mode same +A -B. any : eq A B.\n";
  expect(warnings(`${text}c : same A B <- flip B A.`)).toEqual([]);
  expect(warnings(`${text}c : same A B <- flip A B.`)).toEqual([
    "2:17 c is not well moded: B may not be ground in argument 1 of same, an input (+)",
  ]);
});

test("a term is checked as a DAG", () => {
  const doubling = lines(40, (i) => `%abbrev d${i + 1} = [x] d${i} (pair x x).`);
  expect(warnings(`%abbrev d0 = [x:nat] x. ${doubling} c : plus (d40 N) z (d40 N).`)).toEqual([]);
});

test("on Horn clauses, the verdict is that of running them on sets of ground variables", () => {
  const names = ["p", "q", "r"];
  const three = <T>(item: fc.Arbitrary<T>) => fc.tuple(item, item, item);
  const atom = fc.record({ family: fc.nat(2), args: three(fc.subarray(["A", "B", "C"], { maxLength: 2 })) });
  const verdicts = new Set<boolean>();
  const property = fc.property(
    three(three(fc.constantFrom("+", "-", "*"))),
    atom,
    fc.array(atom, { maxLength: 3 }),
    (modes, head, body) => {
      const at = ({ family, args }: typeof head, mode: string) =>
        args.filter((_, i) => modes[family][i] === mode).flat();
      const ground = new Set(at(head, "+"));
      let isWellModed = true;
      for (const premise of body) {
        isWellModed &&= at(premise, "+").every((name) => ground.has(name));
        for (const name of at(premise, "-")) ground.add(name);
      }
      isWellModed &&= at(head, "-").every((name) => ground.has(name));
      verdicts.add(isWellModed);

      const show = ({ family, args }: typeof head) =>
        [names[family], ...args.map(([a = "z", b = "z"]) => `(pair ${a} ${b})`)].join(" ");
      const declared = names.map(
        (name, i) => `${name} : nat -> nat -> nat -> type. %mode ${name} ${modes[i].join("X ")}X.`,
      );
      const text = `${declared.join(" ")} c : ${[head, ...body].map(show).join(" <- ")}.`;
      expect(warnings(text, PRELUDE), text).toHaveLength(isWellModed ? 0 : 1);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(verdicts.size).toBe(2);
});
