import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { reasonOf } from "../node.js";

const BUFFER_CHARS = 1 << 16;

/** A write that failed. `closed` means that the reader has gone, as `head` does, which is no fault. */
export class OutputError extends Error {
  readonly closed: boolean;

  constructor(name: string, cause: unknown) {
    super(`cannot write ${name}: ${reasonOf(cause)}`, { cause });
    this.closed = (cause as NodeJS.ErrnoException).code === "EPIPE";
  }
}

/** Buffered, synchronous writing to a file descriptor. */
export class Output {
  private buffer = "";
  /** Whether nothing has been written yet. */
  isEmpty = true;

  constructor(
    protected readonly descriptor: number,
    protected readonly name: string,
  ) {}

  write(text: string): void {
    this.isEmpty = false;
    this.buffer += text;
    if (this.buffer.length >= BUFFER_CHARS) this.flush();
  }

  flush(): void {
    if (this.buffer === "") return;
    const bytes = Buffer.from(this.buffer);
    this.buffer = "";
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(this.descriptor, bytes, written);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw new OutputError(this.name, error);
        // A non-blocking pipe is full: give its reader a moment.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }
  }
}

/** Writes a file under another name and then renames it, so that an existing one is replaced only by a whole one. */
export async function replaceFile(path: string, fill: (output: Output) => void | Promise<void>): Promise<void> {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  const attempt = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw new OutputError(path, error);
    }
  };
  const descriptor = attempt(() => openSync(draft, "w"));
  try {
    try {
      const output = new Output(descriptor, path);
      await fill(output);
      output.flush();
      attempt(() => fsyncSync(descriptor));
    } finally {
      closeSync(descriptor);
    }
    attempt(() => renameSync(draft, path));
  } finally {
    rmSync(draft, { force: true });
  }
}
