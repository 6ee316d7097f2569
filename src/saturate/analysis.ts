import { type Compilation, compile } from "../../rules/compile.js";
import { type Side, type Strategy, strategiesFor } from "../../rules/pipeline.js";
import type { Clause } from "../../rules/subformulas.js";
import { type TerminationReport, terminationReport } from "../../rules/termination/report.js";
import { Database } from "../../rules/units.js";
import type { Constant, Goal } from "../lf/expr.js";
import type { Signature } from "../lf/signature.js";
import type { InverseOptions } from "../search/engine.js";
import { constantSym } from "../terms/erase.js";
import { indexOf } from "../terms/symbol.js";
import { FLEXIBLE, Terms } from "../terms/terms.js";

export type Analysis = TerminationReport & {
  /** The saturation that the reasons or the doubt are about: one directed by the goal, or the plain one. */
  readonly saturation: "directed" | "plain";
};

/** Whether `inverseSearch` is certain to end on the same arguments. It does if pure saturation does, which it includes. */
export function analyzeSearch(signature: Signature, goal: Goal, options: InverseOptions): Analysis {
  const compilation = compile(new Database(new Terms(signature.size), signature), goal);
  const family = unboundedInner(signature, compilation);
  if (family) {
    const message = `all the answers of ${family.name} are needed, and they are not known to be finite`;
    return { verdict: "unknown", saturation: "directed", doubt: { kind: "inner", family: family.name, message } };
  }
  const { lead, sides } = strategiesFor(compilation, { ...options, pure: true });
  const analysis = (strategy: Strategy): Analysis => ({
    ...terminationReport(signature, goal, compilation, strategy),
    saturation: strategy.modes ? "directed" : "plain",
  });
  const first = analysis(lead);
  // Two searches may state their constraints differently, and then neither's answers subsume the other's.
  if (first.verdict === "terminates" || hasEquations(compilation)) return first;
  const beside = (side: Side): Analysis[] => [side.compile(compilation.terms) ?? []].flat().map(analysis);
  return sides.flatMap(beside).find(({ verdict }) => verdict === "terminates") ?? first;
}

/** The family of a `not`, an aggregate, a `%min` or a `%max`, at any depth, whose plain saturation may not end. */
function unboundedInner(signature: Signature, { terms, subformulas }: Compilation): Constant | undefined {
  for (const [head, inner] of subformulas.inners) {
    if (inner.kind === "true") continue;
    const family = signature.constant(indexOf(inner.kind === "best" ? head : terms.head(inner.goal)));
    if (inner.kind === "best") return family;
    const own = compile(new Database(terms, signature), undefined, [family]);
    const culprit = own.selection.bounded.has(constantSym(family)) ? unboundedInner(signature, own) : family;
    if (culprit) return culprit;
  }
  return undefined;
}

function hasEquations({ terms, subformulas, selection }: Compilation): boolean {
  return [subformulas.goal as Clause, ...[...selection.clauses.values()].flat()].some(({ head, premises }) =>
    [head, ...premises.flatMap(({ atom, hypotheses }) => [atom, ...hypotheses])].some((one) =>
      terms.has(one, FLEXIBLE),
    ),
  );
}
