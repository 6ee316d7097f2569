import { expect, test } from "vitest";
import { lambda, renameParameters, substitute } from "../../src/terms/binders.js";
import { Matcher } from "../../src/terms/match.js";
import { indexOf, kindOf, sym, TUPLE, VARIABLE } from "../../src/terms/symbol.js";
import { type Term, Terms } from "../../src/terms/terms.js";
import { Unifier } from "../../src/terms/unify.js";
import { replace, type Tree, text, unify, variablesOf } from "../backward/horn.js";
import { Random, times } from "../differential/random.js";
import { A, BINDER, F, G, sample, substitution, written } from "./samples.js";

const CELLS = 9;
const HIGHER_ORDER = { variables: 3, parameters: 3, binders: true };

test("on first-order terms, unification agrees with Robinson's, within a frame and across two", () => {
  const [terms, random] = [new Terms(), new Random(1)];
  const unifier = new Unifier(terms);
  const tree = (term: Term, frame: number): Tree =>
    kindOf(terms.head(term)) === VARIABLE
      ? `X${frame + indexOf(terms.head(term))}`
      : { head: `c${terms.head(term)}`, args: terms.args(term).map((arg) => tree(arg, frame)) };
  const canonical = (one: Tree) => text(replace(one, (name) => `_${variablesOf(one).indexOf(name)}`));
  let unified = 0;
  for (let i = 0; i < 4000; i++) {
    const [left, right] = times(2, () => sample(terms, random, { variables: 3 }, 3));
    const frame = unifier.allocate(CELLS);
    const other = random.chance(0.5) ? frame : unifier.allocate(CELLS);
    const reference = unify(tree(left, frame), tree(right, other), new Map());
    expect(unifier.unify(left, frame, right, other)).toBe(reference !== undefined);
    if (reference) {
      const solved = (one: Tree): Tree =>
        replace(one, (x) => (reference.has(x) ? solved(reference.get(x) as Tree) : x));
      const cells = terms.app(
        TUPLE,
        times(other + CELLS, (cell) => terms.variable(cell)),
      );
      expect(canonical(tree(unifier.resolve(cells, 0), 0))).toBe(canonical(solved(tree(cells, 0))));
      unified++;
    }
    unifier.undo(0);
  }
  expect(unified).toBeGreaterThan(1000);
});

test("a unifier of patterns makes them equal, leaves no constraint, and gives no variable a parameter beyond its level", () => {
  const [terms, random] = [new Terms(), new Random(2)];
  const unifier = new Unifier(terms);
  let unified = 0;
  for (let i = 0; i < 6000; i++) {
    const [left, right] = times(2, () => lambda(terms, lambda(terms, sample(terms, random, HIGHER_ORDER, 2, 2))));
    const levels = times(CELLS, () => random.below(4));
    for (const level of levels) unifier.allocate(1, level);
    if (unifier.unify(left, 0, right, 0)) {
      const problem = `${written(terms, left)} = ${written(terms, right)}`;
      expect(unifier.constraints, problem).toEqual([]);
      expect(unifier.resolve(left, 0), problem).toBe(unifier.resolve(right, 0));
      for (const [cell, level] of levels.entries()) {
        const value = unifier.resolve(terms.variable(cell), 0);
        // Each variable that is left takes the latest parameter that it may.
        const worst = substitute(terms, value, (left) =>
          unifier.levels[left] > 0 ? terms.parameter(unifier.levels[left] - 1) : terms.app(A, []),
        );
        expect([terms.loose(value), terms.parameters(worst) <= level], problem).toEqual([0, true]);
      }
      unified++;
    }
    unifier.undo(0);
  }
  expect(unified).toBeGreaterThan(600);
});

test("two patterns with a common instance unify, to a generalisation of it", () => {
  const [terms, random] = [new Terms(), new Random(3)];
  const [unifier, matcher] = [new Unifier(terms), new Matcher(terms)];
  const features = { variables: 3, binders: true };
  let common = 0;
  for (let i = 0; i < 6000; i++) {
    const [left, right] = times(2, () => lambda(terms, lambda(terms, sample(terms, random, features, 2, 2))));
    const instance = substitute(terms, left, substitution(terms, random, { variables: 0, binders: true }));
    if (matcher.match(right, instance)) {
      matcher.undo(0);
      const problem = `${written(terms, left)} = ${written(terms, right)}`;
      expect(unifier.unify(left, unifier.allocate(CELLS), right, unifier.allocate(CELLS)), problem).toBe(true);
      expect(matcher.match(unifier.resolve(left, 0), instance), problem).toBe(true);
      common++;
    }
    unifier.undo(0);
    matcher.undo(0);
  }
  expect(common).toBeGreaterThan(500);
});

test("an equation outside the fragment waits, and is solved or fails once its variable is known", () => {
  const terms = new Terms();
  const unifier = new Unifier(terms);
  const a = terms.app(A, []);
  unifier.allocate(2);
  expect(unifier.unify(terms.app(sym(VARIABLE, 1), [a]), 0, terms.app(F, [terms.variable(0)]), 0)).toBe(true);
  const mark = unifier.mark();
  expect(unifier.unify(terms.variable(1), 0, lambda(terms, terms.bound(0)), 0)).toBe(false);
  unifier.undo(mark);
  expect(unifier.constraints).toHaveLength(1);
  expect(unifier.unify(terms.variable(1), 0, terms.app(F, []), 0)).toBe(true);
  expect([unifier.constraints, unifier.resolve(terms.variable(0), 0)]).toEqual([[], a]);
});

test("terms that are small only as DAGs, or very deep, unify", () => {
  const terms = new Terms();
  const unifier = new Unifier(terms);
  const tower = (height: number, leaf: Term, step: (below: Term) => Term) => times(height, () => 0).reduce(step, leaf);
  for (const [height, step] of [
    [200, (below: Term) => terms.app(G, [below, below])],
    [200_000, (below: Term) => terms.app(F, [below])],
  ] as const) {
    const [open, ground] = [terms.variable(0), terms.app(A, [])].map((leaf) => tower(height, leaf, step));
    const [frame, other] = [unifier.allocate(1), unifier.allocate(1)];
    expect(unifier.unify(terms.variable(0), frame, open, frame)).toBe(false);
    expect(unifier.unify(open, frame, open, other) && unifier.unify(open, other, ground, 0)).toBe(true);
    expect(unifier.resolve(open, frame)).toBe(ground);
  }
});

test("matching finds every instance of a pattern, up to renaming parameters, and nothing else", () => {
  const [terms, random] = [new Terms(), new Random(4)];
  const matcher = new Matcher(terms);
  let refused = 0;
  for (let i = 0; i < 6000; i++) {
    const pattern = sample(terms, random, HIGHER_ORDER, 3);
    const names = random.shuffled([0, 1, 2, 3]);
    const renamed = renameParameters(terms, pattern, (parameter) => names[parameter]);
    const isInstance = i % 2 === 0;
    const term = isInstance
      ? substitute(terms, renamed, substitution(terms, random, HIGHER_ORDER))
      : sample(terms, random, HIGHER_ORDER, 3);
    const problem = `${written(terms, pattern)} ≥ ${written(terms, term)}`;
    if (matcher.match(pattern, term)) {
      const image = renameParameters(terms, pattern, (parameter) => matcher.image(parameter));
      expect(
        substitute(terms, image, (variable) => matcher.value(variable)),
        problem,
      ).toBe(term);
    } else {
      expect(isInstance, problem).toBe(false);
      refused++;
    }
    matcher.undo(0);
  }
  expect(refused).toBeGreaterThan(1000);
});

test("matching merges no parameters, and lets no bound variable escape", () => {
  const terms = new Terms();
  const pair = (i: number, j: number) => terms.app(G, [terms.parameter(i), terms.parameter(j)]);
  const binding = (body: Term) => terms.app(BINDER, [lambda(terms, body)]);
  expect(new Matcher(terms).match(pair(0, 1), pair(1, 0))).toBe(true);
  expect(new Matcher(terms).match(pair(0, 1), pair(1, 1))).toBe(false);
  expect(new Matcher(terms).match(binding(terms.variable(0)), binding(terms.bound(0)))).toBe(false);
});

test("inversion visits a shared term once, also below a variable and where it is stuck", () => {
  const terms = new Terms();
  const unifier = new Unifier(terms);
  const [flexible, other] = [0, 1].map((variable) => sym(VARIABLE, variable));
  unifier.allocate(3, 0);
  const tower = (leaf: Term) => times(200, () => 0).reduce((below: Term) => terms.app(other, [below, below]), leaf);
  const pattern = terms.app(flexible, [terms.parameter(0)]);
  expect(unifier.unify(pattern, 0, terms.app(F, [tower(terms.parameter(1))]), 0)).toBe(true);
  expect(unifier.constraints).toHaveLength(1);
});
