import type { Analysis, Query } from "../index.js";
import type { Terminal } from "./terminal.js";

/** Says whether a query is certain to end, and why. */
export function showAnalysis({ goal, directive, position }: Query, analysis: Analysis, terminal: Terminal): void {
  const place = directive.kind === "goal" ? "" : terminal.paint("dim", `  % ${position.file}:${position.line}`);
  terminal.line(`${terminal.paint("bold", `?- ${goal}.`)}${place}`);
  if (analysis.verdict === "terminates") {
    const which = analysis.saturation === "plain" ? "plain saturation" : "saturation";
    terminal.line(`${terminal.paint("green", "terminates")}: ${which} is certain to end`);
    for (const { families, message } of analysis.reasons) {
      terminal.line(`  ${families.length > 0 ? `${families.join(", ")}: ` : ""}${message}`);
    }
    if (directive.kind === "query")
      terminal.line("  this holds under --engine inverse; a %query is depth-first by default");
  } else {
    const { message, position: at } = analysis.doubt;
    terminal.line(`${terminal.paint("yellow", "unknown")}: saturation may not end`);
    terminal.line(`  ${at ? `${at.file}:${at.line}: ` : ""}${message}`);
  }
  terminal.line();
}
