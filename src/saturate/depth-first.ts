import { type Sequent, sequent } from "../../indexing/subsumption.js";
import { DepthFirstEngine } from "../backward/depth-first.js";
import { Query } from "../backward/query.js";
import type { Settings } from "../backward/search.js";
import type { Signature } from "../lf/signature.js";
import type { CutOff, Method, Solution } from "../search/engine.js";
import type { Trace } from "../search/trace.js";
import { variablesOf } from "../terms/inspect.js";
import { indexOf } from "../terms/symbol.js";
import type { Terms } from "../terms/terms.js";
import type { Target } from "./engine.js";
import type { Contender } from "./portfolio.js";

/** What it costs the garbage collector, in units of work, that one more goal or choice is pending. */
const PENDING_COST = 2;

/**
 * Depth-first search as a side search. It has LF's meaning, so it passes over nothing: if it ends, it has found every
 * answer. But a program with `%deterministic` or defined predicates may rely on them to get anywhere, so that has Twelf's.
 */
export class DepthFirstContender implements Contender {
  readonly facts = 0;
  readonly saturated = undefined;
  private readonly settings: Settings;
  private readonly query: Query;
  private readonly engine: DepthFirstEngine;
  /** The same search again, keeping its steps. It goes only as far as proofs are asked for. */
  private prover: DepthFirstEngine | undefined;
  /** The most goals and choices that were seen pending, and the work after which to count them again. */
  private pending = 0;
  private nextCount = 0;

  /** `room` is how many goals and choices may be pending before the search looks like a loop. */
  constructor(
    private readonly signature: Signature,
    private readonly terms: Terms,
    private readonly target: Target,
    private readonly room: number,
    { profile, oracle }: Pick<Settings, "profile" | "oracle">,
  ) {
    this.query = new Query(signature, target.goal, signature.predicates.size > 0, terms);
    this.settings = { meaning: signature.deterministic.size + signature.predicates.size > 0 ? "twelf" : "lf", oracle };
    this.engine = new DepthFirstEngine(this.query, { ...this.settings, profile });
  }

  advance(work: number, wanted: number): boolean {
    const { engine } = this;
    const hasEnded = engine.advance(work, wanted);
    if (engine.spent >= this.nextCount) {
      this.pending = Math.max(this.pending, engine.pending());
      this.nextCount = engine.spent + this.pending / 4;
    }
    return hasEnded;
  }

  /** It fades as the stacks grow, so a loop takes neither the time nor the memory that saturation needs. */
  get promise(): number {
    return 1 / (1 + (this.pending / this.room) ** 2);
  }

  /** It solves every family in place. */
  get method(): Method {
    const families = this.target.compilation?.selection.clauses.keys() ?? [];
    const inPlace = Array.from(families, (family) => this.signature.constant(indexOf(family)).name);
    return { inPlace, decidedBy: "depth-first" };
  }

  get spent(): number {
    return this.engine.spent + PENDING_COST * this.pending;
  }

  get cutOffs(): readonly CutOff[] {
    return this.engine.cutOffs;
  }

  get found(): number {
    return this.engine.found;
  }

  get count(): number {
    return this.engine.count;
  }

  trace(): Trace {
    return this.engine.trace();
  }

  isLive(): boolean {
    return true;
  }

  answer(number: number): Sequent {
    const { terms, query } = this;
    const answer = this.engine.answers[number];
    const parts = terms.args(answer);
    const atom = terms.app(terms.head(this.target.clause.head), parts.slice(0, query.arity));
    return sequent(terms, atom, variablesOf(terms, answer).size, terms.emptySet, terms.set(parts.slice(query.arity)));
  }

  solution(answer: number, withProof: boolean): Solution {
    if (!withProof) return this.engine.solution(answer, false);
    this.prover ??= new DepthFirstEngine(this.query, { ...this.settings, proofs: true });
    this.prover.advance(Number.POSITIVE_INFINITY, answer + 1);
    return this.prover.solution(answer, true);
  }
}
