/** Equations between strings that are joined from texts and unknowns, which are compared by `===`. */
import { SizeError } from "../lf/limit.js";

/** A text can be split among some unknowns in exponentially many ways. This bounds the pieces tried for one equation. */
const MOST_STEPS = 5_000_000;

/** Make one with `word`: no text in it is empty, and no two are side by side. */
export type Word<Unknown> = readonly (string | Unknown)[];

type NotText = number | object;

export function word<Unknown extends NotText>(pieces: Iterable<string | Unknown>): Word<Unknown> {
  const joined: (string | Unknown)[] = [];
  for (const piece of pieces) {
    if (typeof piece === "string" && typeof joined.at(-1) === "string") joined.push(`${joined.pop()}${piece}`);
    else if (piece !== "") joined.push(piece);
  }
  return joined;
}

/** Values for unknowns. No value mentions an unknown that has one. */
export type WordSolution<Unknown> = ReadonlyMap<Unknown, Word<Unknown>>;

/**
 * Every solution of `left = right`, shortest first for the leftmost unknown, or `"waits"` if both sides still have
 * unknowns once their common ends are gone. An unknown that is not flexible stands for any string at all.
 */
export function solveWords<Unknown extends NotText>(
  left: Word<Unknown>,
  right: Word<Unknown>,
  isFlexible: (unknown: Unknown) => boolean = () => true,
): Iterable<WordSolution<Unknown>> | "waits" {
  const isOpen = (piece: string | Unknown): piece is Unknown => typeof piece !== "string" && isFlexible(piece);
  const sides = [letters(left), letters(right)];
  // Each turn reverses the sides, so the first strips their fronts and the second their backs.
  for (let turn = 0; turn < 2; turn++) {
    const [first, second] = sides.map((side) => side.reverse());
    while (first.length > 0 && first.at(-1) === second.at(-1)) for (const side of sides) side.pop();
    if (sides.every((side) => side.length > 0 && !isOpen(side[side.length - 1]))) return [];
  }
  for (const [one, other] of [sides, sides.toReversed()]) {
    if (!other.some(isOpen)) return matches(word(one), other, isOpen);
    const [only] = one;
    if (one.length === 1 && isOpen(only) && !other.includes(only)) return [new Map([[only, word(other)]])];
  }
  return "waits";
}

/** Each text cut into its code points. */
function letters<Unknown extends NotText>(pieces: Word<Unknown>): (string | Unknown)[] {
  return pieces.flatMap((piece): (string | Unknown)[] => (typeof piece === "string" ? [...piece] : [piece]));
}

/** The ways in which `pattern` spells `subject`, which is in letters and has nothing open. */
function matches<Unknown extends NotText>(
  pattern: Word<Unknown>,
  subject: readonly (string | Unknown)[],
  isOpen: (piece: string | Unknown) => piece is Unknown,
): Generator<WordSolution<Unknown>> {
  const spellings = pattern.map((piece) => letters([piece]));
  /** Where in `subject` the value of each unknown so far begins and ends. */
  const spans = new Map<string | Unknown, [start: number, end: number]>();
  let steps = 0;
  function* from(place: number, at: number): Generator<WordSolution<Unknown>> {
    if (++steps > MOST_STEPS) {
      const limit = MOST_STEPS.toLocaleString("en-US");
      throw new SizeError(`a string can be split in too many ways: the limit for one equation is ${limit} steps`);
    }
    const piece = pattern[place];
    const span = spans.get(piece);
    if (place === pattern.length) {
      if (at < subject.length) return;
      yield new Map(Array.from(spans, ([unknown, own]) => [unknown as Unknown, word(subject.slice(...own))]));
    } else if (isOpen(piece) && !span) {
      for (let end = place === pattern.length - 1 ? subject.length : at; end <= subject.length; end++) {
        spans.set(piece, [at, end]);
        yield* from(place + 1, end);
      }
      spans.delete(piece);
    } else {
      const spelling = span ? subject.slice(...span) : spellings[place];
      steps += spelling.length >> 6;
      if (spelling.every((letter, i) => letter === subject[at + i])) yield* from(place + 1, at + spelling.length);
    }
  }
  return from(0, 0);
}
