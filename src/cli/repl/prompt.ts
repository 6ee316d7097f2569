import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { EXIT } from "../exit.js";
import { report } from "../failure.js";
import { openStandardInput } from "../input.js";
import type { LoadFlags } from "../loading.js";
import { OutputError } from "../output.js";
import { isTerminal, type Terminal } from "../terminal.js";
import { complete } from "./completion.js";
import { isWhole } from "./entry.js";
import { Session } from "./session.js";

const HISTORY_SIZE = 1000;

/** Reads entries until the input ends. Ctrl-C stops a query or drops a half-typed entry, never the program. */
export async function converse(files: readonly string[], flags: LoadFlags, terminal: Terminal): Promise<void> {
  const { supervision } = terminal;
  const session = new Session(files, flags, terminal);
  const interactive = isTerminal(0) && isTerminal(1);
  const attempt = async (action: () => Promise<void>): Promise<void> => {
    supervision.resume();
    try {
      await action();
      terminal.flush();
    } catch (error) {
      if (error instanceof OutputError) throw error;
      if (error !== supervision.signal.reason) report(error, terminal);
    }
    supervision.resume();
  };

  if (interactive) terminal.line("Type a goal, a declaration, or :help. Ctrl-D leaves.");
  await attempt(() => session.reload());

  const { createInterface } = await import("node:readline");
  const { WriteStream } = await import("node:tty");
  const history = new History(interactive);
  const reader = createInterface({
    input: await openStandardInput(),
    output: interactive ? new WriteStream(1) : undefined,
    terminal: interactive,
    history: history.recall(),
    historySize: HISTORY_SIZE,
    completer: (line: string) => complete(line, session.names()),
  });
  let entry = "";
  let busy = false;
  let closed = false;
  const prompt = (): void => {
    reader.setPrompt(entry === "" ? "?- " : "   ");
    if (interactive && !closed) reader.prompt();
  };
  reader.on("close", () => {
    closed = true;
  });
  reader.on("SIGINT", () => {
    if (busy) return supervision.interrupt();
    entry = "";
    reader.write(null, { ctrl: true, name: "e" });
    reader.write(null, { ctrl: true, name: "u" });
    prompt();
  });

  prompt();
  try {
    for await (const line of reader) {
      history.record(line);
      entry += `${line}\n`;
      if (isWhole(entry, session.inModule)) {
        busy = true;
        await attempt(() => session.enter(entry));
        busy = false;
        entry = "";
      }
      if (session.over) break;
      prompt();
    }
    if (entry !== "") await attempt(() => session.enter(entry));
  } finally {
    reader.close();
  }
  if (!interactive) return;
  // A person has seen each error already; a script has only the exit code.
  terminal.exitCode = EXIT.ok;
  if (!session.over) terminal.line();
}

/** The lines typed at a terminal, kept between runs. It is a convenience, so a file that fails is done without. */
class History {
  private readonly path: string;

  constructor(interactive: boolean) {
    const { homedir } = process.getBuiltinModule("node:os");
    this.path = interactive ? (process.env.MASLOV_HISTORY ?? join(homedir(), ".maslov_history")) : "";
  }

  /** Newest first. */
  recall(): string[] {
    try {
      return readFileSync(this.path, "utf8").split("\n").filter(Boolean).slice(-HISTORY_SIZE).reverse();
    } catch {
      return [];
    }
  }

  record(line: string): void {
    try {
      if (this.path !== "" && line.trim() !== "") appendFileSync(this.path, `${line}\n`, { mode: 0o600 });
    } catch {}
  }
}
