import { Strata } from "../../datalog/strata.js";
import { type Constant, type Goal, isFamily, type Position } from "../../lf/expr.js";
import { lastUpTo } from "../../lf/runs.js";
import type { Signature } from "../../lf/signature.js";
import { type Clause, ExportError, type Refusal } from "./hohh.js";
import { ConstantNames } from "./names.js";
import { checkSize } from "./size.js";
import { type QueryFormula, Translation } from "./translate.js";

export interface ExportedQuery {
  readonly goal: Goal;
  readonly proofName?: string;
  readonly position?: Position;
  /** How many constants had been declared when it was posed. It must not see later clauses. */
  readonly scope: number;
  /** The same for the `%min` and `%max` directives. */
  readonly optima?: number;
  /** The most answers to print. */
  readonly limit?: number;
}

export interface ProgramOptions {
  /** The direct translation, with a typing goal for every variable. */
  readonly naive?: boolean;
  /** Leaves out the clauses that no query can reach. */
  readonly relevantOnly?: boolean;
  /** Whether the target has numbers, strings, `not` and aggregates. */
  readonly builtIns?: boolean;
}

export interface Rule {
  readonly clause: Clause;
  /** The number of the last query that could call its family but was posed before it; 0 if there is none. */
  readonly hiddenUpTo: number;
}

/** A signature and its queries, translated but not yet written in any language. */
export interface Program {
  readonly signature: Signature;
  readonly names: ConstantNames;
  readonly naive: boolean;
  readonly predicates: ReadonlyMap<Constant, readonly Rule[]>;
  readonly queries: readonly (ExportedQuery & { readonly formula: QueryFormula })[];
  /** The clauses and queries that are not first-order Horn, or that Prolog cannot take for another reason. */
  readonly beyondHorn: readonly Refusal[];
}

/** `queries` are in the order in which they were posed. */
export function translate(
  signature: Signature,
  queries: readonly ExportedQuery[],
  { naive = false, relevantOnly = false, builtIns = false }: ProgramOptions = {},
): Program {
  const [domain] = signature.domains;
  const [first] = signature.primitives.values();
  const linear = signature.primitives.get("-o");
  if (linear) throw new ExportError([{ message: "%use linear cannot be exported", position: linear.position }]);
  if (domain && !builtIns)
    throw new ExportError([{ message: `%use ${domain} can be exported only to Prolog`, position: first.position }]);
  const wanted = new Set<Constant>();
  const beyondHorn: Refusal[] = [];

  // Sizes are checked as early as they can be, so that a refusal does not wait for large clauses that do fit.
  function want(family: Constant): void {
    if (wanted.has(family) || family.primitive) return;
    wanted.add(family);
    for (const { name, type, position } of signature.clausesOf(family)) checkSize(name, type, position);
  }

  function translated<T>(
    { name, position, family: owner }: { name: string; position?: Position; family?: Constant },
    run: (translation: Translation) => T,
  ): T {
    const translation = new Translation(naive);
    const result = run(translation);
    for (const family of translation.called) want(family);
    const lacking = translation.inexpressible ?? intermediate(signature, translation.called, owner);
    if (lacking) beyondHorn.push({ message: `${name} cannot be exported: it uses ${lacking}`, position });
    else if (translation.beyondHorn) {
      beyondHorn.push({ message: `${name} is not first-order Horn: ${translation.beyondHorn}`, position });
    }
    return result;
  }

  for (const { goal, position } of queries) checkSize("the query", goal.type, position);
  if (!relevantOnly) for (const family of signature.constants.filter(isFamily)) want(family);
  const formulas = queries.map((query) => ({
    ...query,
    formula: translated({ name: "the query", position: query.position }, (one) =>
      one.query(query.goal, query.proofName),
    ),
  }));
  for (const query of formulas) {
    const { atom, inner } = query.formula.goal;
    const later = [...signature.optima].slice(query.optima ?? signature.optima.size);
    const [family, optimum] =
      later.find(
        ([one]) =>
          one.id < query.scope &&
          Strata.of(signature)
            .below((inner?.atom ?? atom).family)
            .has(one),
      ) ?? [];
    const message = `the query cannot be exported: it comes before the %${optimum?.kind} of ${family?.name}`;
    if (family) beyondHorn.push({ message, position: query.position });
  }
  const ofQueries = beyondHorn.splice(0);
  const predicates = new Map<Constant, Rule[]>();
  // The set grows while it is read.
  for (const family of wanted) {
    const rules = signature.clausesOf(family).map((constant) => {
      const earlier = queriesBefore(constant, queries);
      return {
        clause: translated({ name: constant.name, position: constant.position, family }, (one) =>
          one.declaration(constant),
        ),
        hiddenUpTo: earlier > queriesBefore(family, queries) ? earlier : 0,
      };
    });
    predicates.set(family, rules);
  }
  return {
    signature,
    names: new ConstantNames(signature),
    naive,
    predicates,
    queries: formulas,
    beyondHorn: beyondHorn.concat(ofQueries),
  };
}

/** A family that hands values on within the recursion of an optimum has, in a table, those that were beaten too. */
function intermediate(signature: Signature, called: Iterable<Constant>, caller?: Constant): string | undefined {
  const { optima } = signature;
  for (const family of optima.size > 0 ? called : []) {
    const members = Strata.of(signature).component(family);
    const best = members.find((member) => optima.has(member));
    if (best && !optima.has(family) && !(caller && members.includes(caller)))
      return `${family.name} from outside the recursion of ${best.name}`;
  }
  return undefined;
}

/** Whether some query must not see some clause. */
export function hidesRules({ predicates }: Program): boolean {
  return [...predicates.values()].some((rules) => rules.some(({ hiddenUpTo }) => hiddenUpTo > 0));
}

function queriesBefore({ id }: Constant, queries: readonly ExportedQuery[]): number {
  return lastUpTo(queries.length, (at) => queries[at].scope, id) + 1;
}
