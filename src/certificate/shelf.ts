interface Atom<A> {
  readonly head: unknown;
  readonly args: readonly A[];
}

interface Shelf<T, A> {
  readonly items: T[];
  /** For an argument, the items by its value if that is ground, and otherwise under `undefined`. */
  readonly columns: Map<number, Map<A | undefined, T[]>>;
}

/** Items filed by their atoms, so as to pass over those that differ from a given atom in the family or a ground argument. */
export class Shelves<T, A extends Atom<A>> {
  private readonly byFamily = new Map<unknown, Shelf<T, A>>();

  /** Equal ground terms must be one object. */
  constructor(
    private readonly atomOf: (item: T) => A,
    private readonly isGround: (term: A) => boolean,
    items: Iterable<T> = [],
  ) {
    for (const item of items) this.add(item);
  }

  add(item: T): void {
    const { head } = this.atomOf(item);
    const shelf: Shelf<T, A> = this.byFamily.get(head) ?? { items: [], columns: new Map() };
    this.byFamily.set(head, shelf);
    shelf.items.push(item);
    for (const [at, column] of shelf.columns) this.file(column, at, item);
  }

  /** All the items whose atoms unify with `atom`, and perhaps others. */
  near(atom: A): readonly T[] {
    return this.fewest(atom, false);
  }

  /** All the items of whose atoms `atom` is an instance, and perhaps others. */
  above(atom: A): readonly T[] {
    return this.fewest(atom, true);
  }

  private fewest(atom: A, mustGeneralise: boolean): readonly T[] {
    const shelf = this.byFamily.get(atom.head);
    if (!shelf) return [];
    let best: (readonly T[])[] = [shelf.items, []];
    for (const [at, arg] of atom.args.entries()) {
      if (!mustGeneralise && !this.isGround(arg)) continue;
      const column = this.column(shelf, at);
      const [same, open] = [column.get(arg) ?? [], column.get(undefined) ?? []];
      if (same.length + open.length < best[0].length + best[1].length) best = [same, open];
    }
    return best[1].length === 0 ? best[0] : best[0].concat(best[1]);
  }

  private column({ items, columns }: Shelf<T, A>, at: number): Map<A | undefined, T[]> {
    let column = columns.get(at);
    if (!column) {
      column = new Map();
      columns.set(at, column);
      for (const item of items) this.file(column, at, item);
    }
    return column;
  }

  private file(column: Map<A | undefined, T[]>, at: number, item: T): void {
    const arg = this.atomOf(item).args[at];
    const key = arg && this.isGround(arg) ? arg : undefined;
    const items = column.get(key);
    if (items) items.push(item);
    else column.set(key, [item]);
  }
}
