import { type Random, times } from "../random.js";
import {
  clause,
  closure,
  type Edge,
  type Language,
  randomGraph,
  reachable,
  SATURATIONS,
  searchInLf,
  TABLED,
  type Trap,
  total,
  yesIf,
} from "./trap.js";

const WITH_TABLING = [...SATURATIONS, TABLED];

const tables = (size: number, edges: readonly Edge[]) => [
  "%use datalog.  node : number -> type.  edge : number -> number -> number -> type.",
  times(size, (node) => `n${node} : node ${node}.`).join(" "),
  edges.map(({ from, to, weight }, i) => `e${i} : edge ${from} ${to} ${weight}.`).join(" "),
];

/** The transitive closure, recursive on the left, on the right or on both sides. */
const paths = (random: Random) => [
  "path : number -> number -> type.  p1 : path X Y <- edge X Y _.",
  clause(
    random,
    "p2",
    "path X Z",
    random.pick([
      ["path X Y", "edge Y Z _"],
      ["edge X Y _", "path Y Z"],
      ["path X Y", "path Y Z"],
    ]),
  ),
];

/** Walks round cycles, which only a comparison ends. It may be written before the premises that give its inputs. */
function shuffledComparisons(random: Random): Trap {
  const [size, budget] = [random.between(3, 7), random.between(4, 16)];
  const edges = randomGraph(random, size);
  const walks = closure([[0, 0]], ([node, cost]) =>
    edges
      .filter(({ from, to, weight }) => from === node && to !== node && cost + weight <= budget)
      .map(({ to, weight }) => [to, cost + weight]),
  );
  const [head, ...arithmetic] = random.pick([
    ["walk Y D", "D == C + W", `D <= ${budget}`],
    ["walk Y D", "D - W == C", `${budget + 1} > D`],
    ["walk Y (C + W)", `C + W <= ${budget}`],
  ]);
  const text = [
    ...tables(size, edges),
    "walk : number -> number -> type.  w0 : walk 0 0.",
    clause(random, "w1", head, ["walk X C", "edge X Y W", "X != Y", ...arithmetic]),
  ];
  const end = random.below(size);
  const asked = random.pick([
    { query: "walk Y C", answers: walks.map((walk) => walk.join(", ")) },
    { query: `walk ${end} C`, answers: walks.filter(([node]) => node === end).map(([, cost]) => `${cost}`) },
  ]);
  return { text: text.join("\n"), ...asked, work: 40 * size ** 2 * budget + 2000 };
}

/** Two strata of `not` over a cyclic graph, each of which may be written before its variables are known. */
function negation(random: Random): Trap {
  const size = random.between(3, 8);
  const edges = randomGraph(random, size);
  const text = [
    ...tables(size, edges),
    ...paths(random),
    "escapes : number -> type.  trapped : number -> type.",
    clause(random, "out", "escapes X", ["path X Y", "not (path Y X)"]),
    clause(random, "in", "trapped X", ["node X", "not (escapes X)"]),
  ];
  const trapped = times(size, (node) => node).filter((node) =>
    reachable(edges, node).every((other) => reachable(edges, other).includes(node)),
  );
  const asked = random.pick([
    { query: "trapped X", answers: trapped.map(String) },
    { query: "trapped 0", answers: yesIf(trapped.includes(0)) },
  ]);
  return { text: text.join("\n"), ...asked, work: 20 * size ** 4 + 5000, settings: WITH_TABLING };
}

/** An aggregate over a recursive family, with a comparison on its result. */
function aggregates(random: Random): Trap {
  const [size, least] = [random.between(3, 8), random.below(4)];
  const edges = randomGraph(random, size);
  const [premise, value] = random.pick<[string, (ends: number[]) => number]>([
    ["count V (path X _)", (ends) => ends.length],
    ["sum V (2 * Y + 1) (path X Y)", (ends) => 2 * total(ends) + ends.length],
    ["min V Y (path X Y)", (ends) => Math.min(...ends)],
    ["max V Y (path X Y)", (ends) => Math.max(...ends)],
  ]);
  const text = [
    ...tables(size, edges),
    ...paths(random),
    "score : number -> number -> type.",
    clause(random, "s", "score X V", ["node X", premise, `V >= ${least}`]),
  ];
  const answers = times(size, (node) => [node, value(reachable(edges, node))])
    .filter(([, score]) => Number.isFinite(score) && score >= least)
    .map((row) => row.join(", "));
  return { text: text.join("\n"), query: "score X V", answers, work: 20 * size ** 4 + 5000, settings: WITH_TABLING };
}

/** A cycle has routes of ever greater cost, so only `%min` makes the family finite. */
function cheapestRoutes(random: Random): Trap {
  const size = random.between(3, 8);
  const edges = randomGraph(random, size);
  const costs = times(size, () => times(size, () => Number.POSITIVE_INFINITY));
  for (const { from, to, weight } of edges) costs[from][to] = weight;
  for (let via = 0; via < size; via++)
    for (const row of costs) for (let to = 0; to < size; to++) row[to] = Math.min(row[to], row[via] + costs[via][to]);
  const [first, second] = random.pick([
    ["cost", "edge"],
    ["edge", "cost"],
    ["cost", "cost"],
  ]);
  const text = [
    ...tables(size, edges),
    "cost : number -> number -> number -> type.  %min C (cost X Y C).  c1 : cost X Y C <- edge X Y C.",
    clause(random, "c2", "cost X Z (C + D)", [`${first} X Y C`, `${second} Y Z D`]),
  ];
  const columns = [random.pick(["X", "0"]), random.pick(["Y", "1"]), random.pick(["C", "C", "4"])];
  const isOpen = (at: number) => /[A-Z]/.test(columns[at]);
  const answers = costs
    .flatMap((row, from) => row.map((cost, to) => [from, to, cost]))
    .filter((row) => Number.isFinite(row[2]) && row.every((cell, at) => isOpen(at) || `${cell}` === columns[at]))
    .map((row) => row.filter((_, at) => isOpen(at)).join(", "));
  const query = `cost ${columns.join(" ")}`;
  return { text: text.join("\n"), query, answers, work: 30 * size ** 3 + 2000, settings: WITH_TABLING };
}

/** A rule that counts up to a bound. The demands for one number count down for ever. */
function counting(random: Random): Trap {
  const bound = random.between(5, 40);
  const steps = times(random.between(1, 2), () => random.between(1, 5));
  const numbers = closure([0], (n) => (n < bound ? steps.map((step) => n + step) : []));
  const text = [
    "%use datalog.  upto : number -> type.  u : upto 0.",
    ...steps.map((step, i) =>
      random.chance(0.5)
        ? clause(random, `u${i}`, `upto (N + ${step})`, ["upto N", `N < ${bound}`])
        : clause(random, `u${i}`, "upto M", ["upto N", `N < ${bound}`, `M == N + ${step}`]),
    ),
  ];
  const wanted = random.below(bound + 8);
  const asked = random.pick([
    { query: "upto N", answers: numbers.map(String) },
    { query: `upto ${wanted}`, answers: yesIf(numbers.includes(wanted)) },
  ]);
  return { text: text.join("\n"), ...asked, work: 2000 * bound + 20_000 };
}

export const datalog: Language = {
  traps: { shuffledComparisons, negation, aggregates, cheapestRoutes, counting },
  search: searchInLf,
};
