import { Elaborator, type Step } from "../elaborate/index.js";
import { Journal, type Mark } from "../elaborate/journal.js";
import type { Constant } from "../lf/expr.js";
import { Signature } from "../lf/signature.js";
import { Pacer } from "../library/search/pacer.js";
import type { Statement } from "../syntax/ast.js";
import type { Span } from "../syntax/location.js";
import type { Diagnostic, Source } from "../syntax/source.js";
import { findingsOf } from "./findings.js";

/** The state of a development between two statements. */
interface Moment extends Mark {
  readonly diagnostics: number;
}

/** A statement that has been checked. */
export interface Entry extends Span {
  readonly statement: Statement | undefined;
  readonly failed: boolean;
  readonly isQuery: boolean;
  readonly declared: readonly Constant[];
  /** The number of constants that were declared before it. */
  readonly scope: number;
  readonly after: Moment;
}

/** A source, with its statements as far as they have been checked. */
export interface Sheet {
  source: Source;
  readonly entries: Entry[];
  readonly before: Moment;
  isDone: boolean;
}

/** Hears of a sheet that is finished, or that is taking a while; and of nothing, once all are finished. */
export type Listener = (sheet?: Sheet) => void;

const SLOW_MS = 100;

/**
 * Sources that load in order into one signature, kept checked as they change. A change takes back the statements from
 * the first that it touches, and checking goes on from there, in turns with the server's other work.
 */
export class Development {
  elaborator = new Elaborator(new Signature());
  /** Those of the sources that checking has begun. Only the last may be unfinished. */
  readonly sheets: Sheet[] = [];
  readonly diagnostics: Diagnostic[] = [];
  sources: readonly Source[] = [];
  /** How many statements have been checked in all, again or not. */
  checked = 0;
  private journal = new Journal(this.elaborator.environment);
  private controller = new AbortController();
  private isRunning = false;
  private waiting: (() => void)[] = [];

  constructor(
    private readonly listener: Listener,
    private readonly onFault: (error: unknown) => void,
  ) {}

  get signature(): Signature {
    return this.elaborator.environment.signature;
  }

  /** Starts to check what has changed, and says whether anything has. */
  update(sources: readonly Source[]): boolean {
    let same = 0;
    while (same < sources.length && isSame(sources[same], this.sources[same])) same++;
    if (same === sources.length && same === this.sources.length) return false;
    this.controller.abort();
    this.controller = new AbortController();
    this.sources = sources;
    const begun = this.sheets.length;
    const first = Math.min(same, this.sheets.at(-1)?.isDone === false ? begun - 1 : begun);
    if (first < begun) this.takeBack(first);
    void this.run(this.controller.signal);
    return true;
  }

  close(): void {
    this.controller.abort();
    this.isRunning = false;
    this.wake();
  }

  /** The sheet of a file, once it is checked past `offset`. With no file, it waits for the whole development. */
  async reach(file?: string, offset = Number.POSITIVE_INFINITY): Promise<Sheet | undefined> {
    for (;;) {
      const sheet = this.sheets.find(({ source }) => source.file === file);
      if (!this.isRunning || sheet?.isDone || (sheet?.entries.at(-1)?.end ?? -1) > offset) return sheet;
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
  }

  /** Keeps the sheets before `first`, and what still holds of that one. */
  private takeBack(first: number): void {
    const [sheet, ...later] = this.sheets.splice(first);
    const source: Source | undefined = this.sources[first];
    const kept = source?.file === sheet.source.file ? unaffected(sheet, source.text) : 0;
    const lost = [{ ...sheet, entries: sheet.entries.splice(kept) }, ...later];
    if (lost.some(({ source, entries }) => entries.some(({ start }) => source.text.startsWith("%use", start)))) {
      // It changes how text is read, which the journal does not follow.
      this.elaborator = new Elaborator(new Signature());
      this.journal = new Journal(this.elaborator.environment);
      this.sheets.length = this.diagnostics.length = 0;
      return;
    }
    const moment = sheet.entries.at(-1)?.after ?? sheet.before;
    this.journal.rewind(moment);
    this.diagnostics.length = moment.diagnostics;
    if (kept > 0) this.sheets.push(Object.assign(sheet, { source, isDone: false }));
  }

  /** Once `signal` is aborted, the state belongs to a later run, so each `await` is followed by a look at it. */
  private async run(signal: AbortSignal): Promise<void> {
    this.isRunning = true;
    try {
      const pacer = new Pacer();
      // More edits may be waiting.
      await pacer.pause();
      for (let sheet: Sheet | undefined; !signal.aborted; ) {
        sheet = this.nextSheet();
        if (!sheet) break;
        await this.check(sheet, pacer, signal);
      }
      if (!signal.aborted) this.listener();
    } catch (error) {
      if (!signal.aborted) this.onFault(error);
    }
    if (signal.aborted) return;
    this.isRunning = false;
    this.wake();
  }

  private nextSheet(): Sheet | undefined {
    const { sheets, sources } = this;
    if (sheets.at(-1)?.isDone === false) return sheets.at(-1);
    if (sheets.length === sources.length) return undefined;
    sheets.push({ source: sources[sheets.length], entries: [], before: this.now(), isDone: false });
    return sheets.at(-1);
  }

  private async check(sheet: Sheet, pacer: Pacer, signal: AbortSignal): Promise<void> {
    const { entries, source } = sheet;
    const last = entries.at(-1);
    const resume = last && { offset: last.end, hasSpoken: entries.some(({ failed }) => failed) };
    let due = Date.now() + SLOW_MS;
    const onProgress = (): void => {
      if (signal.aborted) return;
      this.wake();
      if (Date.now() < due) return;
      due = Date.now() + SLOW_MS;
      this.listener(sheet);
    };
    for (const step of this.elaborator.steps(source, { resume })) {
      const scope = (entries.at(-1)?.after ?? sheet.before).constants;
      const findings = await findingsOf(step, this.elaborator, { signal, onProgress });
      if (signal.aborted) return;
      for (const diagnostic of findings) this.diagnostics.push(diagnostic);
      entries.push(this.entryOf(step, scope));
      this.checked++;
      if (!pacer.due) continue;
      onProgress();
      await pacer.pause();
      if (signal.aborted) return;
    }
    sheet.isDone = true;
    this.listener(sheet);
    this.wake();
  }

  private entryOf({ passage: { start, end }, statement, items, failed = false }: Step, scope: number): Entry {
    const { signature } = this;
    const declared = Array.from({ length: signature.size - scope }, (_, place) => signature.constant(scope + place));
    const isQuery = items.some((item) => "question" in item);
    return { start, end, statement, failed, isQuery, declared, scope, after: this.now() };
  }

  private now(): Moment {
    return { ...this.journal.mark(), diagnostics: this.diagnostics.length };
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}

function isSame(one: Source, other: Source | undefined): boolean {
  return one.file === other?.file && one.text === other.text;
}

/**
 * How many statements of a sheet mean the same in `text`. A full stop is one only if no name follows it at once, the
 * end of a failed statement depends on what comes after it, and an error after a `%.` in a comment mentions that.
 */
function unaffected({ source, entries }: Sheet, text: string): number {
  const old = source.text;
  const mark = old.indexOf("%.");
  const most = Math.min(old.length, text.length, mark < 0 ? old.length : mark);
  let same = 0;
  while (same < most && old.charCodeAt(same) === text.charCodeAt(same)) same++;
  return entries.findLastIndex(({ end, failed }) => end < same && !failed) + 1;
}
