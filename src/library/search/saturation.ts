import { rowWriter } from "../../formats/csv/index.js";
import { arity, type Constant, type Expr, familyOf, type Goal, isFamily } from "../../lf/expr.js";
import { mostGeneralGoal } from "../../lf/goal.js";
import type { Signature } from "../../lf/signature.js";
import { plainSaturation } from "../../saturate/index.js";
import type { Engine } from "../../search/engine.js";
import { Profile } from "../../search/profile.js";
import { type Diagnosis, diagnosis } from "../diagnosis/diagnosis.js";
import { UsageError, withinLimits } from "../errors.js";
import { type Limits, type SearchOptions, validate } from "../options.js";
import { Answer } from "../results/answer.js";
import { liveAnswers, type Outcome, outcomeOf } from "../results/result.js";
import type { Workspace } from "../workspace.js";
import { Driver } from "./driver.js";
import { familyNamed, inverseOptions } from "./engines.js";
import { awaitingEngines } from "./guard.js";

export interface SaturateOptions
  extends Omit<Limits, "maxAnswers">,
    Pick<SearchOptions, "loop" | "proofs" | "explicit" | "profile"> {
  /** The default is every family but the sorts, such as `nat`, that others are indexed by. */
  readonly families?: readonly string[];
}

/** The facts of one family, as the answers to `family X1 … Xn`. */
export interface Relation {
  readonly family: string;
  readonly count: number;
  facts(): IterableIterator<Answer>;
  /** The same as lines of CSV with their line ends, which `addCsv` reads back. */
  csv(): IterableIterator<string>;
}

export interface Saturation extends Outcome, Diagnosis {
  readonly relations: readonly Relation[];
}

interface View {
  readonly family: Constant;
  readonly goal: Goal;
  readonly engine: Engine;
}

/** @internal */
export function familiesToSaturate(signature: Signature, names?: readonly string[]): Constant[] {
  return [...new Set(names?.map((name) => familyNamed(signature, name)) ?? judgements(signature))];
}

export async function saturate(theory: Workspace, options: SaturateOptions): Promise<Saturation> {
  validate(options);
  const { signature } = theory;
  const families = familiesToSaturate(signature, options.families);
  if (families.length === 0) throw new UsageError("there is no type family to saturate");
  let views: readonly View[] = [];
  const profile = options.profile ? new Profile(signature) : undefined;
  const driver = new Driver(
    () => {
      awaitingEngines(signature);
      const proofs = options.proofs || families.some((one) => theory.inhabitation.isDoubtful(mostGeneralGoal(one)));
      views = plainSaturation(signature, families, { ...inverseOptions(signature, options), proofs, profile });
      return views[0].engine;
    },
    { ...options, maxAnswers: undefined },
  );
  await driver.run();
  const outcome = outcomeOf(driver, false);
  const goals = views.map(({ goal }) => goal.type);
  return {
    ...outcome,
    ...diagnosis(signature, goals, outcome, driver.engine, profile, () => false),
    relations: views.map((view) => relationOf(theory, view, options)),
  };
}

function relationOf(
  theory: Workspace,
  { family, goal, engine }: View,
  { proofs, explicit }: SaturateOptions,
): Relation {
  const named = goal.variables.slice(family.implicit);
  const origin = { theory, question: { goal, named }, proofs, explicit };
  return {
    family: family.name,
    count: engine.count,
    *facts(): IterableIterator<Answer> {
      for (const index of liveAnswers(engine)) yield new Answer(origin, engine, index);
    },
    *csv(): IterableIterator<string> {
      const line = rowWriter(theory.signature, family);
      for (const index of liveAnswers(engine)) {
        yield withinLimits(`a fact of ${family.name}`, () =>
          line(engine.solution(index, false).values.slice(family.implicit)),
        );
      }
    },
  };
}

/** The families with indices, and those without that are not data: no index of any family is built from them. */
function judgements(signature: Signature): Constant[] {
  const families = signature.written.filter((constant) => isFamily(constant) && !constant.primitive);
  const data = new Set<Constant>();
  const addDomains = (type: Expr): void => {
    for (let rest = type; rest.tag === "pi"; rest = rest.body) {
      const family = familyOf(rest.domain);
      if (family) data.add(family);
      addDomains(rest.domain);
    }
  };
  for (const family of families) addDomains(family.type);
  // The set grows as it is visited.
  for (const family of data) for (const clause of signature.rulesOf(family)) addDomains(clause.type);
  return families.filter((family) => arity(family.type) > 0 || !data.has(family));
}
