import type { Constant, Goal } from "../src/lf/expr.js";
import type { Signature } from "../src/lf/signature.js";
import { constantSym } from "../src/terms/erase.js";
import type { Sym } from "../src/terms/symbol.js";
import type { Terms } from "../src/terms/terms.js";
import { append } from "./append.js";
import { Connections } from "./axioms.js";
import { boundedFamilies } from "./bounded.js";
import { derivedRule } from "./derived.js";
import { Relevance } from "./magic/relevance.js";
import { type Rewrite, withDemand } from "./magic/rewrite.js";
import { withPartialRules, withStoredJoins } from "./partial.js";
import { withDemandPatterns } from "./patterns.js";
import { isFirstOrder, isGroundable } from "./plan.js";
import type { Program } from "./rule.js";
import { type Clause, type Subformulas, signedSubformulas } from "./subformulas.js";

/** Which families the user wants saturated without demand, and which only on demand. */
export interface Bias {
  readonly forward?: readonly Constant[];
  readonly backward?: readonly Constant[];
}

/** What is known of some live clauses, whatever the goal. */
interface Selection {
  readonly clauses: ReadonlyMap<Sym, readonly Clause[]>;
  readonly relevance: Relevance;
  readonly bounded: ReadonlyMap<Sym, ReadonlySet<Sym>>;
  /** Those made so far, by their settings. */
  readonly rewrites: Map<string, Rewrite[]>;
}

const MOST_SELECTIONS = 64;

/** The work on some subformulas that several goals can share. */
export class Groundwork {
  readonly connections: Connections;
  private readonly selections = new Map<string, Selection>();

  constructor(
    readonly terms: Terms,
    readonly subformulas: Subformulas,
  ) {
    this.connections = new Connections(terms, subformulas);
  }

  select(goal: Clause | undefined, families: readonly Sym[]): Selection {
    const { terms, subformulas } = this;
    const live = this.connections.liveClauses(goal, families);
    const key = [...subformulas.clauses.values()].map((own) => own.map((clause) => +live.has(clause))).join();
    let selection = this.selections.get(key);
    if (!selection) {
      const clauses = new Map(
        [...subformulas.clauses].map(([family, own]) => [family, own.filter((clause) => live.has(clause))]),
      );
      const relevance = new Relevance(terms, clauses);
      selection = { clauses, relevance, bounded: boundedFamilies(terms, clauses, relevance), rewrites: new Map() };
      if (this.selections.size === MOST_SELECTIONS) this.selections.clear();
      this.selections.set(key, selection);
    }
    return selection;
  }
}

/** Compiles for a goal, or, without one, for all the facts of some families. */
export function compile(
  terms: Terms,
  signature: Signature,
  goal: Goal | undefined,
  families: readonly Constant[] = [],
): Compilation {
  const subformulas = signedSubformulas(terms, signature, goal, families);
  return new Compilation(new Groundwork(terms, subformulas), subformulas, families);
}

/** The stages from subformulas to rules. */
export class Compilation {
  readonly terms: Terms;
  readonly connections: Connections;
  private readonly selection: Selection;

  /** `subformulas` are those of `groundwork`, but for their goal. */
  constructor(
    groundwork: Groundwork,
    readonly subformulas: Subformulas,
    families: readonly Constant[] = [],
  ) {
    this.terms = groundwork.terms;
    this.connections = groundwork.connections;
    this.selection = groundwork.select(subformulas.goal, families.map(constantSym));
  }

  /** Whether saturation is certain to end, with demands or without. */
  get isBounded(): boolean {
    return this.selection.bounded.size === this.selection.clauses.size;
  }

  /** The plain inverse method. */
  derived(): Program {
    const { goal, units, labels } = this.subformulas;
    const clauses = [...this.selection.clauses.values()].flat();
    return { rules: (goal ? [...clauses, goal] : clauses).map(derivedRule), units, predicates: new Map(), labels };
  }

  /** The inverse method directed by the goal. With no goal there is nothing to direct it. */
  magic(bias: Bias): Program {
    const { terms } = this;
    const { goal } = this.subformulas;
    if (!goal) return this.derived();
    const isGround = ({ rules }: Program): boolean => rules.every((rule) => isGroundable(terms, rule));
    const program = this.rewritten(goal, bias, false);
    if (isGround(program) || !program.rules.every((rule) => isFirstOrder(terms, rule))) return program;
    // Ground instances are worth having only if no fact is left that needs unification.
    const guarded = this.rewritten(goal, bias, true);
    const ground = withDemandPatterns(terms, guarded);
    return isGround(ground) ? { ...guarded, ground } : program;
  }

  private rewritten(goal: Clause, bias: Bias, guardsUnits: boolean): Program {
    const { units, labels } = this.subformulas;
    const { clauses, relevance, rewrites } = this.selection;
    const forward = new Set(bias.forward?.map(constantSym));
    const backward = new Set(bias.backward?.map(constantSym));
    const key = `${[...forward]} ${[...backward]} ${guardsUnits}`;
    let rewrite = rewrites.get(key)?.find((earlier) => earlier.suits(goal));
    if (!rewrite) {
      const bounded = new Map([...this.selection.bounded].filter(([family]) => !backward.has(family)));
      rewrite = withDemand(this.terms, goal, { clauses, labels, relevance, bounded, forward, backward, guardsUnits });
      append(rewrites, key, rewrite);
    }
    return { rules: rewrite.rulesFor(goal), units, predicates: rewrite.predicates, labels };
  }
}

/** A program in the form in which a loop runs it. */
export function forLoop(terms: Terms, program: Program, loop: "rules" | "facts" | undefined): Program {
  const chosen = program.ground ?? program;
  return loop === "facts" ? withPartialRules(terms, chosen) : withStoredJoins(terms, chosen);
}
