import { command } from "../command.js";
import { LOAD_FLAGS, SESSION_FLAGS } from "../flags.js";

export const repl = command({
  name: "repl",
  files: "optional",
  summary: "Ask queries and add declarations interactively",
  flags: { ...LOAD_FLAGS, ...SESSION_FLAGS },
  examples: [["graph.elf", "Load a file and ask about it; :help lists the commands"]],
  async run(files, flags, terminal) {
    const { converse } = await import("../repl/prompt.js");
    await converse(files, flags, terminal);
  },
});
