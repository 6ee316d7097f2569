import { type Constant, familyOf, type Position, type Primitive } from "./expr.js";
import { Fact, type FactDraft, Facts } from "./fact.js";
import { withRoom } from "./growth.js";
import { type LiteralKind, Literals, type Notation } from "./literals.js";
import { NameTable } from "./names.js";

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

/** The clauses of a family are the first `count` of `ids`. */
interface Clauses {
  ids: Int32Array;
  count: number;
  /** Those that have been asked for as constants. */
  readonly listed: Constant[];
}

const NO_IDS = new Int32Array(0);

/** The constants declared so far, in order, with what the directives said about them. It only grows. */
export class Signature {
  /** Whether it only encodes a program of another language. Its terms then have no types, and nothing has a proof. */
  isUntyped = false;
  readonly facts = new Facts();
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
  private readonly byName = new NameTable();
  private readonly byFamily = new Map<Constant, Clauses>();
  private readonly shelves: ((Constant | undefined)[] | undefined)[] = [];
  private readonly listed: Constant[] = [];

  /** For a translation: where the source of a clause stands. That is worked out only for a report. */
  locate: ((constant: Constant) => Position | undefined) | undefined;

  get size(): number {
    return this.byName.length;
  }

  /** Every constant, by id. This makes an object of each fact, which `size` and `constant` avoid. */
  get constants(): readonly Constant[] {
    const { listed } = this;
    while (listed.length < this.size) listed.push(this.constant(listed.length));
    return listed;
  }

  /** The constant of an id below `size`. */
  constant(id: number): Constant {
    const shelf = this.shelfOf(id);
    shelf[id % SHELF] ??= new Fact(id, this.facts);
    return shelf[id % SHELF] as Constant;
  }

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
    this.byName.add(name, 0, name.length);
    if (folded) this.folds.set(constant, folded);
    if (!definition) this.addClause(constant);
    return constant;
  }

  /** The same for a fact of `family`. It gives the id. */
  declareFact(draft: Readonly<FactDraft>, family: Constant): number {
    const id = this.size;
    this.facts.add(id, draft);
    this.byName.add(draft.source.text, draft.start, draft.end);
    this.addTo(family, id);
    return id;
  }

  /** Lets search use an object. Only `%clause` does this for a defined one. A built-in family has no clauses. */
  addClause(constant: Constant): void {
    const family = familyOf(constant.type);
    if (family && !family.primitive) this.addTo(family, constant.id);
  }

  private addTo(family: Constant, id: number): void {
    let clauses = this.byFamily.get(family);
    if (!clauses) {
      clauses = { ids: NO_IDS, count: 0, listed: [] };
      this.byFamily.set(family, clauses);
    }
    clauses.ids = withRoom(clauses.ids, clauses.count + 1);
    clauses.ids[clauses.count++] = id;
  }

  /**
   * Forgets the constants from the id `size` on, none of which is a row of `facts`. It is for an editor, which must
   * itself undo what directives said, and drop whatever else has seen the signature.
   */
  truncate(size: number): void {
    for (let id = size; id < this.size; id++) this.shelfOf(id)[id % SHELF] = undefined;
    this.byName.truncate(size);
    this.listed.splice(size);
    for (const clauses of this.byFamily.values()) {
      while (clauses.count > 0 && clauses.ids[clauses.count - 1] >= size) clauses.count--;
      clauses.listed.splice(clauses.count);
    }
  }

  lookup(name: string): Constant | undefined {
    const id = this.idOf(name, 0, name.length);
    return id < 0 ? undefined : this.constant(id);
  }

  /** The id of the constant that `lookup` finds for a part of `text`, or -1. */
  idOf(text: string, start: number, end: number): number {
    return this.byName.get(text, start, end);
  }

  folded(constant: Constant): Folded {
    return this.folds.get(constant) ?? constant;
  }

  /** The families that have a clause. */
  concluded(): Iterable<Constant> {
    return this.byFamily.keys();
  }

  /** The clauses of `family` that have a Π. This makes no object of a fact. */
  rulesOf(family: Constant): Constant[] {
    const rules: Constant[] = [];
    const ids = this.clauseIdsOf(family);
    for (let at = 0; at < ids.length; at++) {
      const clause = this.shelves[ids[at] >> SHELF_BITS]?.[ids[at] % SHELF];
      if (clause && !(clause instanceof Fact) && clause.type.tag === "pi") rules.push(clause);
    }
    return rules;
  }

  /** The clauses that conclude in `family`, in order of declaration. */
  clausesOf(family: Constant): readonly Constant[] {
    const clauses = this.byFamily.get(family);
    if (!clauses) return [];
    const { ids, count, listed } = clauses;
    while (listed.length < count) listed.push(this.constant(ids[listed.length]));
    return listed;
  }

  /** The same as ids, which makes no object of a fact. */
  clauseIdsOf(family: Constant): ArrayLike<number> {
    const clauses = this.byFamily.get(family);
    return clauses ? clauses.ids.subarray(0, clauses.count) : NO_IDS;
  }
}
