import { Compiler } from "../../rules/compiler.js";
import { Kernel } from "../../src/kernel/index.js";
import { type Expr, type Goal, lam, root } from "../../src/lf/expr.js";
import type { Signature } from "../../src/lf/signature.js";
import type { SearchOptions } from "../../src/library/options.js";
import { engineMaker } from "../../src/library/search/engines.js";
import type { Solution } from "../../src/search/engine.js";
import { load } from "../backward/harness.js";

/** An engine with its options, the work that it may do, and how much of it at a time. */
export interface Setting extends SearchOptions {
  readonly work?: number;
  readonly slice?: number;
}

export interface Loaded {
  readonly signature: Signature;
  readonly goal: Goal;
  readonly kernel: Kernel;
  readonly compiler: Compiler;
}

export function loaded(text: string, query: string): Loaded {
  const { signature, goal } = load(text, query);
  return { signature, goal, kernel: new Kernel(), compiler: new Compiler(signature) };
}

/** Of a search that does not end, only so many answers are looked at. Larger answers than this are never. */
const SAMPLE = 8;
const LARGEST = 2000;

/** Runs a search for a bounded amount of work. The kernel checks each unconditional answer that is returned. */
export function search({ compiler, goal, kernel }: Loaded, setting: Setting) {
  const { engine: name = "inverse", work = 1_000_000, slice = 1000, maxAnswers = Number.POSITIVE_INFINITY } = setting;
  const engine = engineMaker(name, compiler, goal, { ...setting, proofs: true })();
  let ended = false;
  for (let idle = 0; !ended && engine.spent < work && engine.count < maxAnswers; ) {
    const before = engine.spent;
    ended = engine.advance(slice, maxAnswers);
    // A search that is excused from ending is not worth the patience of one that is not.
    if (engine.spent >> 14 > before >> 14 && "demandsLosingEquations" in engine.stats()) break;
    idle = engine.spent > before ? 0 : idle + 1;
    if (idle > 1000) throw new Error("the search neither ends nor works");
  }
  const live = Array.from({ length: engine.found }, (_, i) => i).filter((i) => engine.isLive(i));
  const chosen = (ended ? live : live.slice(0, SAMPLE)).filter((i) => engine.sizeOf(i) <= LARGEST);
  const solutions: Solution[] = chosen.map((i) => engine.solution(i, true));
  const proved = solutions.filter(({ constraints }) => constraints.length === 0);
  for (const { values, proof, free } of proved) kernel.checkSolution(goal, values, proof as Expr, free);
  const isWhole = chosen.length === live.length;
  if (live.length !== engine.count || (isWhole && proved.length !== engine.unconditional)) {
    throw new Error("the counts are not those of the answers");
  }
  /** `complete` says that `solutions` covers every answer that there is. */
  return { setting, engine, ended, complete: ended && isWhole && engine.cutOffs.length === 0, solutions, proved };
}

export type Run = ReturnType<typeof search>;

/** An object over the constants of another signature, found by their `original` names. */
export function transported(expr: Expr, signature: Signature, original: (name: string) => string): Expr {
  if (expr.tag === "lam") return lam(expr.name, transported(expr.body, signature, original));
  if (expr.tag !== "root") return expr;
  const { head, args } = expr;
  const image = typeof head === "object" && head.tag === "constant" ? signature.lookup(original(head.name)) : head;
  return root(
    image ?? head,
    args.map((arg) => transported(arg, signature, original)),
  );
}
