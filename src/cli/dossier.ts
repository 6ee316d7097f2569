import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { LimitError, type Query, UsageError } from "../index.js";
import type { Backing } from "../library/evidence/backing.js";
import { whyNotLines } from "../library/evidence/why-not-lines.js";
import { plural } from "../syntax/counts.js";
import { type WarningCode, warning } from "../syntax/source.js";
import { EXIT } from "./exit.js";
import { OUTPUT, text, WHY_NOT_FLAG } from "./flags.js";
import { replaceFile } from "./output.js";
import type { Terminal } from "./terminal.js";

export const EVIDENCE_FLAGS = {
  ...WHY_NOT_FLAG,
  certificate: text(OUTPUT, "Write each proof or refutation to this file, for maslov verify"),
};

/** What the flags add to the report of one query: fields for its event, and the same as lines of text. */
export interface Addendum {
  readonly fields: Record<string, unknown>;
  readonly lines: string[];
}

/** Gathers the certificates and explanations of one run. */
export class Dossier {
  private readonly certificates: string[] = [];

  constructor(
    private readonly flags: { readonly "why-not"?: boolean; readonly certificate?: string },
    private readonly terminal: Terminal,
  ) {
    // Found out now, and not after a long search.
    const file = flags.certificate;
    if (file === undefined) return;
    const refuse = (reason: string): UsageError => new UsageError(`cannot write the certificate to ${file}: ${reason}`);
    if (file === "" || (existsSync(file) && !statSync(file).isFile())) throw refuse("that is not a regular file");
    if (!existsSync(dirname(file))) throw refuse("its folder does not exist");
  }

  async add(query: Query, backing: Backing): Promise<Addendum> {
    const { flags, terminal } = this;
    const addendum: Addendum = { fields: {}, lines: [] };
    const warn = (code: WarningCode, message: string): void =>
      terminal.diagnostic(warning(code, query.position, message));
    const limited = (error: unknown): undefined => {
      if (!(error instanceof LimitError)) throw error;
      terminal.error(error.message, EXIT.limit);
    };
    if (flags["why-not"] && backing.result.verdict === "refuted") {
      const explained = await backing.explanation().catch(limited);
      if (explained && "reason" in explained) warn("no-explanation", `no explanation: ${explained.reason}`);
      else if (explained) {
        addendum.fields.whyNot = explained.whyNot;
        addendum.lines.push(...whyNotLines(explained.whyNot));
      }
    }
    if (flags.certificate !== undefined) {
      const certified = await backing.certificate().catch(limited);
      if (certified && "reason" in certified) warn("no-certificate", `no certificate: ${certified.reason}`);
      else if (certified) this.certificates.push(certified.certificate);
      addendum.fields.certified = certified !== undefined && "certificate" in certified;
    }
    return addendum;
  }

  /** Replaces the file only if there is something to put in it, and never one of the `inputs`, which are real paths. */
  async write(inputs: ReadonlySet<string>): Promise<void> {
    const { certificates, terminal } = this;
    const file = this.flags.certificate;
    if (file === undefined) return;
    if (certificates.length > 0) {
      const path = existsSync(file) ? realpathSync.native(file) : file;
      if (inputs.has(path))
        throw new UsageError(`cannot write the certificate to ${file}: it is one of the input files`);
      await replaceFile(path, (output) => {
        for (const certificate of certificates) output.write(certificate);
      });
    }
    if (terminal.json) terminal.event({ kind: "certificate", file, claims: certificates.length });
    else if (certificates.length > 0) terminal.note(`note: wrote ${plural(certificates.length, "claim")} to ${file}`);
    else terminal.note(`note: there is nothing to certify, so ${file} was not written`);
  }
}
