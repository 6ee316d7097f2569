import { format } from "node:util";
import { spareAddressSpace } from "../terms/ints.js";
import { EXIT, type ExitCode } from "./exit.js";
import { report } from "./failure.js";
import { wellFormed } from "./invocation.js";
import type { Link } from "./link.js";
import { addressSpace } from "./memory.js";
import { Supervision } from "./supervision.js";
import { Terminal } from "./terminal.js";
import { interpret } from "./usage.js";

async function dispatch(args: readonly string[], terminal: Terminal): Promise<void> {
  const invocation = wellFormed(args) ?? (await interpret(args, (text) => terminal.line(text)));
  terminal.strict = invocation?.flags.strict === true;
  terminal.allowed = (invocation?.flags.allow as string[] | undefined) ?? [];
  await invocation?.command.run(invocation.files, invocation.flags, terminal);
}

export async function main({ args, cells }: Link): Promise<ExitCode> {
  const terminal = new Terminal(new Supervision(cells), args.includes("--json") || args.includes("--json=true"));
  if (addressSpace() < Number.POSITIVE_INFINITY) spareAddressSpace();
  // Nobody reads the worker's own streams.
  console.log = console.error = console.warn = (...values: unknown[]): void => terminal.note(format(...values));
  try {
    await dispatch(args, terminal).finally(() => terminal.close());
    terminal.flush();
  } catch (error) {
    report(error, terminal);
  }
  return terminal.supervision.signal.aborted ? EXIT.interrupted : terminal.exitCode;
}
