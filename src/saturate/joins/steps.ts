import { SubstitutionTree } from "../../../indexing/substitution-tree.js";
import { append } from "../../../rules/append.js";
import type { Demand, Rule } from "../../../rules/rule.js";
import { indexOf, type Sym } from "../../terms/symbol.js";
import { NONE, type Term } from "../../terms/terms.js";
import type { Store } from "../store/store.js";
import type { Step } from "../store/tracked.js";

/** A demand that guards more rules than this finds them through an index. */
const MANY = 12;

const NO_STEPS: readonly Step[] = [];

/** The tracked rules, by their guards. One that concludes a demand is run as part of the step that waits for it. */
export class Steps {
  /** The goal's rule, which has no guard. */
  readonly first: Step;
  private readonly byGuard = new Map<Sym, Step[]>();
  private readonly indexes = new Map<Sym, SubstitutionTree<Step>>();

  constructor(private readonly store: Store) {
    const { terms, program } = store;
    const steps = program.rules
      .filter(({ tracked, conclusion }) => tracked && this.kindOf(conclusion.atom) !== "demand")
      .map((rule) => this.stepOf(rule));
    this.first = steps.find(({ rule }) => !rule.guarded) as Step;
    for (const step of steps) if (step.rule.guarded) append(this.byGuard, terms.head(step.rule.premises[0].atom), step);
  }

  /** Those that a prefix with this head guards. */
  after(prefix: Sym): readonly Step[] {
    return this.byGuard.get(prefix) ?? NO_STEPS;
  }

  /** Those that a demand with this head guards, or at least those whose conclusions may unify with `atom`. */
  concluding(demand: Sym, atom: Term): readonly Step[] {
    const steps = this.after(demand);
    if (steps.length <= MANY) return steps;
    let index = this.indexes.get(demand);
    if (!index) {
      index = new SubstitutionTree(this.store.terms);
      for (const step of steps) index.insert(step.rule.clause.head, step);
      this.indexes.set(demand, index);
    }
    return index.candidates("unifiable", atom);
  }

  private kindOf(atom: Term): string | undefined {
    return this.store.program.predicates.get(this.store.terms.head(atom))?.kind;
  }

  private stepOf(rule: Rule): Step {
    const { terms, program } = this.store;
    const variablesOfPrefix = (atom: Term): number[] =>
      this.kindOf(atom) === "prefix" ? terms.args(atom).map((variable) => indexOf(terms.head(variable))) : [];
    const premise = rule.premises.find(({ position }) => position !== undefined);
    const wanted = premise?.demand ? terms.app(terms.head(premise.atom), terms.args(premise.demand)) : NONE;
    return {
      rule,
      wanted,
      isLoose: wanted !== NONE && wanted !== premise?.atom,
      given: rule.guarded ? variablesOfPrefix(rule.premises[0].atom) : [],
      kept: variablesOfPrefix(rule.conclusion.atom),
      prefix: this.kindOf(rule.conclusion.atom) === "prefix" ? terms.head(rule.conclusion.atom) : undefined,
      premise,
      demand: premise?.demand && (program.predicates.get(terms.head(premise.demand)) as Demand),
      relation: premise && !premise.demand ? this.store.relationOf(premise.atom) : undefined,
    };
  }
}
