import { decode, MAX_FILE_SIZE } from "../formats/decode.js";
import {
  type Declaration,
  type Includer,
  InputError,
  type LoadEvent,
  type Query,
  Theory,
  UsageError,
} from "../index.js";
import { type Skipped, skippedWarning } from "../library/source/skipped.js";
import { fileIncluder, identify, loadFacts, readSources } from "../node.js";
import type { Diagnostic, Source } from "../syntax/source.js";
import type { Flags } from "./command.js";
import { type LOAD_FLAGS, type SearchFlags, searchOptions } from "./flags.js";
import { openStandardInput } from "./input.js";
import { reportSolve } from "./results.js";
import type { Terminal } from "./terminal.js";

export type LoadFlags = SearchFlags & Partial<Flags<typeof LOAD_FLAGS>> & { readonly query?: readonly string[] };

export interface Listener {
  /** Called at each query's place in the files and then for each `--query`, unless there has been an error. */
  query?(query: Query): void | Promise<void>;
  declaration?(declaration: Declaration): void;
  /** Whether a `%solve` that succeeds is reported. */
  readonly showSolves?: boolean;
  /** Whether the kernel checks each declaration again. */
  readonly recheck?: boolean;
  /** Whether the input has been loaded before, so that what is wrong with it has been said. */
  readonly quiet?: boolean;
}

interface Table {
  readonly family: string;
  readonly path: string;
}

/** Loads what a command line names into one theory, and reports errors and warnings as they come. */
export class Loader {
  readonly theory = new Theory();
  /** How many queries it has passed on. */
  asked = 0;
  private tables: Table[];
  /** The real paths of the sources read so far. */
  private readonly seen = new Set<string>();
  private readonly included = new Set<string>();
  private readonly skipped: Skipped[] = [];
  /** Whether `--strict` has made an error of a warning. As after any error, no more queries run. */
  private refused = false;
  private quiet = false;
  /** The `no-clause` warnings that have been given. */
  private readonly said = new Set<string>();

  constructor(
    private readonly flags: LoadFlags,
    private readonly terminal: Terminal,
  ) {
    if (flags.header && flags["no-header"]) throw new UsageError("give --header or --no-header, not both");
    this.tables = (flags.facts ?? []).map(tableOf);
  }

  /** The real paths of the files read. */
  get inputs(): Set<string> {
    return new Set([
      ...this.seen,
      ...this.included,
      ...(this.flags.facts ?? []).map((flag) => identify(tableOf(flag).path)),
    ]);
  }

  /** Loads the files and the facts, and passes on every query. Says whether all the input was good. */
  async load(files: readonly (string | Source)[], listener: Listener = {}): Promise<boolean> {
    this.refused = false;
    this.quiet = listener.quiet ?? false;
    this.said.clear();
    try {
      for (const file of files) {
        for (const source of typeof file === "string" ? await this.read(file) : [file]) {
          // What follows a file with errors would only repeat them.
          if (!(await this.loadSource(source, listener))) return false;
        }
      }
    } finally {
      this.noteSkipped();
    }
    this.addFacts(true);
    const queries = (this.flags.query ?? []).map((text) => this.pose(text));
    if (this.refused) return false;
    for (const query of queries)
      if (query && !this.terminal.supervision.signal.aborted) await this.ask(query, listener);
    return !queries.includes(undefined);
  }

  async read(file: string): Promise<Source[]> {
    const { sources, warnings } =
      file === "-" ? await standardInput(this.terminal.supervision.signal) : readSources(file, this.seen);
    for (const warning of warnings) this.report(warning);
    return sources;
  }

  includerFor({ file }: Source): Includer {
    const find = fileIncluder(file, this.flags.include);
    return (name, from) => {
      const found = find(name, from);
      if (typeof found !== "string") this.included.add(identify(found.file));
      return found;
    };
  }

  private async loadSource(source: Source, listener: Listener): Promise<boolean> {
    const { terminal } = this;
    const reported = new Set<Diagnostic>();
    const onEvent = (event: LoadEvent): void | Promise<void> => {
      switch (event.kind) {
        case "declaration":
          return listener.declaration?.(event.declaration);
        case "query":
          return this.refused ? undefined : this.ask(event.query, listener);
        case "solve":
          return this.refused || this.quiet
            ? undefined
            : reportSolve(event, this.flags, terminal, listener.showSolves ?? false);
        case "skipped":
          return void this.skipped.push(event);
        case "diagnostic":
          reported.add(event.diagnostic);
          return this.report(event.diagnostic);
      }
    };
    try {
      await this.theory.load(source, {
        ...searchOptions(this.flags),
        signal: terminal.supervision.signal,
        onProgress: terminal.progress("solving"),
        recheck: listener.recheck,
        includer: this.includerFor(source),
        onEvent,
        declarationEvents: listener.declaration !== undefined,
        beforeQuery: this.tables.length > 0 ? () => this.addFacts(false) : undefined,
      });
      return !this.refused;
    } catch (error) {
      if (!(error instanceof InputError && reported.has(error.diagnostics[0]))) throw error;
      return false;
    }
  }

  private ask(query: Query, listener: Listener): void | Promise<void> {
    this.asked++;
    return listener.query?.(query);
  }

  /** For a command that has nothing to say without a query. */
  noteIfUnasked(): void {
    const { asked, terminal } = this;
    if (asked === 0 && !terminal.json) terminal.note("note: the files hold no query; ask one with --query GOAL");
  }

  private pose(text: string): Query | undefined {
    try {
      const query = this.theory.pose({ file: "--query", text });
      for (const warning of query.warnings) this.report(warning);
      return query;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const diagnostic of error.diagnostics) this.terminal.diagnostic(diagnostic);
      return undefined;
    }
  }

  /** Adds the tables whose families are declared by now or, at the `last` chance, all that are left. */
  private addFacts(last: boolean): void {
    const { header, separator, quoting } = this.flags;
    const ready = this.tables.filter(({ family }) => last || this.theory.declaration(family));
    this.tables = this.tables.filter((table) => !ready.includes(table));
    for (const { family, path } of ready) {
      for (const warning of loadFacts(this.theory, family, path, { header, separator, quoting })) {
        if (!(warning.code === "header" && this.flags["no-header"])) this.report(warning);
      }
    }
  }

  /** Reports warnings that come after loading, and says whether the work may go on. */
  warn(warnings: readonly Diagnostic[]): boolean {
    this.refused = this.quiet = false;
    this.said.clear();
    for (const warning of warnings) this.report(warning);
    return !this.refused;
  }

  private report(diagnostic: Diagnostic): void {
    if (this.quiet || this.terminal.allows(diagnostic) || this.isRepeated(diagnostic)) return;
    this.refused ||= this.terminal.strict;
    this.terminal.diagnostic(diagnostic);
  }

  /** Many queries may need the same family. */
  private isRepeated({ code, message }: Diagnostic): boolean {
    if (code !== "no-clause") return false;
    const { size } = this.said;
    return this.said.add(message).size === size;
  }

  /** It tells of what maslov does not do, and of no fault in the input, so `--strict` lets it pass. */
  private noteSkipped(): void {
    const note = skippedWarning(this.skipped.splice(0));
    if (!note || this.quiet || this.terminal.allows(note)) return;
    const { code, file, line, column, message } = note;
    if (this.terminal.json) this.terminal.event({ kind: "warning", code, file, line, column, message });
    else this.terminal.note(this.terminal.paint("dim", `note: ${message}`, 2));
  }
}

function tableOf(flag: string): Table {
  // A family may be called "=" or "==>", so the separator is the last of the first run of "=" after one character.
  const match = /^(.+?=*)=(?![>=])(.+)$/s.exec(flag);
  if (!match) throw new UsageError(`--facts takes FAMILY=FILE, but got "${flag}"`);
  return { family: match[1], path: match[2] };
}

async function standardInput(signal: AbortSignal): Promise<ReturnType<typeof readSources>> {
  const chunks: Buffer[] = [];
  let size = 0;
  const input = await openStandardInput();
  signal.addEventListener("abort", () => input.destroy(signal.reason));
  for await (const chunk of input) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_FILE_SIZE) break;
  }
  const { source, diagnostics } = decode("<stdin>", Buffer.concat(chunks));
  if (!source) throw new InputError(diagnostics);
  return { sources: [source], warnings: diagnostics };
}
