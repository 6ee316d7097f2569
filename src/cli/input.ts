import { createReadStream, fstatSync } from "node:fs";
import type { Readable } from "node:stream";

/** Standard input, which Node does not give to a worker. Waiting on it never blocks the thread. */
export async function openStandardInput(): Promise<Readable> {
  const tty = await import("node:tty");
  if (tty.isatty(0)) return new tty.ReadStream(0);
  const status = fstatSync(0);
  if (!status.isFIFO() && !status.isSocket()) return createReadStream("", { fd: 0, autoClose: false });
  const { Socket } = await import("node:net");
  return new Socket({ fd: 0, readable: true, writable: false });
}
