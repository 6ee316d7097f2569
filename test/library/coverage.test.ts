import { expect, test } from "vitest";
import { Theory } from "../../src/index.js";
import { disagreementsAmong } from "../../src/library/peers/compare.js";
import { Coverage } from "../../src/library/search/coverage.js";

const theory = new Theory();
await theory.load("i : type. a : i. b : i. f : i -> i -> i. l : (i -> i) -> i. p : i -> type.");
const tuple = (term) => theory.pose(`p (${term})`).question.goal.type.args;

test.each([
  ["f X Y", "f Y X", true],
  ["f X Y", "f X X", true],
  ["f X X", "f X Y", false],
  ["f X X", "f a a", true],
  ["f X X", "f a b", false],
  ["f a X", "f X a", false],
  ["l [x] F x", "l [x] f x x", true],
  ["l [x] X", "l [x] f x a", false],
  ["l [x] X", "l [x] l [y] y", true],
  ["l [x] l [y] f (F x y) (F y x)", "l [x] l [y] f (f x y) (f y x)", true],
  ["l [x] l [y] f (F x y) (F y x)", "l [x] l [y] f (f x y) (f x y)", false],
])("%s covers %s: %s", (general, special, covers) => {
  expect(new Coverage([tuple(general)]).covers(tuple(special))).toBe(covers);
});

function found(name, terms, exhaustive, mostGeneral = undefined) {
  const answers = terms.map((term) => ({ shown: tuple(term), toString: () => term }));
  return { name, answers, exhaustive, mostGeneral };
}

test("instances, repeats and unfinished lists are no disagreement", () => {
  const evidence = [found("A", ["f X a", "b"], true), found("B", ["b", "f a a", "f Y a", "b"], true)];
  expect(disagreementsAmong([...evidence, found("C", ["b"], false)])).toEqual([]);
});

test("an answer that an exhaustive search lacks is one, whoever found it", () => {
  expect(disagreementsAmong([found("A", ["a"], false), found("B", [], true)])).toEqual([
    '"A" answers a, but "B" finished without that answer',
  ]);
  expect(disagreementsAmong([found("A", ["a", "b"], true), found("B", ["a"], true)])).toEqual([
    '"A" answers b, but "B" finished without that answer',
  ]);
});

test("so is a different number of most general answers", () => {
  expect(disagreementsAmong([found("A", ["X"], true, 1), found("B", ["X", "a"], true, 2)])).toHaveLength(1);
});
