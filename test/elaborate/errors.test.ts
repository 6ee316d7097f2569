import { expect, test } from "vitest";
import { lines, theory } from "./load.js";

test.each([
  ["c : of z z.", "1:8 of expects a tm, but z is a nat"],
  ["c : even s.", "1:10 even expects a term of type nat, but s has type nat -> nat; it lacks 1 argument"],
  ["c : even nat.", "1:10 even expects an object of type nat, but nat is a type"],
  ["c : even z z.", "1:12 even takes 1 argument, but is given 2"],
  ["c : eq z.", "1:5 expected a type, but eq z lacks 1 argument"],
  ["c : s z.", "1:5 expected a type, but s z is an object of type nat"],
  [
    "c : {n} vec n -> vec (s n) = [m] [v] v.",
    "1:38 the body of this function should be a term of type vec (s m), but v has type vec m",
  ],
  ["c : vec z -> nat = [v:vec (s z)] z.", "1:23 v must have type vec z here, but is declared with type vec (s z)"],
  ["c : eq X (s X) = refl.", "1:18 the definition expects a term of type eq X (s X), but refl has type eq X X"],
  ["c : evne z.", "1:5 undeclared identifier evne; did you mean even?"],
  ["c : {count} even cont.", "1:18 undeclared identifier cont; did you mean count?"],
  ["c : Nat.", "1:5 undeclared identifier Nat; did you mean nat?"],
  ["c : even Γ.", "1:10 undeclared identifier Γ; a free variable starts with a letter from A to Z, or with _"],
  ["c : even y.", "1:10 undeclared identifier y; a free variable starts with a capital letter"],
  ["c : nat->nat.", "1:5 undeclared identifier nat->nat; an arrow is written -> or <-, with a space on each side"],
  [
    "c : even(z,z).",
    "1:10 undeclared identifier z,z; arguments are separated by spaces, and premises by <-, not by commas",
  ],
  ['c : even "X".', '1:10 undeclared identifier "X"'],
  ["c : {x} nat.", "1:6 cannot infer the type of x; add a type annotation"],
  ["c : even (F F).", "1:13 the type of F would have to contain itself"],
  ["c : type -> type.", "1:5 expected a type, but 'type' is a kind; LF has no polymorphism"],
  [
    "c : eq (_ z) z = refl.",
    "1:18 the typing is ambiguous: z = _1 z is outside the pattern fragment; add a type annotation",
  ],
  ["c : full (V : vec (G V)).", "1:1 the type of G would have to mention G itself"],
  ["c : nat", "1:8 expected a full stop, but the text ends"],
  ["%infix left 3 s.", "1:15 s takes 1 argument, too few to be infix"],
  ["%infix left 10000 pair.", "1:13 expected a precedence from 0 to 9999, but found '10000'"],
  ["%tabled z.", "1:9 expected a type family, but z is an object"],
  ["%query 1 * D : even D.", "1:12 D names the proof, and cannot occur in its type"],
  ["%qurey 1 * even z.", "1:1 unknown directive %qurey; did you mean %query?"],
  ["%a remark. With two sentences", "1:1 unknown directive %a; a comment needs a space after its %"],
  ["%use equality/rational.", "1:6 the domain equality/rational is not supported; did you mean equality/rationals?"],
  ["%sig S = { a : type. b : a. }.", "1:1 %sig belongs to the module system, which is not supported"],
])("%s", (text, expected) => {
  expect(theory().errors(text)).toEqual([expected]);
});

test("an error shows its line", () => {
  expect(theory().diagnostics("\nc : of\t(s z) z.")[0].excerpt).toBe("  2 | c : of\t(s z) z.\n    |       \t ^^^");
});

test("independent errors are all reported, and their consequences are not", () => {
  const { diagnostics, signature } = theory();
  const text = `+ : nat -> nat -> nta.
    %infix left 5 +.
    Two = s z + s z.
    c : even Two.
    d : even (z.
    %query 1 * even Two.
    e : even z.
    f : even tm.`;
  expect(diagnostics(text).map(({ line }) => line)).toEqual([1, 5, 8]);
  expect(["c", "e"].filter((name) => signature.lookup(name))).toEqual(["e"]);
  expect(diagnostics("g = c. h = g.")).toMatchObject([{ severity: "warning", column: 5 }]);
  expect(diagnostics("c : even z. g = c.")).toEqual([]);
});

test("a missing full stop is named, and costs one error", () => {
  for (const first of ["odd : nat -> type", "%mode even +N"]) {
    const errors = theory().errors(`${first}\none : even (s z).\nc = one.`);
    expect(errors).toEqual([expect.stringContaining("is a full stop missing before one?")]);
  }
});

test("a failed redeclaration hides the old constant from its own source only", () => {
  const { errors, signature } = theory();
  expect(errors("z : nta. c : even z.")).toHaveLength(1);
  expect(signature.lookup("c")).toBeUndefined();
  expect(errors("c : even z.")).toEqual([]);
});

test("using what %solve did not define is an error", () => {
  expect(theory().errors("%solve d : even z. c = d.")).toEqual(["1:24 d is not available: its %solve found no proof"]);
});

test("a bad question is a diagnostic", () => {
  const { elaborator } = theory();
  const columns = ["", "even z. even z", "type", "d : even z"].map((text) => elaborator.question({ file: "q", text }));
  expect(columns).toMatchObject([1, 9, 1, 1].map((column) => ({ severity: "error", column })));
});

test("a stack overflow is a diagnostic, and loading goes on", () => {
  const { errors, signature } = theory();
  const deep = `\nc : even ${"(s ".repeat(200_000)}z${")".repeat(200_000)}. d : even z.`;
  expect(errors(deep)).toEqual(["2:1 this nests deeper than the limit of the call stack"]);
  expect(signature.lookup("d")).toBeDefined();
});

test("a term that no memory would hold is refused", () => {
  const text = `t0 = nat. ${lines(60, (i) => `t${i + 1} = t${i} -> t${i}.`)} c : t60. d = c.`;
  const last = [...theory().elaborator.load({ file: "f", text })].at(-1);
  expect(last).toMatchObject({ diagnostic: { line: 60, message: expect.stringContaining("past its limit") } });
});
