import type { Bias, Compilation } from "../../rules/compile.js";
import type { Program } from "../../rules/rule.js";
import type { Signature } from "../lf/signature.js";
import { InverseEngine, type Target } from "./engine.js";
import type { Saturation } from "./saturation.js";
import type { Store } from "./store/store.js";

/** The plain saturation gets a first try once the directed one has done some work, and later a share of it. */
const HEAD_START = 100_000;
const FIRST_TRY = 1_000;
const SHARE_FROM = 800_000;
const SHARE = 1 / 48;

/** Whether the directed search for `program` gets a plain one beside it. The promises of analysis.ts rest on this. */
export function isHedged(compilation: Compilation, program: Program, bias: Bias): boolean {
  return !compilation.isBounded && program.predicates.size > 0 && !bias.backward?.length;
}

/**
 * Demands can grow for ever where plain saturation is finite, as for `up N <- up (s N)`, and no test on the rules
 * finds every such case. So a directed search that goes on for long runs the plain one beside it. If that ends,
 * it has shown what all the answers are, and the directed search is over as soon as it has them.
 */
export class HedgedEngine extends InverseEngine {
  private plain: InverseEngine | undefined;
  private plainEnded = false;
  /** How many of the plain search's answers are known to be among ours. */
  private confirmed = 0;

  constructor(
    signature: Signature,
    target: Target,
    directed: Saturation,
    private readonly startPlain: () => InverseEngine,
  ) {
    super(signature, target, directed);
  }

  override advance(work: number, wanted: number): boolean {
    if (super.advance(work, wanted)) return true;
    if (this.spent < HEAD_START) return false;
    this.plain ??= this.startPlain();
    const owed = FIRST_TRY + Math.max(0, this.spent - SHARE_FROM) * SHARE - this.plain.spent;
    if (!this.plainEnded && owed > 0) this.plainEnded = this.plain.advance(owed, Number.POSITIVE_INFINITY);
    return this.isSettled;
  }

  override get facts(): number {
    return super.facts + (this.plain?.facts ?? 0);
  }

  override stats(): Record<string, number> {
    return this.plain ? { ...super.stats(), plainFacts: this.plain.facts } : super.stats();
  }

  override get saturated(): Store | undefined {
    return super.saturated ?? this.plain?.saturated;
  }

  override get isSettled(): boolean {
    const { plain } = this;
    if (super.isSettled) return true;
    if (!plain || !this.plainEnded || plain.cutOffs.length > 0) return false;
    for (; this.confirmed < plain.found; this.confirmed++) {
      if (plain.isLive(this.confirmed) && !this.answers.subsumes(plain.answers.fact(this.confirmed))) return false;
    }
    return true;
  }
}
