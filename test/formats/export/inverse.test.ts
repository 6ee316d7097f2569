import { expect, test } from "vitest";
import { InversionError, parseTerm, readTranscript } from "../../../src/formats/export/transcript.js";
import { Theory } from "../../../src/index.js";
import { APPEND, TERMS } from "./signatures.js";

/** The comparison with a peer that prints these answers. */
async function heard(source, goal, answers, end = "exhausted .") {
  const theory = new Theory();
  await theory.load(source);
  const lines = answers.map((text) => (text.startsWith("HO") ? text : `answer ; ${text} .`));
  const output = ["query 1 .", ...lines, end].join("\n");
  const peers = [{ name: "mock", to: "lambda-prolog", run: async () => ({ output }) }];
  const { rows, disagreements } = await theory.compare(goal, { peers, maxFacts: 50, maxAnswers: 5, timeout: 60 });
  return { ...rows.at(-1), disagreements };
}

const ANY = `${TERMS} any : p X.`;

test("a transcript has only whole answers, and knows which came after a delay", () => {
  const output =
    "query 1 .\nanswer ; a\n b .\nHO unification delayed: X0 a = b\nanswer ; c .\nstopped .\nquery 2 .\nanswer ; d .\nanswer ; e";
  expect(readTranscript(output)).toEqual([
    {
      answers: [
        { text: "; a\n b ", afterDelay: false },
        { text: "; c ", afterDelay: true },
      ],
      end: "stopped",
    },
    { answers: [{ text: "; d ", afterDelay: false }] },
  ]);
});

test("an abstraction extends as far as it can", () => {
  expect(parseTerm("f a c0 \\ g c0 b")).toEqual(parseTerm("(f a) (c0\\ ((g c0) b))"));
});

test.each(["", "(a", "a)", "\\ a", "c0 \\", "(c0\\ a) b"])("%j is no term", (text) => {
  expect(() => parseTerm(text)).toThrow(InversionError);
});

test("answers are η-expanded, and open variables get their types", async () => {
  const row = await heard(ANY, "p (lam F)", ["F = X0 ; proof = lf_any (lf_lam c0 \\ X0 c0)"]);
  expect(row).toMatchObject({ verdict: "proved", complete: true, disagreements: [] });
  expect(row.answers[0].answer.toJSON()).toMatchObject({ checked: true, free: [{ type: "tm -> tm" }] });
});

test("an open variable's type may depend on its arguments", async () => {
  const source = `${ANY} q : ({x:tm} p x) -> type. all : q F.`;
  const row = await heard(source, "q G", ["G = c0 \\ X0 c0 ; proof = lf_all X0"]);
  expect(row.answers[0].answer.free[0].type).toMatch(/^\{(\w+):tm\} p \1$/);
});

test("a variable that is first met outside a pattern is typed by a later one", async () => {
  const source = `${TERMS} q : tm -> ((tm -> tm) -> tm) -> type. r : {G:(tm -> tm) -> tm} q (G [x] x) G.`;
  const row = await heard(source, "q A B", ["A = X0 c0 \\ c0 ; B = X0 ; proof = lf_r X0"]);
  expect(row.answers[0].answer.toJSON()).toMatchObject({ checked: true, free: [{ type: "(tm -> tm) -> tm" }] });
});

test("a wrong proof is a disagreement, unless an equation was postponed", async () => {
  const wrong = "X = lf_c ; proof = lf_any (lf_app lf_c lf_c)";
  const row = await heard(ANY, "p X", [wrong]);
  expect(row).toMatchObject({ verdict: "unknown", answers: [] });
  expect(row.disagreements).toEqual([expect.stringContaining('the kernel rejects an answer of "mock"')]);
  const delayed = await heard(ANY, "p X", ["HO unification delayed: X0 a = b", wrong]);
  expect(delayed).toMatchObject({ verdict: "conditional", disagreements: [], answers: [{ conditional: true }] });
});

test("a peer that misses an answer disagrees only if it says that it has finished", async () => {
  const ask = (end) => heard(APPEND, "append nil nil L", [], end);
  expect((await ask()).disagreements[0]).toContain('answers L = nil, but "mock" finished without that answer');
  expect(await ask("")).toMatchObject({ verdict: "unknown", complete: false, disagreements: [] });
});

test.each([
  ["X = lf_d ; proof = lf_any lf_d", "lf_d stands for no LF constant"],
  ["X = lf_c lf_c ; proof = X0", "too many arguments"],
  ["X = lf_app lf_c ; proof = X0", "too few arguments"],
  ["X = c0 \\ c0 ; proof = X0", "an abstraction stands where no function may"],
  ["X = lf_c ; Y = lf_c ; proof = X0", "an answer has 3 terms"],
])("%s has no inverse", async (answer, reason) => {
  const row = await heard(ANY, "p X", [answer]);
  expect(row).toMatchObject({ verdict: "unknown", cutOffs: [expect.stringContaining(reason)] });
});
