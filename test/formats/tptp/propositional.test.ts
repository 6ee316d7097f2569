import fc from "fast-check";
import { expect, test } from "vitest";
import { results } from "./problems.js";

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

test("the verdict is that of LJT, and proofs pass the kernel", async () => {
  const seen = { proved: 0, refuted: 0 };
  const agrees = async (axioms, goal) => {
    const stated = axioms.map((axiom, at) => `fof(${at}, axiom, ${text(axiom)}).`);
    const [result] = await results(`${stated.join("\n")} fof(goal, conjecture, ${text(goal)}).`);
    expect(result.verdict).toBe(ljt(axioms.map(core), core(goal)) ? "proved" : "refuted");
    seen[result.verdict]++;
  };
  await fc.assert(fc.asyncProperty(fc.array(formulas(2), { maxLength: 2 }), formulas(3), agrees), {
    seed: 7,
    endOnFailure: true,
    numRuns: 500,
  });
  expect(Math.min(seen.proved, seen.refuted)).toBeGreaterThan(60);
}, 60_000);
