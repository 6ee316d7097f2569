import { Relevance } from "../../../rules/magic/relevance.js";
import { structuralPositions } from "../../../rules/magic/structural.js";
import { type Subformulas, signedSubformulas } from "../../../rules/subformulas.js";
import { Database } from "../../../rules/units.js";
import { TYPE } from "../../lf/expr.js";
import { parametersOf } from "../../terms/inspect.js";
import { indexOf, kindOf, PARAMETER, type Sym } from "../../terms/symbol.js";
import { type Term, Terms, VARIABLES } from "../../terms/terms.js";
import type { Bridge } from "../machine/bridge.js";
import type { Context } from "../machine/context.js";
import type { Query } from "../query.js";

/** What a proof in one family can come to ask for. */
interface Reach {
  readonly families: ReadonlySet<Sym>;
  readonly structural: ReadonlyMap<Sym, readonly number[]>;
}

/** Drops the hypotheses that a goal cannot use, by the same two analyses as saturation. They run when first needed. */
export class Strengthening {
  private analysis: { terms: Terms; clauses: Subformulas["clauses"]; relevance: Relevance } | undefined;
  private readonly reaches = new Map<Sym, Reach>();

  constructor(private readonly query: Query) {}

  /** The distinct hypotheses that a proof of the resolved `atom` could use, each with the oldest binder that has it. */
  usable(bridge: Bridge, context: Context, atom: Term): Map<Term, number> {
    const { terms } = bridge;
    const { families, structural } = this.reachOf(terms.head(atom));
    const inputs = (structural.get(terms.head(atom)) ?? []).map((position) => terms.arg(atom, position));
    const mentioned = inputs.some((input) => terms.has(input, VARIABLES))
      ? undefined
      : inputs.reduce((found, input) => parametersOf(terms, input, found), new Set<number>());
    const isOutOfReach = (arg: Term): boolean =>
      kindOf(terms.head(arg)) === PARAMETER && mentioned?.has(indexOf(terms.head(arg))) === false;

    const hypotheses = new Map<Term, number>();
    for (let binder = context; binder.older; binder = binder.older) {
      if (!families.has(binder.family)) continue;
      const hypothesis = bridge.term(binder.hypothesis);
      if (structural.get(terms.head(hypothesis))?.some((at) => isOutOfReach(terms.arg(hypothesis, at)))) continue;
      hypotheses.set(hypothesis, binder.size - 1);
    }
    return hypotheses;
  }

  private reachOf(family: Sym): Reach {
    let reach = this.reaches.get(family);
    if (!reach) {
      this.analysis ??= this.analyse();
      const { terms, clauses, relevance } = this.analysis;
      const families = relevance.below([family]);
      reach = { families, structural: structuralPositions(terms, clauses, families) };
      this.reaches.set(family, reach);
    }
    return reach;
  }

  private analyse(): NonNullable<typeof this.analysis> {
    const { program, goal } = this.query;
    const terms = new Terms();
    // The binders of a goal without variables would be analysed as constants, and here they are parameters.
    const open = { ...goal, variables: [...goal.variables, { tag: "variable", name: "", type: TYPE } as const] };
    const { clauses } = signedSubformulas(new Database(terms, program.signature), open);
    return { terms, clauses, relevance: new Relevance(terms, clauses) };
  }
}
