import { type Diagnostic, warning } from "../../syntax/source.js";
import type { LongText } from "../decode.js";
import { type Dialect, type Row, RowReader } from "./rows.js";

/** The separators that are found without being named, with the words for them. */
export const SEPARATORS: ReadonlyMap<string, string> = new Map([
  [",", "comma"],
  [";", "semicolon"],
  ["\t", "tab"],
  ["|", "bar"],
]);

/** The characters that tell dialects apart. */
export const TELLING: readonly string[] = [...SEPARATORS.keys(), '"'];

const SAMPLE_ROWS = 200;

/** How odd it is to find a separator within a cell that has no quotes. */
const ODDNESS = { absent: 0, inNumber: 1, inProse: 2, inList: 2, bare: 3, glaring: 5 } as const;

function oddnessOf(cell: string, separator: string): number {
  if (!cell.includes(separator)) return ODDNESS.absent;
  const parts = cell.split(separator);
  if (separator === "\t" || parts.some((part, at) => part === "" || (at > 0 && part[0] === '"')))
    return ODDNESS.glaring;
  if (separator === "," && /^[^\p{L}\d,]*\d[\d., ']*,\d+(?:[^\p{L}\d,][^,]*)?$/u.test(cell)) return ODDNESS.inNumber;
  if (separator === ";" && /^[\d;]+$/.test(cell)) return ODDNESS.inList;
  return separator !== "|" && parts.slice(1).every((part) => part[0] === " ") ? ODDNESS.inProse : ODDNESS.bare;
}

/** What a table looks like in one dialect. */
class Reading {
  /** Whether every row has the right width, no gap and no fault. */
  fits = true;
  /** The line of the first row whose quotes are at fault. */
  faultLine: number | undefined;
  /** The line of the first cell that runs over lines, and of the first that has quotes of its own at both ends. */
  longCellLine: number | undefined;
  quotesKeptLine: number | undefined;
  readonly sample: Row[] = [];

  constructor(
    text: LongText,
    readonly dialect: Dialect,
    readonly width: number,
    header: boolean,
  ) {
    const seeksQuotes = dialect.separator === "\t" && text.includes('"');
    const { sample } = this;
    const reader = new RowReader(text.pieces(), dialect, width);
    while ((this.fits || sample.length < SAMPLE_ROWS) && reader.next()) {
      const { line, count, fault } = reader;
      // A header may leave a column without a name.
      const unnamed = header && sample.length === 0 ? width - 1 : 0;
      if (sample.length < SAMPLE_ROWS) sample.push(reader.row());
      if (fault) this.faultLine ??= line;
      if (fault || count !== width) this.fits = false;
      if (seeksQuotes && reader.breaks > 0) this.longCellLine ??= line;
      for (let at = 0; at < count; at++) {
        if (at >= unnamed && reader.isEmpty(at) && !reader.isQuoted(at)) this.fits = false;
        if (seeksQuotes && reader.initial(at) === 0x22 && /^".*"$/.test(reader.cell(at))) this.quotesKeptLine ??= line;
      }
    }
  }

  get separator(): string {
    return this.dialect.separator;
  }

  /** Whether it gives a table of several columns, even if of the wrong width. */
  get isRegular(): boolean {
    return this.sample.every(({ pieces, fault }) => pieces > 1 && pieces === this.sample[0].pieces && !fault);
  }

  /** How many rows it splits into `width` cells, or into any number but one. */
  splits(width?: number): number {
    const isSplit = ({ cells, fault }: Row): boolean =>
      !fault && cells.filter(Boolean).length > 1 && cells.length === (width ?? cells.length);
    return this.sample.filter(isSplit).length;
  }

  get splitsMost(): boolean {
    return 2 * this.splits() > this.sample.length;
  }

  /** How odd its cells are for holding the separator of `other`. */
  oddness(other: Reading): number {
    const bare = this.sample.flatMap(({ cells, quoted }) => cells.filter((_, at) => !quoted[at]));
    return bare.reduce<number>((most, cell) => Math.max(most, oddnessOf(cell, other.separator)), ODDNESS.absent);
  }

  /** By how much it is the more natural reading. */
  leadOver(other: Reading): number {
    return other.oddness(this) - this.oddness(other);
  }
}

export interface Detected {
  readonly dialect: Dialect;
  /** The text, with a blank line in place of one that names the separator. */
  readonly text: LongText;
  /** A warning for each guess that could well be wrong. */
  readonly doubts: readonly Diagnostic[];
}

/** Finds what is not `given` of the dialect of a table that should be `width` wide. */
export function detect(
  whole: LongText,
  width: number,
  given: Partial<Dialect> & { readonly header?: boolean },
): Detected {
  const { file } = whole;
  const [opening = ""] = whole.pieces();
  // Excel's way for a file to name its separator.
  const declared = /^sep=([,;\t|])(?=\n)/i.exec(opening);
  const text = declared ? skipping(whole, declared[0].length) : whole;
  const named = declared?.[1] ?? given.separator;
  const usual = named ?? (/\.(?:tsv|tab|facts)$/i.test(file) ? "\t" : ",");
  const others = named ? [] : [...SEPARATORS.keys()].filter((one) => one !== usual && text.includes(one));
  const { quoting = "double", header = false } = given;
  const mayLackQuoting = given.quoting === undefined && text.includes('"');
  if (others.length === 0 && !(usual === "\t" && mayLackQuoting)) {
    return { dialect: { separator: usual, quoting }, text, doubts: [] };
  }

  const doubts = new Map<Reading, Diagnostic>();
  const read = (separator: string): Reading => {
    const quoted = new Reading(text, { separator, quoting }, width, header);
    if (separator !== "\t" || !mayLackQuoting || !(quoted.faultLine || quoted.longCellLine)) return quoted;
    // Many programs write TSV with no quoting at all.
    const plain = new Reading(text, { separator, quoting: "none" }, width, header);
    if (!plain.fits) return quoted;
    const reading = quoted.fits ? quoted : plain;
    const line = quoted.fits ? quoted.longCellLine : plain.quotesKeptLine;
    const message = quoted.fits
      ? "a quoted cell runs over several lines here, but each line could be a row"
      : `this row keeps its quotes, since line ${quoted.faultLine ?? quoted.longCellLine} reads only with no quoting`;
    const remedy = "--quoting double or --quoting none settles it";
    if (line) doubts.set(reading, warning("quoting", { file, line, column: 1 }, `${message}; ${remedy}`));
    return reading;
  };

  const first = read(usual);
  // A name like `edge.tsv` says what the separator is; `edge.csv` does not.
  const { chosen, rival } = usual === "\t" && first.fits ? { chosen: first } : choose(first, others.map(read));
  const guess =
    rival && warning("separator", { file, line: chosen.sample[0]?.line ?? 1, column: 1 }, dilemma(chosen, rival));
  return { dialect: chosen.dialect, text, doubts: [guess, doubts.get(chosen)].filter((one) => one !== undefined) };
}

function skipping(text: LongText, length: number): LongText {
  function* pieces(): Generator<string> {
    let start = length;
    for (const piece of text.pieces()) {
      yield piece.slice(start);
      start = 0;
    }
  }
  return { ...text, pieces };
}

/** The best reading and, if it has no clear lead, its rival. If none fits, the best is the one to report errors in. */
function choose(usual: Reading, others: readonly Reading[]): { chosen: Reading; rival?: Reading } {
  const { width } = usual;
  if (usual.sample.length === 0) return { chosen: usual };
  // Any text is a table of one column, if read with a separator that it lacks.
  const readings = [usual, ...others.filter((one) => width > 1 || one.isRegular || one.splitsMost)];
  const wider = readings.find((one) => width <= 1 && one.splitsMost && one.separator !== "|");
  if (wider && !(usual.fits && usual.isRegular)) return { chosen: wider };

  const fitting = readings.filter(({ fits }) => fits);
  if (fitting.length === 0) {
    const score = (one: Reading): number => one.splits(width) * SAMPLE_ROWS + (one.splitsMost ? one.splits() : 0);
    return { chosen: readings.reduce((best, one) => (score(one) > score(best) ? one : best)) };
  }
  // A bar is common enough in cells to be the last resort.
  const chosen = fitting.reduce((best, one) => (one.separator !== "|" && one.leadOver(best) > 0 ? one : best));
  const leadNeededOver = (other: Reading): number => {
    if (!other.fits) return other === usual ? 1 : 0;
    return chosen === usual ? 1 : width > 1 ? 2 : Number.POSITIVE_INFINITY;
  };
  const differs = (other: Reading): boolean => chosen.oddness(other) + other.oddness(chosen) > ODDNESS.absent;
  const rival = readings.find(
    (one) =>
      one !== chosen && (one.fits || one.isRegular) && differs(one) && chosen.leadOver(one) < leadNeededOver(one),
  );
  return { chosen, rival };
}

function dilemma(chosen: Reading, rival: Reading): string {
  const [taken, other] = [chosen, rival].map(({ separator }) => SEPARATORS.get(separator));
  return (
    `this table was split at each ${taken}, but its separator could be the ${other}; ` +
    `--separator ${taken} or --separator ${other} settles it`
  );
}
