import { Locator } from "./location.js";
import type { Diagnostic, Source } from "./source.js";

interface Allowance {
  readonly codes: readonly string[];
  readonly from: number;
  readonly to: number;
}

/**
 * The comments `% maslov: allow CODE…` of a source. One that follows other text silences those warnings on its line,
 * and one on a line of its own silences them from there to the end of the source.
 */
export class Allowances {
  /** Found at the first warning, which most sources never have. */
  private found: readonly Allowance[] | undefined;

  constructor(private readonly source: Source) {}

  cover({ code, file, line }: Diagnostic): boolean {
    if (code === undefined || file !== this.source.file) return false;
    this.found ??= allowancesIn(this.source);
    return this.found.some(({ codes, from, to }) => from <= line && line <= to && codes.includes(code));
  }
}

function allowancesIn(source: Source): Allowance[] {
  const { text } = source;
  const locator = new Locator(source);
  return Array.from(text.matchAll(/%[% \t]maslov: *allow +(.*)/g), ({ 1: codes, index }) => {
    const { line } = locator.position(index);
    let start = index;
    while (start > 0 && " \t%".includes(text[start - 1])) start--;
    const isAlone = start === 0 || "\r\n\ufeff".includes(text[start - 1]);
    return { codes: codes.split(/[\s,]+/), from: line, to: isAlone ? Number.POSITIVE_INFINITY : line };
  });
}
