import { existsSync, realpathSync, statSync } from "node:fs";
import { UsageError } from "../../index.js";
import { identify } from "../../node.js";
import { printable } from "../../syntax/location.js";
import type { Source } from "../../syntax/source.js";
import { replaceFile } from "../output.js";

/** An entry that was typed and accepted, with the names that it declared. */
export interface Typed extends Source {
  readonly names: readonly string[];
}

export type Step = string | Typed;

/** The files and the typed entries that made a theory, in order. The entries are numbered from 1. */
export class Transcript {
  /** The files that `save` has written, and so may write again. */
  private readonly saved = new Set<string>();

  constructor(public steps: Step[]) {}

  get entries(): Typed[] {
    return this.steps.filter((step) => typeof step !== "string");
  }

  listing(): string[] {
    const width = String(this.entries.length).length;
    let number = 0;
    return this.steps.map((step) =>
      typeof step === "string"
        ? `${" ".repeat(width)}  % the file ${printable(step)}`
        : `${String(++number).padStart(width)}  ${step.text.trim().replaceAll("\n", `\n${" ".repeat(width + 2)}`)}`,
    );
  }

  /** Writes the entries as a source. It replaces no file but one that it wrote itself, and that is no input. */
  async save(path: string, inputs: ReadonlySet<string>): Promise<void> {
    const exists = existsSync(path);
    if (exists && (!statSync(path).isFile() || !this.saved.has(identify(path)) || inputs.has(identify(path)))) {
      throw new UsageError(
        `cannot save to ${path}: it ${inputs.has(identify(path)) ? "is loaded" : "exists"}; give another name`,
      );
    }
    await replaceFile(exists ? realpathSync.native(path) : path, (output) => {
      for (const step of this.steps) {
        output.write(typeof step === "string" ? `% What follows needs ${printable(step)}.\n` : `${step.text.trim()}\n`);
      }
    });
    this.saved.add(identify(path));
  }
}
