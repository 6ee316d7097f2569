import type { Position } from "../lf/expr.js";
import type { Diagnostic, Source } from "../syntax/source.js";

export interface ConfigurationOptions {
  /** The files loaded already, by `identify`. They are left out, and the new ones are added. */
  readonly seen?: Set<string>;
  /** What makes two paths the same file, such as the real path. The default is the normalised path. */
  readonly identify?: (path: string) => string;
}

export interface Expansion {
  readonly sources: Source[];
  readonly diagnostics: Diagnostic[];
}

interface Entry {
  readonly path: string;
  /** Where a configuration lists it. */
  readonly position?: Position;
}

function isConfiguration(path: string): boolean {
  return /\.cfg$/i.test(path);
}

/**
 * The sources that `path` stands for, in order and each once: itself or, for a Twelf configuration, those that it
 * lists. `read` gives a file's text, or the error that says why it cannot.
 */
export function expandConfiguration(
  path: string,
  read: (path: string) => Source | Diagnostic,
  { seen = new Set(), identify = normalisePath }: ConfigurationOptions = {},
): Expansion {
  const sources: Source[] = [];
  const diagnostics: Diagnostic[] = [];
  /** The configurations being expanded, outermost first, each with its remaining entries in reverse. */
  const open = [{ path: "", key: "", rest: [{ path }] as Entry[] }];
  while (open.length > 0) {
    const entry = open[open.length - 1].rest.pop();
    if (!entry) {
      open.pop();
      continue;
    }
    const { position } = entry;
    const key = identify(entry.path);
    if (seen.has(key)) {
      const start = open.findIndex((outer) => outer.key === key);
      if (start > 0 && position) {
        const cycle = [...open.slice(start), entry].map((step) => step.path).join(" -> ");
        diagnostics.push({ severity: "error", ...position, message: `a configuration includes itself: ${cycle}` });
      }
      continue;
    }
    seen.add(key);
    const source = read(entry.path);
    if ("severity" in source) {
      const named = source.message.includes(entry.path) ? source.message : `${entry.path}: ${source.message}`;
      diagnostics.push(position ? { severity: "error", ...position, message: named } : source);
    } else if (isConfiguration(entry.path)) {
      open.push({ path: entry.path, key, rest: entriesOf(source, entry.path).reverse() });
    } else sources.push(source);
  }
  return { sources, diagnostics };
}

/** A line is one path, spaces included, unless each of its words has an extension. `%` starts a comment. */
function entriesOf({ file, text }: Source, path: string): Entry[] {
  const folder = path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
  const entries: Entry[] = [];
  for (const [above, line] of withoutComments(text).split("\n").entries()) {
    const words = Array.from(line.matchAll(/\S+/g), (word) => ({ name: word[0], at: word.index }));
    const several = words.every(({ name }) => /\.\w+$/.test(name));
    for (const { name, at } of several ? words : [{ name: line.trim(), at: words[0].at }]) {
      const absolute = /^(?:[\\/]|[A-Za-z]:[\\/])/.test(name);
      entries.push({
        path: normalisePath(absolute ? name : folder + name),
        position: { file, line: above + 1, column: at + 1 },
      });
    }
  }
  return entries;
}

/** Blanks out `% …` to the end of its line and `%{ … }%`, keeping every position. */
function withoutComments(text: string): string {
  const blank = (comment: string): string => comment.replace(/[^\n]/g, " ");
  return text.replace(/%\{.*?\}%|%[^\n]*/gs, blank);
}

/** Resolves `.` and `..` by their spelling, and writes every separator as `/`. */
function normalisePath(path: string): string {
  const root = /^[\\/]{0,2}/.exec(path)?.[0].replaceAll("\\", "/") ?? "";
  const steps: string[] = [];
  for (const step of path.split(/[\\/]/)) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return root + steps.join("/") || ".";
}
