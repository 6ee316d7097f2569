/**
 * What a table declares. A *run* is a stretch of ids whose constants are alike, and are kept side by side in arrays of
 * integers: there is no object, name or position for any one of them until it is asked for.
 */
import { type Constant, type Expr, type Position, root } from "./expr.js";
import type { Described } from "./fact.js";

/** A cell of a table: the id of a constant, or the complement `~code` of a literal's code in the signature's pool. */
export type Cell = number;

/** The rows of one table, as they were read. */
export interface Rows {
  readonly file: string;
  readonly family: Constant;
  readonly arity: number;
  /** Row `r` starts at `r * arity`. */
  readonly cells: Int32Array;
  lineOf(row: number): number;
}

/** The facts `stem/n`, `stem/n+1` and so on, for the rows from `row` on. */
export class RowRun implements Described {
  constructor(
    readonly first: number,
    readonly count: number,
    readonly rows: Rows,
    readonly row: number,
    readonly stem: string,
    readonly number: number,
    private readonly termOf: (cell: Cell) => Expr,
  ) {}

  cell(id: number, column: number): Cell {
    return this.rows.cells[(this.row + id - this.first) * this.rows.arity + column];
  }

  /** Those of `count` rows, from this one on. */
  cellsOf(id: number, count: number): Int32Array {
    const { cells, arity } = this.rows;
    const row = this.row + id - this.first;
    return cells.subarray(row * arity, (row + count) * arity);
  }

  name(id: number): string {
    return `${this.stem}/${this.number + id - this.first}`;
  }

  type(id: number): Expr {
    const args = Array.from({ length: this.rows.arity }, (_, column) => this.termOf(this.cell(id, column)));
    return root(this.rows.family, args);
  }

  position(id: number): Position {
    return { file: this.rows.file, line: this.rows.lineOf(this.row + id - this.first), column: 1 };
  }
}

/** The constants that the cells of one table bring. Each has one of a few `types`, and the line that first has it. */
export interface Newcomers {
  readonly file: string;
  readonly types: readonly Expr[];
  readonly kinds: Int32Array;
  readonly lines: Int32Array;
}

export class NameRun implements Described {
  count = 0;

  constructor(
    readonly first: number,
    private readonly newcomers: Newcomers,
    /** By the place in the run. */
    private readonly nameAt: (place: number) => string,
  ) {}

  name(id: number): string {
    return this.nameAt(id - this.first);
  }

  type(id: number): Expr {
    return this.newcomers.types[this.newcomers.kinds[id - this.first]];
  }

  position(id: number): Position {
    return { file: this.newcomers.file, line: this.newcomers.lines[id - this.first], column: 1 };
  }
}

/** The runs of a signature. */
export class Runs {
  private readonly all: (RowRun | NameRun)[] = [];
  private recent: RowRun | NameRun | undefined;
  /** By stem, in order of their numbers. */
  private readonly byStem = new Map<string, RowRun[]>();

  /** Its ids come after all the others', and none of its names is another's. */
  add(run: RowRun | NameRun): void {
    this.all.push(run);
    if (run instanceof NameRun) return;
    const runs = this.byStem.get(run.stem) ?? [];
    this.byStem.set(run.stem, runs);
    runs.splice(lastUpTo(runs.length, (at) => runs[at].number, run.number) + 1, 0, run);
  }

  of(id: number): RowRun | NameRun | undefined {
    const { all, recent } = this;
    if (all.length === 0) return undefined;
    if (recent && id >= recent.first && id < recent.first + recent.count) return recent;
    const place = lastUpTo(all.length, (at) => all[at].first, id);
    const run = all[Math.max(0, place)];
    if (id < run.first || id >= run.first + run.count) return undefined;
    this.recent = run;
    return run;
  }

  /** The id of the row whose name `text` has from `start` up to `end`, or -1. */
  idOf(text: string, start: number, end: number): number {
    const slash = this.byStem.size > 0 ? slashBeforeNumber(text, start, end) : -1;
    const runs = slash < 0 ? undefined : this.byStem.get(text.slice(start, slash));
    if (!runs) return -1;
    const number = Number(text.slice(slash + 1, end));
    const run = runs[lastUpTo(runs.length, (at) => runs[at].number, number)];
    return run && number < run.number + run.count ? run.first + number - run.number : -1;
  }

  /** The least number from `least` on that a row has with this stem. */
  nextNumber(stem: string, least: number): number {
    const runs = this.byStem.get(stem) ?? [];
    const at = lastUpTo(runs.length, (place) => runs[place].number, least);
    if (at >= 0 && least < runs[at].number + runs[at].count) return least;
    return runs[at + 1]?.number ?? Number.POSITIVE_INFINITY;
  }
}

/** Where the slash is in a name like `edge/12`, or -1 if the name is not like that. */
export function slashBeforeNumber(text: string, start: number, end: number): number {
  let at = end - 1;
  while (at > start && text.charCodeAt(at) >= 0x30 && text.charCodeAt(at) <= 0x39) at--;
  return at > start && at < end - 1 && text.charCodeAt(at) === 0x2f && text.charCodeAt(at + 1) !== 0x30 ? at : -1;
}

/** The last of `length` places whose key is at most `most`, or -1. The keys do not decrease. */
export function lastUpTo(length: number, keyAt: (place: number) => number, most: number): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) <= most) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
