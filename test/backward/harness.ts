import { depthFirstSearch, tabledSearch } from "../../src/backward/index.js";
import { Elaborator } from "../../src/elaborate/index.js";
import { Kernel } from "../../src/kernel/index.js";
import type { Expr, Goal, Variable } from "../../src/lf/expr.js";
import { Signature } from "../../src/lf/signature.js";
import type { DepthFirstOptions, Engine, Solution, TabledOptions } from "../../src/search/engine.js";

export function load(text: string, query = "") {
  const signature = new Signature();
  let goal: Goal = undefined as never;
  for (const item of new Elaborator(signature).load({
    file: "test",
    text: query ? `${text}\n%query * * ${query}.` : text,
  })) {
    if (item.kind === "diagnostic" && item.diagnostic.severity === "error")
      throw new Error(`${item.diagnostic.message}\n${item.diagnostic.excerpt}`);
    if (item.kind === "query") goal = item.question.goal;
  }
  return { signature, goal };
}

/** Values as text, with variables numbered by first occurrence and bound variables by level. */
export function show(values: readonly Expr[]) {
  const variables: Variable[] = [];
  const text = (expr: Expr, depth: number): string => {
    if (expr.tag === "lam") return `[x${depth}] ${text(expr.body, depth + 1)}`;
    if (expr.tag !== "root") throw new Error("not an object");
    const { head, args } = expr;
    if (typeof head === "object" && head.tag === "variable" && !variables.includes(head)) variables.push(head);
    const name =
      typeof head === "number"
        ? `x${depth - 1 - head}`
        : head.tag === "variable"
          ? `_${variables.indexOf(head)}`
          : head.name;
    return args.length === 0 ? name : `(${[name, ...args.map((arg) => text(arg, depth))].join(" ")})`;
  };
  return values.map((value) => text(value, 0)).join(", ");
}

/** Runs a search for a bounded amount of work, and has the kernel check each unconditional answer. */
function finish<E extends Engine>(engine: E, goal: Goal, work: number, slice: number) {
  let ended = false;
  while (!ended && engine.spent < work) ended = engine.advance(slice, Number.POSITIVE_INFINITY);
  const kernel = new Kernel();
  const solutions: Solution[] = [];
  for (let i = 0; i < engine.found; i++) {
    if (!engine.isLive(i)) continue;
    const solution = engine.solution(i, true);
    if (solution.constraints.length === 0) {
      kernel.checkSolution(goal, solution.values, solution.proof as Expr, solution.free);
    }
    solutions.push(solution);
  }
  return {
    engine,
    ended,
    solutions,
    cutOffs: engine.cutOffs.map(({ kind }) => kind),
    get answers() {
      return solutions.map(({ values }) => show(values));
    },
  };
}

interface Budget {
  work?: number;
  slice?: number;
}

export function depthFirst(text: string, query: string, options: DepthFirstOptions & Budget = {}) {
  const { signature, goal } = load(text, query);
  const engine = depthFirstSearch(signature, goal, { proofs: true, ...options });
  return finish(engine, goal, options.work ?? 200_000, options.slice ?? 1000);
}

export function tabled(text: string, query: string, options: TabledOptions & Budget = {}) {
  const { signature, goal } = load(text, query);
  const engine = tabledSearch(signature, goal, { proofs: true, ...options });
  return finish(engine, goal, options.work ?? 200_000, options.slice ?? 1000);
}

export const NAT = `nat : type. z : nat. s : nat -> nat.
  add : nat -> nat -> nat -> type. add/z : add z N N. add/s : add (s M) N (s K) <- add M N K.`;

export const numeral = (n: number) => `${"(s ".repeat(n)}z${")".repeat(n)}`;
