import { PrintLimitError } from "../../syntax/print.js";
import { type Derivation, lemmasOf, sequentOf } from "./derivation.js";

/** Indentation grows with the square of a proof's depth. */
const MAX_CHARACTERS = 100_000_000;

/**
 * An indented derivation, conclusion first. A subproof that comes again is numbered, and shown once.
 *
 *     path a c  by path/step
 *     ├─ path a b  by path/edge
 *     │  └─ edge a b  by ab
 *     └─ edge b c  by bc
 */
export function toTree(whole: Derivation): string {
  const lemmas = lemmasOf(whole);
  const shown = new Set<Derivation>();
  const lines: string[] = [];
  let length = 0;
  const pending = [{ step: whole, branch: "", indent: "" }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { step, branch, indent } = next;
    const lemma = lemmas.get(step);
    const again = shown.has(step);
    const reason = again ? `see (${lemma})` : `by ${step.rule}${lemma ? `  (${lemma})` : ""}`;
    const line = `${branch}${sequentOf(step)}  ${reason}`;
    length += line.length;
    if (length > MAX_CHARACTERS) throw new PrintLimitError(MAX_CHARACTERS, "characters");
    lines.push(line);
    if (again) continue;
    if (lemma) shown.add(step);
    for (const [at, premise] of step.premises.toReversed().entries()) {
      pending.push({
        step: premise,
        branch: indent + (at === 0 ? "└─ " : "├─ "),
        indent: indent + (at === 0 ? "   " : "│  "),
      });
    }
  }
  return lines.join("\n");
}
