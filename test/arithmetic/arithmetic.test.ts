import fc from "fast-check";
import { expect, test } from "vitest";
import { combine, constantForm, type Linear, replace, solveLinear, unknownForm } from "../../src/arithmetic/linear.js";
import { plainNumeral, readNumber, twelfNumeral } from "../../src/arithmetic/numerals.js";
import { holds, join, MAX_JOINED, operate } from "../../src/arithmetic/operations.js";
import { fraction, isInteger, MAX_DIGITS, multiply, partsOf } from "../../src/arithmetic/rational.js";
import { solveWords, word } from "../../src/arithmetic/words.js";
import type { Rational } from "../../src/lf/expr.js";

const RUNS = { seed: 17, numRuns: 1000 };
const nearSafe = fc.bigInt(-3n, 3n).map((offset) => 2n ** 53n + offset);
const integer = fc.oneof(
  fc.bigInt(-6n, 6n),
  nearSafe,
  nearSafe.map((n) => -n),
  fc.bigInt(-(2n ** 70n), 2n ** 70n),
);
const parts = fc.tuple(
  integer,
  fc.oneof(
    fc.constant(1n),
    integer.filter((n) => n > 0n),
  ),
);

test("each operation is that of fractions, with one form for each value", () => {
  fc.assert(
    fc.property(parts, parts, ([a, b], [c, d]) => {
      const [x, y] = [fraction(a, b), fraction(c, d)];
      expect(operate("+", x, y)).toEqual(fraction(a * d + c * b, b * d));
      expect(operate("-", x, y)).toEqual(fraction(a * d - c * b, b * d));
      expect(operate("*", x, y)).toEqual(fraction(a * c, b * d));
      expect(operate("~", x, 0)).toEqual(fraction(-a, b));
      expect([holds("<", x, y), holds(">=", x, y)]).toEqual([a * d < c * b, a * d >= c * b]);
      const divisions = (["/", "div", "rem"] as const).map((operator) => operate(operator, x, y));
      if (c === 0n) expect(divisions).toEqual([undefined, undefined, undefined]);
      else
        expect(divisions).toEqual([
          fraction(a * d, b * c),
          fraction((a * d) / (b * c)),
          fraction((a * d) % (b * c), b * d),
        ]);
    }),
    RUNS,
  );
  expect([fraction(6n, -3n), fraction(2n ** 53n - 1n), fraction(0n, -5n)]).toEqual([-2, 2 ** 53 - 1, 0]);
});

test("numerals read back", () => {
  fc.assert(
    fc.property(integer, fc.oneof(fc.bigInt(1n, 1000n), fc.constant(2n ** 40n * 125n)), (a, b) => {
      const value = fraction(a, b);
      expect([plainNumeral, twelfNumeral].map((spell) => readNumber(spell(value)))).toEqual([value, value]);
    }),
    RUNS,
  );
  const values = ["-0", "~3", "12.50", "-0.05", "2/6", "650/8", "007"].map((text) => readNumber(text) as Rational);
  expect(values.map(plainNumeral)).toEqual(["0", "-3", "12.5", "-0.05", "1/3", "81.25", "7"]);
  expect(values.map(twelfNumeral)).toEqual(["0", "~3", "25/2", "~1/20", "1/3", "325/4", "7"]);
  for (const text of ["", "1/0", "1.", ".5", "1e3", "--1", "1/-2"]) expect(readNumber(text)).toBeUndefined();
});

test("numbers and strings meet their limits", () => {
  const largest = readNumber("9".repeat(MAX_DIGITS)) as Rational;
  expect(() => operate("+", largest, 1)).toThrow("20,000 digits");
  expect(() => multiply(fraction(1n, partsOf(largest).numerator), fraction(1n, 2n))).toThrow("20,000 digits");
  expect(() => join("a".repeat(MAX_JOINED), "b")).toThrow("32,768 characters");
});

test("strings are ordered by code point", () => {
  expect([holds("<", "\uFFFD", "😀"), holds("<", "a", "ab"), holds("<", "b", "ab")]).toEqual([true, true, false]);
});

test("a linear equation has an integer solution just when the gcd divides its constant, and that is the most general", () => {
  const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -30, max: 30 }), { maxLength: 4 }),
      fc.integer({ min: -50, max: 50 }),
      (factors, constant) => {
        const form = factors.reduce(
          (sum, factor, at) => combine(sum, factor, unknownForm(at)),
          constantForm<number>(constant),
        );
        let next = factors.length;
        const solution = solveLinear(form, { freshInteger: () => next++ });
        const divisor = factors.reduce(gcd, 0);
        expect(solution !== undefined).toBe(divisor === 0 ? constant === 0 : constant % divisor === 0);
        if (!solution) return;
        const solved = [...solution].reduce(
          (rest: Linear<number>, [unknown, value]) => replace(rest, unknown, value),
          form,
        );
        expect(solved).toEqual(constantForm(0));
        const values = [...form.coefficients.keys()].map((unknown) => solution.get(unknown) ?? unknownForm(unknown));
        expect(values.flatMap((value) => [value.constant, ...value.coefficients.values()]).every(isInteger)).toBe(true);
        expect(new Set(values.flatMap((value) => [...value.coefficients.keys()])).size).toBe(
          Math.max(0, values.length - 1),
        );
      },
    ),
    RUNS,
  );
});

test("an equation with a known string has the solutions that trying all values finds", () => {
  const texts = ["", "a", "b", "aa", "ab", "ba", "bb", "aaa", "aab", "aba", "abb", "baa", "bab", "bba", "bbb"];
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom<string | number>("a", "b", 0, 1), { maxLength: 3 }),
      fc.constantFrom(...texts),
      (pieces, text) => {
        const pattern = word([0, ...pieces, 1]);
        const spelled = (values: string[]) =>
          pattern.map((piece) => (typeof piece === "string" ? piece : values[piece])).join("");
        const expected = texts.flatMap((x) => texts.filter((y) => spelled([x, y]) === text).map((y) => `${x},${y}`));
        const found = [
          ...(solveWords<number>(word([text]), pattern) as Iterable<ReadonlyMap<number, readonly unknown[]>>),
        ];
        expect(found.map((one) => `${one.get(0)},${one.get(1)}`).sort()).toEqual(expected.sort());
      },
    ),
    { ...RUNS, numRuns: 300 },
  );
  expect(solveWords(["a", 0], ["ab", 1])).toEqual([new Map([[0, ["b", 1]]])]);
  expect([solveWords([0, "a"], ["a", 1]), solveWords([0, "a"], [1, "b"])]).toEqual(["waits", []]);
});

test("the ways to split a string meet a limit, which a long one with few ways does not", () => {
  const solutions = (pattern: (string | number)[], text: string) => [...solveWords<number>(pattern, [text])];
  expect(() => solutions([0, 1, 2, 3, 4, "b", 5], "a".repeat(300))).toThrow("5,000,000 steps");
  expect(solutions([0, ".", 1], `${"a".repeat(30_000)}.c`)).toHaveLength(1);
});
