import type { Environment } from "./environment.js";

/** A moment between two statements. */
export interface Mark {
  readonly changes: number;
  readonly constants: number;
}

/**
 * Lets an editor take statements back. All that a statement leaves behind is its constants, and entries in the maps and
 * sets of the signature and the environment. A journal makes each of those record how to undo its changes, so that
 * loading without one pays nothing.
 */
export class Journal {
  private readonly undos: (() => void)[] = [];

  constructor(private readonly environment: Environment) {
    for (const field of [...Object.values(environment), ...Object.values(environment.signature)]) {
      if (field instanceof Map) this.followMap(field);
      else if (field instanceof Set) this.followSet(field);
    }
  }

  mark(): Mark {
    return { changes: this.undos.length, constants: this.environment.signature.size };
  }

  rewind({ changes, constants }: Mark): void {
    const { signature, atoms } = this.environment;
    for (const undo of this.undos.splice(changes).reverse()) undo();
    this.environment.forgetRestrictions();
    if (constants === signature.size) return;
    signature.truncate(constants);
    atoms.truncate(constants);
  }

  private followMap(map: Map<unknown, unknown>): void {
    const [set, remove] = [map.set.bind(map), map.delete.bind(map)];
    const note = (key: unknown): void => {
      const old = map.get(key);
      this.undos.push(map.has(key) ? () => set(key, old) : () => remove(key));
    };
    map.set = (key, value) => {
      note(key);
      return set(key, value);
    };
    this.followRemovals(map, note);
  }

  private followSet(set: Set<unknown>): void {
    const [add, remove] = [set.add.bind(set), set.delete.bind(set)];
    const note = (key: unknown): void => {
      this.undos.push(set.has(key) ? () => add(key) : () => remove(key));
    };
    set.add = (key) => {
      note(key);
      return add(key);
    };
    this.followRemovals(set, note);
  }

  private followRemovals(collection: Map<unknown, unknown> | Set<unknown>, note: (key: unknown) => void): void {
    const remove = collection.delete.bind(collection);
    collection.delete = (key: unknown) => {
      note(key);
      return remove(key);
    };
    collection.clear = () => {
      for (const key of collection.keys()) collection.delete(key);
    };
  }
}
