import { expect, test, vi } from "vitest";
import { TermIndex } from "../../indexing/term-index.js";
import { abstract, apply, bodyOf, lambda, renameParameters, substitute } from "../../src/terms/binders.js";
import { Matcher } from "../../src/terms/match.js";
import { BOUND, CLOSURE, indexOf, kindOf, PARAMETER, sym, VARIABLE } from "../../src/terms/symbol.js";
import { type Term, Terms } from "../../src/terms/terms.js";
import { Unifier } from "../../src/terms/unify.js";
import { Random, times } from "../differential/random.js";
import { A, BINDER, G, sample, substitution } from "./samples.js";

vi.mock("../../src/terms/thresholds.js", () => import("../differential/thresholds.js"));

const GROUND = { variables: 0, parameters: 4, binders: true };

const hasClosure = (terms: Terms, term: Term): boolean =>
  terms.head(term) === CLOSURE || terms.args(term).some((arg) => hasClosure(terms, arg));

/** Builds `term` again from its leaves, with `value(i)` for each parameter and `outer` for the one loose index. */
function rebuilt(terms: Terms, term: Term, value: (parameter: number) => Term, outer?: Term, depth = 0): Term {
  if (terms.isAbstraction(term)) return lambda(terms, rebuilt(terms, bodyOf(terms, term), value, outer, depth + 1));
  const head = terms.head(term);
  if (kindOf(head) === PARAMETER) return value(indexOf(head));
  if (outer && head === sym(BOUND, depth)) return outer;
  return terms.app(
    head,
    terms.args(term).map((arg) => rebuilt(terms, arg, value, outer, depth)),
  );
}

test("renaming, abstraction and substitution give the handle that building the result directly does", () => {
  const [terms, random] = [new Terms(), new Random(1)];
  const same = (parameter: number) => terms.parameter(parameter);
  let closures = 0;
  for (let i = 0; i < 3000; i++) {
    const body = terms.app(G, [sample(terms, random, GROUND, 6, 1), terms.app(A, [])]);
    const fn = lambda(terms, body);
    expect(bodyOf(terms, fn)).toBe(body);
    const arg = sample(terms, random, GROUND, random.below(3));
    const term = apply(terms, fn, [arg]);
    expect(term).toBe(rebuilt(terms, body, same, arg));

    // The renaming need not be one to one.
    const images = times(4, () => random.below(4));
    const renamed = renameParameters(terms, term, (parameter) => images[parameter]);
    expect(renamed).toBe(rebuilt(terms, term, (parameter) => same(images[parameter])));
    expect(apply(terms, abstract(terms, term, 2, 2), [same(2), same(3)])).toBe(term);
    if (hasClosure(terms, term)) closures++;
  }
  expect(closures).toBeGreaterThan(500);
});

test("a pattern matches, unifies with and retrieves its instances, where those are closures", () => {
  const [terms, random] = [new Terms(), new Random(2)];
  const [matcher, unifier] = [new Matcher(terms), new Unifier(terms)];
  let closures = 0;
  for (let i = 0; i < 3000; i++) {
    const pattern = terms.app(BINDER, [lambda(terms, sample(terms, random, { variables: 2, binders: true }, 5, 1))]);
    const instance = substitute(terms, pattern, substitution(terms, random, GROUND));
    matcher.undo(0);
    unifier.undo(0);
    expect([matcher.match(pattern, instance), unifier.unify(pattern, unifier.allocate(6), instance, 0)]).toEqual([
      true,
      true,
    ]);
    const index = new TermIndex(terms);
    for (const [entry, key] of [pattern, instance, terms.app(sym(VARIABLE, 0), [])].entries()) index.add(entry, key);
    expect(index.someGeneralisation(instance, (entry) => entry === 0)).toBe(true);
    expect(index.instances(pattern)).toContain(1);
    expect(index.unifiable(pattern)).toContain(1);
    expect(index.unifiable(instance)).toContain(0);
    if (hasClosure(terms, instance) && !hasClosure(terms, pattern)) closures++;
  }
  expect(closures).toBeGreaterThan(300);
});
