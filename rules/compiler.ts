import { type Constant, familyOf, type Goal } from "../src/lf/expr.js";
import type { Signature } from "../src/lf/signature.js";
import { Terms } from "../src/terms/terms.js";
import { Compilation, compile, Groundwork } from "./compile.js";
import { signedSubformulas, withAtomicGoal } from "./subformulas.js";

/** Terms beyond this many words cost more to copy for each search than to make again. */
const MOST_KEPT = 2 ** 18;

/** What has been compiled for a signature of some size. */
interface Kept {
  readonly size: number;
  readonly terms: Terms;
  readonly families: Map<Constant, Groundwork>;
}

/**
 * Compiles the goals of a signature. Atomic goals in one family share all the work that does not depend on their
 * arguments, and get the rules that they would have got alone.
 */
export class Compiler {
  private kept: Kept | undefined;

  constructor(readonly signature: Signature) {}

  /** Gives `stages` the compilation of `goal`, and then returns terms that a search may have for its own. */
  compile<T>(goal: Goal, stages: (compilation: Compilation) => T): T & { terms: Terms } {
    const { signature } = this;
    const { size } = signature;
    if (goal.type.tag === "pi") {
      const terms = new Terms(size);
      return { ...stages(compile(terms, signature, goal)), terms };
    }
    const kept: Kept = this.kept?.size === size ? this.kept : { size, terms: new Terms(size), families: new Map() };
    // Nothing is kept of a compilation that fails.
    this.kept = undefined;
    const { terms, families } = kept;
    const family = familyOf(goal.type) as Constant;
    const groundwork =
      families.get(family) ?? new Groundwork(terms, signedSubformulas(terms, signature, undefined, [family]));
    families.set(family, groundwork);
    const result = stages(new Compilation(groundwork, withAtomicGoal(terms, signature, groundwork.subformulas, goal)));
    if (terms.size > MOST_KEPT) return { ...result, terms };
    this.kept = kept;
    return { ...result, terms: terms.copy() };
  }
}
