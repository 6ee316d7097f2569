import { Clauses } from "./clauses.js";
import { type Constant, type Expr, familyOf, type Position, type Primitive, root } from "./expr.js";
import { type Described, Fact, type FactDraft, Facts } from "./fact.js";
import { withRoom } from "./growth.js";
import { familiesOf, isLinear, linearForm } from "./linear.js";
import { type LiteralKind, Literals, type Notation } from "./literals.js";
import { NameTable, type Slice } from "./names.js";
import { Pool } from "./pool.js";
import { type Cell, NameRun, type Newcomers, RowRun, type Rows, Runs, slashBeforeNumber } from "./runs.js";

export type Fixity =
  | { readonly kind: "infix"; readonly associativity: "left" | "right" | "none"; readonly precedence: number }
  | { readonly kind: "prefix" | "postfix"; readonly precedence: number };

/** From `%name`: what to call free variables and bound variables of a family's types. */
export interface NamePreference {
  readonly free: string;
  readonly bound?: string;
}

/** From `%mode`: an input is ground when a goal is called, an output once it is solved, and `*` promises nothing. */
export type Mode = "+" | "-" | "*";

/** A constant's type and definition with the defined families still at the heads of their atoms. See `predicates.ts`. */
export type Folded = Pick<Constant, "type" | "definition">;

/** From `%min` or `%max`: of the facts that agree on all arguments but the one at `place`, only the best is kept. */
export interface Optimum {
  readonly kind: "min" | "max";
  /** From 0, and counting the implicit arguments. */
  readonly place: number;
}

/** Constants are kept in shelves, of which those with facts alone may never be needed. */
const SHELF_BITS = 6;
const SHELF = 1 << SHELF_BITS;

const NO_CLAUSES = new Clauses();

/** The constants declared so far, in order, with what the directives said about them. An id is never used again. */
export class Signature {
  /** Whether it only encodes a program of another language. Its terms then have no types, and nothing has a proof. */
  isUntyped = false;
  readonly facts = new Facts();
  readonly runs = new Runs();
  /** The literals in the cells of tables. */
  readonly pool = new Pool();
  /** The constants that were objects from the start: all but `facts` and `runs`. */
  written: Constant[] = [];
  /** One more than the greatest id. */
  size = 0;
  /** Whether any constant has had a definition, and whether any has had a name in quotes. */
  hasDefinitions = false;
  hasQuotedNames = false;
  readonly notations = new Map<LiteralKind, Notation>();
  readonly literals = new Literals(this.notations);
  /** What `%use` has named, such as `datalog`, with the domains that those include. */
  readonly domains = new Set<string>();
  /** The constants that it declared. Their names may since have been shadowed. */
  readonly primitives = new Map<Primitive, Constant>();
  readonly optima = new Map<Constant, Optimum>();
  readonly fixities = new Map<Constant, Fixity>();
  readonly namePreferences = new Map<Constant, NamePreference>();
  readonly tabled = new Set<Constant>();
  readonly deterministic = new Set<Constant>();
  /** One mode for each argument of a family, the implicit ones included. Its clauses may break it, with a warning. */
  readonly modes = new Map<Constant, readonly Mode[]>();
  /** The defined families that depth-first search takes for predicates of their own. */
  readonly predicates = new Set<Constant>();
  /** The definitions made by `%abbrev`, which are expanded wherever they are used. */
  readonly abbreviations = new Set<Constant>();
  private readonly folds = new Map<Constant, Folded>();
  /** For a rule written with `<-`, the places of its explicit arguments in the order of the text. */
  readonly writtenOrders = new Map<Constant, readonly number[]>();
  /** All names but those of rows, with the id for each place. Before the first row, that is the place itself. */
  private readonly byName = new NameTable();
  private named: Int32Array = new Int32Array(0);
  private firstRow = 2 ** 30;
  /** The numbers of those like `edge/12` among the first `scanned`, by stem. */
  private readonly numbered = new Map<string, { scanned: number; readonly numbers: number[] }>();
  private readonly byFamily = new Map<Constant, Clauses>();
  private readonly shelves: ((Constant | undefined)[] | undefined)[] = [];
  private listed: Constant[] = [];
  private listedUpTo = 0;
  /** A bit for each id. */
  private removals: Int32Array = new Int32Array(0);
  /** How many facts have been removed. */
  removed = 0;

  /** For a translation: where the source of a clause stands. That is worked out only for a report. */
  locate: ((constant: Constant) => Position | undefined) | undefined;

  /** It grows with each declaration and each removal. */
  get revision(): number {
    return this.size + this.removed;
  }

  /** Every constant that has not been removed. This makes an object of each fact, which `size` and `constant` avoid. */
  get constants(): readonly Constant[] {
    for (; this.listedUpTo < this.size; this.listedUpTo++) {
      if (this.has(this.listedUpTo)) this.listed.push(this.constant(this.listedUpTo));
    }
    return this.listed;
  }

  /** Whether a number is the id of a constant that has not been removed. */
  has(id: number): boolean {
    if (!Number.isInteger(id) || id < 0 || id >= this.size) return false;
    return id >> 5 >= this.removals.length || (this.removals[id >> 5] & (1 << id)) === 0;
  }

  /** The constant of an id below `size`. */
  constant(id: number): Constant {
    const shelf = this.shelfOf(id);
    shelf[id % SHELF] ??= new Fact(id, this.describing(id) as Described);
    return shelf[id % SHELF] as Constant;
  }

  /** Whether there is an object for this id. Nothing can mention a constant but by its object, or in a row. */
  isObject(id: number): boolean {
    return this.shelves[id >> SHELF_BITS]?.[id % SHELF] !== undefined;
  }

  /** Nothing, if the constant is `written`. */
  describing(id: number): Described | undefined {
    return this.facts.has(id) ? this.facts : this.runs.of(id);
  }

  nameOf(id: number): string {
    return this.describing(id)?.name(id) ?? this.constant(id).name;
  }

  typeOf(id: number): Expr {
    return this.describing(id)?.type(id) ?? this.constant(id).type;
  }

  readonly termOf = (cell: Cell): Expr =>
    cell < 0 ? this.literals.term(this.pool.literal(~cell)) : root(this.constant(cell));

  private shelfOf(id: number): (Constant | undefined)[] {
    const { shelves } = this;
    const index = id >> SHELF_BITS;
    while (shelves.length <= index) shelves.push(undefined);
    shelves[index] ??= new Array(SHELF);
    return shelves[index];
  }

  /** Adds a constant, which shadows any earlier one of its name. An undefined object is a clause of its family. */
  declare(declaration: Omit<Constant, "tag" | "id"> & { readonly folded?: Folded }): Constant {
    const { name, type, implicit, definition, position, primitive, folded } = declaration;
    const constant: Constant = {
      tag: "constant",
      id: this.size,
      name,
      type,
      implicit,
      definition,
      position,
      primitive,
    };
    if (primitive) this.primitives.set(primitive, constant);
    this.shelfOf(constant.id)[constant.id % SHELF] = constant;
    this.written.push(constant);
    this.name(name, 0, name.length);
    if (folded) this.folds.set(constant, folded);
    if (definition) this.hasDefinitions = true;
    else this.addClause(constant);
    return constant;
  }

  /** The same for a fact of `family`. It gives the id. */
  declareFact(draft: Readonly<FactDraft>, family: Constant): number {
    const id = this.size;
    this.facts.add(id, draft);
    this.name(draft.source.text, draft.start, draft.end);
    this.clausesFor(family).add(id, 1);
    return id;
  }

  /** The same for `count` constants of a table. `nameAt` may look up those before the one that it names. */
  declareNames(newcomers: Newcomers, count: number, nameAt: (place: number) => Readonly<Slice>): void {
    if (count === 0) return;
    const { byName } = this;
    const { length } = byName;
    const run = new NameRun(this.size, newcomers, (place) => byName.name(length + place));
    const lists = newcomers.types.map((type) => familyOf(type) as Constant);
    const clauses: Clauses[] = [];
    this.runs.add(run);
    for (; run.count < count; run.count++) {
      const { text, start, end } = nameAt(run.count);
      const kind = newcomers.kinds[run.count];
      this.name(text, start, end);
      clauses[kind] ??= this.clausesFor(lists[kind]);
      clauses[kind].add(this.size - 1, 1);
    }
  }

  /** The same for `count` facts of a table, from `row` on. No constant may have any of their names. */
  declareRows(rows: Rows, row: number, count: number, stem: string, number: number): void {
    this.firstRow = Math.min(this.firstRow, this.size);
    this.runs.add(new RowRun(this.size, count, rows, row, stem, number, this.termOf));
    this.clausesFor(rows.family).add(this.size, count);
    this.size += count;
  }

  /** The numbers from `least` on that make a name `stem/n` of a constant that is no row, in order. */
  numbersTaken(stem: string, least: number): number[] {
    const known = this.numbered.get(stem) ?? { scanned: 0, numbers: [] };
    this.numbered.set(stem, known);
    for (; known.scanned < this.byName.length; known.scanned++) {
      const { text, start, end } = this.byName.slice(known.scanned);
      const slash = start + stem.length;
      if (text[slash] === "/" && slashBeforeNumber(text, start, end) === slash && text.startsWith(stem, start)) {
        known.numbers.push(Number(text.slice(slash + 1, end)));
      }
    }
    return known.numbers.filter((number) => number >= least).sort((a, b) => a - b);
  }

  /** Gives the next id a name. */
  private name(text: string, start: number, end: number): void {
    this.byName.add(text, start, end);
    this.hasQuotedNames ||= text.charCodeAt(start) === 0x22;
    const id = this.size++;
    if (id < this.firstRow) return;
    this.named = withRoom(this.named, this.byName.length);
    this.named[this.byName.length - 1] = id;
  }

  /** Lets search use an object. Only `%clause` does this for a defined one. A built-in family has no clauses. */
  addClause(constant: Constant): void {
    const family = familyOf(constant.type);
    if (!family || (family.primitive && (!linearForm(family) || constant.primitive))) return;
    for (const concluded of family.primitive ? familiesOf(constant.type) : [family]) {
      const clauses = this.clausesFor(concluded);
      clauses.add(constant.id, 1);
      clauses.written.push(constant);
    }
  }

  private clausesFor(family: Constant): Clauses {
    let clauses = this.byFamily.get(family);
    if (!clauses) {
      clauses = new Clauses();
      this.byFamily.set(family, clauses);
    }
    return clauses;
  }

  /** Takes out some clauses of `family`, which nothing else may mention. Their ids stay, and name nothing. */
  remove(family: Constant, ids: readonly number[]): void {
    if (ids.length === 0) return;
    this.removals = withRoom(this.removals, (this.size >> 5) + 1);
    for (const id of ids) this.removals[id >> 5] |= 1 << id;
    this.removed += ids.length;
    this.clausesFor(family).remove((id) => !this.has(id));
    if (ids.some((id) => !this.describing(id))) this.written = this.written.filter(({ id }) => this.has(id));
    this.listed = [];
    this.listedUpTo = 0;
  }

  /**
   * Forgets the constants from the id `size` on, if all constants are `written`. It is for an editor, which must
   * itself undo what directives said, and drop whatever else has seen the signature.
   */
  truncate(size: number): void {
    for (let id = size; id < this.size; id++) this.shelfOf(id)[id % SHELF] = undefined;
    this.byName.truncate(size);
    this.numbered.clear();
    this.size = size;
    this.written.splice(size);
    this.listed.splice(size);
    this.listedUpTo = this.listed.length;
    for (const clauses of this.byFamily.values()) clauses.truncate(size);
  }

  lookup(name: string): Constant | undefined {
    const id = this.idOf(name, 0, name.length);
    return id < 0 ? undefined : this.constant(id);
  }

  /** The id of the constant that `lookup` finds for a part of `text`, or -1. */
  idOf(text: string, start: number, end: number): number {
    let place = this.byName.get(text, start, end);
    while (this.removed > 0 && place >= 0 && !this.has(this.idAt(place))) place = this.byName.before(place);
    // A row takes no name that is in use, so it shadows nothing.
    if (place >= 0) return this.idAt(place);
    const row = this.runs.idOf(text, start, end);
    return row >= 0 && this.has(row) ? row : -1;
  }

  /** The id of the latest constant of this name that `fits`, even if it is shadowed, or -1. It is no row of a table. */
  latest(name: string, fits: (id: number) => boolean): number {
    for (let place = this.byName.get(name, 0, name.length); place >= 0; place = this.byName.before(place)) {
      if (this.has(this.idAt(place)) && fits(this.idAt(place))) return this.idAt(place);
    }
    return -1;
  }

  /** How many constants are no rows of a table, and the id and the name of each. */
  get nameCount(): number {
    return this.byName.length;
  }

  idAt(place: number): number {
    return place < this.firstRow ? place : this.named[place];
  }

  nameAt(place: number): Readonly<Slice> {
    return this.byName.slice(place);
  }

  folded(constant: Constant): Folded {
    return this.folds.get(constant) ?? constant;
  }

  /** The families that have a clause. */
  concluded(): Iterable<Constant> {
    return this.byFamily.keys();
  }

  /** The clauses of `family` that have a Π or a linear connective. This makes no object of a fact. */
  rulesOf(family: Constant): Constant[] {
    return this.clauses(family).written.filter(({ type }) => type.tag === "pi" || isLinear(type));
  }

  /** The clauses that conclude in `family`, in order of declaration. */
  clausesOf(family: Constant): readonly Constant[] {
    return this.clauses(family).list((id) => this.constant(id));
  }

  /** The same as ids, which makes no object of a fact. */
  clauseIdsOf(family: Constant): ArrayLike<number> {
    return this.clauses(family).ids;
  }

  clauses(family: Constant): Readonly<Pick<Clauses, "ids" | "written" | "removed" | "list">> {
    return this.byFamily.get(family) ?? NO_CLAUSES;
  }
}
