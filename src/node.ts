/** The library for Node: everything in `maslov`, and files and memory. */
import { closeSync, existsSync, fstatSync, openSync, readSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { expandConfiguration } from "./formats/config.js";
import { type FactOptions, TELLING } from "./formats/csv/index.js";
import { type Decoded, decode, decodeInPieces, MAX_FILE_SIZE, tooLarge } from "./formats/decode.js";
import type { Includer } from "./formats/tptp/parse.js";
import { InputError, UsageError } from "./library/errors.js";
import type { Loaded, LoadOptions } from "./library/source/loading.js";
import type { Theory } from "./library/theory.js";
import { type Diagnostic, fileError, type Source } from "./syntax/source.js";

export * from "./index.js";

const MB = 2 ** 20;
/** A table is read in chunks of this size, and several times. One that comes through a pipe has to be held. */
const CHUNK = 1 << 16;
const MAX_TABLE_SIZE = 64 * 2 ** 30;
const MAX_PIPED_SIZE = 2 * 2 ** 30;

/** Loads Twelf sources and configurations in order, each file once. It stops after the first that has errors. */
export async function loadFiles(
  theory: Theory,
  paths: string | readonly string[],
  options: LoadOptions = {},
): Promise<Loaded> {
  const seen = new Set<string>();
  const parts: Loaded[] = [];
  for (const path of [paths].flat()) {
    const { sources, warnings } = readSources(path, seen);
    parts.push({ queries: [], warnings });
    for (const source of sources)
      parts.push(await theory.load(source, { exceedsMemory, includer: fileIncluder(path), ...options }));
  }
  return { queries: parts.flatMap((part) => part.queries), warnings: parts.flatMap((part) => part.warnings) };
}

/**
 * For the option `includer`. It looks beside the file that includes, beside the `problem`, in each of `folders`, and
 * then, for TPTP, under the environment's `TPTP`.
 */
export function fileIncluder(problem: string, folders: readonly string[] = []): Includer {
  return (name, from) => {
    const tptp = /\.(mod|sig)$/.test(name) ? undefined : (process.env.TPTP ?? "");
    const roots = new Set([dirname(from), dirname(problem), ...folders, ...(tptp ? [tptp] : [])]);
    const path = (isAbsolute(name) ? [name] : Array.from(roots, (root) => join(root, name))).find(existsSync);
    if (path === undefined) {
      if (isAbsolute(name)) return "there is no such file";
      const advice = `name its folder with --include${tptp === undefined ? "" : ", or in the variable TPTP"}`;
      return `it is not under ${[...roots].join(" or ")}; ${advice}`;
    }
    try {
      const { source, diagnostics } = readText(path);
      return source ?? diagnostics[0].message;
    } catch (error) {
      if (error instanceof UsageError) return error.message;
      throw error;
    }
  };
}

/** Adds the rows of a CSV or TSV file as facts of `family`, and returns the warnings. */
export function loadFacts(theory: Theory, family: string, path: string, options: FactOptions = {}): Diagnostic[] {
  const reading = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw new UsageError(`cannot read ${path}: ${reasonOf(error)}`, { cause: error });
    }
  };
  const descriptor = reading(() => openSync(path, "r"));
  try {
    const status = fstatSync(descriptor);
    const isFile = status.isFile() && status.size > 0;
    if (status.size > MAX_TABLE_SIZE) throw new InputError([tooLarge(path, MAX_TABLE_SIZE)]);
    const held: Uint8Array[] = [];
    const fill = (buffer: Uint8Array, position: number): Uint8Array => {
      let length = 0;
      for (let got = 1; got > 0 && length < CHUNK; length += got) {
        got = reading(() => readSync(descriptor, buffer, length, CHUNK - length, isFile ? position + length : null));
      }
      return buffer.subarray(0, length);
    };
    function* chunks(): Generator<Uint8Array> {
      const buffer = new Uint8Array(CHUNK);
      for (let number = 0; ; number++) {
        if (!isFile && number * CHUNK > MAX_PIPED_SIZE) throw new InputError([tooLarge(path, MAX_PIPED_SIZE)]);
        if (!isFile) held[number] ??= fill(new Uint8Array(CHUNK), 0);
        const chunk = held[number] ?? fill(buffer, number * CHUNK);
        yield chunk;
        if (chunk.length < CHUNK) return;
      }
    }
    const { text, diagnostics } = decodeInPieces(path, chunks, TELLING);
    if (!text) throw new InputError(diagnostics);
    return [...diagnostics, ...theory.addTable(family, text, options)];
  } finally {
    closeSync(descriptor);
  }
}

/**
 * For the option of this name. Garbage does not count, so it is collected before the answer is yes. The answer is
 * yes a little early too, or a search just under its budget would do nothing but collect.
 */
export function exceedsMemory(megabytes: number): boolean {
  const held = (): number => {
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / MB;
  };
  if (process.memoryUsage.rss() / MB <= megabytes || held() <= megabytes) return false;
  process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  const collect = process.getBuiltinModule("node:vm").runInNewContext("gc");
  collect();
  // Array buffers are given back only by the collection after the one that finds them dead.
  if (process.memoryUsage().external / MB > 0.1 * megabytes) collect();
  // Large arrays are mostly room that has never been touched.
  return Math.min(held(), process.memoryUsage.rss() / MB) > 0.9 * megabytes;
}

/** @internal The sources that `path` stands for, but for those `seen` already. */
export function readSources(path: string, seen: Set<string>): { sources: Source[]; warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  const read = (file: string): Source | Diagnostic => {
    try {
      const { source, diagnostics } = readText(file);
      if (source) warnings.push(...diagnostics);
      return source ?? diagnostics[0];
    } catch (error) {
      // A file that a configuration lists is reported at its place in the list.
      if (file === path || !(error instanceof UsageError)) throw error;
      return fileError(file, error.message);
    }
  };
  const { sources, diagnostics } = expandConfiguration(path, read, { seen, identify });
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new InputError(errors);
  return { sources, warnings: [...warnings, ...diagnostics] };
}

/** @internal What the system says of a failed call, without its code and arguments. */
export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === "EISDIR" ? "it is a directory" : (/^E[A-Z]+: (.*?), \w+(?: '.*)?$/s.exec(message)?.[1] ?? message);
}

/** @internal */
export function identify(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** @internal Reads in pieces, since a pipe or a device does not tell its size and may have no end. */
export function readText(path: string): Decoded {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const { size } = fstatSync(descriptor);
    const pieces: Buffer[] = [];
    for (let total = 0; Math.max(size, total) <= MAX_FILE_SIZE; ) {
      const piece = Buffer.allocUnsafe(Math.max(size - total, 1 << 16));
      const length = readSync(descriptor, piece);
      if (length === 0) return decode(path, pieces.length === 1 ? pieces[0] : Buffer.concat(pieces));
      pieces.push(piece.subarray(0, length));
      total += length;
    }
    return { diagnostics: [tooLarge(path)] };
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${reasonOf(error)}`, { cause: error });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
