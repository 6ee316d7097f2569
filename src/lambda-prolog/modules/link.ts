/** Reads a module with its signature and all that it accumulates or imports, into one program. */
import { append } from "../../../rules/append.js";
import type { TypeConstructor } from "../../lf/simple-type.js";
import { grouped } from "../../syntax/counts.js";
import type { Diagnostic, Source } from "../../syntax/source.js";
import type { Atom, Clause, Goal } from "../formulas.js";
import { type Constant, constantOf, type Fixity, schemeOf } from "../symbols.js";
import { Lexer } from "../syntax/lexer.js";
import { beginsModule, type Name, readUnit, type Statement, type Unit } from "../syntax/statements.js";
import { TermReader } from "../syntax/terms.js";
import { Declarations, type Entry } from "./declarations.js";
import { Abandoned, File, Findings } from "./file.js";
import { pervasives } from "./pervasives.js";
import { Scope } from "./scope.js";

/** Finds the file `name` for the file `from`, or says why it cannot. */
export type Finder = (name: string, from: string) => Source | string;

export interface Module {
  readonly name: string;
  /** How many kinds, constants and clauses it has. */
  readonly size: number;
  /** The kinds and constants by id, the built-in and the local ones too. */
  readonly symbols: readonly (TypeConstructor | Constant)[];
  /** What a query may name. */
  readonly scope: Scope;
  /** Those of all constants, for printing. */
  readonly fixities: ReadonlyMap<Constant, Fixity>;
  readonly clauses: ReadonlyMap<Constant, readonly Clause[]>;
}

/** A module is read anew for each path to it, and there can be exponentially many. */
const MOST_INCLUSIONS = 10_000;
const MOST_REREAD = 2_000_000;
/** A clause is handed up through each module on its path. */
const DEEPEST = 64;

export function isModule({ file, text }: Source): boolean {
  return /\.mod$/i.test(file) && beginsModule(text);
}

/** There is a module unless there are errors. */
export function link(source: Source, find: Finder): { module?: Module; diagnostics: readonly Diagnostic[] } {
  const findings = new Findings();
  try {
    const module = new Linker(findings, find).link(source);
    return { module: findings.errors === 0 ? module : undefined, diagnostics: findings.inOrder() };
  } catch (error) {
    if (error instanceof Abandoned) return { diagnostics: findings.inOrder() };
    throw error;
  }
}

/** A file that has been read. */
interface Text {
  readonly file: File;
  readonly name: Name;
  readonly statements: readonly Statement[];
}

/** A module whose signature has been declared. */
interface Opened {
  readonly text: Text;
  readonly declarations: Declarations;
}

class Linker {
  private readonly symbols = [...pervasives().symbols];
  private readonly fixities = new Map<Constant, Fixity>();
  private readonly texts = new Map<string, Text>();
  private inclusions = 0;
  /** The characters of the files that were included again. */
  private reread = 0;

  constructor(
    private readonly findings: Findings,
    private readonly find: Finder,
  ) {}

  link(source: Source): Module {
    const name = source.file.replace(/^.*[\\/]|\.mod$/gis, "");
    const top = this.open(this.read(source, "module", name), undefined);
    const scope = new Scope(top.declarations);
    const clauses = new Map<Constant, Clause[]>();
    const all = this.complete(top, [name]);
    for (const clause of all) append(clauses, clause.head.predicate as Constant, clause);
    for (const [constant, fixity] of top.declarations.fixities) scope.fixities.set(constant, fixity);
    const size = this.symbols.length - pervasives().symbols.length + all.length;
    return { name, size, symbols: this.symbols, scope, fixities: this.fixities, clauses };
  }

  private read(source: Source, unit: Unit, expected: string): Text {
    const file = new File(source, this.findings);
    const { name, statements } = readUnit(source.text, unit, (span, work) => file.attempt(span, work));
    if (name && name.text !== expected) file.error(name, `this must be named ${expected}, as its file is`);
    const text = { file, name: { start: 0, end: 0, ...name, text: expected }, statements };
    this.texts.set(source.file, text);
    return text;
  }

  /** The module or the signature that a `name` in the text `from` stands for. */
  private included(name: Name, unit: Unit, from: Text, path: readonly string[]): Text | undefined {
    const fileName = `${name.text}.${unit === "sig" ? "sig" : "mod"}`;
    if (path.includes(name.text)) {
      const cycle = [...path.slice(path.indexOf(name.text)), name.text].join(" -> ");
      return void from.file.error(name, `${fileName} includes itself: ${cycle}`);
    }
    const limit = (count: number, most: number, fault: string): void => {
      if (count <= most) return;
      from.file.error(name, `${fault}: the limit is ${grouped(most)}`);
      throw new Abandoned();
    };
    limit(path.length, DEEPEST, "files are included too deeply");
    limit(++this.inclusions, MOST_INCLUSIONS, "too many files are included");
    const found = this.find(fileName, from.file.source.file);
    if (typeof found === "string") return void from.file.error(name, `cannot read ${fileName}: ${found}`);
    const known = this.texts.get(found.file);
    if (!known) return this.read(found, unit, name.text);
    this.reread += found.text.length;
    limit(this.reread, MOST_REREAD, "too many characters are in files that are included again");
    return known;
  }

  /** Adds to `found` the declarations of a text and of the signatures that it includes, each of those once. */
  private entries(
    text: Text,
    route: Entry["route"],
    path: readonly string[],
    found: Entry[],
    seen: Set<string>,
  ): Entry[] {
    for (const statement of text.statements) {
      if (statement.tag !== "include") found.push({ statement, file: text.file, route });
      if (statement.tag !== "include" || (statement.word !== "accum_sig" && statement.word !== "use_sig")) continue;
      const { word, name } = statement;
      const inner = route === "use_sig" ? route : word;
      const isNew = seen.size < seen.add(`${inner} ${name.text}`).size;
      const signature = (isNew || path.includes(name.text)) && this.included(name, "sig", text, path);
      if (signature) this.entries(signature, inner, [...path, name.text], found, seen);
    }
    return found;
  }

  private open(text: Text, outer: Declarations | undefined): Opened {
    const declarations = new Declarations(text.name.text, this.symbols, outer);
    const signature = this.included(text.name, "sig", text, []);
    // Without it, nearly every name would be an error.
    if (!signature) throw new Abandoned();
    declarations.add(this.entries(signature, "own", [text.name.text], [], new Set()), true);
    return { text, declarations };
  }

  /** The clauses of a module, after those of the modules that it includes. */
  private complete({ text, declarations }: Opened, path: readonly string[]): Clause[] {
    const included = text.statements.flatMap((statement) => {
      if (statement.tag !== "include" || (statement.word !== "accumulate" && statement.word !== "import")) return [];
      const inner = this.included(statement.name, "module", text, path);
      return inner ? [{ ...this.open(inner, declarations), word: statement.word }] : [];
    });
    declarations.add(this.entries(text, "own", [], [], new Set()), false);
    let flag: Atom | undefined;
    const borrowed = included.flatMap((inner) =>
      this.complete(inner, [...path, inner.text.name.text]).map((clause): Clause => {
        if (inner.word !== "import" || !declarations.exported.has(clause.head.predicate as Constant)) return clause;
        flag ??= this.importFlag(text);
        return { ...clause, body: [{ tag: "assumed", atom: flag }, ...clause.body] };
      }),
    );
    for (const [constant, fixity] of declarations.fixities) this.fixities.set(constant, fixity);
    const own = this.clauses(text, declarations);
    return borrowed.concat(flag ? own.map((clause) => assuming(flag as Atom, clause)) : own);
  }

  /**
   * Imported clauses serve only the bodies of the importer's. That shows only where it exports their predicate, so
   * there the bodies assume this atom, and the imported clauses ask for it.
   */
  private importFlag({ file, name }: Text): Atom {
    const position = file.position(name);
    const scheme = schemeOf(pervasives().sort("o"));
    const predicate = constantOf(this.symbols.length, `within ${name.text}`, scheme, position);
    this.symbols.push(predicate);
    return { tag: "atom", predicate, types: [], args: [], site: { locator: file.locator, span: name } };
  }

  private clauses({ file, statements }: Text, declarations: Declarations): Clause[] {
    const lexer = new Lexer(file.source.text);
    const clauses: Clause[] = [];
    const closure = (predicate: Constant): string | undefined => declarations.closures.get(predicate);
    for (const statement of statements) {
      if (statement.tag !== "clause") continue;
      file.attempt(statement.span, () => {
        lexer.seek(statement.span.start);
        const term = new TermReader(lexer, declarations).term();
        if (lexer.start < statement.span.end) throw lexer.unexpected("a full stop");
        for (const clause of file.checked(term, "clause", closure).clauses(term)) clauses.push(clause);
      });
    }
    return clauses;
  }
}

function assuming(head: Atom, clause: Clause): Clause {
  if (clause.body.length === 0) return clause;
  const goal: Goal = { tag: "and", goals: clause.body };
  return { ...clause, body: [{ tag: "implies", clauses: [{ variables: [], head, body: [] }], goal }] };
}
