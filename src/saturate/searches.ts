import { Compilation, Groundwork } from "../../rules/compile.js";
import type { Compiler } from "../../rules/compiler.js";
import { type Strategies, type Strategy, strategiesFor } from "../../rules/pipeline.js";
import { atomic } from "../../rules/rule.js";
import { type Clause, signedSubformulas } from "../../rules/subformulas.js";
import { areTabular } from "../../rules/tabular.js";
import { Database } from "../../rules/units.js";
import type { Extension } from "../backward/search.js";
import { Strata } from "../datalog/strata.js";
import type { Constant, Goal } from "../lf/expr.js";
import { mostGeneralGoal } from "../lf/goal.js";
import type { Signature } from "../lf/signature.js";
import type { Engine, InverseOptions } from "../search/engine.js";
import type { Oracle, OracleMaker } from "../search/oracle.js";
import { variablesOf } from "../terms/inspect.js";
import { GOAL, indexOf, type Sym } from "../terms/symbol.js";
import { NONE, type Term } from "../terms/terms.js";
import { TURN } from "../terms/thresholds.js";
import { DepthFirstContender } from "./depth-first.js";
import { InverseEngine, type Target } from "./engine.js";
import type { Searcher } from "./inner-searches.js";
import { SaturatingOracle } from "./oracle.js";
import { type Contender, Portfolio, type Rival } from "./portfolio.js";
import { type Saturation, saturationOf } from "./saturation.js";
import { worldRivals } from "./worlds/contender.js";

/**
 * By its prospect: the share of depth-first search, its head start, and the goals and choices that it may have pending
 * before it looks like a loop. With a share above 1, it is saturation that is the insurance.
 */
const DEPTH_FIRST = {
  sure: { share: 48, headStart: 100_000, room: Number.POSITIVE_INFINITY },
  good: { share: 16, headStart: 0, room: 100_000 },
  poor: { share: 1 / 8, headStart: 0, room: 1000 },
  slight: { share: 1 / 48, headStart: 0, room: 1000 },
};
/** The work of compiling a ground fact for depth-first search. */
const ROW_COST = 2;
/** What starting a side search really costs, with its code cold. It is charged if the leader is certain to end. */
const COLD_START = 4000;
/** The head start of a side search that is as likely to win as the leader. */
const EQUAL_START = (3 * TURN) / 4;

/** Searches for `goal` by the inverse method, with whatever side searches the options allow. */
export function inverseSearch(compiler: Compiler, goal: Goal, options: InverseOptions & Extension): Engine {
  const { signature } = compiler;
  const { database, compilation, ...strategies } = compiler.compile(goal, (compilation) => ({
    compilation,
    ...strategiesFor(compilation, options),
  }));
  const { goal: clause, assumed } = compilation.subformulas;
  const target = { goal, clause: clause as Clause, assumed, compilation };
  return searchFor(database, target, strategies, { ...options, oracle: oracleMaker(signature, options, database) });
}

function searchFor(
  { signature, terms }: Database,
  target: Required<Target>,
  { lead, sides, prospect }: Strategies,
  options: InverseOptions & Extension,
): InverseEngine {
  const { compilation } = target;
  const { units } = compilation.subformulas;
  const saturate = ({ program, loop }: Strategy): Saturation =>
    saturationOf(signature, terms, program, { ...options, loop });
  const rivals = sides.map(
    ({ name, share, compile }): Rival => ({
      name,
      share,
      headStart: lead.ends ? -COLD_START : share >= 1 ? EQUAL_START : 0,
      start(): InverseEngine | undefined {
        const strategy = compile(terms);
        return strategy && new InverseEngine(signature, target, saturate(strategy));
      },
    }),
  );
  if (prospect !== "none") {
    const { share, headStart, room } = DEPTH_FIRST[prospect];
    const rows = [...units.values()].reduce((sum, { count }) => sum + count, 0);
    const cost = ROW_COST * rows + (lead.ends && share < 1 ? COLD_START : 0);
    const start = (): Contender => new DepthFirstContender(signature, terms, target, room, options);
    rivals.push({ name: "depth-first", share, headStart: headStart - cost, start });
  }
  const isLogic = signature.domains.size === 0;
  if (isLogic && !options.pure && options.magic !== false && options.maxDepth === undefined) {
    rivals.push(...worldRivals(signature, terms, target, compilation.subformulas, options.proofs));
  }
  const leading = saturate(lead);
  return rivals.length > 0
    ? new Portfolio(signature, target, leading, rivals)
    : new InverseEngine(signature, target, leading);
}

/** Makes the oracle of one search, when that first asks for it. `tables` are on the search's terms, if it has any. */
export function oracleMaker(signature: Signature, options: InverseOptions, tables?: Database): OracleMaker {
  const { loop, maxDepth, proofs = true, pure, magic, profile } = options;
  let made: Oracle | undefined;
  const oracle: OracleMaker = (terms) => {
    if (made) return made;
    const inner = { loop, maxDepth, pure: pure || magic === false, profile, oracle };
    const database = tables ?? new Database(terms, signature);
    // Only a best fact has a proof that anyone will ask for.
    const facts = searcherOn(database, { ...inner, proofs: false }, () => []);
    const candidates = searcherOn(database, { ...inner, proofs }, (family) => Strata.of(signature).component(family));
    made = new SaturatingOracle(signature, terms, { facts, candidates }, proofs);
    return made;
  };
  return oracle;
}

/** Searches for inner goals, which are terms and have no types, so only saturations take part. */
function searcherOn(
  database: Database,
  options: InverseOptions & Extension,
  within: (family: Constant) => readonly Constant[],
): Searcher {
  const { signature, terms } = database;
  const groundworks = new Map<Sym, Groundwork>();
  const groundworkFor = (head: Sym): Groundwork => {
    const family = signature.constant(indexOf(head));
    const groundwork =
      groundworks.get(head) ?? new Groundwork(terms, signedSubformulas(database, undefined, [family], within(family)));
    groundworks.set(head, groundwork);
    return groundwork;
  };
  return {
    isTabular(head): boolean {
      const groundwork = groundworkFor(head);
      const whole = new Compilation(groundwork, groundwork.subformulas, [signature.constant(indexOf(head))]);
      return areTabular(whole, whole.selection.clauses.keys());
    },
    search(atom: Term): InverseEngine {
      const family = signature.constant(indexOf(terms.head(atom)));
      const groundwork = groundworkFor(terms.head(atom));
      const variables = Array.from(variablesOf(terms, atom), (variable) => terms.variable(variable));
      const names = variables.map(() => "");
      const head = terms.app(GOAL, variables);
      const clause: Clause = { name: "goal", names, head, premises: [atomic(atom)], conditions: [], spine: [NONE] };
      const compilation = new Compilation(groundwork, { ...groundwork.subformulas, goal: clause });
      const strategies = { ...strategiesFor(compilation, options), prospect: "none" } as const;
      return searchFor(
        database,
        { goal: mostGeneralGoal(family), clause, assumed: [], compilation },
        strategies,
        options,
      );
    },
  };
}
