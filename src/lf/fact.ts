import { type Constant, type Expr, type Position, type Root, root } from "./expr.js";
import { withRoom } from "./growth.js";

/** A row is the place of the name, the number n of arguments, and the ids of a, c₁, …, cₙ. */
const SOURCE = 0;
const START = 1;
const END = 2;
const LINE = 3;
const COLUMN = 4;
const ARITY = 5;
const FAMILY = 6;
const ARGS = 7;

export interface FactSource {
  readonly file: string;
  readonly text: string;
  /** The shared `root(c)` for the constant `c` of an id. */
  readonly atom: (id: number) => Root;
}

/** A row as it is being read. The name runs from `start` up to `end`, and the arguments are the first `arity` of `args`. */
export class FactDraft {
  start = 0;
  end = 0;
  line = 0;
  column = 0;
  arity = 0;
  family = 0;
  readonly args: number[] = [];

  constructor(readonly source: FactSource) {}
}

/**
 * Constants `c : a c₁ … cₙ` whose arguments are undefined constants, by id. Data comes as millions of these, and search
 * needs only the ids, so each is a row of integers until more is asked of it.
 */
export class Facts {
  private readonly sources: FactSource[] = [];
  /** Where the row of each id starts in `cells`, or 0. */
  private rows: Int32Array = new Int32Array(0);
  private cells: Int32Array = new Int32Array(0);
  private used = 1;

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
    cells[row + LINE] = draft.line;
    cells[row + COLUMN] = draft.column;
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
    return { file: this.source(id).file, line: this.field(id, LINE), column: this.field(id, COLUMN) };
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

/** A row of `Facts` as a constant. */
export class Fact implements Constant {
  readonly #facts: Facts;
  #type: Expr | undefined;

  constructor(
    readonly id: number,
    facts: Facts,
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
