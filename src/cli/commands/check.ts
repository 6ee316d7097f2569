import type { Declaration } from "../../index.js";
import { plural } from "../../syntax/counts.js";
import { command } from "../command.js";
import { EXPLICIT_FLAG, INPUT, JSON_FLAG, LIMIT_FLAGS, LOAD_FLAGS, OUTPUT, toggle } from "../flags.js";
import { Loader } from "../loading.js";

export const check = command({
  name: "check",
  files: "required",
  summary: "Load and type-check, running %solve and no other query",
  flags: {
    ...LOAD_FLAGS,
    recheck: toggle(INPUT, "Have the kernel check each reconstructed declaration again"),
    ...LIMIT_FLAGS,
    print: toggle(OUTPUT, "Print each declaration as reconstructed; --explicit implies it"),
    ...EXPLICIT_FLAG,
    ...JSON_FLAG,
  },
  examples: [
    ["sources.cfg", "Check a Twelf development"],
    ["graph.elf --explicit", "See every implicit argument"],
  ],
  async run(files, flags, terminal) {
    const { explicit, recheck } = flags;
    const print = flags.print || explicit;
    const loader = new Loader(flags, terminal);
    const emit = (declaration: Declaration): void => {
      const { name, implicit, position } = declaration;
      const type = declaration.typeText({ explicit });
      terminal.event({ kind: "declaration", name, implicit, type, file: position?.file, line: position?.line });
    };
    const show = (declaration: Declaration): void => terminal.line(declaration.text({ explicit }));
    const loaded = await loader.load(files, { recheck, declaration: terminal.json ? emit : print ? show : undefined });
    if (!loaded || terminal.json || print) return;
    const checked = `${plural(loader.theory.size, "declaration")} checked${recheck ? ", and again by the kernel" : ""}`;
    terminal.line(terminal.exitCode === 0 ? `${terminal.paint("green", "ok")}: ${checked}` : checked);
  },
});
