import type { Constant } from "./expr.js";
import { withRoom } from "./growth.js";

/** The clauses of one family, in order of declaration. */
export class Clauses {
  /** Those that are objects from the start, and not rows. */
  written: Constant[] = [];
  /** How many have been taken out again. While this stays the same, the others only gain at their end. */
  removed = 0;
  private cells: Int32Array = new Int32Array(0);
  private count = 0;
  /** Those that have been asked for as constants. */
  private listed: Constant[] = [];

  get ids(): Int32Array {
    return this.cells.subarray(0, this.count);
  }

  /** Adds the ids from `first` on. */
  add(first: number, count: number): void {
    this.cells = withRoom(this.cells, this.count + count);
    for (let i = 0; i < count; i++) this.cells[this.count++] = first + i;
  }

  list(constantOf: (id: number) => Constant): readonly Constant[] {
    const { listed } = this;
    while (listed.length < this.count) listed.push(constantOf(this.cells[listed.length]));
    return listed;
  }

  /** Lists that it has handed out stay as they were. */
  remove(isRemoved: (id: number) => boolean): void {
    this.cells = this.ids.filter((id) => !isRemoved(id));
    this.removed += this.count - this.cells.length;
    this.count = this.cells.length;
    this.written = this.written.filter(({ id }) => !isRemoved(id));
    this.listed = [];
  }

  /** Forgets the ids from `size` on, as if they had never been. */
  truncate(size: number): void {
    while (this.count > 0 && this.cells[this.count - 1] >= size) this.count--;
    while ((this.written.at(-1)?.id ?? -1) >= size) this.written.pop();
    this.listed.splice(this.count);
  }
}
