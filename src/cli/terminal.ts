import { fstatSync } from "node:fs";
import type { Diagnostic, Progress } from "../index.js";
import { plural } from "../syntax/counts.js";
import { EXIT, type ExitCode, worse } from "./exit.js";
import { Output } from "./output.js";
import type { Supervision } from "./supervision.js";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;
export type Style = keyof typeof STYLES;

const QUIET_MS = 1000;
const REDRAW_MS = 200;
const ERASE_LINE = "\r\x1b[K";

/** Loads `node:tty`, which is slow to load, only if the descriptor could be a terminal. */
export function isTerminal(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice() && process.getBuiltinModule("node:tty").isatty(descriptor);
  } catch {
    return false;
  }
}

/** Everything that a command says: results on standard output, as text or events, and the rest on standard error. */
export class Terminal {
  readonly out = new Output(1, "standard output");
  private readonly err = new Output(2, "standard error");
  private readonly interactive = [1, 2].map((fd) => isTerminal(fd) && process.env.TERM !== "dumb");
  private progressShown = false;
  private isMidLine = false;
  private closing: string | undefined;
  exitCode: ExitCode = EXIT.ok;
  /** Whether warnings are reported as errors. */
  strict = false;
  /** The codes of the warnings that are not reported at all. */
  allowed: readonly string[] = [];

  constructor(
    readonly supervision: Supervision,
    readonly json: boolean,
  ) {
    if (json) supervision.useJson();
  }

  /** Records a reason to exit with `code`, unless there is a weightier one. */
  fail(code: ExitCode): void {
    this.exitCode = worse(this.exitCode, code);
  }

  paint(style: Style, text: string, descriptor: 1 | 2 = 1): string {
    return this.interactive[descriptor - 1] && !process.env.NO_COLOR ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  line(text = ""): void {
    this.clearProgress();
    this.out.write(`${this.isMidLine ? "\n" : ""}${text}\n`);
    this.isMidLine = false;
  }

  /** What a program prints, to standard error if it is to stand `aside`. */
  output(text: string, aside: boolean): void {
    this.clearProgress();
    if (this.json) this.event({ kind: "output", text });
    else if (aside) {
      this.err.write(text);
      this.err.flush();
    } else {
      this.out.write(text);
      if (text !== "") this.isMidLine = !text.endsWith("\n");
    }
  }

  /** Prints `opening`, unless that is done already, and leaves `closing` for `close` to print. */
  enclose(opening: string, closing: string): void {
    if (this.closing === undefined) this.line(opening);
    this.closing = closing;
  }

  close(): void {
    const { closing } = this;
    this.closing = undefined;
    if (closing !== undefined) this.line(closing);
  }

  event(event: { readonly kind: string } & Record<string, unknown>): void {
    this.line(JSON.stringify(event));
  }

  /** A line for standard error, after whatever standard output has pending. */
  note(text: string): void {
    this.flush();
    this.err.write(`${text}\n`);
    this.err.flush();
  }

  allows({ code }: Pick<Diagnostic, "code">): boolean {
    return code !== undefined && this.allowed.includes(code);
  }

  diagnostic(diagnostic: Diagnostic): void {
    if (this.allows(diagnostic)) return;
    const { code, file, line, column, message, excerpt } = diagnostic;
    const severity = this.strict ? "error" : diagnostic.severity;
    if (severity === "error") this.fail(EXIT.input);
    const label = this.paint(severity === "error" ? "red" : "yellow", `${severity}:`, 2);
    const place = this.paint("bold", `${file}:${line}:${column}:`, 2);
    const tag = code ? this.paint("dim", ` [${code}]`, 2) : "";
    if (this.json) this.event({ kind: severity, code, file, line, column, message });
    else this.note(`${place} ${label} ${message}${tag}${excerpt ? `\n${excerpt}` : ""}`);
  }

  /** An error that has no position. */
  error(message: string, code: ExitCode): void {
    this.fail(code);
    if (this.json) this.event({ kind: "error", message });
    else this.note(`maslov: ${this.paint("red", "error:", 2)} ${message}`);
  }

  /** A progress callback for one search. It also lets out the answers that wait in the buffer. */
  progress(label = "searching"): (progress: Progress) => void {
    const started = Date.now();
    let redraw = started + QUIET_MS;
    return ({ count, stats }) => {
      const now = Date.now();
      if (now - started > REDRAW_MS) this.out.flush();
      if (!this.interactive[1] || now < redraw) return;
      redraw = now + REDRAW_MS;
      const seconds = Math.floor((now - started) / 1000);
      const text = `${label}: ${seconds} s, ${plural(stats.facts, "fact")}, ${plural(count, "answer")}`;
      this.err.write(ERASE_LINE + this.paint("dim", text, 2));
      this.err.flush();
      this.progressShown = true;
    };
  }

  flush(): void {
    this.clearProgress();
    this.out.flush();
  }

  private clearProgress(): void {
    if (!this.progressShown) return;
    this.progressShown = false;
    this.err.write(ERASE_LINE);
    this.err.flush();
  }
}
