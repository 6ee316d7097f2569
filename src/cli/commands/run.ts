import { command } from "../command.js";
import { FORMAT_FLAG, validateFormat } from "../csv.js";
import { Dossier, EVIDENCE_FLAGS } from "../dossier.js";
import { JSON_FLAG, LOAD_FLAGS, QUERY_FLAG, SEARCH_FLAGS } from "../flags.js";
import { Loader } from "../loading.js";
import { runQuery } from "../results.js";

export const run = command({
  name: "run",
  files: "required",
  summary: "Run the files' queries in order, then each --query",
  flags: { ...QUERY_FLAG, ...LOAD_FLAGS, ...SEARCH_FLAGS, ...EVIDENCE_FLAGS, ...FORMAT_FLAG, ...JSON_FLAG },
  examples: [
    ["graph.elf --query 'path a Y'", "List the most general answers"],
    ["graph.elf --proof-format tree", "Show each answer's derivation"],
    ["graph.elf --facts edge=edges.csv --count", "Count answers over a table of facts"],
    ["graph.elf --query 'path a Y' --format csv", "Write the answers as a table"],
  ],
  async run(files, flags, terminal) {
    validateFormat(flags);
    const loader = new Loader(flags, terminal);
    const dossier = new Dossier(flags, terminal);
    const loaded = await loader.load(files, {
      showSolves: true,
      query: (query) => runQuery(loader.theory, query, flags, terminal, { dossier }),
    });
    if (loaded) await dossier.write(loader.inputs);
    if (loaded) loader.noteIfUnasked();
  },
});
