import { type Constant, type Expr, type Position, type Root, root } from "./expr.js";

/** A row is a line, a column, the number n of arguments, and the ids of a, c₁, …, cₙ. */
const LINE = 0;
const COLUMN = 1;
const ARITY = 2;
const FAMILY = 3;
const ARGS = 4;

const LARGEST_PAGE = 1 << 16;

/** Rows from one file. */
interface Page {
  readonly file: string;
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
  declare readonly name: string;
  declare private readonly page: Page;
  declare private readonly row: number;
  declare private built: Expr | undefined;

  constructor(id: number, name: string, page: Page, row: number) {
    this.id = id;
    this.name = name;
    this.page = page;
    this.row = row;
    this.built = undefined;
  }

  get tag(): "constant" {
    return "constant";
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

/** Lays out the facts of one file in pages, so that no row is ever copied. */
export class FactPages {
  private page: Page;
  private used = 0;

  constructor(file: string, atom: Page["atom"]) {
    this.page = { file, cells: new Int32Array(0), atom };
  }

  /** The fact `name : family c₁ … cₙ`, where the ids of the arguments are the first `arity` of `args`. */
  add(id: number, name: string, family: Constant, args: readonly number[], arity: number, position: Position): Fact {
    const size = ARGS + arity;
    if (this.used + size > this.page.cells.length) this.turn(size);
    const { page, used: row } = this;
    const { cells } = page;
    cells[row + LINE] = position.line;
    cells[row + COLUMN] = position.column;
    cells[row + ARITY] = arity;
    cells[row + FAMILY] = family.id;
    for (let index = 0; index < arity; index++) cells[row + ARGS + index] = args[index];
    this.used += size;
    return new Fact(id, name, page, row);
  }

  private turn(needed: number): void {
    const { file, cells, atom } = this.page;
    this.page = { file, cells: new Int32Array(Math.min(2 * cells.length, LARGEST_PAGE) + needed), atom };
    this.used = 0;
  }
}
