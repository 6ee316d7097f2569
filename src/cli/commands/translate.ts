import { translateTptp, UsageError } from "../../index.js";
import { isTptp } from "../../library/source/tptp.js";
import { command } from "../command.js";
import { INCLUDE_FLAG, JSON_FLAG } from "../flags.js";
import { Loader } from "../loading.js";

export const translate = command({
  name: "translate",
  files: "required",
  summary: "Print the Twelf source that a TPTP problem is loaded as",
  flags: { ...INCLUDE_FLAG, ...JSON_FLAG },
  examples: [["problem.p > problem.elf", "Keep the translation of a problem"]],
  async run(files, flags, terminal) {
    const loader = new Loader(flags, terminal);
    for (const file of files) {
      for (const source of await loader.read(file)) {
        if (file !== "-" && !isTptp(source)) throw new UsageError(`${source.file} is not a TPTP problem (.p)`);
        const text = translateTptp(source, loader.includerFor(source));
        if (terminal.json) terminal.event({ kind: "translation", file: source.file, text });
        else terminal.line(text.trimEnd());
      }
    }
  },
});
