import { dropRepeats } from "../indexing/repeats.js";
import { Table } from "../indexing/table.js";
import { arity, type Constant } from "../src/lf/expr.js";
import { type Cell, RowRun, type Rows } from "../src/lf/runs.js";
import type { Signature } from "../src/lf/signature.js";
import { constantSym, Eraser } from "../src/terms/erase.js";
import { grown } from "../src/terms/ints.js";
import { literalTerm } from "../src/terms/literals.js";
import { hasOperation } from "../src/terms/operators.js";
import { CONSTANT, type Sym, sym } from "../src/terms/symbol.js";
import { type Term, type Terms, VARIABLES } from "../src/terms/terms.js";
import { LARGE_BATCH } from "../src/terms/thresholds.js";

/** The distinct ground unit clauses of a family, kept as rows because there may be millions. They only grow. */
export class Units {
  /** Searches read it and add to its indexes, but only `add` gives it a row. */
  readonly table: Table;
  private constants: Int32Array = new Int32Array(4);

  constructor(
    terms: Terms,
    readonly family: Sym,
    readonly arity: number,
  ) {
    this.table = new Table(terms, arity, false);
  }

  get count(): number {
    return this.table.count;
  }

  /** Adds the row in `table.row`, which `constant` proves, unless it is there. */
  add(constant: Sym): void {
    if (this.table.has()) return;
    const row = this.table.add();
    if (row === this.constants.length) this.constants = grown(this.constants, 0);
    this.constants[row] = constant;
  }

  /** The same for its first rows, which it takes over. Most large tables are never asked whether they have a row. */
  fill(terms: Terms, cells: Int32Array, constants: Int32Array, count: number): void {
    this.table.adopt(cells, dropRepeats(cells, constants, count, new Table(terms, this.arity, false)));
    this.constants = constants;
  }

  proofOf(row: number): Sym {
    return this.constants[row] as Sym;
  }

  atom(terms: Terms, row: number): Term {
    for (let i = 0; i < this.arity; i++) terms.push(this.table.cells[row * this.arity + i] as Term);
    return terms.build(this.family, this.arity);
  }

  /** Whether `test` holds of a row's atom. It is spared most of those that are no instance of `pattern`. */
  some(terms: Terms, pattern: Term, test: (atom: Term) => boolean): boolean {
    const { table, arity } = this;
    const args = terms.args(pattern);
    const firsts = args.map((arg) => args.indexOf(arg));
    const fits = (row: number): boolean => {
      for (let i = 0; i < arity; i++) {
        const cell = table.cells[row * arity + i] as Term;
        if (cell !== table.cells[row * arity + firsts[i]]) return false;
        if (terms.isRigid(args[i]) && terms.head(args[i]) !== terms.head(cell)) return false;
      }
      return test(this.atom(terms, row));
    };
    const hasKey = args.some((arg) => !terms.has(arg, VARIABLES));
    // One pass costs less than an index, but many do not.
    if (hasKey && table.scanned > 2 * table.count) {
      const rows: number[] = [];
      table.candidates(terms, pattern, table.count, rows);
      return rows.some(fits);
    }
    let row = 0;
    while (row < table.count && !fits(row)) row++;
    if (hasKey) table.scanned += row;
    return row < table.count;
  }
}

/** The rows of a run are read so many at a time. */
const BLOCK = 1024;

/** The clauses of a family. */
export interface Definition {
  readonly units: Units;
  /** All the others. */
  readonly rules: readonly Constant[];
}

interface Read extends Definition {
  readonly rules: Constant[];
  /** How many of the family's clauses these are. */
  clauses: number;
  /** How many had been removed before they were read. */
  readonly removed: number;
}

/**
 * The clauses of a signature, with the ground ones in tables. It reads each once, however the signature grows. After a
 * removal the family gets a new table, so that the old one stays right for the searches that have it.
 */
export class Database {
  private readonly families = new Map<Constant, Read>();
  /** The term for each literal of the signature's pool that has been needed. */
  private literals: Int32Array = new Int32Array(0);
  /** The words that its tables have added to the terms. */
  words = 0;

  constructor(
    readonly terms: Terms,
    readonly signature: Signature,
  ) {}

  definitionOf(family: Constant): Definition {
    const { signature, terms } = this;
    const { ids, removed } = signature.clauses(family);
    let read = this.families.get(family);
    if (read?.removed !== removed) {
      read = { units: new Units(terms, constantSym(family), arity(family.type)), rules: [], clauses: 0, removed };
      this.families.set(family, read);
    }
    const { units, rules } = read;
    const { size } = terms;
    const eraser = new Eraser(terms);
    if (read.clauses === 0 && ids.length >= LARGE_BATCH && units.arity > 1) this.fill(read, ids, eraser);
    for (; read.clauses < ids.length; read.clauses++) {
      const id = ids[read.clauses];
      if (this.readRow(id, units.table.row, eraser)) units.add(sym(CONSTANT, id));
      else rules.push(signature.constant(id));
    }
    this.words += terms.size - size;
    return read;
  }

  /** Reads the first clauses of a family all at once. */
  private fill(read: Read, ids: Int32Array, eraser: Eraser): void {
    const { signature } = this;
    const { units, rules } = read;
    const { arity } = units;
    const { row } = units.table;
    const [cells, constants] = [new Int32Array(arity * ids.length), new Int32Array(ids.length)];
    let count = 0;
    while (read.clauses < ids.length) {
      const id = ids[read.clauses];
      const run = signature.runs.of(id);
      let taken = 1;
      if (run instanceof RowRun) {
        const most = Math.min(BLOCK, run.first + run.count - id);
        while (taken < most && ids[read.clauses + taken] === id + taken) taken++;
        this.translate(run.cellsOf(id, taken), cells, count * arity);
        for (let i = 0; i < taken; i++) constants[count++] = sym(CONSTANT, id + i);
      } else if (this.readRow(id, row, eraser)) {
        for (let i = 0; i < arity; i++) cells[count * arity + i] = row[i];
        constants[count++] = sym(CONSTANT, id);
      } else {
        rules.push(signature.constant(id));
      }
      read.clauses += taken;
    }
    units.fill(this.terms, cells, constants, count);
  }

  private translate(cells: Int32Array, into: Int32Array, start: number): void {
    for (let i = 0; i < cells.length; i++) into[start + i] = this.termOf(cells[i]);
  }

  /** The ids of the ground unit clauses that state one of the first `count` rows. A cell may be a definition, or no id yet. */
  clausesStating({ family, arity, cells }: Rows, count: number): number[] {
    const { signature, terms } = this;
    const eraser = new Eraser(terms);
    const wanted = new Table(terms, arity, false);
    for (let row = 0; row < count; row++) {
      const own = cells.subarray(row * arity, (row + 1) * arity);
      if (own.some((cell) => cell >= signature.size)) continue;
      for (const [i, cell] of own.entries()) {
        const definition = cell >= 0 && signature.isObject(cell) && signature.constant(cell).definition;
        wanted.row[i] = definition ? eraser.erase(definition) : this.termOf(cell);
      }
      if (!wanted.has()) wanted.add();
    }
    const found: number[] = [];
    const { ids } = signature.clauses(family);
    for (let at = 0; wanted.count > 0 && at < ids.length; at++) {
      if (this.readRow(ids[at], wanted.row, eraser) && wanted.has()) found.push(ids[at]);
    }
    return found;
  }

  /** Says whether a clause is a ground unit, and if so puts its arguments in `row`. */
  private readRow(id: number, row: Int32Array, eraser: Eraser): boolean {
    const { facts, runs } = this.signature;
    const run = runs.of(id);
    if (run instanceof RowRun) {
      for (let i = 0; i < row.length; i++) row[i] = this.termOf(run.cell(id, i));
    } else if (facts.has(id)) {
      for (let i = 0; i < row.length; i++) row[i] = this.termOf(facts.argument(id, i));
    } else {
      const type = this.signature.typeOf(id);
      if (type.tag !== "root") return false;
      for (let i = 0; i < row.length; i++) row[i] = eraser.erase(type.args[i]);
      // What has no value, such as `1 / 0`, is left to a rule.
      return this.signature.domains.size === 0 || !row.some((cell) => hasOperation(this.terms, cell as Term));
    }
    return true;
  }

  private termOf(cell: Cell): Term {
    const { terms } = this;
    if (cell >= 0) return terms.build(sym(CONSTANT, cell), 0);
    const { pool } = this.signature;
    const place = pool.placeOf(~cell);
    if (place < 0) return literalTerm(terms, pool.literal(~cell));
    if (place >= this.literals.length) this.literals = grown(this.literals, place + 1);
    this.literals[place] ||= literalTerm(terms, pool.literal(~cell));
    return this.literals[place] as Term;
  }
}
