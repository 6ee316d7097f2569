import type { InferredOptionTypes, Options } from "yargs";
import type { Terminal } from "./terminal.js";

/** The part of yargs's options that `wellFormed` knows too. */
type Flag = Pick<Options, "group" | "describe" | "requiresArg" | "coerce" | "choices" | "demandOption"> & {
  readonly type: "boolean" | "string";
};

export type FlagTable = Readonly<Record<string, Flag>>;

/** The parsed values of a table of flags. */
export type Flags<T extends FlagTable> = InferredOptionTypes<T>;

export interface Command<T extends FlagTable = FlagTable> {
  readonly name: string;
  /** Whether it takes `FILE…`. */
  readonly files: "required" | "optional" | "none";
  readonly summary: string;
  readonly flags: T;
  /** Arguments after `maslov NAME`, each with what they do. */
  readonly examples: readonly (readonly [string, string])[];
  /** Reports through `terminal`, which keeps the exit code. Import heavy modules in here, to keep start-up short. */
  run(files: readonly string[], flags: Flags<T>, terminal: Terminal): Promise<void>;
}

/** Infers the type of `flags` for `run`. */
export function command<const T extends FlagTable>(definition: Command<T>): Command {
  return definition as unknown as Command;
}
