import { type Constant, type Expr, type Position, type Root, root } from "./expr.js";
import { withRoom } from "./growth.js";

/** A row is the place of the name, the number n of arguments, and the ids of a, c₁, …, cₙ. */
const SOURCE = 0;
const START = 1;
const END = 2;
const ARITY = 3;
const FAMILY = 4;
const ARGS = 5;

/** Constants that are no objects, by id. */
export interface Described {
  name(id: number): string;
  type(id: number): Expr;
  position(id: number): Position;
}

export interface FactSource {
  readonly file: string;
  readonly text: string;
  /** It is asked about offsets in ascending order. */
  readonly locate: (offset: number) => Position;
  /** The shared `root(c)` for the constant `c` of an id. */
  readonly atom: (id: number) => Root;
}

/** A row as it is being read. The name runs from `start` up to `end`, and the arguments are the first `arity` of `args`. */
export class FactDraft {
  start = 0;
  end = 0;
  arity = 0;
  family = 0;
  readonly args: number[] = [];

  constructor(readonly source: FactSource) {}
}

/**
 * Constants `c : a c₁ … cₙ` whose arguments are undefined constants, by id. Data comes as millions of these, and search
 * needs only the ids, so each is a row of integers until more is asked of it.
 */
export class Facts implements Described {
  private readonly sources: FactSource[] = [];
  /** Where the row of each id starts in `cells`, or 0. */
  private rows: Int32Array = new Int32Array(0);
  private cells: Int32Array = new Int32Array(0);
  private used = 1;
  /** The line and column of each fact whose id is below `located`. Most runs ask for none. */
  private places: Int32Array = new Int32Array(0);
  private located = 0;

  add(id: number, draft: Readonly<FactDraft>): void {
    const { sources, used: row } = this;
    const { source, args, arity } = draft;
    if (sources.at(-1) !== source) sources.push(source);
    this.used += ARGS + arity;
    this.rows = withRoom(this.rows, id + 1);
    this.rows[id] = row;
    this.cells = withRoom(this.cells, this.used);
    const { cells } = this;
    cells[row + SOURCE] = sources.length - 1;
    cells[row + START] = draft.start;
    cells[row + END] = draft.end;
    cells[row + ARITY] = arity;
    cells[row + FAMILY] = draft.family;
    for (let index = 0; index < arity; index++) cells[row + ARGS + index] = args[index];
  }

  has(id: number): boolean {
    return id < this.rows.length && this.rows[id] !== 0;
  }

  /** The id of an argument, counted from 0. */
  argument(id: number, index: number): number {
    return this.field(id, ARGS + index);
  }

  name(id: number): string {
    return this.source(id).text.slice(this.field(id, START), this.field(id, END));
  }

  position(id: number): Position {
    this.places = withRoom(this.places, 2 * id + 2);
    const { places } = this;
    for (; this.located <= id; this.located++) {
      if (!this.has(this.located)) continue;
      const { line, column } = this.source(this.located).locate(this.field(this.located, START));
      places[2 * this.located] = line;
      places[2 * this.located + 1] = column;
    }
    return { file: this.source(id).file, line: places[2 * id], column: places[2 * id + 1] };
  }

  type(id: number): Expr {
    const { atom } = this.source(id);
    const family = atom(this.field(id, FAMILY));
    const args = new Array<Expr>(this.field(id, ARITY));
    for (let index = 0; index < args.length; index++) args[index] = atom(this.argument(id, index));
    return args.length === 0 ? family : root(family.head, args);
  }

  private source(id: number): FactSource {
    return this.sources[this.field(id, SOURCE)];
  }

  private field(id: number, offset: number): number {
    return this.cells[this.rows[id] + offset];
  }
}

/** Such a constant as an object. */
export class Fact implements Constant {
  readonly #facts: Described;
  #type: Expr | undefined;

  constructor(
    readonly id: number,
    facts: Described,
  ) {
    this.#facts = facts;
  }

  get tag(): "constant" {
    return "constant";
  }

  get name(): string {
    return this.#facts.name(this.id);
  }

  get implicit(): number {
    return 0;
  }

  get type(): Expr {
    this.#type ??= this.#facts.type(this.id);
    return this.#type;
  }

  get position(): Position {
    return this.#facts.position(this.id);
  }
}
