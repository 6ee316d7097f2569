// The diagnostics of one statement, as an editor wants them: loading goes on after errors, and is never long in a search.
import { Compiler } from "../../rules/compiler.js";
import { unavailable } from "../elaborate/environment.js";
import type { Elaborator, Step } from "../elaborate/index.js";
import type { Item } from "../elaborate/item.js";
import { Kernel } from "../kernel/index.js";
import { LimitError } from "../library/errors.js";
import type { Limits } from "../library/options.js";
import { Inhabitation } from "../library/results/inhabitation.js";
import { directiveOf, Query } from "../library/source/query.js";
import { solve } from "../library/source/solve.js";
import { exceedsMemory } from "../node.js";
import { type Diagnostic, warning } from "../syntax/source.js";

/** Later statements may use what a `%solve` defines, so it runs as the user types, within these limits. */
const SOLVE_LIMITS: Limits = { timeout: 2, maxMemory: 1024, exceedsMemory };

/** The end of the error for a name that a `%solve` did not define. The `%solve` has said so already. */
const UNSOLVED = unavailable("", "unsolved");

export async function findingsOf({ items }: Step, elaborator: Elaborator, limits: Limits): Promise<Diagnostic[]> {
  const findings: Diagnostic[] = [];
  for (const item of items) {
    if (item.kind === "diagnostic" && !item.diagnostic.message.endsWith(UNSOLVED)) findings.push(item.diagnostic);
    if (!("question" in item)) continue;
    const query = new Query(elaborator.environment.signature, item.question, directiveOf(item));
    findings.push(...query.warnings);
    const failure = item.kind === "solve" && (await failureOf(item, query, elaborator, limits));
    if (failure) findings.push(warning("unsolved", query.position, `${failure}; what depends on it is not checked`));
  }
  return findings;
}

/** Defines what a `%solve` does, or else says why not. */
async function failureOf(
  item: Extract<Item, { kind: "solve" }>,
  query: Query,
  elaborator: Elaborator,
  limits: Limits,
): Promise<string | undefined> {
  const { signature } = elaborator.environment;
  // These tools take it that a signature only grows, so none outlives a search.
  const tools = { compiler: new Compiler(signature), kernel: new Kernel(), inhabitation: new Inhabitation(signature) };
  const theory = { signature, elaborator, problems: [], ...tools };
  try {
    const { define } = await solve(theory, item, query, { ...SOLVE_LIMITS, ...limits });
    const defined = !limits.signal?.aborted && define();
    return typeof defined === "string" ? defined : undefined;
  } catch (error) {
    if (error instanceof LimitError) return error.message;
    throw error;
  }
}
