import { expect, test } from "vitest";
import { parseProblem } from "../../../src/formats/tptp/parse.js";
import { Theory, translateTptp } from "../../../src/index.js";
import { statuses } from "./problems.js";

test("comments, quotes, annotations and roles are read, and each conjecture is a query", async () => {
  const problem = String.raw`% one
    /* two */ fof('an axiom', hypothesis, 'p' & 'it\'s. %{' & type & o, file('a).p', x), [y(1.5), "z"]).
    fof(1, conjecture, p & type). fof(2, conjecture, 'it\'s. %{').
    fof(3, conjecture, 'it_s____' | 'P').`;
  expect(await statuses(problem)).toEqual(["Theorem", "Theorem", "CounterSatisfiable"]);
  const { queries } = await new Theory().load({ file: "a.p", text: problem });
  expect(queries[2].position).toEqual({ file: "a.p", line: 4, column: 5 });
});

test("a problem without a conjecture asks whether its axioms are consistent", async () => {
  expect(await statuses("fof(a, axiom, p). fof(b, negated_conjecture, ~p).")).toEqual(["Unsatisfiable"]);
  expect(await statuses("fof(a, axiom, p | ~p).")).toEqual(["Satisfiable"]);
  expect(await statuses("fof(a, axiom, p).", { timeout: 0 })).toEqual(["Timeout"]);
});

test.each([
  ["fof(a, axiom, ! [X] : p(X) & q(X)).", 32, /no quantifier binds X/],
  ["fof(a, axiom, ? [x] : p).", 18, /expected a variable/],
  ["fof(a, axiom, ! [X : $i] : p).", 20, /has no type/],
  ["fof(a, axiom, ! [X] : X).", 23, /variable X is a term, and not a formula/],
  ["fof(a, axiom, p(a, )).", 20, /expected a term/],
  ["fof(a, axiom, p(1.5)).", 17, /only integers/],
  ["fof(a, axiom, $less(1, 2)).", 15, /defined word \$less/],
  ["cnf(a, axiom, p).", 1, /language cnf/],
  ["include('Axioms/A.ax').", 9, /cannot include Axioms.A.ax: no files can be read/],
  ["fof(a, axiom, p & q | r).", 21, /add parentheses/],
  ["fof(a, axiom, p => q => r).", 22, /add parentheses/],
  ["fof(a, conjectur, p).", 8, /did you mean conjecture/],
  ["fof(a, axiom, (p", 17, /expected "\)", but the file ends/],
  ["fof(a, axiom, p, [x).", 20, /expected "]"/],
  ["fof(a, axiom, 'p).", 15, /not closed/],
  ["/* fof", 1, /never closed/],
  ["", 1, /expected fof/],
])("%s is refused", (problem, column, message) => {
  expect(parseProblem({ file: "a.p", text: problem })).toMatchObject({
    line: 1,
    column,
    message: expect.stringMatching(message),
  });
});

test("deep nesting is read, and nested equivalences stay linear", () => {
  const deep = `fof(a, conjecture, ${"~(".repeat(100_000)}p${")".repeat(100_000)}).`;
  expect(parseProblem({ file: "a.p", text: deep })).toHaveProperty("formulas.all.length", 100_002);
  const size = (n) => translateTptp(`fof(a, conjecture, ${"(p <=> ".repeat(n)}q${")".repeat(n)}).`).length;
  expect(size(400)).toBeLessThan(2.5 * size(200));
});

test.each(["Goal", "G", "2a", "1_b", "ax-1", "SYN001+1", "12", "-3", "1.5"])("a formula may be named %s", (name) => {
  const { conjectures } = parseProblem({ file: "a.p", text: `fof(${name},conjecture,p => p).` });
  expect(conjectures).toMatchObject([{ name }]);
});

test.each(["-local", " - global", "-f(a, [b, c])", "-[x, y]", "-'a,b'"])("the sub-role %s is ignored", (subRole) => {
  const problem = (suffix) => `fof(a, axiom${suffix}, p, file(x), [y]). fof(c, conjecture${suffix}, p | q).`;
  expect(translateTptp(problem(subRole))).toBe(translateTptp(problem("")));
});

test("an include takes all of a file or the formulas that it names, and an error is placed in its own file", async () => {
  const files = {
    "a.ax": "fof(one, axiom, p). include('b.ax'). include('empty.ax').",
    "b.ax": "fof(two, axiom, q).",
    "empty.ax": "% nothing",
    "loop.ax": "include('b.ax').\ninclude('loop.ax').",
    "bad.ax": "\n\nfof(x, axiom, &).",
  };
  const includer = (file) => (file in files ? { file, text: files[file] } : "it is missing");
  const goals = "fof(p, conjecture, p). fof(q, conjecture, q).";
  expect(await statuses(`include('a.ax'). include('b.ax'). ${goals}`, { includer })).toEqual(["Theorem", "Theorem"]);
  expect(await statuses(`include('a.ax', [two]). ${goals}`, { includer })).toEqual(["CounterSatisfiable", "Theorem"]);
  const errorOf = (text) => parseProblem({ file: "x.p", text }, includer);
  expect(errorOf("include('loop.ax').")).toMatchObject({
    file: "loop.ax",
    line: 2,
    message: "loop.ax includes itself: loop.ax -> loop.ax",
  });
  const next = (length) => (file) => ({ file, text: `include('${(Number(file) + 1) % length}').` });
  const failure = (length) => parseProblem({ file: "x.p", text: "include('0')." }, next(length)).message;
  expect(failure(3)).toBe("0 includes itself: 0 -> 1 -> 2 -> 0");
  expect(failure(1000)).toBe("includes nest past the limit of 64");
  expect(errorOf("include('bad.ax').")).toMatchObject({ file: "bad.ax", line: 3, column: 15 });
  expect(errorOf("include('c.ax').")).toMatchObject({ file: "x.p", message: "cannot include c.ax: it is missing" });
  expect(errorOf("include('a.ax', [onee]).")).toMatchObject({ column: 18, message: expect.stringMatching(/mean one/) });
});

const listed = (count, make, separator = "") => Array.from({ length: count }, (_, i) => make(i)).join(separator);
const variables = listed(6000, (i) => `X${i}`, ",");

test.each([
  ["a file that is included again and again", "include('big.ax').\n".repeat(60), /^x.p:50:9: .* 50,000,000 characters/],
  [
    "a nest of negations",
    `fof(g, conjecture, ${"~(".repeat(500_001)}`,
    /^x.p:1:\d+: .* too deeply: the limit is 1,000,000/,
  ],
  [
    "a nest of terms",
    `fof(g, conjecture, ${"f(".repeat(1_000_001)}`,
    /^x.p:1:\d+: .* too deeply: the limit is 1,000,000/,
  ],
  ["a long conjunction", `fof(g, conjecture, ${"p & ".repeat(1_000_001)}p).`, /^x.p:1:\d+: .* subformulas or terms/],
  ["a nest of quantifiers", `fof(g, conjecture, ! [${variables}] : p(${variables})).`, /^x.p:1:\d+: .* free variables/],
  [
    "the congruence of a wide symbol",
    `fof(a, axiom, a = b).\nfof(g, conjecture, p(${listed(500, () => "a", ",")})).`,
    /^x.p:2:1: the translation is too large; .* free variables/,
  ],
  [
    "a clause for each split and each goal",
    `fof(g, conjecture, p). ${listed(1000, (i) => `fof(a, axiom, (a${i} => b${i}) => (c${i} | d${i})).`)}`,
    /^x.p:1:1: the translation is too large; .* 32,000,000 characters/,
  ],
])("%s meets a limit", { timeout: 60_000 }, (_, text, message) => {
  const big = `% ${"x".repeat(1_020_500)}`;
  expect(() => translateTptp({ file: "x.p", text }, (file) => ({ file, text: big }))).toThrow(message);
});
