// Mutates valid inputs of each of our parsers. Every mutant must give a result or an error with a position inside it,
// and what is accepted must pass the kernel. It reads the examples, so it runs from the root of the project.
import { readdirSync, readFileSync } from "node:fs";
import { expandConfiguration } from "../../src/formats/config.js";
import { decode } from "../../src/formats/decode.js";
import { type Diagnostic, InputError, type Source, Theory } from "../../src/index.js";
import { Kernel } from "../../src/kernel/index.js";
import { TYPE } from "../../src/lf/expr.js";
import { Dice, mutate } from "./mutate.js";

export interface ParserFault {
  readonly parser: string;
  /** `fuzzParsers(1, seed)` meets it again. */
  readonly seed: number;
  readonly input: string;
  readonly message: string;
}

export interface ParserReport {
  readonly tally: Record<string, { accepted: number; refused: number }>;
  readonly faults: ParserFault[];
  /** The longest that one input took. */
  readonly slowest: { ms: number; seed: number };
}

interface Sample extends Source {
  /** Throws an `InputError` to refuse a mutant of the sample. */
  read(mutant: Source): void | Promise<void>;
}

interface Parser {
  readonly name: string;
  readonly words: readonly string[];
  readonly samples: readonly Sample[];
}

/** A mutant's `%solve` may well not end. */
const BOUNDS = { maxDepth: 12, timeout: 0.2 };

const sourceOf = (file: string): Source => ({ file, text: readFileSync(file, "utf8") });
const examples = (extension: string): Source[] =>
  readdirSync("examples")
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => sourceOf(`examples/${name}`));

async function loaded(source: Source | string): Promise<Theory> {
  const theory = new Theory();
  await theory.load(source, BOUNDS);
  return theory;
}

function checkAll(theory: Theory): void {
  const kernel = new Kernel();
  for (const constant of theory.signature.constants) kernel.checkDeclaration(constant);
  for (const declaration of theory.declarations()) declaration.text();
}

/** The declarations that survive an error must be well typed too. */
async function readProgram(source: Source): Promise<void> {
  const theory = new Theory();
  try {
    const { queries } = await theory.load(source, BOUNDS);
    for (const { question } of queries) theory.kernel.check(question.goal.type, TYPE);
  } finally {
    checkAll(theory);
  }
}

function twelf(): Parser {
  const words =
    `type -> <- = _ : . ( ) [ ] { } [x] {x} [x:_] {X:_} (_:_) X _X % %{ }% %. * "" a.b %abbrev %clause %infix
    %prefix %postfix left right none %name %query %querytabled %solve %define %tabled %deterministic %theorem forall
    forall* forallG exists true %mode +X -X + - %trustme %use %sig`.split(/\s+/);
  // Comments would soak up half of the edits.
  const bare = examples(".elf").map(({ file, text }) => ({ file, text: text.replace(/^%( .*)?\n/gm, "") }));
  const syntax = sourceOf("test/fuzz/syntax.elf");
  const samples = [...bare, syntax, syntax, syntax].map((source) => ({ ...source, read: readProgram }));
  return { name: "twelf", words, samples };
}

function tptp(): Parser {
  const words =
    `fof cnf tff include axiom conjecture negated_conjecture ( ) [ ] , . ~ & | => <= <=> <~> ~| ~& ! ? : = !=
    $true $false 'a' 'type' X /* */ %`.split(/\s+/);
  const text = `/* All the connectives. */ fof(1, hypothesis, ('a b' <=> q) <~> ~ $true, file('f', [a, b])).
    fof(2, axiom, ! [X, Y] : (f(X) != "o" | ? [Z] : r(Z, g(Y, 1)))).
    cnf(c, axiom, p | ~q | r).\nfof('the goal', conjecture, ((p ~| q) <= (r ~& $false)) & type & p).\n`;
  const samples = [...examples(".p"), { file: "all.p", text }].map((source) => ({ ...source, read: readProgram }));
  return { name: "tptp", words, samples };
}

/** Either file of a module is mutated. What loads must also translate and run. */
function lambdaProlog(): Parser {
  const words =
    String.raw`module sig end kind type typeabbrev local localkind exportdef useonly closed import accumulate accum_sig use_sig
    infixl prefixr postfix -> :- => & , ; ! :: nil pi sigma not is = < ~ + x\ \ | [ ] ( ) . : o int list A _ X 1.5 "s"
    /* */ % grammar syntax print read`.split(/\s+/);
  const programs = [
    { path: "examples/grammar", goal: "parse [num 1, minus, num 2] T" },
    { path: "test/fuzz/syntax", goal: "main X" },
  ];
  const samples = programs.flatMap(({ path, goal }) => {
    const files = [".mod", ".sig"].map((extension) => sourceOf(path + extension));
    const read = async (mutant: Source): Promise<void> => {
      const [module, signature] = files.map((source) => (source.file === mutant.file ? mutant : source));
      const theory = new Theory();
      await theory.load(module, {
        ...BOUNDS,
        includer: (name) => (path.endsWith(`/${name.replace(/\.sig$/, "")}`) ? signature : "no file"),
      });
      for (const declaration of theory.declarations()) declaration.text();
      for (const unify of ["patterns", "huet"] as const) {
        const result = await theory.query(goal, { ...BOUNDS, maxAnswers: 5, unify }).result();
        for (const answer of result.answers()) answer.toJSON();
      }
    };
    return files.map((source) => ({ ...source, read }));
  });
  return { name: "λProlog", words, samples };
}

function configuration(): Parser {
  const text = "% Sources\nnat.elf  list.elf\n%{ old.elf }%\nlib/sources.cfg\n./lib/../two words.elf % last\n";
  const others = ["nat.elf", "list.elf", "two words.elf", "lib/a.elf"].map((file) => [file, ""] as const);
  const read = (mutant: Source): void => {
    const files = new Map([...others, ["lib/sources.cfg", "a.elf\n../nat.elf\n"], [mutant.file, mutant.text]]);
    const { sources, diagnostics } = expandConfiguration(mutant.file, (file) => {
      const text = files.get(file);
      return text === undefined ? { severity: "error", file, line: 1, column: 1, message: "no file" } : { file, text };
    });
    if (new Set(sources.map(({ file }) => file)).size < sources.length) throw new Error("a file is listed twice");
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    if (errors.length > 0) throw new InputError(errors);
  };
  const words = "sources.cfg ../sources.cfg lib/a.elf .. . / \\ C:\\ % %{ }%".split(" ");
  return { name: "configuration", words, samples: [{ file: "sources.cfg", text, read }] };
}

function csv(): Parser {
  const program = `city : type. oslo : city. nat : type. z : nat. s : nat -> nat.
    flight : city -> city -> type. hops : city -> nat -> type.`;
  const into = (family: string, header: boolean) => async (mutant: Source) => {
    const theory = await loaded(program);
    const { size } = theory;
    try {
      theory.addCsv(family, mutant, { header });
    } catch (error) {
      if (theory.size > size) throw new Error("a table with an error added facts", { cause: error });
      throw error;
    }
    checkAll(theory);
  };
  const samples = [
    ...examples(".csv").map((source) => ({ ...source, read: into("flight", true) })),
    { file: "a.csv", text: 'oslo;"a ""b"";\nc"\r\n\r\n Oslo ;\'=1\r\n', read: into("flight", false) },
    { file: "a.tsv", text: "oslo\tz\nrome\ts (s z)\nbern\t12\n", read: into("hops", false) },
  ];
  return { name: "csv", words: ', ; " "" sep=; ( ) [x] z s oslo city flight type _ X % = .'.split(" "), samples };
}

async function certificates(): Promise<Parser> {
  const claims = [
    ["reachability", "path b Y"],
    ["reachability", "path a e"],
    ["lambda", "of (lam [x] lam [y] x) T"],
  ];
  const samples: Sample[] = [];
  for (const [example, goal] of claims) {
    const theory = await loaded(sourceOf(`examples/${example}.elf`));
    const made = await theory.certify(goal);
    if ("reason" in made) throw new Error(made.reason);
    const read = async (mutant: Source): Promise<void> => {
      for (const { accepted, goal, verdict } of theory.verify(mutant)) {
        if (!accepted || example !== "reachability") continue;
        const found = await theory.query(goal).result();
        if (found.verdict !== verdict) throw new Error(`accepted as ${verdict}, but ${goal} is ${found.verdict}`);
      }
    };
    samples.push({ file: "certificate", text: made.certificate, read });
  }
  const words = `constant bound free lambda pi type variable any goal proof open demand fact end proved refuted null
    [ ] { } , 0 1 2 7`.split(/\s+/);
  return { name: "certificate", words, samples };
}

/** An error must point into the mutant or, if a configuration has led elsewhere, into a file that it lists. */
function checkPosition({ file, line, column, message }: Diagnostic, mutant: Source | undefined): void {
  const text = mutant?.file === file ? (mutant.text.split("\n")[line - 1] ?? null) : undefined;
  const isInside = line >= 1 && column >= 1 && text !== null && column <= (text?.length ?? Infinity) + 1;
  if (!isInside || file.endsWith("(translated)") || /^$|internal error|\[object /.test(message)) {
    throw new Error(`a bad diagnostic: ${file}:${line}:${column}: ${message}`);
  }
}

async function accepts(sample: Sample, bytes: Uint8Array): Promise<boolean> {
  const { source, diagnostics } = decode(sample.file, bytes);
  try {
    if (!source) throw new InputError(diagnostics);
    await sample.read(source);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const diagnostic of error.diagnostics) checkPosition(diagnostic, source);
    return false;
  }
}

/** Tries `count` mutants, one for each seed from `seed` on. Half are Twelf, the largest language. */
export async function fuzzParsers(count: number, seed: number): Promise<ParserReport> {
  const others = [configuration(), lambdaProlog(), tptp(), csv(), await certificates()];
  const largest = twelf();
  const { tally, faults, slowest }: ParserReport = { tally: {}, faults: [], slowest: { ms: 0, seed } };
  for (let own = seed; own < seed + count; own++) {
    const dice = new Dice(Math.imul(own, 0x9e3779b1));
    const { name, words, samples } = dice.below(2) === 0 ? largest : dice.pick(others);
    const sample = dice.pick(samples);
    const bytes = mutate(sample.text, words, dice);
    const started = performance.now();
    tally[name] ??= { accepted: 0, refused: 0 };
    try {
      tally[name][(await accepts(sample, bytes)) ? "accepted" : "refused"]++;
    } catch (error) {
      const message = (error instanceof Error && error.stack) || String(error);
      faults.push({ parser: name, seed: own, input: new TextDecoder().decode(bytes), message });
    }
    const ms = performance.now() - started;
    if (ms > slowest.ms) Object.assign(slowest, { ms, seed: own });
  }
  return { tally, faults, slowest };
}
