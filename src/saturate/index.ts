import { compile } from "../../rules/compile.js";
import type { Compiler } from "../../rules/compiler.js";
import { derivedRule } from "../../rules/derived.js";
import { forLoop, strategiesFor, withoutCopies } from "../../rules/pipeline.js";
import { atomic, type Program } from "../../rules/rule.js";
import type { Clause } from "../../rules/subformulas.js";
import { Database } from "../../rules/units.js";
import type { Constant, Goal } from "../lf/expr.js";
import { mostGeneralGoal } from "../lf/goal.js";
import type { Signature } from "../lf/signature.js";
import type { Engine, InverseOptions } from "../search/engine.js";
import { constantSym } from "../terms/erase.js";
import { NONE, Terms } from "../terms/terms.js";
import { InverseEngine, SharedEngine, type Target } from "./engine.js";
import { Portfolio } from "./portfolio.js";
import { Saturation } from "./saturation.js";

export { listStage as showStage } from "../../rules/listing.js";

/** Searches for `goal` by the inverse method. */
export function inverseSearch(compiler: Compiler, goal: Goal, options: InverseOptions): Engine {
  const { signature } = compiler;
  const { terms, compilation, lead, sides } = compiler.compile(goal, (compilation) => ({
    compilation,
    ...strategiesFor(compilation, options),
  }));
  const clause = compilation.subformulas.goal as Clause;
  const target: Target = { goal, clause, assumed: compilation.subformulas.assumed, compilation };
  if (sides.length === 0) return new InverseEngine(signature, target, saturationOf(terms, lead.program, options));
  const rivals = sides.map(({ name, share, compile }) => ({
    name,
    share,
    start(): InverseEngine | undefined {
      const strategy = compile(terms);
      return strategy && new InverseEngine(signature, target, saturationOf(terms, strategy.program, options));
    },
  }));
  return new Portfolio(signature, target, saturationOf(terms, lead.program, options), rivals);
}

function saturationOf(
  terms: Terms,
  program: Program,
  { loop = "rules", maxDepth, proofs }: InverseOptions,
): Saturation {
  return new Saturation(terms, program, loop, maxDepth ?? Number.POSITIVE_INFINITY, proofs);
}

/** Derives all the facts of `families`. The engines are views of one saturation: advancing one advances all. */
export function plainSaturation(
  signature: Signature,
  families: readonly Constant[],
  options: InverseOptions,
): { family: Constant; goal: Goal; engine: Engine }[] {
  const terms = new Terms(signature.size);
  const { source } = strategiesFor(compile(new Database(terms, signature), undefined, families), options).lead;
  const targets = families.map((family) => targetFor(terms, family));
  const rules = [...source.rules, ...targets.map(({ clause }) => derivedRule(clause))];
  const saturation = saturationOf(terms, forLoop(terms, withoutCopies(terms, { ...source, rules }), options), options);
  return targets.map((target, i) => ({
    family: families[i],
    goal: target.goal,
    engine: new SharedEngine(signature, target, saturation),
  }));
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
    spine: [NONE],
  };
  return { goal, clause, assumed: [] };
}
