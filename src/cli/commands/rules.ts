import type { Query } from "../../index.js";
import { BACKWARD_STAGES, FORWARD_STAGES } from "../../library/search/stages.js";
import { command } from "../command.js";
import { EXIT } from "../exit.js";
import {
  choice,
  INPUT,
  JSON_FLAG,
  LOAD_FLAGS,
  LOOP_FLAG,
  MAGIC_FLAGS,
  OUTPUT,
  repeated,
  searchOptions,
  text,
} from "../flags.js";
import { Loader } from "../loading.js";

export const rules = command({
  name: "rules",
  files: "required",
  summary: "Print a stage of compilation",
  flags: {
    query: repeated(INPUT, "A goal to compile for; the stage magic defaults to the files' own"),
    family: text(INPUT, "Only this family, or for the inverse method what its most general goal needs"),
    ...LOAD_FLAGS,
    ...LOOP_FLAG,
    ...MAGIC_FLAGS,
    stage: choice(OUTPUT, "Default: magic with --query, otherwise derived", [...FORWARD_STAGES, ...BACKWARD_STAGES]),
    ...JSON_FLAG,
  },
  examples: [
    ["graph.elf --stage axioms", "See the focused axioms"],
    ["graph.elf --query 'path a Y'", "See the rules that saturation runs for a goal"],
    ["graph.elf --stage completion --family path", "See a family's Clark completion"],
  ],
  async run(files, flags, terminal) {
    const { family, stage = flags.query ? "magic" : "derived" } = flags;
    const loader = new Loader(flags, terminal);
    const usesOwnQueries = stage === "magic" && !flags.query && family === undefined;
    let shown = 0;
    const show = (query?: Query): void => {
      const listing = loader.theory.stage(stage, { ...searchOptions(flags), query, family }).trimEnd();
      const goal = query?.goal;
      if (terminal.json) terminal.event({ kind: "rules", stage, goal, family, text: listing });
      else
        terminal.line(
          `${shown > 0 ? "\n" : ""}${goal ? `${terminal.paint("bold", `% ?- ${goal}.`)}\n` : ""}${listing}`,
        );
      shown++;
    };
    const loaded = await loader.load(files, {
      query: (query) => (usesOwnQueries || query.directive.kind === "goal" ? show(query) : undefined),
    });
    if (!loaded || shown > 0) return;
    if (usesOwnQueries) terminal.error("the stage magic needs a goal; give one with --query GOAL", EXIT.input);
    else show();
  },
});
