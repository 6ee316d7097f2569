// Function-free programs over binary relations.
import { type Dice, dice, type Program, times } from "./program.js";

type Pair = readonly [number, number];
type Atom = readonly [relation: string, left: string, right: string];

interface Datalog {
  readonly size: number;
  readonly data: Readonly<Record<string, readonly Pair[]>>;
  /** Each is its head, then its premises. */
  readonly rules: readonly (readonly Atom[])[];
  readonly goal: Atom;
  readonly answers: number;
}

const curried = (atom: Atom): string => atom.join(" ");
const tupled = ([relation, left, right]: Atom): string => `${relation}(${left},${right})`;

function render({ size, data, rules, goal, answers }: Datalog): Program {
  const derived = new Set(rules.map(([[relation]]) => relation));
  const facts = Object.entries(data).flatMap(([relation, pairs]) =>
    pairs.map(([left, right]): Atom[] => [[relation, `n${left}`, `n${right}`]]),
  );
  const clauses = [...facts, ...rules];
  const horn = clauses
    .map(([head, ...body]) => `${tupled(head)}${body.length > 0 ? ` :- ${body.map(tupled).join(", ")}` : ""}.`)
    .join("\n");
  const lf = [
    "node : type.",
    ...times(size, (node) => `n${node} : node.`),
    ...[...Object.keys(data), ...derived].map((relation) => `${relation} : node -> node -> type.`),
    ...[...derived].map((relation) => `%tabled ${relation}.`),
    ...clauses.map((clause, at) => `c${at} : ${clause.map(curried).join(" <- ")}.`),
  ];
  const [relation, left, right] = goal;
  const isOpen = /^[A-Z]/.test(left);
  const tabled = [...derived].map((name) => `${name}/2`).join(", ");
  return {
    lf: lf.join("\n"),
    goal: curried(goal),
    answers,
    prolog: `:- table ${tabled}.\n${horn}\nanswer :- ${tupled([relation, isOpen ? "_" : left, "_"])}.`,
    // A grounder would derive the whole relation to answer a bound goal.
    asp: isOpen
      ? `${horn}\nanswers(N) :- N = #count { ${left},${right} : ${tupled(goal)} }.\n#show answers/1.`
      : undefined,
  };
}

const atom = (text: string): Atom => {
  const [relation, left, right] = text.split(" ");
  return [relation, left, right];
};
const rule = (text: string): Atom[] => text.split(" <- ").map(atom);

/** `count` different pairs of nodes, the second of each chosen by `partner`. */
function sample(count: number, size: number, roll: Dice, partner: (node: number) => number): Pair[] {
  const codes = new Set<number>();
  while (codes.size < count) {
    const node = roll(size);
    codes.add(node * size + partner(node));
  }
  return [...codes].map((code) => [Math.floor(code / size), code % size]);
}

function randomGraph(size: number, degree: number, seed: number): Pair[] {
  const roll = dice(seed);
  return sample(size * degree, size, roll, () => roll(size));
}

/** The number of pairs joined by a path from one of `sources`, by breadth-first search. */
function countPaths(size: number, edges: readonly Pair[], sources: readonly number[]): number {
  const successors = times(size, (): number[] => []);
  for (const [from, to] of edges) successors[from].push(to);
  const reachedFrom = new Int32Array(size).fill(-1);
  let count = 0;
  for (const source of sources) {
    const queue = [source];
    for (let at = 0; at < queue.length && queue.length <= size; at++) {
      for (const next of successors[queue[at]]) {
        if (reachedFrom[next] !== source) queue.push(next);
        reachedFrom[next] = source;
      }
    }
    count += queue.length - 1;
  }
  return count;
}

const PATH = ["path X Y <- edge X Y", "path X Z <- path X Y <- edge Y Z"].map(rule);

export function closure(size: number, degree = 20): Program {
  const edge = randomGraph(size, degree, 1);
  const answers = countPaths(size, edge, times(size, Number));
  return render({ size, data: { edge }, rules: PATH, goal: atom("path X Y"), answers });
}

export function reach(size: number): Program {
  const edge = randomGraph(size, 3, 4);
  return render({ size, data: { edge }, rules: PATH, goal: atom("path n1 Y"), answers: countPaths(size, edge, [1]) });
}

export function sameGeneration(size: number): Program {
  const roll = dice(2);
  const parent = times(size - 1, (last): Pair => [roll(last + 1), last + 1]);
  const depths = [0];
  const widths: number[] = [];
  for (const [above, node] of parent) {
    depths[node] = depths[above] + 1;
    widths[depths[node]] = (widths[depths[node]] ?? 0) + 1;
  }
  const rules = ["same X Y <- parent P X <- parent P Y", "same X Y <- same A B <- parent A X <- parent B Y"].map(rule);
  const answers = widths.reduce((sum, width) => sum + width ** 2, 0);
  return render({ size, data: { parent }, rules, goal: atom("same X Y"), answers });
}

/** Andersen's analysis of modules of 250 variables. Tabled Prolog needs minutes and gigabytes, so it sits out. */
export function pointsTo(size: number, answers: number): Program {
  const moduleSize = 250;
  const roll = dice(3);
  const statements = (share: number): Pair[] =>
    sample(size / share, size, roll, (node) => Math.floor(node / moduleSize) * moduleSize + roll(moduleSize));
  const data = { alloc: statements(2), assign: statements(1), load: statements(5), store: statements(5) };
  const rules = [
    "points V O <- alloc V O",
    "points V O <- assign V W <- points W O",
    "points V O <- load V P <- points P Q <- points Q O",
    "points Q O <- store P W <- points P Q <- points W O",
  ].map(rule);
  return { ...render({ size, data, rules, goal: atom("points V O"), answers }), prolog: undefined };
}

export function spans(length: number): Program {
  return render({
    size: length + 1,
    data: { letter: times(length, (at): Pair => [at, at + 1]) },
    rules: ["span I J <- letter I J", "span I K <- span I J <- span J K"].map(rule),
    goal: atom("span I J"),
    answers: (length * (length + 1)) / 2,
  });
}

/** Multiplication below `size`. Passing bindings blindly would demand `mul` of all `size`² pairs. */
export function crossProduct(size: number, mul: "facts" | "rule"): Program {
  const given = mul === "facts" ? "mul" : "times";
  const lines = [
    "n : type.  num : n -> type.  times : n -> n -> n -> type.  mul : n -> n -> n -> type.  prod : n -> type.",
    ...times(size, (a) => `n${a + 1} : n.  num${a + 1} : num n${a + 1}.`),
  ];
  for (let a = 1; a <= size; a++) {
    for (let b = 1; a * b <= size; b++) lines.push(`m${a}x${b} : ${given} n${a} n${b} n${a * b}.`);
  }
  if (mul === "rule") lines.push("mul/times : mul A B X <- times A B X.");
  lines.push("prod/mul : prod X <- num A <- num B <- mul A B X.");
  return { lf: lines.join("\n"), goal: "prod X", answers: size };
}
