/** The candidate that `word` is most likely a misspelling of; the earlier one wins a tie. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 100) return undefined;
  const folded = word.toLowerCase();
  let best: string | undefined;
  let limit = word.length < 2 ? 0 : word.length < 6 ? 1 : 2;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > limit) continue;
    const found = distance(folded, candidate.toLowerCase());
    if (found > limit) continue;
    best = candidate;
    limit = found - 1;
    if (limit < 0) break;
  }
  return best;
}

/** The end of a message: "; did you mean node?", or nothing. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  const best = closest(word, candidates);
  return best === undefined ? "" : `; did you mean ${best}?`;
}

/** The spellings that a capitalised name may have been meant to have. */
export function otherCases(name: string): string[] {
  return [name.toLowerCase(), name[0].toLowerCase() + name.slice(1), name.toUpperCase()];
}

/**
 * Whether two names of variables differ by a slip of the hand. Names that differ on purpose do so in a digit, a prime,
 * a capital, or a small letter that serves as a subscript: `E1` and `E2`, `DofM` and `DofN`, `Ly` and `Lx`.
 */
export function isSlip(one: string, other: string): boolean {
  const [shorter, longer] = one.length <= other.length ? [one, other] : [other, one];
  if (longer.length > shorter.length + 1) return false;
  if (lookOf(one) === lookOf(other)) return true;
  if (shorter.length === 1) return longer.toUpperCase() === shorter + shorter;
  let at = 0;
  while (at < shorter.length && shorter[at] === longer[at]) at++;
  const changed = longer[at] + (longer.length === shorter.length ? shorter[at] : "");
  const isInWord = /^\p{Ll}+$/u.test(changed) && [one, other].some((name) => inWord(name, at));
  return isInWord && distance(one, other) === 1;
}

function lookOf(name: string): string {
  return name.replaceAll("1", "l").replaceAll("0", "o").toLowerCase();
}

/** Whether the character at this place is one of several small letters in a row. */
function inWord(name: string, at: number): boolean {
  return /\p{Ll}{2}/u.test(name.slice(Math.max(0, at - 1), at + 2));
}

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function distance(a: string, b: string): number {
  let older: number[] = [];
  let previous: number[] = [];
  for (let j = 0; j <= b.length; j++) previous.push(j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swaps = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row.push(Math.min(previous[j] + 1, row[j - 1] + 1, replaced, swaps ? older[j - 2] + 1 : replaced));
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}
