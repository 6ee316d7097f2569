// Stratified programs with arithmetic and aggregates, written both for maslov and for clingo.
import { spawnSync } from "node:child_process";
import { type SearchOptions, Theory } from "../../src/index.js";
import { Random, times } from "./random.js";

/** One piece of a program, in the two languages. In `asp`, `@` stands for the number of the program. */
interface Text {
  readonly lf: string;
  readonly asp: string;
}

const same = (text: string | number): Text => ({ lf: `${text}`, asp: `${text}` });
const infix = (left: Text, lf: string, right: Text, asp = lf): Text => ({
  lf: `(${left.lf} ${lf} ${right.lf})`,
  asp: `(${left.asp} ${asp} ${right.asp})`,
});
const related = (left: Text, lf: string, right: Text): Text => ({
  lf: `${left.lf} ${lf} ${right.lf}`,
  asp: `${left.asp} ${lf === "==" ? "=" : lf} ${right.asp}`,
});
const atom = (family: string, args: readonly Text[]): Text => ({
  lf: [family, ...args.map(({ lf }) => lf)].join(" "),
  asp: `${family}_@(${args.map(({ asp }) => asp)})`,
});

const FAMILIES = 6;
const OPERATORS = [["+"], ["-"], ["*"], ["div", "/"], ["rem", "\\"]];

export class Generator {
  readonly arities: number[];
  readonly lf = ["%use datalog."];
  readonly asp: string[] = [];
  readonly features = new Set<string>();
  private known: Text[] = [];
  private names = 0;

  constructor(private readonly random: Random) {
    this.arities = times(FAMILIES, (i) => (i === 0 ? 2 : random.between(1, 2)));
    for (const [i, arity] of this.arities.entries()) this.lf.push(`p${i} : ${"number -> ".repeat(arity)}type.`);
    for (const [i, arity] of this.arities.entries()) {
      const isBest = i > 1 && arity === 2 && random.chance(0.25);
      for (let n = isBest ? 0 : i < 2 ? random.between(3, 9) : random.below(2); n > 0; n--) {
        this.add(
          atom(
            `p${i}`,
            times(arity, () => this.literal()),
          ),
          [],
        );
      }
      if (isBest) this.best(i);
      else for (let n = i < 2 ? i : random.between(1, 2); n > 0; n--) this.rule(i);
    }
  }

  private add(head: Text, body: readonly Text[]) {
    const written = this.random.shuffled(body);
    this.lf.push(`c${this.lf.length} : ${[head, ...written].map(({ lf }) => lf).join(" <- ")}.`);
    this.asp.push(`${head.asp} :- ${["#true", ...body.map(({ asp }) => asp)].join(", ")}.`);
  }

  private literal() {
    return same(this.random.between(-1, 4));
  }

  private fresh() {
    return same(`V${this.names++}`);
  }

  private bound() {
    this.known.push(this.fresh());
    return this.known[this.known.length - 1];
  }

  private expression(operators = OPERATORS): Text {
    const { random, known } = this;
    const operand = () => (known.length > 0 && random.chance(0.7) ? random.pick(known) : this.literal());
    const [lf, asp] = random.pick(operators);
    return random.chance(0.5) ? operand() : infix(operand(), lf, operand(), asp);
  }

  private positive(family: number): Text {
    const { random } = this;
    const arg = () => {
      if (random.chance(0.15)) return infix(this.bound(), random.pick(["+", "-"]), same(random.between(1, 2)));
      return this.known.length > 0 && random.chance(0.35) ? this.expression(OPERATORS.slice(0, 3)) : this.bound();
    };
    return atom(`p${family}`, times(this.arities[family], arg));
  }

  /** A `not` or an aggregate. clingo would drop only one element for a division by zero, so there is none inside. */
  private inner(family: number): Text {
    const { random } = this;
    const locals: Text[] = [];
    const local = () => locals[locals.push(this.fresh()) - 1];
    const arg = () => (random.chance(0.5) ? local() : this.expression(OPERATORS.slice(0, 3)));
    const goal = atom(`p${family}`, times(this.arities[family], arg));
    const tuple = ["t", ...locals.map(({ asp }) => asp)];
    const kind = random.pick(["not", "not", "count", "sum", "min", "max"]);
    this.features.add(kind);
    if (kind === "not") return { lf: `not (${goal.lf})`, asp: `#count{${tuple}: ${goal.asp}} = 0` };
    const value = infix(locals[0] ?? this.literal(), random.pick(["+", "*"]), random.pick([...locals, ...this.known]));
    const { lf: result } = this.bound();
    if (kind === "count")
      return { lf: `count ${result} (${goal.lf})`, asp: `${result} = #count{${tuple}: ${goal.asp}}` };
    const asp = `${result} = #${kind}{${value.asp},${tuple}: ${goal.asp}}, #inf < ${result}, ${result} < #sup`;
    return { lf: `${kind} ${result} ${value.lf} (${goal.lf})`, asp };
  }

  private rule(family: number) {
    const { random } = this;
    this.known = [];
    const sources = times(random.between(1, 2), (i) =>
      random.below(i === 0 && random.chance(0.6) ? family : family + 1),
    );
    const body = sources.map((source) => this.positive(source));
    for (let n = random.below(3); n > 0; n--) {
      const expression = this.expression();
      if (random.chance(0.5)) body.push(this.inner(random.below(family)));
      else if (random.chance(0.3)) body.push(related(this.bound(), "==", expression));
      else body.push(related(random.pick(this.known), random.pick(["<", "<=", ">", ">=", "!=", "=="]), expression));
    }
    const args = times(this.arities[family], () => this.expression());
    if (sources.includes(family)) {
      this.features.add("recursion");
      for (const arg of args) body.push(related(arg, "<", same(7)), related(arg, ">", same(-5)));
    }
    this.add(atom(`p${family}`, args), body);
  }

  /** Walks along `p0`. Either no step improves a value, or all lead to a greater node. */
  private best(family: number) {
    const { random } = this;
    const kind = random.pick(["min", "max"]);
    const [from, to, value, step] = times(4, () => this.fresh());
    const [name, sum] = [`p${family}`, infix(value, "+", step)];
    const candidate = (args: Text[]): Text => ({ lf: atom(name, args).lf, asp: atom(`${name}c`, args).asp });
    const weights = random.pick([...this.arities.keys()].filter((i) => i < family && this.arities[i] === 2));
    const bounds =
      kind === "min"
        ? [related(step, ">=", same(0)), related(sum, "<", same(20))]
        : [related(step, "<=", same(0)), related(sum, ">", same(-20))];
    const guards = random.chance(0.5) ? bounds : [related(from, "<", to)];
    this.features.add("best");
    this.lf.push(`%${kind} C (${name} A C).`);
    this.add(candidate([from, value]), [atom(`p${weights}`, [from, value])]);
    const edge = [atom("p0", [from, to]), atom(`p${weights}`, [to, step])];
    this.add(candidate([to, sum]), [candidate([from, value]), ...edge, ...guards]);
    this.asp.push(`${name}_@(A,M) :- ${name}c_@(A,_), M = #${kind}{C: ${name}c_@(A,C)}.`);
  }
}

/** For each program and family, its rows. */
function models(programs: readonly Generator[]): string[][][] {
  const input = programs.map(({ asp }, i) => asp.join("\n").replaceAll("@", `${i}`)).join("\n");
  const run = spawnSync("clingo", ["-V0", "--warn=none"], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (!/^SATISFIABLE$/m.test(run.stdout ?? "")) throw new Error(`clingo failed: ${run.error ?? run.stderr}`);
  const rows = programs.map(() => times(FAMILIES, (): string[] => []));
  for (const [, family, program, row] of run.stdout.matchAll(/\bp(\d)_(\d+)\(([^)]*)\)/g)) {
    rows[Number(program)][Number(family)].push(row);
  }
  return rows;
}

const SEARCHES: readonly SearchOptions[] = [
  {},
  { pure: true },
  { pure: true, loop: "facts" },
  { magic: false },
  { engine: "tabled", table: "all" },
];

/** Says how a program differs from its model, saturated and then asked with bound arguments. */
async function faultIn(program: Generator, model: string[][], random: Random): Promise<string | undefined> {
  const theory = new Theory();
  const differs = (found: string[], rows: string[]) => `${found.toSorted()}` !== `${rows.toSorted()}`;
  await theory.load(program.lf.join("\n"));
  const loop = random.pick(["rules", "facts"] as const);
  const { complete, relations } = await theory.saturate({ loop, timeout: 20 });
  for (const [i, relation] of relations.entries()) {
    const found = Array.from(relation.facts(), ({ row }) => `${row}`);
    if (!complete || differs(found, model[i]))
      return `over ${loop}, p${i} has ${found.join(" ")}, not ${model[i].join(" ")}`;
  }
  for (const options of random.shuffled(SEARCHES).slice(0, 3)) {
    const family = random.between(2, FAMILIES - 1);
    const rows = model[family].map((row) => row.split(","));
    const sample =
      rows.length > 0 && random.chance(0.7) ? random.pick(rows) : times(2, () => `${random.between(-2, 5)}`);
    const given = random.between(1, 2 ** program.arities[family] - 1);
    const isGiven = (at: number) => (given & (1 << at)) !== 0;
    const goal = [`p${family}`, ...times(program.arities[family], (at) => (isGiven(at) ? sample[at] : `X${at}`))].join(
      " ",
    );
    const expected = rows
      .filter((row) => row.every((cell, at) => !isGiven(at) || cell === sample[at]))
      .map((row) => `[${row.filter((_, at) => !isGiven(at))}]`);
    const maxFacts = options.engine === "tabled" ? 5000 : 2_000_000;
    const result = await theory.query(goal, { ...options, proofs: true, maxFacts, timeout: 60 }).result();
    const found = Array.from(result.answers(), ({ row, proof }) => (proof ? `[${row}]` : "unproved"));
    const isDecided = result.complete && result.verdict === (expected.length > 0 ? "proved" : "refuted");
    // Arithmetic can make new goals for ever, with ever larger numbers, and tabling has no plain saturation beside it.
    const hasGrown = result.stop?.limit === "facts" || /number is too large/.test(result.stop?.message ?? "");
    const isEndless = options.engine === "tabled" && hasGrown;
    if (isEndless ? found.some((row) => !expected.includes(row)) : !isDecided || differs(found, expected)) {
      return `${goal} with ${JSON.stringify(options)} is ${result.verdict} (${result.stop?.message}): ${found}, not ${expected}`;
    }
  }
}

const BATCH = 100;

/** Holds the programs with the `count` seeds from `first` on to clingo. The figures count those with each feature. */
export async function fuzzStratified(count: number, first: number, onFault: (fault: string) => void = () => {}) {
  const faults: string[] = [];
  const figures: Record<string, number> = {};
  for (let start = first; start < first + count; start += BATCH) {
    const randoms = times(Math.min(BATCH, first + count - start), (i) => new Random(Math.imul(start + i, 0x9e3779b1)));
    const programs = randoms.map((random) => new Generator(random));
    for (const [i, model] of models(programs).entries()) {
      const fault = await faultIn(programs[i], model, randoms[i]).catch((error) => `${error.stack}`);
      const hasFacts = model[FAMILIES - 1].length > 1 ? ["several facts on top"] : [];
      for (const feature of [...programs[i].features, ...hasFacts]) figures[feature] = (figures[feature] ?? 0) + 1;
      if (fault) onFault(faults[faults.push(`seed ${start + i}: ${fault}\n${programs[i].lf.join("\n")}`) - 1]);
    }
  }
  return { faults, figures };
}
