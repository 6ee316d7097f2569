import type { Analysis, Query } from "../../index.js";
import { command } from "../command.js";
import { JSON_FLAG, LOAD_FLAGS, LOOP_FLAG, MAGIC_FLAGS, QUERY_FLAG, searchOptions } from "../flags.js";
import { Loader } from "../loading.js";
import type { Terminal } from "../terminal.js";

export const analyze = command({
  name: "analyze",
  files: "required",
  summary: "Say which queries are certain to end under saturation, and why",
  flags: { ...QUERY_FLAG, ...LOAD_FLAGS, ...LOOP_FLAG, ...MAGIC_FLAGS, ...JSON_FLAG },
  examples: [
    ["graph.elf", "Analyse the file's queries without running them"],
    ["graph.elf --query 'path a Y' --no-magic", "The same for a goal under the plain inverse method"],
  ],
  async run(files, flags, terminal) {
    const loader = new Loader(flags, terminal);
    let asked = false;
    const loaded = await loader.load(files, {
      query(query) {
        asked = true;
        const analysis = loader.theory.analyze(query, searchOptions(flags));
        const { file, line } = query.position;
        if (terminal.json) terminal.event({ kind: "analysis", file, line, goal: query.goal, ...analysis });
        else show(query, analysis, terminal);
      },
    });
    if (loaded && !asked && !terminal.json) terminal.note("note: the files hold no query; ask one with --query GOAL");
  },
});

function show({ goal, directive, position }: Query, analysis: Analysis, terminal: Terminal): void {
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
