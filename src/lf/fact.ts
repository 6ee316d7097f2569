import { type Constant, type Expr, type Position, type Root, root } from "./expr.js";

/** A row is the place of the name, the number n of arguments, and the ids of a, c₁, …, cₙ. */
const START = 0;
const END = 1;
const LINE = 2;
const COLUMN = 3;
const ARITY = 4;
const FAMILY = 5;
const ARGS = 6;

const LARGEST_PAGE = 1 << 16;

/** Rows from one file. */
interface Page {
  readonly file: string;
  readonly text: string;
  readonly cells: Int32Array;
  /** `root(c)` for the constant `c` of an id. */
  readonly atom: (id: number) => Root;
}

/**
 * A constant `c : a c₁ … cₙ` whose arguments are undefined constants. Data comes as millions of these, and search needs
 * only the ids, so each is a row of integers until its type is asked for.
 */
export class Fact implements Constant {
  // Declared only, since initialising each field twice is slow.
  declare readonly id: number;
  declare private readonly page: Page;
  declare private readonly row: number;
  declare private built: Expr | undefined;

  constructor(id: number, page: Page, row: number) {
    this.id = id;
    this.page = page;
    this.row = row;
    this.built = undefined;
  }

  get tag(): "constant" {
    return "constant";
  }

  get name(): string {
    return this.text.slice(this.start, this.end);
  }

  /** The text of its file, in which its name runs from `start` up to `end`. */
  get text(): string {
    return this.page.text;
  }

  get start(): number {
    return this.page.cells[this.row + START];
  }

  get end(): number {
    return this.page.cells[this.row + END];
  }

  get implicit(): number {
    return 0;
  }

  get arity(): number {
    return this.page.cells[this.row + ARITY];
  }

  /** The id of an argument, counted from 0. */
  argument(index: number): number {
    return this.page.cells[this.row + ARGS + index];
  }

  get type(): Expr {
    this.built ??= this.build();
    return this.built;
  }

  get position(): Position {
    const { file, cells } = this.page;
    return { file, line: cells[this.row + LINE], column: cells[this.row + COLUMN] };
  }

  private build(): Expr {
    const { cells, atom } = this.page;
    const family = atom(cells[this.row + FAMILY]);
    const args = new Array<Expr>(this.arity);
    for (let index = 0; index < args.length; index++) args[index] = atom(this.argument(index));
    return args.length === 0 ? family : root(family.head, args);
  }
}

/** A row as it is being read. The ids of the arguments are the first `arity` of `args`. */
export class FactDraft {
  start = 0;
  end = 0;
  line = 0;
  column = 0;
  arity = 0;
  family = 0;
  readonly args: number[] = [];
}

/** Lays out the facts of one file in pages, so that no row is ever copied. */
export class FactPages {
  private page: Page;
  private used = 0;

  constructor(file: string, text: string, atom: Page["atom"]) {
    this.page = { file, text, cells: new Int32Array(0), atom };
  }

  /** The fact that `draft` describes. */
  add(id: number, draft: Readonly<FactDraft>): Fact {
    const { args, arity } = draft;
    const size = ARGS + arity;
    if (this.used + size > this.page.cells.length) this.turn(size);
    const { page, used: row } = this;
    const { cells } = page;
    cells[row + START] = draft.start;
    cells[row + END] = draft.end;
    cells[row + LINE] = draft.line;
    cells[row + COLUMN] = draft.column;
    cells[row + ARITY] = arity;
    cells[row + FAMILY] = draft.family;
    for (let index = 0; index < arity; index++) cells[row + ARGS + index] = args[index];
    this.used += size;
    return new Fact(id, page, row);
  }

  private turn(needed: number): void {
    const { file, text, cells, atom } = this.page;
    this.page = { file, text, cells: new Int32Array(Math.min(2 * cells.length, LARGEST_PAGE) + needed), atom };
    this.used = 0;
  }
}
