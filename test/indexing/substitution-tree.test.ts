import { afterEach, expect, test, vi } from "vitest";
import { FeatureIndex } from "../../indexing/feature-index.js";
import type { Mode } from "../../indexing/retrieval.js";
import { SubstitutionTree } from "../../indexing/substitution-tree.js";
import { TermIndex } from "../../indexing/term-index.js";
import { substitute } from "../../src/terms/binders.js";
import { Matcher } from "../../src/terms/match.js";
import { type Term, Terms } from "../../src/terms/terms.js";
import { Unifier } from "../../src/terms/unify.js";
import { Random, times } from "../differential/random.js";
import { ATOM, F, type Features, sample, substitution, written } from "../terms/samples.js";

const MODES: Mode[] = ["generalisations", "instances", "unifiable"];
const CELLS = 30;

/** Inserts, deletes and retrieves at random, in a bare tree and in an index, beside a list. */
function exercise(seed: number, steps: number, features: Features, key: (terms: Terms, random: Random) => Term) {
  const [terms, random] = [new Terms(), new Random(seed)];
  const [matcher, unifier] = [new Matcher(terms), new Unifier(terms)];
  const tree = new SubstitutionTree<number>(terms);
  const index = new TermIndex(terms);
  const list = new Map<number, Term>();
  const totals = Object.fromEntries(MODES.map((mode) => [mode, { qualified: 0, offered: 0, held: 0 }]));

  function qualifies(mode: Mode, stored: Term, query: Term) {
    matcher.undo(0);
    unifier.undo(0);
    if (mode === "unifiable") return unifier.unify(stored, unifier.allocate(CELLS), query, unifier.allocate(CELLS));
    return mode === "instances" ? matcher.match(query, stored) : matcher.match(stored, query);
  }

  function indexed(mode: Mode, query: Term, limit: number) {
    if (mode === "unifiable") return index.unifiable(query, limit);
    if (mode === "instances") return index.instances(query);
    const found: number[] = [];
    index.someGeneralisation(query, (entry) => found.push(entry) < 0);
    return found;
  }

  const instanceOf = (term: Term) => {
    const value = substitution(terms, random, features);
    return substitute(terms, term, (variable) => (variable % 2 ? value(variable) : terms.variable(variable)));
  };

  for (let step = 0; step < steps; step++) {
    const some = random.pick([...list.keys()]);
    const fresh = key(terms, random);
    const [stored, query] =
      list.size > 0
        ? random.shuffled([fresh, instanceOf(random.pick([fresh, list.get(some) as Term]))])
        : [fresh, fresh];
    if (list.size > 0 && random.chance(0.3)) {
      expect(tree.delete(list.get(some) as Term, -1)).toBe(false);
      expect(tree.delete(list.get(some) as Term, some)).toBe(true);
      index.delete(some);
      list.delete(some);
    } else {
      tree.insert(stored, step);
      index.add(step, stored);
      list.set(step, stored);
    }
    expect(tree.size).toBe(list.size);
    for (const mode of MODES) {
      const offered = tree.candidates(mode, query);
      const qualified = [...list].filter(([, term]) => qualifies(mode, term, query));
      // A low limit lets the index leave its own tree behind.
      const limit = mode === "unifiable" ? random.below(step + 2) : step + 1;
      for (const found of [offered, indexed(mode, query, limit)]) {
        const distinct = new Set(found.filter((entry) => list.has(entry)));
        const missed = qualified
          .filter(([entry]) => !distinct.has(entry) && (found === offered || entry < limit))
          .map(([, term]) => written(terms, term));
        expect([missed, distinct.size], `${mode}: ${written(terms, query)}`).toEqual([[], found.length]);
      }
      totals[mode].qualified += qualified.length;
      totals[mode].offered += offered.length;
      totals[mode].held += list.size;
    }
  }
  for (const [entry, term] of list) expect(tree.delete(term, entry)).toBe(true);
  expect(tree.candidates("instances", terms.variable(0))).toEqual([]);
  for (const [mode, { qualified, offered, held }] of Object.entries(totals)) {
    expect(qualified).toBeGreaterThan(steps / 8);
    // For unification the tree ignores repeated variables.
    expect(offered - qualified, "false candidates").toBeLessThan((held - qualified) / (mode === "unifiable" ? 1 : 3));
  }
}

const atom = (features: Features, arity: number, depth: number) => (terms: Terms, random: Random) =>
  terms.app(
    ATOM,
    times(arity, () => sample(terms, random, features, depth)),
  );

afterEach(() => vi.restoreAllMocks());

test.each<[string, Features]>([
  ["first-order terms", { variables: 3 }],
  ["terms with parameters", { variables: 2, parameters: 3 }],
  ["patterns with binders", { variables: 2, parameters: 2, binders: true }],
])("on %s, all three retrievals offer what a linear scan finds, among deletions", (_, features) => {
  for (const seed of [1, 2, 3]) exercise(seed, 300, features, atom(features, seed + 1, 2));
});

test("so they do among many keys that are alike, which go by their fingerprints", () => {
  const spies = (["within", "covering"] as const).map((name) => vi.spyOn(FeatureIndex.prototype, name));
  const features = { variables: 4, parameters: 2, binders: true };
  exercise(4, 800, features, (terms, random) =>
    terms.app(
      ATOM,
      times(8, () => (random.chance(0.1) ? sample(terms, random, features, 2) : terms.variable(3 * random.below(5)))),
    ),
  );
  for (const spy of spies) expect(spy.mock.calls.length).toBeGreaterThan(100);
});

test("so they do on keys too large to be indexed whole", () => {
  const features = { variables: 2 };
  exercise(5, 120, features, (terms, random) => {
    const deep = times(random.pick([0, 7, 8, 397, 398, 399]), () => 0).reduce(
      (below: Term) => terms.app(F, [below]),
      sample(terms, random, features, 2),
    );
    return terms.app(ATOM, [deep, ...times(2, () => sample(terms, random, features, 2))]);
  });
});
