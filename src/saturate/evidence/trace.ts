// How a saturation came by its facts and demands, from the reasons that it keeps for proofs.
import type { Clause } from "../../../rules/subformulas.js";
import type { Signature } from "../../lf/signature.js";
import { FIRST, LATEST, type Lineage, type Link, lineageOf, type Trace } from "../../search/trace.js";
import { substitute } from "../../terms/binders.js";
import { CONSTANT, kindOf, type Sym } from "../../terms/symbol.js";
import type { Term } from "../../terms/terms.js";
import type { Saturation } from "../saturation.js";
import type { Ledger } from "../store/ledger.js";
import { type FactRef, inferenceOf } from "../store/provenance.js";
import type { Store } from "../store/store.js";
import type { Guard, Result, TrackedDemand } from "../store/tracked.js";

/** The latest goals and facts are followed back for so many of the largest relations, or families. */
const FOLLOWED = 3;
/** A saturation that kept no reasons is run again, for this share of its work within these bounds. */
const SHARE = 1 / 8;
const LEAST_WORK = 20_000;
const MOST_WORK = 1_000_000;

/** What is known of the goals, or of the facts, of one family. */
interface Stock {
  readonly kind: Lineage["kind"];
  readonly size: number;
  /** If they have no reasons, the rules that can make them. */
  readonly rules?: readonly Sym[];
  lineage(): Lineage;
  links(from: number, to: number): Link[];
}

export function traceOf(signature: Signature, saturation: Saturation, names: Trace["names"]): Trace {
  const { store } = saturation;
  const own = stocksOf(saturation);
  const needsReasons = !store.keepsReasons && own.some(({ rules }) => rules);
  const stocks = needsReasons ? stocksOf(repeated(saturation)) : own;
  const [goals, facts] = (["goals", "facts"] as const).map((kind) => stocks.filter((one) => one.kind === kind));
  const [largest] = own;
  return {
    signature,
    terms: store.terms,
    lineages: [...goals.slice(0, FOLLOWED), ...facts.slice(0, FOLLOWED)].map((one) => one.lineage()),
    first: facts.slice(0, 4 * FOLLOWED).flatMap((one) => one.links(0, Math.min(one.size, FIRST))),
    latest: {
      kind: largest?.kind ?? "facts",
      links: largest?.links(Math.max(0, largest.size - LATEST), largest.size) ?? [],
      rules: largest?.rules,
    },
    names,
  };
}

/** The largest first. */
function stocksOf({ store, ledger }: Saturation): Stock[] {
  return [...new Stored(store).stocks(), ...(ledger ? trackedStocks(store, ledger) : [])].sort(
    (a, b) => b.size - a.size,
  );
}

function repeated(saturation: Saturation): Saturation {
  const work = Math.min(MOST_WORK, Math.max(LEAST_WORK, SHARE * saturation.store.tally.spent));
  const again = saturation.withReasons();
  const { tally } = again.store;
  while (tally.spent < work && !again.advance(work - tally.spent));
  return again;
}

function constantOf(clause: Clause | undefined): Sym | undefined {
  return clause?.constant !== undefined && kindOf(clause.constant) === CONSTANT ? clause.constant : undefined;
}

/** The demands and facts that are kept in relations. */
class Stored {
  constructor(private readonly store: Store) {}

  stocks(): Stock[] {
    const { relations, rules, program, keepsReasons } = this.store;
    const derived = new Set(rules.map(({ conclusion }) => conclusion));
    return [...relations.values()].flatMap((relation): Stock[] => {
      const { predicate, head, count } = relation;
      const isFamily = predicate.kind === "fact" && kindOf(head) === CONSTANT;
      const given = (isFamily && program.units.get(head)?.count) || 0;
      if (!derived.has(relation) || count <= given || !(isFamily || predicate.kind === "demand")) return [];
      const kind = isFamily ? "facts" : "goals";
      const parentOf = (one: FactRef): FactRef | undefined => (isFamily ? this.premiseOf(one) : this.guardOf(one));
      return [
        {
          kind,
          size: count - given,
          rules: keepsReasons
            ? undefined
            : rules.flatMap((one) => (one.conclusion === relation ? (constantOf(one.rule.clause) ?? []) : [])),
          lineage: () => lineageOf(kind, { relation, number: count - 1 }, parentOf, (one) => this.linkOf(one)),
          links: (from, to) =>
            Array.from({ length: to - from }, (_, at) => this.linkOf({ relation, number: given + from + at })),
        },
      ];
    });
  }

  private linkOf(fact: FactRef): Link {
    const { terms, rules } = this.store;
    const guard = fact.relation.predicate.kind === "fact" ? this.guardOf(fact) : undefined;
    return {
      atom: this.atomOf(fact),
      rule: constantOf(inferenceOf(rules, fact)?.rule.clause),
      hypotheses: terms.arity(fact.relation.fact(fact.number).used),
      goal: guard && this.atomOf(guard),
    };
  }

  private atomOf({ relation, number }: FactRef): Term {
    const { terms } = this.store;
    const { predicate, arity } = relation;
    const { atom, variables } = relation.fact(number);
    if (predicate.kind !== "demand") return atom;
    return substitute(terms, predicate.pattern, (i) =>
      i < arity ? terms.arg(atom, i) : terms.variable(variables + i - arity),
    );
  }

  /** The premises of a fact or a demand, with each prefix replaced by its own. */
  private premisesOf(fact: FactRef): FactRef[] {
    const premises = inferenceOf(this.store.rules, fact)?.premises ?? [];
    const isPrefix = ({ relation }: FactRef): boolean => relation.predicate.kind === "prefix";
    return premises.some(isPrefix) ? premises.flatMap((one) => (isPrefix(one) ? this.premisesOf(one) : one)) : premises;
  }

  private guardOf(fact: FactRef): FactRef | undefined {
    return this.premisesOf(fact).find(({ relation }) => relation.predicate.kind === "demand");
  }

  /** The premise that came last, as far as the numbers tell: one of the fact's own relation, or else of a large one. */
  private premiseOf(fact: FactRef): FactRef | undefined {
    const rank = ({ relation, number }: FactRef): number => (relation === fact.relation ? 2 ** 31 : 0) + number;
    let latest: FactRef | undefined;
    for (const one of this.premisesOf(fact)) {
      if (this.isDerived(one) && (!latest || rank(one) > rank(latest))) latest = one;
    }
    return latest;
  }

  private isDerived({ relation, number }: FactRef): boolean {
    const given = this.store.program.units.get(relation.head)?.count ?? 0;
    return relation.predicate.kind === "fact" && (number >= given || relation.count > given);
  }
}

/** The ledger does not say in which order facts came, so the lineage is that of the demand that has most. */
function trackedStocks({ terms }: Store, ledger: Ledger): Stock[] {
  const families = new Map<Sym, { demands: TrackedDemand[]; richest: TrackedDemand; facts: number }>();
  for (const demand of ledger.demands.all) {
    const family = terms.head(demand.question.atom);
    const known = families.get(family) ?? { demands: [], richest: demand, facts: 0 };
    const facts = demand.facts?.length ?? 0;
    known.demands.push(demand);
    known.facts += facts;
    if (facts > (known.richest.facts?.length ?? 0)) known.richest = demand;
    families.set(family, known);
  }
  const goalOf = ({ question, asker }: TrackedDemand): Link => ({
    atom: question.atom,
    rule: constantOf(asker?.rule.clause),
    hypotheses: question.context.size,
  });
  const factOf = (fact: Result): Link => ({
    atom: ledger.atomOf(fact),
    rule: constantOf(fact.step?.rule.clause),
    hypotheses: 0,
    goal: fact.owner.question.atom,
  });
  const parentOf = ({ parent }: TrackedDemand): TrackedDemand | undefined =>
    parent === ledger.root ? undefined : parent;
  return [...families.values()].flatMap(({ demands, richest, facts }): Stock[] => [
    {
      kind: "goals",
      size: demands.length,
      lineage: () => lineageOf("goals", demands.at(-1), parentOf, goalOf),
      links: (from, to) => demands.slice(from, to).map(goalOf),
    },
    {
      kind: "facts",
      size: facts,
      lineage: () => lineageOf("facts", richest.facts?.at(-1), premiseOf, factOf),
      links: (from, to) => factsOf(demands, from, to).map(factOf),
    },
  ]);
}

function factsOf(demands: readonly TrackedDemand[], from: number, to: number): Result[] {
  const found: Result[] = [];
  let before = 0;
  for (const { facts = [] } of demands) {
    if (before >= to) break;
    if (before + facts.length > from) found.push(...facts.slice(Math.max(0, from - before), to - before));
    before += facts.length;
  }
  return found;
}

/** A premise that answers the fact's own demand, or else one of the demand that has most facts. */
function premiseOf(fact: Result): Result | undefined {
  const rank = ({ owner }: Result): number => (owner === fact.owner ? 2 ** 31 : (owner.facts?.length ?? 0));
  let best: Result | undefined;
  for (let step: Guard = fact; step.kind !== "demand"; step = step.guard) {
    if (step.fact && (!best || rank(step.fact) > rank(best))) best = step.fact;
  }
  return best;
}
