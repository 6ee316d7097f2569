import fc from "fast-check";
import { expect, test } from "vitest";
import { parseProblem } from "../../src/formats/tptp/parse.js";
import { Theory, translateTptp } from "../../src/index.js";

const FALSE = "$false";
const not = (a) => ["=>", a, FALSE];

/** Down to `&`, `|`, `=>` and `$false`. */
function core(formula) {
  if (typeof formula === "string") return formula === "$true" ? not(FALSE) : formula;
  const [connective, ...parts] = formula;
  const [a, b] = parts.map(core);
  const iff = ["&", ["=>", a, b], ["=>", b, a]];
  const defined = {
    "~": not(a),
    "<=": ["=>", b, a],
    "<=>": iff,
    "<~>": not(iff),
    "~|": not(["|", a, b]),
    "~&": not(["&", a, b]),
  };
  return defined[connective] ?? [connective, a, b];
}

/** Dyckhoff's contraction-free calculus LJT. */
function ljt(context, goal) {
  if (context.includes(FALSE) || context.includes(goal)) return true;
  const compound = (formula, connective) => typeof formula !== "string" && formula[0] === connective;
  const without = (at, ...added) => [...context.filter((_, other) => other !== at), ...added];
  if (compound(goal, "&")) return ljt(context, goal[1]) && ljt(context, goal[2]);
  if (compound(goal, "=>")) return ljt([...context, goal[1]], goal[2]);
  for (const [at, formula] of context.entries()) {
    if (typeof formula === "string") continue;
    const [connective, a, b] = formula;
    if (connective === "&") return ljt(without(at, a, b), goal);
    if (connective === "|") return ljt(without(at, a), goal) && ljt(without(at, b), goal);
    if (context.includes(a)) return ljt(without(at, b), goal);
    if (compound(a, "&")) return ljt(without(at, ["=>", a[1], ["=>", a[2], b]]), goal);
    if (compound(a, "|")) return ljt(without(at, ["=>", a[1], b], ["=>", a[2], b]), goal);
  }
  if (compound(goal, "|") && (ljt(context, goal[1]) || ljt(context, goal[2]))) return true;
  return context.some((formula, at) => {
    if (!compound(formula, "=>") || !compound(formula[1], "=>")) return false;
    const [, a, b] = formula;
    return ljt(without(at, ["=>", a[2], b]), a) && ljt(without(at, b), goal);
  });
}

function text(formula) {
  if (typeof formula === "string") return formula;
  const [connective, a, b] = formula;
  return connective === "~" ? `~ ${text(a)}` : `(${text(a)} ${connective} ${text(b)})`;
}

function formulas(depth) {
  const leaf = fc.constantFrom("p", "q", "r", "p", "q", "$true", FALSE);
  if (depth === 0) return leaf;
  const part = formulas(depth - 1);
  const connective = fc.constantFrom("=>", "=>", "=>", "&", "|", "|", "<=", "<=>", "<~>", "~|", "~&");
  const binary = { arbitrary: fc.tuple(connective, part, part), weight: 4 };
  return fc.oneof(leaf, fc.tuple(fc.constant("~"), part), binary);
}

async function results(problem, options = {}) {
  const theory = new Theory();
  const { queries } = await theory.load({ file: "problem.p", text: problem });
  return Promise.all(queries.map((query) => theory.query(query, { proofs: true, ...options }).result()));
}

const statuses = async (problem, options = {}) => (await results(problem, options)).map(({ szs }) => szs);

test("the verdict is that of LJT, and proofs pass the kernel", async () => {
  const seen = { proved: 0, refuted: 0 };
  const agrees = async (axioms, goal) => {
    const stated = axioms.map((axiom, at) => `fof(${at}, axiom, ${text(axiom)}).`);
    const [result] = await results(`${stated.join("\n")} fof(goal, conjecture, ${text(goal)}).`);
    expect(result.verdict).toBe(ljt(axioms.map(core), core(goal)) ? "proved" : "refuted");
    for (const answer of result.answers()) expect(answer.proof).toBeDefined();
    seen[result.verdict]++;
  };
  await fc.assert(fc.asyncProperty(fc.array(formulas(2), { maxLength: 2 }), formulas(3), agrees), {
    seed: 7,
    endOnFailure: true,
    numRuns: 500,
  });
  expect(Math.min(seen.proved, seen.refuted)).toBeGreaterThan(60);
}, 60_000);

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
  ["fof(a, axiom, ! [X] : p(X)).", 15, /universal quantifier !/],
  ["fof(a, axiom, ~ ? [X] : p).", 17, /existential quantifier \?/],
  ["fof(a, axiom, a != b).", 17, /equality/],
  ["fof(a, axiom, p(a)).", 15, /applying p to arguments/],
  ["fof(a, axiom, P).", 15, /variable P/],
  ["cnf(a, axiom, p).", 1, /language cnf/],
  ["include('Axioms/A.ax').", 1, /include is not supported/],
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
