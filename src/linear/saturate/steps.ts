import { SIGNATURE, type Step } from "../code.js";
import { UNRESTRICTED } from "./context.js";
import type { Demand, Fact, Prefix, Trace } from "./sequents.js";
import { type Vocabulary, Workbench } from "./workbench.js";

/** Where a demand is asked: so many binders are in scope, and these have the hypotheses of its context, or copies. */
interface Site {
  readonly size: number;
  readonly binders: readonly number[];
}

/** Unfolds a fact of the root into its derivation. */
export function* stepsOf(vocabulary: Vocabulary, answer: Fact): Generator<Step> {
  const bench = new Workbench(vocabulary);
  const pending: [Trace, Demand, Site][] = [];
  const enter = ({ trace, owner }: Fact, site: Site): void => {
    for (let rest: Trace | undefined = trace; rest; rest = rest.earlier) pending.push([rest, owner, site]);
  };
  enter(answer, { size: 0, binders: [] });
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [trace, owner, site] = next;
    if ("fact" in trace) {
      enter(trace.fact, siteWithin(bench, trace.prefix, site));
      continue;
    }
    const { rule, place, isPaid } = trace;
    yield { rule, binder: place === SIGNATURE ? SIGNATURE : site.binders[place] };
    for (const atom of rule && isPaid ? rule.toll.atoms : []) {
      yield { rule: undefined, binder: site.binders[bench.open(owner).formulas.indexOf(atom)] };
    }
  }
}

/** Asks a prefix's question again, to see where each of its hypotheses came from. */
function siteWithin(bench: Workbench, prefix: Prefix, { size, binders }: Site): Site {
  const { entries } = bench.vocabulary;
  const { context, formulas, made } = bench.pose(prefix, bench.thaw(prefix));
  const [linear, unrestricted] = [new Map<number, number>(), new Map<number, number>()];
  for (const [place, entry] of bench.opened.context.entries()) {
    (entries.offer(entry) === UNRESTRICTED ? unrestricted : linear).set(formulas[place], binders[place]);
  }
  for (const [place, { isLinear }] of prefix.rule.premises[prefix.premise].branches[prefix.branch].binders.entries()) {
    (isLinear ? linear : unrestricted).set(made[place], size + place);
  }
  return {
    size: size + made.length,
    binders: context.map(
      (entry) => (entries.offer(entry) === UNRESTRICTED ? unrestricted : linear).get(entries.formula(entry)) as number,
    ),
  };
}
