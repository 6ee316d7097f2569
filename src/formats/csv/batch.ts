import type { Constant } from "../../lf/expr.js";
import { withRoom } from "../../lf/growth.js";
import { lastUpTo, type Rows } from "../../lf/runs.js";
import type { Signature } from "../../lf/signature.js";
import type { TermRow } from "./terms.js";

/** The facts of one table, as they are gathered. */
export class Batch implements Rows {
  cells: Int32Array = new Int32Array(0);
  count = 0;
  /** A row and its line, wherever that is not the line after the last row's. */
  private jumps: Int32Array = new Int32Array(0);
  private jumped = 0;
  private lastLine = -1;
  /** The rows that `cells` cannot hold, with their numbers. */
  private others: (readonly [number, TermRow])[] = [];

  constructor(
    readonly file: string,
    readonly family: Constant,
    readonly arity: number,
  ) {}

  add(line: number, row: Int32Array | TermRow): void {
    const { arity } = this;
    const at = this.count * arity;
    this.cells = withRoom(this.cells, at + arity);
    if (row instanceof Int32Array) for (let i = 0; i < arity; i++) this.cells[at + i] = row[i];
    else this.others.push([this.count, row]);
    if (line !== this.lastLine + 1) {
      this.jumps = withRoom(this.jumps, 2 * this.jumped + 2);
      this.jumps[2 * this.jumped] = this.count;
      this.jumps[2 * this.jumped++ + 1] = line;
    }
    this.lastLine = line;
    this.count++;
  }

  lineOf(row: number): number {
    const { jumps } = this;
    const at = 2 * lastUpTo(this.jumped, (jump) => jumps[2 * jump], row);
    return jumps[at + 1] + row - jumps[at];
  }

  /** Declares them as `edge/1`, `edge/2` and so on, passing over the names that are taken. */
  declare(signature: Signature): void {
    const { family, file, count } = this;
    const stem = family.name[0] === '"' ? "row" : family.name;
    const { ids, removed } = signature.clauses(family);
    let number = ids.length + removed + 1;
    const taken = signature.numbersTaken(stem, number).reverse();
    const others = this.others.reverse();
    for (let row = 0; row < count; ) {
      while ((taken.at(-1) ?? number) < number) taken.pop();
      const free = Math.min(taken.at(-1) ?? Number.POSITIVE_INFINITY, signature.runs.nextNumber(stem, number)) - number;
      const [next = count, other] = others.at(-1) ?? [];
      if (free === 0) {
        number++;
      } else if (other && next === row) {
        const position = { file, line: this.lineOf(row++), column: 1 };
        signature.declare({ name: `${stem}/${number++}`, ...other.declaration(signature, family), position });
        others.pop();
      } else {
        const length = Math.min(free, next - row);
        signature.declareRows(this, row, length, stem, number);
        row += length;
        number += length;
      }
    }
  }
}
