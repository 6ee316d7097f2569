import type { Diagnostic, Position } from "../../index.js";
import { FILES, type Workspace } from "../protocol.js";
import { button, byId, html } from "./dom.js";
import { Editor } from "./editor.js";
import { LIMITS, settingsOf } from "./workspace.js";

const TOGGLES = ["magic", "proofs", "explicit"] as const;

const field = (id: string): HTMLInputElement => byId<HTMLInputElement>(id);

/** The editor and the fields around it, as a workspace. */
export class Inputs {
  private readonly editor: Editor;

  /** `onEdit` hears of changes to what is loaded, but not to what is asked of it. */
  constructor(onEdit: () => void) {
    this.editor = new Editor(byId("editor"), onEdit);
    byId("facts").oninput = onEdit;
  }

  get workspace(): Workspace {
    const settings = settingsOf({
      engine: field("engine").value,
      loop: field("loop").value,
      ...Object.fromEntries(TOGGLES.map((name) => [name, field(name).checked])),
      ...Object.fromEntries(LIMITS.map((name) => [name, field(name).valueAsNumber])),
    });
    const [goal, family, csv] = ["goal", "family", "csv"].map((id) => field(id).value);
    return { text: this.editor.text, goal, family: family.trim(), csv, settings };
  }

  set workspace({ text, goal, family, csv, settings }: Workspace) {
    this.editor.text = text;
    for (const [id, value] of Object.entries({ goal, family, csv })) field(id).value = value;
    for (const name of ["engine", "loop", ...LIMITS] as const) field(name).value = String(settings[name] ?? "");
    for (const name of TOGGLES) field(name).checked = settings[name] === true;
    byId<HTMLDetailsElement>("facts").open = csv !== "";
  }

  /** Whether the limits are well formed. If not, the browser says so at the field. */
  validate(): boolean {
    const wrong = LIMITS.map(field).find((one) => !one.checkValidity());
    if (wrong) byId<HTMLDetailsElement>("options").open = true;
    return wrong?.reportValidity() ?? true;
  }

  /** Underlines the diagnostics in the editor, and lists them beneath it. */
  mark(diagnostics: readonly Diagnostic[]): void {
    this.editor.mark(diagnostics.filter(({ file, code }) => file === FILES.text && code !== "skipped"));
    byId("problems").replaceChildren(...diagnostics.map((diagnostic) => this.describe(diagnostic)));
  }

  describe(diagnostic: Diagnostic, { excerpt = false } = {}): HTMLElement {
    const { file, line, column, severity, message } = diagnostic;
    return html(
      "div",
      { class: `problem ${diagnostic.code === "skipped" ? "plain" : severity}` },
      button(`${file}:${line}:${column}`, () => this.goTo(diagnostic)),
      html("span", {}, message),
      excerpt && diagnostic.excerpt && html("pre", {}, diagnostic.excerpt),
    );
  }

  goTo({ file, line, column }: Position): void {
    if (file === FILES.text) {
      this.editor.goTo({ line, column });
      return;
    }
    if (file === FILES.csv) byId<HTMLDetailsElement>("facts").open = true;
    const input = field(file === FILES.csv ? "csv" : "goal");
    const before = input.value.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    input.focus();
    input.setSelectionRange(before, before);
  }
}
