import type { Workspace } from "../protocol.js";
import { keepDraft, keptDraft } from "./workspace.js";

/**
 * The browser has room for one draft. The page may write over it only if that is what it is editing, and not when it
 * shows an example or a link, or when another tab has changed the draft since.
 */
export class Draft {
  /** The sources of the draft that the page last opened or stored. */
  private own: string | undefined;

  /** Nothing, if there is none. */
  open(): Workspace | undefined {
    const draft = keptDraft();
    this.own = draft && sourcesOf(draft);
    return draft;
  }

  /** The page has turned to something else. */
  leave(): void {
    this.own = undefined;
  }

  keep(workspace: Workspace, mayReplace: boolean): "kept" | "in the way" | "refused" {
    const stored = keptDraft();
    const isOther = stored && (stored.text + stored.csv).trim() !== "" && sourcesOf(stored) !== this.own;
    if (isOther && !mayReplace) return "in the way";
    if (!keepDraft(workspace)) return "refused";
    this.own = sourcesOf(workspace);
    return "kept";
  }
}

function sourcesOf({ text, csv }: Workspace): string {
  return JSON.stringify([text, csv]);
}
