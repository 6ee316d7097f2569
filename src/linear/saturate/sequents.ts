import type { Term } from "../../terms/terms.js";
import type { Entry } from "./context.js";
import type { Plan } from "./plan.js";
import type { Usage } from "./usage.js";

/** Some terms and then some constraints, as a tuple with variables of its own. */
export interface Frozen {
  readonly term: Term;
  readonly variables: number;
  /** Their levels, unless each may mention all the parameters of the demand. */
  readonly levels: readonly number[] | undefined;
}

/** `Γ; Δ ⊢? P`: an atom, and the hypotheses that are available for it. Its parameters are those below `level`. */
export interface Question extends Frozen {
  readonly level: number;
}

/** A question that is being answered. It guards each rule that is applied for it. */
export interface Demand {
  readonly kind: "demand";
  readonly question: Question;
  /** The facts that the loop has taken. */
  facts: Fact[] | undefined;
  /** The newest of the prefixes that it has taken and that wait for more. */
  waiting: Prefix | undefined;
  /** Whether one of its facts subsumes all that it could have. */
  isFinished: boolean;
}

/** An instance of a demand that holds. It has used all of the strict resources, and `usage` of the lax ones. */
export interface Fact {
  readonly kind: "fact";
  readonly owner: Demand;
  /** For the variables of the demand. */
  readonly values: Frozen;
  readonly usage: Usage;
  readonly trace: Trace;
  isSubsumed: boolean;
}

/** How far a rule has come for a demand: up to a branch of a premise. */
export interface Progress {
  readonly owner: Demand;
  readonly rule: Plan;
  readonly premise: number;
  readonly branch: number;
  /** What the rule had used before the premise, and what it has used on the premise's earlier branches, if any. */
  readonly before: Usage;
  readonly agreed: Usage | undefined;
  readonly trace: Trace;
}

/** A partly instantiated rule, which waits for the facts of another demand. */
export interface Prefix extends Progress {
  readonly kind: "prefix";
  /** For the variables of the owner, and then the live ones of the rule. */
  readonly values: Frozen;
  readonly callee: Demand;
  /** The one before it among those that wait for the callee. */
  older: Prefix | undefined;
}

/**
 * What has been used so far, last first: a rule, the hypothesis at a `place` of the owner's context, or both; or a
 * fact. A rule that `isPaid` has used the resources of its toll too.
 */
export type Trace =
  | {
      readonly rule: Plan | undefined;
      readonly place: number;
      readonly isPaid?: boolean;
      readonly earlier: Trace | undefined;
    }
  | { readonly prefix: Prefix; readonly fact: Fact; readonly earlier: Trace };

/** A demand that is being worked on, with its question taken apart. Its variables are the first cells. */
export interface Opened {
  readonly demand: Demand;
  readonly atom: Term;
  readonly context: readonly Entry[];
  /** The formula of each entry. */
  readonly formulas: readonly Term[];
  /** The places of those with variables. */
  readonly open: readonly number[];
  /** Whether an atomic one is among them, so that a ground atom may be proved by other than itself. */
  readonly hasOpenAtoms: boolean;
}
