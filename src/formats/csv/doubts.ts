/** What is suspect in a table that can be read. Each kind of warning is given once for a table, or for a type in it. */
import { type Constant, familyOf } from "../../lf/expr.js";
import type { WarningCode } from "../../syntax/source.js";
import { type Domain, isNumeral, quote } from "./cells.js";
import { isPlainlyHeader, looksLikeData, looksLikeHeader } from "./header.js";
import { type Fresh, lookalike } from "./lookalikes.js";
import type { Row, RowReader } from "./rows.js";

export type Warn = (code: WarningCode, line: number, message: string) => void;

const HEADER_SAMPLE = 200;
const TOTAL = /^(?:grand )?totals?:?$/i;

/** Watches the rows go by, for those that are taken for facts but are none, and for the converse. */
export class RowWatch {
  private readonly sample: Row[] = [];
  private facts = 0;
  /** The last fact, unless it is plainly no total. */
  private last: Row | undefined;
  private stray: readonly [line: number, what: string] | undefined;

  constructor(
    private readonly family: Constant,
    private readonly columns: readonly Domain[],
    private readonly header: boolean,
  ) {}

  see(reader: RowReader): void {
    const { sample, header } = this;
    if (sample.length === HEADER_SAMPLE && !this.mayBeStray(reader)) {
      this.facts++;
      this.last = undefined;
      return;
    }
    const row = reader.row();
    const [first] = sample;
    const repeats = first?.cells.every((cell, at) => cell === row.cells[at]);
    if (sample.length < HEADER_SAMPLE && !repeats) sample.push(row);
    if (header && !first) return;
    this.facts++;
    this.last = row;
    const what = header && repeats ? "the header again" : strayKind(row);
    if (what) this.stray ??= [row.line, what];
  }

  /** A quick test, on the first cell alone, that holds of all that `strayKind` and `isTotal` do. */
  private mayBeStray(reader: RowReader): boolean {
    if (this.stray) return false;
    const { text } = reader;
    const start = reader.start(0);
    const length = reader.end(0) - start;
    if (length === 0) return true;
    const initial = text.charCodeAt(start);
    const heading = this.sample[0].cells[0];
    if (this.header && (!reader.isVerbatim(0) || (length === heading.length && text.startsWith(heading, start))))
      return true;
    if (length < 2 || (initial >= 0x30 && initial <= 0x39)) return false;
    const second = text.charCodeAt(start + 1);
    if ((initial | 0x20) === 0x74 || (initial | 0x20) === 0x67)
      return (second | 0x20) >= 0x6f && TOTAL.test(reader.cell(0));
    return (initial < 0x41 || initial === 0x60) && !(second >= 0x30 && second <= 0x39);
  }

  conclude(warn: Warn): void {
    const { last } = this;
    const [first] = this.sample;
    if (this.facts === 0) warn("empty-table", 1, `this table has no rows for ${this.family.name}`);
    if (!first) return;
    const doubt = this.headerDoubt();
    if (doubt) warn("header", ...doubt);
    if (!this.header && standsApart(this.sample)) this.stray = [first.line, "a title"];
    if (last && last !== first && isTotal(last)) this.stray ??= [last.line, "a total"];
    if (this.stray) warn("stray-row", this.stray[0], `this row looks like ${this.stray[1]}, but was read as a fact`);
  }

  private headerDoubt(): [line: number, message: string] | undefined {
    const { columns, sample } = this;
    const [{ line, cells }, second] = sample;
    const rows = sample.map((row) => row.cells);
    const sorts = columns.map(({ type }) => familyOf(type)?.name ?? "");
    const names = [this.family.name, ...sorts];
    const isKnown = columns.some((domain, at) => domain.find(cells[at]) || domain.holdsTerm(cells[at]));
    if (!this.header) {
      if (isKnown || !looksLikeHeader(rows, names)) return undefined;
      return [line, "this row looks like a header, but was read as a fact; --header skips it"];
    }
    if (looksLikeData(rows, names, isKnown)) return [line, "this row looks like a fact, but was skipped as the header"];
    if (second && isPlainlyHeader(rows.slice(1), names)) {
      return [second.line, "this row looks like a second header, but was read as a fact"];
    }
    const headings = cells.map((cell) => cell.toLowerCase());
    const moved = headings.findIndex((heading, at) => heading !== sorts[at] && sorts.includes(heading));
    if (moved < 0) return undefined;
    return [line, `column ${moved + 1} is headed ${cells[moved]}, but is read by its place, as ${sorts[moved]}`];
  }
}

/** Whether a blank line follows the first cell of a single column, and not the second. */
function standsApart([first, second, third]: readonly Row[]): boolean {
  if (!third || first.cells.length !== 1 || first.cells[0].includes("\n")) return false;
  return second.line > first.line + 1 && third.line === second.line + 1;
}

function strayKind({ cells, quoted }: Row): string | undefined {
  if (!quoted[0] && /^(?:# |% |\/\/ |```)/.test(cells[0])) return "a comment or markup";
  if (cells.every((cell) => /^[-:=]{3,}$/.test(cell))) return "a ruled line";
  return cells.length > 1 && cells.every((cell) => cell === "") ? "a blank one" : undefined;
}

function isTotal({ cells: [label, ...rest] }: Row): boolean {
  return TOTAL.test(label) && rest.some(isNumeral);
}

interface Cell {
  readonly text: string;
  readonly line: number;
}

/** Warns of the cells that are about to become new constants of `domain`, but may have been meant as other terms. */
export function checkFresh(domain: Domain, fresh: Fresh, warn: Warn): void {
  const { constructors } = domain;
  const cellAt = (place: number): Cell => ({ text: fresh.texts.name(place), line: fresh.lineOf(place) });
  const alike = lookalike(domain, fresh);
  if (alike) {
    const { text, line } = cellAt(alike.place);
    const other = typeof alike.other === "number" && cellAt(alike.other);
    const like = other ? `${quote(other.text)} on line ${other.line}` : `the declared ${alike.other}`;
    warn("lookalike", line, `${quote(text)} looks like ${like}, but is another constant`);
  }
  if (constructors.length === 0) return;

  const find = (test: (text: string) => boolean): Cell | undefined => {
    for (let place = 0; place < fresh.texts.length; place++) {
      if (fresh.has(place) && test(fresh.texts.name(place))) return cellAt(place);
    }
    return undefined;
  };
  const heads = new Set(constructors.map(({ name }) => name));
  const numeral = find(isNumeral);
  const term = find((text) => heads.has(/^([^\s(]+)[\s(]/.exec(text)?.[1] ?? ""));
  const built = `${domain.name}, whose terms are built with ${[...heads].slice(0, 3).join(", ")}`;
  const remedy = `write a term in parentheses, as in (${constructors[0].name} …)`;
  if (numeral) {
    const message = `cells such as ${numeral.text} are new constants, and not the numerals of ${built}`;
    warn("numeral", numeral.line, `${message}; ${remedy}, or define the name, as in ${numeralName(numeral)} = …`);
  }
  if (term) warn("bare-term", term.line, `${quote(term.text)} is a new constant of ${built}; ${remedy}`);
}

function numeralName({ text }: Cell): string {
  return /^\d+$/.test(text) ? text : quote(text);
}
