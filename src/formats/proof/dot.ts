import { type Derivation, sequentOf, stepsOf } from "./derivation.js";

/** A line of a label: up to 80 characters, ending at a space where there is one. */
const LINE = /.{1,80}(?: |$)|.{80}/gsu;

/** A Graphviz graph with one node for each distinct subproof, and an edge from each premise to its conclusion. */
export function toDot(whole: Derivation): string {
  const numbers = new Map(stepsOf(whole).map((step, at) => [step, at]));
  const lines = ["digraph proof {", "  ordering=in;", '  node [shape=box, style=rounded, fontname="monospace"];'];
  for (const [step, number] of numbers) {
    lines.push(`  n${number} [label=${label([sequentOf(step), `by ${step.rule}`])}];`);
    for (const premise of step.premises) lines.push(`  n${numbers.get(premise)} -> n${number};`);
  }
  return [...lines, "}"].join("\n");
}

/** Graphviz interprets both backslashes and HTML entities in a label, and bounds the length of one string. */
function label(paragraphs: readonly string[]): string {
  const lines = paragraphs.flatMap((text) => text.replace(/\p{Cc}/gu, " ").match(LINE) ?? []);
  return lines.map((line) => `"${line.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}\\n"`).join(" + ");
}
