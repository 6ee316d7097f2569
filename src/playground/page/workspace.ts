// A workspace outside the page: in a link, in the browser's storage, and among the examples.
import type { Settings, Workspace } from "../protocol.js";

/** The limits keep an endless search that nobody stops from filling the tab's memory. */
const DEFAULT_SETTINGS: Settings = {
  loop: "rules",
  magic: true,
  proofs: true,
  explicit: false,
  timeout: 10,
  maxFacts: 5_000_000,
  maxDepth: 1_000_000,
};
export const LIMITS = ["timeout", "maxFacts", "maxDepth", "maxAnswers"] as const;

/** A link of a few kilobytes can unpack to a thousand times as much. */
const MOST_LINK_BYTES = 16 * 2 ** 20;
const DRAFT = "maslov.draft";

function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

/** Keeps what is well formed of data from outside. */
export function workspaceOf(data: unknown): Workspace {
  const { text, goal, family, csv, settings } = fieldsOf(data);
  if (typeof text !== "string") throw new Error("it holds no signature");
  const string = (value: unknown): string => (typeof value === "string" ? value : "");
  return {
    text,
    goal: string(goal),
    family: string(family),
    csv: string(csv),
    settings: settings === undefined ? DEFAULT_SETTINGS : settingsOf(fieldsOf(settings)),
  };
}

export function settingsOf(fields: Readonly<Record<string, unknown>>): Settings {
  const limits = LIMITS.filter((name) => typeof fields[name] === "number" && fields[name] >= 0);
  return {
    engine: (["inverse", "tabled", "depth-first"] as const).find((name) => name === fields.engine),
    loop: fields.loop === "facts" ? "facts" : "rules",
    magic: fields.magic !== false,
    proofs: fields.proofs !== false,
    explicit: fields.explicit === true,
    ...Object.fromEntries(limits.map((name) => [name, fields[name]])),
  };
}

/** Deflated JSON in base64url. It goes in a link's fragment, which browsers send to no server. */
export async function toFragment(workspace: Workspace): Promise<string> {
  const stream = new Blob([JSON.stringify(workspace)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function fromFragment(fragment: string): Promise<Workspace> {
  const bytes = Uint8Array.from(atob(fragment.replaceAll("-", "+").replaceAll("_", "/")), (one) => one.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > MOST_LINK_BYTES) throw new Error("it is too large");
      controller.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
  return workspaceOf(await new Response(stream).json());
}

/** Says whether it was kept: a browser may refuse storage, or have no room. */
export function keepDraft(workspace: Workspace): boolean {
  try {
    localStorage.setItem(DRAFT, JSON.stringify(workspace));
    return true;
  } catch {
    return false;
  }
}

export function keptDraft(): Workspace | undefined {
  try {
    return workspaceOf(JSON.parse(localStorage.getItem(DRAFT) ?? ""));
  } catch {
    return undefined;
  }
}
