import { compile } from "../../rules/compile.js";
import { type TerminationReport, terminationReport } from "../../rules/termination/report.js";
import type { Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { InverseOptions } from "../search/engine.js";
import { Terms } from "../terms/terms.js";
import { isHedged } from "./hedge.js";

export type Analysis = TerminationReport & {
  /** The saturation that the reasons or the doubt are about: the one directed by the goal, or the plain one. */
  readonly saturation: "directed" | "plain";
};

/** Whether `inverseSearch` is certain to end on the same arguments. */
export function analyzeSearch(signature: Signature, goal: Goal, options: InverseOptions): Analysis {
  const compilation = compile(new Terms(), signature, goal);
  const plain = (): Analysis => ({
    ...terminationReport(signature, goal, compilation, compilation.derived()),
    saturation: "plain",
  });
  if (options.magic === false) return plain();
  const program = compilation.magic(options);
  const directed: Analysis = { ...terminationReport(signature, goal, compilation, program), saturation: "directed" };
  if (directed.verdict === "terminates" || !isHedged(compilation, program, options)) return directed;
  // The two searches may state their constraints differently, and then neither's answers subsume the other's.
  const hedge = directed.doubt.kind === "higher-order" ? directed : plain();
  return hedge.verdict === "terminates" ? hedge : directed;
}
