/** Equations between strings that are joined from texts and unknowns, which are compared by `===`. */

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
    if (!other.some(isOpen)) return matches(word(one), other, isOpen, new Map());
    const [only] = one;
    if (one.length === 1 && isOpen(only) && !other.includes(only)) return [new Map([[only, word(other)]])];
  }
  return "waits";
}

/** Each text cut into its code points. */
function letters<Unknown extends NotText>(pieces: Word<Unknown>): (string | Unknown)[] {
  return pieces.flatMap((piece): (string | Unknown)[] => (typeof piece === "string" ? [...piece] : [piece]));
}

/** The ways to extend `known` so that `pattern` spells `subject`, which is in letters and has nothing open. */
function* matches<Unknown extends NotText>(
  pattern: Word<Unknown>,
  subject: readonly (string | Unknown)[],
  isOpen: (piece: string | Unknown) => piece is Unknown,
  known: WordSolution<Unknown>,
): Generator<WordSolution<Unknown>> {
  if (pattern.length === 0) {
    if (subject.length === 0) yield known;
    return;
  }
  const [first, ...rest] = pattern;
  if (isOpen(first) && !known.has(first)) {
    for (let length = rest.length === 0 ? subject.length : 0; length <= subject.length; length++) {
      yield* matches(rest, subject.slice(length), isOpen, new Map(known).set(first, word(subject.slice(0, length))));
    }
    return;
  }
  const start = letters(known.get(first as Unknown) ?? [first]);
  if (start.every((letter, at) => letter === subject[at]))
    yield* matches(rest, subject.slice(start.length), isOpen, known);
}
