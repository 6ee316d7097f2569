/** The passes for `not`, the aggregates, `%min` and `%max`. */
import type { Optimum } from "../src/lf/signature.js";
import { isKnown } from "../src/terms/inspect.js";
import type { Sym } from "../src/terms/symbol.js";
import type { Term, Terms } from "../src/terms/terms.js";
import type { Inner } from "./built-ins.js";
import { inputsFirst } from "./conditions.js";
import { derivedRule } from "./derived.js";
import { atomic, cut, knownAfter, type Predicate, type Program, type Rule, upTo } from "./rule.js";

/**
 * Has each rule demand its inner goals, once it has their inputs. Even plain saturation needs that, since a `not` has
 * endless facts. A tracked rule has made its demands already.
 *
 *     dead F <- function F <- not (live F)
 * becomes
 *     ?not (live F) <- function F
 *     dead F        <- function F <- not (live F)
 */
export function withInnerDemands(terms: Terms, program: Program): Program {
  const { inners } = program;
  if (inners.size === 0) return program;
  const predicates = new Map(program.predicates);
  const heads = new Map<string, Sym>();
  const demandFor = (atom: Term, inner: Inner, known: ReadonlySet<number>): Term => {
    const family = terms.head(atom);
    const args = terms.args(atom);
    const isGiven = (position: number): boolean =>
      inner.kind === "best"
        ? position !== inner.optimum.place && isKnown(terms, args[position], known)
        : position < inner.inputs;
    const positions = [...args.keys()].filter(isGiven);
    const head = heads.get(`${family} ${positions}`) ?? terms.freshLocal();
    const places = [...positions, ...[...args.keys()].filter((position) => !isGiven(position))];
    const pattern = terms.app(
      family,
      args.map((_, position) => terms.variable(places.indexOf(position))),
    );
    heads.set(`${family} ${positions}`, head);
    predicates.set(head, { kind: "demand", family, pattern, positions, isInPlace: true, keeps: new Set() });
    return terms.app(
      head,
      positions.map((position) => args[position]),
    );
  };

  const rules: Rule[] = [];
  for (const whole of program.rules) {
    let rule: Rule = { ...whole, premises: inputsFirst(terms, inners, whole) };
    for (let at = 0; !rule.tracked && at < rule.premises.length; at++) {
      const { atom } = rule.premises[at];
      const inner = inners.get(terms.head(atom));
      if (!inner) continue;
      if (at > 1) {
        const [first, rest] = cut(terms, rule, at, predicates);
        rules.push(first);
        [rule, at] = [rest, 1];
      }
      const asker = upTo(terms, rule, rule.premises.slice(0, at));
      rules.push({ ...asker, conclusion: atomic(demandFor(atom, inner, knownAfter(terms, asker))) });
    }
    rules.push(rule);
  }
  return { ...program, rules, predicates };
}

/**
 * Within the recursion of a family with a `%min` or a `%max`, its rules only make *candidates*. One more rule lets the
 * best of those in, and src/saturate/joins/best-first.ts decides when.
 *
 *     cost.candidate A D V <- cost A B C <- road B D E,   provided  V == C + E
 *     cost A B C           <- cost.candidate A B C
 */
export function withCandidates(terms: Terms, program: Program, optima: ReadonlyMap<Sym, Optimum>): Program {
  if (optima.size === 0) return program;
  const predicates = new Map<Sym, Predicate>(program.predicates);
  const choices = new Map<Sym, Rule>();
  const rules = program.rules.map((rule) => {
    const { atom } = rule.conclusion;
    const family = terms.head(atom);
    const optimum = optima.get(family);
    if (!optimum || rule.tracked) return rule;
    let choice = choices.get(family);
    if (!choice) {
      const candidate = terms.freshLocal();
      const columns = terms.args(atom).map((_, i) => terms.variable(i));
      const clause = { ...rule.clause, names: columns.map(() => ""), head: terms.app(family, columns), conditions: [] };
      choice = { ...derivedRule(clause), premises: [atomic(terms.app(candidate, columns))], guarded: true, optimum };
      choices.set(family, choice);
      predicates.set(candidate, { kind: "prefix", name: "candidate" });
    }
    return { ...rule, conclusion: atomic(terms.app(terms.head(choice.premises[0].atom), terms.args(atom))) };
  });
  return { ...program, rules: [...rules, ...choices.values()], predicates };
}
