import { compile } from "../../rules/compile.js";
import type { Compiler } from "../../rules/compiler.js";
import { derivedRule } from "../../rules/derived.js";
import { atomic } from "../../rules/rule.js";
import type { Clause } from "../../rules/subformulas.js";
import type { Constant, Goal } from "../lf/expr.js";
import { mostGeneralGoal } from "../lf/goal.js";
import type { Signature } from "../lf/signature.js";
import type { Engine, InverseOptions } from "../search/engine.js";
import { constantSym } from "../terms/erase.js";
import { NONE, Terms } from "../terms/terms.js";
import { InverseEngine, SharedEngine, saturationOf, type Target } from "./engine.js";
import { HedgedEngine, isHedged } from "./hedge.js";

export { listStage as showStage } from "../../rules/listing.js";

/** Searches for `goal` by the inverse method. */
export function inverseSearch(compiler: Compiler, goal: Goal, options: InverseOptions): Engine {
  const { signature } = compiler;
  const { terms, compilation, program } = compiler.compile(goal, (compilation) => ({
    compilation,
    program: options.magic === false ? undefined : compilation.magic(options),
  }));
  const clause = compilation.subformulas.goal as Clause;
  const target: Target = { goal, clause, assumed: compilation.subformulas.assumed, compilation };
  const plain = (): InverseEngine =>
    new InverseEngine(signature, target, saturationOf(terms, compilation.derived(), [clause], options));
  if (!program) return plain();
  const directed = saturationOf(terms, program, [clause], options);
  return isHedged(compilation, program, options)
    ? new HedgedEngine(signature, target, directed, plain)
    : new InverseEngine(signature, target, directed);
}

/** Derives all the facts of `families`. The engines are views of one saturation: advancing one advances all. */
export function plainSaturation(
  signature: Signature,
  families: readonly Constant[],
  options: InverseOptions,
): { family: Constant; goal: Goal; engine: Engine }[] {
  const terms = new Terms(signature.size);
  const program = compile(terms, signature, undefined, families).derived();
  const targets = families.map((family) => targetFor(terms, family));
  const clauses = targets.map(({ clause }) => clause);
  const rules = [...program.rules, ...clauses.map(derivedRule)];
  const saturation = saturationOf(terms, { ...program, rules }, clauses, options);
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
