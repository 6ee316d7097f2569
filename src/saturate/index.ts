import type { Compiler } from "../../rules/compiler.js";
import { type Strategy, strategiesFor } from "../../rules/pipeline.js";
import type { Clause } from "../../rules/subformulas.js";
import type { Extension } from "../backward/search.js";
import type { Goal } from "../lf/expr.js";
import type { Engine, InverseOptions } from "../search/engine.js";
import { DepthFirstContender } from "./depth-first.js";
import { InverseEngine, type Target } from "./engine.js";
import { type Contender, Portfolio, type Rival } from "./portfolio.js";
import { type Saturation, saturationOf } from "./saturation.js";
import { worldRivals } from "./worlds/contender.js";

export { listStage as showStage } from "../../rules/listing.js";
export { PlainSaturation, type View } from "./plain.js";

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
