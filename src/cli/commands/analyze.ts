import type { Analysis } from "../../index.js";
import { showAnalysis } from "../analysis.js";
import { command } from "../command.js";
import { JSON_FLAG, LOAD_FLAGS, LOOP_FLAG, MAGIC_FLAGS, QUERY_FLAG, searchOptions } from "../flags.js";
import { Loader } from "../loading.js";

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
    const loaded = await loader.load(files, {
      query(query) {
        const analysis = loader.theory.analyze(query, searchOptions(flags));
        const { file, line } = query.position;
        if (terminal.json) terminal.event({ kind: "analysis", file, line, goal: query.goal, ...fieldsOf(analysis) });
        else showAnalysis(query, analysis, terminal);
      },
    });
    if (loaded) loader.noteIfUnasked();
  },
});

/** An event has the most exact code as the `kind` of its doubt. */
function fieldsOf(analysis: Analysis): object {
  if (analysis.verdict === "terminates") return analysis;
  const { detail, ...doubt } = analysis.doubt;
  return { ...analysis, doubt: { ...doubt, kind: detail ?? doubt.kind } };
}
