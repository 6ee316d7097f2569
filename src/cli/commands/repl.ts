import { command } from "../command.js";
import { LOAD_FLAGS, SESSION_FLAGS } from "../flags.js";
import { converse } from "../repl/prompt.js";

export const repl = command({
  name: "repl",
  files: "optional",
  summary: "Ask queries and add declarations interactively",
  flags: { ...LOAD_FLAGS, ...SESSION_FLAGS },
  examples: [["graph.elf", "Load a file and ask about it; :help lists the commands"]],
  run: converse,
});
