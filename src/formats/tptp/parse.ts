import type { Position } from "../../lf/expr.js";
import { SizeError } from "../../lf/limit.js";
import { grouped } from "../../syntax/counts.js";
import { Locator, printable, SourceError } from "../../syntax/location.js";
import type { Diagnostic, Source } from "../../syntax/source.js";
import { suggestion } from "../../syntax/spelling.js";
import { type Formula, Formulas, type Individual } from "./formula.js";
import { FormulaParser } from "./formula-parser.js";
import { type Token, Tokens } from "./tokens.js";

export interface Statement {
  readonly name: string;
  readonly formula: Formula;
  readonly position: Position;
}

/** Whether each conjecture follows from the axioms. */
export interface Problem {
  readonly formulas: Formulas;
  readonly axioms: readonly Statement[];
  /** If the file has none, this is `$false`, and the question is whether the axioms are inconsistent. */
  readonly conjectures: readonly Statement[];
  readonly hasConjecture: boolean;
  /** Constants of which no two are equal. */
  readonly distinct: ReadonlySet<Individual>;
}

/** Finds the file that an `include` in the file `from` names, or says why it cannot. */
export type Includer = (name: string, from: string) => Source | string;

const AXIOM_ROLES = [
  "axiom",
  "hypothesis",
  "definition",
  "assumption",
  "lemma",
  "theorem",
  "corollary",
  "negated_conjecture",
  "plain",
];
const OTHER_ROLES = [
  "type",
  "interpretation",
  "logic",
  "question",
  "fi_domain",
  "fi_functors",
  "fi_predicates",
  "unknown",
];
const OTHER_LANGUAGES = ["cnf", "tff", "thf", "tcf", "tpi"];

/** It also stops a file that includes itself under ever new names, as through a link to its own folder. */
const MOST_INCLUDES = 64;
/** A file that is included again is parsed only once, but it costs its characters and its statements each time. */
const MOST_REPEATED = 50_000_000;

/** Reads TPTP's `fof`, up to the first error. */
export function parseProblem(source: Source, includer?: Includer): Problem | Diagnostic {
  const shared: Shared = { formulas: new Formulas(), distinct: new Set(), includer, files: new Map(), repeated: 0 };
  const statements = parseFile(source, shared);
  if ("severity" in statements) return statements;
  const { formulas, distinct } = shared;
  const axioms = statements.filter(({ isConjecture }) => !isConjecture);
  const conjectures: Statement[] = statements.filter(({ isConjecture }) => isConjecture);
  const hasConjecture = conjectures.length > 0;
  if (!hasConjecture) {
    const position = axioms[0]?.position ?? { file: source.file, line: 1, column: 1 };
    conjectures.push({ name: "$false", formula: formulas.truth(false), position });
  }
  return { formulas, axioms, conjectures, hasConjecture, distinct };
}

interface Stated extends Statement {
  readonly isConjecture: boolean;
}

/** What the files of one problem have in common. */
interface Shared {
  readonly formulas: Formulas;
  readonly distinct: Set<Individual>;
  readonly includer: Includer | undefined;
  /** The statements of each file; nothing while it is being read. */
  readonly files: Map<string, Stated[] | undefined>;
  repeated: number;
}

function parseFile(source: Source, shared: Shared): Stated[] | Diagnostic {
  const locator = new Locator(source);
  let tokens: Tokens | undefined;
  try {
    tokens = new Tokens(source.text);
    shared.files.set(source.file, undefined);
    const statements = new Parser(tokens, locator, shared).statements();
    if (!("severity" in statements)) shared.files.set(source.file, statements);
    return statements;
  } catch (error) {
    if (error instanceof SourceError) return locator.error(error.span, error.message);
    if (error instanceof SizeError && tokens) return locator.error(tokens.current, error.message);
    throw error;
  }
}

class Parser {
  constructor(
    private readonly tokens: Tokens,
    private readonly locator: Locator,
    private readonly shared: Shared,
  ) {}

  /** A statement that is included twice counts once. */
  statements(): Stated[] | Diagnostic {
    const { tokens } = this;
    const statements = new Set<Stated>();
    // An included file may be empty, but a problem may not.
    while (tokens.current.kind !== "end" || (this.shared.files.size === 1 && tokens.current.end === 0)) {
      const next =
        tokens.current.kind === "word" && tokens.current.text === "include" ? this.include() : [this.statement()];
      if ("severity" in next) return next;
      for (const statement of next) statements.add(statement);
    }
    return [...statements];
  }

  private statement(): Stated {
    const { tokens, shared } = this;
    const position = this.locator.position(tokens.current.start);
    this.language();
    tokens.expect("(");
    const name = tokens.name();
    tokens.expect(",");
    const isConjecture = this.role() === "conjecture";
    // A sub-role, as in `axiom-local`, bears only on modal logics.
    if (tokens.accept("-")) this.skipGeneralTerm();
    tokens.expect(",");
    const formula = new FormulaParser(tokens, shared.formulas, shared.distinct).formula();
    while (tokens.accept(",")) this.skipGeneralTerm();
    tokens.expect(")");
    tokens.expect(".");
    return { name, formula, position, isConjecture };
  }

  /** `include('file').`, or `include('file', [names]).` for some of its statements. */
  private include(): Stated[] | Diagnostic {
    const { tokens } = this;
    tokens.take();
    tokens.expect("(");
    if (tokens.current.kind !== "word") throw tokens.unexpected("the name of a file, in single quotes");
    const file = tokens.take();
    const selection = tokens.accept(",") && !tokens.accept("*") ? this.selection() : undefined;
    tokens.expect(")");
    tokens.expect(".");
    const statements = this.included(file);
    if ("severity" in statements || !selection) return statements;
    const names = new Set(statements.map(({ name }) => name));
    for (const [name, token] of selection) {
      if (names.has(name)) continue;
      throw new SourceError(
        token,
        `${printable(file.text)} has no formula named ${printable(name)}${suggestion(name, names)}`,
      );
    }
    return statements.filter(({ name }) => selection.has(name));
  }

  private selection(): Map<string, Token> {
    const { tokens } = this;
    const names = new Map<string, Token>();
    tokens.expect("[");
    do {
      const { current } = tokens;
      names.set(tokens.name(), current);
    } while (tokens.accept(","));
    tokens.expect("]");
    return names;
  }

  private included(file: Token): Stated[] | Diagnostic {
    const { shared } = this;
    const source = shared.includer?.(file.text, this.locator.source.file) ?? "no files can be read here";
    if (typeof source === "string") throw new SourceError(file, printable(`cannot include ${file.text}: ${source}`));
    const known = shared.files.get(source.file);
    if (known) {
      shared.repeated += source.text.length + known.length;
      if (shared.repeated <= MOST_REPEATED) return known;
      const limit = grouped(MOST_REPEATED);
      throw new SourceError(
        file,
        `files that are included again go past the limit of ${limit} characters and formulas`,
      );
    }
    const open = [...shared.files].flatMap(([name, statements]) => (statements ? [] : [name]));
    if (open.includes(source.file)) {
      const cycle = [...open.slice(open.indexOf(source.file)), source.file].join(" -> ");
      throw new SourceError(file, printable(`${file.text} includes itself: ${cycle}`));
    }
    if (open.length > MOST_INCLUDES) throw new SourceError(file, `includes nest past the limit of ${MOST_INCLUDES}`);
    return parseFile(source, shared);
  }

  private language(): void {
    const { current } = this.tokens;
    if (OTHER_LANGUAGES.includes(current.text)) {
      throw new SourceError(current, `the language ${current.text} is not supported; only fof is`);
    }
    if (current.kind !== "word" || current.text !== "fof") throw this.tokens.unexpected("fof(name, role, formula).");
    this.tokens.take();
  }

  private role(): string {
    if (this.tokens.current.kind !== "word") throw this.tokens.unexpected("a role, such as axiom or conjecture");
    const token = this.tokens.take();
    const roles = ["conjecture", ...AXIOM_ROLES];
    if (roles.includes(token.text)) return token.text;
    if (OTHER_ROLES.includes(token.text)) {
      throw new SourceError(token, `the role ${token.text} is not supported; use axiom or conjecture`);
    }
    throw new SourceError(token, `no role is named ${this.tokens.spelling(token)}${suggestion(token.text, roles)}`);
  }

  /** A sub-role or an annotation, up to the statement's next comma or its closing parenthesis. */
  private skipGeneralTerm(): void {
    const { tokens } = this;
    const closers: string[] = [];
    while (closers.length > 0 || !(tokens.is(")") || tokens.is(","))) {
      const closer = closers.at(-1) ?? ")";
      if (tokens.accept("(")) closers.push(")");
      else if (tokens.accept("[")) closers.push("]");
      else if (tokens.accept(closer)) closers.pop();
      else if (tokens.current.kind === "end" || [")", "]", "."].some((one) => tokens.is(one))) tokens.expect(closer);
      else tokens.take();
    }
  }
}
