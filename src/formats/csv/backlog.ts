import { hashOf } from "../../lf/names.js";
import type { Batch } from "./batch.js";
import type { Naming, Vocabulary } from "./naming.js";
import type { RowReader } from "./rows.js";

/** So many rows wait at most. */
const ROOM = 128;

/** The last rows of a batch, whose names have yet to be looked up. That is quicker for many at once. */
export class Backlog {
  /** The reader's. No row may wait while it goes on to another text. */
  private text = "";
  private codes: Uint16Array = new Uint16Array(0);
  /** The first of them, and how many they are. */
  private first = 0;
  private count = 0;
  private readonly lines = new Int32Array(ROOM);
  /** The columns of names. */
  private readonly columns: readonly Waiting[];

  constructor(
    private readonly naming: Naming,
    private readonly batch: Batch,
    vocabularies: readonly Vocabulary[],
  ) {
    const list = (): Int32Array => new Int32Array(ROOM);
    this.columns = vocabularies.flatMap((vocabulary, column) =>
      vocabulary.domain.literals ? [] : { column, vocabulary, starts: list(), ends: list(), hashes: list() },
    );
  }

  /** Takes the names of the row that the batch will get next, all of which are just as the reader's text has them. */
  add(reader: RowReader): void {
    const { columns } = this;
    const { text, codes } = reader;
    if (this.count === ROOM) this.clear();
    if (this.count === 0) this.first = this.batch.count;
    this.text = text;
    this.codes = codes;
    const at = this.count++;
    this.lines[at] = reader.line;
    for (let i = 0; i < columns.length; i++) {
      const { column, starts, ends, hashes } = columns[i];
      starts[at] = reader.start(column);
      ends[at] = reader.end(column);
      hashes[at] = hashOf(codes, starts[at], ends[at]);
    }
  }

  /** Fills in their cells. New names get their ids in order, so this comes before any other name is looked up. */
  clear(): void {
    const { columns, count, naming, text, codes, lines } = this;
    if (count === 0) return;
    const { cells, arity } = this.batch;
    for (const { vocabulary, hashes } of columns) vocabulary.texts.warm(hashes, count, vocabulary.ids);
    for (let at = 0; at < count; at++) {
      for (let i = 0; i < columns.length; i++) {
        const { column, vocabulary, starts, ends, hashes } = columns[i];
        const place = vocabulary.texts.internCodes(codes, starts[at], ends[at], hashes[at]);
        cells[(this.first + at) * arity + column] =
          place < vocabulary.count
            ? vocabulary.ids[place]
            : naming.idOfNew(vocabulary, text, starts[at], ends[at], lines[at]);
      }
    }
    this.count = 0;
  }
}

interface Waiting {
  readonly column: number;
  readonly vocabulary: Vocabulary;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly hashes: Int32Array;
}
