import { type Constant, type Expr, isFamily, type Position, type Rational } from "../../lf/expr.js";
import { SizeError } from "../../lf/limit.js";
import { NameTable } from "../../lf/names.js";
import type { Cell } from "../../lf/runs.js";
import type { Signature } from "../../lf/signature.js";
import { grouped, plural } from "../../syntax/counts.js";
import { printDeclaration } from "../../syntax/print.js";
import { type Diagnostic, fileError, type Source, warning } from "../../syntax/source.js";
import { asLongText, type LongText } from "../decode.js";
import { Backlog } from "./backlog.js";
import { Batch } from "./batch.js";
import { type Domain, Domains, isDefined, quote, simpleDomains } from "./cells.js";
import { detect } from "./dialect.js";
import { RowWatch, type Warn } from "./doubts.js";
import { unguard } from "./guard.js";
import { Naming, type Vocabulary } from "./naming.js";
import { Numbers, smallInteger } from "./numbers.js";
import { type Dialect, RowReader } from "./rows.js";
import { RowError, TermRow } from "./terms.js";
import { ruleLookalikes } from "./variables.js";

export interface FactOptions {
  /** Whether the first row names the columns. */
  readonly header?: boolean;
  /** The character between cells. By default it is found from the text. */
  readonly separator?: string;
  /** Whether cells may stand in double quotes. By default they may, unless a TSV file reads only without. */
  readonly quoting?: Dialect["quoting"];
}

/** The file in which rows that a program holds are said to stand. */
const ROWS = "<rows>";
const MAX_ERRORS = 10;
/** Ids have to fit in the symbols of search terms, and the cells of a table in one array. */
const MAX_DECLARATIONS = 200_000_000;
const MAX_CELLS = 1_000_000_000;

/**
 * Declares each row of a CSV or TSV table as a fact of `family`, and each new cell as a constant of its column's
 * type. If any diagnostic is an error, nothing has been declared.
 */
export function addFacts(
  signature: Signature,
  family: Constant,
  source: Source | LongText,
  options: FactOptions = {},
): Diagnostic[] {
  const types = columnsOf(signature, family, source.file);
  if (!Array.isArray(types)) return [types];
  const table = new Table(signature, family, types, source.file);
  if (table.plan("pieces" in source ? source : asLongText(source), options)) table.declare();
  return table.diagnostics;
}

/** The same for rows that a program holds. Each cell is a name exactly as it stands, and a line is a row's number. */
export function addRows(
  signature: Signature,
  family: Constant,
  rows: Iterable<readonly (string | number)[]>,
): Diagnostic[] {
  const types = columnsOf(signature, family, ROWS);
  if (!Array.isArray(types)) return [types];
  const table = new Table(signature, family, types, ROWS);
  if (table.planNames(rows)) table.declare();
  return table.diagnostics;
}

/** Such rows as they would be added, without adding them. A cell that names nothing yet has an id from `size` on. */
export function readRows(
  signature: Signature,
  family: Constant,
  rows: Iterable<readonly (string | number)[]>,
): Batch | Diagnostic {
  const types = columnsOf(signature, family, ROWS);
  if (!Array.isArray(types)) return types;
  const table = new Table(signature, family, types, ROWS, false);
  return table.planNames(rows) ? table.batch : table.diagnostics[0];
}

function columnsOf(signature: Signature, family: Constant, file: string): Expr[] | Diagnostic {
  const types = isFamily(family) && !family.primitive ? simpleDomains(family.type) : undefined;
  if (types) return types;
  const message =
    `a table cannot fill ${family.name} : ${printDeclaration(family, signature)}; ` +
    (family.primitive
      ? "it is built in"
      : "it takes a type family whose indices are neither functions nor dependent on one another");
  return fileError(file, message);
}

/** Whether a cell is some text as it stands. One that starts with an apostrophe or a parenthesis may be more. */
function isAsItLooks(reader: RowReader, at: number): boolean {
  const initial = reader.initial(at);
  return initial >= 0 && initial !== 0x27 && initial !== 0x28 && reader.isVerbatim(at);
}

class Table {
  readonly diagnostics: Diagnostic[] = [];
  readonly batch: Batch;
  private readonly domains: Domains;
  private readonly naming: Naming;
  private readonly backlog: Backlog;
  private readonly columns: readonly Vocabulary[];
  private numbers = new Numbers(undefined);
  /** For each column, the other numbers than small integers that it has had. They take long to work out. */
  private readonly numerals: { readonly texts: NameTable; readonly cells: Cell[] }[] = [];
  /** The row that is being read. */
  private readonly row: Int32Array;
  private line = 0;
  /** Whether a cell can name a definition. */
  private readonly hasDefinitions: boolean;

  constructor(
    private readonly signature: Signature,
    private readonly family: Constant,
    types: readonly Expr[],
    private readonly file: string,
    unfolds = true,
  ) {
    this.domains = new Domains(signature);
    this.naming = new Naming(signature);
    this.columns = types.map((type) => this.naming.vocabularyOf(this.domains.of(type)));
    this.batch = new Batch(file, family, types.length);
    this.backlog = new Backlog(this.naming, this.batch, this.columns);
    this.row = new Int32Array(types.length);
    this.hasDefinitions = unfolds && signature.hasDefinitions;
  }

  /** Reads the rows, and says whether all are good. */
  plan(whole: LongText, options: FactOptions): boolean {
    const { family, columns, diagnostics } = this;
    const { header = false } = options;
    const { dialect, text, doubts } = detect(whole, columns.length, options);
    const domains = columns.map(({ domain }) => domain);
    const watch = new RowWatch(family, domains, header);
    const reader = new RowReader(text.pieces(), dialect, columns.length, () => this.backlog.clear());
    this.numbers = new Numbers(dialect.separator);
    for (let first = true; diagnostics.length < MAX_ERRORS && reader.next(); first = false) {
      this.line = reader.line;
      try {
        if (reader.fault || reader.count !== columns.length) this.checkShape(reader, first);
        if (!(first && header)) this.fact(reader);
        else if (reader.isEmpty(reader.count - 1)) throw new RowError("the header has no name for the last column");
        watch.see(reader);
      } catch (error) {
        if (error instanceof SizeError) return this.refuse(error.message);
        if (!(error instanceof RowError)) throw error;
        const { cells, fault } = reader.row();
        const isTitle = first && columns.length > 1 && cells.filter(Boolean).length === 1 && !fault;
        const isHeader = first && error.cell !== undefined;
        const hint = isTitle ? "; if this row is a title, remove it" : isHeader ? "; --header skips a header" : "";
        this.refuse(error.message + hint, error.cell === undefined ? undefined : reader.place(error.cell));
      }
    }
    if (diagnostics.length > 0) return false;
    this.backlog.clear();
    diagnostics.push(...doubts);
    watch.conclude(this.warn);
    return true;
  }

  planNames(rows: Iterable<readonly (string | number)[]>): boolean {
    const { columns, row, signature } = this;
    const { revision } = signature;
    try {
      for (const cells of rows) {
        this.line++;
        if (cells.length !== columns.length) throw new RowError(this.misfit(cells.length));
        for (let at = 0; at < columns.length; at++) row[at] = this.leaf(columns[at], at, String(cells[at]));
        this.keep();
      }
    } catch (error) {
      if (error instanceof RowError || error instanceof SizeError) return this.refuse(error.message);
      throw error;
    }
    // The ids of the new cells are given out already.
    return signature.revision === revision || this.refuse("the theory changed while these rows were being made");
  }

  private misfit(cells: number): string {
    return `${this.family.name} has ${plural(this.columns.length, "column")}, but this row has ${plural(cells, "cell")}`;
  }

  private checkShape(reader: RowReader, first: boolean): void {
    const { fault, count } = reader;
    if (fault) throw new RowError(`${fault}, or give --quoting none if the file has no quoting`);
    const { length } = this.columns;
    if (length === 0 && count === 1 && reader.cell(0) === "()") return;
    const remedy = count > length ? "; put a cell that holds a separator in quotes" : "";
    throw new RowError(
      this.misfit(count) + remedy + (first || length === 1 ? "; --separator names the separator" : ""),
    );
  }

  private fact(reader: RowReader): void {
    const { columns, row, backlog } = this;
    let isPlain = !this.hasDefinitions;
    for (let at = 0; at < columns.length; at++) isPlain &&= isAsItLooks(reader, at);
    if (isPlain) backlog.add(reader);
    else backlog.clear();
    let terms: TermRow | undefined;
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at];
      if (isPlain && !column.domain.literals) continue;
      if (isAsItLooks(reader, at)) {
        row[at] = this.leaf(column, at, reader.text, reader.start(at), reader.end(at));
      } else if (reader.isEmpty(at) && !reader.isQuoted(at)) {
        throw this.gap(at);
      } else if (column.domain.holdsTerm(reader.cell(at))) {
        terms ??= this.asTerms(at);
        const leafOf = (text: string, domain: Domain): Cell => this.leaf(this.naming.vocabularyOf(domain), at, text);
        terms.addTerm(reader.cell(at), column.domain, this.domains, leafOf);
        continue;
      } else {
        row[at] = this.leaf(column, at, unguard(reader.cell(at)));
      }
      terms?.addLeaf(row[at]);
    }
    this.keep(terms);
  }

  private gap(at: number): RowError {
    const { name, literals } = this.columns[at].domain;
    if (literals && literals !== "string") return new RowError(`column ${at + 1} is empty, but must have a number`, at);
    const wanted = literals ? "be a string" : `name a constant of type ${name}`;
    return new RowError(`cell ${at + 1} is empty, but must ${wanted}; the empty text is ""`);
  }

  /** The cell for a part of a text, in the column `at`. */
  private leaf(vocabulary: Vocabulary, at: number, text: string, start = 0, end = text.length): Cell {
    const { literals } = vocabulary.domain;
    if (!literals) return this.naming.idOf(vocabulary, text, start, end, this.line);
    const { pool } = this.signature;
    if (literals === "string") return ~pool.codeOfText(text, start, end);
    const integer = smallInteger(text, start, end);
    if (integer !== undefined) return ~pool.codeOf(integer);
    this.numerals[at] ??= { texts: new NameTable(), cells: [] };
    const { texts, cells } = this.numerals[at];
    const place = texts.get(text, start, end);
    if (place >= 0) return cells[place];
    const cell = ~pool.codeOf(this.number(text.slice(start, end), at, literals));
    cells[texts.intern(text, start, end)] = cell;
    return cell;
  }

  private number(cell: string, at: number, sort: string): Rational {
    const value = this.numbers.read(cell, at, sort === "integer");
    if (typeof value !== "string") return value;
    throw new RowError(`${quote(cell.length > 40 ? `${cell.slice(0, 40)}…` : cell)} in column ${at + 1} ${value}`, at);
  }

  /** The first `count` cells of the row. */
  private asTerms(count: number): TermRow {
    const terms = new TermRow();
    for (let at = 0; at < count; at++) terms.addLeaf(this.row[at]);
    return terms;
  }

  private keep(terms?: TermRow): void {
    const { row, batch, naming, signature } = this;
    if (naming.since + naming.count + batch.count >= MAX_DECLARATIONS) {
      throw new SizeError(`there are too many rows and names: the limit is ${grouped(MAX_DECLARATIONS)}`);
    }
    if (batch.count * row.length >= MAX_CELLS) {
      throw new SizeError(`this table has too many cells: the limit is ${grouped(MAX_CELLS)}`);
    }
    // A fact with no cells is a constant that a cell can name, so it is declared as any other.
    let isRow = row.length > 0;
    for (let at = 0; this.hasDefinitions && at < row.length; at++)
      isRow &&= row[at] < 0 || !isDefined(signature, row[at]);
    batch.add(this.line, terms ?? (isRow ? row : this.asTerms(row.length)));
  }

  /** Declares the new constants, and then the facts. */
  declare(): void {
    const { signature, naming } = this;
    naming.declare(this.file, this.warn);
    for (const rule of naming.hasCapitalised ? signature.written : []) {
      this.diagnostics.push(...ruleLookalikes(rule, signature, naming.since));
    }
    this.batch.declare(signature);
  }

  private readonly warn: Warn = (code, line, message) => {
    this.diagnostics.push(warning(code, { file: this.file, line, column: 1 }, message));
  };

  private refuse(message: string, place: Omit<Position, "file"> = { line: this.line, column: 1 }): false {
    this.diagnostics.push({ severity: "error", file: this.file, ...place, message });
    return false;
  }
}
