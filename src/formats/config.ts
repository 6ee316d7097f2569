import type { Position } from "../lf/expr.js";
import { type Diagnostic, type Source, warning } from "../syntax/source.js";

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
  const readOnce = remembering(read);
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
        diagnostics.push(warning("configuration", position, `a configuration includes itself: ${cycle}`));
      }
      continue;
    }
    seen.add(key);
    const source = readOnce(entry.path);
    if ("severity" in source) {
      const named = source.message.includes(entry.path) ? source.message : `${entry.path}: ${source.message}`;
      diagnostics.push(position ? { severity: "error", ...position, message: named } : source);
    } else if (isConfiguration(entry.path)) {
      const exists = (listed: Entry): boolean =>
        seen.has(identify(listed.path)) || !("severity" in readOnce(listed.path));
      const rest = linesOf(source, entry.path).flatMap((line) => entriesOf(line, exists, diagnostics));
      open.push({ path: entry.path, key, rest: rest.reverse() });
    } else sources.push(source);
  }
  return { sources, diagnostics };
}

function remembering<T>(read: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (path) => {
    if (!known.has(path)) known.set(path, read(path));
    return known.get(path) as T;
  };
}

/** The ways to read a line of a configuration. */
interface Line {
  /** Its words if each has an extension, and else the whole of it as one path with spaces. */
  readonly whole: readonly Required<Entry>[];
  /** Twelf's way: all up to the first space, even a `%`. */
  readonly first: Entry;
}

/** The whole line if its files are there. Otherwise the words after the first are a remark, as they are to Twelf. */
function entriesOf({ whole, first }: Line, exists: (entry: Entry) => boolean, notes: Diagnostic[]): readonly Entry[] {
  if (whole.length === 1 && whole[0].path === first.path) return whole;
  const missing = whole.filter((entry) => !exists(entry));
  if (missing.length === 0) return whole;
  if (!exists(first)) return whole.length === 1 && hasExtension(first.path) ? [first] : whole;
  if (whole.length > 1) {
    const [{ path, position }] = missing;
    notes.push(
      warning("configuration", position, `${path} cannot be read, so only the first file of its line is loaded`),
    );
  }
  return [first];
}

function hasExtension(name: string): boolean {
  return /\.\w+$/.test(name);
}

/** The lines that have more than comments. */
function linesOf({ file, text }: Source, path: string): Line[] {
  const folder = path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
  const written = text.split("\n");
  return withoutComments(text)
    .split("\n")
    .flatMap((line, above) => {
      const entry = (name: string, at: number): Required<Entry> => ({
        path: normalisePath(/^(?:[\\/]|[A-Za-z]:[\\/])/.test(name) ? name : folder + name),
        position: { file, line: above + 1, column: at + 1 },
      });
      const words = [...line.matchAll(/\S+/g)];
      if (words.length === 0) return [];
      const start = words[0].index;
      const several = words.every(([name]) => hasExtension(name));
      return {
        whole: several ? words.map((word) => entry(word[0], word.index)) : [entry(line.trim(), start)],
        first: entry(written[above].slice(start).split(/\s/, 1)[0], start),
      };
    });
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
