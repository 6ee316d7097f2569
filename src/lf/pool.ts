import type { Literal } from "./expr.js";
import { SizeError } from "./limit.js";
import { keyOf } from "./literals.js";
import { NameTable } from "./names.js";

/** An integer from `-SMALL` up to `SMALL` is its own code, and takes no room. */
export const SMALL = 2 ** 26;

const TEXT = 1;
const OTHER = 3;

/**
 * Gives each literal a *code*: a natural number below 2²⁸, the same for equal literals. An even code is a small
 * integer. A string is kept as a slice of one buffer, and is made again when it is asked for.
 */
export class Pool {
  private texts: NameTable | undefined;
  private readonly others: Literal[] = [];
  private readonly places = new Map<number | string, number>();

  codeOf(literal: Literal): number {
    if (typeof literal === "number" && literal >= -SMALL && literal < SMALL) return (literal + SMALL) << 1;
    if (typeof literal === "string") return this.codeOfText(literal, 0, literal.length);
    const key = keyOf(literal);
    let place = this.places.get(key);
    if (place === undefined) {
      place = checked(this.others.length, MOST_OTHERS, "fractions and large integers");
      this.others.push(literal);
      this.places.set(key, place);
    }
    return (place << 2) | OTHER;
  }

  /** For the string that `text` has from `start` up to `end`. */
  codeOfText(text: string, start: number, end: number): number {
    this.texts ??= new NameTable();
    return (checked(this.texts.intern(text, start, end), SMALL, "strings") << 2) | TEXT;
  }

  /** A small natural number that is no other literal's, for each that takes room. For a small integer it is -1. */
  placeOf(code: number): number {
    return (code & 1) === 0 ? -1 : code >> 1;
  }

  literal(code: number): Literal {
    if ((code & 1) === 0) return (code >> 1) - SMALL;
    return (code & 3) === TEXT ? (this.texts as NameTable).name(code >> 2) : this.others[code >> 2];
  }

  /** A pool that begins with all of these, under the same codes. */
  copy(): Pool {
    const copy = new Pool();
    for (let place = 0; place < (this.texts?.length ?? 0); place++) copy.codeOf(this.literal((place << 2) | TEXT));
    for (const literal of this.others) copy.codeOf(literal);
    return copy;
  }
}

/** A natural number of its own for the code of a string, or of a number below `SHELVED`. For any other it is -1. */
export function shelfOf(code: number): number {
  if ((code & 3) === TEXT) return 2 * (code >> 2) + 1;
  const number = (code >> 1) - SMALL;
  return (code & 1) === 0 && number >= 0 && number < SHELVED ? 2 * number : -1;
}

const SHELVED = 2 ** 16;

/** A `Map` holds no more. */
const MOST_OTHERS = 16_000_000;

function checked(place: number, most: number, what: string): number {
  if (place < most) return place;
  throw new SizeError(`there are too many distinct ${what}: the limit is ${most.toLocaleString("en-US")}`);
}
