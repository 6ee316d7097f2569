import { type Compilation, compile } from "../../rules/compile.js";
import { derivedRule } from "../../rules/derived.js";
import { forLoop, strategiesFor, withoutCopies } from "../../rules/pipeline.js";
import { atomic } from "../../rules/rule.js";
import type { Clause } from "../../rules/subformulas.js";
import type { Database } from "../../rules/units.js";
import { Strata } from "../datalog/strata.js";
import type { Constant, Goal } from "../lf/expr.js";
import { mostGeneralGoal } from "../lf/goal.js";
import type { Engine, InverseOptions } from "../search/engine.js";
import { constantSym } from "../terms/erase.js";
import { NONE, type Terms } from "../terms/terms.js";
import { SharedEngine, type Target } from "./engine.js";
import { Trigger } from "./joins/trigger.js";
import { type Saturation, saturationOf } from "./saturation.js";
import { oracleMaker } from "./searches.js";

/** The facts of one family, as the answers to its most general goal. */
export interface View {
  readonly family: Constant;
  readonly goal: Goal;
  readonly engine: Engine;
}

/** Derives all the facts of some families. Its engines are views of one saturation: advancing one advances all. */
export class PlainSaturation {
  readonly views: readonly View[];
  private readonly saturation: Saturation;
  private compilation: Compilation;

  constructor(
    private readonly database: Database,
    private readonly families: readonly Constant[],
    options: InverseOptions,
  ) {
    const { terms, signature } = database;
    this.compilation = compile(database, undefined, families);
    const { source } = strategiesFor(this.compilation, options).lead;
    const targets = families.map((family) => targetFor(terms, family));
    const rules = [...source.rules, ...targets.map(({ clause }) => derivedRule(clause))];
    const program = forLoop(terms, withoutCopies(terms, { ...source, rules }), options);
    this.saturation = saturationOf(signature, terms, program, {
      ...options,
      oracle: oracleMaker(signature, options, database),
    });
    this.views = targets.map((target, i) => ({
      family: families[i],
      goal: target.goal,
      engine: new SharedEngine(signature, target, this.saturation),
    }));
  }

  /** Once it has ended, builds the indexes that `takeIn` would need for more rows of its tables. */
  anticipate(): void {
    const { store } = this.saturation;
    for (const linked of this.isMonotone() ? store.rules : []) {
      for (const [position, { given }] of linked.premises.entries()) {
        given?.table.settle();
        if (given) new Trigger(store, linked, position).anticipate();
      }
    }
  }

  isOf(families: readonly Constant[]): boolean {
    return families.length === this.families.length && families.every((family, i) => family === this.families[i]);
  }

  /**
   * Once it has ended, takes in the unit clauses that have been declared since, as new facts for the loop to go on
   * from. That is right only if all it has derived still holds, by the same rules. If not, it says so and is of no more use.
   */
  takeIn(): boolean {
    const { database, families, saturation, compilation: before } = this;
    if (!saturation.ended || saturation.solver || saturation.store.hasContexts || !this.isMonotone()) return false;
    const now = compile(database, undefined, families);
    const { units } = now.subformulas;
    const hasRemovals = [...before.subformulas.units].some(([family, old]) => units.get(family) !== old);
    if (hasRemovals || liveRules(now) !== liveRules(before)) return false;
    this.compilation = now;
    saturation.resume(units);
    return true;
  }

  /** Whether a new fact can take nothing back: no `not`, aggregate, `%min` or `%max` has a part. */
  private isMonotone(): boolean {
    const { signature } = this.database;
    if (!signature.domains.has("datalog")) return true;
    const strata = Strata.of(signature);
    const isMonotone = (family: Constant): boolean =>
      strata.level(family) === 0 && ![...strata.below(family)].some((one) => signature.optima.has(one));
    return this.families.every(isMonotone);
  }
}

/** A first fact can make a rule live, just as a declaration can. */
function liveRules({ selection }: Compilation): string {
  return [...selection.clauses.values()].flatMap((own) => own.map(({ constant, name }) => constant ?? name)).join();
}

/** The goal `family X₁ … Xₙ`. */
function targetFor(terms: Terms, family: Constant): Target {
  const goal = mostGeneralGoal(family);
  const { variables } = goal;
  const columns = variables.map((_, i) => terms.variable(i));
  const clause: Clause = {
    name: "goal",
    names: variables.map(({ name }) => name),
    head: terms.app(terms.freshLocal(), columns),
    premises: [atomic(terms.app(constantSym(family), columns))],
    conditions: [],
    spine: [NONE],
  };
  return { goal, clause, assumed: [] };
}
