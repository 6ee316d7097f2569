import type { Constant, Expr, Literal, Variable } from "../lf/expr.js";
import type { Sym } from "../terms/symbol.js";
import type { Term, Terms } from "../terms/terms.js";
import type { Profile } from "./profile.js";
import type { Trace } from "./trace.js";

/** An answer to a goal, in LF. Nothing in it has been checked yet. */
export interface Solution {
  /** One for each variable of the goal. */
  readonly values: readonly Expr[];
  /** The variables left in the values, the proof and the constraints, each typed by those before it. */
  readonly free: readonly Variable[];
  /** What the answer rests on: closed equations that wait, or a comparison and then `TYPE`. */
  readonly constraints: readonly (readonly [Expr, Expr])[];
  /** Present if it was asked for and there are no constraints. Equal closed subproofs are one object. */
  readonly proof?: Expr;
}

/** An answer as an engine holds it: closed terms with no parameters, which share their variables. */
export interface RawSolution {
  readonly values: readonly Term[];
  /** `EQUATION` terms. */
  readonly constraints: readonly Term[];
  /** With every argument, implicit or not. A constant at a head stands for itself, even if it is defined. */
  readonly proof?: Term;
}

/** The id of a constant, or a literal. */
export type Leaf = number | { readonly literal: Literal };

/**
 * A search for one goal, run in slices. It reads no clock: whoever drives it owns the limits on time, memory
 * and facts, and checks them between slices.
 */
export interface Engine {
  /**
   * Does about `work` units of work, each about a microsecond's worth, and says whether the search has ended.
   * It returns early once `count` reaches `wanted`. The same calls always do the same work.
   */
  advance(work: number, wanted: number): boolean;
  /** Units of work done so far. */
  readonly spent: number;
  /** Answers are numbered from 0 as they are found; this is how many have been. */
  readonly found: number;
  /** How many of them are live, that is, not generalised by a later one. */
  readonly count: number;
  /** How many live answers rest on no constraint. */
  readonly unconditional: number;
  isLive(answer: number): boolean;
  /** The number of symbols in an answer's values written out as trees; may be astronomically large. */
  sizeOf(answer: number): number;
  solution(answer: number, withProof: boolean): Solution;
  /** A short cut to one of an answer's values, if that is a leaf and the answer is ground and has no constraint. */
  leaf?(answer: number, place: number): Leaf | undefined;
  /** An answer that rests on equations, with its proof if the engine can give that. Nothing for any other answer. */
  rawConditional?(answer: number): { terms: Terms; raw: RawSolution } | undefined;
  /** Facts, demands or table entries held: what `--max-facts` limits. */
  readonly facts: number;
  /** Why having ended would not mean that no other proof exists. Empty if nothing was cut off. */
  readonly cutOffs: readonly CutOff[];
  /** Counters for `--stats`, by camel-case name. All have `facts`, `rules`, `unifications` and `failedUnifications`. */
  stats(): Record<string, number>;
  /** For a search that was stopped. It may work on for a small part of what the search took. */
  trace?(): Trace | undefined;
  /** The rules that have divided by zero since this was last called. */
  takeDividers?(): Sym[];
  /** Only the inverse engine has more than one. */
  readonly method?: Method;
}

/** How the inverse engine went about a goal. */
export interface Method {
  /** The families that were solved in place, by backward chaining. */
  readonly inPlace: readonly string[];
  /** The search that gave the verdict: `saturation`, or a side search such as `depth-first` or `plain`. */
  readonly decidedBy: string;
}

export interface CutOff {
  /**
   * `depth` is `--max-depth`, and `inner` a `not` or an aggregate that was not decided. The others are what depth-first
   * search passes over, as Twelf or Prolog does.
   */
  readonly kind: "depth" | "parameter" | "deterministic" | "predicate" | "cut" | "halt" | "indices" | "inner";
  readonly message: string;
}

export interface EngineOptions {
  /** Terms in facts and goals may nest this deep; depth-first search also bounds its nesting of goals by it. */
  readonly maxDepth?: number;
  /** Where to keep account of each rule. */
  readonly profile?: Profile;
}

export interface InverseOptions extends EngineOptions {
  readonly loop?: "rules" | "facts";
  /** False for the plain inverse method. */
  readonly magic?: boolean;
  /** Whether plain saturation leads, with the directed one beside it. */
  readonly plainLeads?: boolean;
  /** Whether every family is saturated, and no other kind of search takes part. */
  readonly pure?: boolean;
  /** With `false`, facts keep no reasons, and `solution` gives no proofs. */
  readonly proofs?: boolean;
  /** Whether the search is to stop after some answers. It only shares out the work. */
  readonly wantsFew?: boolean;
  /** Families saturated without demand, and families saturated only on demand. */
  readonly forward?: readonly Constant[];
  readonly backward?: readonly Constant[];
  /**
   * Families that procedures solve, and only on demand. Their clauses are never run: they tell the analyses what to expect.
   * It rules out `forward` and `magic: false`.
   */
  readonly procedural?: readonly Constant[];
}

export interface DepthFirstOptions extends EngineOptions {
  /** Whether `solution` may be asked for proofs. */
  readonly proofs?: boolean;
}

export interface TabledOptions extends DepthFirstOptions {
  readonly table?: "declared" | "all";
  readonly tableCheck?: "variant" | "subsumption";
  readonly tableDepth?: number;
}
