import { Elaborator } from "../../elaborate/index.js";
import type { Problem } from "../../formats/tptp/parse.js";
import { releasedTranslation } from "../../formats/tptp/released.js";
import { Kernel } from "../../kernel/index.js";
import type { Goal, Position } from "../../lf/expr.js";
import { Signature } from "../../lf/signature.js";
import type { Query } from "../source/query.js";

/** Some TPTP problems, in the translation that certificates of version 1 speak of. */
export class ReleasedTheory {
  readonly signature: Signature = new Signature();
  readonly kernel: Kernel = new Kernel();
  private readonly elaborator = new Elaborator(this.signature);
  private readonly goals = new Map<Position, Goal>();
  private loaded = 0;

  /** Loads those of `problems` that it has not seen. That translation had no terms, so it passes over a problem with some. */
  catchUp(problems: readonly Problem[]): void {
    for (; this.loaded < problems.length; this.loaded++) {
      const problem = problems[this.loaded];
      if (problem.formulas.individuals.all.length > 0) continue;
      let asked = 0;
      for (const item of this.elaborator.load({ file: "<translation>", text: releasedTranslation(problem) })) {
        if (item.kind === "querytabled") this.goals.set(problem.conjectures[asked++].position, item.question.goal);
      }
    }
  }

  /** What a query asked under that translation, if it could be asked. */
  goalOf(query: Query): Goal | undefined {
    if (query.directive.kind === "conjecture") return this.goals.get(query.position);
    const question = this.elaborator.question({ file: "<query>", text: query.goal });
    return "severity" in question ? undefined : question.goal;
  }
}
