import { assumptionsOf, type Derivation, lemmasOf } from "./derivation.js";

/** bussproofs' commands, by number of premises from 1. */
const INFERENCES = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

/** `prooftree` environments for the bussproofs package: one for each repeated subproof, and last the whole. */
export function toLatex(whole: Derivation): string {
  const lemmas = lemmasOf(whole);
  const lines = ["% Needs \\usepackage{bussproofs}."];
  const nameOf = (lemma: Derivation): string => `\\mathcal{D}_{${lemmas.get(lemma)}}`;

  for (const tree of [...lemmas.keys(), whole]) {
    lines.push("\\begin{prooftree}");
    const pending: (Derivation | string)[] = [tree];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next === "string") lines.push(`  ${next}`);
      else if (next !== tree && lemmas.has(next)) {
        lines.push(`  \\AxiomC{$${nameOf(next)}$} \\noLine \\UnaryInfC{${sequent(next)}}`);
      } else {
        const name = next === tree && lemmas.has(next) ? `\\LeftLabel{$${nameOf(next)} =$} ` : "";
        for (const part of inference(next, name).reverse()) pending.push(part);
      }
    }
    lines.push("\\end{prooftree}");
  }
  return lines.join("\n");
}

/** The premises and then the rule. No command takes more than five, so earlier ones are bundled under no line. */
function inference(step: Derivation, name: string): (Derivation | string)[] {
  const parts: (Derivation | string)[] = [];
  let count = 0;
  for (const premise of step.premises.length > 0 ? step.premises : ["\\AxiomC{}"]) {
    if (count === INFERENCES.length) {
      parts.push(`\\noLine \\${INFERENCES[count - 1]}InfC{}`);
      count = 1;
    }
    parts.push(premise);
    count++;
  }
  parts.push(`${name}\\RightLabel{\\scriptsize ${text(step.rule)}} \\${INFERENCES[count - 1]}InfC{${sequent(step)}}`);
  return parts;
}

function sequent({ assumptions, judgement }: Derivation): string {
  return (assumptions.length > 0 ? `${text(assumptionsOf(assumptions))} $\\vdash$ ` : "") + text(judgement);
}

/** Typewriter text, with whatever TeX would interpret or join in a ligature given by its code. */
function text(content: string): string {
  const escaped = content
    .replace(/\p{Cc}/gu, " ")
    .replace(/[\\{}$&#^_%~"`]|([-<>,'])(?=\1)/g, (character) => `\\symbol{${character.charCodeAt(0)}}{}`);
  return `\\texttt{${escaped}}`;
}
