import { InputError, InternalError, LimitError, UsageError } from "../index.js";
import { exhausted } from "../library/errors.js";
import { EXIT } from "./exit.js";
import { OutputError } from "./output.js";
import type { Terminal } from "./terminal.js";

/** Turns whatever was thrown into a message and an exit code. It never throws. */
export function report(error: unknown, terminal: Terminal): void {
  try {
    explain(error, terminal);
    terminal.flush();
  } catch (second) {
    // Standard output has failed, so even events must go to standard error; that may have failed too.
    if (!(second instanceof OutputError) || second.closed) return;
    terminal.fail(EXIT.input);
    if (!(error instanceof OutputError)) report(second, terminal);
  }
}

function explain(error: unknown, terminal: Terminal): void {
  const message = error instanceof Error ? error.message : String(error);
  if (terminal.supervision.signal.aborted && error === terminal.supervision.signal.reason) {
    terminal.error("interrupted", EXIT.ok);
  } else if (error instanceof OutputError) {
    if (error.closed) return;
    terminal.fail(EXIT.input);
    terminal.note(`maslov: error: ${message}`);
  } else if (error instanceof InputError) {
    for (const diagnostic of error.diagnostics) terminal.diagnostic(diagnostic);
  } else if (error instanceof UsageError) {
    terminal.error(message, EXIT.input);
  } else if (error instanceof LimitError) {
    terminal.error(message, EXIT.limit);
  } else if (exhausted(error)) {
    terminal.error(exhausted(error) === "stack" ? "the stack is full" : `out of memory (${message})`, EXIT.limit);
  } else {
    const detail = process.env.MASLOV_DEBUG && error instanceof Error ? error.stack : message;
    const hint = error instanceof InternalError ? "" : " (MASLOV_DEBUG=1 shows where)";
    terminal.error(`internal error: ${detail}${hint}`, EXIT.internal);
  }
}
