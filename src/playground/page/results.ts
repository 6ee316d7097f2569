import { plural } from "../../syntax/counts.js";
import { FILES, messageOf, type RunEvent, type Summary, type Workspace } from "../protocol.js";
import { byId, choice, html, note } from "./dom.js";
import { code } from "./highlight.js";
import type { Inputs } from "./inputs.js";
import { Inspector } from "./inspector.js";
import { Remote } from "./remote.js";

const LONGEST_GOAL = 400;

interface Row {
  readonly radio: HTMLInputElement;
  readonly verdict: HTMLElement;
  readonly tally: HTMLElement;
  summary?: Summary;
}

/** Runs a workspace, and lists its queries as they are answered. */
export class Results {
  private readonly prover = new Remote();
  private readonly inspector = new Inspector(this.prover, (position) =>
    this.inputs.goTo({ file: FILES.text, ...position }),
  );
  private readonly rows = new Map<number, Row>();
  private controller: AbortController | undefined;

  constructor(private readonly inputs: Inputs) {}

  /** Abandons what is running or shown. */
  clear(hint?: string): void {
    this.controller = undefined;
    this.prover.clear();
    this.rows.clear();
    this.inspector.show(undefined);
    byId("queries").replaceChildren();
    byId("messages").replaceChildren(hint ? note(hint) : "");
    this.report("");
  }

  stop(): void {
    this.controller?.abort();
  }

  /** Says that what is shown is about an earlier text. */
  outdate(): void {
    if (!this.controller && this.rows.size > 0) this.report("Edited since this run");
  }

  async run(workspace: Workspace, onlyGoal = false): Promise<void> {
    this.clear();
    const controller = new AbortController();
    const { signal } = controller;
    this.controller = controller;
    this.report("Running…");
    const onEvent = (event: RunEvent): void => this.take(event, workspace);
    const messages = await this.prover.call("run", { workspace, onlyGoal }, { signal, onEvent }).then(
      (diagnostics) => diagnostics.map((diagnostic) => this.inputs.describe(diagnostic, { excerpt: true })),
      (error) => [note(messageOf(error), "error")],
    );
    if (this.controller !== controller) return;
    this.controller = undefined;
    for (const { summary, verdict } of this.rows.values()) if (!summary) label(verdict, "unknown");
    const failed = messages.some(({ classList }) => classList.contains("error"));
    if (this.rows.size === 0 && !failed && !signal.aborted) {
      messages.push(note("The signature is well typed. It has no queries, so ask a goal under the editor."));
    }
    byId("messages").replaceChildren(...messages);
    this.report(signal.aborted ? "Stopped" : failed ? "Failed" : "Done");
    if (this.inputs.workspace.text !== workspace.text) this.outdate();
  }

  private report(status: string): void {
    byId("status").textContent = status;
    // Not `disabled`, which would drop the keyboard's focus.
    byId("stop").ariaDisabled = String(!this.controller);
  }

  private take(event: RunEvent, workspace: Workspace): void {
    const { query } = event;
    const inspect = (): void => this.inspector.show({ workspace, query, summary: this.rows.get(query)?.summary });
    if (event.kind === "started") this.add(event, inspect);
    const row = this.rows.get(query) as Row;
    if (event.kind === "progress") {
      const { count, stats } = event.progress;
      const seconds = (stats.ms / 1000).toFixed(1);
      row.tally.textContent = `${seconds} s, ${plural(stats.facts, "fact")}, ${plural(count, "answer")}`;
      return;
    }
    if (event.kind === "ended") {
      const { verdict, count, complete, miss } = event.summary;
      row.summary = event.summary;
      label(row.verdict, verdict);
      const remarks = [count > 0 && plural(count, "answer"), !complete && "stopped", miss && "not as expected"];
      row.tally.textContent = remarks.filter(Boolean).join(", ");
    }
    if (row.radio.checked) inspect();
  }

  private add({ query, goal, line }: Extract<RunEvent, { kind: "started" }>, inspect: () => void): void {
    const [verdict, tally] = [html("span"), html("span", { class: "tally" })];
    const text = code(goal.length > LONGEST_GOAL ? `${goal.slice(0, LONGEST_GOAL)}…` : goal);
    const place = html("span", { class: "place" }, line === undefined ? "goal" : `line ${line}`);
    const element = choice("query", inspect, verdict, text, tally, place);
    const radio = element.control as HTMLInputElement;
    label(verdict, "searching");
    byId("queries").append(element);
    radio.checked = this.rows.size === 0 || line === undefined;
    this.rows.set(query, { radio, verdict, tally });
  }
}

function label(badge: HTMLElement, verdict: Summary["verdict"] | "searching"): void {
  badge.className = `verdict ${verdict}`;
  badge.textContent = verdict;
}
