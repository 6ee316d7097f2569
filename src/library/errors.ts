import { isStackOverflow, SizeError } from "../lf/limit.js";
import type { Diagnostic } from "../syntax/source.js";

/** Every error that the library throws on purpose. */
export class MaslovError extends Error {
  override readonly name: string = "MaslovError";
}

/** Source text, a goal or a table of facts is wrong. The position is that of the first diagnostic. */
export class InputError extends MaslovError {
  override readonly name = "InputError";
  readonly file: string;
  readonly line: number;
  readonly column: number;

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((one) => `${one.file}:${one.line}:${one.column}: ${one.message}`).join("\n"));
    ({ file: this.file, line: this.line, column: this.column } = diagnostics[0]);
  }
}

/** A request that cannot be met as it stands, such as an option out of range or a file that cannot be read. */
export class UsageError extends MaslovError {
  override readonly name = "UsageError";
}

/** Something is too large or too deep to be built or printed. The message names the limit. */
export class LimitError extends MaslovError {
  override readonly name = "LimitError";
}

/** A fault in maslov, such as a proof that the kernel rejects. */
export class InternalError extends MaslovError {
  override readonly name = "InternalError";
}

/** The resource whose exhaustion made the JavaScript runtime throw `error`, if that is what happened. */
export function exhausted(error: unknown): "stack" | "memory" | undefined {
  if (isStackOverflow(error)) return "stack";
  return error instanceof RangeError ? "memory" : undefined;
}

/** Runs `build`, turning a full stack, a refused allocation or too large a term into a `LimitError` about `what`. */
export function withinLimits<T>(what: string, build: () => T): T {
  try {
    return build();
  } catch (error) {
    if (error instanceof SizeError) throw new LimitError(`${what}: ${error.message}`, { cause: error });
    const resource = exhausted(error);
    if (!resource) throw error;
    const reason =
      resource === "stack" ? "the nesting is too deep for the stack" : `out of memory (${(error as Error).message})`;
    throw new LimitError(`${what}: ${reason}`, { cause: error });
  }
}
