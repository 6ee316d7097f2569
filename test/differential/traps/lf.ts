import { type Random, times } from "../random.js";
import { clause, type Language, searchInLf, type Trap } from "./trap.js";

const NAT = "nat : type.  z : nat.  s : nat -> nat.";
const numeral = (n: number): string => (n === 0 ? "z" : n === 1 ? "s z" : `s (${numeral(n - 1)})`);
const enclosed = (term: string) => (term.includes(" ") ? `(${term})` : term);

/** A measure of a tree, whose arithmetic may be written before the premises that give its inputs. */
function shuffledPremises(random: Random): Trap {
  const operations = {
    plus: { value: (a: number, b: number) => a + b, rules: ["plus z N N", "plus (s M) N (s K) <- plus M N K"] },
    most: { value: Math.max, rules: ["most z N N", "most (s M) z (s M)", "most (s M) (s N) (s K) <- most M N K"] },
  };
  const [inner, outer] = times(2, () => random.pick(["plus", "most"] as const));
  const tree = (size: number): { term: string; value: number } => {
    if (size === 0) return { term: "tip", value: 0 };
    const split = random.below(size);
    const [left, right] = [tree(split), tree(size - 1 - split)];
    const value = operations[outer].value(operations[inner].value(left.value, right.value), 1) + 1;
    return { term: `(fork ${left.term} ${right.term})`, value };
  };
  const size = random.between(1, 8);
  const { term, value } = tree(size);
  const body = ["measure A M", "measure B N", `${inner} M N K`, `${outer} K (s z) L`];
  const text = [
    `${NAT}  tree : type.  tip : tree.  fork : tree -> tree -> tree.`,
    ...Object.entries(operations).flatMap(([name, { rules }]) => [
      `${name} : nat -> nat -> nat -> type.`,
      ...rules.map((rule, i) => `${name}${i} : ${rule}.`),
    ]),
    "measure : tree -> nat -> type.  m/tip : measure tip z.",
    clause(random, "m/fork", "measure (fork A B) (s L)", body),
  ];
  return {
    text: text.join("\n"),
    query: `measure ${term} V`,
    answers: [enclosed(numeral(value))],
    work: 80 * size ** 2 + 400,
  };
}

/** A side condition that would enumerate all types, if it were asked before the premise that gives one. */
function endlessSideCondition(random: Random): Trap {
  const depth = random.between(1, 12);
  let [term, type] = ["zero", "num"];
  let isTyped = true;
  for (let i = 0; i < depth; i++) {
    const former = random.pick(["lift", "twin", ...(type.startsWith("box") || random.chance(0.1) ? ["drop"] : [])]);
    isTyped &&= former !== "drop" || type.startsWith("box");
    const inside = type.slice(4).replace(/^\((.*)\)$/, "$1");
    type = former === "lift" ? `box ${enclosed(type)}` : former === "twin" ? `prod ${enclosed(type)} num` : inside;
    term = `${former} ${enclosed(term)}`;
  }
  const text = [
    "ty : type.  num : ty.  prod : ty -> ty -> ty.  box : ty -> ty.",
    "ex : type.  zero : ex.  lift : ex -> ex.  drop : ex -> ex.  twin : ex -> ex.",
    "wf : ty -> type.  w1 : wf num.  w2 : wf (prod A B) <- wf A <- wf B.  w3 : wf (box A) <- wf A.",
    "has : ex -> ty -> type.  h0 : has zero num.",
    clause(random, "h1", "has (lift E) (box A)", ["wf A", "has E A"]),
    clause(random, "h2", "has (drop E) A", ["wf A", "has E (box A)"]),
    clause(random, "h3", "has (twin E) (prod A B)", ["wf A", "wf B", "has E A", "has zero B"]),
  ];
  return {
    text: text.join("\n"),
    query: `has (${term}) T`,
    answers: isTyped ? [enclosed(type)] : [],
    work: 50 * depth ** 2 + 500,
  };
}

/** Hypotheses that differ only in their parameters. Trying every way to pair two such contexts is factorial. */
function lookAlikeHypotheses(random: Random): Trap {
  const depth = random.between(4, 14);
  const length = random.between(2, 4);
  const isChained = random.chance(0.5);
  const chain = times(length, (i) => `r X${i} X${i + 1}`);
  const text = [
    `${NAT}  i : type.  a : i.  r : i -> i -> type.  found : type.  go : nat -> i -> type.`,
    clause(random, "f", "found", chain),
    "stop : go z X <- found.",
    isChained
      ? "more : go (s N) X <- ({y} r X y -> go N y)."
      : `more : go (s N) X <- ({y} {w} r y w -> go N ${random.pick(["X", "a", "w"])}).`,
  ];
  return {
    text: text.join("\n"),
    query: `go (${numeral(depth)}) a`,
    answers: isChained ? [""] : [],
    work: 20 * depth ** 3,
  };
}

/** Walks of a fixed length, as one body. A join that kept its dead variables would go through every walk. */
function longBody(random: Random): Trap {
  const [nodes, length] = [random.between(4, 7), random.between(6, 24)];
  const edges = times(nodes * nodes, (i) => [i % nodes, Math.floor(i / nodes)]).filter(() => random.chance(0.45));
  let starts = times(nodes, (node) => node);
  for (let i = 0; i < length; i++)
    starts = [...new Set(edges.filter(([, to]) => starts.includes(to)).map(([from]) => from))];
  const text = [
    `node : type.  ${times(nodes, (node) => `n${node} : node.`).join(" ")}  e : node -> node -> type.  far : node -> type.`,
    ...edges.map(([from, to], i) => `e${i} : e n${from} n${to}.`),
    `long : far X0 <- ${times(length, (i) => `e X${i} X${i + 1}`).join(" <- ")}.`,
  ];
  const answers = starts.map((node) => `n${node}`);
  return { text: text.join("\n"), query: "far X", answers, work: 4 * length * nodes ** 3 + 1000 };
}

/** One step under a context, which is a function. A demand that forgot `C M = …` would enumerate every context. */
function evaluationContext(random: Random): Trap {
  const word = times(random.between(1, 9), () => random.pick(["s", "s", "p"]));
  const term = (letters: readonly string[]) =>
    letters.reduceRight((inner, letter) => `${letter} ${enclosed(inner)}`, "z");
  const isUnder = random.chance(0.5);
  const redexes = [...word.keys()].filter((at) => word[at] === "p" && word[at + 1] === "s");
  const reachable = redexes.filter((at) => isUnder || !word.slice(0, at).includes("p"));
  const text = [
    "tm : type.  z : tm.  s : tm -> tm.  p : tm -> tm.  ctx : (tm -> tm) -> type.  hole : ctx [x] x.",
    ...(isUnder ? ["s", "p"] : ["s"]).map((letter) => `in/${letter} : ctx ([x] ${letter} (C x)) <- ctx C.`),
    "red : tm -> tm -> type.  beta : red (p (s N)) N.  step : tm -> tm -> type.",
    clause(random, "inside", "step (C M) (C N)", ["ctx C", "red M N"]),
  ];
  const answers = [...new Set(reachable.map((at) => enclosed(term(word.toSpliced(at, 2)))))];
  return { text: text.join("\n"), query: `step (${term(word)}) N`, answers, work: 60 * word.length ** 2 + 300 };
}

export const lf: Language = {
  traps: { shuffledPremises, endlessSideCondition, lookAlikeHypotheses, longBody, evaluationContext },
  search: searchInLf,
};
