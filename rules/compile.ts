import type { Constant, Goal } from "../src/lf/expr.js";
import type { Signature } from "../src/lf/signature.js";
import { constantSym } from "../src/terms/erase.js";
import type { Sym } from "../src/terms/symbol.js";
import type { Terms } from "../src/terms/terms.js";
import { liveClauses } from "./axioms.js";
import { boundedFamilies } from "./bounded.js";
import { derivedRule } from "./derived.js";
import { withDemand } from "./magic.js";
import { withPartialRules, withStoredJoins } from "./partial.js";
import { withDemandPatterns } from "./patterns.js";
import { isFirstOrder, isGroundable } from "./plan.js";
import { Relevance } from "./relevance.js";
import type { Program } from "./rule.js";
import { type Clause, type Subformulas, signedSubformulas } from "./subformulas.js";

/** Which families the user wants saturated without demand, and which only on demand. */
export interface Bias {
  readonly forward?: readonly Constant[];
  readonly backward?: readonly Constant[];
}

/** The stages from a signature to rules: for a goal, or, without one, for all the facts of some families. */
export class Compilation {
  readonly subformulas: Subformulas;
  readonly clauses: ReadonlyMap<Sym, readonly Clause[]>;
  private readonly relevance: Relevance;
  private readonly bounded: ReadonlyMap<Sym, ReadonlySet<Sym>>;

  constructor(
    readonly terms: Terms,
    signature: Signature,
    goal: Goal | undefined,
    families: readonly Constant[] = [],
  ) {
    this.subformulas = signedSubformulas(terms, signature, goal, families);
    this.clauses = liveClauses(terms, this.subformulas, families.map(constantSym));
    this.relevance = new Relevance(terms, this.clauses);
    this.bounded = boundedFamilies(terms, this.clauses, this.relevance);
  }

  /** Whether saturation is certain to end, with demands or without. */
  get isBounded(): boolean {
    return this.bounded.size === this.clauses.size;
  }

  /** The plain inverse method. */
  derived(): Program {
    const { goal, units, labels } = this.subformulas;
    const clauses = [...this.clauses.values()].flat();
    return { rules: (goal ? [...clauses, goal] : clauses).map(derivedRule), units, predicates: new Map(), labels };
  }

  /** The inverse method directed by the goal. With no goal there is nothing to direct it. */
  magic(bias: Bias): Program {
    const { goal, units, labels } = this.subformulas;
    if (!goal) return this.derived();
    const forward = new Set(bias.forward?.map(constantSym));
    const backward = new Set(bias.backward?.map(constantSym));
    const bounded = new Map([...this.bounded].filter(([family]) => !backward.has(family)));
    const { terms, clauses, relevance } = this;
    const rewrite = (guardsUnits: boolean): Program => {
      const { rules, predicates } = withDemand(terms, goal, {
        clauses,
        labels,
        relevance,
        bounded,
        forward,
        backward,
        guardsUnits,
      });
      return { rules, units, predicates, labels };
    };
    const isGround = ({ rules }: Program): boolean => rules.every((rule) => isGroundable(terms, rule));
    const program = rewrite(false);
    if (isGround(program) || !program.rules.every((rule) => isFirstOrder(terms, rule))) return program;
    // Ground instances are worth having only if no fact is left that needs unification.
    const guarded = rewrite(true);
    const ground = withDemandPatterns(terms, guarded);
    return isGround(ground) ? { ...guarded, ground } : program;
  }
}

/** A program in the form in which a loop runs it. */
export function forLoop(terms: Terms, program: Program, loop: "rules" | "facts" | undefined): Program {
  const chosen = program.ground ?? program;
  return loop === "facts" ? withPartialRules(terms, chosen) : withStoredJoins(terms, chosen);
}
