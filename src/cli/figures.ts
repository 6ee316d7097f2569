// With the proof formats dot and latex, all of standard output is one file for that program.
import { DOT_CLOSING, DOT_OPENING } from "../formats/proof/dot.js";
import type { Proof, ProofFormat } from "../index.js";
import type { Terminal } from "./terminal.js";

const COMMENT_MARKS: Partial<Record<ProofFormat, string>> = { dot: "// ", latex: "% " };
/** Graphviz and TeX both bound the length of a line, even in a comment. */
const LONG_LINE = /.{2000}(?=.)/gu;

/** What is said beside the proofs, as comments where the format needs that. */
export function commented(text: string, format: ProofFormat): string {
  const mark = COMMENT_MARKS[format];
  return mark ? text.replace(LONG_LINE, "$&\n").replace(/^/gm, mark) : text;
}

/** Graphviz makes a broken file of several graphs, so one graph holds all the proofs of a run. */
export function openFigure(format: ProofFormat, terminal: Terminal): void {
  if (format === "dot") terminal.enclose(DOT_OPENING, DOT_CLOSING);
}

let clusters = 0;

/** A proof as it stands among others. */
export function figureOf(proof: Proof, format: Exclude<ProofFormat, "term">): string {
  if (format === "dot") return proof.cluster(++clusters);
  return format === "tree" ? proof.format(format).replace(/^/gm, "  ") : proof.format(format);
}
