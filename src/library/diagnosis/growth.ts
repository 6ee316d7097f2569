import { type Constant, type Expr, familyOf, isFamily, type Position, root } from "../../lf/expr.js";
import type { Signature } from "../../lf/signature.js";
import { childrenOf } from "../../lf/traverse.js";
import type { Lineage, Link, Trace } from "../../search/trace.js";
import { constantSym } from "../../terms/erase.js";
import { CONSTANT, indexOf, kindOf, type Sym } from "../../terms/symbol.js";
import { LOOSE, type Term, type Terms, VARIABLES } from "../../terms/terms.js";
import { type Cycle, Trends } from "./trend.js";
import { SourceWording } from "./wording.js";

/** A rule or a family, and where it is declared. */
export interface Declared extends Partial<Position> {
  readonly name: string;
}

/** What a search was piling up when a limit stopped it. */
export interface Growth {
  readonly kind: "goals" | "facts";
  /**
   * - `growing`: each leads to a larger one, and nothing was seen that would end that.
   * - `repeating`: backward search asks a goal below itself, and so will for ever.
   * - `many`: neither was seen, so the search may just be long.
   */
  readonly trend: "growing" | "repeating" | "many";
  readonly family: string;
  /** A few successive goals or facts. */
  readonly samples: readonly string[];
  /** The rules that lead from each to the next or, if they are only `many`, that make them. */
  readonly rules: readonly Declared[];
  /** If the goals grow by a term that some other rule computed: the term, the fact that brought it, and its rule. */
  readonly source?: { readonly term: string; readonly fact: string; readonly rule: Declared };
}

const MOST_RULES = 8;
const SHOWN_SYMBOLS = 40;
/** A bound on the subterms that are looked at in search of a `source`. */
const MOST_SUBTERMS = 200_000;

export function declared(signature: Signature, symbol: Sym): Declared {
  const constant = signature.constant(indexOf(symbol));
  return { name: constant.name, ...(constant.position ?? signature.locate?.(constant)) };
}

/** `goals` are what the user asked. `surelyEnds` says that no goal or fact can grow for ever, whatever it looks like. */
export function growthOf(goals: readonly Expr[], trace: Trace, surelyEnds: () => boolean): Growth | undefined {
  const { signature, terms, lineages, latest, names } = trace;
  const trends = new Trends(terms);
  const find = (look: (lineage: Lineage) => Cycle | undefined): [Lineage["kind"], Cycle] | undefined => {
    for (const lineage of lineages) {
      const cycle = look(lineage);
      if (cycle) return [lineage.kind, cycle];
    }
    return undefined;
  };
  const growing = find((lineage) => trends.growing(lineage));
  const found = (growing && !surelyEnds() ? growing : undefined) ?? find((lineage) => trends.repeating(lineage));
  const [kind, { trend, samples, turns }] = found ?? [latest.kind, commonest(terms, latest.links)];
  if (samples.length === 0) return undefined;

  const family = signature.constant(indexOf(terms.head(samples[0].atom)));
  const wording = new SourceWording(signature, terms, [...goals, root(family)], SHOWN_SYMBOLS);
  const text = (term: Term): string => wording.text(term, (head) => names?.get(head));
  const hasGrowingContext = samples.some(({ hypotheses }) => hypotheses !== samples[0].hypotheses);
  const sample = ({ atom, hypotheses }: Link): string =>
    hasGrowingContext ? `${text(atom)}, under ${hypotheses} hypothes${hypotheses === 1 ? "i" : "e"}s` : text(atom);
  const rules = [...new Set((!found && latest.rules) || turns.flatMap(({ rule }) => rule ?? []))].slice(0, MOST_RULES);
  const source =
    trend === "growing" && kind === "goals" ? sourceOf(trace, trends, samples, suppliers(signature, rules)) : undefined;
  return {
    kind,
    trend,
    family: family.name,
    samples: trend === "many" ? [...new Set(samples.map(sample))] : samples.map(sample),
    rules: rules.map((rule) => declared(signature, rule)),
    source: source && { term: text(source.term), fact: text(source.fact), rule: declared(signature, source.rule) },
  };
}

/** The last few links of the family that has most, and its links with those of the busiest rule first. */
function commonest(terms: Terms, links: readonly Link[]): Omit<Cycle, "trend"> & { trend: "many" } {
  const byShare = <Key>(all: readonly Link[], keyOf: (link: Link) => Key): Link[] => {
    const counts = new Map<Key, number>();
    for (const link of all) counts.set(keyOf(link), (counts.get(keyOf(link)) ?? 0) + 1);
    return all.toSorted((a, b) => (counts.get(keyOf(b)) ?? 0) - (counts.get(keyOf(a)) ?? 0));
  };
  const declaredOnes = links.filter(({ atom }) => kindOf(terms.head(atom)) === CONSTANT);
  const [first] = byShare(declaredOnes, ({ atom }) => terms.head(atom));
  const own = links.filter(({ atom }) => first && terms.head(atom) === terms.head(first.atom));
  return { trend: "many", samples: own.slice(-3), turns: byShare(own, ({ rule }) => rule) };
}

/** Whether a term with some head can have come from a fact of some family: `rules` call that, and do not write it. */
function suppliers(signature: Signature, rules: readonly Sym[]): (term: Sym, family: Sym) => boolean {
  const inPremises = (rule: Constant): Constant[] => {
    const parts = new Set<Expr>();
    for (let rest = rule.type; rest.tag === "pi"; rest = rest.body) parts.add(rest.domain);
    for (const part of parts) for (const child of childrenOf(part)) parts.add(child);
    return [...parts].flatMap((part) => (part.tag === "root" && familyOf(part)) || []);
  };
  const written = rules.flatMap((rule) => inPremises(signature.constant(indexOf(rule))));
  const called = new Set(written.filter(isFamily));
  for (const family of called) {
    for (const one of signature.rulesOf(family).flatMap(inPremises)) if (isFamily(one)) called.add(one);
  }
  const [heads, families] = [written, [...called]].map((constants) => new Set(constants.map(constantSym)));
  return (term, family) => families.has(family) && !heads.has(term);
}

/** The smallest fact that has the smallest new term of the last sample, although its goal did not. */
function sourceOf(
  { terms, first }: Trace,
  trends: Trends,
  samples: readonly Link[],
  maySupply: (term: Sym, family: Sym) => boolean,
): { term: Term; fact: Term; rule: Sym } | undefined {
  let room = MOST_SUBTERMS;
  const subterms = (roots: readonly Term[], isWanted: (term: Term) => boolean = () => true): Set<Term> => {
    const found = new Set(roots);
    for (const term of found) if (room-- > 0) for (const arg of terms.args(term)) if (isWanted(arg)) found.add(arg);
    return found;
  };
  const old = subterms(samples.slice(0, -1).map(({ atom }) => atom));
  const fresh = [...subterms([samples[samples.length - 1].atom], (term) => !old.has(term))].slice(1);
  const [term] = fresh
    .filter((one) => !terms.has(one, LOOSE | VARIABLES))
    .sort((a, b) => terms.depth(a) - terms.depth(b));
  if (term === undefined) return undefined;
  const has = (atom: Term): boolean => subterms([atom], (arg) => terms.depth(arg) >= terms.depth(term)).has(term);
  const [fact] = first
    .filter(({ atom }) => maySupply(terms.head(term), terms.head(atom)))
    .toSorted((a, b) => terms.depth(a.atom) - terms.depth(b.atom))
    .filter(({ atom, goal, rule }) => rule !== undefined && room > 0 && has(atom) && !(goal && has(goal)) && room > 0)
    .sort((a, b) => trends.weightOf(a) - trends.weightOf(b));
  return fact?.rule === undefined ? undefined : { term, fact: fact.atom, rule: fact.rule };
}
