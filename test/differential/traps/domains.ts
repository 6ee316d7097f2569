// Twelf's constraint domains.
import { type Random, times } from "../random.js";
import {
  clause,
  closure,
  DEPTH_FIRST,
  fibonacci,
  type Language,
  SATURATIONS,
  searchInLf,
  TABLED,
  type Trap,
  total,
  yesIf,
} from "./trap.js";

const numeral = (n: number) => `${n}`.replace("-", "~");

/** Two recursive calls, which only an inequality ends. It may be written after them. */
function guardedRecursion(random: Random): Trap {
  const n = random.between(2, 90);
  const [domain, type, guard] = random.pick([
    ["integers", "integer", "N >= 2"],
    ["rationals", "rational", "N > 1"],
  ]);
  const text = [
    `%use inequality/${domain}.  fib : ${type} -> ${type} -> type.  f0 : fib 0 0.  f1 : fib 1 1.`,
    clause(random, "f2", "fib N (A + B)", [guard, "fib (N - 1) A", "fib (N - 2) B"]),
  ];
  return { text: text.join("\n"), query: `fib ${n} F`, answers: [`${fibonacci(n)}`], work: 200 * n + 2000 };
}

/** Whether some coins make an amount. There are exponentially many orders in which to try them. */
function change(random: Random): Trap {
  const amount = random.between(5, 80);
  const coins = times(random.between(2, 3), () => random.between(2, 9));
  const text = [
    "%use inequality/integers.  pays : integer -> type.  none : pays 0.",
    ...coins.map((coin, i) =>
      random.chance(0.5)
        ? clause(random, `c${i}`, "pays N", [`N >= ${coin}`, `pays (N - ${coin})`])
        : clause(random, `c${i}`, `pays (N + ${coin})`, ["N >= 0", "pays N"]),
    ),
  ];
  const sums = closure([0], (sum) => (sum < amount ? coins.map((coin) => sum + coin) : []));
  const answers = yesIf(sums.includes(amount));
  return { text: text.join("\n"), query: `pays ${amount}`, answers, work: 200 * amount + 2000 };
}

/** Equations with one solution, none of which gives an unknown alone. A dominant diagonal makes them independent. */
function simultaneousEquations(random: Random): Trap {
  const size = random.between(2, 5);
  const [domain, type] = random.pick([
    ["integers", "integer"],
    ["rationals", "rational"],
  ]);
  const values = times(size, () => random.between(-9, 9));
  const equations = times(size, (row) => {
    const factors = times(size, (column) => (column === row ? 3 * size : random.between(1, 3)));
    const sum = total(factors.map((factor, at) => factor * values[at]));
    return `eq (${factors.map((factor, at) => `${factor} * X${at}`).join(" + ")}) ${numeral(sum)}`;
  });
  const query = `solves ${times(size, (at) => `X${at}`).join(" ")}`;
  const text = [
    `%use equality/${domain}.  eq : ${type} -> ${type} -> type.  refl : eq X X.`,
    `solves : ${`${type} -> `.repeat(size)}type.`,
    clause(random, "s", query, equations),
  ];
  return {
    text: text.join("\n"),
    query,
    answers: [values.map(numeral).join(", ")],
    work: 100 * size ** 3 + 1000,
    settings: [...SATURATIONS, TABLED, DEPTH_FIRST],
  };
}

/** Whether a string is made of some words, which overlap so that it has exponentially many beginnings. */
function segmentation(random: Random): Trap {
  const words = ["a", "aa", random.pick(["ab", "ba", "aab"])];
  const sentence = times(random.between(4, 30), () => (random.chance(0.85) ? "a" : "b")).join("");
  const isFromLeft = random.chance(0.5);
  const text = [
    '%use equality/strings.  words : string -> type.  none : words "".',
    ...words.map((word, i) => `w${i} : words (${isFromLeft ? `"${word}" ++ S` : `S ++ "${word}"`}) <- words S.`),
  ];
  const ends = closure([0], (at) => words.filter((word) => sentence.startsWith(word, at)).map((w) => at + w.length));
  return {
    text: text.join("\n"),
    query: `words "${sentence}"`,
    answers: yesIf(ends.includes(sentence.length)),
    work: 200 * sentence.length + 2000,
    settings: [...SATURATIONS, TABLED],
  };
}

export const domains: Language = {
  traps: { guardedRecursion, change, simultaneousEquations, segmentation },
  search: searchInLf,
};
