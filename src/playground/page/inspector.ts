import type { Stage } from "../../index.js";
import type { Summary, Target } from "../protocol.js";
import { answersView } from "./answers.js";
import { chart } from "./chart.js";
import { comparisonTable } from "./comparison.js";
import { analysisView, type GoTo, profileView } from "./diagnosis.js";
import { awaited, byId, html, menu, note } from "./dom.js";
import { code } from "./highlight.js";
import { Remote } from "./remote.js";
import { Tabs } from "./tabs.js";

type Tab = "answers" | "rules" | "rounds" | "engines" | "profile" | "termination";

const STAGES: Record<Stage, string> = {
  subformulas: "Signed subformulas",
  axioms: "Focused axioms",
  derived: "Derived rules",
  magic: "Rules with magic sets",
  clauses: "Backward search: clauses",
  code: "Backward search: code",
  completion: "Clark completion",
};
const MEANINGS: Record<Stage, string> = {
  subformulas: "What each clause concludes (-) and needs (+).",
  axioms: "The conclusions that can meet a premise.",
  derived: "One big-step rule for each clause that the goal can use.",
  magic: "What saturation runs. ?A is a demand for A.",
  clauses: "The clauses as the backward engines see them.",
  code: "The instructions that the backward engines run.",
  completion: "Each family as one equivalence.",
};

/** A query of a run, and its result once it has one. */
export interface Subject extends Target {
  readonly summary?: Summary;
}

/** The tabs about one query. All but the answers come from a worker of their own, so they work during a search. */
export class Inspector {
  private readonly worker = new Remote();
  private readonly panel = byId("panel");
  private readonly tabs = new Tabs<Tab>(byId("tabs"), this.panel, () => this.render());
  private subject: Subject | undefined;
  private stage: Stage = "magic";

  constructor(
    private readonly prover: Remote,
    private readonly goTo: GoTo,
  ) {}

  show(subject: Subject | undefined): void {
    const isSame = subject && subject.workspace === this.subject?.workspace && subject.query === this.subject.query;
    this.subject = subject;
    if (!isSame || this.tabs.chosen === "answers") this.render();
  }

  private render(): void {
    this.worker.clear();
    byId("inspector").hidden = !this.subject;
    this.panel.replaceChildren(this.subject ? this.view(this.subject) : "");
  }

  private view({ summary, ...target }: Subject): HTMLElement {
    const { worker, panel, goTo } = this;
    switch (this.tabs.chosen) {
      case "answers":
        return summary
          ? answersView(this.prover, target.query, summary, goTo, () => worker.call("whyNot", target))
          : note("Stop the search to see its answers so far.");
      case "rules":
        return this.rules(target);
      case "rounds": {
        const drawn = worker.call("rounds", target).then((rounds) => chart(rounds, panel.clientWidth - 32));
        return awaited("Counting the facts of each round…", drawn);
      }
      case "engines":
        return awaited("Giving each engine up to a second…", worker.call("compare", target).then(comparisonTable));
      case "profile":
        return awaited(
          "Keeping account of each rule…",
          worker.call("profile", target).then((found) => profileView(found, goTo)),
        );
      case "termination":
        return awaited(
          "Analysing…",
          worker.call("analyze", target).then((found) => analysisView(found, goTo)),
        );
    }
  }

  private rules(target: Target): HTMLElement {
    const body = html("div");
    const meaning = html("span", { class: "remark" });
    const show = (stage: Stage): void => {
      this.stage = stage;
      meaning.textContent = MEANINGS[stage];
      const listing = this.worker
        .call("rules", { ...target, stage })
        .then((text) => html("pre", {}, code(text, "source")));
      body.replaceChildren(awaited("Compiling…", listing));
    };
    show(this.stage);
    return html("div", {}, html("div", { class: "toolbar" }, menu("Stage", STAGES, this.stage, show), meaning), body);
  }
}
