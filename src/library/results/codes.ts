// A caller may switch over all the codes of a doubt or a failure, so those lists never grow. The engines' further codes
// are given as the `detail` of the nearest one.
import type { TerminationDoubt } from "../../../rules/termination/report.js";
import type * as Exact from "../../saturate/analysis.js";
import type * as Tree from "../../saturate/evidence/why-not.js";

type DoubtDetail = "arithmetic" | "inner";

interface Doubt extends TerminationDoubt {
  readonly kind: Exclude<TerminationDoubt["kind"], DoubtDetail>;
  /** A special case of `growth`. */
  readonly detail?: DoubtDetail;
}

export type Analysis =
  | (Exact.Analysis & { readonly verdict: "terminates" })
  | { readonly verdict: "unknown"; readonly doubt: Doubt; readonly saturation: Exact.Analysis["saturation"] };

export function publicAnalysis(analysis: Exact.Analysis): Analysis {
  if (analysis.verdict === "terminates") return analysis;
  const { kind, ...rest } = analysis.doubt;
  const code = kind === "arithmetic" || kind === "inner" ? { kind: "growth" as const, detail: kind } : { kind };
  return { ...analysis, doubt: { ...code, ...rest } };
}

const REASONS = ["rules", "no-rule", "repeated", "scope", "elided"] as const;

export interface Failure extends Tree.Failure {
  readonly reason: (typeof REASONS)[number];
  /** A special case of `no-rule`: how a built-in premise fails, or why no hypothesis serves. */
  readonly detail?: Tree.Failure["reason"];
  readonly rules: readonly FailedRule[];
}

export interface FailedRule extends Tree.FailedRule {
  readonly failures: readonly Failure[];
}

export function publicFailure(failure: Tree.Failure): Failure {
  const reason = REASONS.find((one) => one === failure.reason);
  const rules = failure.rules.map((rule) => ({ ...rule, failures: rule.failures.map(publicFailure) }));
  return { ...failure, ...(reason ? { reason } : { reason: "no-rule", detail: failure.reason }), rules };
}

/** The tree that explains a refutation, or the reason why there is none. */
export type Explained = { readonly whyNot: Failure } | { readonly reason: string };
