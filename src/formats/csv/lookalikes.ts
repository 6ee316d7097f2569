import type { Constant } from "../../lf/expr.js";
import { NameTable, type Slice } from "../../lf/names.js";
import { type Domain, isDefined, isSimple, unquote } from "./cells.js";

/** A spelling without its case, its width, the spaces around it, and a closing full stop or `.0`. */
function folded(text: string): string {
  const narrow = /[^ -~]/.test(text) ? text.normalize("NFKC") : text;
  return narrow
    .trim()
    .toLowerCase()
    .replace(/\.$|(?<=^-?\d+)\.0+$/, "");
}

/** The folded spelling, if it is another. Of two texts that look alike, at least one has such a spelling. */
function oddSpelling({ text, start, end }: Readonly<Slice>): string | undefined {
  if (isSimple(text, start, end)) return undefined;
  const cell = text.slice(start, end);
  const key = folded(cell);
  return key === cell ? undefined : key;
}

/** A number for each of some spellings: the last that it was given. */
class Holders {
  private readonly keys = new NameTable();
  private readonly values: number[] = [];

  get(text: string, start = 0, end = text.length): number {
    const place = this.values.length === 0 ? -1 : this.keys.get(text, start, end);
    return place < 0 ? -1 : this.values[place];
  }

  set(key: string, value: number): void {
    this.values[this.keys.intern(key, 0, key.length)] = value;
  }
}

/** For a family, the ids of its constants by their odd spellings, among the first `scanned` names of its signature. */
const declared = new WeakMap<Constant, { scanned: number; readonly odd: Holders }>();

function oddConstants({ signature, family, type }: Domain): Holders {
  const known = declared.get(family) ?? { scanned: 0, odd: new Holders() };
  declared.set(family, known);
  for (; known.scanned < signature.nameCount; known.scanned++) {
    const { text, start, end } = signature.nameAt(known.scanned);
    if (isSimple(text, start, end)) continue;
    const id = signature.idAt(known.scanned);
    const own = signature.typeOf(id);
    if (own.tag !== "root" || type.tag !== "root" || own.head !== type.head || isDefined(signature, id)) continue;
    const cell = unquote(text.slice(start, end));
    if (folded(cell) !== cell) known.odd.set(folded(cell), id);
  }
  return known.odd;
}

/** The distinct cells of one type in a table, in order of first occurrence. It `has` those that name no constant yet. */
export interface Fresh {
  readonly texts: NameTable;
  has(place: number): boolean;
  lineOf(place: number): number;
}

/**
 * The first of the `fresh` cells that a person may have meant as another, such as `Berlin` and `berlin.` That `other`
 * is the place of an earlier one, or the name of a constant.
 */
export function lookalike(domain: Domain, fresh: Fresh): { place: number; other: number | string } | undefined {
  const { signature } = domain;
  const { texts } = fresh;
  const [known, earlier] = [oddConstants(domain), new Holders()];
  for (let place = 0; place < texts.length; place++) {
    if (!fresh.has(place)) continue;
    const slice = texts.slice(place);
    const key = oddSpelling(slice);
    const { text, start, end } = key === undefined ? slice : { text: key, start: 0, end: key.length };
    // Single letters differ by case on purpose, as in a grammar.
    if (end - start < 2 && !/\d/.test(text.slice(start, end))) continue;
    let other = earlier.get(text, start, end);
    let id = known.get(text, start, end);
    if (key !== undefined) {
      earlier.set(key, place);
      const isFolded = folded(key) === key;
      const usual = isFolded ? texts.get(key, 0, key.length) : -1;
      if (usual > other && usual < place && fresh.has(usual)) other = usual;
      const named = isFolded ? domain.idOf(key, 0, key.length) : -1;
      if (named > id && !isDefined(signature, named)) id = named;
    }
    if (other >= 0) return { place, other };
    if (id >= 0 && domain.is(signature.typeOf(id))) return { place, other: signature.nameOf(id) };
  }
  return undefined;
}
