import { expect, test, vi } from "vitest";
import { Antichain, type SmallSet, smallSet, union } from "../../indexing/antichain.js";
import { FeatureIndex, FeatureSet } from "../../indexing/feature-index.js";
import type { Path } from "../../indexing/join-index.js";
import { PairSet } from "../../indexing/row-set.js";
import { Table } from "../../indexing/table.js";
import { Matcher } from "../../src/terms/match.js";
import { type Term, Terms } from "../../src/terms/terms.js";
import { Random, times } from "../differential/random.js";
import { ATOM, F, G, sample } from "../terms/samples.js";

vi.mock("../../src/terms/thresholds.js", () => import("../differential/thresholds.js"));

const includes = (large: readonly number[], small: readonly number[]) => small.every((one) => large.includes(one));

test.each([
  ["dense", () => 300],
  ["sparse", () => 1_000_000],
  ["spreading", (step: number) => 2 + step ** 2],
  ["narrowing", (step: number) => (step < 200 ? 20_000 : 3000)],
])("a set of pairs holds what was added, when its values are %s", (_, range) => {
  const [pairs, naive, random] = [new PairSet(), new Set<string>(), new Random(1)];
  const added: number[][] = [];
  for (let step = 0; step < 6000; step++) {
    // Handles of terms are positive, and at least four apart.
    const [first, second] = [4 + 4 * random.below(1 + random.below(12)) ** 5, 4 + 4 * random.below(range(step))];
    expect(pairs.add(first, second)).toBe(!naive.has(`${first} ${second}`));
    naive.add(`${first} ${second}`);
    added.push([first, second]);
  }
  expect(added.filter(([first, second]) => pairs.add(first, second))).toEqual([]);
});

test.each([0, 1, 2, 3, 4].flatMap((arity) => [[arity, false] as const, [arity, true] as const]))(
  "a table of %i columns (looked up whole: %s) and its indexes agree with a list",
  (arity, whole) => {
    const [terms, random] = [new Terms(), new Random(arity)];
    const [table, matcher] = [new Table(terms, arity, whole), new Matcher(terms)];
    const rows: (Term[] | undefined)[] = [];
    const numbers = (limit: number, test: (row: Term[]) => boolean) =>
      times(limit, (i) => i).filter((i) => rows[i] && test(rows[i]));
    const at = (row: Term[], [column, head, position]: Path) =>
      head === undefined ? row[column] : terms.head(row[column]) === head ? terms.arg(row[column], position) : 0;

    for (let step = 0; step < 700; step++) {
      const row = times(arity, () => sample(terms, random, { variables: 0 }, random.below(4)));
      table.row.set(row);
      const isKnown = numbers(rows.length, (other) => `${other}` === `${row}`).length > 0;
      expect(table.has()).toBe(isKnown);
      if (!isKnown) expect(table.add()).toBe(rows.push(row) - 1);
      if (random.chance(0.05)) expect(table.addGap()).toBe(rows.push(undefined) - 1);

      const limit = random.below(rows.length + 1);
      const pattern = terms.app(
        ATOM,
        times(arity, () => sample(terms, random, { variables: 3 }, 1)),
      );
      const found: number[] = [];
      table.candidates(terms, pattern, limit, found);
      const matches = (other: Term[]) => {
        matcher.undo(0);
        return matcher.match(pattern, terms.app(ATOM, other));
      };
      expect(found.filter((i) => matches(rows[i] as Term[]))).toEqual(numbers(limit, matches));

      const paths = times(arity, (i) => random.pick([[i], [i], [i, G, 1], [i, F, 0], []])).filter(
        (path) => path.length > 0 && at(row, path),
      );
      if (paths.length === 0) continue;
      const index = table.index(paths);
      table.update(index, rows.length);
      const code = index.code("index");
      const entry = code.find(paths.map((path) => `${at(row, path)}`));
      const read = new Function(
        "index",
        `${code.opening} const entry = ${entry};
        return Array.from({ length: ${code.length("entry")} }, (_, k) => ${code.row("entry", "k")})`,
      );
      expect(read(index)).toEqual(
        numbers(rows.length, (other) => paths.every((path) => at(other, path) === at(row, path))),
      );
    }
  },
);

test.each([9, 40])("an antichain keeps the minimal sets, also of members that share a bit (%d)", (range) => {
  const random = new Random(2);
  const members = () => [...new Set(times(random.between(3, 6), () => random.below(range) + random.below(2) * 64))];
  const ordered = (set: number[]) => smallSet(set.sort((a, b) => a - b));
  const chain = new Antichain<{ set: SmallSet }>();
  let naive: { set: SmallSet }[] = [];
  let most = 0;
  for (let step = 0; step < 1500; step++) {
    const [some, others] = [members(), random.chance(0.5) ? members() : []];
    const entry = { set: union(ordered(some), ordered(others)) };
    expect(entry.set).toEqual(ordered([...new Set([...some, ...others])]));
    const slack = random.below(4);
    const outside = ({ set }) => set.members.filter((member) => !entry.set.members.includes(member)).length;
    const near = chain.near(entry.set, slack);
    expect(near.length).toBe(naive.filter((one) => outside(one) <= slack).length);
    expect(near.every((one) => naive.includes(one) && outside(one) <= slack)).toBe(true);
    const subsets = naive.filter((one) => outside(one) === 0);
    expect(subsets.length > 0 ? subsets : [undefined]).toContain(chain.subsetOf(entry.set));
    if (subsets.length === 0) {
      const removed: unknown[] = [];
      chain.add(entry, (other) => removed.push(other));
      const kept = naive.filter(({ set }) => !includes(set.members, entry.set.members));
      expect(removed.length).toBe(naive.length - kept.length);
      naive = [...kept, entry];
    }
    if (random.chance(0.05) || step === 1000) {
      const gone = step === 1000 ? [] : members().slice(0, 1);
      chain.removeSupersets(smallSet(gone));
      naive = naive.filter(({ set }) => !includes(set.members, gone));
    }
    expect(chain.size).toBe(naive.length);
    most = Math.max(most, naive.length);
  }
  expect(most).toBeGreaterThan(50);
});

test("a feature index offers every subset and superset", () => {
  const [index, features, random] = [new FeatureIndex(), new FeatureSet(), new Random(3)];
  const held: number[][] = [];
  for (let step = 0; step < 800; step++) {
    const set = times(random.below(8), () => random.below(1 + random.below(30)));
    features.clear();
    for (const feature of set) features.add(feature);
    const [within, covering, all] = [new Set<number>(), new Set<number>(), new Set<number>()];
    index.within(features, (entry) => !within.add(entry));
    index.covering(features, (entry) => !covering.add(entry));
    index.all((entry) => !all.add(entry));
    const missed = held.filter(
      (other, entry) => (includes(set, other) && !within.has(entry)) || (includes(other, set) && !covering.has(entry)),
    );
    expect([missed, all.size]).toEqual([[], held.length]);
    index.add(held.push(set) - 1, features, random.chance(0.95));
  }
});
