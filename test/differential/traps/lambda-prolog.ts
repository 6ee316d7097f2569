import { link, Printer, readQuestion } from "../../../src/lambda-prolog/index.js";
import { moduleEngineMaker } from "../../../src/library/search/modules.js";
import { type Random, times } from "../random.js";
import type { Setting } from "../search.js";
import {
  DEPTH_FIRST,
  fibonacci,
  type Language,
  type Outcome,
  randomGraph,
  reachable,
  SATURATIONS,
  TABLED,
  type Trap,
  yesIf,
} from "./trap.js";

const STORING = [...SATURATIONS, TABLED];

/** A module after its signature. */
const unit = (name: string, declarations: string, clauses: readonly string[]) =>
  [`sig ${name}.`, declarations, `module ${name}.`, ...clauses].join("\n");

/** A polymorphic closure, from another module, of a cyclic graph. The edges may be assumed. */
function leftRecursion(random: Random): Trap {
  const size = random.between(3, 8);
  const edges = randomGraph(random, size);
  const node = random.pick([(n: number) => `${n}`, (n: number) => `"n${n}"`]);
  const atoms = edges.map(({ from, to }) => `edge ${node(from)} ${node(to)}`);
  const assumed = atoms.splice(0, random.below(4));
  const body = random.shuffled(["path X Y", random.pick(["path Y Z", "edge Y Z"])]).join(", ");
  const declarations = "type edge, path A -> A -> o.";
  const text = [
    unit("top", declarations, ["accumulate paths.", ...atoms.map((atom) => `${atom}.`)]),
    unit("paths", declarations, [`path X Z :- ${random.shuffled([body, "edge X Z"]).join(" ; ")}.`]),
  ];
  return {
    text: text.join("\n"),
    query: [...assumed, `path ${node(0)} Y`].join(" => "),
    answers: reachable(edges, 0).map(node),
    work: 60 * size ** 3 + 2000,
    settings: STORING,
  };
}

/** Two recursive calls through `is`, which take exponential time unless their answers are kept. */
function repeatedCalls(random: Random): Trap {
  const n = random.between(2, 90);
  const calls = random.shuffled(["I is N - 1, fib I A", "J is N - 2, fib J B"]).join(", ");
  const clauses = random.shuffled(["fib 0 0.", "fib 1 1.", `fib N F :- N > 1, ${calls}, F is A + B.`]);
  const text = unit("top", "type fib int -> int -> o.", clauses);
  return { text, query: `fib ${n} F`, answers: [`${fibonacci(n)}`], work: 200 * n + 2000, settings: STORING };
}

/** The type of a nest of abstractions, whose hypotheses differ only in their parameters. */
function nestedBinders(random: Random): Trap {
  const types = times(random.between(2, 14), () => random.pick(["base", "base", "(arr base base)"]));
  const [operator, operand] = times(2, () => random.below(types.length));
  const term = types.reduceRight((body, type, i) => `(lam ${type} x${i}\\ ${body})`, `app x${operator} x${operand}`);
  const type = types.reduceRight((result, domain) => `(arr ${domain} ${result})`, "base");
  const text = unit(
    "top",
    `kind tm, ty type.  type base ty.  type arr ty -> ty -> ty.
type app tm -> tm -> tm.  type lam ty -> (tm -> tm) -> tm.  type of tm -> ty -> o.`,
    [
      `of (app M N) B :- ${random.shuffled(["of M (arr A B)", "of N A"]).join(", ")}.`,
      "of (lam A M) (arr A B) :- pi x\\ of x A => of (M x) B.",
    ],
  );
  return {
    text,
    query: `of ${term} T`,
    answers: types[operator] !== "base" && types[operand] === "base" ? [type.slice(1, -1)] : [],
    work: 30 * types.length ** 2 + 1000,
    settings: [...STORING, DEPTH_FIRST],
  };
}

/** A sum with no brackets has exponentially many parses. */
function ambiguousGrammar(random: Random): Trap {
  const tokens = times(2 * random.between(1, 8) + 1, (at) => at % 2);
  const isSpoilt = random.chance(0.5);
  if (isSpoilt) tokens[random.below(tokens.length)] ^= 1;
  const text = unit(
    "top",
    "type sum list int -> list int -> o.",
    random.shuffled(["sum In Out :- sum In (1 :: Rest), sum Rest Out.", "sum (0 :: Out) Out."]),
  );
  const work = 5 * tokens.length ** 3 + 2000;
  return { text, query: `sum [${tokens.join(", ")}] nil`, answers: yesIf(!isSpoilt), work, settings: STORING };
}

/** Each test of membership has many proofs. Unless a cut or a `not` drops the others, their numbers multiply. */
function committedChoice(random: Random): Trap {
  const items = times(random.between(4, 24), () => random.below(4));
  const keep = "distinct (X :: L) (X :: K) :-";
  const rules = random.pick([
    ["distinct (X :: L) K :- member X L, !, distinct L K.", `${keep} distinct L K.`],
    ["distinct (X :: L) K :- not (not (member X L)), distinct L K.", `${keep} not (member X L), distinct L K.`],
    ["distinct (X :: L) K :- once (member X L), distinct L K.", `${keep} not (member X L), distinct L K.`],
  ]);
  const text = unit("top", "type distinct list A -> list A -> o.", [
    "type member A -> list A -> o.  member X (Y :: L) :- X = Y ; member X L.",
    "type once o -> o.  once G :- G, !.",
    "distinct nil nil.",
    ...rules,
  ]);
  return {
    text,
    query: `distinct [${items.join(", ")}] K`,
    answers: [[...items.filter((item, at) => items.lastIndexOf(item) === at), "nil"].join(" :: ")],
    work: 20 * items.length ** 2 + 500,
    settings: [DEPTH_FIRST],
  };
}

/** The text has each file after the last, and the query has at most one variable. */
function search({ text, query }: Trap, { work = 0, slice = 0, ...options }: Setting): Outcome {
  const files = text.split(/^(?=sig |module )/m);
  const source = (file: string) => {
    const header = file.replace(/(.*)\.sig/, "sig $1.").replace(/(.*)\.mod/, "module $1.");
    return { file, text: files.find((one) => one.startsWith(header)) ?? "" };
  };
  const { module, diagnostics } = link(source("top.mod"), source);
  if (!module) throw new Error(diagnostics[0].message);
  const question = readQuestion(module, { file: "query", text: query });
  if ("severity" in question) throw new Error(question.message);
  const engine = moduleEngineMaker(options.engine ?? "inverse", { module, question }, options)();
  let ended = false;
  while (!ended && engine.spent < work) ended = engine.advance(slice, Number.POSITIVE_INFINITY);
  const found = times(engine.found, (at) => at)
    .filter((at) => engine.isLive(at))
    .map((at) =>
      engine
        .solution(at, false)
        .values.map((value) => new Printer(module, []).text(value))
        .join(),
    );
  const isWhole = engine.cutOffs.every(({ kind }) => kind === "cut") && engine.unconditional === engine.count;
  return { complete: ended && isWhole, found, spent: engine.spent };
}

export const lambdaProlog: Language = {
  traps: { leftRecursion, repeatedCalls, nestedBinders, ambiguousGrammar, committedChoice },
  search,
};
