import { type Derivation, sequentOf, stepsOf } from "./derivation.js";

/** A line of a label: up to 80 characters, ending at a space where there is one. */
const LINE = /.{1,80}(?: |$)|.{80}/gsu;

export const DOT_OPENING = 'digraph proof {\n  ordering=in;\n  node [shape=box, style=rounded, fontname="monospace"];';
export const DOT_CLOSING = "}";

/** A Graphviz graph with one node for each distinct subproof, and an edge from each premise to its conclusion. */
export function toDot(whole: Derivation): string {
  return [DOT_OPENING, ...statements(whole, "n"), DOT_CLOSING].join("\n");
}

/** The same as a framed part of a graph, whose other parts have other numbers. */
export function toCluster(whole: Derivation, number: number): string {
  const body = statements(whole, `p${number}n`).map((line) => `  ${line}`);
  return [`  subgraph cluster_${number} {`, "    color=gray;", ...body, "  }"].join("\n");
}

function statements(whole: Derivation, prefix: string): string[] {
  const nodes = new Map(stepsOf(whole).map((step, at) => [step, prefix + at]));
  return [...nodes].flatMap(([step, node]) => [
    `  ${node} [label=${label([sequentOf(step), `by ${step.rule}`])}];`,
    ...step.premises.map((premise) => `  ${nodes.get(premise)} -> ${node};`),
  ]);
}

/** Graphviz interprets both backslashes and HTML entities in a label, and bounds the length of one string. */
function label(paragraphs: readonly string[]): string {
  const lines = paragraphs.flatMap((text) => text.replace(/\p{Cc}/gu, " ").match(LINE) ?? []);
  return lines.map((line) => `"${line.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}\\n"`).join(" + ");
}
