import { rowWriter } from "../../formats/csv/index.js";
import { arity, type Constant, type Expr, familyOf, isFamily } from "../../lf/expr.js";
import { mostGeneralGoal } from "../../lf/goal.js";
import type { Signature } from "../../lf/signature.js";
import { PlainSaturation, type View } from "../../saturate/index.js";
import type { Engine } from "../../search/engine.js";
import { Profile } from "../../search/profile.js";
import { type Diagnosis, diagnosis } from "../diagnosis/diagnosis.js";
import { UsageError, withinLimits } from "../errors.js";
import { type Limits, type SearchOptions, validate } from "../options.js";
import { Answer } from "../results/answer.js";
import { divisionWarnings } from "../results/divisions.js";
import { quickLines } from "../results/lines.js";
import { liveAnswers, type Outcome, outcomeOf } from "../results/result.js";
import type { TheoryState } from "../theory-state.js";
import { Driver } from "./driver.js";
import { familyNamed, inverseOptions } from "./engines.js";
import { goalsFor, refuseLinear } from "./linear.js";

export interface SaturateOptions
  extends Omit<Limits, "maxAnswers">,
    Pick<SearchOptions, "loop" | "proofs" | "explicit" | "profile"> {
  /** The default is every family but the sorts, such as `nat`, that others are indexed by. */
  readonly families?: readonly string[];
  /** Whether to build at once the indexes that `update` will need. Otherwise the first update does. */
  readonly incremental?: boolean;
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
  /**
   * Brings this saturation, and its relations, up to date with the theory. Added facts cost only the work on what
   * follows from them. It starts again after a removal or a new rule, if it was cut short, and above a `not` or an aggregate.
   */
  update(limits?: UpdateOptions): Promise<Saturation>;
}

/** Each replaces the one that the saturation began with. */
export type UpdateOptions = Omit<Limits, "maxAnswers" | "maxDepth">;

/** @internal */
export function familiesToSaturate(signature: Signature, names?: readonly string[]): Constant[] {
  return [...new Set(names?.map((name) => familyNamed(signature, name)) ?? judgements(signature))];
}

export async function saturate(theory: TheoryState, options: SaturateOptions): Promise<Saturation> {
  const { signature, compiler, inhabitation } = theory;
  const relations = new Map<Constant, Current>();
  let plain: PlainSaturation | undefined;
  let isRunning = false;

  async function run(limits: SaturateOptions): Promise<Omit<Saturation, "update">> {
    validate(limits);
    const families = familiesToSaturate(signature, options.families);
    if (families.length === 0) throw new UsageError("there is no type family to saturate");
    refuseLinear("saturation with no goal", signature, goalsFor(signature, families), "; ask a query");
    const profile = options.profile ? new Profile(signature) : undefined;
    const earlier = !profile && plain?.isOf(families) ? plain : undefined;
    plain = undefined;
    let current: PlainSaturation | undefined;
    const start = (): Engine => {
      const proofs = options.proofs || families.some((one) => inhabitation.isDoubtful(mostGeneralGoal(one)));
      const inverse = { ...inverseOptions(signature, options), proofs, profile };
      current = earlier?.takeIn() ? earlier : new PlainSaturation(compiler.database(), families, inverse);
      return current.views[0].engine;
    };
    const driver = new Driver(start, { ...limits, maxAnswers: undefined });
    await driver.run();
    if (driver.ended) plain = current;
    if (options.incremental && plain !== earlier) withinLimits("the indexes", () => plain?.anticipate());
    const outcome = outcomeOf(driver, false, divisionWarnings(signature, driver.engine));
    const views = current?.views ?? [];
    const goals = views.map(({ goal }) => goal.type);
    return {
      ...outcome,
      ...diagnosis(signature, goals, outcome, driver.engine, profile, () => false),
      relations: views.map((view) => {
        const known = relations.get(view.family) ?? relationOf(theory, view, options);
        relations.set(view.family, known);
        return known(view);
      }),
    };
  }

  const saturation: Saturation = {
    ...(await run(options)),
    async update(limits = {}): Promise<Saturation> {
      if (isRunning) throw new UsageError("this saturation is still being updated; await that first");
      isRunning = true;
      try {
        return Object.assign(saturation, await run({ ...options, ...limits }));
      } finally {
        isRunning = false;
      }
    },
  };
  return saturation;
}

/** Gives one relation, and turns it to the latest view of its family. */
type Current = (view: View) => Relation;

function relationOf(theory: TheoryState, first: View, { proofs, explicit }: SaturateOptions): Current {
  let view = first;
  const { name, implicit } = view.family;
  const relation = {
    family: name,
    count: 0,
    *facts(): IterableIterator<Answer> {
      const { goal, engine } = view;
      const origin = { theory, question: { goal, named: goal.variables.slice(implicit) }, proofs, explicit };
      for (const index of liveAnswers(engine)) yield new Answer(origin, engine, index);
    },
    *csv(): IterableIterator<string> {
      const { goal, engine } = view;
      const quick = quickLines(theory, goal, [...goal.variables.keys()].slice(implicit), engine);
      const line = rowWriter(theory.signature);
      for (const index of liveAnswers(engine)) {
        yield quick(index) ??
          withinLimits(`a fact of ${name}`, () => line(engine.solution(index, false).values.slice(implicit)));
      }
    },
  };
  return (latest) => {
    view = latest;
    relation.count = view.engine.count;
    return relation;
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
