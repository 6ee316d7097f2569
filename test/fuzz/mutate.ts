/** A seeded source of choices (mulberry32). */
export class Dice {
  constructor(private state: number) {}

  below(bound: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
}

const TOKEN = /\s+|%?[^\s:.,()[\]{}%"]+|./gsu;
const AWKWARD = [
  ...["\0", "\r", "\t", "\n", "\\", '"', "'", "\uFEFF", "\u2028", "\u0301", "\u202E", "😀", "\x1b[2J"],
  ...["__proto__", "constructor", "0", "-1", "1.5", "1e999", "4294967296", "9".repeat(30)],
];

/** Names stand for names, numbers for numbers, and so on, so that many a mutant gets past the parser. */
function sortOf(token: string): number {
  return [/^\s/, /^\d+$/, /^[A-Z_]/, /^[a-z]/, /^%/].findIndex((pattern) => pattern.test(token));
}

function mutateOnce(text: string, words: readonly string[], dice: Dice): string {
  const tokens: string[] = text.match(TOKEN) ?? [""];
  const lines = text.split("\n");
  const at = dice.below(tokens.length);
  const run = (): string[] => tokens.slice(dice.below(tokens.length)).slice(0, 1 + dice.below(12));
  const splice = (count: number, ...inserted: string[]): string => tokens.toSpliced(at, count, ...inserted).join("");
  const alike = (): string => dice.pick(tokens.filter((token) => sortOf(token) === sortOf(tokens[at])));
  const line = dice.below(lines.length);
  return dice.pick([
    () => splice(1),
    () => splice(1 + dice.below(12)),
    () => splice(0, ...run()),
    () => splice(0, tokens[at].repeat(1 + dice.below(40)).slice(0, 200)),
    () => splice(0, ` ${dice.pick(words)} `),
    () => splice(1, dice.pick(words)),
    () => splice(1, dice.pick(words)),
    () => splice(dice.below(2), dice.pick(AWKWARD)),
    () => splice(1, alike()),
    () => splice(1, alike()),
    () => splice(1, alike()),
    () => splice(1, `(${tokens[at]} ${alike()})`),
    () => text.replaceAll(tokens[at], alike()).slice(0, 2 * text.length),
    () => tokens.slice(0, at).join(""),
    () => lines.toSpliced(line, 1).join("\n"),
    () => lines.toSpliced(line, 0, dice.pick(lines)).join("\n"),
  ])();
}

/** The bytes of a file that differs from `text` by a few edits, some of which put in one of its language's `words`. */
export function mutate(text: string, words: readonly string[], dice: Dice): Uint8Array {
  let mutant = text;
  for (let edits = dice.pick([1, 1, 1, 2, 2, 3, 6]); edits > 0; edits--) mutant = mutateOnce(mutant, words, dice);
  const bytes = Buffer.from(mutant, dice.below(40) > 0 ? "utf8" : dice.pick(["utf16le", "latin1"] as const));
  if (dice.below(20) === 0) bytes[dice.below(bytes.length)] = dice.below(256);
  return bytes;
}
