// Random programs over small integers, against an interpreter that is short enough to read.
import fc from "fast-check";
import { expect, test } from "vitest";
import { answers, module } from "./helpers.js";

const PREDICATES = 3;
const term = fc.constantFrom("X", "Y", "Z", "1", "2");

/** The goals of a clause of the predicate `own`. They call only earlier predicates, so every search ends. */
function goals(own, isPure) {
  const predicate = fc.integer({ min: 0, max: Math.max(0, own - 1) });
  return fc.letrec((tie) => ({
    goal: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      fc.tuple(fc.constant("="), term, term),
      fc.tuple(fc.constant("in"), term),
      ...(own > 0
        ? [
            fc.tuple(fc.constant("call"), predicate, term, term),
            fc.tuple(fc.constant("if"), predicate, term, term, tie("goal")),
          ]
        : []),
      fc.tuple(fc.constantFrom(",", ",", ";"), tie("goal"), tie("goal")),
      fc.tuple(fc.constantFrom("sigma", "pi"), tie("goal")),
      ...(isPure ? [] : [fc.constant(["!"]), fc.tuple(fc.constantFrom("not", "solve"), tie("goal"))]),
    ),
  })).goal;
}

const hasImplication = (goal) => goal[0] === "if" || goal.some((part) => Array.isArray(part) && hasImplication(part));

function text([form, a, b, c, d]) {
  if (form === "!") return "!";
  if (form === "in") return `(${a} = 1 ; ${a} = 2)`;
  if (form === "=") return `((${a} : int) = ${b})`;
  if (form === "call") return `p${a} ${b} ${c}`;
  if (form === "if") return `(p${a} ${b} ${c} => ${text(d)})`;
  if (form === "sigma" || form === "pi") return `(${form} Z : int\\ ${text(a)})`;
  if (form === "solve" && hasImplication(a)) return `not (not ${text([",", a, ["=", "1", "1"]])})`;
  return form === "not" || form === "solve" ? `${form} (${text(a)})` : `(${text(a)} ${form} ${text(b)})`;
}

/** A value is a numeral, a parameter `{ parameter: level }` or a variable `{ level, value }`. */
function reference(program) {
  const read = (value) => (value.value ? read(value.value) : value);
  const frame = (level) => ({ X: { level }, Y: { level }, Z: { level }, 1: "1", 2: "2" });
  function* unify(first, second) {
    const [left, right] = [read(first), read(second)].sort((a, b) => (b.level ?? -1) - (a.level ?? -1));
    if (left === right) yield;
    else if (left.level >= (right.parameter ?? 0)) {
      left.value = right;
      try {
        yield;
      } finally {
        left.value = undefined;
      }
    }
  }
  function* call(predicate, a, b, { level, assumed }) {
    for (const [own, x, y] of assumed) if (own === predicate) for (const _ of unify(a, x)) yield* unify(b, y);
    const cut = {};
    for (const [x, y, body] of program[predicate]) {
      const names = frame(level);
      for (const _ of unify(a, names[x]))
        for (const _ of unify(b, names[y])) yield* solve(body, { names, level, assumed, cut });
      if (cut.isDone) return;
    }
  }
  function* solve([form, a, b, c, d], state) {
    const { names, level, assumed, cut } = state;
    if (form === "=") yield* unify(names[a], names[b]);
    else if (form === "in") yield* solve([";", ["=", a, "1"], ["=", a, "2"]], state);
    else if (form === "call") yield* call(a, names[b], names[c], state);
    else if (form === "if") yield* solve(d, { ...state, assumed: [[a, names[b], names[c]], ...assumed] });
    else if (form === "sigma") yield* solve(a, { ...state, names: { ...names, Z: { level } } });
    else if (form === "pi")
      yield* solve(a, { ...state, level: level + 1, names: { ...names, Z: { parameter: level + 1 } } });
    else if (form === "solve")
      yield* hasImplication(a) ? solve(["not", ["not", a]], state) : solve(a, { ...state, cut: {} });
    else if (form === "not") {
      for (const _ of solve(a, { ...state, cut: {} })) return;
      yield;
    } else if (form === "!") {
      yield;
      cut.isDone = true;
    } else if (form === ";") {
      yield* solve(a, state);
      if (!cut.isDone) yield* solve(b, state);
    } else {
      for (const _ of solve(a, state)) {
        yield* solve(b, state);
        if (cut.isDone) return;
      }
    }
  }
  const { X, Y } = frame(0);
  const show = (value) => (typeof value === "string" ? value : value === read(X) ? "X" : "Y");
  const found = [];
  for (const _ of call(PREDICATES - 1, X, Y, { level: 0, assumed: [] }))
    found.push(`X = ${show(read(X))}, Y = ${show(read(Y))}`);
  return found;
}

const programs = (isPure) =>
  fc.tuple(
    ...Array.from({ length: PREDICATES }, (_, own) =>
      fc.array(fc.tuple(term, term, goals(own, isPure)), { minLength: 1, maxLength: 3 }),
    ),
  );

function load(program) {
  const clauses = program.flatMap((own, at) => own.map(([x, y, body]) => `p${at} ${x} ${y} :- ${text(body)}.`));
  return module("type p0, p1, p2 int -> int -> o.", clauses.join("\n"));
}

const RUNS = { numRuns: 240, seed: 21 };

test("depth-first search gives the reference's answers, in its order", async () => {
  await fc.assert(
    fc.asyncProperty(programs(false), async (program) => {
      expect(await answers(await load(program), "p2 X Y")).toEqual(reference(program));
    }),
    RUNS,
  );
});

/** An answer's instances over three values, one of which no program names. */
function instances(found) {
  const values = ["1", "2", "3"];
  const all = found.flatMap((one) =>
    values.flatMap((x) => values.map((y) => one.replace(/= X/g, `= ${x}`).replace(/= Y/g, `= ${y}`))),
  );
  return [...new Set(all)].sort();
}

test.each([
  { engine: "tabled" },
  { engine: "inverse" },
  { engine: "inverse", pure: true },
  { engine: "inverse", magic: false },
])("%j gives the same set for a pure program", async (options) => {
  await fc.assert(
    fc.asyncProperty(programs(true), async (program) => {
      expect(instances(await answers(await load(program), "p2 X Y", options))).toEqual(instances(reference(program)));
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 3 },
  );
});
