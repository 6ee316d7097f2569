import { Worker } from "node:worker_threads";
import type { CodeLens } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Development, Entry, Sheet } from "./development.js";
import type { Job, Message, Report } from "./job.js";

export const RUN = "maslov.run";

/** How long a search may overstay its timeout, in one step or in printing its answers, before its thread is ended. */
const GRACE_MS = 3000;
const TITLE_CHARACTERS = 100;
const LIMITS = { stackSizeMb: 256, maxOldGenerationSizeMb: 4096 };

/** The code lenses above queries. Each run has a thread of its own, so that no query can hold up the server. */
export class Lenses {
  /** An entry lasts until an edit at or before it, and so does what is known of its query. */
  private readonly reports = new WeakMap<Entry, Report>();
  private readonly running = new Map<Entry, () => void>();

  constructor(
    private readonly script: string,
    private readonly onChange: () => void,
  ) {}

  of({ entries }: Sheet, document: TextDocument): CodeLens[] {
    return entries
      .filter(({ isQuery }) => isQuery)
      .map((entry) => {
        const start = document.positionAt(entry.start);
        const command = { title: this.titleOf(entry), command: RUN, arguments: [document.uri, start] };
        return { range: { start, end: start }, command };
      });
  }

  /** Runs a query or, if it is running, stops it. */
  async toggle(development: Development, sheet: Sheet, entry: Entry, timeout: number): Promise<Report | undefined> {
    const stop = this.running.get(entry);
    if (stop) return void stop();
    const { file, text } = sheet.source;
    const before = development.sources.slice(0, development.sheets.indexOf(sheet));
    const ran = this.run(entry, { sources: [...before, { file, text: text.slice(0, entry.end) }], timeout });
    this.onChange();
    const report = await ran;
    this.running.delete(entry);
    this.reports.set(entry, report);
    this.onChange();
    return report;
  }

  close(): void {
    for (const stop of this.running.values()) stop();
  }

  private titleOf(entry: Entry): string {
    if (this.running.has(entry)) return "Running… (stop)";
    const summary = this.reports.get(entry)?.summary;
    if (summary === undefined) return "Run";
    return summary.length > TITLE_CHARACTERS ? `${summary.slice(0, TITLE_CHARACTERS)}…` : summary;
  }

  private run(entry: Entry, job: Job): Promise<Report> {
    return new Promise((resolve) => {
      // Its streams are kept from ours, which carry the protocol.
      const worker = new Worker(this.script, { workerData: job, resourceLimits: LIMITS, stdout: true, stderr: true });
      let timer: NodeJS.Timeout | undefined;
      const end = (report: Report): void => {
        clearTimeout(timer);
        void worker.terminate();
        resolve(report);
      };
      const fail = (reason: string): void => end({ summary: `unknown: ${reason}`, details: [], ok: false });
      this.running.set(entry, () => fail("stopped"));
      worker.on("error", (error) => fail(error.message));
      worker.on("message", (message: Message) => {
        if (message !== "searching") return end(message);
        timer = setTimeout(() => fail(`the time limit of ${job.timeout} s is reached`), job.timeout * 1000 + GRACE_MS);
      });
    });
  }
}
