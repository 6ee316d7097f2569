import { compile } from "../../rules/compile.js";
import type { Compiler } from "../../rules/compiler.js";
import { derivedRule } from "../../rules/derived.js";
import { forLoop, type Strategy, strategiesFor, withoutCopies } from "../../rules/pipeline.js";
import { atomic, familiesInPlace, type Program } from "../../rules/rule.js";
import type { Clause } from "../../rules/subformulas.js";
import { Database } from "../../rules/units.js";
import { InPlace } from "../backward/in-place.js";
import type { Extension } from "../backward/search.js";
import type { Constant, Goal } from "../lf/expr.js";
import { mostGeneralGoal } from "../lf/goal.js";
import type { Signature } from "../lf/signature.js";
import type { Engine, InverseOptions } from "../search/engine.js";
import { constantSym } from "../terms/erase.js";
import { NONE, Terms } from "../terms/terms.js";
import { DepthFirstContender } from "./depth-first.js";
import { InverseEngine, SharedEngine, type Target } from "./engine.js";
import { type Contender, Portfolio, type Rival } from "./portfolio.js";
import { Saturation } from "./saturation.js";
import { worldRivals } from "./worlds/contender.js";

export { listStage as showStage } from "../../rules/listing.js";

/**
 * By its prospect: the share of depth-first search, its head start, and the goals and choices that it may have pending
 * before it looks like a loop. With a share above 1, it is saturation that is the insurance.
 */
const DEPTH_FIRST = {
  sure: { share: 48, headStart: 100_000, room: Number.POSITIVE_INFINITY },
  good: { share: 6, headStart: 0, room: 100_000 },
  poor: { share: 1 / 8, headStart: 0, room: 1000 },
  slight: { share: 1 / 48, headStart: 0, room: 1000 },
};
/** The work of compiling a ground fact for depth-first search. */
const ROW_COST = 2;

/** Searches for `goal` by the inverse method, with whatever side searches the options allow. */
export function inverseSearch(compiler: Compiler, goal: Goal, options: InverseOptions & Extension): Engine {
  const { signature } = compiler;
  const { terms, compilation, lead, sides, prospect } = compiler.compile(goal, (compilation) => ({
    compilation,
    ...strategiesFor(compilation, options),
  }));
  const { goal: clause, assumed, units } = compilation.subformulas;
  const target: Target = { goal, clause: clause as Clause, assumed, compilation };
  const saturate = ({ program, loop }: Strategy): Saturation =>
    saturationOf(signature, terms, program, { ...options, loop });
  const rivals = sides.map(
    ({ name, share, compile }): Rival => ({
      name,
      share,
      headStart: 0,
      start(): InverseEngine | undefined {
        const strategy = compile(terms);
        return strategy && new InverseEngine(signature, target, saturate(strategy));
      },
    }),
  );
  if (prospect !== "none") {
    const { share, headStart, room } = DEPTH_FIRST[prospect];
    const rows = [...units.values()].reduce((sum, { count }) => sum + count, 0);
    const start = (): Contender => new DepthFirstContender(signature, terms, target, room, options.profile);
    rivals.push({ name: "depth-first", share, headStart: headStart - ROW_COST * rows, start });
  }
  if (!options.pure && options.magic !== false && options.maxDepth === undefined) {
    rivals.push(...worldRivals(signature, terms, target, compilation.subformulas));
  }
  const leading = saturate(lead);
  return rivals.length > 0
    ? new Portfolio(signature, target, leading, rivals)
    : new InverseEngine(signature, target, leading);
}

function saturationOf(
  signature: Signature,
  terms: Terms,
  program: Program,
  options: InverseOptions & Extension,
): Saturation {
  const solver = familiesInPlace(program).length > 0 ? new InPlace(signature, terms, options) : undefined;
  return new Saturation(terms, program, options, solver);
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
  const program = forLoop(terms, withoutCopies(terms, { ...source, rules }), options);
  const saturation = saturationOf(signature, terms, program, options);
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
