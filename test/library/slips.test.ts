import { describe, expect, test } from "vitest";
import { Theory } from "../../src/index.js";
import { isSlip } from "../../src/syntax/spelling.js";

const TYPES = `tp : type. nat : tp. bool : tp. list : tp -> tp. a : tp.
tm : type. z : tm. isZero : tm -> tm. if : tm -> tm -> tm -> tm. NIL : tm.
of : tm -> tp -> type.
`;

async function warningsOf(text: string) {
  const { warnings } = await new Theory().load(TYPES + text);
  return warnings.map(({ code, line, column }) => `${code} ${line}:${column}`);
}

describe("a variable", () => {
  test.each([
    ["c : of z Nat.", "variable-or-constant 4:10"],
    ["c : of (isZero E) BOOL <- of E BOOL.", "variable-or-constant 4:19"],
    ["c : of (IsZero z) bool.", "variable-or-constant 4:9"],
    ["c : of Nil (list T).", "variable-or-constant 4:8"],
    ["c : of Z nat.", "variable-or-constant 4:8"],
    ["c : of (if C A B) T <- of A T <- of B Tt.", "misspelt-variable 4:39"],
    ["c : of (isZero Term) bool <- of Term T <- of Trem T.", "misspelt-variable 4:46"],
  ])("is suspect in %s", async (clause, expected) => {
    expect(await warningsOf(clause)).toEqual([expected]);
  });

  test.each([
    "c : of Nat nat.",
    "c : of z _Nat.",
    "c : of E A <- of (isZero E) A.",
    "c : of (if X Y Z) nat.",
    "c : of (if C A B) T <- of A T <- of B _Tt.",
    "c : of (if E1 E2 E') T <- of Tt T.",
    "c : of (if C A B) T <- of A Tt <- of B Tt <- of C T.",
  ])("is not in %s", async (clause) => {
    expect(await warningsOf(clause)).toEqual([]);
  });

  test.each([
    [true, "Tt T, TT T, Evn Env, Envv Env, En Env, ENV Env, El E1, NO N0, Reslt Result, Tial Tail"],
    [false, "E1 E2, E E', E E1, Xs X, Lx Ly, DofM DofN, Dx D, M2a M2b, X1 Y1, DconvBx DconvB, Src Dst"],
  ])("being a slip is %s of %s", (expected, pairs) => {
    for (const [one, other] of pairs.split(", ").map((pair) => pair.split(" "))) {
      expect([isSlip(one, other), isSlip(other, one)], one).toEqual([expected, expected]);
    }
  });
});

describe("a family with no clause", () => {
  const RULES = "ok : tm -> type. ok/if : ok (if C A B) <- of C bool.\n";

  test("is named with the rule that needs it, until it has one", async () => {
    const theory = new Theory();
    await theory.load(TYPES + RULES);
    expect(theory.pose("ok E").warnings[0].message).toMatch(/^of has no clause, but the rule ok\/if needs it/);
    await theory.load("of/z : of z nat.");
    expect(theory.pose("ok E").warnings).toEqual([]);
  });

  test.each([
    ["%querytabled * * ok E.", 1],
    ["p : type. q : type. pq : p <- q. %query 1 * p.", 1],
    ["p : type. %query * * (p <- ok z) -> p.", 1],
    ["%querytabled * * of z bool -> ok E.", 0],
    ["p : type. p/ : p <- ({x} of x bool -> ok (if x x x)). %query 1 * p.", 0],
    ["void : type. p : type. p/ : p <- void. %query * * p.", 0],
    ["%use datalog. p : type. p/ : p <- not (of z nat) <- 1 < 2. %query 1 * p.", 1],
    ["%query 0 * ok E.", 0],
    ["p : type. p/ : p. %query 1 * p.", 0],
  ])("in %s gives %i warnings", async (text, count) => {
    expect(await warningsOf(RULES + text)).toEqual(Array(count).fill(expect.stringMatching(/^no-clause 5:/)));
  });
});

test.each([
  ["c : of z Nat. % maslov: allow variable-or-constant\nd : of z Nat.", [5]],
  ["c : of z Nat.\n  %% maslov: allow mode, variable-or-constant\nd : of z Nat.\ne : of z Nat.", [4]],
  ["% maslov: allow mode\nc : of z Nat.", [5]],
])("a comment silences warnings in %j", async (text, lines) => {
  expect(await warningsOf(text)).toEqual(lines.map((line) => `variable-or-constant ${line}:10`));
});
