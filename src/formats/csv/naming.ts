import { withRoom } from "../../lf/growth.js";
import { NameTable, type Slice } from "../../lf/names.js";
import type { Signature } from "../../lf/signature.js";
import { printDeclaration } from "../../syntax/print.js";
import { type Domain, isPlain, isSimple, quote } from "./cells.js";
import { checkFresh, type Warn } from "./doubts.js";

/** The distinct cells of one type, with the id of each. */
export class Vocabulary {
  readonly texts = new NameTable();
  ids: Int32Array = new Int32Array(0);
  /** How many of them have one. */
  count = 0;
  /** Its place among those of the table. */
  kind = -1;
  hasFresh = false;

  constructor(readonly domain: Domain) {}
}

/**
 * Gives each cell of one table the id of its constant. A new cell gets the id that its constant will have, but nothing
 * is declared before all rows are known to be good.
 */
export class Naming {
  /** The id of the first new constant. */
  readonly since: number;
  count = 0;
  /** Whether one is spelled like a variable. It is known once they are declared. */
  hasCapitalised = false;
  private readonly vocabularies = new Map<Domain, Vocabulary>();
  /** Those that have had a cell. */
  private readonly used: Vocabulary[] = [];
  /** For each new constant, its vocabulary, and the line that first has it. */
  private kinds: Int32Array = new Int32Array(0);
  private lines: Int32Array = new Int32Array(0);

  constructor(private readonly signature: Signature) {
    this.since = signature.size;
  }

  vocabularyOf(domain: Domain): Vocabulary {
    const vocabulary = this.vocabularies.get(domain) ?? new Vocabulary(domain);
    this.vocabularies.set(domain, vocabulary);
    return vocabulary;
  }

  idOf(vocabulary: Vocabulary, text: string, start: number, end: number, line: number): number {
    const place = vocabulary.texts.intern(text, start, end);
    return place < vocabulary.count ? vocabulary.ids[place] : this.idOfNew(vocabulary, text, start, end, line);
  }

  /** For the cell that a vocabulary's texts have just gained. */
  idOfNew(vocabulary: Vocabulary, text: string, start: number, end: number, line: number): number {
    const place = vocabulary.count++;
    if (place === 0) vocabulary.kind = this.used.push(vocabulary) - 1;
    let id = vocabulary.domain.idOf(text, start, end);
    if (id < 0) {
      id = this.since + this.count++;
      this.kinds = withRoom(this.kinds, this.count);
      this.lines = withRoom(this.lines, this.count);
      // Memory that stays 0 costs nothing.
      if (vocabulary.kind > 0) this.kinds[this.count - 1] = vocabulary.kind;
      this.lines[this.count - 1] = line;
      vocabulary.hasFresh = true;
    }
    vocabulary.ids = withRoom(vocabulary.ids, place + 1);
    vocabulary.ids[place] = id;
    return id;
  }

  /** Declares the new constants, in order of first occurrence. */
  declare(file: string, warn: Warn): void {
    const { signature, since, used, kinds, lines } = this;
    for (const { domain, texts, ids, hasFresh } of used) {
      const has = (place: number): boolean => ids[place] >= since;
      if (hasFresh) checkFresh(domain, { texts, has, lineOf: (place) => lines[ids[place] - since] }, warn);
    }
    const cursors = used.map(() => 0);
    let hasWarned = false;
    const nameAt = (number: number): Readonly<Slice> => {
      const kind = kinds[number];
      const { domain, texts, ids } = used[kind];
      while (ids[cursors[kind]] !== since + number) cursors[kind]++;
      const slice = texts.slice(cursors[kind]);
      const { text, start, end } = slice;
      if (isSimple(text, start, end) && signature.idOf(text, start, end) < 0) return slice;
      const cell = text.slice(start, end);
      const usual = isPlain(cell) ? cell : quote(cell);
      const other = signature.idOf(usual, 0, usual.length);
      const name = other < 0 ? usual : quote(cell);
      this.hasCapitalised ||= /^[A-Z]\S+$/.test(cell);
      if (other >= 0 && !hasWarned) {
        hasWarned = true;
        const taken = `${usual} : ${printDeclaration(signature.constant(other), signature)} is declared already`;
        warn("name-taken", lines[number], `${taken}, so this ${domain.name} is a new constant, written ${name}`);
      }
      return { text: name, start: 0, end: name.length };
    };
    signature.declareNames({ file, types: used.map(({ domain }) => domain.type), kinds, lines }, this.count, nameAt);
  }
}
